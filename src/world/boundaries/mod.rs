//! What a ray finds at each wall.

mod arrival;

pub(crate) use self::arrival::Arrival;
use super::fill::fillings;
use super::palette::{CLEAR, Palette};
use crate::error::Result;
use crate::geometry::{Point, Segment};
use crate::optics::{Graded, Scatter, Setting, Surface, Volume};
use crate::scene::{Piece, Scene};

const STRAIGHT: u32 = u32::MAX;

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
