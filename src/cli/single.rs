//! The commands that answer one question about one instance.

use super::arguments::{Bounds, Convert, Evaluate};
use super::output::{QUANTITY, Report, quantity_row};
use super::unused::{ALGORITHM, Given};
use super::{Failure, input, progress};
use crate::analysis::benchmarks::{self, Measure};
use crate::analysis::{duals, evaluation, parallel};
use crate::formats::settings::Settings;
use crate::jobs::{Format, export};
use crate::lp::{self, Effort, ListSolution};
use crate::model::{Arrival, Instance, Quantity};
use crate::{algorithms, formats};
use serde_json::{Map, Value, json};
use std::time::Instant;

pub(super) fn by_offline(
    instance: &Instance,
    values: impl IntoIterator<Item = impl Into<Value>>,
) -> Value {
    instance
        .doc
        .offline
        .iter()
        .zip(values)
        .map(|(entry, value)| (entry.id.to_string(), value.into()))
        .collect::<Map<_, _>>()
        .into()
}

pub(super) fn by_online(
    instance: &Instance,
    values: impl IntoIterator<Item = impl Into<Value>>,
) -> Value {
    instance
        .doc
        .online
        .iter()
        .zip(values)
        .map(|(entry, value)| (entry.id.to_string(), value.into()))
        .collect::<Map<_, _>>()
        .into()
}

