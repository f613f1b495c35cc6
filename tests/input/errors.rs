use super::*;

/// What the carets of a message stand under.
fn underlined(message: &str) -> String {
    let lines: Vec<_> = message.lines().collect();
    let carets = lines
        .iter()
        .rposition(|line| line.ends_with('^'))
        .unwrap_or_else(|| panic!("no caret:\n{message}"));
    let marked =
        lines[carets - 1].chars().zip(lines[carets].chars()).filter(|&(_, mark)| mark == '^');
    marked.map(|(letter, _)| letter).collect()
}

#[test]
fn a_faulty_scene_gets_the_file_the_place_and_the_cause() {
    let folder = Folder::new();
    folder.write("house.svg", ROOM);
    for (line, place, cause) in [
        (
            r#"geometry: [Svg(path: "huose.svg")],"#,
            r#""huose.svg""#,
            "no such file; did you mean `house.svg`?",
        ),
        ("ligths: [],", "ligths", "did you mean `lights`?"),
        ("lights: [Pont(position: (1, 1))],", "Pont", "did you mean `Point`?"),
        ("lights: [Point(position: (1, 1), powr: 2)],", "powr", "did you mean `power`?"),
        ("lights: [Point(position: (1, 1) power: 2)],", "power", "expected `,`"),
        ("lights: [Point(power: 2)],", "Point(power: 2)", "`position` is missing"),
        ("lights: [Point(position: (1, 1), power: -2)],", "-2", "-2"),
        ("lights: [Point(position: (NaN, 1))],", "NaN", "not a finite number"),
        ("geometry: [Circle(center: (0, 0), radius: 1, emit: 5)],", "5", "`(radiance: 5)`"),
        (r#"geometry: [Svg(path: "house.svg", rules: [(select: "lamp")])],"#, r#""lamp""#, "`Id("),
        (
            r#"lights: [Sky()], detectors: [(name: "a", from: (0, 0), to: (1, 0)), (name: "a", from: (0, 1), to: (1, 1))],"#,
            r#""a""#,
            "two detectors have this name",
        ),
        ("samples: 1e999,", "1e999", "not a finite number"),
        (r#"samples: "4","#, r#""4""#, "expected a number"),
        ("samples: 1, samples: 2,", "samples", "twice"),
        (
            "view: (min: (1, 1), max: (0, 2)),",
            "(min: (1, 1), max: (0, 2))",
            "`max` must be greater",
        ),
        ("geometry: [Circle(center: (0, 0), radius: 0)],", "0", "more than 0"),
        ("geometry: [Polygon(points: [(0, 0), (1, 1)])],", "[(0, 0), (1, 1)]", "at least 3 points"),
        (r#"geometry: [Path(data: "M0 0 L1")],"#, r#""M0 0 L1""#, "bad path data"),
        (
            r#"materials: {"glass": Glass()}, geometry: [Svg(path: "house.svg", rules: [(select: All, material: "glas")])],"#,
            r#""glas""#,
            "unknown material `glas`; did you mean `glass`?",
        ),
        (
            r#"geometry: [Svg(path: "house.svg", rules: [(select: Or([All, Id("é")]))])],"#,
            r#"Id("é")"#,
            "house.svg has no id `é`",
        ),
        (r#"materials: {"a": Glass(), "a": Mirror()},"#, r#""a""#, "twice"),
        (r#"geometry: [Svg(path: "house.svg")], lights: [],"#, "[]", "no light"),
        (r#"geometry: [Svg(path: "house.svg")], weld: 100,"#, "100", "no wall is left"),
        ("future: true, version: 2,", "2", "version 2"),
    ] {
        folder.write("bad.ron", format!("Scene( // lights: powr\n    {line}\n)\n"));
        let message = folder.refusal(&["render", "bad.ron"]);
        assert_has(&message, "error: bad.ron:2:");
        assert_has(&message, cause);
        assert_eq!(underlined(&message), place, "{message}");
    }
}

#[test]
fn files_that_hold_no_drawing_are_refused() {
    let folder = Folder::new();
    for (name, contents, expected) in [
        ("a.svg", "", "a.svg:1:1: the drawing is empty"),
        ("a.svg", "\n<svg><g/></svg>", "a.svg:2:1: the drawing is empty"),
        ("a.svg", "<svg><image href='scan.png'/></svg>", "left out 1 image"),
        ("a.svg", "<svg>\n<g></svg>", "a.svg:2:4: not valid SVG"),
        ("a.svg", "<svg>\n<path d='M0", "cut short"),
        ("a.svg", "<html/>", "not an SVG drawing"),
        ("a.svg", "PNG\0\0\0\rIHDR", "binary"),
        ("a.ron", "// later\n", "the file is empty"),
        ("a.ron", "Scene(lights: [", "a.ron:1:16"),
        ("a.pdf", "0", "expected a scene (.ron, .json), a drawing"),
    ] {
        assert_has(&folder.write(name, contents).refusal(&["render", name]), expected);
    }
    assert_has(&folder.refusal(&["render", "missing.ron"]), "missing.ron: no such file");
}
