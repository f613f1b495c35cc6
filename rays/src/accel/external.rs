//! A plugin's accelerator behind the trait.

use std::sync::OnceLock;

use flatlight_plugin::abi;

use super::accelerator::Accelerator;
use super::ray::Place;
use super::{Cell, Hit, Operations, Query, Ray};
use crate::error::{Error, Result};
use crate::geometry::{Point, Segment};
use crate::plugin::{Built, Monitor, Plugin};

pub(super) struct External {
    built: Built,
    failure: OnceLock<Error>,
}

impl External {
    pub fn new(
        plugin: &Plugin,
        lines: &[Segment],
        seed: u64,
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        let walls: Vec<_> =
            lines.iter().map(|line| abi::Wall { a: line.a.into(), b: line.b.into() }).collect();
        Ok(Self { built: Built::new(plugin, &walls, seed, monitor)?, failure: OnceLock::new() })
    }

    fn ask(&self, rays: &[Ray], hits: &mut [Hit], counts: Option<&mut [Operations]>) {
        hits.fill(Hit::MISS);
        if self.failure.get().is_some() {
            return;
        }
        let sound = || (0..rays.len()).filter(|&index| rays[index].is_sound());
        let questions: Vec<_> = (sound().map(|index| &rays[index]))
            .map(|ray| abi::Ray {
                origin: ray.origin.into(),
                direction: ray.direction.into(),
                limit: ray.limit,
                cell: ray.cell.0,
                wall: ray.line,
            })
            .collect();
        let (answers, operations) = match self.built.intersect(&questions, counts.is_some()) {
            Ok(answers) => answers,
            Err(error) => {
                self.failure.get_or_init(|| error);
                return;
            }
        };
        for (index, abi::Hit { distance, wall, cells }) in sound().zip(answers) {
            if wall != abi::NONE && distance <= rays[index].limit {
                hits[index] = Hit { distance, place: Place::new(wall, cells.map(Cell)) };
            }
        }
        if let Some(counts) = counts {
            sound().zip(operations).for_each(|(index, count)| counts[index] = count);
        }
    }
}

impl Accelerator for External {
    fn name(&self) -> &str {
        &self.built.plugin.name
    }

    fn counters(&self) -> Vec<&str> {
        self.built.plugin.counters.iter().map(String::as_str).collect()
    }

    fn bytes(&self) -> usize {
        self.built.bytes()
    }

    fn locate(&self, _: Point, _: Cell) -> Cell {
        Cell::UNKNOWN
    }

    fn intersect(&self, _: Query, rays: &[Ray], hits: &mut [Hit]) {
        self.ask(rays, hits, None);
    }

    fn intersect_counted(
        &self,
        _: Query,
        rays: &[Ray],
        hits: &mut [Hit],
        counts: &mut [Operations],
    ) {
        counts.fill(Operations::default());
        self.ask(rays, hits, Some(counts));
    }

    fn outlines(&self) -> Vec<Segment> {
        Vec::new()
    }

    fn check(&self) -> Result<()> {
        self.failure.get().cloned().map_or(Ok(()), Err)
    }
}
