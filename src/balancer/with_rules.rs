//! The options that select the solver with rules, and the call of it.

use super::answer::Answer;
use super::{Balancer, NoObjective, Options};
use crate::engine::{Input, Outcome, Unsorted, Workspace};
use crate::error::Error;
use crate::objective::{Objective, Ranking};
use crate::rules::schedule::{self, Schedule, StartMethods};
use crate::rules::{self, Aim, Conditions, Exactly, Rule, reject_negative};
use crate::scalar::{Scalar, WideOf};
use crate::search::ByObjective;

/// A [`Balancer`] that has been given rules, speeds or zones. It is another type, so that a program without them links
/// none of their solver.
///
/// ```
/// use schur_partition::{Balancer, BalancerWithRules, Bounds};
///
/// const MACHINES: BalancerWithRules<u32> = Balancer::new(Bounds::any(3)).with_speeds(&[4, 1, 1]);
/// ```
pub type BalancerWithRules<'a, T, O = NoObjective> = Balancer<'a, T, O, true>;

impl<'a, T, O: Copy, const HAS_RULES: bool> Balancer<'a, T, O, HAS_RULES> {
    /// The answer must obey these [`Rule`]s. They replace any that were given before.
    ///
    /// Rules combine with each other and with every other option. This selects another solver, even if the list
    /// is empty, and that needs [more scratch](Self::scratch_len).
    ///
    /// Without an objective, it makes the largest sum as small as it quickly can, and then evens out the rest.
    /// It never makes the largest sum of a start that obeys the rules worse. [`Rule::AlsoEven`] puts
    /// [ratios](Self::with_speeds) in the place of sums; with the other rules, any objective and any signs will
    /// do. Up to 10 items in 5 parts, [`optimizing`](Self::optimizing) with the default budget ends with a proof or
    /// with [`Error::Infeasible`], unless there are dozens of rules, or sums that overflow.
    ///
    /// Even a first answer may take a search. That goes on for the whole budget if it must, and then ends in
    /// [`Error::NoAssignmentFound`].
    ///
    /// With a start and no objective, it moves items from the fullest parts to the emptiest that may take them. Once
    /// that no longer helps, it makes at most half as many moves again, and one a part, unless the problem is small
    /// enough to solve exactly.
    ///
    /// If your objective is not `Copy`, call this before `optimizing`.
    ///
    /// ```
    /// # use schur_partition::{Balancer, Bounds, Rule, Scratch};
    /// # let (mut labels, mut sums, mut scratch) = ([0; 8], [0; 2], [Scratch::EMPTY; 200]);
    /// let ratings = [1800, 1750, 1500, 1400, 1300, 1250, 1100, 900];
    /// let balancer = Balancer::new(Bounds::uniform(2, 4, 4)).with_rules(&[Rule::Together(&[0, 1, 2])]);
    /// balancer.assign(ratings, &mut labels, &mut sums, &mut scratch)?;
    /// assert_eq!(sums[labels[0]], 5950);
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub const fn with_rules(mut self, rules: &'a [Rule<'a, T>]) -> BalancerWithRules<'a, T, O> {
        self.options.rules = rules;
        Balancer { options: self.options, objective: self.objective }
    }

    /// Part `j` should carry in proportion to `speeds[j]`, which is above zero.
    ///
    /// A part's *fair share* of a quantity is the total, with the loads, times its speed over the sum of all
    /// speeds. The answer has the least largest *ratio* of a sum to its fair share that can quickly be found, over
    /// the values and each [`Rule::AlsoEven`], and then evens out the rest. With speeds alone that is the earliest
    /// finish, and up to 10 items in 5 parts it is optimal.
    ///
    /// [`optimizing`](Self::optimizing) with [`Largest`](crate::objective::Largest) spends the budget on that
    /// ratio and on a proof, and with [`Smallest`](crate::objective::Smallest) it raises the least ratio. Any other
    /// objective is an error, and so is a negative value or load. Without an objective, [`Outcome::proven`] says
    /// that all ratios are equal.
    ///
    /// It selects the same solver as [`with_rules`](Self::with_rules).
    ///
    /// ```
    /// # use schur_partition::{Balancer, Bounds, Scratch};
    /// # let (mut labels, mut work, mut scratch) = ([0; 6], [0; 3], [Scratch::EMPTY; 200]);
    /// let balancer = Balancer::new(Bounds::any(3)).with_speeds(&[4, 1, 1]);
    /// balancer.assign([50, 50, 50, 30, 4, 2], &mut labels, &mut work, &mut scratch)?;
    /// assert_eq!((work[0], work[1].max(work[2])), (150, 30));
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub const fn with_speeds(mut self, speeds: &'a [T]) -> BalancerWithRules<'a, T, O> {
        self.options.speeds = Some(speeds);
        Balancer { options: self.options, objective: self.objective }
    }

    /// Part `j` lies in zone `zones[j]`, a number below that of the parts: a rack, say.
    ///
    /// Only [`Rule::Spread`] heeds zones, and only zones that have a part count. Without this, each part is a zone
    /// of its own. It selects the same solver as [`with_rules`](Self::with_rules).
    ///
    /// ```
    /// # use schur_partition::{Balancer, Bounds, Rule, Scratch};
    /// # let (mut hosts, mut sums, mut scratch) = ([0; 4], [0; 4], [Scratch::EMPTY; 200]);
    /// let racks = [0, 0, 1, 1];
    /// let copies = [Rule::Spread(&[0, 1]), Rule::Spread(&[2, 3])];
    /// let balancer = Balancer::new(Bounds::any(4)).with_zones(&racks).with_rules(&copies);
    /// balancer.assign([5, 5, 3, 3], &mut hosts, &mut sums, &mut scratch)?;
    /// assert_ne!(racks[hosts[0]], racks[hosts[1]]);
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub const fn with_zones(mut self, zones: &'a [usize]) -> BalancerWithRules<'a, T, O> {
        self.options.zones = Some(zones);
        Balancer { options: self.options, objective: self.objective }
    }
}

impl<T, O, const HAS_RULES: bool> Balancer<'_, T, O, HAS_RULES> {
    /// The scratch that [`assign`](Self::assign) needs for this many items, with the options given.
    ///
    /// Without rules, speeds or zones it is [`Workspace::scratch_len`]. With them it is about 8.5 entries an item and
    /// 21 a part. Each `Capped` or `AlsoEven` rule adds one an item and four a part, and each item of an `Apart`,
    /// `Spread` or `Only` rule adds three. A `Spread` rule adds two more. It saturates instead of overflowing.
    ///
    /// ```
    /// # use schur_partition::{Balancer, Bounds};
    /// const SCRATCH: usize = Balancer::new(Bounds::any(3)).with_speeds(&[4u32, 1, 1]).scratch_len(6);
    /// assert!(SCRATCH <= 120);
    /// ```
    pub const fn scratch_len(&self, items: usize) -> usize {
        let parts = self.options.bounds.parts();
        let for_rules =
            if HAS_RULES { rules::scratch_len(self.options.rules, items, parts) } else { 0 };
        Workspace::scratch_len(items, parts).saturating_add(for_rules)
    }
}

