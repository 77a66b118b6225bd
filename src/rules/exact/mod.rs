//! The last stage: the exact search, which proves an incumbent best, or that there is none.
//!
//! It goes depth first, a group at a time. docs/theory.md proves each rule that prunes.

mod crowding;
mod relaxation;
mod score;
mod symmetry;

pub(super) use relaxation::Relaxation;
pub(crate) use score::Exactly;
pub(super) use score::could_score_better;

use super::model::{NONE, VALUES};
use super::order::{Lineup, Order};
use super::state::{Demand, Search};
use crate::bug::OrBug;
use crate::engine::{Memory, Stop, Table};
use crate::scalar::Wide;
use symmetry::Symmetry;

/// Whether the groups that are not placed might still give sums that a judge prefers. Their negative values add up to
/// the number, and the table has a row a part. It comes as a function, so that the quick call links no code for it.
pub(super) type ScoreBound<W> = fn(&mut Search<'_, W>, W, &mut Table<'_, W>) -> Result<bool, Stop>;

/// Returns once no assignment that is in range beats the incumbent.
#[inline(never)]
pub(super) fn search<W: Wide>(
    search: &mut Search<'_, W>,
    score_bound: Option<ScoreBound<W>>,
    mut memory: Memory<'_>,
) -> Result<(), Stop> {
    let model = search.model;
    search.resume(Demand::Any)?;
    if !search.incumbent.exists()
        && model.links.has_choices()
        && crowding::is_overcrowded(search, memory.lend())?
    {
        search.incumbent.declare_unbeaten();
        return Ok(());
    }
    // Where the repair has failed, a contradiction is likeliest around a group that misses a quota.
    let order = match search.incumbent.exists() || model.quotas.len() == 0 {
        true => Order::Bulkiest,
        false => {
            let assignment = &search.assignment;
            Order::MostRivals(
                assignment.free_groups().find(|&group| assignment.conflicts(group) > 0),
            )
        }
    };
    loop {
        let count = search.incumbent.count();
        search.incumbent.forget_overflow();
        Tree::new(search, score_bound, memory.lend())?.explore(search, order)?;
        if !search.incumbent.has_met_overflow() {
            search.incumbent.declare_unbeaten();
        }
        // What overflowed may not beat an incumbent that came later.
        if search.incumbent.is_unbeaten() || search.incumbent.count() == count {
            return Ok(());
        }
    }
}

struct Tree<'a, W> {
    score_bound: Option<ScoreBound<W>>,
    /// What the windows ask. A judge's score need not follow the ratio.
    demand: Demand,
    symmetry: Symmetry,
    /// The negative values of the groups that are not placed, together.
    fall: W,
    sums: Table<'a, W>,
    memory: Memory<'a>,
}

impl<'a, W: Wide> Tree<'a, W> {
    fn new(
        search: &mut Search<'_, W>,
        score_bound: Option<ScoreBound<W>>,
        mut memory: Memory<'a>,
    ) -> Result<Self, Stop> {
        let demand = if search.incumbent.has_judge() { Demand::Any } else { Demand::Better };
        search.demand(demand)?;
        search.pay(search.model.steps_for_all())?;
        search.assignment.clear()?;
        let values = search
            .assignment
            .free_groups()
            .map(|group| search.model.quantities.amount(VALUES, group));
        Ok(Self {
            score_bound: score_bound.filter(|_| search.incumbent.has_judge()),
            demand,
            symmetry: Symmetry::of(&search.assignment),
            fall: values.map(|value| value.at_most(W::ZERO)).sum(),
            sums: memory.per_part()?,
            memory,
        })
    }

    fn explore(mut self, search: &mut Search<'_, W>, order: Order) -> Result<(), Stop> {
        // This alone proves large problems, so it comes before the price of sorting.
        if !self.is_promising(search)? {
            return Ok(());
        }
        search.pay(order.steps(search.model))?;
        let lineup = Lineup::new(&search.assignment, order, &mut self.memory)?;
        // The groups before `depth` are placed, and their parts are all the stack that it needs.
        let mut depth = 0;
        loop {
            let is_promising = self.is_promising(search)?;
            if is_promising && depth < lineup.len() {
                depth += 1;
            } else if is_promising {
                let had_met_overflow = search.incumbent.has_met_overflow();
                if search.offer(Demand::Better)?
                    || search.incumbent.has_met_overflow() != had_met_overflow
                {
                    search.demand(self.demand)?;
                }
            }
            while depth > 0 && !self.advance(search, &lineup, depth - 1)? {
                depth -= 1;
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// Whether the groups that are not placed might still bring every sum into its window, and win.
    fn is_promising(&mut self, search: &mut Search<'_, W>) -> Result<bool, Stop> {
        search.pay(2 + search.model.accounts() as u64 / 3)?;
        let assignment = &search.assignment;
        let can_fit = |quantity| {
            assignment.can_fit(quantity, if quantity == VALUES { self.fall } else { W::ZERO })
        };
        if assignment.moves_over_limit(0) > 0 || !search.model.quantities.all().all(can_fit) {
            return Ok(false);
        }
        self.score_bound
            .map_or(Ok(true), |score_bound| score_bound(search, self.fall, &mut self.sums))
    }

    /// Puts a group in the next part that is worth trying. If there is none, it is left without a part.
    fn advance(
        &mut self,
        search: &mut Search<'_, W>,
        lineup: &Lineup<'_, W>,
        rank: usize,
    ) -> Result<bool, Stop> {
        let Search { model, assignment, budget, .. } = search;
        let group = lineup.get(rank).or_bug()?;
        let negative = model.quantities.amount(VALUES, group).at_most(W::ZERO);
        let first = match assignment.part(group) {
            NONE => {
                self.fall -= negative;
                // Of two groups that could change places, the second never takes an earlier part.
                let before = lineup.get(rank.wrapping_sub(1));
                let alike =
                    before.filter(|&before| symmetry::are_alike_groups(model, before, group));
                alike.map_or(0, |alike| assignment.part(alike))
            }
            part => part + 1,
        };
        let steps = model.steps(group);
        budget.spend_steps(steps / 2)?;
        assignment.shift(group, NONE)?;
        for part in first..model.parts.len() {
            budget.spend_steps(1)?;
            // While negative values are left, a sum above its window may yet come down.
            if self.fall == W::ZERO && !assignment.has_room(group, part) {
                continue;
            }
            budget.spend_steps(steps / 4)?;
            if assignment.obstacle(group, part).is_none()
                && model.links.allows(group, part)
                && !self.symmetry.repeats_an_earlier_part(assignment, part)
            {
                assignment.shift(group, part)?;
                return Ok(true);
            }
        }
        self.fall += negative;
        Ok(false)
    }
}
