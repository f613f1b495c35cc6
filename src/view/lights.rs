//! Reading and changing the lights in a scene's text.

use serde_json::{Value, json};

use super::request::{LightKind, LightValues};
use crate::geometry::{Bounds, Point};
use crate::optics::color::{encoded, of_filter};
use crate::optics::{Light, Source};
use crate::report::pair;
use crate::scene::Text;
use crate::survey;

/// A lamp of this power, as a share of the scene's size, is about as bright as a sun of strength 1.
const ROOM: f64 = 0.12;

/// To three digits.
pub(super) fn rounded(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

fn is_daylight(light: &Text) -> bool {
    matches!(light.kind(), "Sun" | "Sky")
}

fn strength_field(light: &Text) -> &'static str {
    match light.kind() {
        "Sun" => "irradiance",
        "Sky" => "radiance",
        _ => "power",
    }
}

fn strength(light: &Text) -> f64 {
    light.number(strength_field(light)).unwrap_or(1.0)
}

/// The power of a lamp that goes with the lights that there are.
fn usual_power(text: &Text, size: f64) -> f64 {
    let as_lamp =
        |light: &Text| strength(light) * if is_daylight(light) { ROOM * size } else { 1.0 };
    let mut powers: Vec<_> =
        text.items("lights").iter().map(as_lamp).filter(|&power| power > 0.0).collect();
    powers.sort_by(f64::total_cmp);
    powers.get(powers.len() * 2 / 3).map_or(1.0, |&power| rounded(power))
}

pub(super) fn describe(light: &Light, written: &Text, stage: Bounds) -> Value {
    let shining = light.shining(stage);
    let (direction, spread, width) = match shining.source {
        Source::Fan { axis, spread, .. } if written.kind() != "Point" => {
            (Some(axis), Some(spread.to_degrees()), None)
        }
        Source::Beam { direction, width, .. } => {
            (Some(direction), None, (written.kind() == "Beam").then_some(width))
        }
        Source::Flood { line, axis, spread, .. } => {
            (Some(axis), Some(spread.to_degrees()), Some(line.length()))
        }
        _ => (None, None, None),
    };
    let color = of_filter(shining.color, None);
    let [red, green, blue] =
        color.channels().map(|value| (encoded(value / color.peak()) * 255.0).round() as u8);
    json!({
        "kind": written.kind(),
        "position": light.position().map(<[f64; 2]>::from),
        "direction": direction.map(|way| way.y.atan2(way.x).to_degrees()),
        "spread": spread,
        "width": width,
        "strength": strength(written),
        "color": format!("#{red:02x}{green:02x}{blue:02x}"),
    })
}

pub(super) fn add(
    text: &mut Text,
    kind: LightKind,
    at: Point,
    direction: f64,
    size: f64,
) -> Option<()> {
    let (position, power) = (pair(at, size / 100.0), usual_power(text, size));
    let shape = match kind {
        LightKind::Point => String::new(),
        LightKind::Spot => format!(", direction: {direction}, spread: 40"),
        LightKind::Beam => format!(", direction: {direction}, width: {}", rounded(size / 100.0)),
    };
    // A narrow light is as bright with less.
    let power = rounded(power * [1.0, 0.5, 0.25][kind as usize]);
    text.push("lights", &format!("{kind:?}(position: {position}{shape}, power: {power})"))
}

pub(super) fn change(text: &mut Text, index: usize, values: &LightValues, size: f64) -> Option<()> {
    let light = Text(text.get(&format!("lights.{index}"))?.into());
    let number = |value: Option<f64>| value.map(|value| value.to_string());
    let color =
        values.color.map(|[red, green, blue]| format!("Css(\"#{red:02x}{green:02x}{blue:02x}\")"));
    let fields = [
        ("position", values.position.map(|at| pair(at.0, size / 100.0))),
        ("direction", number(values.direction)),
        ("spread", number(values.spread)),
        ("width", number(values.width)),
        (strength_field(&light), number(values.strength)),
        ("color", color),
    ];
    let mut given = fields.iter().filter_map(|(field, value)| Some((field, value.as_ref()?)));
    given.try_for_each(|(field, value)| text.set(&format!("lights.{index}.{field}"), value))
}

/// Goes over to sun and sky, or back to lamps. The others stay in the text, as comments.
pub(super) fn switch(text: &mut Text, to_day: bool, size: f64) -> Option<()> {
    let (lights, strength) = (text.items("lights"), usual_power(text, size) / (ROOM * size));
    for index in (0..lights.len()).rev().filter(|&index| is_daylight(&lights[index]) != to_day) {
        text.switch_off(&format!("lights.{index}"))?;
    }
    let is_wanted =
        |light: &Text| is_daylight(light) == to_day && ron::from_str::<Light>(&light.0).is_ok();
    if text.switch_on("lights", is_wanted) == 0 && to_day && !lights.iter().any(is_daylight) {
        Light::daylight(60.0, strength).iter().try_for_each(|light| text.push("lights", light))?;
    }
    text.0 = survey::dress(&text.0, to_day);
    Some(())
}
