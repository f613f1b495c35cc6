//! Picks shapes of a drawing by name, paint, place or number.

mod numbers;
mod place;

use std::collections::BTreeSet;

use serde::Deserialize;

use crate::drawing::{Drawing, Figure, is_named, parse_color};
use crate::input::suggest::suggestion;
use numbers::Numbers;
pub(super) use place::Places;

#[derive(Clone, Debug, Deserialize)]
pub(crate) enum Selector {
    All,
    Id(String),
    Class(String),
    Layer(String),
    Fill(Paint),
    Stroke(Paint),
    /// The shapes that lie wholly in a box.
    Within {
        min: (f64, f64),
        max: (f64, f64),
    },
    /// The topmost shape at a point.
    At(f64, f64),
    Numbers(Numbers),
    And(Vec<Selector>),
    Or(Vec<Selector>),
    Not(Box<Selector>),
}

/// A CSS colour, or `none`.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[serde(try_from = "String")]
pub(crate) struct Paint(pub Option<[u8; 3]>);

impl TryFrom<String> for Paint {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match parse_color(&text) {
            Some([red, green, blue, _]) => Ok(Self(Some([red, green, blue]))),
            None if text == "none" => Ok(Self(None)),
            None => Err(format!(
                "`{text}` is not a colour; write it like \"#f00\", \"red\" or \"none\""
            )),
        }
    }
}

impl std::fmt::Display for Paint {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.0 {
            Some([red, green, blue]) => write!(formatter, "#{red:02x}{green:02x}{blue:02x}"),
            None => formatter.write_str("none"),
        }
    }
}

/// The fill, then the stroke; `None` for a gradient, which no selector names.
pub(super) fn paints(figure: &Figure) -> [Option<Paint>; 2] {
    [figure.fill, figure.stroke_ink()].map(|ink| match ink {
        Some(ink) => ink.solid.then_some(Paint(Some(ink.rgb))),
        None => Some(Paint(None)),
    })
}

/// A figure, by its number, or an element that has none.
#[derive(Clone, Copy)]
pub(super) struct Subject {
    pub element: u32,
    pub figure: Option<usize>,
}

impl Selector {
    pub(super) fn matches(&self, subject: Subject, places: &Places) -> bool {
        let Subject { element, figure } = subject;
        let mut names = places.drawing.lineage(element);
        let paint = |which: usize| paints(&places.drawing.figures[figure?])[which];
        match self {
            Self::All => true,
            Self::Id(name) => names.any(|names| names.id.as_ref() == Some(name)),
            Self::Class(name) => names.any(|names| names.classes.contains(name)),
            Self::Layer(name) => {
                names.flat_map(|names| &names.layers).any(|layer| is_named(layer, name))
            }
            Self::Fill(fill) => paint(0) == Some(*fill),
            Self::Stroke(stroke) => paint(1) == Some(*stroke),
            Self::Within { min, max } => figure.is_some_and(|it| places.is_within(it, *min, *max)),
            Self::At(x, y) => figure.is_some() && figure == places.topmost(*x, *y),
            Self::Numbers(numbers) => figure.is_some_and(|figure| numbers.contains(figure)),
            Self::And(all) => all.iter().all(|selector| selector.matches(subject, places)),
            Self::Or(any) => any.iter().any(|selector| selector.matches(subject, places)),
            Self::Not(selector) => !selector.matches(subject, places),
        }
    }

    /// The first name or colour in it that the drawing does not have: its place within the
    /// selector, and a message that lists the near matches.
    pub(super) fn unknown_name(&self, names: &Vocabulary) -> Option<(String, String)> {
        let (kind, name, known) = match self {
            Self::All | Self::At(..) => return None,
            Self::Within { min, max } => {
                let cause = "no such box: `max` must be more than `min` on both axes";
                return (min.0 >= max.0 || min.1 >= max.1).then(|| (String::new(), cause.into()));
            }
            Self::Numbers(numbers) => {
                let last = numbers.last().filter(|&last| last >= names.figures)?;
                let cause = format!("no shape {last}; its {} are counted from 0", names.figures);
                return Some((String::new(), cause));
            }
            Self::Id(name) => ("id", name, &names.ids),
            Self::Class(name) => ("class", name, &names.classes),
            Self::Layer(name) if names.layers.iter().any(|layer| is_named(layer, name)) => {
                return None;
            }
            Self::Layer(name) => ("layer", name, &names.layers),
            Self::Fill(paint) => return unknown_paint("fill", *paint, &names.paints[0]),
            Self::Stroke(paint) => return unknown_paint("stroke", *paint, &names.paints[1]),
            Self::Not(inner) => {
                return inner.unknown_name(names).map(|(at, why)| (format!(".0{at}"), why));
            }
            Self::And(list) | Self::Or(list) => {
                return list.iter().enumerate().find_map(|(index, inner)| {
                    inner.unknown_name(names).map(|(at, why)| (format!(".0.{index}{at}"), why))
                });
            }
        };
        if known.contains(name.as_str()) {
            return None;
        }
        let others = [("Layer", &names.layers), ("Id", &names.ids), ("Class", &names.classes)];
        let hint = match others.iter().find(|(_, known)| known.contains(name.as_str())) {
            Some((selector, _)) => format!("did you mean `{selector}({name:?})`?"),
            None => suggestion(name, known.iter().copied()),
        };
        Some((String::new(), format!("no {kind} `{name}`; {hint}")))
    }
}

fn unknown_paint(kind: &str, paint: Paint, known: &BTreeSet<Paint>) -> Option<(String, String)> {
    if known.contains(&paint) {
        return None;
    }
    let distance = |other: &&Paint| match (paint.0, other.0) {
        (Some(a), Some(b)) => {
            (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel]))).sum()
        }
        _ => u32::MAX,
    };
    let mut nearest: Vec<_> = known.iter().collect();
    nearest.sort_by_key(distance);
    let nearest: Vec<_> = nearest.iter().take(5).map(|paint| format!("`{paint}`")).collect();
    let hint = if nearest.is_empty() {
        "there are none".into()
    } else {
        format!("the nearest are {}", nearest.join(", "))
    };
    Some((String::new(), format!("no {kind} `{paint}`; {hint}")))
}

/// Everything that a selector could name, drawn or not.
pub(super) struct Vocabulary<'a> {
    ids: BTreeSet<&'a str>,
    classes: BTreeSet<&'a str>,
    layers: BTreeSet<&'a str>,
    paints: [BTreeSet<Paint>; 2],
    figures: usize,
}

impl<'a> Vocabulary<'a> {
    pub fn of(drawing: &'a Drawing) -> Self {
        let all = || drawing.elements.iter().filter_map(|element| element.names.as_deref());
        Self {
            figures: drawing.figures.len(),
            ids: all().filter_map(|names| names.id.as_deref()).collect(),
            classes: all().flat_map(|names| &names.classes).map(String::as_str).collect(),
            layers: all().flat_map(|names| &names.layers).map(String::as_str).collect(),
            paints: [0, 1].map(|which| {
                drawing.figures.iter().filter_map(|figure| paints(figure)[which]).collect()
            }),
        }
    }
}
