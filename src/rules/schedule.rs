//! Which stage gets how many steps.
//!
//! The heuristics and the exact search take turns, with twice the steps in each round. The rounds do not depend on
//! the budget, so a larger budget only goes on from where a smaller one stopped.

use super::exact::{self, Relaxation, ScoreBound};
use super::improve::{Fairness, NEAR};
use super::model::Model;
use super::repair::Repair;
use super::state::{Demand, Search};
use super::{first, improve, presolve};
use crate::bug::Bug;
use crate::engine::{Memory, Stop, Unsorted};
use crate::objective::Ranking;
use crate::scalar::Wide;

/// Steps are counted out by a problem's *scale*: its items and its accounts. Any problem counts as this
/// much more, so that a small one gets thousands of trades.
const LEAST_SCALE: u64 = 200;

/// For each unit of scale, the steps of the first round. They pay for starting the stages several times over.
const FIRST_ROUND: u64 = 100;

/// For each unit of scale, the steps of a long descent. Each item is then offered a few times.
const LONG_DESCENT: u64 = 400;

/// Long descents go on while each leaves at most this share of the excess over the ideal, or lowers the worst
/// fill by the share `NEAR`, since rules can put the ideal far out of reach.
const PROGRESS: f32 = 0.85;

/// The excess at which they end without a start. With one, it is `NEAR`.
const FAIR_ENOUGH: f32 = 0.001;

/// The steps of the quick call's rounds: about 20 ms.
const QUICK_STEPS: u64 = 2_500_000;

/// The steps of the plain solver's first turn, and their growth. It starts afresh each time. Its sixth turn is the
/// last that fits the default budget, and takes half of it.
const FIRST_RELAXATION: u64 = 94_000;
const RELAXATION_GROWTH: u64 = 4;

/// The first repair also gets the steps of this many passes over the groups, as they may have many rules.
const REPAIRING_PASSES: u64 = 8;

/// It never gets more than these steps, which leaves most of the default budget to the other recipes.
const MOST_FOR_THE_FIRST_REPAIR: u64 = 25_000_000;

/// Recipes that ignore a start move nearly every item, so they come only after this many repairs.
const REPAIRS_NEAR_A_START: u32 = 4;

/// The exact search takes about this many passes over the groups to start.
const STARTING_PASSES: u64 = 4;

/// Up to these counts there are under ten million assignments, and the exact search runs to its end at once.
const SMALL_GROUPS: usize = 10;
const SMALL_PARTS: usize = 5;

/// Runs the stages that follow the presolve.
pub(crate) type Schedule<W> = fn(&mut Search<'_, W>, &Call<'_, W>, Memory<'_>) -> Result<(), Stop>;

pub(crate) struct Call<'a, W> {
    pub(super) problem: &'a Unsorted<'a, W>,
    pub(super) ranking: Ranking,
    /// They are there only if some item has a home.
    pub(super) start: Option<StartMethods<W>>,
}

/// One of the methods of `improve/`.
type Method<W> = fn(&mut Search<'_, W>, Demand, Memory<'_>) -> Result<(), Stop>;

