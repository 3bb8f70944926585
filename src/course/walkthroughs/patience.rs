//! Why patience needs a new LP.

use crate::analysis::evaluation::{SampledProphet, sample};
use crate::course::prelude::*;
use crate::course::steps::lists::{self, best_by_trying};
use crate::course::steps::relaxations::{self, best_x, set_rows};
use crate::display::figures::{LinkState, Picture};
use crate::display::narration::dp_table;
use crate::lp::Bound;
use crate::model::probing::list_value;
use crate::model::{Instance, Quantity, Refusal, World};

const PROPHET: Break = Break {
    name: "probing",
    graph: || example("prophet-is-too-strong"),
    twist: Twist::Prophet,
    fails_at: "old",
    concludes: "",
    skips: &[],
};

pub(crate) const LESSON: Lesson = Lesson {
    id: "patience",
    title: "Why patience needs a new LP",
    subtitle: "Section 4 · the stochasticity gap",
    blurb: "With patience, no algorithm can guarantee 1 − 1/e of the standard LP, so we tighten \
            it.",
    after: &["theorem-4-1"],
    script: include_str!("patience.txt"),
    example: "every-bound-differs",
    shows_point: |scenario| {
        scenario
            .value(Measure::LpDp)
            .is_ok_and(|dp| scenario.value(Measure::LpOld).is_ok_and(|old| old > 1.005 * dp))
    },
    algorithm: Algorithm::DpGreedy,
    arrival: Arrival::Fixed,
    needs: &[Hypothesis::SomePatience],
    steps: &[
        ("theorem", theorem),
        ("old", relaxations::opt_in_old),
        ("example-4-4", loose),
        ("counting", counting),
        ("heaviest-first", lists::heaviest_first),
        ("alone", alone),
        ("overreach", overreach),
        ("subset-rows", relaxations::opt_in_dp),
        ("repaired", repaired),
        BREAK_IT,
        PROOF,
    ],
    slides: &["old", "example-4-4", "alone", "overreach", "repaired"],
    breaks: &[PROPHET],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::greedy::*;
        &[
            ("theorem", PROPHET),
            ("example-4-4", EXAMPLE_WITHOUT_PATIENCE),
            ("counting", EXAMPLE_TOO_DENSE),
            ("heaviest-first", SORTED_BY_EXPECTED_WEIGHT),
            ("heaviest-first", DEPENDENT_STATES),
            ("alone", ONE_PROBE_TOO_MANY),
            ("subset-rows", PROPHET),
            ("repaired", PROPHET),
        ]
    },
};

/// The three values in order, as a page without its figure.
fn chain(scenario: &Scenario) -> Result<(Page, f64, f64), Refusal> {
    let (opt, dp, old) = (
        scenario.value(Measure::Opt)?,
        scenario.value(Measure::LpDp)?,
        scenario.value(Measure::LpOld)?,
    );
    let (numbers, holds) = rising(&[opt, dp, old]);
    let page = page!(numbers, holds; opt = n3(opt), dp = n3(dp), old = n3(old)).aside(
        "The bounds",
        bars(&[("LP-old", old, Ink::FlowSoft), ("LP-DP", dp, Ink::Flow), ("OPT", opt, Ink::Muted)]),
    );
    Ok((page, opt, old))
}

fn theorem(scenario: &Scenario) -> PageResult {
    let (page, opt, old) = chain(scenario)?;
    Ok(page
        .show("The graph", scenario.picture())
        .asking(Answer::number(opt / old, format!("\\frac{{{}}}{{{}}}", n3(opt), n3(old)))))
}

fn example_4_4(n: usize) -> Result<Instance, Refusal> {
    generated(Generator::new(Family::Example44, n))
}

/// Builds Example 4.4 with so many vertices a side.
type Builder = fn(usize) -> Result<Instance, Refusal>;

fn loose(scenario: &Scenario) -> PageResult {
    loose_on(scenario, example_4_4)
}

