//! An XML element, as the `selectors` crate sees it.

use std::num::NonZero;
use std::ptr::NonNull;

use selectors::attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint};
use selectors::context::MatchingContext;
use selectors::matching::ElementSelectorFlags;
use usvg::roxmltree::Node;

use super::{Name, Steps, Svg};
use crate::drawing::svg::xml;

#[derive(Clone, Copy, Debug)]
pub(super) struct Element<'a, 't> {
    pub node: Node<'a, 't>,
    pub steps: &'a Steps,
    pub cost: usize,
}

impl<'a, 't> Element<'a, 't> {
    /// Past the limit on steps no element has relatives, which ends any search.
    fn step_to(&self, node: Option<Node<'a, 't>>) -> Option<Self> {
        Some(Self { node: node.filter(|_| self.steps.take(self.cost))?, ..*self })
    }
}

/// Methods of [`selectors::Element`] that have one answer throughout a drawing.
macro_rules! always {
    ($($method:ident($($argument:ty),*) -> $output:ty = $answer:expr;)*) => {
        $(fn $method(&self $(, _: $argument)*) -> $output { $answer })*
    };
}

impl selectors::Element for Element<'_, '_> {
    type Impl = Svg;

    fn opaque(&self) -> selectors::OpaqueElement {
        let number = NonZero::<usize>::MIN.saturating_add(self.node.id().get_usize());
        selectors::OpaqueElement::from_ptr(NonNull::without_provenance(number))
    }

    fn parent_element(&self) -> Option<Self> {
        self.step_to(self.node.parent_element())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.step_to(self.node.prev_sibling_element())
    }

    fn next_sibling_element(&self) -> Option<Self> {
        self.step_to(self.node.next_sibling_element())
    }

    fn first_element_child(&self) -> Option<Self> {
        self.step_to(self.node.first_element_child())
    }

    fn has_local_name(&self, name: &Name) -> bool {
        self.node.tag_name().name() == name.as_ref()
    }

    fn has_namespace(&self, url: &Name) -> bool {
        self.node.tag_name().namespace().unwrap_or("") == url.as_ref()
    }

    fn is_same_type(&self, other: &Self) -> bool {
        self.node.tag_name() == other.node.tag_name()
    }

    fn attr_matches(
        &self,
        namespace: &NamespaceConstraint<&Name>,
        name: &Name,
        test: &AttrSelectorOperation<&Name>,
    ) -> bool {
        self.node.attributes().any(|attribute| {
            let in_namespace = match namespace {
                NamespaceConstraint::Any => true,
                NamespaceConstraint::Specific(url) => {
                    attribute.namespace().unwrap_or("") == &*url.0
                }
            };
            in_namespace && attribute.name() == name.as_ref() && test.eval_str(attribute.value())
        })
    }

    fn has_id(&self, id: &Name, _: CaseSensitivity) -> bool {
        xml::id(self.node) == Some(id.as_ref())
    }

    fn has_class(&self, name: &Name, _: CaseSensitivity) -> bool {
        xml::classes(self.node).any(|class| class == name.as_ref())
    }

    fn is_empty(&self) -> bool {
        !self.node.children().any(|child| child.is_element() || child.is_text())
    }

    fn is_root(&self) -> bool {
        self.node.parent_element().is_none()
    }

    always! {
        parent_node_is_shadow_root() -> bool = false;
        containing_shadow_host() -> Option<Self> = None;
        is_pseudo_element() -> bool = false;
        is_html_element_in_html_document() -> bool = false;
        is_html_slot_element() -> bool = false;
        is_link() -> bool = false;
        is_part(&Name) -> bool = false;
        imported_part(&Name) -> Option<Name> = None;
        has_custom_state(&Name) -> bool = false;
        match_non_ts_pseudo_class(&Name, &mut MatchingContext<Svg>) -> bool = false;
        match_pseudo_element(&Name, &mut MatchingContext<Svg>) -> bool = false;
        apply_selector_flags(ElementSelectorFlags) -> () = ();
        add_element_unique_hashes(&mut selectors::bloom::BloomFilter) -> bool = false;
    }
}
