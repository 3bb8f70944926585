//! Finds a bracket that is never closed. A parser notices that only further on, and blames what it
//! finds there.

use super::tokens::{TokenKind, tokens};

const PAIRS: [(char, char); 3] = [('{', '}'), ('(', ')'), ('[', ']')];

/// An opening bracket, and where it stands.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    /// The bracket and the one that would close it.
    pub pair: (char, char),
    /// Counted from 1.
    pub line: usize,
    indent: usize,
}

/// The bracket that is never closed, if there is one. Where several could be the one, the
/// indentation decides.
pub(super) fn unclosed(script: &str) -> Option<Opening> {
    let mut open: Vec<Opening> = Vec::new();
    // The first bracket whose indented block ended while it was still open.
    let mut suspect = None;
    let indents: Vec<usize> =
        script.split('\n').map(|line| line.len() - line.trim_start().len()).collect();
    let (mut line, mut starts_line) = (1, true);
    for (kind, token) in tokens(script) {
        let sign = if kind == TokenKind::Plain { token.chars().next() } else { None };
        let indent = indents[line - 1];
        if starts_line && kind != TokenKind::Comment && !token.trim().is_empty() {
            // The lines inside a bracket are indented further than the one that opens it, and its
            // closing one as far.
            let is_closing = PAIRS.iter().any(|&(_, closing)| Some(closing) == sign);
            let is_outside = |last: &Opening| {
                indent < last.indent || (indent == last.indent && indent > 0 && !is_closing)
            };
            suspect = suspect.or(open.last().copied().filter(is_outside));
            starts_line = false;
        }
        if let Some(&pair) = PAIRS.iter().find(|&&(opening, _)| Some(opening) == sign) {
            open.push(Opening { pair, line, indent });
        } else if let Some(pair) = PAIRS.iter().find(|&&(_, closing)| Some(closing) == sign) {
            // One that closes nothing is another fault, which the parser places well.
            let at = open.iter().rposition(|opening| opening.pair == *pair)?;
            if at + 1 < open.len() {
                return open.pop();
            }
            open.pop();
        }
        line += token.matches('\n').count();
        starts_line |= kind == TokenKind::Plain && token.starts_with('\n');
    }
    open.last().map(|&last| suspect.unwrap_or(last))
}
