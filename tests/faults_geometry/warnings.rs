//! Warnings about geometry, and the likenesses that get none.

use std::sync::Mutex;

use flatlight::{Job, RenderOptions, Watcher};

use crate::common::*;

#[derive(Default)]
struct Heard(Mutex<String>);

impl Watcher for Heard {
    fn warn(&self, warning: &str) {
        self.0.lock().unwrap().push_str(warning);
    }
}

#[test]
fn a_lamp_is_sealed_in_a_wall_or_a_pillar_but_not_on_a_floor() {
    let plan = r##"<rect width="100" height="100" fill="#333" stroke="#000"/>
        <path d="M10 10H90V90H10Z M14 14V86H86V14Z"/><circle cx="50" cy="50" r="3"/>
        <rect x="20" y="20" width="6" height="6" fill="#eee"/>
        <rect id="tank" x="70" y="70" width="6" height="6"/>"##;
    for (place, sealed) in [
        ("12, 50", true),
        ("51, 50", true),
        ("14, 50", false),
        ("40, 40", false),
        ("23, 23", false),
        ("73, 73", false),
    ] {
        let rules = r#"rules: [(select: Id("tank"), material: "glass")]"#;
        let (scene, heard) = (
            drawn(plan, rules, &format!("lights: [Point(position: ({place}))]")),
            Heard::default(),
        );
        let mut options = RenderOptions::default();
        options.width = Some(4);
        Job::new(scene, &options, &heard).unwrap();
        assert_eq!(heard.0.lock().unwrap().contains("sealed"), sealed, "{place}");
    }
}

#[test]
fn a_ruined_optical_part_is_named_with_the_setting() {
    let bead = r#"Circle(center: (3, 4), radius: 0.1, material: "glass")"#;
    let slide = r#"Rectangle(min: (0, 3.995), max: (6, 4.005), material: "glass")"#;
    let warnings = |shape: &str, setting: &str| {
        inline(&format!(r#"geometry: [Rectangle(min: (0, 0), max: (9, 9), material: "black"), {shape}], {setting}"#)).warnings().join("\n")
    };
    for (shape, setting) in [(bead, "tolerance"), (bead, "weld"), (slide, "weld")] {
        let found = warnings(shape, &format!("{setting}: 0.05"));
        assert!(
            found.contains(&format!("`{setting}` is too coarse for the `glass` shape at 3,4")),
            "{found}"
        );
        assert_eq!(warnings(shape, &format!("{setting}: 0.001")), "");
    }
    assert_eq!(warnings(&bead.replace("glass", "black"), "tolerance: 0.05"), "");
}

#[test]
fn a_tolerance_too_fine_to_keep_is_raised_and_named() {
    let scene = stored("tolerance.ron");
    assert!(scene.warnings()[0].contains("`tolerance`"));
    assert!(scene.segments().len() < 100_000);
}
