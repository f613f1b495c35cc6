//! Floors, grids, and what helps to place things by hand.

use image::{Rgb, RgbImage};

use crate::workshop::Workshop;

const QUICK: &str = "--width 100 --samples 1 --accel bvh";

fn picture(shop: &Workshop, name: &str) -> RgbImage {
    image::open(shop.path(name)).unwrap().into_rgb8()
}

/// The channel that stands out, if any does.
fn hue(image: &RgbImage, x: u32, y: u32) -> Option<usize> {
    let color = image.get_pixel(x, y).0.map(u32::from);
    (0..3).find(|&channel| {
        color[channel] > 2 * (color[(channel + 1) % 3] + color[(channel + 2) % 3]) + 20
    })
}

/// Renders `body` as the floor of an even sky, with a view of 100 by 100. Gives the warnings too.
fn floor_of(shop: &Workshop, body: &str, entry: &str) -> (RgbImage, String) {
    let page = r#"xmlns="http://www.w3.org/2000/svg" width="3cm" height="1cm" viewBox="5 5 50 50""#;
    shop.write("a.svg", &format!("<svg {page}>{body}</svg>"));
    let rest = "lights: [Sky()], view: (min: (0, 0), max: (100, 100)), image: (floor: Drawing)";
    let entry = format!(r#"Svg(path: "a.svg", rules: [(select: All, low: true)], {entry})"#);
    shop.write("a.ron", &format!("Scene(geometry: [{entry}], {rest})"));
    let (_, warnings) =
        Workshop::finish(&mut shop.command(&format!("render a.ron -o a.png {QUICK}")), 0);
    (picture(shop, "a.png"), warnings)
}

#[test]
fn artwork_lies_where_its_walls_do_with_its_css() {
    let body = r#"<style>rect { --c: red; fill: var(--c); translate: 5px }</style>
        <rect x="5" y="10" width="10" height="5"/>"#;
    let entry = "transform: (scale: 2, rotate: 90, translate: (90, 10))";
    let (image, _) = floor_of(&Workshop::new(), body, entry);
    for (x, y, _) in image.enumerate_pixels() {
        let inside = (60..70).contains(&x) && (30..50).contains(&y);
        assert_eq!(hue(&image, x, y), inside.then_some(0), "{x}, {y}");
    }
}

#[test]
fn embedded_images_and_patterns_are_painted_and_other_files_are_not() {
    let shop = Workshop::new();
    RgbImage::from_pixel(2, 2, Rgb([0, 255, 0])).save(shop.path("green.png")).unwrap();
    let data: String = shop.bytes("green.png").iter().map(|byte| format!("%{byte:02x}")).collect();
    let body = format!(
        r#"<pattern id="p" width="1" height="1"><rect width="99" height="99" fill="blue"/></pattern>
        <rect y="60" width="20" height="20" fill="url(#p)"/>
        <image width="20" height="20" href="data:image/png,{data}"/>
        <image x="40" width="20" height="20" href="{}"/>"#,
        shop.path("green.png").display()
    );
    let (image, _) = floor_of(&shop, &body, "");
    assert_eq!(
        [(10, 70), (10, 10), (50, 10)].map(|(x, y)| hue(&image, x, y)),
        [Some(2), Some(1), None]
    );
}

#[test]
fn endless_filters_are_dropped_and_endless_paint_is_reported() {
    let shop = Workshop::new();
    let filtered = r#"<filter id="f"><feTurbulence baseFrequency="1" numOctaves="999999999"/></filter>
        <rect width="30" height="30" fill="red" filter="url(#f)"/>"#;
    assert_eq!(hue(&floor_of(&shop, filtered, "").0, 15, 15), Some(0));
    let tiled = r#"<pattern id="p" width="1e5" height="1e5"><rect width="9" height="9"/></pattern>
        <rect width="30" height="30" fill="url(#p)"/>"#;
    assert!(floor_of(&shop, tiled, "").1.contains("left out of the floor"));
}

#[test]
fn dark_artwork_is_lit_and_unlit_paper_can_be_read() {
    let shop = Workshop::new();
    for (paper, lit, unlit) in [("white", 170, 25), ("#111", 70, 8), ("#00205b", 70, 8)] {
        shop.write("a.svg", &format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100"><rect width="100" height="100" fill="{paper}"/>
            <rect x="10" y="10" width="80" height="80" fill="none" stroke="gray"/></svg>"#
        ));
        shop.run(&format!("render a.svg --light 50,50 --floor -o a.png {QUICK}"));
        let image = picture(&shop, "a.png");
        let [room, margin] = [35, 3].map(|x| image.get_pixel(x, 50).0.into_iter().max().unwrap());
        assert!(room > lit && (unlit..room / 2).contains(&margin), "{paper}: {room}, {margin}");
    }
}

