//! Sends order m along n′ sin θ′ = n sin θ + mλ/d. `lines` are for each millimetre. Each order gets the
//! share that `orders` lists; or that of slits which take up the share `slit` of the period.
//!
//! ```ron
//! "blazed": Grating(lines: 600, reflects: true, orders: [(0, 0.1), (1, 0.8)])
//! ```

use std::f64::consts::PI;

use serde::Deserialize;

use super::{Paint, Substance};
use crate::geometry::Point;
use crate::optics::checked;
use crate::optics::color::Rgb;
use crate::optics::surfaces::{Bounce, Scatter, Setting};

const MOST_ORDERS: usize = 1000;

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Written")]
pub(crate) struct Grating {
    lines: f64,
    reflects: bool,
    /// With their shares, the strongest first.
    orders: Vec<(f64, f64)>,
    /// The shares add up to more than 1, so those that leave may have to be scaled.
    is_generous: bool,
}

#[derive(Deserialize)]
#[serde(rename = "Grating", deny_unknown_fields)]
struct Written {
    #[serde(deserialize_with = "checked::positive")]
    lines: f64,
    #[serde(default)]
    reflects: bool,
    orders: Option<Vec<(i32, f64)>>,
    slit: Option<f64>,
}

impl TryFrom<Written> for Grating {
    type Error = String;

    fn try_from(Written { lines, reflects, orders, slit }: Written) -> Result<Self, String> {
        let share =
            |value: f64| checked::check(value, (0.0..=1.0).contains(&value), "a share from 0 to 1");
        let mut orders: Vec<_> = match (orders, slit) {
            (Some(_), Some(_)) => return Err("give `orders` or `slit`, not both".into()),
            (Some(orders), None) if orders.len() > MOST_ORDERS => {
                return Err(format!("a grating has at most {MOST_ORDERS} orders"));
            }
            (Some(orders), None) => orders
                .into_iter()
                .map(|(order, own)| Ok((order.into(), share(own)?)))
                .collect::<Result<_, String>>()?,
            (None, slit) => {
                let (slit, highest) = (share(slit.unwrap_or(0.5))?, MOST_ORDERS as i32 / 2);
                let amplitude = |order: f64| {
                    if order == 0.0 { slit } else { (PI * order * slit).sin() / (PI * order) }
                };
                (-highest..=highest)
                    .map(f64::from)
                    .map(|order| (order, amplitude(order).powi(2)))
                    .collect()
            }
        };
        // Not even violet light could leave in the others, between the densest glasses.
        orders.retain(|&(order, share)| share > 1e-12 && order.abs() * 380e-6 * lines < 20.0);
        orders.sort_by(|a, b| b.1.total_cmp(&a.1));
        Ok(Self {
            lines,
            reflects,
            is_generous: orders.iter().map(|order| order.1).sum::<f64>() > 1.0,
            orders,
        })
    }
}

impl Substance for Grating {
    type Surface = Self;

    fn surface(&self, _: Paint) -> Self {
        self.clone()
    }
}

impl Grating {
    /// The n′ sin θ′ and the share of each order that can leave into an `index`.
    fn leaving(
        &self,
        momentum: f64,
        kick: f64,
        index: f64,
    ) -> impl Iterator<Item = (f64, f64)> + Clone {
        let orders =
            self.orders.iter().map(move |&(order, share)| (momentum + order * kick, share));
        orders.filter(move |(momentum, _)| momentum.abs() < index)
    }
}

impl Scatter for Grating {
    #[inline]
    fn sample(
        &self,
        from: Point,
        setting: Setting,
        lobe: impl FnOnce() -> f64,
        _: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let (kick, is_backward) =
            (setting.photon.nanometres() * 1e-6 * self.lines, setting.photon.is_backward);
        let (index, side) = if self.reflects { (setting.near, 1.0) } else { (setting.far, -1.0) };
        // Orders count toward the light's left, and from the other side that is the other way.
        let orders = self.leaving(
            -from.x * setting.near,
            if is_backward { side * kick } else { kick },
            index,
        );
        let total: f64 = orders.clone().map(|order| order.1).sum();
        let mut left = lobe() * total;
        let (momentum, _) = orders.into_iter().find(|order| {
            left -= order.1;
            left < 0.0
        })?;
        let sent = match (self.is_generous, is_backward) {
            (false, _) => 1.0,
            (true, false) => total,
            (true, true) => {
                self.leaving(-side * momentum, kick, setting.near).map(|order| order.1).sum()
            }
        };
        let sin = momentum / index;
        Bounce::turned(
            Point::new(sin, side * (1.0 - sin * sin).sqrt()),
            Rgb::grey((total / sent.max(1.0)) as f32),
        )
    }

    fn is_spectral(&self) -> bool {
        true
    }
}
