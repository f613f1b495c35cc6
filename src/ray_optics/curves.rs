//! Shapes that are given by formulas, as entries without their closing brackets.

use std::f64::consts::TAU;

use serde_json::json;

use super::draft::{degrees, pair, tidy};
use super::fields::Fields;
use super::formula::{Notation, Scope, Term};
use super::outlines;
use crate::error::{Error, Result};
use crate::geometry::{Point, Segment};

const HALF_ELLIPSE: &str = r"0.5\cdot\sqrt{1-x^2}";

/// A mirror along a graph over the line from `p1` to `p2`, where x runs from -1 to 1.
pub(super) fn graph(fields: &mut Fields, scope: &mut Scope) -> Result<Option<String>> {
    let height = formula(fields, "eqn", HALF_ELLIPSE, "x", scope)?;
    placed(&format!("Curve(pieces: [(y: {:?}, t: (-1, 1))]", height.text), fields)
}

/// The glass between two such graphs.
pub(super) fn between_graphs(fields: &mut Fields, scope: &mut Scope) -> Result<Option<String>> {
    let low = formula(fields, "eqn1", "0", "x", scope)?;
    let high = formula(fields, "eqn2", HALF_ELLIPSE, "x", scope)?;
    let gap = high.with("-", &low).compiled(&["t"])?;
    scope.spend(200 * gap.size())?;
    let mut places = (-99..100).map(|step| f64::from(step) / 100.0);
    if let Some(x) = places.find(|&x| gap.value(&[x]) < -1e-9) {
        return Err(Error::new(format_args!("`eqn2` is below `eqn1` at x = {x}")));
    }
    let pieces = format!("(y: {:?}, t: (-1, 1)), (y: {:?}, t: (1, -1))", low.text, high.text);
    placed(&format!("Curve(pieces: [{pieces}], closed: true"), fields)
}

fn placed(curve: &str, fields: &mut Fields) -> Result<Option<String>> {
    if fields.text("curveType", "")? == "polygonal" {
        return Err(Error::new("a graph whose `curveType` is `polygonal` cannot be carried over"));
    }
    let base: Segment = fields.line()?;
    let (scale, turn) = (tidy(base.length() / 2.0), degrees(base.vector()));
    let transform =
        format!("flip_y: true, scale: {scale}, rotate: {turn}, translate: {}", pair(base.at(0.5)));
    Ok((scale > 0.0).then(|| format!("{curve}, transform: ({transform})")))
}

pub(super) fn parametric(
    fields: &mut Fields,
    is_closed: bool,
    scope: &mut Scope,
) -> Result<Vec<String>> {
    let circle = || json!({"eqnX": r"50\cos t", "eqnY": r"50\sin t", "tMin": 0, "tMax": TAU});
    let kind = fields.text("curveType", "")?;
    let (mut pieces, mut corners) = (Vec::new(), Vec::new());
    for piece in fields.some_list("pieces")?.unwrap_or_else(|| vec![circle()]) {
        let mut piece = Fields::of(piece)?;
        let x = formula(&mut piece, "eqnX", "", "t", scope)?;
        let y = formula(&mut piece, "eqnY", "", "t", scope)?;
        let (from, to) = (piece.needed_number("tMin")?, piece.needed_number("tMax")?);
        let step = piece.number("tStep", 0.01)?;
        piece.finish(&[])?;
        if from >= to || step <= 0.0 {
            return Err(Error::new("`tMax` must be above `tMin`, and `tStep` above 0"));
        }
        pieces.push(format!("(x: {:?}, y: {:?}, t: ({from}, {to}))", x.text, y.text));
        if kind == "polygonal" {
            let (x, y) = (x.compiled(&["t"])?, y.compiled(&["t"])?);
            let steps = std::iter::successors(Some(from), |t| Some(t + step));
            for t in steps.take_while(|&t| t < to).chain([to]) {
                scope.spend(40 + x.size() + y.size())?;
                corners.push(Point::new(x.value(&[t]), y.value(&[t])));
            }
        }
    }
    let closed = if is_closed { ", closed: true" } else { "" };
    let curve = |pieces: &[String]| format!("Curve(pieces: [{}]{closed}", pieces.join(", "));
    let shapes = match &kind[..] {
        _ if pieces.is_empty() => Vec::new(),
        "polygonal" => {
            vec![outlines::through(if is_closed { "Polygon" } else { "Polyline" }, &corners)]
        }
        // Only the other kinds join their pieces.
        "cubicBezier" if !is_closed => pieces.chunks(1).map(curve).collect(),
        _ => vec![curve(&pieces)],
    };
    let origin = fields.some_point("origin")?.filter(|&origin| origin != Point::default());
    let moved = origin
        .map_or(String::new(), |origin| format!(", transform: (translate: {})", pair(origin)));
    Ok(shapes.into_iter().map(|shape| shape + &moved).collect())
}

/// Its variable becomes `t`.
fn formula(
    fields: &mut Fields,
    name: &str,
    usual: &str,
    variable: &str,
    scope: &mut Scope,
) -> Result<Term> {
    scope.translate(&fields.text(name, usual)?, Notation::Latex, &[(variable, Term::whole("t"))])
}
