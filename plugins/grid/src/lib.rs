//! An example plugin: a uniform grid, stepped through as Amanatides and Woo do.

use std::ffi::CStr;

use flatlight_plugin::abi::{MAX_COUNTERS, Plugin};
use flatlight_plugin::{Accelerator, Failure, Hit, Job, NONE, Ray, Wall};

static PLUGIN: Plugin = Plugin::new(c"grid", c"0.1.0", c"A uniform grid of square cells", c"")
    .with_accelerator::<Grid>();

flatlight_plugin::export!(flatlight_grid_plugin, PLUGIN);

const CELLS_PER_WALL: f64 = 2.0;
/// A wall is also listed in cells that it misses by this share of a cell, for rounding's sake.
const SLACK: f64 = 1e-4;

struct Grid {
    walls: Vec<Wall>,
    corner: [f64; 2],
    cell_side: f64,
    size: [usize; 2],
    /// The walls of each cell, row by row.
    cells: Vec<Vec<u32>>,
}

impl Accelerator for Grid {
    const COUNTERS: &[&CStr] = &[c"cells", c"segments"];

    fn build(walls: &[Wall], _job: &Job) -> Result<Self, Failure> {
        let values = |axis: usize| walls.iter().flat_map(move |wall| [wall.a[axis], wall.b[axis]]);
        let low = [0, 1].map(|axis| values(axis).reduce(f64::min).unwrap_or(0.0));
        let extent = [0, 1].map(|axis| values(axis).reduce(f64::max).unwrap_or(1.0) - low[axis]);
        let cell_side =
            extent[0].max(extent[1]) / (CELLS_PER_WALL * walls.len().max(1) as f64).sqrt();
        // Half a cell of margin keeps the outermost walls off the border.
        let corner = low.map(|low| low - 0.5 * cell_side);
        let size = extent.map(|extent| (extent / cell_side) as usize + 2);
        let cells = vec![Vec::new(); size[0] * size[1]];
        let mut grid = Self { walls: walls.to_vec(), corner, cell_side, size, cells };
        (0..).zip(walls).for_each(|(index, wall)| grid.insert(index, wall));
        Ok(grid)
    }

    fn intersect(
        &self,
        rays: &[Ray],
        hits: &mut [Hit],
        mut counts: Option<&mut [[u32; MAX_COUNTERS]]>,
    ) {
        for (index, (ray, hit)) in rays.iter().zip(hits).enumerate() {
            let mut count = [0; MAX_COUNTERS];
            *hit = self.trace(ray, &mut count);
            if let Some(counts) = &mut counts {
                counts[index] = count;
            }
        }
    }

    fn bytes(&self) -> usize {
        let lists: usize = self.cells.iter().map(|cell| size_of_val(&**cell)).sum();
        size_of_val(&*self.walls) + size_of_val(&*self.cells) + lists
    }
}

impl Grid {
    fn in_cells(&self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| (point[axis] - self.corner[axis]) / self.cell_side)
    }

    fn insert(&mut self, index: u32, wall: &Wall) {
        let (a, b) = (self.in_cells(wall.a), self.in_cells(wall.b));
        let covered =
            |from: f64, to: f64| (from.min(to) - SLACK) as usize..=(from.max(to) + SLACK) as usize;
        for row in covered(a[1], b[1]) {
            let x_at = |y: f64| a[0] + (b[0] - a[0]) * ((y - a[1]) / (b[1] - a[1])).clamp(0.0, 1.0);
            let (top, bottom) = (row as f64 - SLACK, row as f64 + 1.0 + SLACK);
            let columns =
                if a[1] == b[1] { covered(a[0], b[0]) } else { covered(x_at(top), x_at(bottom)) };
            columns.for_each(|column| self.cells[row * self.size[0] + column].push(index));
        }
    }

    fn trace(&self, ray: &Ray, count: &mut [u32; MAX_COUNTERS]) -> Hit {
        let origin = self.in_cells(ray.origin);
        let distance_to = |axis: usize, plane: usize| {
            (plane as f64 - origin[axis]) * self.cell_side / ray.direction[axis]
        };
        let planes = [0, 1].map(|axis| [distance_to(axis, 0), distance_to(axis, self.size[axis])]);
        let enter = planes.iter().fold(0.0_f64, |enter, [a, b]| enter.max(a.min(*b)));
        let leave = planes.iter().fold(ray.limit, |leave, [a, b]| leave.min(a.max(*b)));
        let mut best = Hit::MISS;
        if enter > leave {
            return best;
        }
        let mut cell = [0, 1].map(|axis| {
            ((origin[axis] + ray.direction[axis] * enter / self.cell_side) as usize)
                .min(self.size[axis] - 1)
        });
        let forward = ray.direction.map(f64::is_sign_positive);
        loop {
            count[0] += 1;
            for &wall in &self.cells[cell[1] * self.size[0] + cell[0]] {
                count[1] += 1;
                let distance = distance_along(ray, &self.walls[wall as usize]);
                if wall != ray.wall
                    && distance > 0.0
                    && distance < best.distance
                    && distance <= ray.limit
                {
                    best = Hit { distance, wall, cells: [NONE; 2] };
                }
            }
            // `min` turns the NaN of a ray that runs along a grid line into "never".
            let exits = [0, 1].map(|axis| {
                distance_to(axis, cell[axis] + usize::from(forward[axis])).min(f64::INFINITY)
            });
            let axis = usize::from(exits[1] < exits[0]);
            cell[axis] = cell[axis].wrapping_add_signed(if forward[axis] { 1 } else { -1 });
            if best.distance.min(ray.limit) <= exits[axis] || cell[axis] >= self.size[axis] {
                return best;
            }
        }
    }
}

/// Where the ray's line meets the wall, or NaN. Walls that share an end agree on its side of the
/// ray, so no ray slips between them.
fn distance_along(ray: &Ray, wall: &Wall) -> f64 {
    let cross = |u: [f64; 2], v: [f64; 2]| u[0] * v[1] - u[1] * v[0];
    let minus = |u: [f64; 2], v: [f64; 2]| [u[0] - v[0], u[1] - v[1]];
    let (a, b, along) =
        (minus(wall.a, ray.origin), minus(wall.b, ray.origin), minus(wall.b, wall.a));
    let (side_a, side_b) = (cross(ray.direction, a), cross(ray.direction, b));
    let crosses = side_a.min(side_b) <= 0.0 && side_a.max(side_b) >= 0.0 && side_a != side_b;
    if crosses { cross(a, along) / cross(ray.direction, along) } else { f64::NAN }
}
