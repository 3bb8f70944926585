//! Tables that were written for the eye: in Markdown, or as NumPy and Python print an array.

use super::grid::Grid;
use super::reading::ReadingNotes;
use super::separator::is_rule;
use crate::model::{Error, limits};

/// How far down a document its table may start.
const MOST_LINES_ABOVE: usize = 1_000;

/// A line's cells, without the marks for emphasis and code around them.
fn markdown_cells(line: &str) -> Vec<String> {
    let line = line.trim();
    let mut is_escaped = false;
    let cells = line.strip_prefix('|').unwrap_or(line).split(move |c| {
        let divides = c == '|' && !is_escaped;
        is_escaped = c == '\\';
        divides
    });
    let plain = |cell: &str| {
        let within = |mark: &str| cell.trim().strip_prefix(mark)?.strip_suffix(mark);
        let cell = ["**", "*", "`"].into_iter().find_map(within).unwrap_or(cell.trim());
        cell.replace("\\|", "|").replace("\\_", "_")
    };
    cells.take(limits::VERTICES + 2).map(plain).collect()
}

/// The first Markdown table in the text, if it has one.
pub(super) fn markdown(
    text: &str,
    notes: &mut ReadingNotes,
) -> Option<Result<Grid<'static>, Error>> {
    let mut pairs = text.lines().zip(text.lines().skip(1)).take(MOST_LINES_ABOVE);
    let top = pairs
        .position(|(names, rule)| names.contains('|') && rule.contains('|') && is_rule(rule))?;
    let mut grid = Grid::default();
    let mut end = top;
    for (number, line) in
        (1..).zip(text.lines()).skip(top).take_while(|(_, line)| line.contains('|'))
    {
        end = number;
        let cells = if is_rule(line) { Vec::new() } else { markdown_cells(line) };
        if let Err(error) = grid.push(number, cells.iter().map(String::as_str)) {
            return Some(Err(error));
        }
    }
    grid.has_header = grid.height() > 0 && grid.line(0) == top + 1;
    if text.lines().take(top).chain(text.lines().skip(end)).any(|line| !line.trim().is_empty()) {
        let first = top + 1;
        notes.warn(format!("Only the Markdown table in rows {first} to {end} was read."));
    }
    Some(Ok(grid))
}

/// The text from its first bracket on, if it starts as a printed array does, and whether a name
/// such as `array(` stood before that.
fn array_start(text: &str) -> Option<(&str, bool)> {
    let text = text.trim_start();
    let bare = text.trim_start_matches("np.").trim_start_matches("numpy.");
    let called =
        ["array(", "matrix(", "tensor("].into_iter().find_map(|name| bare.strip_prefix(name));
    let rest = called.unwrap_or(text).trim_start();
    rest.starts_with('[').then_some((rest, called.is_some()))
}

/// The values of one row. NumPy prints a whole number as `3.`.
fn array_cells(row: &str) -> impl Iterator<Item = &str> {
    let mut rest = row;
    std::iter::from_fn(move || {
        let divides = |c: char| c == ',' || c.is_whitespace();
        rest = rest.trim_start_matches(divides);
        let quoted =
            ['\'', '"'].into_iter().find_map(|quote| rest.strip_prefix(quote)?.split_once(quote));
        let (cell, after) = quoted.or(rest.split_once(divides)).unwrap_or((rest, ""));
        let is_whole = quoted.is_none() && cell != "...";
        let cell = if is_whole { cell.strip_suffix('.').unwrap_or(cell) } else { cell };
        (!std::mem::replace(&mut rest, after).is_empty()).then_some(cell)
    })
}

/// The rows of a printed array of two dimensions, or of a list of tuples, or of one list on each
/// line. `None` if the text is something else.
fn array_rows(text: &str, is_called: bool) -> Option<Vec<&str>> {
    let is_nested = text[1..].trim_start().starts_with(['[', '(']);
    let (mut rows, mut rest) = (Vec::new(), &text[usize::from(is_nested)..]);
    loop {
        let gap = rest.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
        let is_new_line = rows.is_empty() || rest[..rest.len() - gap.len()].contains('\n');
        let (row, after) = match gap.chars().next() {
            Some('[') if is_nested || is_new_line => gap[1..].split_once(']')?,
            Some('(') if is_nested => gap[1..].split_once(')')?,
            Some('.') if gap.starts_with("...") => gap.split_at(3),
            Some(']') if is_nested && (is_called || gap.trim_end() == "]") => return Some(rows),
            None if !is_nested && rows.len() > 1 => return Some(rows),
            _ => return None,
        };
        if row.contains(['[', '{']) {
            return None;
        }
        rows.push(row);
        rest = after;
    }
}

/// The table in a printed array, if the text is one. A row's number is its place in the array.
pub(super) fn array(text: &str) -> Option<Result<Grid<'static>, Error>> {
    let (start, is_called) = array_start(text)?;
    let Some(rows) = array_rows(start, is_called) else {
        let cause = if is_called {
            "This NumPy array is cut short, or does not have two dimensions. Save it with \
             numpy.savetxt(FILE, array)."
        } else {
            "This Python list is cut short, or its tuples hold more than names and numbers. If it \
             has a graph's edges, save them with networkx.write_edgelist(graph, FILE)."
        };
        return (is_called || start.starts_with("[(")).then(|| Err(Error::new(cause)));
    };
    let mut grid = Grid::default();
    let filled = (1..).zip(rows).try_for_each(|(number, row)| {
        if array_cells(row).any(|cell| cell == "...") {
            let cause = "NumPy has printed “...” for a part of the array; save all of it with \
                         numpy.savetxt(FILE, array)";
            return Err(Error::at(format!("row {number}"), cause));
        }
        grid.push(number, array_cells(row))
    });
    Some(filled.map(|()| grid))
}
