//! Visibility polygons against brute force, from awkward places.

use std::f64::consts::{PI, TAU};

use flatlight_rays::{Point, Ray, Segment, Tracer, Visibility};
use rand::RngExt;

use crate::brute_force::{BruteForce, distance};
use crate::exact_hits::awkward_ray;
use crate::scenes::{PLACEMENTS, Random, lattice, placed, polar, polygon, random, skyline, star};
use crate::tracers;

fn cross(a: Point, b: Point) -> f64 {
    a.x * b.y - a.y * b.x
}

fn edges(corners: &[Point]) -> impl Iterator<Item = Segment> {
    polygon(corners).into_iter()
}

/// Between the directions of two neighbouring ends of walls, one wall is in sight, or none. So an
/// exact ray through the middle of each such wedge tells all. Gives each ray's direction, walls and
/// distance, and the area.
fn wedges(
    walls: &[Segment],
    oracle: &BruteForce,
    frame: &[Point; 4],
    from: Point,
) -> (Vec<(Point, Vec<usize>, f64)>, f64) {
    let ends =
        walls.iter().flat_map(|wall| [wall.a, wall.b]).chain(*frame).filter(|&end| end != from);
    let mut angles: Vec<_> = ends.map(|end| (end.y - from.y).atan2(end.x - from.x)).collect();
    angles.extend([-PI, -2.0, -1.0, 0.5, 2.0, PI]);
    angles.sort_by(f64::total_cmp);
    let (mut sights, mut area) = (Vec::new(), 0.0);
    for pair in angles.windows(2).filter(|pair| pair[1] - pair[0] > 1e-13) {
        let way = polar(1.0, (pair[0] + pair[1]) / 2.0);
        let reach = |line: &Segment, way| {
            cross(line.a - from, line.b - line.a) / cross(way, line.b - line.a)
        };
        let (first, _) = oracle.first(&Ray::new(from, way));
        let sides = edges(frame).filter(|side| cross(way, side.b - side.a) > 0.0);
        let side = sides.min_by(|a, b| reach(a, way).total_cmp(&reach(b, way))).unwrap();
        let line = first.first().map_or(side, |&wall| walls[wall]);
        if reach(&line, way) > 0.0 {
            let [right, left] = [pair[0], pair[1]].map(|angle| reach(&line, polar(1.0, angle)));
            area += right * left * (pair[1] - pair[0]).sin() / 2.0;
        }
        if pair[1] - pair[0] > 1e-7 {
            sights.push((way, first, reach(&line, way)));
        }
    }
    (sights, area)
}

/// The segment and distance of the polygon's edge in a direction.
fn look(view: &Visibility, from: Point, way: Point) -> (Option<usize>, f64) {
    let crossed = edges(view.corners()).zip(view.segments()).filter_map(|(edge, &segment)| {
        let (a, b) = (edge.a - from, edge.b - from);
        (cross(a, way) >= 0.0 && cross(way, b) > 0.0)
            .then(|| (segment, cross(a, b - a) / cross(way, b - a)))
    });
    crossed.fold((None, 0.0), |far, next| if next.1 > far.1 { next } else { far })
}

