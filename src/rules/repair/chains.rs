//! A *chain* moves one group from a part to a second, another group from there to a third, and so on, until a part
//! has room. Where groups have few choices and parts have no room to spare, no trade between two parts helps.
//!
//! These are the augmenting paths of bipartite matching. One breadth-first search grows a tree from each part that
//! has too much, and follows the first chain in each tree. The trees share no part.

use crate::bug::Bug;
use crate::engine::{Memory, Stop, Table, row};
use crate::rules::model::{NONE, SIZES};
use crate::rules::state::{Assignment, Search};
use crate::rules::trade::Market;
use crate::scalar::Wide;

row! {
    struct Visit {
        /// The part at the root of its tree, or `NONE` if no tree has reached it.
        root: usize,
        /// The group that would come into it, from the part before it in the chain. A root has `NONE`.
        entrant: usize,
        /// For a root, whether its tree has had its chain.
        is_spent: bool,
    }
}

/// What the chains are for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// They begin at parts with a sum above its window.
    Relieve,
    /// They begin at parts that can spare an item, and end at parts that lack one.
    Supply,
}

struct Forest<'a> {
    purpose: Purpose,
    visits: Table<'a, Visit>,
    /// The parts in the order in which they were reached.
    queue: Table<'a, usize>,
    reached: usize,
    /// Groups without choices share one pass over the parts, which keeps the search linear. This counts it out.
    passed: usize,
    pass_offset: usize,
}

/// Follows one round of chains, and looks at so many groups of each part for them. Returns whether there was any.
#[inline(never)]
pub(super) fn follow<W: Wide>(
    search: &mut Search<'_, W>,
    market: &mut Market<'_>,
    looks: usize,
    mut memory: Memory<'_>,
) -> Result<bool, Stop> {
    let mut has_followed = false;
    for purpose in [Purpose::Relieve, Purpose::Supply] {
        search.pay(search.model.accounts() as u64)?;
        let mut forest = Forest::plant(search, purpose, memory.lend())?;
        let mut next = 0;
        while next < forest.reached {
            if let Some((group, end)) =
                forest.grow(search, market, forest.queue.get(next)?, looks)?
            {
                forest.shift_along(search, market, group, end)?;
                has_followed = true;
            }
            next += 1;
        }
    }
    Ok(has_followed)
}

/// By how much an exchange takes a part's sums farther from their windows.
fn harm<W: Wide>(assignment: &Assignment<'_, W>, part: usize, exchange: [usize; 2]) -> f32 {
    assignment.distance_after(part, exchange) - assignment.distance_after(part, [NONE; 2])
}

impl<'a> Forest<'a> {
    fn plant<W: Wide>(
        search: &mut Search<'_, W>,
        purpose: Purpose,
        mut memory: Memory<'a>,
    ) -> Result<Self, Bug> {
        let Search { model, assignment, random, .. } = search;
        let mut forest = Self {
            purpose,
            visits: memory.per_part()?,
            queue: memory.per_part()?,
            reached: 0,
            passed: 0,
            pass_offset: random.below(model.parts.len()),
        };
        forest.visits.fill(core::iter::repeat(Visit {
            root: NONE,
            entrant: NONE,
            is_spent: false,
        }));
        let above_bound =
            |part| assignment.sum(SIZES, part) - assignment.window(SIZES, part).lowest;
        let is_any_lacking = (0..model.parts.len()).any(|part| above_bound(part) < W::ZERO);
        for part in 0..model.parts.len() {
            let is_root = match purpose {
                Purpose::Relieve => {
                    model.quantities.all().any(|quantity| assignment.room(quantity, part) < W::ZERO)
                }
                Purpose::Supply => is_any_lacking && above_bound(part) > W::ZERO,
            };
            if is_root {
                forest.reach(part, part, NONE)?;
            }
        }
        Ok(forest)
    }

    fn reach(&mut self, part: usize, root: usize, entrant: usize) -> Result<(), Bug> {
        self.queue.set(self.reached, part)?;
        self.reached += 1;
        self.visits.set(part, Visit { root, entrant, is_spent: false })
    }

    /// Reaches the parts that this one could pass a group on to. Returns a group and a part that end a chain.
    fn grow<W: Wide>(
        &mut self,
        search: &mut Search<'_, W>,
        market: &mut Market<'_>,
        part: usize,
        looks: usize,
    ) -> Result<Option<(usize, usize)>, Stop> {
        let Search { model, assignment, budget, .. } = search;
        let Visit { root, entrant, .. } = self.visits.get(part)?;
        if self.visits.get(root)?.is_spent {
            return Ok(None);
        }
        let mut end = market.members().last(part);
        for _ in 0..looks {
            let Some(group) = market.next_until(part, &mut end)? else { break };
            budget.spend_steps(2 * model.steps(group))?;
            let own_harm = harm(assignment, part, [entrant, group]);
            let must_gain = part == root && self.purpose == Purpose::Relieve;
            if own_harm > 0.0 || must_gain && own_harm == 0.0 {
                continue;
            }
            let targets = model.targets(group);
            let is_confined = model.links.is_confined(group);
            for index in if is_confined { 0 } else { self.passed }..targets.len() {
                budget.spend_steps(1)?;
                self.passed += usize::from(!is_confined);
                let to = targets.get(if is_confined { index } else { self.pass_offset + index });
                if self.visits.get(to)?.root != NONE {
                    continue;
                }
                budget.spend_steps(2 * model.steps(group))?;
                if assignment.obstacle(group, to).is_some() || !model.links.allows(group, to) {
                    continue;
                }
                let harm = harm(assignment, to, [group, NONE]);
                if harm < 0.0 || harm == 0.0 && self.purpose == Purpose::Relieve {
                    return Ok(Some((group, to)));
                }
                self.reach(to, root, group)?;
            }
        }
        Ok(None)
    }

    /// Moves each group of a chain, from its end back to its root.
    fn shift_along<W: Wide>(
        &mut self,
        search: &mut Search<'_, W>,
        market: &mut Market<'_>,
        mut group: usize,
        mut to: usize,
    ) -> Result<(), Bug> {
        while group != NONE {
            let from = search.assignment.part(group);
            market.shift(search, group, to)?;
            to = from;
            group = self.visits.get(from)?.entrant;
        }
        self.visits.update(to, |root| root.is_spent = true)
    }
}
