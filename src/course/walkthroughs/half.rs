//! Brubach et al.: DPGreedy earns half in any order.

use crate::course::prelude::*;
use crate::course::steps::constraint_ratios::ratio_table;
use crate::course::steps::{lists, relaxations};
use crate::model::Refusal;
use crate::model::probing::reach;
use std::collections::BTreeMap;

/// The words of its steps are in `half.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "half",
    title: "Greedy with patience, in any order",
    subtitle: "Brubach et al. · dual fitting",
    blurb: "With vertex weights, DPGreedy is 1/2-competitive in adversarial order.",
    after: &["patience"],
    script: include_str!("half.txt"),
    example: "every-bound-differs",
    shows_point: |scenario| scenario.run().is_ok_and(|run| run.matches().count() > 1),
    algorithm: Algorithm::DpGreedy,
    arrival: Arrival::Fixed,
    needs: &[Hypothesis::VertexWeights],
    steps: &[
        ("theorem", |scenario| {
            lists::opening(
                scenario,
                ratio(scenario.worst_order()?.0, 0.5, scenario.value(Measure::Opt)?),
            )
        }),
        ("subset-rows", relaxations::opt_in_dp),
        ("dual-dp", relaxations::dual_dp),
        ("dp-earns-most", lists::locally_best),
        ("prices", dual_values),
        ("cover", constraint_ratio),
        ("finish", finish),
        ("tight", tight),
        BREAK_IT,
        Kind::Counterexample.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &["theorem"],
    breaks: &[
        Break {
            name: "vertex-weights",
            graph: || listed("v1,u,1,1,1\nv2,u,1,10,1"),
            twist: Twist::None,
            fails_at: "cover",
            concludes: "theorem",
            skips: &[],
        },
        Break {
            name: "best-list",
            graph: || example("greedy-probe-trap"),
            twist: Twist::Algorithm(Algorithm::GreedyProbe),
            fails_at: "dp-earns-most",
            concludes: "theorem",
            skips: &[],
        },
    ],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::greedy::*;
        &[
            ("theorem", EDGE_WEIGHTS),
            ("theorem", GREEDY_PROBE_ON_ANY_GRAPH),
            ("subset-rows", PROPHET),
            ("dual-dp", UNWEIGHTED_PHI),
            ("prices", GREEDY_PROBE_ON_ANY_GRAPH),
            ("finish", EDGE_WEIGHTS),
            ("tight", KNOWS_THE_GRAPH),
        ]
    },
};

/// The proof's dual solution in the listed order.
struct DualSolution {
    alpha: Vec<f64>,
    /// Σ OPT(v, R) · φ(v, R) for each online vertex.
    beta: Vec<f64>,
    /// For each edge, the probability that its offline end is available when its online end
    /// arrives.
    found: Vec<f64>,
}

impl DualSolution {
    /// Computes it exactly, by carrying the distribution of the available set from one arrival to
    /// the next.
    fn new(scenario: &Scenario) -> Result<Self, Refusal> {
        let graph = scenario.graph;
        let mut dual = Self {
            alpha: vec![0.0; graph.offline_count()],
            beta: Vec::new(),
            found: vec![0.0; graph.edges.len()],
        };
        let mut sets = BTreeMap::from([(vec![true; graph.offline_count()], 1.0f64)]);
        for v in graph.online() {
            let mut beta = 0.0;
            let mut next_sets = BTreeMap::new();
            for (available, probability) in sets {
                beta += probability * scenario.best(v, &available).0;
                for e in graph.edges_of(v).filter(|&e| available[graph.edges[e].u]) {
                    dual.found[e] += probability;
                }
                let mut unmatched = probability;
                for (e, reached) in reach(graph, &scenario.list(v, &available)?) {
                    let edge = graph.edges[e];
                    let matched = probability * reached * edge.p;
                    unmatched -= matched;
                    dual.alpha[edge.u] += matched * edge.w;
                    let mut after = available.clone();
                    after[edge.u] = false;
                    *next_sets.entry(after).or_default() += matched;
                }
                *next_sets.entry(available).or_default() += unmatched.max(0.0);
            }
            sets = next_sets;
            dual.beta.push(beta);
        }
        Ok(dual)
    }

    fn panel(&self, scenario: &Scenario, chosen: Option<EdgeId>) -> Panel {
        let top = largest(self.alpha.iter().chain(&self.beta).copied());
        let picture = scenario
            .picture()
            .with_duals(scenario.instance, &self.alpha, &self.beta, top)
            .choosing(scenario.graph, chosen);
        Panel::new("The dual solution, where β stands for $\\sum OPT(v, R) · φ$", picture)
    }
}

