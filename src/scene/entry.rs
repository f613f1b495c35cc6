//! The entries of a scene's `geometry` list, as they are written.

use kurbo::Affine;
use serde::Deserialize;

use super::curve::CurvePiece;
use super::rules::{Rule, Strokes};
use crate::optics::Emit;

type Pair = (f64, f64);

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Entry {
    /// Any drawing: the file's extension tells its format.
    #[serde(alias = "Dxf", alias = "Vtt")]
    Svg {
        path: String,
        material: Option<String>,
        emit: Option<Emit>,
        #[serde(default)]
        transform: Transform,
        #[serde(default)]
        rules: Vec<Rule>,
        #[serde(default)]
        strokes: Strokes,
        #[serde(default)]
        text: bool,
        #[serde(default)]
        markers: bool,
        #[serde(default)]
        background: bool,
        #[serde(default)]
        crop: bool,
    },
    Poly {
        path: String,
        material: Option<String>,
        emit: Option<Emit>,
        #[serde(default)]
        transform: Transform,
    },
    Polyline {
        points: Vec<Pair>,
        material: Option<String>,
        emit: Option<Emit>,
        #[serde(default)]
        transform: Transform,
    },
    Polygon {
        points: Vec<Pair>,
        #[serde(default)]
        even_odd: bool,
        material: Option<String>,
        emit: Option<Emit>,
        #[serde(default)]
        transform: Transform,
    },
    Rectangle {
        min: Pair,
        max: Pair,
        material: Option<String>,
        emit: Option<Emit>,
        #[serde(default)]
        transform: Transform,
    },
    Circle {
        center: Pair,
        radius: Positive,
        material: Option<String>,
        emit: Option<Emit>,
        #[serde(default)]
        transform: Transform,
    },
    Lens {
        radii: Pair,
        #[serde(default)]
        conics: Pair,
        thickness: Positive,
        aperture: Positive,
        material: Option<String>,
        emit: Option<Emit>,
        #[serde(default)]
        transform: Transform,
    },
    Curve {
        pieces: Vec<CurvePiece>,
        #[serde(default)]
        closed: bool,
        material: Option<String>,
        emit: Option<Emit>,
        #[serde(default)]
        transform: Transform,
    },
    /// SVG path data.
    Path {
        data: String,
        #[serde(default)]
        even_odd: bool,
        material: Option<String>,
        emit: Option<Emit>,
        #[serde(default)]
        transform: Transform,
    },
}

impl Entry {
    pub(super) fn surface(&self) -> (Option<&str>, Option<&Emit>) {
        let (Self::Svg { material, emit, .. }
        | Self::Poly { material, emit, .. }
        | Self::Polyline { material, emit, .. }
        | Self::Polygon { material, emit, .. }
        | Self::Rectangle { material, emit, .. }
        | Self::Circle { material, emit, .. }
        | Self::Lens { material, emit, .. }
        | Self::Curve { material, emit, .. }
        | Self::Path { material, emit, .. }) = self;
        (material.as_deref(), emit.as_ref())
    }

    pub(crate) fn transform(&self) -> Transform {
        let (Self::Svg { transform, .. }
        | Self::Poly { transform, .. }
        | Self::Polyline { transform, .. }
        | Self::Polygon { transform, .. }
        | Self::Rectangle { transform, .. }
        | Self::Circle { transform, .. }
        | Self::Lens { transform, .. }
        | Self::Curve { transform, .. }
        | Self::Path { transform, .. }) = self;
        *transform
    }
}

/// Flips, scales and turns about the origin, then moves.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Transform {
    flip_x: bool,
    flip_y: bool,
    scale: Option<Positive>,
    pub rotate: f64,
    pub translate: Pair,
}

impl Transform {
    pub(super) fn affine(&self) -> Affine {
        let scale = self.scale.map_or(1.0, |scale| scale.0);
        let [x, y] = [self.flip_x, self.flip_y].map(|flip| if flip { -scale } else { scale });
        let (mut sin, mut cos) = self.rotate.to_radians().sin_cos();
        if self.rotate % 90.0 == 0.0 {
            (sin, cos) = (sin.round(), cos.round());
        }
        Affine::new([x * cos, x * sin, -y * sin, y * cos, self.translate.0, self.translate.1])
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "f64")]
pub(crate) struct Positive(pub f64);

impl TryFrom<f64> for Positive {
    type Error = String;

    fn try_from(value: f64) -> Result<Self, String> {
        if value > 0.0 {
            Ok(Self(value))
        } else {
            Err(format!("this must be more than 0, not {value}"))
        }
    }
}
