//! What the page is told of a scene. `page/messages.d.ts` has the types.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::edits::{ROLES, STOCK, middle};
use super::lights;
use crate::accel::Structure;
use crate::geometry::{Bounds, Point, Segment};
use crate::job::view_of;
use crate::plugin::{Chain, Level, Plugin, Registry};
use crate::scene::settings::Tone;
use crate::scene::{Scene, Text};
use crate::tracing::wishes_of;

pub(super) fn corners(bounds: Bounds) -> Value {
    line(bounds.min, bounds.max)
}

pub(super) fn line(from: Point, to: Point) -> Value {
    json!([[from.x, from.y], [to.x, to.y]])
}

pub(super) fn accelerators(registry: &Registry) -> Vec<String> {
    Structure::BUILT_IN
        .into_iter()
        .chain(registry.names(Plugin::accelerates))
        .map(String::from)
        .collect()
}

pub(super) fn describe(scene: &Scene, text: &Text, registry: &Registry) -> Value {
    let (written, wishes) = (&scene.description, wishes_of(scene));
    let home = view_of(scene, &written.lights);
    let lights = written.lights.iter().zip(text.items("lights"));
    let stock = STOCK.iter().map(|(name, _)| *name);
    let is_on = |name| wishes.preprocess.iter().flatten().any(|step| step.0 == name);
    let plugins =
        registry.plugins.iter().filter(|plugin| plugin.preprocesses() && plugin.file.is_some());
    json!({
        "home": corners(home),
        "y_up": scene.y_up,
        "warnings": scene.warnings,
        "lights": lights.map(|(light, text)| lights::describe(light, &text, home)).collect::<Vec<_>>(),
        "openings": written.openings.iter().map(|opening| line(opening.from, opening.to)).collect::<Vec<_>>(),
        "detectors": written.detectors.iter().map(|detector| line(detector.from, detector.to)).collect::<Vec<_>>(),
        "roles": ROLES.map(|(role, _)| role),
        "materials": written.materials.keys().map(String::as_str).chain(stock).collect::<BTreeSet<_>>(),
        "brightness": written.image.brightness,
        "false_color": written.image.tone == Tone::FalseColor,
        "accelerator": wishes.accelerator,
        "accelerators": accelerators(registry),
        "level": Chain::new(&wishes, registry).and_then(|chain| chain.level()).unwrap_or_default().name(),
        "levels": Level::ALL.map(Level::name),
        "preprocessors": plugins.map(|plugin| json!({"name": plugin.name, "on": is_on(&plugin.name)})).collect::<Vec<_>>(),
    })
}

/// Those that are written out in the scene.
pub(super) fn shapes(scene: &Scene) -> Value {
    let mut outlines = BTreeMap::<_, (_, Vec<Segment>)>::new();
    for piece in &scene.pieces {
        let shape = &scene.shapes[piece.shape as usize];
        if let Some(entry) = shape.entry {
            outlines
                .entry(entry)
                .or_insert((shape.material.as_deref(), Vec::new()))
                .1
                .push(piece.segment);
        }
    }
    let describe = |(entry, (material, outline)): (usize, (Option<&str>, Vec<Segment>))| {
        let runs = outline.chunk_by(|one, next| one.b == next.a);
        let points = |run: &[Segment]| {
            [run[0].a]
                .into_iter()
                .chain(run.iter().map(|piece| piece.b))
                .map(<[f64; 2]>::from)
                .collect::<Vec<_>>()
        };
        json!({
            "entry": entry,
            "material": material,
            "middle": <[f64; 2]>::from(middle(outline.iter().copied()).unwrap_or_default()),
            "outline": runs.map(points).collect::<Vec<_>>(),
        })
    };
    outlines.into_iter().map(describe).collect()
}
