//! What only `bundles` promises: exact direct light, and a picture that is clean soon.

use std::f64::consts::TAU;

use flatlight::Integrator::{Bundles, Light};
use flatlight::{Job, RenderOptions, Scene};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::common::*;

#[test]
fn direct_light_is_exact_whatever_the_seed_even_behind_specks() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
    for case in 0..6 {
        let mut wall = |index: usize| {
            let [x, y, dx, dy] = [(); 4].map(|()| random.random_range(0.0..1.0));
            let length = if index < 6 { 30.0 } else { 0.6 };
            [32.0 * x, 32.0 * y, length * (dx - 0.5), length * (dy - 0.5)]
        };
        let walls: Vec<[f64; 4]> = (0..40).map(&mut wall).collect();
        let lines: String = walls
            .iter()
            .map(|[x, y, dx, dy]| {
                format!("Polyline(points: [({x}, {y}), ({}, {})]),", x + dx, y + dy)
            })
            .collect();
        let (lamp, is_sun) = ([3.3 + 5.0 * f64::from(case), 15.2], case % 3 == 2);
        let light = if is_sun {
            "Sun(direction: 45)".into()
        } else {
            format!("Point(position: ({}, {}))", lamp[0], lamp[1])
        };
        let stage = Stage::new(&format!(
            "geometry: [{lines}], lights: [{light}], view: (min: (0, 0), max: (32, 32)), max_bounces: 0"
        ));
        let [picture, again] = [1, 2].map(|seed| {
            stage.run(&format!(
                "scene.ron --integrator bundles --width 32 --samples 0.1 --seed {seed} -o a.pfm"
            ));
            stage.pfm("a.pfm")
        });
        assert_eq!(picture, again);
        let fluence = |x: f64, y: f64| {
            let (u, v) = if is_sun { (-100.0, -100.0) } else { (lamp[0] - x, lamp[1] - y) };
            let hides = |&[a, b, dx, dy]: &[f64; 4]| {
                let shares = [(a - x) * dy - (b - y) * dx, (a - x) * v - (b - y) * u]
                    .map(|top| top / (u * dy - v * dx));
                shares.iter().all(|share| (0.0..1.0).contains(share))
            };
            let open = if is_sun { 1.0 } else { 1.0 / (TAU * u.hypot(v)) };
            (if walls.iter().any(hides) { 0.0 } else { open }, open)
        };
        for (index, pixel) in picture.iter().enumerate() {
            let error = |count: u32, stride: u64| {
                let share = |step: u64| ((step % u64::from(count)) as f64 + 0.5) / f64::from(count);
                let at = |step| {
                    fluence(
                        (index % 32) as f64 + share(step),
                        (index / 32) as f64 + share(step * stride),
                    )
                };
                let (lit, open) = (0..count.into())
                    .map(at)
                    .fold((0.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
                (grey(pixel) * f64::from(count) - lit).abs() / open
            };
            // Fibonacci lattices: a coarse one is enough for most pixels.
            assert!(
                error(233, 144) < 0.003 || error(46_368, 28_657) < 0.01,
                "case {case}, pixel {index}"
            );
        }
    }
}

const FLAT: &str = r#"geometry: [
        Polyline(points: [(3, 1), (1, 1), (1, 7), (7, 7), (7, 1), (5, 1)]), Polyline(points: [(3, 1), (5, 1)], material: "pane"),
        Polyline(points: [(4, 7), (4, 5)], material: "paper"), Polyline(points: [(4, 5), (6, 5)], material: "gloss"),
        Polyline(points: [(1.2, 2), (1.2, 4)], material: "mirror"), Circle(center: (5.5, 3), radius: 0.5, material: "glass"),
        Rectangle(min: (2, 4), max: (3, 5), material: "ink"), Circle(center: (2, 6), radius: 0.1, emit: (radiance: 3)),
    ],
    materials: {"pane": Pane(color: Rgb(1, 0.9, 0.7)), "paper": Translucent(albedo: Grey(0.8)), "mirror": Mirror(),
        "gloss": Mix([(2, Diffuse(albedo: Rgb(0.8, 0.4, 0.2))), (1, Mirror(roughness: 0.2))]),
        "glass": Glass(abbe: 30, absorption: Grey(0.3)), "ink": Medium(absorption: Rgb(1, 0.2, 0))},
    lights: [Sun(direction: 110), Sky(radiance: 0.1), Spot(position: (6, 6), direction: 200, spread: 60), Point(position: (3, 2))],
    view: (min: (0, 0), max: (8, 8))"#;

