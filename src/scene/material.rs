//! Materials.

use serde::Deserialize;

#[derive(Clone, Debug, Deserialize)]
pub(crate) enum Material {}