fn check(scene: fn(&mut Random) -> Vec<Segment>) {
    for (seed, (placement, place)) in (0..8).zip(PLACEMENTS.iter().cycle()) {
        let random = &mut random(seed);
        let walls = placed(&scene(random), *place);
        let (oracle, tracers) = (BruteForce::new(&walls), tracers(&walls));
        let bounds = tracers[0].1.bounds();
        for _ in 0..16 {
            let from = awkward_ray(&walls, *place, random).origin();
            let (min, max) = (
                Point::new(bounds.min.x.min(from.x), bounds.min.y.min(from.y)),
                Point::new(bounds.max.x.max(from.x), bounds.max.y.max(from.y)),
            );
            let frame = [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)];
            let (sights, area) = wedges(&walls, &oracle, &frame, from);
            let size = (max.x - min.x).max(max.y - min.y);
            let blur = 1e-11 * size + 1e-14 * from.x.abs();
            let radius = size * random.random_range(0.02..0.6);
            for (kind, tracer) in &tracers[..3] {
                let case = format!("{kind:?}, seed {seed}, {placement}, from {from:?}");
                let [view, near] =
                    [None, Some(radius)].map(|radius| tracer.visible(from, radius).unwrap());
                assert!(
                    (view.area() - area).abs() <= 10.0 * blur * size,
                    "{case}: {}, not {area}",
                    view.area()
                );
                for (view, play) in [(&view, 10.0 * blur * size), (&near, 2e-4 * radius * radius)] {
                    let drawn: f64 =
                        edges(view.corners()).map(|edge| cross(edge.a - from, edge.b - from)).sum();
                    assert!((drawn / 2.0 - view.area()).abs() <= play, "{case}: {view:?}");
                    for (edge, next) in edges(view.corners()).zip(edges(view.corners()).skip(1)) {
                        let (back, onward) = (edge.a - edge.b, next.b - next.a);
                        assert!(
                            cross(back, onward) != 0.0
                                || back.x * onward.x + back.y * onward.y < 0.0,
                            "{case}: a needle at {edge:?}"
                        );
                    }
                    for (edge, segment) in edges(view.corners()).zip(view.segments()) {
                        let apart = |wall: usize| {
                            distance(&walls[wall], edge.a).max(distance(&walls[wall], edge.b))
                        };
                        assert!(
                            edge.a != edge.b && segment.is_none_or(|wall| apart(wall) <= blur),
                            "{case}: {edge:?}"
                        );
                    }
                }
                for (way, first, reach) in &sights {
                    let (segment, seen) = look(&view, from, *way);
                    assert_eq!(segment, first.first().copied(), "{case} toward {way:?}");
                    assert!(
                        (seen - reach).abs() <= 1e-4 * size || first.is_empty(),
                        "{case} toward {way:?}"
                    );
                    let (near_segment, near_seen) = look(&near, from, *way);
                    let wanted = if first.is_empty() { radius } else { reach.min(radius) };
                    assert!(
                        (near_seen - wanted).abs() <= 1e-4 * size,
                        "{case} within {radius} toward {way:?}"
                    );
                    assert_eq!(
                        near_segment,
                        segment.filter(|_| *reach < radius),
                        "{case} within {radius}"
                    );
                }
            }
        }
    }
}

#[test]
fn lattices() {
    check(lattice);
}

#[test]
fn slivers() {
    check(star);
}

#[test]
fn stepped_rooms() {
    check(skyline);
}

#[test]
fn a_circle_is_cut_by_a_wall() {
    let tracer = Tracer::new(&[Segment::new((1.0, -9.0), (1.0, 9.0))]).unwrap();
    let area = |x, radius| tracer.visible((x, 0.0), Some(radius)).unwrap().area();
    assert!((area(0.0, 2.0) - (4.0 * TAU / 3.0 + 3.0_f64.sqrt())).abs() < 1e-12);
    assert!((area(0.0, 0.5) - PI / 4.0).abs() < 1e-12 && (area(1.0, 2.0) - 4.0 * PI).abs() < 1e-12);
    assert_eq!(tracer.visible((0.0, 0.0), Some(0.5)).unwrap().corners().len(), 360);
}

#[test]
fn a_room_has_only_its_own_corners_from_anywhere_in_it() {
    let corners = [(0.0, 0.0), (5.0, 0.0), (5.0, 3.0), (0.0, 3.0)].map(Point::from);
    let mut walls = polygon(&corners);
    let tracer = Tracer::new(&walls).unwrap();
    walls.extend([Segment::new((2.0, 0.0), (2.0, -1.0)), Segment::new((5.0, 2.0), (6.0, 2.0))]);
    assert_eq!(Tracer::new(&walls).unwrap().visible((4.0, 2.1), None).unwrap().corners().len(), 4);
    for from in [(1.0, 1.0), (2.5, 1.5), (0.0, 0.0), (5.0, 1.0), (5.0, 3.0)] {
        let view = tracer.visible(from, None).unwrap();
        assert_eq!(view.area(), 15.0, "{from:?}");
        assert!(
            view.corners().len() == 4
                && view.corners().iter().all(|corner| corners.contains(corner)),
            "{view:?}"
        );
    }
}

#[test]
fn odd_questions_get_errors() {
    let tracer = Tracer::new(&[]).unwrap();
    assert_eq!(tracer.visible((0.5, 0.5), Some(f64::INFINITY)).unwrap().area(), 1.0);
    for (x, radius) in [(f64::NAN, 1.0), (1e300, 1.0), (0.0, 0.0), (0.0, -1.0), (0.0, f64::NAN)] {
        assert!(tracer.visible((x, 0.0), Some(radius)).is_err(), "{x} {radius}");
    }
}
