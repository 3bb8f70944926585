//! What reading a file yields, including every point at which the file could have been read another
//! way.

use crate::display::markup::joined;
use crate::formats::settings::Settings;
use crate::model::{Builder, Document, EdgeEntry, Error, named_enum, quote};
use serde::{Deserialize, Serialize};
use std::str::FromStr;

named_enum! {
    /// A question that a file can leave open. Its name is also its flag on the command line.
    pub(crate) enum Topic {
        Separator = "separator", "The cells are separated by";
        Skip = "skip", "Lines to skip at the top";
        Shape = "shape", "The table is";
        Header = "header", "The first row is";
        Labels = "labels", "The matrix’s first column holds";
        Online = "online", "The online side is";
        Third = "third", "The values are";
        DefaultP = "default-p", "Every edge has probability";
        Percent = "percent", "Probabilities are written";
        Mirror = "mirror", "The symmetric matrix is";
        Columns = "columns", "The columns are";
        Totals = "totals", "What looks like totals is";
        Names = "names", "A name on both sides is";
        Repeats = "repeats", "Of the rows for one edge, take";
        Comma = "comma", "A comma as in 1,200";
    }
}

impl Topic {
    /// The answers and their meanings. Empty where the answer is a number or a list.
    pub fn answers(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Topic::Separator => &[
                ("comma", "commas"),
                ("semicolon", "semicolons"),
                ("tab", "tabs"),
                ("space", "spaces"),
                ("bar", "bars, |"),
                ("colon", "colons"),
                ("arrow", "an arrow, and then commas"),
            ],
            Topic::Shape => &[
                ("edges", "a list of edges"),
                ("matrix", "a matrix"),
                ("adjacency", "an adjacency list: a vertex, then its neighbours"),
                ("lists", "a list of vertices, each with its neighbours in one cell"),
            ],
            Topic::Header => &[
                ("yes", "a header"),
                ("no", "data"),
                ("two", "a header, and so is the second"),
                ("sizes", "the graph’s sizes"),
            ],
            Topic::Labels => &[("yes", "the names of the rows"), ("no", "values")],
            Topic::Online => &[
                ("first", "the first column of ids (a matrix's rows)"),
                ("second", "the second column of ids (a matrix's columns)"),
            ],
            Topic::Third => &[
                ("p", "probabilities"),
                ("weight", "weights"),
                ("failure", "probabilities of failure"),
                ("ignore", "ignored"),
            ],
            Topic::Skip | Topic::DefaultP | Topic::Columns => &[],
            Topic::Totals => &[("drop", "dropped"), ("keep", "kept as a vertex")],
            Topic::Names => &[
                ("two", "two vertices, one on each side"),
                ("one", "one vertex, and the edges decide the sides"),
            ],
            Topic::Repeats => &[
                ("same", "one, if they agree"),
                ("sum", "the sum"),
                ("first", "the first"),
                ("last", "the last"),
                ("log", "each as a new arrival: the table is a log"),
            ],
            Topic::Comma => {
                &[("decimal", "starts the decimals"), ("thousands", "groups thousands")]
            }
            Topic::Percent => &[("no", "from 0 to 1"), ("yes", "as percentages")],
            Topic::Mirror => &[
                ("yes", "mirrored: each entry is two edges"),
                ("no", "not mirrored: each entry is one edge"),
            ],
        }
    }
}

named_enum! {
    /// What a column of a list of edges holds. An answer to [`Topic::Columns`] names one for each,
    /// with commas between. Those of numbers are in the order of [`super::records::FIELDS`].
    pub(crate) enum Role {
        Online = "online", "Online vertex";
        Offline = "offline", "Offline vertex";
        P = "p", "Probability";
        Weight = "weight", "Weight";
        Patience = "patience", "Patience";
        Rate = "rate", "Arrival rate";
        Capacity = "capacity", "Capacity";
        Budget = "budget", "Budget";
        OfflinePatience = "offline_patience", "Offline patience";
        ProbeBudget = "probe_budget", "Probe budget";
        Cost = "probe_cost", "Probe cost";
        Leave = "leave", "Leaving probability";
        Failure = "failure", "Probability of failure";
        Ignore = "ignore", "Ignore";
    }
}

