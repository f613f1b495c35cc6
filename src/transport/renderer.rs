//! A scene made ready for either integrator.

use std::ops::Range;

use rayon::prelude::*;

use super::detectors::Detectors;
use super::light_tracer::{self, Purpose};
use super::lights::{Emitter, Lights};
use super::open_space::largest_open_space;
use super::path::BounceLimit;
use super::path_tracer;
use super::plan::Plan;
use super::probe::{Observer, Probe};
use super::spectrum::{Receiver, Wavelength};
use super::statistics::Statistics;
use super::world::World;
use crate::accel::{Cell, Tracer};
use crate::error::Result;
use crate::film::{Film, Readings, Rgb};
use crate::geometry::{Bounds, Point};
use crate::scene::Scene;
use crate::scene::light::Light;
use crate::scene::settings::Integrator;

/// A render is a sum of numbered passes. What a pass adds depends on the scene, the plan and its
/// number, and not on threads, other passes or the planned number of samples.
pub(crate) struct Renderer<'a> {
    pub plan: Plan,
    pub(super) tracer: &'a Tracer,
    pub(super) world: World,
    pub(super) lights: Lights,
    pub(super) receiver: Receiver,
    pub(super) detectors: Detectors,
    /// For the `light` integrator: the cell of each emitter's middle.
    pub(super) light_cells: Vec<Cell>,
    /// For the `path` integrator: the cell of each pixel's middle, or of the camera.
    pub(super) pixel_cells: Vec<Cell>,
}

/// What one call of [`Renderer::render`] did.
pub(crate) struct Rendered {
    /// The passes before this one were added. It is the range's end unless the render was cancelled.
    pub next_pass: u64,
    pub statistics: Statistics,
}

impl<'a> Renderer<'a> {
    /// `tracer` must have been built for this scene.
    pub fn new(scene: &Scene, tracer: &'a Tracer, mut plan: Plan) -> Result<Self> {
        if scene.bare && plan.lights.is_empty() {
            plan.lights.push(Light::lamp(largest_open_space(
                &scene.walls,
                tracer,
                plan.frame.bounds(),
            )));
        }
        let world = World::new(scene)?;
        let lights = Lights::new(scene, &plan.lights, &world, stage(scene, &plan));
        if lights.emitters.is_empty() {
            return Err(scene.error_in("lights", "the scene has no light: all of them are dark"));
        }
        let locate = |point| tracer.cell_at(point, Cell::UNKNOWN);
        let cell_of = |emitter: &Emitter| emitter.source.middle().map_or(Cell::UNKNOWN, locate);
        let width = plan.frame.width;
        let middle =
            |pixel: usize| Point::new((pixel % width) as f64 + 0.5, (pixel / width) as f64 + 0.5);
        let pixel_cells = match (&plan.camera, plan.integrator) {
            (Some(camera), _) => vec![locate(camera.position)],
            (None, Integrator::Light) => Vec::new(),
            (None, Integrator::Path) => (0..plan.frame.pixels())
                .into_par_iter()
                .map(|pixel| locate(plan.frame.in_scene(middle(pixel))))
                .collect(),
        };
        let detectors =
            if plan.measures.detectors { &scene.description.detectors[..] } else { &[] };
        Ok(Self {
            tracer,
            receiver: Receiver::new(&lights.spectra),
            detectors: Detectors::new(detectors),
            light_cells: lights.emitters.iter().map(cell_of).collect(),
            pixel_cells,
            world,
            lights,
            plan,
        })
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

    /// Adds passes to a film from [`Self::film`], on all of rayon's threads. Each call visits every
    /// pixel, so ask for a good many passes at a time.
    pub fn render(
        &self,
        passes: Range<u64>,
        film: &mut Film,
        observer: &dyn Observer,
    ) -> Result<Rendered> {
        let first = passes.start;
        let mut rendered = match self.plan.integrator {
            Integrator::Light => {
                light_tracer::render(self, passes, film, observer, Purpose::Picture)
            }
            Integrator::Path => path_tracer::render(self, passes, film, observer),
        };
        if self.plan.integrator == Integrator::Path && self.detectors.bins > 0 {
            light_tracer::render(
                self,
                first..rendered.next_pass,
                film,
                &(),
                Purpose::DetectorsOnly,
            );
        }
        let paths = self.plan.paths_before(rendered.next_pass) - self.plan.paths_before(first);
        film.paths += paths;
        rendered.statistics.paths = paths;
        self.tracer.check()?;
        Ok(rendered)
    }

    /// The searches for cells that were made once, before any pass.
    pub fn point_locations(&self) -> u64 {
        let lights = self.lights.emitters.iter().filter_map(|emitter| emitter.source.middle());
        (lights.count() + self.pixel_cells.len()) as u64
    }

    pub(super) fn probe<'b>(&'b self, observer: &'b dyn Observer) -> Probe<'b> {
        let (measures, log) = (self.plan.measures, observer.ray_log());
        Probe {
            tracer: self.tracer,
            reuse_cells: !measures.forget_cells,
            counting: measures.operations || measures.cost_map || log.is_some(),
            log,
            statistics: Statistics::default(),
            operations: Vec::new(),
        }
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

/// A box around every place where the light of the sun and the sky matters.
pub(super) fn stage(scene: &Scene, plan: &Plan) -> Bounds {
    let detectors = scene.description.detectors.iter().flat_map(|line| [line.from, line.to]);
    let camera = plan.camera.as_ref().map(|camera| camera.position);
    let all = Bounds::around(detectors.chain(camera)).union(scene.walls.bounds());
    let all = all.union(plan.frame.bounds());
    all.grown(1e-3 * all.longer_side())
}