/// Adds the prices and plans to `json`, and returns them in words.
fn describe(instance: &Instance, solution: &ListSolution, json: &mut Value) -> String {
    let ids = |list: &lp::List| {
        list.edges
            .iter()
            .map(|&e| instance.offline_id(instance.graph.edges[e].u))
            .collect::<Vec<_>>()
    };
    json["prices"] = by_offline(instance, solution.dual_values.iter().copied());
    json["plans"] = by_online(
        instance,
        solution.plans.iter().map(|lists| {
            lists
                .iter()
                .map(|list| json!({"probes": ids(list), "chance": list.probability}))
                .collect::<Value>()
        }),
    );
    let dual_values = instance.graph.offline().map(|u| {
        format!("dual variable of {}: {:.6}\n", instance.offline_id(u), solution.dual_values[u])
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

pub(super) fn bounds(command: &Bounds, given: &Given) -> Result<Report, Failure> {
    let (instance, settings) = input::open(&command.play, given)?;
    let (graph, arrival) = (&instance.graph, settings.arrival);
    let wanted = |measure: &Measure| {
        command.only.is_empty()
            || command.only.contains(measure)
            || command.solution && *measure == Measure::LpNew
    };
    let measures: Vec<Measure> = Measure::ALL.iter().copied().filter(wanted).collect();
    given.unused_if(true, &ALGORITHM, "no bound depends on an algorithm");
    given.unused_if(
        given.has("csv"),
        &["solution", "timing"],
        "the CSV has only the table; use --json",
    );
    progress::start("bounds and benchmarks", measures.len());
    let results = parallel::map(&measures, |&measure| {
        let (start, effort) = (Instant::now(), Effort { gap: command.gap, ..Effort::EXACT });
        let solution = (command.solution && measure == Measure::LpNew)
            .then(|| lp::solve_lists(graph, &graph.masses(arrival), &effort).ok())
            .flatten();
        let quantity = solution.as_ref().map_or_else(
            || {
                benchmarks::estimate(
                    graph,
                    measure,
                    arrival,
                    &effort,
                    settings.seed,
                    command.trials,
                )
                .value
            },
            ListSolution::quantity,
        );
        progress::advance(1);
        (quantity, solution, start.elapsed().as_secs_f64())
    });
    given.check_sampling(&["seed", "trials"], results.iter().map(|result| &result.0));
    let has_bracket = results.iter().any(|result| matches!(result.0, Quantity::Bracket { .. }));
    given.unused_if(!has_bracket, &["gap"], "no LP stopped short of its optimum");
    let (mut json, mut rows, mut text) = (json!({}), Vec::new(), String::new());
    for (measure, (quantity, solution, seconds)) in measures.iter().zip(results) {
        let entry = &mut json[measure.name()];
        *entry = quantity.json();
        text.extend(solution.map(|solution| describe(&instance, &solution, entry)));
        if command.timing {
            entry["seconds"] = seconds.into();
            text += &format!("{} took {seconds:.4} s\n", measure.name());
        }
        rows.push(quantity_row(&[measure.name()], &quantity));
    }
    Ok(Report::new(json, &[&["name"], &QUANTITY[..]].concat(), rows).saying(text))
}

pub(super) fn evaluate(command: &Evaluate, given: &Given) -> Result<Report, Failure> {
    let (instance, settings) = input::open(&command.play, given)?;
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
    Ok(Report::new(value.json(), &[&["algorithm", "arrival"], &QUANTITY[..]].concat(), rows)
        .saying(format!("{}. {}", guarantee.headline, guarantee.detail)))
}

pub(super) fn certify(command: &Evaluate, given: &Given) -> Result<Report, Failure> {
    let (instance, settings) = input::open(&command.play, given)?;
    let graph = &instance.graph;
    let header = [&["quantity", "offline", "online"], &QUANTITY[..]].concat();
    given.check_options_in_expectation(&[settings.algorithm]);
    if settings.arrival != Arrival::Random {
        progress::warn(format!(
            "--arrival has no effect here, since these dual variables are defined in random order \
             only. They prove nothing about {} arrivals.",
            settings.arrival.name()
        ));
    }
    progress::start("computing the expected dual variables", 0);
    let found = duals::certify(graph, settings.setup(), settings.seed, command.trials);
    given.check_sampling(
        &["seed", "trials"],
        found.iter().flat_map(|found| found.alpha.iter().chain(&found.beta)),
    );
    let found = match found {
        Ok(found) => found,
        Err(fault @ crate::model::Refusal::Rule { .. }) => return Err(fault.into()),
        Err(why) => {
            return Ok(Report {
                json: json!({"unavailable": why.to_string()}),
                table: Vec::new(),
                text: format!("Unavailable. {why}"),
            });
        }
    };
    let least = found.min_constraint_ratio();
    let constraint_ratios = || {
        graph.edges.iter().zip(&found.constraint_ratios).filter_map(|(edge, constraint_ratio)| {
            Some((
                instance.offline_id(edge.u),
                instance.online_id(edge.v),
                constraint_ratio.as_ref()?,
            ))
        })
    };
    let mut json = json!({
        "alpha": by_offline(&instance, found.alpha.iter().map(Quantity::value)),
        "beta": by_online(&instance, found.beta.iter().map(Quantity::value)),
        "min_cover": least.as_ref().and_then(Quantity::value),
        "feasible": found.is_feasible(),
        "arrival": Arrival::Random.name(),
        "method": if found.is_exact { "exact" } else { "sampled" },
        "covers": constraint_ratios().map(|(u, v, constraint_ratio)| json!({"offline": u, "online": v, "cover": constraint_ratio.value()})).collect::<Value>(),
    });
    if found.is_exact {
        let ids = |available: &[crate::model::Offline]| {
            available.iter().map(|&u| instance.offline_id(u)).collect::<Vec<_>>()
        };
        json["phi"] = found
            .phi
            .iter()
            .map(|phi| {
                json!({
                    "online": instance.online_id(phi.v),
                    "free": ids(&phi.available),
                    "opt": phi.best,
                    "phi": phi.mean,
                })
            })
            .collect();
    } else {
        json["intervals"] = json!({
            "alpha": by_offline(&instance, found.alpha.iter().map(Quantity::json)),
            "beta": by_online(&instance, found.beta.iter().map(Quantity::json)),
            "min_cover": least.as_ref().map(Quantity::json),
        });
    }
    let alpha = graph
        .offline()
        .map(|u| quantity_row(&["alpha", instance.offline_id(u), ""], &found.alpha[u]));
    let beta =
        graph.online().map(|v| quantity_row(&["beta", "", instance.online_id(v)], &found.beta[v]));
    let rows = alpha.chain(beta).chain(
        constraint_ratios()
            .map(|(u, v, constraint_ratio)| quantity_row(&["cover", u, v], constraint_ratio)),
    );
    let verdict = found.is_feasible().map_or(
        "The sample is too small to decide whether the expected dual solution is feasible in \
         random order.",
        |holds| {
            if holds {
                "In random order, the expected dual solution is feasible."
            } else {
                "In random order, the expected dual solution is not feasible."
            }
        },
    );
    Ok(Report::new(json, &header, rows).saying(least.map_or(verdict.into(), |least| {
        format!(
            "{verdict}\nAn edge's “cover” is the left side of its dual constraint divided by the \
             right side. The smallest is {}.",
            least.label(6)
        )
    })))
}

/// A link holds everything, and each other format only what it shows.
fn check_conversion(to: Format, settings: &Settings, given: &Given) {
    let (is_link, is_figure) = (to == Format::Link, matches!(to, Format::Svg | Format::Tikz));
    let has_run = is_link || to == Format::Events || is_figure && settings.step > 0;
    let why = if is_figure {
        "a figure shows a run only from --step 1 on"
    } else {
        "this format holds no run"
    };
    given.unused_if(!has_run, &ALGORITHM, why);
    given.unused_if(!(has_run || is_figure && settings.shows_edge_states), &["seed"], why);
    given.unused_if(to.is_graph(), &["arrival"], "a graph's file holds no arrival model");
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

pub(super) fn convert(command: &Convert, given: &Given) -> Result<Report, Failure> {
    let (instance, mut settings) = input::open(&command.play, given)?;
    settings.bound = command.bound.unwrap_or(settings.bound);
    settings.step = command.step.unwrap_or(settings.step);
    check_conversion(command.to, &settings, given);
    progress::start("writing", 0);
    let mut text = export(&instance, &settings, command.to)?;
    formats::too_large_to_reopen(&text)
        .filter(|_| command.to.is_graph())
        .into_iter()
        .for_each(progress::warn);
    if command.to == Format::Link {
        text.insert_str(0, &command.base);
        if text.len() > 2_000 {
            let length = text.len();
            progress::warn(format!(
                "the link has {length} characters, and some apps cut links after 2,000. The JSON \
                 file is safer."
            ));
        }
    }
    Ok(Report::file(text, matches!(command.to, Format::Json | Format::NodeLink)))
}
