//! Which theorem covers an algorithm on this instance under this arrival model, or which assumption fails.

use super::{Measure, finite_guarantee};
use crate::algorithms::{Algorithm, Setup};
use crate::model::{Arrival, F, Graph, fixed};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Standing {
    Proved,
    /// The ratio is proved, and a better one is conjectured.
    Conjectured,
    Uncovered,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Guarantee {
    pub standing: Standing,
    /// The proved share of `against`.
    pub ratio: Option<f64>,
    pub against: Measure,
    pub headline: String,
    pub detail: String,
    /// The walkthrough that explains it.
    pub lesson: Option<&'static str>,
}

/// The first case of Theorem 4.6 that a vertex-weighted graph meets.
pub(crate) fn theorem_4_6_case(graph: &Graph) -> Option<&'static str> {
    let cases = [
        (graph.has_unit_patience(), "no vertex can probe twice"),
        (graph.is_unweighted(), "all weights are equal"),
        (graph.is_vertex_uniform(), "each online vertex has one probability on all its edges"),
    ];
    cases.into_iter().find(|case| case.0).map(|case| case.1)
}

fn proved(source: &str, ratio: f64, detail: impl Into<String>, lesson: Option<&'static str>) -> Guarantee {
    let share = if ratio == F {
        "1 − 1/e".into()
    } else if ratio == 0.5 {
        "1/2".into()
    } else {
        fixed(ratio, 3)
    };
    Guarantee {
        standing: Standing::Proved,
        ratio: Some(ratio),
        against: Measure::LpNew,
        headline: format!("{source}: at least {share}"),
        detail: detail.into(),
        lesson,
    }
}

fn uncovered(headline: &str, detail: &str, lesson: Option<&'static str>) -> Guarantee {
    Guarantee {
        standing: Standing::Uncovered,
        ratio: None,
        against: Measure::LpNew,
        headline: format!("No guarantee: {headline}"),
        detail: detail.into(),
        lesson,
    }
}

fn greedy(graph: &Graph, setup: Setup) -> Guarantee {
    let (case, is_fixed) = (theorem_4_6_case(graph), setup.arrival == Arrival::Fixed);
    let half = |detail: &str| proved("Brubach et al.", 0.5, detail, Some("half"));
    match (setup.algorithm, case) {
        _ if !graph.is_vertex_weighted() => uncovered(
            "edge weights",
            "The greedy theorems need all edges at an offline vertex to weigh the same.",
            None,
        ),
        (Algorithm::StochasticGreedy, _) if !graph.has_unit_patience() => uncovered(
            "patience above 1",
            "Theorem 4.1 needs patience 1. StochasticGreedy makes one probe however many are allowed.",
            Some("patience"),
        ),
        (Algorithm::GreedyProbe, None) => uncovered(
            "outside Theorem 4.6",
            "It needs equal weights, or one probability at each online vertex, or patience 1. None holds here.",
            Some("theorem-4-6"),
        ),
        _ if is_fixed => half(
            "Each arrival earns the most it can from the free vertices, which secures half in any \
             order. 1 − 1/e needs a random order.",
        ),
        (Algorithm::StochasticGreedy, _) => proved(
            "Theorem 4.1 applies",
            F,
            "The weights are on the offline vertices and no vertex can probe twice.",
            Some("theorem-4-1"),
        ),
        (Algorithm::GreedyProbe, Some(case)) => proved(
            "Theorem 4.6 applies",
            F,
            format!("The weights are on the offline vertices and {case}."),
            Some("theorem-4-6"),
        ),
        (_, Some(case)) => proved(
            "Theorem 4.6 applies",
            F,
            format!("Since {case}, DPGreedy is GreedyProbe up to ties."),
            Some("theorem-4-6"),
        ),
        (_, None) => Guarantee {
            standing: Standing::Conjectured,
            headline: "1/2 is proved; Conjecture 4.1 says 1 − 1/e".into(),
            lesson: Some("conjecture-4-1"),
            ..half(
                "Brubach et al. prove 1/2 in any order. No case of Theorem 4.6 holds here, so 1 − 1/e \
                 is only conjectured.",
            )
        },
    }
}

