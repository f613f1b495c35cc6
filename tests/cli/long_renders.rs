use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::Workshop;

const SCENE: &str = include_str!("../fixtures/long/room.ron");
const RENDER: &str = "render room.ron --level cdt";

/// A program that does not outlive its test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Running {
    fn signal(&self, name: &str) {
        let line = format!("kill -{name} {}", self.0.id());
        Workshop::finish(Command::new("sh").args(["-c", &line]), 0);
    }

    fn interrupt(mut self) {
        self.signal("INT");
        assert!(self.0.wait().unwrap().success());
    }
}

#[track_caller]
fn wait_until(condition: impl Fn() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(120), "it never happened");
        std::thread::sleep(Duration::from_millis(10));
    }
}

impl Workshop {
    fn with_room() -> Self {
        let shop = Self::new();
        shop.write("room.ron", SCENE);
        shop
    }

    fn start(&self, line: &str) -> Running {
        let log = std::fs::File::create(self.path("log.txt")).unwrap();
        Running(self.command(line).stdout(Stdio::null()).stderr(log).spawn().unwrap())
    }

    #[track_caller]
    fn assert_same(&self, one: &str, other: &str) {
        let (one, other) = (self.pixels(one), self.pixels(other));
        let mean = one.iter().sum::<f32>() / one.len() as f32;
        assert!(mean > 0.0 && one.len() == other.len());
        let worst =
            one.iter().zip(other).map(|(a, b)| (a - b).abs() / (a + mean)).fold(0.0, f32::max);
        assert!(worst < 1e-4, "the pictures differ by {worst}");
    }

    /// The passes that a checkpoint holds.
    fn passes(&self, name: &str) -> u64 {
        let file = self.bytes(name);
        let heading: serde_json::Value =
            serde_json::from_slice(file.split(|&byte| byte == b'\n').next().unwrap()).unwrap();
        heading["passes"]["end"].as_u64().unwrap()
    }
}

#[test]
fn four_shards_merge_into_the_whole_render() {
    let shop = Workshop::with_room();
    for flags in [
        "--samples 30 --integrator light",
        "--samples 3 --integrator path",
        "--samples 2 --integrator bundles",
    ] {
        shop.run(&format!("{RENDER} {flags} -o whole.pfm -o whole.png"));
        for (index, accel) in
            ["triangulation", "kd-tree", "bvh", "triangulation"].iter().enumerate()
        {
            shop.run(&format!("{RENDER} {flags} --accel {accel} --shard {index}/4 -o {index}.exr"));
        }
        shop.run("merge 3.exr 1.exr -o odd.exr");
        assert!(
            shop.run("merge 2.exr odd.exr 0.exr -o merged.pfm -o merged.png")
                .contains(" 0 missing")
        );
        shop.assert_same("whole.pfm", "merged.pfm");
        let [whole, merged] = ["whole.png", "merged.png"]
            .map(|name| image::open(shop.path(name)).unwrap().into_bytes());
        assert!(whole.iter().zip(merged).all(|(&a, b)| a.abs_diff(b) <= 1));
    }
}

#[test]
fn merge_refuses_overlaps_and_strangers_and_reports_gaps() {
    let shop = Workshop::with_room();
    for (name, flags) in [
        ("0", "0/4"),
        ("2", "2/4"),
        ("half", "0/2"),
        ("seed", "1/4 --seed 9"),
        ("more", "1/4 --samples 99"),
    ] {
        shop.run(&format!("{RENDER} -o {name}.exr --shard {flags}"));
    }
    shop.run(&format!("{RENDER} -o plain.exr"));
    let whole = shop.bytes("2.exr");
    std::fs::write(shop.path("cut.exr"), &whole[..whole.len() - 100]).unwrap();
    for (other, cause) in [
        ("0.exr", "overlaps"),
        ("half.exr", "overlaps"),
        ("seed.exr", "another scene"),
        ("more.exr", "number of samples"),
        ("plain.exr", "not a shard"),
        ("cut.exr", "cannot read"),
        ("room.ron", "cannot read"),
    ] {
        shop.refuses(&format!("merge 0.exr {other} -o out.png"), 1, &[other, cause]);
    }
    assert!(!shop.path("out.png").exists());
    let (_, warning) = Workshop::finish(&mut shop.command("merge 0.exr 2.exr -o out.png"), 0);
    assert!(warning.contains("gap: shard 1, 3 of 4"), "{warning}");
    shop.refuses(&format!("{RENDER} --shard 4/4"), 2, &["from 0"]);
}

