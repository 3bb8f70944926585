//! The commands that answer one question about one instance.

use super::arguments::{Bounds, Convert, Evaluate, Play};
use super::output::{QUANTITY, Report, number, progress_bar, quantity_row};
use super::{Failure, input};
use crate::algorithms;
use crate::benchmarks::{self, Measure};
use crate::duals::{self, charging};
use crate::evaluation;
use crate::lp::{self, Effort, ListSolution};
use crate::markup::plain;
use crate::model::{Instance, Quantity};
use crate::run::{Event, Frame, Run, Step};
use crate::service::{Format, export};
use crate::{parallel, story};
use serde_json::{Map, Value, json};
use std::time::Instant;

/// The sentence of a step replays the run up to it, so longer runs get a plain list of events.
const NARRATED: usize = 5_000;

fn by_offline(instance: &Instance, values: impl IntoIterator<Item = impl Into<Value>>) -> Value {
    instance
        .doc
        .offline
        .iter()
        .zip(values)
        .map(|(entry, value)| (entry.id.to_string(), value.into()))
        .collect::<Map<_, _>>()
        .into()
}

fn by_online(instance: &Instance, values: impl IntoIterator<Item = impl Into<Value>>) -> Value {
    instance
        .doc
        .online
        .iter()
        .zip(values)
        .map(|(entry, value)| (entry.id.to_string(), value.into()))
        .collect::<Map<_, _>>()
        .into()
}

fn event_json(instance: &Instance, run: &Run, &Event { turn, step }: &Event) -> Value {
    let mut event = json!({"event": step.name()});
    if step != Step::Prepare {
        let arriver = run.turns[turn].arriver;
        (event["online"], event["copy"], event["time"]) =
            (instance.online_id(arriver.v).into(), (arriver.copy + 1).into(), arriver.time.into());
    }
    let id = |e: crate::model::EdgeId| instance.offline_id(instance.graph.edges[e].u);
    step.edge().into_iter().for_each(|e| event["offline"] = id(e).into());
    step.outcome().into_iter().for_each(|outcome| event["outcome"] = outcome.into());
    if step == Step::Plan {
        event["probes"] = run.turns[turn].plan.iter().map(|trial| trial.edge().map(id)).collect();
        let printed = run.turns[turn].notes.iter().map(|notes| &notes.printed).find(|lines| !lines.is_empty());
        printed.into_iter().for_each(|lines| event["printed"] = lines.clone().into());
    }
    event
}

pub(super) fn run(command: &Play) -> Result<Report, Failure> {
    let (instance, settings) = input::open(command)?;
    let (graph, run) = (&instance.graph, settings.run(&instance)?);
    let pair = |(_, _, e): (usize, usize, crate::model::EdgeId)| {
        json!({
            "offline": instance.offline_id(graph.edges[e].u),
            "online": instance.online_id(graph.edges[e].v),
        })
    };
    let events: Vec<Value> = run.events.iter().map(|event| event_json(&instance, &run, event)).collect();
    let mut json = json!({"value": run.value(graph), "matching": run.matches().map(pair).collect::<Value>()});
    let mut charges = Vec::new();
    if charging::undefined(graph, run.setup).is_none() {
        charges = charging::charges(graph, &run);
        let (alpha, beta) = charging::totals(graph, &charges, usize::MAX);
        // Ranking's prices belong to a proof for sure edges.
        if run.ranks.is_empty() || graph.has_sure_edges() {
            (json["alpha"], json["beta"]) = (by_offline(&instance, alpha), by_online(&instance, beta));
        }
    }
    let names = instance.names();
    let told = |cursor: usize| match &events[cursor - 1] {
        _ if events.len() <= NARRATED => {
            plain(&story::sentence(&instance, &run, &Frame::at(graph, &run, cursor), &charges), &names, str::to_owned)
        }
        event => crate::markup::joined(
            ["online", "event", "offline", "outcome"].iter().filter_map(|key| event[key].as_str()),
            " ",
        ),
    };
    let printed = |cursor: usize| {
        let lines = events[cursor - 1]["printed"].as_array().into_iter().flatten().filter_map(Value::as_str);
        lines.map(|line| format!(" [{line}]")).collect::<String>()
    };
    let rows: Vec<Vec<String>> =
        (1..=events.len()).map(|cursor| vec![cursor.to_string(), told(cursor) + &printed(cursor)]).collect();
    json["events"] = events.into();
    let text = format!(
        "The matching has {} and weighs {}.",
        crate::markup::plural(run.matches().count(), "edge", "edges"),
        number(Some(run.value(graph)))
    );
    Ok(Report::new(json, &["step", "what happens"], rows).saying(text))
}

/// Adds the prices and plans to `json`, and returns them in words.
fn describe(instance: &Instance, solution: &ListSolution, json: &mut Value) -> String {
    let ids = |list: &lp::List| {
        list.edges.iter().map(|&e| instance.offline_id(instance.graph.edges[e].u)).collect::<Vec<_>>()
    };
    json["prices"] = by_offline(instance, solution.prices.iter().copied());
    json["plans"] = by_online(
        instance,
        solution.plans.iter().map(|lists| {
            lists.iter().map(|list| json!({"probes": ids(list), "chance": list.chance})).collect::<Value>()
        }),
    );
    let prices =
        instance.graph.offline().map(|u| format!("price of {}: {:.6}\n", instance.offline_id(u), solution.prices[u]));
    let plans = instance.graph.online().flat_map(|v| {
        solution.plans[v].iter().map(move |list| {
            format!("{} probes {} with chance {:.6}\n", instance.online_id(v), ids(list).join(", "), list.chance)
        })
    });
    prices.chain(plans).collect()
}

