//! What the desk hands to the easel, and what it gets back.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::outbox::Outbox;
use super::request::{Overlay, Wish};
use crate::film::{Frame, Picture};
use crate::geometry::Point;
use crate::scene::Scene;

#[derive(Clone)]
pub(super) struct Order {
    pub page: Arc<Outbox>,
    /// Of the last request that it answers.
    pub serial: u64,
    pub scene: Arc<Scene>,
    pub editions: Editions,
    pub wish: Wish,
    pub is_dragging: bool,
}

/// Each counts the changes that outdate something.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Editions {
    pub tracer: u64,
    pub light: u64,
    /// The floor and the outlines.
    pub artwork: u64,
}

impl Order {
    /// Whether one render serves both.
    pub fn shares_light(&self, other: &Self) -> bool {
        let key = |order: &Self| {
            (
                order.editions.light,
                order.wish.view,
                order.wish.width,
                order.wish.overlay == Overlay::Cost,
            )
        };
        key(self) == key(other) && Arc::ptr_eq(&self.page, &other.page)
    }
}

#[derive(Default)]
pub(super) struct Tray {
    /// The latest order, if it is yet to be taken. An empty one means that the page is gone.
    waiting: Mutex<Option<Option<Order>>>,
    bell: Condvar,
    shown: Mutex<Option<(Arc<Picture>, Frame)>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Tray {
    pub fn put(&self, order: Option<Order>) {
        *lock(&self.waiting) = Some(order);
        self.bell.notify_one();
    }

    pub fn take(&self, waits: bool) -> Option<Option<Order>> {
        let waiting =
            self.bell.wait_while(lock(&self.waiting), |waiting| waits && waiting.is_none());
        waiting.unwrap_or_else(PoisonError::into_inner).take()
    }

    /// Until an order comes, for so long at most.
    pub fn wait(&self, time: std::time::Duration) {
        drop(self.bell.wait_timeout_while(lock(&self.waiting), time, |waiting| waiting.is_none()));
    }

    /// Whether the page is gone, or an order waits that `is_urgent`.
    pub fn has(&self, is_urgent: impl Fn(&Order) -> bool) -> bool {
        lock(&self.waiting).as_ref().is_some_and(|order| order.as_ref().is_none_or(is_urgent))
    }

    pub fn show(&self, picture: Arc<Picture>, frame: Frame) {
        *lock(&self.shown) = Some((picture, frame));
    }

    /// In the picture that was shown last.
    pub fn fluence_at(&self, point: Point) -> Option<[f32; 3]> {
        let (picture, frame) =
            lock(&self.shown).clone().filter(|(_, frame)| frame.bounds().contains(point))?;
        let Point { x, y } = frame.in_pixels(point);
        let (x, y) = ((x as usize).min(frame.width - 1), (y as usize).min(frame.height - 1));
        Some(picture.pixels[if frame.y_up { frame.height - 1 - y } else { y } * frame.width + x])
    }
}
