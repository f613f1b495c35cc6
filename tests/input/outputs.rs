//! What outputs may replace, and what they hold.

use std::process::Stdio;

use super::*;

const SCENE: &str = r#"Scene(geometry: [Svg(path: "room.svg")], lights: [Point(position: (2, 2))],
    detectors: [(name: "a", from: (1, 1), to: (1, 3))])"#;
const RENDER: &str = "render b.ron --width 16 --samples 1 --accel bvh";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("room.svg", ROOM).write("b.ron", SCENE);
    folder
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn no_output_replaces_a_scene_or_a_drawing() {
    let folder = folder();
    let refused = |line: &str, name: &str| {
        let contents = r#"{"version": 5, "objs": []}"#;
        folder.write(name, contents);
        assert_has(&folder.refusal(&words(line)), "would replace a scene or a drawing");
        assert_eq!(folder.read(name), contents);
        std::fs::remove_file(folder.0.path().join(name)).unwrap();
    };
    for name in ["a.ron", "a.SVG", "a.svgz", "a.poly", "a.node", "a.dxf", "a.uvtt", "a.json"] {
        for flag in ["--stats", "--checkpoint", "--detectors", "--ray-log"] {
            refused(&format!("{RENDER} {flag} {name}"), name);
        }
        refused(&format!("trace b.ron --uniform 1 -o {name}"), name);
    }
    refused("optimize b.ron -o a.ele", "a.poly");
    refused("optimize b.ron -o a.ele", "a.node");
    refused("draw b.ron -o a.svg", "a.svg");
    refused("generate hair -o a.svg", "a.svg");
    refused("generate hair -o a.poly", "a.poly");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("a.ron", folder.0.path().join("link.png")).unwrap();
        refused(&format!("{RENDER} -o link.png"), "a.ron");
    }
}

#[test]
fn a_command_replaces_its_own_output_and_no_other() {
    let folder = folder();
    for line in [
        &format!("{RENDER} --stats a.json --detectors a.csv"),
        "optimize b.ron --level cdt -o mesh.ele",
        "draw b.ron --accel bvh -o cells.svg",
        "generate hair -o made.svg",
        "generate hair -o made.poly",
    ] {
        folder.run(&words(line));
        folder.run(&words(&format!("{line} --seed 2")));
    }
    folder.refusal(&words("draw b.ron -o made.svg"));
    folder.refusal(&words("optimize b.ron -o made.ele"));
    folder.write("made.poly", folder.read("made.poly").replace("# flatlight generate\n", ""));
    folder.run(&words("generate hair -o made.poly --seed 2"));
}

#[test]
fn pictures_are_tagged_srgb() {
    let folder = folder();
    folder.run(&words(&format!("{RENDER} -o a.png --cost-map cost.png")));
    for name in ["a.png", "cost.png"] {
        let bytes = std::io::Cursor::new(std::fs::read(folder.0.path().join(name)).unwrap());
        assert!(png::Decoder::new(bytes).read_info().unwrap().info().srgb.is_some(), "{name}");
    }
}

#[cfg(unix)]
#[test]
fn a_reader_that_has_had_enough_is_no_failure() {
    let folder = folder();
    for line in [
        "trace b.ron --accel bvh --uniform 1000000000 -o -",
        &format!("{RENDER} -q --ray-log - -o piped.pfm"),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_flatlight"));
        command.args(words(line)).arg("--no-cache").current_dir(folder.0.path());
        let output = command.stdout(Stdio::from(writer)).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
    folder.run(&words(&format!("{RENDER} --ray-log log.csv -o whole.pfm")));
    let [piped, whole] =
        ["piped.pfm", "whole.pfm"].map(|name| std::fs::read(folder.0.path().join(name)).unwrap());
    assert!(piped == whole);
}
