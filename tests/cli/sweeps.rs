//! `--set` and `--frames`.

use std::io::Cursor;

use crate::Workshop;

const BENCH: &str = r#"Scene(
    geometry: [Rectangle(min: (2, -2), max: (3, 2), material: "glass")],
    materials: {"glass": Glass(ior: 1.5)},
    lights: [Beam(position: (0, 0), width: 1, power: 1)],
    detectors: [(from: (4, -2), to: (4, 2), bins: 1)],
    image: (width: 32),
)"#;
const ROOM: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 30">
    <path d="M2 2H38V28H2Z" fill="none" stroke="black"/></svg>"#;

fn bench() -> Workshop {
    let shop = Workshop::new();
    shop.write("bench.ron", BENCH);
    shop.write("room.svg", ROOM);
    shop
}

/// The bytes of each frame of a PNG.
fn png_frames(shop: &Workshop, name: &str) -> Vec<Vec<u8>> {
    let mut reader = png::Decoder::new(Cursor::new(shop.bytes(name))).read_info().unwrap();
    let count = reader.info().animation_control.map_or(1, |control| control.num_frames);
    let next = |_| {
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut bytes).unwrap();
        bytes
    };
    (0..count).map(next).collect()
}

fn exposure(shop: &Workshop, line: &str) -> f64 {
    let (_, notes) = Workshop::finish(&mut shop.command(line), 0);
    notes.lines().find_map(|line| line.strip_prefix("exposure ")).unwrap().parse().unwrap()
}

#[test]
fn a_change_is_an_edit_of_the_file_even_to_shards() {
    let shop = bench();
    shop.write(
        "edited.ron",
        &BENCH.replace("1.5", "2").replace("power: 1", "power: 1, direction: 9"),
    );
    let set = "bench.ron --set materials.glass.ior=2 --set lights[0].direction=9";
    // One thread adds up in one order.
    shop.run(&format!("render {set} --threads 1 -o set.pfm"));
    shop.run("render edited.ron --threads 1 -o edited.pfm");
    shop.run("render bench.ron --threads 1 -o plain.pfm");
    assert_eq!(shop.pixels("set.pfm"), shop.pixels("edited.pfm"));
    assert_ne!(shop.pixels("set.pfm"), shop.pixels("plain.pfm"));
    assert_eq!(shop.read("bench.ron"), BENCH);

    shop.run(&format!("render {set} --shard 0/2 -o 0.exr"));
    shop.run("render edited.ron --shard 1/2 -o 1.exr");
    shop.run("render bench.ron --shard 1/2 -o other.exr");
    shop.run("merge 0.exr 1.exr -o merged.pfm");
    shop.refuses("merge 0.exr other.exr -o merged.pfm", 1, &["other.exr", "--set"]);
}

#[test]
fn a_drawing_s_scene_can_be_changed_and_its_checkpoint_knows() {
    for flags in ["--width 16", "--width 16 --plain"] {
        let shop = bench();
        let render = format!("render room.svg {flags}");
        let sum = |name| shop.pixels(name).iter().sum::<f32>();
        shop.run(&format!("{render} --set lights[0].power=1 -o one.pfm"));
        let stored = format!("{render} --checkpoint checkpoint -o four.pfm");
        shop.run(&format!("{stored} --set lights[0].power=4"));
        assert!((sum("four.pfm") / sum("one.pfm") - 4.0).abs() < 1e-3);
        shop.run(&format!("{stored} --set lights[0].power=4 --samples 3"));
        shop.refuses(&stored, 1, &["another scene"]);
        shop.refuses(&format!("{stored} --set lights[0].power=5"), 1, &["another scene"]);
    }
}

#[test]
fn the_printed_exposure_gives_the_picture_again() {
    let shop = bench();
    let chosen = exposure(&shop, "render bench.ron -o a.png");
    let again = format!("render bench.ron --set image.exposure={chosen} -o b.png");
    assert_eq!(exposure(&shop, &again), chosen);
    let [a, b] = ["a.png", "b.png"].map(|name| png_frames(&shop, name).concat());
    assert!(a.iter().zip(b).all(|(a, b)| a.abs_diff(b) <= 1));
}

