//! A 2D path tracer.

mod accel;
#[doc(hidden)]
pub mod cli;
mod error;
mod geometry;
mod mesh;
mod output;
mod plugin;
mod scene;

pub use accel::{AcceleratorKind, Hit, Ray, Tracer};
pub use error::{Error, Result};
pub use geometry::{Bounds, Point, Segment};
pub use scene::Scene;
