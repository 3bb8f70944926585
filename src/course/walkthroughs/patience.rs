//! Why patience needs a new LP.

use crate::analysis::evaluation::{SampledProphet, sample};
use crate::course::prelude::*;
use crate::course::steps::lists::{self, best_by_trying};
use crate::course::steps::relaxations::{self, best_x, subset_constraints};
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

/// The words of its steps are in `patience.txt`.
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
        Kind::Counterexample.step(),
        Kind::Assemble.step(),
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

/// A page whose tick checks OPT ≤ LP-DP ≤ LP-old, without its figure.
fn chain(scenario: &Scenario) -> PageResult {
    let opt = scenario.value(Measure::Opt)?;
    let dp = scenario.value(Measure::LpDp)?;
    let old = scenario.value(Measure::LpOld)?;
    let (numbers, holds) = increasing(&[opt, dp, old]);
    Ok(page!(numbers, holds; opt = n3(opt), dp = n3(dp), old = n3(old)).aside(
        "The bounds",
        bars(&[("LP-old", old, Ink::FlowSoft), ("LP-DP", dp, Ink::Flow), ("OPT", opt, Ink::Muted)]),
    ))
}

/// States the result beside the graph. The tick checks OPT ≤ LP-DP ≤ LP-old.
fn theorem(scenario: &Scenario) -> PageResult {
    Ok(chain(scenario)?.show("The graph", scenario.picture()))
}

fn example_4_4(n: usize) -> Result<Instance, Refusal> {
    generated(Generator::new(Family::Example44, n))
}

/// Builds Example 4.4 with so many vertices a side.
type GraphMaker = fn(usize) -> Result<Instance, Refusal>;

/// Shows Example 4.4, on which LP-old is far above OPT. The tick compares LP-old with n.
fn loose(scenario: &Scenario) -> PageResult {
    loose_on(scenario, example_4_4)
}

/// The step `loose`, on the graph that `build` makes.
pub(crate) fn loose_on(scenario: &Scenario, build: GraphMaker) -> PageResult {
    let (n, knob) = scenario.count_knob("Size n =", 1, scenario.vary(&[3, 4, 2]), 4);
    let instance = build(n)?;
    let size = n as f64;
    let opt = scenario.on(&instance).value(Measure::Opt)?;
    let old = scenario.on(&instance).value(Measure::LpOld)?;
    let answer = Answer::number(size, format!("{n} · {n} · \\frac{{1}}{{{n}}}"))
        .slip(size * size, "That counts the edges. Each contributes only w p x = 1/n.");
    Ok(page!(format!("{} {} {n}", n3(old), eq(old, size)), equal(old, size); n)
        .remarking(format!("Here OPT / LP-old = {}.", n3(opt / old)))
        .show("Example 4.4", scenario.on(&instance).picture())
        .aside(
            "The LP and the benchmark",
            bars(&[("LP-old", old, Ink::Flow), ("OPT", opt, Ink::Muted)]),
        )
        .asking(answer)
        .with(knob)
        .about(&instance))
}

/// The expected number of offline vertices with two active edges or more, plus that of online ones
/// with a leaf, over n. It bounds the size of a matching of active edges.
fn counted(n: usize) -> f64 {
    let n = n as f64;
    let (none, one) = (libm::pow(1.0 - 1.0 / n, n), libm::pow(1.0 - 1.0 / n, n - 1.0));
    (1.0 - none - one) + (1.0 - libm::pow(1.0 - one / n, n))
}

/// The active edges of a draw in which a vertex has two leaves, and so the count is below the
/// number of vertices.
fn leaves(instance: &Instance) -> Result<Picture, Refusal> {
    let graph = &instance.graph;
    let drawn = |seed: u64| {
        let mut picture = Picture::whole(instance, Arrival::Fixed).bare();
        picture.links.retain(|link| World::new(seed).is_active(graph, &graph.edges[link.edge], 0));
        let degree = |u: usize| picture.links.iter().filter(|link| link.ends.0 == u).count();
        let degrees: Vec<usize> = (0..graph.offline_count()).map(degree).collect();
        let mut counts = vec![0; graph.online_count()];
        for link in &mut picture.links {
            if degrees[link.ends.0] == 1 {
                counts[link.ends.1] += 1;
            }
            link.state = LinkState::Planned;
        }
        for node in &mut picture.offline {
            node.notes = vec![["none", "leaf", "2 or more"][degrees[node.index].min(2)].into()];
        }
        for node in &mut picture.online {
            if counts[node.index] > 0 {
                node.notes = vec!["has a leaf".into()];
            }
        }
        (counts.contains(&2) && degrees.contains(&0) && degrees.contains(&2)).then_some(picture)
    };
    (0..200).find_map(drawn).ok_or_else(|| "no draw has two leaves at one vertex".into())
}

