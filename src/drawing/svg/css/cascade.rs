//! Finds the value of each property that an element sets.

use std::borrow::Cow;
use std::cmp::Reverse;

use cssparser::{CowRcStr, Parser};
use kurbo::{Affine, Rect, Size};
use selectors::context::SelectorCaches;
use usvg::roxmltree::Node;

use super::declaration::{Block, Declaration, Target};
use super::property::{Grammar, Property};
use super::selector::Steps;
use super::sheet::{Rule, Sheet};
use super::{transform, variables};

/// Follows a walk through the elements.
pub(in crate::drawing::svg) struct Cascade<'a> {
    sheet: &'a Sheet<'a>,
    scopes: Vec<Vec<(CowRcStr<'a>, &'a str)>>,
    steps: Steps,
    caches: SelectorCaches,
}

/// What an element sets, by CSS or by attributes. Inheritance is left to usvg.
#[derive(Default)]
pub(in crate::drawing::svg) struct Style<'a> {
    /// `None` is for a property that goes back to what it inherits.
    values: Vec<(&'static str, Option<Cow<'a, str>>)>,
    /// A value that would have won could not be read.
    pub unreadable: bool,
}

impl<'a> Cascade<'a> {
    pub fn new(sheet: &'a Sheet<'a>) -> Self {
        Self { sheet, scopes: Vec::new(), steps: Steps::default(), caches: Default::default() }
    }

    /// The style of a child of the element last entered; `None` past the limit on steps.
    pub fn enter(&mut self, node: Node<'a, '_>) -> Option<Style<'a>> {
        let declarations = self.declarations(node)?;
        let variables = declarations.iter().filter_map(|declaration| match &declaration.target {
            Target::Variable(name) => Some((name.clone(), declaration.value)),
            _ => None,
        });
        self.scopes.push(variables.collect());
        let mut style = Style::default();
        for declaration in declarations.iter().rev() {
            self.apply(declaration, &mut style);
        }
        self.steps.take(0).then_some(style)
    }

    pub fn leave(&mut self) {
        self.scopes.pop();
    }

    /// An attribute's `value`, with the variables of the element last entered.
    pub fn expand(&self, value: &'a str) -> Option<Cow<'a, str>> {
        if !variables::uses_variables(value) {
            return Some(value.into());
        }
        variables::expand(value, &self.scopes, &self.steps)
    }

    /// All that apply to `node`, weakest first.
    fn declarations(&mut self, node: Node<'a, '_>) -> Option<Vec<Declaration<'a>>> {
        let Self { sheet, steps, caches, .. } = self;
        let matches = |rule: &&Rule| rule.selector.matches(node, steps, caches);
        let candidates = sheet.candidates(node).take_while(|_| steps.take(0));
        let mut rules: Vec<_> = candidates.filter(matches).collect();
        let written = node.attribute("style").unwrap_or("");
        let count = rules.iter().map(|rule| sheet.blocks[rule.block].len()).sum::<usize>();
        steps.take(4 * count + written.len() / 8).then_some(())?;
        let inline = Block::parse(&mut Parser::new(written)).declarations;

        let attributes = node.attributes().filter(|attribute| attribute.namespace().is_none());
        let presented = attributes.filter_map(|attribute| {
            let target = Target::Property(Property::of_attribute(attribute.name())?);
            Some(Declaration { target, value: attribute.value(), important: false })
        });
        let mut all: Vec<_> = presented.collect();
        rules.sort_unstable_by_key(|rule| (rule.selector.specificity(), rule.block));
        for important in [false, true] {
            // Among important declarations, the order of layers is reversed.
            if important {
                rules.sort_by_key(|rule| Reverse(sheet.layer_strength(rule)));
            } else {
                rules.sort_by_key(|rule| sheet.layer_strength(rule));
            }
            let declared = rules.iter().flat_map(|rule| &sheet.blocks[rule.block]).chain(&inline);
            all.extend(declared.filter(|found| found.important == important).cloned());
        }
        Some(all)
    }

    /// Sets a property that nothing stronger has set. A value that cannot be read gives way to the
    /// next, unless it has variables: a browser finds that out too late.
    fn apply(&self, declaration: &Declaration<'a>, style: &mut Style<'a>) {
        let (property, is_part) = match declaration.target {
            Target::Variable(_) => return,
            Target::Property(property) => (property, false),
            Target::Longhand(property) => (property, true),
        };
        let written = declaration.value;
        if style.values.iter().any(|(name, _)| *name == property.name)
            || !self.steps.take(written.len() / 8)
        {
            return;
        }
        let value = match variables::expand(written, &self.scopes, &self.steps) {
            Some(Cow::Borrowed(value)) => specified(property, value, is_part),
            Some(Cow::Owned(value)) => specified(property, &value, is_part)
                .map(|value| value.map(|value| value.into_owned().into())),
            None => None,
        };
        style.unreadable |= value.is_none() && property.deserves_warning(written);
        style.unreadable |= property.name == "all";
        let unset = || variables::uses_variables(written).then(|| property.unset().map(Cow::from));
        style.values.extend(value.or_else(unset).map(|value| (property.name, value)));
    }
}

