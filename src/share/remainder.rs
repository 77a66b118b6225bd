//! Weighted shares of an integer by largest remainders: Hamilton's rule with floors and caps.
//!
//! Each real share is rounded toward zero, and the units that this leaves go to the largest
//! remainders. There is no room to keep the remainders, so every pass works them out again.

use num_traits::ConstOne;

use super::claims::Saturated;
use super::exact_level::ExactLevel;
use super::outward::{Outward, Size, Sum};
use crate::scalar::{Integer, Word};

/// Fills `shares`, unless the parts with a weight cannot settle the total.
pub(super) fn fill<T: Integer>(outward: &Outward<'_, T>, shares: &mut [T]) -> Option<Saturated> {
    let Some(level) = ExactLevel::find(outward.total, outward.weight, outward.claims()) else {
        return Some(outward.far_bound());
    };
    let real = outward.claims().map(|claim| level.share(claim));
    let spare = real.clone().fold(outward.total, |left, (whole, _)| left - Sum::new(whole));
    let spare: usize = spare.word(0).resize();

    // Bisect for a cutoff that no more remainders exceed than there are spare units. It ends with
    // just as many, or with the least such cutoff, and then the remainders that equal it tie.
    let mut low = Sum::ZERO;
    let mut cutoff = level.denominator();
    let mut winners = 0;
    while winners < spare && low < cutoff {
        let middle = low + ((cutoff - low) >> 1);
        let count = real.clone().filter(|&(_, remainder)| remainder > middle).count();
        if count <= spare {
            cutoff = middle;
            winners = count;
        } else {
            low = middle + Sum::new(Size::<T>::ONE);
        }
    }
    for ((part, share), (whole, remainder)) in shares.iter_mut().enumerate().zip(real) {
        let wins_tie = (remainder == cutoff) & (winners < spare);
        winners += usize::from(wins_tie);
        *share = outward.share(part, whole + Word::from_bit((remainder > cutoff) | wins_tie));
    }
    None
}
