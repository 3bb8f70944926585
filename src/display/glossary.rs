//! Every term of art and symbol, with its definition. The page marks them wherever it shows markup.

use crate::display::markup::{Span, parse};
use std::ops::Range;
use std::sync::OnceLock;

/// One entry a line: its name, its other spellings and its definition, between ` | `. A spelling
/// after `$` is TeX.
const TEXT: &str = include_str!("glossary.txt");

/// One term or symbol of the glossary.
pub(crate) struct GlossaryEntry {
    pub name: &'static str,
    pub definition: &'static str,
    spellings: Vec<&'static str>,
}

/// Every entry, in the order of the file. Other code knows an entry by its place here.
pub(crate) fn entries() -> &'static [GlossaryEntry] {
    static ENTRIES: OnceLock<Vec<GlossaryEntry>> = OnceLock::new();
    let read = |line: &'static str| {
        let (name, rest) = line.split_once(" | ")?;
        let (spellings, definition) = rest.split_once(" | ")?;
        Some(GlossaryEntry { name, definition, spellings: spellings.split("; ").collect() })
    };
    ENTRIES.get_or_init(|| TEXT.lines().filter_map(read).collect())
}

/// The entry for which `fit` finds the longest spelling, and that length. Only spellings that start
/// with `first`, in either case, are tried, since this runs for every word of every step.
fn longest(first: u8, fit: impl Fn(&str) -> Option<usize>) -> Option<(usize, usize)> {
    static BY_FIRST: OnceLock<Vec<Vec<(usize, &str)>>> = OnceLock::new();
    let by_first = BY_FIRST.get_or_init(|| {
        let mut lists = vec![Vec::new(); 256];
        for (at, entry) in entries().iter().enumerate() {
            for &spelling in &entry.spellings {
                let first = spelling.trim_start_matches('$').bytes().next().unwrap_or_default();
                lists[usize::from(first.to_ascii_lowercase())].push((at, spelling));
            }
        }
        lists
    });
    let candidates = by_first[usize::from(first.to_ascii_lowercase())].iter();
    candidates
        .filter_map(|&(at, spelling)| Some((at, fit(spelling)?)))
        .max_by_key(|&(_, length)| length)
}

/// The first term in plain text: where it stands, and its place among the entries.
pub(crate) fn first_term(text: &str) -> Option<(Range<usize>, usize)> {
    let mut is_after_word_character = false;
    for (start, letter) in text.char_indices() {
        let starts_word = !is_after_word_character && letter.is_alphabetic();
        if starts_word && let Some((entry, length)) = term_at_start(&text[start..]) {
            return Some((start..start + length, entry));
        }
        is_after_word_character = letter.is_alphanumeric();
    }
    None
}

/// The entry whose spelling `text` starts with as whole words, and the length of that spelling.
fn term_at_start(text: &str) -> Option<(usize, usize)> {
    longest(text.bytes().next()?, |spelling| {
        let (head, tail) = text.split_at_checked(spelling.len())?;
        // A spelling with capitals is a name, such as OPT, and needs them.
        let is_same = head == spelling
            || (head.eq_ignore_ascii_case(spelling) && spelling == spelling.to_ascii_lowercase());
        (is_same && !tail.starts_with(char::is_alphanumeric)).then_some(spelling.len())
    })
}

/// The entry of the symbol at the start of some TeX. Its name is `length` bytes long, and what
/// follows may narrow it down.
pub(crate) fn symbol(tex: &str, length: usize) -> Option<usize> {
    let fit = |spelling: &str| {
        let symbol = spelling.strip_prefix('$').filter(|symbol| tex.starts_with(symbol))?;
        let has_longer_name = symbol.get(length..)?.starts_with(|c: char| c.is_ascii_alphabetic());
        (!has_longer_name).then_some(symbol.len())
    };
    longest(tex.bytes().next()?, fit).map(|(entry, _)| entry)
}

/// Each name and letter in some TeX, with its entry if it has one.
pub(crate) fn symbols_in(mut tex: &str) -> Vec<(&str, Option<usize>)> {
    let mut found = Vec::new();
    while let Some(first) = tex.chars().next() {
        let word =
            |from: usize| from + tex[from..].bytes().take_while(u8::is_ascii_alphabetic).count();
        let length = match first {
            _ if tex.starts_with("\\text") => tex.find('}').unwrap_or(tex.len()),
            '\\' | '@' | '`' => word(1),
            _ if first.is_alphabetic() => {
                let length = word(0).max(first.len_utf8());
                found.push((&tex[..length], symbol(tex, length)));
                length
            }
            _ => first.len_utf8(),
        };
        tex = &tex[length..];
    }
    found
}

/// The entries that some markup uses.
pub(crate) fn used_in(markup: &str) -> Vec<usize> {
    fn collect(spans: &[Span], found: &mut Vec<usize>) {
        for span in spans {
            match *span {
                Span::Text(mut text) => {
                    while let Some((range, entry)) = first_term(text) {
                        found.push(entry);
                        text = &text[range.end..];
                    }
                }
                Span::Math(tex) => {
                    found.extend(symbols_in(tex).into_iter().filter_map(|(_, entry)| entry))
                }
                Span::Styled(_, ref inner) => collect(inner, found),
                Span::Mention(_) => {}
            }
        }
    }
    let mut found = Vec::new();
    collect(&parse(markup), &mut found);
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_whole_spelling_wins() {
        let names = |markup: &str| {
            used_in(markup).into_iter().map(|at| entries()[at].name).collect::<Vec<_>>()
        };
        assert_eq!(
            names("Patience, *LP-new* and an LP; opt for freedom"),
            ["patience", "LP-new", "LP"]
        );
        assert_eq!(
            names("$OPT(v, R) ≤ OPT \\text{ if } y^i$"),
            ["OPT(v, R)", "v", "R", "OPT", "yⁱ", "i, j, k"]
        );
        assert_eq!(entries().len(), TEXT.lines().count());
    }
}
