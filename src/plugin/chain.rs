//! Preprocessors, run in order.

use flatlight_plugin::Failure;

use super::call::Call;
use super::{Monitor, Plugin, Registry, options};
use crate::error::{Error, Result};
use crate::mesh::{Cache, CacheKey, Mesh, validate};
use crate::scene::Scene;

#[derive(Clone)]
struct Step {
    plugin: Plugin,
    /// The options as the scene has them, and as the plugin gets them.
    written: Option<String>,
    options: String,
}

#[derive(Clone)]
pub(crate) struct Chain<'a> {
    steps: Vec<Step>,
    optimizer: Plugin,
    /// For showing where a bad option stands.
    scene: Option<&'a Scene>,
    pub seed: u64,
    pub cache: Option<Cache>,
}

pub(crate) struct Outcome {
    pub mesh: Mesh,
    /// It came from the cache, and no step ran.
    pub cached: bool,
}

impl<'a> Chain<'a> {
    /// The optimizer alone, with its defaults.
    pub fn standard(registry: &Registry) -> Self {
        let optimizer = registry.find("mwt").cloned().unwrap_or_else(Plugin::optimizer);
        let mut chain = Self { steps: Vec::new(), optimizer, scene: None, seed: 0, cache: None };
        chain.push_optimizer();
        chain
    }

    /// The steps that a scene asks for.
    pub fn of_scene(scene: &'a Scene, registry: &Registry) -> Result<Self> {
        let mut chain = Self { scene: Some(scene), ..Self::standard(registry) };
        let Some(steps) = &scene.description.preprocess else { return Ok(chain) };
        chain.steps.clear();
        for step in steps {
            let name: &str = &step.plugin;
            let Some(plugin) = registry.find(name).filter(|plugin| plugin.preprocesses()) else {
                let known = registry.names(Plugin::preprocesses).collect::<Vec<_>>().join(", ");
                let cause = format!(
                    "no preprocessor is named `{name}` (there are: {known}); load one with --plugin FILE"
                );
                return Err(scene.error_at(&format!("\"{name}\""), cause));
            };
            let written = step.options.as_ref().map(|raw| raw.trim().get_ron().to_string());
            let options = written.clone().unwrap_or("()".into());
            chain.steps.push(Step { plugin: plugin.clone(), written, options });
        }
        Ok(chain)
    }

    fn push_optimizer(&mut self) {
        self.steps.push(Step {
            plugin: self.optimizer.clone(),
            written: None,
            options: "()".into(),
        });
    }

    /// Sets options of the optimizer, which joins the end of the chain if it is not in it.
    pub fn set_optimizer_options(&mut self, fields: &[(&str, String)]) {
        if !fields.is_empty() && !self.optimizes() {
            self.push_optimizer();
        }
        for step in self.steps.iter_mut().filter(|step| step.plugin.name == "mwt") {
            step.options = options::with_fields(&step.options, fields);
        }
    }

    pub fn optimizes(&self) -> bool {
        self.steps.iter().any(|step| step.plugin.name == "mwt")
    }

    /// One option of the optimizer's last run, as RON text.
    pub fn optimizer_option(&self, name: &str) -> Option<String> {
        options::field(&self.steps.iter().rfind(|step| step.plugin.name == "mwt")?.options, name)
    }

    /// The last step's mesh. Each step's is validated.
    pub fn run(&self, original: &Mesh, monitor: &dyn Monitor) -> Result<Outcome> {
        let cache = self.cache.as_ref().filter(|_| !self.steps.is_empty());
        let cache = cache.map(|cache| (cache, CacheKey::new(original, &self.recipe())));
        if let Some(mesh) = cache.as_ref().and_then(|(cache, key)| cache.load(key, original)) {
            return Ok(Outcome { mesh, cached: true });
        }
        let mut latest = None;
        for step in &self.steps {
            let mesh = Call { options: &step.options, seed: self.seed, monitor }
                .preprocess(&step.plugin, latest.as_ref().unwrap_or(original))
                .map_err(|failure| self.explain(step, failure))?;
            validate(&mesh, original).map_err(|cause| {
                step.plugin.error(format_args!("returned an invalid mesh: {cause}"))
            })?;
            latest = Some(mesh);
        }
        let mesh = latest.unwrap_or_else(|| original.clone());
        if let Some((cache, key)) = cache.filter(|_| !monitor.cancelled())
            && let Err(error) = cache.store(&key, &mesh)
        {
            monitor.warn(&format!("the mesh is not cached: {error}"));
        }
        Ok(Outcome { mesh, cached: false })
    }

    fn recipe(&self) -> String {
        let steps = self.steps.iter().map(|Step { plugin, options, .. }| {
            (&plugin.name, &plugin.version, &plugin.fingerprint, options)
        });
        format!("{} {:?}", self.seed, steps.collect::<Vec<_>>())
    }

    fn explain(&self, step: &Step, failure: Failure) -> Error {
        let Failure::BadOptions(message) = &failure else {
            return step.plugin.error(format_args!("failed: {failure}"));
        };
        let (offset, cause) = options::place(&step.options, message).unwrap_or((0, message));
        let (Some(scene), Some(written)) = (self.scene, &step.written) else {
            return step.plugin.error(format_args!("refused its options: {cause}"));
        };
        let culprit = if *written == step.options { &written[offset..] } else { written };
        let cause = format!("plugin `{}` refused its options: {cause}", step.plugin.name);
        scene.error_at(culprit, cause)
    }
}
