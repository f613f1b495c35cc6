//! The paths that one thread has in flight.

use super::path::Path;
use super::setup::Setup;
use crate::accel::{Hit, Ray};

/// Enough rays to fill the accelerator's vectors, and few enough to stay in the cache.
const SIZE: usize = 256;

/// A new path takes the place of one that has ended, so nothing is moved and batches stay full.
pub(super) struct Batch<P> {
    pub paths: Vec<P>,
    pub rays: Vec<Ray>,
    pub hits: Vec<Hit>,
    /// The places of the paths that have ended, in order, and how many there are.
    ended: [usize; SIZE],
    vacancies: usize,
}

impl<P> Batch<P> {
    pub fn new() -> Self {
        Self {
            paths: Vec::new(),
            rays: Vec::new(),
            hits: Vec::new(),
            ended: [0; SIZE],
            vacancies: 0,
        }
    }

    #[inline]
    pub fn refill(&mut self, mut start: impl FnMut() -> Option<(P, Ray)>) {
        while self.vacancies > 0 || self.paths.len() < SIZE {
            let vacancy = self.vacancies.checked_sub(1).map(|last| self.ended[last]);
            self.vacancies = self.vacancies.saturating_sub(1);
            match (start(), vacancy) {
                (Some(new), Some(place)) => (self.paths[place], self.rays[place]) = new,
                (Some((path, ray)), None) => {
                    self.paths.push(path);
                    self.rays.push(ray);
                }
                (None, Some(place)) => {
                    self.paths.swap_remove(place);
                    self.rays.swap_remove(place);
                }
                (None, None) => return,
            }
        }
    }

    /// Cuts the rays in graded glass short at their next turn.
    #[inline]
    pub fn shorten(&mut self, setup: &Setup, path_of: impl Fn(&mut P) -> &mut Path) {
        if setup.world.is_graded() {
            for ((path, ray), hit) in
                self.paths.iter_mut().map(path_of).zip(&self.rays).zip(&mut self.hits)
            {
                path.bend.shorten(&setup.world, &setup.tracer, ray, hit, &path.photon);
            }
        }
    }

    /// Ends some paths between two rays.
    pub fn retain(&mut self, mut stays: impl FnMut(&mut P) -> bool) {
        for place in (0..self.paths.len()).rev() {
            if !stays(&mut self.paths[place]) {
                self.paths.swap_remove(place);
                self.rays.swap_remove(place);
            }
        }
    }

    /// `follow` puts the next ray in place of the last, and says whether the path lives on. Nothing
    /// branches on that, since it cannot be predicted.
    #[inline(always)]
    pub fn advance(&mut self, mut follow: impl FnMut(usize, &mut P, &mut Ray, &Hit) -> bool) {
        let (all, mut vacancies) = (self.paths.iter_mut().zip(&mut self.rays).zip(&self.hits), 0);
        for (place, ((path, ray), hit)) in all.enumerate() {
            self.ended[vacancies] = place;
            vacancies += usize::from(!follow(place, path, ray, hit));
        }
        self.vacancies = vacancies;
    }
}
