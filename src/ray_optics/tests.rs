use super::formula::{Notation, Scope, Term};
use super::*;

fn text(scene: &str) -> String {
    translation(serde_json::from_str(scene).unwrap()).unwrap_or_else(|error| panic!("{error}")).text
}

#[test]
fn the_notation_of_modules_keeps_its_meaning() {
    let mut scope = Scope::new();
    for definition in ["a = -2", "min = 4", "f(n, a) = n^2 - a", "b = f(a, 1) + a"] {
        scope.define(definition).unwrap();
    }
    for (formula, expected) in [
        ("b", 1.0),
        ("a^2 - -a^2", 8.0),
        ("2^3^2", 512.0),
        ("-12 / 2min", -24.0),
        ("12 / (2) min", 1.5),
        ("min / 2a", -1.0),
        ("(a + 5)(min - 1) b", 9.0),
        ("1 - (a - 1) - 1", 3.0),
        ("min(min, 7, 3) + a % 3 + 2e-1", 4.2),
        ("a < b < 0 or not b ? 1 / 0 : 5", 5.0),
        ("a == -2 and b", 1.0),
        ("log(8, 2) + sin(30 deg) + round(1.26, 1)", 4.8),
    ] {
        let found = scope.evaluate(formula).unwrap();
        assert!((found - expected).abs() < 1e-12, "{formula} is {found}");
    }
}

#[test]
fn latex_keeps_its_meaning() {
    for (formula, expected) in [
        (r"-\frac{\left(x-1\right)^2}{2}", -2.0),
        (r"0.5x^2-2x", -1.5),
        (r"x^23", 27.0),
        (r"6/2x", 9.0),
        (r"2\cdot-x", -6.0),
        (r"\sqrt{1+x}\sqrt[3]{8}", 4.0),
        (r"\left|1-x\right|+|2-|x||", 3.0),
        (r"\cos(2 \pi x+-0)+\log\left(e^{-x}\right)", -2.0),
        (r"\operatorname{sgn}\left(x\right)\max\left(1,x\right)\arcsin 1/\pi", 1.5),
        (r"2`(x > 1) * 4 + 1`", 10.0),
    ] {
        let term = Scope::new().translate(formula, Notation::Latex, &[("x", Term::number(3.0))]);
        let found = term.unwrap().value().unwrap();
        assert!((found - expected).abs() < 1e-12, "{formula} is {found}");
    }
}

#[test]
fn modules_loop_choose_and_nest() {
    let found = text(include_str!("../../fuzz/seeds/ray_optics/modules.json"));
    let posts: Vec<_> = found.lines().filter(|line| line.contains("Polyline")).collect();
    let expected = ["[(10, 1), (10, 4)]", "[(12, 1), (12, 4)]", "[(14, 1), (14, 4)]"];
    assert_eq!(posts.len(), expected.len(), "{found}");
    assert!(posts.iter().zip(expected).all(|(line, points)| line.contains(points)), "{found}");
    assert!(found.contains(r#"y: "t^2 / 4""#), "{found}");
    assert!(found.contains("left out 2 labels"), "{found}");
}

#[test]
fn an_old_scene_is_the_same_scene() {
    let line = r#""p1": {"x": 0, "y": 0, "type": 1, "exist": true}, "p2": {"x": 0, "y": 9}"#;
    let old = text(&format!(
        r#"{{"version": 2, "colorMode": true, "rayDensity_light": 1, "objs": [
            {{"type": "led", "p": "20", "brightness": 1, "wavelength": 600, {line}}},
            {{"type": "circlelens", "p": 1.3, "cauchyCoeff": 0.01, "tmp": 1, {line}}}]}}"#
    ));
    let new = text(&format!(
        r#"{{"version": 5, "simulateColors": true, "objs": [
            {{"type": "AngleSource", "emisAngle": 20, "brightness": 1, "wavelength": 600, {line}}},
            {{"type": "CircleGlass", "refIndex": 1.3, "cauchyB": 0.01, {line}}}]}}"#
    ));
    assert_eq!(old, new);
    assert!(new.contains("spread: 20") && new.contains("Cauchy(a: 1.3, b: 0.01)"), "{new}");
}
