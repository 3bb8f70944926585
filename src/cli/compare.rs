//! The command `compare`: algorithms in detail on one file, or the table of algorithms by files
//! that a paper would print.

use super::arguments::CompareArgs;
use super::output::{Report, number, quantity_header, quantity_row};
use super::unused::Given;
use super::{Failure, input, progress};
use crate::algorithms::{self, Algorithm, Setup};
use crate::analysis::benchmarks::{self, Measure};
use crate::analysis::evaluation::Expectation;
use crate::analysis::{evaluation, parallel};
use crate::display::figures::tikz::escaped;
use crate::display::markup::joined;
use crate::formats::settings::Settings;
use crate::lp::Effort;
use crate::model::{Arrival, Graph, Instance, Ratio, quote, rounded_down};
use serde_json::{Value, json};
use std::ffi::OsStr;
use std::path::Path;

/// Reports in detail on one file, unless there are several or a flag asks for the table by files.
pub(super) fn compare(
    command: &CompareArgs,
    given: &Given,
    as_csv: bool,
) -> Result<Report, Failure> {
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
    if opened.len() == 1 && command.against.is_none() && !command.latex {
        return in_detail(command, given, &algorithms, &first_instance.graph, first_settings);
    }
    let columns: Vec<FileResults> = command
        .files
        .iter()
        .zip(&opened)
        .map(|(file, (instance, settings))| {
            FileResults::new(command, &algorithms, file, instance, settings)
        })
        .collect();
    let results = columns.iter().flat_map(|column| column.values.iter().chain([&column.benchmark]));
    given.check_sampling(&["seed", "trials"], results.map(|known| &known.value));
    Ok(by_files(command, &algorithms, &columns, as_csv))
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
        is_listed,
        &["algorithm"],
        "that algorithm is compared anyway; --only leaves out the others",
    );
    let mut algorithms = Vec::new();
    for algorithm in listed.into_iter().chain(command.choice.named()) {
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

fn setup_of(algorithm: Algorithm, settings: &Settings) -> Setup {
    Settings { algorithm, ..settings.clone() }.setup()
}

/// Each algorithm's expected value. With `spares_slow`, an algorithm that is out of reach is
/// skipped even where the trials are given.
fn expected(
    command: &CompareArgs,
    algorithms: &[Algorithm],
    graph: &Graph,
    settings: &Settings,
    spares_slow: bool,
) -> Vec<Expectation> {
    progress::start("algorithms", algorithms.len());
    parallel::map(algorithms, |&algorithm| {
        let how = format!(
            "To sample it anyway, use: evaluate --algorithm {} --trials 10",
            algorithm.name()
        );
        let setup = setup_of(algorithm, settings);
        let is_spared =
            command.trials.is_some() && spares_slow && !evaluation::is_in_reach(graph, setup);
        let trials = if is_spared { None } else { command.trials };
        let known = evaluation::expectation_in_reach(graph, setup, settings.seed, trials, &how);
        progress::advance(1);
        known
    })
}

/// One row for each algorithm, with its ratios to OPT and LP-new and its guarantee.
fn in_detail(
    command: &CompareArgs,
    given: &Given,
    algorithms: &[Algorithm],
    graph: &Graph,
    settings: &Settings,
) -> Result<Report, Failure> {
    progress::start("computing OPT and LP-new", 0);
    let measures = parallel::map(&[Measure::Opt, Measure::LpNew], |&measure| {
        Expectation::from(benchmarks::measure(graph, measure, settings.arrival, &Effort::EXACT))
    });
    let (opt, lp_new) = (&measures[0], &measures[1]);
    let values = expected(command, algorithms, graph, settings, false);
    given.check_sampling(&["seed", "trials"], values.iter().map(|known| &known.value));
    let mut json =
        json!({"opt": opt.value.json(), "lp-new": lp_new.value.json(), "algorithms": {}});
    let narrowed_opt = opt.at_least(&Vec::from_iter(&values));
    json["opt_narrowed"] = narrowed_opt.value.json();
    let mut rows = Vec::new();
    for (&algorithm, known) in algorithms.iter().zip(values) {
        let guarantee = algorithms::guarantee(graph, setup_of(algorithm, settings));
        let over_opt = known.ratio_to(opt, true);
        let over_lp = known.ratio_to(lp_new, true);
        for ratio in [&over_opt, &over_lp] {
            if let Some(why) = ratio.contradiction() {
                progress::warn(format!("{}: {why}", algorithm.name()));
            }
        }
        let promise = guarantee.ratio.map(|ratio| {
            json!({
                "ratio": ratio,
                "against": guarantee.against.name(),
                "source": guarantee.headline,
            })
        });
        json["algorithms"][algorithm.name()] = json!({
            "expected": known.value.json(),
            "over_opt": over_opt.quantity.json(),
            "over_lp": over_lp.quantity.json(),
            "guarantee": promise,
        });
        rows.push(quantity_row(
            &[
                algorithm.name(),
                &known.ratio_to(&narrowed_opt, true).label(4),
                &over_lp.label(4),
                &guarantee.ratio.map_or_else(String::new, |ratio| rounded_down(ratio, 4)),
            ],
            &known.value,
        ));
    }
    rows.push(quantity_row(&["opt", "", "", ""], &narrowed_opt.value));
    rows.push(quantity_row(&["lp-new", "", "", ""], &lp_new.value));
    let header = quantity_header(&["name", "over opt", "over lp-new", "guarantee"]);
    Ok(Report::new(json, &header, rows))
}

/// One file's results.
struct FileResults {
    name: String,
    benchmark: Expectation,
    /// Each algorithm's expected value.
    values: Vec<Expectation>,
    /// Each of those values over the benchmark.
    ratios: Vec<Ratio>,
}

impl FileResults {
    fn new(
        command: &CompareArgs,
        algorithms: &[Algorithm],
        file: &OsStr,
        instance: &Instance,
        settings: &Settings,
    ) -> Self {
        let graph = &instance.graph;
        let measure = match command.against.unwrap_or(Measure::Opt) {
            // With deterministic edges in the paper's model, OPT is a maximum-weight matching. That can
            // be sampled on any graph.
            Measure::Opt
                if graph.has_deterministic_edges()
                    && Measure::Prophet.check_rules(graph).is_ok() =>
            {
                Measure::Prophet
            }
            measure => measure,
        };
        let is_drawn = settings.arrival == Arrival::Iid || !graph.has_deterministic_edges();
        progress::start("computing the benchmark", 0);
        let trials = if is_drawn { command.trials } else { None };
        let benchmark = benchmarks::estimate(
            graph,
            measure,
            settings.arrival,
            &Effort::EXACT,
            settings.seed,
            trials,
        );
        let values = expected(command, algorithms, graph, settings, command.only.is_empty());
        let name = match Path::new(file).file_stem() {
            Some(stem) if file != "-" && Path::new(file).exists() => stem.to_string_lossy().into(),
            _ if instance.doc.title.is_empty() => "untitled".into(),
            _ => instance.doc.title.clone(),
        };
        let benchmark = if measure == Measure::Opt {
            benchmark.at_least(&Vec::from_iter(&values))
        } else {
            benchmark
        };
        let ratio = |(known, &algorithm): (&Expectation, &Algorithm)| {
            known.ratio_to(&benchmark, measure.is_upper_bound_on(algorithm.is_online()))
        };
        let ratios = values.iter().zip(algorithms).map(ratio).collect();
        Self { name, benchmark, values, ratios }
    }
}

/// The table of ratios, with a row for each algorithm and a column for each file.
fn by_files(
    command: &CompareArgs,
    algorithms: &[Algorithm],
    columns: &[FileResults],
    as_csv: bool,
) -> Report {
    let against = command.against.unwrap_or(Measure::Opt).name();
    let file = |column: &FileResults| {
        let row = |(row, algorithm): (usize, &Algorithm)| {
            let expected = column.values[row].value.json();
            let ratio = column.ratios[row].quantity.json();
            (algorithm.name().to_owned(), json!({"expected": expected, "ratio": ratio}))
        };
        let rows = Value::Object(algorithms.iter().enumerate().map(row).collect());
        json!({"name": column.name, "benchmark": column.benchmark.value.json(), "algorithms": rows})
    };
    let json = json!({"against": against, "files": columns.iter().map(file).collect::<Value>()});
    let cell = |ratio: &Ratio| {
        let label = ratio.label(if as_csv { 6 } else { 3 });
        match ratio.point() {
            Some(point) if as_csv && !label.contains(" to ") => number(Some(point)),
            _ => label,
        }
    };
    let row = |(row, algorithm): (usize, &Algorithm)| -> Vec<String> {
        let name = if command.latex { algorithm.title() } else { algorithm.name() };
        [name.into()]
            .into_iter()
            .chain(columns.iter().map(|column| cell(&column.ratios[row])))
            .collect()
    };
    let header: Vec<&str> =
        ["algorithm"].into_iter().chain(columns.iter().map(|column| &*column.name)).collect();
    let legend = legend(against, algorithms, columns);
    let report = Report::new(json, &header, algorithms.iter().enumerate().map(row));
    if command.latex {
        Report::file(latex(&report.table, &legend), false)
    } else {
        report.saying(legend)
    }
}

/// Says what the table holds, why any value is missing, and which ratios contradict a bound.
fn legend(against: &str, algorithms: &[Algorithm], columns: &[FileResults]) -> String {
    let mut legend = format!(
        "Each value is the algorithm's expected weight divided by {against}. It is exact unless \
         marked ≈; --json has the intervals."
    );
    for column in columns {
        let names = algorithms.iter().map(|algorithm| algorithm.name()).chain([against]);
        let values = column.values.iter().chain([&column.benchmark]).map(|known| &known.value);
        for (name, value) in names.clone().zip(values) {
            if value.value().is_none() {
                legend += &format!("\n{name} on {}: {}", column.name, value.provenance());
            }
        }
        for (name, ratio) in names.zip(&column.ratios) {
            if let Some(why) = ratio.contradiction() {
                legend += &format!("\n{name} on {}: {why}", column.name);
            }
        }
    }
    legend
}

/// The table as a `tabular` that needs no package, with the legend above it in comments.
fn latex(table: &[Vec<String>], legend: &str) -> String {
    let line = |row: &Vec<String>| {
        let cells = row.iter().map(|cell| escaped(&cell.replace("≈ ", "≈\u{2009}")));
        joined(cells, " & ") + " \\\\\n"
    };
    let comment = |line: &str| {
        format!("% {}\n", line.replace('≈', "approximate").replace(char::is_control, " "))
    };
    format!(
        "{}\\begin{{tabular}}{{l{}}}\n\\hline\n{}\\hline\n{}\\hline\n\\end{{tabular}}",
        legend.lines().map(comment).collect::<String>(),
        "r".repeat(table[0].len() - 1),
        line(&table[0]),
        table[1..].iter().map(line).collect::<String>()
    )
}
