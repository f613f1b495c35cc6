//! The scene's text, as it is gathered. Each line ends by naming the object that it came from.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::geometry::{Bounds, Point};

#[derive(Default)]
pub(super) struct Draft {
    /// Of the object that is being added.
    pub place: String,
    pub notes: Vec<String>,
    geometry: String,
    materials: String,
    lights: String,
    detectors: String,
    /// By their definitions.
    material_names: FxHashMap<String, String>,
    uses_of_names: FxHashMap<String, usize>,
}

impl Draft {
    /// `opening` is an entry without its closing bracket. Like materials share one name.
    pub fn shape(&mut self, opening: &str, (kind, material): &(&str, String)) {
        if !self.material_names.contains_key(material) {
            let name = self.unique(kind);
            _ = writeln!(self.materials, "        {name:?}: {material}, // {}", self.place);
            self.material_names.insert(material.clone(), name);
        }
        let name = &self.material_names[material];
        _ = writeln!(self.geometry, "        {opening}, material: {name:?}), // {}", self.place);
    }

    pub fn light(&mut self, light: &str) {
        _ = writeln!(self.lights, "        {light}, // {}", self.place);
    }

    pub fn detector(&mut self, name: &str, fields: &str) {
        let name = match name {
            "" => String::new(),
            _ => format!("name: {:?}, ", self.unique(name)),
        };
        _ = writeln!(self.detectors, "        ({name}{fields}), // {}", self.place);
    }

    /// Said once, of the first object that it is true of.
    pub fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|said| said.ends_with(note)) {
            self.notes.push(format!("{}: {note}", self.place));
        }
    }

    pub fn text(&self, view: Option<Bounds>, settings: &[String]) -> String {
        let mut text = String::from("// From a scene of Ray Optics Simulation.\n");
        self.notes
            .iter()
            .for_each(|note| _ = writeln!(text, "// {}", note.replace(['\n', '\r'], " ")));
        text += "Scene(\n    version: 1,\n";
        for (opening, lines, closing) in [
            ("geometry: [", &self.geometry, ']'),
            ("materials: {", &self.materials, '}'),
            ("lights: [", &self.lights, ']'),
            ("detectors: [", &self.detectors, ']'),
        ] {
            if !lines.is_empty() {
                _ = writeln!(text, "    {opening}\n{lines}    {closing},");
            }
        }
        let view =
            view.map(|view| format!("view: (min: {}, max: {})", pair(view.min), pair(view.max)));
        view.iter().chain(settings).for_each(|line| _ = writeln!(text, "    {line},"));
        text + ")\n"
    }

    fn unique(&mut self, wanted: &str) -> String {
        let uses = self.uses_of_names.entry(wanted.into()).or_default();
        *uses += 1;
        match *uses {
            1 => wanted.into(),
            number => self.unique(&format!("{wanted} {number}")),
        }
    }
}

/// Without the last few digits, which are the noise of dragging.
pub(super) fn tidy(value: f64) -> f64 {
    format!("{value:.12e}").parse().unwrap_or(value) + 0.0
}

pub(super) fn pair(point: Point) -> String {
    format!("({}, {})", tidy(point.x), tidy(point.y))
}

pub(super) fn degrees(direction: Point) -> f64 {
    tidy(direction.y.atan2(direction.x).to_degrees())
}
