//! Brubach et al.: DPGreedy earns half in any order.

use crate::course::prelude::*;
use crate::course::steps::covers::cover_table;
use crate::course::steps::{lists, relaxations};
use crate::model::Refusal;
use crate::model::probing::reach;
use std::collections::BTreeMap;

pub(crate) const LESSON: Lesson = Lesson {
    id: "half",
    title: "Greedy with patience, in any order",
    subtitle: "Brubach et al. · dual fitting",
    blurb: "With vertex weights, DPGreedy is 1/2-competitive in adversarial order.",
    after: &["patience"],
    script: include_str!("half.txt"),
    example: "every-bound-differs",
    shows_point: |lab| lab.run().is_ok_and(|run| run.matches().count() > 1),
    algorithm: Algorithm::DpGreedy,
    arrival: Arrival::Fixed,
    needs: &[Need::VertexWeights],
    steps: &[
        ("theorem", |lab| {
            lists::opening(lab, ratio(lab.worst_order()?.0, 0.5, lab.value(Measure::Opt)?))
        }),
        ("subset-rows", relaxations::opt_in_dp),
        ("dual-dp", relaxations::dual_dp),
        ("dp-earns-most", lists::locally_best),
        ("prices", prices),
        ("cover", cover),
        ("finish", finish),
        ("tight", tight),
        BREAK_IT,
        PROOF,
    ],
    slides: &[],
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
            twist: Twist::Rule(Algorithm::GreedyProbe),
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
struct Prices {
    alpha: Vec<f64>,
    /// Σ OPT(v, R) · φ(v, R) for each online vertex.
    beta: Vec<f64>,
    /// For each edge, the probability that its offline end is available when its online end arrives.
    found: Vec<f64>,
}

impl Prices {
    fn new(lab: &Lab) -> Result<Self, Refusal> {
        let graph = lab.graph;
        let mut prices = Self {
            alpha: vec![0.0; graph.offline_count()],
            beta: Vec::new(),
            found: vec![0.0; graph.edges.len()],
        };
        let mut sets = BTreeMap::from([(vec![true; graph.offline_count()], 1.0)]);
        for v in graph.online() {
            let mut beta = 0.0;
            for (free, chance) in std::mem::take(&mut sets) {
                beta += chance * lab.best(v, &free).0;
                graph
                    .edges_of(v)
                    .filter(|&e| free[graph.edges[e].u])
                    .for_each(|e| prices.found[e] += chance);
                let mut unmatched = chance;
                for (e, reached) in reach(graph, &lab.list(v, &free)?) {
                    let (edge, mut after) = (graph.edges[e], free.clone());
                    let matched = chance * reached * edge.p;
                    (after[edge.u], unmatched) = (false, unmatched - matched);
                    prices.alpha[edge.u] += matched * edge.w;
                    *sets.entry(after).or_default() += matched;
                }
                *sets.entry(free).or_default() += unmatched.max(0.0);
            }
            prices.beta.push(beta);
        }
        Ok(prices)
    }

    fn panel(&self, lab: &Lab, chosen: Option<EdgeId>) -> Panel {
        let top = largest(self.alpha.iter().chain(&self.beta).copied());
        let picture = lab
            .picture()
            .with_duals(lab.instance, &self.alpha, &self.beta, top)
            .choosing(lab.graph, chosen);
        Panel::new("The dual solution, where β stands for $\\sum OPT(v, R) · φ$", picture)
    }
}

fn prices(lab: &Lab) -> Made {
    let (prices, value) = (Prices::new(lab)?, lab.expected()?);
    let (alpha, beta) = (prices.alpha.iter().sum::<f64>(), prices.beta.iter().sum::<f64>());
    let answer = Answer::number(2.0 * value, format!("{0} + {0}", n3(value)))
        .slip(value, "That is only one of the two sums.");
    Ok(page!(
        format!("{} + {} {} 2 · {}", n3(alpha), n3(beta), eq(alpha + beta, 2.0 * value), n3(value)),
        equal(alpha, value) && equal(beta, value);
        value = n3(value),
    )
    .panel(prices.panel(lab, None))
    .posing("The graph, with arrivals from top to bottom", lab.picture())
    .asking(answer))
}

fn cover(lab: &Lab) -> Made {
    let prices = Prices::new(lab)?;
    let taken = |e: EdgeId| prices.alpha[lab.graph.edges[e].u] / lab.graph.edges[e].w;
    let covers: Vec<Option<f64>> = lab
        .graph
        .edge_ids()
        .map(|e| (lab.graph.edges[e].gain() > 0.0).then(|| taken(e) + prices.found[e]))
        .collect();
    let e = lab.edge_by(|e| -covers[e].unwrap_or(0.0));
    let (edge, sum) = (lab.graph.edges[e], covers[e].unwrap_or(0.0));
    let (taken, found) = (n3(taken(e)), n3(prices.found[e]));
    Ok(page!(
        format!("{}: \\, {taken} + {found} = {} {} 1", lab.pair_name(e), n3(sum), geq(sum, 1.0)),
        covers.iter().flatten().all(|&cover| at_most(1.0, cover));
        u = edge.u, v = edge.v, taken, found,
    )
    .panel(prices.panel(lab, Some(e)))
    .aside("Left side / right side of each dual constraint", cover_table(lab, &covers, e))
    .picking())
}

fn finish(lab: &Lab) -> Made {
    let ((least, order), lp, opt) =
        (lab.worst_order()?, lab.value(Measure::LpDp)?, lab.value(Measure::Opt)?);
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
    Ok(page!(numbers, at_most(lp, 2.0 * least) && at_most(opt, lp); lp = n3(lp))
        .remarking(format!("A worst order is {}.", joined(order, ", ")))
        .show("The graph", lab.picture())
        .aside("Expected weights", bars(&values))
        .asking(Answer::number(lp / 2.0, format!("\\frac{{{}}}{{2}}", n3(lp)))))
}

fn tight(lab: &Lab) -> Made {
    let own = example("greedy-half")?;
    let lab = lab.on(&own);
    let (least, opt) = (lab.worst_order()?.0, lab.value(Measure::Opt)?);
    let answer = Answer::number(least / opt, "\\frac{1 + 0}{1 + 1}")
        .slip(1.0, "When v₂ arrives, its only neighbour is already matched.");
    Ok(page!(
        format!("{} {} \\frac{{1}}{{2}} · {}", short(least), eq(least, opt / 2.0), short(opt)),
        equal(least, opt / 2.0)
    )
    .show("The run", lab.run_picture(&lab.run()?, END))
    .posing("The graph", lab.picture())
    .asking(answer)
    .alike_in_every_case()
    .about(&own))
}
