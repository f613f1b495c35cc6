//! Bundles in many more directions, with only the lines that leave small bright parts of the walls.

use std::f64::consts::TAU;

use super::chords::{spacing, turn_of};
use super::patches::{Kind, Patches};
use crate::accel::{Query, Ray};
use crate::film::{Dither, Strokes};
use crate::geometry::Point;
use crate::integrators::probe::{Label, Probe};
use crate::integrators::sampler::{Each, Once, Sample};
use crate::integrators::setup::Setup;
use crate::integrators::statistics::RayKind;
use crate::optics::Rgb;

/// Directions for each of an ordinary bundle's.
const FINER: u64 = 6;

/// `scale` leads from radiance to the canvas's units.
pub(super) fn draw(
    setup: &Setup,
    patches: &Patches,
    spots: &[(usize, Rgb)],
    scale: f32,
    pass: u64,
    probe: &mut Probe,
    strokes: &mut Strokes,
) {
    let (Setup { plan, tracer, world, .. }, count) = (setup, 2 * FINER * setup.plan.directions());
    let (turn, center) = (turn_of(pass, plan.seed), plan.frame.bounds().center());
    let (mut rays, mut hits, mut weights, mut drawn) =
        (Vec::new(), Vec::new(), Vec::new(), pass << 32);
    for step in (0..count).take_while(|_| !spots.is_empty()) {
        let direction = Point::from_angle(TAU * (step as f64 + turn) / count as f64);
        let (sample, spacing) =
            (Sample::new(plan.seed, 4, pass * count + step), spacing(direction, &plan.frame));
        let (across, shift) =
            (direction.left() / (spacing * plan.frame.pitch), sample.once(Once::Start));
        for &(side, light) in spots {
            let patch = &patches.all[side / 2];
            // Lines are at the whole numbers. On the side that faces the light's way, they fall.
            let [a, b] =
                [patch.segment.a, patch.segment.b].map(|end| (end - center).dot(across) + shift);
            let (mut line, last) = if side % 2 == 0 { (b.ceil(), a) } else { (a.ceil(), b) };
            while line < last {
                rays.push(tracer.leave_wall(
                    patch.wall as usize,
                    patch.segment.at((line - a) / (b - a)),
                    direction,
                ));
                weights.push(light * (scale * (spacing * TAU / count as f64) as f32));
                line += 1.0;
            }
        }
        while !rays.is_empty() {
            probe.cast(Query::Nearest, &mut rays, &mut hits, |_| {
                Label::new(RayKind::Bundle, sample.index, 0)
            });
            let mut kept = 0;
            for (index, hit) in hits.iter().enumerate() {
                let (ray, mut weight): (Ray, Rgb) = (rays[index], weights[index]);
                let wall =
                    tracer.like_wall(hit).filter(|&wall| patches.line(wall).kind != Kind::Matt);
                let arrival = wall.map(|wall| world.arrive(wall, direction));
                drawn += 1;
                let dither = Dither::of(drawn);
                if let Some(medium) = arrival.as_ref().and_then(|arrival| arrival.medium()) {
                    medium.fly(weight, hit.distance, 0.0).for_each_step(
                        sample.each(0, Each::Fade),
                        dither.faintest(),
                        |from, to, weight| {
                            strokes.add(ray.at(from), direction, to - from, weight, dither);
                        },
                    );
                    weight *= medium.transmittance(hit.distance);
                } else {
                    strokes.add(ray.origin, direction, hit.distance, weight, dither);
                }
                weight *= arrival.map_or(Rgb::BLACK, |arrival| {
                    arrival.unpolarized_transparency(ray.at(hit.distance))
                });
                if weight.peak() > 0.0 {
                    (rays[kept], weights[kept]) = (tracer.bounce(&ray, hit, direction), weight);
                    kept += 1;
                }
            }
            rays.truncate(kept);
            weights.truncate(kept);
        }
    }
}
