//! What objects are made of: a name to call it by, and its definition.

use super::draft::{Draft, tidy};
use super::fields::{self, Fields};
use super::formula::{Notation, Scope, Term};
use super::setting::{GREEN, Setting};
use crate::error::{Error, Result};
use crate::geometry::Point;

pub(super) type Material = (&'static str, String);

pub(super) fn black() -> Material {
    ("black", "Diffuse(albedo: Grey(0))".into())
}

/// The wavelengths that a part acts on, unless they are all, and whether it acts on the others instead.
fn band(fields: &mut Fields, setting: &Setting) -> Result<Option<(String, bool)>> {
    let (is_on, invert) = (fields.flag("filter", false)?, fields.flag("invert", false)?);
    let (middle, reach) = (fields.number("wavelength", GREEN)?, fields.number("bandwidth", 10.0)?);
    let [from, to] = [middle - reach, middle + reach].map(|end| setting.wavelength(end.max(0.0)));
    let is_on = is_on && setting.has_colors && middle != 0.0;
    Ok(is_on.then(|| (format!("band: ({from}, {to})"), invert)))
}

pub(super) fn blocker(fields: &mut Fields, setting: &Setting) -> Result<Material> {
    Ok(band(fields, setting)?.map_or_else(black, |(band, invert)| {
        ("filter", format!("Filter({band}, invert: {})", !invert))
    }))
}

pub(super) fn mirror(fields: &mut Fields, setting: &Setting, reflectance: f64) -> Result<Material> {
    let reflectance = tidy(reflectance);
    Ok(match band(fields, setting)? {
        Some((band, invert)) => {
            ("dichroic", format!("Dichroic({band}, invert: {invert}, reflectance: {reflectance})"))
        }
        None if reflectance == 1.0 => ("mirror", "Mirror(reflectance: Grey(1))".into()),
        None => ("splitter", format!("Splitter(reflectance: {reflectance})")),
    })
}

pub(super) fn ideal_lens(fields: &mut Fields) -> Result<Material> {
    Ok(("lens", format!("IdealLens(focal_length: {})", tidy(fields.number("focalLength", 100.0)?))))
}

pub(super) fn ideal_mirror(fields: &mut Fields, setting: &Setting) -> Result<Material> {
    if band(fields, setting)?.is_some() {
        return Err(Error::new("an ideal mirror cannot also be a `filter`"));
    }
    let length = tidy(fields.number("focalLength", 100.0)?);
    Ok(("ideal mirror", format!("IdealMirror(focal_length: {length})")))
}

/// A concave grating reflects, and numbers its orders the other way.
pub(super) fn grating(
    fields: &mut Fields,
    setting: &Setting,
    is_concave: bool,
    draft: &mut Draft,
) -> Result<Material> {
    let lines = tidy(fields.number("lineDensity", 1000.0)? / setting.stretch);
    let reflects = is_concave || fields.flag("mirrored", false)?;
    let (slit, listed) = (fields.number("slitRatio", 0.5)?, fields.some_list("brightnesses")?);
    let mut shares = format!("slit: {slit}");
    if fields.flag("customBrightness", false)? {
        let listed = listed.map_or(Some(vec![1.0, 0.5, 0.5]), |listed| {
            let share =
                |value: &serde_json::Value| fields::finite(value).or(value.as_null().map(|()| 0.0));
            listed.iter().map(share).collect()
        });
        let listed = listed.ok_or_else(|| Error::new("`brightnesses` must hold numbers"))?;
        if listed.iter().sum::<f64>() > 1.0 + 1e-9 {
            draft.note("where its orders would carry more light than arrives, they are dimmed");
        }
        // They stand in the order 0, 1, -1, 2, -2.
        let order = |(place, share): (i64, &f64)| {
            let sign = if (place % 2 == 1) == is_concave { -1 } else { 1 };
            format!("({}, {share})", sign * ((place + 1) / 2))
        };
        shares =
            format!("orders: [{}]", (0..).zip(&listed).map(order).collect::<Vec<_>>().join(", "));
    }
    Ok(("grating", format!("Grating(lines: {lines}, reflects: {reflects}, {shares})")))
}

/// Only one that stops all light has a counterpart.
pub(super) fn custom_surface(fields: &mut Fields) -> Result<Material> {
    if !fields.some_list("outRays")?.is_some_and(|rays| rays.is_empty()) {
        return Err(Error::new("a surface with formulas for its `outRays` cannot be carried over"));
    }
    if !fields.flag("twoSided", false)? {
        return Err(Error::new("a surface that is not `twoSided` cannot be carried over"));
    }
    Ok(black())
}

/// Also gives the index that focal distances are reckoned by.
pub(super) fn glass(fields: &mut Fields, setting: &Setting) -> Result<(Material, f64)> {
    let (a, b) = (fields.number("refIndex", 1.5)?, fields.number("cauchyB", 0.004)?);
    let b = if setting.has_colors { b } else { 0.0 };
    let (a, stretched) = (tidy(a), tidy(b * setting.stretch.powi(2)));
    if ![0.38_f64, 0.78].iter().all(|end| (0.1..=10.0).contains(&(a + stretched / end.powi(2)))) {
        return Err(Error::new("`refIndex` and `cauchyB` must give an index from 0.1 to 10"));
    }
    let index = match b {
        0.0 => format!("ior: {a}"),
        _ => format!("dispersion: Cauchy(a: {a}, b: {stretched})"),
    };
    Ok((("glass", glass_with(index, fields, setting)?), a + b / 0.546_f64.powi(2)))
}

/// The formulas measure from `origin`, which is in the shape's own coordinates.
pub(super) fn graded_glass(
    fields: &mut Fields,
    setting: &Setting,
    usual: &str,
    origin: Point,
    scope: &mut Scope,
) -> Result<Material> {
    let changed = |name: &str, sign: &str, by: f64, idle: f64| match Term::whole(name) {
        term if by == idle => term,
        term => term.with(sign, &Term::number(tidy(by))),
    };
    let wavelength = changed("wavelength", "/", setting.stretch, 1.0);
    let variables = [
        ("x", changed("x", "-", origin.x, 0.0)),
        ("y", changed("y", "-", origin.y, 0.0)),
        ("lambda", if setting.has_colors { wavelength } else { Term::number(GREEN) }),
    ];
    let mut formula =
        |name, usual| scope.translate(&fields.text(name, usual)?, Notation::Latex, &variables);
    let mut written = format!("graded: {:?}", formula("refIndexFn", usual)?.text);
    match formula("absorptionFn", "0")?.value() {
        Ok(0.0) => {}
        Ok(rate) => written += &format!(", absorption: Grey({rate})"),
        Err(_) => return Err(Error::new("an `absorptionFn` that varies cannot be carried over")),
    }
    Ok(("graded glass", glass_with(written, fields, setting)?))
}

fn glass_with(index: String, fields: &mut Fields, setting: &Setting) -> Result<String> {
    let reflects = if fields.flag("partialReflect", true)? { "" } else { ", reflects: false" };
    let multiplies = if setting.has_several_glasses { ", multiplies: true" } else { "" };
    Ok(format!("Glass({index}{reflects}{multiplies})"))
}
