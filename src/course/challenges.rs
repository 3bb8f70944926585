//! What the editor says about a script: how its value is found, its score in a challenge, and
//! whether the proof goes through.

use crate::algorithms::{Algorithm, Setup, script};
use crate::analysis::benchmarks::{Measure, exact_measure};
use crate::analysis::duals::certify;
use crate::analysis::evaluation::{WorkBudget, expectation, states};
use crate::display::figures::{Panel, Table, TableCell, Tone};
use crate::display::markup::{literal, plural};
use crate::formats::examples;
use crate::formats::settings::Settings;
use crate::model::{Arrival, EdgeId, Graph, Instance, Quantity, Ratio, Refusal, World, fixed};
use crate::run::{Charging, Playable, Reads, record};

/// How many runs a script without an exact value is tried on.
const TRIAL_RUNS: u64 = 3;
/// The most vertices a side for which the constraint ratios are shown as a table.
const MOST_TABLE_SIDE: usize = 8;

/// A graph and an arrival model on which a script is scored, from 0 for DPGreedy to 100 for the
/// best online policy.
pub(crate) struct Challenge {
    pub title: &'static str,
    pub hint: &'static str,
    /// The name of the built-in example.
    pub example: &'static str,
    pub arrival: Arrival,
}

/// The challenges that the script editor offers.
pub(crate) const CHALLENGES: [Challenge; 3] = [
    Challenge {
        title: "Save the scarce vertex",
        hint: "All weights are equal. Which vertices will later arrivals need?",
        example: "triangle",
        arrival: Arrival::Fixed,
    },
    Challenge {
        title: "Learn to wait",
        hint: "A plan may be empty, and v.index tells you which arrival is the last.",
        example: "example-7-3",
        arrival: Arrival::Random,
    },
    Challenge {
        title: "Beat DPGreedy",
        hint: "This graph has edge weights, patience and an unfavourable order.",
        example: "edge-weights",
        arrival: Arrival::Fixed,
    },
];

fn is_set_on(challenge: &Challenge, graph: &Graph, arrival: Arrival) -> bool {
    let Some(example) = examples::find(challenge.example) else { return false };
    let posed = Instance::new(example.doc()).graph;
    challenge.arrival == arrival && posed.edges == graph.edges && posed.patience == graph.patience
}

/// The script's score in markup, if this graph and model are a challenge's.
fn score(graph: &Graph, setup: Setup) -> Option<String> {
    let Challenge { title, hint, .. } =
        CHALLENGES.iter().find(|challenge| is_set_on(challenge, graph, setup.arrival))?;
    let value =
        |setup: Setup| expectation(graph, setup, Settings::default().seed, None, &|_, _| {}).value;
    let earned = value(setup);
    let rival = value(Setup::new(Algorithm::DpGreedy, setup.arrival)).as_exact()?;
    let best = exact_measure(graph, Measure::OnlineOpt, setup.arrival)?;
    if let Some(why) = Ratio::of(&earned, &Quantity::exact(best)).contradiction() {
        return Some(literal(&why));
    }
    let points = |value: f64| (100.0 * (value - rival) / (best - rival) + 1e-7).floor().min(100.0);
    let (low, high) = earned.range().map(|(low, high)| (points(low), points(high)))?;
    let score = match earned {
        Quantity::Exact(_) if low == 100.0 => "{+|100, which no online policy can beat}".into(),
        Quantity::Exact(_) => format!("*{}*", fixed(low, 0)),
        _ => format!("*{} to {}*, at 95% confidence", fixed(low, 0), fixed(high, 0)),
    };
    Some(format!(
        "*{title},* on this graph and order. {hint} Your script earns {} in expectation and \
         scores {score}. DPGreedy earns {}, which scores 0, and the best online policy earns {}, \
         which scores 100.",
        earned.label(3),
        fixed(rival, 3),
        fixed(best, 3)
    ))
}

