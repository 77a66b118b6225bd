//! Integer shares seen from zero, so that the weighted rules need no signs.
//!
//! Every share that follows the level has the level's sign. A part's bounds therefore become a range
//! of sizes on that side of zero, and a negative problem is the mirror image of a positive one.

use core::hint::select_unpredictable;

use num_traits::Zero;

use super::claims::{Claim, Claims, Saturated, Weighted};
use crate::scalar::{Integer, Uint, Word, clamp};

/// The word that sizes and weights are held in.
pub(super) type Size<T> = <<T as Integer>::Word as Word>::Roomy;

/// Two such words hold the sum over any slice.
pub(super) type Sum<W> = Uint<W, 2>;

#[derive(Clone, Copy)]
pub(super) struct Outward<'a, T: Integer> {
    weighted: Weighted<'a, T>,
    is_positive: bool,
    /// What the sizes must add up to.
    pub(super) total: Sum<Size<T>>,
    /// The sum of the weights.
    pub(super) weight: Sum<Size<T>>,
}

impl<'a, T: Integer> Outward<'a, T> {
    /// `None` if the level would have to be negative, and `T` has no such shares.
    #[inline]
    pub(super) fn new(weighted: Weighted<'a, T>) -> Option<Self> {
        let signed = |value: T| {
            let size = Sum::new(value.magnitude().resize::<Size<T>>());
            if value < T::zero() { Sum::ZERO - size } else { size }
        };
        // At level zero each share is as near zero as it can be. `left` is what that leaves, in two's
        // complement, and `above` and `below` are the sizes that the parts with a weight then have.
        let mut left = signed(weighted.total);
        let [mut above, mut below, mut weight] = [Sum::ZERO; 3];
        for claim in weighted.claims() {
            left = left - signed(clamp(T::zero(), claim.lower, claim.upper));
            above = above + Sum::new(sizes(claim, true).lower);
            below = below + Sum::new(sizes(claim, false).lower);
            weight = weight + Sum::new(claim.weight.to_word().resize());
        }
        let is_positive = (left.word(1) >> (Size::<T>::BITS - 1)).is_zero();
        let total = if is_positive { above + left } else { below - left };
        (is_positive || Self::is_signed()).then_some(Self { weighted, is_positive, total, weight })
    }

    #[inline]
    fn is_signed() -> bool {
        T::min_value() < T::zero()
    }

    /// The sign of the level. For an unsigned type it is a constant.
    #[inline]
    pub(super) fn is_positive(&self) -> bool {
        self.is_positive || !Self::is_signed()
    }

    /// The range of sizes that a part may have. It is `0..=0` if the part cannot follow the level.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(super) fn claim(&self, part: usize) -> Claim<Size<T>> {
        sizes(self.weighted.claim(part), self.is_positive())
    }

    #[inline]
    pub(super) fn claims(&self) -> impl Claims<Size<T>> {
        // A copy, which a loop that writes shares can keep in registers.
        let outward = *self;
        (0..self.weighted.weights.len()).map(move |part| outward.claim(part))
    }

    /// The share that a part's size stands for.
    #[inline]
    pub(super) fn share(&self, part: usize, size: Size<T>) -> T {
        let claim = self.weighted.claim(part);
        let size = T::from_word(size.resize());
        let share = if self.is_positive() { size } else { T::zero().wrapping_sub(&size) };
        clamp(share, claim.lower, claim.upper)
    }

    /// The bound that the parts reach as the level moves away from zero.
    #[inline]
    pub(super) fn far_bound(&self) -> Saturated {
        if self.is_positive() { Saturated::Upper } else { Saturated::Lower }
    }
}

#[inline]
fn sizes<T: Integer>(claim: Claim<T>, is_positive: bool) -> Claim<Size<T>> {
    let size = |bound: T| {
        let counts = ((bound >= T::zero()) == is_positive) & !claim.weight.is_zero();
        select_unpredictable(counts, bound.magnitude().resize(), Size::<T>::zero())
    };
    let (near, far) =
        if is_positive { (claim.lower, claim.upper) } else { (claim.upper, claim.lower) };
    Claim { lower: size(near), upper: size(far), weight: claim.weight.to_word().resize() }
}
