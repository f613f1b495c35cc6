use std::f64::consts::PI;

use super::chi_square::assert_follows;
use super::surfaces::fresnel;
use super::*;
use crate::geometry::Point;

const UP: Point = Point::new(0.0, 1.0);

fn contact(surface: &Surface, degrees: f64, eta: f64) -> Contact<'_> {
    let arriving = -Point::from_angle((90.0 - degrees).to_radians());
    Contact { surface, arriving, flat: UP, normal: UP, indices: ratio(eta) }
}

fn ratio(eta: f64) -> Indices {
    Indices { near: 1.0, far: eta }
}

fn angle(direction: Point) -> f64 {
    direction.y.atan2(direction.x)
}

fn surface(material: &str) -> Surface {
    ron::from_str::<Material>(material).unwrap().surface(None)
}

/// Every kind of surface at its brightest, with the ratio of indices across it.
fn surfaces() -> Vec<(Surface, f64)> {
    let plain = ["Diffuse()", "Translucent(transmission: 0.3)", "Pane()"];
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
        for degrees in [0.0, 35.0, -80.0] {
            let contact = contact(surface, degrees, *eta);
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
                let Response { value, density } = contact.respond(bounce.direction).unwrap();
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
        let mean = cosines.map(|cos| fresnel::dielectric(cos, eta).0).sum::<f64>() * 1e-5;
        assert!((mean - expected).abs() < 2e-5, "{mean}");
    }
    let lossless = fresnel::conductor(0.4, Rgb::grey(1.5), Rgb::BLACK).peak();
    assert!((f64::from(lossless) - fresnel::dielectric(0.4, 1.5).0).abs() < 1e-6);
    // Head on, ((n - 1)² + k²) / ((n + 1)² + k²).
    assert!(
        (fresnel::conductor(1.0, Rgb::grey(2.0), Rgb::grey(3.0)).peak() - 10.0 / 18.0).abs() < 1e-6
    );
}
