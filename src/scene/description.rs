//! A scene file as it is written.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::light::Light;
use super::material::Material;
use super::settings::{Camera, Detector, Image, Integrator, View};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename = "Scene", default, deny_unknown_fields)]
pub(crate) struct Description {
    pub materials: BTreeMap<String, Material>,
    pub lights: Vec<Light>,
    pub detectors: Vec<Detector>,
    pub camera: Option<Camera>,
    pub view: Option<View>,
    pub image: Image,
    pub integrator: Option<Integrator>,
    pub samples: Option<f64>,
    pub seed: u64,
    pub accelerator: AcceleratorName,
    /// `None` runs the optimizer with its defaults.
    pub preprocess: Option<Vec<Step>>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
pub(crate) enum AcceleratorName {
    #[default]
    Triangulation,
    KdTree,
    Bvh,
    Plugin(String),
}

/// One preprocessor in the chain.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Step {
    pub plugin: String,
    #[serde(default)]
    pub options: Option<Box<ron::value::RawValue>>,
}
