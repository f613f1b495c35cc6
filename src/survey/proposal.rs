//! The guesses as the text of a scene.

use std::fmt::Write;

use super::lamps::Lamp;
use super::role::Role;
use super::rules::Group;
use crate::drawing::Drawing;
use crate::geometry::Bounds;
use crate::optics::Light;
use crate::report::pair;
use crate::scene::{Summary, VERSION, quoted};

/// Of each kind of selector, this many get a rule to uncomment.
const OFFERED: usize = 6;

/// The walls' albedo and the picture's look that suit sun, and lamps.
const DAY: (f64, &str) = (0.75, "floor: Drawing, contrast: 1.15, brightness: 0.35");
const NIGHT: (f64, &str) =
    (0.45, "floor: Drawing, contrast: 1.6, tint: Rgb(1, 1.02, 0.87), brightness: 0.1");

/// Changes a proposal's walls and look to those for day or for night, unless they were edited.
pub(crate) fn dress(text: &str, for_day: bool) -> String {
    let (old, new) = if for_day { (NIGHT, DAY) } else { (DAY, NIGHT) };
    let plaster = |albedo| format!(r#""plaster": Diffuse(albedo: Grey({albedo}))"#);
    let look = |look| format!("{look},\n");
    if !text.contains(&look(old.1)) {
        return text.into();
    }
    text.replacen(&look(old.1), &look(new.1), 1).replacen(&plaster(old.0), &plaster(new.0), 1)
}

pub(super) struct Draft<'a> {
    drawing: &'a Drawing,
    pub path: &'a str,
    groups: Vec<Group>,
    pub view: Option<Bounds>,
    pub lamps: Vec<Lamp>,
    pub sun: Option<f64>,
    pub summary: Option<&'a Summary>,
    /// As a drawing is shown when nothing is guessed.
    pub plain: bool,
}

impl<'a> Draft<'a> {
    pub fn new(drawing: &'a Drawing, path: &'a str, groups: Vec<Group>) -> Self {
        Self {
            drawing,
            path,
            groups,
            view: None,
            lamps: Vec::new(),
            sun: None,
            summary: None,
            plain: false,
        }
    }

    pub fn notes(&self) -> Vec<String> {
        let count = |group: &Group| format!("{} ({})", group.title, group.shapes);
        let roles: Vec<_> = self.groups.iter().map(count).collect();
        let mut notes = Vec::new();
        notes.extend(
            (!roles.is_empty())
                .then(|| format!("guessed, in shapes: {}; the rest are walls", roles.join(", "))),
        );
        let plural = if self.lamps.len() == 1 { "" } else { "s" };
        notes.push(match self.sun {
            Some(_) if self.groups.iter().any(|group| group.role == Role::Window) => {
                "lit by sun and sky".into()
            }
            Some(_) => {
                "lit by sun and sky; found no windows, which `openings` in a scene can cut".into()
            }
            None if self.drawing.lamps.is_empty() => {
                format!("placed {} lamp{plural}; --sun DEGREES gives daylight", self.lamps.len())
            }
            None => format!("lit by the map's {} lamp{plural}", self.lamps.len()),
        });
        notes
    }

