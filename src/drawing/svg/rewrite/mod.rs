//! Rewrites a drawing so that each of usvg's nodes can be traced to the element that it came from.
//!
//! `use` is expanded, CSS is applied, and each element gets its number as its id. Only embedded
//! images are passed on, so nothing can make usvg open another file.

mod clips;
mod pen;
mod resources;

use std::fmt::Write;

use kurbo::{Affine, PathEl, Shape};
use rustc_hash::FxHashMap;
use usvg::roxmltree::{Document, Node};

use super::Options;
use super::css::{Cascade, Sheet};
use super::element::{self, Instance, plain_length};
use super::markup::{Properties, escape};
use super::xml::{self, opening, tag, too_many_elements};
use crate::drawing::{Omission, Omissions};
use crate::error::{Error, ErrorKind, Result};
use crate::input::limits;
use crate::input::text::TextFile;

/// Starts the ids that hold an element's number.
pub(super) const NUMBERED: &str = "flatlight:";
const MARKERS: [&str; 3] = ["marker-start", "marker-mid", "marker-end"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Walls,
    /// Keeps what has no outline too: images, patterns and masks.
    Paint {
        filters: bool,
        /// No line is thinner, in user units.
        finest: f64,
    },
}

pub(super) struct Rewriter<'a> {
    pub svg: String,
    pub elements: Vec<Instance<'a>>,
    pub omissions: Omissions,
    file: &'a TextFile,
    cascade: Cascade<'a>,
    options: Options,
    purpose: Purpose,
    /// What percentages refer to, outside any nested viewport.
    size: kurbo::Size,
    by_id: FxHashMap<&'a str, Node<'a, 'a>>,
    /// The elements being written, outermost first.
    open: Vec<Node<'a, 'a>>,
    spent: Cost,
    /// Of one copy of each marker.
    marker_costs: FxHashMap<&'a str, Cost>,
}

#[derive(Clone, Copy, Default)]
struct Cost {
    elements: usize,
    segments: usize,
}

/// What an element passes to its children.
#[derive(Clone, Copy, Default)]
struct Context<'a> {
    parent: Option<u32>,
    hidden: bool,
    /// The costliest marker in effect.
    marker: Option<Cost>,
    /// The `use` that this element is the copy for.
    used_by: Option<Node<'a, 'a>>,
    /// The transform of a `use` has its `x` and `y` already.
    is_shifted: bool,
    pen: pen::Pen,
}

