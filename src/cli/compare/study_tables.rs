//! The three tables of a study. In CSV their numbers are in full, and otherwise rounded for people.

use super::{DIFFERENCE, difference_cells, interval_cells, verdict_cell};
use crate::algorithms::Algorithm;
use crate::cli::arguments::{CompareArgs, Rows};
use crate::cli::output::{Form, Report, number};
use crate::cli::progress;
use crate::cli::unused::Given;
use crate::display::figures::tikz::escaped;
use crate::display::markup::joined;
use crate::experiments::study::{GraphResults, Study, Summary};
use crate::model::{Quantity, Ratio, Verdict, difference_in_words, fixed};
use serde_json::Value;

/// With more graphs than this, a column for each is too wide to read.
const MOST_COLUMNS: usize = 8;

/// Rows of cells. The first is the header.
type Table = Vec<Vec<String>>;

fn cells<T: Into<String>>(cells: impl IntoIterator<Item = T>) -> Vec<String> {
    cells.into_iter().map(Into::into).collect()
}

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

/// The summary for people.
fn summary(study: &Study, summaries: &[Summary], names: &[&str]) -> Table {
    let minus = format!("minus {}", names[study.baseline]);
    let mut table = vec![cells([
        "algorithm",
        "graphs",
        "mean",
        "s.d.",
        "worst",
        "best",
        &minus,
        "interval",
        "verdict",
        "higher on",
        "lower on",
    ])];
    for (&name, own) in names.iter().zip(summaries) {
        let mut row = cells([name, &own.graphs.to_string(), &own.mean.label(4)]);
        row.push(own.deviation.map_or_else(String::new, |deviation| fixed(deviation, 4)));
        row.extend([own.worst.label(3), own.best.label(3)]);
        row.extend(own.difference.as_ref().map(difference_in_words).unwrap_or_default());
        row.push(verdict_cell(own.difference.as_ref()));
        let has_difference = own.difference.as_ref().and_then(Quantity::value).is_some();
        for verdict in [Verdict::Higher, Verdict::Lower] {
            let count = has_difference.then(|| own.verdicts[verdict as usize].to_string());
            row.push(count.unwrap_or_default());
        }
        table.push(row);
    }
    table
}

fn summary_in_full(study: &Study, summaries: &[Summary]) -> Table {
    let mut header = cells(["algorithm", "graphs"]);
    header.extend(["mean", "worst", "best"].into_iter().flat_map(interval_header));
    header.extend(cells(["deviation", "worst graph"].into_iter().chain(DIFFERENCE)));
    header.extend(Verdict::ALL.iter().map(|verdict| verdict.name().into()));
    let row = |(name, own): (&String, &Summary)| {
        let mut row = vec![name.clone(), own.graphs.to_string()];
        row.extend([&own.mean, &own.worst, &own.best].into_iter().flat_map(ratio_cells));
        row.extend([number(own.deviation), own.worst_graph.clone().unwrap_or_default()]);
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

fn legend_of_summary(study: &Study) -> String {
    let (against, baseline) = (study.against.name(), &study.names[study.baseline]);
    let mut legend = format!(
        "The mean, standard deviation, worst and best are those of the ratio to {against} over the \
         graphs. A value is exact unless marked ≈.\nThe difference is the mean of that ratio minus \
         the ratio of {baseline}, on the same arrivals and edge states.\nIts intervals hold together \
         with probability at least 95%. They are about these graphs, and not about others like them."
    );
    if study.graphs.iter().any(|graph| graph.benchmark.range().is_some_and(|(a, b)| a < b)) {
        legend += &format!(
            "\nWhere {against} is not exact, a difference is divided by its upper end. With \
             --against lp-new, it is nearly always exact."
        );
    }
    legend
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
        Rows::Summary => (summary(study, &summaries, &names), legend_of_summary(study)),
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
        let (table, text) = (summary(study, &summaries, &names), legend_of_summary(study));
        legend += "\n\n";
        legend += &Report { json: Value::Null, table, text }.render(Form::Table);
    }
    Report { json: study.json(&summaries), table, text: legend }
}
