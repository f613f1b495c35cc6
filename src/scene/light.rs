//! Lights.

use serde::Deserialize;

#[derive(Clone, Debug, Deserialize)]
pub(crate) enum Light {}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Emit {}
