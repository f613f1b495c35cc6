//! Reads and matches selectors with the `selectors` crate, and counts the steps that it takes.

mod element;

use std::cell::Cell;
use std::fmt;

use cssparser::{ParseError, ToCss};
use selectors::context::{
    MatchingContext, MatchingForInvalidation, MatchingMode, NeedsSelectorFlags, QuirksMode,
    SelectorCaches,
};
use selectors::matching::matches_selector;
use selectors::parser::{Component, SelectorParseErrorKind};
use usvg::roxmltree::Node;

use crate::input::limits;
use element::Element;

/// Matching recurses along a selector, so a longer one is not read.
const LONGEST: usize = 4096;

/// The work done for one drawing's CSS.
#[derive(Debug, Default)]
pub(super) struct Steps(Cell<usize>);

impl Steps {
    /// Whether the total is still within the limit.
    pub fn take(&self, count: usize) -> bool {
        self.0.set(self.0.get().saturating_add(count));
        self.0.get() <= limits::CSS_STEPS
    }
}

pub(super) struct Selector {
    parsed: selectors::parser::Selector<Svg>,
    /// The steps that trying it on one element counts for.
    cost: usize,
}

impl Selector {
    pub fn parse(text: &str) -> Option<Self> {
        let mut input = cssparser::Parser::new(Some(text).filter(|text| text.len() <= LONGEST)?);
        let parsed = input.parse_entirely(|input| selectors::parser::Selector::parse(&Svg, input));
        let inner_selectors = text.matches([',', '(']).count();
        Some(Self { parsed: parsed.ok()?, cost: 1 + inner_selectors + text.len() / 32 })
    }

    pub fn specificity(&self) -> u32 {
        self.parsed.specificity()
    }

    /// A class or an id that an element must have to match.
    pub fn required_name(&self) -> Option<&str> {
        self.parsed.iter().find_map(|component| match component {
            Component::Class(name) | Component::ID(name) => Some(name.as_ref()),
            _ => None,
        })
    }

    pub fn matches(&self, node: Node, steps: &Steps, caches: &mut SelectorCaches) -> bool {
        let mut context = MatchingContext::new(
            MatchingMode::Normal,
            None,
            caches,
            QuirksMode::NoQuirks,
            NeedsSelectorFlags::No,
            MatchingForInvalidation::No,
        );
        let element = Element { node, steps, cost: self.cost };
        steps.take(self.cost) && matches_selector(&self.parsed, 0, None, element, &mut context)
    }
}

#[derive(Clone, Debug)]
struct Svg;

impl selectors::SelectorImpl for Svg {
    type ExtraMatchingData<'a> = ();
    type AttrValue = Name;
    type Identifier = Name;
    type LocalName = Name;
    type NamespaceUrl = Name;
    type NamespacePrefix = Name;
    type BorrowedNamespaceUrl = Name;
    type BorrowedLocalName = Name;
    type NonTSPseudoClass = Name;
    type PseudoElement = Name;
}

impl selectors::Parser<'_> for Svg {
    type Impl = Self;
    type Error = SelectorParseErrorKind;

    fn parse_is_and_where(&self) -> bool {
        true
    }

    fn parse_nth_child_of(&self) -> bool {
        true
    }

    /// What is not understood must be counted, not skipped.
    fn allow_forgiving_selectors(&self) -> bool {
        false
    }

    /// The states that no element of a still picture is in.
    fn parse_non_ts_pseudo_class(&self, name: &str) -> Result<Name, ParseError<Self::Error>> {
        let states =
            ["hover", "active", "focus", "focus-visible", "focus-within", "visited", "target"];
        let state = states.into_iter().find(|state| state.eq_ignore_ascii_case(name));
        state.map(Name::from).ok_or_else(ParseError::unexpected_token)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Name(Box<str>);

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl AsRef<str> for Name {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl ToCss for Name {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        cssparser::serialize_identifier(&self.0, out)
    }
}

/// Only Bloom filters read the hash, and none is used.
impl precomputed_hash::PrecomputedHash for Name {
    fn precomputed_hash(&self) -> u32 {
        0
    }
}

impl selectors::parser::PseudoElement for Name {}

impl selectors::parser::NonTSPseudoClass for Name {
    fn is_active_or_hover(&self) -> bool {
        matches!(&*self.0, "active" | "hover")
    }

    fn is_user_action_state(&self) -> bool {
        self.is_active_or_hover() || self.0.starts_with("focus")
    }
}
