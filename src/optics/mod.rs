//! What light is and what things do to it. Nothing here knows of walls, pixels or integrators.

pub(crate) mod checked;
#[cfg(test)]
pub(crate) mod chi_square;
pub(crate) mod color;
mod contact;
mod formula;
mod kinds;
mod lights;
mod materials;
mod photon;
mod source;
mod spectrum;
mod surfaces;
#[cfg(test)]
mod tests;
mod volumes;
mod weighted;

pub(crate) use color::{Color, Rgb};
pub(crate) use contact::Contact;
pub(crate) use formula::Formula;
pub(crate) use lights::{Emit, Light, Shining};
pub(crate) use materials::{Filler, Material, Surface};
pub(crate) use photon::{Photon, Polarization};
pub(crate) use source::{Emission, Source};
pub(crate) use spectrum::{Receiver, Spectrum, Wavelength};
pub(crate) use surfaces::{Bounce, Response, Scatter, Setting};
pub(crate) use volumes::graded::turned;
pub(crate) use volumes::{Flight, Graded, Medium, Particle, Volume};
pub(crate) use weighted::Weighted;
