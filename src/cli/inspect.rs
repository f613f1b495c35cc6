//! `flatlight inspect`

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Serialize;

use super::Console;
use crate::error::{Error, Result};
use crate::geometry::Repairs;
use crate::report::figure;
use crate::scene::{Choice, Corners, Scene, Summary};

/// Longer lists are cut short, unless `--all` or `--json` is given.
const LISTED: usize = 20;

/// Show what rules can select in a drawing, what was repaired, and what was left out
#[derive(clap::Args)]
#[command(after_help = "Example:\n  flatlight inspect plan.svg")]
pub(super) struct Inspect {
    /// A scene (.ron, .json), a drawing (.svg, .svgz, .dxf), a map (.dd2vtt) or a Triangle file (.poly, .node)
    input: PathBuf,
    /// List every name, however many there are
    #[arg(long)]
    all: bool,
    /// Print everything as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report<'a> {
    /// Walls, after repair.
    segments: usize,
    segments_before_repair: usize,
    shapes: usize,
    points: usize,
    bounds: Option<Corners>,
    page: Option<Corners>,
    materials: Vec<Use<'a>>,
    repairs: Repairs,
    drawings: &'a [Summary],
}

/// How much is made of one material.
#[derive(Default, Serialize)]
struct Use<'a> {
    /// `None` for the default wall.
    name: Option<&'a str>,
    shapes: usize,
    emitting_shapes: usize,
    length: f64,
}

impl Inspect {
    pub fn run(&self, console: &Console) -> Result<()> {
        let scene = console.load(&self.input)?;
        let report = Report::of(&scene);
        if self.json {
            return console.result(serde_json::to_string_pretty(&report).map_err(Error::new)?);
        }
        console.result(report.lines(if self.all { usize::MAX } else { LISTED }).join("\n"))
    }
}

impl<'a> Report<'a> {
    fn of(scene: &'a Scene) -> Self {
        let mut lengths = vec![0.0; scene.shapes.len()];
        scene
            .pieces
            .iter()
            .for_each(|piece| lengths[piece.shape as usize] += piece.segment.length());
        let mut materials = BTreeMap::<_, Use>::new();
        for (shape, length) in scene.shapes.iter().zip(lengths) {
            let name = shape.material.as_deref();
            let entry = materials.entry(name).or_insert(Use { name, ..Use::default() });
            entry.shapes += 1;
            entry.emitting_shapes += usize::from(shape.emit.is_some());
            entry.length += length;
        }

        Self {
            segments: scene.walls.len(),
            segments_before_repair: scene.pieces.len(),
            shapes: scene.shapes.len(),
            points: scene.walls.points.len(),
            bounds: (!scene.walls.points.is_empty()).then(|| scene.walls.bounds().into()),
            page: scene.page.map(Corners::from),
            materials: materials.into_values().collect(),
            repairs: scene.walls.repairs,
            drawings: &scene.drawings,
        }
    }

    fn lines(&self, listed: usize) -> Vec<String> {
        let mut lines = Vec::new();
        let totals = format!("{} ({} before repair)", self.segments, self.segments_before_repair);
        section(&mut lines, "segments", [totals]);
        section(&mut lines, "shapes", [self.shapes.to_string()]);
        section(&mut lines, "points", [self.points.to_string()]);
        section(&mut lines, "bounds", self.bounds.as_ref().map(Corners::describe));
        section(&mut lines, "page", self.page.as_ref().map(Corners::describe));
        section(&mut lines, "materials", self.materials.iter().map(Use::describe));
        section(
            &mut lines,
            "weld",
            (self.segments > 0).then(|| format!("{:.2e}", self.repairs.weld)),
        );
        section(&mut lines, "repairs", describe_repairs(&self.repairs));
        let unit = self.bounds.or(self.page).map_or(1.0, |all| all.longer_side() / 1000.0);
        for drawing in self.drawings {
            lines.extend([String::new(), drawing.path.clone()]);
            for (heading, selector, choices) in drawing.choices() {
                let width = choices
                    .iter()
                    .take(listed)
                    .map(|choice| choice.selector(selector).chars().count())
                    .max();
                let row = |choice: &Choice| {
                    format!(
                        "{:1$}  {2:12}  {3}",
                        choice.selector(selector),
                        width.unwrap_or(0).min(48),
                        choice.count(),
                        choice.bounds.enclosing(unit)
                    )
                };
                let more = choices.len().checked_sub(listed).filter(|&more| more > 0);
                let more = more.map(|more| format!("and {more} more (--all lists them)"));
                section(&mut lines, heading, choices.iter().take(listed).map(row).chain(more));
            }
            section(&mut lines, "left out", drawing.left_out.iter().map(ToString::to_string));
        }
        lines
    }
}

fn section(lines: &mut Vec<String>, mut heading: &str, rows: impl IntoIterator<Item = String>) {
    lines.extend(rows.into_iter().map(|row| format!("{:10} {row}", std::mem::take(&mut heading))));
}

fn describe_repairs(repairs: &Repairs) -> Vec<String> {
    let counts = [
        ("crossings split", repairs.crossings),
        ("junctions joined", repairs.junctions),
        ("points welded", repairs.welded_points),
        ("doubled walls merged", repairs.doubled_walls),
        ("zero-length segments dropped", repairs.zero_length),
    ];
    let made = counts
        .iter()
        .filter(|(_, count)| *count > 0)
        .map(|(what, count)| format!("{what}: {count}"));
    let made: Vec<_> = made.collect();
    if made.is_empty() { vec!["none needed".into()] } else { made }
}

impl Corners {
    fn longer_side(&self) -> f64 {
        (self.max[0] - self.min[0]).max(self.max[1] - self.min[1])
    }

    /// Rounded outward to about `unit`, so that `Within` these corners selects what they are around.
    fn enclosing(&self, unit: f64) -> String {
        let decimals = (-unit.log10()).ceil().clamp(0.0, 17.0);
        let scale = 10_f64.powf(decimals);
        let [x0, y0] = self.min.map(|value| (value * scale + 1e-6).floor() / scale + 0.0);
        let [x1, y1] = self.max.map(|value| (value * scale - 1e-6).ceil() / scale + 0.0);
        format!("({x0}, {y0}) to ({x1}, {y1})")
    }

    fn describe(&self) -> String {
        let size = self.longer_side();
        let [min, max] =
            [self.min, self.max].map(|corner| crate::report::pair(corner.into(), size / 1000.0));
        format!("{min} to {max}")
    }
}

impl Use<'_> {
    fn describe(&self) -> String {
        let Self { name, shapes, emitting_shapes, length } = *self;
        let plural = if shapes == 1 { "" } else { "s" };
        let emitting = if emitting_shapes > 0 {
            format!(", {emitting_shapes} emitting")
        } else {
            String::new()
        };
        format!(
            "{}: {shapes} shape{plural}{emitting}, length {}",
            name.unwrap_or("(default wall)"),
            figure(length)
        )
    }
}
