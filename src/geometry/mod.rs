//! Points, segments and exact predicates; and the repair that turns a drawing into clean walls.

mod bounds;
pub(crate) mod generate;
mod lines;
mod point;
mod repair;
mod segment;
mod walls;

pub use bounds::Bounds;
pub(crate) use lines::Lines;
pub use point::Point;
#[cfg(any(test, fuzzing))]
pub(crate) use repair::audit::audit;
pub(crate) use repair::{Repairs, repair};
pub use segment::Segment;
pub(crate) use walls::{Source, Walls};
