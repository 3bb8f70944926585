//! A storage in memory, and the helpers that the tests of saving share.

mod random_use;
mod particular_cases;

use super::*;
use crate::formats::examples;
use serde_json::Value;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

/// A browser's `localStorage`.
#[derive(Default)]
struct Memory {
    items: RefCell<BTreeMap<String, String>>,
    is_full: Cell<bool>,
    clock: Cell<u64>,
}

impl Storage for Memory {
    fn get(&self, key: &str) -> Option<String> {
        self.items.borrow().get(key).cloned()
    }

    fn set(&self, key: &str, text: &str) -> bool {
        (!self.is_full.get())
            .then(|| self.items.borrow_mut().insert(key.into(), text.into()))
            .is_some()
    }

    fn remove(&self, key: &str) {
        self.items.borrow_mut().remove(key);
    }

    fn keys(&self) -> Vec<String> {
        self.items.borrow().keys().cloned().collect()
    }

    fn now(&self) -> String {
        format!("9{:09}", self.clock.replace(self.clock.get() + 1))
    }

    fn fresh_id(&self) -> String {
        self.now()
    }
}

impl Memory {
    /// The stored graphs, by key.
    fn graphs(&self) -> BTreeMap<String, String> {
        self.items
            .borrow()
            .clone()
            .into_iter()
            .filter(|own| own.0.starts_with("probelab.v1.graph."))
            .collect()
    }

    fn titles(&self) -> Vec<String> {
        let title = |text: String| {
            serde_json::from_str::<Value>(&text).unwrap()["title"].as_str().unwrap().to_owned()
        };
        self.graphs().into_values().map(title).collect()
    }
}

fn example() -> UserGraph {
    let doc = examples::find("greedy-half").unwrap().doc();
    UserGraph::new(crate::model::Document { title: String::new(), ..doc }, Default::default())
}

/// Adds a word to the title.
fn add_word(graphs: &mut Library<UserGraph>, word: &str) {
    let work = graphs.current();
    let title = format!("{} {word}", work.instance.doc.title).trim().to_owned();
    graphs.edit(
        work.with_graph(work.instance.edited(&crate::model::Edit::Title(title)).unwrap()),
        None,
    );
}

fn entry(graphs: &Library<UserGraph>) -> HistoryEntry {
    let entry = graphs.entry(graphs.id(), graphs.current()).unwrap();
    // The browser keeps an entry as text.
    serde_json::from_str(&serde_json::to_string(&entry).unwrap()).unwrap()
}
