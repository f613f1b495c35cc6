use std::f64::consts::PI;

use super::chi_square::assert_follows;
use super::surfaces::fresnel;
use super::*;
use crate::geometry::Point;

const UP: Point = Point::new(0.0, 1.0);

fn contact(surface: &Surface, degrees: f64, eta: f64) -> Contact<'_> {
    let arriving = -Point::from_angle((90.0 - degrees).to_radians());
    Contact { surface, arriving, flat: UP, normal: UP, setting: ratio(eta) }
}

fn ratio(eta: f64) -> Setting {
    Setting { far: eta, offset: 0.3, ..Setting::VACUUM }
}

fn angle(direction: Point) -> f64 {
    direction.y.atan2(direction.x)
}

fn surface(material: &str) -> Surface {
    let options =
        ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
    options.from_str::<Material>(material).unwrap().surface(None)
}

/// Every kind of surface at its brightest, with the ratio of indices across it.
fn surfaces() -> Vec<(Surface, f64)> {
    let plain = [
        "Diffuse()",
        "Translucent(transmission: 0.3)",
        "Pane()",
        "IdealLens(focal_length: 0.5)",
        "IdealMirror(focal_length: -2)",
        "Splitter()",
        "Filter(band: (500, 600))",
        "Dichroic(band: (500, 600), reflectance: 0.4)",
        "Polarizer(passes: P)",
        "Grating(lines: 300, slit: 1)",
        "Grating(lines: 600, reflects: true, orders: [(0, 1), (1, 1), (-1, 1)])",
    ];
    let mut all = plain.map(|material| (surface(material), 1.0)).to_vec();
    all.extend([1.33, 1.0 / 1.33].map(|eta| (surface("Pane()"), eta)));
    for roughness in [0.0, 0.1, 0.5, 1.0] {
        all.push((surface(&format!("Mirror(roughness: {roughness})")), 1.0));
        all.push((surface(&format!("Conductor(metal: Gold, roughness: {roughness})")), 1.0));
        all.extend(
            [1.5, 1.0 / 1.5].map(|eta| (surface(&format!("Glass(roughness: {roughness})")), eta)),
        );
    }
    all
}

#[test]
fn surfaces_sample_their_densities() {
    for (surface, eta) in surfaces().iter().filter(|(surface, _)| surface.spreads()) {
        for (degrees, polarization) in [
            (0.0, Polarization::NONE),
            (35.0, Polarization::NONE),
            (-80.0, Polarization::NONE),
            (56.0, Polarization::S),
            (-56.0, Polarization::P),
        ] {
            let mut contact = contact(surface, degrees, *eta);
            contact.setting.photon.polarization = polarization;
            assert_follows(
                &format!("{surface:?}, eta {eta}, at {degrees}"),
                -PI..PI,
                |[u, v, _]| contact.sample(|| u, || v).map(|bounce| angle(bounce.direction)),
                |at| contact.respond(Point::from_angle(at)).map_or(0.0, |found| found.density),
            );
        }
    }
}

#[test]
fn particles_sample_their_densities() {
    for anisotropy in [-0.6, 0.0, 0.9] {
        let particle = Particle { arriving: Point::from_angle(1.0), anisotropy };
        assert_follows(
            &format!("anisotropy {anisotropy}"),
            -PI..PI,
            |[u, ..]| Some(angle(particle.sample(u).direction)),
            |at| particle.respond(Point::from_angle(at)).density,
        );
    }
}

#[test]
fn no_surface_creates_energy_and_weights_are_values_over_densities() {
    for (surface, eta) in surfaces() {
        for step in 0..5000 {
            let [degrees, u, v] = [0.618_034, 0.414_214, 0.732_051]
                .map(|stride| ((f64::from(step) + 0.5) * stride).fract());
            let contact = contact(&surface, degrees * 179.8 - 89.9, eta);
            let Some(bounce) = contact.sample(|| u, || v) else { continue };
            assert!(bounce.weight.peak() <= 1.0, "{surface:?}");
            assert!((bounce.direction.length() - 1.0).abs() < 1e-9);
            if surface.spreads() {
                let Response { value, density, .. } = contact.respond(bounce.direction).unwrap();
                assert!((value.sum() / density as f32 - bounce.weight.sum()).abs() < 1e-4);
            }
        }
    }
}

