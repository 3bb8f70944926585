//! Theorems 7.1 and 7.2: rounding the LP of a known graph.

use super::lp_new;
use crate::analysis::evaluation::worst_order;
use crate::course::prelude::*;
use crate::course::steps::{attenuation, positions};
use crate::model::{Edit, Instance, Refusal};
use crate::run::record;

/// The words of its steps are in `theorem_7.txt`.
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
        ("union-bound", positions::union_bound),
        ("half-free", positions::half_available),
        ("edge-weights", edge_weights),
        ("tight", attenuation::example_7_3),
        ("attenuation", attenuation::in_random_order),
        ("attenuation-fixed", attenuation::in_fixed_order),
        ("gaps", gaps),
        BREAK_IT,
        Kind::Beat.step(),
        Kind::Assemble.step(),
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

/// One offline vertex, whose likely light edge is listed before its unlikely heavy one.
fn light_first() -> Result<Instance, Refusal> {
    listed("v1,u,0.9,1/9,1\nv2,u,0.1,10,1")
}

/// The ratio that the better theorem guarantees, and the words for it in a claim.
fn promise(scenario: &Scenario) -> (f64, Vec<(&'static str, String)>) {
    let (guarantee, tex, weights) = if scenario.graph.is_vertex_weighted() {
        (F, "(1 − 1/e)", "vertex weights")
    } else {
        (0.5, "\\frac{1}{2}", "edge weights")
    };
    (guarantee, vec![("share", tex.into()), ("weights", weights.into())])
}

/// States both theorems beside one run. The tick compares `E[ALG]` with LP-new times the guarantee
/// for this graph's kind of weights.
fn theorems(scenario: &Scenario) -> PageResult {
    let (guarantee, words) = promise(scenario);
    let lp = scenario.value(Measure::LpNew)?;
    let mut page = ratio(scenario.expected()?, guarantee, lp);
    page.draft.values = [words, vec![("lp", n3(lp))]].concat();
    let answer = Answer::number(guarantee * lp, format!("{} · {}", n3(guarantee), n3(lp)))
        .slip((F + 0.5 - guarantee) * lp, "That uses the ratio of the other theorem.");
    Ok(page
        .show("One run of Algorithm 8", scenario.still_picture(&scenario.run()?, END))
        .asking(answer)
        .with(Control::NewDraw))
}

/// The LP's solution and, for each offline vertex: Z, the product of 1 − z, and the fraction of
/// sampled runs in which it stays unmatched.
struct OfflineLoads {
    x: Vec<f64>,
    z: Vec<f64>,
    sums: Vec<f64>,
    products: Vec<f64>,
    unmatched: Vec<f64>,
    /// The chosen edge, or one at the vertex that loses most.
    edge: EdgeId,
}

impl OfflineLoads {
    fn new(scenario: &Scenario) -> Result<Self, Refusal> {
        let flow = scenario.flow()?;
        let runs = scenario.runs(RUNS)?;
        let matched = scenario.by_offline(&scenario.frequencies(&runs, &[Outcome::Matched]));
        let product =
            |edges: &Vec<EdgeId>| edges.iter().map(|&e| (1.0 - flow.z[e]).max(0.0)).product();
        let sums = scenario.by_offline(&flow.z);
        let products: Vec<f64> = scenario.graph.edges_by_offline().iter().map(product).collect();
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

/// Shows that arrivals commit independently. The tick compares how often each offline vertex stays
/// unmatched with the product of 1 − z over its edges.
fn independent(scenario: &Scenario) -> PageResult {
    let OfflineLoads { x, z, sums, products, unmatched, edge } = OfflineLoads::new(scenario)?;
    let u = scenario.graph.edges[edge].u;
    let at_u = scenario
        .graph
        .edge_ids()
        .filter(|&e| scenario.graph.edges[e].u == u && (z[e] > 1e-9 || e == edge));
    let probabilities: Vec<String> = at_u.map(|e| n3(z[e])).collect();
    let factors: String = probabilities.iter().map(|z| format!("(1 − {z})")).collect();
    let mut table = Table::new(["Vertex", "The product", "In 2,000 runs"]);
    for u in scenario.graph.offline() {
        table.row([u.to_string(), n3(products[u]), n3(unmatched[u])]);
    }
    let answer = Answer::number(products[u], &factors)
        .slip(
            1.0 - sums[u],
            "Two vertices can commit to it in the same run, so the probabilities do not simply \
             add.",
        )
        .slip(1.0 - products[u], "That is the probability that it is matched.");
    let sign = near(unmatched[u], RUNS, products[u]);
    let numbers = format!("{u}: \\, {} {} {}", n3(unmatched[u]), sign, n3(products[u]));
    let holds = scenario.graph.offline().all(|u| is_plausible(unmatched[u], RUNS, products[u]));
    Ok(page!(numbers, holds; u, probabilities = joined(&probabilities, ", "))
        .show("The LP’s solution x", scenario.flows(&x).choosing(scenario.graph, Some(edge)))
        .aside("The probability of staying unmatched", table)
        .asking(answer)
        .with(Control::NewDraw)
        .picking())
}

/// Shows 1 − z ≤ exp(−z). For each offline vertex, the tick compares both the product and the
/// sampled frequency of staying unmatched with exp(−Z).
fn exponential(scenario: &Scenario) -> PageResult {
    let OfflineLoads { x, sums, products, unmatched, edge, .. } = OfflineLoads::new(scenario)?;
    let u = scenario.graph.edges[edge].u;
    let bound = |u: Offline| libm::exp(-sums[u]);
    let chart = Chart::new("z", "P[no commitment]")
        .with("exp(−z)", Ink::Alpha, Style::Line, curve(0.0, 1.0, |z| libm::exp(-z)))
        .with("1 − z", Ink::Text, Style::Dashed, [(0.0, 1.0), (1.0, 0.0)]);
    let sampled = format!("{} {}", n3(unmatched[u]), near(unmatched[u], RUNS, products[u]));
    let numbers = format!(
        "{u}: \\, {sampled} {} {} e^{{−{}}} = {}",
        n3(products[u]),
        leq(products[u], bound(u)),
        n3(sums[u]),
        n3(bound(u))
    );
    let holds = scenario.graph.offline().all(|u| {
        at_most(products[u], bound(u)) && unmatched[u] <= bound(u) + noise(RUNS, bound(u))
    });
    Ok(page!(numbers, holds; u, product = n3(products[u]), bound = n3(bound(u)))
        .show("A convex function and its tangent at 0", chart)
        .posing("The LP’s solution x", scenario.flows(&x)))
}

/// Shows that 1 − exp(−Z) lies above its chord on [0, 1]. This is algebra, and has no tick.
fn concave(scenario: &Scenario) -> PageResult {
    let sums = scenario.by_offline(&scenario.flow()?.z);
    let matched = |load: f64| -libm::expm1(-load);
    let (z, knob) = scenario
        .knob((0.0, 1.0, 0.01), scenario.vary(&[0.5, 0.8, 0.3]), |z| format!("Z = {}", n2(z)));
    let chart = Chart::new("Z", "P[matched]")
        .with("1 − exp(−Z)", Ink::Alpha, Style::Line, curve(0.0, 1.0, matched))
        .with("(1 − 1/e) Z", Ink::Text, Style::Dashed, [(0.0, 0.0), (1.0, F)])
        .with(
            "this graph’s vertices",
            Ink::Alpha,
            Style::Dots,
            sums.iter().map(|&load| (load, matched(load))),
        );
    let numbers =
        format!("{} {} 0.632 · {} = {}", n3(matched(z)), geq(matched(z), F * z), n2(z), n3(F * z));
    Ok(page!(numbers, true)
        .by_algebra()
        .show("A concave function and its chord", chart.marking(z, "Z", Ink::Text))
        .with(knob))
}

/// A page with one run, whose tick compares `value` with `guarantee` times LP-new.
fn ratio_page(scenario: &Scenario, value: f64, guarantee: f64) -> PageResult {
    let (lp, run) = (scenario.value(Measure::LpNew)?, scenario.run()?);
    let values = [
        ("LP-new", lp, Ink::Flow),
        ("Algorithm 8", value, Ink::Good),
        ("Guaranteed", guarantee * lp, Ink::GoodMid),
    ];
    let mut page = ratio(value, guarantee, lp);
    page.draft.values.extend([("value", n3(value)), ("lp", n3(lp))]);
    Ok(page
        .show("One run of Algorithm 8", scenario.still_picture(&run, END))
        .below("Its arrivals", scenario.timeline(&run, END))
        .aside("Expected weight", bars(&values))
        .with(Control::NewDraw))
}

/// Concludes Theorem 7.1. The tick compares `E[ALG]` in the worst order found with (1 − 1/e) · LP.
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

/// Concludes Theorem 7.2. The tick compares `E[ALG]` with LP / 2.
fn edge_weights(scenario: &Scenario) -> PageResult {
    ratio_page(scenario, scenario.expected()?, 0.5)
}

/// Shows Algorithm 8 with its probes chosen in advance, which bounds the adaptivity gap. The tick
/// checks that `E[ALG]` is at most the non-adaptive optimum, and at least the guarantee times OPT.
fn gaps(scenario: &Scenario) -> PageResult {
    let fixed = scenario.value(Measure::NonAdaptiveOpt)?;
    let opt = scenario.value(Measure::Opt)?;
    let value = scenario.expected()?;
    let (guarantee, words) = promise(scenario);
    let run = record(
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
    let numbers = format!(
        "{} {} {} {} {} · {}",
        n3(fixed),
        geq(fixed, value),
        n3(value),
        geq(value, guarantee * opt),
        n3(guarantee),
        n3(opt)
    );
    let holds = at_most(value, fixed) && at_most(guarantee * opt, value);
    let mut page = page!(numbers, holds; value = n3(value), fixed = n3(fixed), opt = n3(opt));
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
