//! The command `certify`: a greedy algorithm's expected dual solution, and whether it is feasible.

use super::arguments::EvaluateArgs;
use super::output::{Report, by_offline, by_online, quantity_header, quantity_row};
use super::unused::Given;
use super::{Failure, input, progress};
use crate::analysis::duals::{self, ExpectedDuals};
use crate::model::{Arrival, Instance, Quantity, Refusal};
use serde_json::{Value, json};

/// Reports the dual variables and each edge's constraint. Where they are not defined, the report
/// says why; only a fault in a script is an error.
pub(super) fn certify(command: &EvaluateArgs, given: &Given) -> Result<Report, Failure> {
    let (instance, settings) = input::open(&command.play, given)?;
    let graph = &instance.graph;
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
        Err(fault @ Refusal::UserAlgorithm { .. }) => return Err(fault.into()),
        Err(why) => {
            return Ok(Report {
                json: json!({"unavailable": why.to_string()}),
                table: Vec::new(),
                text: format!("Unavailable. {why}"),
            });
        }
    };
    let header = quantity_header(&["quantity", "offline", "online"]);
    let report = Report::new(to_json(&instance, &found), &header, rows(&instance, &found));
    Ok(report.saying(verdict(&found)))
}

/// Each edge that has a constraint ratio, as its offline id, its online id and that ratio.
fn constraint_ratios<'a>(
    instance: &'a Instance,
    found: &'a ExpectedDuals,
) -> impl Iterator<Item = (&'a str, &'a str, &'a Quantity)> {
    let edges = instance.graph.edges.iter().zip(&found.constraint_ratios);
    edges.filter_map(|(edge, ratio)| {
        Some((instance.offline_id(edge.u), instance.online_id(edge.v), ratio.as_ref()?))
    })
}

fn to_json(instance: &Instance, found: &ExpectedDuals) -> Value {
    let least = found.min_constraint_ratio();
    let ratios: Value = constraint_ratios(instance, found)
        .map(|(u, v, ratio)| json!({"offline": u, "online": v, "cover": ratio.value()}))
        .collect();
    let mut json = json!({
        "alpha": by_offline(instance, found.alpha.iter().map(Quantity::value)),
        "beta": by_online(instance, found.beta.iter().map(Quantity::value)),
        "min_cover": least.as_ref().and_then(Quantity::value),
        "feasible": found.is_feasible(),
        "arrival": Arrival::Random.name(),
        "method": if found.is_exact { "exact" } else { "sampled" },
        "covers": ratios,
    });
    if found.is_exact {
        let mut entries = Vec::new();
        for phi in &found.phi {
            let available: Vec<&str> =
                phi.available.iter().map(|&u| instance.offline_id(u)).collect();
            entries.push(json!({
                "online": instance.online_id(phi.v),
                "free": available,
                "opt": phi.best,
                "phi": phi.mean,
            }));
        }
        json["phi"] = Value::Array(entries);
    } else {
        json["intervals"] = json!({
            "alpha": by_offline(instance, found.alpha.iter().map(Quantity::json)),
            "beta": by_online(instance, found.beta.iter().map(Quantity::json)),
            "min_cover": least.as_ref().map(Quantity::json),
        });
    }
    json
}

fn rows(instance: &Instance, found: &ExpectedDuals) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for u in instance.graph.offline() {
        rows.push(quantity_row(&["alpha", instance.offline_id(u), ""], &found.alpha[u]));
    }
    for v in instance.graph.online() {
        rows.push(quantity_row(&["beta", "", instance.online_id(v)], &found.beta[v]));
    }
    for (u, v, ratio) in constraint_ratios(instance, found) {
        rows.push(quantity_row(&["cover", u, v], ratio));
    }
    rows
}

fn verdict(found: &ExpectedDuals) -> String {
    let verdict = match found.is_feasible() {
        Some(true) => "In random order, the expected dual solution is feasible.",
        Some(false) => "In random order, the expected dual solution is not feasible.",
        None => {
            "The sample is too small to decide whether the expected dual solution is feasible in \
             random order."
        }
    };
    let Some(least) = found.min_constraint_ratio() else { return verdict.into() };
    format!(
        "{verdict}\nAn edge's “cover” is the left side of its dual constraint divided by the \
         right side. The smallest is {}.",
        least.label(6)
    )
}
