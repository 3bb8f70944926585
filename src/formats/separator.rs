//! What divides the cells of a line.

use super::cell::{integer, numeric};
use super::names::is_header;

/// The ways in which a line is cut into cells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    /// As in CSV.
    Mark(u8),
    /// Runs of spaces and tabs.
    Blanks,
    /// Python's tuples as ids, with this mark or else blanks between them.
    OutsideBrackets(Option<char>),
}

/// Whether the line starts with `#` or `%`, after any blanks.
pub(super) fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(['#', '%'])
}

/// Splits at runs of blanks, except inside double quotes.
pub(super) fn words(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = line;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        if rest.is_empty() {
            return None;
        }
        let quoted = rest.strip_prefix('"').and_then(|inner| inner.split_once('"'));
        let (word, after) =
            quoted.or_else(|| rest.split_once(char::is_whitespace)).unwrap_or((rest, ""));
        rest = after;
        Some(word)
    })
}

/// The places of the characters that no bracket or quote encloses.
fn outside(line: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut quote, mut last) = (0usize, None, ' ');
    line.char_indices().filter(move |&(_, c)| {
        let before = last;
        last = c;
        match (quote, c) {
            (Some(open), _) if c == open => quote = None,
            (Some(_), _) => {}
            // An apostrophe within a name opens nothing.
            (_, '"' | '\'') if !before.is_alphanumeric() => quote = Some(c),
            (_, '(' | '[' | '{') => depth += 1,
            (_, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            _ => return depth == 0,
        }
        false
    })
}

/// Splits at `mark`, or at runs of blanks, except inside brackets and quotes.
pub(super) fn split_outside(line: &str, mark: Option<char>) -> impl Iterator<Item = &str> {
    let cuts =
        outside(line).filter(move |&(_, c)| mark.map_or(c.is_whitespace(), |mark| c == mark));
    let cuts = cuts.map(|(at, c)| (at, at + c.len_utf8())).chain([(line.len(), line.len())]);
    let mut start = 0;
    let parts = cuts.map(move |(end, next)| {
        let part = line[start..end].trim();
        start = next;
        part
    });
    parts.filter(move |part| mark.is_some() || !part.is_empty())
}

/// The mark, if any, that stands between a line's bracketed ids.
pub(super) fn mark_outside(line: &str) -> Option<char> {
    ['\t', ';', ',', '|'].into_iter().find(|&mark| outside(line).any(|(_, c)| c == mark))
}

/// Tabs and spaces are used alike, as in many files of numbers.
fn is_loosely_spaced(lines: &[&str], is_numbered: bool) -> bool {
    let differ = |count: fn(&str) -> usize| lines.iter().any(|line| count(line) != count(lines[0]));
    let has_gaps =
        lines.iter().any(|line| line.starts_with('\t') || line.trim_end().contains("\t\t"));
    let are_numbers = lines.iter().all(|line| words(line).all(|word| numeric(word).is_some()));
    let is_short_of_tabs = |line: &&str| {
        line.trim_end().split('\t').count() < 3
            && words(line).count() == 3
            && words(line)
                .last()
                .is_some_and(|last| numeric(last).is_some() && integer(last).is_none())
    };
    is_numbered && are_numbers
        || !has_gaps
            && !differ(|line| words(line).count())
            && (are_numbers
                || differ(|line| line.trim_end().split('\t').count())
                || lines.iter().all(is_short_of_tabs))
}

/// Finds the separator of a sample of lines. A mark under which some line is a header wins, then
/// tuples, then a mark that at least half of the lines have, and else blanks. `is_numbered` says
/// that the file starts as Matrix Market and KONECT do.
pub(super) fn separator(lines: &[&str], is_numbered: bool) -> Separator {
    let candidates = [b'\t', b';', b',', b'|'];
    let has_header = |&mark: &u8| lines.iter().any(|line| is_header(line.split(char::from(mark))));
    if let Some(mark) = candidates.into_iter().find(has_header) {
        return Separator::Mark(mark);
    }
    let data: Vec<&str> = lines.iter().copied().filter(|line| !is_comment(line)).collect();
    let outside_quotes = |line: &str, mark: u8| {
        line.split('"').step_by(2).any(|part| part.contains(char::from(mark)))
    };
    let has_tuple = |line: &&&str| {
        split_outside(line, mark_outside(line))
            .any(|cell| cell.starts_with('(') && cell.ends_with(')') && cell.contains(','))
    };
    if let Some(line) = data.iter().find(has_tuple) {
        return Separator::OutsideBrackets(mark_outside(line));
    }
    let in_numbers = |line: &&str| {
        words(line).count() >= 3
            && words(line)
                .all(|word| !word.contains(',') || numeric(word).is_some() && !word.ends_with(','))
    };
    let in_most_lines = |&mark: &u8| {
        2 * data.iter().filter(|line| outside_quotes(line, mark)).count() >= data.len().max(1)
            && !(mark == b',' && data.iter().all(in_numbers))
            && !(mark == b'\t' && is_loosely_spaced(&data, is_numbered))
    };
    candidates.into_iter().find(in_most_lines).map_or(Separator::Blanks, Separator::Mark)
}
