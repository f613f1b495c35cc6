//! The kind and place of the library's errors.

use flatlight::ErrorKind::{Invalid, Limit, Plugin, Read};
use flatlight::{Level, Scene, TracerOptions};

use super::*;

#[test]
fn errors_tell_their_kind_and_the_place_that_their_text_names() {
    let scene = |fields: &str| format!("Scene(\n{fields},\n)");
    let room = |fields: &str| scene(&format!("geometry: [Svg(path: \"room.svg\")],\n{fields}"));
    let nested = format!("<svg>\n{}{}</svg>", "<g>".repeat(300), "</g>".repeat(300));
    let far = "<svg>\n<path d=\"M0 0H1e20V1z\"/></svg>";
    let misspelt = "preprocess: [(plugin: \"mwt\", options: (effort: 1,\n  levle: Cdt))]";
    for (name, text, kind, line) in [
        ("a.ron", scene("geometrie: []"), Invalid, Some(2)),
        ("a.ron", scene("geometry: [Svg(path: \"gone.svg\")]"), Read, Some(2)),
        ("a.ron", scene("geometry: [Polyline(points: [(0, 0), (1e20, 0)])]"), Limit, Some(2)),
        ("a.ron", scene("geometry: [Polyline(points: [(0, 0), (1e-20, 0)])]"), Limit, Some(2)),
        ("a.ron", room("accelerator: Plugin(\"octree\")"), Plugin, Some(3)),
        ("a.ron", room("preprocess: [(plugin: \"shorten\")]"), Plugin, Some(3)),
        ("a.ron", room(misspelt), Invalid, Some(4)),
        ("a.svg", "<svg>\n<g></svg>".into(), Invalid, Some(2)),
        ("a.svg", "<svg>\0 </svg>".into(), Invalid, None),
        ("a.svg", nested, Limit, Some(2)),
        ("a.svg", far.into(), Limit, Some(2)),
        ("a.poly", "99999999999 2 0 0\n".into(), Limit, Some(1)),
        ("a.poly", "0 2 0 0\n1 0\n1 1 2\n0\n".into(), Read, Some(1)),
        ("a.node", "2 2 0 0\n1 0 0\n2 1e20 0\n".into(), Limit, None),
        ("a.node", "2 2 0 0\n1 0 0\n2 x 0\n".into(), Invalid, Some(3)),
    ] {
        let folder = Folder::new();
        let path = folder.write("room.svg", ROOM).write(name, text).0.path().join(name);
        // An override must not hide where an option stands.
        for level in [None, Some(Level::Cdt)] {
            let mut options = TracerOptions::default();
            options.level = level;
            let error = Scene::load(&path).and_then(|scene| scene.tracer(&options)).unwrap_err();
            let place = error.place().unwrap();
            assert_eq!((error.kind(), &place.file, place.line), (kind, &path, line), "{error}");
            let numbers: String =
                [place.line, place.column].iter().flatten().map(|at| format!(":{at}")).collect();
            assert!(error.to_string().starts_with(&format!("{}{numbers}: ", path.display())));
        }
    }
}

#[test]
fn a_missing_file_and_an_oversized_one_differ_in_kind() {
    let folder = Folder::new();
    let path = folder.0.path().join("a.svg");
    assert_eq!(Scene::load(&path).unwrap_err().kind(), Read);
    std::fs::File::create(&path).unwrap().set_len(257 << 20).unwrap();
    assert_eq!(Scene::load(&path).unwrap_err().kind(), Limit);
}
