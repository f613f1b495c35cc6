//! A 2D path tracer.

mod error;
mod geometry;
mod output;
mod scene;

pub use error::{Error, Result};
pub use geometry::{Bounds, Point, Segment};
pub use scene::Scene;
