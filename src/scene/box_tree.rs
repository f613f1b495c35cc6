//! Finds the boxes that overlap a given one.

use crate::geometry::Bounds;

pub(super) fn overlap(a: Bounds, b: Bounds) -> bool {
    a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y
}

/// Boxes around runs of consecutive pieces, which lie together along a path.
pub(super) struct BoxTree {
    levels: Vec<Vec<Bounds>>,
}

impl BoxTree {
    const FAN: usize = 4;

    pub fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        let merge = |run: &[Bounds]| run.iter().copied().fold(Bounds::EMPTY, Bounds::union);
        let above = |level: &Vec<Bounds>| {
            (level.len() > Self::FAN).then(|| level.chunks(Self::FAN).map(merge).collect())
        };
        Self { levels: std::iter::successors(Some(boxes.collect()), above).collect() }
    }

    pub fn visit(&self, query: Bounds, found: &mut impl FnMut(usize)) {
        self.descend(self.levels.len() - 1, 0, query, found);
    }

    fn descend(&self, level: usize, first: usize, query: Bounds, found: &mut impl FnMut(usize)) {
        for (index, &bounds) in self.levels[level].iter().enumerate().skip(first).take(Self::FAN) {
            match (overlap(bounds, query), level) {
                (false, _) => {}
                (true, 0) => found(index),
                (true, _) => self.descend(level - 1, index * Self::FAN, query, found),
            }
        }
    }
}

/// A [`BoxTree`] for things in no useful order.
pub(super) struct Scattered<T> {
    items: Vec<(Bounds, T)>,
    tree: BoxTree,
}

impl<T: Copy> Scattered<T> {
    pub fn new(mut items: Vec<(Bounds, T)>) -> Self {
        gather_neighbours(&mut items);
        Self { tree: BoxTree::new(items.iter().map(|item| item.0)), items }
    }

    pub fn visit(&self, query: Bounds, mut found: impl FnMut(T)) {
        self.tree.visit(query, &mut |index| found(self.items[index].1));
    }
}

fn gather_neighbours<T>(items: &mut [(Bounds, T)]) {
    if items.len() > BoxTree::FAN {
        let size = Bounds::around(items.iter().map(|item| item.0.min)).size();
        let (axis, half) = (usize::from(size.y > size.x), items.len().next_power_of_two() / 2);
        items.select_nth_unstable_by(half, |a, b| {
            a.0.min.on_axis(axis).total_cmp(&b.0.min.on_axis(axis))
        });
        let (low, high) = items.split_at_mut(half);
        gather_neighbours(low);
        gather_neighbours(high);
    }
}
