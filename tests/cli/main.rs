//! The commands for meshes, rays and plugins, run as a user runs them.

mod compare;
mod diagrams;
mod floors;
#[cfg(unix)]
mod long_renders;
mod meshes;
#[cfg(unix)]
mod plugins;
mod rays;
mod sweeps;
mod visible;
#[path = "../common/workshop.rs"]
mod workshop;

use workshop::Workshop;