/// What `value` means for [`Style::values`], if it can be read.
fn specified<'v>(
    property: &Property,
    value: &'v str,
    is_part: bool,
) -> Option<Option<Cow<'v, str>>> {
    let is = |word: &str| value.eq_ignore_ascii_case(word);
    Some(if is("initial") {
        Some(property.initial.into())
    } else if is("unset") || is("revert") || (property.name == "color" && is("currentcolor")) {
        property.unset().map(Cow::from)
    } else if is("inherit") && property.grammar != Grammar::Transform {
        (!property.inherited).then_some("inherit".into())
    } else {
        Some(property.read(if is_part { property.part_of(value)? } else { value })?)
    })
}

impl<'a> Style<'a> {
    /// Takes out all that moves the element, and returns it as one transform. `attribute` is its
    /// `transform`; `viewport` and `bounds` are its boxes, where they are known.
    pub fn take_transform(
        &mut self,
        attribute: Option<&str>,
        viewport: impl FnOnce() -> Option<Size>,
        bounds: impl FnOnce() -> Option<Rect>,
    ) -> Option<Affine> {
        let [translate, rotate, scale, list, reference] =
            ["translate", "rotate", "scale", "transform", "transform-box"]
                .map(|name| self.take(name));
        let attribute = attribute.filter(|text| list.is_none() && text.trim() != "none");
        let attribute = attribute.map(transform::from_attribute);
        self.unreadable |= attribute == Some(None);
        let attribute = attribute.flatten();
        let steps =
            [("translate", translate), ("rotate", rotate), ("scale", scale), ("transform", list)];
        if attribute.is_none() && steps.iter().all(|(_, value)| value.is_none()) {
            return None;
        }

        // Within the view box, usvg applies `transform-origin`.
        let (size, origin) = match reference.as_deref() {
            None | Some("view-box") => (viewport(), None),
            Some(name) => {
                let bounds = bounds().filter(|_| matches!(name, "fill-box" | "content-box"));
                let origin = bounds.and_then(|bounds| {
                    transform::origin(self.take("transform-origin").as_deref(), bounds)
                });
                self.unreadable |= origin.is_none();
                (bounds.map(|bounds| bounds.size()), origin)
            }
        };
        let steps = steps.iter().filter_map(|(name, value)| {
            let step = transform::from_css(name, value.as_deref()?, size);
            self.unreadable |= step.is_none();
            step
        });
        let whole = steps.chain(attribute).reduce(|outer, inner| outer * inner)?;
        Some(origin.map_or(whole, |at| Affine::translate(at) * whole * Affine::translate(-at)))
    }

    /// Takes out the geometry that CSS sets, and says whether any of it bears on a `tag`.
    pub fn take_geometry(&mut self, tag: &str) -> bool {
        let used: &[_] = match tag {
            "rect" => &["x", "y", "width", "height", "rx", "ry"],
            "circle" => &["cx", "cy", "r"],
            "ellipse" => &["cx", "cy", "rx", "ry"],
            "path" => &["d"],
            "use" => &["x", "y"],
            _ => &[],
        };
        let bears = self.values.iter().any(|(name, _)| used.contains(name));
        let is_geometry =
            |name| Property::named(name).is_some_and(|found| found.grammar == Grammar::Geometry);
        self.values.retain(|(name, _)| !is_geometry(name));
        bears
    }

    fn take(&mut self, name: &str) -> Option<Cow<'a, str>> {
        self.values.iter_mut().find(|(found, _)| *found == name)?.1.take()
    }

    pub fn into_attributes(self) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> {
        self.values.into_iter().filter_map(|(name, value)| Some((name, value?)))
    }
}
