//! What points can see, as files: polygons, and maps of their area.

mod files;
mod map;
mod view;

pub(crate) use files::write_views;
pub(crate) use map::AreaMap;
pub(crate) use view::View;

use crate::accel::{Tracer, TracerOptions};
use crate::error::Result;
use crate::plugin::{Level, Monitor};
use crate::scene::Scene;
use crate::tracing::{leaves_mesh_open, tracer_of};

/// A tracer for views. Unless it is asked for, the optimizer does not run: a wedge crosses
/// every triangle in sight, however light they are.
pub(crate) fn tracer_for_views(
    scene: &Scene,
    mut options: TracerOptions,
    monitor: &dyn Monitor,
) -> Result<Tracer> {
    if leaves_mesh_open(scene, &options) {
        options.level = Some(Level::Cdt);
    }
    tracer_of(scene, &options, monitor)
}
