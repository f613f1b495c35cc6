//! Writes one element's attributes for usvg, with CSS applied and what is left out removed.

use std::borrow::Cow;
use std::fmt::Write;
use std::str::FromStr;

use kurbo::{Affine, Shape, Size};
use usvg::roxmltree::Node;

use super::css::{Cascade, ClipShape, Style, is_presentation_attribute};
use super::element::exact_path;
use super::xml::tag;
use crate::drawing::Omission;

const XHTML: &str = "http://www.w3.org/1999/xhtml";
const LENGTHS: [&str; 13] =
    ["x", "y", "x1", "y1", "x2", "y2", "cx", "cy", "r", "rx", "ry", "width", "height"];

/// An element's attributes, with its style among them.
pub(super) struct Properties<'a> {
    attributes: Vec<(&'a str, Cow<'a, str>)>,
    /// In full precision.
    pub transform: Option<Affine>,
    unreadable: bool,
}

impl<'a> Properties<'a> {
    /// `cascade` has entered `node`, and found `style`. `viewport` gives its size, if that is known.
    pub fn new(
        node: Node<'a, '_>,
        mut style: Style<'a>,
        cascade: &Cascade<'a>,
        viewport: impl FnOnce() -> Option<Size>,
    ) -> Self {
        let is_text = matches!(tag(node), "text" | "tspan");
        let (mut attributes, mut transform) = (Vec::new(), None);
        for attribute in node.attributes() {
            let name = match (attribute.namespace(), attribute.name()) {
                (None, "style" | "class" | "id" | "href" | "paint-order" | "background-color") => {
                    continue;
                }
                // Browsers have every feature, and these extensions.
                (None, "requiredFeatures") => continue,
                (None, "requiredExtensions") if attribute.value().trim() == XHTML => continue,
                (None, name) if !is_presentation_attribute(name) => name,
                (Some(usvg::roxmltree::NS_XML_URI), "space") => "xml:space",
                _ => continue,
            };
            match cascade.expand(attribute.value()) {
                None => style.unreadable = true,
                Some(value) if name == "transform" => transform = Some(value),
                Some(value) => {
                    style.unreadable |= !is_text && LENGTHS.contains(&name) && !is_length(&value);
                    attributes.push((name, value));
                }
            }
        }
        let bounds = || Some(exact_path(node).0?.bounding_box());
        let transform = style.take_transform(transform.as_deref(), viewport, bounds);
        let unreadable = style.take_geometry(tag(node)) || style.unreadable;
        attributes.extend(style.into_attributes());
        Self { attributes, transform, unreadable }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(found, _)| *found == name).map(|(_, value)| value.trim())
    }

    pub fn set(&mut self, name: &'a str, value: String) {
        self.remove(&[name]);
        self.attributes.push((name, value.into()));
    }

    pub fn remove(&mut self, names: &[&str]) {
        self.retain(|name| !names.contains(&name));
    }

    pub fn retain(&mut self, keeps: impl Fn(&str) -> bool) {
        self.attributes.retain(|(name, _)| keeps(name));
    }

    /// Applies `display`, and says whether an element with this `tag` is shown.
    pub fn resolve_display(&mut self, tag: &str) -> bool {
        let view_box = self.get("viewBox").filter(|_| matches!(tag, "svg" | "symbol"));
        let mut sides =
            svgtypes::NumberListParser::from(view_box.unwrap_or("")).map_while(Result::ok).skip(2);
        let is_flat = sides.any(|side| side == 0.0);
        match self.get("display") {
            Some("contents") if matches!(tag, "g" | "use" | "svg") => {
                // It has no box of its own to move or to clip.
                self.transform = None;
                self.remove(&["clip-path", "opacity"]);
                true
            }
            Some("contents" | "none") => false,
            _ => !is_flat,
        }
    }

    /// The id in a value of the form `url(#id)`.
    pub fn link(&self, name: &str) -> Option<&str> {
        let inside = self.get(name)?.strip_prefix("url(")?.split(')').next()?;
        Some(inside.trim_matches(['"', '\'', ' ']).trim_start_matches('#'))
    }

    /// Takes out a `clip-path` that is a shape, which usvg does not read.
    pub fn take_clip_shape(&mut self) -> Option<ClipShape> {
        let shape = ClipShape::parse(self.get("clip-path")?)?;
        self.remove(&["clip-path"]);
        Some(shape)
    }

    /// Writes an empty group that a `switch` would choose if it would choose this element.
    pub fn write_stand_in(mut self, out: &mut String) {
        self.retain(|name| matches!(name, "requiredExtensions" | "systemLanguage"));
        self.write_start(out, "g", "");
        out.push_str("</g>");
    }

    /// Removes the effects that have no outline, and says what is lost.
    pub fn strip_effects(&mut self) -> impl Iterator<Item = Omission> + use<> {
        let used = |name| self.get(name).is_some_and(|value| value != "none");
        let lost = [
            (used("mask"), Omission::Masks),
            (used("filter"), Omission::Filters),
            (self.unreadable, Omission::BadValues),
        ];
        self.remove(&["mask", "filter"]);
        lost.into_iter().filter_map(|(used, kind)| used.then_some(kind))
    }

    pub fn write_start(&self, out: &mut String, tag: &str, id: &str) {
        out.extend(["<", tag, " id=\""]);
        escape(out, id);
        for (name, value) in &self.attributes {
            match *name {
                // The one property that usvg takes only from CSS.
                "font-kerning" => out.push_str("\" style=\"font-kerning:"),
                name => out.extend(["\" ", name, "=\""]),
            }
            escape(out, value);
        }
        if let Some([a, b, c, d, e, f]) = self.transform.map(Affine::as_coeffs) {
            _ = write!(out, r#"" transform="matrix({a:e} {b:e} {c:e} {d:e} {e:e} {f:e})"#);
        }
        out.push_str("\">");
    }
}

fn is_length(value: &str) -> bool {
    value == "auto" || svgtypes::Length::from_str(value.trim()).is_ok()
}

pub(super) fn escape(out: &mut String, text: &str) {
    if text.contains(['&', '<', '>', '"']) {
        out.push_str(
            &text
                .replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('>', "&gt;")
                .replace('"', "&quot;"),
        );
    } else {
        out.push_str(text);
    }
}
