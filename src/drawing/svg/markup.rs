//! Writes one element's attributes for usvg, with CSS applied and what is left out removed.

use std::borrow::Cow;
use std::str::FromStr;

use kurbo::Affine;
use usvg::roxmltree::Node;

use super::css::{self, Declaration};
use super::xml::tag;
use crate::drawing::Omission;

/// An element's attributes, then its CSS, with variables replaced.
pub(super) struct Properties<'a> {
    attributes: Vec<(&'a str, Cow<'a, str>)>,
    style: Vec<(&'a str, Cow<'a, str>)>,
    unreadable: bool,
}

impl<'a> Properties<'a> {
    pub fn new(node: Node<'a, '_>, style: &[Declaration<'a>], variables: &[Declaration]) -> Self {
        let mut unreadable = false;
        let mut resolve = |(name, value): Declaration<'a>| {
            let value = css::substitute(value, variables).map(css::in_light_scheme);
            unreadable |= value.is_none();
            Some((name, value?))
        };
        let own = node.attributes().filter_map(|attribute| {
            match (attribute.namespace(), attribute.name()) {
                (None, "style" | "class" | "id" | "href") => None,
                (None, name) => Some((name, attribute.value())),
                (Some(usvg::roxmltree::NS_XML_URI), "space") => {
                    Some(("xml:space", attribute.value()))
                }
                _ => None,
            }
        });
        let attributes = own.filter_map(&mut resolve).collect();
        let style = style.iter().copied().filter(|(name, _)| !name.starts_with('-'));
        let style = style.filter_map(&mut resolve).collect();
        let mut properties = Self { attributes, style, unreadable };
        properties.settle_transform();
        properties.unreadable |= properties.has_bad_length(tag(node));
        properties.drop_bad_paints();
        properties
    }

    /// Leaves one `transform`, as an attribute that usvg can read.
    fn settle_transform(&mut self) {
        if let Some(index) = self.style.iter().position(|(name, _)| *name == "transform") {
            let value = css::transform_attribute(&self.style[index].1);
            self.set("transform", value);
            self.unreadable |= self.get("transform-box").is_some_and(|value| value != "view-box");
        }
        if self.get("transform").is_some_and(|value| value != "none") && self.transform().is_none()
        {
            self.unreadable = true;
        }
    }

    fn has_bad_length(&self, tag: &str) -> bool {
        let is_text = matches!(tag, "text" | "tspan");
        let bad_length = |(name, value): &(&str, Cow<str>)| {
            let lengths =
                ["x", "y", "x1", "y1", "x2", "y2", "cx", "cy", "r", "rx", "ry", "width", "height"];
            lengths.contains(name)
                && value != "auto"
                && svgtypes::Length::from_str(value.trim()).is_err()
        };
        !is_text && self.attributes.iter().any(bad_length)
    }

    /// As in a browser, the attribute or the inherited paint then applies.
    fn drop_bad_paints(&mut self) {
        for list in [&mut self.style, &mut self.attributes] {
            list.retain(|(name, value)| {
                let is_bad = matches!(*name, "fill" | "stroke")
                    && svgtypes::Paint::from_str(value.trim()).is_err();
                self.unreadable |= is_bad;
                !is_bad
            });
        }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        let mut all = self.style.iter().chain(&self.attributes);
        all.find(|(found, _)| *found == name).map(|(_, value)| value.trim())
    }

    pub fn set(&mut self, name: &'a str, value: String) {
        self.remove(&[name]);
        self.attributes.push((name, value.into()));
    }

    pub fn remove(&mut self, names: &[&str]) {
        self.attributes.retain(|(name, _)| !names.contains(name));
        self.style.retain(|(name, _)| !names.contains(name));
    }

    pub fn transform(&self) -> Option<Affine> {
        let svgtypes::Transform { a, b, c, d, e, f } = self.get("transform")?.parse().ok()?;
        Some(Affine::new([a, b, c, d, e, f]))
    }

    /// The id in a value of the form `url(#id)`.
    pub fn link(&self, name: &str) -> Option<&str> {
        let inside = self.get(name)?.strip_prefix("url(")?.split(')').next()?;
        Some(inside.trim_matches(['"', '\'', ' ']).trim_start_matches('#'))
    }

    /// Removes the effects that have no outline, and says what is lost.
    pub fn strip_effects(&mut self) -> impl Iterator<Item = Omission> + use<> {
        let used = |name| self.get(name).is_some_and(|value| value != "none");
        let lost = [
            (used("mask"), Omission::Masks),
            (used("filter"), Omission::Filters),
            (self.unreadable, Omission::BadValues),
        ];
        self.remove(&["mask", "filter", "paint-order", "background-color"]);
        lost.into_iter().filter_map(|(used, kind)| used.then_some(kind))
    }

    pub fn write_start(&self, out: &mut String, tag: &str, id: &str) {
        out.extend(["<", tag, " id=\""]);
        escape(out, id);
        for (name, value) in &self.attributes {
            out.extend(["\" ", name, "=\""]);
            escape(out, value);
        }
        out.push_str("\" style=\"");
        for (name, value) in &self.style {
            // usvg gives up on the rest of a style at the first thing that it cannot read.
            if !value.is_empty()
                && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-')
            {
                out.extend([name, ":"]);
                escape(out, value);
                out.push(';');
            }
        }
        out.push_str("\">");
    }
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
