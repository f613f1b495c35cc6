//! Roles as a scene's rules: by name where a name has just one role, and otherwise by number.

use std::collections::BTreeMap;

use super::role::Role;
use super::sketch::Sketch;
use crate::drawing::Drawing;
use crate::scene::quoted;

/// For one role. Past this, numbers are easier to read.
const MOST_NAMES: usize = 12;

pub(super) struct Group {
    pub role: Role,
    pub title: &'static str,
    pub action: &'static str,
    pub shapes: usize,
    pub names: Vec<String>,
    /// The shapes that no name selects, as `Numbers` takes them.
    pub numbers: String,
}

pub(super) fn of(drawing: &Drawing, sketch: &Sketch) -> Vec<Group> {
    // Layers, classes and ids in that order, each with its marks.
    let mut named = BTreeMap::<(usize, &str), Vec<usize>>::new();
    for (number, mark) in sketch.marks.iter().enumerate() {
        for names in drawing.lineage(drawing.figures[mark.figure].element) {
            let layers = names.layers.iter().take(1).map(|name| (0, &name[..]));
            let all = layers
                .chain(names.classes.iter().map(|name| (1, &name[..])))
                .chain(names.id.iter().map(|name| (2, &name[..])));
            all.for_each(|key| named.entry(key).or_default().push(number));
        }
    }
    let mut named: Vec<_> = named.into_iter().collect();
    named.sort_by_key(|(_, marks)| std::cmp::Reverse(marks.len()));
    let group = |(role, title, action)| {
        let mut left: Vec<_> = sketch.marks.iter().map(|mark| mark.role == Some(role)).collect();
        let (shapes, mut names) = (left.iter().filter(|&&is| is).count(), Vec::new());
        for ((kind, name), marks) in &named {
            let is_telling =
                marks.iter().all(|&mark| left[mark]) && super::names::role_by_name(name).is_some();
            if names.len() < MOST_NAMES && is_telling {
                marks.iter().for_each(|&mark| left[mark] = false);
                names.push(format!("{}({})", ["Layer", "Class", "Id"][*kind], quoted(name)));
            }
        }
        let figures: Vec<_> = sketch
            .marks
            .iter()
            .zip(left)
            .filter(|(_, left)| *left)
            .map(|(mark, _)| mark.figure)
            .collect();
        let run = |run: &[usize]| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        };
        let numbers = figures.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join(" ");
        (shapes > 0).then_some(Group { role, title, action, shapes, names, numbers })
    };
    Role::RULED.into_iter().filter_map(group).collect()
}
