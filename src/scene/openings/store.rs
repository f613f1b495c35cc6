//! Pieces that can be found by place while they are being cut.

use rustc_hash::FxHashMap;

use crate::geometry::Bounds;
use crate::scene::Piece;
use crate::scene::box_tree::Scattered;

/// Each piece has a slot, which keeps what is left of it. Further slots start empty.
pub(super) struct Store {
    pieces: Vec<Piece>,
    changed: FxHashMap<usize, Vec<Piece>>,
    slots: Scattered<usize>,
    count: usize,
}

impl Store {
    /// There is an empty slot for each of the `spare` boxes.
    pub fn new(pieces: Vec<Piece>, spare: impl Iterator<Item = Bounds>) -> Self {
        let boxes = pieces.iter().map(|piece| piece.segment.bounds()).chain(spare);
        let boxes: Vec<_> = boxes.zip(0..).collect();
        Self {
            count: boxes.len(),
            slots: Scattered::new(boxes),
            pieces,
            changed: FxHashMap::default(),
        }
    }

    /// The slots that may have pieces in `area`, in order.
    pub fn near(&self, area: Bounds) -> Vec<usize> {
        let mut slots = Vec::new();
        self.slots.visit(area, |slot| slots.push(slot));
        slots.sort_unstable();
        slots
    }

    pub fn get(&self, slot: usize) -> &[Piece] {
        let whole = || self.pieces.get(slot..=slot).unwrap_or(&[]);
        self.changed.get(&slot).map_or_else(whole, Vec::as_slice)
    }

    pub fn set(&mut self, slot: usize, pieces: Vec<Piece>) {
        self.changed.insert(slot, pieces);
    }

    pub fn fill_spare(&mut self, spare: usize, pieces: Vec<Piece>) {
        self.set(self.pieces.len() + spare, pieces);
    }

    /// In the order of their shapes.
    pub fn into_pieces(self) -> Vec<Piece> {
        let mut all: Vec<_> = (0..self.count).flat_map(|slot| self.get(slot)).copied().collect();
        all.sort_by_key(|piece| piece.shape);
        all
    }
}
