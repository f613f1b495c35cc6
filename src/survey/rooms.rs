//! Where there is floor, how far it is from the walls, and whether it is indoors.

use std::f64::consts::TAU;

use super::grid::Grid;
use super::paint::topmost;
use super::role::Role;
use super::sketch::{Mark, Sketch};
use crate::accel::{Ray, Tracer};
use crate::geometry::{Bounds, Point, Walls};

const CELLS: usize = 512;
const DIRECTIONS: usize = 48;

pub(super) struct Site<'a> {
    pub grid: Grid,
    pub tracer: &'a Tracer,
    /// Each cell's distance to a wall; 0 where there is no floor.
    pub clearance: Vec<f32>,
    /// A map has no outdoors to leave dark.
    is_map: bool,
}

/// What a point sees around it.
pub(super) struct Outlook {
    /// The share of the horizon that no wall hides. An open door makes little difference to it.
    pub open: f64,
    /// The harmonic mean of the distances, which is largest in the middle of a room.
    pub roominess: f64,
}

impl<'a> Site<'a> {
    pub fn new(walls: &Walls, tracer: &'a Tracer, sketch: &Sketch, view: Bounds) -> Self {
        let all = walls.bounds();
        let shown = Bounds { min: view.clamp(all.min), max: view.clamp(all.max) };
        let grid = Grid::over(if shown.longer_side() > 0.0 { shown } else { view }, CELLS);
        let mut blocked = solids(sketch, &grid);
        let segments = (0..walls.len()).map(|wall| walls.segment(wall));
        segments
            .chain(shown.sides())
            .for_each(|segment| grid.along(segment, |cell| blocked[cell] = true));
        let mut clearance = grid.distances(&blocked);
        (0..grid.len())
            .filter(|&cell| !shown.contains(grid.middle(cell)))
            .for_each(|cell| clearance[cell] = 0.0);
        let is_map = sketch.runs_off(all) || is_scattered(sketch);
        Self { grid, tracer, clearance, is_map }
    }

    pub fn outlook(&self, cell: usize) -> Outlook {
        let at = self.tracer.locate(&Ray::new(self.grid.middle(cell), (1.0, 0.0)));
        let toward = |step: usize| {
            at.toward(Point::from_angle(TAU * (step as f64 + 0.3) / DIRECTIONS as f64))
        };
        let (rays, mut hits): (Vec<_>, _) = ((0..DIRECTIONS).map(toward).collect(), Vec::new());
        self.tracer.cast_batch(&rays, &mut hits);
        let reach = 8.0 * f64::from(self.clearance[cell]);
        let nearness: f64 = hits.iter().map(|hit| hit.distance().min(reach).recip()).sum();
        let open = hits.iter().filter(|hit| !hit.is_hit() && !self.is_map).count();
        Outlook { open: open as f64 / DIRECTIONS as f64, roominess: DIRECTIONS as f64 / nearness }
    }

    /// Takes the floor away from the insides of walls: closed strips far thinner than a usual room.
    pub fn close_cavities(&mut self, thinnest: f32) {
        let (mut seen, width) = (vec![false; self.grid.len()], self.grid.width);
        for start in 0..self.grid.len() {
            let (mut face, mut next, mut widest) = (Vec::new(), vec![start], 0.0_f32);
            while let Some(cell) = next.pop() {
                if self.clearance[cell] > 0.0 && !std::mem::replace(&mut seen[cell], true) {
                    widest = widest.max(self.clearance[cell]);
                    face.push(cell);
                    next.extend([cell - 1, cell + 1, cell - width, cell + width]);
                }
            }
            let in_cells = widest / self.grid.pitch as f32;
            if widest < thinnest && face.len() as f32 > 16.0 * in_cells * in_cells {
                face.into_iter().for_each(|cell| self.clearance[cell] = 0.0);
            }
        }
    }
}

/// Whether the drawing is many separate blocks, with none that holds the rest.
fn is_scattered(sketch: &Sketch) -> bool {
    let clusters = sketch.clusters(|mark| {
        (mark.may_be_wall() || matches!(mark.role, Some(Role::Window | Role::Door)))
            && mark.size() > 0.02 * sketch.size()
    });
    let is_block = |marks: &[usize]| marks.iter().all(|&mark| sketch.marks[mark].is_closed());
    sketch.marks.iter().all(|mark| mark.role != Some(Role::Wall))
        && clusters.iter().filter(|cluster| is_block(&cluster.marks)).count() >= 12
        && clusters.iter().all(|cluster| cluster.bounds.longer_side() < 0.4 * sketch.size())
}

/// The cells that are painted as rock or wall.
fn solids(sketch: &Sketch, grid: &Grid) -> Vec<bool> {
    let is_light = sketch.paper.iter().any(|&channel| channel > 110);
    let is_solid = |mark: &Mark| {
        let (largest, all) = mark
            .areas()
            .fold((0.0_f64, 0.0), |(largest, all), area| (largest.max(area), all + area));
        let has_rooms_cut_out = all - largest > 0.4 * largest;
        let is_named = mark.role == Some(Role::Wall) && largest < 0.04 * mark.length * mark.length;
        let is_inked = mark.is_inked_on(sketch.paper);
        mark.may_be_wall()
            && ((is_light && mark.is_filled_dark())
                || (is_inked && (has_rooms_cut_out || is_named)))
    };
    let kinds: Vec<_> = [false].into_iter().chain(sketch.marks.iter().map(is_solid)).collect();
    let top = topmost(sketch, grid, |mark| mark.covers || is_solid(mark));
    // A dark floor has walls and furniture drawn on it, and covers most of the plan.
    let mut areas = vec![0; kinds.len()];
    top.iter().for_each(|&mark| areas[mark as usize] += 1);
    let is_floor = |number: usize| {
        let mark = &sketch.marks[number - 1];
        let drawn_on = sketch.marks[number..]
            .iter()
            .filter(|other| other.fill.is_none() && mark.bounds.contains(other.bounds.center()));
        mark.runs.len() == 1 && drawn_on.count() > 2
    };
    let kinds: Vec<_> = (0..kinds.len())
        .map(|number| kinds[number] && !(50 * areas[number] > grid.len() && is_floor(number)))
        .collect();
    top.into_iter().map(|mark| kinds[mark as usize]).collect()
}
