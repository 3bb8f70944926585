//! The commands that answer one question about one instance.

use super::arguments::{BoundsArgs, ConvertArgs, EvaluateArgs};
use super::output::{Report, by_offline, by_online, quantity_header, quantity_row};
use super::unused::{ALGORITHM, Given};
use super::{Failure, input, progress};
use crate::algorithms;
use crate::analysis::benchmarks::{self, Measure};
use crate::analysis::{evaluation, parallel};
use crate::formats::settings::Settings;
use crate::jobs::{Format, export, export_warnings};
use crate::lp::{self, Effort, ListSolution};
use crate::model::{Instance, Quantity, Rule};
use serde_json::{Value, json};
use std::time::Instant;

/// Some apps cut a link that is longer than this.
const LONGEST_SAFE_LINK: usize = 2_000;

/// What `bounds` found for one measure.
struct Measured {
    quantity: Quantity,
    /// The solution of LP-new, if it was asked for.
    solution: Option<ListSolution>,
    seconds: f64,
}

/// Adds the LP's dual variables and probe lists to `json`, and returns them in words.
fn describe(instance: &Instance, solution: &ListSolution, json: &mut Value) -> String {
    let ids = |list: &lp::List| {
        list.edges
            .iter()
            .map(|&e| instance.offline_id(instance.graph.edges[e].u))
            .collect::<Vec<_>>()
    };
    let (graph, duals) = (&instance.graph, &solution.duals);
    json["prices"] = by_offline(instance, duals.iter().map(|duals| duals.capacity));
    if graph.rules().has(Rule::Budget) {
        json["budget_prices"] = by_offline(instance, duals.iter().map(|duals| duals.budget));
    }
    if graph.rules().has(Rule::OfflinePatience) {
        json["patience_prices"] = by_offline(instance, duals.iter().map(|duals| duals.patience));
    }
    let list_json = |list: &lp::List| json!({"probes": ids(list), "chance": list.probability});
    let plans_json =
        solution.plans.iter().map(|lists| lists.iter().map(list_json).collect::<Value>());
    json["plans"] = by_online(instance, plans_json);
    let dual_values = graph.offline().flat_map(|u| {
        let (id, limit) = (instance.offline_id(u), graph.initial[u]);
        let constraints = [
            ("", limit.matches, duals[u].capacity),
            ("the budget of ", limit.money, duals[u].budget),
            ("the patience of ", limit.probes, duals[u].patience),
        ];
        let stated = constraints.into_iter().filter(|(_, limit, _)| limit.is_finite());
        stated.map(move |(what, _, dual)| format!("dual variable of {what}{id}: {dual:.6}\n"))
    });
    let plans = instance.graph.online().flat_map(|v| {
        solution.plans[v].iter().map(move |list| {
            format!(
                "{} probes {} with probability {:.6}\n",
                instance.online_id(v),
                ids(list).join(", "),
                list.probability
            )
        })
    });
    dual_values.chain(plans).collect()
}

/// The command `bounds`: the LP bounds and benchmarks, computed side by side.
pub(super) fn bounds(command: &BoundsArgs, given: &Given) -> Result<Report, Failure> {
    let (instance, settings) = input::open(&command.play, given)?;
    let (graph, arrival) = (&instance.graph, settings.arrival);
    let wanted = |measure: &Measure| {
        command.only.is_empty()
            || command.only.contains(measure)
            || command.solution && *measure == Measure::LpNew
    };
    let measures: Vec<Measure> = Measure::ALL.iter().copied().filter(wanted).collect();
    given.unused(&ALGORITHM, "no bound depends on an algorithm");
    given.unused_if(
        given.has("csv"),
        &["solution", "timing"],
        "the CSV has only the table; use --json",
    );
    progress::start("bounds and benchmarks", measures.len());
    let results = parallel::map(&measures, |&measure| {
        let start = Instant::now();
        let effort = Effort { gap: command.gap, ..Effort::EXACT };
        let solution = if command.solution && measure == Measure::LpNew {
            lp::solve_lists(graph, &graph.masses(arrival), &effort).ok()
        } else {
            None
        };
        let quantity = match &solution {
            Some(solution) => solution.quantity(),
            None => {
                benchmarks::estimate(
                    graph,
                    measure,
                    arrival,
                    &effort,
                    settings.seed,
                    command.trials,
                )
                .value
            }
        };
        progress::advance(1);
        Measured { quantity, solution, seconds: start.elapsed().as_secs_f64() }
    });
    given.check_sampling(&["seed", "trials"], results.iter().map(|result| &result.quantity));
    let has_bracket =
        results.iter().any(|result| matches!(result.quantity, Quantity::Bracket { .. }));
    given.unused_if(!has_bracket, &["gap"], "no LP stopped short of its optimum");
    let mut json = json!({});
    let mut rows = Vec::new();
    let mut text = String::new();
    for (measure, Measured { quantity, solution, seconds }) in measures.iter().zip(results) {
        let entry = &mut json[measure.name()];
        *entry = quantity.json();
        if let Some(solution) = solution {
            text += &describe(&instance, &solution, entry);
        }
        if command.timing {
            entry["seconds"] = seconds.into();
            text += &format!("{} took {seconds:.4} s\n", measure.name());
        }
        rows.push(quantity_row(&[measure.name()], &quantity));
    }
    Ok(Report::new(json, &quantity_header(&["name"]), rows).saying(text))
}

