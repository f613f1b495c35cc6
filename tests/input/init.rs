use super::*;

#[test]
fn the_scene_renders_as_written_and_with_its_suggestions_uncommented() {
    let folder = Folder::copy_of("tests/fixtures/scene-v1");
    folder.write("my plans/l'étage.svg", folder.read("plan.svg"));
    for drawing in ["my plans/l'étage.svg", "corner.poly"] {
        folder.run(&["init", drawing, "-o", "scenes/new.ron", "--force"]);
        folder.render("scenes/new.ron");
        let mut text = folder.read("scenes/new.ron");
        assert_has(&text, &format!(r#"path: "../{drawing}""#));
        for start in ["(select", "weld:", "openings:", "Sun(", "Sky(", "width:"] {
            text = text.replace(&format!("// {start}"), start);
        }
        folder.write("scenes/new.ron", text).render("scenes/new.ron");
    }
}

#[test]
fn an_edited_scene_is_not_overwritten() {
    let folder = Folder::new();
    folder.write("room.svg", ROOM).run(&["init", "room.svg"]);
    folder.write("room.ron", "my work");
    assert_has(&folder.refusal(&["init", "room.svg"]), "--force");
    assert_has(&folder.refusal(&["init", "room.svg", "-o", "room.svg", "--force"]), ".ron");
    assert_eq!((folder.read("room.ron"), folder.read("room.svg")), ("my work".into(), ROOM.into()));
}

#[test]
fn the_scene_gives_the_bare_drawings_picture() {
    let folder = Folder::new();
    folder.write("room.svg", ROOM);
    for (flag, slack) in [("--quiet", 0), ("--sun=-30", 0), ("--plain", 3)] {
        folder.run(&["init", "room.svg", "--force", flag]);
        let [bare, written] = [["room.svg", flag], ["room.ron", "--quiet"]].map(|[input, flag]| {
            folder.run(&["render", input, flag, "--width", "64", "--samples", "40", "-o", "a.png"]);
            image::open(folder.0.path().join("a.png")).unwrap().into_bytes()
        });
        assert!(bare.iter().zip(written).all(|(a, b)| a.abs_diff(b) <= slack), "{flag}");
    }
}
