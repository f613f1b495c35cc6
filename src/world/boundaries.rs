//! What a ray finds at each wall.

use super::fill::fillings;
use super::palette::{CLEAR, Palette};
use crate::error::Result;
use crate::geometry::{Point, Segment};
use crate::optics::{Contact, Graded, Medium, Photon, Rgb, Scatter, Setting, Surface, Volume};
use crate::scene::{Piece, Scene};

const STRAIGHT: u32 = u32::MAX;
/// The least cosine at which a ray meets a curve.
const GRAZING: f64 = 1e-6;

pub(crate) struct World {
    boundaries: Vec<Boundary>,
    outlines: Vec<Outline>,
    surfaces: Vec<Surface>,
    volumes: Vec<Volume>,
    /// No volumes, and no surface that light goes straight through.
    opaque: bool,
    media: bool,
    graded: bool,
}

/// What every hit needs to know of a wall.
struct Boundary {
    /// The unit normal on its left.
    normal: Point,
    surface: u32,
    /// On its left and on its right.
    volumes: [u32; 2],
    /// Only for curves and lenses; otherwise `STRAIGHT`.
    outline: u32,
    /// Whether a path from its left, or its right, must have a wavelength.
    disperses: [bool; 2],
}

/// How a wall differs from the outline that was drawn.
struct Outline {
    segment: Segment,
    /// The true normals at its ends, on its left.
    normals: Option<[Point; 2]>,
    /// Of the line that was drawn.
    middle: Point,
}

impl World {
    pub fn new(scene: &Scene) -> Result<Self> {
        let mut palette = Palette::new(scene)?;

        let mut outlines = Vec::new();
        let mut boundaries = Vec::with_capacity(scene.walls.len());
        for (wall, sides) in fillings(scene, &mut palette)?.into_iter().enumerate() {
            let (shapes, volumes) = (sides.map(|side| side.0), sides.map(|side| side.1));
            let (surface, piece) = surface_of(scene, &palette, wall, shapes, volumes);
            let segment = scene.walls.segment(wall);
            let mut outline = STRAIGHT;
            // Diffuse light is the same off a curve as off its facets.
            let is_diffuse = palette.surfaces[surface as usize].lambertian().is_some();
            if !is_diffuse && (piece.normals.is_some() || scene.has_axis(piece.shape)) {
                outline = outlines.len() as u32;
                outlines.push(Outline::new(segment, piece));
            }
            let normal = segment.vector().normalized().left();
            let (finish, [left, right]) = (
                &palette.surfaces[surface as usize],
                volumes.map(|volume| &palette.volumes[volume as usize]),
            );
            let refracts = volumes[0] != volumes[1]
                && finish.may_refract()
                && (left.disperses() || right.disperses());
            let disperses = [left, right].map(|near| {
                refracts
                    || finish.is_spectral()
                    || near.graded.as_ref().is_some_and(Graded::disperses)
            });
            boundaries.push(Boundary { normal, surface, volumes, outline, disperses });
        }
        let Palette { surfaces, volumes, .. } = palette;
        let blocks = |wall: &Boundary| {
            surfaces[wall.surface as usize].transparency(1.0, Setting::VACUUM).0.peak() == 0.0
        };
        let opaque = volumes.len() == 1 && boundaries.iter().all(blocks);
        let media = volumes.iter().any(|volume| volume.medium.is_some());
        let graded = volumes.iter().any(|volume| volume.graded.is_some());
        Ok(Self { boundaries, outlines, surfaces, volumes, opaque, media, graded })
    }

    pub fn disperses(&self) -> bool {
        self.boundaries.iter().any(|wall| wall.disperses != [false; 2])
    }

    /// Whether the light of the walls can be carried along straight lines, as unpolarized radiance.
    pub fn suits_chords(&self) -> bool {
        let scatters =
            |volume: &Volume| volume.medium.is_some_and(|medium| medium.scattering.peak() > 0.0);
        !(self.graded
            || self.volumes.iter().any(scatters)
            || self.surfaces.iter().any(Surface::polarizes))
    }

    #[inline]
    pub fn is_graded(&self) -> bool {
        self.graded
    }

    pub fn has_media(&self) -> bool {
        self.media
    }

    pub fn is_opaque(&self) -> bool {
        self.opaque
    }

    /// Whether any wall reflects or refracts into one exact direction.
    pub fn has_images(&self) -> bool {
        self.graded
            || self.boundaries.iter().any(|wall| self.surfaces[wall.surface as usize].has_images())
    }

    #[inline]
    pub fn arrive(&self, wall: usize, direction: Point) -> Arrival<'_> {
        let boundary = &self.boundaries[wall];
        let slant = -direction.dot(boundary.normal);
        let side = usize::from(slant.is_sign_negative());
        let facing = 1_f64.copysign(slant);
        Arrival { world: self, boundary, direction, side, facing, cos: slant.abs() }
    }
}

/// A wall's surface, and the piece that gives it its shape. The edge of a volume never takes a
/// drawn surface away: fog may share its outline with a room, and a mirror may back a lens.
fn surface_of<'a>(
    scene: &'a Scene,
    palette: &Palette,
    wall: usize,
    shapes: [Option<u32>; 2],
    volumes: [u32; 2],
) -> (u32, &'a Piece) {
    let sources = scene.walls.sources(wall);
    let pieces = || sources.iter().map(|source| &scene.pieces[source.segment as usize]);
    let makeup = |piece: &Piece| palette.makeups[piece.shape as usize];
    let [left, right] = volumes.map(|volume| &palette.volumes[volume as usize]);
    let refracts = left.differs_from(right);
    let is_surface = |piece: &&Piece| match palette.surfaces[makeup(piece).surface as usize] {
        Surface::Medium(_) => false,
        // Glass that is drawn open is a pane only where no volume has its edge.
        Surface::Pane(_) if makeup(piece).filling.is_some() => !refracts && !piece.closed,
        _ => true,
    };
    if let Some(piece) = pieces().rfind(is_surface) {
        return (makeup(piece).surface, piece);
    }
    // Of the two volumes that meet here, the later glass gives the finish.
    let bounding = pieces().filter(|piece| shapes.contains(&Some(piece.shape)));
    let is_glass = |piece: &&Piece| makeup(piece).surface != CLEAR;
    let any = &scene.pieces[sources[sources.len() - 1].segment as usize];
    // A glass that is multiplied has its edge under another.
    let piece = bounding
        .max_by_key(is_glass)
        .or_else(|| pieces().rfind(is_glass).filter(|_| refracts))
        .unwrap_or(any);
    let filling = makeup(piece).filling.filter(|_| refracts);
    (filling.map_or(CLEAR, |filling| filling.interface), piece)
}

impl Outline {
    fn new(segment: Segment, piece: &Piece) -> Self {
        let own = segment.vector().left();
        let normals = piece.normals.map(|[first, last]| {
            [segment.a, segment.b].map(|end| {
                let normal = first + (last - first) * piece.segment.share_nearest(end);
                normal.normalized() * 1_f64.copysign(normal.dot(own))
            })
        });
        Self { segment, normals, middle: piece.segment.at(0.5) }
    }
}

/// A ray at a wall.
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
