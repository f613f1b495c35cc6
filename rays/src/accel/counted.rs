//! What each ray costs.
#![warn(missing_docs)]

use super::{Hit, Operations, Query, Ray, Tracer};
use crate::error::Result;

/// A ray's nearest hit, and the operations that it took to find.
#[derive(Clone, Copy, Debug)]
pub struct CountedHit {
    hit: Hit,
    operations: Operations,
    kinds: usize,
}

impl CountedHit {
    /// The hit, as [`Tracer::cast`] gives it.
    pub fn hit(&self) -> Hit {
        self.hit
    }

    /// The count of each kind of operation, in the order of [`Tracer::counters`].
    pub fn operations(&self) -> &[u32] {
        &self.operations[..self.kinds]
    }

    /// The operations of all kinds together.
    pub fn total(&self) -> u64 {
        self.operations().iter().copied().map(u64::from).sum()
    }
}

impl Tracer {
    /// The nearest hit of each ray, with its operations. It is slower than [`Self::cast_batch`], and
    /// fails as [`Self::check`] does.
    ///
    /// ```
    /// use flatlight_rays::{Ray, Segment, Tracer};
    ///
    /// let tracer = Tracer::new(&[Segment::new((2.0, -1.0), (3.0, 1.0))])?;
    /// let counted = tracer.cast_counted(&[Ray::new((0.0, 0.0), (1.0, 0.0))])?;
    /// assert_eq!(counted[0].hit().distance(), 2.5);
    /// assert_eq!(counted[0].operations().len(), tracer.counters().len());
    /// assert!(counted[0].total() > 0);
    /// # Ok::<(), flatlight_rays::Error>(())
    /// ```
    pub fn cast_counted(&self, rays: &[Ray]) -> Result<Vec<CountedHit>> {
        let (mut hits, mut counts, kinds) = (Vec::new(), Vec::new(), self.counters().len());
        self.query(Query::Nearest, rays, &mut hits, Some(&mut counts));
        self.check()?;
        let pairs = hits.into_iter().zip(counts);
        Ok(pairs.map(|(hit, operations)| CountedHit { hit, operations, kinds }).collect())
    }
}
