//! Where the ids stand in a log's file. The graph's own ids settle it, since an id may hold any
//! mark that could also separate columns.

use crate::formats::names::{has_word, is_party, words};
use std::borrow::Cow;

/// How many lines decide the layout.
const SAMPLE: usize = 200;
/// How many lines of a title may stand above a header.
const MOST_TITLES: usize = 4;
const MOST_COLUMNS: usize = 64;
const MARKS: [char; 4] = [',', '\t', ';', '|'];
/// Names for a column that can hardly hold anything but the types.
const TYPE_NAMES: &str = "keyword keywords query queries online type types term terms";

/// The character that ends the lines. Old Macs use a lone carriage return.
pub(super) fn line_end(head: &str) -> char {
    if head.contains('\n') || !head.contains('\r') { '\n' } else { '\r' }
}

/// Whether a line names no arrival, unless it is an id: it is blank, or a comment.
pub(super) fn is_idle(line: &str) -> bool {
    line.starts_with("# ") || line.chars().all(|c| c.is_whitespace() || MARKS.contains(&c))
}

/// A cell without the blanks and the quotation marks around it.
pub(super) fn bare(cell: &str) -> Cow<'_, str> {
    let cell = cell.trim();
    match cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) => inner.trim().replace("\"\"", "\"").into(),
        None => cell.into(),
    }
}

/// Looks a cell up as it stands, then [`bare`], and then without the apostrophe by which a
/// spreadsheet keeps text.
#[inline]
pub(super) fn look_up<T>(cell: &str, find: impl Fn(&str) -> Option<T>) -> Option<T> {
    find(cell).or_else(|| {
        let id = bare(cell);
        find(&id).or_else(|| find(id.strip_prefix('\'')?))
    })
}

fn cells(line: &str, mark: char) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    line.split(move |c| {
        is_quoted ^= c == '"';
        c == mark && !is_quoted
    })
}

/// Whether each word of the cell suits a header, as in “Search term” or `customer_id`.
fn is_header_name(cell: &str) -> bool {
    let words = words(cell);
    let suits = |word: &String| {
        is_party(word)
            || has_word(word, TYPE_NAMES)
            || has_word(word, "arrival arrivals request requests search log")
    };
    !words.is_empty() && words.iter().all(suits)
}

/// One column of a table.
#[derive(Clone, Copy)]
pub(super) struct Column {
    mark: char,
    /// Counts from 0.
    pub place: usize,
}

/// How a log's file is read.
pub(super) struct LogLayout {
    /// `None` if each line is one id.
    pub column: Option<Column>,
    /// The header's line, from 1, and its name for the ids.
    pub header: Option<(usize, String)>,
    /// How many of the first lines name a known vertex.
    pub known: usize,
    /// How many were looked at, below any header.
    sampled: usize,
    /// The cells run 0, 1, 2, … or 1, 2, 3, …, and so may only number the rows.
    counts_rows: bool,
}

impl LogLayout {
    /// Whether most of the first lines are each the id of a known vertex.
    pub fn has_mostly_ids(&self) -> bool {
        self.column.is_none() && 2 * self.known > self.sampled
    }

    /// The part of a line that holds the id.
    pub fn cell<'a>(&self, line: &'a str) -> &'a str {
        cell(line, self.column)
    }

    fn of_column(
        lines: &[(usize, &str)],
        column: Option<Column>,
        is_known: &impl Fn(&str) -> bool,
    ) -> Self {
        let ids: Vec<&str> = lines.iter().map(|(_, line)| cell(line, column)).collect();
        let mut above_known = ids.iter().take(MOST_TITLES + 1).take_while(|id| !is_known(id));
        let header = above_known.position(|id| is_header_name(id));
        let body = &ids[header.map_or(0, |at| at + 1)..];
        let counts_from =
            |start: usize| body.iter().zip(start..).all(|(id, at)| bare(id) == at.to_string());
        Self {
            column,
            header: header.map(|at| (lines[at].0, bare(ids[at]).into_owned())),
            known: body.iter().filter(|id| is_known(id)).count(),
            sampled: body.len(),
            counts_rows: counts_from(0) || counts_from(1),
        }
    }

    /// Finds the layout from the start of the file. Each line is one id, unless a column names more
    /// of the vertices that `has_id` knows.
    pub fn find(head: &str, has_id: impl Fn(&str) -> bool) -> Self {
        let is_known = |cell: &str| look_up(cell, |id| has_id(id).then_some(())).is_some();
        let lines = head.trim_start_matches('\u{feff}').split(line_end(head));
        let lines = (1..).zip(lines.map(|line| line.trim_end_matches('\r')));
        let lines: Vec<(usize, &str)> =
            lines.filter(|(_, line)| is_known(line) || !is_idle(line)).take(SAMPLE).collect();
        let whole = Self::of_column(&lines, None, &is_known);
        let columns = MARKS.into_iter().flat_map(|mark| {
            let mut widths: Vec<usize> =
                lines.iter().map(|(_, line)| cells(line, mark).count()).collect();
            widths.sort();
            let usual = widths.get(widths.len() / 2).copied().filter(|&width| width > 1);
            (0..usual.unwrap_or(0).min(MOST_COLUMNS)).map(move |place| Column { mark, place })
        });
        let layouts = columns.map(|column| Self::of_column(&lines, Some(column), &is_known));
        let best = layouts.filter(|layout| layout.known > whole.known).rev().max_by_key(|layout| {
            let is_named =
                layout.header.as_ref().is_some_and(|(_, name)| has_word(name, TYPE_NAMES));
            (is_named, !layout.counts_rows, layout.known)
        });
        best.unwrap_or(whole)
    }
}

fn cell(line: &str, column: Option<Column>) -> &str {
    column.map_or(line, |Column { mark, place }| cells(line, mark).nth(place).unwrap_or_default())
}
