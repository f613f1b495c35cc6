//! Building a tracer in a way that can be cancelled.

use std::path::Path;

use flatlight::{Result, Scene, Segment, Tracer, TracerOptions, Watcher};

use crate::threads::Link;

pub struct Built {
    pub tracer: Tracer,
    pub segments: Vec<Segment>,
    pub warnings: Vec<String>,
}

impl Built {
    pub fn new(segments: Vec<Segment>, options: &TracerOptions, link: &Link) -> Result<Self> {
        let tracer = Tracer::with_monitor(&segments, options, link)?;
        Ok(Self { tracer, segments, warnings: link.warnings() })
    }

    pub fn load(path: &Path, options: &TracerOptions, link: &Link) -> Result<Self> {
        let scene = Scene::load(path)?;
        scene.warnings().iter().for_each(|warning| link.warn(warning));
        let tracer = flatlight::tracer_of(&scene, options, link)?;
        Ok(Self { tracer, segments: scene.segments(), warnings: link.warnings() })
    }
}
