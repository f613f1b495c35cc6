//! What fills the space between walls.

pub(crate) mod graded;
mod medium;
mod particle;
pub(super) mod refraction;

pub(crate) use self::graded::Graded;
pub(crate) use self::medium::{Flight, Medium};
pub(super) use self::medium::{Tint, anisotropy};
pub(crate) use self::particle::Particle;
use self::refraction::Index;
use super::photon::Photon;
use crate::geometry::Point;

#[derive(Clone, Debug)]
pub(crate) struct Volume {
    pub index: Index,
    /// `None` where light flies freely.
    pub medium: Option<Medium>,
    /// Multiplies the index.
    pub graded: Option<Graded>,
    /// Over another volume, the two indices multiply.
    pub multiplies: bool,
}

impl Volume {
    pub const VACUUM: Self =
        Self { index: Index::VACUUM, medium: None, graded: None, multiplies: false };

    /// What fills the overlap, where this one [`Self::multiplies`].
    pub fn over(&self, under: &Self) -> Self {
        let graded = match (&self.graded, &under.graded) {
            (Some(own), Some(other)) => Some(own.times(other)),
            (own, other) => own.clone().or(other.clone()),
        };
        Self {
            index: self.index.times(&under.index),
            medium: self.medium.or(under.medium),
            graded,
            multiplies: false,
        }
    }

    #[inline]
    pub fn disperses(&self) -> bool {
        self.index.disperses() || self.graded.as_ref().is_some_and(Graded::disperses)
    }

    #[inline]
    pub fn index_at(&self, place: Point, photon: &Photon) -> f64 {
        let index = self.index.at(photon.wavelength);
        self.graded.as_ref().map_or(index, |graded| index * graded.at(place, photon).0)
    }

    /// Whether light is bent on its way from this volume to another.
    pub fn differs_from(&self, other: &Self) -> bool {
        !std::ptr::eq(self, other)
            && (self.index != other.index || self.graded.is_some() || other.graded.is_some())
    }
}
