//! Copies clip paths, gradients, markers and the insides of text, which keep their own ids.

use rustc_hash::FxHashSet;
use usvg::roxmltree::{Node, NodeId};

use super::{Cost, MARKERS, NUMBERED, Rewriter, href};
use crate::drawing::Omission;
use crate::drawing::svg::css::is_inherited;
use crate::drawing::svg::element;
use crate::drawing::svg::markup::escape;
use crate::drawing::svg::xml::{self, tag};
use crate::error::Result;

impl<'a> Rewriter<'a> {
    /// Writes everything that is referred to by `url(#id)`.
    pub(super) fn resources(&mut self, root: Node<'a, 'a>) -> Result<()> {
        let is_resource = |&node: &Node| {
            matches!(
                tag(node),
                "clipPath" | "linearGradient" | "radialGradient" | "marker" | "pattern"
            )
        };
        let mut holders = FxHashSet::default();
        for resource in root.descendants().filter(is_resource) {
            _ = resource.ancestors().skip(1).all(|holder| holders.insert(holder.id()));
        }
        self.svg += "<defs>";
        self.resources_in(root, &holders)?;
        self.svg += "</defs>";
        Ok(())
    }

    /// A resource inherits from the `holders` around it, and not from what refers to it.
    fn resources_in(&mut self, parent: Node<'a, 'a>, holders: &FxHashSet<NodeId>) -> Result<()> {
        for node in parent.children() {
            if let Some(id) = xml::id(node) {
                self.resource(node, id)?;
            }
            if holders.contains(&node.id()) {
                self.enter(node, |this, mut properties| {
                    properties.remove(&MARKERS);
                    properties.retain(is_inherited);
                    properties.write_start(&mut this.svg, "g", "");
                    this.resources_in(node, holders)?;
                    this.svg += "</g>";
                    Ok(())
                })?;
            }
        }
        Ok(())
    }

    fn resource(&mut self, node: Node<'a, 'a>, id: &'a str) -> Result<()> {
        let before = self.spent;
        match tag(node) {
            "clipPath" | "linearGradient" | "radialGradient" => self.copy(node, id)?,
            "marker" if self.options.markers => {
                self.copy(node, id)?;
                let elements = self.spent.elements - before.elements;
                self.marker_costs
                    .insert(id, Cost { elements, segments: self.spent.segments - before.segments });
            }
            // Still a paint, so that the shape is still visible.
            "pattern" => {
                self.svg += "<linearGradient id=\"";
                escape(&mut self.svg, id);
                self.svg += r#""><stop stop-color="gray"/></linearGradient>"#;
            }
            _ => {}
        }
        Ok(())
    }

    /// Writes an element that rules cannot select on its own.
    fn copy(&mut self, node: Node<'a, 'a>, id: &str) -> Result<()> {
        let name = tag(node);
        if matches!(name, "" | "image" | "feImage" | "filter" | "mask" | "pattern" | "style") {
            return Ok(());
        }
        self.enter(node, |this, mut properties| {
            // A browser does not clip to a path that is not displayed.
            if name == "clipPath" && properties.get("display") == Some("none") {
                return Ok(());
            }
            properties.strip_effects().for_each(|kind| this.omit(kind, node));
            if properties.take_clip_shape().is_some() {
                this.omit(Omission::BadValues, node);
            }
            properties.remove(&MARKERS);
            if name == "marker" {
                MARKERS.iter().for_each(|name| properties.set(name, "none".into()));
            }
            let segments = element::exact_path(node).0.map_or(0, |path| path.elements().len());
            this.spend(node, Cost { elements: 0, segments }, 1)?;
            let target = if matches!(name, "use" | "textPath") { this.target(node) } else { None };
            let copy_id = format!("{NUMBERED}copy{}", this.spent.elements);
            if let Some(link) =
                target.map(|_| &copy_id[..]).or(href(node).filter(|_| name.ends_with("Gradient")))
            {
                properties.set("href", format!("#{link}"));
            }
            properties.write_start(&mut this.svg, name, id);
            this.copy_contents(node)?;
            this.svg.extend(["</", name, ">"]);
            if let Some(target) = target {
                this.svg += "<defs>";
                this.copy(target, &copy_id)?;
                this.svg += "</defs>";
            }
            Ok(())
        })
    }

    pub(super) fn copy_contents(&mut self, node: Node<'a, 'a>) -> Result<()> {
        for child in node.children() {
            match child.text().filter(|_| child.is_text()) {
                Some(text) => escape(&mut self.svg, text),
                None => self.copy(child, "")?,
            }
        }
        Ok(())
    }
}
