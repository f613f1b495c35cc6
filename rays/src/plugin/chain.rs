//! Preprocessors, run in order.

use flatlight_plugin::Failure;

use super::call::Call;
use super::{Level, Monitor, OptimizerOptions, Origin, Plugin, Registry, Wishes};
use crate::error::{Error, ErrorKind, Result};
use crate::mesh::{Cache, CacheKey, Mesh, validate};

#[derive(Clone)]
struct Step<'a> {
    plugin: Plugin,
    /// The options as the file has them, and as the plugin gets them.
    written: Option<&'a str>,
    options: String,
}

impl<'a> Step<'a> {
    fn new(plugin: &Plugin, written: Option<&'a str>) -> Self {
        Self { plugin: plugin.clone(), written, options: written.unwrap_or("()").into() }
    }
}

#[derive(Clone)]
pub struct Chain<'a> {
    steps: Vec<Step<'a>>,
    optimizer: Plugin,
    /// For showing where a bad option stands.
    origin: Option<&'a dyn Origin>,
    pub seed: u64,
    pub cache: Option<Cache>,
}

pub struct Outcome {
    pub mesh: Mesh,
    /// It came from the cache, and no step ran.
    pub cached: bool,
}

impl<'a> Chain<'a> {
    /// The steps that are wished for.
    pub fn new(wishes: &Wishes<'a>, registry: &Registry) -> Result<Self> {
        let optimizer = registry.optimizer();
        let step = |&(name, written): &(&str, Option<&'a str>)| {
            let Some(plugin) = registry.find(name).filter(|plugin| plugin.preprocesses()) else {
                let known = registry.names(Plugin::preprocesses).collect::<Vec<_>>().join(", ");
                let error = Error::new(format_args!(
                    "no preprocessor is named `{name}` (there are: {known}); load one with --plugin FILE"
                ));
                return Err(
                    wishes.blame(&format!("\"{name}\""), error.with_kind(ErrorKind::Plugin))
                );
            };
            Ok(Step::new(plugin, written))
        };
        let steps = match &wishes.preprocess {
            Some(steps) => steps.iter().map(step).collect::<Result<_>>()?,
            None => vec![Step::new(&optimizer, None)],
        };
        Ok(Self { steps, optimizer, origin: wishes.origin, seed: wishes.seed, cache: None })
    }

    /// Overrides options of the optimizer, which joins the end of the chain if it is not in it.
    pub fn set_optimizer_options(&mut self, overrides: OptimizerOptions) -> Result<()> {
        if overrides == OptimizerOptions::default() {
            return Ok(());
        }
        if self.optimizer_steps().next().is_none() {
            self.steps.push(Step::new(&self.optimizer, None));
        }
        for index in self.optimizer_steps().collect::<Vec<_>>() {
            self.steps[index].options = overrides.or(self.optimizer_options(index)?).to_ron();
        }
        Ok(())
    }

    /// The level of the optimizer's last run.
    pub fn level(&self) -> Result<Level> {
        let last = self.optimizer_steps().last();
        last.map_or(Ok(Level::Cdt), |index| Ok(self.optimizer_options(index)?.level()))
    }

    fn optimizer_steps(&self) -> impl Iterator<Item = usize> {
        (0..self.steps.len()).filter(|&index| self.steps[index].plugin.name == self.optimizer.name)
    }

    fn optimizer_options(&self, index: usize) -> Result<OptimizerOptions> {
        let step = &self.steps[index];
        OptimizerOptions::from_ron(&step.options).map_err(|failure| self.explain(step, failure))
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
        // Options that do not parse fail when their step runs.
        let revisions: String = (self.optimizer_steps())
            .filter_map(|index| Some(self.optimizer_options(index).ok()?.revision()))
            .filter(|&revision| revision > 0)
            .map(|revision| format!(" revision {revision}"))
            .collect();
        format!("{} {:?}{revisions}", self.seed, steps.collect::<Vec<_>>())
    }

