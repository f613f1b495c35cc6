//! Ways in which a valid scene will not give the picture that its author expects.

use super::lights::Emitter;
use super::renderer::{Renderer, stage};
use super::source::Source;
use crate::accel::Ray;
use crate::geometry::Point;
use crate::scene::Scene;
use crate::scene::light::Light;
use crate::scene::settings::Integrator;

/// From a world this many times the size of the view, the sun's few paths show as streaks.
const WIDE_WORLD: f64 = 100.0;

impl Renderer<'_> {
    pub fn advice(&self, scene: &Scene) -> Vec<String> {
        let (plan, mut advice) = (&self.plan, Vec::new());
        if let Some(missed) = self.blind_spot() {
            advice.push(format!("`path` cannot find {missed}; use --integrator light"));
        }
        let is_far = |light: &Light| matches!(light, Light::Sun { .. } | Light::Sky { .. });
        let ratio = stage(scene, plan).longer_side() / plan.frame.bounds().longer_side();
        if plan.integrator == Integrator::Light
            && ratio > WIDE_WORLD
            && plan.lights.iter().any(is_far)
        {
            advice.push(format!(
                "sun and sky are spread over a world {ratio:.0} times as wide as the view; \
                 shorten the far walls, or use --integrator path"
            ));
        }
        let mut positions = plan.lights.iter().filter_map(Light::position);
        if let Some(Point { x, y }) = positions.find(|&at| self.is_on_a_curve(scene, at)) {
            advice.push(format!(
                "the light at {x},{y} is on a curved wall, and shines only on its outer side; \
                 move it off the wall"
            ));
        }
        advice
    }

    /// What light this render will miss, if any.
    pub fn blind_spot(&self) -> Option<&'static str> {
        let mut emitters = self.lights.emitters.iter();
        let is_thin = |emitter: &Emitter| matches!(emitter.source, Source::Beam { width: 0.0, .. });
        if self.plan.integrator == Integrator::Light {
            None
        } else if emitters.clone().any(is_thin) {
            Some("the light of a beam with no width")
        } else if self.world.has_images() && emitters.any(|emitter| !emitter.is_extended()) {
            Some("point, spot, beam or sun light that smooth glass or mirrors turn")
        } else {
            None
        }
    }

    /// Whether a point is between a curve and a straight piece that stands for it.
    fn is_on_a_curve(&self, scene: &Scene, point: Point) -> bool {
        [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].into_iter().any(|direction| {
            let ray = Ray::new(point, direction);
            let Some(wall) = self.tracer.like_wall(&self.tracer.cast(&ray)) else { return false };
            let mut pieces =
                scene.walls.sources(wall).iter().map(|s| &scene.pieces[s.segment as usize]);
            // On the edge of glass, a light shines into both sides all the same.
            !self.world.arrive(wall, ray.direction).is_interface()
                && pieces.any(|piece| {
                    let Some([first, last]) = piece.normals else { return false };
                    let along = piece.segment.vector();
                    // The normals part on the outer side.
                    let bulge = (last - first).dot(along) / 7.0;
                    let height = along.normalized().cross(point - piece.segment.a);
                    height * bulge > 0.0 && piece.segment.distance_to(point) <= bulge.abs()
                })
        })
    }
}
