//! From materials as they are written to the surfaces and volumes that light meets.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::optics::{Filler, Material, Surface, Volume};
use crate::scene::Scene;

/// The first volume and the first surface of every palette.
pub(crate) const VACUUM: u32 = 0;
pub(crate) const CLEAR: u32 = 0;

/// Every distinct surface and volume in a scene.
pub(crate) struct Palette {
    pub surfaces: Vec<Surface>,
    pub volumes: Vec<Volume>,
    /// For each shape.
    pub makeups: Vec<Makeup>,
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
        let mut palette =
            Self { surfaces: vec![Surface::CLEAR], volumes: vec![Volume::VACUUM], makeups: vec![] };
        let mut known = FxHashMap::default();
        let plaster = Material::default();
        for shape in &scene.shapes {
            let name = shape.material.as_deref();
            let makeup = match known.get(&(name, shape.svg_color)) {
                Some(&makeup) => makeup,
                None => {
                    let material = name.and_then(|name| scene.description.materials.get(name));
                    palette.add(material.unwrap_or(&plaster), shape.svg_color).map_err(|cause| {
                        scene.error_in(&format!("materials.{}", name.unwrap_or_default()), cause)
                    })?
                }
            };
            known.insert((name, shape.svg_color), makeup);
            palette.makeups.push(makeup);
        }
        Ok(palette)
    }

    /// Fails with what is wrong in the material.
    fn add(
        &mut self,
        material: &Material,
        paint: Option<[u8; 3]>,
    ) -> std::result::Result<Makeup, String> {
        let Some(Filler { volume, edge, sheet }) = material.filler(paint).transpose()? else {
            return Ok(Makeup {
                surface: self.add_surface(material.surface(paint)),
                filling: None,
            });
        };
        self.volumes.push(volume);
        let filling = Some(Filling {
            volume: self.volumes.len() as u32 - 1,
            interface: self.add_surface(edge),
        });
        Ok(Makeup { surface: sheet.map_or(CLEAR, |sheet| self.add_surface(sheet)), filling })
    }

    fn add_surface(&mut self, surface: Surface) -> u32 {
        self.surfaces.push(surface);
        self.surfaces.len() as u32 - 1
    }
}
