//! Scenes of Ray Optics Simulation (`.json`). Reading one ends in the text of an ordinary scene.

mod curves;
mod draft;
mod fields;
mod formula;
mod instruments;
mod materials;
mod modules;
mod old;
mod outlines;
mod parts;
mod rendering;
mod setting;
#[cfg(test)]
mod tests;

use std::path::Path;

use serde_json::Value;

use self::draft::Draft;
use self::fields::Fields;
use self::formula::Scope;
use self::modules::{DECORATIONS, Expansion, Object, at};
use self::setting::{LIGHTS, Setting};
use crate::error::{Error, Place, Result};
use crate::input::text::TextFile;
use crate::input::{files, json};

const VERSION: f64 = 5.0;
/// These steer the program's editor, its looks or its numerical methods.
const IDLE_IN_OBJECTS: [&str; 8] = [
    "name",
    "locked",
    "lineStyle",
    "fillStyle",
    "plotFns",
    "stepSize",
    "intersectTol",
    "curveStepSize",
];
const IDLE_IN_SCENES: [&str; 17] = [
    "name",
    "importedFromBeta",
    "rayModeDensity",
    "imageModeDensity",
    "showGrid",
    "snapToGrid",
    "lockObjs",
    "gridSize",
    "observer",
    "lengthScale",
    "redWavelength",
    "violetWavelength",
    "showRayArrows",
    "symbolicBodyMerging",
    "randomSeed",
    "theme",
    "backgroundImage",
];

pub(crate) struct Translation {
    pub text: String,
    /// What was left out or changed.
    pub notes: Vec<String>,
}

impl Translation {
    /// Restates an error in the text, which nobody has seen, as one in the object that it came from.
    pub fn blame(&self, path: &Path, error: Error) -> Error {
        let Some(&Place { line: Some(line), column: Some(column), .. }) = error.place() else {
            return error;
        };
        let position = format!(":{line}:{column}: ");
        let line = self.text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
        let message = error.to_string();

        let cause = message.split_once(&position).and_then(|(_, rest)| rest.lines().next());
        let object =
            line.rsplit_once(", // ").map_or(String::new(), |(_, name)| format!("{name}: "));
        Error::in_file(path, object + cause.unwrap_or_default()).with_kind(error.kind())
    }
}

pub(crate) fn suits(path: &Path) -> bool {
    files::extension(path) == "json"
}

pub(crate) fn translate(file: &TextFile) -> Result<Translation> {
    let scene = json::parse(file, "scene")?;
    translation(scene).map_err(|error| Error::in_file(&file.path, &error).with_kind(error.kind()))
}

fn translation(scene: Value) -> Result<Translation> {
    let mut scene = Fields::of(scene).unwrap_or_default();
    let Some(listed) = scene.some_list("objs")? else {
        return Err(Error::new("this is no scene of Ray Optics Simulation: it has no `objs`"));
    };
    let version = scene.number("version", 0.0)?;
    if version > VERSION {
        return Err(Error::new(format_args!(
            "this scene is version {version}, but this flatlight reads up to version {VERSION}"
        )));
    }
    let (modules, mut scope) = (scene.group("modules")?, Scope::new());
    let mut expansion = Expansion { modules: &modules, scope: &mut scope, objects: Vec::new() };
    for (index, object) in listed.into_iter().enumerate() {
        expansion.add(object, &format!("objs[{index}]"), 0)?;
    }
    let objects = expansion.objects;
    let setting = Setting::new(&mut scene, &objects)?;
    let settings = rendering::lines(&mut scene, &objects, &setting);

    let mut draft = Draft::default();
    draft.notes.extend(left_out(&objects, scene.0.contains_key("backgroundImage")));
    if matches!(&scene.text("mode", "")?[..], "extended" | "extended_light" | "images" | "observer")
    {
        draft.notes.push("only real light is shown: no extended rays, images or observer".into());
    }
    if let Some(name) = scene.unread(&IDLE_IN_SCENES).filter(|_| version == VERSION) {
        draft.notes.push(format!("ignored the unknown setting `{name}`"));
    }
    if setting.stretch != 1.0 {
        let stretch = setting.stretch;
        draft.notes.push(format!(
            "wavelengths are multiplied by {stretch:.4} to be visible; the parts are changed to match"
        ));
    }
    if scope.drew_lots {
        draft.notes.push("`random()` gives other numbers than in Ray Optics Simulation".into());
    }
    for mut object in objects {
        draft.place = std::mem::take(&mut object.place);
        add(object, &setting, &mut scope, &mut draft).map_err(|error| at(&draft.place, error))?;
    }
    Ok(Translation { text: draft.text(setting.view, &settings), notes: draft.notes })
}

fn add(object: Object, setting: &Setting, scope: &mut Scope, draft: &mut Draft) -> Result<()> {
    let Object { kind, mut fields, is_old, .. } = object;
    if kind == "CropBox" || DECORATIONS.iter().any(|&(name, _)| name == kind) {
        return Ok(());
    }
    if fields.flag("notDone", false)? {
        draft.note("left out, as is all that was not drawn to its end");
        return Ok(());
    }
    match &kind[..] {
        "Detector" => instruments::detector(&mut fields, draft)?,
        kind if LIGHTS.contains(&kind) => instruments::light(kind, &mut fields, setting, draft)?,
        kind => parts::add(kind, &mut fields, setting, scope, draft)?,
    }
    if is_old { Ok(()) } else { fields.finish(&IDLE_IN_OBJECTS) }
}

fn left_out(objects: &[Object], has_background: bool) -> Option<String> {
    let counted = DECORATIONS.iter().filter_map(|&(kind, noun)| {
        let count = objects.iter().filter(|object| object.kind == kind).count();
        (count > 0).then(|| format!("{count} {noun}{}", if count > 1 { "s" } else { "" }))
    });
    let all: Vec<_> =
        counted.chain(has_background.then(|| "the background image".into())).collect();
    (!all.is_empty()).then(|| format!("left out {}", all.join(", ")))
}
