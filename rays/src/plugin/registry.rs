//! The plugins that the user has allowed. Nothing in a scene can add to them.

use std::env;
use std::path::{Path, PathBuf};

use super::{Monitor, Plugin};
use crate::error::Result;

/// Plugins in order of precedence.
#[derive(Clone, Debug)]
pub struct Registry {
    pub plugins: Vec<Plugin>,
}

impl Registry {
    /// Loads `files`; then, with `folders`, the libraries in `FLATLIGHT_PLUGIN_PATH` and the
    /// installation's folder. A stray library in a folder is only worth a warning.
    pub fn load(files: &[PathBuf], folders: bool, monitor: &dyn Monitor) -> Result<Self> {
        let mut plugins =
            files.iter().map(|file| Plugin::load(file)).collect::<Result<Vec<_>>>()?;
        for folder in folders.then(Self::folders).unwrap_or_default() {
            let files = libraries_in(&folder).unwrap_or_else(|cause| {
                monitor.warn(&format!("{}: cannot list plugins: {cause}", folder.display()));
                Vec::new()
            });
            for file in files {
                match Plugin::load(&file) {
                    Ok(plugin) => plugins.push(plugin),
                    Err(error) => monitor.warn(&error.to_string()),
                }
            }
        }
        plugins.push(Plugin::optimizer());
        let mut names = std::collections::HashSet::new();
        plugins.retain(|plugin| names.insert(plugin.name.clone()));
        Ok(Self { plugins })
    }

    fn folders() -> Vec<PathBuf> {
        let listed = env::var_os("FLATLIGHT_PLUGIN_PATH").unwrap_or_default();
        // An empty entry does not mean the current folder, where someone else's scene may lie.
        let listed = env::split_paths(&listed).filter(|folder| !folder.as_os_str().is_empty());
        listed.chain(Self::installation_folder().filter(|folder| folder.is_dir())).collect()
    }

    /// `lib/flatlight`, beside the `bin` that holds the program. A copy elsewhere is no installation.
    fn installation_folder() -> Option<PathBuf> {
        let program = env::current_exe().ok()?;
        let bin = program.parent().filter(|folder| folder.ends_with("bin"))?;
        Some(bin.parent()?.join("lib").join("flatlight"))
    }

    /// The linked optimizer, unless a loaded plugin has taken its name.
    pub(super) fn optimizer(&self) -> Plugin {
        let linked = Plugin::optimizer();
        self.find(&linked.name).cloned().unwrap_or(linked)
    }

    pub fn find(&self, name: &str) -> Option<&Plugin> {
        self.plugins.iter().find(|plugin| plugin.name == name)
    }

    pub fn names(&self, able: fn(&Plugin) -> bool) -> impl Iterator<Item = &str> {
        self.plugins.iter().filter(move |plugin| able(plugin)).map(|plugin| plugin.name.as_str())
    }
}

fn libraries_in(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let paths = folder.read_dir()?.map(|entry| entry.map(|entry| entry.path()));
    let mut files = paths.collect::<std::io::Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|found| found == env::consts::DLL_EXTENSION));
    files.sort();
    Ok(files)
}