pub(crate) fn loose_on(scenario: &Scenario, instance: Builder) -> PageResult {
    let (n, knob) = scenario.count_knob("Size n =", 1, scenario.vary(&[3, 4, 2]), 4);
    let (own, size) = (instance(n)?, n as f64);
    let (opt, old) =
        (scenario.on(&own).value(Measure::Opt)?, scenario.on(&own).value(Measure::LpOld)?);
    let answer = Answer::number(size, format!("{n} · {n} · \\frac{{1}}{{{n}}}"))
        .slip(size * size, "That counts the edges. Each contributes only w p x = 1/n.");
    Ok(page!(format!("{} {} {n}", n3(old), eq(old, size)), equal(old, size); n)
        .remarking(format!("Here OPT / LP-old = {}.", n3(opt / old)))
        .show("Example 4.4", scenario.on(&own).picture())
        .aside(
            "The LP and the benchmark",
            bars(&[("LP-old", old, Ink::Flow), ("OPT", opt, Ink::Muted)]),
        )
        .asking(answer)
        .with(knob)
        .about(&own))
}

/// The mean number of offline vertices with two active edges or more, and of online ones with a
/// leaf, over n.
fn counted(n: usize) -> f64 {
    let n = n as f64;
    let (none, one) = (libm::pow(1.0 - 1.0 / n, n), libm::pow(1.0 - 1.0 / n, n - 1.0));
    (1.0 - none - one) + (1.0 - libm::pow(1.0 - one / n, n))
}

/// The active edges of a draw in which a vertex has two leaves, and so the count is below the
/// number of vertices.
fn leaves(own: &Instance) -> Result<Picture, Refusal> {
    let graph = &own.graph;
    let drawn = |seed: u64| {
        let mut picture = Picture::whole(own, Arrival::Fixed).bare();
        picture.links.retain(|link| World::new(seed).is_active(graph, &graph.edges[link.edge], 0));
        let degree = |u: usize| picture.links.iter().filter(|link| link.ends.0 == u).count();
        let degrees: Vec<usize> = (0..graph.offline_count()).map(degree).collect();
        let mut counts = vec![0; graph.online_count()];
        picture
            .links
            .iter()
            .filter(|link| degrees[link.ends.0] == 1)
            .for_each(|link| counts[link.ends.1] += 1);
        picture.links.iter_mut().for_each(|link| link.state = LinkState::Planned);
        for node in &mut picture.offline {
            node.notes = vec![["none", "leaf", "2 or more"][degrees[node.index].min(2)].into()];
        }
        picture
            .online
            .iter_mut()
            .filter(|node| counts[node.index] > 0)
            .for_each(|node| node.notes = vec!["has a leaf".into()]);
        (counts.contains(&2) && degrees.contains(&0) && degrees.contains(&2)).then_some(picture)
    };
    (0..200).find_map(drawn).ok_or_else(|| "no draw has two leaves at one vertex".into())
}

fn counting(_: &Scenario) -> PageResult {
    counting_on(example_4_4)
}

