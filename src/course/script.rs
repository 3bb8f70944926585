//! Reads the words of a walkthrough.
//!
//! A script is a sequence of sections. Each starts with `== name | title`, and holds fields of the
//! form `key: text`. A key may repeat, and a line that is indented by two spaces continues the
//! field before it.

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
        let Some(mut section) = Self::find(lesson.script, name) else { return shared };
        if !section.one("goal").is_empty() && !section.one("claim").is_empty() {
            return section;
        }
        let mut inherited = shared.fields;
        inherited.retain(|(key, _)| section.all(key).next().is_none());
        section.fields.extend(inherited);
        section
    }

    /// The text of every field with this key, in order.
    pub fn all<'a>(&'a self, key: &'a str) -> impl Iterator<Item = &'a str> {
        self.fields.iter().filter(move |(name, _)| *name == key).map(|(_, text)| text.as_str())
    }

    /// The text of the first field with this key, which is empty if there is none.
    pub fn one<'a>(&'a self, key: &'a str) -> &'a str {
        self.all(key).next().unwrap_or_default()
    }

    /// The paragraphs after the task, each with its key. One that is a `watch` asks the reader to
    /// move the slider.
    pub fn argument(&self) -> impl Iterator<Item = &(&'static str, String)> {
        self.fields.iter().filter(|(key, _)| ["why", "watch"].contains(key))
    }

    /// The places that the fields `next` point to.
    pub fn sequels(&self) -> impl Iterator<Item = Sequel> {
        self.all("next").map(halves).map(|(label, place)| Sequel {
            label,
            step: place.split_once(' ').map(|(lesson, at)| (lesson.into(), at.into())),
        })
    }

    /// The LPs that the field `show` names.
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

/// The text with each value in the place of its name between backticks.
pub(super) fn fill(text: &str, values: &[(&str, String)]) -> String {
    values.iter().fold(text.into(), |text, (name, value)| text.replace(&format!("`{name}`"), value))
}

/// The two sides of ` :: `. Without one, the second is empty.
pub(super) fn halves(text: &str) -> (String, String) {
    let (first, second) = text.split_once(" :: ").unwrap_or((text, ""));
    (first.into(), second.into())
}

/// A pointer from a result to where the course goes on with it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sequel {
    pub label: String,
    /// The id of a walkthrough, and the name of one of its steps. `None` is the page with the
    /// primal-dual proofs side by side.
    pub step: Option<(String, String)>,
}

/// An LP written out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WrittenLp {
    pub name: String,
    /// TeX, and markup for its range and number.
    pub rows: Vec<(String, String)>,
}
