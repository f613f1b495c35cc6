//! How a scene is to be rendered, so that it looks as it did and takes a moment.

use super::fields::{self, Fields};
use super::modules::Object;
use super::setting::{self, LIGHTS, Setting};
use crate::optics::color::{Color, of_light};

/// The program has no limit. Single rays need few paths, so each can go further than usual.
const RAY_BOUNCES: f64 = 30_000.0;

const RAYS: f64 = 4e6;
/// A graded index with a formula this long doubles the cost of a ray.
const LONG_FORMULA: f64 = 200.0;
const WALLS: &str = "(color: Rgb(0.15, 0.45, 1), opacity: 0.9, width: 1.3)";

pub(super) fn lines(scene: &mut Fields, objects: &[Object], setting: &Setting) -> Vec<String> {
    let mut lights = objects.iter().filter(|object| LIGHTS.contains(&&object.kind[..]));
    let wavelengths = lights.clone().map(|light| setting.wavelength(setting::wavelength_of(light)));
    let (tint, stops) = match setting {
        Setting { has_colors: true, .. } => balance(wavelengths.collect()),
        _ => ([1.0, 0.85, 0.5], 0.0),
    };
    let has_only_rays = lights.all(|light| light.kind == "SingleRay");
    // Faint reflections should show beside light that is trapped between mirrors.
    let (contrast, lift) = if has_only_rays { (0.5, 2.0) } else { (0.85, 0.5) };
    let [red, green, blue, brightness] =
        [tint[0], tint[1], tint[2], stops + lift].map(|value| (value * 100.0).round() / 100.0);
    let mut lines = vec![
        "integrator: Light".into(),
        format!("rays: {:.0e}", RAYS / slowness(objects)),
        format!(
            "image: (brightness: {brightness}, contrast: {contrast}, \
             tint: Rgb({red}, {green}, {blue}), walls: {WALLS})"
        ),
    ];
    let depth = scene.take("maxRayDepth").and_then(|depth| fields::finite(&depth));
    let depth = depth.or(has_only_rays.then_some(RAY_BOUNCES));
    lines.extend(depth.map(|depth| format!("max_bounces: {}", depth as u32)));
    lines
}

fn slowness(objects: &[Object]) -> f64 {
    let formulas = objects.iter().filter_map(|object| object.fields.0.get("refIndexFn")?.as_str());
    1.0 + formulas.map(str::len).max().unwrap_or(0) as f64 / LONG_FORMULA
}

/// Lights of equal luminance add up to purple, where the program shows white. This gives the tint that
/// whitens them, if they span the spectrum, and the stops that it takes away.
fn balance(mut wavelengths: Vec<f64>) -> ([f64; 3], f64) {
    wavelengths.sort_by(f64::total_cmp);
    wavelengths.dedup();
    let mut sum = [0.0; 3];
    for &wavelength in &wavelengths {
        of_light(Color::Wavelength(wavelength), None).add_to(&mut sum, 1.0);
    }
    let (least, most) = (sum[0].min(sum[1]).min(sum[2]), sum[0].max(sum[1]).max(sum[2]));
    if wavelengths.len() < 3 || least < most / 30.0 {
        return ([1.0; 3], 0.0);
    }
    (sum.map(|channel| least / channel), (most / least).log2())
}
