//! Opens a file in one go, and puts into words all that was assumed. The command line and the
//! library do so, where the page asks its questions one by one.

use super::settings::Settings;
use super::{Alternative, Choices, Decoded, Topic, decode_sheet, log, read};
use crate::display::markup::{abridged, joined};
use crate::model::{Document, Error, quote};
use std::io::BufRead;

/// What the user should know about the reading of a file.
pub(crate) enum Remark {
    Warning(String),
    /// A guess, and how to change it.
    Assumed(String),
    /// The size of the graph, which follows any warning or guess.
    Size(String),
    /// The option with this name can have no effect. The text completes "since the file …".
    Unused(&'static str, &'static str),
}

/// How to open a file.
pub(crate) struct Opening<'a> {
    pub choices: Choices,
    pub sheet: Option<&'a str>,
    /// A log of arrivals, in UTF-8.
    pub log: Option<Box<dyn BufRead + 'a>>,
    /// Writes an option's name and its value as this user would type them.
    pub spell: fn(&str, &str) -> String,
}

/// What a topic's option accepts in place of `answer`, as a usage line would write it.
fn other_answers(topic: Topic, answer: &str) -> String {
    let answers = topic.answers().iter().map(|&(other, _)| other);
    match topic {
        Topic::Columns => "ROLES".into(),
        Topic::Skip => "LINES".into(),
        Topic::DefaultP => "P".into(),
        _ => joined(answers.filter(|&other| other != answer), "|"),
    }
}

/// Says that a table has several readings, and gives the options for each.
fn offer(alternatives: &[Alternative], spell: fn(&str, &str) -> String) -> String {
    let line = |Alternative { choices, description, size, is_taken, .. }: &Alternative| {
        let options = choices.iter().map(|(topic, answer)| spell(topic.name(), answer));
        let mark = if *is_taken { " (taken)" } else { "" };
        format!("\n  {}{mark}\n      {description} That gives {size}.", joined(options, " "))
    };
    let lines = joined(alternatives.iter().map(line), "");
    format!("The table can be read in more than one way. To choose, add:{lines}")
}

impl Opening<'_> {
    /// The graph, with its settings if the file is a link. `tell` hears the remarks, also before an
    /// error.
    pub fn open(
        self,
        bytes: Vec<u8>,
        tell: &mut dyn FnMut(Remark),
    ) -> Result<(Document, Settings), Error> {
        let Decoded { text, sheets, sheet } = decode_sheet(&bytes, self.sheet);
        drop(bytes);
        if self.sheet.is_some() && text.is_ok() && sheets.is_empty() {
            tell(Remark::Unused("sheet", "is not a workbook"));
        }
        if sheets.len() > 1 && self.sheet.is_none() {
            let others = sheets.iter().filter(|&name| *name != sheets[sheet]);
            let others: Vec<String> = others.map(|name| quote(name)).collect();
            let option = (self.spell)("sheet", &abridged(others.iter(), " or "));
            let name = quote(&sheets[sheet]);
            tell(Remark::Assumed(format!("The sheet is {name}. Change this with {option}.")));
        }
        let (text, remark) = text?;
        let mut reading = read(&text, &self.choices);
        drop(text);
        if let Some(source) = self.log {
            reading = log::add(reading, source);
        }
        let guesses = reading.assumptions.iter().filter(|assumption| assumption.is_guess);
        let has_remarks =
            remark.is_some() || !reading.warnings.is_empty() || guesses.clone().next().is_some();
        for warning in remark.into_iter().chain(reading.warnings) {
            tell(Remark::Warning(warning));
        }
        for (topic, _) in self.choices {
            let was_open = reading.assumptions.iter().any(|assumption| assumption.topic == topic);
            if reading.doc.is_ok() && !was_open {
                tell(Remark::Unused(topic.name(), "can be read in only one way in that respect"));
            }
        }
        for guess in guesses {
            let option =
                (self.spell)(guess.topic.name(), &other_answers(guess.topic, &guess.answer));
            tell(Remark::Assumed(format!("{} Change this with {option}.", guess.sentence())));
        }
        if !reading.alternatives.is_empty() {
            tell(Remark::Warning(offer(&reading.alternatives, self.spell)));
        }
        let doc = reading.doc?;
        if has_remarks {
            tell(Remark::Size(doc.size_in_words()));
        }
        Ok((doc, reading.settings.unwrap_or_default()))
    }
}
