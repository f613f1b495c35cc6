//! What a caller may override.

use crate::accel::TracerOptions;
use crate::geometry::Point;
use crate::scene::settings::Integrator;

/// Overrides of a scene's own settings. The default overrides nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RenderOptions {
    /// How light is followed.
    pub integrator: Option<Integrator>,
    /// Paths for each pixel, or sets of bundles.
    pub samples: Option<f64>,
    /// Stops once the estimated error, as a share of the light around each pixel, is this low.
    pub noise: Option<f64>,
    /// In pixels. The height follows from the view.
    pub width: Option<u32>,
    /// One seed gives one picture, on any number of threads.
    pub seed: Option<u64>,
    /// Point lights of power 1, which replace the scene's list of lights.
    pub lights: Vec<Point>,
    /// Daylight, with the sun shining toward so many degrees. It too replaces the scene's lights.
    pub sun: Option<f64>,
    /// The accelerator, and how it is built.
    pub tracer: TracerOptions,
    /// `(i, n)` renders only share `i` of `n`, counted from 0, for [`Merged`](crate::Merged).
    pub shard: Option<(u64, u64)>,
    /// Count the rays' operations, for [`Job::statistics`](crate::Job::statistics).
    pub count_operations: bool,
    /// Makes a PNG brighter or darker, in stops.
    pub brightness: Option<f64>,
    /// A PNG shows fluence in false colour, over a legend.
    pub false_color: bool,
    /// Whether a PNG shows the walls.
    pub walls: Option<bool>,
    /// Whether the light of a PNG falls on the scene's floor, or else on its drawings' artwork.
    pub floor: Option<bool>,
    /// A PNG has a grid, labelled in the scene's coordinates.
    pub grid: bool,
    /// What a live view looks at.
    pub(crate) view: Option<crate::geometry::Bounds>,
    pub(crate) cost_map: bool,
    /// Saves time where nobody will read them. Such a job cannot be stored.
    pub(crate) skip_detectors: bool,
    pub(crate) forget_cells: bool,
    /// What the whole render may take.
    #[doc(hidden)]
    pub time: Option<std::time::Duration>,
}
