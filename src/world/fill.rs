//! Which volume lies on each side of each wall.
//!
//! Walls part the plane into faces, and one volume fills each: the last drawn whose fill rule takes
//! the face in. So a path needs no stack of media. It is in whatever lies before its next wall.

use smallvec::SmallVec;

use super::palette::{Palette, VACUUM};
use crate::error::Result;
use crate::geometry::Lines;
use crate::mesh::{Domain, HalfEdges, constrained_delaunay};
use crate::scene::Scene;

/// The shapes that wind around a face, in drawing order, with how often.
type Windings = SmallVec<[(u32, i32); 4]>;

/// The topmost shape that fills it, and its volume.
type Face = (Option<u32>, u32);

/// For each wall, the faces on its left and on its right.
pub(crate) fn fillings(scene: &Scene, palette: &mut Palette) -> Result<Vec<[Face; 2]>> {
    let walls = &scene.walls;
    let mut sides = vec![[(None, VACUUM); 2]; walls.len()];
    if walls.len() == 0 || palette.makeups.iter().all(|makeup| makeup.filling.is_none()) {
        return Ok(sides);
    }
    // With a margin, every wall has two triangles and the border is outside every shape.
    let bounds = Domain::bounds_of(walls);
    let domain = Domain::Box(bounds.grown(bounds.longer_side()));
    let mesh = constrained_delaunay(walls, &Lines::merge(walls, &|_, _| false), domain)
        .map_err(|error| error.within(&scene.path))?;
    let edges = HalfEdges::new(&mesh);
    // For each half-edge on a wall: that wall, and the side of it that the triangle is on.
    let mut on_wall = vec![None; 3 * mesh.triangles.len()];
    for (wall, &[a, b]) in walls.edges.iter().enumerate() {
        for (side, edge) in [edges.find(a, b), edges.find(b, a)].into_iter().enumerate() {
            edge.into_iter().for_each(|edge| on_wall[edge as usize] = Some((wall, side)));
        }
    }

    let border = (0..on_wall.len() as u32).find(|&edge| edges.twin(edge).is_none());
    let mut pending: Vec<_> = border.map(|edge| (edge / 3, Windings::new())).into_iter().collect();
    let mut reached = vec![false; mesh.triangles.len()];
    while let Some((triangle, windings)) = pending.pop() {
        if std::mem::replace(&mut reached[triangle as usize], true) {
            continue;
        }
        for edge in 3 * triangle..3 * triangle + 3 {
            let crossed = on_wall[edge as usize];
            if let Some((wall, side)) = crossed {
                sides[wall][side] = filling(scene, palette, &windings);
            }
            if let Some(twin) = edges.twin(edge).filter(|twin| !reached[*twin as usize / 3]) {
                let mut beyond = windings.clone();
                if let Some((wall, side)) = crossed {
                    cross(scene, palette, wall, side, &mut beyond);
                }
                pending.push((twin / 3, beyond));
            }
        }
    }
    Ok(sides)
}

fn filling(scene: &Scene, palette: &mut Palette, windings: &Windings) -> Face {
    let fills =
        |&&(shape, turns): &&(u32, i32)| !scene.shapes[shape as usize].even_odd || turns % 2 != 0;
    let mut shapes = windings.iter().rev().filter(fills).map(|&(shape, _)| shape);
    let volumes: SmallVec<[_; 4]> = shapes
        .clone()
        .filter_map(|shape| Some(palette.makeups[shape as usize].filling?.volume))
        .collect();
    (shapes.next(), palette.overlap(volumes.into_iter()))
}

/// Steps over a wall from its left (0) or right (1) side.
fn cross(scene: &Scene, palette: &Palette, wall: usize, side: usize, windings: &mut Windings) {
    for source in scene.walls.sources(wall) {
        let piece = &scene.pieces[source.segment as usize];
        if !piece.closed || palette.makeups[piece.shape as usize].filling.is_none() {
            continue;
        }
        let turn = if source.reversed == (side == 0) { 1 } else { -1 };
        match windings.binary_search_by_key(&piece.shape, |&(shape, _)| shape) {
            Ok(found) if windings[found].1 + turn == 0 => _ = windings.remove(found),
            Ok(found) => windings[found].1 += turn,
            Err(place) => windings.insert(place, (piece.shape, turn)),
        }
    }
}
