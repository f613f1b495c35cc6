//! What can be selected in a drawing, for `inspect` and `init`.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::parse::quoted;
use super::selector;
use crate::drawing::{Drawing, Figure, LeftOut};
use crate::geometry::Bounds;

/// A name or a colour, and how many of the drawn shapes it selects.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Choice {
    pub name: String,
    pub shapes: usize,
    /// Around those shapes.
    pub bounds: Corners,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Corners {
    pub min: [f64; 2],
    pub max: [f64; 2],
}

impl From<Bounds> for Corners {
    fn from(Bounds { min, max }: Bounds) -> Self {
        Self { min: min.into(), max: max.into() }
    }
}

/// Choices come in drawing order.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Summary {
    pub path: String,
    pub layers: Vec<Choice>,
    pub ids: Vec<Choice>,
    pub classes: Vec<Choice>,
    pub fills: Vec<Choice>,
    pub strokes: Vec<Choice>,
    pub left_out: Vec<LeftOut>,
}

impl Choice {
    /// As a rule would select it; `kind` is `Layer`, `Fill` and so on.
    pub fn selector(&self, kind: &str) -> String {
        format!("{kind}({})", quoted(&self.name))
    }

    pub fn count(&self) -> String {
        format!("{} shape{}", self.shapes, if self.shapes == 1 { "" } else { "s" })
    }
}

impl Summary {
    /// Each list, with its heading and its selector.
    pub fn choices(&self) -> [(&str, &str, &[Choice]); 5] {
        [
            ("layers", "Layer", &self.layers),
            ("classes", "Class", &self.classes),
            ("ids", "Id", &self.ids),
            ("fills", "Fill", &self.fills),
            ("strokes", "Stroke", &self.strokes),
        ]
    }

    pub(super) fn of_choices(drawing: &Drawing, drawn: &[&Figure]) -> Self {
        let [mut layers, mut ids, mut classes] = [(); 3].map(|()| Tally::default());
        let mut paints = [(); 2].map(|()| Tally::default());
        for (shape, figure) in drawn.iter().enumerate() {
            let kurbo::Rect { x0, y0, x1, y1 } = figure.bounds();
            let shape = (shape, Corners { min: [x0, y0], max: [x1, y1] });
            for names in drawing.lineage(figure.element) {
                names.layers.iter().take(1).for_each(|name| layers.add(name, shape));
                names.id.iter().for_each(|name| ids.add(name, shape));
                names.classes.iter().for_each(|name| classes.add(name, shape));
            }
            for (tally, paint) in paints.iter_mut().zip(selector::paints(figure)) {
                paint.into_iter().for_each(|paint| tally.add(paint, shape));
            }
        }
        let [layers, ids, classes] = [layers, ids, classes].map(|tally| tally.choices);
        let [fills, strokes] = paints.map(|tally| tally.choices);
        Self { layers, ids, classes, fills, strokes, ..Self::default() }
    }
}

struct Tally<K> {
    choices: Vec<Choice>,
    /// A name's place among the choices, and the last shape that it was counted for.
    seen: FxHashMap<K, (usize, Option<usize>)>,
}

impl<K> Default for Tally<K> {
    fn default() -> Self {
        Self { choices: Vec::new(), seen: FxHashMap::default() }
    }
}

impl<K: Copy + Eq + std::hash::Hash + ToString> Tally<K> {
    fn add(&mut self, name: K, (shape, bounds): (usize, Corners)) {
        let (place, last) = self.seen.entry(name).or_insert_with(|| {
            self.choices.push(Choice { name: name.to_string(), shapes: 0, bounds });
            (self.choices.len() - 1, None)
        });
        let choice = &mut self.choices[*place];
        choice.shapes += usize::from(last.replace(shape) != Some(shape));
        let corners = [choice.bounds.min, choice.bounds.max, bounds.min, bounds.max];
        choice.bounds = Bounds::around(corners.map(Into::into)).into();
    }
}