impl<T: Scalar, O: Objective<T>, const HAS_RULES: bool> Balancer<'_, T, O, HAS_RULES> {
    /// As a constant, it keeps the code for objectives out of the quick call.
    pub(super) const SCHEDULE: Schedule<WideOf<T>> =
        if matches!(O::RANKING, Ranking::Absent) { schedule::quick } else { schedule::optimize };

    /// Likewise for the code that compares scores.
    const NEEDS_JUDGE: bool =
        !matches!(O::RANKING, Ranking::Absent | Ranking::Largest | Ranking::Smallest);

    /// The methods that only a start needs. Where this is inlined, the compiler can see that there is no start,
    /// and then links none of them.
    #[inline(always)]
    pub(super) fn start_methods(&self) -> Option<StartMethods<WideOf<T>>> {
        (HAS_RULES && !self.options.start.is_empty()).then_some(StartMethods::ALL)
    }

    /// Runs the solver with rules, and writes its answer.
    pub(super) fn solve_with_rules(
        &self,
        mut input: Input<'_, T>,
        labels: &mut [usize],
        sums: &mut [T],
        schedule: Schedule<WideOf<T>>,
        start: Option<StartMethods<WideOf<T>>>,
    ) -> Result<Outcome, Error> {
        let Options { loads, rules, speeds, zones, .. } = self.options;
        let conditions = &Conditions { rules, speeds, zones };
        conditions.check(labels.len(), sums.len())?;
        if conditions.has_shares() {
            if Self::NEEDS_JUDGE {
                return Err(Error::UnsupportedObjective);
            }
            reject_negative(input.numbers())?;
            reject_negative(loads.unwrap_or(&[]).iter().copied())?;
        }
        if sums.is_empty() {
            return Ok(Outcome::AT_ONCE);
        }
        let originals = input.keep_originals()?;
        let (mut problem, mut memory) = input.into_unsorted()?;
        let mut aim = Aim { ranking: O::RANKING, judge: None, schedule, start };
        let is_proven = if Self::NEEDS_JUDGE {
            let by_objective =
                &mut ByObjective::new(&self.objective, Self::BETTER, problem.grid, sums);
            let judge = &mut Exactly::new(by_objective, O::RANKING);
            let aim = &mut Aim { judge: Some(judge), ..aim };
            rules::solve(&mut problem, conditions, aim, memory.lend())?
        } else {
            rules::solve(&mut problem, conditions, &mut aim, memory.lend())?
        };
        let Unsorted { items, grid, budget, .. } = &problem;
        Answer { items, points: problem.loads.column(), grid: *grid, originals, loads }
            .write(labels, sums, memory)?;
        Ok(budget.outcome(is_proven))
    }

    /// [`assign`](Self::assign) by the exact search alone, for the unit tests.
    #[cfg(test)]
    pub(crate) fn assign_by_exact_search(
        &self,
        values: &[T],
        labels: &mut [usize],
        sums: &mut [T],
        scratch: &mut [crate::Scratch],
    ) -> Result<Outcome, Error> {
        let input = self.read(values.iter().copied(), labels.len(), sums.len(), scratch)?;
        self.solve_with_rules(input, labels, sums, schedule::exact_alone, self.start_methods())
    }
}
