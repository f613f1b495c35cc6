//! A drawing's page, and the rectangle that many exporters paint it with.

use std::str::FromStr;

use kurbo::{PathSeg, Rect, Shape};
use svgtypes::{Length, ViewBox};
use usvg::roxmltree::Node;

use super::element::Instance;
use super::xml::{pixels, tag};
use crate::drawing::{Figure, Kind};

/// The view box, or else the width and height, in user units.
pub(super) fn page(root: Node) -> Option<Rect> {
    if let Some(ViewBox { x, y, w, h }) =
        root.attribute("viewBox").and_then(|text| text.parse().ok())
    {
        return Some(Rect::new(x, y, x + w, y + h)).filter(Rect::is_finite);
    }
    let side = |name| {
        let side = pixels(Length::from_str(root.attribute(name)?.trim()).ok()?);
        side.filter(|side| side.is_finite() && *side > 0.0)
    };
    Some(Rect::new(0.0, 0.0, side("width")?, side("height")?))
}

/// Marks the figures that only paint the `page`, given in the world's coordinates.
pub(super) fn mark_backgrounds(figures: &mut [Figure], instances: &[Instance], page: Option<Rect>) {
    // A rectangle that is all there is was drawn for its shape.
    if figures.iter().filter(|figure| figure.is_painted()).nth(1).is_none() {
        return;
    }
    (figures.iter_mut().filter(|figure| figure.is_painted()))
        .take_while(|figure| is_background(figure, instances[figure.element as usize].node, page))
        .for_each(|figure| figure.kind = Kind::Background);
}

/// Whether `figure` is a rectangle of plain paint over the whole `page`.
fn is_background(figure: &Figure, node: Node, page: Option<Rect>) -> bool {
    let Some(fill) = figure.fill else { return false };
    // A rectangle that is black only by default was drawn for its shape.
    let painted = fill.rgb != [0; 3]
        || ["fill", "style", "class"].iter().any(|&name| node.has_attribute(name));
    let framed = figure.stroke_ink().is_some_and(|ink| ink != fill);
    // Figma's frames may have rounded corners.
    let is_rect = tag(node) == "rect";
    if !painted || framed || (!is_rect && figure.path.elements().len() > 6) {
        return false;
    }
    let (path, extent) = (figure.placed(), figure.bounds());
    let straight = path.segments().all(|segment| matches!(segment, PathSeg::Line(_)));
    let mut closed = path;
    closed.close_path();
    let covers = |page: Rect| {
        extent.inflate(0.005 * page.width(), 0.005 * page.height()).contains_rect(page)
    };
    let all_of_it = ["width", "height"].iter().all(|&name| node.attribute(name) == Some("100%"));
    let filled = closed.area().abs() / extent.area();
    ((straight && filled > 0.999) || (is_rect && filled > 0.97)) && page.map_or(all_of_it, covers)
}
