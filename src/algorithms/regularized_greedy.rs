//! Regularized Greedy (Huang, Lee, Lu and Shu, arXiv 2410.06868): take the vertex whose loss lowers
//! a potential least.

use super::common::baseline;
use super::common::reference::{self, Reference};
use super::common::scored::{self, Order, Rule};
use super::{Definition, Extras, Knowledge, Play, Setup};
use crate::display::narration::{CodeLine, LineKind, Moment, Pseudocode};
use crate::model::{Edge, EdgeId, Graph, Offline, Online, Star};
use crate::run::{AlgorithmState, PlannerResult};
use std::sync::Arc;

pub(super) const DEFINITION: Definition = Definition {
    name: "regularized-greedy",
    title: "Regularized Greedy",
    knows: Knowledge::Graph,
    play: Play::Planned(planner),
    guarantee: |graph, setup| baseline::never_idle(graph, setup, PUBLISHED),
    exact: baseline::sampled,
    pseudocode: |_| {
        Pseudocode::new(
            "Regularized Greedy · Huang, Lee, Lu and Shu",
            &[reference::FIND, CodeLine::EACH, LIST, CodeLine::PROBE, CodeLine::MATCH],
        )
    },
    plan_sentence,
    reasons: |moment| scored::reasons(moment, &["X", "Cost"], CAPTION),
    extras: Extras { cost, ..reference::WITH_TOTALS },
};

const PUBLISHED: &str = "Huang, Lee, Lu and Shu (arXiv 2410.06868) prove a competitive ratio \
                         above 1 − 1/e for i.i.d. arrivals with deterministic edges, taking x \
                         from their own LP. Here x comes from sampled matchings or from LP-new.";
const LIST: CodeLine =
    CodeLine::new(1, LineKind::Plan, "list the available $u$ by increasing cost to later arrivals");
const CAPTION: &str = "Matching a vertex costs more if optimal matchings often use it (X is \
                       large), and if other arrivals have few other available neighbours.";
/// A type with this much x on free vertices is as well off as it can be.
const ENOUGH: f64 = 0.4253;

struct Potential {
    reference: Arc<Reference>,
    arrivals: usize,
    masses: Vec<f64>,
    /// For each offline vertex, the types that have x on it.
    users: Vec<Vec<(Online, f64)>>,
    /// Each type's x on free vertices: at the start, and now.
    whole: Vec<f64>,
    left: Vec<f64>,
    /// What the two parts of the cost count at this time.
    factors: (f64, f64),
}

fn planner(graph: &Graph, setup: Setup) -> PlannerResult<'_> {
    let reference = Reference::of(graph, setup)?;
    let (mut users, mut whole) =
        (vec![Vec::new(); graph.offline_count()], vec![0.0; graph.online_count()]);
    for (edge, &x) in graph.edges.iter().zip(&reference.x).filter(|own| *own.1 > 0.0) {
        users[edge.u].push((edge.v, x));
        whole[edge.v] += x;
    }
    let (arrivals, masses) = (graph.arrival_count(setup.arrival), graph.masses(setup.arrival));
    scored::planner(
        graph,
        Potential {
            reference,
            arrivals,
            masses,
            users,
            left: whole.clone(),
            whole,
            factors: (0.0, 0.0),
        },
    )
}

impl Rule for Potential {
    const ORDER: Order = Order::LowestFirst;

    fn begin(&mut self) {
        self.left.copy_from_slice(&self.whole);
    }

    fn arrive(&mut self, _: &Star, earlier: usize) -> f64 {
        let (slow, fast, rest) = (
            1.0 - libm::log(1.0 - ENOUGH),
            1.0 / ENOUGH,
            1.0 - earlier as f64 / self.arrivals as f64,
        );
        let (first, second) = (libm::exp(-slow * rest), libm::exp(-fast * rest));
        self.factors = (
            1.0 - (fast * first - slow * second) / (fast - slow),
            (first - second) / (fast - slow),
        );
        0.0
    }

    fn weigh(&self, _: EdgeId, edge: &Edge) -> [f64; 2] {
        let harm = |&(v, x): &(Online, f64)| {
            self.masses[v] * (self.left[v].min(ENOUGH) - (self.left[v] - x).min(ENOUGH))
        };
        let (total, harm) =
            (self.reference.totals[edge.u], self.users[edge.u].iter().map(harm).sum::<f64>());
        [total, self.factors.0 * total + self.factors.1 * harm / ENOUGH]
    }

    fn matched(&mut self, u: Offline) {
        self.users[u].iter().for_each(|&(v, x)| self.left[v] -= x);
    }

    fn describe(&self, prepared: &mut AlgorithmState) {
        self.reference.describe(prepared);
    }
}

/// A score looks at the vertex's types. Under LP-new's x few of them count.
fn cost(graph: &Graph, setup: Setup) -> f64 {
    let degree = if reference::is_plain(graph) {
        graph.edges.len() as f64 / graph.offline_count().max(1) as f64
    } else {
        0.0
    };
    baseline::cost(graph, setup) * (1.0 + degree / 20.0)
}

fn plan_sentence(moment: &Moment) -> String {
    moment.unless_stuck(|v, names| {
        format!(
            "{v} prefers the available neighbour whose loss costs later arrivals least, and will \
             probe {names}."
        )
    })
}
