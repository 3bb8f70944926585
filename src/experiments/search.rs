//! The search for an instance on which an algorithm does badly, by simulated annealing.
//!
//! A step changes a few probabilities, weights or patiences. If that raises the ratio by d, it is
//! accepted with probability exp(−d / temperature), and the temperature falls geometrically. The
//! result is an instance with its ratio; nothing proves that it is the worst. Ratios are exact if
//! the starting graph's is. Restarts are independent and seeded by their number, so they can run
//! anywhere and in any order.

use super::Weights;
use super::generators::blank;
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::benchmarks::{Measure, exact_measure};
use crate::analysis::evaluation::{WorkBudget, exact, sample};
use crate::model::{
    Arrival, Document, EdgeEntry, Instance, Offline, Online, Quantity, RandomStream, Refusal,
};
use serde::{Deserialize, Serialize};

/// How a restart scores its graphs.
struct Scoring {
    least_p: f64,
    most_weight: f64,
    /// The steps asked for, over those that are made.
    thinning: u32,
    /// A new low is looked for once in this many steps.
    stride: u32,
    /// The sample that scores a step. Here and below, `None` asks for the exact value.
    quick: Option<Sample>,
    /// The sample that tells a new low.
    careful: Option<Sample>,
    /// The sample for the figure that is reported.
    reported: Option<Sample>,
}

#[derive(Clone, Copy)]
struct Sample {
    seed: u64,
    trials: u32,
}

/// Wider ranges would let rounding pose as a result.
const EXACT: Scoring = Scoring {
    least_p: 1e-3,
    most_weight: 1e4,
    thinning: 1,
    stride: 1,
    quick: None,
    careful: None,
    reported: None,
};
/// A sample misses a rare heavy edge, so there are none. The search picks what was unlucky in its
/// trials, so the figure that it reports comes from others, which have no say in any choice.
const SAMPLED: Scoring = Scoring {
    least_p: 0.05,
    most_weight: 10.0,
    thinning: 6,
    stride: 50,
    quick: Some(Sample { seed: 1, trials: 100 }),
    careful: Some(Sample { seed: 2, trials: 1_000 }),
    reported: Some(Sample { seed: 3, trials: 4_000 }),
};

const FIRST_TEMPERATURE: f64 = 0.02;
/// The factor by which the temperature falls over one restart.
const COOLING: f64 = 0.005;

const UNSCORED: &str = "The search needs the benchmark’s exact value, and an algorithm that it \
                        can run. Choose a smaller size, or another algorithm or benchmark.";

/// What to search for: the algorithm, the benchmark and the kind of graph.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Search {
    pub setup: Setup,
    /// The denominator of the ratio.
    pub against: Measure,
    /// The number of offline vertices.
    pub offline: usize,
    /// The number of online vertices.
    pub online: usize,
    /// The largest patience that a vertex may have.
    pub patience: usize,
    pub weights: Weights,
    /// One probability for all edges of an online vertex.
    pub uniform: bool,
    pub seed: u64,
    /// The number of steps in one restart. A search that samples makes fewer.
    pub steps: u32,
}

/// The instance with the lowest ratio that a restart has met.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Found {
    /// What the search ranks by.
    pub score: f64,
    /// The ratio to report. If it is sampled, its trials had no say in the search.
    pub ratio: Quantity,
    pub restart: u32,
    pub doc: Document,
}

impl Found {
    /// Whether this has the lower score. On a tie the earlier restart wins, so that the order in
    /// which they finish cannot matter.
    pub fn beats(&self, other: &Found) -> bool {
        (self.score, self.restart) < (other.score, other.restart)
    }
}

