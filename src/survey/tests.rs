use super::role::Role;
use super::*;
use crate::geometry::Point;

/// Four rooms of 50 by 40, with an open door to the outside.
const HOUSE: &str =
    r#"<path d="M20 10H10V90H110V10H32M60 10V25M60 37V90M10 50H110" stroke-width="2"/>"#;

fn file(body: &str) -> (tempfile::TempDir, std::path::PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.svg");
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 100"><g fill="none" stroke="black" stroke-width="0.3">{body}</g></svg>"#
    );
    std::fs::write(&path, svg).unwrap();
    (folder, path)
}

fn lamps(body: &str) -> Vec<Point> {
    let scene = Scene::guess(file(body).1, None).unwrap();
    scene.description.lights.iter().filter_map(|light| light.position()).collect()
}

/// The roles of what is drawn after the house.
fn roles(body: &str) -> Vec<Option<Role>> {
    let drawing = drawing::read(&file(&format!("{HOUSE}{body}")).1).unwrap();
    let mut sketch = Sketch::of(&drawing);
    roles::guess(&drawing, &mut sketch);
    assert!(sketch.marks[0].may_be_wall(), "{body}");
    sketch.marks[1..].iter().map(|mark| mark.role).collect()
}

#[test]
fn every_room_gets_a_lamp_and_no_legend_or_margin_does() {
    let legend = r#"<rect x="130" y="5" width="65" height="65"/>"#;
    let named = r#"<rect id="legend" x="130" y="5" width="65" height="65"/>"#;
    let frame = r#"<rect x="1" y="1" width="198" height="98"/>"#;
    let widget = r#"<path d="M5 5H115V95H5ZM60 5V95M5 50H115"/>"#;
    for body in [
        HOUSE.into(),
        format!("{HOUSE}{legend}"),
        format!("{widget}{named}"),
        format!("{frame}{HOUSE}"),
    ] {
        let mut rooms: Vec<_> =
            lamps(&body).iter().map(|at| (at.x > 60.0, at.y > 50.0, at.x > 110.0)).collect();
        rooms.sort();
        assert_eq!(
            rooms,
            [
                (false, false, false),
                (false, true, false),
                (true, false, false),
                (true, true, false)
            ],
            "{body}"
        );
    }
}

#[test]
fn no_lamp_is_in_rock() {
    let lamps = lamps(
        r#"<path fill="black" fill-rule="evenodd" d="M2 2H98V98H2Z M10 10H90V90H70V30H10Z"/>"#,
    );
    assert!(lamps.iter().all(|at| at.x > 70.0 || at.y < 30.0), "{lamps:?}");
    assert!(lamps.iter().any(|at| at.x < 60.0) && lamps.iter().any(|at| at.y > 40.0), "{lamps:?}");
}

#[test]
fn shapes_get_their_roles_from_names_geometry_and_paint() {
    let stairs: String =
        (0..8).map(|step| format!(r#"<path d="M95 {}H110"/>"#, 55 + 2 * step)).collect();
    assert_eq!(roles(&stairs)[1..7], [Some(Role::Pattern); 6]);
    for (body, role) in [
        (r#"<g id="Fenster"><path d="M70 10H90"/></g>"#, Some(Role::Window)),
        (r#"<path d="M70 90H90" stroke="skyblue"/>"#, Some(Role::Window)),
        (r#"<path d="M60 25H72A12 12 0 0 1 60 37"/>"#, Some(Role::Door)),
        (r#"<path d="M60 25H72"/><path d="M72 25A12 12 0 0 1 60 37"/>"#, Some(Role::Door)),
        (r#"<rect x="20" y="60" width="12" height="8"/>"#, Some(Role::Furniture)),
        (r#"<path d="M10 70H60" stroke-dasharray="2"/>"#, Some(Role::Annotation)),
        (
            r#"<rect x="30" y="48" width="10" height="4" fill="white" stroke="none"/>"#,
            Some(Role::Gap),
        ),
        (r#"<rect x="30" y="70" width="2" height="2" fill="black"/>"#, None),
        (
            r#"<rect x="10" y="10" width="50" height="40" fill="tan" stroke="none"/>"#,
            Some(Role::Area),
        ),
        (
            r#"<path d="M60 60H110M60 70H110M80 50V90" stroke="silver" stroke-width="0.1"/>"#,
            Some(Role::Furniture),
        ),
        (r#"<rect id="door" x="30" y="48" width="10" height="4" fill="brown"/>"#, Some(Role::Gap)),
        (r#"<path d="M85 50V90" stroke-width="2"/>"#, None),
    ] {
        assert!(roles(body).iter().all(|found| *found == role), "{body}: {:?}", roles(body));
    }
    for (opacity, role) in [(1.0, Some(Role::PaintedOver)), (0.5, None)] {
        let cover = format!(
            r#"<rect x="70" y="55" width="35" height="30" fill="tan" opacity="{opacity}"/>"#
        );
        assert_eq!(roles(&format!(r#"<path d="M75 70H100" stroke-width="2"/>{cover}"#))[0], role);
    }
}

#[test]
fn grey_walls_are_heavy_and_white_boxes_in_them_are_windows() {
    let wall = r#"<rect x="10" y="68" width="100" height="3" fill="gray"/>"#;
    let found =
        roles(&format!(r#"{wall}<rect x="20" y="68" width="15" height="3" fill="white"/>"#));
    assert_eq!(found, [None, Some(Role::Window)]);
}
