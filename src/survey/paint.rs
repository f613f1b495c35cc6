//! What later paint hides.

use super::grid::Grid;
use super::role::Role;
use super::sketch::{Mark, Sketch};

/// For each cell, one more than the number of the last `wanted` mark that fills it; or 0.
pub(super) fn topmost(sketch: &Sketch, grid: &Grid, wanted: impl Fn(&Mark) -> bool) -> Vec<u32> {
    // Each fill may cost the whole grid, and the last ones hide the most.
    let mut budget = 200 * grid.len();
    let mut top = vec![0; grid.len()];
    for (number, mark) in sketch
        .marks
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, mark)| mark.fill.is_some() && wanted(mark))
    {
        grid.inside(mark.segments(), mark.even_odd, |cell| {
            top[cell] = top[cell].max(number as u32 + 1);
            budget = budget.saturating_sub(1);
        });
        if budget == 0 {
            break;
        }
    }
    top
}

/// Finds the shapes that are wholly painted over, and the patches of paper that make gaps in walls.
pub(super) fn covered(sketch: &mut Sketch) {
    let grid = sketch.grid();
    let top = topmost(sketch, &grid, |mark| mark.covers);
    let (mut hidden, mut buried) = (Vec::new(), vec![0.0; sketch.marks.len()]);
    for (number, mark) in sketch.marks.iter().enumerate().filter(|(_, mark)| mark.may_be_wall()) {
        let (mut under, mut shown) = (0, 0);
        for segment in mark.segments() {
            grid.along(segment, |cell| {
                let around = [cell - 1, cell + 1, cell - grid.width, cell + grid.width];
                let is_under = around.iter().all(|&cell| top[cell] > number as u32 + 1);
                *if is_under { &mut under } else { &mut shown } += 1;
                if top[cell] > number as u32 + 1
                    && mark.size() > 2.0 * sketch.marks[top[cell] as usize - 1].size()
                {
                    buried[top[cell] as usize - 1] += grid.pitch / 2.0;
                }
            });
        }
        hidden.extend((under > 0 && shown == 0).then_some(number));
    }
    sketch.assign(hidden, Role::PaintedOver);
    if sketch.is_a_map() {
        return;
    }

    let is_like = |a: [u8; 3], b: [u8; 3]| a.iter().zip(b).all(|(a, b)| a.abs_diff(b) < 12);
    let is_paper = |mark: &Mark| {
        [mark.fill, mark.stroke].iter().flatten().all(|ink| is_like(ink.rgb, sketch.paper))
    };
    let is_gap = |&number: &usize| {
        let (mark, size) = (&sketch.marks[number], sketch.size());
        let [long, short] = mark.extent();
        let is_a_box = mark.runs.len() == 1 && mark.runs[0].len() == 5;
        is_a_box
            && (0.015 * size..0.25 * size).contains(&long)
            && short < 0.5 * long
            && buried[number] > 0.7 * long
    };
    let blank: Vec<_> = (0..sketch.marks.len())
        .filter(|&number| sketch.marks[number].role.is_none() && is_paper(&sketch.marks[number]))
        .collect();
    let gaps: Vec<_> = blank.iter().copied().filter(is_gap).collect();
    // White rooms on a white page are invisible too, but they may be all that there is.
    let small: Vec<_> = blank
        .into_iter()
        .filter(|&number| sketch.marks[number].extent()[1] < 0.03 * sketch.size())
        .collect();
    let is_a_door = |&number: &usize| sketch.marks[number].role == Some(Role::Door);
    let doorways: Vec<_> = (0..sketch.marks.len()).filter(is_a_door).filter(is_gap).collect();
    doorways.into_iter().for_each(|number| sketch.marks[number].role = Some(Role::Gap));
    sketch.assign(gaps, Role::Gap);
    sketch.assign(small, Role::PaintedOver);
}

/// Broad patches of colour with no outline are floors, if walls are drawn over them. Their edges would
/// close every doorway.
pub(super) fn floors(sketch: &mut Sketch) {
    let size = sketch.size();
    let is_floor = |mark: &Mark| {
        let is_broad = mark.areas().sum::<f64>() > 0.012 * size * mark.length;
        mark.role.is_none()
            && mark.stroke.is_none()
            && !mark.is_filled_dark()
            && mark.runs.len() == 1
            && is_broad
    };
    let grid = sketch.grid();
    let mut drawn = vec![false; grid.len()];
    for mark in sketch.marks.iter().filter(|mark| mark.may_be_wall() && !is_floor(mark)) {
        mark.segments().for_each(|segment| grid.along(segment, |cell| drawn[cell] = true));
    }
    let distances = grid.distances(&drawn);
    for mark in sketch.marks.iter_mut().filter(|mark| is_floor(mark)) {
        let (mut walled, mut all) = (0, 0);
        mark.segments().for_each(|segment| {
            grid.along(segment, |cell| {
                (walled, all) =
                    (walled + usize::from(f64::from(distances[cell]) < 0.01 * size), all + 1)
            })
        });
        mark.role = (2 * walled > all).then_some(Role::Area);
    }
}
