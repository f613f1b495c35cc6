//! A scene's optics, tied to its walls: what a ray finds at each, what shines, and what measures.

mod boundaries;
mod detectors;
mod emitters;
mod fill;
mod mounting;
mod palette;

pub(crate) use boundaries::{Arrival, World};
pub(crate) use detectors::Detectors;
pub(crate) use emitters::{Emitter, Lights};
