//! The fourth stage: makes the incumbent better, without a proof.
//!
//! | Method | For |
//! | --- | --- |
//! | `rebalance.rs` | a start, where each move must gain as much as it can |
//! | `descent.rs` | evening out all parts, which does most of the work on a large problem |
//! | [`break_out`] | getting past the point where no two parts gain from a trade |
//! | `take_back.rs` | a start, where moves that gain nothing are undone |

mod descent;
mod fairness;
mod rebalance;
mod take_back;

pub(super) use descent::{descend, lower_the_worst};
pub(super) use fairness::{Fairness, NEAR};
pub(super) use rebalance::rebalance;
pub(super) use take_back::take_back;

use super::repair::Repair;
use super::state::{Demand, Search};
use crate::engine::{Memory, Stop};
use crate::scalar::Wide;

/// Narrows the windows until the incumbent no longer fits them, and repairs it, again and again. It returns only if
/// a better ratio turns out to be no better assignment.
pub(super) fn break_out<W: Wide>(
    search: &mut Search<'_, W>,
    memory: Memory<'_>,
) -> Result<(), Stop> {
    search.resume(Demand::Better)?;
    let mut repair = Repair::new(search, memory)?;
    loop {
        repair.run(search)?;
        if !search.offer(Demand::Better)? {
            return Ok(());
        }
        search.demand(Demand::Better)?;
    }
}
