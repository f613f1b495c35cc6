//! The steps between annealing runs: contracting, flipping greedily and subdividing.

use kurbo::Point;

use super::contractible::{degrees_of_freedom, ends};
use crate::shape::UNFIT;
use crate::triangulation::{Freedom, Hole, Triangulation, next, previous};

/// Contracts the edges shorter than `epsilon`, shortest first, and returns how many. An edge that
/// cannot be contracted is tried again once others have been.
pub(super) fn contract_short_edges(mesh: &mut Triangulation, epsilon: f64) -> usize {
    let mut count = 0;
    loop {
        let short = mesh.whole_edges().filter(|&edge| mesh.length(edge) < epsilon);
        let mut short: Vec<_> = short
            .map(|edge| (mesh.length(edge), mesh.origin(edge), mesh.origin(next(edge))))
            .collect();
        short.sort_by(|a, b| a.0.total_cmp(&b.0));
        let before = count;
        for (_, from, to) in short {
            if mesh.vertex(from).freedom != Freedom::Removed
                && let Some(edge) = mesh.find_edge(from, to)
                && mesh.length(edge) < epsilon
            {
                count += usize::from(contract(mesh, edge));
            }
        }
        if count == before {
            return count;
        }
    }
}

/// Merges an edge's ends, if some place for the merged vertex leaves a mesh as sound as before.
pub(super) fn contract(mesh: &mut Triangulation, edge: u32) -> bool {
    let Some([kept, lost]) = ends(mesh, edge) else { return false };
    let mut hole = Hole::default();
    hole.surround(mesh, lost);
    let around_kept = mesh
        .star(kept)
        .map(|spoke| spoke / 3)
        .filter(|triangle| !hole.triangles.contains(triangle));
    let around = around_kept.chain(hole.triangles.iter().copied());
    let obtuse = around.filter(|&triangle| mesh.shape(triangle).is_obtuse()).count() as i64;
    let hubs =
        [0, 1].map(|polygon| hole.corners(polygon).position(|corner| corner == kept).unwrap_or(0));
    // A fan from the kept vertex.
    let apex = |polygon: usize, i, j| match hubs[polygon] {
        hub if hub == i => j - 1,
        hub if hub == j => i + 1,
        hub => hub,
    };
    let center = *mesh.vertex(kept);
    for place in places(mesh, kept, lost) {
        mesh.refill(&hole, Some(lost), apex);
        if place != center.at {
            mesh.move_vertex(kept, mesh.confine(center.freedom, place));
        }
        if mesh.star(kept).map(|spoke| mesh.flaws(spoke / 3)).sum::<i64>() <= obtuse {
            mesh.commit();
            return true;
        }
        mesh.undo();
    }
    false
}

/// Where the vertex merged from two may stand, in order of preference: on their edge if they are
/// equally free, else at the less free one; and then along its wall, between its neighbours there.
fn places(mesh: &Triangulation, kept: u32, lost: u32) -> Vec<Point> {
    let (center, far) = (mesh.vertex(kept), mesh.vertex(lost).at);
    let equals = degrees_of_freedom(mesh, kept) == degrees_of_freedom(mesh, lost);
    let shares: &[f64] = if equals { &[0.5, 0.25, 0.75, 0.0, 1.0] } else { &[0.0] };
    let mut places: Vec<_> = shares.iter().map(|&share| center.at.lerp(far, share)).collect();
    if let Freedom::Along(_) = center.freedom {
        let mut beside: Vec<_> = (mesh.star(kept).chain(mesh.star(lost)))
            .flat_map(|spoke| [(spoke, next(spoke)), (previous(spoke), previous(spoke))])
            .filter(|&(edge, _)| mesh.edge(edge).is_wall())
            .map(|(_, onward)| mesh.origin(onward))
            .filter(|&vertex| vertex != kept && vertex != lost)
            .collect();
        beside.sort_unstable();
        beside.dedup();
        for share in [0.05, 0.15, 0.3, 0.5, 0.75] {
            places.extend(beside.iter().map(|&end| center.at.lerp(mesh.vertex(end).at, share)));
        }
    }
    places
}

/// Flips edges for as long as that shortens them, and returns how many.
pub(super) fn flip_greedily(mesh: &mut Triangulation) -> usize {
    let mut count = 0;
    let mut suspects: Vec<_> = mesh.whole_edges().collect();
    while let Some(edge) = suspects.pop() {
        if mesh.edge(edge).is_open() {
            let points @ [a, b, c, d] = mesh.positions(mesh.quad(edge));
            if crate::is_lighter(c.distance(d), a.distance(b)) && mesh.flip_flaws(points) <= 0 {
                mesh.flip(edge);
                mesh.commit();
                let twin = mesh.edge(edge).twin;
                suspects.extend([next(edge), previous(edge), next(twin), previous(twin)]);
                count += 1;
            }
        }
    }
    count
}

/// Splits every triangle into four, but for those too thin to bear it.
pub(super) fn subdivide(mesh: &mut Triangulation) {
    let old: Vec<_> =
        mesh.vertices.iter().map(|vertex| vertex.freedom != Freedom::Removed).collect();
    let edges: Vec<_> =
        mesh.whole_edges().map(|edge| (mesh.origin(edge), mesh.origin(next(edge)))).collect();
    let mut hole = Hole::default();
    // Splitting a triangle's sides in turn leaves one edge from a midpoint to an old corner.
    let mut medians = Vec::new();
    for (from, to) in edges {
        let Some(edge) = mesh.find_edge(from, to) else { continue };
        hole.straddle(mesh, edge);
        let freedom = hole.line.map_or(Freedom::Free, Freedom::Along);
        let middle =
            mesh.insert(&hole, mesh.confine(freedom, mesh.tail(edge).midpoint(mesh.head(edge))));
        if mesh.star(middle).any(|spoke| mesh.flaws(spoke / 3) == UNFIT) {
            mesh.undo();
            continue;
        }
        mesh.commit();
        let is_tip = |&tip: &u32| tip != from && tip != to && old.get(tip as usize) == Some(&true);
        medians.extend(mesh.neighbours(middle).filter(is_tip).map(|tip| (middle, tip)));
    }
    for (middle, tip) in medians {
        if let Some(edge) = mesh.find_edge(middle, tip)
            && mesh.flip_flaws(mesh.positions(mesh.quad(edge))) < UNFIT / 2
        {
            mesh.flip(edge);
            mesh.commit();
        }
    }
}
