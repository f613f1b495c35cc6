//! Copies clip paths, gradients, markers and the insides of text, which keep their own ids.

use rustc_hash::FxHashSet;
use usvg::roxmltree::{Node, NodeId};

use super::{Cost, MARKERS, NUMBERED, Purpose, Rewriter, address, href};
use crate::drawing::Omission;
use crate::drawing::svg::css::is_inherited;
use crate::drawing::svg::element;
use crate::drawing::svg::markup::{Properties, escape};
use crate::drawing::svg::xml::{self, tag};
use crate::error::Result;

impl<'a> Rewriter<'a> {
    pub(super) fn paints(&self) -> bool {
        self.purpose != Purpose::Walls
    }

    /// Leaves an element the effects that serve the purpose.
    pub(super) fn adapt(&mut self, node: Node, properties: &mut Properties) {
        match self.purpose {
            Purpose::Walls => properties.strip_effects().for_each(|kind| self.omit(kind, node)),
            Purpose::Paint { filters: false, .. } => properties.remove(&["filter"]),
            Purpose::Paint { filters: true, .. } => {}
        }
        if let Some(data) =
            address(node).filter(|link| tag(node) == "image" && link.starts_with("data:"))
        {
            properties.set("href", data.into());
        }
    }

    /// Writes everything that is referred to by `url(#id)`.
    pub(super) fn resources(&mut self, root: Node<'a, 'a>) -> Result<()> {
        let is_resource = |&node: &Node| {
            matches!(
                tag(node),
                "clipPath"
                    | "linearGradient"
                    | "radialGradient"
                    | "marker"
                    | "pattern"
                    | "mask"
                    | "filter"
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
            "pattern" | "mask" | "filter" if self.paints() => self.copy(node, id)?,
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
        let is_paint = matches!(name, "image" | "filter" | "mask" | "pattern");
        if matches!(name, "" | "feImage" | "style") || is_paint && !self.paints() {
            return Ok(());
        }
        self.enter(node, |this, mut properties| {
            // A browser does not clip to a path that is not displayed.
            if name == "clipPath" && properties.get("display") == Some("none") {
                return Ok(());
            }
            this.adapt(node, &mut properties);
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
            if let Some(link) = target
                .map(|_| &copy_id[..])
                .or(href(node).filter(|_| is_paint || name.ends_with("Gradient")))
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
