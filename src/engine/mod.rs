//! What `balance` and the searches stand on: a problem on its grid, typed views of the scratch, the
//! budget and the floor. Nothing here knows of an objective or of a particular algorithm.

mod budget;
mod divide;
mod floor;
mod grid;
mod homes;
mod items;
mod lifting;
mod loads;
mod order;
mod originals;
mod partition;
mod problem;
mod reach;
mod runs;
mod scratch;
mod sign;
mod sizes;
mod stock;
mod window;
mod workspace;

pub use budget::Outcome;
pub(crate) use budget::{Budget, ShouldStop, Stop, levels};
pub(crate) use divide::divide;
pub(crate) use floor::{Floor, spread_evenly};
pub(crate) use grid::Grid;
pub(crate) use homes::Homes;
pub(crate) use items::Items;
pub(crate) use lifting::Lifting;
pub(crate) use loads::Loads;
pub(crate) use order::Order;
pub(crate) use originals::Originals;
pub(crate) use partition::{Partition, UNPLACED};
pub(crate) use problem::{Input, Lengths, Problem, Unsorted, unpack};
pub(crate) use reach::{Reach, bound_by_reach};
pub(crate) use runs::Runs;
pub use scratch::Scratch;
pub(crate) use scratch::{Column, Indices, Queue, Row, Table, row};
pub(crate) use sign::Sign;
pub(crate) use sizes::{Capacity, Sizes};
pub(crate) use stock::Stock;
pub(crate) use window::{Window, times};
pub use workspace::Workspace;
pub(crate) use workspace::{Memory, PART_TABLES};