/// What only a start needs. They come as functions, so that a program which gives no start links none of them.
#[derive(Clone, Copy)]
pub(crate) struct StartMethods<W> {
    pub(super) moves_for_rules: fn(&Model<'_, W>, Memory<'_>) -> Result<usize, Bug>,
    keep_at_home: first::KeepAtHome<W>,
    rebalance: Method<W>,
    lower_the_worst: Method<W>,
    take_back: fn(&mut Search<'_, W>, bool) -> Result<(), Stop>,
}

impl<W: Wide> StartMethods<W> {
    pub(crate) const ALL: Self = Self {
        moves_for_rules: presolve::moves_for_rules,
        keep_at_home: first::keep_at_home,
        rebalance: improve::rebalance,
        lower_the_worst: improve::lower_the_worst,
        take_back: improve::take_back,
    };
}

/// For a call without an objective. It ends soon after it has an answer.
pub(crate) fn quick<W: Wide>(
    search: &mut Search<'_, W>,
    call: &Call<'_, W>,
    memory: Memory<'_>,
) -> Result<(), Stop> {
    let mut rounds = Rounds::new(search, call, None, memory);
    if !rounds.find_an_incumbent(search)? {
        return Ok(());
    }
    if let Some(start) = call.start {
        rounds.spend_moves_well(search, start)?;
        if !rounds.is_small {
            // Evening out the last digits would move nearly every item. The exact search then covers only a part of
            // the problem, which is safe because the quick call takes no proof from it.
            let moves = search.assignment.moves();
            search.assignment.allow_moves(moves + moves / 2 + search.model.parts.len());
        }
    }
    rounds.even_out(search)?;
    let end = search.budget.used().saturating_add(QUICK_STEPS + rounds.steps);
    while let Some(left) = end.checked_sub(search.budget.used()) {
        if rounds.is_exhausted || left < FIRST_ROUND * LEAST_SCALE {
            break;
        }
        rounds.steps = rounds.steps.min(left);
        // It seeks no proof, but ends sooner if it finds one.
        rounds.play(search, rounds.steps / 16)?;
    }
    Ok(())
}

/// For a call with an objective. It ends only with a proof, or with the budget.
pub(crate) fn optimize<W: Wide>(
    search: &mut Search<'_, W>,
    call: &Call<'_, W>,
    mut memory: Memory<'_>,
) -> Result<(), Stop> {
    let mut memory = memory.lend();
    let mut relaxation = Relaxation::of(call.problem, search.model, call.ranking, &mut memory)?;
    let mut rounds = Rounds::new(search, call, Some(exact::could_score_better), memory.lend());
    if !rounds.find_an_incumbent(search)? {
        return Ok(());
    }
    if let Some(start) = call.start {
        rounds.spend_moves_well(search, start)?;
    }
    rounds.even_out(search)?;
    let mut relaxed_steps = FIRST_RELAXATION;
    while !rounds.is_exhausted {
        rounds.play(search, rounds.steps / 2)?;
        let Some(relaxation) =
            relaxation.as_mut().filter(|_| search.incumbent.is_in_range() && !rounds.is_exhausted)
        else {
            continue;
        };
        // The plain solver gets about as many steps as all the rounds so far.
        while !relaxation.is_solved() && relaxed_steps / 2 <= rounds.steps {
            relaxation.solve(search, relaxed_steps, rounds.memory.lend())?;
            rounds.polish(search)?;
            relaxed_steps = relaxed_steps.saturating_mul(RELAXATION_GROWTH);
        }
        if relaxation.proves(search)? {
            search.incumbent.declare_unbeaten();
            break;
        }
    }
    Ok(())
}

/// The exact search alone. The heuristics mostly find the optimum first, and would hide a rule that prunes too much.
#[cfg(test)]
pub(crate) fn exact_alone<W: Wide>(
    search: &mut Search<'_, W>,
    call: &Call<'_, W>,
    mut memory: Memory<'_>,
) -> Result<(), Stop> {
    first::assign(search, call.start.map(|start| start.keep_at_home), memory.lend())?;
    exact::search(search, Some(exact::could_score_better), memory)
}

struct Rounds<'a, W> {
    start: Option<StartMethods<W>>,
    /// There is one if the call has an objective.
    score_bound: Option<ScoreBound<W>>,
    /// What a change that evens out must meet. With an objective, only a better score is worth a move.
    demand: Demand,
    scale: u64,
    is_small: bool,
    /// The steps of the next round.
    steps: u64,
    /// The count of the last incumbent that was evened out.
    polished: u64,
    /// Whether the exact search has come to its end.
    is_exhausted: bool,
    memory: Memory<'a>,
}

impl<'a, W: Wide> Rounds<'a, W> {
    fn new(
        search: &Search<'_, W>,
        call: &Call<'_, W>,
        score_bound: Option<ScoreBound<W>>,
        memory: Memory<'a>,
    ) -> Self {
        let model = search.model;
        let scale = LEAST_SCALE + model.groups.items() as u64 + model.accounts() as u64;
        Self {
            start: call.start,
            score_bound,
            demand: if score_bound.is_some() && call.start.is_some() {
                Demand::Better
            } else {
                Demand::NoWorse
            },
            scale,
            is_small: search.assignment.free_groups().count() <= SMALL_GROUPS
                && model.parts.len() <= SMALL_PARTS,
            steps: FIRST_ROUND * scale,
            polished: 0,
            is_exhausted: false,
            memory,
        }
    }

    /// Builds a first assignment and repairs it, for as long as it takes. Returns `false` if there is no feasible one.
    fn find_an_incumbent(&mut self, search: &mut Search<'_, W>) -> Result<bool, Stop> {
        let keep_at_home = self.start.map(|start| start.keep_at_home);
        first::assign(search, keep_at_home, self.memory.lend())?;
        let passes = REPAIRING_PASSES * search.model.steps_for_all();
        let mut steps = (self.steps + passes).min(MOST_FOR_THE_FIRST_REPAIR);
        // A move costs the repair nothing below the limit, so it first gets a lower one.
        let mut moves = 2 * (search.assignment.moves() + search.assignment.tally().misses());
        let mut repairs = 0;
        while !search.incumbent.exists() && !self.is_exhausted {
            if self.repair(search, steps, moves)? {
                break;
            }
            repairs += 1;
            if repairs == 1 {
                first::try_other_recipes(search, keep_at_home, self.memory.lend())?;
            } else if repairs == REPAIRS_NEAR_A_START && self.start.is_some() {
                first::try_other_recipes(search, None, self.memory.lend())?;
            }
            if !search.incumbent.exists() {
                self.search_exactly(search, steps / 8)?;
            }
            steps = steps.saturating_mul(2);
            moves = moves.saturating_mul(3);
        }
        Ok(search.incumbent.exists())
    }

