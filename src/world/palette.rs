//! From materials as they are written to the surfaces and volumes that light meets.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::geometry::Bounds;
use crate::optics::{Filler, Graded, Material, Surface, Volume};
use crate::scene::{Scene, Shape};

/// The first volume and the first surface of every palette.
pub(crate) const VACUUM: u32 = 0;
pub(crate) const CLEAR: u32 = 0;

/// Every distinct surface and volume in a scene.
pub(crate) struct Palette {
    pub surfaces: Vec<Surface>,
    pub volumes: Vec<Volume>,
    /// For each shape.
    pub makeups: Vec<Makeup>,
    /// The product of one volume over another.
    overlaps: FxHashMap<[u32; 2], u32>,
}

#[derive(Clone, Copy)]
pub(crate) struct Makeup {
    /// Of the outline where it bounds no volume: the material itself, or a pane for open glass.
    pub surface: u32,
    /// What fills the closed parts, and the surface that it has against another index.
    pub filling: Option<Filling>,
}

#[derive(Clone, Copy)]
pub(crate) struct Filling {
    pub volume: u32,
    pub interface: u32,
}

impl Palette {
    pub fn new(scene: &Scene) -> Result<Self> {
        let mut palette = Self {
            surfaces: vec![Surface::CLEAR],
            volumes: vec![Volume::VACUUM],
            makeups: vec![],
            overlaps: FxHashMap::default(),
        };
        let mut known = FxHashMap::default();
        let plaster = Material::default();
        for (number, shape) in (0..).zip(&scene.shapes) {
            let name = shape.material.as_deref();
            let makeup = match known.get(&(name, shape.svg_color)) {
                Some(&makeup) => makeup,
                None => {
                    let material = name.and_then(|name| scene.description.materials.get(name));
                    palette.add(material.unwrap_or(&plaster), scene, number).map_err(|cause| {
                        scene.error_in(&format!("materials.{}", name.unwrap_or_default()), cause)
                    })?
                }
            };
            // A formula is in its shape's own coordinates.
            if makeup
                .filling
                .is_none_or(|filling| palette.volumes[filling.volume as usize].graded.is_none())
            {
                known.insert((name, shape.svg_color), makeup);
            }
            palette.makeups.push(makeup);
        }
        Ok(palette)
    }

    /// Fails with what is wrong in the material.
    fn add(
        &mut self,
        material: &Material,
        scene: &Scene,
        shape: u32,
    ) -> std::result::Result<Makeup, String> {
        let Shape { svg_color: paint, placement, .. } = scene.shapes[shape as usize];
        let Some(Filler { mut volume, edge, sheet, grade }) = material.filler(paint).transpose()?
        else {
            return Ok(Makeup {
                surface: self.add_surface(material.surface(paint)),
                filling: None,
            });
        };
        if let Some(grade) = grade {
            let first = scene.pieces.partition_point(|piece| piece.shape < shape);
            let pieces =
                &scene.pieces[first..scene.pieces.partition_point(|piece| piece.shape <= shape)];
            let bounds =
                Bounds::around(pieces.iter().flat_map(|piece| [piece.segment.a, piece.segment.b]));
            volume.graded =
                Some(Graded::new(grade, placement, bounds, |point| scene.fills(pieces, point))?);
        }
        self.volumes.push(volume);
        let filling = Some(Filling {
            volume: self.volumes.len() as u32 - 1,
            interface: self.add_surface(edge),
        });
        Ok(Makeup { surface: sheet.map_or(CLEAR, |sheet| self.add_surface(sheet)), filling })
    }

    /// What fills a place where these volumes overlap, the topmost first.
    pub fn overlap(&mut self, mut volumes: impl Iterator<Item = u32>) -> u32 {
        let mut stack = Vec::new();
        while stack.last().is_none_or(|&last| self.volumes[last as usize].multiplies)
            && let Some(next) = volumes.next()
        {
            stack.push(next);
        }
        let bottom = stack.pop().unwrap_or(VACUUM);
        stack.into_iter().rfold(bottom, |under, over| {
            *self.overlaps.entry([over, under]).or_insert_with(|| {
                self.volumes.push(self.volumes[over as usize].over(&self.volumes[under as usize]));
                self.volumes.len() as u32 - 1
            })
        })
    }

    fn add_surface(&mut self, surface: Surface) -> u32 {
        self.surfaces.push(surface);
        self.surfaces.len() as u32 - 1
    }
}
