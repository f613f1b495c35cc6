//! A 2D path tracer, and fast watertight ray queries on minimum-weight triangulations.
//!
//! - For ray queries alone, build a [`Tracer`] from [`Segment`]s and cast [`Ray`]s at it.
//! - For pictures, [`Scene::load`] a scene or a drawing and [`render`] it, or make one with a
//!   [`SceneBuilder`]. A [`Job`] also reports progress, stops, resumes and saves.
//!
//! ```
//! use flatlight::{Ray, Segment, Tracer};
//!
//! let tracer = Tracer::new(&[Segment::new((3.0, -1.0), (3.0, 1.0))])?;
//! assert_eq!(tracer.cast(&Ray::new((0.0, 0.0), (1.0, 0.0))).distance(), 3.0);
//! # Ok::<(), flatlight::Error>(())
//! ```
//!
//! The `flatlight` program does much more; its manual is the repository's `docs` folder.

#[doc(hidden)]
pub mod cli;
mod diagram;
mod drawing;
mod film;
mod input;
mod integrators;
mod job;
mod optics;
mod ray_optics;
mod report;
mod scene;
mod sight;
mod survey;
mod tracing;
mod view;
mod world;

use flatlight_rays::internal::{accel, error, geometry, mesh, output, plugin};

pub use film::{Merged, Picture};
pub use flatlight_rays::{
    AcceleratorKind, Bounds, CountedHit, Error, ErrorKind, Hit, HitColumns, Level, Place, Point,
    Ray, Result, Segment, Tracer, TracerOptions, Visibility,
};
pub use job::{Bin, Job, Phase, Reading, RenderOptions, Statistics, Watcher, render};
#[cfg(fuzzing)]
#[doc(hidden)]
pub use scene::fuzzing;
pub use scene::settings::Integrator;
pub use scene::{Light, Material, Scene, SceneBuilder};
#[doc(hidden)]
pub use tracing::tracer_of;
pub use tracing::user_cache;
