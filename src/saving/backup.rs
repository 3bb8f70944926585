//! All of a user's work as one file, and back.

use super::contents::GraphFields;
use super::record::Stored;
use super::{Library, PREFIX, Record, Savable, Workspace};
use crate::display::markup::plural;
use crate::formats::DeckFile;
use crate::formats::lenient::{Checked, or_default};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The value of the key `probelab`, by which such a file is recognised.
const MARK: &str = "saved work";

/// The file. A record that is damaged is written and read as it is.
#[derive(Serialize, Deserialize)]
struct BackupFile {
    probelab: String,
    #[serde(default, deserialize_with = "or_default")]
    version: u64,
    #[serde(default, deserialize_with = "or_default")]
    graphs: Vec<Checked<Stored<GraphFields>>>,
    #[serde(default, deserialize_with = "or_default")]
    decks: Vec<Checked<Stored<DeckFile>>>,
    /// The texts of the keys that [`is_other_work`] accepts.
    #[serde(default, deserialize_with = "or_default")]
    other: BTreeMap<String, Checked<String>>,
}

/// The other things that a user has made, by their keys after [`PREFIX`]: tasks that were solved or
/// shown, answers, assignments, where each walkthrough was left, whether tasks are asked, and
/// unfinished text.
fn is_other_work(key: &str) -> bool {
    let kinds = ["solved.", "shown.", "place.", "answer.", "assignment.", "homework."];
    kinds.iter().any(|kind| key.starts_with(kind))
        || ["last-lesson", "reading", "draft"].contains(&key)
}

/// What became of a file's records.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Restored {
    /// How many graphs and decks were new.
    pub added: usize,
    /// How many were here already.
    pub known: usize,
    /// How many of the new ones the storage refused.
    pub unsaved: usize,
    /// How many solved tasks were new.
    pub solved: usize,
    /// How many assignments, and students' answers to them, were new.
    pub homework: usize,
    /// A sentence for each damaged record.
    pub damaged: Vec<String>,
}

impl Restored {
    /// Whether every record could be read, and every new one stored.
    pub fn is_whole(&self) -> bool {
        self.unsaved == 0 && self.damaged.is_empty()
    }

    /// The message for the user, in plain text. It names only the first few damaged records.
    pub fn in_words(&self) -> String {
        let solved = match self.solved {
            0 => String::new(),
            count => format!(", and {}", plural(count, "solved task", "solved tasks")),
        };
        let mut lines = vec![format!(
            "Restored {} from the file{solved}; {} were here already. Graphs are under File, Your \
             graphs, and decks under Teach, Deck.",
            plural(self.added, "graph or deck", "graphs and decks"),
            self.known
        )];
        if self.homework > 0 {
            lines.push(
                "Its homework is here too: assignments under Teach, Homework, and a student’s \
                 answers at the assignment’s link."
                    .into(),
            );
        }
        if self.unsaved > 0 {
            lines.push(format!(
                "This browser’s storage is blocked or full, so {} of these are not saved here. \
                 Keep the file.",
                self.unsaved
            ));
        }
        lines.extend(self.damaged.iter().take(8).cloned());
        lines.join("\n")
    }
}

impl<T: Savable> Library<T> {
    fn for_backup(&mut self) -> Vec<Checked<Stored<T::Fields>>> {
        self.records().into_iter().map(|record| record.stored).collect()
    }

    fn restore(&mut self, records: Vec<Checked<Stored<T::Fields>>>, restored: &mut Restored) {
        let mut present: Vec<T> =
            self.records().iter().filter_map(|record| record.content().ok()).collect();
        for (number, stored) in (1..).zip(records) {
            let id = stored.valid().map_or(String::new(), |stored| stored.id.clone());
            let record: Record<T> = Record { id, stored, revision: None };
            match record.content() {
                Ok(content) if present.iter().any(|other| other.is_same(&content)) => {
                    restored.known += 1
                }
                Ok(content) => {
                    restored.added += 1;
                    if !self.add(&record) {
                        restored.unsaved += 1;
                    }
                    present.push(content);
                }
                Err(cause) => restored.damaged.push(format!(
                    "The file’s {} number {number} is damaged, and was left out: {cause}",
                    T::KIND
                )),
            }
        }
    }
}

impl Workspace {
    /// The text of the file. It holds what the storage has refused too.
    pub fn backup(&mut self) -> String {
        let other_work = |key: &String| {
            let name = key.strip_prefix(PREFIX).filter(|name| is_other_work(name))?;
            Some((name.to_owned(), Checked::Valid(self.storage.get(key)?)))
        };
        let file = BackupFile {
            probelab: MARK.into(),
            version: 1,
            other: self.storage.keys().iter().filter_map(other_work).collect(),
            graphs: self.graphs.for_backup(),
            decks: self.decks.for_backup(),
        };
        // All its keys are text, so this cannot fail.
        serde_json::to_string(&file).unwrap_or_default()
    }

    /// Adds what such a file holds, and replaces nothing. `None` if the text is no such file.
    pub fn restore(&mut self, text: &str) -> Option<Result<Restored, &'static str>> {
        let text = text.trim_start_matches('\u{feff}');
        // Most files are graphs, and need not be parsed here.
        if !text.contains(MARK) {
            return None;
        }
        let file =
            serde_json::from_str::<BackupFile>(text).ok().filter(|file| file.probelab == MARK)?;
        if file.version != 1 {
            return Some(Err("This file of saved work is from a newer probelab."));
        }
        let mut restored = Restored::default();
        self.graphs.restore(file.graphs, &mut restored);
        self.decks.restore(file.decks, &mut restored);
        for (name, text) in file.other.iter().filter(|(name, _)| is_other_work(name)) {
            let key = format!("{PREFIX}{name}");
            let Some(text) = text.valid() else { continue };
            if self.storage.get(&key).is_some() {
                continue;
            }
            let is_added = self.storage.set(&key, text);
            if is_added && name.starts_with("solved.") {
                restored.solved += 1;
            } else if is_added && (name.starts_with("assignment.") || name.starts_with("homework."))
            {
                restored.homework += 1;
            }
        }
        Some(Ok(restored))
    }
}
