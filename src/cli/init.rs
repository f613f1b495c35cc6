//! `flatlight init`

use std::io::Write;
use std::path::{Component, Path, PathBuf};

use super::Console;
use crate::accel::AcceleratorKind;
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::job::{RenderOptions, largest_open_space, plan};
use crate::output;
use crate::scene::{Scene, Summary, VERSION, quoted};

/// Of each kind of selector, this many get a rule to uncomment.
const OFFERED: usize = 12;

/// Write a commented scene for a drawing, ready to render and to edit
#[derive(clap::Args)]
#[command(after_help = "Example:\n  flatlight init plan.svg && flatlight render plan.ron")]
pub(super) struct Init {
    /// A drawing (.svg, .svgz, .dxf), a map (.dd2vtt) or a Triangle file (.poly)
    drawing: PathBuf,
    /// The scene to write [default: the drawing's name with .ron]
    #[arg(short, long, value_name = "SCENE.ron")]
    output: Option<PathBuf>,
    /// Replace a scene that is already there
    #[arg(long)]
    force: bool,
}

impl Init {
    pub fn run(&self, console: &Console) -> Result<()> {
        let path = self.output.clone().unwrap_or_else(|| self.drawing.with_extension("ron"));
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron")) {
            return Err(Error::in_file(&path, "a scene's name must end in .ron"));
        }
        let scene = console.load(&self.drawing)?;
        if !scene.bare {
            return Err(Error::in_file(
                &self.drawing,
                "this is a scene already; `init` takes a drawing",
            ));
        }
        output::check_writable(&path)?;
        let text = scene_text(&scene, &path_from(&path, &self.drawing)?)?;
        let edited = || {
            path.is_file()
                && std::fs::read(&path).is_ok_and(|old| !old.is_empty() && old != text.as_bytes())
        };
        if !self.force && edited() {
            return Err(Error::in_file(
                &path,
                "the file exists; choose another with -o, or replace it with --force",
            ));
        }
        output::write(&path, |file| file.write_all(text.as_bytes()))?;
        console.note(format_args!(
            "wrote {}; edit it, then run `flatlight render` on it",
            path.display()
        ));
        Ok(())
    }
}

/// The way to `drawing` from the folder of `scene`, which must exist.
fn path_from(scene: &Path, drawing: &Path) -> Result<String> {
    let folder_of = |file: &Path| {
        let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty());
        folder.unwrap_or(Path::new(".")).canonicalize().map_err(|cause| Error::in_file(file, cause))
    };
    let (from, to) =
        (folder_of(scene)?, folder_of(drawing)?.join(drawing.file_name().unwrap_or_default()));
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let path: PathBuf = up.chain(to.components().skip(shared)).collect();
    let text = path.to_str().map(|text| text.replace(std::path::MAIN_SEPARATOR, "/"));
    text.filter(|text| !text.contains('\\'))
        .ok_or_else(|| Error::in_file(drawing, "a scene cannot spell this path; rename the file"))
}

fn scene_text(scene: &Scene, drawing: &str) -> Result<String> {
    let view = plan(scene, &RenderOptions::default())?.frame.bounds();
    let tracer = scene.tracer(&AcceleratorKind::Bvh.into())?;
    let size = view.longer_side();
    let [lamp, min, max] = [largest_open_space(&scene.walls, &tracer, view), view.min, view.max]
        .map(|point| pair(point, size / 10.0));
    let weld = 10_f64.powf((size / 300.0).log10().floor());
    let path = quoted(drawing);
    let geometry = scene.drawings.first().map_or_else(
        || format!(r#"Poly(path: {path}, material: "plaster"),"#),
        |summary| {
            format!(
                r#"Svg(path: {path}, material: "plaster", rules: [
            // The last rule that matches a shape wins. A rule can give a `material`, make the
            // shape `emit: (radiance: 1, color: FromSvg)`, or `ignore: true` it.
{}        ]),"#,
                offered_rules(summary)
            )
        },
    );
    Ok(format!(
        r#"// Coordinates are the drawing's own, with y down. Angles are degrees from +x toward +y.
Scene(
    version: {VERSION},
    geometry: [
        {geometry}
    ],
    // Closes gaps narrower than this, where light leaks between walls that should meet.
    // weld: {weld:.0e},
    materials: {{
        "plaster": Diffuse(albedo: Grey(0.7)),
        "mirror": Mirror(reflectance: Grey(0.9)),
        // Fills closed shapes.
        "glass": Glass(ior: 1.5, abbe: 40),
        // For windows drawn as single lines.
        "pane": Pane(),
    }},
    lights: [
        // In the largest open space. Give it a `color`, such as Blackbody(2700), in place of the `tint`.
        Point(position: {lamp}, power: 1),
        // Spot(position: {lamp}, direction: 30, spread: 40, power: 1),
        // Sun(direction: 60, irradiance: {sun:.0e}),
        // Sky(radiance: {sky:.0e}, color: Rgb(0.5, 0.7, 1)),
    ],
    // view: (min: {min}, max: {max}),
    image: (
        // width: 1600,
        // brightness: 0.5,
        fit_contrast: true,
        tint: Rgb(1, 0.76, 0.46),
        walls: (),
    ),
    // samples: 16,
)
"#,
        sun = 2.0 / size,
        sky = 0.2 / size,
    ))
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

/// `(x, y)`, with three digits more than it takes to show a length of `step`.
pub(super) fn pair(point: Point, step: f64) -> String {
    let decimals = (3.0 - step.log10().floor()).clamp(0.0, 24.0) as usize;
    let [x, y] = [point.x, point.y]
        .map(|value| format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0);
    format!("({x}, {y})")
}
