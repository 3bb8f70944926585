//! Ids are exact text, so two spellings of one name make two vertices. This module warns of that.

use super::reading::ReadingNotes;
use crate::display::markup::joined;
use crate::model::{Document, quote};
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// What is left when case, the encoding of accents, invisible characters and the kind of blanks are
/// set aside.
fn skeleton(id: &str) -> String {
    let is_invisible = |c: &char| {
        matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{fe0f}' | '\u{feff}')
    };
    let plain: String = if id.is_ascii() {
        id.into()
    } else {
        id.nfkd().filter(|c| !is_invisible(c)).map(|c| if c == '’' { '\'' } else { c }).collect()
    };
    joined(plain.to_lowercase().split_whitespace(), " ")
}

fn warn_of_first_pair<'a>(ids: impl Iterator<Item = &'a str>, notes: &mut ReadingNotes) {
    let mut seen = HashMap::new();
    for second in ids {
        let Some(first) = seen.insert(skeleton(second), second) else { continue };
        let how = if first.to_lowercase() == second.to_lowercase() {
            "in case"
        } else {
            "in their Unicode spelling or in spaces"
        };
        notes.warn(format!(
            "{} and {} differ only {how}, and were read as two vertices.",
            quote(first),
            quote(second)
        ));
        return;
    }
}

/// Warns of the first two ids on each side that look alike.
pub(super) fn warn(doc: &Document, notes: &mut ReadingNotes) {
    warn_of_first_pair(doc.online.iter().map(|entry| &*entry.id), notes);
    warn_of_first_pair(doc.offline.iter().map(|entry| &*entry.id), notes);
}