/// Shows the proof's dual solution. The tick compares the sum of α, and that of β, with `E[ALG]`.
fn dual_values(scenario: &Scenario) -> PageResult {
    let dual = DualSolution::new(scenario)?;
    let value = scenario.expected()?;
    let alpha: f64 = dual.alpha.iter().sum();
    let beta: f64 = dual.beta.iter().sum();
    let answer = Answer::number(2.0 * value, format!("{0} + {0}", n3(value)))
        .slip(value, "That is only one of the two sums.");
    Ok(page!(
        format!("{} + {} {} 2 · {}", n3(alpha), n3(beta), eq(alpha + beta, 2.0 * value), n3(value)),
        equal(alpha, value) && equal(beta, value);
        value = n3(value),
    )
    .panel(dual.panel(scenario, None))
    .posing("The graph, with arrivals from top to bottom", scenario.picture())
    .asking(answer))
}

/// Shows the dual constraint of each edge. The tick checks that α / w and the probability that the
/// offline end is found available add up to at least 1.
fn constraint_ratio(scenario: &Scenario) -> PageResult {
    let dual = DualSolution::new(scenario)?;
    let matched = |e: EdgeId| dual.alpha[scenario.graph.edges[e].u] / scenario.graph.edges[e].w;
    let constraint_ratios: Vec<Option<f64>> = scenario
        .graph
        .edge_ids()
        .map(|e| (scenario.graph.edges[e].gain() > 0.0).then(|| matched(e) + dual.found[e]))
        .collect();
    let e = scenario.edge_by(|e| -constraint_ratios[e].unwrap_or(0.0));
    let (edge, sum) = (scenario.graph.edges[e], constraint_ratios[e].unwrap_or(0.0));
    let (matched, found) = (n3(matched(e)), n3(dual.found[e]));
    let numbers = format!(
        "{}: \\, {matched} + {found} = {} {} 1",
        scenario.pair_name(e),
        n3(sum),
        geq(sum, 1.0)
    );
    let holds = constraint_ratios.iter().flatten().all(|&ratio| at_most(1.0, ratio));
    Ok(page!(numbers, holds; u = edge.u, v = edge.v, taken = matched, found)
        .panel(dual.panel(scenario, Some(e)))
        .aside(
            "Left side / right side of each dual constraint",
            ratio_table(scenario, &constraint_ratios, e),
        )
        .picking())
}

/// Concludes the proof. The tick checks that twice `E[ALG]` in the worst order is at least LP-DP,
/// and that at least OPT.
fn finish(scenario: &Scenario) -> PageResult {
    let (least, order) = scenario.worst_order()?;
    let lp = scenario.value(Measure::LpDp)?;
    let opt = scenario.value(Measure::Opt)?;
    let numbers = format!(
        "2 · {} {} {} {} {}",
        n3(least),
        geq(2.0 * least, lp),
        n3(lp),
        geq(lp, opt),
        n3(opt)
    );
    let values = [
        ("LP-DP", lp, Ink::Flow),
        ("OPT", opt, Ink::Muted),
        ("Worst order", least, Ink::Good),
        ("Guaranteed", lp / 2.0, Ink::GoodMid),
    ];
    Ok(page!(numbers, at_most(lp, 2.0 * least) && at_most(opt, lp))
        .remarking(format!("A worst order is {}.", joined(order, ", ")))
        .show("The graph", scenario.picture())
        .aside("Expected weights", bars(&values)))
}

/// Shows a graph on which 1/2 is tight. The tick compares `E[ALG]` in the worst order with OPT / 2.
fn tight(scenario: &Scenario) -> PageResult {
    let instance = example("greedy-half")?;
    let scenario = scenario.on(&instance);
    let (least, _) = scenario.worst_order()?;
    let opt = scenario.value(Measure::Opt)?;
    let answer = Answer::number(least / opt, "\\frac{1 + 0}{1 + 1}")
        .slip(1.0, "When v₂ arrives, its only neighbour is already matched.");
    Ok(page!(
        format!("{} {} \\frac{{1}}{{2}} · {}", short(least), eq(least, opt / 2.0), short(opt)),
        equal(least, opt / 2.0)
    )
    .show("The run", scenario.run_picture(&scenario.run()?, END))
    .posing("The graph", scenario.picture())
    .asking(answer)
    .alike_in_every_case()
    .about(&instance))
}
