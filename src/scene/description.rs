//! A scene file as it is written.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::entry::{Entry, Positive};
use super::settings::{Camera, Detector, Image, Integrator, View};
use crate::geometry::Point;
use crate::optics::{Light, Material, checked};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename = "Scene", default, deny_unknown_fields)]
pub(crate) struct Description {
    /// Checked before the rest is parsed.
    #[serde(rename = "version")]
    _version: Option<u32>,
    pub geometry: Vec<Entry>,
    pub openings: Vec<Opening>,
    pub tolerance: Option<Positive>,
    #[serde(deserialize_with = "some_distance")]
    pub weld: Option<f64>,
    pub materials: BTreeMap<String, Material>,
    pub lights: Vec<Light>,
    pub detectors: Vec<Detector>,
    pub camera: Option<Camera>,
    pub view: Option<View>,
    pub image: Image,
    pub integrator: Option<Integrator>,
    pub samples: Option<f64>,
    /// About how many to cast, if `samples` is left open.
    pub rays: Option<Positive>,
    pub max_bounces: Option<u32>,
    pub seed: u64,
    pub accelerator: AcceleratorName,
    /// `None` runs the optimizer with its defaults.
    pub preprocess: Option<Vec<Step>>,
}

/// A strip from which the walls are removed.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Opening {
    #[serde(deserialize_with = "checked::point")]
    pub from: Point,
    #[serde(deserialize_with = "checked::point")]
    pub to: Point,
    pub depth: Positive,
    pub material: Option<String>,
}

fn some_distance<'de, D: serde::Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    checked::not_negative(input).map(Some)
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
#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub(crate) struct Step {
    pub plugin: String,
    #[serde(default)]
    pub options: Option<Box<ron::value::RawValue>>,
}
