//! The cascade. usvg has its own, but it knows no custom properties and tries every rule on every
//! element.

use std::borrow::Cow;
use std::cell::Cell;

use rustc_hash::FxHashMap;
use simplecss::{AttributeOperator, PseudoClass, Selector};
use usvg::roxmltree::{Document, Node};

use super::xml::tag;
use crate::input::limits;

pub(super) type Declaration<'a> = (&'a str, &'a str);

/// The text of all the drawing's style elements, without comments.
pub(super) fn sheet_text(document: &Document) -> String {
    let sheets = document.descendants().filter(|&node| tag(node) == "style");
    let text: String = sheets
        .flat_map(|node| node.children())
        .filter(Node::is_text)
        .filter_map(|node| node.text())
        .collect();
    let mut parts = text.split("/*");
    let first = parts.next().unwrap_or("");
    let rest = parts.map(|part| part.split_once("*/").map_or("", |(_, after)| after));
    [first].into_iter().chain(rest).collect::<String>().replace(":root", "svg")
}

#[derive(Default)]
pub(super) struct Sheet<'a> {
    rules: Vec<(Selector<'a>, &'a str)>,
    /// Rules by a class or an id that their element must have; the rest under "".
    by_name: FxHashMap<&'a str, Vec<u32>>,
    pub unsupported: usize,
    steps: Cell<usize>,
}

impl<'a> Sheet<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut sheet = Self::default();
        sheet.add(text, true);
        sheet
    }

    fn add(&mut self, text: &'a str, outermost: bool) {
        for statement in split_outside_brackets(text, b'}') {
            let (head, block) = statement.split_once('{').unwrap_or((statement, ""));
            self.unsupported += head.matches("@import").count();
            let head = head.rsplit(';').next().unwrap_or(head).trim();
            if let Some(query) = head.strip_prefix("@media") {
                match query.trim() {
                    "screen" | "all" if outermost => self.add(block, false),
                    "print" => {}
                    _ => self.unsupported += 1,
                }
            } else if !head.starts_with('@') && !block.is_empty() {
                head.split(',').for_each(|selector| self.add_rule(selector.trim(), block));
            }
        }
    }

    fn add_rule(&mut self, text: &'a str, block: &'a str) {
        let Some(selector) = Selector::parse(text) else {
            self.unsupported += 1;
            return;
        };
        let subject = text.rsplit([' ', '\n', '\t', '>', '+']).next().unwrap_or(text);
        let name = subject.split(['.', '#']).nth(1).filter(|_| !text.contains(['[', ':', '\\']));
        self.by_name.entry(name.unwrap_or("")).or_default().push(self.rules.len() as u32);
        self.rules.push((selector, block));
    }

    /// What CSS sets on `node`, one declaration for each property; `None` past the limit on steps.
    pub fn declarations<'n>(&self, node: Node<'n, '_>) -> Option<Vec<Declaration<'n>>>
    where
        'a: 'n,
    {
        let classes = node.attribute("class").unwrap_or("").split_whitespace();
        let names = classes.chain(node.attribute("id")).chain([""]);
        let element = Element { node, steps: &self.steps };
        let mut matching: Vec<_> = names
            .filter_map(|name| self.by_name.get(name))
            .flatten()
            .map(|&rule| (rule, &self.rules[rule as usize]))
            .filter(|(_, (selector, _))| element.step() && selector.matches(&element))
            .map(|(rule, (selector, block))| (selector.specificity(), rule, *block))
            .collect();
        matching.sort_unstable_by_key(|&(specificity, rule, _)| (specificity, rule));
        let mut all = Vec::new();
        for block in matching.iter().map(|rule| rule.2).chain(node.attribute("style")) {
            self.steps.set(self.steps.get() + block.len() / 8);
            for declaration in split_outside_brackets(block, b';') {
                let Some((name, value)) = declaration.split_once(':') else { continue };
                let name = name.rsplit("*/").next().unwrap_or(name).trim();
                let value = value.split("/*").next().unwrap_or(value).trim();
                let important = value.strip_suffix("!important");
                all.push((name, important.is_some(), important.unwrap_or(value).trim_end()));
            }
        }
        all.sort_by_key(|&(name, important, _)| (name, important));
        let winners = all.chunk_by(|a, b| a.0 == b.0).map(|same| same[same.len() - 1]);
        element.step().then(|| winners.map(|(name, _, value)| (name, value)).collect())
    }
}

/// Splits at each `separator` that is in no string and, once read, leaves no bracket open.
fn split_outside_brackets(text: &str, separator: u8) -> impl Iterator<Item = &str> {
    let (mut depth, mut quote) = (0, None);
    text.split(move |c: char| {
        match (quote, c) {
            (Some(open), _) => quote = (c != open).then_some(open),
            (None, '"' | '\'') => quote = Some(c),
            (None, '(' | '{') => depth += 1,
            (None, ')' | '}') => depth -= 1,
            _ => {}
        }
        c == char::from(separator) && depth <= 0 && quote.is_none()
    })
}

/// `value` with each `var(--name, fallback)` replaced, or `None` if one has no value.
pub(super) fn substitute<'a>(value: &'a str, variables: &[Declaration]) -> Option<Cow<'a, str>> {
    let mut value = Cow::Borrowed(value);
    // The bound ends definitions that go round in a circle.
    for _ in 0..32 {
        let Some((before, rest)) = value.split_once("var(") else { return Some(value) };
        let mut depth = 1;
        let (inside, after) = rest.split_once(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0
        })?;
        let (name, fallback) = inside.split_once(',').map_or((inside, None), |(a, b)| (a, Some(b)));
        let found = variables.iter().rev().find(|variable| variable.0 == name.trim());
        value = format!("{before}{}{after}", found.map(|variable| variable.1).or(fallback)?.trim())
            .into();
    }
    None
}

/// The first colour of `light-dark(light, dark)`, as draw.io writes every paint.
pub(super) fn in_light_scheme(value: Cow<str>) -> Cow<str> {
    let colors = value.trim().strip_prefix("light-dark(");
    let light = colors.and_then(|colors| split_outside_brackets(colors, b',').next());
    light.map(|light| light.trim().to_owned()).map_or(value, Cow::Owned)
}

/// A CSS transform in the syntax of the attribute.
pub(super) fn transform_attribute(value: &str) -> String {
    let plain = value.replace("px", "").replace("deg", "");
    let functions =
        plain.split_inclusive(')').map(|function| match function.trim().split_once('(') {
            Some(("translateX", rest)) => format!("translate({rest}"),
            Some(("translateY", rest)) => format!("translate(0 {rest}"),
            Some(("scaleX", rest)) => format!("scale({} 1)", rest.trim_end_matches(')')),
            Some(("scaleY", rest)) => format!("scale(1 {rest}"),
            _ => function.replace("none", ""),
        });
    functions.collect()
}

#[derive(Clone, Copy)]
struct Element<'a, 't> {
    node: Node<'a, 't>,
    steps: &'a Cell<usize>,
}

impl Element<'_, '_> {
    fn step(&self) -> bool {
        self.steps.set(self.steps.get() + 1);
        self.steps.get() <= limits::CSS_STEPS
    }
}

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        Some(Self { node: self.node.parent_element().filter(|_| self.step())?, ..*self })
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        Some(Self { node: self.node.prev_sibling_element().filter(|_| self.step())?, ..*self })
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.node.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
