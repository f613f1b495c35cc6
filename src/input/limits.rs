//! How much input is accepted. `docs/limits.md` states these.

use crate::error::Error;
pub(crate) use crate::geometry::check_range;

/// Of a scene, a drawing or a Triangle file, before and after inflating.
pub(crate) const FILE_BYTES: usize = 256 << 20;
pub(crate) const RAY_FILE_BYTES: usize = 1 << 30;
/// In a whole scene, with curves flattened.
pub(crate) const SEGMENTS: usize = 4_000_000;
/// In one drawing, with `use`, markers and blocks expanded.
pub(crate) const ELEMENTS: usize = 900_000;
pub(crate) const NESTING: usize = 256;
/// Pairs of a group code and a value.
pub(crate) const DXF_VALUES: usize = 30_000_000;
/// Text that XML entities may expand to.
pub(crate) const ENTITY_BYTES: usize = 32 << 20;
/// Steps taken to match a drawing's CSS selectors.
pub(crate) const CSS_STEPS: usize = 100_000_000;
/// In a Ray Optics scene, with its modules expanded, and the steps taken to expand them.
pub(crate) const OPTICAL_OBJECTS: usize = 100_000;
pub(crate) const MODULE_STEPS: usize = 40_000_000;
/// Operations of formulas, in following all of a scene's curves.
pub(crate) const CURVE_STEPS: usize = 300_000_000;
/// Of an image that is painted as a floor.
pub(crate) const IMAGE_PIXELS: u64 = 1 << 28;
/// Touched in painting a drawing as a floor, for each million that the picture has.
pub(crate) const PAINTED_PIXELS: f32 = 1e9;
/// Above this, products of lengths stay in the range of `f32`.
pub(crate) const SMALLEST_SCENE: f64 = 1e-15;

pub(crate) fn too_many_segments() -> Error {
    Error::limit(format_args!(
        "more than {SEGMENTS} segments, the limit; ignore some layers, or raise `tolerance`"
    ))
}
