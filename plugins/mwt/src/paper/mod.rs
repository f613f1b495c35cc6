//! The levels of Frederickx and Dutré, *Stackless Ray-Object Intersections Using Approximate
//! Minimum Weight Triangulations* (2021): annealing a fixed set of vertices, in which short edges
//! count as contracted.

mod chains;
mod contractible;
mod marks;
mod objective;
mod perturb;
mod refined;
mod restructure;
#[cfg(test)]
mod tests;

use crate::budget::Budget;
use crate::options::{Level, Options};
use crate::triangulation::Triangulation;
use chains::Cooling;
use perturb::Perturbation;

/// How often the contraction length grows, at most, after the main annealing.
const CONTRACTION_STEPS: u32 = 14;

/// Each level's own stage, with its share of the work. `Full` has one such stage for each round.
const STAGES: [(Level, f64); 5] = [
    (Level::Refined, refined::SHARE),
    (Level::Polish, 0.1),
    (Level::Flip, 0.15),
    (Level::Contract, 0.25),
    (Level::Full, 0.6),
];

/// The state of a job: the best mesh so far, and what it may spend.
struct Search {
    best: Triangulation,
    best_weight: f64,
    /// The number of angles over 179° in the input, which no result may exceed.
    obtuse_limit: usize,
    /// The work of each chain in a standard job at effort 1.
    work: f64,
}

/// The lightest mesh that one of the paper's levels finds within the budget. A level goes through
/// the stages of all those before it, so with counted work it starts from the very mesh of the last.
pub(crate) fn optimize(cdt: Triangulation, options: &Options, budget: &Budget) -> Triangulation {
    let mut search = Search {
        best_weight: cdt.weight(),
        obtuse_limit: cdt.obtuse_count(),
        work: (3e5 * cdt.input_size() as f64).min(5e8),
        best: cdt,
    };
    let stages = stages(options);
    let budgets = budget.in_stages(stages.iter().map(|stage| stage.1).collect());
    for ((level, _), budget) in stages.into_iter().zip(budgets).filter(|pair| !pair.1.expired()) {
        match level {
            Level::Refined => refined::search(&mut search, &budget),
            Level::Polish => search.polish(Perturbation::POSITIONS, &budget),
            Level::Flip => search.polish(Perturbation::UNCONTRACTED, &budget),
            Level::Contract => search.contract(search.best.clone(), &budget),
            Level::Full => {
                let mut mesh = search.best.clone();
                restructure::subdivide(&mut mesh);
                search.contract(mesh, &budget);
            }
            Level::Cdt | Level::Direct => {}
        }
    }
    search.best
}

/// The stages that lead up to the level of `options`.
fn stages(options: &Options) -> Vec<(Level, f64)> {
    let count = STAGES.iter().position(|stage| stage.0 == options.level()).map_or(0, |i| i + 1);
    let repeats = |level| match level {
        Level::Refined | Level::Polish | Level::Full if !options.steiner() => 0,
        Level::Full => options.rounds() as usize,
        _ => 1,
    };
    STAGES[..count].iter().flat_map(|&stage| std::iter::repeat_n(stage, repeats(stage.0))).collect()
}

/// The length that temperatures and contraction lengths are shares of: the mean edge's, up to a
/// twentieth of the domain. The paper sets them by hand for each scene.
fn typical_length(mesh: &Triangulation) -> f64 {
    (mesh.weight() / mesh.whole_edges().count() as f64).min(0.05 * mesh.frame.size)
}

impl Search {
    /// Keeps `mesh` if it is the best so far, and returns its weight.
    fn offer(&mut self, mesh: &Triangulation) -> f64 {
        let weight = mesh.weight();
        if crate::is_lighter(weight, self.best_weight) && mesh.obtuse_count() <= self.obtuse_limit {
            (self.best, self.best_weight) = (mesh.clone(), weight);
        }
        weight
    }

    fn report(&self, budget: &Budget, done: f64) {
        budget.report(done, &self.best, self.best_weight);
    }

    /// Anneals the best mesh without fuzzy contraction.
    fn polish(&mut self, perturbations: &[Perturbation], budget: &Budget) {
        let length = typical_length(&self.best);
        let cooling = Cooling { temperature: [0.1 * length, 0.0005 * length], epsilon: None };
        self.anneal(self.best.clone(), perturbations, cooling, budget);
    }

    /// Anneals with fuzzy contraction, then contracts for good, with a growing contraction length.
    fn contract(&mut self, mesh: Triangulation, budget: &Budget) {
        // All of these start lower than the paper's, which suit runs of hours.
        let length = typical_length(&mesh);
        let (cold, mut epsilon) = (0.002 * length, 0.03 * length);
        let main =
            Cooling { temperature: [0.1 * length, cold], epsilon: Some([0.25 * length, epsilon]) };
        let mut mesh = self.anneal(mesh, Perturbation::ALL, main, &budget.stage(0.0, 0.5));
        let temperature = [0.01 * length, 0.25 * cold];
        let mut least = f64::INFINITY;
        let steps = budget.stage(0.5, 0.95);
        for step in (0..CONTRACTION_STEPS).take_while(|_| !steps.expired()) {
            let share = |step| f64::from(step) / f64::from(CONTRACTION_STEPS);
            let budget = steps.stage(share(step), share(step + 1));
            let fuzzy = Cooling { temperature, epsilon: Some([epsilon; 2]) };
            restructure::contract_short_edges(&mut mesh, epsilon);
            for (from, to) in [(0.0, 0.35), (0.35, 0.7)] {
                mesh = self.anneal(mesh, Perturbation::ALL, fuzzy, &budget.stage(from, to));
                if restructure::contract_short_edges(&mut mesh, epsilon) == 0 {
                    break;
                }
            }
            mesh = self.flip_and_polish(mesh, temperature, &budget.stage(0.7, 1.0));
            let weight = self.offer(&mesh);
            least = weight.min(least);
            if weight > 1.1 * least {
                break;
            }
            epsilon *= 1.3;
        }
        self.flip_and_polish(self.best.clone(), temperature, &budget.stage(0.95, 1.0));
    }

    /// Flips greedily and polishes in turn, until no flip is left or twice over.
    fn flip_and_polish(
        &mut self,
        mut mesh: Triangulation,
        temperature: [f64; 2],
        budget: &Budget,
    ) -> Triangulation {
        let cooling = Cooling { temperature, epsilon: None };
        restructure::flip_greedily(&mut mesh);
        self.offer(&mesh);
        for (from, to) in [(0.0, 0.7), (0.7, 1.0)] {
            mesh = self.anneal(mesh, Perturbation::UNCONTRACTED, cooling, &budget.stage(from, to));
            if restructure::flip_greedily(&mut mesh) == 0 {
                break;
            }
            self.offer(&mesh);
        }
        mesh
    }
}
