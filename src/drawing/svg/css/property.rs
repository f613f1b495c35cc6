//! The properties that bear on a drawing's figures, and the values that each can have.

use std::borrow::Cow;
use std::str::FromStr;

use super::shape::ClipShape;
use super::transform;
use crate::drawing::parse_color;

pub(super) struct Property {
    pub name: &'static str,
    pub grammar: Grammar,
    pub initial: &'static str,
    pub inherited: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grammar {
    Paint,
    Color,
    /// A length, a number or a percentage.
    Length,
    /// `none` or `url()`.
    Link,
    /// A link, or a basic shape.
    Clip,
    /// Moves or shapes things in a browser, but not here, unless it has its initial value.
    Unread,
    /// Geometry, which is taken from attributes alone.
    Geometry,
    /// One of these words.
    Keyword(&'static str),
    Transform,
    Origin,
    /// Left for usvg to read.
    Any,
}

const fn own(name: &'static str, grammar: Grammar, initial: &'static str) -> Property {
    Property { name, grammar, initial, inherited: false }
}

const fn inherited(name: &'static str, grammar: Grammar, initial: &'static str) -> Property {
    Property { name, grammar, initial, inherited: true }
}

const DISPLAY: &str = "none inline block contents flow-root inline-block list-item flex \
    inline-flex grid inline-grid table inline-table table-row table-cell";

static PROPERTIES: &[Property] = {
    use Grammar::*;
    &[
        inherited("fill", Paint, "black"),
        inherited("stroke", Paint, "none"),
        inherited("stroke-width", Length, "1"),
        inherited("fill-opacity", Length, "1"),
        inherited("fill-rule", Keyword("nonzero evenodd"), "nonzero"),
        inherited("stroke-opacity", Length, "1"),
        inherited("stroke-linecap", Keyword("butt round square"), "butt"),
        inherited("stroke-linejoin", Keyword("miter miter-clip round bevel"), "miter"),
        inherited("stroke-miterlimit", Length, "4"),
        inherited("stroke-dasharray", Any, "none"),
        inherited("color", Color, "black"),
        own("stop-color", Color, "black"),
        own("stop-opacity", Length, "1"),
        own("opacity", Length, "1"),
        own("display", Keyword(DISPLAY), "inline"),
        inherited("visibility", Keyword("visible hidden collapse"), "visible"),
        own("overflow", Keyword("visible hidden scroll auto clip"), "visible"),
        own("clip-path", Clip, "none"),
        inherited("clip-rule", Keyword("nonzero evenodd"), "nonzero"),
        own("mask", Any, "none"),
        own("filter", Any, "none"),
        inherited("marker-start", Link, "none"),
        inherited("marker-mid", Link, "none"),
        inherited("marker-end", Link, "none"),
        own("transform", Transform, "none"),
        own("translate", Transform, "none"),
        own("rotate", Transform, "none"),
        own("scale", Transform, "none"),
        own("offset-path", Unread, "none"),
        own("offset", Unread, "none"),
        own("zoom", Unread, "1"),
        own("all", Unread, ""),
        own("x", Geometry, "auto"),
        own("y", Geometry, "auto"),
        own("width", Geometry, "auto"),
        own("height", Geometry, "auto"),
        own("cx", Geometry, "auto"),
        own("cy", Geometry, "auto"),
        own("r", Geometry, "auto"),
        own("rx", Geometry, "auto"),
        own("ry", Geometry, "auto"),
        own("d", Geometry, "auto"),
        own("transform-origin", Origin, "0 0"),
        own("transform-box", Keyword(transform::BOXES), "view-box"),
        inherited("font-family", Any, "serif"),
        inherited("font-size", Any, "medium"),
        inherited("font-style", Any, "normal"),
        inherited("font-variant", Any, "normal"),
        inherited("font-weight", Any, "normal"),
        inherited("font-stretch", Any, "normal"),
        inherited("font-kerning", Keyword("auto normal none"), "auto"),
        inherited("font-optical-sizing", Any, "auto"),
        inherited("font-variation-settings", Any, "normal"),
        inherited("letter-spacing", Any, "normal"),
        inherited("word-spacing", Any, "normal"),
        inherited("white-space", Any, "normal"),
        inherited("writing-mode", Any, "horizontal-tb"),
        inherited("direction", Any, "ltr"),
        inherited("text-anchor", Any, "start"),
        inherited("dominant-baseline", Any, "auto"),
        own("alignment-baseline", Any, "auto"),
        own("baseline-shift", Any, "baseline"),
        own("text-decoration", Any, "none"),
    ]
};

/// Whether the cascade reads an attribute. `transform` has a syntax of its own there.
pub(in crate::drawing::svg) fn is_presentation_attribute(name: &str) -> bool {
    Property::of_attribute(name).is_some()
}

pub(in crate::drawing::svg) fn is_inherited(name: &str) -> bool {
    Property::named(name).is_some_and(|property| property.inherited)
}

impl Property {
    /// `name` is in lower case.
    pub fn named(name: &str) -> Option<&'static Self> {
        PROPERTIES.iter().find(|property| property.name == name)
    }

    pub fn of_attribute(name: &str) -> Option<&'static Self> {
        Self::named(name).filter(|property| {
            !matches!(property.grammar, Grammar::Transform | Grammar::Unread | Grammar::Geometry)
                && !matches!(name, "transform-box" | "font-kerning")
        })
    }