pub(crate) fn counting_on(instance: Builder) -> PageResult {
    const SIZES: [usize; 7] = [2, 3, 5, 9, 15, 30, 60];
    let share = |n: usize| {
        let tally =
            sample(&instance(n)?.graph, SampledProphet(Arrival::Fixed), 7, 0..1_500, &mut |_| {})?;
        Ok(tally.quantity().over(&Quantity::exact(n as f64)))
    };
    let shares = SIZES.into_iter().map(share).collect::<Result<Vec<Quantity>, Refusal>>()?;
    let mean = |quantity: &Quantity| quantity.value().unwrap_or(0.0);
    let (last, high, ceiling) =
        (mean(&shares[6]), shares[6].range().map_or(1.0, |range| range.1), counted(60));
    let chart = Chart::new("size n", "fraction of LP-old")
        .with("our bound", Ink::Text, Style::Dotted, SIZES.map(|n| (n as f64, counted(n))))
        .with(
            "prophet, sampled",
            Ink::Good,
            Style::Dotted,
            SIZES.iter().zip(&shares).map(|(&n, own)| (n as f64, mean(own))),
        )
        .level("1 − 1/e", Ink::Muted, F)
        .level("0.544", Ink::Bad, 0.544)
        .zoomed();
    let (own, none) = (example_4_4(6)?, 1.0 - F);
    Ok(page!(
        format!(
            "n = 60: \\, \\text{{prophet}} / n ≈ {} \\\\ {} \\text{{our bound}} / n = {} < 0.58",
            n3(last),
            leq(last, ceiling),
            n3(ceiling)
        ),
        at_most(high, ceiling) && ceiling < 0.58 && (last - 0.544).abs() < 0.01
    )
    .show("The active edges in one draw, at n = 6", leaves(&own)?)
    .aside("Larger sizes", chart)
    .asking(
        Answer::number(1.0 - 2.0 * none, "1 − 0.368 − 0.368")
            .slip(F, "That counts the leaves too."),
    )
    .alike_in_every_case()
    .about(&own))
}

fn alone(scenario: &Scenario) -> PageResult {
    let (e, all) = (scenario.edge(), vec![true; scenario.graph.offline_count()]);
    let (v, star) = (scenario.graph.edges[e].v, scenario.graph.star(scenario.graph.edges[e].v));
    let (best, list) = Scenario { graph: scenario.played, ..*scenario }.best(v, &all);
    let (first, rest) = (scenario.graph.edges[list[0]], list_value(scenario.graph, &list[1..]));
    let (w, p) = (short(first.w), short(first.p));
    let sum = format!("{p} · {w} + (1 − {p}) · {}", short(rest));
    let answer = Answer::number(best, &sum)
        .slip(first.gain() + rest, "The other probes are made only if the first fails.");
    Ok(page!(
        format!("{sum} = {}", short(best)),
        equal(best, best_by_trying(scenario.graph, star.by_gain, star.patience));
        v, u = first.u, w, p, rest = short(rest),
    )
    .remarking(format!("An optimal list of {v} is ({}).", scenario.ends(&list)))
    .show("The graph", scenario.picture_of(list[0]))
    .aside(format!("The table $A(i, k)$ of {v}"), dp_table(scenario.played, v, &all, &list))
    .asking(answer)
    .picking())
}

fn overreach(scenario: &Scenario) -> PageResult {
    let x = best_x(scenario, Bound::Old)?;
    let (panel, row, _) = set_rows(scenario, &x);
    let terms = if row.earned == 0.0 {
        "0".into()
    } else {
        joined(
            row.set
                .iter()
                .filter(|&&e| x[e] > 1e-9)
                .map(|&e| n2(scenario.graph.edges[e].gain() * x[e])),
            " + ",
        )
    };
    let (numbers, fits) = rising(&[row.earned, row.best]);
    let why = format!(
        "The LP’s terms add up to {}, and OPT(v, R) is {}. The next step shows that no policy \
         earns more than OPT(v, R) from these edges, even in the whole graph.",
        n3(row.earned),
        n3(row.best)
    );
    let page = page!(
        format!("{}, \\{{ {} \\}}: \\, {numbers}", row.v, scenario.ends(&row.set)),
        fits;
        v = row.v, set = scenario.ends(&row.set), terms, best = n3(row.best),
    );
    Ok(Page { aside: Some(panel), ..page }
        .in_doubt()
        .show("An optimal solution of LP-old", scenario.flows(&x))
        .asking(Answer::yes_or_no(fits, why))
        .picking())
}

fn repaired(scenario: &Scenario) -> PageResult {
    Ok(chain(scenario)?
        .0
        .show("An optimal solution of LP-DP", scenario.flows(&best_x(scenario, Bound::Dp)?)))
}
