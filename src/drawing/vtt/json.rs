//! A map as it is written. Exporters add fields of their own, and write `null` for empty lists.

use serde::Deserialize;

#[derive(Deserialize)]
#[serde(expecting = "a Universal VTT map")]
pub(super) struct Map {
    pub resolution: Resolution,
    pub line_of_sight: Option<Vec<Vec<Xy>>>,
    pub objects_line_of_sight: Option<Vec<Vec<Xy>>>,
    pub portals: Option<Vec<Portal>>,
    pub lights: Option<Vec<Light>>,
    /// In base64.
    pub image: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Resolution {
    /// Where the image's top left corner lies among the walls.
    #[serde(default)]
    pub map_origin: Xy,
    pub map_size: Xy,
    pub pixels_per_grid: Option<f64>,
}

#[derive(Clone, Copy, Default, Deserialize, PartialEq)]
#[serde(expecting = "a point, with `x` and `y`")]
pub(super) struct Xy {
    pub x: f64,
    pub y: f64,
}

#[derive(Deserialize)]
pub(super) struct Portal {
    pub bounds: Vec<Xy>,
    pub closed: Option<bool>,
}

#[derive(Deserialize)]
pub(super) struct Light {
    pub position: Xy,
    pub range: f64,
    pub intensity: Option<f64>,
    pub color: Option<Color>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Color(pub [u8; 3]);

impl TryFrom<String> for Color {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let digits = text.trim_start_matches('#');
        match u32::from_str_radix(digits, 16).map(u32::to_be_bytes) {
            Ok([_, rgb @ ..]) if matches!(digits.len(), 6 | 8) => Ok(Self(rgb)),
            _ => Err("a colour must be hex digits, as AARRGGBB or RRGGBB"),
        }
    }
}
