//! The *incumbent*: the best feasible assignment so far. It is the one that was saved last.
//!
//! "Better" means a less extreme ratio, unless a judge decides. Sums that the caller's type cannot hold, or that
//! the judge cannot score, are *out of range*. Any others beat them, so more budget never turns an answer into an
//! error.

use core::cmp::Ordering;

use super::assignment::Assignment;
use super::ratio::Ratio;
use super::recount;
use crate::bug::{Bug, OrBug, invariant};
use crate::engine::{Memory, Sign, Stop, Table, Window};
use crate::rules::model::{Model, VALUES};
use crate::scalar::Wide;
use crate::search::{Judge, price};

/// Which assignments will do, beside the incumbent.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Demand {
    Any,
    NoWorse,
    Better,
}

impl Demand {
    /// `Less` stands for better than the incumbent.
    fn is_met_by(self, order: Ordering) -> bool {
        self == Self::Any || order.is_lt() || order.is_eq() && self == Self::NoWorse
    }
}

#[derive(Clone, Copy)]
struct Best<W> {
    ratio: Ratio<W>,
    is_in_range: bool,
}

pub(crate) struct Incumbent<'a, W> {
    /// The side of the extreme ratio that is to come nearer the others.
    side: Sign,
    /// An objective that decides instead. The ratio then only guides the heuristics.
    judge: Option<&'a mut dyn Judge<W>>,
    cap_check: Option<CapCheck<'a, W>>,
    /// Room for one sum a part, for the judge.
    sums: Table<'a, W>,
    /// The sums of values that the caller's type can hold.
    holdable: Window<W>,
    best: Option<Best<W>>,
    /// How many assignments have been the incumbent.
    count: u64,
    /// Whether an assignment that might have won was out of range. The windows then hold only holdable sums.
    has_met_overflow: bool,
    is_unbeaten: bool,
}

/// A check of the caps in exact sums, for a model that has rounded their amounts down.
#[derive(Clone, Copy)]
pub(crate) struct CapCheck<'a, W> {
    pub(crate) passes: &'a dyn Fn(&Assignment<'_, W>) -> bool,
    pub(crate) steps: u64,
}

