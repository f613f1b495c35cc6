//! Doors, by their swings: a quarter circle, with a leaf from its hinge to one end.

use super::role::Role;
use super::sketch::{Mark, Sketch, holds};
use crate::geometry::{Bounds, Point};

/// Each costs a look at every mark.
const MOST_SWINGS: usize = 3000;

struct Swing {
    hinge: Point,
    radius: f64,
    ends: [Point; 2],
}

pub(super) fn find(sketch: &mut Sketch) {
    let size = sketch.size();
    let is_free =
        |mark: &Mark| mark.may_be_wall() && mark.size() < 0.3 * size && !mark.is_filled_dark();
    let swings = sketch.marks.iter().enumerate().filter(|(_, mark)| is_free(mark)).flat_map(
        |(number, mark)| {
            let swings = mark.runs.iter().flat_map(|run| swings(run, 55.0));
            let fits = move |swing: &Swing| {
                (0.005 * size..0.2 * size).contains(&swing.radius)
                    && mark.size() < 2.4 * swing.radius
            };
            swings.filter(fits).map(move |swing| (number, swing))
        },
    );
    let mut doors = Vec::new();
    for (arc, swing) in swings.take(MOST_SWINGS) {
        let near = Bounds::around([swing.hinge]).grown(1.25 * swing.radius);
        let is_leaf = |&(number, mark): &(usize, &Mark)| {
            let reaches = |point: Point| {
                mark.runs.iter().flatten().any(|&at| (at - point).length() < 0.17 * swing.radius)
            };
            (number == arc
                || (holds(near, mark.bounds)
                    && is_free(mark)
                    && mark.extent()[1] < 0.2 * swing.radius))
                && reaches(swing.hinge)
                && swing.ends.into_iter().any(reaches)
        };
        let leaves: Vec<_> =
            sketch.marks.iter().enumerate().filter(is_leaf).map(|(number, _)| number).collect();
        if !leaves.is_empty() {
            doors.extend(leaves.into_iter().chain([arc]));
        }
    }
    sketch.assign(doors, Role::Door);

    for cluster in sketch.clusters(|mark| mark.role == Some(Role::Opening)) {
        let swings = cluster
            .marks
            .iter()
            .flat_map(|&mark| &sketch.marks[mark].runs)
            .any(|run| !self::swings(run, 15.0).is_empty());
        let role = if swings { Role::Door } else { Role::Window };
        cluster.marks.into_iter().for_each(|mark| sketch.marks[mark].role = Some(role));
    }
}

/// The stretches of a polyline that follow a circle for between `least` and 110 degrees.
fn swings(run: &[Point], least: f64) -> Vec<Swing> {
    let turn = |&[a, b, c]: &[Point; 3]| {
        let (before, after) = (b - a, c - b);
        let is_even =
            before.length() < 2.5 * after.length() && after.length() < 2.5 * before.length();
        let turn = before.cross(after).atan2(before.dot(after)).to_degrees();
        if is_even && (0.5..35.0).contains(&turn.abs()) { turn.signum() } else { 0.0 }
    };
    let turns: Vec<_> = run.array_windows().map(turn).collect();
    let (mut found, mut start) = (Vec::new(), 0);
    for stretch in turns.chunk_by(|a, b| a == b) {
        let points = &run[start..start + stretch.len() + 2];
        start += stretch.len();
        let (a, b, c) = (points[0], points[points.len() / 2], points[points.len() - 1]);
        let (u, v) = (b - a, c - a);
        let hinge = a + (u.left() * v.dot(v) - v.left() * u.dot(u)) / (2.0 * u.cross(v));
        let radius = (a - hinge).length();
        let length: f64 = points.array_windows().map(|&[a, b]| (b - a).length()).sum();
        let is_round = points.iter().all(|&at| ((at - hinge).length() / radius - 1.0).abs() < 0.05);
        if stretch[0] != 0.0 && is_round && (least..110.0).contains(&(length / radius).to_degrees())
        {
            found.push(Swing { hinge, radius, ends: [a, c] });
        }
    }
    found
}
