//! Indices of refraction, by wavelength.

use serde::{Deserialize, Deserializer};

use crate::optics::checked;
use crate::optics::color::VISIBLE;
use crate::optics::spectrum::Wavelength;

/// The Fraunhofer lines that define an Abbe number, in nanometres.
const BLUE_F: f64 = 486.13;
const YELLOW_D: f64 = 587.56;
const RED_C: f64 = 656.27;

/// The index of refraction by wavelength. Coefficients are for micrometres.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Dispersion {
    Cauchy {
        a: f64,
        b: f64,
        #[serde(default)]
        c: f64,
    },
    Sellmeier {
        b: Vec<f64>,
        c: Vec<f64>,
    },
    Bk7,
    F2,
    Sf11,
    FusedSilica,
    Diamond,
    Water,
}

pub(crate) fn window_glass() -> f64 {
    1.5
}

pub(crate) fn index<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    checked::number(input, "an index from 0.1 to 10", |value| (0.1..=10.0).contains(&value))
}

pub(crate) fn some_index<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    index(input).map(Some)
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Index {
    /// At the yellow line.
    pub nominal: f64,
    /// At each visible nanometre. Empty without dispersion.
    table: Vec<f32>,
}

impl Index {
    pub const VACUUM: Self = Self { nominal: 1.0, table: Vec::new() };

    /// From the fields of `Glass`.
    pub fn new(
        ior: Option<f64>,
        abbe: Option<f64>,
        dispersion: Option<&Dispersion>,
    ) -> Result<Self, String> {
        let nominal = ior.unwrap_or_else(window_glass);
        match (dispersion, abbe) {
            (None, None) => Ok(Self { nominal, table: Vec::new() }),
            (None, Some(abbe)) => {
                let b = (nominal - 1.0) / abbe / (1.0 / squared(BLUE_F) - 1.0 / squared(RED_C));
                Self::tabulate(&Dispersion::Cauchy {
                    a: nominal - b / squared(YELLOW_D),
                    b,
                    c: 0.0,
                })
            }
            (Some(Dispersion::Sellmeier { b, c }), _) if b.len() != c.len() => {
                Err("`Sellmeier` needs as many terms in `b` as in `c`".into())
            }
            (Some(dispersion), None) if ior.is_none() => Self::tabulate(dispersion),
            _ => Err("`dispersion` gives the index itself: leave out `ior` and `abbe`".into()),
        }
    }

    fn tabulate(dispersion: &Dispersion) -> Result<Self, String> {
        let entry = |nanometres: u16| match formula(dispersion, f64::from(nanometres)) {
            index @ 0.1..=10.0 => Ok(index as f32),
            index => Err(format!("the index is {index:.3} at {nanometres} nm, not 0.1 to 10")),
        };
        let table = VISIBLE.map(entry).collect::<Result<_, _>>()?;
        Ok(Self { nominal: formula(dispersion, YELLOW_D), table })
    }

    pub fn times(&self, other: &Self) -> Self {
        let at = |nanometres: u16| Wavelength::Line(nanometres.into());
        let table = VISIBLE
            .filter(|_| self.disperses() || other.disperses())
            .map(|own| (self.at(at(own)) * other.at(at(own))) as f32);
        Self { nominal: self.nominal * other.nominal, table: table.collect() }
    }

    #[inline]
    pub fn disperses(&self) -> bool {
        !self.table.is_empty()
    }

    #[inline]
    pub fn at(&self, wavelength: Wavelength) -> f64 {
        let Some(nanometres) = wavelength.nanometres().filter(|_| self.disperses()) else {
            return self.nominal;
        };
        let place = nanometres - f32::from(*VISIBLE.start());
        let entry = (place as usize).min(self.table.len() - 2);
        let (low, high) = (self.table[entry], self.table[entry + 1]);
        f64::from(low + (high - low) * (place - entry as f32))
    }
}

/// In square micrometres.
fn squared(nanometres: f64) -> f64 {
    (nanometres / 1000.0).powi(2)
}

/// The named glasses are Schott's; silica is Malitson's, diamond Peter's, and water at 20 °C is
/// Daimon and Masumura's.
fn formula(dispersion: &Dispersion, nanometres: f64) -> f64 {
    let square = squared(nanometres);
    let (b, c): (&[f64], &[f64]) = match dispersion {
        Dispersion::Cauchy { a, b, c } => return a + b / square + c / (square * square),
        Dispersion::Sellmeier { b, c } => (b, c),
        Dispersion::Bk7 => (&[1.039612, 0.231792, 1.010469], &[0.0060007, 0.0200179, 103.5607]),
        Dispersion::F2 => (&[1.345334, 0.209073, 0.937357], &[0.0099774, 0.0470451, 111.8868]),
        Dispersion::Sf11 => (&[1.737597, 0.313747, 1.898781], &[0.0131887, 0.0623068, 155.2363]),
        Dispersion::FusedSilica => {
            (&[0.696166, 0.407943, 0.897479], &[0.0046791, 0.0135121, 97.934])
        }
        Dispersion::Diamond => (&[0.3306, 4.3356], &[0.030625, 0.011236]),
        Dispersion::Water => (
            &[0.568403, 0.172618, 0.020862, 0.113075],
            &[0.0051018, 0.0182115, 0.0262072, 10.69793],
        ),
    };
    (1.0 + b.iter().zip(c).map(|(b, c)| b * square / (square - c)).sum::<f64>()).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn glasses_have_their_catalogue_index_and_abbe_number() {
        let named = |glass| Index::new(None, None, Some(&glass)).unwrap();
        for (index, nominal, abbe) in [
            (named(Dispersion::Bk7), 1.5168, 64.17),
            (named(Dispersion::F2), 1.6200, 36.37),
            (named(Dispersion::Sf11), 1.7847, 25.68),
            (named(Dispersion::FusedSilica), 1.4585, 67.8),
            (named(Dispersion::Diamond), 2.4175, 55.3),
            (named(Dispersion::Water), 1.3334, 55.8),
            (Index::new(Some(1.6), Some(40.0), None).unwrap(), 1.6, 40.0),
        ] {
            let [f, d, c] =
                [BLUE_F, YELLOW_D, RED_C].map(|at| index.at(Wavelength::Line(at as f32)));
            assert!((d - nominal).abs() < 2e-4, "{d} for {nominal}");
            assert!(((d - 1.0) / (f - c) / abbe - 1.0).abs() < 0.005, "{nominal}");
        }
    }
}
