//! What `clip-path` needs beyond usvg.

use kurbo::Affine;

use super::Rewriter;
use crate::drawing::Omission;
use crate::drawing::svg::css::Reference;
use crate::drawing::svg::element::plain_length;
use crate::drawing::svg::markup::Properties;
use crate::drawing::svg::xml::tag;

impl Rewriter<'_> {
    /// Keeps an element's clip shape for later. The `x` and `y` of a `use` move its clip path too,
    /// so they join its transform; says whether they did.
    pub(super) fn clip(&mut self, index: u32, properties: &mut Properties) -> bool {
        if properties.get("clip-path").is_none_or(|value| value == "none") {
            return false;
        }
        let node = self.elements[index as usize].node;
        if let Some(shape) = properties.take_clip_shape() {
            let lacks_box = shape.reference == Reference::View && self.viewport().is_none();
            if lacks_box || matches!(tag(node), "svg" | "symbol") {
                self.omit(Omission::BadValues, node);
            } else {
                self.elements[index as usize].clip = Some(Box::new((shape, self.size)));
            }
        }
        if tag(node) != "use" {
            return false;
        }
        let Some(shift) = plain_length(node, "x").zip(plain_length(node, "y")) else {
            self.omit(Omission::BadValues, node);
            return false;
        };
        let whole = properties.transform.unwrap_or_default() * Affine::translate(shift);
        properties.transform = Some(whole);
        self.elements[index as usize].transform = Some(Box::new(whole));
        true
    }
}
