//! All of a user's work as one file, and back.

use super::{Content, Library, PREFIX, Record, Workspace};
use crate::markup::{joined, plural};
use serde_json::{Map, Value, json};

/// The other things that a user has made, by their keys after [`PREFIX`]: solved tasks, where each walkthrough was
/// left, whether tasks are asked, and
/// unfinished text.
fn is_other_work(key: &str) -> bool {
    key.starts_with("solved.") || key.starts_with("place.") || ["last-lesson", "reading", "draft"].contains(&key)
}

/// What became of a file's records.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Restored {
    pub added: usize,
    pub known: usize,
    /// The storage refused these.
    pub unsaved: usize,
    pub solved: usize,
    /// A sentence for each damaged record.
    pub damaged: Vec<String>,
}

impl Restored {
    pub fn is_whole(&self) -> bool {
        self.unsaved == 0 && self.damaged.is_empty()
    }

    pub fn in_words(&self) -> String {
        let solved = (self.solved > 0).then(|| format!(", and {}", plural(self.solved, "solved task", "solved tasks")));
        let summary = format!(
            "Restored {} from the file{}; {} were here already. Graphs are under File, Your graphs, and decks under Teach, Deck.",
            plural(self.added, "graph or deck", "graphs and decks"),
            solved.unwrap_or_default(),
            self.known
        );
        let unsaved = (self.unsaved > 0).then(|| {
            format!(
                "This browser’s storage is blocked or full, so {} of these are not saved here. Keep the file.",
                self.unsaved
            )
        });
        joined([summary].into_iter().chain(unsaved).chain(self.damaged.iter().take(8).cloned()), "\n")
    }
}

impl<T: Content> Library<T> {
    fn restore(&mut self, records: &Value, restored: &mut Restored) {
        let read = |fields: &Value| T::from_record(fields).map(|(content, _)| content);
        let mut present: Vec<T> = self.records().iter().filter_map(|record| read(&record.fields).ok()).collect();
        for (number, fields) in (1..).zip(records.as_array().into_iter().flatten()) {
            match read(fields) {
                Ok(content) if present.iter().any(|own| own.is_same(&content)) => restored.known += 1,
                Ok(content) => {
                    let id = fields["slot"].as_str().unwrap_or_default().into();
                    restored.added += 1;
                    restored.unsaved += usize::from(!self.add(&Record { id, fields: fields.clone(), revision: None }));
                    present.push(content);
                }
                Err(cause) => restored
                    .damaged
                    .push(format!("The file’s {} number {number} is damaged, and was left out: {cause}", T::KIND)),
            }
        }
    }
}

impl Workspace {
    /// The text of the file. It holds what the storage has refused too.
    pub fn backup(&mut self) -> String {
        let fields = |records: Vec<Record>| records.into_iter().map(|record| record.fields).collect::<Value>();
        let other = |key: &String| {
            let name = key.strip_prefix(PREFIX).filter(|name| is_other_work(name))?;
            Some((name.to_owned(), self.storage.get(key)?.into()))
        };
        let other: Map<String, Value> = self.storage.keys().iter().filter_map(other).collect();
        let (graphs, decks) = (fields(self.graphs.records()), fields(self.decks.records()));
        json!({"probelab": "saved work", "version": 1, "graphs": graphs, "decks": decks, "other": other}).to_string()
    }

    /// Adds what such a file holds, and replaces nothing. `None` if the text is no such file.
    pub fn restore(&mut self, text: &str) -> Option<Result<Restored, &'static str>> {
        let text = Some(text.trim_start_matches('\u{feff}')).filter(|text| text.contains("\"saved work\""))?;
        let file: Value = serde_json::from_str(text).ok().filter(|file: &Value| file["probelab"] == "saved work")?;
        if file["version"] != 1 {
            return Some(Err("This file of saved work is from a newer probelab."));
        }
        let mut restored = Restored::default();
        self.graphs.restore(&file["graphs"], &mut restored);
        self.decks.restore(&file["decks"], &mut restored);
        for (name, text) in file["other"].as_object().into_iter().flatten().filter(|own| is_other_work(own.0)) {
            let key = format!("{PREFIX}{name}");
            let is_new =
                self.storage.get(&key).is_none() && text.as_str().is_some_and(|text| self.storage.set(&key, text));
            restored.solved += usize::from(is_new && name.starts_with("solved."));
        }
        Some(Ok(restored))
    }
}
