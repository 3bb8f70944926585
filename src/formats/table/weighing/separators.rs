//! The marks at which a table's text may be cut.

use super::evidence::{Evidence::*, Findings};
use crate::formats::grid::TableText;
use crate::formats::reading::{ReadingNotes, Topic};
use crate::formats::separator::{self, Separator, words};

/// The separators that the first lines leave possible, with the evidence against each.
pub(super) fn possible(text: &TableText, notes: &ReadingNotes) -> Vec<(Separator, Findings)> {
    if let Some(chosen) = notes.answer(Topic::Separator) {
        return vec![(chosen, Findings::default())];
    }
    let lines = text.first_lines();
    let usual = separator::usual(&lines);
    let count = |separator: Separator| lines.iter().filter(|line| separator.is_in(line)).count();
    let is_possible = |&separator: &Separator| match separator {
        Separator::Arrow => 2 * count(separator) >= lines.len(),
        Separator::Colon => count(separator) == lines.len() && usual == Separator::Blanks,
        _ => separator == usual || count(separator) > 0,
    };
    let differ = |count: fn(&str) -> usize| lines.iter().any(|line| count(line) != count(lines[0]));
    let is_loosely_spaced = !differ(|line| words(line).count())
        && differ(|line| line.trim_end().split('\t').count())
        && !lines.iter().any(|line| line.starts_with('\t') || line.trim_end().contains("\t\t"));
    let weighed = |separator: Separator| {
        let mut found = Findings::default();
        match (usual, separator) {
            (Separator::Tab, Separator::Blanks) => {
                found.add(BlanksInPlaceOfTabs, !is_loosely_spaced)
            }
            (Separator::Tab, Separator::Tab) => found.add(UnusualSeparator, is_loosely_spaced),
            (_, Separator::Arrow) if lines.first().is_some_and(|line| separator.is_in(line)) => {}
            (_, Separator::Colon) if lines.iter().all(|line| line.contains(": ")) => {}
            _ if separator != usual => {
                found.add(UnusualSeparator, count(usual) > 0);
                found.add(
                    UnusualSeparator,
                    count(usual) == lines.len() && usual != Separator::Blanks,
                );
            }
            _ => {}
        }
        (separator, found)
    };
    Separator::ALL.iter().copied().filter(is_possible).map(weighed).collect()
}
