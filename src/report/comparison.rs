//! Racing accelerators on the same rays, counted as the paper counts.

use std::hint::black_box;
use std::time::{Duration, Instant};

use serde::Serialize;

use super::drawing::{Drawing, Thumbnail};
use super::starts::Starts;
use crate::accel::{Hit, Query, Ray, Structure, Tracer};
use crate::error::Result;
use crate::geometry::Segment;
use crate::plugin::Monitor;
use crate::scene::Scene;
use crate::tracing::lines_of_scene;

/// The node costs that each tree is built with. The best for each purpose is reported.
const NODE_COSTS: [f64; 7] = [0.25, 0.5, 1.0, 2.0, 3.0, 6.0, 12.0];
const BATCH: usize = 1024;
/// Each speed is that of the best pass in this time.
const TIMING: Duration = Duration::from_millis(40);

pub(crate) struct Entrant<'a> {
    pub structure: Structure<'a>,
    /// The optimizer's level, for a triangulation whose level was asked for.
    pub level: Option<&'static str>,
}

#[derive(Serialize)]
pub(crate) struct SceneResults {
    pub name: String,
    pub segments: usize,
    pub rays: usize,
    pub accelerators: Vec<Results>,
}

#[derive(Serialize)]
pub(crate) struct Results {
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub level: Option<&'static str>,
    pub operations_per_ray: f64,
    /// Totals by kind.
    #[serde(serialize_with = "as_map")]
    pub operations: Vec<(String, u64)>,
    /// With log₂ n for a search among n ropes, not rounded up.
    pub paper_operations_per_ray: f64,
    pub rays_per_second: f64,
    pub rays_per_second_with_location: f64,
    pub build_seconds: f64,
    pub bytes: usize,
    /// Rays whose hit is not that of the scene's first accelerator.
    pub disagreements: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counted_node_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timed_node_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paper_node_cost: Option<f64>,
    /// The length of all a mesh's edges.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight: Option<f64>,
    /// The counted structure.
    #[serde(skip)]
    pub drawing: Option<Thumbnail>,
}

fn as_map<S: serde::Serializer>(
    pairs: &[(String, u64)],
    out: S,
) -> std::result::Result<S::Ok, S::Error> {
    out.collect_map(pairs.iter().map(|(kind, total)| (kind, total)))
}

impl Results {
    pub fn title(&self) -> String {
        self.level.as_ref().map_or(self.name.clone(), |level| format!("{} ({level})", self.name))
    }

    /// Each count of whichever needs fewer operations by it, with the speed of whichever is faster.
    fn best_of(self, other: Self) -> Self {
        let (mut fewer, more) = if other.operations_per_ray < self.operations_per_ray {
            (other, self)
        } else {
            (self, other)
        };
        if more.paper_operations_per_ray < fewer.paper_operations_per_ray {
            fewer.paper_operations_per_ray = more.paper_operations_per_ray;
            fewer.paper_node_cost = more.paper_node_cost;
        }
        if more.rays_per_second > fewer.rays_per_second {
            fewer.rays_per_second = more.rays_per_second;
            fewer.rays_per_second_with_location = more.rays_per_second_with_location;
            fewer.build_seconds = more.build_seconds;
            fewer.bytes = more.bytes;
            fewer.timed_node_cost = more.timed_node_cost;
        }
        fewer
    }
}

/// The rays of one scene, and their hits on its first accelerator.
struct Race<'a> {
    scene: &'a Scene,
    rays: Vec<Ray>,
    starts: Option<Starts>,
    distances: Vec<f64>,
    draws: bool,
    monitor: &'a dyn Monitor,
}

