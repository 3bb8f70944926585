//! The command `compare`: algorithms in detail on one file, or the table of algorithms by files
//! that a paper would print.

use super::arguments::Compare;
use super::output::{QUANTITY, Report, number, quantity_row};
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

pub(super) fn compare(command: &Compare, given: &Given, as_csv: bool) -> Result<Report, Failure> {
    let open = |file: &OsStr| input::open_with(file, &command.reading, &command.choice, given);
    // All are read first, so that a bad one wastes no sampling.
    let opened = match &command.files[..] {
        [file] => vec![open(file)?],
        files => {
            let named = |file: &OsStr| {
                open(file).map_err(|why| format!("in {}: {why}", quote(&file.to_string_lossy())))
            };
            files.iter().map(|file| named(file)).collect::<Result<_, _>>()?
        }
    };
    let mut algorithms: Vec<Algorithm> = Vec::new();
    let listed = if command.only.is_empty() { opened[0].1.rivals() } else { command.only.clone() };
    let is_listed = command.choice.named().is_some_and(|own| listed.contains(&own));
    given.unused_if(
        is_listed,
        &["algorithm"],
        "that algorithm is compared anyway; --only leaves out the others",
    );
    for algorithm in listed.into_iter().chain(command.choice.named()) {
        algorithms.extend((!algorithms.contains(&algorithm)).then_some(algorithm));
    }
    given.check_options_in_expectation(&algorithms);
    if command.trials.is_some() && algorithms.iter().any(|own| !own.is_online()) {
        progress::warn(
            "OPT is computed exactly or bracketed, and never sampled, so --trials does not apply \
             to the row opt.",
        );
    }
    if opened.len() == 1 && command.against.is_none() && !command.latex {
        return in_detail(command, given, &algorithms, &opened[0].0.graph, &opened[0].1);
    }
    let columns: Vec<Column> = command
        .files
        .iter()
        .zip(&opened)
        .map(|(file, own)| Column::new(command, &algorithms, file, own))
        .collect();
    let results = columns.iter().flat_map(|column| column.values.iter().chain([&column.whole]));
    given.check_sampling(&["seed", "trials"], results.map(|known| &known.value));
    Ok(by_files(command, &algorithms, &columns, as_csv))
}

fn setup_of(algorithm: Algorithm, settings: &Settings) -> Setup {
    Settings { algorithm, ..settings.clone() }.setup()
}

/// With `spares_slow`, an algorithm that is out of reach is skipped even where the trials are
/// given.
fn expected(
    command: &Compare,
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
        let trials =
            command.trials.filter(|_| !spares_slow || evaluation::is_in_reach(graph, setup));
        let known = evaluation::expectation_in_reach(graph, setup, settings.seed, trials, &how);
        progress::advance(1);
        known
    })
}

fn in_detail(
    command: &Compare,
    given: &Given,
    algorithms: &[Algorithm],
    graph: &Graph,
    settings: &Settings,
) -> Result<Report, Failure> {
    progress::start("computing OPT and LP-new", 0);
    let measures = parallel::map(&[Measure::Opt, Measure::LpNew], |&measure| {
        Expectation::from(benchmarks::measure(graph, measure, settings.arrival, &Effort::EXACT))
    });
    let values = expected(command, algorithms, graph, settings, false);
    given.check_sampling(&["seed", "trials"], values.iter().map(|known| &known.value));
    let mut json = json!({"opt": measures[0].value.json(), "lp-new": measures[1].value.json(), "algorithms": {}});
    let narrowed = [measures[0].at_least(&Vec::from_iter(&values)), measures[1].clone()];
    json["opt_narrowed"] = narrowed[0].value.json();
    let mut rows = Vec::new();
    for (&algorithm, known) in algorithms.iter().zip(values) {
        let guarantee = algorithms::guarantee(graph, setup_of(algorithm, settings));
        let [over_opt, over_lp] = [&measures[0], &measures[1]].map(|whole| {
            let share = known.ratio_to(whole, true);
            share
                .contradiction()
                .into_iter()
                .for_each(|why| progress::warn(format!("{}: {why}", algorithm.name())));
            share
        });
        let promise = guarantee
            .ratio
            .map(|ratio| json!({"ratio": ratio, "against": guarantee.against.name(), "source": guarantee.headline}));
        json["algorithms"][algorithm.name()] = json!({
            "expected": known.value.json(),
            "over_opt": over_opt.quantity.json(),
            "over_lp": over_lp.quantity.json(),
            "guarantee": promise,
        });
        rows.push(quantity_row(
            &[
                algorithm.name(),
                &known.ratio_to(&narrowed[0], true).label(4),
                &over_lp.label(4),
                &guarantee.ratio.map_or_else(String::new, |ratio| rounded_down(ratio, 4)),
            ],
            &known.value,
        ));
    }
    rows.extend(
        ["opt", "lp-new"]
            .iter()
            .zip(&narrowed)
            .map(|(name, known)| quantity_row(&[name, "", "", ""], &known.value)),
    );
    Ok(Report::new(
        json,
        &[&["name", "over opt", "over lp-new", "guarantee"], &QUANTITY[..]].concat(),
        rows,
    ))
}

