//! Ids are exact text, so two spellings of one name make two vertices. That is said.

use super::reading::Notes;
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
    crate::display::markup::joined(plain.to_lowercase().split_whitespace(), " ")
}

fn among<'a>(mut ids: impl Iterator<Item = &'a str>, notes: &mut Notes) {
    let mut seen = HashMap::new();
    if let Some((first, second)) = ids.find_map(|id| Some((seen.insert(skeleton(id), id)?, id))) {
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
    }
}

pub(super) fn warn(doc: &Document, notes: &mut Notes) {
    among(doc.online.iter().map(|entry| &*entry.id), notes);
    among(doc.offline.iter().map(|entry| &*entry.id), notes);
}
