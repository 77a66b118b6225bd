//! The choice among the implementations of selection.

use core::cmp::Ordering;

use super::arch::Detected;
use super::cuts::{self, Cut, Cuts};
use super::split::{Records, Values};
use super::{compact, monotone, refine};
use crate::bug::Bug;
use crate::error::Error;
use crate::scalar::reject_nan;
use crate::target::SMALL_TARGET;

/// An implementation of selection that this processor can run.
///
/// Every function picks the best one by itself. Name a kernel to get the same order within blocks
/// on every processor, or to test or time one.
///
/// ```
/// use schur_partition::select::Kernel;
///
/// let mut values = [3, 1, 2];
/// Kernel::PORTABLE.blocks(&mut values, &[1])?;
/// assert_eq!(values[0], 1);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kernel(Choice);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Choice {
    Compact,
    Portable,
    Vector(Detected),
}

impl Kernel {
    /// The least code and stack. It is the default on bare-metal targets of up to 32 bits.
    pub const COMPACT: Self = Self(Choice::Compact);

    /// The fastest code that needs no vector registers.
    pub const PORTABLE: Self = Self(Choice::Portable);

    /// Every kernel that this processor can run, slowest first.
    ///
    /// ```
    /// # use schur_partition::select::Kernel;
    /// assert!(Kernel::available().any(|kernel| kernel == Kernel::PORTABLE));
    /// ```
    pub fn available() -> impl Iterator<Item = Self> {
        let vector = Detected::all().map(Choice::Vector).map(Self);
        [Self::COMPACT, Self::PORTABLE].into_iter().chain(vector)
    }

    /// The kernel that the crate's functions use.
    ///
    /// ```
    /// # use schur_partition::select::Kernel;
    /// assert!(Kernel::available().any(|kernel| kernel == Kernel::best()));
    /// ```
    #[inline]
    pub fn best() -> Self {
        if let Some(detected) = Detected::all().next_back() {
            return Self(Choice::Vector(detected));
        }
        if SMALL_TARGET { Self::COMPACT } else { Self::PORTABLE }
    }

    /// A name for logs: `compact`, `portable`, `avx2`, `avx512` or `neon`. Later releases may add
    /// more.
    ///
    /// ```
    /// assert_eq!(schur_partition::select::Kernel::PORTABLE.name(), "portable");
    /// ```
    pub const fn name(self) -> &'static str {
        match self.0 {
            Choice::Compact => "compact",
            Choice::Portable => "portable",
            Choice::Vector(detected) => detected.name(),
        }
    }

    /// [`blocks`](super::blocks) on this kernel, in O(n log p) time. A vector kernel hands the
    /// types that it does not cover to the portable one.
    ///
    /// # Errors
    ///
    /// Those of [`blocks`](super::blocks).
    ///
    /// # Examples
    ///
    /// ```
    /// # use schur_partition::select::Kernel;
    /// for kernel in Kernel::available() {
    ///     let mut values = [0.5, -1.0, 2.0];
    ///     kernel.blocks(&mut values, &[1, 2])?;
    ///     assert_eq!(values, [-1.0, 0.5, 2.0]);
    /// }
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    #[inline]
    pub fn blocks<T: Copy + PartialOrd + 'static>(
        self,
        values: &mut [T],
        cuts: &[usize],
    ) -> Result<(), Error> {
        cuts::check(cuts, values.len())?;
        self.arrange(values, cuts, |values| reject_nan(values, |&value| value))
    }

    /// [`blocks_by`](super::blocks_by) on this kernel, in O(n log p) comparisons. A vector kernel
    /// hands it to the portable one.
    ///
    /// # Errors
    ///
    /// Those of [`blocks_by`](super::blocks_by).
    ///
    /// # Examples
    ///
    /// ```
    /// # use schur_partition::select::Kernel;
    /// let mut names = ["fir", "ash", "oak"];
    /// Kernel::COMPACT.blocks_by(&mut names, &[1], Ord::cmp)?;
    /// assert_eq!(names[0], "ash");
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    #[inline]
    pub fn blocks_by<R>(
        self,
        items: &mut [R],
        cuts: &[usize],
        mut compare: impl FnMut(&R, &R) -> Ordering,
    ) -> Result<(), Error> {
        cuts::check(cuts, items.len())?;
        Ok(self.arrange_by(items, cuts, |a, b| compare(a, b).is_lt())?)
    }

    /// Selects at cuts that are known to be valid. Unless the values are monotone, which rules out
    /// NaN in the same pass, `reject_nan` sees them first.
    #[inline]
    pub(crate) fn arrange<T: Copy + PartialOrd + 'static, C: Cut>(
        self,
        values: &mut [T],
        cuts: &[C],
        reject_nan: impl FnOnce(&[T]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self != Self::COMPACT && monotone::settle_if_monotone(values, T::le) {
            return Ok(());
        }
        reject_nan(values)?;
        if self == Self::COMPACT {
            return Ok(compact::run(values, cuts, &mut T::lt)?);
        }
        Ok(self.refine_values(values, Cuts::Listed(cuts))?)
    }

    #[inline]
    pub(crate) fn arrange_by<R, C: Cut>(
        self,
        items: &mut [R],
        cuts: &[C],
        mut is_less: impl FnMut(&R, &R) -> bool,
    ) -> Result<(), Bug> {
        if self == Self::COMPACT {
            return compact::run(items, cuts, &mut is_less);
        }
        refine_records(items, Cuts::Listed(cuts), is_less)
    }

    pub(super) fn refine_values<T: Copy + PartialOrd + 'static, C: Cut>(
        self,
        values: &mut [T],
        cuts: Cuts<'_, C>,
    ) -> Result<(), Bug> {
        if let Choice::Vector(detected) = self.0 {
            if let Some(mut routines) = detected.routines() {
                return refine::run(&mut routines, values, cuts);
            }
            if cuts.inside(values.len()).len() > 0 && detected.sort_if_bytes(values)? {
                return Ok(());
            }
        }
        refine::run(&mut Values, values, cuts)
    }
}

pub(super) fn refine_records<R, C: Cut>(
    items: &mut [R],
    cuts: Cuts<'_, C>,
    mut is_less: impl FnMut(&R, &R) -> bool,
) -> Result<(), Bug> {
    if monotone::settle_if_monotone(items, |a, b| !is_less(b, a)) {
        return Ok(());
    }
    refine::run(&mut Records(is_less), items, cuts)
}