/// The command `evaluate`: one algorithm's expected value, with its guarantee. A script that has no
/// value is an error.
pub(super) fn evaluate(command: &EvaluateArgs, given: &Given) -> Result<Report, Failure> {
    let (instance, settings) = input::open(&command.play, given)?;
    given.check_log_order(&instance.graph, settings.arrival);
    given.check_options_in_expectation(&[settings.algorithm]);
    given.unused_if(
        !settings.algorithm.is_online(),
        &["seed", "trials"],
        "OPT is computed exactly or bracketed, and never sampled",
    );
    progress::start("computing the expected value", 0);
    let (graph, setup) = (&instance.graph, settings.setup());
    let value =
        evaluation::expectation(graph, setup, settings.seed, command.trials, &progress::sampled)
            .value;
    given.check_sampling(&["seed", "trials"], [&value]);
    if settings.algorithm.is_script() && value.value().is_none() {
        return Err(value.provenance().into());
    }
    let guarantee = algorithms::guarantee(graph, setup);
    let rows = [quantity_row(&[settings.algorithm.name(), settings.arrival.name()], &value)];
    Ok(Report::new(value.json(), &quantity_header(&["algorithm", "arrival"]), rows)
        .saying(format!("{}. {}", guarantee.headline, guarantee.detail)))
}

/// Warns of the flags that this format does not record. A link holds everything, and each other
/// format only what it shows.
fn check_conversion(to: Format, settings: &Settings, given: &Given) {
    let is_link = to == Format::Link;
    let is_figure = matches!(to, Format::Svg | Format::Tikz);
    let has_run = is_link || to == Format::Events || is_figure && settings.step > 0;
    let why = if is_figure {
        "a figure shows a run only from --step 1 on"
    } else {
        "this format holds no run"
    };
    given.unused_if(!has_run, &ALGORITHM, why);
    given.unused_if(!(has_run || is_figure && settings.shows_edge_states), &["seed"], why);
    given.unused_if(to.is_graph(), &["arrival"], "a graph's file holds no arrival model");
    given.unused_if(to == Format::Arrivals, &["arrival"], "the log is written as it stands");
    given.unused_if(!is_link && !is_figure, &["step"], "only a figure or a link has a step");
    given.unused_if(
        !is_link && to != Format::Lp,
        &["bound"],
        "only an LP file or a link names an LP",
    );
    given.unused_if(!is_link, &["base"], "only a link has an address");
    if !is_link {
        given.check_options(&[settings.algorithm]);
    }
}

/// The command `convert`: the graph, a figure, an LP or a link, as the text of a file.
pub(super) fn convert(command: &ConvertArgs, given: &Given) -> Result<Report, Failure> {
    let (instance, mut settings) = input::open(&command.play, given)?;
    settings.bound = command.bound.unwrap_or(settings.bound);
    settings.step = command.step.unwrap_or(settings.step);
    check_conversion(command.to, &settings, given);
    progress::start("writing", 0);
    let mut text = export(&instance, &settings, command.to)?;
    for warning in export_warnings(&instance.doc, command.to, &text) {
        progress::warn(warning);
    }
    if command.to == Format::Link {
        text.insert_str(0, &command.base);
        if text.len() > LONGEST_SAFE_LINK {
            let length = text.len();
            progress::warn(format!(
                "the link has {length} characters, and some apps cut links after 2,000. The JSON \
                 file is safer."
            ));
        }
    }
    Ok(Report::file(text, matches!(command.to, Format::Json | Format::NodeLink)))
}
