//! Local search: leaving a partition that no re-split improves, in the hope of a better one nearby.
//!
//! It has two ways out. A *walk* pushes one extreme sum inwards, and is best where parts are many. A
//! *kick* swaps a few items at random and re-splits pairs until none improves, and is best where they are few.

use super::incumbent::{Incumbent, Verdict};
use crate::balance::descent::{Descent, ring};
use crate::balance::groups::Groups;
use crate::balance::random::Random;
use crate::balance::walk::pull_in;
use crate::engine::{Budget, Floor, Memory, Partition, Problem, Sign, Stop};
use crate::scalar::Wide;

/// One swap is mostly undone by the next re-split. Many would lose what the partition had gained.
const SWAPS_PER_KICK: usize = 2;

struct LocalSearch<'a, 'b, 'c, W: Wide> {
    /// The incumbent is its saved partition.
    groups: Groups<'a, 'b, W>,
    floor: &'a Floor<'b, W>,
    incumbent: &'a mut Incumbent<'c, W>,
    random: &'a mut Random,
    memory: Memory<'a>,
}

/// Searches for `steps` steps, and leaves the incumbent in place. It returns early, with `true`, if a new
/// one is proved optimal or has moves that may be worth taking back.
#[inline(never)]
pub(super) fn search<W: Wide>(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
    random: &mut Random,
    steps: u64,
) -> Result<bool, Stop> {
    let mut memory = memory.lend();
    let (groups, decisive) = (Groups::new(partition, &mut memory)?, incumbent.side());
    let mut search = LocalSearch { groups, floor, incumbent, random, memory };
    // Half of the steps go to walks, on the side that decides or on both, and half to kicks.
    for turn in [Some(Sign::Positive), Some(Sign::Negative), None] {
        let steps = if turn.is_some() && decisive.is_none() { steps / 4 } else { steps / 2 };
        let result = budget.at_most(steps, |budget| match turn {
            Some(side) if decisive == Some(side.opposite()) => Ok(false),
            Some(side) => search.walk(side, budget),
            None => search.kick(budget),
        });
        search.groups.restore()?;
        if result? == Some(true) {
            return Ok(true);
        }
    }
    Ok(false)
}

impl<W: Wide> LocalSearch<'_, '_, '_, W> {
    /// Returns whether the search should end, or `false` if the extreme sum can go no further.
    fn walk(&mut self, side: Sign, budget: &mut Budget) -> Result<bool, Stop> {
        while pull_in(&mut self.groups, side, self.floor, self.random, self.memory.lend(), budget)?
        {
            if self.offer(budget)? == Verdict::Accepted && self.should_end() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Goes on until the search should end, or the steps run out.
    fn kick(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        let n = self.groups.partition().items().len();
        // The first descent tries all pairs. After that, only those that a kick has changed.
        let mut is_settled = false;
        loop {
            budget.spend(8 + n / 2, 1)?;
            let mut descent = Descent::new(is_settled, self.memory.lend())?;
            for _ in 0..if is_settled { SWAPS_PER_KICK } else { 0 } {
                let partition = self.groups.partition();
                let [first, second] = choose_swap(partition, self.random, budget)?;
                let (a, b) = (partition.items().get(first)?, partition.items().get(second)?);
                if partition.can_afford([(first, b.part), (second, a.part)]) {
                    self.groups.shift(first, b.part)?;
                    self.groups.shift(second, a.part)?;
                    descent.unsettle([a.part, b.part], budget)?;
                }
            }
            descent.run(&mut self.groups, self.random, budget)?;
            is_settled = true;
            if self.offer(budget)? == Verdict::Accepted {
                if self.should_end() {
                    return Ok(true);
                }
            } else if !self.incumbent.is_matched_by(self.groups.partition().loads().sums())? {
                self.groups.restore()?;
            }
        }
    }

    /// Saves the partition if it wins.
    fn offer(&mut self, budget: &mut Budget) -> Result<Verdict, Stop> {
        self.incumbent.pay(budget)?;
        let sums = self.groups.partition().loads().sums();
        let verdict = self.incumbent.offer(sums, self.floor, budget)?;
        if verdict == Verdict::Accepted {
            self.groups.save()?;
        }
        Ok(verdict)
    }

    fn should_end(&self) -> bool {
        self.incumbent.is_proven() || self.groups.partition().homes().exist()
    }
}

/// Two items at random. If there are no moves to spare, it frees one: an item goes home, if possible in
/// exchange for a stranger there.
fn choose_swap<W: Wide>(
    partition: &Partition<'_, W>,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<[usize; 2], Stop> {
    let (items, homes, n) = (partition.items(), partition.homes(), partition.items().len());
    let [mut first, mut second] = [random.below(n), random.below(n)];
    if !homes.are_binding() || partition.moves() + 2 <= homes.max_moves() {
        return Ok([first, second]);
    }
    budget.spend(n, 1)?;
    let is_away =
        |&place: &usize| items.get(place).is_ok_and(|item| homes.cost(item.origin, item.part) > 0);
    first = ring(first, n).find(is_away).unwrap_or(first);
    let home = homes.of(items.get(first)?.origin);
    for place in ring(second, n) {
        let other = items.get(place)?;
        if Some(other.part) == home {
            second = place;
            if homes.of(other.origin) != home {
                break;
            }
        }
    }
    Ok([first, second])
}
