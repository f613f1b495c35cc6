//! Ray queries through the public API: exact hits, closed rooms, odd input.

mod brute_force;
mod closed_rooms;
mod columns;
mod exact_hits;
mod odd_input;
mod options;
mod scenes;
mod visibility;

use flatlight_rays::{AcceleratorKind, Segment, Tracer};

const KINDS: [AcceleratorKind; 4] = [
    AcceleratorKind::Triangulation,
    AcceleratorKind::Delaunay,
    AcceleratorKind::KdTree,
    AcceleratorKind::Bvh,
];

fn tracers(walls: &[Segment]) -> [(AcceleratorKind, Tracer); 4] {
    KINDS.map(|kind| (kind, Tracer::with_kind(walls, kind).unwrap()))
}
