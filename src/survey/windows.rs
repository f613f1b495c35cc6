//! Windows and furniture, by their paint: pale blue, or thin lines where walls are drawn heavy.

use super::paint::topmost;
use super::role::Role;
use super::sketch::{Mark, Sketch};
use crate::drawing::Ink;
use crate::geometry::Bounds;

pub(super) fn find(sketch: &mut Sketch) {
    if sketch.is_a_map() {
        return;
    }
    let size = sketch.size();
    let is_slender = |mark: &Mark| {
        let [long, short] = mark.extent();
        (0.015 * size..0.3 * size).contains(&long) && short < 0.35 * long && short < 0.04 * size
    };
    let is_blue = |ink: &Ink| {
        let [red, green, blue] = ink.rgb.map(i32::from);
        blue > 180 && blue > red + 25 && green >= red
    };
    let is_glassy = |mark: &Mark| [mark.fill, mark.stroke].iter().flatten().any(is_blue);
    // A blueprint is blue all over.
    if sketch.length_of(is_glassy) < 0.3 * sketch.length_of(|_| true) {
        let unknown = sketch.marks.iter_mut().filter(|mark| mark.role.is_none());
        unknown
            .filter(|mark| is_glassy(mark) && is_slender(mark))
            .for_each(|mark| mark.role = Some(Role::Window));
    }

    let Some(heavy) = heavy_walls(sketch) else { return };
    let grid = sketch.grid();
    let mut solid = vec![false; grid.len()];
    for mark in sketch.marks.iter().filter(|mark| heavy(mark)) {
        mark.segments().for_each(|segment| grid.along(segment, |cell| solid[cell] = true));
    }
    let distances = grid.distances(&solid);
    let to_wall = |point| f64::from(distances[grid.cell(point)]);
    // Beside walls that are inked solid, and not just columns, pale hairlines are tiles and furniture.
    let is_inked = |mark: &Mark| {
        heavy(mark) && (mark.is_filled_dark() || mark.stroke.is_some_and(|ink| !is_pale(ink)))
    };
    let has_ink =
        sketch.clusters(is_inked).iter().any(|walls| walls.bounds.longer_side() > 0.3 * size);
    let is_faint = |mark: &Mark| {
        has_ink
            && mark.fill.is_none()
            && mark.width < 0.0015 * size
            && mark.stroke.is_some_and(is_pale)
    };
    let solids = topmost(sketch, &grid, &heavy);
    let is_set_in_a_wall = |mark: &Mark| {
        let under = (solids[grid.cell(mark.bounds.center())] as usize).checked_sub(1);
        mark.covers
            && !mark.is_inked_on(sketch.paper)
            && under.is_some_and(|wall| sketch.marks[wall].figure < mark.figure)
    };
    let role_of = |mark: &Mark| {
        let [long, short] = mark.extent();
        let side = mark.segments().max_by(|a, b| a.length().total_cmp(&b.length()))?;
        let is_bridge = to_wall(side.a).max(to_wall(side.b)) < 0.006 * size
            && to_wall(side.at(0.5)) > 0.35 * side.length();
        let stands_free = mark.runs.iter().flatten().all(|&at| to_wall(at) > 0.01 * size);
        let is_compact = (mark.is_closed() || mark.segments().count() > 6 || mark.runs.len() > 3)
            && short > 0.15 * long;
        match () {
            () if is_slender(mark)
                && ((is_bridge && long < 0.2 * size) || is_set_in_a_wall(mark)) =>
            {
                Some(Role::Window)
            }
            () if long < 0.04 * size
                || (is_compact
                    && long
                        < if mark.fill.is_none() || stands_free { 0.25 } else { 0.08 } * size) =>
            {
                Some(Role::Furniture)
            }
            () if is_faint(mark) => Some(Role::Furniture),
            () => None,
        }
    };
    let roles: Vec<_> = sketch
        .marks
        .iter()
        .map(|mark| mark.role.or_else(|| role_of(mark).filter(|_| !heavy(mark))))
        .collect();
    sketch.marks.iter_mut().zip(roles).for_each(|(mark, role)| mark.role = role);
}

fn is_pale(ink: Ink) -> bool {
    ink.rgb.iter().all(|&channel| channel >= 110)
}

/// Tells the heavy marks, if the drawing has enough of them to be its walls.
fn heavy_walls(sketch: &Sketch) -> Option<impl Fn(&Mark) -> bool + use<>> {
    let mut widths: Vec<_> = sketch
        .marks
        .iter()
        .filter(|mark| mark.may_be_wall() && mark.width > 0.0)
        .map(|mark| mark.width)
        .collect();
    widths.sort_by(f64::total_cmp);
    let least = (1.9 * widths.get(widths.len() / 3)?).max(0.003 * sketch.size());
    let (paper, size) = (sketch.paper, sketch.size());
    let is_heavy = move |mark: &Mark| {
        let thickness = 2.0 * mark.areas().sum::<f64>() / mark.length;
        let is_a_strip = mark.is_inked_on(paper)
            && mark.size() > 0.1 * size
            && (thickness < 0.035 * size || mark.runs.len() > 1 && mark.size() > 0.5 * size);
        let is_black = mark.is_filled_dark() && mark.is_inked_on(paper);
        mark.may_be_wall()
            && (mark.width >= least || ((is_black || is_a_strip) && thickness > 0.5 * least))
    };
    let span = sketch
        .marks
        .iter()
        .filter(|mark| is_heavy(mark))
        .fold(Bounds::EMPTY, |all, mark| all.union(mark.bounds));
    // Columns and icons are heavy too.
    let stretches = sketch
        .clusters(is_heavy)
        .into_iter()
        .filter(|stretch| stretch.bounds.longer_side() > 0.08 * size);
    let share =
        stretches.map(|stretch| stretch.length).sum::<f64>() / sketch.length_of(Mark::may_be_wall);
    (share > 0.12 && span.longer_side() > 0.8 * sketch.size()).then_some(is_heavy)
}
