//! `flatlight compare`

use std::io::Write;
use std::path::{Path, PathBuf};

use super::Console;
use super::options::{MeshFlags, ending_in, level};
use crate::accel::{Ray, Structure};
use crate::error::{Error, Result};
use crate::input::guard::check_output;
use crate::mesh::Domain;
use crate::output;
use crate::plugin::{Level, Plugin, Registry};
use crate::report::{Entrant, SceneResults, distinct_names, page, table, uniform_rays};
use crate::scene::{Scene, read_rays};
use crate::tracing::wishes_of;

/// Count and time the accelerators on the same rays
#[derive(clap::Args)]
#[command(after_help = "Examples:
  flatlight compare plan.svg maze.poly --html report.html
  flatlight compare plan.svg --rays rays.csv
  flatlight compare plan.svg --level cdt,refined,direct --json")]
pub(super) struct Compare {
    /// Scenes (.ron, .json), drawings (.svg, .svgz, .dxf), maps (.dd2vtt) or Triangle files (.poly, .node)
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Rays with the columns x,y,dx,dy, such as a render's --ray-log, in place of uniform ones
    #[arg(long, value_name = "FILE.csv", conflicts_with_all = ["uniform", "hull"])]
    rays: Option<PathBuf>,
    /// The number of uniform, isotropic rays
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=20_000_000))]
    uniform: u32,
    /// Start them in the convex hull, not the bounding box
    #[arg(long)]
    hull: bool,
    /// Print JSON instead of tables
    #[arg(long)]
    json: bool,
    /// Also write a page with charts and drawings
    #[arg(long, value_name = "FILE", value_parser = ending_in(&["html", "htm"]))]
    html: Option<PathBuf>,
    /// Only these. Plugins alone still race the three built-in ones [default: all]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    accel: Vec<String>,
    /// List the triangulation at each of these levels
    #[arg(long, value_delimiter = ',', value_parser = level())]
    level: Vec<Level>,
    #[command(flatten)]
    mesh: MeshFlags,
}

impl Compare {
    pub fn run(&self, console: &Console) -> Result<()> {
        self.html
            .iter()
            .try_for_each(|path| check_output(path, self.inputs.iter().chain(&self.rays), &[]))?;
        let registry = self.mesh.options(None).registry(&console.progress("plugins"))?;
        let scenes =
            self.inputs.iter().map(|input| console.load(input)).collect::<Result<Vec<_>>>()?;
        let given = self.rays.as_deref().map(|path| given_rays(path, console)).transpose()?;
        let accelerators = self.accelerators(&registry);
        if !self.level.is_empty() && !accelerators.contains(&"triangulation") {
            console.warn("--level does nothing without the triangulation; add it to --accel");
        }
        let mut all = Vec::new();
        for (scene, name) in scenes.iter().zip(distinct_names(&self.inputs)) {
            let rays = match &given {
                Some(rays) => rays.clone(),
                None => uniform_rays(scene, self.hull, self.mesh.seed(scene))?
                    .take(self.uniform as usize)
                    .collect(),
            };
            let bounds = Domain::bounds_of(&scene.walls);
            if rays.iter().all(|ray| bounds.clip_ray(ray.origin, ray.direction).is_none()) {
                console.warn(format_args!("{name}: no ray enters the box around the walls"));
            }
            let results = SceneResults::measure(
                name,
                scene,
                &self.entrants(&accelerators, scene, &registry)?,
                rays,
                self.html.is_some(),
                &console.progress("comparing"),
            )?;
            for odd in results.accelerators.iter().filter(|results| results.disagreements > 0) {
                let (first, count) = (results.accelerators[0].title(), odd.disagreements);
                console.warn(format_args!(
                    "{}: {} and {first} differ on {count} rays",
                    results.name,
                    odd.title()
                ));
            }
            if !self.json {
                console.result(table(&results))?;
            }
            all.push(results);
        }
        if self.json {
            console.result(format_args!("{:#}", serde_json::json!({ "scenes": all })))?;
        }
        self.html.iter().try_for_each(|path| {
            output::write(path, |file| file.write_all(page(&all, self.rays.as_deref()).as_bytes()))
        })
    }

    fn accelerators<'a>(&'a self, registry: &'a Registry) -> Vec<&'a str> {
        let mut names: Vec<&str> = self.accel.iter().map(String::as_str).collect();
        if names.is_empty() {
            names.extend(registry.names(Plugin::accelerates));
        }
        if !names.iter().any(|name| Structure::BUILT_IN.contains(name)) {
            names.splice(0..0, Structure::BUILT_IN);
        }
        names
    }

    fn entrants<'a>(
        &self,
        names: &[&str],
        scene: &'a Scene,
        registry: &Registry,
    ) -> Result<Vec<Entrant<'a>>> {
        let mut entrants = Vec::new();
        for &name in names {
            let has_levels = name == "triangulation" && !self.level.is_empty();
            let levels = if has_levels {
                self.level.iter().copied().map(Some).collect()
            } else {
                vec![None]
            };
            for level in levels {
                let mut chain = self.mesh.options(level).chain(&wishes_of(scene), registry)?;
                // A cached mesh would make the build look free.
                chain.cache = None;
                let structure = Structure::named(name, chain, registry)?;
                entrants.push(Entrant { structure, level: level.map(Level::name) });
            }
        }
        Ok(entrants)
    }
}

fn given_rays(path: &Path, console: &Console) -> Result<Vec<Ray>> {
    let rays = read_rays(path, &|text| console.warn(text))?;
    if rays.is_empty() {
        return Err(Error::in_file(path, "there are no rays to compare the accelerators on"));
    }
    Ok(rays.into_iter().map(|[x, y, dx, dy]| Ray::new((x, y), (dx, dy))).collect())
}
