//! What every reader shares: decoded text, the limits on input, and hints for wrong names.

pub(crate) mod files;
pub(crate) mod guard;
pub(crate) mod json;
pub(crate) mod limits;
pub(crate) mod snapshot;
pub(crate) mod suggest;
pub(crate) mod text;
