//! Makes shapes of a drawing's figures, whatever format they came from.
//!
//! `selection` applies the rules, `trace` cuts the figures into pieces, and `join` makes loops of
//! separate strokes.

mod join;
mod region;
mod selection;
mod trace;

use std::collections::BTreeMap;

use kurbo::{Rect, Shape as _};

use super::builder::{Builder, Glazing};
use super::flatten::TOLERANCE;
use super::rules::{Rule, Strokes};
use super::summary::Summary;
use super::{Piece, Shape};
use crate::drawing::{Drawing, Figure, Omission, Sheet};
use crate::error::{Error, Result};
use crate::geometry::Bounds;
use crate::input::limits;
use crate::input::text::TextFile;
use crate::optics::Emit;
use selection::Selection;
use trace::Tracer;

/// The default weld, as a share of a drawing's longer side: about what exporters round away.
const WELD: f64 = 1e-5;

/// What a scene's entry asks of a drawing.
#[derive(Default)]
pub(super) struct Options<'a> {
    /// The entry's place in the scene file, as in `geometry.0`.
    pub place: &'a str,
    pub material: Option<&'a str>,
    pub emit: Option<&'a Emit>,
    pub rules: &'a [Rule],
    pub strokes: Strokes,
    pub background: bool,
    pub crop: bool,
}

/// Adds the shapes of `drawing`, which was read from `file`.
pub(super) fn add(
    builder: &mut Builder,
    file: &TextFile,
    drawing: &Drawing,
    options: &Options,
) -> Result<()> {
    let selection = Selection::new(drawing, options.rules, options.background);
    if let Some((within, cause)) = selection.idle_rule(file.path.display()) {
        return Err(builder.error_in(&format!("{}.rules.{within}", options.place), cause));
    }
    let size = size(&selection.drawn, drawing.page_bounds());
    let in_clip = |cause: Error| {
        Error::in_file(&file.path, format_args!("in a clip path: {cause}")).with_kind(cause.kind())
    };
    let (tolerance, weld) = (builder.tolerance(size), builder.weld(WELD * size));
    let mut tracer = Tracer::new(&drawing.clips, tolerance, weld).map_err(in_clip)?;
    if let Some(page) = drawing.page.filter(|_| options.crop) {
        tracer.crop(&(drawing.placement * page.to_path(TOLERANCE))).map_err(in_clip)?;
    }

    let mut omissions = drawing.omissions.clone();
    let (mut ignored, shapes_before) = (false, builder.shapes.len());
    let (mut glazing, mut unwalled) = (BTreeMap::new(), builder.low.len());
    // For each rule that joins: its open strokes so far, and the figure with which they are added.
    let joining = |figure| selection.rule_number(figure).filter(|&rule| options.rules[rule].join);
    let mut loose = vec![(Vec::new(), 0); options.rules.len()];
    if options.rules.iter().any(|rule| rule.join) {
        for (index, figure) in selection.drawn.iter().enumerate() {
            joining(figure).into_iter().for_each(|rule| loose[rule].1 = index);
        }
    }
    for (index, &figure) in selection.drawn.iter().enumerate() {
        let rule = selection.rule_for(figure);
        if rule.is_some_and(|rule| rule.ignore) {
            ignored = true;
            continue;
        }
        let span = &drawing.elements[figure.element as usize].span;
        let placed = |cause: Error| file.error(span.clone(), &cause).with_kind(cause.kind());
        let (shape, mut pieces) =
            trace_figure(builder, &tracer, figure, rule, options).map_err(placed)?;
        let (shape, lost) = (Shape { size, ..shape }, lost_of(figure, &tracer, &pieces));
        if let Some(rule) = rule.filter(|rule| rule.low || rule.opening) {
            (ignored, unwalled) = (true, unwalled + pieces.len());
            if unwalled > limits::SEGMENTS {
                return Err(placed(limits::too_many_segments()));
            }
            if rule.low {
                builder.low.extend(pieces.iter().map(|piece| piece.segment));
            }
            if rule.opening {
                // The entry's material is the wall's, and would stop the opening up again.
                let own = builder.shape(rule.material.as_deref(), rule.emit.as_ref());
                let shape = Shape { size, svg_color: shape.svg_color, ..own };
                let new = || Glazing { shape, pieces: Vec::new() };
                let windows = glazing.entry(selection.rule_number(figure)).or_insert_with(new);
                windows
                    .pieces
                    .extend(pieces.iter().map(|&piece| Piece { shape: index as u32, ..piece }));
            }
            continue;
        }
        if let Some(rule) = joining(figure) {
            let (strokes, last) = &mut loose[rule];
            strokes.extend(pieces.extract_if(.., |piece| !piece.closed));
            if strokes.len() > limits::SEGMENTS {
                return Err(placed(limits::too_many_segments()));
            }
            if index == *last {
                let joined = join::join(strokes, weld.max(TOLERANCE * size));
                builder
                    .add(Shape { even_odd: true, painted: false, ..shape.clone() }, joined)
                    .map_err(placed)?;
            }
        }
        builder.add(shape, pieces).map_err(placed)?;
        lost.into_iter().for_each(|kind| omissions.add(kind, span.start));
    }
    for (element, left_out) in drawing.elements.iter().zip(&selection.left_out) {
        left_out.iter().for_each(|&kind| omissions.add(kind, element.span.start));
    }

    builder.glazing.extend(glazing.into_values());
    builder.artwork.push(Sheet::of(drawing, &file.path));

    let left_out = omissions.list(file);
    let listed = left_out.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    // A map of open country has no walls.
    if builder.shapes.len() == shapes_before && !ignored && drawing.pixel_width.is_none() {
        let why = if listed.is_empty() { listed } else { format!("; left out {listed}") };
        let cause = format!("the drawing is empty: it has no visible lines or shapes{why}");
        return Err(file.error(drawing.elements[0].span.clone(), cause));
    }
    if !left_out.is_empty() {
        builder.warnings.push(format!("{}: left out {listed}", file.path.display()));
    }
    let choices = Summary::of_choices(drawing, &selection.drawn);
    let summary = Summary { path: file.path.display().to_string(), left_out, ..choices };
    let corners = |page: Rect| [(page.x0, page.y0).into(), (page.x1, page.y1).into()];
    builder.add_drawing(
        summary,
        drawing.page_bounds().map(corners).map(Bounds::around),
        WELD * size,
    );
    Ok(())
}

