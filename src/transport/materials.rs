//! From materials as they are written to the surfaces and volumes that light meets.

use rustc_hash::FxHashMap;

use super::refraction::Index;
use super::sampler::Weighted;
use super::scatter::{Finish, Roughness, Surface};
use super::volume::{Medium, Volume};
use crate::error::Result;
use crate::film::Rgb;
use crate::film::color::of_filter;
use crate::scene::Scene;
use crate::scene::material::{Material, Metal, Tint};

/// Fails with what is wrong in a material.
type Written<T> = std::result::Result<T, String>;

/// The first volume and the first surface of every palette.
pub(super) const VACUUM: u32 = 0;
pub(super) const CLEAR: u32 = 0;

/// Every distinct surface and volume in a scene.
pub(super) struct Palette {
    pub surfaces: Vec<Surface>,
    pub volumes: Vec<Volume>,
    /// For each shape.
    pub makeups: Vec<Makeup>,
}

#[derive(Clone, Copy)]
pub(super) struct Makeup {
    /// Of the outline where it bounds no volume: the material itself, or a pane for open glass.
    pub surface: u32,
    /// What fills the closed parts, and the surface that it has against another index.
    pub filling: Option<Filling>,
}

#[derive(Clone, Copy)]
pub(super) struct Filling {
    pub volume: u32,
    pub interface: u32,
}

impl Palette {
    pub fn new(scene: &Scene) -> Result<Self> {
        let mut palette =
            Self { surfaces: vec![Surface::Clear], volumes: vec![Volume::VACUUM], makeups: vec![] };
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

    fn add(&mut self, material: &Material, svg: Option<[u8; 3]>) -> Written<Makeup> {
        let Some(volume) = volume(material, svg)? else {
            return Ok(Makeup { surface: self.add_surface(surface(material, svg)), filling: None });
        };
        let open = match material {
            Material::Glass { .. } => {
                self.add_surface(Surface::Pane { ior: volume.index.nominal, color: Rgb::WHITE })
            }
            _ => CLEAR,
        };
        let interface = self.add_surface(Surface::Interface { roughness: volume.roughness });
        self.volumes.push(volume);
        let filling = Filling { volume: self.volumes.len() as u32 - 1, interface };
        Ok(Makeup { surface: open, filling: Some(filling) })
    }

    fn add_surface(&mut self, surface: Surface) -> u32 {
        self.surfaces.push(surface);
        self.surfaces.len() as u32 - 1
    }
}

fn surface(material: &Material, svg: Option<[u8; 3]>) -> Surface {
    let rgb = |color| of_filter(color, svg);
    let mirror = |finish, slope| Surface::Mirror { finish, roughness: Roughness::new(slope) };
    match *material {
        Material::Diffuse { albedo } => Surface::Diffuse { albedo: rgb(albedo), transmission: 0.0 },
        Material::Translucent { albedo, transmission } => {
            Surface::Diffuse { albedo: rgb(albedo), transmission }
        }
        Material::Mirror { reflectance, roughness } => {
            mirror(Finish::Plain(rgb(reflectance)), roughness)
        }
        Material::Conductor { metal, roughness } => {
            let [eta, k] = match metal {
                Metal::Aluminium => [[1.66, 0.88, 0.52], [9.22, 6.27, 4.84]].map(Rgb::new),
                Metal::Copper => [[0.20, 0.92, 1.10], [3.91, 2.45, 2.14]].map(Rgb::new),
                Metal::Gold => [[0.14, 0.37, 1.44], [3.98, 2.39, 1.60]].map(Rgb::new),
                Metal::Silver => [[0.16, 0.12, 0.14], [4.83, 3.12, 2.15]].map(Rgb::new),
                Metal::Index { eta, k } => [eta, k].map(rgb),
            };
            mirror(Finish::Metal { eta, k }, roughness)
        }
        Material::Pane { ior, color } => Surface::Pane { ior, color: rgb(color) },
        Material::Mix(ref written) => {
            let total: f64 = written.iter().map(|(weight, _)| weight).sum();
            let mut parts = Vec::new();
            for (weight, part) in written {
                let share = (weight / total) as f32;
                match surface(part, svg) {
                    Surface::Mix { parts: inner, .. } => {
                        parts.extend(inner.into_iter().map(|(own, part)| (own * share, part)));
                    }
                    part => parts.push((share, part)),
                }
            }
            let choice = Weighted::new(parts.iter().map(|(share, _)| f64::from(*share)));
            Surface::Mix { parts, choice }
        }
        Material::Glass { .. } | Material::Medium { .. } => Surface::Clear,
    }
}

fn volume(material: &Material, svg: Option<[u8; 3]>) -> Written<Option<Volume>> {
    let (Material::Glass { absorption, scattering, anisotropy, tint, .. }
    | Material::Medium { absorption, scattering, anisotropy, tint }) = *material
    else {
        return Ok(None);
    };
    let tinting = tint.map_or(Rgb::BLACK, |Tint { color, depth }| {
        of_filter(color, svg).map(|left| (-f64::from(left.max(1e-3)).ln() / depth).min(1e18) as f32)
    });
    let (absorption, scattering) =
        (of_filter(absorption, svg) + tinting, of_filter(scattering, svg));
    let medium = Medium { absorption, scattering, anisotropy };
    let medium = ((absorption + scattering).peak() > 0.0).then_some(medium);
    Ok(Some(match *material {
        Material::Glass { ior, abbe, ref dispersion, roughness, .. } => Volume {
            index: Index::new(ior, abbe, dispersion.as_ref())?,
            roughness: Roughness::new(roughness),
            medium,
        },
        _ => Volume { medium, ..Volume::VACUUM },
    }))
}
