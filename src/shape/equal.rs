//! The minorizing shape (Theorems 4.2 and 4.4).

use crate::bounds::Bounds;
use crate::error::Error;
use crate::part::{Part, lay_out_sizes};
use crate::share::even_shares;

/// The most equal sizes that the bounds allow: those that every other choice majorizes.
///
/// Such sizes always exist. Spare items go to the lowest indices that can take them. Takes O(p)
/// time, as [`share::evenly`](crate::share::evenly) does.
///
/// # Errors
///
/// The errors of [`Bounds`].
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, Part, shape};
///
/// let mut parts = [Part::EMPTY; 3];
/// shape::most_equal(11, Bounds::new(&[0, 0, 0], &[9, 2, 9]), &mut parts)?;
/// assert_eq!(parts.map(|part| part.range()), [0..5, 5..7, 7..11]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias("chunks", "array_split", "minorizing"))]
pub fn most_equal(n: usize, bounds: Bounds<'_>, parts: &mut [Part]) -> Result<(), Error> {
    bounds.check(parts.len())?;
    let sizes = even_shares(n, parts.len(), bounds.pairs())?;
    parts.iter_mut().zip(sizes).for_each(|(part, size)| part.end = size);
    lay_out_sizes(parts);
    Ok(())
}
