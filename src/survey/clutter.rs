//! What is drawn around and among the walls: frames, grids, hatching, lettering, legends and furniture.

use std::f64::consts::PI;

use super::role::Role;
use super::sketch::{Cluster, Mark, Sketch, holds};
use crate::geometry::{Bounds, Point, Segment};

/// Lines around the whole sheet, with more drawn free inside them than they have themselves. Dashed
/// lines go too: they stand for what is overhead or hidden.
pub(super) fn frames(sketch: &mut Sketch) {
    if sketch.length_of(|mark| mark.dashed) < 0.3 * sketch.length_of(|_| true) {
        let dashed = sketch.marks.iter_mut().filter(|mark| mark.dashed && mark.fill.is_none());
        dashed.for_each(|mark| mark.role = mark.role.or(Some(Role::Annotation)));
    }
    let (clusters, whole) = (sketch.clusters(Mark::may_be_wall), sketch.bounds.size());
    let spans = |cluster: &&Cluster, share: f64| {
        cluster.bounds.size().x > share * whole.x && cluster.bounds.size().y > share * whole.y
    };
    for frame in clusters.iter().filter(|cluster| spans(cluster, 0.85)).take(8) {
        let is_building = |inner: &Cluster| {
            let Point { x, y } = inner.bounds.size();
            let has_rooms = inner.length > 2.5 * (x + y);
            !std::ptr::eq(inner, frame) && spans(&inner, 0.25) && holds(frame.bounds, inner.bounds) && has_rooms
                && inner.length > 0.6 * frame.length
                // The outer face of a wall follows its inner face closely.
                && x * y < 0.8 * frame.bounds.size().x * frame.bounds.size().y
        };
        let Point { x, y } = frame.bounds.size();
        let is_named = frame.marks.iter().any(|&mark| sketch.marks[mark].role.is_some());
        if !is_named && frame.length < 6.0 * (x + y) && clusters.iter().any(is_building) {
            sketch.assign(frame.marks.iter().copied(), Role::Annotation);
        }
    }
}

/// A line that is about straight, along and across its own direction.
struct Rung {
    mark: usize,
    degrees: i32,
    across: f64,
    span: [f64; 2],
}

/// Rows of six or more like lines at even steps: stairs, hatching, or a grid over the whole sheet.
pub(super) fn patterns(sketch: &mut Sketch) {
    let rung = |(number, mark): (usize, &Mark)| {
        // Rows of seats curve a little.
        let line = Segment::new(mark.runs[0][0], *mark.runs[0].last()?);
        if !mark.may_be_wall() || line.length() < 0.93 * mark.length {
            return None;
        }
        let degrees = ((line.vector().y.atan2(line.vector().x).to_degrees() / 2.0).round() as i32
            * 2)
        .rem_euclid(180);
        let along = Point::from_angle(f64::from(degrees) * PI / 180.0);
        let [a, b] = [line.a, line.b].map(|end| end.dot(along));
        Some(Rung {
            mark: number,
            degrees,
            across: along.cross(line.at(0.5)),
            span: [a.min(b), a.max(b)],
        })
    };
    let mut rungs: Vec<_> = sketch.marks.iter().enumerate().filter_map(rung).collect();
    rungs.sort_by(|a, b| a.degrees.cmp(&b.degrees).then(a.across.total_cmp(&b.across)));
    let (size, mut taken) = (sketch.size(), vec![false; rungs.len()]);
    let mut found = Vec::new();
    for first in 0..rungs.len() {
        let (length, mut row) = (rungs[first].span[1] - rungs[first].span[0], vec![first]);
        let is_sheet_wide = length > 0.7 * sketch.bounds.size().x.min(sketch.bounds.size().y);
        let widest = if is_sheet_wide { length / 5.0 } else { (length / 2.5).min(0.025 * size) };
        let mut step = None;
        for next in (first + 1..rungs.len()).take_while(|_| !taken[first]) {
            let (last, rung) = (&rungs[row[row.len() - 1]], &rungs[next]);
            let gap = rung.across - last.across;
            if rung.degrees != last.degrees
                || gap > step.map_or(widest, |step| 1.15 * step)
                || next > row[row.len() - 1] + 400
            {
                break;
            }
            let is_beside = (0..2).all(|end| {
                (rung.span[end] - last.span[end]).abs()
                    < 0.15 * length + 1.1 * gap * f64::from(!is_sheet_wide)
            });
            if is_beside && gap > step.map_or(1e-4 * size, |step| 0.85 * step) {
                step = step.or(Some(gap));
                row.push(next);
            }
        }
        if row.len() >= 6 {
            row.iter().for_each(|&rung| taken[rung] = true);
            let marks =
                |row: &[usize]| row.iter().map(|&rung| rungs[rung].mark).collect::<Vec<_>>();
            // The first and the last may be walls.
            found.push(if is_sheet_wide {
                (marks(&row), Role::Annotation)
            } else {
                (marks(&row[1..row.len() - 1]), Role::Pattern)
            });
        }
    }
    found.into_iter().for_each(|(marks, role)| sketch.assign(marks, role));
}

