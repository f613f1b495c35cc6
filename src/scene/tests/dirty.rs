//! Dirty drawings, all the way to rays on the triangulation.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::geometry::audit;
use crate::{Ray, Segment, Tracer};

/// A room whose sides are overlapping strokes in `f32` that miss each other at the corners, with
/// lines through one point of a side.
fn dirty_room(rng: &mut Xoshiro256PlusPlus) -> Vec<Segment> {
    let (sides, turn) = (rng.random_range(3..9), rng.random_range(0.0..7.0));
    let corner = |index: u32| {
        Point::new(50.0, 50.0)
            + Point::from_angle(turn + std::f64::consts::TAU * f64::from(index) / f64::from(sides))
                * 40.0
    };
    let mut lines = Vec::new();
    for side in (0..sides).map(|index| Segment::new(corner(index), corner(index + 1))) {
        let [near, far] = [rng.random_range(0.1..0.5), rng.random_range(0.5..0.9)];
        lines.extend(
            [(0.0, far), (1.0, near), (near, far)]
                .map(|(from, to)| Segment::new(side.at(from), side.at(to))),
        );
    }
    let hub = lines[0].at(0.4);
    for _ in 0..12 {
        let arm = Point::from_angle(rng.random_range(0.0..7.0)) * 3.0;
        lines.push(Segment::new(hub - arm, hub + arm));
    }
    let noise = 10_f64.powf(rng.random_range(-7.0..-3.8));
    let mut shake = |value: f64| f64::from((value + rng.random_range(-noise..noise)) as f32);
    lines
        .iter()
        .map(|&Segment { a, b }| Segment::new((shake(a.x), shake(a.y)), (shake(b.x), shake(b.y))))
        .collect()
}

#[test]
fn dirty_rooms_stay_closed_and_every_wall_keeps_its_material() {
    for seed in 0..60 {
        let lines = dirty_room(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let class = |index: usize| ["a", "b"][index % 2];
        let element = |(index, Segment { a, b }): (usize, &Segment)| {
            format!(
                r#"<path class="{}" stroke="red" d="M{} {}L{} {}"/>"#,
                class(index),
                a.x,
                a.y,
                b.x,
                b.y
            )
        };
        let body: String = lines.iter().enumerate().map(element).collect();
        let scene =
            drawing(&body, r#"material: "a", rules: [(select: Class("b"), material: "b")]"#);
        assert_eq!(audit(&lines, &scene.walls), Ok(()), "seed {seed}");
        for (index, piece) in scene.pieces.iter().enumerate() {
            assert_eq!(scene.shapes[piece.shape as usize].material.as_deref(), Some(class(index)));
        }

        // Building the tracer validates its mesh. Rays aim at the joints, and just past each.
        let walls: Vec<_> = (0..scene.walls.len()).map(|wall| scene.walls.segment(wall)).collect();
        let tracer = Tracer::new(&walls).unwrap();
        let middle = Point::new(50.3, 49.9);
        for &joint in &scene.walls.points {
            for aside in [0.0, 1e-9, -1e-9, 1e-7, -1e-7, 2e-6, -2e-6] {
                let toward = joint - middle;
                assert!(
                    tracer.cast(&Ray::new(middle, toward + toward.left() * aside)).is_hit(),
                    "seed {seed}"
                );
            }
        }
    }
}
