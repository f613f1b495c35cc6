//! The examples in the manual.

use super::*;

fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = std::fs::read_to_string(repository(page)).unwrap();
    let fenced = text.split("```").skip(1).step_by(2);
    let found: Vec<_> =
        fenced.filter_map(|block| block.strip_prefix(language)).map(String::from).collect();
    assert!(!found.is_empty(), "{page} has no {language} example");
    found
}

#[test]
fn every_scene_in_the_manual_renders() {
    let folder = Folder::copy_of("docs/tutorial");
    folder.write(
        "corner.poly",
        std::fs::read(repository("tests/fixtures/scene-v1/corner.poly")).unwrap(),
    );
    for scene in ["docs/scene-format.md", "docs/tutorial.md"]
        .into_iter()
        .flat_map(|page| blocks(page, "ron"))
    {
        folder.write("example.ron", scene).render("example.ron");
    }
}

#[test]
fn the_tutorial_shows_what_inspect_prints() {
    let printed = Folder::copy_of("docs/tutorial").run(&["inspect", "studio.svg"]);
    blocks("docs/tutorial.md", "text")[0].lines().for_each(|line| assert_has(&printed, line));
}
