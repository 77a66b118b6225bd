//! Arithmetic on short arrays, in the shapes that compile to vector code.

/// Joins two arrays lane by lane.
#[inline(always)]
pub(crate) fn each<A: Copy, B: Copy, const N: usize>(
    mut first: [A; N],
    second: [B; N],
    join: impl Fn(A, B) -> A,
) -> [A; N] {
    for (first, second) in first.iter_mut().zip(second) {
        *first = join(*first, second);
    }
    first
}

/// Joins all lanes into one, half against half. `N` is a power of two.
#[inline(always)]
pub(crate) fn merge<A: Copy + Default, const N: usize>(
    mut lanes: [A; N],
    join: impl Fn(A, A) -> A,
) -> A {
    for round in 1..=N.trailing_zeros() {
        if let Some((front, back)) = lanes.split_at_mut_checked(N >> round) {
            front.iter_mut().zip(back).for_each(|(front, back)| *front = join(*front, *back));
        }
    }
    lanes.first().copied().unwrap_or_default()
}

/// `f64::max` takes several instructions, for the sake of NaN. These two take one.
#[inline(always)]
pub(crate) fn greater<A: PartialOrd>(first: A, second: A) -> A {
    if first > second { first } else { second }
}

#[inline(always)]
pub(crate) fn lesser<A: PartialOrd>(first: A, second: A) -> A {
    if first < second { first } else { second }
}
