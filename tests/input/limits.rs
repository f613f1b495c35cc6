use super::*;

#[test]
fn drawings_past_a_limit_are_refused() {
    let doubling = |level: usize| {
        format!(r##"<g id="g{}"><use href="#g{level}"/><use href="#g{level}"/></g>"##, level + 1)
    };
    let chain: String = (0..40).map(doubling).collect();
    let copies = |shape: &str| {
        format!(r##"<svg><defs><g id="g0">{shape}</g>{chain}</defs><use href="#g40"/></svg>"##)
    };
    let lattice: String = (0..2000).map(|at| format!("M{at} -1V2000M-1 {at}H2000")).collect();
    for (svg, expected) in [
        (
            format!("<svg>{}{}</svg>", "<g>".repeat(100_000), "</g>".repeat(100_000)),
            "nested more than 256 deep",
        ),
        (copies(r#"<line x2="1"/>"#), "more than 900000 elements"),
        (
            copies(&format!(r#"<path d="M0 0{}"/>"#, "h1v1".repeat(5000))),
            "more than 4000000 segments",
        ),
        (
            format!(
                r#"<!DOCTYPE svg [<!ENTITY a "{}">]><svg>{}</svg>"#,
                "a".repeat(100_000),
                "&a;".repeat(100_000)
            ),
            "entities expand",
        ),
        (format!(r#"<svg><path stroke="red" d="{lattice}"/></svg>"#), "limit on crossings"),
        (r#"<svg><path d="M0 0H1e20V1z"/></svg>"#.into(), "limit on coordinates"),
    ] {
        assert_has(&Folder::new().write("a.svg", svg).refusal(&["inspect", "a.svg"]), expected);
    }
}

#[test]
fn files_past_the_size_limit_are_refused() {
    let folder = Folder::new();
    std::fs::File::create(folder.0.path().join("a.svg")).unwrap().set_len(257 << 20).unwrap();
    assert_has(&folder.refusal(&["inspect", "a.svg"]), "larger than 256 MiB");
    folder.write("a.svgz", saved::gzip(&vec![0; 257 << 20]));
    assert_has(&folder.refusal(&["inspect", "a.svgz"]), "inflates to more than 256 MiB");
}

#[test]
fn a_picture_of_too_many_pixels_is_refused() {
    assert_has(
        &Folder::new().write("a.svg", ROOM).refusal(&["render", "a.svg", "--width", "60000"]),
        "pixels",
    );
}

#[test]
fn light_trapped_in_graded_glass_takes_no_more_rays_than_free_light() {
    let folder = Folder::new();
    for index in ["6 / (1 + r^2)", "sqrt(2 - r^2 / 4)"] {
        let scene = format!(
            r#"Scene(
                geometry: [Circle(center: (0, 0), radius: 2, material: "lens")],
                materials: {{"lens": Glass(graded: "{index}")}},
                lights: [Point(position: (-0.8, 0))],
            )"#
        );
        let rays = folder.write("a.ron", scene).rays_traced(&["render", "a.ron", "--width", "200"]);
        assert!((0.7e6..1.4e6).contains(&rays), "{index}: {rays}");
    }
}
