//! The wavelengths in a light.
//!
//! A path carries red, green and blue, and has no wavelength until it meets dispersive glass. There
//! it draws one. Each channel of a light is spread over the wavelengths that excite that channel,
//! with a total of 1, so the colours that a prism parts add up to exactly what went in.

use super::color::{Color, Rgb, VISIBLE, planck, response};
use super::weighted::Weighted;

pub(crate) enum Spectrum {
    /// One wavelength, in nanometres.
    Line(f32),
    Band(Band),
}

pub(crate) struct Band {
    /// For each nanometre, its share of each channel.
    shares: Vec<Rgb>,
    choice: Weighted,
}

/// A path's wavelength.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wavelength {
    Undecided,
    Line(f32),
    InBand(f32),
}

impl Wavelength {
    pub fn nanometres(self) -> Option<f32> {
        match self {
            Self::Undecided => None,
            Self::Line(nanometres) | Self::InBand(nanometres) => Some(nanometres),
        }
    }
}

impl Spectrum {
    pub fn of(color: Color) -> Self {
        match color {
            Color::Wavelength(nanometres) => Self::Line(nanometres as f32),
            Color::Blackbody(kelvins) => Self::Band(Band::new(|at| planck(at, kelvins))),
            _ => Self::Band(Band::new(|_| 1.0)),
        }
    }

    /// A wavelength for a path that left this light, and the factor for its weight.
    pub fn sample(&self, u: f64) -> (Wavelength, Rgb) {
        match self {
            Self::Line(nanometres) => (Wavelength::Line(*nanometres), Rgb::WHITE),
            Self::Band(band) => {
                let (bin, within) = band.choice.pick(u);
                // Short of the bin's end, so that `Band::bin` finds it again.
                let nanometres = f32::from(*VISIBLE.start()) + bin as f32 + within as f32 * 0.999;
                (Wavelength::InBand(nanometres), band.shares[bin] * band.chance(bin).recip())
            }
        }
    }
}

impl Band {
    fn new(power: impl Fn(f64) -> f64) -> Self {
        let centers = || (*VISIBLE.start()..*VISIBLE.end()).map(|bin| f64::from(bin) + 0.5);
        let hues = blended(&centers().map(response).collect::<Vec<_>>());
        let mut totals = [0.0; 3];
        centers().zip(&hues).for_each(|(at, hue)| hue.add_to(&mut totals, power(at)));
        let share = |(at, hue)| Rgb::new(totals.map(|total| (power(at) / total) as f32)) * hue;
        let shares: Vec<Rgb> = centers().zip(hues).map(share).collect();
        Self { choice: Weighted::new(shares.iter().map(|share| f64::from(share.sum()))), shares }
    }

    fn bin(nanometres: f32) -> usize {
        nanometres as usize - usize::from(*VISIBLE.start())
    }

    fn chance(&self, bin: usize) -> f32 {
        self.shares[bin].sum() / 3.0
    }
}

/// Mixes each nanometre's colour with its neighbours'. Clipped to sRGB, a spectrum would be three flat
/// bands with hard edges.
fn blended(colors: &[Rgb]) -> Vec<Rgb> {
    const REACH: usize = 30;
    let around = |bin: usize| {
        let weight =
            |other: usize| (1.0 - (bin.abs_diff(other) as f32 / REACH as f32).powi(2)).powi(4);
        let near = bin.saturating_sub(REACH)..(bin + REACH).min(colors.len());
        near.fold(Rgb::BLACK, |sum, other| sum + colors[other] * weight(other))
    };
    (0..colors.len()).map(around).collect()
}

/// Draws wavelengths for paths that do not yet know which light they will reach.
pub(crate) struct Receiver {
    /// Each line in the scene, and white if any light has a band.
    options: Vec<Spectrum>,
}

impl Receiver {
    pub fn new(spectra: &[Spectrum]) -> Self {
        let line = |spectrum: &Spectrum| match spectrum {
            Spectrum::Line(nanometres) => Some(Spectrum::Line(*nanometres)),
            Spectrum::Band(_) => None,
        };
        let mut options: Vec<Spectrum> = spectra.iter().filter_map(line).collect();
        if options.len() < spectra.len() {
            options.push(Spectrum::of(Color::default()));
        }
        Self { options }
    }

    pub fn sample(&self, u: f64) -> Wavelength {
        let place = u * self.options.len() as f64;
        self.options[place as usize].sample(place.fract()).0
    }

    /// The factor for a path of this wavelength that has reached a light.
    pub fn weight(&self, wavelength: Wavelength, light: &Spectrum) -> Rgb {
        let options = self.options.len() as f32;
        match (wavelength, light, self.options.last()) {
            (Wavelength::Undecided, ..) => Rgb::WHITE,
            (Wavelength::Line(own), Spectrum::Line(line), _) if own == *line => Rgb::grey(options),
            (Wavelength::InBand(own), Spectrum::Band(band), Some(Spectrum::Band(white))) => {
                let bin = Band::bin(own);
                band.shares[bin] * (options / white.chance(bin))
            }
            _ => Rgb::BLACK,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::chi_square::assert_follows;
    use super::*;

    #[test]
    fn wavelengths_follow_their_density() {
        let spectrum = Spectrum::of(Color::Blackbody(2700.0));
        let Spectrum::Band(band) = &spectrum else { unreachable!() };
        let sample = |[u, ..]: [f64; 3]| spectrum.sample(u).0.nanometres().map(f64::from);
        let density = |at: f64| f64::from(band.chance(Band::bin(at as f32)));
        assert_follows("a black body", 380.0..780.0, sample, density);
    }

    #[test]
    fn white_parts_into_hues_that_never_stand_still_and_add_up_to_white() {
        let Spectrum::Band(band) = Spectrum::of(Color::default()) else { unreachable!() };
        let mut totals = [0.0; 3];
        band.shares.iter().for_each(|share| share.add_to(&mut totals, 1.0));
        assert!(totals.iter().all(|total| (total - 1.0).abs() < 1e-6), "{totals:?}");
        // It falls from blue through green to red.
        let hue = |nanometres: u16| {
            let [red, green, blue] = band.shares[Band::bin(nanometres.into())].channels();
            (blue - red) / (red + green + blue)
        };
        for nanometres in (470..630).step_by(5) {
            assert!(hue(nanometres + 5) < hue(nanometres), "{nanometres}");
        }
    }

    #[test]
    fn every_light_keeps_its_colour_from_either_end_of_a_path() {
        let colors = [Color::Grey(1.0), Color::Blackbody(1800.0), Color::Wavelength(532.0)];
        let spectra = colors.map(Spectrum::of);
        let receiver = Receiver::new(&spectra);
        for spectrum in &spectra {
            let mut means = [[0.0; 3]; 2];
            for u in (0..100_000).map(|step| (f64::from(step) + 0.5) * 1e-5) {
                spectrum.sample(u).1.add_to(&mut means[0], 1e-5);
                receiver.weight(receiver.sample(u), spectrum).add_to(&mut means[1], 1e-5);
            }
            assert!(means.as_flattened().iter().all(|mean| (mean - 1.0).abs() < 0.01), "{means:?}");
        }
    }
}
