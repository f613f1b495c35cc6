//! Points, segments and exact predicates; and the repair that turns a drawing into clean walls.

mod bounds;
pub mod generate;
mod lines;
mod point;
mod range;
mod repair;
mod segment;
mod walls;

pub use bounds::Bounds;
pub use lines::Lines;
pub use point::Point;
pub use range::check_range;
pub use repair::audit::audit;
pub use repair::repair;
pub use segment::Segment;
pub use walls::{Repairs, Source, Walls};