/// Markup that gives the script's score in a challenge, or else says how its value is found. It
/// tries the script in every state that an exact value needs, so it finds faults that one run does
/// not.
pub(crate) fn verdict(graph: &Graph, setup: Setup) -> Result<String, Refusal> {
    let mut planner = setup.planner(graph)?;
    let known =
        states::expectation_of(graph, &mut *planner, setup.arrival, &mut WorkBudget::standard())?;
    let method = match planner.reads() {
        _ if known.is_some() => {
            "Your script uses no randomness and no memory, so its expected value is *exact*.".into()
        }
        Reads::More(name) => {
            format!("Your script uses {name}, so its expected value is *sampled*.")
        }
        _ => "This graph is too large for an exact calculation, so the expected value is \
              *sampled*."
            .into(),
    };
    if known.is_none() {
        // Only a run shows what it does past its first arrival.
        for seed in 0..TRIAL_RUNS {
            let world = World::new(seed);
            record(graph, setup, &world, &world.arrivals(graph, setup.arrival, &[]))?;
        }
    }
    let warning =
        script::warning(setup.script).map(|text| format!(" {{-|Take care:}} {}", literal(&text)));
    Ok(score(graph, setup).unwrap_or(method) + &warning.unwrap_or_default())
}

/// Whether the primal-dual proof goes through for a script. For each edge, it takes the left side
/// of the dual constraint over its right side, under the expected dual variables of the script's
/// own runs in random order.
pub(crate) fn constraint_ratios(graph: &Graph, setup: Setup) -> Panel {
    let is_plain = setup.conditions(graph).charging == Some(Charging::Beta);
    let title =
        format!("Does the proof of Theorem {} go through?", if is_plain { "4.1" } else { "4.6" });
    let certificate = match certify(graph, setup, Settings::default().seed, None) {
        Ok(certificate) => certificate,
        Err(why) => return Panel::new(title, literal(&why.to_string())),
    };
    let ratio = |e: EdgeId| certificate.constraint_ratios[e].as_ref();
    let fails =
        |e: EdgeId| ratio(e).and_then(Quantity::range).is_some_and(|(_, high)| high < 1.0 - 1e-9);
    let value = |e: EdgeId| ratio(e).and_then(Quantity::value).unwrap_or(f64::INFINITY);
    let constrained = graph.edge_ids().filter(|&e| ratio(e).is_some());
    let Some(tightest) = constrained.min_by(|&a, &b| value(a).total_cmp(&value(b))) else {
        return Panel::new(
            title,
            "No edge has a positive expected weight, so there is nothing to check.".to_owned(),
        );
    };
    let edge = graph.edges[tightest];
    let least = format!(
        "The smallest ratio is {}, at ({}, {}).",
        fixed(value(tightest), 3),
        edge.u,
        edge.v
    );
    let verdict = match certificate.is_feasible() {
        Some(true) => {
            format!(
                "{{+|Yes:}} on this graph and in random order, your script earns at least 1 − 1/e \
                 of OPT in expectation. {least}"
            )
        }
        Some(false) => format!(
            "{{-|No:}} {} violated. {least} This proof therefore gives no guarantee here, \
             although the script may still do well.",
            plural(
                graph.edge_ids().filter(|&e| fails(e)).count(),
                "constraint is",
                "constraints are"
            )
        ),
        None => format!("The sample is too small to decide. {least}"),
    };
    let method = if certificate.is_exact {
        "These ratios are exact."
    } else {
        "These ratios are sampled, and a verdict has 95% confidence."
    };
    let other = if setup.arrival == Arrival::Random {
        ""
    } else {
        " They say nothing about the arrival model that is on screen."
    };
    let caption = format!(
        "In random order, the expected α and β must satisfy every edge’s dual constraint: the \
         ratio of its left side to its right side must be at least 1. {verdict} {method}{other}"
    );
    if graph.offline_count().max(graph.online_count()) > MOST_TABLE_SIDE {
        return Panel::new(title, caption);
    }
    let cell = |e: EdgeId| {
        let (mark, tone) = if fails(e) { (" ✗", Tone::Bad) } else { ("", Tone::Plain) };
        Some(TableCell { tone, ..TableCell::from(ratio(e)?.label(3) + mark) })
    };
    Panel::new(title, Table::of_edges(graph, cell)).captioned(caption)
}