/// A column of a list of edges, for the user to see and to correct.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FileColumn {
    /// The start of its header, or empty text if it has none.
    pub name: String,
    /// The starts of up to three cells below the header.
    pub first_cells: Vec<String>,
    pub role: Role,
}

/// The user's answers.
pub(crate) type Choices = Vec<(Topic, String)>;

/// How one open question was settled.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Assumption {
    pub topic: Topic,
    /// One of [`Topic::answers`], or a number or a list where the topic has none.
    pub answer: String,
    /// The user did not give this answer.
    pub is_guess: bool,
}

impl Assumption {
    /// The assumption in words, such as “The first row is a header.”
    pub fn sentence(&self) -> String {
        let known = self.topic.answers().iter().find(|&&(answer, _)| answer == self.answer);
        let meaning = known.map_or(self.answer.as_str(), |&(_, meaning)| meaning);
        match (self.topic, meaning) {
            (Topic::Skip, "0") => "No line is skipped.".into(),
            (Topic::Skip, "1") => "The first line is skipped.".into(),
            (Topic::Skip, lines) => format!("The first {lines} lines are skipped."),
            (topic, _) => format!("{} {meaning}.", topic.title()),
        }
    }
}

/// One of several readings that fit a table about equally well, and give different graphs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Alternative {
    /// The answers that select it.
    pub choices: Choices,
    /// How it differs from the others.
    pub description: String,
    /// As [`Document::size_in_words`] gives it.
    pub size: String,
    /// Its first few edges and their ends, for a small picture.
    pub excerpt: Document,
    /// It is the reading that was taken.
    pub is_taken: bool,
}

/// The most vertices on a side of an excerpt.
const EXCERPT_SIDE: usize = 5;

/// The first edges of a graph that stay within [`EXCERPT_SIDE`] vertices a side.
fn excerpt(doc: &Document) -> Document {
    let mut builder = Builder::default();
    for entry in doc.online.iter().take(EXCERPT_SIDE) {
        _ = builder.online(&entry.id);
    }
    for edge in doc.edges.iter().filter(|edge| edge.v.0 < EXCERPT_SIDE) {
        let id = &doc.offline[edge.u].id;
        let has_room =
            builder.doc.offline.len() < EXCERPT_SIDE || builder.find_offline(id).is_some();
        if has_room && let Ok(u) = builder.offline(id) {
            let weight = Some(doc.weight_of(edge).clone());
            _ = builder.edge(EdgeEntry { u, weight, ..edge.clone() });
        }
    }
    builder.doc
}

impl Alternative {
    /// The reading that `choices` select, which gives `doc`. Only the roles of these `columns`, by
    /// their numbers, are worth telling.
    pub(super) fn new(choices: Choices, doc: &Document, columns: &[(usize, &FileColumn)]) -> Self {
        let role = |&(number, column): &(usize, &FileColumn)| {
            let name = if column.name.is_empty() {
                format!("Column {number}")
            } else {
                quote(&column.name)
            };
            match column.role {
                Role::Ignore => format!("{name} is ignored."),
                role => format!("{name} is the {}.", role.title().to_lowercase()),
            }
        };
        let sentence = |(topic, answer): &(Topic, String)| match topic {
            Topic::Columns => joined(columns.iter().map(role), " "),
            _ => Assumption { topic: *topic, answer: answer.clone(), is_guess: true }.sentence(),
        };
        let description = joined(choices.iter().map(sentence), " ");
        Self {
            choices,
            description,
            size: doc.size_in_words(),
            excerpt: excerpt(doc),
            is_taken: false,
        }
    }

    /// Whether the two would be shown as the same graph.
    pub(super) fn looks_like(&self, other: &Self) -> bool {
        self.size == other.size && self.excerpt == other.excerpt
    }
}

/// The outcome of reading a file or a link, with all that was assumed on the way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Reading {
    pub doc: Result<Document, Error>,
    /// What a link had on screen.
    pub settings: Option<Settings>,
    /// Also listed beside an error, since another answer may cure it.
    pub assumptions: Vec<Assumption>,
    /// Points about a table that were not in doubt, and can be answered otherwise all the same.
    pub certainties: Vec<Assumption>,
    /// The readings to choose from, the likeliest first. Empty if one stands out.
    pub alternatives: Vec<Alternative>,
    /// What was dropped or merged.
    pub warnings: Vec<String>,
    /// Empty unless the file was read as a list of edges.
    pub columns: Vec<FileColumn>,
}