    /// The properties that a shorthand, or another name, sets.
    pub fn longhands(name: &str) -> impl Iterator<Item = &'static Self> {
        let names = match name {
            "marker" => "marker-start marker-mid marker-end",
            "font" => "font-family font-size font-style font-variant font-weight font-stretch",
            "mask-image" | "-webkit-mask" | "-webkit-mask-image" => "mask",
            "-webkit-clip-path" => "clip-path",
            "-webkit-transform" => "transform",
            "-webkit-transform-origin" => "transform-origin",
            "-webkit-opacity" => "opacity",
            _ => "",
        };
        names.split_whitespace().filter_map(Self::named)
    }

    /// This property's part of its shorthand's `value`.
    pub fn part_of<'a>(&self, value: &'a str) -> Option<&'a str> {
        let Some(part) = self.name.strip_prefix("font-") else { return Some(value) };
        let font = svgtypes::FontShorthand::from_str(value).ok()?;
        let found = match part {
            "family" => Some(font.font_family),
            "size" => Some(font.font_size),
            "style" => font.font_style,
            "variant" => font.font_variant,
            "weight" => font.font_weight,
            _ => font.font_stretch,
        };
        found.or(Some(self.initial))
    }

    /// What it has when nothing sets it; `None` leaves it to inheritance.
    pub fn unset(&self) -> Option<&'static str> {
        (!self.inherited).then_some(self.initial)
    }

    /// `value` as usvg spells it, if it can be read.
    pub fn read<'a>(&self, value: &'a str) -> Option<Cow<'a, str>> {
        let is = |word: &str| value.eq_ignore_ascii_case(word);
        let keyword = |words: &'static str| words.split(' ').find(|word| is(word)).map(Cow::from);
        let valid = match self.grammar {
            Grammar::Keyword(words) => return keyword(words),
            Grammar::Color if is("currentcolor") => return Some("currentColor".into()),
            Grammar::Color => return color(value),
            Grammar::Paint if value.starts_with("url(") => svgtypes::Paint::from_str(value).is_ok(),
            Grammar::Paint => {
                return keyword("none currentColor context-fill context-stroke")
                    .or_else(|| color(value));
            }
            Grammar::Clip if !value.starts_with("url(") && !is("none") => {
                ClipShape::parse(value).is_some()
            }
            Grammar::Unread => is(self.initial) || is("normal"),
            Grammar::Link | Grammar::Clip if !value.starts_with("url(") => return keyword("none"),
            Grammar::Length => svgtypes::Length::from_str(value).is_ok(),
            Grammar::Origin => {
                let value = value.to_ascii_lowercase();
                return svgtypes::TransformOrigin::from_str(&value).is_ok().then(|| value.into());
            }
            Grammar::Transform => transform::is_readable(self.name, value),
            Grammar::Link | Grammar::Clip | Grammar::Geometry | Grammar::Any => !value.is_empty(),
        };
        valid.then_some(value.into())
    }

    /// Whether a browser may read a `value` that [`Self::read`] does not.
    pub fn deserves_warning(&self, value: &str) -> bool {
        use Grammar::*;
        matches!(self.grammar, Paint | Transform | Origin | Unread) || value.contains('(')
    }
}

fn color(value: &str) -> Option<Cow<'_, str>> {
    if svgtypes::Color::from_str(value).is_ok() {
        return Some(value.into());
    }
    let [red, green, blue, alpha] = parse_color(value)?;
    Some(format!("#{red:02x}{green:02x}{blue:02x}{alpha:02x}").into())
}
