//! Fits a basic shape to the figures that it clips.

use kurbo::{Affine, Rect, Shape};

use super::css::{ClipShape, Reference};
use crate::drawing::{Figure, Ink, Kind};

/// The inside of `shape`, on an element that draws `figures` and whose own space has `transform`.
pub(super) fn clip_part(
    shape: &ClipShape,
    view: kurbo::Size,
    figures: &[Figure],
    transform: Affine,
) -> Option<Figure> {
    let bounds = |figure: &Figure| {
        let mut bounds = figure.path.bounding_box();
        if let Some(stroke) =
            figure.stroke.as_ref().filter(|_| shape.reference == Reference::Stroke)
        {
            let tolerance = 1e-4 * (bounds.size().max_side() + stroke.pen.width);
            if tolerance < f64::from(f32::MAX) {
                let paint =
                    kurbo::stroke(&figure.path, &stroke.pen, &Default::default(), tolerance);
                bounds = if paint.is_empty() { bounds } else { bounds.union(paint.bounding_box()) };
            }
        }
        if figure.transform == transform {
            return bounds;
        }
        (transform.inverse() * figure.transform).transform_rect_bbox(bounds)
    };
    let shapes = figures.iter().filter(|figure| figure.kind != Kind::Marker);
    let reference: Rect = match shape.reference {
        Reference::View => view.to_rect(),
        _ => shapes.map(bounds).reduce(|a, b| a.union(b))?,
    };
    let path = shape.outline(reference).filter(|path| !path.is_empty() && path.is_finite())?;
    let fill = Some(Ink { rgb: [0; 3], solid: true });
    Some(Figure { path, transform, fill, even_odd: shape.even_odd, ..Figure::default() })
}