/// What touches no large part of the building.
pub(super) fn loose_parts(sketch: &mut Sketch) {
    let (clusters, size) = (sketch.clusters(Mark::may_be_wall), sketch.size());
    let Some(main) = clusters.first() else { return };
    let is_small = |cluster: &&Cluster| cluster.bounds.longer_side() < 0.03 * size;
    let mut small: Vec<_> = clusters.iter().filter(is_small).collect();
    small.sort_by(|a, b| a.bounds.min.x.total_cmp(&b.bounds.min.x));
    let mut is_lettering = vec![false; small.len()];
    for (index, one) in small.iter().enumerate() {
        let reach = one.bounds.grown(0.7 * one.bounds.longer_side());
        for (place, other) in small
            .iter()
            .enumerate()
            .skip(index + 1)
            .take(500)
            .take_while(|(_, other)| other.bounds.min.x < reach.max.x)
        {
            let is_near = other.bounds.min.y < reach.max.y && other.bounds.max.y > reach.min.y;
            if is_near && !holds(one.bounds, other.bounds) {
                (is_lettering[index], is_lettering[place]) = (true, true);
            }
        }
    }
    let mut found: Vec<_> = small
        .iter()
        .zip(is_lettering)
        .filter(|found| found.1)
        .map(|found| (*found.0, Role::Annotation))
        .collect();

    // Where no part stands out, as in a street map, every part counts.
    let has_building = main.bounds.longer_side() > 0.4 * size && !sketch.runs_off(main.bounds);
    let is_wing =
        |cluster: &&Cluster| cluster.bounds.longer_side() > 0.3 * main.bounds.longer_side();
    let wings: Vec<Bounds> =
        clusters.iter().filter(is_wing).map(|cluster| cluster.bounds).collect();
    let is_elaborate = |cluster: &Cluster| {
        cluster.length > 2.4 * (cluster.bounds.size().x + cluster.bounds.size().y)
    };
    let is_named =
        |cluster: &Cluster| cluster.marks.iter().any(|&mark| sketch.marks[mark].role.is_some());
    for cluster in clusters.iter().skip(1).filter(|cluster| {
        has_building
            && (!is_named(cluster)
                || (!is_elaborate(cluster) && cluster.length < 0.05 * main.length))
    }) {
        let marks = || cluster.marks.iter().map(|&mark| &sketch.marks[mark]);
        let is_word = marks().all(|mark| {
            mark.runs.len() > 2 && mark.extent()[1] < 0.03 * size && mark.length > 3.0 * mark.size()
        });
        let is_indoors = wings
            .iter()
            .any(|&wing| wing != cluster.bounds && wing.contains(cluster.bounds.center()));
        let is_a_box = marks().map(|mark| mark.segments().count()).sum::<usize>() <= 4
            || marks().all(|mark| mark.is_closed() && mark.covers);
        let is_apart = !is_indoors && !holds(cluster.bounds, main.bounds) && is_elaborate(main);
        let is_column =
            cluster.bounds.longer_side() < 0.025 * size || marks().any(Mark::is_filled_dark);
        let is_furniture = marks().any(Mark::is_closed)
            && marks().all(|mark| mark.width < 0.004 * size)
            && cluster.bounds.longer_side() < 0.15 * main.bounds.longer_side();
        if (is_word && !is_named(cluster))
            || (is_apart
                && cluster.length < 0.8 * main.length
                && (is_a_box || cluster.length < 0.03 * main.length))
        {
            found.push((cluster, Role::Annotation));
        } else if !is_named(cluster)
            && is_indoors
            && is_furniture
            && !is_column
            && cluster.marks.len() < 12
        {
            found.push((cluster, Role::Furniture));
        }
    }
    let found: Vec<_> =
        found.into_iter().map(|(cluster, role)| (cluster.marks.clone(), role)).collect();
    found.into_iter().for_each(|(marks, role)| sketch.assign(marks, role));
}
