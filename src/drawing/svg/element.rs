//! What usvg forgets about an element: its names, and its coordinates in full precision.

use std::str::FromStr;
use std::sync::Arc;

use kurbo::{Affine, BezPath, Size, Vec2};
use rustc_hash::FxHashMap;
use svgtypes::{Length, LengthUnit};
use usvg::roxmltree::Node;

use super::css::ClipShape;
use super::xml::{classes, id, opening, tag};
use crate::drawing::{Element, Names, Omission, curves};
use crate::input::text::TextFile;

const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
const AFFINITY: &str = "http://www.serif.com/";

/// One appearance of an XML element; `use` makes several.
pub(super) struct Instance<'a> {
    pub node: Node<'a, 'a>,
    pub parent: Option<u32>,
    pub left_out: Option<Omission>,
    /// Missing where it takes usvg to work out units.
    pub path: Option<BezPath>,
    pub transform: Option<Box<Affine>>,
    /// With the size of the view box.
    pub clip: Option<Box<(ClipShape, Size)>>,
}

impl Instance<'_> {
    /// Whether it draws something itself, as opposed to holding others.
    pub fn is_leaf(&self) -> bool {
        !matches!(tag(self.node), "svg" | "g" | "a" | "switch" | "symbol" | "use")
    }
}

/// What a drawing keeps of its instances.
pub(super) fn elements(file: &TextFile, instances: &[Instance]) -> Vec<Element> {
    let mut known = FxHashMap::default();
    let element = |instance: &Instance| {
        let node = instance.node;
        let blank = match tag(node) {
            "text" => Omission::TextWithoutFont,
            _ => Omission::EmptyShapes,
        };
        Element {
            parent: instance.parent,
            names: known.entry(node.id()).or_insert_with(|| names(node)).clone(),
            span: file.span_of(opening(node)),
            if_absent: instance.left_out.or(instance.is_leaf().then_some(blank)),
        }
    };
    instances.iter().map(element).collect()
}

/// A layer has the name that Inkscape, Illustrator, Affinity or LibreCAD shows, and a group's id.
fn names(node: Node) -> Option<Arc<Names>> {
    let by_librecad = || node.attributes().find(|found| found.name() == "layername");
    let label = (node.attribute((INKSCAPE, "label")))
        .or_else(|| node.attribute("data-name"))
        .or_else(|| node.attribute((AFFINITY, "id")))
        .or_else(|| by_librecad().map(|found| found.value()));
    let layers = label.into_iter().chain(id(node).filter(|_| tag(node) == "g"));
    let names = Names {
        id: id(node).map(String::from),
        classes: classes(node).map(String::from).collect(),
        layers: layers.map(String::from).collect(),
    };
    (names != Names::default()).then(|| Arc::new(names))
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