    /// Goes on from the assignment that was saved last, and saves what it comes to. Returns whether that is feasible.
    fn repair(
        &mut self,
        search: &mut Search<'_, W>,
        steps: u64,
        moves: usize,
    ) -> Result<bool, Stop> {
        search.resume(Demand::Any)?;
        search.assignment.allow_moves(moves.saturating_add(search.model.parts.len()));
        search
            .at_most(steps, &mut |search| Repair::new(search, self.memory.lend())?.run(search))?;
        search.assignment.allow_moves(usize::MAX);
        search.assignment.save();
        search.offer(Demand::Any)
    }

    fn has_objective(&self) -> bool {
        self.score_bound.is_some()
    }

    /// Makes the moves that gain the most.
    fn spend_moves_well(
        &mut self,
        search: &mut Search<'_, W>,
        start: StartMethods<W>,
    ) -> Result<(), Stop> {
        self.take_back(search)?;
        self.run(search, start.rebalance, 2 * LONG_DESCENT * self.scale)?;
        self.run_while_it_gains(search, start.lower_the_worst, NEAR)?;
        search.resume(Demand::Any)
    }

    /// The bulk of the work on a large problem. Where it ends far from fair, another greedy may do better.
    fn even_out(&mut self, search: &mut Search<'_, W>) -> Result<(), Stop> {
        let enough = if self.start.is_some() { NEAR } else { FAIR_ENOUGH };
        let excess = self.run_while_it_gains(search, improve::descend, enough)?;
        self.take_back(search)?;
        self.polished = search.incumbent.count();
        if excess > NEAR && self.start.is_none() && !self.is_small {
            first::try_other_recipes(search, None, self.memory.lend())?;
        }
        // The heuristics would spend their whole round on an incumbent that plainly cannot be beaten.
        if !self.is_small && !self.is_exhausted {
            self.search_exactly(search, 0)?;
        }
        self.polish(search)
    }

    /// One round.
    fn play(&mut self, search: &mut Search<'_, W>, exact_steps: u64) -> Result<(), Stop> {
        search.at_most(self.steps, &mut |search| improve::break_out(search, self.memory.lend()))?;
        self.search_exactly(search, exact_steps)?;
        self.polish(search)?;
        self.steps = self.steps.saturating_mul(2);
        Ok(())
    }

    /// Beyond these steps, it gets enough to start.
    fn search_exactly(&mut self, search: &mut Search<'_, W>, steps: u64) -> Result<(), Stop> {
        let to_start = STARTING_PASSES * search.model.steps_for_all();
        let steps = if self.is_small { u64::MAX } else { steps.saturating_add(to_start) };
        self.is_exhausted = search.at_most(steps, &mut |search| {
            exact::search(search, self.score_bound, self.memory.lend())
        })?;
        Ok(())
    }

    /// Evens out a new incumbent, in what its ratio does not care about.
    fn polish(&mut self, search: &mut Search<'_, W>) -> Result<(), Stop> {
        if self.polished != search.incumbent.count() {
            self.run(search, improve::descend, self.steps.max(FIRST_ROUND * self.scale) / 4)?;
            self.take_back(search)?;
            self.polished = search.incumbent.count();
        }
        Ok(())
    }

    fn take_back(&mut self, search: &mut Search<'_, W>) -> Result<(), Stop> {
        self.start.map_or(Ok(()), |start| (start.take_back)(search, !self.has_objective()))
    }

    /// Gives a method one long turn after another, until the excess is low `enough` or hardly falls. Returns the excess.
    fn run_while_it_gains(
        &mut self,
        search: &mut Search<'_, W>,
        method: Method<W>,
        enough: f32,
    ) -> Result<f32, Stop> {
        let fairness = Fairness::of(search.model, search.incumbent.side());
        let mut excess = f32::INFINITY;
        loop {
            let has_ended = self.run(search, method, LONG_DESCENT * self.scale)?;
            let before = core::mem::replace(&mut excess, fairness.excess(&search.assignment));
            let has_gained = excess <= PROGRESS * before || before - excess > NEAR * (1.0 + excess);
            if has_ended || excess <= enough || !has_gained {
                return Ok(excess);
            }
        }
    }

    /// Gives a method up to `steps` steps, and offers what it leaves. Returns whether they sufficed.
    fn run(
        &mut self,
        search: &mut Search<'_, W>,
        method: Method<W>,
        steps: u64,
    ) -> Result<bool, Stop> {
        search.resume(Demand::NoWorse)?;
        if search.model.parts.len() < 2 {
            return Ok(true);
        }
        let has_ended =
            search.at_most(steps, &mut |search| method(search, self.demand, self.memory.lend()))?;
        search.offer(self.demand)?;
        Ok(has_ended)
    }
}
