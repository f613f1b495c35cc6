//! Ties a scene to a tracer.

use std::path::PathBuf;

use crate::accel::{Structure, Tracer, TracerOptions};
use crate::error::{Error, Result};
use crate::geometry::Lines;
use crate::plugin::{Monitor, Origin, Unwatched, Wishes};
use crate::scene::{AcceleratorName, Scene};

impl Scene {
    /// Builds an accelerator over the scene's walls. What `options` leave open, the scene decides.
    /// [`Tracer::segment`] gives indices into [`Self::segments`].
    pub fn tracer(&self, options: &TracerOptions) -> Result<Tracer> {
        tracer_of(self, options, &Unwatched)
    }
}

/// [`Scene::tracer`], with progress, warnings and cancelling.
pub fn tracer_of(scene: &Scene, options: &TracerOptions, monitor: &dyn Monitor) -> Result<Tracer> {
    let structure = options.structure(&wishes_of(scene), &options.registry(monitor)?)?;
    Tracer::build(&scene.walls, lines_of_scene(scene), &structure, monitor)
}

/// Whether neither the scene nor the options say how far the mesh is to be optimized.
pub(crate) fn leaves_mesh_open(scene: &Scene, options: &TracerOptions) -> bool {
    let TracerOptions { level, effort, time, .. } = options;
    level.is_none() && effort.is_none() && time.is_none() && scene.description.preprocess.is_none()
}

/// Whether a tracer, built for another scene, has just the lines and wall numbers that `scene` needs.
pub(crate) fn fits(tracer: &Tracer, scene: &Scene) -> bool {
    tracer.holds(&scene.walls, &lines_of_scene(scene))
}

/// The program's folder for [`TracerOptions::cache`]: `FLATLIGHT_CACHE_DIR`, or else one among the
/// user's other caches.
pub fn user_cache() -> Option<PathBuf> {
    let chosen = std::env::var_os("FLATLIGHT_CACHE_DIR").filter(|folder| !folder.is_empty());
    chosen.map(PathBuf::from).or_else(|| Some(dirs::cache_dir()?.join("flatlight")))
}

/// The scene's `accelerator`, `preprocess` and `seed`.
pub(crate) fn wishes_of(scene: &Scene) -> Wishes<'_> {
    let description = &scene.description;
    let [triangulation, kd_tree, bvh] = Structure::BUILT_IN;
    let accelerator = match &description.accelerator {
        AcceleratorName::Triangulation => triangulation,
        AcceleratorName::KdTree => kd_tree,
        AcceleratorName::Bvh => bvh,
        AcceleratorName::Plugin(name) => name,
    };
    let preprocess = description.preprocess.as_ref().map(|steps| {
        (steps.iter())
            .map(|step| (&*step.plugin, step.options.as_ref().map(|raw| raw.trim().get_ron())))
            .collect()
    });
    Wishes {
        accelerator: Some(accelerator),
        preprocess,
        seed: description.seed,
        origin: Some(scene),
    }
}

impl Origin for Scene {
    fn blame(&self, text: &str, error: Error) -> Error {
        self.error_at(text, &error).with_kind(error.kind())
    }
}

/// A scene's walls, merged wherever nothing can tell them apart: the same materials and colours in
/// the same order, no emission, no curve and no axis.
pub(crate) fn lines_of_scene(scene: &Scene) -> Lines {
    let looks = |wall: usize| {
        scene.walls.sources(wall).iter().map(|source| {
            let piece = &scene.pieces[source.segment as usize];
            let shape = &scene.shapes[piece.shape as usize];
            let is_plain =
                piece.normals.is_none() && shape.emit.is_none() && !scene.has_axis(piece.shape);
            is_plain.then_some((&shape.material, shape.svg_color, piece.closed))
        })
    };
    Lines::merge(&scene.walls, &|a, b| looks(a).all(|look| look.is_some()) && looks(a).eq(looks(b)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two collinear walls, which are one line while their materials are the same.
    fn scene(end: f64, materials: [&str; 2], light: f64) -> Scene {
        let [first, second] = materials;
        let text = format!(
            r#"Scene(
                geometry: [
                    Polyline(points: [(0, 0), (1, 0)], material: "{first}"),
                    Polyline(points: [(1, 0), (2, 0), (2, {end})], material: "{second}"),
                ],
                materials: {{"a": Mirror(), "b": Diffuse()}},
                lights: [Point(position: (1, {light}))],
            )"#
        );
        Scene::from_text("scene.ron", text).unwrap()
    }

    #[test]
    fn a_tracer_fits_other_lights_and_materials_but_no_other_lines() {
        let tracer = scene(1.0, ["a", "a"], 0.5).tracer(&TracerOptions::default()).unwrap();
        assert!(fits(&tracer, &scene(1.0, ["b", "b"], 0.7)));
        assert!(!fits(&tracer, &scene(1.0, ["a", "b"], 0.5)));
        assert!(!fits(&tracer, &scene(1.5, ["a", "a"], 0.5)));
    }
}
