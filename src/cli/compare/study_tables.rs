//! The three tables of a study. In CSV their numbers are in full, and otherwise rounded for people.

use super::{DIFFERENCE, difference_cells, interval_cells};
use crate::algorithms::Algorithm;
use crate::cli::arguments::{CompareArgs, Rows};
use crate::cli::output::{Form, Report, number};
use crate::cli::progress;
use crate::cli::unused::Given;
use crate::experiments::study::{GraphResults, Study, Summary, Table, cells, latex};
use crate::model::{Quantity, Ratio, Verdict};
use serde_json::Value;

/// With more graphs than this, a column for each is too wide to read.
const MOST_COLUMNS: usize = 8;

/// The CSV columns of a number called `name`, to go with [`ratio_cells`].
fn interval_header(name: &str) -> [String; 3] {
    ["", " low", " high"].map(|end| format!("{name}{end}"))
}

fn ratio_cells(ratio: &Ratio) -> [String; 3] {
    interval_cells(ratio.point(), &ratio.quantity)
}

/// The ratios, with a row for each algorithm and a column for each graph.
fn by_algorithm(study: &Study, names: &[&str], as_csv: bool) -> Table {
    let cell = |ratio: &Ratio| {
        let label = ratio.label(if as_csv { 6 } else { 3 });
        match ratio.point() {
            Some(point) if as_csv && !label.contains(" to ") => number(Some(point)),
            _ => label,
        }
    };
    let mut table = vec![cells(["algorithm"])];
    table[0].extend(study.graphs.iter().map(|graph| graph.name.clone()));
    for (at, &name) in names.iter().enumerate() {
        let ratios = study.graphs.iter().map(|graph| cell(&graph.algorithms[at].ratio));
        table.push([name.into()].into_iter().chain(ratios).collect());
    }
    table
}

/// The ratios for people, with a row for each graph.
fn by_graph(study: &Study, names: &[&str]) -> Table {
    let row = |graph: &GraphResults| {
        let ratios = graph.algorithms.iter().map(|own| own.ratio.label(3));
        [graph.name.clone()].into_iter().chain(ratios).collect()
    };
    [cells([&["graph"], names].concat())].into_iter().chain(study.graphs.iter().map(row)).collect()
}

/// Every result, with a row for each graph.
fn by_graph_in_full(study: &Study) -> Table {
    let mut header = cells(["graph", "arrival"]);
    header.extend(interval_header("benchmark"));
    for name in &study.names {
        let columns = [interval_header("expected"), interval_header("ratio")].concat();
        let columns = cells(["method"]).into_iter().chain(columns).chain(cells(DIFFERENCE));
        header.extend(columns.map(|column| format!("{name} {column}")));
    }
    let row = |graph: &GraphResults| {
        let mut row = cells([&graph.name, graph.arrival.name()]);
        row.extend(interval_cells(graph.benchmark.point(), &graph.benchmark));
        for own in &graph.algorithms {
            let expected = &own.expected.value;
            row.push(expected.method().into());
            row.extend(interval_cells(expected.point(), expected));
            row.extend(ratio_cells(&own.ratio));
            row.extend(difference_cells(own.difference.as_ref()));
        }
        row
    };
    [header].into_iter().chain(study.graphs.iter().map(row)).collect()
}

fn summary_in_full(study: &Study, summaries: &[Summary]) -> Table {
    let mut header = cells(["algorithm", "graphs"]);
    header.extend(["mean", "worst", "best"].into_iter().flat_map(interval_header));
    header
        .extend(cells(["deviation", "worst graph", "paired graphs"].into_iter().chain(DIFFERENCE)));
    header.extend(Verdict::ALL.iter().map(|verdict| verdict.name().into()));
    let row = |(name, own): (&String, &Summary)| {
        let mut row = vec![name.clone(), own.graphs.to_string()];
        row.extend([&own.mean, &own.worst, &own.best].into_iter().flat_map(ratio_cells));
        row.extend([number(own.deviation), own.worst_graph.clone().unwrap_or_default()]);
        row.push(own.paired_graphs.to_string());
        row.extend(difference_cells(own.difference.as_ref()));
        row.extend(own.verdicts.iter().map(usize::to_string));
        row
    };
    [header].into_iter().chain(study.names.iter().zip(summaries).map(row)).collect()
}

