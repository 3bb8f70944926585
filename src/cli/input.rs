//! Opens the FILE argument, and says on standard error what was assumed.

use super::arguments::{Choice, Play, Reading};
use super::unused::Given;
use super::{Failure, progress};
use crate::formats::settings::Settings;
use crate::formats::{self, Choices, Topic};
use crate::model::{Instance, limits, quote};
use std::ffi::OsStr;
use std::fs::File;
use std::io::{IsTerminal, Read};
use std::path::Path;

fn choices(flags: &Reading) -> Choices {
    let Reading {
        shape,
        header,
        online,
        third,
        default_p,
        percent,
        mirror,
        columns,
        totals,
        names,
        repeats,
        comma,
    } = flags;
    let answers = [
        shape, header, online, third, default_p, percent, mirror, columns, totals, names, repeats,
        comma,
    ];
    Topic::ALL
        .iter()
        .zip(answers)
        .filter_map(|(&topic, answer)| Some((topic, answer.clone()?)))
        .collect()
}

fn bytes(file: &OsStr) -> Result<Vec<u8>, Failure> {
    let name = file.to_string_lossy();
    if formats::link::is_link(&name) && !Path::new(file).exists() {
        return Ok(name.as_bytes().to_vec());
    }
    let unreadable = |error: std::io::Error| {
        format!(
            "cannot read {}: {error}",
            if name.len() < 200 { format!("{name:?}") } else { quote(&name) }
        )
    };
    let source: Box<dyn Read> = if name == "-" {
        Box::new(std::io::stdin())
    } else {
        let opened = File::open(file).map_err(unreadable)?;
        formats::check_size(opened.metadata().map_or(0, |facts| facts.len()) as f64)?;
        Box::new(opened)
    };
    let mut bytes = Vec::new();
    let read = || source.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    let is_typed = name == "-" && std::io::stdin().is_terminal();
    if is_typed { progress::aside(read) } else { read() }.map_err(unreadable)?;
    Ok(bytes)
}

pub(super) fn read(
    file: &OsStr,
    flags: &Reading,
    given: &Given,
) -> Result<(Instance, Settings), Failure> {
    progress::start("reading", 0);
    let (text, remark) = formats::decode(&bytes(file)?)?;
    let reading = formats::read(&text, &choices(flags));
    remark.iter().chain(&reading.warnings).for_each(progress::warn);
    for &topic in Topic::ALL {
        let is_answered = reading.assumptions.iter().any(|own| own.topic == topic);
        let why = format!(
            "{} can be read in only one way in that respect",
            quote(&file.to_string_lossy())
        );
        given.unused_if(reading.doc.is_ok() && !is_answered, &[topic.name()], &why);
    }
    for assumption in reading.assumptions.iter().filter(|assumption| assumption.is_guess) {
        let others = assumption
            .topic
            .answers()
            .iter()
            .map(|answer| answer.0)
            .filter(|&answer| answer != assumption.answer);
        let others = Some(crate::display::markup::joined(others, "|"))
            .filter(|others| !others.is_empty())
            .unwrap_or_else(|| {
                if assumption.topic == Topic::Columns { "ROLES" } else { "P" }.into()
            });
        progress::aside(|| {
            eprintln!(
                "assumed: {} Change this with --{} {others}.",
                assumption.sentence(),
                assumption.topic.name()
            )
        });
    }
    let has_spoken = remark.is_some()
        || !reading.warnings.is_empty()
        || reading.assumptions.iter().any(|own| own.is_guess);
    reading
        .doc
        .iter()
        .filter(|_| has_spoken)
        .for_each(|doc| progress::aside(|| eprintln!("read: {}.", doc.size_in_words())));
    Ok((Instance::new(reading.doc?), reading.settings.unwrap_or_default()))
}

pub(super) fn open_with(
    file: &OsStr,
    reading: &Reading,
    choice: &Choice,
    given: &Given,
) -> Result<(Instance, Settings), Failure> {
    let (instance, settings) = read(file, reading, given)?;
    Ok((instance, choice.over(settings)?))
}

pub(super) fn open(play: &Play, given: &Given) -> Result<(Instance, Settings), Failure> {
    open_with(&play.file, &play.reading, &play.choice, given)
}

pub(super) fn script(path: &Path) -> Result<String, Failure> {
    let text = formats::decode(&bytes(path.as_os_str())?)?.0;
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let settings = Settings { script: Some(text), ..Settings::default() };
    settings.check().map_err(|cause| format!("cannot use {path:?}: {cause}"))?;
    Ok(settings.script.unwrap_or_default())
}