/// One file's results.
struct Column {
    name: String,
    whole: Expectation,
    values: Vec<Expectation>,
    shares: Vec<Ratio>,
}

impl Column {
    fn new(
        command: &Compare,
        algorithms: &[Algorithm],
        file: &OsStr,
        (instance, settings): &(Instance, Settings),
    ) -> Self {
        let (graph, text) = (&instance.graph, file.to_string_lossy());
        let measure = match command.against.unwrap_or(Measure::Opt) {
            // With sure edges the best policy takes a best matching, and that can be sampled on any
            // graph.
            Measure::Opt if graph.has_deterministic_edges() => Measure::Prophet,
            measure => measure,
        };
        let is_drawn = settings.arrival == Arrival::Iid || !graph.has_deterministic_edges();
        progress::start("computing the benchmark", 0);
        let trials = command.trials.filter(|_| is_drawn);
        let whole = benchmarks::estimate(
            graph,
            measure,
            settings.arrival,
            &Effort::EXACT,
            settings.seed,
            trials,
        );
        let values = expected(command, algorithms, graph, settings, command.only.is_empty());
        let name = match Path::new(file).file_stem() {
            Some(stem) if text != "-" && Path::new(file).exists() => stem.to_string_lossy().into(),
            _ if instance.doc.title.is_empty() => "untitled".into(),
            _ => instance.doc.title.clone(),
        };
        let whole =
            if measure == Measure::Opt { whole.at_least(&Vec::from_iter(&values)) } else { whole };
        let share = |(known, &own): (&Expectation, &Algorithm)| {
            known.ratio_to(&whole, measure.is_upper_bound_on(own.is_online()))
        };
        let shares = values.iter().zip(algorithms).map(share).collect();
        Self { name, whole, values, shares }
    }
}

fn by_files(
    command: &Compare,
    algorithms: &[Algorithm],
    columns: &[Column],
    as_csv: bool,
) -> Report {
    let against = command.against.unwrap_or(Measure::Opt).name();
    let file = |column: &Column| {
        let row = |(row, algorithm): (usize, &Algorithm)| {
            (
                algorithm.name().to_owned(),
                json!({"expected": column.values[row].value.json(), "ratio": column.shares[row].quantity.json()}),
            )
        };
        let rows = Value::Object(algorithms.iter().enumerate().map(row).collect());
        json!({"name": column.name, "benchmark": column.whole.value.json(), "algorithms": rows})
    };
    let json = json!({"against": against, "files": columns.iter().map(file).collect::<Value>()});
    let cell = |share: &Ratio| match (share.point(), share.label(if as_csv { 6 } else { 3 })) {
        (Some(ratio), label) if as_csv && !label.contains(" to ") => number(Some(ratio)),
        (_, label) => label,
    };
    let row = |(row, algorithm): (usize, &Algorithm)| -> Vec<String> {
        let name = if command.latex { algorithm.title() } else { algorithm.name() };
        [name.into()]
            .into_iter()
            .chain(columns.iter().map(|column| cell(&column.shares[row])))
            .collect()
    };
    let header: Vec<&str> =
        ["algorithm"].into_iter().chain(columns.iter().map(|column| &*column.name)).collect();
    let mut legend = format!(
        "Each value is the algorithm's expected weight divided by {against}. It is exact unless \
         marked ≈; --json has the intervals."
    );
    for column in columns {
        let names = algorithms.iter().map(|own| own.name()).chain([against]);
        let values = column.values.iter().chain([&column.whole]).map(|known| &known.value);
        for (name, value) in names.clone().zip(values).filter(|own| own.1.value().is_none()) {
            legend += &format!("\n{name} on {}: {}", column.name, value.provenance());
        }
        for (name, share) in names.zip(&column.shares) {
            legend.extend(
                share.contradiction().map(|why| format!("\n{name} on {}: {why}", column.name)),
            );
        }
    }
    let report = Report::new(json, &header, algorithms.iter().enumerate().map(row));
    if command.latex {
        Report::file(latex(&report.table, &legend), false)
    } else {
        report.saying(legend)
    }
}

/// It needs no package.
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
