//! DXF files and battle maps.

use flatlight::{RenderOptions, Scene};

use super::{Folder, repository};

const DXF: &str = "fuzz/seeds/dxf/entities.dxf";
const BINARY: &str = "fuzz/seeds/dxf/binary.dxf";
const MAP: &str = "fuzz/seeds/vtt/room.dd2vtt";

#[test]
fn a_binary_dxf_has_the_walls_of_its_text() {
    let [text, binary] =
        [DXF, BINARY].map(|name| Scene::load(repository(name)).unwrap().segments());
    assert!(text.len() > 50);
    assert_eq!(text, binary);
}

#[test]
fn every_picture_of_a_dxf_is_that_of_its_walls_turned_over() {
    let folder = Folder::new();
    let line = "0 SECTION 2 ENTITIES 0 LINE 10 1 20 6.3 11 5 21 7.1 0 ENDSEC 0 EOF";
    folder.write("a.dxf", line.replace(' ', "\n"));
    let entries =
        [("up", r#"Dxf(path: "a.dxf")"#), ("down", "Polyline(points: [(1, 6.3), (5, 7.1)])")];
    for (name, entry) in entries {
        let rest = "lights: [Point(position: (2, 5))], view: (min: (0, 0), max: (8, 8)), \
                    image: (width: 16, walls: ()), samples: 4, accelerator: Bvh, integrator: Path";
        folder.write("a.ron", format!("Scene(geometry: [{entry}], {rest})"));
        let run = |command: String| folder.run(&command.split(' ').collect::<Vec<_>>());
        run(format!("render a.ron -o {name}.png --cost-map {name}-cost.png"));
        run(format!("render a.ron -o {name}.exr --shard 0/1"));
        run(format!("merge {name}.exr -o {name}-merged.png"));
    }
    for kind in ["", "-cost", "-merged"] {
        let [up, down] = ["up", "down"].map(|name| {
            let image = image::open(folder.0.path().join(format!("{name}{kind}.png"))).unwrap();
            image.crop_imm(0, 0, image.width(), 16).into_rgb8()
        });
        // The dither goes by a pixel's place in the picture.
        let is_like = |other: &[u8]| up.iter().zip(other).all(|(a, b)| a.abs_diff(*b) <= 1);
        assert!(!is_like(&down) && is_like(&image::imageops::flip_vertical(&down)), "{kind}");
    }
}

#[test]
fn a_map_is_rendered_at_the_size_of_its_image() {
    let mut options = RenderOptions::default();
    options.lights = vec![(30.0, 1.5).into()];
    let picture = flatlight::render(&Scene::load(repository(MAP)).unwrap(), &options).unwrap();
    assert_eq!((picture.width(), picture.height()), (40, 20));
}

#[test]
fn an_open_door_is_a_wall_only_when_asked_for() {
    let walls = |rules: &str| {
        let text = format!(r#"Scene(geometry: [Vtt(path: "room.dd2vtt", rules: [{rules}])])"#);
        Scene::from_text(repository(MAP).with_extension("ron"), text).unwrap().segments().len()
    };
    assert_eq!(walls(""), 3);
    assert_eq!(walls(r#"(select: Layer("doors"))"#), 3);
    assert_eq!(walls(r#"(select: Class("open"))"#), 4);
    assert_eq!(walls(r#"(select: Class("closed"), ignore: true)"#), 2);
}

#[test]
fn a_map_needs_no_walls() {
    let map = r#"{"resolution": {"map_size": {"x": 4, "y": 2}, "pixels_per_grid": 8}}"#;
    Folder::new().write("field.uvtt", map).render("field.uvtt");
}

#[test]
fn damaged_files_load_or_are_refused_by_name() {
    const WORDS: [&str; 10] = ["0", "-1", "1e308", "1e-308", "nan", "64", "360", "B", "\\U+é", ""];
    let mut state = 1_u64;
    let mut below = |limit: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % limit
    };
    for name in [DXF, BINARY, MAP] {
        let (whole, mut loaded) = (std::fs::read(repository(name)).unwrap(), 0);
        for _ in 0..600 {
            let mut bytes = whole.clone();
            for _ in 0..=below(3) {
                let at = below(bytes.len());
                let digits = bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
                match below(4) {
                    0 => bytes[at] = below(256) as u8,
                    1 => _ = bytes.drain(at..bytes.len().min(at + below(30))),
                    _ => _ = bytes.splice(at..at + digits, WORDS[below(WORDS.len())].bytes()),
                }
            }
            match Scene::from_text(name, bytes) {
                Ok(_) => loaded += 1,
                Err(error) => assert!(error.to_string().contains(name), "{error}"),
            }
        }
        assert!((1..600).contains(&loaded), "{name}: {loaded}");
    }
}
