//! Pictures that are known in closed form.

use std::f64::consts::{PI, TAU};

use flatlight::Integrator::{Bundles, Light};

use crate::common::*;

#[test]
fn a_point_light_falls_off_as_one_over_distance() {
    let scene = "lights: [Point(position: (1.2, -0.5), power: 3)]";
    assert_fluence(scene, &ALL, 2000, |x, y| 3.0 / (TAU * (x - 1.2).hypot(y + 0.5)));
}

#[test]
fn the_pixel_around_a_point_light_is_finite() {
    let stage = Stage::new("lights: [Point(position: (1, 1))], view: (min: (0, 0), max: (2, 2))");
    for integrator in ALL {
        let found = mean(stage.render(integrator, 1, 1_000_000).pixels());
        assert_near(found, 2.0 * (1.0 + 2_f64.sqrt()).ln() / (PI * 2.0), 0.005);
    }
}

#[test]
fn a_spot_lights_only_its_fan() {
    let scene = "lights: [Spot(position: (2, -1), direction: 45, spread: 90)]";
    let fluence =
        |x: f64, y: f64| if x > 2.0 { 2.0 / (PI * (x - 2.0).hypot(y + 1.0)) } else { 0.0 };
    assert_fluence(scene, &ALL, 2000, fluence);
}

#[test]
fn an_emitting_segment_gives_radiance_times_angle_on_both_sides() {
    let scene = "geometry: [Polyline(points: [(1, 2), (3, 2)], emit: (radiance: 2))]";
    let angle = |x: f64, y: f64| ((3.0 - x) / (y - 2.0)).atan() - ((1.0 - x) / (y - 2.0)).atan();
    assert_fluence(scene, &ALL, 20_000, |x, y| 2.0 * angle(x, y).abs());
}

#[test]
fn an_emitting_disc_gives_radiance_times_angle() {
    let scene = format!(
        r#"geometry: [Circle(center: (2, -1.5), radius: 1.2, material: "black", emit: ())],
        materials: {{{BLACK}}}"#
    );
    assert_fluence(&scene, &ALL, 40_000, |x, y| 2.0 * (1.2 / (x - 2.0).hypot(y + 1.5)).asin());
}

#[test]
fn a_beam_is_as_bright_at_any_angle() {
    for degrees in [0.0_f64, 17.0, 45.0, 90.0, 200.0] {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let (x, y) = (2.0 - 4.0 * cos, 2.0 - 4.0 * sin);
        let scene = format!("lights: [Beam(position: ({x}, {y}), direction: {degrees}, width: 3)]");
        let across = |x: f64, y: f64| ((x - 2.0) * sin - (y - 2.0) * cos).abs();
        assert_fluence(
            &scene,
            &ALL,
            500,
            |x, y| if across(x, y) < 1.5 { 1.0 / 3.0 } else { f64::NAN },
        );
    }
}

#[test]
fn a_glowing_room_is_evenly_lit_whatever_its_walls_reflect_with() {
    for material in [
        "Diffuse(albedo: Grey(0.6))",
        "Mirror(reflectance: Grey(0.6))",
        "Mix([(3, Diffuse(albedo: Grey(0.5))), (1, Mirror(reflectance: Grey(0.9)))])",
    ] {
        let scene = format!(
            r#"geometry: [Polygon(points: [(-1, 0), (4, 0), (5, 5), (2, 4), (0, 4.5)],
                material: "wall", emit: (radiance: 2))], materials: {{"wall": {material}}}"#
        );
        assert_fluence(&scene, &ALL, 12_000, |_, _| TAU * 2.0 / 0.4);
    }
}

#[test]
fn a_diffuse_circle_adds_an_even_glow() {
    let scene =
        r#"geometry: [Circle(center: (0, 0), radius: 6)], lights: [Point(position: (0, 0))]"#;
    let direct = |x: f64, y: f64| if x.max(y) < 1.0 { f64::NAN } else { 1.0 / (TAU * x.hypot(y)) };
    assert_fluence(scene, &ALL, 25_000, |x, y| direct(x, y) + 0.7 / (2.0 * 6.0 * 0.3));
}

#[test]
fn a_diffuse_floor_reflects_by_the_cosine() {
    // The spot lights all of the floor and none of the view, as half of a point light of power 1.
    let floor = |material| {
        format!(
            r#"geometry: [Polyline(points: [(-5000, -1), (5000, -1)], material: "floor")],
            materials: {{"floor": {material}}},"#
        )
    };
    let indirect =
        |x: f64, y: f64| 0.8 * (y + 2.0) / (4.0 * ((x - 1.0).powi(2) + (y + 2.0).powi(2)));
    let above = "lights: [Spot(position: (1, 0), direction: -90, spread: 180, power: 0.5)]";
    assert_fluence(&(floor("Diffuse(albedo: Grey(0.8))") + above), &ALL, 20_000, indirect);
    let below = "lights: [Point(position: (1, -2))]";
    assert_fluence(&(floor("Translucent(transmission: 0.8)") + below), &ALL, 40_000, indirect);
}

