//! What each edit does to a scene's text.

use super::lights;
use super::request::{Edit, Spot};
use crate::error::{Error, Result};
use crate::geometry::{Point, Segment};
use crate::job::view_of;
use crate::plugin::{Level, Plugin, Registry};
use crate::report::pair;
use crate::scene::{Picked, Scene, Text, quoted};

/// What a rule can make of a drawing's shapes besides a material, and how it says so.
pub(super) const ROLES: [(&str, &str); 6] = [
    ("a wall", ""),
    ("furniture", ", low: true"),
    ("a window", ", opening: true, material: \"pane\""),
    ("a doorway", ", opening: true"),
    ("glowing", ", emit: (radiance: 1)"),
    ("nothing", ", ignore: true"),
];

/// Materials that are added to a scene when they are first used.
pub(super) const STOCK: [(&str, &str); 7] = [
    ("white", "Diffuse(albedo: Grey(0.85))"),
    ("black", "Diffuse(albedo: Grey(0.03))"),
    ("mirror", "Mirror(reflectance: Grey(0.9))"),
    ("gold", "Conductor(metal: Gold, roughness: 0.05)"),
    ("glass", "Glass(ior: 1.5, abbe: 40)"),
    ("pane", "Pane()"),
    ("frosted", "Translucent()"),
];

const OPTIMIZER: &str = "mwt";

pub(super) struct Editor<'a> {
    pub text: Text,
    /// Of that text.
    pub scene: &'a Scene,
    pub registry: &'a Registry,
    pub picked: Option<&'a Picked>,
}

