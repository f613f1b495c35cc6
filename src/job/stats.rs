//! What a render cost.

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use serde_json::{Map, Value, json};

use super::Job;
use crate::error::Result;
use crate::integrators::{Histogram, RayKind};
use crate::output;
use crate::scene::Corners;

/// What a job's rays have cost, not counting those of a checkpoint that it resumed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statistics {
    /// The paths that were followed.
    pub paths: u64,
    /// The rays that were cast.
    pub rays: u64,
    /// The total of each kind of operation, if
    /// [`count_operations`](crate::RenderOptions::count_operations) is set.
    pub operations: Vec<(String, u64)>,
}

impl Job {
    /// What its rays have cost so far.
    pub fn statistics(&self) -> Statistics {
        let names = self.tracer().counters().into_iter().map(String::from);
        let operations = names.zip(self.tally.operations).filter(|_| self.options.count_operations);
        Statistics {
            paths: self.tally.paths,
            rays: self.tally.rays,
            operations: operations.collect(),
        }
    }

    /// As JSON, with times and histograms.
    pub(super) fn write_statistics(&self, path: &Path, loading: Duration) -> Result<()> {
        let Self { scene, setup, film, tally, .. } = self;
        let histograms = &tally.histograms;
        let all = Histogram::sum(histograms.as_flattened());
        let operations = self.statistics().operations.into_iter();
        let operations: Map<_, _> = operations.map(|(name, total)| (name, total.into())).collect();
        let kinds =
            RayKind::ALL.map(|kind| (kind.name(), Histogram::sum(&histograms[kind as usize])));
        let by_kind: Map<_, _> = (kinds.iter().filter(|(_, histogram)| histogram.rays() > 0))
            .map(|(name, histogram)| ((*name).into(), summary(histogram)))
            .collect();
        let mut by_bounce: Vec<_> = (0..histograms[0].len())
            .map(|bounce| Histogram::sum(histograms.iter().map(|of_kind| &of_kind[bounce])))
            .collect();
        while by_bounce.pop_if(|last| last.rays() == 0).is_some() {}
        let report = json!({
            "accelerator": setup.tracer.name(),
            "integrator": format!("{:?}", setup.plan.integrator).to_lowercase(),
            "width": film.width,
            "height": film.height,
            "view": Corners::from(setup.plan.frame.bounds()),
            "lights": setup.plan.lights.len(),
            "threads": rayon::current_num_threads(),
            "segments": scene.walls.len(),
            "paths": tally.paths,
            "rays": tally.rays,
            "operations_per_ray": all.mean(),
            "operations": operations,
            "point_locations": setup.point_locations() + tally.point_locations,
            "hinted_locations": tally.hinted_locations,
            "seconds": {
                "load": loading.as_secs_f64(),
                "build": self.building.as_secs_f64(),
                "render": self.rendering.as_secs_f64(),
            },
            "histograms": {
                "all": summary(&all),
                "by_kind": by_kind,
                "by_bounce": by_bounce.iter().map(summary).collect::<Vec<_>>(),
            },
        });
        output::write(path, |file| writeln!(file, "{report:#}"))
    }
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
