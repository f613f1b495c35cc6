//! Following paths, through re-exports, to the files that define their names.

use std::collections::BTreeMap;

use crate::modules::{Modules, Names};

/// What a path names.
enum Target {
    Module(Names),
    ItemIn(Names),
}

/// The look-ups under way, since globs may go round in a circle.
type Pending = Vec<(Names, String)>;

impl Modules {
    /// Each pair of files that import each other, with a path that shows each direction.
    pub fn mutual_imports(&self) -> Vec<String> {
        let mut imports = BTreeMap::new();
        let is_test = |at: &Names| self.test_only.iter().any(|test| at.starts_with(test));
        for (at, module) in self.all.iter().filter(|(at, _)| !is_test(at)) {
            let uses = module.uses.iter().map(|(_, path)| (path, true));
            for (path, is_use) in uses.chain(module.mentions.iter().map(|path| (path, false))) {
                for target in self.resolve(at, path, &mut Pending::new()) {
                    let to = match target {
                        // In code, that is a variable with a module's name.
                        Target::Module(_) if !is_use => continue,
                        Target::Module(to) | Target::ItemIn(to) => to,
                    };
                    if let Some(to) = self.all.get(&to) {
                        imports.entry((&module.file, &to.file)).or_insert(path.join("::"));
                    }
                }
            }
        }
        let pairs = imports.iter().filter_map(|(&(one, other), there)| {
            let back = imports.get(&(other, one))?;
            let related = one.1.starts_with(&other.1) || other.1.starts_with(&one.1);
            (one < other && !related).then(|| format!("{} and {}: {there}, {back}", one.0, other.0))
        });
        pairs.collect()
    }

    /// A name may stand for a module and a function at once; one from another crate gives nothing.
    fn resolve(&self, from: &Names, path: &[String], pending: &mut Pending) -> Vec<Target> {
        let mut targets = vec![Target::Module(from.clone())];
        for name in path {
            let module = targets.iter().find_map(|target| match target {
                Target::Module(at) => Some(at),
                Target::ItemIn(_) => None,
            });
            // The rest of the path names a part of an item.
            let Some(at) = module else { break };
            targets = match name.as_str() {
                "crate" => vec![Target::Module(Names::new())],
                "self" => continue,
                "super" => vec![Target::Module(at[..at.len().saturating_sub(1)].to_vec())],
                _ => self.look_up(at, name, pending),
            };
        }
        targets
    }

    fn look_up(&self, at: &Names, name: &str, pending: &mut Pending) -> Vec<Target> {
        let mut found = Vec::new();
        let child = [&at[..], &[name.into()]].concat();
        if self.all.contains_key(&child) {
            found.push(Target::Module(child));
        }
        let Some(module) = self.all.get(at) else { return found };
        if module.defined.contains(name) {
            found.push(Target::ItemIn(at.clone()));
        }
        let search = (at.clone(), name.into());
        if pending.contains(&search) {
            return found;
        }
        pending.push(search);
        let uses = |wanted| module.uses.iter().filter(move |(alias, _)| alias == wanted);
        for (_, path) in uses(name) {
            found.extend(self.resolve(at, path, pending));
        }
        if found.is_empty() && uses(name).next().is_none() {
            for (_, path) in uses("*") {
                found.extend(self.resolve(at, &[&path[..], &[name.into()]].concat(), pending));
            }
            if found.is_empty() && module.calls_macro {
                found.extend(self.defined_by_child(at, name));
            }
        }
        pending.pop();
        found
    }

    /// A macro that declares modules may re-export their items too.
    fn defined_by_child(&self, parent: &Names, name: &str) -> Option<Target> {
        let (child, _) = self.all.iter().find(|(at, module)| {
            at.len() == parent.len() + 1 && at.starts_with(parent) && module.defined.contains(name)
        })?;
        Some(Target::ItemIn(child.clone()))
    }
}
