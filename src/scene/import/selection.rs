//! Decides which of a drawing's figures count, and checks that each rule finds some.

use crate::drawing::{Drawing, Figure, Kind, Omission};
use crate::scene::rules::Rule;
use crate::scene::selector::{Places, Selector, Subject, Vocabulary};

pub(super) struct Selection<'a> {
    drawing: &'a Drawing,
    rules: &'a [Rule],
    places: Places<'a>,
    /// For each figure, the last rule that selects it.
    winners: Vec<Option<usize>>,
    /// In drawing order, with those that a rule ignores.
    pub drawn: Vec<&'a Figure>,
    /// For each element, why none of its figures is drawn.
    pub left_out: Vec<Option<Omission>>,
}

impl<'a> Selection<'a> {
    pub fn new(drawing: &'a Drawing, rules: &'a [Rule], keep_background: bool) -> Self {
        let left_out = drawing.elements.iter().map(|element| element.if_absent).collect();
        let places = Places::new(drawing);
        let winner = |subject| rules.iter().rposition(|rule| rule.select.matches(subject, &places));
        let winners = subjects(drawing).map(winner).collect();
        let mut selection = Self { drawing, rules, places, winners, drawn: Vec::new(), left_out };
        for figure in &drawing.figures {
            let reason = selection.reason_to_drop(figure, keep_background);
            let left_out = &mut selection.left_out[figure.element as usize];
            *left_out = left_out.and(reason);
            selection.drawn.extend(reason.is_none().then_some(figure));
        }
        selection
    }

    pub fn rule_number(&self, figure: &Figure) -> Option<usize> {
        self.winners[self.drawing.figures.element_offset(figure)?]
    }

    pub fn rule_for(&self, figure: &Figure) -> Option<&'a Rule> {
        self.rule_number(figure).map(|number| &self.rules[number])
    }

    fn reason_to_drop(&self, figure: &Figure, keep_background: bool) -> Option<Omission> {
        let selector = || self.rule_for(figure).map(|rule| &rule.select);
        if figure.kind == Kind::OpenDoor {
            let unasked = matches!(
                selector(),
                None | Some(
                    Selector::All | Selector::Not(_) | Selector::Layer(_) | Selector::Within { .. }
                )
            );
            return unasked.then_some(Omission::OpenDoors);
        }
        if figure.is_painted() {
            let unasked = figure.kind == Kind::Background
                && !keep_background
                && matches!(
                    selector(),
                    None | Some(Selector::All | Selector::Not(_) | Selector::Within { .. })
                );
            return unasked.then_some(Omission::Background);
        }
        let names = self.drawing.elements[figure.element as usize].names.as_deref();
        let own_id = names.and_then(|names| names.id.as_ref());
        let named = matches!(selector(), Some(Selector::Id(id)) if own_id == Some(id));
        (!named).then_some(Omission::Invisible)
    }

    /// The first rule that selects nothing in `file`: its place among the rules, and the cause.
    pub fn idle_rule(&self, file: impl std::fmt::Display) -> Option<(String, String)> {
        let vocabulary = std::cell::LazyCell::new(|| Vocabulary::of(self.drawing));
        self.rules.iter().enumerate().find_map(|(index, rule)| {
            let (within, cause) = match rule.select.unknown_name(&vocabulary) {
                Some((within, cause)) => (within, format!("{file} has {cause}")),
                None => (String::new(), self.why_idle(rule, &file)?),
            };
            Some((format!("{index}.select{within}"), cause))
        })
    }

    fn why_idle(&self, rule: &Rule, file: impl std::fmt::Display) -> Option<String> {
        let Drawing { figures, elements, .. } = self.drawing;
        let selects = |&subject: &Subject| rule.select.matches(subject, &self.places);
        let subject = |&figure: &&Figure| Subject {
            element: figure.element,
            figure: figures.element_offset(figure),
        };
        if matches!(rule.select, Selector::All)
            || self.drawn.iter().map(subject).any(|it| selects(&it))
        {
            return None;
        }
        let bare = (0..elements.len() as u32).map(|element| Subject { element, figure: None });
        let mut selected = subjects(self.drawing).chain(bare).filter(selects).peekable();
        if (rule.ignore || rule.low) && selected.peek().is_some() {
            return None;
        }
        Some(match selected.find_map(|subject| self.left_out[subject.element as usize]) {
            Some(kind) => format!(
                "this selects only what is left out of {file}, such as {}",
                kind.describe(1, None)
            ),
            None => {
                format!("this selects no shape in {file}; `flatlight inspect` lists what there is")
            }
        })
    }
}

fn subjects(drawing: &Drawing) -> impl Iterator<Item = Subject> {
    let figures = drawing.figures.iter().enumerate();
    figures.map(|(index, figure)| Subject { element: figure.element, figure: Some(index) })
}
