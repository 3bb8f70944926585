//! Ranking earns 1 − 1/e with vertex weights, by the proof of Devanur, Jain and Kleinberg.

use crate::analysis::duals::charging::{self, g};
use crate::analysis::duals::{Curve, ranks};
use crate::course::prelude::*;
use crate::course::steps::areas::{ChargingAxis, area_chart, areas_at};
use crate::course::steps::classic::{self, uncluttered};
use crate::course::steps::constraint_ratios::ratio_table;
use crate::course::steps::lists::vertex_choice;
use crate::course::steps::rank_shares::{self, RankedEdge, ranking_run};
use crate::model::{Refusal, tied};

/// The words of its steps are in `ranking.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "ranking",
    title: "Ranking",
    subtitle: "Karp, Vazirani and Vazirani · randomised primal-dual",
    blurb: "Random ranks achieve 1 − 1/e with integral matches, in adversarial order.",
    after: &["water-filling"],
    script: include_str!("ranking.txt"),
    example: "ranks-and-weights",
    shows_point: |scenario| RankedEdge::chosen(scenario).is_ok_and(|case| case.is_telling()),
    algorithm: Algorithm::Ranking,
    arrival: Arrival::Fixed,
    needs: &[Hypothesis::DeterministicEdges, Hypothesis::VertexWeights],
    steps: &[
        ("theorem", theorem),
        ("matching-lp", classic::matching_lp),
        ("charging", charge),
        ("critical-rank", rank_shares::critical_rank),
        ("taken", rank_shares::offline_share),
        ("nesting", rank_shares::monotonicity),
        ("online-share", rank_shares::online_share),
        ("average", rank_shares::average),
        ("areas", |scenario| {
            areas_at(scenario, ChargingAxis::Rank, RankedEdge::chosen(scenario)?.critical.rank)
        }),
        ("finish", finish),
        ("beside", beside),
        ("uncertain", uncertain),
        BREAK_IT,
        Kind::Flaw.step(),
        Kind::Certificate.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &["theorem"],
    breaks: &[
        Break {
            name: "sure-edges",
            graph: || listed("v1,u1,0.5,1,1\nv2,u1,0.5,1,1\nv2,u2,0.5,1,1"),
            twist: Twist::None,
            fails_at: "taken",
            concludes: "theorem",
            skips: &[],
        },
        Break {
            name: "vertex-weights",
            graph: || listed("v1,u,1,1,1\nv2,u,1,10,1"),
            twist: Twist::None,
            fails_at: "taken",
            concludes: "theorem",
            skips: &[],
        },
    ],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::classics::*;
        &[
            ("theorem", RANKS_AS_LISTED),
            ("theorem", IGNORES_WEIGHTS),
            ("matching-lp", FORGETS_A_DUAL_CONSTRAINT),
            ("critical-rank", CRITICAL_RANK_FROM_THE_REAL_RUN),
            ("nesting", UNCOUPLED),
            ("online-share", CRITICAL_RANK_FROM_THE_REAL_RUN),
            ("average", LIGHT_EDGE_FIRST),
            ("finish", LIGHT_EDGE_FIRST),
            ("finish", IGNORES_WEIGHTS),
        ]
    },
};

/// The sample means of the matching's weight and of the dual objective.
fn sampled(scenario: &Scenario) -> Result<(f64, f64), Refusal> {
    let runs = scenario.runs(RUNS)?;
    let dual = |run: &Run| {
        charging::charges(scenario.graph, run)
            .iter()
            .map(|charge| charge.alpha + charge.beta)
            .sum::<f64>()
    };
    let value = runs.iter().map(|run| run.value(scenario.graph)).sum::<f64>();
    Ok((value / RUNS, runs.iter().map(dual).sum::<f64>() / RUNS))
}