#[test]
fn a_mirror_wedge_is_a_kaleidoscope() {
    // The view lies in a wedge of 60° whose apex is at (-4, 0).
    let wedge = r#"Polyline(points: [(96, 0), (-4, 0), (46, 86.60254)], material: "mirror")"#;
    let materials = r#"materials: {"mirror": Mirror(), "air": Medium()}"#;
    let images = |x: f64, y: f64, of_one: &dyn Fn(f64) -> f64| {
        let angles = (0..3).flat_map(|k| [1.0, -1.0].map(|s| f64::from(k) * TAU / 3.0 + s * 0.5));
        angles.map(|a| of_one((x + 4.0 - 2.5 * a.cos()).hypot(y - 2.5 * a.sin()))).sum::<f64>()
    };
    let place = format!("({}, {})", 2.5 * 0.5_f64.cos() - 4.0, 2.5 * 0.5_f64.sin());
    let point = format!("geometry: [{wedge}], {materials}, lights: [Point(position: {place})]");
    assert_fluence(&point, &[Light, Bundles], 4000, |x, y| images(x, y, &|r| 1.0 / (TAU * r)));
    // A glowing ring that blocks nothing is a light that both can find.
    let ring = format!(r#"Circle(center: {place}, radius: 1, material: "air", emit: ())"#);
    let ring = format!("geometry: [{wedge}, {ring}], {materials}, tolerance: 1e-4");
    assert_fluence(&ring, &ALL, 25_000, |x, y| images(x, y, &|r| 4.0 * r.recip().asin()));
}

#[test]
fn a_glass_disc_under_the_sky_concentrates_light_by_its_index() {
    let scene = r#"geometry: [Circle(center: (0, 0), radius: 4, material: "glass")],
        materials: {"glass": Glass(ior: 1.5)}, lights: [Sky()]"#;
    assert_fluence(scene, &ALL, 60_000, |x, y| match x.hypot(y) {
        r if r > 4.0 => TAU,
        r => 4.0 * 1.5 * (4.0 / (1.5 * r)).min(1.0).asin(),
    });
}

#[test]
fn the_sun_casts_a_shadow_and_the_sky_fills_it() {
    let scene = format!(
        r#"geometry: [Polyline(points: [(-2, -1), (1, -1)], material: "black")], materials: {{{BLACK}}},
        lights: [Sky(radiance: 0.5), Sun(direction: 90, irradiance: 2)]"#
    );
    let hidden = |x: f64, y: f64| ((1.0 - x) / (y + 1.0)).atan() + ((2.0 + x) / (y + 1.0)).atan();
    let sun = |x| if x > 1.0 { 2.0 } else { 0.0 };
    assert_fluence(&scene, &ALL, 20_000, |x, y| 0.5 * (TAU - hidden(x, y)) + sun(x));
}

#[test]
fn an_absorbing_medium_dims_each_channel_exponentially() {
    let scene = r#"geometry: [Circle(center: (0, 0), radius: 20, material: "ink")],
        materials: {"ink": Medium(absorption: Rgb(0.3, 0.8, 2))}, lights: [Point(position: (1, -0.5))]"#;
    assert_fluence(scene, &ALL, 4000, |x, y| {
        let r = (x - 1.0).hypot(y + 0.5);
        [0.3, 0.8, 2.0].map(|rate: f64| (-rate * r).exp() / (3.0 * TAU * r)).iter().sum()
    });
}

#[test]
fn an_endless_medium_absorbs_everything_at_the_known_radius() {
    // A quarter of the plane is enough by symmetry.
    let stage = Stage::new(
        r#"geometry: [Circle(center: (0, 0), radius: 30, material: "fog")],
        materials: {"fog": Medium(absorption: Grey(1), scattering: Rgb(0.5, 1, 2))},
        lights: [Point(position: (0, 0))], view: (min: (0, 0), max: (6, 6))"#,
    );
    for integrator in ALL {
        let picture = stage.render(integrator, 24, 3000);
        for (channel, scattering) in [0.5, 1.0, 2.0].into_iter().enumerate() {
            let (mut total, mut moment) = (0.0, 0.0);
            for (index, pixel) in picture.pixels().iter().enumerate() {
                let [x, y] = [index % 24, index / 24].map(|step| (step as f64 + 0.5) / 4.0);
                let absorbed = 4.0 * f64::from(pixel[channel]) / 16.0;
                (total, moment) = (total + absorbed, moment + absorbed * (x * x + y * y));
            }
            assert_near(total, 1.0, 0.02);
            // Sheppard's correction, for taking each pixel's light at its centre.
            assert_near(moment - 1.0 / (6.0 * 16.0), 2.0 / (1.0 + scattering), 0.03);
        }
    }
}

#[test]
fn a_thousand_lights_add_up() {
    let lamps = (0..1000).map(|i| (f64::from(i) * 0.004, f64::from(1 + i % 7)));
    let list: String = lamps
        .clone()
        .map(|(x, power)| format!("Point(position: ({x}, -1), power: {power}),"))
        .collect();
    let fluence = |x: f64, y: f64| {
        lamps.clone().map(|(at, power)| power / (TAU * (x - at).hypot(y + 1.0))).sum()
    };
    assert_fluence(&format!("lights: [{list}]"), &ALL, 30_000, fluence);
}
