//! Checkpoints and shards.

use std::path::Path;
use std::sync::OnceLock;

use super::{Job, choice, fingerprint, plan};
use crate::error::{Error, Result};
use crate::film::{Checkpoint, Share};
use crate::integrators::Plan;
use crate::scene::settings::Integrator;

impl Job {
    /// Stores all that has been rendered, for [`Self::resume`].
    pub fn save_checkpoint(&self, path: impl AsRef<Path>) -> Result<()> {
        let passes = self.passes.start..self.next_pass;
        let proposal = self.scene.proposal.as_deref();
        Checkpoint::write(path.as_ref(), self.identity()?, proposal, passes, &self.film)
    }

    /// Takes up a checkpoint of the same render in place of what this job has so far. False if there is
    /// no such file yet.
    pub fn resume(&mut self, path: impl AsRef<Path>) -> Result<bool> {
        let path = path.as_ref();
        let Some(found) = Checkpoint::read(path)? else {
            self.identity()?;
            return Ok(false);
        };
        if found.render != self.identity()? && !self.adopt(&found.render)? {
            let cause = "this checkpoint is of another scene, or of another width, integrator, seed, --set or --light";
            return Err(Checkpoint::refusal(path, cause));
        }
        let held = found.passes.clone();
        if held.start != self.passes.start
            || (self.options.shard.is_some() && held.end > self.passes.end)
        {
            let cause = "this checkpoint is of another shard, or of a shard of other samples";
            return Err(Error::in_file(path, cause));
        }
        if !found.restore(&mut self.film) {
            return Err(Error::in_file(path, "this checkpoint has the wrong size"));
        }
        (self.next_pass, self.passes.end) = (held.end, self.passes.end.max(held.end));
        (self.gauge, self.next_look) = Default::default();
        self.gauge_noise();
        Ok(true)
    }

    /// Goes over to the integrator that a stored render of this scene began with, unless one was named.
    fn adopt(&mut self, identity: &str) -> Result<bool> {
        if !choice::is_open(&self.scene, &self.options) {
            return Ok(false);
        }
        for integrator in Integrator::ALL {
            if self.fingerprint(&Plan { integrator, ..self.setup.plan.clone() })? == identity {
                self.setup
                    .switch(integrator, plan::samples(&self.scene, &self.options, integrator));
                self.passes = Self::passes_of(&self.options, &self.setup.plan);
                self.identity = OnceLock::from(Ok(identity.to_owned()));
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn fingerprint(&self, plan: &Plan) -> Result<String> {
        fingerprint::of(&self.scene, plan, &self.options)
    }

    /// Which part of which render this is, if it is a shard.
    pub(super) fn share(&self) -> Result<Option<Share>> {
        let Some((_, shards)) = self.options.shard else { return Ok(None) };
        let passes = self.passes.start..self.next_pass;
        Ok(Some(Share {
            render: self.identity()?.into(),
            passes: vec![passes],
            planned_passes: self.setup.plan.passes(),
            shards,
            paths: self.film.paths,
        }))
    }

    /// Taken once, so that a drawing that is edited during a long render does not rename it.
    pub(super) fn identity(&self) -> Result<&str> {
        let take = || self.fingerprint(&self.setup.plan);
        self.identity.get_or_init(take).as_deref().map_err(Clone::clone)
    }
}