/// States the theorem beside one run. The tick compares the sample mean of Ranking's weight with (1
/// − 1/e) · OPT.
fn theorem(scenario: &Scenario) -> PageResult {
    let (graph, run) = (scenario.graph, ranking_run(scenario)?);
    let options = |v: Online| {
        let available = charging::available_at(graph, &run, run.turns[v.0].arriver.time - 1e-9);
        scenario
            .useful_edges()
            .filter(|&e| graph.edges[e].v == v && available[graph.edges[e].u])
            .collect::<Vec<_>>()
    };
    let v = graph.online().max_by_key(|&v| options(v).len()).unwrap_or(Online(0));
    let perturbed_weight =
        |e: EdgeId| ranks::perturbed_weight(graph.edges[e].w, run.ranks()[graph.edges[e].u]);
    let open = options(v);
    let best = largest(open.iter().copied().map(perturbed_weight));
    let mut table = Table::new(["Vertex", "Weight", "Rank $y$", "$1 − g(y)$"]);
    let mut choices = Vec::new();
    for e in open {
        let edge = graph.edges[e];
        let rank = run.ranks()[edge.u];
        table
            .row([edge.u.to_string(), short(edge.w), n2(rank), n3(1.0 - g(rank))])
            .about(refs(graph, [e]));
        let working = format!(
            "{} has perturbed weight {} × {} = {}",
            edge.u,
            short(edge.w),
            n3(1.0 - g(rank)),
            n2(perturbed_weight(e))
        );
        let is_best = tied(perturbed_weight(e), best);
        let why = if is_best {
            working + ", the largest among the available neighbours."
        } else {
            format!("{working}, but another available neighbour has {}.", n2(best))
        };
        choices.push(vertex_choice(graph, e, is_best, why));
    }
    let mut page = ratio(sampled(scenario)?.0, F, classic::opt(scenario)?)
        .show("One run of Ranking", uncluttered(scenario, scenario.run_picture(&run, END)))
        .posing(
            format!("{v} has arrived"),
            uncluttered(scenario, scenario.run_picture(&run, after_turns(&run, v.0).max(1) + 1)),
        )
        .posing("Its available neighbours", table)
        .asking((!choices.is_empty()).then_some(Answer::Pick(choices)))
        .with(Control::NewDraw);
    page.numbers.insert_str(0, "\\text{sample mean: }");
    page.draft.values.push(("v", v.to_string()));
    Ok(page)
}

/// Shows how a match is split between α and β by the rank of its offline end. This is algebra, and
/// has no tick.
fn charge(scenario: &Scenario) -> PageResult {
    // With a hypothesis dropped, every probe of a run may fail.
    let mut runs = (0..100)
        .filter_map(|more| ranking_run(&Scenario { seed: scenario.seed + more, ..*scenario }).ok());
    let run = runs.find(|run| run.matches().next().is_some()).ok_or("nobody is matched")?;
    let charges = charging::charges(scenario.graph, &run);
    let value = run.value(scenario.graph);
    let alpha: f64 = charges.iter().map(|charge| charge.alpha).sum();
    let beta: f64 = charges.iter().map(|charge| charge.beta).sum();
    let chart = Chart::new("rank y", "fraction given to α")
        .with("g(y) = exp(y − 1)", Ink::Text, Style::Line, curve(0.0, 1.0, g))
        .with(
            "matches",
            Ink::Alpha,
            Style::Dots,
            charges.iter().map(|charge| (charge.y, g(charge.y))),
        );
    let sign = eq(value, F * (alpha + beta));
    let numbers = format!("{} {} 0.632 · ({} + {})", n2(value), sign, n2(alpha), n2(beta));
    Ok(page!(numbers, true)
        .by_algebra()
        .show("One run", uncluttered(scenario, scenario.charged_picture(&run, END)))
        .aside("How a match is split", chart)
        .with(Control::NewDraw))
}

