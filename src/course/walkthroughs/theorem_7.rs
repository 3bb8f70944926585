//! Theorems 7.1 and 7.2: rounding the LP of a known graph.

use super::lp_new;
use crate::analysis::duals::charging;
use crate::analysis::evaluation::{rounding, worst_order};
use crate::course::prelude::*;
use crate::course::steps::attenuation;
use crate::model::{Edit, Instance, Refusal};

pub(crate) const LESSON: Lesson = Lesson {
    id: "theorem-7",
    title: "Rounding the LP online",
    subtitle: "Theorems 7.1 and 7.2 · contention resolution",
    blurb: "On a known graph, LP rounding is (1 − 1/e)-competitive with vertex weights, and \
            1/2-competitive with edge weights in random order.",
    after: &["lp-new"],
    script: include_str!("theorem_7.txt"),
    example: "every-bound-differs",
    shows_point: |scenario| {
        scenario
            .run()
            .is_ok_and(|run| run.events.iter().any(|event| event.step.outcome() == Some("blocked")))
    },
    algorithm: Algorithm::LpRounding,
    arrival: Arrival::Random,
    needs: &[],
    steps: &[
        ("theorems", theorems),
        ("borrowed-lp", lp_new::borrowed),
        ("independent", independent),
        ("exponential", exponential),
        ("concave", concave),
        ("vertex-weights", vertex_weights),
        ("union-bound", union_bound),
        ("half-free", half_available),
        ("edge-weights", edge_weights),
        ("tight", attenuation::example_7_3),
        ("attenuation", attenuation::in_random_order),
        ("attenuation-fixed", attenuation::in_fixed_order),
        ("gaps", gaps),
        BREAK_IT,
        PROOF,
    ],
    slides: &[
        "independent",
        "vertex-weights",
        "union-bound",
        "edge-weights",
        "tight",
        "attenuation",
        "gaps",
    ],
    breaks: &[
        Break {
            name: "vertex-weights",
            graph: light_first,
            twist: Twist::FixedOrder,
            fails_at: "vertex-weights",
            concludes: "",
            skips: &[],
        },
        Break {
            name: "random-order",
            graph: || Ok(light_first()?.edited(&Edit::AddOnline)?),
            twist: Twist::FixedOrder,
            fails_at: "union-bound",
            concludes: "edge-weights",
            skips: &["independent", "exponential", "concave", "vertex-weights"],
        },
    ],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::known_graph::*;
        &[
            ("theorems", LIGHT_EDGE_FIRST),
            ("borrowed-lp", PROPHET),
            ("independent", PROBES_THE_BEST_LIST),
            ("exponential", DECLINES_MATCHES),
            ("half-free", LIGHT_EDGE_FIRST),
            ("edge-weights", LIGHT_EDGE_FIRST),
            ("tight", DECLINES_MATCHES),
            ("attenuation", NO_ATTENUATION),
            ("attenuation", LISTED_ORDER),
            ("attenuation-fixed", NO_ATTENUATION),
            ("gaps", LIGHT_EDGE_FIRST),
        ]
    },
};

fn light_first() -> Result<Instance, Refusal> {
    listed("v1,u,0.9,1/9,1\nv2,u,0.1,10,1")
}

