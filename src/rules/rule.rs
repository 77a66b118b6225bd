//! The rules, the speeds and the zones as the caller gives them, and the checks of that input.

use crate::error::{Error, expect_len};
use crate::scalar::{ExactSum, Scalar, SumOf, check_finite, check_speeds, reject_nan};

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
    /// Each [zone](crate::Balancer::with_zones) gets as nearly the same number of these items as can be: two
    /// counts differ by at most one. An item that is named twice counts twice.
    Spread(&'a [usize]),
}

/// A rule without its numbers, so that the code which reads it is compiled once for all number types.
#[derive(Clone, Copy)]
pub(super) enum Outline<'a> {
    Together(&'a [usize]),
    Apart(&'a [usize]),
    Spread(&'a [usize]),
    Only { item: usize, parts: &'a [usize] },
    Capped,
    AlsoEven,
}

pub(super) trait Outlined {
    /// The outline of the rule with this index, if there is one.
    fn outline(&self, rule: usize) -> Option<Outline<'_>>;
}

pub(super) type Outlines<'a> = &'a dyn Outlined;

impl<T> Outlined for Conditions<'_, T> {
    fn outline(&self, rule: usize) -> Option<Outline<'_>> {
        self.rules.get(rule).map(Rule::outline)
    }
}

impl<'a, T> Rule<'a, T> {
    pub(super) const fn outline(&self) -> Outline<'a> {
        match *self {
            Self::Together(items) => Outline::Together(items),
            Self::Apart(items) => Outline::Apart(items),
            Self::Spread(items) => Outline::Spread(items),
            Self::Only { item, parts } => Outline::Only { item, parts },
            Self::Capped { .. } => Outline::Capped,
            Self::AlsoEven(_) => Outline::AlsoEven,
        }
    }

    /// The quantity that the rule brings.
    pub(super) const fn amounts(&self) -> Option<&'a [T]> {
        match *self {
            Self::Capped { amounts, .. } | Self::AlsoEven(amounts) => Some(amounts),
            Self::Together(_) | Self::Apart(_) | Self::Spread(_) | Self::Only { .. } => None,
        }
    }
}

/// Each rule's index and outline.
pub(super) fn each(outlines: Outlines<'_>) -> impl Iterator<Item = (usize, Outline<'_>)> {
    (0..).map_while(|index| Some((index, outlines.outline(index)?)))
}

/// The rules, the speeds and the zones of a call.
pub(crate) struct Conditions<'a, T> {
    pub(crate) rules: &'a [Rule<'a, T>],
    pub(crate) speeds: Option<&'a [T]>,
    pub(crate) zones: Option<&'a [usize]>,
}

impl<T: Scalar> Conditions<'_, T> {
    /// Whether sums are measured against fair shares, instead of against each other.
    pub(crate) fn has_shares(&self) -> bool {
        self.speeds.is_some() || self.rules.iter().any(|rule| matches!(rule, Rule::AlsoEven(_)))
    }

    /// Whether the exact sums keep to every cap, given each item's part.
    pub(super) fn obeys_caps(&self, part_of: &dyn Fn(usize) -> usize) -> bool {
        self.rules.iter().all(|rule| {
            let Rule::Capped { amounts, caps } = *rule else { return true };
            caps.iter().enumerate().filter(|&(_, &cap)| cap < T::max_value()).all(|(part, &cap)| {
                let held = amounts.iter().enumerate().filter(|&(item, _)| part_of(item) == part);
                let mut excess = SumOf::<T>::of(held.map(|(_, &amount)| amount));
                excess.sub(cap);
                excess.sign().is_le()
            })
        })
    }

    /// Checks every index, length and number.
    pub(crate) fn check(&self, items: usize, parts: usize) -> Result<(), Error> {
        self.speeds.map_or(Ok(()), |speeds| check_speeds(speeds, parts))?;
        if let Some(zones) = self.zones {
            expect_len(parts, zones.len())?;
            if let Some(index) = zones.iter().position(|&zone| zone >= parts) {
                return Err(Error::InvalidZone { index });
            }
        }
        let exist = |indices: &[usize], len| indices.iter().all(|&index| index < len);
        for (index, rule) in self.rules.iter().enumerate() {
            if let Some(amounts) = rule.amounts() {
                expect_len(items, amounts.len())?;
                check_finite(amounts)?;
                reject_negative(amounts.iter().copied())?;
            }
            let names_what_exists = match *rule {
                Rule::Together(named) | Rule::Apart(named) | Rule::Spread(named) => {
                    exist(named, items)
                }
                Rule::Only { item, parts: named } => item < items && exist(named, parts),
                Rule::Capped { caps, .. } => {
                    expect_len(parts, caps.len())?;
                    reject_nan(caps, |&cap| cap)?;
                    true
                }
                Rule::AlsoEven(_) => true,
            };
            if !names_what_exists {
                return Err(Error::InvalidRule { index });
            }
        }
        Ok(())
    }
}

pub(crate) fn reject_negative<T: Scalar>(mut all: impl Iterator<Item = T>) -> Result<(), Error> {
    let negative = all.position(|number| number < T::zero());
    negative.map_or(Ok(()), |index| Err(Error::NegativeValue { index }))
}
