//! Gives curves that coincide the same points, so that repair makes one wall of them.
//!
//! Flattened apart, two copies of a curve cross again and again, and leave slivers. So where the
//! true curves agree, one follows the pieces of the other, and keeps its own normals.

mod chain;
mod ends;
mod stretch;

use rustc_hash::FxHashMap;

use super::Piece;
use super::box_tree::Scattered;
use super::builder::Builder;
use super::flatten::TOLERANCE;
use crate::geometry::Point;
use chain::Chain;
use stretch::{Stretch, keep_apart, shared_part};

/// Pairs of pieces that may be looked at: a fixed allowance, and one for each piece.
const ALLOWANCE: (usize, usize) = (20_000_000, 50);

impl Builder<'_> {
    /// `size` is the scene's, and `weld` is the one that repair will use.
    pub fn unite_curves(&mut self, size: f64, weld: f64) {
        let mut chains = Chain::all(&self.pieces);
        if chains.is_empty() {
            return;
        }
        let shape = |chain: &Chain| &self.shapes[chain.pieces[0].shape as usize];
        // Earlier chains lead, and optical ones are cut finer.
        chains.sort_by_key(|chain| !self.is_optical(shape(chain)));
        // A small inline shape is written with no more decimals than the large ones around it.
        let rounding =
            |chain: &Chain| TOLERANCE * size.min(3.0 * shape(chain).size).max(shape(chain).size);
        let roundings: Vec<_> = chains.iter().map(rounding).collect();
        let finest = self.description.tolerance.map_or(f64::INFINITY, |tolerance| tolerance.0);
        let complete = follow_leaders(&mut chains, &roundings, finest, weld);
        if chains.iter().any(|chain| chain.shared) {
            self.pieces = rerouted(&self.pieces, chains);
        }
        let optical: Vec<_> = self.shapes.iter().map(|shape| self.is_optical(shape)).collect();
        ends::meet_curves(&mut self.pieces, &optical, weld);
        if !complete {
            let path = self.source.path.display();
            self.warnings.push(format!("{path}: too many curves crowd together to find all that coincide; remove copies, or raise `tolerance`"));
        }
    }
}

/// False if it gave up.
fn follow_leaders(chains: &mut [Chain], roundings: &[f64], finest: f64, weld: f64) -> bool {
    let extent = |piece: &Piece, chain: usize| {
        piece
            .segment
            .bounds()
            .grown(piece.bulge() + f64::from(piece.slack) + roundings[chain] + weld)
    };
    let mut boxes = Vec::new();
    for (number, chain) in chains.iter().enumerate() {
        boxes.extend(
            chain
                .pieces
                .iter()
                .enumerate()
                .map(|(index, piece)| (extent(piece, number), (number, index))),
        );
    }
    let mut allowance = ALLOWANCE.0 + ALLOWANCE.1 * boxes.len();
    let tree = Scattered::new(boxes);
    for number in 1..chains.len() {
        let (leaders, later) = chains.split_at_mut(number);
        let follower = &mut later[0];
        // A huge shape does not swallow a small one.
        let rounding = |leader: usize| {
            let (a, b) = (roundings[number], roundings[leader]);
            a.max(b).min(10.0 * a.min(b))
        };
        let mut found = Vec::new();
        for (index, piece) in follower.pieces.iter().enumerate() {
            tree.visit(extent(piece, number), |(leader, beside)| {
                allowance = allowance.saturating_sub(1);
                if let Some(chain) = leaders.get(leader) {
                    let stretch =
                        Stretch::of((follower, index), (chain, beside), rounding(leader).max(weld));
                    found.extend(stretch.map(|stretch| (leader, stretch)));
                }
            });
            if allowance == 0 {
                return false;
            }
        }
        found.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.own[0].total_cmp(&b.1.own[0])));
        for group in found.chunk_by(|a, b| a.0 == b.0) {
            let (leader, stretches): (_, Vec<_>) =
                (group[0].0, group.iter().map(|pair| pair.1).collect());
            if keep_apart(&stretches, weld.max(rounding(leader).min(finest) / 4.0)) {
                continue;
            }
            for run in stretches.chunk_by(Stretch::leads_to) {
                if let Some(part) = shared_part(run, follower, &leaders[leader]) {
                    follow(follower, &mut leaders[leader], part, weld);
                }
            }
        }
    }
    true
}

fn follow(follower: &mut Chain, leader: &mut Chain, part: &[Stretch], weld: f64) {
    let (head, tail) = (part[0], part[part.len() - 1]);
    let reach = head.reach.max(tail.reach);
    let [start, end] = [head.own[0], tail.own[1]].map(|mark| follower.snapped(mark, reach));
    let [from, to] = [head.led[0], tail.led[1]].map(|mark| leader.snapped(mark, reach));
    let mut inner = leader.route[leader.between(from.min(to) + weld, from.max(to) - weld)].to_vec();
    if to < from {
        inner.reverse();
    }
    let mut stops = vec![(start, leader.point_at(from))];
    for (mark, point) in inner {
        let index = part.partition_point(|stretch| (mark - stretch.led[1]) * (to - from) > 0.0);
        let Stretch { own, led, .. } = part[index.min(part.len() - 1)];
        let own = own[0] + (own[1] - own[0]) * (mark - led[0]) / (led[1] - led[0]);
        stops.push((own.max(stops[stops.len() - 1].0).min(end), point));
    }
    stops.push((end, leader.point_at(to)));

    // Repair needs no help with curves that were cut alike.
    let old = &follower.route[follower.between(start - weld, end + weld)];
    if old.len() == stops.len() && old.iter().zip(&stops).all(|(a, b)| (a.1 - b.1).length() <= weld)
    {
        return;
    }
    follower.route.splice(follower.between(start - reach / 2.0, end + reach / 2.0), stops);
    (follower.shared, leader.shared) = (true, true);
}

/// All the pieces, with the chains on their routes. What was joined stays joined.
fn rerouted(pieces: &[Piece], mut chains: Vec<Chain>) -> Vec<Piece> {
    chains.retain(|chain| chain.shared);
    chains.sort_by_key(|chain| chain.range.start);
    let ends = |chain: &Chain| {
        let (first, last) = (chain.pieces[0], chain.pieces[chain.pieces.len() - 1]);
        [
            ((first.shape, key(first.segment.a)), chain.route[0].1),
            ((last.shape, key(last.segment.b)), chain.route[chain.route.len() - 1].1),
        ]
    };
    let moves: FxHashMap<_, _> = chains.iter().flat_map(ends).collect();
    let moved = |&(mut piece): &Piece| {
        for end in [&mut piece.segment.a, &mut piece.segment.b] {
            *end = moves.get(&(piece.shape, key(*end))).copied().unwrap_or(*end);
        }
        piece
    };
    let (mut all, mut done) = (Vec::with_capacity(pieces.len()), 0);
    for chain in &chains {
        all.extend(pieces[done..chain.range.start].iter().map(moved));
        let Piece { shape, closed, .. } = chain.pieces[0];
        let link = |a, b| (a != b).then(|| Piece { shape, closed, ..Piece::straight(a, b) });
        let [(first, start), (last, end)] = ends(chain);
        all.extend(link(moves[&first], start));
        all.extend(chain.rerouted());
        all.extend(link(end, moves[&last]));
        done = chain.range.end;
    }
    all.extend(pieces[done..].iter().map(moved));
    all
}

fn key(point: Point) -> [u64; 2] {
    // Adding zero makes -0 and 0 the same.
    [point.x, point.y].map(|value| (value + 0.0).to_bits())
}