#[test]
fn a_killed_render_resumes_to_the_same_picture() {
    let shop = Workshop::with_room();
    let running =
        shop.start(&format!("{RENDER} --threads 1 --samples 1e8 --checkpoint saved -o part.pfm"));
    wait_until(|| shop.path("saved").exists());
    drop(running);
    // At this size a pass is a sample.
    let samples = shop.passes("saved") + 50;
    shop.run(&format!(
        "{RENDER} --samples {samples} --checkpoint saved -o resumed.pfm --detectors resumed.csv"
    ));
    shop.run(&format!("{RENDER} --samples {samples} -o whole.pfm --detectors whole.csv"));
    shop.assert_same("whole.pfm", "resumed.pfm");
    let [whole, resumed] =
        ["whole.csv", "resumed.csv"].map(|name| shop.column(name, "total_power")[0]);
    assert!((whole / resumed - 1.0).abs() < 1e-9);
}

#[test]
fn a_checkpoint_takes_more_samples_but_no_other_scene() {
    let shop = Workshop::with_room();
    let resume = format!("{RENDER} --checkpoint saved -o resumed.pfm");
    shop.run(&resume);
    let edited = SCENE.replace("samples: 8", "// Longer.\n    samples: 20");
    shop.write("room.ron", &edited.replace("power: 1)]", "power:1,), // The lamp.\n    ]"));
    shop.run(&format!("{resume} --stats stats.json"));
    assert!(shop.read("stats.json").contains(&format!("\"paths\": {},", 12 * 24 * 18)));
    shop.run(&format!("{resume} --samples 1"));
    shop.run(&format!("{RENDER} -o whole.pfm"));
    shop.assert_same("whole.pfm", "resumed.pfm");

    let good = shop.bytes("saved");
    for flags in ["--seed 1", "--width 25", "--integrator path", "--light 1,1"] {
        shop.refuses(&format!("{resume} {flags}"), 1, &["saved", "another scene"]);
    }
    shop.refuses(&format!("{resume} --shard 1/2 -o part.exr"), 1, &["saved", "another shard"]);
    shop.write("room.ron", &SCENE.replace("0.6", "0.5"));
    shop.refuses(&resume, 1, &["saved", "another scene"]);
    assert_eq!(shop.bytes("saved"), good);
    std::fs::write(shop.path("saved"), &good[..good.len() - 1]).unwrap();
    shop.refuses(&resume, 1, &["saved", "damaged"]);
    shop.write("notes", "my work");
    shop.refuses(&format!("{RENDER} --checkpoint notes"), 1, &["not a flatlight checkpoint"]);
    shop.refuses(&format!("{RENDER} --checkpoint grass.poly"), 1, &["would replace"]);
}

#[test]
fn checkpoints_and_shards_of_format_1_still_open() {
    let shop = Workshop::with_room();
    for name in ["checkpoint-v1", "shard-v1.exr", "picture.pfm"] {
        std::fs::copy(
            format!("{}/tests/fixtures/long/{name}", env!("CARGO_MANIFEST_DIR")),
            shop.path(name),
        )
        .unwrap();
    }
    shop.run(&format!("{RENDER} --checkpoint checkpoint-v1 -o resumed.pfm"));
    shop.assert_same("picture.pfm", "resumed.pfm");
    assert!(shop.run("merge shard-v1.exr -o merged.pfm -o merged.png").contains("8 of 16 passes"));
    shop.assert_same("picture.pfm", "merged.pfm");

    // Stored passes must still be the ones that a render starts with, and of the same size.
    shop.run(&format!("{RENDER} --samples 16 --checkpoint checkpoint-v1 -o resumed.pfm"));
    shop.run(&format!("{RENDER} --samples 16 -o whole.pfm"));
    shop.assert_same("whole.pfm", "resumed.pfm");
    shop.run(&format!("{RENDER} --width 400 --samples 1 --checkpoint large -o large.pfm"));
    assert_eq!(shop.passes("large"), 59);
}

