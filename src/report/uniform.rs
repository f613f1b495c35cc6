//! The paper's test rays.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::accel::Ray;
use crate::error::Result;
use crate::geometry::{Lines, Point};
use crate::mesh::{Domain, constrained_delaunay};
use crate::scene::Scene;

/// Endless rays with uniform directions, and origins uniform in the bounding box or the convex hull.
pub(crate) fn uniform_rays(
    scene: &Scene,
    in_hull: bool,
    seed: u64,
) -> Result<impl Iterator<Item = Ray> + use<>> {
    let bounds = Domain::bounds_of(&scene.walls);
    let hull = in_hull.then(|| Hull::of(scene)).transpose()?;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    Ok(std::iter::repeat_with(move || {
        let [x, y, turn] = [(); 3].map(|()| random.random::<f64>());
        let origin = match &hull {
            Some(hull) => hull.point(random.random(), x, y),
            None => bounds.min + Point::new(x * bounds.size().x, y * bounds.size().y),
        };
        Ray::new(origin, Point::from_angle(turn * std::f64::consts::TAU))
    }))
}

/// Triangles, each with the sum of the areas up to it.
struct Hull(Vec<([Point; 3], f64)>);

impl Hull {
    fn of(scene: &Scene) -> Result<Self> {
        let lines = Lines::merge(&scene.walls, &|_, _| false);
        let mesh = constrained_delaunay(&scene.walls, &lines, Domain::Hull)
            .map_err(|error| error.within(&scene.path))?;
        let mut area = 0.0;
        let triangles = mesh.triangles.iter().map(|corners| {
            let [a, b, c] = corners.map(|corner| Point::from(mesh.points[corner as usize]));
            area += (b - a).cross(c - a).abs() / 2.0;
            ([a, b, c], area)
        });
        Ok(Self(triangles.collect()))
    }

    fn point(&self, choice: f64, u: f64, v: f64) -> Point {
        let area = choice * self.0[self.0.len() - 1].1;
        let [a, b, c] = self.0[self.0.partition_point(|triangle| triangle.1 < area)].0;
        a + ((b - a) + (c - b) * v) * u.sqrt()
    }
}