#[test]
fn it_agrees_with_light_on_every_kind_of_surface_and_lamp() {
    for view in ["min: (0, 0), max: (8, 8)", "min: (3, 2), max: (6.5, 5.5)"] {
        let stage = Stage::new(&FLAT.replace("min: (0, 0), max: (8, 8)", view));
        let [found, expected] = [(Bundles, 5000), (Light, 40_000)]
            .map(|(integrator, samples)| stage.render(integrator, 8, samples));
        for (index, (found, expected)) in
            found.pixels().as_flattened().iter().zip(expected.pixels().as_flattened()).enumerate()
        {
            assert!(
                (found / expected - 1.0).abs() < 0.015,
                "{view}, pixel {}: {found} for {expected}",
                index / 3
            );
        }
    }
}

#[test]
fn it_is_the_default_among_matt_walls_only() {
    let room = |material: &str, more: &str| {
        let stage = Stage::new(&format!(
            r#"geometry: [Rectangle(min: (0, 0), max: (4, 4), material: "m")], materials: {{"m": {material}}}, lights: [Point(position: (1, 1))], {more}"#
        ));
        stage.run("scene.ron --width 128 --samples 0.1 --stats stats.json");
        let stats: serde_json::Value =
            serde_json::from_slice(&std::fs::read(stage.path("stats.json")).unwrap()).unwrap();
        stats["integrator"].as_str().unwrap().to_owned()
    };
    let laser = Stage::new(
        "geometry: [Rectangle(min: (0, 0), max: (4, 4))], lights: [Beam(position: (1, 1), width: 0.01)]",
    );
    laser.run("scene.ron --width 128 --samples 0.1 --stats stats.json");
    assert!(
        std::fs::read_to_string(laser.path("stats.json"))
            .unwrap()
            .contains(r#""integrator": "light""#)
    );
    let matt = "Diffuse(albedo: Grey(0.7))";
    assert_eq!([room(matt, ""), room(matt, "max_bounces: 0")], ["bundles"; 2]);
    assert_eq!(
        [
            room("Mirror(reflectance: Grey(0.7))", ""),
            room(matt, "max_bounces: 2"),
            room("Diffuse()", "")
        ],
        ["light"; 3]
    );
}

#[test]
fn a_render_stops_at_the_noise_that_is_asked_for() {
    let text = "Scene(geometry: [Rectangle(min: (0, 0), max: (6, 4)), Circle(center: (3, 2), radius: 0.7)], lights: [Point(position: (1, 1))])";
    for (integrator, noise) in [(Bundles, 0.004), (Light, 0.03)] {
        let [one, other] = [1, 2].map(|seed| {
            let mut options = RenderOptions::default();
            (options.integrator, options.noise, options.seed, options.width) =
                (Some(integrator), Some(noise), Some(seed), Some(128));
            let mut job =
                Job::new(Scene::from_text("a.ron", text).unwrap(), &options, &()).unwrap();
            job.run(&()).unwrap();
            assert!(job.noise().unwrap() <= noise);
            job.picture()
        });
        let typical = mean(one.pixels());
        let pairs = one
            .pixels()
            .iter()
            .zip(other.pixels())
            .map(|(a, b)| (grey(a), grey(b)))
            .filter(|pair| pair.0 > 0.2 * typical);
        let squares: Vec<_> = pairs.map(|(a, b)| ((a - b) / a).powi(2) / 2.0).collect();
        let found = (squares.iter().sum::<f64>() / squares.len() as f64).sqrt();
        assert!((0.2 * noise..1.3 * noise).contains(&found), "{integrator:?}: {found}");
    }
}

#[test]
fn every_ray_is_counted_logged_and_mapped() {
    let stage = Stage::new(FLAT);
    stage.run("scene.ron --integrator bundles --width 8 --samples 0.1 --stats s.json --ray-log r.csv --cost-map c.png");
    let stats: serde_json::Value =
        serde_json::from_slice(&std::fs::read(stage.path("s.json")).unwrap()).unwrap();
    let log = std::fs::read_to_string(stage.path("r.csv")).unwrap();
    assert_eq!(stats["rays"], log.lines().count() - 1);
    for kind in ["light", "bounce", "gather", "bundle"] {
        assert_eq!(
            stats["histograms"]["by_kind"][kind]["rays"],
            log.lines().skip(1).filter(|row| row.contains(&format!(",{kind},"))).count()
        );
    }
    assert_ne!(image::open(stage.path("c.png")).unwrap().into_rgb8()[(4, 4)].0, [0; 3]);
}

#[test]
fn light_that_fades_through_a_long_corridor_is_right_near_its_lamp() {
    let stage = Stage::new(
        r#"geometry: [Rectangle(min: (0, 0), max: (400, 1), material: "m"), Polyline(points: [(3, 0), (3, 0.999)], material: "m")],
        materials: {"m": Diffuse(albedo: Grey(0.5))}, lights: [Point(position: (1, 0.5))], view: (min: (0, 0), max: (2, 1))"#,
    );
    let [found, expected] =
        [Bundles, Light].map(|integrator| mean(stage.render(integrator, 4, 4000).pixels()));
    assert_near(found, expected, 0.01);
}
