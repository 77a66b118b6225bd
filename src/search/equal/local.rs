//! Local search: leaving a partition that no re-split improves, in the hope of a better one nearby. It finds
//! the optimum of most problems with dozens of parts, where an exact search would never leave its first branch.
//!
//! If one extreme sum decides the score, a walk pulls that in. Otherwise walks pull in both, and a drift
//! evens out the sums between them.

use super::incumbent::Incumbent;
use crate::balance::pairs::PairSearch;
use crate::balance::random::Random;
use crate::balance::resplit::Splitter;
use crate::engine::{Problem, Sign, Stop};
use crate::scalar::Wide;

#[derive(Clone, Copy)]
enum Method {
    Walk(Sign),
    Drift,
}

/// Searches for `steps` steps, and leaves the incumbent in place. It returns early, with `true`, if a new
/// one is proved optimal or has moves that may be worth taking back.
#[inline(never)]
pub(super) fn search<W: Wide>(
    problem: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
    random: &mut Random,
    steps: u64,
) -> Result<bool, Stop> {
    let (methods, steps): (&[_], _) = match incumbent.side {
        Some(side) => (&[Method::Walk(side)], steps),
        None => (
            &[Method::Drift, Method::Walk(Sign::Positive), Method::Walk(Sign::Negative)],
            steps / 2,
        ),
    };
    let accepted = incumbent.accepted;
    let mut splitter = Splitter::EMPTY;
    let search = &mut PairSearch::new(problem, &mut splitter, *random)?;
    search.rings.save()?;
    // Samples of neighbours in value suit wide values, and mixed samples suit few distinct ones.
    if search.random.below(2) == 0 {
        search.rings.shuffle(&mut search.random)?;
    }
    for &method in methods {
        let result = search.at_most(steps, |search| match method {
            Method::Walk(side) => {
                while search.pull_in(side)?
                    && !(offer(search, incumbent)? && ends_early(search, incumbent))
                {
                }
                Ok(())
            }
            Method::Drift => {
                // Some steps are kept back for the offer, since a drift has gained even if it is cut short.
                search.at_most(steps - steps / 8, PairSearch::drift)?;
                offer(search, incumbent).map(drop)
            }
        });
        search.rings.restore()?;
        *random = search.random;
        result?;
        if incumbent.accepted != accepted && ends_early(search, incumbent) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn ends_early<W: Wide>(search: &PairSearch<'_, '_, W>, incumbent: &Incumbent<'_, W>) -> bool {
    incumbent.is_proven || search.rings.partition().homes().exist()
}

/// Saves the partition if it wins, and returns whether it did.
fn offer<W: Wide>(
    PairSearch { rings, floor, budget, .. }: &mut PairSearch<'_, '_, W>,
    incumbent: &mut Incumbent<'_, W>,
) -> Result<bool, Stop> {
    let wins = incumbent.accepts(rings.partition().loads().sums(), floor, budget)?;
    if wins {
        rings.save()?;
    }
    Ok(wins)
}
