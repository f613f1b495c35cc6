//! Finding, loading and calling plugins.

mod built;
mod call;
mod chain;
mod options;
mod registry;
mod table;

pub(crate) use built::Built;
pub(crate) use call::{Monitor, Unwatched};
pub(crate) use chain::{Chain, Outcome};
pub(crate) use registry::Registry;
pub(crate) use table::{Plugin, RESERVED_NAMES};