/// The longer side, which the default tolerance and weld follow. Strays far off the page do not
/// coarsen what is on it.
fn size(drawn: &[&Figure], page: Option<Rect>) -> f64 {
    let boxes =
        drawn.iter().map(|figure| figure.transform.transform_rect_bbox(figure.path.control_box()));
    let extent = boxes
        .filter(Rect::is_finite)
        .reduce(|a, b| a.union(b))
        .map_or(0.0, |all| all.size().max_side());
    let page = page.map_or(extent, |page| page.size().max_side());
    page.min(extent).max(extent / 1000.0)
}

/// The error has no place yet.
fn trace_figure(
    builder: &Builder,
    tracer: &Tracer,
    figure: &Figure,
    rule: Option<&Rule>,
    options: &Options,
) -> Result<(Shape, Vec<Piece>)> {
    let material = rule.and_then(|rule| rule.material.as_deref()).or(options.material);
    let emit = rule.and_then(|rule| rule.emit.as_ref()).or(options.emit);
    let strokes = rule.and_then(|rule| rule.strokes).unwrap_or(options.strokes);
    let shape = builder.shape(material, emit);
    let (optical, volume) = (builder.is_optical(&shape), builder.is_volume(&shape));
    let joins = rule.is_some_and(|rule| rule.join);
    let (pieces, ink, even_odd, painted) = match &figure.stroke {
        // A stroke that is to be joined stays open, even with the fill that SVG gives by default.
        Some(stroke) if joins => {
            let ink = figure.fill.unwrap_or(stroke.ink);
            (tracer.center_line(figure, false, optical, volume)?, Some(ink), figure.even_odd, false)
        }
        Some(stroke) if strokes == Strokes::Outline && tracer.has_width(figure, &stroke.pen) => {
            (tracer.stroke(figure, &stroke.pen, optical)?, Some(stroke.ink), false, true)
        }
        _ => {
            let ink = figure.fill.or(figure.stroke_ink());
            let filled = figure.fill.is_some();
            (tracer.center_line(figure, filled, optical, volume)?, ink, figure.even_odd, filled)
        }
    };
    Ok((Shape { even_odd, painted, svg_color: ink.map(|ink| ink.rgb), ..shape }, pieces))
}

/// What is lost of a figure that gave these `pieces`.
fn lost_of(figure: &Figure, tracer: &Tracer, pieces: &[Piece]) -> Option<Omission> {
    if pieces.is_empty() {
        return Some(if tracer.clips(figure) {
            Omission::ClippedAway
        } else {
            Omission::EmptyShapes
        });
    }
    figure.stroke.as_ref().is_some_and(|stroke| stroke.dashed).then_some(Omission::Dashes)
}
