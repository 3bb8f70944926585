//! The command `compare`: algorithms in detail on one file, or the table of algorithms by files that a paper would print.

use super::arguments::Compare;
use super::output::{QUANTITY, Report, number, progress_bar, quantity_row};
use super::{Failure, input};
use crate::algorithms::{self, Algorithm, Setup};
use crate::benchmarks::{self, Measure};
use crate::figures::tikz::escaped;
use crate::lp::Effort;
use crate::markup::joined;
use crate::model::{Arrival, Graph, Instance, Quantity, Share, quote};
use crate::settings::Settings;
use crate::{evaluation, parallel};
use serde_json::{Value, json};
use std::{ffi::OsStr, path::Path};

pub(super) fn compare(command: &Compare, as_csv: bool) -> Result<Report, Failure> {
    let open = |file: &OsStr| input::open_with(file, &command.reading, &command.choice);
    // All are read first, so that a bad one wastes no sampling.
    let opened = match &command.files[..] {
        [file] => vec![open(file)?],
        files => {
            let named =
                |file: &OsStr| open(file).map_err(|why| format!("in {}: {why}", quote(&file.to_string_lossy())));
            files.iter().map(|file| named(file)).collect::<Result<_, _>>()?
        }
    };
    let mut algorithms: Vec<Algorithm> = Vec::new();
    let listed = if command.only.is_empty() { opened[0].1.rivals() } else { command.only.clone() };
    for algorithm in listed.into_iter().chain(command.choice.has_script().then_some(Algorithm::Script)) {
        algorithms.extend((!algorithms.contains(&algorithm)).then_some(algorithm));
    }
    if opened.len() == 1 && command.against.is_none() && !command.latex {
        return in_detail(command, &algorithms, &opened[0].0.graph, &opened[0].1);
    }
    let columns: Vec<Column> =
        command.files.iter().zip(&opened).map(|(file, own)| Column::new(command, &algorithms, file, own)).collect();
    Ok(by_files(command, &algorithms, &columns, as_csv))
}

fn setup_of(algorithm: Algorithm, settings: &Settings) -> Setup {
    Settings { algorithm, ..settings.clone() }.setup()
}

/// With `spares_slow`, an algorithm that is out of reach is skipped even where the trials are given.
fn expected(
    command: &Compare,
    algorithms: &[Algorithm],
    graph: &Graph,
    settings: &Settings,
    spares_slow: bool,
) -> Vec<Quantity> {
    let bar = progress_bar(algorithms.len());
    parallel::map(algorithms, |&algorithm| {
        let how = format!("Ask with: evaluate --algorithm {} --trials 10", algorithm.name());
        let setup = setup_of(algorithm, settings);
        let trials = command
            .trials
            .filter(|_| !spares_slow || evaluation::is_in_reach(graph, evaluation::Subject::Algorithm(setup)));
        let known = evaluation::expectation_in_reach(graph, setup, settings.seed, trials, &how);
        bar.inc(1);
        known.value
    })
}

fn in_detail(
    command: &Compare,
    algorithms: &[Algorithm],
    graph: &Graph,
    settings: &Settings,
) -> Result<Report, Failure> {
    let measures = parallel::map(&[Measure::Opt, Measure::LpNew], |&measure| {
        benchmarks::measure(graph, measure, settings.arrival, &Effort::EXACT, None)
    });
    let values = expected(command, algorithms, graph, settings, false);
    let mut json = json!({"opt": measures[0].json(), "lp-new": measures[1].json(), "algorithms": {}});
    let narrowed = [measures[0].at_least(&values), measures[1].clone()];
    json["opt_narrowed"] = narrowed[0].json();
    let mut rows = Vec::new();
    for (&algorithm, value) in algorithms.iter().zip(values) {
        let guarantee = algorithms::guarantee(graph, setup_of(algorithm, settings));
        let (over_opt, over_lp) = (Share::of(&value, &measures[0]), Share::of(&value, &measures[1]));
        let promise = guarantee
            .ratio
            .map(|ratio| json!({"ratio": ratio, "against": guarantee.against.name(), "source": guarantee.headline}));
        json["algorithms"][algorithm.name()] = json!({
            "expected": value.json(),
            "over_opt": over_opt.quantity.json(),
            "over_lp": over_lp.quantity.json(),
            "guarantee": promise,
        });
        rows.push(quantity_row(
            &[
                algorithm.name(),
                &Share::of(&value, &narrowed[0]).label(4),
                &over_lp.label(4),
                &guarantee.ratio.map_or_else(String::new, |ratio| format!("{ratio:.4}")),
            ],
            &value,
        ));
    }
    rows.extend(["opt", "lp-new"].iter().zip(&narrowed).map(|(name, value)| quantity_row(&[name, "", "", ""], value)));
    Ok(Report::new(json, &[&["name", "over opt", "over lp-new", "guarantee"], &QUANTITY[..]].concat(), rows))
}

