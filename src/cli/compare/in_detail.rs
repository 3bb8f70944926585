//! One graph's algorithms, with their ratios to OPT and LP-new, their guarantees and their
//! differences from the baseline.

use super::{DIFFERENCE, difference_cells};
use crate::algorithms::{self, Setup};
use crate::analysis::benchmarks::{self, Measure};
use crate::analysis::evaluation::Expectation;
use crate::analysis::evaluation::paired::{Entrant, evaluate_together};
use crate::analysis::parallel;
use crate::cli::output::{Form, Report, quantity_header, quantity_row};
use crate::cli::progress;
use crate::cli::unused::Given;
use crate::experiments::study::{differences, verdict_cell, with_difference};
use crate::formats::settings::Settings;
use crate::lp::Effort;
use crate::model::{Graph, Quantity, difference_in_words, rounded_down};
use serde_json::{Value, json};

/// The table of differences for people, with its legend. Empty if there are none.
fn differences_in_words(
    names: &[&str],
    differences: &[Option<Quantity>],
    baseline: &str,
) -> String {
    let row = |(&name, difference): (&&str, &Option<Quantity>)| {
        let difference = difference.as_ref().filter(|own| own.value().is_some())?;
        let [value, interval] = difference_in_words(difference);
        Some(vec![name.into(), value, interval, verdict_cell(Some(difference))])
    };
    let rows: Vec<_> = names.iter().zip(differences).filter_map(row).collect();
    if rows.is_empty() {
        return String::new();
    }
    let legend = format!(
        "Each difference is the algorithm's expected weight minus that of {baseline}, on the same \
         arrivals and edge states.\nAll the intervals hold together with probability at least 95%. \
         Where one is unclear, raise --trials."
    );
    let header = ["name", &format!("minus {baseline}"), "interval", "verdict"];
    Report::new(Value::Null, &header, rows).saying(legend).render(Form::Table)
}

/// One row for each algorithm, and one for each of the two benchmarks.
pub(super) fn report(
    graph: &Graph,
    entrants: &[Entrant<Setup>],
    baseline: usize,
    settings: &Settings,
    given: &Given,
    form: Form,
) -> Report {
    progress::start("computing OPT and LP-new", 0);
    let measures = parallel::map(&[Measure::Opt, Measure::LpNew], |&measure| {
        Expectation::from(benchmarks::measure(graph, measure, settings.arrival, &Effort::EXACT))
    });
    let (opt, lp_new) = (&measures[0], &measures[1]);
    progress::start("computing the expected values", 0);
    let evaluated = evaluate_together(graph, entrants, baseline, settings.seed, &progress::sampled);
    let values: Vec<&Expectation> = evaluated.iter().map(|own| &own.expectation).collect();
    given.check_sampling(&["seed", "trials"], values.iter().map(|known| &known.value));
    let differences = differences(&evaluated, baseline);
    let names: Vec<&str> = entrants.iter().map(|own| own.algorithm.algorithm.name()).collect();
    let narrowed_opt = opt.at_least(&values);
    let mut json = json!({
        "opt": opt.value.json(),
        "lp-new": lp_new.value.json(),
        "algorithms": {},
        "opt_narrowed": narrowed_opt.value.json(),
        "baseline": names[baseline],
    });
    let mut rows = Vec::new();
    for (at, (&name, known)) in names.iter().zip(values).enumerate() {
        let guarantee = algorithms::guarantee(graph, entrants[at].algorithm);
        let [over_opt, over_lp] = [opt, lp_new].map(|measure| known.ratio_to(measure, true));
        for why in [&over_opt, &over_lp].into_iter().filter_map(|ratio| ratio.contradiction()) {
            progress::warn(format!("{name}: {why}"));
        }
        let promise = guarantee.ratio.map(|ratio| {
            json!({
                "ratio": ratio,
                "against": guarantee.against.name(),
                "source": guarantee.headline,
            })
        });
        let own = json!({
            "expected": known.value.json(),
            "over_opt": over_opt.quantity.json(),
            "over_lp": over_lp.quantity.json(),
            "guarantee": promise,
        });
        json["algorithms"][name] = with_difference(own, differences[at].as_ref());
        let first = [
            name,
            &known.ratio_to(&narrowed_opt, true).label(4),
            &over_lp.label(4),
            &guarantee.ratio.map_or_else(String::new, |ratio| rounded_down(ratio, 4)),
        ];
        rows.push(quantity_row(&first, &known.value));
    }
    rows.push(quantity_row(&["opt", "", "", ""], &narrowed_opt.value));
    rows.push(quantity_row(&["lp-new", "", "", ""], &lp_new.value));
    let mut header = quantity_header(&["name", "over opt", "over lp-new", "guarantee"]);
    if form == Form::Csv {
        header.extend(DIFFERENCE);
        for (at, row) in rows.iter_mut().enumerate() {
            row.extend(
                differences.get(at).into_iter().flat_map(|own| difference_cells(own.as_ref())),
            );
            row.resize(header.len(), String::new());
        }
    }
    let below = differences_in_words(&names, &differences, names[baseline]);
    Report::new(json, &header, rows).saying(below)
}