impl Editor<'_> {
    pub fn apply(mut self, edit: &Edit) -> Result<Text> {
        let size = view_of(self.scene, &self.scene.description.lights).longer_side();
        let refusal = match edit {
            Edit::Cut { .. } => "No wall there: drag along a wall, or across it",
            _ => "refused: the scene has no such thing",
        };
        self.change(edit, size).ok_or_else(|| Error::new(refusal))?;
        Ok(self.text)
    }

    /// `size` is the scene's.
    fn change(&mut self, edit: &Edit, size: f64) -> Option<()> {
        let (text, place) = (&mut self.text, |Spot(point)| pair(point, size / 100.0));
        match *edit {
            Edit::AddLight { kind, at, direction } => {
                lights::add(text, kind, at.0, direction, size)
            }
            Edit::Light { index, ref values } => lights::change(text, index, values, size),
            Edit::Daylight { on } => lights::switch(text, on, size),
            Edit::Remove { list, index } => text.remove(&format!("{}.{index}", list.field())),
            Edit::Move { entry, by, turn } => self.shift(entry, by.0, turn, size),
            Edit::Shape { entry, ref makeup } => {
                let material = self.material(makeup)?;
                self.text.set(&format!("geometry.{entry}.material"), &material)
            }
            Edit::Rule { shared, ref makeup } => self.add_rule(shared, makeup),
            Edit::Cut { from, to, glazed } => {
                let (line, depth) = self.scene.opening_for(Segment::new(from.0, to.0))?;
                let pane = if glazed {
                    format!(", material: {}", self.material("pane")?)
                } else {
                    String::new()
                };
                let (from, to, depth) =
                    (place(Spot(line.a)), place(Spot(line.b)), lights::rounded(depth));
                self.text
                    .push("openings", &format!("(from: {from}, to: {to}, depth: {depth}{pane})"))
            }
            Edit::Detector { from, to } => {
                let [from, to] = Some([from, to].map(place)).filter(|[from, to]| from != to)?;
                text.push("detectors", &format!("(from: {from}, to: {to})"))
            }
            Edit::Brightness { stops } => text.set("image.brightness", &stops.to_string()),
            Edit::FalseColor { on: true } => text.set("image.tone", "FalseColor"),
            Edit::FalseColor { on: false } => text.remove("image.tone"),
            Edit::View { min, max } => {
                let [min, max] =
                    [min, max].map(|corner| pair(corner.0, (max.0 - min.0).length() / 1000.0));
                text.set("view", &format!("(min: {min}, max: {max})"))
            }
            Edit::Accelerator { ref name } => {
                let written = match &name[..] {
                    "triangulation" => "Triangulation".into(),
                    "kd-tree" => "KdTree".into(),
                    "bvh" => "Bvh".into(),
                    _ => format!("Plugin({})", self.plugin(name, Plugin::accelerates)?),
                };
                self.text.set("accelerator", &written)
            }
            Edit::Level { ref name } => {
                let level = Level::ALL.into_iter().find(|level| level.name() == name)?;
                let step = self.step(OPTIMIZER)?;
                self.text.set(&format!("preprocess.{step}.options.level"), &format!("{level:?}"))
            }
            Edit::Preprocessor { ref name, on } => {
                self.step(OPTIMIZER)?;
                let step = self.step(name)?;
                if on { Some(()) } else { self.text.remove(&format!("preprocess.{step}")) }
            }
        }
    }

    fn shift(&mut self, entry: usize, by: Point, degrees: f64, size: f64) -> Option<()> {
        let (old, center) = (
            self.scene.description.geometry.get(entry)?.transform(),
            middle(outline(self.scene, entry))?,
        );
        let (turn, arm) =
            (Point::from_angle(degrees.to_radians()), Point::from(old.translate) - center);
        let translate = center + turn * arm.x + turn.left() * arm.y + by;
        if degrees != 0.0 {
            let rotate = ((old.rotate + degrees) % 360.0 * 1e6).round() / 1e6;
            self.text.set(&format!("geometry.{entry}.transform.rotate"), &rotate.to_string())?;
        }
        self.text
            .set(&format!("geometry.{entry}.transform.translate"), &pair(translate, size / 100.0))
    }

    fn add_rule(&mut self, shared: usize, makeup: &str) -> Option<()> {
        let picked = self.picked?;
        let action = match ROLES.iter().find(|(role, _)| *role == makeup) {
            Some((_, action)) if action.contains("pane") => {
                self.material("pane").map(|_| (*action).to_owned())?
            }
            Some((_, action)) => (*action).to_owned(),
            None => format!(", material: {}", self.material(makeup)?),
        };
        let (rules, selector) =
            (format!("geometry.{}.rules", picked.entry), &picked.traits.get(shared)?.selector);
        // The new rule would hide it anyway.
        if let Some(old) =
            self.text.items(&rules).iter().position(|rule| rule.get("select") == Some(selector))
        {
            self.text.remove(&format!("{rules}.{old}"));
        }
        self.text.push(&rules, &format!("(select: {selector}{action})"))
    }

    /// The name as it is written, once the scene has that material.
    fn material(&mut self, name: &str) -> Option<String> {
        if !self.scene.description.materials.contains_key(name) {
            let (_, material) = STOCK.iter().find(|(stock, _)| *stock == name)?;
            self.text.set(&format!("materials.\"{name}\""), material)?;
        }
        Some(quoted(name))
    }

    /// The name as it is written, if such a plugin was loaded at the start.
    fn plugin(&self, name: &str, is_able: fn(&Plugin) -> bool) -> Option<String> {
        self.registry.find(name).filter(|plugin| is_able(plugin)).map(|_| quoted(name))
    }

    /// The place of a preprocessor in the chain, once it is there.
    fn step(&mut self, name: &str) -> Option<usize> {
        let (name, steps) =
            (self.plugin(name, Plugin::preprocesses)?, self.text.items("preprocess"));
        let found = steps.iter().rposition(|step| step.get("plugin") == Some(&name));
        found.or_else(|| {
            self.text.push("preprocess", &format!("(plugin: {name})")).map(|()| steps.len())
        })
    }
}

/// The pieces of a shape that is written out in the scene.
fn outline(scene: &Scene, entry: usize) -> impl Iterator<Item = Segment> {
    let pieces = scene
        .pieces
        .iter()
        .filter(move |piece| scene.shapes[piece.shape as usize].entry == Some(entry));
    pieces.map(|piece| piece.segment)
}

/// The centre of an outline's length, which stays put as it turns.
pub(super) fn middle(outline: impl Iterator<Item = Segment>) -> Option<Point> {
    let add = |(sum, length): (Point, f64), piece: Segment| {
        (sum + piece.at(0.5) * piece.length(), length + piece.length())
    };
    let (sum, length) = outline.fold((Point::default(), 0.0), add);
    (length > 0.0).then(|| sum / length)
}