impl<'a> Rewriter<'a> {
    /// `size` is what percentages refer to.
    pub fn run(
        file: &'a TextFile,
        document: &'a Document<'a>,
        sheet: &'a Sheet<'a>,
        options: Options,
        purpose: Purpose,
        size: kurbo::Size,
    ) -> Result<Self> {
        let mut by_id = FxHashMap::default();
        for node in document.descendants() {
            xml::id(node).map(|id| by_id.entry(id).or_insert(node));
        }
        let kurbo::Size { width, height } = size;
        let mut rewriter = Self {
            svg: format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">"#
            ),
            elements: Vec::new(),
            omissions: Omissions::default(),
            file,
            cascade: Cascade::new(sheet),
            size,
            options,
            purpose,
            by_id,
            open: Vec::new(),
            spent: Cost::default(),
            marker_costs: FxHashMap::default(),
        };
        let root = document.root_element();
        (0..sheet.unsupported).for_each(|_| rewriter.omit(Omission::CssRules, root));
        for link in document.descendants().filter(|&node| xml::links_sheet(node)) {
            rewriter.omit(Omission::BrokenLinks, link);
        }
        rewriter.element(root, Context::default())?;
        rewriter.svg += "</svg>";
        Ok(rewriter)
    }

    fn past_limit(&self, node: Node, cause: String) -> Error {
        self.file.error_on(opening(node), cause).with_kind(ErrorKind::Limit)
    }

    fn omit(&mut self, kind: Omission, node: Node) {
        self.omissions.add(kind, self.file.span_of(opening(node)).start);
    }

    /// Runs `write` with the element's properties, within the limits.
    fn enter(
        &mut self,
        node: Node<'a, 'a>,
        write: impl FnOnce(&mut Self, Properties<'a>) -> Result<()>,
    ) -> Result<()> {
        if self.open.len() >= limits::NESTING {
            let cause =
                format!("elements are nested more than {} deep, the limit", limits::NESTING);
            return Err(self.past_limit(node, cause));
        }
        self.spend(node, Cost { elements: 1, segments: 0 }, 1)?;
        let Some(style) = self.cascade.enter(node) else {
            return Err(
                self.past_limit(node, "the CSS takes more steps to match than the limit".into())
            );
        };
        let properties = Properties::new(node, style, &self.cascade, || self.viewport());
        self.open.push(node);
        write(self, properties)?;
        self.open.pop();
        self.cascade.leave();
        Ok(())
    }

    /// What percentages refer to inside the open elements, if that is known.
    fn viewport(&self) -> Option<kurbo::Size> {
        let is_viewport = |&node: &Node| matches!(tag(node), "svg" | "symbol" | "marker");
        (!self.open.iter().skip(1).any(is_viewport)).then_some(self.size)
    }

    fn spend(&mut self, node: Node, cost: Cost, times: usize) -> Result<()> {
        self.spent.elements += cost.elements * times;
        self.spent.segments += cost.segments * times;
        let cause = if self.spent.elements > limits::ELEMENTS {
            too_many_elements()
        } else if self.spent.segments > limits::SEGMENTS {
            format!("the drawing has more than {} segments, the limit", limits::SEGMENTS)
        } else if self.svg.len() > limits::FILE_BYTES {
            format!("the drawing expands to more than {} MiB, the limit", limits::FILE_BYTES >> 20)
        } else {
            return Ok(());
        };
        Err(self.past_limit(node, cause))
    }

    fn element(&mut self, node: Node<'a, 'a>, context: Context<'a>) -> Result<()> {
        let left_out = match tag(node) {
            "svg" | "g" | "a" | "switch" | "use" => None,
            "symbol" if context.used_by.is_some() => None,
            "path" | "line" | "polyline" | "polygon" | "rect" | "circle" | "ellipse" => None,
            "text" if self.options.text => None,
            "text" | "flowRoot" => Some(Omission::Text),
            "image" if self.paints() => None,
            "image" => Some(Omission::Images),
            "foreignObject" => Some(Omission::ForeignObjects),
            _ => return Ok(()),
        };
        self.enter(node, |this, mut properties| {
            // The outermost `svg` becomes a group, with no view box.
            let kind = if context.parent.is_none() { "g" } else { tag(node) };
            let hidden = context.hidden || !properties.resolve_display(kind);
            let left_out = if hidden { Some(Omission::Hidden) } else { left_out };
            let index = this.add(node, context.parent, properties.transform);
            let inner = Context {
                parent: Some(index),
                hidden,
                used_by: None,
                is_shifted: false,
                ..context
            };
            if this.elements[index as usize].is_leaf() {
                this.elements[index as usize].left_out = left_out;
            }
            if left_out.is_some() {
                // What follows a foreign object is there for readers like this one.
                let in_switch = context
                    .parent
                    .is_some_and(|parent| tag(this.elements[parent as usize].node) == "switch");
                if in_switch && !context.hidden && left_out != Some(Omission::ForeignObjects) {
                    properties.write_stand_in(&mut this.svg);
                }
                // What is hidden is still listed, so that a selector that names it can be told why.
                return if this.elements[index as usize].is_leaf() {
                    Ok(())
                } else {
                    this.contents(node, inner)
                };
            }
            this.adapt(node, &mut properties);
            this.note_links(node, &properties);
            let is_shifted = this.clip(index, &mut properties);
            let marker = this.marker(&mut properties, context.marker);
            let inner = Context { marker, is_shifted, ..inner };
            let name = match tag(node) {
                "svg" if context.parent.is_none() => "g",
                "use" | "a" => "g",
                "symbol" => "svg",
                name => name,
            };
            let inner = Context { pen: context.pen.within(name, &properties), ..inner };
            // Markers would grow with their line.
            if let (Purpose::Paint { finest, .. }, None) = (this.purpose, marker)
                && !matches!(name, "svg" | "g" | "switch" | "text")
            {
                inner.pen.widen(&mut properties, finest);
            }
            match name {
                "svg" => size_viewport(&mut properties, context.used_by),
                "g" | "switch" | "text" | "image" => {}
                _ => this.shape(index, &mut properties, inner.marker)?,
            }
            properties.write_start(&mut this.svg, name, &format!("{NUMBERED}{index}"));
            if context.parent.is_none() {
                this.resources(node)?;
            }
            match name {
                "text" => this.copy_contents(node)?,
                "svg" | "g" | "switch" => this.contents(node, inner)?,
                _ => {}
            }
            this.svg.extend(["</", name, ">"]);
            Ok(())
        })
    }

    fn add(&mut self, node: Node<'a, 'a>, parent: Option<u32>, transform: Option<Affine>) -> u32 {
        let transform = transform.map(Box::new);
        self.elements.push(Instance {
            node,
            parent,
            left_out: None,
            path: None,
            transform,
            clip: None,
        });
        self.elements.len() as u32 - 1
    }

    fn note_links(&mut self, node: Node<'a, 'a>, properties: &Properties) {
        for name in ["fill", "stroke", "clip-path"] {
            match properties.link(name).map(|id| self.by_id.get(id).map(|&target| tag(target))) {
                Some(Some("pattern")) => self.omit(Omission::Patterns, node),
                Some(None) => self.omit(Omission::BrokenLinks, node),
                _ => {}
            }
        }
    }

    fn marker(&self, properties: &mut Properties, inherited: Option<Cost>) -> Option<Cost> {
        let own = MARKERS.iter().filter_map(|name| properties.link(name));
        let own = own.map(|id| self.marker_costs.get(id).copied().unwrap_or_default());
        let costliest = own.chain(inherited).max_by_key(|cost| cost.elements + cost.segments);
        if !self.options.markers {
            properties.remove(&MARKERS);
        }
        costliest
    }

    fn shape(
        &mut self,
        index: u32,
        properties: &mut Properties,
        marker: Option<Cost>,
    ) -> Result<()> {
        let node = self.elements[index as usize].node;
        let (path, broken) = element::exact_path(node);
        if broken {
            self.omit(Omission::BadPathData, node);
        }
        let vertices = path.as_ref().map_or(4, |path| path.elements().len());
        let segments = path.as_ref().map_or(4, |path| {
            path.iter().filter(|step| !matches!(step, PathEl::MoveTo(_))).count()
        });
        self.spend(node, Cost { elements: 0, segments }, 1)?;
        match (marker, &path) {
            (Some(cost), _) if self.options.markers => self.spend(node, cost, vertices)?,
            _ if self.paints() => {}
            // usvg needs only the extent, which saves parsing long data twice.
            (_, Some(path))
                if path.segments().next().is_some()
                    && matches!(tag(node), "path" | "polyline" | "polygon") =>
            {
                let kurbo::Rect { x0, y0, x1, y1 } = path.bounding_box();
                let [x0, y0, x1, y1] = [x0, y0, x1, y1].map(|value| value as f32);
                match tag(node) {
                    "path" => properties.set("d", format!("M{x0} {y0} {x1} {y1}")),
                    _ => properties.set("points", format!("{x0} {y0} {x1} {y1}")),
                }
            }
            _ => {}
        }
        if marker.is_some() && !self.options.markers {
            self.omit(Omission::Markers, node);
        }
        self.elements[index as usize].path = path;
        Ok(())
    }

    fn contents(&mut self, node: Node<'a, 'a>, context: Context<'a>) -> Result<()> {
        if tag(node) != "use" {
            return node.children().try_for_each(|child| self.element(child, context));
        }
        let Some(target) = self.target(node) else { return Ok(()) };
        let context = Context { used_by: Some(node), ..context };
        if context.hidden || context.is_shifted {
            return self.element(target, context);
        }
        let closing = if let (Some(x), Some(y)) = (plain_length(node, "x"), plain_length(node, "y"))
        {
            let index = self.add(node, None, Some(Affine::translate((x, y))));
            _ = write!(
                self.svg,
                r#"<g id="{NUMBERED}{index}" transform="translate({x:e} {y:e})">"#
            );
            "</g>"
        } else {
            self.svg += r#"<svg overflow="visible"#;
            for name in ["x", "y"] {
                self.svg.extend(["\" ", name, "=\""]);
                escape(&mut self.svg, node.attribute(name).unwrap_or("0"));
            }
            self.svg += "\">";
            "</svg>"
        };
        self.element(target, context)?;
        self.svg += closing;
        Ok(())
    }

    /// What a `use` or a `textPath` refers to, if that can be drawn here.
    fn target(&mut self, node: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
        let target = href(node)
            .and_then(|id| self.by_id.get(id).copied())
            .filter(|target| !self.open.contains(target));
        if target.is_none() {
            self.omit(Omission::BrokenLinks, node);
        }
        target
    }
}

fn href<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    address(node)?.strip_prefix('#')
}

fn address<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let links = node.attributes().filter(|attribute| attribute.name() == "href");
    Some(links.min_by_key(|link| link.namespace().is_some())?.value().trim())
}

/// A `use` overrides the size of what it copies; and usvg clips only to a size that is written.
fn size_viewport<'a>(properties: &mut Properties<'a>, used_by: Option<Node>) {
    for name in ["width", "height"] {
        let size = used_by.and_then(|node| node.attribute(name)).or(properties.get(name));
        properties.set(name, size.unwrap_or("100%").into());
    }
}
