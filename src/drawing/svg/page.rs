//! A drawing's page, and the rectangle that many exporters paint it with.

use std::str::FromStr;

use kurbo::{PathSeg, Rect, Shape};
use svgtypes::{Length, ViewBox};
use usvg::roxmltree::Node;

use super::element::Instance;
use super::xml::{pixels, tag};
use crate::drawing::{Clip, Drawing, Figure, Kind};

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

/// What percentages refer to.
pub(super) fn viewport(root: Node) -> kurbo::Size {
    page(root).map_or(kurbo::Size::new(100.0, 100.0), |page| page.size())
}

/// Marks the figures that only paint the page.
pub(super) fn mark_backgrounds(drawing: &mut Drawing, instances: &[Instance]) {
    let page = drawing.page_bounds();
    let Drawing { figures, clips, .. } = drawing;
    // A rectangle that is all there is was drawn for its shape.
    if figures.iter().filter(|figure| figure.is_painted()).nth(1).is_none() {
        return;
    }
    (figures.iter_mut().filter(|figure| figure.is_painted()))
        .take_while(|figure| {
            is_background(figure, instances[figure.element as usize].node, page)
                && spares(clips, figure.clip, page.unwrap_or_else(|| figure.bounds()))
        })
        .for_each(|figure| figure.kind = Kind::Background);
}

/// Whether `figure` is a rectangle of plain paint over the whole `page`.
fn is_background(figure: &Figure, node: Node, page: Option<Rect>) -> bool {
    let Some(fill) = figure.fill else { return false };
    let framed = figure.stroke_ink().is_some_and(|ink| ink != fill);
    let is_rect = tag(node) == "rect";
    if framed || (!is_rect && figure.path.elements().len() > 6) {
        return false;
    }
    let all_of_it = ["width", "height"].iter().all(|&name| node.attribute(name) == Some("100%"));
    is_rectangle(figure, is_rect) && page.map_or(all_of_it, |page| covers(figure, page))
}

/// Whether a clip leaves all of the `page`, as the one does that exporters put around everything.
fn spares(clips: &[Clip], clip: Option<usize>, page: Rect) -> bool {
    std::iter::successors(clip, |&clip| clips[clip].within).all(|clip| {
        clips[clip]
            .parts
            .iter()
            .any(|part| is_rectangle(part, true) && covers(part, page) && part.clip.is_none())
    })
}

/// Figma's frames may have rounded corners.
fn is_rectangle(figure: &Figure, may_be_rounded: bool) -> bool {
    let mut path = figure.placed();
    if path.is_empty() {
        return false;
    }
    let straight = path.segments().all(|segment| matches!(segment, PathSeg::Line(_)));
    path.close_path();
    let filled = path.area().abs() / figure.bounds().area();
    if straight { filled > 0.999 } else { may_be_rounded && filled > 0.97 }
}

fn covers(figure: &Figure, page: Rect) -> bool {
    figure.bounds().inflate(0.005 * page.width(), 0.005 * page.height()).contains_rect(page)
}