/// Shows `E[α + β]` / w on every edge, conditioned on the other ranks. The tick compares each with
/// 1, and checks `classic::chain` on sample means.
fn finish(scenario: &Scenario) -> PageResult {
    let mut constraint_ratios = vec![None; scenario.graph.edges.len()];
    for e in scenario.useful_edges() {
        let expectation: f64 = RankedEdge::new(scenario, e)?.expectations()?.iter().sum();
        constraint_ratios[e] = Some(expectation / scenario.graph.edges[e].w);
    }
    let (value, dual) = sampled(scenario)?;
    let e = RankedEdge::chosen(scenario)?.id;
    let is_feasible = constraint_ratios.iter().flatten().all(|&ratio| at_most(1.0, ratio));
    Ok(classic::chain(scenario, value, dual, is_feasible)?
        .show(
            "One run",
            uncluttered(scenario, scenario.run_picture(&ranking_run(scenario)?, END))
                .choosing(scenario.graph, Some(e)),
        )
        .aside(
            "$E[α + β] / w$ on each edge, conditioned on the other ranks",
            ratio_table(scenario, &constraint_ratios, e),
        )
        .with(Control::NewDraw)
        .picking())
}

/// Shows this proof beside that of Theorem 4.1, which has the sides exchanged. This is algebra, and
/// has no tick.
fn beside(scenario: &Scenario) -> PageResult {
    let (c, knob) = scenario.knob((0.0, 1.0, 0.01), 0.6, |c| format!("τ = {}", n2(c)));
    let (over, under) = (1.0 - g(c), integral(c, g));
    let mut table = Table::new(["", "Ranking", "Theorem 4.1"]);
    let rows = [
        ["Random $y$", "the rank of $u_0$", "the time of $v_0$"],
        ["The coupled run omits", "$u_0$", "$v_0$"],
        ["Whenever $y < τ$", "{a|α} gets $g(y)$", "{b|β} gets at least $g(y)$ in expectation"],
        ["At any $y$", "{b|β} gets at least $1 − g(τ)$", "{a|α} gets at least $1 − g(τ)$"],
    ];
    for row in rows {
        table.row(row);
    }
    let [by_rank, by_time] = [ChargingAxis::Rank, ChargingAxis::Time]
        .map(|axis| area_chart(axis, Curve::Exponential, 1.0, c));
    Ok(page!(format!("{} + {} = {}", n3(over), n3(under), n3(over + under)), true)
        .by_algebra()
        .show("Ranking", by_rank)
        .show("Theorem 4.1", by_time)
        .aside("The same proof, with the sides exchanged", table)
        .with(knob))
}

/// Shows the split by rank on one uncertain edge. The tick compares the two sides of its dual
/// constraint, and fails for p < 1.
fn uncertain(scenario: &Scenario) -> PageResult {
    let (p, knob) = scenario
        .knob((0.05, 1.0, 0.05), scenario.vary(&[0.2, 0.1, 0.3]), |p| format!("p = {}", n2(p)));
    let instance = star(1, [(n2(p), 1.0)])?;
    // What the two ends get from the one edge when it is active, in expectation over the rank.
    let (alpha, beta) = (integral(1.0, g) / F, integral(1.0, |y| 1.0 - g(y)) / F);
    let constraint_ratio = p * alpha + beta;
    let working = format!("\\frac{{{0} · {1} + {2}}}{{{0}}}", n2(p), n3(p * alpha), n3(p * beta));
    let chart = Chart::new("probability p", "left side / right side")
        .with("split by rank", Ink::Bad, Style::Line, curve(0.0, 1.0, |p| p * alpha + beta))
        .with(
            "split by time, as in Theorem 4.1",
            Ink::Good,
            Style::Line,
            curve(0.0, 1.0, |p| p * beta + alpha),
        )
        .level("feasible", Ink::Text, 1.0)
        .with("", Ink::Bad, Style::Dots, [(p, constraint_ratio)]);
    let mut picture = scenario.on(&instance).picture();
    for node in &mut picture.online {
        node.notes = vec!["one probe".into()];
    }
    let numbers = format!("{working} ≈ {} {} 1", n3(constraint_ratio), geq(constraint_ratio, 1.0));
    let holds = at_most(1.0, constraint_ratio);
    Ok(page!(numbers, holds)
        .in_doubt()
        .show("One uncertain edge", picture)
        .aside("Its dual constraint, in expectation", chart)
        .with(knob)
        .about(&instance))
}
