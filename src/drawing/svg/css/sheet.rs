//! A drawing's style sheets as one list of rules, with their conditions decided.

use cssparser::{
    AtRuleParser, CowRcStr, Parser, ParserState, QualifiedRuleParser, StyleSheetParser,
};
use rustc_hash::FxHashMap;
use usvg::roxmltree::{Document, Node};

use super::declaration::{Block, Declaration};
use super::selector::Selector;
use super::{Parsed, condition, invalid, rest};
use crate::drawing::svg::xml::{self, tag};

/// At-rules that change no figure.
const HARMLESS: &str = "charset namespace font-face font-feature-values font-palette-values page \
    counter-style keyframes -webkit-keyframes -moz-keyframes -o-keyframes";
/// Of layers within layers.
const DEEPEST: usize = 64;
const MOST_LAYERS: usize = 1 << 16;

/// The media query and the text of each `style` element.
pub(in crate::drawing::svg) fn sources<'a>(document: &'a Document) -> Vec<(&'a str, String)> {
    let is_css = |kind: &str| kind.is_empty() || kind.trim().eq_ignore_ascii_case("text/css");
    let styles = document.descendants().filter(|&node| tag(node) == "style");
    let source = |node: Node<'a, '_>| {
        let texts = node.children().filter(Node::is_text).filter_map(|child| child.text());
        (node.attribute("media").unwrap_or(""), texts.collect())
    };
    styles.filter(|node| node.attribute("type").is_none_or(is_css)).map(source).collect()
}

pub(super) struct Rule {
    pub selector: Selector,
    /// Later blocks have higher numbers.
    pub block: usize,
    layer: usize,
}

pub(in crate::drawing::svg) struct Sheet<'a> {
    /// How many rules were not applied though a browser might.
    pub unsupported: usize,
    pub(super) blocks: Vec<Vec<Declaration<'a>>>,
    /// By a class or an id that their element must have; the rest under "".
    rules: FxHashMap<String, Vec<Rule>>,
    /// For each layer, the numbers of the layers around it and its own, then `usize::MAX`. So they
    /// sort by strength: later layers over earlier ones, and each over those within it.
    layers: Vec<Vec<usize>>,
    /// By the layer around it and its name.
    named_layers: FxHashMap<(usize, String), usize>,
    /// The one being read.
    layer: usize,
}

impl<'a> Sheet<'a> {
    pub fn new(sources: &'a [(&str, String)]) -> Self {
        let mut sheet = Self {
            unsupported: 0,
            blocks: Vec::new(),
            rules: FxHashMap::default(),
            layers: vec![vec![usize::MAX]],
            named_layers: FxHashMap::default(),
            layer: 0,
        };
        for (media, text) in sources {
            sheet.add_if(condition::media(media), &mut Parser::new(text));
        }
        sheet
    }

    /// The rules that may match `node`.
    pub(super) fn candidates<'s>(&'s self, node: Node<'s, '_>) -> impl Iterator<Item = &'s Rule> {
        let names = xml::classes(node).chain(xml::id(node)).chain([""]);
        names.filter_map(|name| self.rules.get(name)).flatten()
    }

    pub(super) fn layer_strength(&self, rule: &Rule) -> &[usize] {
        &self.layers[rule.layer]
    }

    fn add_if(&mut self, applies: Option<bool>, input: &mut Parser<'a>) {
        if applies == Some(true) {
            let failures = StyleSheetParser::new(input, self).filter(Result::is_err).count();
            self.unsupported += failures;
        } else {
            self.unsupported += usize::from(applies.is_none());
            rest(input);
        }
    }

    /// The layer with a dotted `name` within the current one. Each with no name is new.
    fn declare_layer(&mut self, name: &str) -> Option<usize> {
        name.split('.').try_fold(self.layer, |outer, name| {
            let new = self.layers.len();
            let layer = match name.trim() {
                _ if self.layers[outer].len() > DEEPEST || new > MOST_LAYERS => return None,
                "" => new,
                name => *self.named_layers.entry((outer, name.into())).or_insert(new),
            };
            if layer == new {
                let mut strength = self.layers[outer].clone();
                strength.insert(strength.len() - 1, new);
                self.layers.push(strength);
            }
            Some(layer)
        })
    }
}

impl<'a> QualifiedRuleParser<'a> for Sheet<'a> {
    type Prelude = Vec<&'a str>;
    type QualifiedRule = ();
    type Error = ();

    fn parse_prelude(&mut self, input: &mut Parser<'a>) -> Parsed<Self::Prelude> {
        input.parse_comma_separated(|input| Ok(rest(input)))
    }

    fn parse_block(
        &mut self,
        selectors: Self::Prelude,
        _: &ParserState,
        input: &mut Parser<'a>,
    ) -> Parsed<()> {
        let Block { declarations, nested_rules } = Block::parse(input);
        self.unsupported += nested_rules;
        for selector in selectors.into_iter().map(Selector::parse) {
            let Some(selector) = selector else {
                self.unsupported += 1;
                continue;
            };
            let rules = self.rules.entry(selector.required_name().unwrap_or("").into());
            rules.or_default().push(Rule { selector, block: self.blocks.len(), layer: self.layer });
        }
        self.blocks.push(declarations);
        Ok(())
    }
}

impl<'a> AtRuleParser<'a> for Sheet<'a> {
    /// The rule's name, and what follows it.
    type Prelude = (String, &'a str);
    type AtRule = ();
    type Error = ();

    fn parse_prelude(
        &mut self,
        name: CowRcStr<'a>,
        input: &mut Parser<'a>,
    ) -> Parsed<Self::Prelude> {
        Ok((name.to_ascii_lowercase(), rest(input)))
    }

    fn rule_without_block(
        &mut self,
        (name, head): Self::Prelude,
        _: &ParserState,
    ) -> Result<(), ()> {
        let understood = match &name[..] {
            "layer" => head.split(',').all(|layer| self.declare_layer(layer).is_some()),
            name => is_harmless(name),
        };
        understood.then_some(()).ok_or(())
    }

    fn parse_block(
        &mut self,
        (name, head): Self::Prelude,
        _: &ParserState,
        input: &mut Parser<'a>,
    ) -> Parsed<()> {
        match &name[..] {
            "media" => self.add_if(condition::media(head), input),
            "supports" => self.add_if(condition::supports(head), input),
            "layer" => {
                let Some(layer) = self.declare_layer(head) else { return invalid() };
                let outer = std::mem::replace(&mut self.layer, layer);
                self.add_if(Some(true), input);
                self.layer = outer;
            }
            name => self.add_if(is_harmless(name).then_some(false), input),
        }
        Ok(())
    }
}

fn is_harmless(at_rule: &str) -> bool {
    HARMLESS.split(' ').any(|name| name == at_rule)
}
