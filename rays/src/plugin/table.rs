//! A plugin's table, checked.
#![allow(unsafe_code, reason = "foreign boundary")]

use std::error::Error as _;
use std::ffi::{CStr, c_char};
use std::path::{Path, PathBuf};

use flatlight_plugin::abi;

use crate::error::{Error, ErrorKind, Result};

/// Those of the built-in accelerators.
pub const RESERVED_NAMES: [&str; 3] = ["triangulation", "kd-tree", "bvh"];

#[derive(Clone, Debug)]
pub struct Plugin {
    pub(super) table: &'static abi::Plugin,
    pub name: String,
    pub version: String,
    pub summary: String,
    pub options: String,
    pub counters: Vec<String>,
    /// The library it came from; `None` if it is linked in.
    pub file: Option<PathBuf>,
    /// Changes when the library does, so that a plugin under development meets no stale meshes.
    pub(super) fingerprint: String,
}

impl Plugin {
    /// The optimizer, linked in through the same table that its shared library exports.
    pub fn optimizer() -> Self {
        Self::describe(&flatlight_mwt::PLUGIN)
    }

    /// Loads a shared library for good: code of its threads or thread-locals may outlive any use.
    pub fn load(path: &Path) -> Result<Self> {
        let refuse = |cause: &dyn std::fmt::Display| {
            Error::in_file(path, cause).with_kind(ErrorKind::Plugin)
        };
        let contents = std::fs::read(path).map_err(|cause| {
            refuse(&format_args!("cannot read the plugin: {cause}")).with_kind(ErrorKind::Read)
        })?;
        // A bare name would send the system's loader searching other folders.
        let file = std::path::absolute(path).map_err(|cause| refuse(&cause))?;
        // SAFETY: this runs the library's initialisers. The user asked for this very file.
        let library = unsafe { libloading::Library::new(&file) }.map_err(|error| {
            let cause = error.source().map_or(error.to_string(), ToString::to_string);
            refuse(&format_args!("not a flatlight plugin: it is no loadable library ({cause})"))
        })?;
        let library = &*Box::leak(Box::new(library));
        let stem = file.file_stem().unwrap_or_default().to_string_lossy().replace('-', "_");
        let own_symbol = format!("{}_plugin", stem.strip_prefix("lib").unwrap_or(&stem));
        type Entry = unsafe extern "C" fn() -> *const abi::Plugin;
        // The optimizer's symbol is tried last, so that a renamed copy of it loads too.
        let entry = ["flatlight_plugin", &own_symbol, "flatlight_mwt_plugin"]
            .into_iter()
            // SAFETY: the ABI reserves these names for a function of this type.
            .find_map(|symbol| unsafe { library.get::<Entry>(symbol) }.ok())
            .ok_or_else(|| {
                refuse(&format_args!(
                    "not a flatlight plugin: it exports neither `flatlight_plugin` nor `{own_symbol}`"
                ))
            })?;
        // SAFETY: as above.
        let table = unsafe { entry() };
        // SAFETY: tables of every version begin with the version number.
        match unsafe { table.cast::<u32>().as_ref() } {
            None => return Err(refuse(&"the plugin gave no table")),
            Some(&abi::ABI_VERSION) => {}
            Some(version) => {
                return Err(refuse(&format_args!(
                    "the plugin is built for ABI version {version}, but this flatlight has version {}",
                    abi::ABI_VERSION
                )));
            }
        }
        // SAFETY: a table of this version has this layout, and the library is never unloaded.
        let plugin = Self::describe(unsafe { &*table });
        plugin.check().map_err(|cause| refuse(&cause))?;
        Ok(Self { file: Some(file), fingerprint: blake3::hash(&contents).to_string(), ..plugin })
    }

    fn describe(table: &'static abi::Plugin) -> Self {
        let text = |start: *const c_char| {
            // SAFETY: the ABI makes each string in a table null or terminated, and static.
            (!start.is_null()).then(|| unsafe { CStr::from_ptr(start) }.to_string_lossy().into())
        };
        Self {
            table,
            name: text(table.name).unwrap_or_default(),
            version: text(table.version).unwrap_or_default(),
            summary: text(table.summary).unwrap_or_default(),
            options: text(table.options).unwrap_or_default(),
            counters: table.counters.into_iter().map_while(text).collect(),
            file: None,
            fingerprint: env!("CARGO_PKG_VERSION").into(),
        }
    }

    fn check(&self) -> std::result::Result<(), &'static str> {
        let table = self.table;
        let complete =
            table.intersect.is_some() && table.bytes.is_some() && table.destroy.is_some();
        if self.name.is_empty() {
            Err("the plugin has no name")
        } else if RESERVED_NAMES.contains(&self.name.as_str()) {
            Err("the plugin has the name of a built-in accelerator; give it another")
        } else if !self.preprocesses() && !self.accelerates() {
            Err("the plugin has neither `preprocess` nor `build`")
        } else if self.accelerates() && !complete {
            Err("the plugin has `build`, but lacks `intersect`, `bytes` or `destroy`")
        } else {
            Ok(())
        }
    }

    pub fn preprocesses(&self) -> bool {
        self.table.preprocess.is_some()
    }

    pub fn accelerates(&self) -> bool {
        self.table.build.is_some()
    }

    /// An error that names the plugin and its file.
    pub(super) fn error(&self, cause: impl std::fmt::Display) -> Error {
        let error =
            Error::new(format_args!("plugin `{}` {cause}", self.name)).with_kind(ErrorKind::Plugin);
        match &self.file {
            Some(file) => error.within(file),
            None => error,
        }
    }
}
