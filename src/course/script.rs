//! Reads the words of a walkthrough. docs/architecture.md describes the format.

use super::Lesson;
use serde::{Deserialize, Serialize};

/// Steps that several walkthroughs have in the same words.
const SHARED: &str = include_str!("steps/shared.txt");
const PROGRAMS: &str = include_str!("steps/programs.txt");

/// What stands under one `== name | title`.
#[derive(Default)]
pub(super) struct Section {
    pub title: &'static str,
    pub fields: Vec<(&'static str, String)>,
}

impl Section {
    fn find(script: &'static str, name: &str) -> Option<Self> {
        let mut lines = script.lines();
        let title = lines
            .find_map(|line| line.strip_prefix("== ")?.strip_prefix(name)?.strip_prefix(" | "))?;
        let mut fields: Vec<(&str, String)> = Vec::new();
        for line in lines.take_while(|line| !line.starts_with("== ")) {
            match (line.strip_prefix("  "), fields.last_mut()) {
                (Some(more), Some((_, text))) => text.extend([" ", more]),
                _ => fields.extend(line.split_once(": ").map(|(key, text)| (key, text.into()))),
            }
        }
        Some(Self { title, fields })
    }

    /// A walkthrough's own fields take the place of the shared step's fields with the same key. A
    /// step with a goal and a claim of its own is a different step, and takes nothing.
    pub fn of(lesson: &Lesson, name: &str) -> Self {
        let shared = Self::find(SHARED, name).unwrap_or_default();
        let Some(mut own) = Self::find(lesson.script, name) else { return shared };
        if !own.one("goal").is_empty() && !own.one("claim").is_empty() {
            return own;
        }
        let kept: Vec<_> =
            shared.fields.into_iter().filter(|field| own.all(field.0).next().is_none()).collect();
        own.fields.extend(kept);
        own
    }

    pub fn all<'a>(&'a self, key: &'a str) -> impl Iterator<Item = &'a str> {
        self.fields.iter().filter(move |field| field.0 == key).map(|field| field.1.as_str())
    }

    /// Empty if there is no such field.
    pub fn one<'a>(&'a self, key: &'a str) -> &'a str {
        self.all(key).next().unwrap_or_default()
    }

    pub fn programs(&self) -> Vec<WrittenLp> {
        let read = |name: &str| {
            let section = Self::find(PROGRAMS, name)?;
            Some(WrittenLp {
                name: section.title.into(),
                rows: section.all("row").map(halves).collect(),
            })
        };
        self.one("show").split_whitespace().filter_map(read).collect()
    }
}

/// The two sides of ` :: `.
pub(super) fn halves(text: &str) -> (String, String) {
    let (first, second) = text.split_once(" :: ").unwrap_or((text, ""));
    (first.into(), second.into())
}

/// An LP written out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WrittenLp {
    pub name: String,
    /// TeX, and markup for its range and number.
    pub rows: Vec<(String, String)>,
}