#[test]
fn an_image_floor_is_in_shards_and_guarded_but_is_no_part_of_the_light() {
    let shop = Workshop::new();
    let paint = |top: [u8; 3]| {
        let color = |_, y| Rgb(if y < 20 { top } else { [0, 0, 255] });
        RgbImage::from_fn(40, 40, color).save(shop.path("floor.png")).unwrap();
    };
    paint([255, 0, 0]);
    shop.write(
        "a.ron",
        r#"Scene(lights: [Sky()], view: (min: (0, 0), max: (10, 10)),
        image: (grid: true, floor: Image(path: "floor.png", min: (0, 0), max: (4, 10))))"#,
    );
    let render = |flags: &str| shop.run(&format!("render a.ron {QUICK} {flags}"));
    render("-o a.png -o a.pfm --checkpoint c");
    let image = picture(&shop, "a.png");
    assert_eq!(
        [(30, 30), (30, 80), (80, 30)].map(|(x, y)| hue(&image, x, y)),
        [Some(0), Some(2), None]
    );
    // The grid's line at y = 5.
    let red = |y| image.get_pixel(80, y)[0];
    assert!(red(50) < red(48) - 30);
    render("-o b.png -o b.pfm --no-floor");
    assert_eq!(hue(&picture(&shop, "b.png"), 30, 30), None);
    assert_eq!(shop.bytes("a.pfm"), shop.bytes("b.pfm"));

    render("-o part.exr --shard 0/1");
    shop.refuses("render a.ron -o floor.png", 1, &["would replace an input"]);
    paint([0, 255, 0]);
    shop.run("merge part.exr -o merged.png");
    assert!(
        picture(&shop, "merged.png").iter().zip(image.iter()).all(|(a, b)| a.abs_diff(*b) <= 1)
    );
    render("-o a.png --checkpoint c");
    assert_eq!(hue(&picture(&shop, "a.png"), 30, 30), Some(1));
    shop.write("floor.png", "not a picture");
    shop.refuses("render a.ron -o a.png", 1, &["a.ron:2", "floor.png", "cannot read the image"]);
}

#[test]
fn places_can_be_read_from_inspect_the_grid_and_the_statistics() {
    let shop = Workshop::new();
    shop.write("a.svg", r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100"><circle cx="50" cy="50" r="45"/>
        <g class="c"><rect x="1" y="2" width="3" height="4"/><rect x="9" y="9" width="1.01" height="2"/></g></svg>"#);
    let bounds = &shop.json("inspect a.svg")["drawings"][0]["classes"][0]["bounds"];
    assert_eq!(*bounds, serde_json::json!({"min": [1.0, 2.0], "max": [10.01, 11.0]}));
    assert!(shop.run("inspect a.svg").contains("(1, 2) to (10.01, 11)"));
    shop.run("draw a.svg --no-cells --grid -o grid.svg");
    assert!(shop.read("grid.svg").contains(">50</text>"));
    shop.run(&format!("render a.svg --light 1,1 --light 2,1 -o a.pfm --stats s.json {QUICK}"));
    let stats: serde_json::Value = serde_json::from_str(&shop.read("s.json")).unwrap();
    assert_eq!(stats["view"], serde_json::json!({"min": [0.0, 0.0], "max": [100.0, 100.0]}));
    assert_eq!(stats["lights"], 2);
}

#[test]
fn daylight_that_reaches_no_room_is_reported() {
    let shop = Workshop::new();
    let house =
        "geometry: [Rectangle(min: (0, 0), max: (20, 10)), Polyline(points: [(8, 0), (8, 10)])]";
    let cut = |to: f64, rest: &str| {
        format!("{house}, openings: [(from: (3, 0), to: ({to}, 0), depth: 1, {rest})]")
    };
    let lamp = "Point(position: (12, 5))";
    for (scene, more, warns) in [
        (house.into(), "", true),
        (house.into(), lamp, true),
        ("geometry: [Polygon(points: [(0, 1), (19, 0), (20, 9), (2, 11)])]".into(), "Sky()", true),
        (cut(5.0, ""), "", false),
        (cut(5.0, r#"material: "pane""#), lamp, false),
        (cut(3.1, ""), "", false),
        ("geometry: [Circle(center: (0, 0), radius: 1)]".into(), "", false),
        (
            r#"geometry: [Rectangle(min: (0, 0), max: (2, 1), material: "mirror")]"#.into(),
            "",
            false,
        ),
    ] {
        let materials = r#"{"pane": Pane(), "mirror": Mirror()}"#;
        shop.write(
            "a.ron",
            &format!(
                "Scene({scene}, materials: {materials}, lights: [Sun(direction: 70), {more}])"
            ),
        );
        let (_, said) =
            Workshop::finish(&mut shop.command(&format!("render a.ron -o a.pfm {QUICK}")), 0);
        assert_eq!(
            said.contains("reaches no room; cut windows with `openings`"),
            warns,
            "{scene} {more}"
        );
    }
}
