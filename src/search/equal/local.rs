//! Local search: leaving a partition that no re-split improves, in the hope of a better one nearby.
//!
//! It has two ways out. A *walk* pushes one extreme sum inwards, and is best where parts are many. A
//! *kick* swaps a few items at random and re-splits pairs until none improves, and is best where they are few.

use super::incumbent::{Incumbent, Verdict};
use crate::balance::pairs::{PairSearch, ring};
use crate::balance::random::Random;
use crate::balance::resplit::Room;
use crate::engine::{Problem, Sign, Stop};
use crate::scalar::Wide;

/// One swap is mostly undone by the next re-split. Many would lose what the partition had gained.
const SWAPS_PER_KICK: usize = 2;

/// Searches for `steps` steps, and leaves the incumbent in place. It returns early, with `true`, if a new
/// one is proved optimal or has moves that may be worth taking back.
#[inline(never)]
pub(super) fn search<W: Wide>(
    problem: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
    random: &mut Random,
    steps: u64,
) -> Result<bool, Stop> {
    let (decisive, accepted, room) = (incumbent.side(), incumbent.accepted(), &mut { Room::EMPTY });
    let search = &mut PairSearch::new(problem, room, *random)?;
    search.groups.save()?;
    // Half of the steps go to walks, on the side that decides or on both, and half to kicks.
    for turn in [Some(Sign::Positive), Some(Sign::Negative), None] {
        let steps = if turn.is_some() && decisive.is_none() { steps / 4 } else { steps / 2 };
        let result = search.at_most(steps, |search| match turn {
            Some(side) if decisive == Some(side.opposite()) => Ok(()),
            Some(side) => walk(search, incumbent, side),
            None => kick(search, incumbent),
        });
        search.groups.restore()?;
        *random = search.random;
        result?;
        if incumbent.accepted() != accepted && ends_early(search, incumbent) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn ends_early<W: Wide>(search: &PairSearch<'_, '_, W>, incumbent: &Incumbent<'_, W>) -> bool {
    incumbent.is_proven() || search.groups.partition().homes().exist()
}

fn walk<W: Wide>(
    search: &mut PairSearch<'_, '_, W>,
    incumbent: &mut Incumbent<'_, W>,
    side: Sign,
) -> Result<(), Stop> {
    while search.pull_in(side)? && !(offer(search, incumbent)? && ends_early(search, incumbent)) {}
    Ok(())
}

fn kick<W: Wide>(
    search: &mut PairSearch<'_, '_, W>,
    incumbent: &mut Incumbent<'_, W>,
) -> Result<(), Stop> {
    // The first descent tries all pairs. After that, only those that a kick has changed.
    search.mark_all(false);
    loop {
        search.budget.spend(8 + search.groups.partition().items().len() / 2, 1)?;
        search.descend()?;
        if offer(search, incumbent)? {
            if ends_early(search, incumbent) {
                return Ok(());
            }
        } else if !incumbent.is_matched_by(search.loads().sums())? {
            search.groups.restore()?;
        }
        for _ in 0..SWAPS_PER_KICK {
            let ([first, second], partition) = (choose_swap(search)?, search.groups.partition());
            let (from, to) = (partition.part_of(first), partition.part_of(second));
            if partition.can_afford([(first, to), (second, from)]) {
                search.groups.shift(first, to)?;
                search.groups.shift(second, from)?;
                search.mark(from, to, 1)?;
            }
        }
    }
}

/// Saves the partition if it wins, and returns whether it did.
fn offer<W: Wide>(
    PairSearch { groups, floor, budget, .. }: &mut PairSearch<'_, '_, W>,
    incumbent: &mut Incumbent<'_, W>,
) -> Result<bool, Stop> {
    incumbent.pay(budget)?;
    let wins =
        incumbent.offer(groups.partition().loads().sums(), floor, budget)? == Verdict::Accepted;
    if wins {
        groups.save()?;
    }
    Ok(wins)
}

/// Two items at random. If there are no moves to spare, it frees one: an item goes home, if possible in
/// exchange for a stranger there.
fn choose_swap<W: Wide>(
    PairSearch { groups, random, budget, .. }: &mut PairSearch<'_, '_, W>,
) -> Result<[usize; 2], Stop> {
    let partition = groups.partition();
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
