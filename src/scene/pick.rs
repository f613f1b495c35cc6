//! The shape of a drawing that lies at a point, and the selectors that would find it.

use std::path::Path;

use kurbo::PathEl;
use serde::Serialize;

use super::entry::Entry;
use super::selector::{Places, paints};
use super::{Scene, quoted};
use crate::drawing::{Drawing, Format, svg};
use crate::error::Result;
use crate::geometry::Point;

#[derive(Serialize)]
pub(crate) struct Picked {
    /// Its drawing's place in `geometry`.
    pub entry: usize,
    /// The shape alone comes first, then all that it shares with others.
    pub traits: Vec<Trait>,
    /// Its subpaths.
    pub outline: Vec<Vec<[f64; 2]>>,
}

#[derive(Serialize)]
pub(crate) struct Trait {
    pub kind: &'static str,
    pub name: String,
    #[serde(skip)]
    pub selector: String,
}

impl Scene {
    /// The topmost shape at a point, or else at one of a few places within `reach` of it. It reads the
    /// drawings again, since what makes no wall is not kept.
    pub(crate) fn pick(&self, at: Point, reach: f64) -> Result<Option<Picked>> {
        for (entry, written) in self.description.geometry.iter().enumerate().rev() {
            let &Entry::Svg { ref path, transform, text, markers, .. } = written else { continue };
            let path = self.path.parent().unwrap_or(Path::new("")).join(path.replace('\\', "/"));
            let format = Format::of(&path).unwrap_or(Format::Svg);
            let drawing = format.read(
                &format.open(&path)?,
                transform.affine(),
                svg::Options { text, markers },
            )?;
            let places = Places::new(&drawing);
            let around = (0..16).map(|step| {
                Point::from_angle(2.4 * f64::from(step)) * (reach * f64::from(step) / 15.0)
            });
            // A line near the pointer is meant rather than the floor under it.
            let found =
                around.filter_map(|offset| places.topmost(at.x + offset.x, at.y + offset.y));
            let size = |&number: &usize| drawing.figures[number].bounds().area();
            if let Some(number) = found.min_by(|a, b| size(a).total_cmp(&size(b))) {
                let outline = outline(&drawing, number, reach / 20.0);
                return Ok(Some(Picked { entry, traits: traits(&drawing, number), outline }));
            }
        }
        Ok(None)
    }
}

fn traits(drawing: &Drawing, number: usize) -> Vec<Trait> {
    let named = |kind, name: &String| Trait {
        kind,
        name: name.clone(),
        selector: format!("{kind}({})", quoted(name)),
    };
    let figure = &drawing.figures[number];
    let lineage = drawing.lineage(figure.element);
    let own_id = drawing.elements[figure.element as usize]
        .names
        .as_ref()
        .and_then(|names| names.id.as_ref());
    let has_id = |id: &&String| {
        let holders = drawing.figures.iter().filter(|other| {
            drawing.lineage(other.element).any(|names| names.id.as_ref() == Some(id))
        });
        holders.count() == 1
    };
    // An id outlasts changes to the drawing, which a number does not.
    let alone = own_id
        .filter(has_id)
        .map_or(format!("Numbers(\"{number}\")"), |id| named("Id", id).selector);
    let mut traits = vec![Trait { kind: "Shape", name: number.to_string(), selector: alone }];
    traits.extend(
        lineage.clone().filter_map(|names| names.layers.first()).map(|layer| named("Layer", layer)),
    );
    traits.extend(own_id.map(|id| named("Id", id)));
    traits.extend(lineage.flat_map(|names| &names.classes).map(|class| named("Class", class)));
    for (kind, paint) in ["Fill", "Stroke"].into_iter().zip(paints(figure)) {
        traits.extend(
            paint.filter(|paint| paint.0.is_some()).map(|paint| named(kind, &paint.to_string())),
        );
    }
    traits
}

fn outline(drawing: &Drawing, number: usize, tolerance: f64) -> Vec<Vec<[f64; 2]>> {
    let figure = &drawing.figures[number];
    let mut lines: Vec<Vec<_>> = Vec::new();
    kurbo::flatten(
        figure.placed(),
        tolerance.max(1e-5 * figure.bounds().size().max_side()),
        |step| {
            if matches!(step, PathEl::MoveTo(_)) {
                lines.push(Vec::new());
            }
            if let Some(line) = lines.last_mut() {
                line.extend(step.end_point().map(|end| [end.x, end.y]).or(line.first().copied()));
            }
        },
    );
    lines
}
