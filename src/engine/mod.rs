//! What `balance` and the searches stand on: a problem on its grid, typed views of the scratch, the
//! budget and the floor. Nothing here knows of an objective or of a particular algorithm.

mod budget;
mod floor;
mod grid;
mod items;
mod loads;
mod partition;
mod problem;
mod runs;
mod scratch;
mod workspace;

pub use budget::Outcome;
pub(crate) use budget::{Budget, Stop, levels};
pub(crate) use floor::{Count, Floor, find_reach, share_within_reach};
pub(crate) use grid::Grid;
pub(crate) use items::{Item, Items};
pub(crate) use loads::{Load, Loads};
pub(crate) use partition::Partition;
pub(crate) use problem::{Input, Problem};
pub(crate) use runs::Runs;
pub use scratch::Scratch;
pub(crate) use scratch::{Column, Queue, Row, Slots, Sum, Table, row};
pub use workspace::Workspace;
pub(crate) use workspace::{Memory, PART_TABLES};
