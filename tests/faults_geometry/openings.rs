//! Openings pass the light that falls on them, and no other.

use flatlight::{Integrator, Scene};

use crate::common::{assert_near, dice, drawn, finished, inline, length};

/// A wall through the page's middle, with a gap `2 * half` long.
#[derive(Debug)]
struct Site {
    turn: f64,
    /// Half the wall's thickness.
    face: f64,
    half: f64,
    /// Of the light, from the wall's normal.
    slant: f64,
}

impl Site {
    fn all() -> impl Iterator<Item = Self> {
        let mut roll = dice(12);
        (0..6).map(move |case| Self {
            turn: if case == 0 { 0.0 } else { roll(0.0, 360.0) },
            face: roll(0.8, 1.6),
            half: roll(5.0, 8.0),
            slant: roll(-35.0, 35.0),
        })
    }

    fn at(&self, along: f64, across: f64) -> String {
        let (sin, cos) = self.turn.to_radians().sin_cos();
        format!("({}, {})", 50.0 + along * cos - across * sin, 50.0 + along * sin + across * cos)
    }

    /// Each way to draw the wall. Its far ends are closed.
    fn walls(&self) -> [String; 5] {
        let (y, t) = (self.face, 2.0 * self.face);
        let outline = format!("M-40 -{y}h80v{t}h-80z");
        let hatch: String = (-39..36).map(|x| format!("M{x} -{y}l{t} {t}")).collect();
        let hollow = format!("M-39 {}h78v{}h-78z", 0.2 - y, t - 0.4);
        [
            format!(r#"<path d="{outline}"/>"#),
            format!(r#"<path d="{outline}" fill="silver"/>"#),
            format!(
                r#"<path d="M-40 -{y}h80M-40 {y}h80M-40 -{y}v{t}M40 -{y}v{t}" fill="none" stroke="red"/>"#
            ),
            format!(r#"<path d="{outline}{hatch}" fill="none" stroke="red"/>"#),
            format!(r#"<path d="{outline}{hollow}" fill-rule="evenodd"/>"#),
        ]
    }

    /// Checks the light behind the wall and within it. `clear` is what the gap's material passes.
    fn check(&self, body: &str, rules: &str, openings: &str, clear: std::ops::RangeInclusive<f64>) {
        let (sin, cos) = self.slant.to_radians().sin_cos();
        let inside = |x: f64| {
            let y = 0.99 * self.face;
            format!("(from: {}, to: {})", self.at(x, -y), self.at(x, y))
        };
        let fields = format!(
            "{openings} lights: [Beam(position: {}, direction: {}, width: 24, power: 24)],
             detectors: [(from: {}, to: {}), {}, {}]",
            self.at(20.0 * sin, -20.0 * cos),
            self.turn + 90.0 + self.slant,
            self.at(-30.0, 3.0),
            self.at(30.0, 3.0),
            inside(self.half + 0.05),
            inside(-self.half - 0.05),
        );
        let body = format!(r#"<g transform="translate(50 50) rotate({})">{body}</g>"#, self.turn);
        let scene = drawn(&body, &format!(r#"material: "black", rules: [{rules}]"#), &fields);
        let readings = finished(scene, Integrator::Light, 4, 500.0).detectors();
        let passed = readings[0].power / (2.0 * self.half * cos - 2.0 * self.face * sin.abs());
        assert!(clear.contains(&passed), "{passed} passed: {self:?} {body}");
        assert_eq!([readings[1].power, readings[2].power], [0.0; 2], "{self:?} {body}");
    }
}

#[test]
fn an_opening_passes_what_falls_on_it_and_nothing_leaks_into_the_wall() {
    for site in Site::all() {
        let line = format!("from: {}, to: {}", site.at(-site.half, 0.3), site.at(site.half, 0.3));
        for wall in site.walls() {
            site.check(&wall, "", &format!("openings: [({line}, depth: 5)],"), 0.995..=1.005);
            let shut = format!(r#"openings: [({line}, depth: 5, material: "black")],"#);
            site.check(&wall, "", &shut, 0.0..=0.0);
        }
    }
}

#[test]
fn a_window_cuts_its_whole_wall_however_it_is_drawn() {
    for (case, site) in Site::all().enumerate() {
        let Site { face: y, half: x, .. } = site;
        let (l, t) = (2.0 * x, 2.0 * y);
        let windows = [
            format!("M-{x} 0.2h{l}"),
            format!("M-{x} -{y}h{l}"),
            format!("M-{x} -{y}h{l}M-{x} 0h{l}M-{x} {y}h{l}M-{x} -{y}v{t}M{x} -{y}v{t}"),
            format!("M-{x} -{y}h{l}v{t}h-{l}z"),
            format!("M-{x} -0.3h{x}v0.3h-{x}zM0 0h{x}v0.3h-{x}z"),
        ];
        for (wall, window) in site.walls().iter().cycle().skip(case).zip(windows) {
            let body = format!(r#"{wall}<path id="w" d="{window}" fill="none" stroke="blue"/>"#);
            site.check(&body, r#"(select: Id("w"), opening: true)"#, "", 0.995..=1.005);
            site.check(
                &body,
                r#"(select: Id("w"), opening: true, material: "black")"#,
                "",
                0.0..=0.0,
            );
        }
    }
}

#[test]
fn a_window_that_is_short_of_its_gap_leaves_no_crack() {
    for site in Site::all() {
        let Site { face: y, half: x, .. } = site;
        let body = format!(
            r#"<g fill="none" stroke="red"><path d="M-{x} -{y}H-40V{y}H-{x}M{x} -{y}H40V{y}H{x}"/>
            <path id="w" d="M{0} 0H{1}"/></g>"#,
            0.3 - x,
            x - 0.5
        );
        site.check(&body, r#"(select: Id("w"), opening: true)"#, "", 0.995..=1.005);
        site.check(&body, r#"(select: Id("w"), opening: true, material: "black")"#, "", 0.0..=0.0);
    }
}

#[test]
fn a_window_spares_the_next_wall_and_the_pier_beside_it() {
    let body = r#"<g fill="none" stroke="red"><path d="M0 10h100M0 12h100M0 17h100"/>
        <path id="w" d="M20 11h20M42 11h20"/></g>"#;
    let scene = drawn(body, r#"rules: [(select: Id("w"), opening: true)]"#, "");
    assert_near(length(&scene), 300.0 - 4.0 * 20.0 + 4.0 * 2.0, 0.05, "four jambs");
}

#[test]
fn a_partition_that_meets_an_opening_is_capped() {
    let scene = inline(
        "geometry: [Polyline(points: [(0, 0), (30, 0)]), Polyline(points: [(0, 2), (14, 2), (14, 9)]),
            Polyline(points: [(30, 2), (16, 2), (16, 9)])],
         openings: [(from: (5, 1), to: (25, 1), depth: 4)]",
    );
    assert_near(length(&scene), 4.0 * 5.0 + 2.0 * 6.0 + 3.0 * 2.0, 0.01, "two jambs and a cap");
}

#[test]
fn glass_stays_a_volume_on_both_sides_of_an_opening() {
    let slab = |x0, x1| format!(r#"Rectangle(min: ({x0}, 0), max: ({x1}, 2), material: "glass"),"#);
    let light = "lights: [Beam(position: (8, -4), direction: 70, width: 14)],
        detectors: [(from: (-10, 5), to: (30, 5), bins: 10)]";
    let cut =
        format!("geometry: [{}], openings: [(from: (8, 1), to: (12, 1), depth: 3)],", slab(0, 20));
    let apart = format!("geometry: [{} {}],", slab(0, 8), slab(12, 20));
    let [cut, apart] = [cut, apart].map(|walls| {
        finished(inline(&(walls + light)), Integrator::Light, 4, 2000.0).detectors().remove(0)
    });
    for (found, expected) in cut.bins.iter().zip(&apart.bins) {
        assert_near(found.power, expected.power, 2e-3, "a bin");
    }
    assert!(apart.power > 0.7);
}

#[test]
fn an_opening_that_is_amiss_is_reported() {
    let wall = "geometry: [Polyline(points: [(0, 0), (9, 0)])]";
    let scene = inline(&format!("{wall}, openings: [(from: (1, 5), to: (3, 5), depth: 1)]"));
    assert!(
        scene.warnings().iter().any(|line| line.contains("openings[0]: this opening cuts no wall"))
    );
    for (opening, cause) in [
        ("to: (1, 0), depth: 1", "no length"),
        ("to: (2, 0), depth: 0", "more than 0"),
        ("to: (2, 0), depth: 1e300", "limit"),
        (r#"to: (2, 0), depth: 1, material: "pane""#, "unknown material `pane`"),
    ] {
        let text = format!("Scene({wall}, openings: [(from: (1, 0), {opening})])");
        let message = Scene::from_text("a.ron", text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
