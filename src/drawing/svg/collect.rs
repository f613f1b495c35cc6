//! Walks usvg's tree, and gathers each painted path with its transform in `f64`.

use kurbo::{Affine, BezPath};
use rustc_hash::FxHashMap;
use usvg::tiny_skia_path::PathSegment;
use usvg::{ClipPath, Group, Node, Paint};

use super::clip_shape::clip_part;
use super::element::Instance;
use super::rewrite::NUMBERED;
use super::xml::tag;
use crate::drawing::{Clip, Figure, Ink, Kind, Stroke};

#[derive(Default)]
pub(super) struct Collected {
    pub figures: Vec<Figure>,
    /// Each refers only to earlier ones.
    pub clips: Vec<Clip>,
    known_clips: FxHashMap<(*const ClipPath, [u64; 6], Option<usize>), usize>,
    /// Glyphs and markers have no number, and belong to the element before them.
    owner: u32,
}

#[derive(Clone, Copy)]
struct State {
    transform: Affine,
    clip: Option<usize>,
    transparent: bool,
    /// What is under it may show through.
    veiled: bool,
    in_text: bool,
}

impl Collected {
    pub fn new(tree: &usvg::Tree, elements: &mut [Instance], transform: Affine) -> Self {
        let state =
            State { transform, clip: None, transparent: false, veiled: false, in_text: false };
        let mut collected = Self::default();
        collected.group(tree.root(), elements, state);
        collected
    }

    fn group(&mut self, group: &Group, elements: &mut [Instance], mut state: State) {
        state.transform *= transform_of(group, elements);
        state.transparent |= group.opacity().get() == 0.0;
        state.veiled |=
            group.opacity().get() < 1.0 || group.blend_mode() != usvg::BlendMode::Normal;
        if let Some(clip) = group.clip_path() {
            state.clip = Some(self.clip(clip, state));
        }
        for child in group.children() {
            let numbered = number(child.id()).filter(|&index| (index as usize) < elements.len());
            self.owner = numbered.unwrap_or(self.owner);
            let shape = numbered.and_then(|index| elements[index as usize].clip.take());
            let (first, mut state) = (self.figures.len(), state);
            // A shape's size depends on what it clips, so its place is kept until that is known.
            let kept = shape.map(|shape| {
                self.clips.push(Clip { parts: Vec::new(), within: state.clip });
                state.clip = Some(self.clips.len() - 1);
                (self.clips.len() - 1, shape)
            });
            match child {
                Node::Group(group) => self.group(group, elements, state),
                Node::Text(text) => {
                    self.group(text.flattened(), &mut [], State { in_text: true, ..state })
                }
                Node::Path(path) => {
                    self.path(path, numbered.map(|index| &mut elements[index as usize]), state)
                }
                Node::Image(_) => {}
            }
            if let Some((place, shape)) = kept {
                let transform = match child {
                    Node::Group(group) => state.transform * transform_of(group, elements),
                    _ => state.transform,
                };
                let part = clip_part(&shape.0, shape.1, &self.figures[first..], transform);
                self.clips[place].parts.extend(part);
            }
        }
    }

    fn path(&mut self, path: &usvg::Path, element: Option<&mut Instance>, state: State) {
        let visible = path.is_visible() && !state.transparent;
        let is_line = element.as_ref().is_some_and(|element| tag(element.node) == "line");
        let fill =
            path.fill().filter(|fill| visible && !is_line && shows(fill.paint(), fill.opacity()));
        let stroke =
            path.stroke().filter(|stroke| visible && shows(stroke.paint(), stroke.opacity()));
        self.figures.push(Figure {
            element: self.owner,
            kind: match element {
                Some(_) => Kind::Shape,
                None if state.in_text => Kind::Text,
                None => Kind::Marker,
            },
            path: element.and_then(|element| element.path.take()).unwrap_or_else(|| widen(path)),
            transform: state.transform,
            fill: fill.map(|fill| ink(fill.paint())),
            even_odd: fill.is_some_and(|fill| fill.rule() == usvg::FillRule::EvenOdd),
            opaque: !state.veiled
                && fill.is_some_and(|fill| fill.opacity().get() == 1.0 && ink(fill.paint()).solid),
            stroke: stroke.map(|stroke| {
                let dashed = stroke.dasharray().is_some();
                Box::new(Stroke { ink: ink(stroke.paint()), pen: pen(stroke), dashed })
            }),
            clip: state.clip,
        });
    }

