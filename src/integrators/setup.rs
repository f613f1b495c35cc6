//! A scene made ready for any integrator.

use std::sync::Arc;

use rayon::prelude::*;

use super::path::{BounceLimit, Path};
use super::plan::Plan;
use super::probe::{Label, Observer, Probe};
use super::sampler::{Once, Sample};
use super::statistics::{RayKind, Tally};
use crate::accel::{Cell, Ray, Tracer};
use crate::error::Result;
use crate::film::{Film, Readings};
use crate::geometry::{Bounds, Point};
use crate::optics::{Emission, Photon, Receiver, Rgb, Source, Wavelength};
use crate::scene::Scene;
use crate::scene::settings::Integrator;
use crate::world::{Detectors, Emitter, Lights, World};

pub(crate) struct Setup {
    pub plan: Plan,
    pub tracer: Arc<Tracer>,
    pub world: World,
    pub lights: Lights,
    /// A box around every place where the light of the sun and the sky matters.
    pub stage: Bounds,
    pub(super) receiver: Receiver,
    pub(super) detectors: Detectors,
    /// The cell of each emitter's middle.
    pub(super) light_cells: Vec<Cell>,
    /// For the `path` integrator: the cell of each pixel's middle, or of the camera.
    pub(super) pixel_cells: Vec<Cell>,
}

/// What one call of [`super::render`] did.
pub(crate) struct Rendered {
    /// The passes before this one were added. It is the range's end unless the render was cancelled.
    pub next_pass: u64,
    pub tally: Tally,
}

impl Setup {
    /// `tracer` must have been built for this scene.
    pub fn new(scene: &Scene, tracer: Arc<Tracer>, plan: Plan) -> Result<Self> {
        let world = World::new(scene)?;
        let stage = stage(scene, &plan);
        let lights = Lights::new(scene, &plan.lights, &world, stage);
        if lights.emitters.is_empty() {
            return Err(scene.error_in("lights", "the scene has no light: all of them are dark"));
        }
        let locate = |point| tracer.cell_at(point, Cell::UNKNOWN);
        let cell_of = |emitter: &Emitter| emitter.source.middle().map_or(Cell::UNKNOWN, locate);
        let detectors =
            if plan.measures.detectors { &scene.description.detectors[..] } else { &[] };
        Ok(Self {
            receiver: Receiver::new(&lights.spectra),
            detectors: Detectors::new(detectors),
            light_cells: lights.emitters.iter().map(cell_of).collect(),
            pixel_cells: pixel_cells(&tracer, &plan),
            tracer,
            world,
            lights,
            stage,
            plan,
        })
    }

    /// Goes over to another integrator, with so many samples.
    pub fn switch(&mut self, integrator: Integrator, samples: f64) {
        (self.plan.integrator, self.plan.samples) = (integrator, samples);
        self.pixel_cells = pixel_cells(&self.tracer, &self.plan);
    }

    /// A film with nothing on it yet.
    pub fn film(&self) -> Film {
        let frame = &self.plan.frame;
        let costs = if self.plan.measures.cost_map { frame.pixels() } else { 0 };
        Film {
            width: frame.width,
            height: frame.height,
            paths: 0,
            pixels: vec![[0.0; 3]; frame.pixels()],
            readings: Readings::new(self.detectors.bins),
            costs: vec![[0.0; 3]; costs],
        }
    }

    /// The searches for cells that were made once, before any pass.
    pub fn point_locations(&self) -> u64 {
        let lights = self.lights.emitters.iter().filter_map(|emitter| emitter.source.middle());
        (lights.count() + self.pixel_cells.len()) as u64
    }

    pub(super) fn probe<'b>(&'b self, observer: &'b dyn Observer) -> Probe<'b> {
        let (measures, log) = (self.plan.measures, observer.ray_log());
        Probe {
            tracer: &self.tracer,
            reuse_cells: !measures.forget_cells,
            counting: measures.operations || measures.cost_map || log.is_some(),
            log,
            tally: Tally::default(),
            operations: Vec::new(),
        }
    }

    /// The ray from place `u` of an emitter.
    #[inline(always)]
    pub(super) fn first_ray(
        &self,
        number: usize,
        u: f64,
        sample: &Sample,
        probe: &mut Probe,
    ) -> Ray {
        let (source, near) = (&self.lights.emitters[number].source, self.light_cells[number]);
        let Emission { origin, direction } = source.emit(u, || sample.once(Once::Across));
        match *source {
            Source::Fan { .. } => Ray::from_cell(origin, direction, near),
            Source::Wall { wall, .. } => self.tracer.leave_wall(wall as usize, origin, direction),
            _ => Ray::from_cell(origin, direction, probe.cell_near(origin, near)),
        }
    }

    /// How light leaves an emitter.
    #[inline]
    pub(super) fn photon(&self, emitter: usize) -> Photon {
        Photon { polarization: self.lights.emitters[emitter].polarization, ..Photon::FORWARD }
    }

    /// The label of a path from an emitter, whose weight of 1 stands for this `power`.
    pub(super) fn label(&self, path: &Path, emitter: usize, power: f64) -> Label {
        let kind = if path.rays == 0 { RayKind::Light } else { RayKind::Bounce };
        Label {
            power: Some(path.weight.luminance() * power as f32),
            nanometres: path
                .photon
                .wavelength
                .nanometres()
                .or(self.lights.emitters[emitter].nanometres),
            ..Label::new(kind, path.sample.index, path.bounces)
        }
    }

    /// Whether a wall can have a radiance that is the same in all directions.
    pub(super) fn shines_or_diffuses(&self, wall: u32) -> bool {
        let [reflected, transmitted] =
            self.world.arrive(wall as usize, Point::new(1.0, 0.0)).surface().diffused();
        (reflected + transmitted).peak() > 0.0 || self.lights.on_wall(wall).is_some()
    }

    pub(super) fn bounce_limit(&self) -> BounceLimit {
        BounceLimit { bounces: self.plan.max_bounces, lost: 0.0 }
    }

    /// A light's colour, to a path that reaches it from a pixel.
    #[inline]
    pub(super) fn color_of(&self, emitter: &Emitter, wavelength: Wavelength) -> Rgb {
        match wavelength {
            Wavelength::Undecided => emitter.color,
            _ => emitter.color * self.receiver.weight(wavelength, self.lights.spectrum(emitter)),
        }
    }
}

fn stage(scene: &Scene, plan: &Plan) -> Bounds {
    let detectors = scene.description.detectors.iter().flat_map(|line| [line.from, line.to]);
    let camera = plan.camera.as_ref().map(|camera| camera.position);
    let all = Bounds::around(detectors.chain(camera)).union(scene.walls.bounds());
    let all = all.union(plan.frame.bounds());
    all.grown(1e-3 * all.longer_side())
}

fn pixel_cells(tracer: &Tracer, plan: &Plan) -> Vec<Cell> {
    let locate = |point| tracer.cell_at(point, Cell::UNKNOWN);
    let width = plan.frame.width;
    let middle =
        |pixel: usize| Point::new((pixel % width) as f64 + 0.5, (pixel / width) as f64 + 0.5);
    match (&plan.camera, plan.integrator) {
        (Some(camera), _) => vec![locate(camera.position)],
        (None, Integrator::Light | Integrator::Bundles) => Vec::new(),
        (None, Integrator::Path) => (0..plan.frame.pixels())
            .into_par_iter()
            .map(|pixel| locate(plan.frame.in_scene(middle(pixel))))
            .collect(),
    }
}