fn legend_of_ratios(study: &Study) -> String {
    format!(
        "Each value is the algorithm's expected weight divided by {}. It is exact unless marked ≈; \
         --json has the intervals.",
        study.against.name()
    )
}

/// Says why any value is missing, and which ratios contradict a bound. A remark that holds for
/// several graphs is made once.
fn remarks(study: &Study) -> String {
    let mut remarks = indexmap::IndexMap::<(&str, String), Vec<&str>>::new();
    for graph in &study.graphs {
        let mut note = |name, why| remarks.entry((name, why)).or_default().push(&graph.name);
        let why_missing = |value: &Quantity| value.value().is_none().then(|| value.provenance());
        for (name, own) in study.names.iter().zip(&graph.algorithms) {
            if let Some(why) = why_missing(&own.expected.value).or(own.ratio.contradiction()) {
                note(name, why);
            }
        }
        if let Some(why) = why_missing(&graph.benchmark) {
            note(study.against.name(), why);
        }
    }
    let line = |((name, why), graphs): (&(&str, String), &Vec<&str>)| match graphs.len() {
        1 => format!("\n{name} on {}: {why}", graphs[0]),
        count => format!("\n{name} on {} and {} more: {why}", graphs[0], count - 1),
    };
    remarks.iter().map(line).collect()
}

/// The table that the flags ask for. Without `--rows`, text also has the summary, or only that if
/// the graphs are many.
pub(super) fn report(
    command: &CompareArgs,
    algorithms: &[Algorithm],
    study: &Study,
    given: &Given,
    form: Form,
) -> Report {
    let name =
        |&algorithm: &Algorithm| if command.latex { algorithm.title() } else { algorithm.name() };
    let names: Vec<&str> = algorithms.iter().map(name).collect();
    let summaries = study.summaries();
    let (as_csv, is_text) = (form == Form::Csv, form == Form::Table && !command.latex);
    let is_wide = command.rows.is_none() && study.graphs.len() > MOST_COLUMNS;
    if is_wide && form != Form::Json {
        let shown = if is_text { "this is the summary" } else { "each graph is a column" };
        progress::aside(|| eprintln!("assumed: {shown}. Change this with --rows graphs|summary."));
    }
    let usual = if is_wide && is_text { Rows::Summary } else { Rows::Algorithms };
    let rows = command.rows.unwrap_or(usual);
    let has_summary_below = is_text && command.rows.is_none() && !is_wide;
    let (table, mut legend) = match rows {
        Rows::Algorithms => (by_algorithm(study, &names, as_csv), legend_of_ratios(study)),
        Rows::Graphs if as_csv => (by_graph_in_full(study), String::new()),
        Rows::Graphs => (by_graph(study, &names), legend_of_ratios(study)),
        Rows::Summary if as_csv => (summary_in_full(study, &summaries), String::new()),
        Rows::Summary => study.summary_in_words(&summaries, &names),
    };
    legend += &remarks(study);
    let has_differences = form == Form::Json
        || has_summary_below
        || rows == Rows::Summary
        || rows == Rows::Graphs && as_csv;
    given.unused_if(!has_differences, &["baseline"], "this table has no differences; see --rows");
    given.unused_if(form == Form::Json, &["rows"], "the JSON holds every table");
    if command.latex {
        return Report::file(latex(&table, &legend), false);
    }
    if has_summary_below {
        let (table, text) = study.summary_in_words(&summaries, &names);
        legend += "\n\n";
        legend += &Report { json: Value::Null, table, text }.render(Form::Table);
    }
    Report { json: study.json(&summaries), table, text: legend }
}
