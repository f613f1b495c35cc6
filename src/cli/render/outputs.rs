//! The files that a render writes.

use std::path::{Path, PathBuf};

use super::Arguments;
use crate::error::{Error, Result};
use crate::film::{Format, Picture, develop, draw_walls, write_png};
use crate::output::{check_spares, check_writable};
use crate::scene::Scene;
use crate::transport::Plan;

/// Finds any output that could not be made, before the work begins. Gives the pictures' names.
pub(super) fn check(arguments: &Arguments, scene: &Scene) -> Result<Vec<PathBuf>> {
    let Arguments { camera, cost_map, detectors, stats, ray_log, .. } = arguments;
    let mut pictures = arguments.outputs.clone();
    if pictures.is_empty() {
        let mut name = scene.path.file_stem().unwrap_or_default().to_owned();
        name.push(".png");
        pictures.push(Path::new("renders").join(name));
    }
    if camera.is_some() && scene.description.camera.is_none() {
        return Err(scene.error_in("camera", "--camera needs a `camera` in the scene"));
    }
    if detectors.is_some() && scene.description.detectors.is_empty() {
        return Err(scene.error_in("detectors", "--detectors needs `detectors` in the scene"));
    }
    let whole = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    let mut taken = Vec::new();
    for path in
        pictures.iter().chain([camera, cost_map, detectors, stats, ray_log].into_iter().flatten())
    {
        if taken.contains(&whole(path)) && (path.is_file() || !path.exists()) {
            return Err(Error::in_file(path, "two outputs have this name"));
        }
        taken.push(whole(path));
        check_spares(path, &scene.files)?;
        check_writable(path)?;
    }
    Ok(pictures)
}

pub(super) fn write_pictures(
    paths: &[PathBuf],
    picture: &Picture,
    plan: &Plan,
    scene: &Scene,
) -> Result<()> {
    paths.iter().try_for_each(|path| match Format::of(path)? {
        Format::Exr => picture.write_exr(path),
        Format::Pfm => picture.write_pfm(path),
        Format::Png if plan.camera.is_some() => {
            let height = picture.width.div_ceil(12).min(512);
            let strip =
                Picture { width: picture.width, height, pixels: picture.pixels.repeat(height) };
            write_png(path, &develop(&strip, &plan.image, "radiance"))
        }
        Format::Png => {
            let mut image = develop(picture, &plan.image, "fluence");
            if let Some(style) = &plan.image.walls {
                draw_walls(&mut image, &plan.frame, &scene.walls, style);
            }
            write_png(path, &image)
        }
    })
}
