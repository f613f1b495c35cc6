//! Markov chains that cool side by side, and are resampled from each other.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::Search;
use super::objective::Objective;
use super::perturb::{Perturbation, Proposer};
use crate::Random;
use crate::budget::{Budget, Pace};
use crate::triangulation::Triangulation;

/// The number of chains in a job of counted work, whose result may not depend on the threads.
const COUNTED_CHAINS: usize = 4;

/// The acceptance rate that explores a space of many dimensions fastest.
const TARGET_ACCEPTANCE: f64 = 0.23;

/// The first and last values of what falls, exponentially, during a run.
#[derive(Clone, Copy)]
pub(super) struct Cooling {
    pub temperature: [f64; 2],
    /// The contraction length, or `None` to polish without fuzzy contraction.
    pub epsilon: Option<[f64; 2]>,
}

/// A perturbation, and how it has fared.
struct Strategy {
    kind: Perturbation,
    /// The paper's λ: how far vertices go, or how many.
    boldness: f64,
    work: u64,
}

pub(super) struct Chain {
    strategies: Vec<Strategy>,
    proposer: Proposer,
}

impl Chain {
    pub fn new(mesh: &Triangulation, kinds: &[Perturbation], seed: u64) -> Self {
        let strategy = |&kind: &Perturbation| Strategy {
            kind,
            boldness: kind.boldness_range().start,
            work: 0,
        };
        let proposer = Proposer::new(mesh, Random::seed_from_u64(seed));
        Self { strategies: kinds.iter().map(strategy).collect(), proposer }
    }

    /// Makes one Metropolis step with the strategy that has had least work, and returns the work.
    /// The second value says whether the step was taken, if it changed anything.
    pub fn step(&mut self, state: &mut Objective, temperature: f64) -> (u64, Option<bool>) {
        let Some(strategy) = self.strategies.iter_mut().min_by_key(|strategy| strategy.work) else {
            return (1, None);
        };
        let before = state.work;
        let changed = self.proposer.propose(state, strategy.kind, strategy.boldness);
        let accepted = changed.then(|| {
            let limit = -temperature * (1.0 - self.proposer.random.random::<f64>()).ln();
            let accepted = state.update().is_some_and(|change| change < limit);
            if accepted {
                state.commit()
            } else {
                state.undo()
            }
            let surprise = f64::from(accepted) - TARGET_ACCEPTANCE;
            let range = strategy.kind.boldness_range();
            strategy.boldness =
                (strategy.boldness * (1.0 + 0.05 * surprise)).clamp(range.start, range.end);
            accepted
        });
        let work = state.work - before + 2;
        strategy.work += work;
        (work, accepted)
    }
}

impl Search {
    /// Anneals `mesh`, and returns the final state of the chain that ends lowest.
    pub(super) fn anneal(
        &mut self,
        mesh: Triangulation,
        kinds: &[Perturbation],
        cooling: Cooling,
        budget: &Budget,
    ) -> Triangulation {
        if budget.expired() {
            return mesh;
        }
        let mut random = budget.random();
        let count = budget.timed_threads().unwrap_or(COUNTED_CHAINS);
        let mut chains: Vec<_> =
            (0..count).map(|_| Chain::new(&mesh, kinds, random.random())).collect();
        let least = 100.0 * f64::from(mesh.slots());
        let mut meshes = vec![mesh; count];
        let mut pace = Pace::new(budget, self.work);
        while let Some(lap) = pace.lap(least, least, 0.0) {
            let fall =
                |[first, last]: [f64; 2], share| first * (last / first).powf(lap.done(share));
            let epsilon = cooling.epsilon.map(|range| fall(range, 1.0));
            let run = |(chain, mesh): (&mut Chain, &mut Triangulation)| {
                let mut state = Objective::new(mesh, epsilon);
                let mut work = 0;
                while (work as f64) < lap.work && !budget.expired() {
                    let temperature = fall(cooling.temperature, work as f64 / lap.work);
                    work += (0..16).map(|_| chain.step(&mut state, temperature).0).sum::<u64>();
                }
                state.value()
            };
            let values: Vec<_> =
                chains.par_iter_mut().zip(&mut meshes).with_max_len(1).map(run).collect();
            resample(&mut meshes, &values, fall(cooling.temperature, 1.0), &mut random);
            self.offer(&meshes[0]);
            self.report(budget, lap.done(1.0));
        }
        meshes.swap_remove(0)
    }
}

/// Gives the first chain the lowest state, and each other one a state drawn by Boltzmann's law.
fn resample(
    meshes: &mut Vec<Triangulation>,
    values: &[f64],
    temperature: f64,
    random: &mut Random,
) {
    let numbers: Vec<_> = (0..values.len()).collect();
    let lowest = (0..values.len()).min_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0);
    let odds = |&number: &usize| ((values[lowest] - values[number]) / temperature).exp();
    let drawn =
        (1..values.len()).map(|_| *numbers.choose_weighted(random, odds).unwrap_or(&lowest));
    *meshes = std::iter::once(lowest).chain(drawn).map(|number| meshes[number].clone()).collect();
}
