//! Ray queries. Three structures sit behind one trait, and all give the same hits, bit for bit.
//!
//! [`nearest`] defines the right answer with exact predicates. Each structure finds it with fast
//! arithmetic, and hands the few rays that come within rounding of a decision to a careful path.

mod accelerator;
mod block;
mod bvh;
mod columns;
mod counted;
mod departure;
mod external;
mod faces;
mod frame;
mod kd_tree;
mod nearest;
mod options;
mod ray;
mod sheaf;
mod simd;
mod structure;
mod tracer;
mod triangulation;
mod visibility;
mod wave;

pub use accelerator::{Operations, Query};
pub use columns::HitColumns;
pub use counted::CountedHit;
pub use options::{AcceleratorKind, TracerOptions};
pub use ray::Cell;
pub use ray::{Hit, Ray};
pub use structure::Structure;
pub use tracer::Tracer;
pub use visibility::Visibility;
