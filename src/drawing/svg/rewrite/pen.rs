//! Keeps hairlines visible when a drawing is painted.

use crate::drawing::svg::markup::Properties;
use crate::drawing::svg::xml::pixels;

/// The stroke width in effect, and the scale from there to the page. Either is NaN if unknown.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    width: f64,
    scale: f64,
}

impl Default for Pen {
    fn default() -> Self {
        Self { width: 1.0, scale: 1.0 }
    }
}

impl Pen {
    /// Inside an element that is written with this `tag`.
    pub fn within(self, tag: &str, properties: &Properties) -> Self {
        let length = |text: &str| text.parse().ok().and_then(pixels).unwrap_or(f64::NAN);
        let scale = properties.transform.map_or(1.0, |it| it.determinant().abs().sqrt());
        Self {
            width: properties.get("stroke-width").map_or(self.width, length),
            scale: if tag == "svg" { f64::NAN } else { self.scale * scale },
        }
    }

    /// `finest` is on the page.
    pub fn widen(self, properties: &mut Properties, finest: f64) {
        if self.width * self.scale > 0.0 && self.width * self.scale < finest {
            properties.set("stroke-width", (finest / self.scale).to_string());
        }
    }
}
