//! Curves that coincide are one wall, and others are not.

use std::f64::consts::{FRAC_PI_2, TAU};

use flatlight::Point;
use kurbo::{CubicBez, ParamCurve, ParamCurveArclen};

use crate::common::*;

fn path(data: &str) -> String {
    format!(r#"Path(data: "{data}", material: "glass")"#)
}

/// On a circle about the origin, to so many decimals.
fn arc(radius: f64, from: f64, to: f64, decimals: usize) -> String {
    let [a, b] = [from, to].map(|angle| Point::from_angle(angle) * radius);
    let (large, sweep) = (u8::from((to - from).abs() > TAU / 2.0), u8::from(to > from));
    format!(
        "M{:.decimals$} {:.decimals$}A{radius} {radius} 0 {large} {sweep} {:.decimals$} {:.decimals$}",
        a.x, a.y, b.x, b.y
    )
}

fn cubic(CubicBez { p0, p1, p2, p3 }: CubicBez) -> String {
    let [a, b, c, d] = [p0, p1, p2, p3].map(|point| format!("{:.3} {:.3}", point.x, point.y));
    format!("M{a}C{b} {c} {d}")
}

#[test]
fn water_in_a_flask_passes_the_beam() {
    assert_near(power(stored("water-in-flask.ron")), 0.8, 0.01, "flask");
}

#[test]
fn cemented_elements_lose_no_light_between_them() {
    let first = "M-3 -6L8 -6A10 10 0 0 1 8 6L-3 6Z";
    for second in [
        "M9.6 -2.8A10 10 0 0 1 9.6 2.8L14 2.8L14 -2.8Z",
        "M8 6A10 10 0 0 0 9.6 2.8A10 10 0 0 0 8 -6L14 -6L14 6Z",
        "M6 8A10 10 0 0 0 9.6 -2.8L14 -2.8L14 8Z",
    ] {
        let scene = inline(&format!(
            "geometry: [{}, {}], lights: [Beam(position: (0, 0), width: 5)], max_bounces: 0,
            detectors: [(from: (13, -3), to: (13, 3), bins: 1)]",
            path(first),
            path(second)
        ));
        assert_near(power(scene), 1.0, 1e-3, second);
    }
}

#[test]
fn arcs_on_a_circle_add_no_wall() {
    for seed in 0..40 {
        let mut between = dice(seed);
        let radius = between(5.0, 50.0).round();
        let mut shapes = vec![format!("Circle(center: (0, 0), radius: {radius})")];
        for _ in 0..=seed % 3 {
            let from = between(0.0, TAU);
            let to = from + between(0.3, 2.5).copysign(between(-1.0, 1.0));
            shapes.push(path(&arc(radius, from, to, if seed % 2 == 0 { 3 } else { 12 })));
        }
        shapes.rotate_left(usize::from(seed % 4 > 1));
        let geometry = format!("geometry: [{}]", shapes.join(","));
        assert_near(length(&inline(&geometry)), TAU * radius, 2e-3 * radius, &geometry);
    }
}

#[test]
fn an_arc_and_its_bezier_are_one_wall() {
    for seed in 0..20 {
        let mut between = dice(seed);
        let quarter = CubicBez::new((10.0, 0.0), (10.0, 5.523), (5.523, 10.0), (0.0, 10.0));
        let from = between(0.0, 0.6);
        let mut shapes =
            [path(&cubic(quarter)), path(&arc(10.0, from + between(0.4, 0.9), from, 6))];
        shapes.rotate_left(seed as usize % 2);
        let geometry = format!("geometry: [{}]", shapes.join(","));
        assert_near(length(&inline(&geometry)), 10.0 * FRAC_PI_2, 0.02, &geometry);
    }
}

#[test]
fn parts_of_a_bezier_in_a_drawing_add_no_wall_whatever_their_fineness() {
    for seed in 0..40 {
        let mut between = dice(seed);
        let mut point = |x| (x, between(10.0, 90.0));
        let whole = CubicBez::new(point(5.0), point(35.0), point(65.0), point(95.0));
        let mut ends = [between(0.0, 0.4), between(0.6, 1.0)];
        ends.rotate_left(seed as usize % 2);
        let mut data = [cubic(whole), cubic(whole.subsegment(ends[0]..ends[1]))];
        data.rotate_left(usize::from(seed % 4 > 1));
        let body = format!(
            r#"<g fill="none" stroke="red"><path d="{}"/><path id="b" d="{}"/></g>"#,
            data[0], data[1]
        );
        let rules =
            if seed % 3 == 0 { "" } else { r#"rules: [(select: Id("b"), material: "glass")]"# };
        assert_near(length(&drawn(&body, rules, "")), whole.arclen(1e-6), 0.15, &body);
    }
}

#[test]
fn curves_that_part_smoothly_share_only_what_they_share() {
    let other = format!("{}A20 20 0 0 1 -12 6", arc(10.0, 0.3, FRAC_PI_2, 9));
    let scene =
        inline(&format!("geometry: [Circle(center: (0, 0), radius: 10), {}]", path(&other)));
    assert_near(length(&scene), 10.0 * TAU + 20.0 * 0.6_f64.asin(), 0.02, &other);
}

#[test]
fn thin_gaps_and_tangent_circles_keep_their_own_points() {
    for seed in 0..30 {
        let mut between = dice(seed);
        let radius = between(2.0, 9.5);
        let center =
            Point::from_angle(between(0.0, TAU)) * (10.0 + radius * [1.0, -1.0][seed as usize % 2]);
        let other = match seed % 3 {
            0 => path(&arc(10.001, between(0.0, 1.0), between(2.0, 3.0), 12)),
            _ => format!("Circle(center: ({}, {}), radius: {radius})", center.x, center.y),
        };
        let shapes = ["Circle(center: (0, 0), radius: 10)".to_owned(), other];
        let apart: f64 =
            shapes.iter().map(|shape| length(&inline(&format!("geometry: [{shape}]")))).sum();
        let geometry = format!("geometry: [{}]", shapes.join(","));
        assert_near(length(&inline(&geometry)), apart, 1e-6, &geometry);
    }
}

#[test]
fn no_light_slips_past_a_line_that_ends_on_a_curve() {
    // The beam is aimed between the circle and the middle of one of its pieces.
    let along =
        inline("geometry: [Circle(center: (0, 0), radius: 10)]").segments()[7].at(0.5).normalized();
    let (end, far) = (along * 10.0, along * 12.0);
    let scene = inline(&format!(
        r#"geometry: [Circle(center: (0, 0), radius: 10, material: "glass"), Polyline(points: [({}, {}), ({}, {})])]"#,
        far.x, far.y, end.x, end.y
    ));
    let from = along * 9.9996 - along.left();
    let hit = flatlight::Tracer::new(&scene.segments())
        .unwrap()
        .cast(&flatlight::Ray::new(from, along.left()));
    assert_near(hit.distance(), 1.0, 1e-6, "the gap");
}
