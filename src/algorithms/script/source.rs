//! A script's text.

use super::tokens::{TokenKind, tokens};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Deserializer, Serialize};
use std::sync::{Mutex, PoisonError};

/// The limit on a script's length.
pub(crate) const MOST_BYTES: usize = 20_000;

/// Titles and texts. The first is what the editor starts with.
pub(crate) const TEMPLATES: [(&str, &str); 4] = [
    ("Greedy", include_str!("../../../static/scripts/greedy.rhai")),
    ("Ranking", include_str!("../../../static/scripts/ranking.rhai")),
    ("Stochastic Balance", include_str!("../../../static/scripts/balance.rhai")),
    ("Greedy on w − price", include_str!("../../../static/scripts/prices.rhai")),
];

/// A script's text, interned. Each distinct text is kept until the program ends, so that a setup
/// stays a small value that is copied freely.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct ScriptSource(&'static str);

impl ScriptSource {
    /// The first template, which is the default script.
    pub const FIRST: Self = Self(TEMPLATES[0].1);

    /// Interns `text`, leaking a copy of it if it is new.
    pub fn new(text: &str) -> Self {
        static KEPT: Mutex<Option<FxHashSet<&str>>> = Mutex::new(None);
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = kept.get_or_insert_default();
        let interned = kept.get(text).copied().unwrap_or_else(|| String::from(text).leak());
        kept.insert(interned);
        Self(interned)
    }

    pub fn text(self) -> &'static str {
        self.0
    }

    /// Whether it may read `o.price`, a dual variable of the LP, and so know the graph.
    pub fn reads_dual_variables(self) -> bool {
        let mut words = tokens(self.0).filter(|&(kind, _)| kind != TokenKind::Comment);
        words.any(|(kind, text)| match kind {
            TokenKind::Text => text.contains(".price"),
            _ => text == "price",
        })
    }
}

impl<'de> Deserialize<'de> for ScriptSource {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        String::deserialize(input).map(|text| Self::new(&text))
    }
}
