//! Lamps for every room: the roomiest place that is still dark gets the next.

use super::rooms::Site;
use crate::accel::Ray;
use crate::drawing;
use crate::geometry::Point;

const MOST_LAMPS: usize = 1500;
/// A place that sees more of the horizon than this is outdoors.
const OUTDOORS: f64 = 0.1;
/// A lamp lights what it sees within this many times its distance from the walls.
const REACH: f64 = 3.6;

pub(super) struct Lamp {
    pub position: Point,
    pub power: f64,
    /// As a scene writes it.
    pub color: String,
}

impl Lamp {
    pub fn lone(position: Point) -> Self {
        Self { position, power: 1.0, color: "Blackbody(4500)".into() }
    }

    pub fn from_map(lamp: &drawing::Lamp) -> Self {
        let [red, green, blue] = lamp.rgb;
        let color = format!("Css(\"#{red:02x}{green:02x}{blue:02x}\")");
        Self { position: lamp.position, power: lamp.intensity * lamp.range, color }
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Shade {
    Dark,
    Outdoors,
    /// In sight of a lamp, but far from it.
    Dim,
    Lit,
}

pub(super) fn place(site: &mut Site) -> Vec<Lamp> {
    let size = site.grid.pitch * site.grid.width.max(site.grid.height) as f64;
    let middles = middles(site, 0.003 * size);
    let Some(usual) = usual_clearance(site, &middles) else { return Vec::new() };
    site.close_cavities((0.22 * usual) as f32);
    let least = (0.17 * usual).clamp(0.003 * size, 0.018 * size) as f32;
    // Wings and alcoves that narrow from their mouth have no middle.
    let mut rest: Vec<_> = (0..site.grid.len())
        .step_by(3)
        .filter(|&cell| site.clearance[cell] >= 2.0 * least)
        .collect();
    rest.sort_by(|&a, &b| site.clearance[b].total_cmp(&site.clearance[a]));
    let places = middles
        .iter()
        .map(|&cell| (cell, Shade::Lit))
        .chain(rest.into_iter().map(|cell| (cell, Shade::Dim)));

    let (mut shades, mut lamps) = (vec![Shade::Dark; site.grid.len()], Vec::new());
    for (cell, enough) in places.filter(|&(cell, _)| site.clearance[cell] >= least) {
        let clearance = f64::from(site.clearance[cell]);
        if lamps.len() == MOST_LAMPS || (enough == Shade::Dim && shades[cell] > Shade::Dark) {
            continue;
        }
        let around = || site.grid.disc(cell, 0.8 * clearance);
        let served = around().filter(|&cell| shades[cell] >= enough).count() as f64
            / around().count() as f64;
        if served > if enough == Shade::Lit { 0.85 } else { 0.15 } {
            continue;
        }
        let outlook = site.outlook(cell);
        if outlook.open > OUTDOORS {
            let outside: Vec<_> = around().filter(|&cell| shades[cell] == Shade::Dark).collect();
            outside.into_iter().for_each(|cell| shades[cell] = Shade::Outdoors);
            continue;
        }
        shine(site, cell, &mut shades);
        // Fluence falls as 1 / r, so rooms of any size come out about as bright. Small ones are warmer.
        let kelvins = (4300.0 + 450.0 * (clearance / usual).log2()).clamp(3600.0, 4700.0);
        let color = format!("Blackbody({})", (kelvins / 100.0).round() * 100.0);
        lamps.push(Lamp { position: site.grid.middle(cell), power: outlook.roominess, color });
    }
    lamps
}

/// The indoor cells that are about as far from the walls as any near them, roomiest first.
fn middles(site: &Site, least: f64) -> Vec<usize> {
    let Site { grid, clearance, .. } = site;
    let is_peak = |&cell: &usize| {
        let own = clearance[cell];
        let is_lower =
            |other: usize, slack: f64| clearance[other] <= own + (slack * grid.pitch) as f32;
        f64::from(own) >= least
            && [cell - 1, cell + 1, cell - grid.width, cell + grid.width]
                .iter()
                .all(|&other| is_lower(other, 0.1))
            && grid.disc(cell, 0.6 * f64::from(own)).all(|other| is_lower(other, 0.9))
    };
    let outlooks = (0..grid.len()).filter(is_peak).map(|cell| (cell, site.outlook(cell)));
    let mut peaks: Vec<_> = outlooks.filter(|(_, outlook)| outlook.open <= OUTDOORS).collect();
    peaks.sort_by(|a, b| b.1.roominess.total_cmp(&a.1.roominess));
    peaks.into_iter().map(|(cell, _)| cell).collect()
}

/// Of the rooms' middles, in a median by their clearance, so that neither a hall nor closets decide it.
fn usual_clearance(site: &Site, middles: &[usize]) -> Option<f64> {
    let (mut taken, mut rooms) = (vec![false; site.grid.len()], Vec::new());
    for &cell in middles {
        if !taken[cell] {
            rooms.push(f64::from(site.clearance[cell]));
            site.grid.disc(cell, 1.5 * rooms[rooms.len() - 1]).for_each(|cell| taken[cell] = true);
        }
    }
    rooms.sort_by(f64::total_cmp);
    let mut left = rooms.iter().map(|room| room * room.sqrt()).sum::<f64>() / 2.0;
    rooms.into_iter().find(|room| {
        left -= room * room.sqrt();
        left <= 0.0
    })
}

fn shine(site: &Site, cell: usize, shades: &mut [Shade]) {
    let (from, reach) = (site.grid.middle(cell), REACH * f64::from(site.clearance[cell]));
    let lamp = site.tracer.locate(&Ray::new(from, (1.0, 0.0)));
    let cells: Vec<_> = site
        .grid
        .disc(cell, 2.0 * reach)
        .filter(|&cell| site.clearance[cell] > 0.0 && shades[cell] < Shade::Lit)
        .collect();
    let sight = |&cell: &usize| {
        let way = site.grid.middle(cell) - from;
        lamp.toward(way).with_limit(way.length())
    };
    let (rays, mut blocked): (Vec<_>, _) = (cells.iter().map(sight).collect(), Vec::new());
    site.tracer.occluded_batch(&rays, &mut blocked);
    for ((cell, ray), _) in cells.into_iter().zip(rays).zip(blocked).filter(|(_, blocked)| !blocked)
    {
        shades[cell] = if ray.limit < reach { Shade::Lit } else { Shade::Dim };
    }
}