    fn explain(&self, step: &Step, failure: Failure) -> Error {
        let Failure::BadOptions(message) = &failure else {
            return step.plugin.error(format_args!("failed: {failure}"));
        };
        let (offset, cause) = place(&step.options, message).unwrap_or((0, message));
        let refusal = format!("refused its options: {cause}");
        let (Some(origin), Some(written)) = (self.origin, step.written) else {
            return step.plugin.error(refusal).with_kind(ErrorKind::Invalid);
        };
        let culprit = if written == step.options { &written[offset..] } else { written };
        origin.blame(culprit, Error::new(format_args!("plugin `{}` {refusal}", step.plugin.name)))
    }
}

/// The byte offset that a message starting `LINE:COLUMN` points at, and the message
/// without that start.
fn place<'a>(options: &str, message: &'a str) -> Option<(usize, &'a str)> {
    let (position, cause) = message.split_once(": ")?;
    let (line, column) = position.split('-').next()?.split_once(':')?;
    let [line, column] = [line, column].map(|number| number.parse::<usize>().ok()?.checked_sub(1));
    let line_start: usize = options.split_inclusive('\n').take(line?).map(str::len).sum();
    let within = options[line_start..].char_indices().nth(column?).map_or(0, |(at, _)| at);
    Some((line_start + within, cause))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plugin::Unwatched;

    /// The options in the recipe, which names a cached mesh.
    fn options_sent(written: Option<&str>, overrides: OptimizerOptions) -> String {
        let registry = Registry::load(&[], false, &Unwatched).unwrap();
        let wishes = Wishes { preprocess: Some(vec![("mwt", written)]), ..Wishes::default() };
        let mut chain = Chain::new(&wishes, &registry).unwrap();
        chain.set_optimizer_options(overrides).unwrap();
        chain.steps.remove(0).options
    }

    #[test]
    fn options_are_spelled_as_in_the_keys_of_stored_meshes() {
        let none = OptimizerOptions::default();
        assert_eq!(options_sent(None, none), "()");
        assert_eq!(options_sent(Some("( effort:2 )"), none), "( effort:2 )");
        let flags = OptimizerOptions { level: Some(Level::Full), effort: Some(2.0), ..none };
        assert_eq!(options_sent(None, flags), "(level: Full, effort: 2.0)");
        assert_eq!(
            options_sent(None, OptimizerOptions { steiner: Some(false), rounds: Some(2), ..flags }),
            "(level: Full, effort: 2.0, steiner: false, rounds: 2)"
        );
    }

    #[test]
    fn only_the_levels_whose_meshes_changed_have_new_keys() {
        let registry = Registry::load(&[], false, &Unwatched).unwrap();
        for level in Level::ALL {
            let mut chain = Chain::new(&Wishes::default(), &registry).unwrap();
            let options = OptimizerOptions { level: Some(level), ..Default::default() };
            chain.set_optimizer_options(options).unwrap();
            let released = format!(r#"0 [("mwt", "0.1.0", "0.1.0", "(level: {level:?})")]"#);
            let is_unchanged = matches!(level, Level::Cdt | Level::Refined | Level::Direct);
            assert_eq!(chain.recipe() == released, is_unchanged, "{}", chain.recipe());
        }
    }

    #[test]
    fn overrides_replace_their_fields_and_keep_the_rest() {
        let level = OptimizerOptions { level: Some(Level::Cdt), ..Default::default() };
        let written = "(level: Full, // why\n time: 2,)";
        assert_eq!(options_sent(Some(written), level), "(level: Cdt, time: 2.0)");
    }

    #[test]
    fn messages_point_into_the_options() {
        assert_eq!(place("(a: 1,\n é: 2)", "2:3-2:4: bad"), Some((10, "bad")));
        assert_eq!(place("()", "effort: too low"), None);
    }
}
