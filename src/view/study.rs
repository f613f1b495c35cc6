//! The accelerators of the scene that is in view, and what they show of themselves.

use std::sync::Arc;

use serde_json::{Value, json};

use super::order::{Order, Tray};
use super::request::Overlay;
use super::state::line;
use crate::accel::{Ray, Tracer, TracerOptions};
use crate::error::Result;
use crate::geometry::Point;
use crate::plugin::{Level, Monitor, Unwatched};
use crate::tracing::{tracer_of, wishes_of};

/// More would choke the page.
const MOST_EDGES: usize = 300_000;

pub(super) struct Study {
    options: TracerOptions,
    names: Vec<String>,
    /// Of the tracers.
    edition: u64,
    /// With no optimizer. It gives the same picture, and is ready at once.
    quick: Option<Arc<Tracer>>,
    /// As the scene asks for them.
    proper: Vec<Arc<Tracer>>,
}

/// Gives up a build that a newer order makes useless.
struct Building<'a>(&'a Tray, &'a Order);

impl Monitor for Building<'_> {
    fn cancelled(&self) -> bool {
        self.0.has(|next| next.editions.tracer != self.1.editions.tracer || next.is_dragging)
    }
}

impl Study {
    pub fn new(options: TracerOptions, names: Vec<String>) -> Self {
        Self { options, names, edition: 0, quick: None, proper: Vec::new() }
    }

    /// The best that there is without waiting for the optimizer.
    pub fn quick(&mut self, order: &Order) -> Result<Arc<Tracer>> {
        self.renew(order);
        if let Some(tracer) = self.find(own_name(order)).or(self.quick.clone()) {
            return Ok(tracer);
        }
        let mut options = self.options.clone();
        options.level = Some(Level::Cdt);
        Ok(self.quick.insert(Arc::new(tracer_of(&order.scene, &options, &Unwatched)?)).clone())
    }

    /// The scene's own, if its mesh was chosen or is looked at. `None` if the build was given up.
    pub fn fitting(&mut self, order: &Order, tray: &Tray) -> Result<Option<Arc<Tracer>>> {
        if order.scene.description.preprocess.is_none() && order.wish.overlay == Overlay::None {
            return self.quick(order).map(Some);
        }
        self.proper(own_name(order), order, tray)
    }

    /// The outlines of the cells.
    pub fn cells(&mut self, order: &Order, tray: &Tray) -> Result<Option<Value>> {
        let Some(tracer) = self.proper(own_name(order), order, tray)? else { return Ok(None) };
        let edges = tracer.outlines();
        if edges.is_empty() || edges.len() > MOST_EDGES {
            order.page.notice(format!(
                "{} has {} cells to draw",
                tracer.name(),
                if edges.is_empty() { "no" } else { "too many" }
            ));
        }
        Ok(Some(
            edges
                .iter()
                .filter(|_| edges.len() <= MOST_EDGES)
                .map(|edge| line(edge.a, edge.b))
                .collect(),
        ))
    }

    /// One ray's way through each accelerator.
    pub fn ray(
        &mut self,
        [from, toward]: [Point; 2],
        order: &Order,
        tray: &Tray,
    ) -> Result<Option<Value>> {
        let (ray, mut walks, mut distance) = (Ray::new(from, toward - from), Vec::new(), None);
        for name in self.names.clone() {
            let Some(tracer) = self.proper(&name, order, tray)? else { return Ok(None) };
            let ray = tracer.locate(&ray);
            let counted = tracer.cast_counted(&[ray])?[0];
            let cells = tracer
                .visits(&ray)
                .into_iter()
                .map(|cell| cell.into_iter().map(<[f64; 2]>::from).collect::<Vec<_>>());
            let counts: Vec<_> = tracer.counters().into_iter().zip(counted.operations()).collect();
            walks.push(json!({"name": name, "counts": counts, "cells": cells.collect::<Vec<_>>()}));
            distance = distance.or(counted.hit().is_hit().then_some(counted.hit().distance));
        }
        let beyond = (from - order.scene.walls.bounds().center()).length()
            + order.scene.walls.bounds().size().length();
        Ok(Some(json!({"line": line(from, ray.at(distance.unwrap_or(beyond))), "walks": walks})))
    }

    fn renew(&mut self, order: &Order) {
        if self.edition != order.editions.tracer {
            (self.edition, self.quick, self.proper) = (order.editions.tracer, None, Vec::new());
        }
    }

    fn find(&self, name: &str) -> Option<Arc<Tracer>> {
        self.proper.iter().find(|tracer| tracer.name() == name).cloned()
    }

    fn proper(&mut self, name: &str, order: &Order, tray: &Tray) -> Result<Option<Arc<Tracer>>> {
        self.renew(order);
        if self.find(name).is_none() {
            order.page.tell("busy", format!("building the {name}").into());
            let (mut options, building) = (self.options.clone(), Building(tray, order));
            options.accelerator = Some(name.into());
            let tracer = tracer_of(&order.scene, &options, &building);
            order.page.tell("busy", Value::Null);
            if !building.cancelled() {
                self.proper.push(Arc::new(tracer?));
            }
        }
        Ok(self.find(name))
    }
}

fn own_name(order: &Order) -> &str {
    wishes_of(&order.scene).accelerator.unwrap_or_default()
}