    fn clip(&mut self, clip: &ClipPath, state: State) -> usize {
        let key =
            (std::ptr::from_ref(clip), state.transform.as_coeffs().map(f64::to_bits), state.clip);
        if let Some(&known) = self.known_clips.get(&key) {
            return known;
        }
        let within = clip.clip_path().map(|outer| self.clip(outer, state)).or(state.clip);
        let first = self.figures.len();
        let transform = state.transform * affine(clip.transform());
        self.group(
            clip.root(),
            &mut [],
            State { transform, clip: None, transparent: false, veiled: false, ..state },
        );
        self.clips.push(Clip { parts: self.figures.split_off(first), within });
        self.known_clips.insert(key, self.clips.len() - 1);
        self.clips.len() - 1
    }
}

fn transform_of(group: &Group, elements: &[Instance]) -> Affine {
    // usvg moves a shape's transform to a group with no id.
    let owner = number(group.id()).or_else(|| number(group.children().first()?.id()));
    let exact = owner.and_then(|index| elements.get(index as usize)?.transform.as_deref().copied());
    let rounded = affine(group.transform());
    let agrees =
        |exact: &Affine| exact.as_coeffs().map(|v| f64::from(v as f32)) == rounded.as_coeffs();
    exact.filter(agrees).unwrap_or(rounded)
}

fn number(id: &str) -> Option<u32> {
    id.strip_prefix(NUMBERED)?.parse().ok()
}

fn affine(usvg::Transform { sx, kx, ky, sy, tx, ty }: usvg::Transform) -> Affine {
    Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from))
}

fn widen(path: &usvg::Path) -> BezPath {
    let point = |p: usvg::tiny_skia_path::Point| kurbo::Point::new(p.x.into(), p.y.into());
    let elements = path.data().segments().map(|segment| match segment {
        PathSegment::MoveTo(to) => kurbo::PathEl::MoveTo(point(to)),
        PathSegment::LineTo(to) => kurbo::PathEl::LineTo(point(to)),
        PathSegment::QuadTo(a, to) => kurbo::PathEl::QuadTo(point(a), point(to)),
        PathSegment::CubicTo(a, b, to) => kurbo::PathEl::CurveTo(point(a), point(b), point(to)),
        PathSegment::Close => kurbo::PathEl::ClosePath,
    });
    elements.collect()
}

fn stops(paint: &Paint) -> &[usvg::Stop] {
    match paint {
        Paint::LinearGradient(gradient) => gradient.stops(),
        Paint::RadialGradient(gradient) => gradient.stops(),
        Paint::Color(_) | Paint::Pattern(_) => &[],
    }
}

fn shows(paint: &Paint, opacity: usvg::Opacity) -> bool {
    let stops = stops(paint);
    opacity.get() > 0.0 && (stops.is_empty() || stops.iter().any(|stop| stop.opacity().get() > 0.0))
}

fn ink(paint: &Paint) -> Ink {
    let channels = |color: usvg::Color| [color.red, color.green, color.blue];
    if let Paint::Color(color) = paint {
        return Ink { rgb: channels(*color), solid: true };
    }
    let stops = stops(paint);
    let sum = |channel: usize| {
        stops.iter().map(|stop| usize::from(channels(stop.color())[channel])).sum::<usize>()
    };
    Ink { rgb: [0, 1, 2].map(|channel| (sum(channel) / stops.len().max(1)) as u8), solid: false }
}

fn pen(stroke: &usvg::Stroke) -> kurbo::Stroke {
    let cap = match stroke.linecap() {
        usvg::LineCap::Butt => kurbo::Cap::Butt,
        usvg::LineCap::Round => kurbo::Cap::Round,
        usvg::LineCap::Square => kurbo::Cap::Square,
    };
    let join = match stroke.linejoin() {
        usvg::LineJoin::Miter | usvg::LineJoin::MiterClip => kurbo::Join::Miter,
        usvg::LineJoin::Round => kurbo::Join::Round,
        usvg::LineJoin::Bevel => kurbo::Join::Bevel,
    };
    let pen = kurbo::Stroke::new(stroke.width().get().into());
    pen.with_caps(cap).with_join(join).with_miter_limit(stroke.miterlimit().get().into())
}
