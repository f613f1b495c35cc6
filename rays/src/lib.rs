//! Fast, watertight 2D ray queries on minimum-weight triangulations.
//!
//! Build a [`Tracer`] from [`Segment`]s and cast [`Ray`]s at it. [`TracerOptions`] choose another
//! accelerator, a plugin's included, and [`Tracer::cast_counted`] tells what each ray costs.
//! [`Tracer::scan`] casts fans of beams, and [`Tracer::visible`] gives all that a point can see.
//!
//! ```
//! use flatlight_rays::{Ray, Segment, Tracer};
//!
//! let tracer = Tracer::new(&[Segment::new((3.0, -1.0), (3.0, 1.0))])?;
//! assert_eq!(tracer.cast(&Ray::new((0.0, 0.0), (1.0, 0.0))).distance(), 3.0);
//! # Ok::<(), flatlight_rays::Error>(())
//! ```
//!
//! The `flatlight` crate re-exports all of this, and adds scenes, drawings and pictures.
#![allow(missing_docs, reason = "most is `internal`; the files of public types turn it back on")]

mod accel;
mod error;
mod geometry;
mod mesh;
mod output;
mod plugin;

pub use accel::{
    AcceleratorKind, CountedHit, Hit, HitColumns, Ray, Tracer, TracerOptions, Visibility,
};
pub use error::{Error, ErrorKind, Place, Result};
pub use geometry::{Bounds, Point, Segment};
pub use plugin::Level;

/// For the `flatlight` crate of the very same version, as is every other hidden item. Any release
/// may change them.
#[doc(hidden)]
pub mod internal {
    pub mod accel {
        pub use crate::accel::*;
    }
    pub mod error {
        pub use crate::error::*;
    }
    pub mod geometry {
        pub use crate::geometry::*;
    }
    pub mod mesh {
        pub use crate::mesh::*;
    }
    pub mod output {
        pub use crate::output::*;
    }
    pub mod plugin {
        pub use crate::plugin::*;
    }
}
