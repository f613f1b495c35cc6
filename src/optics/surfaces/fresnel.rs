//! How much of s and of p a smooth surface reflects. `eta` is the far index over the near one.

use super::Setting;
use crate::optics::color::Rgb;

/// The reflectance, and the cosine of the refracted ray: zero in total internal reflection.
#[inline]
pub(crate) fn dielectric(cos: f64, eta: f64) -> ([f64; 2], f64) {
    let cos_squared = 1.0 - (1.0 - cos * cos) / (eta * eta);
    if cos_squared <= 0.0 {
        return ([1.0; 2], 0.0);
    }
    let refracted = cos_squared.sqrt();
    let s = (cos - eta * refracted) / (cos + eta * refracted);
    let p = (eta * cos - refracted) / (eta * cos + refracted);
    ([s * s, p * p], refracted)
}

/// Both faces of a thin sheet, with every reflection between them; and the cosine beyond it.
#[inline]
pub(crate) fn sheet(cos: f64, index: f64, Setting { near, far, .. }: Setting) -> ([f64; 2], f64) {
    let (first, inside) = dielectric(cos, index / near);
    let (second, beyond) = if near == far { (first, cos) } else { dielectric(inside, far / index) };
    if first[0] >= 1.0 || second[0] >= 1.0 {
        return ([1.0; 2], 0.0);
    }
    let both =
        |first: f64, second: f64| (first + second - 2.0 * first * second) / (1.0 - first * second);
    ([both(first[0], second[0]), both(first[1], second[1])], beyond)
}

/// What is not reflected.
#[inline]
pub(crate) fn rest([s, p]: [f64; 2]) -> [f64; 2] {
    [1.0 - s, 1.0 - p]
}

/// A metal of complex index `eta + i k`.
pub(crate) fn conductor(cos: f64, eta: Rgb, k: Rgb) -> [Rgb; 2] {
    let (cos2, sin2) = (cos * cos, 1.0 - cos * cos);
    let channels = [0, 1, 2].map(|channel| {
        let [eta, k] = [eta, k].map(|color| f64::from(color.channels()[channel]));
        let real = eta * eta - k * k - sin2;
        let modulus = (real * real + 4.0 * eta * eta * k * k).sqrt();
        let cross = 2.0 * cos * (0.5 * (modulus + real)).max(0.0).sqrt();
        let s = (modulus + cos2 - cross) / (modulus + cos2 + cross);
        let base = cos2 * modulus + sin2 * sin2;
        let p = s * (base - cross * sin2) / (base + cross * sin2);
        // An index of zero gives 0 / 0, and reflects everything.
        [s, p].map(|share| share.min(1.0) as f32)
    });
    [0, 1].map(|kind| Rgb::new(channels.map(|channel| channel[kind])))
}
