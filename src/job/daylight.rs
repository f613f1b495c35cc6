//! Notices when sun or sky is shut out of every room.

use std::f64::consts::TAU;

use super::Job;
use crate::accel::Ray;
use crate::film::{Frame, wall_coverage};
use crate::geometry::{Point, Segment};
use crate::optics::Material;
use crate::scene::settings::Outline;
use crate::scene::{Piece, Scene, Shape};

/// The most cells along the map's longer side.
const CELLS: f64 = 400.0;
/// The share of the view that sealed rooms must fill.
const LARGE: f64 = 0.12;

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Wall,
    Sealed,
    /// Daylight has a way here.
    Open,
}

impl Job {
    pub(super) fn daylight_warning(&self) -> Option<String> {
        let (plan, scene) = (&self.setup.plan, &self.scene);
        let is_distant = plan.lights.iter().map(|light| light.position().is_none());
        if !is_distant.clone().any(|it| it) || scene.walls.len() == 0 || self.film.paths == 0 {
            return None;
        }
        let (view, bounds) = (plan.frame.bounds(), scene.walls.bounds());
        let pitch = (bounds.longer_side() / CELLS).max(plan.frame.pitch);
        let bounds = bounds.grown(4.0 * pitch);
        let map = Frame::new(bounds, (bounds.size().x / pitch).ceil() as usize);
        let cells = flood(&map, barriers(scene));
        let places = |kind: Cell, clearance: usize| {
            let is_clear = |index: usize| {
                let steps = (0..=clearance).flat_map(|far| [far, far * map.width]);
                steps
                    .flat_map(|step| [index + step, index.wrapping_sub(step)])
                    .all(|near| cells.get(near) == Some(&kind))
            };
            let found = (0..cells.len()).filter(|&index| is_clear(index));
            let center = |index: usize| {
                Point::new((index % map.width) as f64 + 0.5, (index / map.width) as f64 + 0.5)
            };
            found
                .map(|index| map.in_scene(center(index)))
                .filter(|&at| view.contains(at))
                .collect::<Vec<_>>()
        };
        let (sealed, open) = (places(Cell::Sealed, 0), places(Cell::Open, 0));
        if sealed.len() as f64 * map.pitch.powi(2) < LARGE * view.size().x * view.size().y {
            return None;
        }
        // A slit is too fine for the map, but shows in the picture, if no lamp hides it.
        let has_lamps = is_distant.clone().any(|it| !it)
            || scene.shapes.iter().any(|shape| shape.emit.is_some());
        // Pixels beside a wall have some of the light on its other side.
        let leaks =
            !has_lamps && self.mean_light(&places(Cell::Sealed, 3)) > 3e-4 * self.mean_light(&open);
        let indoors = open.iter().step_by(23).filter(|&&at| self.is_indoors(at, 4.0 * map.pitch));
        // A porch or a nook in a legend is no room, but one small room with a window is.
        let has_windows = !scene.description.openings.is_empty()
            || !scene.shapes.iter().all(|shape| is_matt(scene, shape));
        let negligible = sealed.len() / if has_windows { 400 } else { 40 };
        (!leaks && 23 * indoors.count() <= negligible).then(|| {
            "the sun or sky reaches no room; cut windows with `openings`, or give their shapes a rule \
             with `opening: true`, and `ignore` any frame around the drawing".into()
        })
    }

    fn mean_light(&self, places: &[Point]) -> f64 {
        let frame = &self.setup.plan.frame;
        let light = |&place: &Point| {
            let Point { x, y } = frame.in_pixels(place);
            let (x, y) = ((x as usize).min(frame.width - 1), (y as usize).min(frame.height - 1));
            self.film.pixels[y * frame.width + x].iter().sum::<f64>()
        };
        places.iter().map(light).sum::<f64>() / places.len().max(1) as f64
    }

    /// Whether there are walls nearly all round, most of them farther than `clearance`.
    fn is_indoors(&self, place: Point, clearance: f64) -> bool {
        let (mut ways_out, mut near) = (0, 0);
        for step in 0..24 {
            let direction = Point::from_angle(TAU * (f64::from(step) + 0.3) / 24.0);
            let distance = self.tracer().cast(&Ray::new(place, direction)).distance;
            ways_out += u32::from(distance.is_infinite());
            near += u32::from(distance < clearance);
            if ways_out > 2 {
                return false;
            }
        }
        near < 8
    }
}

fn is_matt(scene: &Scene, shape: &Shape) -> bool {
    let material = shape.material.as_deref().map(|name| &scene.description.materials[name]);
    matches!(material, None | Some(Material::Diffuse(_)))
}

/// The walls that rooms are made of: matt, and not wholly round like a ball in the sun.
fn barriers(scene: &Scene) -> impl Iterator<Item = Segment> {
    let is_barrier = |pieces: &&[Piece]| {
        is_matt(scene, &scene.shapes[pieces[0].shape as usize])
            && !pieces.iter().all(|piece| piece.closed && piece.normals.is_some())
    };
    scene
        .pieces
        .chunk_by(|a, b| a.shape == b.shape)
        .filter(is_barrier)
        .flatten()
        .map(|piece| piece.segment)
}

/// Lets daylight in from the map's corner.
fn flood(map: &Frame, barriers: impl Iterator<Item = Segment>) -> Vec<Cell> {
    let coverage = wall_coverage(map, barriers, &Outline::default());
    let mut cells: Vec<_> = coverage
        .iter()
        .map(|&covered| if covered > 0 { Cell::Wall } else { Cell::Sealed })
        .collect();
    let mut pending = vec![0_usize];
    while let Some(index) = pending.pop() {
        // The margin is clear, so a step off one side of the map does no harm.
        if cells.get(index) == Some(&Cell::Sealed) {
            cells[index] = Cell::Open;
            pending.extend(
                [1, map.width].iter().flat_map(|&step| [index + step, index.wrapping_sub(step)]),
            );
        }
    }
    cells
}
