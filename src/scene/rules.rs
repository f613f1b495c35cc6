//! What a scene does with some of a drawing's shapes.

use serde::Deserialize;

use super::selector::Selector;
use crate::optics::Emit;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Rule {
    pub select: Selector,
    pub material: Option<String>,
    pub emit: Option<Emit>,
    pub strokes: Option<Strokes>,
    #[serde(default)]
    pub ignore: bool,
    /// Its open strokes whose ends meet make one closed shape.
    #[serde(default)]
    pub join: bool,
    /// Its shapes are windows or doors, which cut the walls under them.
    #[serde(default)]
    pub opening: bool,
    /// Its shapes are drawn, but cast no shadow.
    #[serde(default)]
    pub low: bool,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq)]
pub(crate) enum Strokes {
    #[default]
    Center,
    Outline,
}