pub(crate) fn guarantee(graph: &Graph, setup: Setup) -> Guarantee {
    let n = graph.arrival_count(setup.arrival);
    let mut found = match (setup.algorithm, setup.arrival) {
        (Algorithm::Secretary, Arrival::Fixed) => uncovered(
            "fixed order",
            "Theorem 6.2 needs a random order. An adversary can put the best arrivals in the part that is passed.",
            Some("theorem-6-2"),
        ),
        (Algorithm::Secretary, _) => proved(
            "Theorem 6.2 applies",
            finite_guarantee(setup.pass, n),
            format!(
                "This is the figure for n = {n} and this pass fraction. At a fraction of 1/e it tends \
                 to 1/e as n grows."
            ),
            Some("theorem-6-2"),
        ),
        (Algorithm::LpRounding, Arrival::Iid) => {
            return proved(
                "Theorem 8.6 applies",
                F,
                "Known i.i.d. arrivals, with any weights and patience.",
                Some("theorem-8-6"),
            );
        }
        (Algorithm::LpRounding, _) if graph.is_vertex_weighted() => proved(
            "Theorem 7.1 applies",
            F,
            "The graph is known and has vertex weights, so any order will do.",
            Some("theorem-7"),
        ),
        (Algorithm::LpRounding, Arrival::Random) => proved(
            "Theorem 7.2 applies",
            0.5,
            "The graph is known and the order is random. With edge weights, Example 7.3 shows that 1/2 is tight.",
            Some("theorem-7"),
        ),
        (Algorithm::LpRounding, _) => uncovered(
            "edge weights in a fixed order",
            "Theorem 7.1 needs vertex weights, and Theorem 7.2 a random order.",
            Some("theorem-7"),
        ),
        (Algorithm::AttenuatedRounding, Arrival::Iid) => {
            uncovered("not defined under i.i.d.", setup.undefined().unwrap_or_default(), Some("theorem-8-6"))
        }
        (Algorithm::AttenuatedRounding, arrival) => proved(
            "From another paper",
            if arrival == Arrival::Random { F } else { 0.5 },
            "Later work by the same authors (arXiv 2102.04325) reaches this ratio with any weights.",
            Some("theorem-7"),
        ),
        (Algorithm::Ranking, _) if graph.edges.iter().any(|edge| edge.p < 1.0) => uncovered(
            "uncertain edges",
            "Ranking comes from other papers, whose 1 − 1/e needs every probability to be 0 or 1.",
            None,
        ),
        (Algorithm::Ranking, _) if !graph.is_vertex_weighted() => {
            uncovered("edge weights", "Ranking comes from other papers, whose 1 − 1/e needs vertex weights.", None)
        }
        (Algorithm::Ranking, _) => proved(
            "From other papers",
            F,
            "Karp, Vazirani and Vazirani, and with weights Aggarwal et al.: every edge here is sure.",
            None,
        ),
        (Algorithm::Optimal, _) => {
            let detail = "It sees the whole graph and probes in any order. Ratios are measured against it.";
            return Guarantee {
                against: Measure::Opt,
                headline: "This is the benchmark, OPT".into(),
                ..proved("", 1.0, detail, Some("model"))
            };
        }
        (Algorithm::Manual, _) => {
            uncovered("you choose the probes", "Each choice is priced against the best online policy.", Some("model"))
        }
        _ => greedy(graph, setup),
    };
    // These theorems hold for each drawn graph, so they compare with its OPT and not with the type graph's LP.
    if setup.arrival == Arrival::Iid && found.ratio.is_some() {
        found.against = Measure::Opt;
        found
            .detail
            .push_str(" I.i.d. arrivals are a random order of the drawn graph, so the ratio holds against OPT.");
    }
    found
}
