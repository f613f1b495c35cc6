//! Building a tracer in a way that can be cancelled.

use std::path::Path;

use flatlight::{Error, Result, Scene, Segment, Tracer, TracerOptions, Watcher};
use flatlight_rays::internal::geometry::{Lines, check_range, repair};
use flatlight_rays::internal::plugin::Wishes;

use crate::threads::Link;

pub struct Built {
    pub tracer: Tracer,
    pub segments: Vec<Segment>,
    /// For each of the tracer's walls, its index in `segments`. Empty if they are the same.
    labels: Vec<u32>,
    pub warnings: Vec<String>,
}

impl Built {
    pub fn new(segments: Vec<Segment>, options: &TracerOptions, link: &Link) -> Result<Self> {
        if let Some(index) = segments.iter().position(|s| !(s.a.is_finite() && s.b.is_finite())) {
            return Err(Error::new(format_args!("segment {index} is not finite")));
        }
        check_range(segments.iter().flat_map(|segment| [segment.a, segment.b]))?;
        let structure = options.structure(&Wishes::default(), &options.registry(link)?)?;
        let walls = repair(&segments, &[], 0.0)?;
        let tracer = Tracer::build(&walls, Lines::merge(&walls, &|_, _| true), &structure, link)?;
        let last_source = |wall| walls.sources(wall).last().map_or(0, |source| source.segment);
        let labels = (0..walls.len()).map(last_source).collect();
        Ok(Self { tracer, segments, labels, warnings: link.warnings() })
    }

    pub fn load(path: &Path, options: &TracerOptions, link: &Link) -> Result<Self> {
        let scene = Scene::load(path)?;
        scene.warnings().iter().for_each(|warning| link.warn(warning));
        let tracer = flatlight::tracer_of(&scene, options, link)?;
        Ok(Self {
            tracer,
            segments: scene.segments(),
            labels: Vec::new(),
            warnings: link.warnings(),
        })
    }

    /// Turns the tracer's wall numbers into indices of `segments`, and leaves -1.
    pub fn label(&self, walls: &mut [i64]) {
        for wall in walls {
            *wall = self.labels.get(*wall as usize).map_or(*wall, |&label| label.into());
        }
    }
}
