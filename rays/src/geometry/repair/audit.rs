//! Checks repair's promises by brute force, for tests and fuzzing.

use std::collections::BTreeMap;

use super::clearance;
use crate::geometry::{Bounds, Point, Segment, Walls};

pub fn audit(input: &[Segment], walls: &Walls) -> Result<(), String> {
    check_planar(walls)?;
    // A knot may be pulled together over more than the least weld.
    let least = clearance(Bounds::around(input.iter().flat_map(|s| [s.a, s.b])));
    let drift = 4.0 * walls.repairs.weld + 256.0 * least;
    let mut chains = vec![BTreeMap::<u32, i32>::new(); input.len()];
    for (wall, ends) in walls.edges.iter().enumerate() {
        for source in walls.sources(wall) {
            let (line, sign) =
                (input[source.segment as usize], if source.reversed { -1 } else { 1 });
            for (&end, step) in ends.iter().zip([-sign, sign]) {
                *chains[source.segment as usize].entry(end).or_default() += step;
                let distance = line.distance_to(walls.points[end as usize]);
                if distance > drift {
                    return Err(format!("segment {} strays by {distance:e}", source.segment));
                }
            }
        }
    }
    // Where each input point went. Agreement between its segments is what keeps rooms closed.
    let mut images = BTreeMap::new();
    for (index, (chain, line)) in chains.iter().zip(input).enumerate() {
        let mut ends: Vec<_> = chain.iter().filter(|(_, step)| **step != 0).collect();
        ends.sort_by_key(|(_, step)| **step);
        match ends[..] {
            [] if line.length() <= 2.0 * drift => {}
            [(&from, -1), (&to, 1)] => {
                for (end, image) in [(line.a, from), (line.b, to)] {
                    let known = *images.entry([end.x.to_bits(), end.y.to_bits()]).or_insert(image);
                    if known != image || (walls.points[image as usize] - end).length() > drift {
                        return Err(format!("segment {index} has lost its end {end:?}"));
                    }
                }
            }
            _ => return Err(format!("segment {index} is not one chain")),
        }
    }
    Ok(())
}

fn check_planar(walls: &Walls) -> Result<(), String> {
    let least = clearance(walls.bounds());
    let straddles = |s: Segment, line: Segment| {
        Point::orientation(line.a, line.b, s.a) * Point::orientation(line.a, line.b, s.b) < 0.0
    };
    for (wall, &[a, b]) in walls.edges.iter().enumerate() {
        let line = walls.segment(wall);
        for (index, &point) in (0..).zip(&walls.points) {
            if index != a && index != b && line.distance_to(point) < least {
                return Err(format!("point {index} touches wall {wall}"));
            }
        }
        for (other, &ends) in walls.edges[..wall].iter().enumerate() {
            let second = walls.segment(other);
            if ends == [a, b]
                || ends == [b, a]
                || straddles(line, second) && straddles(second, line)
            {
                return Err(format!("walls {other} and {wall} cross"));
            }
        }
        if line.length() < least {
            return Err(format!("wall {wall} has no length"));
        }
    }
    Ok(())
}
