//! The order of the guesses: names first, then paint and geometry. What stays unsure is a wall.

use rustc_hash::FxHashMap;

use super::role::Role;
use super::sketch::Sketch;
use super::{clutter, doors, names, paint, windows};
use crate::drawing::{Drawing, Names};

pub(super) fn guess(drawing: &Drawing, sketch: &mut Sketch) {
    if sketch.marks.is_empty() {
        return;
    }
    by_names(drawing, sketch);
    let steps = [
        clutter::frames,
        paint::covered,
        paint::floors,
        doors::find,
        clutter::patterns,
        windows::find,
        clutter::loose_parts,
    ];
    for step in steps {
        sketch.refit();
        // A step that leaves next to nothing has misread the drawing.
        let before: Vec<_> = sketch.marks.iter().map(|mark| mark.role).collect();
        let walls = sketch.length_of(|mark| mark.may_be_wall());
        step(sketch);
        if sketch.length_of(|mark| mark.may_be_wall()) < 0.03 * walls {
            sketch.marks.iter_mut().zip(before).for_each(|(mark, role)| mark.role = role);
        }
    }
    sketch.refit();
}

fn by_names(drawing: &Drawing, sketch: &mut Sketch) {
    let total = sketch.length_of(|_| true);
    let lineage = |figure: usize| drawing.lineage(drawing.figures[figure].element);
    let mut known = FxHashMap::<*const Names, (Option<Role>, f64)>::default();
    for mark in &sketch.marks {
        for names in lineage(mark.figure) {
            known.entry(names).or_insert_with(|| (names::role_of(names), 0.0)).1 += mark.length;
        }
    }
    // A name for nearly everything is the drawing's, and tells nothing apart.
    let role_of = |names: &Names| {
        Some(known[&std::ptr::from_ref(names)]).filter(|found| found.1 < 0.95 * total)?.0
    };
    for mark in &mut sketch.marks {
        // A door's parts may be named after anything, and a room's group holds all kinds.
        let mut roles = lineage(mark.figure)
            .enumerate()
            .filter_map(|(depth, names)| Some((depth, role_of(names)?)));
        mark.role = match roles.next() {
            Some((depth, Role::Area)) if depth > 0 && !mark.is_closed() => None,
            Some((_, Role::Area)) if roles.any(|(_, outer)| outer == Role::Wall) => {
                Some(Role::Wall)
            }
            found => found.map(|(_, role)| role),
        };
    }
    let has_walls = sketch.length_of(|mark| mark.role == Some(Role::Wall))
        > 0.5 * sketch.length_of(|mark| mark.role == Some(Role::Area));
    let is_empty = |sketch: &Sketch| sketch.length_of(|mark| mark.may_be_wall()) < 0.02 * total;
    sketch
        .marks
        .iter_mut()
        .filter(|mark| !has_walls && mark.role == Some(Role::Area))
        .for_each(|mark| mark.role = Some(Role::Wall));
    if is_empty(sketch) {
        sketch.marks.iter_mut().for_each(|mark| mark.role = None);
    }
}