#[test]
fn a_render_under_nohup_outlives_a_hangup() {
    let shop = Workshop::with_room();
    let mut command = Command::new("nohup");
    command.arg(env!("CARGO_BIN_EXE_flatlight")).args(RENDER.split(' '));
    command.args("--no-cache --threads 1 --time 1e6 --checkpoint saved".split(' '));
    command.current_dir(shop.path("")).stdout(Stdio::null()).stderr(Stdio::null());
    let mut running = Running(command.spawn().unwrap());
    wait_until(|| shop.path("saved").exists());
    running.signal("HUP");
    // The first save could be its last.
    for _ in 0..2 {
        let before = shop.passes("saved");
        wait_until(|| shop.passes("saved") > before);
    }
    running.signal("TERM");
    assert!(running.0.wait().unwrap().success());
}

#[test]
fn time_overrides_samples_and_ctrl_c_keeps_the_picture() {
    let shop = Workshop::with_room();
    shop.run(&format!("{RENDER} --time 1e-9 --checkpoint brief -o brief.png"));
    assert!(shop.passes("brief") >= 1);
    let running =
        shop.start(&format!("{RENDER} --threads 1 --time 1e6 --checkpoint saved -o kept.pfm"));
    wait_until(|| shop.path("kept.pfm").exists() && shop.passes("saved") > 8);
    running.interrupt();
    assert!(shop.read("log.txt").contains("interrupted"));
    shop.run(&format!("{RENDER} --checkpoint saved -o saved.pfm"));
    assert_eq!(shop.bytes("kept.pfm"), shop.bytes("saved.pfm"));
}

#[test]
fn ctrl_c_before_the_camera_begins_spares_its_last_strip() {
    let shop = Workshop::new();
    shop.write("room.ron", &SCENE.replace("samples: 8", "camera: (position: (1, 2))"));
    shop.write("strip.png", "good");
    let running =
        shop.start(&format!("{RENDER} --threads 1 --time 1e6 -o a.pfm --camera strip.png"));
    wait_until(|| shop.path("a.pfm").exists());
    running.interrupt();
    assert!(shop.read("log.txt").contains("strip.png: not written"));
    assert_eq!(shop.read("strip.png"), "good");
}

#[test]
fn watch_follows_the_drawing_and_survives_errors() {
    let shop = Workshop::new();
    let scene = |path: &str| {
        format!(
            "Scene(geometry: [Poly(path: \"{path}\")], lights: [Point(position: (0.01, 0.01))])"
        )
    };
    shop.write("scene.ron", &scene("grass.poly"));
    let running = shop.start("render scene.ron --watch --width 24 -o live.pfm");
    let rests = |count| {
        wait_until(|| shop.read("log.txt").matches("watching for changes").count() >= count)
    };
    rests(1);
    let first = shop.bytes("live.pfm");
    shop.write("scene.ron", &scene("later.poly"));
    rests(2);
    assert!(shop.read("log.txt").contains("later.poly") && shop.bytes("live.pfm") == first);
    for (count, family) in [(3, "hair"), (4, "lines")] {
        let before = shop.bytes("live.pfm");
        shop.run(&format!("generate {family} -o later.poly"));
        rests(count);
        assert_ne!(shop.bytes("live.pfm"), before);
    }
    running.interrupt();
}

#[test]
fn a_signal_that_comes_twice_keeps_the_picture() {
    let shop = Workshop::with_room();
    let mut running = shop.start(&format!("{RENDER} --time 1e6 --width 1500 -o kept.png"));
    wait_until(|| shop.path("kept.png").exists());
    let line = format!("kill -INT {0}; sleep 0.02; kill -INT {0}; true", running.0.id());
    Workshop::finish(Command::new("sh").args(["-c", &line]), 0);
    assert!(running.0.wait().unwrap().success());
    assert!(shop.read("log.txt").contains("wrote kept.png"));
}

#[test]
fn a_checkpoint_keeps_its_guesses_or_the_lack_of_them() {
    let shop = Workshop::new();
    shop.write("flat.svg", include_str!("../../docs/tutorial/flat.svg"));
    let render = "render flat.svg --width 48 --level cdt";
    for (name, first, later) in
        [("night", "", ""), ("day", " --sun 60", " --sun 60"), ("plain", " --plain", "")]
    {
        shop.run(&format!("{render} --samples 2 --checkpoint {name}{first}"));
        shop.run(&format!("{render} --samples 4 --checkpoint {name} -o resumed.pfm{later}"));
        shop.run(&format!("{render} --samples 4 -o whole.pfm{first}"));
        shop.assert_same("whole.pfm", "resumed.pfm");
    }
    shop.refuses(&format!("{render} --checkpoint day --sun 70"), 1, &["another scene"]);
}
