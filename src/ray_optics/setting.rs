//! What the whole scene decides about each object.

use serde_json::Value;

use super::draft::tidy;
use super::fields::{self, Fields};
use super::modules::{Object, at};
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point};
use crate::optics::color::VISIBLE;

/// In nanometres: the wavelength of all light that has no other.
pub(super) const GREEN: f64 = 540.0;
/// Where hues change fastest.
const YELLOW: f64 = 580.0;
pub(super) const LIGHTS: [&str; 4] = ["SingleRay", "Beam", "PointSource", "AngleSource"];

pub(super) struct Setting {
    pub has_colors: bool,
    /// Gratings need a wavelength even without colours.
    pub has_gratings: bool,
    pub has_several_glasses: bool,
    /// Multiplies wavelengths, and whatever is measured against them, to make them all visible.
    pub stretch: f64,
    pub view: Option<Bounds>,
    /// Holds the view and every point that an object names.
    pub extent: Bounds,
}

impl Setting {
    pub fn new(scene: &mut Fields, objects: &[Object]) -> Result<Self> {
        let old_colors = scene.take("colorMode") == Some(Value::Bool(true));
        let has_colors = scene.flag("simulateColors", old_colors)?;
        let mut points = Vec::new();
        for object in objects {
            gather(&object.fields.0.clone().into(), &mut points);
        }
        let view = view(scene, objects, &points)?;
        let count = |ending: &str| objects.iter().filter(|one| one.kind.ends_with(ending)).count();
        Ok(Self {
            has_colors,
            has_gratings: count("Grating") > 0,
            has_several_glasses: count("Glass") + count("SphericalLens") > 1,
            stretch: if has_colors { stretch(objects)? } else { 1.0 },
            view,
            extent: Bounds::around(points).union(view.unwrap_or(Bounds::EMPTY)),
        })
    }

    pub fn wavelength(&self, nanometres: f64) -> f64 {
        tidy(nanometres * self.stretch)
    }
}

pub(super) fn wavelength_of(light: &Object) -> f64 {
    light.fields.0.get("wavelength").and_then(fields::finite).unwrap_or(GREEN)
}

fn gather(value: &Value, points: &mut Vec<Point>) {
    points.extend(fields::point(value));
    let inner = value.as_array().into_iter().flatten();
    inner
        .chain(value.as_object().into_iter().flat_map(|map| map.values()))
        .for_each(|inner| gather(inner, points));
}

/// The widest crop box, or else what was on the screen, unless that shows nothing.
fn view(scene: &mut Fields, objects: &[Object], points: &[Point]) -> Result<Option<Bounds>> {
    let (origin, scale) =
        (scene.some_point("origin")?.unwrap_or_default(), scene.number("scale", 1.0)?);
    let size = Point::new(scene.number("width", 1500.0)?, scene.number("height", 900.0)?);
    let screen = Bounds { min: -origin / scale, max: (size - origin) / scale };
    let crops = objects.iter().filter(|object| object.kind == "CropBox").map(|object| {
        let corner = |name: &str| object.fields.0.get(name).and_then(fields::point);
        Bounds::around(["p1", "p4"].into_iter().filter_map(corner))
    });
    let has_area = |bounds: &Bounds| {
        bounds.size().is_finite() && bounds.size().x > 0.0 && bounds.size().y > 0.0
    };
    let crop = crops.filter(has_area).max_by(|a, b| a.size().x.total_cmp(&b.size().x));
    let is_used = has_area(&screen) && points.iter().any(|&point| screen.contains(point));
    Ok(crop.or(is_used.then_some(screen)))
}

fn stretch(objects: &[Object]) -> Result<f64> {
    let (least, most) = (f64::from(*VISIBLE.start()), f64::from(*VISIBLE.end()));
    let (mut shortest, mut longest) = (f64::INFINITY, 0_f64);
    for light in objects.iter().filter(|object| LIGHTS.contains(&&object.kind[..])) {
        let wavelength = wavelength_of(light);
        (shortest, longest) = (shortest.min(wavelength), longest.max(wavelength));
        if shortest <= 0.0 || longest * least > shortest * most {
            let cause = format!(
                "the lights span {shortest} to {longest} nm, which no scale fits into {least} to {most}"
            );
            return Err(at(&light.place, Error::new(cause)));
        }
    }
    if shortest >= least && longest <= most {
        return Ok(1.0);
    }
    Ok((2.0 * YELLOW / (shortest + longest)).max(least / shortest).min(most / longest))
}
