use std::collections::BTreeSet;

use schur_partition::{Error, Part, shape};

use super::{Draw, Sizes, junk_parts, lens};
use crate::reference::majorization::{exact, majorizes};
use crate::reference::partitions::{majorizing_shape, shapes, sorted};

pub fn check(draw: &mut Draw) {
    let n = draw.up_to(24);
    let sizes = draw.sizes(n, if n > 12 { 4 } else { 6 });
    most_equal(&sizes);
    most_unequal(&sizes, draw.pick(&[1, 1, usize::MAX / n.max(1)]));
}

/// Multiplying `n` and all bounds by `scale` does the same to the answer.
pub fn most_unequal(sizes: &Sizes, scale: usize) {
    let scaled = |sizes: &[usize]| sizes.iter().map(|size| size.saturating_mul(scale)).collect();
    let expected = match sizes.error() {
        Some(error) => Err(error),
        None => majorizing_shape(&shapes(sizes.n, &sizes.lower, &sizes.upper))
            .ok_or(Error::NoMajorizingShape),
    };
    if sizes.error().is_some() && scale > 1 {
        return;
    }
    let (lower, upper) = (scaled(&sizes.lower), scaled(&sizes.upper));
    let sizes = Sizes { n: sizes.n * scale, lower, upper, ..*sizes };
    let mut parts = junk_parts(sizes.parts());
    let outcome = shape::most_unequal(sizes.n, sizes.bounds(), &mut parts);
    let found = outcome.map(|()| sorted(&lens(&parts)));
    assert_eq!(found, expected.map(|shape| scaled(&shape)), "{sizes:?}");
    if outcome.is_ok() {
        assert_consecutive(&sizes, &parts);
    }
}

fn most_equal(sizes: &Sizes) {
    let mut parts = junk_parts(sizes.parts());
    assert_eq!(shape::most_equal(sizes.n, sizes.bounds(), &mut parts).err(), sizes.error());
    if sizes.error().is_none() {
        assert_consecutive(sizes, &parts);
        // Of the shapes with the least sum of squares, the last has its spare items in front.
        let squares = |shape: &Vec<usize>| shape.iter().map(|size| size * size).sum::<usize>();
        let all = shapes(sizes.n, &sizes.lower, &sizes.upper);
        assert_eq!(Some(&lens(&parts)), all.iter().rev().min_by_key(|shape| squares(shape)));
        let distinct: BTreeSet<_> = all.iter().map(|shape| sorted(shape)).collect();
        assert!(distinct.iter().all(|shape| majorizes(&exact(shape), &exact(&lens(&parts)))));
    }
}

fn assert_consecutive(sizes: &Sizes, parts: &[Part]) {
    sizes.assert_obeyed(parts);
    assert!(parts.windows(2).all(|pair| pair[0].end == pair[1].start));
}
