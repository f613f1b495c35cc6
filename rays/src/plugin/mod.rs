//! Finding, loading and calling plugins.

mod built;
mod call;
mod chain;
mod registry;
mod table;
mod wishes;

pub use built::Built;
pub use call::{Monitor, Unwatched};
pub use chain::{Chain, Outcome};
pub use flatlight_mwt::{Level, Options as OptimizerOptions};
pub use registry::Registry;
pub use table::{Plugin, RESERVED_NAMES};
pub use wishes::{Origin, Wishes};