pub(super) fn bounds(command: &Bounds) -> Result<Report, Failure> {
    let (instance, settings) = input::open(&command.play)?;
    let (graph, arrival) = (&instance.graph, settings.arrival);
    let wanted = |measure: &Measure| {
        command.only.is_empty() || command.only.contains(measure) || command.solution && *measure == Measure::LpNew
    };
    let measures: Vec<Measure> = Measure::ALL.iter().copied().filter(wanted).collect();
    let bar = progress_bar(measures.len());
    let results = parallel::map(&measures, |&measure| {
        let (start, effort) = (Instant::now(), Effort { gap: command.gap, ..Effort::EXACT });
        let solution = (command.solution && measure == Measure::LpNew)
            .then(|| lp::solve_lists(graph, &graph.masses(arrival), &effort).ok())
            .flatten();
        let quantity = solution.as_ref().map_or_else(
            || benchmarks::measure(graph, measure, arrival, &effort, command.trials),
            ListSolution::quantity,
        );
        bar.inc(1);
        (quantity, solution, start.elapsed().as_secs_f64())
    });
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

pub(super) fn evaluate(command: &Evaluate) -> Result<Report, Failure> {
    let (instance, settings) = input::open(&command.play)?;
    let bar = progress_bar(0);
    let progress = |more: u32, trials: u32| {
        bar.set_length(trials.into());
        bar.inc(more.into());
    };
    let value =
        evaluation::expectation(&instance.graph, settings.setup(), settings.seed, command.trials, &progress).value;
    if settings.algorithm.is_script() && value.value().is_none() {
        return Err(value.provenance().into());
    }
    let guarantee = algorithms::guarantee(&instance.graph, settings.setup());
    let rows = [quantity_row(&[settings.algorithm.name(), settings.arrival.name()], &value)];
    Ok(Report::new(value.json(), &[&["algorithm", "arrival"], &QUANTITY[..]].concat(), rows)
        .saying(format!("{}. {}", guarantee.headline, guarantee.detail)))
}

pub(super) fn certify(command: &Evaluate) -> Result<Report, Failure> {
    let (instance, settings) = input::open(&command.play)?;
    let graph = &instance.graph;
    let header = [&["quantity", "offline", "online"], &QUANTITY[..]].concat();
    let found = match duals::certify(graph, settings.setup(), settings.seed, command.trials) {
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
    let least = found.min_cover();
    let covers = || {
        graph.edges.iter().zip(&found.covers).filter_map(|(edge, cover)| {
            Some((instance.offline_id(edge.u), instance.online_id(edge.v), cover.as_ref()?))
        })
    };
    let mut json = json!({
        "alpha": by_offline(&instance, found.alpha.iter().map(Quantity::value)),
        "beta": by_online(&instance, found.beta.iter().map(Quantity::value)),
        "min_cover": least.as_ref().and_then(Quantity::value),
        "feasible": found.is_feasible(),
        "method": if found.is_exact { "exact" } else { "sampled" },
        "covers": covers().map(|(u, v, cover)| json!({"offline": u, "online": v, "cover": cover.value()})).collect::<Value>(),
    });
    if found.is_exact {
        let ids = |free: &[crate::model::Offline]| free.iter().map(|&u| instance.offline_id(u)).collect::<Vec<_>>();
        json["phi"] = found
            .phi
            .iter()
            .map(|phi| {
                json!({
                    "online": instance.online_id(phi.v),
                    "free": ids(&phi.free),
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
    let alpha = graph.offline().map(|u| quantity_row(&["alpha", instance.offline_id(u), ""], &found.alpha[u]));
    let beta = graph.online().map(|v| quantity_row(&["beta", "", instance.online_id(v)], &found.beta[v]));
    let rows = alpha.chain(beta).chain(covers().map(|(u, v, cover)| quantity_row(&["cover", u, v], cover)));
    let verdict = found.is_feasible().map_or("The sample cannot tell whether the dual is feasible.", |holds| {
        if holds { "The dual is feasible." } else { "The dual is not feasible." }
    });
    Ok(Report::new(json, &header, rows)
        .saying(least.map_or(verdict.into(), |least| format!("{verdict} The smallest cover is {}.", least.label(6)))))
}

pub(super) fn convert(command: &Convert) -> Result<Report, Failure> {
    let (instance, mut settings) = input::open(&command.play)?;
    settings.bound = command.bound.unwrap_or(settings.bound);
    settings.step = command.step.unwrap_or(settings.step);
    let mut text = export(&instance, &settings, command.to)?;
    if command.to == Format::Link {
        text.insert_str(0, &command.base);
        if text.len() > 2_000 {
            eprintln!(
                "warning: the link has {} characters, and some apps cut links after 2,000. The JSON file is safer.",
                text.len()
            );
        }
    }
    Ok(Report::file(text, matches!(command.to, Format::Json | Format::NodeLink)))
}