impl<'a, W: Wide> Incumbent<'a, W> {
    /// There is none yet. `can_hold` says whether the caller's type can hold a sum of values.
    pub(crate) fn new(
        model: &Model<'_, W>,
        side: Sign,
        judge: Option<&'a mut dyn Judge<W>>,
        cap_check: Option<CapCheck<'a, W>>,
        can_hold: &dyn Fn(W) -> bool,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Bug> {
        let range = model.quantities.range(VALUES);
        let highest = last_allowed(W::ZERO, range.highest, can_hold);
        let lowest = -last_allowed(W::ZERO, -range.lowest, &|sum| can_hold(-sum));
        let sums = memory.per_item(model.parts.len())?;
        let holdable = Window { lowest, highest };
        Ok(Self {
            side,
            judge,
            cap_check,
            sums,
            holdable,
            best: None,
            count: 0,
            has_met_overflow: false,
            is_unbeaten: false,
        })
    }

    pub(crate) fn side(&self) -> Sign {
        self.side
    }

    pub(crate) fn exists(&self) -> bool {
        self.best.is_some()
    }

    pub(crate) fn is_in_range(&self) -> bool {
        self.best.is_some_and(|best| best.is_in_range)
    }

    /// It changes whenever the incumbent does.
    pub(crate) fn count(&self) -> u64 {
        self.count
    }

    pub(crate) fn has_judge(&self) -> bool {
        self.judge.is_some()
    }

    pub(crate) fn judge(&mut self) -> Option<&mut dyn Judge<W>> {
        self.judge.as_mut().map(|judge| &mut **judge as _)
    }

    /// Whether it is proved that no assignment is better, or that there is none at all.
    pub(crate) fn is_unbeaten(&self) -> bool {
        self.is_unbeaten
    }

    pub(crate) fn declare_unbeaten(&mut self) {
        self.is_unbeaten = true;
    }

    /// The steps of [`Self::would_accept`].
    pub(crate) fn steps_to_compare(&self, model: &Model<'_, W>) -> u64 {
        let parts = model.parts.len();
        let judging = if self.has_judge() { price(parts) / 2 } else { 0 };
        let checking = self.cap_check.map_or(0, |cap_check| cap_check.steps);
        2 * model.accounts() as u64 + parts as u64 * u64::from(judging) + checking
    }

    pub(crate) fn has_met_overflow(&self) -> bool {
        self.has_met_overflow
    }

    /// Lets the windows hold sums that are out of range again, unless the incumbent has some. A proof must rule
    /// those out too.
    pub(crate) fn forget_overflow(&mut self) {
        self.has_met_overflow = self.exists() && !self.is_in_range();
    }

    /// Makes the assignment the incumbent if it is feasible and meets the demand, and returns whether it did.
    /// Every group must be placed.
    pub(crate) fn offer(
        &mut self,
        assignment: &mut Assignment<'_, W>,
        demand: Demand,
    ) -> Result<bool, Stop> {
        invariant(|| recount::agrees(assignment));
        let Some(best) = self.assess(assignment, demand)? else { return Ok(false) };
        if let Some(judge) = self.judge.as_mut().filter(|_| best.is_in_range) {
            judge.accept();
        }
        self.best = Some(best);
        self.count += 1;
        assignment.save();
        Ok(true)
    }

    /// Whether [`Self::offer`] would succeed.
    pub(crate) fn would_accept(
        &mut self,
        assignment: &Assignment<'_, W>,
        demand: Demand,
    ) -> Result<bool, Stop> {
        Ok(self.assess(assignment, demand)?.is_some())
    }

    fn assess(
        &mut self,
        assignment: &Assignment<'_, W>,
        demand: Demand,
    ) -> Result<Option<Best<W>>, Stop> {
        if !assignment.is_feasible()
            || self.cap_check.is_some_and(|cap_check| !(cap_check.passes)(assignment))
        {
            return Ok(None);
        }
        let ratio = Ratio::extreme(assignment, self.side).or_bug()?;
        let by_ratio =
            self.best.map_or(Ordering::Less, |best| ratio.compare(&best.ratio, self.side));
        self.sums
            .fill((0..assignment.model().parts.len()).map(|part| assignment.sum(VALUES, part)));
        let in_range = match &mut self.judge {
            Some(judge) => judge.compare(self.sums.column())?,
            None => self.sums.iter().all(|sum| self.holdable.contains(sum)).then_some(by_ratio),
        };
        let order = match (in_range, self.is_in_range()) {
            (Some(order), true) => order,
            (Some(_), false) => Ordering::Less,
            (None, true) => Ordering::Greater,
            (None, false) => by_ratio,
        };
        // A judge cannot tell whether sums that are out of range would win.
        self.has_met_overflow |= in_range.is_none() && (by_ratio.is_lt() || self.has_judge());
        Ok(demand.is_met_by(order).then_some(Best { ratio, is_in_range: in_range.is_some() }))
    }

    /// Sets the window of each evened account to the sums whose ratio meets the demand. Returns the steps that
    /// this took.
    pub(crate) fn set_windows(
        &self,
        assignment: &mut Assignment<'_, W>,
        demand: Demand,
    ) -> Result<u64, Bug> {
        let model = assignment.model();
        let side = self.side;
        let to_beat = self.best.filter(|best| best.is_in_range && demand != Demand::Any);
        let mut steps = model.accounts() as u64;
        for quantity in model.quantities.evened() {
            let mut range = model.quantities.range(quantity);
            if quantity == VALUES && self.has_met_overflow {
                range = range.within(self.holdable);
            }
            let mut window = range;
            for part in 0..model.parts.len() {
                let is_like_the_last =
                    part > 0 && model.parts.speed(part - 1) == model.parts.speed(part);
                if let Some(best) = to_beat.filter(|_| !is_like_the_last) {
                    // All is mirrored on the negative side.
                    let is_allowed = |sum| {
                        let ratio = Ratio::of(assignment, quantity, part, side.times(sum));
                        demand.is_met_by(ratio.compare(&best.ratio, side))
                    };
                    let last =
                        last_allowed(-range.end(side.opposite()), range.end(side), &is_allowed);
                    match side {
                        Sign::Positive => window.highest = last,
                        Sign::Negative => window.lowest = -last,
                    }
                    steps += u64::from(range.width().digits());
                }
                assignment.set_window(model.quantities.index(quantity, part), window)?;
            }
        }
        Ok(steps)
    }
}

/// Whether an assignment's ratios are as equal as any could be.
pub(crate) fn is_level<W: Wide>(assignment: &Assignment<'_, W>, has_shares: bool) -> bool {
    let [low, high] = [Sign::Negative, Sign::Positive].map(|side| Ratio::extreme(assignment, side));
    low.zip(high).is_some_and(|(low, high)| {
        low.compare(&high, Sign::Positive).is_eq() || !has_shares && high.is_next_above(&low)
    })
}

/// The last number from `first` to `end` that is allowed, found a binary digit at a time. Those that are allowed
/// must come first. If there is none, it is a number before `first`.
#[cfg_attr(target_os = "none", inline(never))]
fn last_allowed<W: Wide>(first: W, end: W, is_allowed: &dyn Fn(W) -> bool) -> W {
    if !is_allowed(first) {
        return (first - W::ONE).at_least(-W::MAX);
    }
    let mut last = first;
    let mut step = W::ONE.unsigned_shl((end - first).digits().saturating_sub(1));
    while step > W::ZERO {
        if step <= end - last && is_allowed(last + step) {
            last += step;
        }
        step = step >> 1;
    }
    last
}
