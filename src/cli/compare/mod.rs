//! The command `compare`: algorithms in detail on one file, or a study of several.

mod in_detail;
mod study_tables;

use super::arguments::CompareArgs;
use super::output::{Form, Report, number};
use super::unused::Given;
use super::{Failure, input, progress};
use crate::algorithms::{Algorithm, AnySetup, Setup};
use crate::analysis::benchmarks::Measure;
use crate::analysis::evaluation::{self, paired::Entrant};
use crate::experiments::study::{Draws, Study, verdict_cell};
use crate::formats::settings::Settings;
use crate::model::{Graph, Instance, Quantity, quote};
use std::ffi::OsStr;
use std::path::Path;

/// Reports in detail on one file, unless there are several or a flag asks for a study's tables.
pub(super) fn compare(command: &CompareArgs, given: &Given, form: Form) -> Result<Report, Failure> {
    // All are read first, so that a bad one wastes no sampling.
    let mut opened = Vec::new();
    for file in &command.files {
        match input::open_with(file, &command.reading, &command.choice, given) {
            Ok(instance_and_settings) => opened.push(instance_and_settings),
            Err(why) if command.files.len() == 1 => return Err(why),
            Err(why) => return Err(format!("in {}: {why}", quote(&file.to_string_lossy())).into()),
        }
    }
    let (first_instance, first_settings) = &opened[0];
    if let Some((instance, settings)) = opened.iter().find(|(one, _)| one.graph.log.is_some()) {
        given.check_log_order(&instance.graph, settings.arrival);
    }
    let algorithms = algorithms_to_compare(command, first_settings, given);
    let named = command.baseline.or(command.only.first().copied());
    let baseline = named.unwrap_or(first_settings.algorithm);
    let baseline = algorithms.iter().position(|&other| other == baseline).unwrap_or(0);
    given.unused_if(algorithms.len() == 1, &["baseline"], "only one algorithm is compared");
    if opened.len() == 1 && command.against.is_none() && command.rows.is_none() && !command.latex {
        let graph = &first_instance.graph;
        let entrants = entrants(command, &algorithms, graph, first_settings, false);
        let report = in_detail::report(graph, &entrants, baseline, first_settings, given, form);
        return Ok(report);
    }
    let names = algorithms.iter().map(|algorithm| algorithm.name().into()).collect();
    let mut study = Study::new(names, baseline, command.against.unwrap_or(Measure::Opt));
    progress::start("graphs", opened.len());
    for (file, (instance, settings)) in command.files.iter().zip(&opened) {
        let graph = &instance.graph;
        let entrants: Vec<_> =
            entrants(command, &algorithms, graph, settings, command.only.is_empty())
                .into_iter()
                .map(|entrant| entrant.map(AnySetup::BuiltIn))
                .collect();
        let draws =
            Draws { arrival: settings.arrival, seed: settings.seed, trials: command.trials };
        study.add(name_of(file, instance), graph, &entrants, draws, &|_, _| {});
        progress::advance(1);
    }
    let results = study.graphs.iter().flat_map(|graph| {
        graph.algorithms.iter().map(|own| &own.expected.value).chain([&graph.benchmark])
    });
    given.check_sampling(&["seed", "trials"], results);
    Ok(study_tables::report(command, &algorithms, &study, given, form))
}

/// What a study calls a graph: its file's name, or else its title.
fn name_of(file: &OsStr, instance: &Instance) -> String {
    match Path::new(file).file_stem() {
        Some(stem) if file != "-" && Path::new(file).exists() => stem.to_string_lossy().into(),
        _ if instance.doc.title.is_empty() => "untitled".into(),
        _ => instance.doc.title.clone(),
    }
}

/// The algorithms without repeats. It warns of the flags that have no effect on them.
fn algorithms_to_compare(
    command: &CompareArgs,
    settings: &Settings,
    given: &Given,
) -> Vec<Algorithm> {
    let listed = if command.only.is_empty() { settings.rivals() } else { command.only.clone() };
    let is_listed = command.choice.named().is_some_and(|named| listed.contains(&named));
    given.unused_if(
        is_listed && (command.baseline.is_some() || !command.only.is_empty()),
        &["algorithm"],
        "that algorithm is compared anyway; --only leaves out the others",
    );
    let mut algorithms = Vec::new();
    for algorithm in listed.into_iter().chain(command.choice.named()).chain(command.baseline) {
        if !algorithms.contains(&algorithm) {
            algorithms.push(algorithm);
        }
    }
    given.check_options_in_expectation(&algorithms);
    if command.trials.is_some() && algorithms.iter().any(|algorithm| !algorithm.is_online()) {
        progress::warn(
            "OPT is computed exactly or bracketed, and never sampled, so --trials does not apply \
             to the row opt.",
        );
    }
    algorithms
}

/// The algorithms with the options of `settings`. With `spares_slow`, one that is out of reach is
/// skipped even where the trials are given.
fn entrants(
    command: &CompareArgs,
    algorithms: &[Algorithm],
    graph: &Graph,
    settings: &Settings,
    spares_slow: bool,
) -> Vec<Entrant<Setup>> {
    let entrant = |&algorithm: &Algorithm| {
        let name = algorithm.name();
        let setup = Settings { algorithm, ..settings.clone() }.setup();
        Entrant {
            algorithm: setup,
            trials: command
                .trials
                .filter(|_| !spares_slow || evaluation::is_in_reach(graph, setup)),
            how_to_ask: format!(
                "To sample it anyway, use: evaluate --algorithm {name} --trials 10"
            ),
        }
    };
    algorithms.iter().map(entrant).collect()
}

/// The CSV columns that [`difference_cells`] fills.
const DIFFERENCE: [&str; 4] = ["difference", "difference low", "difference high", "verdict"];

/// A number and the ends of its interval, in full. An exact value has no interval.
fn interval_cells(point: Option<f64>, quantity: &Quantity) -> [String; 3] {
    let (low, high) = quantity.interval().unzip();
    [point, low, high].map(number)
}

/// A difference from the baseline, for CSV.
fn difference_cells(difference: Option<&Quantity>) -> Vec<String> {
    let cells = difference.map_or_else(Default::default, |own| interval_cells(own.point(), own));
    cells.into_iter().chain([verdict_cell(difference)]).collect()
}