impl From<Document> for Reading {
    /// A graph about which nothing had to be assumed.
    fn from(doc: Document) -> Self {
        ReadingNotes::new(&Choices::new()).finish(Ok(doc), None)
    }
}

/// The user's answers, and the assumptions and warnings that a reader has noted so far. A reading
/// that is only being tried works on a copy.
#[derive(Clone)]
pub(super) struct ReadingNotes<'a> {
    choices: &'a Choices,
    assumptions: Vec<Assumption>,
    warnings: Vec<String>,
    /// Becomes [`Reading::columns`].
    pub columns: Vec<FileColumn>,
    /// Becomes [`Reading::certainties`].
    pub certainties: Vec<Assumption>,
    /// Becomes [`Reading::alternatives`].
    pub alternatives: Vec<Alternative>,
}

const MOST_WARNINGS: usize = 12;

impl<'a> ReadingNotes<'a> {
    pub fn new(choices: &'a Choices) -> Self {
        let (assumptions, warnings, columns, certainties, alternatives) = Default::default();
        Self { choices, assumptions, warnings, columns, certainties, alternatives }
    }

    /// The user's answer, if there is one. Nothing is reported.
    pub fn chosen(&self, topic: Topic) -> Option<&'a str> {
        let (_, answer) = self.choices.iter().find(|&&(answered, _)| answered == topic)?;
        Some(answer)
    }

    /// The user's answer as a number or as a variant of an enum.
    pub fn answer<T: FromStr>(&self, topic: Topic) -> Option<T> {
        self.chosen(topic)?.parse().ok()
    }

    /// The roles of [`Self::columns`], as an answer to [`Topic::Columns`].
    pub fn roles(&self) -> String {
        joined(self.columns.iter().map(|column| column.role.name()), ",")
    }

    /// The user's answer, or else `guess`. Either way the point is reported.
    pub fn settle(&mut self, topic: Topic, guess: &'static str) -> &'a str {
        let answer = self.chosen(topic).unwrap_or(guess);
        self.report(topic, answer.into());
        answer
    }

    /// Records how a topic was settled, in place of any earlier record of it.
    pub fn report(&mut self, topic: Topic, answer: String) {
        self.assumptions.retain(|earlier| earlier.topic != topic);
        self.assumptions.push(Assumption { topic, answer, is_guess: self.chosen(topic).is_none() });
    }

    /// Like [`Self::settle`], for a point that may not be open at all: then it is reported only if
    /// the user has answered it.
    pub fn settle_if(&mut self, is_open: bool, topic: Topic, guess: &'static str) -> &'a str {
        if is_open || self.chosen(topic).is_some() { self.settle(topic, guess) } else { guess }
    }

    /// Adds a warning, unless it is there already. Past [`MOST_WARNINGS`], one line says that there
    /// are more.
    pub fn warn(&mut self, warning: String) {
        if self.warnings.len() <= MOST_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(if self.warnings.len() < MOST_WARNINGS {
                warning
            } else {
                "There are more warnings.".into()
            });
        }
    }

    /// The finished reading, with its assumptions in the order of their topics.
    pub fn finish(mut self, doc: Result<Document, Error>, settings: Option<Settings>) -> Reading {
        self.assumptions.sort_by_key(|assumption| assumption.topic);
        Reading {
            doc,
            settings,
            assumptions: self.assumptions,
            certainties: self.certainties,
            alternatives: self.alternatives,
            warnings: self.warnings,
            columns: self.columns,
        }
    }
}

/// The known word that `word` is most likely a slip for.
pub(crate) fn nearest<'k>(word: &str, known: &[&'k str]) -> Option<&'k str> {
    let word: String = word.chars().take(40).collect::<String>().to_ascii_lowercase();
    let likeness = |candidate: &str| {
        strsim::normalized_damerau_levenshtein(&word, candidate)
            + if word.starts_with(candidate) { 0.5 } else { 0.0 }
    };
    known.iter().copied().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}
