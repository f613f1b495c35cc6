//! What fills the space between walls.

mod medium;
mod particle;
pub(super) mod refraction;

pub(crate) use self::medium::{Flight, Medium};
pub(super) use self::medium::{Tint, anisotropy};
pub(crate) use self::particle::Particle;
use self::refraction::Index;

#[derive(Clone, Debug)]
pub(crate) struct Volume {
    pub index: Index,
    /// `None` where light flies freely.
    pub medium: Option<Medium>,
}

impl Volume {
    pub const VACUUM: Self = Self { index: Index::VACUUM, medium: None };
}