impl SceneResults {
    pub fn measure(
        name: String,
        scene: &Scene,
        entrants: &[Entrant],
        rays: Vec<Ray>,
        draws: bool,
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        let mut race = Race { scene, rays, starts: None, distances: Vec::new(), draws, monitor };
        let mut accelerators = Vec::new();
        for Entrant { structure, level } in entrants {
            let variants = match structure {
                Structure::KdTree { .. } => {
                    NODE_COSTS.map(|node_cost| Structure::KdTree { node_cost }).into()
                }
                Structure::Bvh { .. } => {
                    NODE_COSTS.map(|node_cost| Structure::Bvh { node_cost }).into()
                }
                _ => vec![structure.clone()],
            };
            let results =
                variants.iter().map(|variant| race.run(variant)).collect::<Result<Vec<_>>>()?;
            let best = results.into_iter().reduce(Results::best_of);
            accelerators.extend(best.map(|best| Results { level: *level, ..best }));
            monitor.progress(accelerators.len() as f64 / entrants.len() as f64, f64::NAN);
        }
        Ok(Self { name, segments: scene.walls.len(), rays: race.rays.len(), accelerators })
    }
}

impl Race<'_> {
    fn run(&mut self, structure: &Structure) -> Result<Results> {
        let start = Instant::now();
        let tracer =
            Tracer::build(&self.scene.walls, lines_of_scene(self.scene), structure, self.monitor)?;
        let build_seconds = start.elapsed().as_secs_f64();
        let starts = self.starts.get_or_insert_with(|| Starts::find(&tracer, &self.rays));
        let located = starts.located(&tracer, &self.rays);

        let mut operations: Vec<_> =
            tracer.counters().into_iter().map(|kind| (kind.to_string(), 0)).collect();
        let (mut hits, mut counts, mut distances) = (Vec::new(), Vec::new(), Vec::new());
        for rays in located.chunks(BATCH) {
            tracer.query(Query::Nearest, rays, &mut hits, Some(&mut counts));
            distances.extend(hits.iter().map(Hit::distance));
            for (kind, (_, total)) in operations.iter_mut().enumerate() {
                *total += counts.iter().map(|count| u64::from(count[kind])).sum::<u64>();
            }
        }
        let tolerance = 1e-5 * tracer.bounds().longer_side();
        let pairs = distances.iter().zip(&self.distances);
        let disagreements = pairs.filter(|&(ours, first)| (ours - first).abs() > tolerance).count();
        if self.distances.is_empty() {
            self.distances = distances;
        }

        let node_cost = match structure {
            Structure::KdTree { node_cost } | Structure::Bvh { node_cost } => Some(*node_cost),
            _ => None,
        };
        let weight = matches!(structure, Structure::Triangulation(_))
            .then(|| tracer.outlines().iter().map(Segment::length).sum());
        // From all over, since a file's rays are in some order.
        let step = self.rays.len().div_ceil(Drawing::SAMPLE_RAYS);
        let sample: Vec<_> = self.rays.iter().step_by(step).copied().collect();
        let total = operations.iter().map(|kind| kind.1).sum::<u64>() as f64;
        let paper_total = tracer.paper_operations(&located).unwrap_or(total);
        let results = Results {
            name: tracer.name().into(),
            level: None,
            operations_per_ray: total / located.len() as f64,
            operations,
            paper_operations_per_ray: paper_total / located.len() as f64,
            rays_per_second: speed(&tracer, &located),
            rays_per_second_with_location: speed(&tracer, &self.rays),
            build_seconds,
            bytes: tracer.bytes(),
            disagreements,
            counted_node_cost: node_cost,
            timed_node_cost: node_cost,
            paper_node_cost: node_cost,
            weight,
            drawing: self.draws.then(|| Drawing::traced(self.scene, &tracer, &sample).thumbnail()),
        };
        tracer.check().map(|()| results)
    }
}

/// Rays per second on this thread, with counting off.
fn speed(tracer: &Tracer, rays: &[Ray]) -> f64 {
    let (start, mut best, mut hits) = (Instant::now(), Duration::MAX, Vec::new());
    while best == Duration::MAX || start.elapsed() < TIMING {
        let pass = Instant::now();
        for batch in rays.chunks(BATCH) {
            tracer.cast_batch(batch, &mut hits);
            black_box(&hits);
        }
        best = best.min(pass.elapsed());
    }
    rays.len() as f64 / best.as_secs_f64().max(1e-9)
}
