//! What to render and measure.

use serde::Deserialize;

#[derive(Clone, Debug, Default, Deserialize)]
pub(crate) struct Camera {}

#[derive(Clone, Debug, Default, Deserialize)]
pub(crate) struct Detector {}

#[derive(Clone, Debug, Default, Deserialize)]
pub(crate) struct Image {}

#[derive(Clone, Debug, Default, Deserialize)]
pub(crate) struct View {}

#[derive(Clone, Copy, Debug, Deserialize)]
pub(crate) enum Integrator {
    Light,
    Path,
}
