//! What a graph calls its two sides and its unit of weight. The narration and the pictures use
//! these words.

use super::{grouped, named_enum};
use serde::{Deserialize, Serialize};

/// A longer word is kept in the file, and shown cut to this many characters.
const MOST_SHOWN: usize = 24;

named_enum! {
    /// A thing that a graph may have its own word for. The name is the key in every file format.
    pub(crate) enum Term {
        Offline = "offline_name", "An offline vertex is a";
        Online = "online_name", "An online vertex is a";
        Unit = "unit", "Unit of weight";
    }
}

/// Each word is as typed, and empty if it is not given. A plural that does not add an s follows a
/// slash: `person/people`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Vocabulary {
    offline: String,
    online: String,
    unit: String,
}

/// A word in the singular and the plural. Both are plain text, not markup.
pub(crate) struct Noun {
    pub one: String,
    pub many: String,
}

impl Noun {
    fn read(typed: &str) -> Option<Self> {
        let shown = |word: &str| {
            word.trim().chars().filter(|c| !c.is_control()).take(MOST_SHOWN).collect::<String>()
        };
        let (one, many) = typed.split_once('/').unwrap_or((typed, ""));
        let (one, many) = (shown(one), shown(many));
        if one.is_empty() {
            return None;
        }
        let many = if many.is_empty() { format!("{one}s") } else { many };
        Some(Self { one, many })
    }

    /// The count with the form that suits it, such as "2 people".
    pub fn counted(&self, count: usize) -> String {
        format!("{} {}", grouped(count as f64), if count == 1 { &self.one } else { &self.many })
    }
}

impl Vocabulary {
    /// The word as typed, which is empty if none is given.
    pub fn get(&self, term: Term) -> &str {
        match term {
            Term::Offline => &self.offline,
            Term::Online => &self.online,
            Term::Unit => &self.unit,
        }
    }

    /// Stores `word` without its surrounding spaces. An empty one restores the usual word.
    pub fn set(&mut self, term: Term, word: &str) {
        let stored = match term {
            Term::Offline => &mut self.offline,
            Term::Online => &mut self.online,
            Term::Unit => &mut self.unit,
        };
        *stored = word.trim().into();
    }

    /// The keys and the words that a file must hold.
    pub fn given(&self) -> impl Iterator<Item = (&'static str, &str)> {
        Term::ALL
            .iter()
            .map(|&term| (term.name(), self.get(term)))
            .filter(|(_, word)| !word.is_empty())
    }

    /// The graph's own word, or else `one` and `many`.
    pub fn noun_or(&self, term: Term, one: &str, many: &str) -> Noun {
        Noun::read(self.get(term)).unwrap_or_else(|| Noun { one: one.into(), many: many.into() })
    }

    /// The heading of a side's column, such as "Products (offline)".
    pub fn heading(&self, side: Term, role: &str) -> String {
        let Some(noun) = Noun::read(self.get(side)) else { return role.into() };
        let mut letters = noun.many.chars();
        let capitalised: String =
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        format!("{capitalised} ({role})")
    }

    /// The unit if it is a sign such as $, which stands before a number. Otherwise empty.
    pub fn sign(&self) -> String {
        let is_sign = |unit: &String| {
            !unit.ends_with(char::is_alphanumeric) && unit.chars().count() <= 3 && unit != "%"
        };
        Noun::read(&self.unit).map(|unit| unit.one).filter(is_sign).unwrap_or_default()
    }

    /// A weight, already written as a number, with its unit. A unit has a plural only if one is
    /// given: "3 kg".
    pub fn amount(&self, number: &str) -> String {
        match Noun::read(&self.unit) {
            None => number.into(),
            Some(_) if !self.sign().is_empty() => format!("{}{number}", self.sign()),
            Some(unit) if number == "1" || !self.unit.contains('/') => {
                format!("{number} {}", unit.one)
            }
            Some(unit) => format!("{number} {}", unit.many),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(term: Term, word: &str) -> Vocabulary {
        let mut vocabulary = Vocabulary::default();
        vocabulary.set(term, word);
        vocabulary
    }

    #[test]
    fn a_sign_stands_before_the_number_and_a_word_after_it() {
        let amounts = |unit: &str| ["1", "2.5"].map(|number| with(Term::Unit, unit).amount(number));
        assert_eq!(amounts(""), ["1", "2.5"]);
        assert_eq!(amounts("R$"), ["R$1", "R$2.5"]);
        assert_eq!(amounts("kg"), ["1 kg", "2.5 kg"]);
        assert_eq!(amounts("life/lives"), ["1 life", "2.5 lives"]);
    }

    #[test]
    fn a_side_has_a_plural_and_a_heading() {
        assert_eq!(
            with(Term::Online, " person / people").noun_or(Term::Online, "", "").counted(2),
            "2 people"
        );
        assert_eq!(
            with(Term::Offline, "élève").heading(Term::Offline, "offline"),
            "Élèves (offline)"
        );
        assert_eq!(with(Term::Offline, "/").heading(Term::Offline, "offline"), "offline");
    }
}
