//! Lights and detectors, in the program's own unit of power.

use super::draft::{Draft, degrees, pair, tidy};
use super::fields::Fields;
use super::setting::{GREEN, Setting};
use crate::error::{Error, Result};
use crate::geometry::Segment;

/// Of a point source of brightness 1.
const FULL_CIRCLE: f64 = 500.0;

pub(super) fn light(
    kind: &str,
    fields: &mut Fields,
    setting: &Setting,
    draft: &mut Draft,
) -> Result<()> {
    let brightness = fields.number("brightness", if kind == "SingleRay" { 1.0 } else { 0.5 })?;
    let wavelength = fields.number("wavelength", GREEN)?;
    let (opening, power) = match kind {
        "PointSource" => (format!("Point(position: {}", pair(fields.position()?)), FULL_CIRCLE),
        "SingleRay" => {
            let line = long_line(fields)?;
            (format!("Ray(position: {}, direction: {}", pair(line.a), degrees(line.vector())), 1.0)
        }
        "AngleSource" => {
            let (line, spread) = (long_line(fields)?, fields.number("emisAngle", 36.001)?);
            let turn = if fields.flag("symmetric", true)? { 0.0 } else { spread / 2.0 };
            let (position, direction) = (pair(line.a), tidy(degrees(line.vector()) + turn));
            (
                format!("Spot(position: {position}, direction: {direction}, spread: {spread}"),
                FULL_CIRCLE * spread / 360.0,
            )
        }
        _ => beam(fields)?,
    };
    let color = match setting {
        Setting { has_colors: true, .. } => Some(setting.wavelength(wavelength)),
        _ => setting.has_gratings.then_some(GREEN),
    };
    let color = color.map_or(String::new(), |color| format!(", color: Wavelength({color})"));
    if power * brightness != 0.0 {
        draft.light(&format!("{opening}, power: {}{color})", tidy(power * brightness)));
    }
    Ok(())
}

fn beam(fields: &mut Fields) -> Result<(String, f64)> {
    let (line, spread) = (fields.line()?, fields.number("emisAngle", 0.0)?);
    let (is_lambertian, mut power) = (fields.flag("lambert", false)?, line.length());
    // It only says how the rays are picked.
    fields.take("random");
    let mut opening = format!(
        "Beam(position: {}, direction: {}, width: {}",
        pair(line.at(0.5)),
        degrees(-line.vector().left()),
        tidy(line.length()),
    );
    if spread != 0.0 {
        opening += &format!(", spread: {spread}");
        if is_lambertian {
            opening += ", lambertian: true";
            let half = spread.to_radians() / 2.0;
            power *= half.sin() / half;
        }
    }
    Ok((opening, power))
}

pub(super) fn detector(fields: &mut Fields, draft: &mut Draft) -> Result<()> {
    let (line, size) = (long_line(fields)?, fields.number("binSize", 1.0)?);
    let count = if fields.flag("irradMap", false)? { line.length() / size } else { 1.0 };
    let bins = if (count / count.round() - 1.0).abs() < 1e-6 && count <= count.round() + 1e-9 {
        format!("bins: {}", count.round())
    } else {
        format!("bin_size: {}", tidy(size))
    };
    let net = if fields.flag("twoSided", true)? { ", net: true" } else { "" };
    let (from, to, facing) = (pair(line.a), pair(line.b), degrees(line.vector().left()).round());
    let written = format!("from: {from}, to: {to}, {bins}, facing: {facing}{net}");
    draft.detector(&fields.text("name", "")?, &written);
    Ok(())
}

fn long_line(fields: &mut Fields) -> Result<Segment> {
    let line = fields.line()?;
    if line.a == line.b { Err(Error::new("`p1` and `p2` are one point")) } else { Ok(line) }
}
