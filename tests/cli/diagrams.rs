//! `--diagram`.

use crate::Workshop;

/// On paper a unit of this scene is 10, and the axis is at y = 250.
const BENCH: &str = r#"Scene(
    geometry: [
        Polyline(points: [(30, -15), (30, 15)], material: "lens"),
        Polyline(points: [(70, -90), (70, 90)]),
        Circle(center: (95, 20), radius: 10, material: "glass"),
    ],
    materials: {"lens": IdealLens(focal_length: 40), "glass": Glass()},
    lights: [Beam(position: (5, 0), width: 20, color: Wavelength(650))],
    detectors: [(name: "<a>", from: (60, -9), to: (60, 9))],
    view: (min: (0, -25), max: (100, 25)),
)"#;

fn bench() -> Workshop {
    let shop = Workshop::new();
    shop.write("bench.ron", BENCH);
    shop
}

/// The lines of the paths whose tags hold `mark`.
fn lines(svg: &str, mark: &str) -> Vec<Vec<[f64; 2]>> {
    let tags = svg.lines().filter(|tag| tag.starts_with("<path") && tag.contains(mark));
    let data = tags.flat_map(|tag| tag.rsplit('"').nth(1).unwrap().split('M').skip(1));
    let points = |line: &str| {
        let numbers: Vec<f64> = line.split(' ').map(|number| number.parse().unwrap()).collect();
        numbers.as_chunks().0.to_vec()
    };
    data.map(points).collect()
}

#[test]
fn evenly_spaced_rays_meet_at_the_focus() {
    let shop = bench();
    shop.run("render bench.ron --diagram a.svg --paths 4");
    assert!(!shop.path("renders").exists());
    let svg = shop.read("a.svg");
    usvg::roxmltree::Document::parse(&svg).unwrap();
    let rays = lines(&svg, "stroke=\"#e70000\" data-wavelength=\"650\"");
    assert_eq!(rays.len(), 4, "{svg}");
    let mut heights: Vec<_> = rays.iter().map(|ray| ray[0][1]).collect();
    heights.sort_by(f64::total_cmp);
    let gap = heights[1] - heights[0];
    assert!(gap > 40.0 && heights.windows(2).all(|pair| (pair[1] - pair[0] - gap).abs() < 0.03));
    assert!(rays.iter().all(|ray| ray.last() == Some(&[700.0, 250.0])), "{rays:?}");

    // An arrow before the lens and one after it, with the tip first.
    let arrows = lines(&svg, "class=\"arrow\"");
    assert!(arrows.len() == 8 && arrows.iter().all(|head| head[0][0] > head[2][0]));
    let is_on_paper =
        |&[x, y]: &[f64; 2]| (0.0..=1000.0).contains(&x) && (0.0..=500.0).contains(&y);
    assert!(lines(&svg, "").concat().iter().all(is_on_paper));
    assert_eq!(lines(&svg, "class=\"blocker\""), [[[700.0, 0.0], [700.0, 500.0]]]);
    assert!(svg.contains("class=\"glass\" fill=") && svg.contains("&#60;a&#62;</text>"));
}

#[test]
fn a_lens_s_arrowheads_tell_its_sign() {
    let shop = bench();
    shop.run(
        "render bench.ron --diagram a.svg --set materials.lens.focal_length=40..-40 --frames 2",
    );
    for (name, barb) in [("a-000.svg", 109.0), ("a-001.svg", 91.0)] {
        let head = &lines(&shop.read(name), "class=\"lens\"")[1];
        assert_eq!((head[0][1], head[1]), (barb, [300.0, 100.0]));
    }
}

#[test]
fn a_dxf_s_diagram_has_y_up() {
    let shop = bench();
    shop.write(
        "a.dxf",
        "0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n0\n20\n9\n11\n10\n21\n9\n0\nENDSEC\n0\nEOF\n",
    );
    let scene = r#"Scene(geometry: [Dxf(path: "a.dxf")], lights: [Point(position: (5, 2))],
        view: (min: (0, 0), max: (10, 10)), image: (width: 10))"#;
    shop.write("a.ron", scene);
    shop.run("render a.ron --diagram a.svg -o a.png");
    let svg = shop.read("a.svg");
    assert!(svg.contains("<circle cx=\"500\" cy=\"800\"") && shop.path("a.png").exists());
    assert_eq!(lines(&svg, "class=\"blocker\""), [[[0.0, 100.0], [1000.0, 100.0]]]);
}

#[test]
fn a_diagram_replaces_only_a_diagram() {
    let shop = bench();
    shop.run("render bench.ron --diagram a.svg --paths 1");
    let first = shop.read("a.svg");
    shop.run("render bench.ron --diagram a.svg");
    assert_ne!(shop.read("a.svg"), first);
    shop.refuses("render a.svg --plain --diagram a.svg", 1, &["replace an input"]);
    let drawing = r#"<svg xmlns="http://www.w3.org/2000/svg"><circle r="1"/></svg>"#;
    shop.write("b.svg", drawing);
    shop.refuses("render bench.ron --diagram b.svg", 1, &["b.svg", "a drawing"]);
    assert_eq!(shop.read("b.svg"), drawing);
    shop.refuses("render bench.ron --paths 3", 2, &["--diagram"]);
}

#[test]
fn hues_are_drawn_apart_only_where_they_part() {
    let shop = bench();
    let scene = r#"Scene(geometry: [Polygon(points: [(5, -3), (7, 1), (3, 1)], material: "glass")],
        materials: {"glass": Glass(abbe: 9000)}, lights: [Ray(position: (0, 0.5), direction: -15)],
        view: (min: (0, -4), max: (20, 8)))"#;
    shop.write("a.ron", scene);
    shop.run("render a.ron --diagram a.svg --set materials.glass.abbe=9000..9 --frames 2");
    let [white, parted] = ["a-000.svg", "a-001.svg"].map(|name| shop.read(name));
    let leaving = |svg: &str, mark| {
        lines(svg, mark).iter().filter(|line| line.last().unwrap()[0] == 1000.0).count()
    };
    assert_eq!([leaving(&white, "stroke=\"#e08a00\""), leaving(&white, "wavelength")], [1, 0]);
    assert_eq!([leaving(&parted, "stroke=\"#e08a00\""), leaving(&parted, "wavelength")], [0, 6]);
}
