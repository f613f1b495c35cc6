//! Transforms in the plane, in full precision: `cssparser`'s own numbers are `f32`.

use std::str::FromStr;

use cssparser::Parser;
use kurbo::{Affine, Rect, Size, Vec2};
use svgtypes::{Angle, Length, LengthUnit, TransformOrigin};

use super::{Parsed, rest};
use crate::drawing::svg::xml::pixels;

pub(super) const BOXES: &str = "view-box fill-box content-box stroke-box border-box";

pub(super) fn from_attribute(text: &str) -> Option<Affine> {
    let svgtypes::Transform { a, b, c, d, e, f } = text.parse().ok()?;
    Some(Affine::new([a, b, c, d, e, f]))
}

pub(super) fn is_readable(property: &str, value: &str) -> bool {
    from_css(property, value, Some(Size::ZERO)).is_some()
}

/// A value of `transform`, `translate`, `rotate` or `scale`. Percentages refer to `size`.
pub(super) fn from_css(property: &str, value: &str, size: Option<Size>) -> Option<Affine> {
    let value = value.to_ascii_lowercase();
    if value == "none" {
        return Some(Affine::IDENTITY);
    }
    if property != "transform" {
        let arguments: Vec<_> = value.split_whitespace().collect();
        return match (property, &arguments[..]) {
            ("translate" | "scale", &[x, y, _]) => function(property, &[x, y], size),
            ("rotate", &["z", angle] | &[angle, "z"]) => function(property, &[angle], size),
            _ => function(property, &arguments, size),
        };
    }
    let mut input = Parser::new(&value);
    let mut whole = None;
    while !input.is_exhausted() {
        let name = input.expect_function().ok()?.clone();
        let arguments: Parsed<_> =
            input.parse_nested_block(|input| input.parse_comma_separated(|input| Ok(rest(input))));
        let step = function(&name, &arguments.ok()?, size)?;
        whole = Some(whole.map_or(step, |outer| outer * step));
    }
    whole
}

/// Where `transform-origin` lies, for an element whose reference box is `bounds`.
pub(super) fn origin(value: Option<&str>, bounds: Rect) -> Option<Vec2> {
    let origin = TransformOrigin::from_str(value.unwrap_or("0 0")).ok()?;
    let x = distance(origin.x_offset, Some(bounds.width()))?;
    let y = distance(origin.y_offset, Some(bounds.height()))?;
    Some(Vec2::new(bounds.x0 + x, bounds.y0 + y))
}

/// Depth is dropped where it has no bearing on the plane.
fn function(name: &str, arguments: &[&str], size: Option<Size>) -> Option<Affine> {
    let x = |text| length(text, size.map(|size| size.width));
    let y = |text| length(text, size.map(|size| size.height));
    let slope = |text| angle(text).map(f64::tan);
    Some(match (name, arguments) {
        ("matrix", &[a, b, c, d, e, f]) => {
            Affine::new([number(a)?, number(b)?, number(c)?, number(d)?, number(e)?, number(f)?])
        }
        ("translate" | "translatex", &[a]) => Affine::translate((x(a)?, 0.0)),
        ("translatey", &[b]) => Affine::translate((0.0, y(b)?)),
        ("translate", &[a, b]) | ("translate3d", &[a, b, _]) => Affine::translate((x(a)?, y(b)?)),
        ("translatez" | "scalez", &[_]) => Affine::IDENTITY,
        ("scale", &[both]) => Affine::scale(factor(both)?),
        ("scalex", &[a]) => Affine::scale_non_uniform(factor(a)?, 1.0),
        ("scaley", &[b]) => Affine::scale_non_uniform(1.0, factor(b)?),
        ("scale", &[a, b]) | ("scale3d", &[a, b, _]) => {
            Affine::scale_non_uniform(factor(a)?, factor(b)?)
        }
        ("rotate" | "rotatez", &[a]) => Affine::rotate(angle(a)?),
        ("skew" | "skewx", &[a]) => Affine::skew(slope(a)?, 0.0),
        ("skewy", &[b]) => Affine::skew(0.0, slope(b)?),
        ("skew", &[a, b]) => Affine::skew(slope(a)?, slope(b)?),
        _ => return None,
    })
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

fn factor(text: &str) -> Option<f64> {
    text.strip_suffix('%').map_or(number(text), |percent| Some(number(percent)? / 100.0))
}

/// In CSS, only zero may go without a unit.
pub(super) fn length(text: &str, whole: Option<f64>) -> Option<f64> {
    match number(text) {
        Some(plain) => (plain == 0.0).then_some(0.0),
        None => distance(text.parse().ok()?, whole),
    }
}

/// In radians.
fn angle(text: &str) -> Option<f64> {
    match number(text) {
        Some(plain) => (plain == 0.0).then_some(0.0),
        None => Some(Angle::from_str(text).ok()?.to_degrees().to_radians()),
    }
}

fn distance(length: Length, whole: Option<f64>) -> Option<f64> {
    match length.unit {
        LengthUnit::Percent => Some(length.number * whole? / 100.0),
        _ => pixels(length),
    }
}