/// One file's results.
struct Column {
    name: String,
    whole: Quantity,
    values: Vec<Quantity>,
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
            // With sure edges the best policy takes a best matching, and that can be sampled on any graph.
            Measure::Opt if graph.has_sure_edges() => Measure::Prophet,
            measure => measure,
        };
        let is_drawn = settings.arrival == Arrival::Iid || !graph.has_sure_edges();
        let whole =
            benchmarks::measure(graph, measure, settings.arrival, &Effort::EXACT, command.trials.filter(|_| is_drawn));
        let values = expected(command, algorithms, graph, settings, command.only.is_empty());
        let name = match Path::new(file).file_stem() {
            Some(stem) if text != "-" && Path::new(file).exists() => stem.to_string_lossy().into(),
            _ if instance.doc.title.is_empty() => "untitled".into(),
            _ => instance.doc.title.clone(),
        };
        Self { name, whole: if measure == Measure::Opt { whole.at_least(&values) } else { whole }, values }
    }

    fn share(&self, row: usize) -> Share {
        Share::of(&self.values[row], &self.whole)
    }
}

fn by_files(command: &Compare, algorithms: &[Algorithm], columns: &[Column], as_csv: bool) -> Report {
    let against = command.against.unwrap_or(Measure::Opt).name();
    let file = |column: &Column| {
        let row = |(row, algorithm): (usize, &Algorithm)| {
            (
                algorithm.name().to_owned(),
                json!({"expected": column.values[row].json(), "ratio": column.share(row).quantity.json()}),
            )
        };
        let rows = Value::Object(algorithms.iter().enumerate().map(row).collect());
        json!({"name": column.name, "benchmark": column.whole.json(), "algorithms": rows})
    };
    let json = json!({"against": against, "files": columns.iter().map(file).collect::<Value>()});
    let cell = |share: Share| match (share.quantity.point(), share.label(if as_csv { 6 } else { 3 })) {
        (Some(ratio), label) if as_csv && !label.contains(" to ") => number(Some(ratio)),
        (_, label) => label,
    };
    let row = |(row, algorithm): (usize, &Algorithm)| -> Vec<String> {
        let name = if command.latex { algorithm.title() } else { algorithm.name() };
        [name.into()].into_iter().chain(columns.iter().map(|column| cell(column.share(row)))).collect()
    };
    let header: Vec<&str> = ["algorithm"].into_iter().chain(columns.iter().map(|column| &*column.name)).collect();
    let mut legend = format!(
        "Each value is the expected weight over {against}. It is exact unless marked ≈; --json has the intervals."
    );
    for column in columns {
        let names = algorithms.iter().map(|own| own.name()).chain([against]);
        for (name, value) in
            names.zip(column.values.iter().chain([&column.whole])).filter(|own| own.1.value().is_none())
        {
            legend += &format!("\n{name} on {}: {}", column.name, value.provenance());
        }
    }
    let report = Report::new(json, &header, algorithms.iter().enumerate().map(row));
    if command.latex { Report::file(latex(&report.table, &legend), false) } else { report.saying(legend) }
}

/// It needs no package.
fn latex(table: &[Vec<String>], legend: &str) -> String {
    let line = |row: &Vec<String>| {
        let cells = row.iter().map(|cell| escaped(cell).replace("≈ ", "$\\approx$\\,"));
        joined(cells, " & ") + " \\\\\n"
    };
    let comment = |line: &str| format!("% {}\n", line.replace('≈', "approximate").replace(char::is_control, " "));
    format!(
        "{}\\begin{{tabular}}{{l{}}}\n\\hline\n{}\\hline\n{}\\hline\n\\end{{tabular}}",
        legend.lines().map(comment).collect::<String>(),
        "r".repeat(table[0].len() - 1),
        line(&table[0]),
        table[1..].iter().map(line).collect::<String>()
    )
}