/// The ratio that the better theorem guarantees, and the words for it in a claim.
fn promise(scenario: &Scenario) -> (f64, Vec<(&'static str, String)>) {
    let (share, tex, weights) = match scenario.graph.is_vertex_weighted() {
        true => (F, "(1 − 1/e)", "vertex weights"),
        false => (0.5, "\\frac{1}{2}", "edge weights"),
    };
    (share, vec![("share", tex.into()), ("weights", weights.into())])
}

fn theorems(scenario: &Scenario) -> PageResult {
    let ((share, words), lp) = (promise(scenario), scenario.value(Measure::LpNew)?);
    let mut page = ratio(scenario.expected()?, share, lp);
    page.draft.values = [words, vec![("lp", n3(lp))]].concat();
    let answer = Answer::number(share * lp, format!("{} · {}", n3(share), n3(lp)))
        .slip((F + 0.5 - share) * lp, "That uses the ratio of the other theorem.");
    Ok(page
        .show("One run of Algorithm 8", scenario.still_picture(&scenario.run()?, END))
        .asking(answer)
        .with(Control::NewDraw))
}

/// For each offline vertex: Z, the product of 1 − z, and the share of played runs in which it stays
/// unmatched.
struct Loads {
    x: Vec<f64>,
    z: Vec<f64>,
    sums: Vec<f64>,
    products: Vec<f64>,
    unmatched: Vec<f64>,
    /// The chosen edge, or one at the vertex that loses most.
    edge: EdgeId,
}

impl Loads {
    fn new(scenario: &Scenario) -> Result<Self, Refusal> {
        let (flow, matched) = (
            scenario.flow()?,
            scenario.by_offline(&scenario.frequencies(&scenario.runs(RUNS)?, &[Outcome::Matched])),
        );
        let product =
            |edges: &Vec<EdgeId>| edges.iter().map(|&e| (1.0 - flow.z[e]).max(0.0)).product();
        let (sums, products): (_, Vec<f64>) = (
            scenario.by_offline(&flow.z),
            scenario.graph.edges_by_offline().iter().map(product).collect(),
        );
        let edge = scenario
            .edge_by(|e| sums[scenario.graph.edges[e].u] + products[scenario.graph.edges[e].u]);
        Ok(Self {
            x: flow.x,
            z: flow.z,
            sums,
            products,
            unmatched: matched.iter().map(|share| 1.0 - share).collect(),
            edge,
        })
    }
}

fn independent(scenario: &Scenario) -> PageResult {
    let Loads { x, z, sums, products, unmatched, edge } = Loads::new(scenario)?;
    let u = scenario.graph.edges[edge].u;
    let own = scenario
        .graph
        .edge_ids()
        .filter(|&e| scenario.graph.edges[e].u == u && (z[e] > 1e-9 || e == edge));
    let probabilities: Vec<String> = own.map(|e| n3(z[e])).collect();
    let factors: String = probabilities.iter().map(|z| format!("(1 − {z})")).collect();
    let mut table = Table::new(["Vertex", "The product", "In 2,000 runs"]);
    scenario
        .graph
        .offline()
        .for_each(|u| _ = table.row([u.to_string(), n3(products[u]), n3(unmatched[u])]));
    let answer = Answer::number(products[u], &factors)
        .slip(
            1.0 - sums[u],
            "Two vertices can commit to it in the same run, so the probabilities do not simply \
             add.",
        )
        .slip(1.0 - products[u], "That is the probability that it is matched.");
    Ok(page!(
        format!("{u}: \\, {} {} {}", n3(unmatched[u]), near(unmatched[u], RUNS, products[u]), n3(products[u])),
        scenario.graph.offline().all(|u| is_plausible(unmatched[u], RUNS, products[u]));
        u, probabilities = joined(&probabilities, ", "),
    )
    .show("The LP’s solution x", scenario.flows(&x).choosing(scenario.graph, Some(edge)))
    .aside("The probability of staying unmatched", table)
    .asking(answer)
    .with(Control::NewDraw)
    .picking())
}

fn exponential(scenario: &Scenario) -> PageResult {
    let Loads { x, sums, products, unmatched, edge, .. } = Loads::new(scenario)?;
    let (u, bound) = (scenario.graph.edges[edge].u, |u: Offline| libm::exp(-sums[u]));
    let chart = Chart::new("z", "P[no commitment]")
        .with("exp(−z)", Ink::Alpha, Style::Line, curve(0.0, 1.0, |z| libm::exp(-z)))
        .with("1 − z", Ink::Text, Style::Dashed, [(0.0, 1.0), (1.0, 0.0)]);
    let sampled = format!("{} {}", n3(unmatched[u]), near(unmatched[u], RUNS, products[u]));
    Ok(page!(
        format!("{u}: \\, {sampled} {} {} e^{{−{}}} = {}", n3(products[u]), leq(products[u], bound(u)), n3(sums[u]), n3(bound(u))),
        scenario.graph.offline().all(|u| at_most(products[u], bound(u)) && unmatched[u] <= bound(u) + noise(RUNS, bound(u)));
        u, product = n3(products[u]), bound = n3(bound(u)),
    )
    .show("A convex function and its tangent at 0", chart).posing("The LP’s solution x", scenario.flows(&x)))
}

fn concave(scenario: &Scenario) -> PageResult {
    let (sums, taken) = (scenario.by_offline(&scenario.flow()?.z), |load: f64| -libm::expm1(-load));
    let (z, knob) = scenario
        .knob((0.0, 1.0, 0.01), scenario.vary(&[0.5, 0.8, 0.3]), |z| format!("Z = {}", n2(z)));
    let chart = Chart::new("Z", "P[matched]")
        .with("1 − exp(−Z)", Ink::Alpha, Style::Line, curve(0.0, 1.0, taken))
        .with("(1 − 1/e) Z", Ink::Text, Style::Dashed, [(0.0, 0.0), (1.0, F)])
        .with(
            "this graph’s vertices",
            Ink::Alpha,
            Style::Dots,
            sums.iter().map(|&load| (load, taken(load))),
        );
    let answer = Answer::number(F * z, format!("0.632 · {}", n2(z)))
        .slip(taken(z), "That is the height of the curve, and not of the chord.");
    Ok(page!(
        format!("{} {} 0.632 · {} = {}", n3(taken(z)), geq(taken(z), F * z), n2(z), n3(F * z)),
        true;
        z = n2(z),
    )
    .by_algebra()
    .show("A concave function and its chord", chart.marking(z, "Z", Ink::Text))
    .asking(answer)
    .with(knob))
}

fn ratio_page(scenario: &Scenario, value: f64, share: f64) -> PageResult {
    let (lp, run) = (scenario.value(Measure::LpNew)?, scenario.run()?);
    let values = [
        ("LP-new", lp, Ink::Flow),
        ("Algorithm 8", value, Ink::Good),
        ("Guaranteed", share * lp, Ink::GoodMid),
    ];
    let mut page = ratio(value, share, lp);
    page.draft.values.extend([("value", n3(value)), ("lp", n3(lp))]);
    Ok(page
        .show("One run of Algorithm 8", scenario.still_picture(&run, END))
        .below("Its arrivals", scenario.timeline(&run, END))
        .aside("Expected weight", bars(&values))
        .with(Control::NewDraw))
}

fn vertex_weights(scenario: &Scenario) -> PageResult {
    if !scenario.graph.is_vertex_weighted() && scenario.twist == Twist::None {
        return Err("it has edge weights, and Theorem 7.1 needs vertex weights".into());
    }
    let scenario = scenario.using(scenario.algorithm, Arrival::Fixed);
    let worst = worst_order(scenario.graph, scenario.setup(), 7)?;
    let page = ratio_page(&scenario, worst.value.as_exact().ok_or(TOO_LARGE)?, F)?;
    let tried = if worst.is_proved { "We tried all" } else { "A search tried" };
    Ok(Page { remark: format!("{} {tried} {} orders.", page.remark, worst.tried), ..page })
}

/// For each place of an edge's online end: in how many played runs it came there, and in how many
/// it found the vertex free.
fn found_available(scenario: &Scenario, runs: &[Run], e: EdgeId) -> Vec<(f64, f64)> {
    let (edge, mut counts) =
        (scenario.graph.edges[e], vec![(0.0, 0.0); scenario.graph.online_count()]);
    for run in runs {
        let place = run.turns.iter().position(|turn| turn.arriver.v == edge.v).unwrap_or(0);
        let is_available = charging::matched_arrival(scenario.graph, run, edge.u)
            .is_none_or(|matched_arrival| matched_arrival.time >= run.turns[place].arriver.time);
        counts[place] =
            (counts[place].0 + 1.0, counts[place].1 + f64::from(u8::from(is_available)));
    }
    counts
}

/// The exact chance of the same, if those before are a random set.
fn available_by_place(scenario: &Scenario, z: &[f64], e: EdgeId) -> Vec<f64> {
    let edge = scenario.graph.edges[e];
    let others = scenario
        .graph
        .online()
        .filter(|&v| v != edge.v)
        .map(|v| scenario.graph.find_edge(edge.u, v).map_or(0.0, |other| z[other]));
    rounding::available_by_position(&others.collect::<Vec<_>>())
}

/// The bound for an arrival after so many others.
fn floor(scenario: &Scenario, earlier: usize) -> f64 {
    1.0 - earlier as f64 / (scenario.graph.online_count() - 1).max(1) as f64
}

fn place_chart(scenario: &Scenario, own: &[f64]) -> Chart {
    Chart::new("position t", "P[available]")
        .counting("exact", Ink::Alpha, Style::Dotted, own.iter().copied())
        .counting(
            "lower bound",
            Ink::Text,
            Style::Dashed,
            (0..own.len()).map(|earlier| floor(scenario, earlier)),
        )
}

fn union_bound(scenario: &Scenario) -> PageResult {
    let (z, runs, n) = (scenario.flow()?.z, scenario.runs(RUNS)?, scenario.graph.online_count());
    let e = scenario
        .edge_by(|e| if z[e] > 1e-9 { -available_by_place(scenario, &z, e)[n - 1] } else { -2.0 });
    let (mut own, mut usual) = (available_by_place(scenario, &z, e), scenario.vary(&[4, 2, 3]));
    if scenario.arrival == Arrival::Fixed {
        // The vertex has one place, and the same others are always before it.
        let edge = scenario.graph.edges[e];
        usual = edge.v.0 + 1;
        own[edge.v] = (0..e.0)
            .filter(|&at| scenario.graph.edges[at].u == edge.u)
            .map(|at| 1.0 - z[at])
            .product();
    }
    let (t, knob) = scenario.count_knob("Position t =", 1, usual, n);
    let holds = scenario.graph.edge_ids().all(|e| {
        let places = available_by_place(scenario, &z, e)
            .into_iter()
            .zip(found_available(scenario, &runs, e))
            .enumerate();
        places.into_iter().all(|(earlier, (available, (count, found)))| {
            at_most(floor(scenario, earlier), available + 1e-12)
                && (count == 0.0 || is_plausible(found / count, count, available))
        })
    });
    let (edge, share) =
        (scenario.graph.edges[e], format!("\\frac{{{}}}{{{}}}", t - 1, (n - 1).max(1)));
    let answer = Answer::number(1.0 - floor(scenario, t - 1), &share).slip(
        t as f64 / n as f64,
        "The other vertex cannot be in position t, so leave that position out of both counts.",
    );
    Ok(page!(
        format!("{}, \\, t = {t}: \\, {} {} 1 − {share}", scenario.pair_name(e), n3(own[t - 1]), geq(own[t - 1] + 1e-12, floor(scenario, t - 1))),
        holds;
        v = edge.v, t, n, others = n - 1,
    )
    .show("The graph", scenario.picture_of(e))
    .aside(format!("The probability that {} finds {} available", edge.v, edge.u), place_chart(scenario, &own))
    .asking((n > 1).then_some(answer))
    .with(knob)
    .picking())
}

fn half_available(scenario: &Scenario) -> PageResult {
    let (z, runs, n) = (scenario.flow()?.z, scenario.runs(RUNS)?, scenario.graph.online_count());
    let exact = |e: EdgeId| available_by_place(scenario, &z, e).iter().sum::<f64>() / n as f64;
    let played = |e: EdgeId| {
        found_available(scenario, &runs, e).iter().map(|place| place.1).sum::<f64>() / RUNS
    };
    let e = scenario.edge_by(|e| if z[e] > 1e-9 { -played(e) } else { -2.0 });
    let bounds: Vec<String> =
        (0..n).map(|earlier| short((floor(scenario, earlier) * 1e3).round() / 1e3)).collect();
    let answer = Answer::number(0.5, format!("\\frac{{{}}}{{{n}}}", joined(&bounds, " + ")));
    let (edge, sign) = (scenario.graph.edges[e], near(played(e), RUNS, exact(e)));
    Ok(page!(
        format!("{}: \\, \\text{{sampled }} {} {sign} {} {} 1/2", scenario.pair_name(e), n3(played(e)), n3(exact(e)), geq(exact(e), 0.5)),
        scenario.graph.edge_ids().all(|e| at_most(0.5, exact(e)) && is_plausible(played(e), RUNS, exact(e)));
        n, bounds = joined(&bounds, ", "),
    )
    .show("The graph", scenario.picture_of(e))
    .aside(format!("The probability that {} finds {} available", edge.v, edge.u), place_chart(scenario, &available_by_place(scenario, &z, e)).level("1/2", Ink::Muted, 0.5))
    .asking((n > 1).then_some(answer))
    .picking())
}

fn edge_weights(scenario: &Scenario) -> PageResult {
    let z = scenario.flow()?.z;
    let e = scenario.edge_by(|e| z[e] * scenario.graph.edges[e].w);
    let (w, mut page) =
        (scenario.graph.edges[e].w, ratio_page(scenario, scenario.expected()?, 0.5)?);
    page.draft.values.extend([("edge", scenario.pair_name(e)), ("w", short(w)), ("z", n3(z[e]))]);
    let answer =
        Answer::number(w * z[e] / 2.0, format!("{} · {} · \\frac{{1}}{{2}}", short(w), n3(z[e])));
    Ok(page.asking(answer.slip(
        w * z[e],
        "That is its contribution to the LP. The offline end may already be matched.",
    )))
}

fn gaps(scenario: &Scenario) -> PageResult {
    let (fixed, opt, value) = (
        scenario.value(Measure::NonAdaptiveOpt)?,
        scenario.value(Measure::Opt)?,
        scenario.expected()?,
    );
    let (share, words) = promise(scenario);
    let run = crate::run::record(
        scenario.graph,
        Setup { non_adaptive: true, ..scenario.setup() },
        &scenario.world(),
        &scenario.arrivals(&scenario.world()),
    )?;
    let planned = run.events.iter().take_while(|event| !event.step.is_trial()).count();
    let (count, knob) = scenario.count_knob("Probes made:", 0, 0, run.events.len() - planned);
    let values = [
        ("OPT", opt, Ink::Muted),
        ("Non-adaptive OPT", fixed, Ink::Faint),
        ("Algorithm 8", value, Ink::Good),
    ];
    let mut page = page!(
        format!("{} {} {} {} {} · {}", n3(fixed), geq(fixed, value), n3(value), geq(value, share * opt), n3(share), n3(opt)),
        at_most(value, fixed) && at_most(share * opt, value);
        value = n3(value), fixed = n3(fixed), opt = n3(opt),
    );
    page.draft.values.extend(words);
    Ok(page
        .remarking(format!("The adaptivity gap of this graph is {}.", n3(fixed / opt)))
        .show(
            "The probes chosen in advance, in bold",
            scenario.still_picture(&run, planned + count),
        )
        .aside("Expected weight", bars(&values))
        .with(knob)
        .with(Control::NewDraw))
}
