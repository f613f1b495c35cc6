//! `--stats`: what a render cost, as JSON.

use std::io::Write;
use std::path::Path;

use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::accel::Tracer;
use crate::error::Result;
use crate::film::Film;
use crate::output;
use crate::scene::Scene;
use crate::transport::{Histogram, RayKind, Renderer, Statistics};

#[derive(Clone, Copy, Serialize)]
pub(super) struct Seconds {
    pub load: f64,
    pub build: f64,
    pub render: f64,
}

pub(super) fn write(
    path: &Path,
    scene: &Scene,
    tracer: &Tracer,
    renderer: &Renderer,
    film: &Film,
    statistics: &Statistics,
    seconds: Seconds,
) -> Result<()> {
    let histograms = &statistics.histograms;
    let all = Histogram::sum(histograms.as_flattened());
    let counters = tracer.counters().into_iter().zip(statistics.operations);
    let operations: Map<_, _> = counters.map(|(name, total)| (name.into(), total.into())).collect();
    let kinds = RayKind::ALL.map(|kind| (kind.name(), Histogram::sum(&histograms[kind as usize])));
    let by_kind: Map<_, _> = (kinds.iter().filter(|(_, histogram)| histogram.rays() > 0))
        .map(|(name, histogram)| ((*name).into(), summary(histogram)))
        .collect();
    let mut by_bounce: Vec<_> = (0..histograms[0].len())
        .map(|bounce| Histogram::sum(histograms.iter().map(|of_kind| &of_kind[bounce])))
        .collect();
    while by_bounce.pop_if(|last| last.rays() == 0).is_some() {}
    let report = json!({
        "accelerator": tracer.name(),
        "integrator": format!("{:?}", renderer.plan.integrator).to_lowercase(),
        "width": film.width,
        "height": film.height,
        "threads": rayon::current_num_threads(),
        "segments": scene.walls.len(),
        "paths": statistics.paths,
        "rays": statistics.rays,
        "operations_per_ray": all.mean(),
        "operations": operations,
        "point_locations": renderer.point_locations() + statistics.point_locations,
        "hinted_locations": statistics.hinted_locations,
        "seconds": seconds,
        "histograms": {
            "all": summary(&all),
            "by_kind": by_kind,
            "by_bounce": by_bounce.iter().map(summary).collect::<Vec<_>>(),
        },
    });
    output::write(path, |file| writeln!(file, "{report:#}"))
}

fn summary(histogram: &Histogram) -> Value {
    json!({
        "rays": histogram.rays(),
        "mean": histogram.mean(),
        "p50": histogram.percentile(0.5),
        "p90": histogram.percentile(0.9),
        "p99": histogram.percentile(0.99),
        "max": histogram.percentile(1.0),
        "counts": histogram.0,
    })
}
