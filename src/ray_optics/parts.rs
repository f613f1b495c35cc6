//! Each type of object, as a shape and a material.

use super::draft::Draft;
use super::fields::Fields;
use super::formula::Scope;
use super::materials::{self, Material};
use super::setting::Setting;
use super::{curves, outlines};
use crate::error::{Error, Result};
use crate::geometry::Point;

const BELL: &str = r"1+e^{-\frac{x^2+y^2}{50^2}}";
const RIPPLE: &str = r"1.1+0.1\cos(0.1y)";

pub(super) fn add(
    kind: &str,
    fields: &mut Fields,
    setting: &Setting,
    scope: &mut Scope,
    draft: &mut Draft,
) -> Result<()> {
    if kind == "SphericalLens" {
        let (glass, index) = materials::glass(fields, setting)?;
        outlines::lens(fields, index)?.iter().for_each(|lens| draft.shape(lens, &glass));
        return Ok(());
    }
    let material = material(kind, fields, setting, scope, draft)?;
    if kind == "PlaneGlass" {
        if let Some([glass, rim]) = outlines::half_plane(fields.line()?, setting.extent) {
            draft.shape(&glass, &material);
            draft.shape(&rim, &materials::black());
        }
        return Ok(());
    }
    shapes(kind, fields, scope)?.iter().for_each(|shape| draft.shape(shape, &material));
    Ok(())
}

fn material(
    kind: &str,
    fields: &mut Fields,
    setting: &Setting,
    scope: &mut Scope,
    draft: &mut Draft,
) -> Result<Material> {
    match kind {
        "Mirror" | "ArcMirror" | "ParabolicMirror" | "CustomMirror" | "ParamMirror"
        | "CurveMirror" => materials::mirror(fields, setting, 1.0),
        "BeamSplitter" => {
            let reflectance = 1.0 - fields.number("transRatio", 0.5)?;
            materials::mirror(fields, setting, reflectance)
        }
        "Blocker" | "CircleBlocker" | "Aperture" => materials::blocker(fields, setting),
        "IdealLens" => materials::ideal_lens(fields),
        "IdealMirror" => materials::ideal_mirror(fields, setting),
        "DiffractionGrating" => materials::grating(fields, setting, false, draft),
        "ConcaveDiffractionGrating" => materials::grating(fields, setting, true, draft),
        "CustomSurface" | "CustomArcSurface" | "CustomParamSurface" | "CustomCurveSurface" => {
            materials::custom_surface(fields)
        }
        "Glass" | "PlaneGlass" | "CircleGlass" | "CustomGlass" | "ParamGlass" | "CurveGlass" => {
            Ok(materials::glass(fields, setting)?.0)
        }
        // Its `origin` moves the whole shape.
        "ParamGrinGlass" => materials::graded_glass(fields, setting, BELL, Point::default(), scope),
        "GrinGlass" | "CircleGrinGlass" | "CurveGrinGlass" => {
            let origin = fields.some_point("origin")?.unwrap_or_default();
            let usual = if kind == "CircleGrinGlass" { BELL } else { RIPPLE };
            materials::graded_glass(fields, setting, usual, origin, scope)
        }
        "" => Err(Error::new("`type` is missing")),
        _ => Err(Error::new("unknown type of object")),
    }
}

fn shapes(kind: &str, fields: &mut Fields, scope: &mut Scope) -> Result<Vec<String>> {
    let shape = match kind {
        "Aperture" => return outlines::aperture(fields),
        "ParamMirror" | "CustomParamSurface" => return curves::parametric(fields, false, scope),
        "ParamGlass" | "ParamGrinGlass" => return curves::parametric(fields, true, scope),
        "CustomMirror" => curves::graph(fields, scope)?,
        "CustomGlass" => curves::between_graphs(fields, scope)?,
        "ArcMirror" | "ConcaveDiffractionGrating" | "CustomArcSurface" => outlines::arc(fields)?,
        "ParabolicMirror" => outlines::parabola(fields)?,
        "CircleBlocker" | "CircleGlass" | "CircleGrinGlass" => outlines::circle(fields.line()?),
        "Glass" | "GrinGlass" => outlines::polygon(fields)?,
        "CurveGlass" | "CurveGrinGlass" | "CurveMirror" | "CustomCurveSurface" => {
            let is_closed = fields.flag("isClosed", true)? || kind.ends_with("Glass");
            outlines::bezier(fields, is_closed)?
        }
        _ => outlines::line(fields.line()?),
    };
    Ok(shape.into_iter().collect())
}
