//! The choice of accelerator.

use super::accelerator::Accelerator;
use super::bvh::Bvh;
use super::external::External;
use super::frame::Frame;
use super::kd_tree::KdTree;
use super::triangulation::Triangulation;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Lines, Walls};
use crate::mesh::{Domain, constrained_delaunay};
use crate::plugin::{Chain, Monitor, Plugin, RESERVED_NAMES, Registry};

/// An accelerator, and all that decides how it is built.
#[derive(Clone)]
pub enum Structure<'a> {
    Triangulation(Box<Chain<'a>>),
    /// `node_cost` is the surface area heuristic's cost of a node, in segment tests.
    KdTree {
        node_cost: f64,
    },
    Bvh {
        node_cost: f64,
    },
    Plugin {
        plugin: Plugin,
        seed: u64,
    },
}

impl<'a> Structure<'a> {
    pub const BUILT_IN: [&'static str; 3] = RESERVED_NAMES;
    /// The costs that are fastest on average.
    pub const KD_TREE: Self = Self::KdTree { node_cost: 3.0 };
    pub const BVH: Self = Self::Bvh { node_cost: 1.0 };

    /// The accelerator that `--accel` calls `name`.
    pub fn named(name: &str, chain: Chain<'a>, registry: &Registry) -> Result<Self> {
        match (name, registry.find(name)) {
            ("triangulation", _) => Ok(Self::Triangulation(Box::new(chain))),
            ("kd-tree", _) => Ok(Self::KD_TREE),
            ("bvh", _) => Ok(Self::BVH),
            (_, Some(plugin)) if plugin.accelerates() => {
                Ok(Self::Plugin { plugin: plugin.clone(), seed: chain.seed })
            }
            _ => {
                let known = Self::BUILT_IN.into_iter().chain(registry.names(Plugin::accelerates));
                Err(Error::new(format_args!(
                    "no accelerator is named `{name}` (there are: {}); load one with --plugin FILE",
                    known.collect::<Vec<_>>().join(", ")
                ))
                .with_kind(ErrorKind::Plugin))
            }
        }
    }

    pub(super) fn build(
        &self,
        walls: &Walls,
        lines: &Lines,
        frame: Frame,
        monitor: &dyn Monitor,
    ) -> Result<Box<dyn Accelerator>> {
        let segments = &lines.segments;
        Ok(match self {
            Self::Triangulation(chain) => {
                let delaunay = constrained_delaunay(walls, lines, Domain::Box(frame.bounds))?;
                Box::new(Triangulation::new(chain.run(&delaunay, monitor)?.mesh, segments, frame))
            }
            Self::KdTree { node_cost } => Box::new(KdTree::new(segments, frame, *node_cost)),
            Self::Bvh { node_cost } => Box::new(Bvh::new(segments, frame, *node_cost)),
            Self::Plugin { plugin, seed } => {
                Box::new(External::new(plugin, segments, *seed, monitor)?)
            }
        })
    }
}
