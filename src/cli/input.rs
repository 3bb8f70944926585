//! Opens the FILE argument, and says on standard error what was assumed.

use super::arguments::{PlayArgs, ReadingArgs, RunArgs};
use super::unused::Given;
use super::{Failure, progress};
use crate::formats::opening::{Opening, Remark};
use crate::formats::settings::Settings;
use crate::formats::{self, Choices, Topic};
use crate::model::{Arrival, Instance, limits, quote};
use std::ffi::OsStr;
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, IsTerminal, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

/// If this much of a log is UTF-8, the rest is taken to be, and is read as a stream.
const CHECKED_BYTES: u64 = 4 << 20;

/// The answers that the flags give. They are listed here in the order of [`Topic::ALL`].
fn choices(flags: &ReadingArgs) -> Choices {
    let ReadingArgs {
        arrivals: _,
        sheet: _,
        separator,
        skip,
        shape,
        header,
        labels,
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
    let skip = &skip.map(|lines| lines.to_string());
    let answers = [
        separator, skip, shape, header, labels, online, third, default_p, percent, mirror, columns,
        totals, names, repeats, comma,
    ];
    Topic::ALL
        .iter()
        .zip(answers)
        .filter_map(|(&topic, answer)| Some((topic, answer.clone()?)))
        .collect()
}

fn unreadable(file: &OsStr, error: std::io::Error) -> String {
    let name = file.to_string_lossy();
    let shown = if name.len() < 200 { format!("{name:?}") } else { quote(&name) };
    format!("cannot read {shown}: {error}")
}

/// Standard input. A second reader would find it empty, and is refused.
fn standard_input() -> Result<Box<dyn Read>, Failure> {
    static IS_TAKEN: AtomicBool = AtomicBool::new(false);
    if IS_TAKEN.swap(true, Ordering::Relaxed) {
        return Err("standard input can be read only once; give a file in place of -".into());
    }
    Ok(Box::new(std::io::stdin()))
}

/// A log as UTF-8. In that encoding it may have any size. In another, or as a workbook, it is decoded
/// whole, within the limit of a file.
fn log_source(file: &OsStr) -> Result<Box<dyn BufRead>, Failure> {
    let model = file.to_str().and_then(|name| name.parse::<Arrival>().ok());
    if let Some(name) = model.map(Arrival::name).filter(|name| !Path::new(name).exists()) {
        return Err(
            format!("--arrivals takes a file; for that model, write --arrival {name}").into()
        );
    }
    let unreadable = |error| unreadable(file, error);
    let mut source = if file == "-" {
        standard_input()?
    } else {
        Box::new(File::open(file).map_err(unreadable)?)
    };
    let mut start = Vec::new();
    (&mut source).take(CHECKED_BYTES).read_to_end(&mut start).map_err(unreadable)?;
    // The cut may fall inside a character.
    let is_cut = start.len() as u64 == CHECKED_BYTES;
    let is_text = |spare: usize| formats::as_text(&start[..start.len() - spare]).is_some();
    if (0..if is_cut { 4 } else { 1 }).any(is_text) {
        return Ok(Box::new(Cursor::new(start).chain(BufReader::with_capacity(1 << 16, source))));
    }
    source.take(limits::FILE_BYTES as u64).read_to_end(&mut start).map_err(unreadable)?;
    if start.len() > limits::FILE_BYTES {
        return Err("the log: a file of more than 64 MB must be UTF-8 text; save it so".into());
    }
    let (text, remark) = formats::decode(&start).map_err(|error| format!("the log: {error}"))?;
    if let Some(remark) = remark {
        progress::warn(format!("the log: {remark}"));
    }
    Ok(Box::new(Cursor::new(text)))
}

/// The contents of a file, of standard input for `-`, or the link itself if `file` is one.
pub(super) fn bytes(file: &OsStr) -> Result<Vec<u8>, Failure> {
    let name = file.to_string_lossy();
    if formats::link::is_link(&name) && !Path::new(file).exists() {
        return Ok(name.as_bytes().to_vec());
    }
    let unreadable = |error| unreadable(file, error);
    let source: Box<dyn Read> = if name == "-" {
        standard_input()?
    } else {
        let opened = File::open(file).map_err(unreadable)?;
        formats::check_size(opened.metadata().map_or(0, |facts| facts.len()) as f64)?;
        Box::new(opened)
    };
    let mut bytes = Vec::new();
    let read = || source.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    let is_typed = name == "-" && std::io::stdin().is_terminal();
    let outcome = if is_typed { progress::aside(read) } else { read() };
    outcome.map_err(unreadable)?;
    Ok(bytes)
}

/// Reads an instance, with its settings if it is a link, and prints the warnings and guesses.
pub(super) fn read(
    file: &OsStr,
    flags: &ReadingArgs,
    given: &Given,
) -> Result<(Instance, Settings), Failure> {
    progress::start("reading", 0);
    let bytes = bytes(file)?;
    let opening = Opening {
        choices: choices(flags),
        sheet: flags.sheet.as_deref(),
        log: flags.arrivals.as_deref().map(|log| log_source(log.as_os_str())).transpose()?,
        spell: |flag, value| format!("--{flag} {value}"),
    };
    let (doc, settings) = opening.open(bytes, &mut |remark| match remark {
        Remark::Warning(warning) => progress::warn(warning),
        Remark::Assumed(guess) => progress::aside(|| eprintln!("assumed: {guess}")),
        Remark::Size(size) => progress::aside(|| eprintln!("read: {size}.")),
        Remark::Unused(flag, why) => {
            given.unused(&[flag], &format!("{} {why}", quote(&file.to_string_lossy())));
        }
    })?;
    Ok((Instance::new(doc), settings))
}

/// Like [`read`], with the flags of the run applied to the settings.
pub(super) fn open_with(
    file: &OsStr,
    reading: &ReadingArgs,
    choice: &RunArgs,
    given: &Given,
) -> Result<(Instance, Settings), Failure> {
    let (instance, settings) = read(file, reading, given)?;
    Ok((instance, choice.over(settings)?))
}

/// [`open_with`] for a command that takes one file.
pub(super) fn open(play: &PlayArgs, given: &Given) -> Result<(Instance, Settings), Failure> {
    open_with(&play.file, &play.reading, &play.choice, given)
}

/// Reads a script, normalises its line ends, and checks it as any setting is checked.
pub(super) fn script(path: &Path) -> Result<String, Failure> {
    let (text, _) = formats::decode(&bytes(path.as_os_str())?)?;
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let settings = Settings { script: Some(text), ..Settings::default() };
    settings.check().map_err(|cause| format!("cannot use {path:?}: {cause}"))?;
    Ok(settings.script.unwrap_or_default())
}