/// Shows the counting bound on a prophet in Example 4.4. At n = 60 the tick compares the sampled
/// prophet with that bound and with 0.544, and the bound with 0.58.
fn counting(_: &Scenario) -> PageResult {
    counting_on(example_4_4)
}

/// The step `counting`, on the graphs that `build` makes.
pub(crate) fn counting_on(build: GraphMaker) -> PageResult {
    const SIZES: [usize; 7] = [2, 3, 5, 9, 15, 30, 60];
    let prophet_ratio = |n: usize| {
        let tally =
            sample(&build(n)?.graph, SampledProphet(Arrival::Fixed), 7, 0..1_500, &mut |_| {})?;
        Ok(tally.quantity().over(&Quantity::exact(n as f64)))
    };
    let ratios =
        SIZES.into_iter().map(prophet_ratio).collect::<Result<Vec<Quantity>, Refusal>>()?;
    let mean = |quantity: &Quantity| quantity.value().unwrap_or(0.0);
    let at_60 = &ratios[6];
    let last = mean(at_60);
    let high = at_60.range().map_or(1.0, |(_, high)| high);
    let upper_bound = counted(60);
    let chart = Chart::new("size n", "fraction of LP-old")
        .with("our bound", Ink::Text, Style::Dotted, SIZES.map(|n| (n as f64, counted(n))))
        .with(
            "prophet, sampled",
            Ink::Good,
            Style::Dotted,
            SIZES.iter().zip(&ratios).map(|(&n, ratio)| (n as f64, mean(ratio))),
        )
        .level("1 − 1/e", Ink::Muted, F)
        .level("0.544", Ink::Bad, 0.544)
        .zoomed();
    let instance = example_4_4(6)?;
    let none = 1.0 - F;
    Ok(page!(
        format!(
            "n = 60: \\, \\text{{prophet}} / n ≈ {} \\\\ {} \\text{{our bound}} / n = {} < 0.58",
            n3(last),
            leq(last, upper_bound),
            n3(upper_bound)
        ),
        at_most(high, upper_bound) && upper_bound < 0.58 && (last - 0.544).abs() < 0.01
    )
    .show("The active edges in one draw, at n = 6", leaves(&instance)?)
    .aside("Larger sizes", chart)
    .asking(
        Answer::number(1.0 - 2.0 * none, "1 − 0.368 − 0.368")
            .slip(F, "That counts the leaves too."),
    )
    .alike_in_every_case()
    .about(&instance))
}

/// Shows the dynamic program for one vertex on its own. The tick compares its value with an
/// exhaustive search.
fn alone(scenario: &Scenario) -> PageResult {
    let all = vec![true; scenario.graph.offline_count()];
    let v = scenario.graph.edges[scenario.edge()].v;
    let star = scenario.graph.star(v);
    let (best, list) = Scenario { graph: scenario.played, ..*scenario }.best(v, &all);
    let first = scenario.graph.edges[list[0]];
    let rest = list_value(scenario.graph, &list[1..]);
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

/// Shows what an optimal solution of LP-old earns from one set of a vertex's edges. The tick
/// compares that with OPT(v, R), and may fail.
fn overreach(scenario: &Scenario) -> PageResult {
    let x = best_x(scenario, Bound::Old)?;
    let (panel, tightest, _) = subset_constraints(scenario, &x);
    let terms = if tightest.earned == 0.0 {
        "0".into()
    } else {
        joined(
            tightest
                .set
                .iter()
                .filter(|&&e| x[e] > 1e-9)
                .map(|&e| n2(scenario.graph.edges[e].gain() * x[e])),
            " + ",
        )
    };
    let (numbers, fits) = increasing(&[tightest.earned, tightest.best]);
    let why = format!(
        "The LP’s terms add up to {}, and OPT(v, R) is {}. The next step shows that no policy \
         earns more than OPT(v, R) from these edges, even in the whole graph.",
        n3(tightest.earned),
        n3(tightest.best)
    );
    let page = page!(
        format!("{}, \\{{ {} \\}}: \\, {numbers}", tightest.v, scenario.ends(&tightest.set)),
        fits;
        v = tightest.v, set = scenario.ends(&tightest.set), terms, best = n3(tightest.best),
    );
    Ok(Page { aside: Some(panel), ..page }
        .in_doubt()
        .show("An optimal solution of LP-old", scenario.flows(&x))
        .asking(Answer::yes_or_no(fits, why))
        .picking())
}

/// Shows an optimal solution of LP-DP. The tick checks OPT ≤ LP-DP ≤ LP-old.
fn repaired(scenario: &Scenario) -> PageResult {
    let page = chain(scenario)?;
    Ok(page.show("An optimal solution of LP-DP", scenario.flows(&best_x(scenario, Bound::Dp)?)))
}
