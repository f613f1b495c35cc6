//! All of a scene's lights, and the choice among them.

use rustc_hash::FxHashMap;

use super::boundaries::World;
use super::mounting::mounted;
use crate::geometry::Bounds;
use crate::optics::color::of_light;
use crate::optics::{Color, Light, Polarization, Rgb, Shining, Source, Spectrum, Weighted};
use crate::scene::Scene;

const NONE: u32 = u32::MAX;

pub(crate) struct Emitter {
    pub source: Source,
    /// Of the largest channel.
    pub power: f64,
    /// With a largest channel of 1.
    pub color: Rgb,
    pub polarization: Polarization,
    /// If it has only one wavelength.
    pub nanometres: Option<f32>,
    spectrum: u32,
}

pub(crate) struct Lights {
    /// Skies come last.
    pub emitters: Vec<Emitter>,
    by_power: Weighted,
    /// Leaves out the skies, which paths find well enough by themselves.
    connectable: Weighted,
    skies_from: usize,
    strongest: usize,
    /// For each wall, its emitter. Empty if no wall shines.
    of_wall: Vec<u32>,
    /// Empty if nothing tells wavelengths apart.
    pub spectra: Vec<Spectrum>,
}

impl Lights {
    /// `stage` holds every place where light matters.
    pub fn new(scene: &Scene, written: &[Light], world: &World, stage: Bounds) -> Self {
        let mut shelf = Shelf { spectral: world.disperses(), ..Shelf::default() };
        let mut of_wall = Vec::new();
        for wall in 0..scene.walls.len() {
            let pieces = scene.walls.sources(wall).iter().map(|s| scene.pieces[s.segment as usize]);
            let mut shapes = pieces.map(|piece| &scene.shapes[piece.shape as usize]).rev();
            if let Some((emit, svg)) = shapes.find_map(|s| Some((s.emit.as_ref()?, s.svg_color))) {
                let segment = scene.walls.segment(wall);
                let source = Source::Wall { wall: wall as u32, segment };
                of_wall.resize(scene.walls.len(), NONE);
                let power = 4.0 * emit.radiance * segment.length();
                of_wall[wall] = shelf.add(
                    Shining { source, power, color: emit.color, polarization: Polarization::NONE },
                    svg,
                );
            }
        }
        let shining = mounted(scene, written, |light| light.shining(stage)).into_iter();
        let (skies, others): (Vec<_>, Vec<_>) =
            shining.partition(|light| matches!(light.source, Source::Sky(_)));
        others.into_iter().for_each(|light| _ = shelf.add(light, None));
        let skies_from = shelf.emitters.len();
        skies.into_iter().for_each(|light| _ = shelf.add(light, None));
        let Shelf { emitters, spectra, .. } = shelf;
        let by_power = Weighted::new(emitters.iter().map(|emitter| emitter.power));
        let connectable = Weighted::new(emitters[..skies_from].iter().map(|emitter| emitter.power));
        let strongest = (0..emitters.len())
            .max_by(|&a, &b| emitters[a].power.total_cmp(&emitters[b].power))
            .unwrap_or(0);
        Self { emitters, strongest, by_power, connectable, skies_from, of_wall, spectra }
    }

    /// What one path from [`Self::pick`] stands for.
    pub fn power(&self) -> f64 {
        self.by_power.total()
    }

    /// An emitter by power, and what is left of `u`.
    #[inline]
    pub fn pick(&self, u: f64) -> (usize, f64) {
        self.by_power.pick(u)
    }

    /// What one connection from [`Self::pick_to_connect`] stands for.
    pub fn connectable_power(&self) -> f64 {
        self.connectable.total()
    }

    #[inline]
    pub fn pick_to_connect(&self, u: f64) -> Option<(usize, f64)> {
        (self.skies_from > 0).then(|| self.connectable.pick(u))
    }

    pub fn strongest(&self) -> &Emitter {
        &self.emitters[self.strongest]
    }

    pub fn skies(&self) -> &[Emitter] {
        &self.emitters[self.skies_from..]
    }

    #[inline]
    pub fn on_wall(&self, wall: u32) -> Option<&Emitter> {
        self.emitters.get(*self.of_wall.get(wall as usize)? as usize)
    }

    pub fn spectrum(&self, emitter: &Emitter) -> &Spectrum {
        &self.spectra[emitter.spectrum as usize]
    }
}

/// Collects emitters, and works each distinct colour out once.
#[derive(Default)]
struct Shelf {
    spectral: bool,
    emitters: Vec<Emitter>,
    spectra: Vec<Spectrum>,
    /// By the bits of the wavelength, or of the negated temperature, or 0.
    known: FxHashMap<u64, (u32, Rgb)>,
}

impl Shelf {
    /// Gives the emitter's number, or `NONE` for one that is dark.
    fn add(
        &mut self,
        Shining { source, power, color, polarization }: Shining,
        svg: Option<[u8; 3]>,
    ) -> u32 {
        let key = match color {
            Color::Wavelength(nanometres) => nanometres,
            Color::Blackbody(kelvins) => -kelvins,
            _ => 0.0,
        };
        let (spectrum, rgb) = *self.known.entry(key.to_bits()).or_insert_with(|| {
            let number = self.spectra.len() as u32;
            self.spectra.extend(self.spectral.then(|| Spectrum::of(color)));
            (number, of_light(color, svg))
        });
        let rgb = if key == 0.0 { of_light(color, svg) } else { rgb };
        let power = power * f64::from(rgb.peak());
        if power <= 0.0 {
            return NONE;
        }
        self.emitters.push(Emitter {
            source,
            power,
            color: rgb.map(|c| c / rgb.peak()),
            polarization,
            nanometres: (key > 0.0).then_some(key as f32),
            spectrum,
        });
        self.emitters.len() as u32 - 1
    }
}

impl Emitter {
    /// Whether a ray can hit it by chance.
    #[inline]
    pub fn is_extended(&self) -> bool {
        matches!(self.source, Source::Wall { .. } | Source::Sky(_))
    }

    /// For a wall or a sky, the radiance of the largest channel.
    pub fn radiance(&self) -> f64 {
        self.source.extent().map_or(0.0, |extent| self.power / extent)
    }
}
