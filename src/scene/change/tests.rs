use super::*;

const SCENE: &str = r#"Scene(
    geometry: [Circle(center: (0, 0), radius: 1, material: "flint")],
    materials: {"flint": Glass(ior: 1.7), "crown 1.5": Glass()},
    lights: [Beam(position: (-3, 0), color: Wavelength(500))],
)"#;

fn changed(changes: &[&str]) -> Result<Scene> {
    let changes: Vec<Change> = changes.iter().map(|change| change.parse().unwrap()).collect();
    Scene::from_text("a.ron", SCENE)?.with(&changes)
}

#[test]
fn any_value_can_be_set() {
    for (change, written) in [
        ("lights[0].direction=-30", "Wavelength(500), direction: -30)"),
        ("lights.0.position.y = 2", "(-3, 2)"),
        ("lights[0].position=1,2", "position: (1,2),"),
        ("lights[0].color[0]=600", "Wavelength(600)"),
        ("lights[1]=Sky()", "Wavelength(500)), Sky()]"),
        ("materials.flint.ior=1.6", "Glass(ior: 1.6)"),
        ("materials[crown 1.5].abbe=60", "Glass(abbe: 60)"),
        ("materials.\"crown 1.5\".abbe=60", "Glass(abbe: 60)"),
        ("materials.new=Mirror()", "\"new\": Mirror()}"),
        ("geometry[0].material=crown 1.5", "material: \"crown 1.5\""),
        ("geometry[0].material=\"crown 1.5\"", "material: \"crown 1.5\""),
        ("geometry[0].transform.translate.y=4", "transform: (translate: (0, 4))"),
        ("image.walls.width=2", "image: (walls: (width: 2))"),
        ("integrator=Path", "integrator: Path"),
        ("detectors[0]=(from: (2, 0), to: (2, 1))", "(from: (2, 0), to: (2, 1)),"),
    ] {
        let scene = changed(&[change]).unwrap_or_else(|error| panic!("{error}"));
        assert!(scene.text().unwrap().contains(written), "{change}: {:?}", scene.text());
    }
    assert_eq!(changed(&["geometry[0].radius=3"]).unwrap().walls.bounds().max.x, 3.0);
    assert!(changed(&["view.min=0,0", "view.max=1,1"]).unwrap().description.view.is_some());
}

#[test]
fn an_error_names_the_change_and_its_fault() {
    for (change, cause) in [
        ("light[0].power=1", "`light` is not written"),
        ("sample=1", "did you mean `samples`?"),
        ("lights[0].directon=1", "did you mean `direction`?"),
        ("lights[3].power=1", "`lights` has only the items [0] to [0]"),
        ("lights.power=1", "`lights` has numbered items"),
        ("lights[0][0]=1", "has named fields"),
        ("lights[0].position.x.y=1", "is -3, which has no parts"),
        ("lights[0].direction=north", "expected a number, found `north`"),
        ("lights[0].direction=1e999", "not a finite number"),
        ("lights[0].direction=1 // 2", "expected one value"),
        ("lights[0].direction=1), Sky(", "expected one value"),
        ("lights[0].direction=0..x", "ends of a sweep"),
        ("materials.flnt.ior=1", "did you mean `flint`?"),
        ("geometry[0].material=flnt", "did you mean `flint`?"),
        ("geometry[0].radius=-1", "more than 0"),
    ] {
        let message = changed(&["seed=1", change, "max_bounces=2"]).unwrap_err().to_string();
        assert!(message.starts_with(&format!("a.ron: --set {change}: ")), "{message}");
        assert!(message.contains(cause), "{message}");
    }
    for malformed in ["", "seed", "seed=", "=1", "lights[0.power=1", "lights[].power=1", "a]=1"] {
        assert!(malformed.parse::<Change>().is_err(), "{malformed}");
    }
}

#[test]
fn a_sweep_blends_the_numbers_of_its_ends() {
    let at = |value: &str, share| format!("a={value}").parse::<Change>().unwrap().at(share).value;
    assert_eq!(at("-0.1..0.2", 1.0 / 3.0), "0");
    assert_eq!(at("0..49", 1.0 / 49.0), "1");
    assert_eq!(at("(0, 4)..(2, -4)", 0.25), "(0.5,2)");
    assert_eq!(at("Wavelength(400)..Wavelength(700)", 1.0), "Wavelength(700)");
    for fixed in ["../a.svg", "a..a", "0...5", "0..", "1..(1, 2)", "\"1..2\"", "Grey(1)..Css(2)"] {
        assert_eq!(at(fixed, 0.5), fixed);
    }
}
