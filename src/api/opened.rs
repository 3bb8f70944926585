//! Reading a file with options, and with its warnings.

use super::Experiment;
use crate::display::markup::joined;
use crate::formats::opening::{Opening, Remark};
use crate::formats::{self, Topic};
use crate::model::{Error, Instance, quote};
use std::io::{BufRead, Cursor};

/// What a file or a link holds.
#[non_exhaustive]
pub struct Opened {
    /// The graph.
    pub instance: Instance,
    /// The settings of a link, or else the defaults.
    pub experiment: Experiment,
    /// What was assumed, dropped or merged, and the options that had no effect.
    pub warnings: Vec<String>,
}

/// An option's topic, if `answer` is one that it accepts.
fn topic(name: &str, answer: &str) -> Result<Topic, Error> {
    let topic: Topic = name.replace('_', "-").parse().map_err(|_| {
        let known = joined(Topic::ALL.iter().map(|topic| topic.name().replace('-', "_")), ", ");
        Error::new(format!("{} is not one of the options: sheet, {known}", quote(name)))
    })?;
    let answers = topic.answers().iter().map(|&(known, _)| known);
    if topic == Topic::Skip && answer.parse::<u32>().is_err() {
        Err(Error::at(name, format!("{} is not a number of lines", quote(answer))))
    } else if answers.len() > 0 && !answers.clone().any(|known| known == answer) {
        Err(Error::at(name, format!("{} is not one of: {}", quote(answer), joined(answers, ", "))))
    } else {
        Ok(topic)
    }
}

/// A log as UTF-8. In that encoding it may have any size.
fn log_source<'a>(
    log: &'a [u8],
    warnings: &mut Vec<String>,
) -> Result<Box<dyn BufRead + 'a>, Error> {
    if formats::as_text(log).is_some() {
        return Ok(Box::new(log));
    }
    let (text, remark) =
        formats::decode(log).map_err(|why| Error::at("the log", why.to_string()))?;
    warnings.extend(remark.map(|remark| format!("the log: {remark}")));
    Ok(Box::new(Cursor::new(text)))
}

impl Opened {
    /// Reads a file of any supported format, or a link. The `options` are the command line's flags
    /// for reading, such as `("header", "no")`, and `log` is the file of its `--arrivals`.
    ///
    /// # Errors
    /// If an option is unknown, or the file is malformed or past a limit.
    pub fn read(
        bytes: Vec<u8>,
        options: &[(&str, &str)],
        log: Option<&[u8]>,
    ) -> Result<Self, Error> {
        let (mut choices, mut sheet, mut warnings) = (Vec::new(), None, Vec::new());
        for &(name, answer) in options {
            match name {
                "sheet" => sheet = Some(answer),
                _ => choices.push((topic(name, answer)?, answer.into())),
            }
        }
        let log = log.map(|log| log_source(log, &mut warnings)).transpose()?;
        let spell = |name: &str, value: &str| format!("{}={value}", name.replace('-', "_"));
        let (doc, settings) =
            Opening { choices, sheet, log, spell }.open(bytes, &mut |remark| {
                warnings.push(match remark {
                    Remark::Size(_) => return,
                    Remark::Warning(text) => text,
                    Remark::Assumed(text) => format!("Assumed: {text}"),
                    Remark::Unused(name, why) => {
                        format!(
                            "{} has no effect here, since the input {why}.",
                            name.replace('-', "_")
                        )
                    }
                });
            })?;
        Ok(Self { instance: Instance::new(doc), experiment: Experiment::of(settings), warnings })
    }
}
