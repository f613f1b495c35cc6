//! Copies clip paths, gradients, markers and the insides of text, which keep their own ids.

use usvg::roxmltree::Node;

use super::{Cost, MARKERS, NUMBERED, Rewriter, href};
use crate::drawing::svg::element;
use crate::drawing::svg::markup::escape;
use crate::drawing::svg::xml::{self, tag};
use crate::error::Result;

impl<'a> Rewriter<'a> {
    /// Writes everything that is referred to by `url(#id)`.
    pub(super) fn resources(&mut self, root: Node<'a, 'a>) -> Result<()> {
        self.svg += "<defs>";
        for (node, id) in root.descendants().filter_map(|node| Some((node, xml::id(node)?))) {
            let before = self.spent;
            match tag(node) {
                "clipPath" | "linearGradient" | "radialGradient" => self.copy(node, id)?,
                "marker" if self.options.markers => {
                    self.copy(node, id)?;
                    let elements = self.spent.elements - before.elements;
                    self.marker_costs.insert(
                        id,
                        Cost { elements, segments: self.spent.segments - before.segments },
                    );
                }
                // Still a paint, so that the shape is still visible.
                "pattern" => {
                    self.svg += "<linearGradient id=\"";
                    escape(&mut self.svg, id);
                    self.svg += r#""><stop stop-color="gray"/></linearGradient>"#;
                }
                _ => {}
            }
        }
        self.svg += "</defs>";
        Ok(())
    }

    /// Writes an element that rules cannot select on its own.
    fn copy(&mut self, node: Node<'a, 'a>, id: &str) -> Result<()> {
        let name = tag(node);
        if matches!(name, "" | "image" | "feImage" | "filter" | "mask" | "pattern" | "style") {
            return Ok(());
        }
        self.enter(node, |this, mut properties| {
            _ = properties.strip_effects();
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
