//! The hunt for an instance on which an algorithm does badly: simulated annealing, scored by exact values only.
//! Restarts are independent and seeded by their number, so they can run anywhere and in any order.

use super::{Stream, Weights, generators::blank};
#[cfg(any(test, target_arch = "wasm32"))]
use crate::algorithms::Algorithm;
use crate::algorithms::Setup;
use crate::benchmarks::{Measure, exact_measure};
use crate::evaluation::{Work, exact};
#[cfg(any(test, target_arch = "wasm32"))]
use crate::model::Arrival;
use crate::model::{Document, EdgeEntry, Instance, Offline, Online, Refusal};
use serde::{Deserialize, Serialize};

/// Wider ranges would let rounding pose as a result.
const LEAST_P: f64 = 1e-3;
const MOST_WEIGHT: f64 = 1e4;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Search {
    pub setup: Setup,
    pub against: Measure,
    pub offline: usize,
    pub online: usize,
    /// The most that a vertex may have.
    pub patience: usize,
    pub weights: Weights,
    /// One probability for all edges of an online vertex.
    pub uniform: bool,
    pub seed: u64,
    /// In one restart.
    pub steps: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Found {
    pub ratio: f64,
    pub restart: u32,
    pub doc: Document,
}

impl Found {
    /// On a tie the earlier restart wins, so that the order in which they finish cannot matter.
    pub fn beats(&self, other: &Found) -> bool {
        (self.ratio, self.restart) < (other.ratio, other.restart)
    }
}

/// Three significant digits keep what is found readable.
fn tidy(value: f64) -> f64 {
    crate::model::decimal(&format!("{value:.2e}")).unwrap_or(value)
}

impl Search {
    /// Is DPGreedy ever below 1 − 1/e of OPT in random order, with vertex weights?
    #[cfg(any(test, target_arch = "wasm32"))]
    pub fn conjecture() -> Self {
        let setup = Setup::new(Algorithm::DpGreedy, Arrival::Random);
        Self {
            setup,
            against: Measure::Opt,
            offline: 3,
            online: 3,
            patience: 2,
            weights: Weights::Vertex,
            uniform: false,
            seed: 7,
            steps: 3_000,
        }
    }

    pub fn check(&self) -> Result<(), Refusal> {
        if ![self.offline, self.online, self.patience].iter().all(|size| (1..=8).contains(size)) {
            return Err("The search takes 1 to 8 vertices a side, and a patience of 1 to 8.".into());
        }
        self.setup.undefined().map_or(Ok(()), |why| Err(why.into()))
    }

    fn ratio(&self, doc: &Document) -> Result<Option<f64>, Refusal> {
        let graph = Instance::new(doc.clone()).graph;
        let share = |value: f64| {
            let whole = exact_measure(&graph, self.against, self.setup.arrival)?;
            Some(if whole > 0.0 { value / whole } else { 1.0 })
        };
        match exact(&graph, self.setup, &mut Work::standard()) {
            Err(refusal @ Refusal::Rule { .. }) => Err(refusal),
            // A graph on which a solver fails is passed over.
            known => Ok(known.ok().and_then(|known| share(known?.value.as_exact()?))),
        }
    }

    fn start(&self, coins: &mut Stream) -> Document {
        let mut doc = blank(self.offline, self.online, self.patience);
        let weight = (self.weights == Weights::Edge).then(|| 1.0.into());
        let cell = |at: usize| EdgeEntry {
            u: Offline(at % self.offline),
            v: Online(at / self.offline),
            p: 0.5.into(),
            weight: weight.clone(),
        };
        doc.edges = (0..self.offline * self.online).map(cell).collect();
        (0..3 * doc.edges.len()).for_each(|_| self.mutate(&mut doc, coins));
        doc
    }

    fn mutate(&self, doc: &mut Document, coins: &mut Stream) {
        let at = coins.below(doc.edges.len());
        let EdgeEntry { u, v, .. } = doc.edges[at];
        let (p, w) = (doc.edges[at].p.value, doc.weight_of(&doc.edges[at]).value);
        let factor = libm::exp((coins.uniform() - 0.5) * [0.1, 1.0, 4.0][coins.below(3)]);
        let (p, w) = match coins.below(12) {
            0 => (0.0, w),
            1 => (1.0, w),
            2 => (coins.uniform(), w),
            3 | 4 => (p * factor, w),
            5..=7 => (p, w * factor),
            // Keeping w·p leaves a greedy ranking as it is, which opens the way to rare heavy edges.
            8..=10 => (p / factor, w * factor),
            _ => return doc.online[v].patience = ((1 + coins.below(self.patience)) as f64).into(),
        };
        let (p, w) =
            (if p > 0.0 { tidy(p.clamp(LEAST_P, 1.0)) } else { 0.0 }, tidy(w.clamp(1.0 / MOST_WEIGHT, MOST_WEIGHT)));
        doc.edges[at].p = p.into();
        if self.uniform && p > 0.0 {
            doc.edges.iter_mut().filter(|edge| edge.v == v && edge.p.value > 0.0).for_each(|edge| edge.p = p.into());
        }
        match self.weights {
            Weights::None => {}
            Weights::Vertex => doc.offline[u].weight = w.into(),
            Weights::Edge => doc.edges[at].weight = Some(w.into()),
        }
    }

    /// One restart. `progress` hears of each new low.
    pub fn run(&self, restart: u32, progress: &mut dyn FnMut(&Found)) -> Result<Found, Refusal> {
        self.check()?;
        let mut coins = Stream::new(self.seed, 1 + u64::from(restart));
        let mut doc = self.start(&mut coins);
        let unscored = "The search scores by exact values only, and these have none. Choose a smaller size, or another \
            algorithm or benchmark.";
        let mut ratio = self.ratio(&doc)?.ok_or(unscored)?;
        let found = |ratio: f64, doc: &Document| {
            let title =
                format!("Found by search: {} at {ratio:.4} of {}", self.setup.algorithm.title(), self.against.title());
            Found {
                ratio,
                restart,
                doc: Document {
                    title,
                    edges: doc.edges.iter().filter(|edge| edge.p.value > 0.0).cloned().collect(),
                    ..doc.clone()
                },
            }
        };
        let mut best = found(ratio, &doc);
        progress(&best);
        for step in 0..self.steps {
            let temperature = 0.02 * libm::pow(0.005, f64::from(step) / f64::from(self.steps));
            let mut candidate = doc.clone();
            (0..1 + coins.below(2)).for_each(|_| self.mutate(&mut candidate, &mut coins));
            let allowance = -temperature * libm::log(1.0 - coins.uniform());
            if let Some(score) = self.ratio(&candidate)?.filter(|&score| score <= ratio + allowance) {
                (doc, ratio) = (candidate, score);
                if ratio < best.ratio - 1e-9 {
                    best = found(ratio, &doc);
                    progress(&best);
                }
            }
        }
        Ok(best)
    }
}
