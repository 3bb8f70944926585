//! Graphs and decks saved in this browser, each under a key of its own in `localStorage`.

use crate::formats;
use crate::service::jobs::encode;
use crate::settings::Settings;
use crate::sorting::Arrange;
use crate::ui::browser::{self, local_storage};
use crate::ui::state::{Work, fresh_slot};
use rustc_hash::FxBuildHasher;
use serde_json::{Value, json};
use std::hash::BuildHasher;
use web_sys::Storage;

/// Ends the slot of a version that was set aside because another tab had changed the first.
const FORK: &str = "-fork";

#[derive(Clone, Copy)]
pub enum Shelf {
    Graphs,
    Decks,
}

/// Stored as JSON, with its `title`, `slot` and the time it was `saved`. A graph's has `link` (a fragment), `settings` (a
/// link's keys) and `fingerprint`. A deck's has the keys of a deck file.
pub struct Record(pub Value);

/// Tells versions of a graph and its script apart.
pub fn fingerprint(work: &Work) -> String {
    FxBuildHasher.hash_one(encode(&(&work.instance.doc, &work.settings.script))).to_string()
}

pub fn forked_slot() -> String {
    fresh_slot().unwrap_or_default() + FORK
}

impl Record {
    pub fn load(storage: Option<Storage>, key: &str) -> Option<Self> {
        serde_json::from_str(&storage?.get_item(key).ok()??).ok().filter(Value::is_object).map(Self)
    }

    pub fn text(&self, key: &str) -> &str {
        self.0[key].as_str().unwrap_or_default()
    }

    pub fn open(&self) -> Option<Work> {
        let settings = Settings::default().with_keys(self.0["settings"].as_object().cloned().unwrap_or_default());
        let slot = self.0["slot"].as_str().map(String::from);
        Some(Work::new(formats::read_link(self.text("link")).doc.ok()?, settings.unwrap_or_default(), slot))
    }

    /// Records of version 1 have none stored.
    pub fn fingerprint(&self) -> Option<String> {
        self.0["fingerprint"].as_str().map(String::from).or_else(|| Some(fingerprint(&self.open()?)))
    }

    pub fn title(&self) -> &str {
        Some(self.text("title")).filter(|title| !title.is_empty()).unwrap_or("Untitled")
    }

    /// When it was saved, and whether beside another version.
    pub fn note(&self) -> String {
        let when = js_sys::Date::new(&self.text("saved").into())
            .to_locale_string("default", &wasm_bindgen::JsValue::UNDEFINED);
        String::from(when)
            + if self.text("slot").ends_with(FORK) { " · a second version, from another tab or a file" } else { "" }
    }
}

impl Shelf {
    const ALL: [(&str, Shelf); 2] = [("graphs", Shelf::Graphs), ("decks", Shelf::Decks)];

    fn key(self, slot: &str) -> String {
        format!("probelab.v1.{}.{slot}", if matches!(self, Shelf::Graphs) { "graph" } else { "deck" })
    }

    pub fn load(self, slot: &str) -> Option<Record> {
        Record::load(local_storage(), &self.key(slot))
    }

    /// Returns false if the storage is blocked or full.
    pub fn store(self, slot: &str, mut record: Value) -> bool {
        record["slot"] = slot.into();
        if record["saved"].is_null() {
            record["saved"] = String::from(js_sys::Date::new_0().to_iso_string()).into();
        }
        browser::ask_to_keep_storage();
        local_storage().is_some_and(|storage| storage.set_item(&self.key(slot), &record.to_string()).is_ok())
    }

    pub fn forget(self, slot: &str) {
        _ = local_storage().map(|storage| storage.remove_item(&self.key(slot)));
    }

    /// The newest first.
    pub fn all(self) -> Vec<Record> {
        let keys = local_storage().map_or(Vec::new(), |storage| {
            (0..storage.length().unwrap_or(0)).filter_map(|at| storage.key(at).ok()?).collect()
        });
        let mut records: Vec<Record> =
            keys.iter().filter_map(|key| self.load(key.strip_prefix(&self.key(""))?)).collect();
        records.arrange_by(|a, b| b.text("saved").cmp(a.text("saved")));
        records
    }
}

/// Everything saved, as the text of one file.
pub fn backup() -> String {
    let mut file = json!({"probelab": "saved work", "version": 1});
    Shelf::ALL.iter().for_each(|(key, shelf)| file[key] = shelf.all().into_iter().map(|record| record.0).collect());
    file.to_string()
}

/// Adds what such a file holds, and replaces nothing. Returns what to tell the user, or `None` if it is no such file.
pub fn restore(text: &str) -> Option<Result<String, String>> {
    let file: Value = serde_json::from_str(Some(text).filter(|text| text.contains("\"saved work\""))?).ok()?;
    if file["probelab"] != "saved work" {
        return None;
    } else if file["version"] != 1 {
        return Some(Err("This file of saved work is from a newer probelab.".into()));
    }
    let (mut added, mut known) = (0, 0);
    for (key, shelf) in Shelf::ALL {
        let content = |record: &Value| {
            [
                record["link"].clone(),
                record["stops"].clone(),
                record["title"].clone(),
                record["settings"]["script"].clone(),
            ]
        };
        let present: Vec<_> = shelf.all().iter().map(|record| content(&record.0)).collect();
        for (at, record) in (1..).zip(file[key].as_array().into_iter().flatten()) {
            let slot = record["slot"]
                .as_str()
                .filter(|slot| shelf.load(slot).is_none())
                .map_or_else(forked_slot, String::from);
            let cause = match record {
                _ if present.contains(&content(record)) => {
                    known += 1;
                    continue;
                }
                _ if !(record["link"].is_string() || record["stops"].is_array()) => "it is damaged",
                _ if !shelf.store(&slot, record.clone()) => "this browser’s storage is blocked or full",
                _ => {
                    added += 1;
                    continue;
                }
            };
            return Some(Err(format!(
                "Number {at} of the file’s {key} could not be restored: {cause}. {added} before it were."
            )));
        }
    }
    Some(Ok(format!(
        "Restored {added} from the file; {known} were here already. Graphs are under New, Your graphs, and decks under Deck."
    )))
}
