//! Local search: leaving a partition that no re-split improves, in the hope of a better one nearby.
//!
//! It has two ways out. A *walk* pushes one extreme sum inwards, and is best where parts are many. A
//! *kick* swaps a few items at random and re-splits pairs until none improves, and is best where they are few.

use super::Finding;
use super::bar::{Bar, Squares, unless_out_of_range};
use crate::balance::descent::Descent;
use crate::balance::groups::{Groups, Saved};
use crate::balance::random::Random;
use crate::balance::resplit::Splitter;
use crate::balance::walk::pull_in;
use crate::engine::{Budget, Floor, Memory, Problem, Sign, Stop};

/// One swap is mostly undone by the next re-split. Many would lose what the partition had gained.
const SWAPS_PER_KICK: usize = 2;

struct LocalSearch<'a, 'b, 'c> {
    groups: Groups<'a, 'b>,
    floor: &'a Floor<'b>,
    bar: &'a mut Bar<'c>,
    splitter: &'a mut Splitter,
    memory: Memory<'a>,
}

/// Searches for `steps` steps, and leaves the best partition in place. It returns early if that is
/// proved optimal, or has moves that may be worth taking back.
#[inline(never)]
pub(super) fn search(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_>,
    bar: &mut Bar<'_>,
    random: &mut Random,
    steps: u64,
) -> Result<Option<Finding>, Stop> {
    let mut memory = memory.lend();
    let splitter = &mut { Splitter::NEW };
    splitter.random = *random;
    let groups = Groups::new(partition, &mut memory)?;
    let turns: &[_] = match bar.side() {
        Some(side) => &[(Some(side), 5), (None, 3)],
        None => &[(None, 4), (Some(Sign::Positive), 2), (Some(Sign::Negative), 2)],
    };
    let mut search = LocalSearch { groups, floor, bar, splitter, memory };
    for &(side, eighths) in turns {
        let result = budget.at_most(steps / 8 * eighths, |budget| match side {
            Some(side) => search.walk(side, budget),
            None => search.kick(budget),
        });
        search.groups.restore(Saved::Best)?;
        *random = search.splitter.random;
        if result? == Some(true) {
            return Ok(Some(Finding::Better));
        }
    }
    Ok(None)
}

impl LocalSearch<'_, '_, '_> {
    /// Returns whether the search should end, or `false` if the extreme sum can go no further.
    fn walk(&mut self, side: Sign, budget: &mut Budget) -> Result<bool, Stop> {
        while pull_in(
            &mut self.groups,
            self.splitter,
            side,
            self.floor,
            self.memory.lend(),
            budget,
        )? {
            if self.offer(budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Goes on until the search should end, or the steps run out.
    fn kick(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        let n = self.groups.partition().items().len();
        let mut recent = None;
        loop {
            budget.spend(8 + n / 2, 1)?;
            let mut descent = Descent::new(recent.is_some(), self.memory.lend())?;
            for _ in recent.iter().flat_map(|_| 0..SWAPS_PER_KICK) {
                let [first, second] = choose_swap(&self.groups, self.splitter, budget)?;
                let partition = self.groups.partition();
                let (a, b) = (partition.items().get(first)?, partition.items().get(second)?);
                if partition.can_afford([(first, b.part), (second, a.part)]) {
                    self.groups.shift(first, b.part)?;
                    self.groups.shift(second, a.part)?;
                    descent.unsettle([a.part, b.part], budget)?;
                }
            }
            descent.run(&mut self.groups, self.splitter, budget)?;
            if self.offer(budget)? {
                return Ok(true);
            }

            // The next kick starts from here, unless this is worse in both ways.
            let sums = self.groups.partition().loads().sums();
            let squares = Squares::of(sums);
            if recent.is_none_or(|recent| squares <= recent)
                || unless_out_of_range(self.bar.is_worse(sums))? == Some(false)
            {
                recent = Some(squares);
                self.groups.save(Saved::Recent);
            } else {
                self.groups.restore(Saved::Recent)?;
            }
        }
    }

    /// Saves the partition if it is the best. Returns whether the search should end.
    fn offer(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        self.bar.pay(budget)?;
        let partition = self.groups.partition();
        let (has_homes, records) = (partition.homes().exist(), self.bar.records());
        unless_out_of_range(self.bar.offer(partition.loads().sums(), self.floor, budget))?;
        let is_best = self.bar.records() != records;
        if is_best {
            self.groups.save(Saved::Best);
        }
        Ok(is_best && (has_homes || self.bar.is_proven()))
    }
}

/// Two items at random. If there are no moves to spare, it frees one: an item goes home, if possible in
/// exchange for a stranger there.
fn choose_swap(
    groups: &Groups<'_, '_>,
    splitter: &mut Splitter,
    budget: &mut Budget,
) -> Result<[usize; 2], Stop> {
    let partition = groups.partition();
    let (items, homes) = (partition.items(), partition.homes());
    let [first, second] = [(); 2].map(|()| splitter.random.below(items.len()));
    if !homes.exist() || partition.moves() + 2 <= homes.max_moves() {
        return Ok([first, second]);
    }
    budget.spend(items.len(), 1)?;
    let from = |start: usize| {
        items.iter().enumerate().skip(start).chain(items.iter().enumerate().take(start))
    };
    let mut away = from(first).filter(|&(_, item)| homes.cost(item, item.part) > 0);
    let Some((first, item)) = away.next() else { return Ok([first, second]) };
    let at_home = from(second).filter(|(_, other)| Some(other.part) == homes.of(item));
    let partner = at_home.min_by_key(|&(_, other)| homes.of(other) == Some(other.part));
    Ok([first, partner.map_or(second, |(place, _)| place)])
}
