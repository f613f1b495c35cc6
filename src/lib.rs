//! A 2D path tracer.

mod accel;
#[doc(hidden)]
pub mod cli;
mod error;
mod film;
mod geometry;
mod mesh;
mod output;
mod plugin;
mod report;
mod scene;
mod transport;

pub use accel::{AcceleratorKind, Hit, Ray, Tracer};
pub use error::{Error, Result};
pub use film::Picture;
pub use geometry::{Bounds, Point, Segment};
pub use scene::Scene;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use scene::fuzzing;
pub use scene::settings::Integrator;
pub use transport::{RenderOptions, render};
