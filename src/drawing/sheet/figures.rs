//! Plots figures as a printer would: dark ink on white paper.

use kurbo::{Affine, BezPath, PathEl};
use resvg::tiny_skia::{FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, Transform};

use crate::drawing::{Figure, Kind};

/// A figure in the world's coordinates.
#[derive(Debug)]
pub(super) struct Mark {
    path: BezPath,
    fill: Option<([u8; 3], FillRule)>,
    /// With its width.
    stroke: Option<([u8; 3], f64)>,
}

impl Mark {
    pub fn of(figure: &Figure) -> Self {
        let rule = if figure.even_odd { FillRule::EvenOdd } else { FillRule::Winding };
        let lightest = if figure.kind == Kind::Text { 60.0 } else { 170.0 };
        let scale = figure.transform.determinant().abs().sqrt();
        Self {
            path: figure.placed(),
            fill: figure.fill.map(|ink| (muted(ink.rgb, lightest), rule)),
            stroke: figure
                .stroke
                .as_ref()
                .map(|stroke| (muted(stroke.ink.rgb, 70.0), stroke.pen.width * scale)),
        }
    }
}

pub(super) fn paint(marks: &[Mark], canvas: &mut Pixmap, to_pixels: Affine) {
    let scale = to_pixels.determinant().abs().sqrt();
    let finest = (f64::from(canvas.width().max(canvas.height())) / 2400.0).max(0.9);
    for mark in marks {
        let Some(path) = in_pixels(&mark.path, to_pixels) else { continue };
        if let Some((color, rule)) = mark.fill {
            canvas.fill_path(&path, &ink(color), rule, Transform::identity(), None);
        }
        if let Some((color, width)) = mark.stroke {
            let width = (width * scale).max(finest) as f32;
            let pen = Stroke { width, line_join: LineJoin::Round, ..Stroke::default() };
            canvas.stroke_path(&path, &ink(color), &pen, Transform::identity(), None);
        }
    }
}

/// CAD colours are made to glow on black. On paper they are muted, and no lighter than `lightest`.
fn muted(color: [u8; 3], lightest: f32) -> [u8; 3] {
    let [red, green, blue] = color.map(f32::from);
    let grey = 0.3 * red + 0.59 * green + 0.11 * blue;
    let shade = (lightest / grey).min(1.0);
    [red, green, blue].map(|value| ((0.4 * value + 0.6 * grey) * shade) as u8)
}

fn ink([red, green, blue]: [u8; 3]) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

/// Moved in `f64`, since a survey's coordinates are too large for `f32`.
fn in_pixels(path: &BezPath, to_pixels: Affine) -> Option<Path> {
    let mut built = PathBuilder::new();
    for step in path.iter().map(|step| to_pixels * step) {
        match step {
            PathEl::MoveTo(to) => built.move_to(to.x as f32, to.y as f32),
            PathEl::LineTo(to) => built.line_to(to.x as f32, to.y as f32),
            PathEl::QuadTo(a, to) => {
                built.quad_to(a.x as f32, a.y as f32, to.x as f32, to.y as f32)
            }
            PathEl::CurveTo(a, b, to) => {
                let [ax, ay, bx, by, x, y] = [a.x, a.y, b.x, b.y, to.x, to.y].map(|it| it as f32);
                built.cubic_to(ax, ay, bx, by, x, y);
            }
            PathEl::ClosePath => built.close(),
        }
    }
    built.finish()
}
