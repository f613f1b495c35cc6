use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::audit::audit;
use super::*;

fn random_point(rng: &mut Xoshiro256PlusPlus) -> Point {
    Point::new(rng.random(), rng.random())
}

fn to_f32(point: Point) -> Point {
    Point::new(f64::from(point.x as f32), f64::from(point.y as f32))
}

/// Near-collinear overlaps, a pencil through one point, a noisy grid or plain crossings.
fn dirt(kind: u64, rng: &mut Xoshiro256PlusPlus) -> Vec<Segment> {
    let noise = 10_f64.powf(rng.random_range(-17.0..-4.0));
    let line = Segment::new(random_point(rng), random_point(rng));
    let mut one = || {
        let (a, b) = match kind % 4 {
            0 => (line.at(rng.random()), line.at(rng.random())),
            1 => {
                let arm = Point::from_angle(rng.random_range(0.0..7.0));
                (line.a + arm * rng.random(), line.a - arm * rng.random())
            }
            2 => {
                let mut node = || f64::from(rng.random_range(0..5)) / 7.0;
                (Point::new(node(), node()), Point::new(node(), node()))
            }
            _ => (random_point(rng), random_point(rng)),
        };
        let [a, b] = [a, b].map(|end| end + random_point(rng) * noise);
        if kind.is_multiple_of(3) { Segment::new(to_f32(a), to_f32(b)) } else { Segment::new(a, b) }
    };
    (0..24).map(|_| one()).collect()
}

#[test]
fn dirty_walls_come_out_clean_and_unbroken_at_any_place_and_scale() {
    for seed in 0..600 {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (scale, offset) =
            [(1.0, 0.0), (1e-6, 0.0), (1.0, 1e6), (1e6, -3e5), (1.0, 0.0)][seed as usize % 5];
        let place = |p: Point| p * scale + Point::new(offset, offset);
        let segments: Vec<_> =
            dirt(seed, &mut rng).iter().map(|s| Segment::new(place(s.a), place(s.b))).collect();
        let weld = scale * [0.0, 0.0, 1e-7, 1e-5, 1e-3, 3e-2][rng.random_range(0..6)];
        let walls = repair(&segments, &[], weld).unwrap();
        assert_eq!(audit(&segments, &walls), Ok(()), "seed {seed}");
    }
}

#[test]
fn clean_walls_are_untouched() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let once = repair(&dirt(7, &mut rng), &[], 0.0).unwrap();
    let segments: Vec<_> = (0..once.len()).map(|wall| once.segment(wall)).collect();
    let lone = Point::new(2.0, 0.1);
    let twice = repair(&segments, &[lone], 0.0).unwrap();
    assert!((0..twice.len()).map(|wall| twice.segment(wall)).eq(segments));
    assert_eq!(twice.points.last(), Some(&lone));
    assert_eq!(twice.repairs, Repairs { weld: twice.repairs.weld, ..Repairs::default() });
}

#[test]
fn each_kind_of_repair_is_counted() {
    let segments = [
        [0.0, 0.0, 4.0, 0.0],
        [4.0, 0.0, 0.0, 0.0],
        [1.0, -1.0, 1.0, 1.0],
        [2.0, 0.005, 2.0, 1.0],
        [4.004, 0.0, 5.0, 1.0],
        [3.0, 3.0, 3.0, 3.0],
    ]
    .map(|[ax, ay, bx, by]| Segment::new((ax, ay), (bx, by)));
    let walls = repair(&segments, &[], 0.01).unwrap();
    let expected = Repairs {
        weld: 0.01,
        crossings: 1,
        junctions: 1,
        welded_points: 1,
        doubled_walls: 3,
        zero_length: 1,
    };
    assert_eq!(walls.repairs, expected);
    assert!(walls.points.contains(&Point::new(2.0, 0.0)), "the loose end moves, not the wall");
    assert_eq!(walls.sources(0).iter().map(|s| s.reversed).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn a_gap_under_the_weld_closes_even_between_fine_curves() {
    for pieces in [20, 97, 300, 1000] {
        let on_circle = |i: u32| Point::from_angle(f64::from(i) / f64::from(pieces) * 6.24);
        let arc: Vec<_> =
            (0..pieces).map(|i| Segment::new(on_circle(i), on_circle(i + 1))).collect();
        let [open, closed] = [0.04, 0.05].map(|weld| repair(&arc, &[], weld).unwrap());
        let leaks = |walls: &Walls| {
            (0..2000).any(|step| {
                let ray = Point::from_angle(-0.2 + 0.0002 * f64::from(step));
                !(0..walls.len())
                    .map(|wall| walls.segment(wall))
                    .any(|Segment { a, b }| ray.dot(a) > 0.0 && ray.cross(a) * ray.cross(b) <= 0.0)
            })
        };
        assert!(leaks(&open) && !leaks(&closed), "{pieces} pieces");
    }
}

#[test]
fn three_hundred_walls_through_one_noisy_point() {
    let centre = Point::new(0.31, 0.47);
    let pencil: Vec<_> = (0..300)
        .map(|i| Point::from_angle(f64::from(i) * 0.0104))
        .map(|arm| Segment::new(to_f32(centre + arm), to_f32(centre - arm)))
        .collect();
    for weld in [0.0, 2e-5] {
        let walls = repair(&pencil, &[], weld).unwrap();
        assert_eq!(audit(&pencil, &walls), Ok(()));
    }
}

#[test]
fn slanted_hatching_takes_a_few_pairs_for_each_line() {
    let lines = (0..20_000).map(|i| f64::from(i) * 1e-5);
    let hatching = lines.map(|x| (Segment::new((x, 0.0), (x + 1.0, 1.0)), true));
    let mut pairs = 0;
    close_pairs(hatching, 1e-9, |_, _| {
        pairs += 1;
        Ok(())
    })
    .unwrap();
    assert!(pairs < 20 * 20_000, "{pairs}");
}

#[test]
fn too_many_crossings_are_refused() {
    let grid: Vec<_> = (0..2000)
        .map(f64::from)
        .flat_map(|i| [Segment::new((i, -1.0), (i, 2e3)), Segment::new((-1.0, i), (2e3, i))])
        .collect();
    assert!(repair(&grid, &[], 0.0).unwrap_err().to_string().contains("limit on crossings"));
}
