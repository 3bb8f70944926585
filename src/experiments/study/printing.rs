//! A study's summary for people, and tables as LaTeX.

use super::{Study, Summary};
use crate::display::figures::tikz::escaped;
use crate::display::markup::joined;
use crate::model::{Quantity, Verdict, difference_in_words, fixed};

/// Rows of cells. The first is the header.
pub(crate) type Table = Vec<Vec<String>>;

/// A row of these cells.
pub(crate) fn cells<T: Into<String>>(cells: impl IntoIterator<Item = T>) -> Vec<String> {
    cells.into_iter().map(Into::into).collect()
}

/// The verdict on a difference. Only the baseline has no difference.
pub(crate) fn verdict_cell(difference: Option<&Quantity>) -> String {
    difference.map_or("baseline", |own| Verdict::of(own).map_or("", Verdict::name)).into()
}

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

fn legend_of_summary(study: &Study, summaries: &[Summary]) -> String {
    let (against, baseline) = (study.against.name(), &study.names[study.baseline]);
    let mut legend = format!(
        "The mean, standard deviation, worst and best are those of the ratio to {against} over the \
         graphs. A value is exact unless marked ≈.\nThe difference is the mean of that ratio minus \
         the ratio of {baseline}, on the same arrivals and edge states.\nIts intervals hold together \
         with probability at least 95%. They are about these graphs, and not about others like them."
    );
    if study.graphs.iter().any(|graph| graph.benchmark.range().is_some_and(|(a, b)| a < b)) {
        legend += &format!(
            "\nWhere {against} is not exact, a difference is divided by its upper end. The \
             benchmark lp-new is nearly always exact."
        );
    }
    if summaries.iter().any(|own| (1..study.graphs.len()).contains(&own.graphs)) {
        legend += "\nThe rows cover different graphs, so their means cannot be compared. A difference \
                   covers the graphs on which both algorithms have a ratio.";
    }
    legend
}

impl Study {
    /// The table of the study's own `summaries`, with these `names` for the algorithms, and its legend.
    pub fn summary_in_words(&self, summaries: &[Summary], names: &[&str]) -> (Table, String) {
        (summary(self, summaries, names), legend_of_summary(self, summaries))
    }
}

/// The table as a `tabular` that needs no package, with the legend above it in comments.
pub(crate) fn latex(table: &[Vec<String>], legend: &str) -> String {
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
