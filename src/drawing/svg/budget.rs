//! Judges beforehand how much work resvg would have, since it cannot be stopped.

use usvg::filtra_types::Primitive;
use usvg::{Group, ImageKind, Node, Paint, Rect, Transform};

use crate::input::limits::{IMAGE_PIXELS, PAINTED_PIXELS};

/// Counts in pixels touched. Each method gives `None` once there are too many.
pub(super) struct Budget {
    left: f32,
    /// The canvas's width and height.
    size: [f32; 2],
}

impl Budget {
    pub fn allows(root: &Group, transform: Transform, size: [u32; 2]) -> bool {
        let size = size.map(|side| side as f32);
        let left = PAINTED_PIXELS * (size[0] * size[1] / 1e6).max(1.0);
        Self { left, size }.group(root, transform).is_some()
    }

    fn spend(&mut self, pixels: f32) -> Option<()> {
        self.left -= pixels.max(self.left * 1e-7).max(100.0);
        (self.left > 0.0).then_some(())
    }

    /// Of a box, as far as it could lie on a canvas with sides so many `times` as long.
    fn area(&self, bounds: Option<Rect>, transform: Transform, times: f32) -> f32 {
        bounds.and_then(|bounds| bounds.transform(transform)).map_or(0.0, |bounds| {
            bounds.width().min(times * self.size[0]) * bounds.height().min(times * self.size[1])
        })
    }

    fn group(&mut self, group: &Group, transform: Transform) -> Option<()> {
        let transform = transform.pre_concat(group.transform());
        let layer = group.layer_bounding_box().map(|bounds| bounds.to_rect());
        self.spend(if group.should_isolate() { self.area(layer, transform, 1.0) } else { 0.0 })?;
        for step in group.filters().iter().flat_map(|filter| filter.nodes()) {
            let weight = match step.primitive {
                // Their cost grows with numbers of their own, without end.
                Primitive::Morphology(_)
                | Primitive::ConvolveMatrix(_)
                | Primitive::Turbulence(_) => return None,
                _ => 40.0,
            };
            self.spend(weight * self.area(layer, transform, 5.0))?;
        }
        let clips = std::iter::successors(group.clip_path(), |clip| clip.clip_path());
        let masks = std::iter::successors(group.mask(), |mask| mask.mask());
        for root in clips.map(|clip| clip.root()).chain(masks.map(|mask| mask.root())) {
            self.spend(self.area(layer, transform, 1.0))?;
            self.group(root, transform)?;
        }
        group.children().iter().try_for_each(|node| self.node(node, transform))
    }

    fn node(&mut self, node: &Node, transform: Transform) -> Option<()> {
        match node {
            Node::Group(group) => self.group(group, transform),
            Node::Text(text) => self.group(text.flattened(), transform),
            Node::Image(image) => {
                let pixels = image.size().width() * image.size().height();
                self.spend(4.0 * self.area(Some(image.bounding_box()), transform, 1.0))?;
                match image.kind() {
                    ImageKind::SVG(tree) => {
                        self.spend(self.size[0] * self.size[1])?;
                        self.group(tree.root(), transform)
                    }
                    _ => self.allocate(pixels),
                }
            }
            Node::Path(path) => self.path(path, transform),
        }
    }

    fn path(&mut self, path: &usvg::Path, transform: Transform) -> Option<()> {
        let area = self.area(path.stroke_bounding_box(), transform, 1.0);
        self.spend(area.sqrt() * 4.0)?;
        if let Some(dashes) = path.stroke().and_then(|stroke| stroke.dasharray()) {
            let steps = path.data().points().array_windows();
            let length: f32 = steps.map(|[from, to]| from.distance(*to)).sum();
            self.spend(
                50.0 * (length * dashes.len() as f32 / dashes.iter().sum::<f32>()).min(1e6),
            )?;
        }
        let paints =
            [path.fill().map(|fill| fill.paint()), path.stroke().map(|stroke| stroke.paint())];
        for paint in paints.into_iter().flatten() {
            // Runs of one colour are quick.
            self.spend(if matches!(paint, Paint::Color(_)) { area / 20.0 } else { area })?;
            if let Paint::Pattern(pattern) = paint {
                let (x, y) = transform.pre_concat(pattern.transform()).get_scale();
                self.allocate(pattern.rect().width() * x * pattern.rect().height() * y)?;
                self.group(pattern.root(), Transform::from_scale(x, y))?;
            }
        }
        Some(())
    }

    fn allocate(&mut self, pixels: f32) -> Option<()> {
        self.spend(pixels).filter(|()| pixels <= IMAGE_PIXELS as f32)
    }
}
