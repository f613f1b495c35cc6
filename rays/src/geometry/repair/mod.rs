//! Noding and welding.
//!
//! Each round finds the walls that cross or nearly touch, and reroutes them through shared points.
//! That bends them a little, which may make new faults, so the walls that changed are checked again
//! until a round finds nothing. An input segment always stays one unbroken chain, so what was
//! closed stays closed.

pub mod audit;
mod faults;
mod graph;
mod mend;
mod pairs;
#[cfg(test)]
mod tests;

use super::{Bounds, Point, Repairs, Segment, Walls};
use crate::error::{Error, Result};
use graph::Graph;
use pairs::close_pairs;

/// The most segments that repair may make, counting each copy of a doubled wall.
pub const MAX_PARTS: usize = 12_000_000;
pub const MAX_CROSSINGS: usize = 3_000_000;
const MAX_ROUNDS: i32 = 32;
/// The rounding of `f32` coordinates, in least welds.
const F32_NOISE: f64 = 128.0;
/// With more crossings than this at the level of that noise, the walls were meant to coincide.
const MAX_GRAZING: usize = 1000;

/// No point of repaired walls is nearer than this to a wall that does not end at it.
pub fn clearance(bounds: Bounds) -> f64 {
    (1e-9 * bounds.longer_side()).max(64.0 * bounds.resolution())
}

/// Turns any segments into clean walls. Gaps narrower than `weld` are closed; 0 asks for the least
/// that is safe. Clean input comes back as it is, in order.
pub fn repair(segments: &[Segment], lone_points: &[Point], weld: f64) -> Result<Walls> {
    let mut graph = Graph::new(segments, lone_points);
    // The eighth more covers the rounding of the distances themselves.
    let least = 1.125 * clearance(Bounds::around(graph.points.iter().copied()));
    let mut repairs = Repairs { weld: weld.max(least), ..Repairs::default() };
    let (mut boost, mut faults_before) = (1.0, usize::MAX);
    for round in 0..MAX_ROUNDS {
        let edges = graph.edges();
        let crossings_left = MAX_CROSSINGS.saturating_sub(repairs.crossings);
        let find = |reach| faults::find(&graph.points, &edges, reach, crossings_left);
        // A shrinking reach keeps the total drift within a few welds.
        let mut reach = (repairs.weld / 4_f64.powi(round)).max(least);
        let mut faults = find(reach)?;
        if faults.count() == 0 {
            return Ok(graph.into_walls(&edges, segments.len(), repairs));
        }
        let noise = F32_NOISE * least;
        if round == 0 && reach < noise && faults.grazing(&graph.points, &edges, noise) > MAX_GRAZING
        {
            (repairs.weld, reach) = (noise, noise);
            faults = find(reach)?;
        } else if reach == least {
            // A knot that does not come undone is pulled together by a growing reach.
            boost *= if faults.count() > faults_before / 2 { 2.0 } else { 1.0 };
            faults_before = faults.count();
            if boost > 1.0 {
                reach *= boost;
                faults = find(reach)?;
            }
        }
        mend::mend(&mut graph, &edges, &faults, reach, round == 0, &mut repairs)?;
    }
    Err(Error::new("the walls are too tangled to repair; try another `weld`"))
}
