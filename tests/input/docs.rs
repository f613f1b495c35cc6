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
    let printed = Folder::copy_of("docs/tutorial").run(&["inspect", "flat.svg"]);
    blocks("docs/tutorial.md", "text")[0].lines().for_each(|line| assert_has(&printed, line));
}

#[test]
fn every_link_in_the_manual_leads_somewhere() {
    let pages = std::fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let read = |path: &std::path::Path| std::fs::read_to_string(path).unwrap();
    for page in pages.chain([repository("README.md")]) {
        let text = read(&page).replace("src=\"", "](");
        let links = text.split("](").skip(1).filter_map(|rest| rest.split([')', '"']).next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let heading = format!("# {}\n", anchor.replace('-', " "));
            assert!(
                target.exists()
                    && (anchor.is_empty() || read(&target).to_lowercase().contains(&heading)),
                "{}: {link}",
                page.display()
            );
        }
    }
}
