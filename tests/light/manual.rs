//! The gallery and the manual's examples render.

use crate::common::*;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn every_scene_in_the_gallery_renders_without_a_warning() {
    let (stage, mut scenes) = (Stage::empty(), Vec::new());
    for entry in std::fs::read_dir(format!("{ROOT}/scenes")).unwrap().map(Result::unwrap) {
        std::fs::copy(entry.path(), stage.path(entry.file_name().to_str().unwrap())).unwrap();
        scenes.extend(entry.file_name().into_string().ok().filter(|name| name.ends_with(".ron")));
    }
    assert!(scenes.len() >= 8);
    for scene in scenes {
        let notes = stage.run(&format!("{scene} --width 64 --samples 1 --level cdt"));
        assert!(!notes.contains("warning"), "{scene}: {notes}");
    }
}

#[test]
fn every_example_in_the_reference_renders() {
    let page = std::fs::read_to_string(format!("{ROOT}/docs/light.md")).unwrap();
    let examples: Vec<_> =
        page.split("```ron\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(examples.len() >= 4);
    for example in examples {
        let stage = Stage::empty();
        stage.write("scene.ron", example);
        stage.run("scene.ron --width 32 --level cdt -o a.pfm");
        assert!(mean(&stage.pfm("a.pfm")) > 0.0, "{example}");
    }
}
