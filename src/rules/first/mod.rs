//! The second stage: a first assignment, by a greedy.
//!
//! A group that fits nowhere is *stranded*. It gets a part all the same, and the repair mends that. No one greedy
//! suits every kind of rule, so there are several *recipes*.

mod homes;

pub(super) use homes::keep_at_home;

use super::finder::{Finder, Heed, Preference, Request};
use super::model::{NONE, SIZES};
use super::order::{Lineup, Order};
use super::state::{Assignment, Demand, Search};
use crate::bug::Bug;
use crate::engine::{Budget, Memory, Sign, Stop, levels};
use crate::scalar::Wide;

/// [`keep_at_home`] as a value, so that a program which gives no start does not link it.
pub(super) type KeepAtHome<W> = fn(&mut Assignment<'_, W>, Memory<'_>) -> Result<(), Bug>;

#[derive(Clone, Copy)]
struct Recipe {
    order: Order,
    /// Whether it fills one part after another, instead of keeping them even.
    packs: bool,
    /// For each level of the finder's tree, the nodes that a group may look at, which keeps the time within
    /// O(n log p). A group leaves what it does not use to later ones, which have fewer parts left.
    visits: usize,
}

const USUAL_RECIPE: Recipe = Recipe { order: Order::Confined, packs: false, visits: 16 };

const OTHER_RECIPES: [Recipe; 4] = [
    // For tight caps: first fit decreasing.
    Recipe { order: Order::HardestToPack, packs: true, visits: 256 },
    // For many `Apart` rules that overlap.
    Recipe { order: Order::MostRivals(None), packs: false, visits: 256 },
    // For a few large values among small ones that have choices or other amounts.
    Recipe { order: Order::Largest, packs: false, visits: 256 },
    // For rules that follow the order of the input.
    Recipe { order: Order::Given, packs: false, visits: 256 },
];

/// Where thousands of parts are nearly all closed, a recipe's visits could take the budget that the repair needs. So it
/// is given up after these steps, and those of this many passes over the groups for each level of the finder's tree.
const STEPS_A_RECIPE: u64 = 20_000_000;
const PASSES_A_LEVEL: u32 = 4;

/// Places the groups that have no part, and offers and saves the result. It takes none of the caller's budget.
pub(super) fn assign<W: Wide>(
    search: &mut Search<'_, W>,
    keep_at_home: Option<KeepAtHome<W>>,
    mut memory: Memory<'_>,
) -> Result<(), Stop> {
    let Search { assignment, incumbent, .. } = search;
    if let Some(keep_at_home) = keep_at_home {
        keep_at_home(assignment, memory.lend())?;
    }
    place(assignment, USUAL_RECIPE, incumbent.side(), &mut Budget::new(u64::MAX, None), memory)?;
    assignment.save();
    incumbent.offer(assignment, Demand::Any).map(drop)
}

/// Offers the assignments of the other recipes. They heed a start only if they can `keep_at_home`. While there is no
/// incumbent, it saves whichever assignment leaves the least to repair. It may leave groups without a part, so the
/// caller must resume.
pub(super) fn try_other_recipes<W: Wide>(
    search: &mut Search<'_, W>,
    keep_at_home: Option<KeepAtHome<W>>,
    mut memory: Memory<'_>,
) -> Result<(), Stop> {
    search.resume(Demand::Any)?;
    let mut least = to_repair(&search.assignment);
    let passes = PASSES_A_LEVEL * levels(search.model.parts.len());
    let steps = STEPS_A_RECIPE + u64::from(passes) * search.model.steps_for_all();
    for recipe in OTHER_RECIPES {
        search.pay(recipe.order.steps(search.model) + search.model.steps_for_all())?;
        search.assignment.clear()?;
        if let Some(keep_at_home) = keep_at_home {
            search.pay(Order::HardestToPack.steps(search.model) + search.model.steps_for_all())?;
            keep_at_home(&mut search.assignment, memory.lend())?;
        }
        let is_placed =
            search.at_most(steps, &mut |Search { assignment, incumbent, budget, .. }| {
                place(assignment, recipe, incumbent.side(), budget, memory.lend())
            })?;
        if !is_placed {
            continue;
        }
        search.offer(Demand::Better)?;
        let left = to_repair(&search.assignment);
        if !search.incumbent.exists() && left < least {
            least = left;
            search.assignment.save();
        }
    }
    Ok(())
}

/// How far an assignment is from feasible, in items.
fn to_repair<W: Wide>(assignment: &Assignment<'_, W>) -> f32 {
    let distances =
        (0..assignment.model().parts.len()).map(|part| assignment.distance_after(part, [NONE; 2]));
    distances.sum::<f32>() + (assignment.tally().misses() + assignment.moves_over_limit(0)) as f32
}

/// Places the groups that have no part. If all are single items and there are no rules, this meets the bounds.
fn place<W: Wide>(
    assignment: &mut Assignment<'_, W>,
    recipe: Recipe,
    side: Sign,
    budget: &mut Budget,
    mut memory: Memory<'_>,
) -> Result<(), Stop> {
    let model = assignment.model();
    let lineup = Lineup::new(assignment, recipe.order, &mut memory)?;
    let mut finder = Finder::new(assignment, &mut memory)?;
    let even =
        if side == Sign::Positive { Preference::EarliestFinish } else { Preference::Emptiest };
    let preference = if recipe.packs { Preference::FirstFit } else { even };
    let depth = 1 + levels(model.parts.len()) as usize;
    let visits = recipe.visits * depth;

    // The items that a part holds or must come to hold, and those that are left beyond all such claims.
    let claim = |assignment: &Assignment<'_, W>, part| {
        assignment.sum(SIZES, part).at_least(assignment.window(SIZES, part).lowest)
    };
    let claims: W = (0..model.parts.len()).map(|part| claim(assignment, part)).sum();
    let mut spare = model.quantities.total(SIZES) - claims;
    let mut unused_visits = 0u64;
    for group in lineup.iter() {
        if assignment.part(group) != NONE {
            continue;
        }
        if spare <= W::ZERO {
            finder.keep_to_lower_bounds(assignment)?;
        }
        unused_visits += visits as u64;
        let most_visits = unused_visits.min(2 * model.parts.len() as u64) as usize;
        let request = Request {
            group,
            preference,
            heed: Heed::All,
            ceiling: f32::MAX,
            most_visits,
            visits_to_improve: visits / 2,
        };
        let mut finding = finder.find(assignment, request);
        unused_visits = unused_visits.saturating_sub(finding.visits as u64);
        budget.spend_steps(finding.steps + depth as u64 * model.steps_a_visit())?;
        if finding.part.is_none() {
            finding = finder.find(
                assignment,
                Request { preference: even, heed: Heed::Sizes, most_visits: visits, ..request },
            );
        }
        let part = finding.part.unwrap_or(model.links.witness(group));
        spare += claim(assignment, part);
        assignment.shift(group, part)?;
        spare -= claim(assignment, part);
        finder.update(assignment, part)?;
    }
    Ok(())
}
