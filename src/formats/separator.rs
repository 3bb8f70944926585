//! What divides the cells of a line.

use super::cell::{is_error, numeric};
use super::names::is_header;
use crate::model::named_enum;

named_enum! {
    /// The ways in which a line is cut into cells, each with its mark. A mark that comes earlier is
    /// less likely to be part of a cell.
    pub(super) enum Separator {
        Tab = "tab", "\t";
        Semicolon = "semicolon", ";";
        Comma = "comma", ",";
        Bar = "bar", "|";
        /// Runs of spaces and tabs.
        Blanks = "space", " ";
        /// An arrow, and after it commas.
        Arrow = "arrow", "→";
        Colon = "colon", ":";
    }
}

/// The longer come first, since they hold the shorter.
const ARROWS: [&str; 7] = ["<->", "-->", "->", "=>", " -- ", "→", "↔"];

impl Separator {
    /// The character between the cells, where the text is cut as CSV.
    pub fn mark(self) -> Option<char> {
        self.title().chars().next().filter(|_| ![Self::Blanks, Self::Arrow].contains(&self))
    }

    /// Whether the line has this separator outside quotation marks.
    pub fn is_in(self, line: &str) -> bool {
        line.split('"').step_by(2).any(|part| match self {
            Self::Blanks => part.trim().contains(char::is_whitespace),
            Self::Arrow => around_arrow(part).is_some(),
            _ => part.contains(self.title()),
        })
    }
}

/// The text before and after an arrow.
pub(super) fn around_arrow(text: &str) -> Option<(&str, &str)> {
    ARROWS.iter().find_map(|arrow| text.split_once(arrow))
}

/// Whether the cell is an arrow and nothing else.
pub(super) fn is_arrow(cell: &str) -> bool {
    ARROWS.iter().any(|arrow| arrow.trim() == cell)
}

/// Whether the line is drawn across a printed table, as `|---|:--:|` is.
pub(super) fn is_rule(line: &str) -> bool {
    line.chars().all(|c| "-=+|: \r\n".contains(c)) && line.contains("--") && line.trim().len() > 2
}

/// Whether the line starts with `#` or `%`, after any blanks, and not with a cell such as #N/A.
pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim();
    line.starts_with(['#', '%']) && !line.split([',', ';', '\t', '|', ' ']).take(1).any(is_error)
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

/// Whether an id on the line is a Python tuple, whose commas and blanks divide nothing.
pub(super) fn has_tuple(line: &str) -> bool {
    line.contains('(')
        && split_outside(line, mark_outside(line))
            .any(|cell| cell.starts_with('(') && cell.ends_with(')') && cell.contains(','))
}

/// The separator that one would expect of these lines, before their cells are looked at: a mark
/// under which some line is a header, or else the first that all of them have, or half of them, or
/// else blanks.
pub(super) fn usual(lines: &[&str]) -> Separator {
    let marks = || Separator::ALL[..4].iter().copied();
    let gives_header =
        |mark: &Separator| lines.iter().any(|line| is_header(line.split(mark.title())));
    let data = || lines.iter().copied().filter(|line| !is_comment(line));
    let divides = |mark: Separator, line: &str| match mark {
        Separator::Comma if has_tuple(line) => outside(line).any(|(_, c)| c == ','),
        _ => mark.is_in(line),
    };
    let has_decimal_commas = |line: &str| {
        let is_decimal = |word: &str| numeric(word).is_some() && !word.ends_with(',');
        words(line).all(|word| !word.contains(',') || is_decimal(word)) && words(line).count() > 2
    };
    let is_common = |&mark: &Separator| {
        2 * data().filter(|line| divides(mark, line)).count() >= data().count().max(1)
            && !(mark == Separator::Comma && data().all(has_decimal_commas))
    };
    let is_in_all = |&mark: &Separator| data().all(|line| divides(mark, line));
    let common = || marks().filter(is_in_all).chain(marks()).find(is_common);
    marks().find(gives_header).or_else(common).unwrap_or(Separator::Blanks)
}
