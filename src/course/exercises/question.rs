//! An exercise as data, for the page, for paper and for the command line. All texts are markup.

use super::Entries;
use crate::course::WrittenLp;
use crate::display::figures::{Panel, Table};
use crate::display::markup::joined;
use crate::model::Names;
use serde::{Deserialize, Serialize};

/// A line of a proof, which may be false.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Line {
    /// The entry that stands for it.
    pub name: String,
    /// The letter or number by which the learner knows it.
    pub label: String,
    pub statement: String,
    /// Empty where it would give the order away.
    pub reason: String,
}

/// A number to type, or an edge to tick.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Blank {
    pub label: String,
    /// Its entry before the learner has changed anything.
    pub start: String,
    /// It is a check box, whose entry is 1 or 0.
    pub is_tick: bool,
}

/// A situation that the policy so far can reach, and what may be done in it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Decision {
    pub situation: String,
    /// The label of each option, and the entry that stands for it.
    pub options: Vec<(String, String)>,
}

/// How an answer is given.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Form {
    /// The entries are some of these lines, in order.
    Order(Vec<Line>),
    /// The entry is one of these lines.
    Pick(Vec<Line>),
    /// There is an entry for each blank, or none at all before the first change.
    Blanks(Vec<Blank>),
    /// The entries are the chosen options, in any order.
    Decisions(Vec<Decision>),
}

/// Figures, with the names of the vertices that they and the question mention.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Exhibit {
    pub panels: Vec<Panel>,
    /// The numbers on the edges once more, since a small picture can leave in doubt whose they are.
    pub numbers: Option<Table>,
    pub names: Names,
}

/// The engine's verdict on an answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Judgement {
    pub is_right: bool,
    /// What the answer achieves, or where it first goes wrong. It does not say how to mend it.
    pub feedback: String,
    /// More help, for a learner who practises and has been wrong before. It may be empty.
    pub detail: String,
}

/// A variant of an exercise, with an answer filled in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Question {
    /// The paragraphs of the theorem, if the question is about its proof.
    pub statement: Vec<String>,
    /// The LPs that the proof cites.
    pub programs: Vec<WrittenLp>,
    pub prompt: Vec<String>,
    pub hints: Vec<String>,
    /// What there is to learn from it. It is empty until an answer has been judged right.
    pub moral: Vec<String>,
    pub entries: Entries,
    pub form: Form,
    pub exhibit: Exhibit,
    /// Why the entries are no answer yet.
    pub unreadable: Option<String>,
    pub judgement: Option<Judgement>,
}

impl Question {
    /// The answer in words, with a paragraph for each line or decision.
    pub fn answer_in_words(&self) -> Vec<String> {
        let is_entered = |entry: &String| self.entries.contains(entry);
        match &self.form {
            Form::Order(lines) | Form::Pick(lines) => {
                let line = |name: &String| lines.iter().find(|line| line.name == *name);
                let entered = self.entries.iter().filter_map(line);
                entered.map(|line| format!("*{}.* {}", line.label, line.statement)).collect()
            }
            Form::Blanks(blanks) => {
                let filled = |(blank, entry): (&Blank, &String)| match entry.as_str() {
                    "1" if blank.is_tick => Some(format!("add {}", blank.label)),
                    _ if blank.is_tick => None,
                    _ => Some(format!("{}\u{a0}=\u{a0}{entry}", blank.label)),
                };
                vec![joined(blanks.iter().zip(&self.entries).filter_map(filled), "; ")]
            }
            Form::Decisions(decisions) => {
                let decided = |decision: &Decision| {
                    let (label, _) =
                        decision.options.iter().find(|(_, entry)| is_entered(entry))?;
                    Some(format!("{}: {label}.", decision.situation))
                };
                decisions.iter().filter_map(decided).collect()
            }
        }
    }
}
