//! A ray at a wall: what it came through, and what it meets.

use super::{Boundary, Outline, World};
use crate::geometry::Point;
use crate::optics::{Contact, Graded, Medium, Photon, Rgb, Scatter, Setting, Surface, Volume};

/// The least cosine at which a ray meets a curve.
const GRAZING: f64 = 1e-6;

pub(crate) struct Arrival<'a> {
    world: &'a World,
    boundary: &'a Boundary,
    direction: Point,
    /// The side that the ray comes from, and the sign that turns a left normal to it.
    side: usize,
    facing: f64,
    /// Of the angle of incidence.
    pub cos: f64,
}

impl World {
    #[inline]
    pub fn arrive(&self, wall: usize, direction: Point) -> Arrival<'_> {
        let boundary = &self.boundaries[wall];
        let slant = -direction.dot(boundary.normal);
        let side = usize::from(slant.is_sign_negative());
        let facing = 1_f64.copysign(slant);
        Arrival { world: self, boundary, direction, side, facing, cos: slant.abs() }
    }
}

impl<'a> Arrival<'a> {
    #[inline]
    fn volume(&self, side: usize) -> &'a Volume {
        &self.world.volumes[self.boundary.volumes[side] as usize]
    }

    /// What the ray has come through.
    #[inline]
    pub fn medium(&self) -> Option<&'a Medium> {
        if self.world.media { self.volume(self.side).medium.as_ref() } else { None }
    }

    /// What bends the ray on its way.
    #[inline]
    pub fn graded(&self) -> Option<&'a Graded> {
        if self.world.graded { self.volume(self.side).graded.as_ref() } else { None }
    }

    #[inline]
    pub fn surface(&self) -> &'a Surface {
        &self.world.surfaces[self.boundary.surface as usize]
    }

    #[inline]
    pub fn is_interface(&self) -> bool {
        self.surface().is_interface()
    }

    /// Whether a path must have a wavelength to go on from here.
    #[inline]
    pub fn disperses(&self) -> bool {
        self.boundary.disperses[self.side]
    }

    /// The light that goes straight through, whose polarization may change.
    #[inline]
    pub fn transparency(&self, at: Point, photon: &mut Photon) -> Rgb {
        let Contact { surface, normal, setting, .. } = self.contact(self.surface(), at, *photon);
        let color;
        (color, photon.polarization) = surface.transparency(-normal.dot(self.direction), setting);
        color
    }

    /// The same, for light that is taken to arrive unpolarized.
    #[inline]
    pub fn unpolarized_transparency(&self, at: Point) -> Rgb {
        self.transparency(at, &mut { Photon::FORWARD })
    }

    /// `surface` is this wall's, or a part of it.
    #[inline(always)]
    pub fn contact(&self, surface: &'a Surface, at: Point, photon: Photon) -> Contact<'a> {
        let flat = self.boundary.normal * self.facing;
        let mut normal = flat;
        let outline = self.world.outlines.get(self.boundary.outline as usize);
        if let Some(Outline { segment, normals: Some([first, last]), .. }) = outline {
            normal =
                (*first + (*last - *first) * segment.share_nearest(at)).normalized() * self.facing;
            let cos = -normal.dot(self.direction);
            if cos < GRAZING {
                // The ray would have met the curve edge on. The wall's own normal could instead
                // refract it into an orbit that no light can enter or leave.
                normal = (normal + self.direction * (cos - GRAZING)).normalized();
            }
        }
        let offset = outline.map_or(0.0, |outline| (at - outline.middle).cross(normal));
        let mut setting = Setting { photon, offset, ..Setting::VACUUM };
        if self.world.volumes.len() > 1 {
            let index = |side: usize| self.volume(side).index_at(at, &photon);
            (setting.near, setting.far) = (index(self.side), index(1 - self.side));
        }
        Contact { surface, arriving: self.direction, flat, normal, setting }
    }
}
