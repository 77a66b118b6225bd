//! The rules and the speeds as the caller gives them, and the checks of that input.

use crate::error::{Error, expect_len};
use crate::scalar::{Scalar, check_finite, check_speeds, reject_nan};

/// A condition on an assignment, for [`Balancer::with_rules`](crate::Balancer::with_rules).
///
/// Items and parts are named by index. Rules may overlap.
///
/// ```
/// use schur_partition::{Balancer, Bounds, Rule, Scratch};
///
/// const RULES: &[Rule<u32>] = &[Rule::Apart(&[1, 2]), Rule::Only { item: 0, parts: &[1] }];
/// const SCRATCH: usize = Balancer::new(Bounds::any(2)).with_rules(RULES).scratch_len(3);
///
/// let (mut labels, mut sums) = ([0; 3], [0; 2]);
/// let balancer = Balancer::new(Bounds::any(2)).with_rules(RULES);
/// balancer.assign([8, 4, 4], &mut labels, &mut sums, &mut [Scratch::EMPTY; SCRATCH])?;
/// assert_eq!(sums, [4, 12]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rule<'a, T> {
    /// These items share a part. Each still counts toward its size.
    Together(&'a [usize]),
    /// No two of these items share a part. A list that names an item twice cannot be met.
    Apart(&'a [usize]),
    /// This item goes to one of these parts. One part pins it.
    Only {
        /// The index of the item.
        item: usize,
        /// The parts that may take it, in any order.
        parts: &'a [usize],
    },
    /// The amounts in part `j` add up to at most `caps[j]`. Floats are added exactly, without rounding.
    Capped {
        /// One amount an item, finite and at least zero. They may be the values themselves.
        amounts: &'a [T],
        /// One cap a part. The type's greatest number, or infinity, leaves a part free.
        caps: &'a [T],
    },
    /// A further quantity to even out along with the values: one amount an item, finite and at least zero.
    AlsoEven(&'a [T]),
}

impl<'a, T> Rule<'a, T> {
    /// The items that the rule keeps out of some parts.
    pub(super) const fn restricted(&self) -> &[usize] {
        match self {
            Self::Apart(items) => items,
            Self::Only { item, .. } => core::slice::from_ref(item),
            _ => &[],
        }
    }

    /// The parts that the rule confines its item to.
    pub(super) const fn parts(&self) -> Option<&'a [usize]> {
        if let Self::Only { parts, .. } = self { Some(parts) } else { None }
    }

    /// The quantity that the rule brings.
    pub(super) const fn amounts(&self) -> Option<&'a [T]> {
        match self {
            Self::Capped { amounts, .. } | Self::AlsoEven(amounts) => Some(amounts),
            _ => None,
        }
    }
}

/// The rules and the speeds of a call.
pub(crate) struct Conditions<'a, T> {
    pub(crate) rules: &'a [Rule<'a, T>],
    pub(crate) speeds: Option<&'a [T]>,
}

impl<T: Scalar> Conditions<'_, T> {
    /// Whether sums are measured against fair shares, instead of against each other.
    pub(crate) fn has_shares(&self) -> bool {
        self.speeds.is_some() || self.rules.iter().any(|rule| matches!(rule, Rule::AlsoEven(_)))
    }

    /// Checks every index, length and number.
    pub(crate) fn check(&self, items: usize, parts: usize) -> Result<(), Error> {
        self.speeds.map_or(Ok(()), |speeds| check_speeds(speeds, parts))?;
        for (index, rule) in self.rules.iter().enumerate() {
            let named = if let Rule::Together(named) = rule { named } else { rule.restricted() };
            let reaches = |indices: &[usize], len| indices.iter().any(|&index| index >= len);
            if reaches(named, items) || reaches(rule.parts().unwrap_or(&[]), parts) {
                return Err(Error::InvalidRule { index });
            }
            if let Some(amounts) = rule.amounts() {
                expect_len(items, amounts.len())?;
                check_finite(amounts)?;
                reject_negative(amounts.iter().copied())?;
            }
            if let Rule::Capped { caps, .. } = rule {
                expect_len(parts, caps.len())?;
                reject_nan(caps, |&cap| cap)?;
            }
        }
        Ok(())
    }
}

pub(crate) fn reject_negative<T: Scalar>(mut all: impl Iterator<Item = T>) -> Result<(), Error> {
    let negative = all.position(|number| number < T::zero());
    negative.map_or(Ok(()), |index| Err(Error::NegativeValue { index }))
}
