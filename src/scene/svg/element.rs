//! What usvg forgets about an element: its names, and its coordinates in full precision.

use std::str::FromStr;

use kurbo::{Affine, BezPath, Vec2};
use svgtypes::{Length, LengthUnit};
use usvg::roxmltree::Node;

use super::omissions::Omission;
use super::xml::tag;
use crate::scene::curves;

/// One appearance of an XML element; `use` makes several.
pub(super) struct Element<'a> {
    pub node: Node<'a, 'a>,
    pub parent: Option<u32>,
    pub left_out: Option<Omission>,
    /// Missing where it takes usvg to work out units.
    pub path: Option<BezPath>,
    pub transform: Option<Box<Affine>>,
}

impl Element<'_> {
    /// Whether it draws something itself, as opposed to holding others.
    pub fn is_leaf(&self) -> bool {
        !matches!(tag(self.node), "svg" | "g" | "a" | "switch" | "symbol" | "use")
    }
}

/// An element's node, then those of the groups and `use` elements around it.
pub(super) fn lineage<'e, 'a>(
    elements: &'e [Element<'a>],
    index: u32,
) -> impl Iterator<Item = Node<'a, 'a>> + Clone + 'e {
    let indices = std::iter::successors(Some(index), |&index| elements[index as usize].parent);
    indices.map(|index| elements[index as usize].node)
}

pub(super) fn classes<'a>(node: Node<'a, '_>) -> impl Iterator<Item = &'a str> {
    node.attribute("class").unwrap_or("").split_whitespace()
}

pub(super) fn id<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let mut attributes = node.attributes();
    attributes
        .find(|found| found.name() == "id" && found.namespace().is_none())
        .map(|found| found.value())
}

/// A length in user units, 0 if it is not given, and `None` if it has other units.
pub(super) fn plain_length(node: Node, name: &str) -> Option<f64> {
    let Some(text) = node.attribute(name) else { return Some(0.0) };
    let length = Length::from_str(text.trim()).ok()?;
    matches!(length.unit, LengthUnit::None | LengthUnit::Px).then_some(length.number)
}

/// A shape's outline where it needs no units, and whether its data broke off at an error.
pub(super) fn exact_path(node: Node) -> (Option<BezPath>, bool) {
    match tag(node) {
        "path" => {
            let (path, error) = curves::parse_path(node.attribute("d").unwrap_or(""));
            (Some(path), error.is_some())
        }
        name @ ("polyline" | "polygon") => {
            let text = node.attribute("points").unwrap_or("").trim().trim_end_matches(',');
            let mut broken = false;
            let numbers = svgtypes::NumberListParser::from(text);
            let numbers: Vec<_> =
                numbers.map_while(|number| number.inspect_err(|_| broken = true).ok()).collect();
            let (pairs, odd) = numbers.as_chunks();
            let path = curves::polyline(pairs.iter().map(|&[x, y]| (x, y)), name == "polygon");
            (Some(path), broken || !odd.is_empty())
        }
        _ => (basic_shape(node), false),
    }
}

fn basic_shape(node: Node) -> Option<BezPath> {
    let pair = |x, y| Some((plain_length(node, x)?, plain_length(node, y)?));
    let oval = |(x, y)| (x > 0.0 && y > 0.0).then_some(Vec2::new(x, y));
    match tag(node) {
        "line" => Some(curves::polyline([pair("x1", "y1")?, pair("x2", "y2")?], false)),
        "rect" if pair("rx", "ry")? == (0.0, 0.0) => {
            let ((x, y), (width, height)) = (pair("x", "y")?, pair("width", "height")?);
            Some(curves::rectangle((x, y), (x + width, y + height)))
        }
        "circle" => Some(curves::ellipse(pair("cx", "cy")?.into(), oval(pair("r", "r")?)?)),
        "ellipse" => Some(curves::ellipse(pair("cx", "cy")?.into(), oval(pair("rx", "ry")?)?)),
        _ => None,
    }
}