#[test]
fn frames_share_an_exposure_in_every_format() {
    let shop = bench();
    let sweep = "render bench.ron --set lights[0].power=1..7 --frames 7 --threads 1";
    let held = exposure(&shop, &format!("{sweep} -o a.png -o a.gif -o b-#.png -o c.pfm"));
    let frames = png_frames(&shop, "a.png");
    let brightness = |frame: &Vec<u8>| frame.iter().map(|&byte| u32::from(byte)).sum::<u32>();
    assert!(frames.len() == 7 && frames.iter().map(brightness).is_sorted_by(|a, b| a < b));
    assert_eq!(png_frames(&shop, "b-2.png")[0], frames[2]);
    let alone = format!("--set lights[0].power=3 --set image.exposure={held}");
    shop.run(&format!("render bench.ron {alone} --threads 1 -o d.png -o d.pfm"));
    assert_eq!(shop.pixels("c-002.pfm"), shop.pixels("d.pfm"));
    assert!(png_frames(&shop, "d.png")[0].iter().zip(&frames[2]).all(|(a, &b)| a.abs_diff(b) <= 1));

    let mut gif = gif::Decoder::new(Cursor::new(shop.bytes("a.gif"))).unwrap();
    let palette = gif.global_palette().unwrap().to_vec();
    for wanted in &frames {
        let frame = gif.read_next_frame().unwrap().unwrap();
        assert!(frame.palette.is_none() && frame.delay == 5);
        let shown = frame.buffer.iter().flat_map(|&entry| &palette[3 * usize::from(entry)..][..3]);
        assert!(shown.zip(wanted).all(|(a, &b)| a.abs_diff(b) <= 8));
    }
    assert!(gif.read_next_frame().unwrap().is_none());
}

#[test]
fn detectors_are_read_in_each_frame() {
    let shop = bench();
    shop.run(
        "render bench.ron --set materials.glass.ior=1..3 --frames 3 --samples 64 --detectors a.csv",
    );
    assert!(shop.read("a.csv").lines().next().unwrap().ends_with(",frame,value"));
    assert_eq!(shop.column("a.csv", "frame"), [0.0, 1.0, 2.0]);
    for (index, power) in
        shop.column("a.csv", "value").into_iter().zip(shop.column("a.csv", "power"))
    {
        // A slab passes 2n / (n² + 1).
        assert!((power - 2.0 * index / (index * index + 1.0)).abs() < 0.01, "{index}: {power}");
    }
    assert!(shop.path("renders/bench.gif").exists());
}

#[test]
fn one_view_holds_what_moves() {
    let shop = bench();
    shop.run(
        "render bench.ron --set lights[0].position=0,0..-6,1 --frames 2 --stats s.json -o a.png",
    );
    let [first, last] = ["s-000.json", "s-001.json"].map(|name| {
        serde_json::from_str::<serde_json::Value>(&shop.read(name)).unwrap()["view"].take()
    });
    assert_eq!(first, last);
    assert!(first["min"][0].as_f64().unwrap() < -6.0);
}

#[test]
fn a_bad_sweep_is_refused_before_any_frame() {
    let shop = bench();
    for (flags, status, cause) in [
        ("--set seed", 2, "PATH=VALUE"),
        ("--set seed=0..3", 1, "needs --frames"),
        ("--set seed=3 --frames 2", 1, "FROM..TO"),
        ("--set seed=0..1 --frames 3", 1, "--set seed=0.5"),
        ("--set seed=0..1 --frames 0", 2, "--frames"),
        ("--set seed=0..1 --frames 2 --checkpoint c", 2, "--checkpoint"),
        ("--set lights[0].power=9..-1 --frames 9", 1, "--set lights[0].power=-1"),
        ("--set image.width=8..16 --frames 2", 1, "differ in size"),
        ("--set lights[0].power=2 --light 1,1", 1, "--light"),
        ("-o a.gif", 1, "--frames"),
    ] {
        shop.refuses(&format!("render bench.ron -o a.pfm {flags}"), status, &[cause]);
        assert!(!shop.path("a-000.pfm").exists() && !shop.path("a.pfm").exists());
    }
}

#[test]
fn a_translated_scene_can_be_changed_and_keeps_its_notes() {
    let shop = bench();
    let objects = r#"{"type": "PointSource", "x": 0, "y": 0}, {"type": "TextLabel", "x": 1, "y": 1, "text": "a"},
        {"type": "Blocker", "p1": {"x": 50, "y": -90}, "p2": {"x": 50, "y": 90}}"#;
    shop.write("a.json", &format!(r#"{{"version": 5, "objs": [{objects}]}}"#));
    let run = |flags: &str| {
        Workshop::finish(&mut shop.command(&format!("render a.json --width 16 {flags}")), 0).1
    };
    let plain = run("-o a.pfm");
    let changed = run("--set geometry[0].transform.translate.x=-100 -o b.pfm");
    assert!(plain.starts_with("warning") && plain.lines().next() == changed.lines().next());
    assert_ne!(shop.pixels("a.pfm"), shop.pixels("b.pfm"));
}