/// Three significant digits keep what is found readable.
fn tidy(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

impl Search {
    /// How low can DPGreedy go against OPT in random order, with vertex weights?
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

    /// Refuses sizes that are out of range, and an algorithm that is not defined for its arrival
    /// model.
    pub fn check(&self) -> Result<(), Refusal> {
        if ![self.offline, self.online, self.patience].iter().all(|size| (1..=8).contains(size)) {
            return Err("The search takes 1 to 8 vertices a side, and a patience of 1 to 8.".into());
        }
        match self.setup.undefined() {
            Some(why) => Err(why.into()),
            None => Ok(()),
        }
    }

    /// `None` for a graph that is passed over, since a value is out of reach or a solver fails.
    fn ratio(&self, doc: &Document, trials: Option<Sample>) -> Result<Option<Quantity>, Refusal> {
        let graph = Instance::new(doc.clone()).graph;
        let value = match trials {
            None => exact(&graph, self.setup, &mut WorkBudget::standard())
                .map(|known| known.map(|known| known.value)),
            Some(Sample { seed, trials }) => {
                sample(&graph, self.setup, seed, 0..trials, &mut |_| {})
                    .map(|tally| Some(tally.quantity()))
            }
        };
        let value = match value {
            Ok(Some(value)) => value,
            Err(refusal @ Refusal::UserAlgorithm { .. }) => return Err(refusal),
            Ok(None) | Err(_) => return Ok(None),
        };
        let Some(benchmark) = exact_measure(&graph, self.against, self.setup.arrival) else {
            return Ok(None);
        };
        let ratio = if benchmark > 0.0 {
            value.over(&Quantity::exact(benchmark))
        } else {
            Quantity::exact(1.0)
        };
        Ok(ratio.value().is_some().then_some(ratio))
    }

    fn score(&self, doc: &Document, trials: Option<Sample>) -> Result<Option<f64>, Refusal> {
        Ok(self.ratio(doc, trials)?.and_then(|ratio| ratio.value()))
    }

    /// A random starting graph. It lists every pair as an edge, and p = 0 marks an absent one.
    fn start(&self, scoring: &Scoring, random: &mut RandomStream) -> Document {
        let mut doc = blank(self.offline, self.online, self.patience);
        let weight = (self.weights == Weights::Edge).then(|| 1.0.into());
        let cell = |at: usize| EdgeEntry {
            cost: None,
            u: Offline(at % self.offline),
            v: Online(at / self.offline),
            p: 0.5.into(),
            weight: weight.clone(),
        };
        doc.edges = (0..self.offline * self.online).map(cell).collect();
        for _ in 0..3 * doc.edges.len() {
            self.mutate(&mut doc, scoring, random);
        }
        doc
    }

    /// Changes a random edge's probability or weight, or the patience of its online end.
    fn mutate(
        &self,
        doc: &mut Document,
        &Scoring { least_p, most_weight, .. }: &Scoring,
        random: &mut RandomStream,
    ) {
        let at = random.below(doc.edges.len());
        let EdgeEntry { u, v, .. } = doc.edges[at];
        let (p, w) = (doc.edges[at].p.value, doc.weight_of(&doc.edges[at]).value);
        let factor = libm::exp((random.uniform() - 0.5) * [0.1, 1.0, 4.0][random.below(3)]);
        let (p, w) = match random.below(12) {
            0 => (0.0, w),
            1 => (1.0, w),
            2 => (random.uniform(), w),
            3 | 4 => (p * factor, w),
            5..=7 => (p, w * factor),
            // Keeping w·p leaves a greedy ranking as it is, which opens the way to rare heavy
            // edges.
            8..=10 => (p / factor, w * factor),
            _ => {
                let patience = 1 + random.below(self.patience);
                doc.online[v].patience = Some((patience as f64).into());
                return;
            }
        };
        let p = if p > 0.0 { tidy(p.clamp(least_p, 1.0)) } else { 0.0 };
        let w = tidy(w.clamp(1.0 / most_weight, most_weight));
        doc.edges[at].p = p.into();
        if self.uniform && p > 0.0 {
            for edge in &mut doc.edges {
                if edge.v == v && edge.p.value > 0.0 {
                    edge.p = p.into();
                }
            }
        }
        match self.weights {
            Weights::None => {}
            Weights::Vertex => doc.offline[u].weight = w.into(),
            Weights::Edge => doc.edges[at].weight = Some(w.into()),
        }
    }

    fn found(
        &self,
        doc: &Document,
        score: f64,
        restart: u32,
        scoring: &Scoring,
    ) -> Result<Found, Refusal> {
        let ratio = match scoring.reported {
            None => Quantity::exact(score),
            trials => self.ratio(doc, trials)?.ok_or(UNSCORED)?,
        };
        let (algorithm, against) = (self.setup.algorithm.title(), self.against.title());
        // The ratio stays out of the title, which would outlast an edit.
        let title = format!("Found by search: {algorithm} against {against}");
        let edges = doc.edges.iter().filter(|edge| edge.p.value > 0.0).cloned().collect();
        Ok(Found { score, ratio, restart, doc: Document { title, edges, ..doc.clone() } })
    }

    /// Runs one restart. `progress` is shown the lowest so far before each step.
    pub fn run(&self, restart: u32, progress: &mut dyn FnMut(&Found)) -> Result<Found, Refusal> {
        self.check()?;
        let stream = || RandomStream::new(self.seed, 1 + u64::from(restart));
        let is_exact = self.score(&self.start(&EXACT, &mut stream()), None)?.is_some();
        let scoring = if is_exact { &EXACT } else { &SAMPLED };
        let mut random = stream();
        let steps = self.steps.div_ceil(scoring.thinning);
        let mut doc = self.start(scoring, &mut random);
        let mut score = self.score(&doc, scoring.quick)?.ok_or(UNSCORED)?;
        let first_score = self.score(&doc, scoring.careful)?.ok_or(UNSCORED)?;
        let mut best = self.found(&doc, first_score, restart, scoring)?;
        for step in 0..steps {
            progress(&best);
            let temperature =
                FIRST_TEMPERATURE * libm::pow(COOLING, f64::from(step) / f64::from(steps));
            let mut candidate = doc.clone();
            for _ in 0..1 + random.below(2) {
                self.mutate(&mut candidate, scoring, &mut random);
            }
            let allowance = -temperature * libm::log(1.0 - random.uniform());
            if let Some(candidate_score) = self.score(&candidate, scoring.quick)?
                && candidate_score <= score + allowance
            {
                doc = candidate;
                score = candidate_score;
            }
            if (steps - 1 - step) % scoring.stride == 0 {
                let careful_score =
                    if is_exact { Some(score) } else { self.score(&doc, scoring.careful)? };
                if let Some(careful_score) = careful_score
                    && careful_score < best.score - 1e-9
                {
                    best = self.found(&doc, careful_score, restart, scoring)?;
                }
            }
        }
        Ok(best)
    }
}