    pub fn text(&self) -> String {
        let (entry, path, rules) = (self.drawing.format, quoted(self.path), self.rules());
        let geometry = match entry {
            "Poly" => format!(r#"Poly(path: {path}, material: "plaster"),"#),
            _ => format!(
                r#"{entry}(path: {path}, material: "plaster", rules: [
            // The last rule that matches a shape wins. A shape with none is a wall.
{rules}        ]),"#
            ),
        };
        let (albedo, look) = if self.plain {
            (0.7, "fit_contrast: true, tint: Rgb(1, 0.76, 0.46), walls: ()")
        } else if self.sun.is_some() {
            DAY
        } else if !self.drawing.lamps.is_empty() {
            (0.55, "floor: Drawing, brightness: 0.4")
        } else {
            NIGHT
        };
        let width = self
            .drawing
            .pixel_width
            .map_or("// width: 1600,".into(), |width| format!("width: {width},"));
        let up = if entry == "Dxf" { "up" } else { "down" };
        format!(
            r#"// Coordinates are the drawing's own, with y {up}; `flatlight render --grid` shows them.
// Angles are degrees from +x toward +y.
Scene(
    version: {VERSION},
    geometry: [
        {geometry}
    ],
    materials: {{
        "plaster": Diffuse(albedo: Grey({albedo})),
        "pane": Pane(),
        "mirror": Mirror(reflectance: Grey(0.9)),
        // Fills closed shapes.
        "glass": Glass(ior: 1.5, abbe: 40),
    }},
{}    image: (
        {width}
        {look},
    ),
)
"#,
            self.view.map(|view| self.settings(view)).unwrap_or_default(),
        )
    }

    fn rules(&self) -> String {
        let mut lines = String::new();
        for Group { title, action, shapes, names, numbers, .. } in &self.groups {
            let numbers = (!numbers.is_empty()).then(|| format!("Numbers(\"{numbers}\")"));
            let selectors: Vec<_> = names.iter().cloned().chain(numbers).collect();
            let select = match &selectors[..] {
                [only] => only.clone(),
                _ => format!("Or([{}])", selectors.join(", ")),
            };
            _ = writeln!(
                lines,
                "            // Guessed: {title} ({shapes}).\n            (select: {select}, {action}),"
            );
        }
        let offered = self.summary.map(offered_rules).unwrap_or_default();
        if !offered.is_empty() {
            lines += "            // A rule can give a `material`, make shapes `emit: (radiance: 1)`, or `ignore` them.\n";
        }
        lines + &offered
    }

    /// What depends on where things are.
    fn settings(&self, view: Bounds) -> String {
        let size = view.longer_side();
        let at = |point| pair(point, size / 100.0);
        let [night, day] = if self.sun.is_some() { ["// ", ""] } else { ["", "// "] };
        let mut lights = String::new();
        for light in
            Light::daylight(self.sun.unwrap_or(60.0), if self.plain { 1.0 / size } else { 1.0 })
        {
            _ = writeln!(lights, "        {day}{light},");
        }
        for Lamp { position, power, color } in &self.lamps {
            let power: f64 = format!("{power:.2e}").parse().unwrap_or(*power);
            _ = writeln!(
                lights,
                "        {night}Point(position: {}, power: {power}, color: {color}),",
                at(*position)
            );
        }
        let [from, to] = [0.4, 0.5].map(|share| at(view.min + view.size() * share));
        let weld = 10_f64.powf((size / 300.0).log10().floor());
        let [min, max] = [view.min, view.max].map(|corner| pair(corner, size * 1e-6));
        format!(
            r#"    // Each line cuts a window, through walls up to `depth` thick.
    // openings: [(from: {from}, to: {to}, depth: {depth:.0e}, material: "pane")],
    // Closes gaps narrower than this, where light leaks between walls that should meet.
    // weld: {weld:.0e},
    lights: [
{lights}    ],
    view: (min: {min}, max: {max}),
"#,
            depth = size / 30.0,
        )
    }
}

fn offered_rules(summary: &Summary) -> String {
    let mut lines = String::new();
    for (_, selector, choices) in summary.choices() {
        let mut choices: Vec<_> = choices.iter().filter(|choice| choice.name != "none").collect();
        // A group is offered as a layer. Most ids are an editor's serial numbers, unless they are few.
        choices.retain(|choice| selector != "Id" || choice.shapes == 1);
        if selector == "Id" && choices.len() > OFFERED {
            continue;
        }
        choices.sort_by_key(|choice| std::cmp::Reverse(choice.shapes));
        for choice in choices.iter().take(OFFERED) {
            let (select, count) = (choice.selector(selector), choice.count());
            lines +=
                &format!("            // (select: {select}, material: \"mirror\"), // {count}\n");
        }
    }
    lines
}