#[test]
fn rough_glass_is_reciprocal() {
    let surface = surface("Glass(roughness: 0.4)");
    let (outside, inside) = (Point::from_angle(1.0), Point::from_angle(-1.7));
    let inward = surface.respond(outside, inside, ratio(1.5)).unwrap().value.peak();
    let outward = surface.respond(-inside, -outside, ratio(1.0 / 1.5)).unwrap().value.peak();
    let ratio = f64::from(inward / outward) * outside.y / -inside.y;
    assert!((ratio - 1.5).abs() < 1e-4, "{ratio}");
}

#[test]
fn fresnel_reflectance_has_its_known_means() {
    for (eta, expected) in [(1.5, 0.067_977), (1.0 / 1.5, 0.378_651)] {
        let cosines = (0..100_000).map(|step| (1.0 - (f64::from(step) * 1e-5).powi(2)).sqrt());
        let mean = cosines
            .map(|cos| Polarization::NONE.filtered(fresnel::dielectric(cos, eta).0).0)
            .sum::<f64>()
            * 1e-5;
        assert!((mean - expected).abs() < 2e-5, "{mean}");
    }
    let (lossless, glass) =
        (fresnel::conductor(0.4, Rgb::grey(1.5), Rgb::BLACK), fresnel::dielectric(0.4, 1.5).0);
    assert!((0..2).all(|kind| (f64::from(lossless[kind].peak()) - glass[kind]).abs() < 1e-6));
    // Head on, ((n - 1)² + k²) / ((n + 1)² + k²).
    let head_on = fresnel::conductor(1.0, Rgb::grey(2.0), Rgb::grey(3.0));
    assert!(head_on.iter().all(|kind| (kind.peak() - 10.0 / 18.0).abs() < 1e-6));
}

/// Each of a few exact directions is a bin of its own.
#[test]
fn splitters_and_gratings_choose_their_ways_as_often_as_they_should() {
    let (sin, kick) = (20_f64.to_radians().sin(), 587.56e-6 * 600.0);
    let [straight, mirrored] =
        [-1.0, 1.0].map(|side| Point::new(-sin, side * (1.0 - sin * sin).sqrt()));
    let order = |m: f64| Point::new(m * kick - sin, -(1.0 - (m * kick - sin).powi(2)).sqrt());
    let slits = [-1.0, 0.0, 1.0, 3.0]
        .map(|m: f64| (order(m), if m == 0.0 { 0.25 } else { (PI * m).powi(-2) }));
    for (material, ways) in [
        ("Splitter(reflectance: 0.3)", vec![(mirrored, 0.3), (straight, 0.7)]),
        ("Dichroic(band: (500, 600), reflectance: 0.6)", vec![(mirrored, 0.6), (straight, 0.4)]),
        (
            "Grating(lines: 600, orders: [(0, 0.1), (2, 0.5), (-2, 0.3)])",
            vec![(order(0.0), 0.1), (order(2.0), 0.5)],
        ),
        ("Grating(lines: 600)", slits.to_vec()),
    ] {
        let surface = surface(material);
        let sample = |[u, v, w]: [f64; 3]| {
            let bounce = contact(&surface, 20.0, 1.0)
                .sample(|| u, || 0.5)
                .filter(|bounce| v < bounce.weight.peak().into())?;
            Some(
                ways.iter().position(|way| (way.0 - bounce.direction).length() < 1e-9).unwrap()
                    as f64
                    + w,
            )
        };
        assert_follows(material, 0.0..4.0, sample, |at| {
            ways.get(at as usize).map_or(0.0, |way| way.1)
        });
    }
}
