//! Noding and welding.
//!
//! Each round finds the walls that cross or nearly touch, and reroutes them through shared points.
//! That bends them a little, which may make new faults, so the walls that changed are checked again
//! until a round finds nothing. An input segment always stays one unbroken chain, so what was
//! closed stays closed.

#[cfg(any(test, fuzzing))]
pub(crate) mod audit;
mod faults;
mod graph;
mod mend;
mod pairs;
#[cfg(test)]
mod tests;

use serde::Serialize;

use super::{Bounds, Point, Segment, Walls};
use crate::error::{Error, Result};
use graph::Graph;
use pairs::close_pairs;

/// The most segments that repair may make, counting each copy of a doubled wall.
pub(crate) const MAX_PARTS: usize = 12_000_000;
pub(crate) const MAX_CROSSINGS: usize = 3_000_000;
const MAX_ROUNDS: usize = 64;

/// What repair did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Repairs {
    /// The weld distance that was used.
    pub weld: f64,
    /// Points added where walls crossed.
    pub crossings: usize,
    /// Walls split where another ended on or beside them.
    pub junctions: usize,
    /// Points moved onto a neighbour.
    pub welded_points: usize,
    /// Stretches of wall that lay on another.
    pub doubled_walls: usize,
    /// Segments of no length, or less than the weld.
    pub zero_length: usize,
}

/// No point of repaired walls is nearer than this to a wall that does not end at it.
pub(crate) fn clearance(bounds: Bounds) -> f64 {
    (1e-9 * bounds.longer_side()).max(64.0 * bounds.resolution())
}

/// Turns any segments into clean walls. Gaps narrower than `weld` are closed; 0 asks for the least
/// that is safe. Clean input comes back as it is, in order.
pub(crate) fn repair(segments: &[Segment], lone_points: &[Point], weld: f64) -> Result<Walls> {
    let mut graph = Graph::new(segments, lone_points);
    // The eighth more covers the rounding of the distances themselves.
    let least = 1.125 * clearance(Bounds::around(graph.points.iter().copied()));
    let mut repairs = Repairs { weld: weld.max(least), ..Repairs::default() };
    let mut reach = repairs.weld;
    let mut rounds_at_least = 0;
    for round in 0..MAX_ROUNDS {
        let edges = graph.edges();
        let faults = faults::find(&graph.points, &edges, reach, MAX_CROSSINGS - repairs.crossings)?;
        if faults.is_empty() {
            return Ok(graph.into_walls(&edges, segments.len(), repairs));
        }
        mend::mend(&mut graph, &edges, &faults, reach, round == 0, &mut repairs)?;
        // A shrinking reach keeps the total drift within a few welds. A knot that outlasts the
        // least reach is pulled together by a growing one.
        rounds_at_least += usize::from(rounds_at_least > 0 || reach <= least);
        reach = if rounds_at_least > 2 { reach * 2.0 } else { (reach / 4.0).max(least) };
    }
    Err(Error::new("the walls are too tangled to repair; try another `weld`"))
}
