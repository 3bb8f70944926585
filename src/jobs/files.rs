//! Jobs that read a file, or write one.

use super::protocol::{Job, Progress};
use super::{Format, Placed, export, figures, film};
use crate::algorithms::Algorithm;
use crate::display::figures::{Figure, svg};
use crate::formats::settings::Settings;
use crate::formats::{self, Choices, Reading};
use crate::model::{Instance, Refusal};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

fn for_page(reading: Reading) -> Reading {
    Reading { doc: reading.doc.and_then(formats::check_for_page), ..reading }
}

/// Reads a file’s text, with the user’s answers to any doubts about it, and the text of its log if
/// that is a second file.
#[derive(Serialize, Deserialize)]
pub(crate) struct ReadFile(pub Rc<str>, pub Choices, pub Option<Rc<str>>);

impl Job for ReadFile {
    type Output = Reading;

    fn run(self, _: &Instance, _: Progress<Reading>) -> Reading {
        let Self(text, choices, log) = self;
        let reading = formats::read(&text, &choices);
        for_page(match log {
            Some(log) => formats::log::add(reading, log.as_bytes()),
            None => reading,
        })
    }
}

/// The open graph, with this text as its log.
#[derive(Serialize, Deserialize)]
pub(crate) struct ReadLog(pub Rc<str>);

impl Job for ReadLog {
    type Output = Reading;

    fn run(self, instance: &Instance, _: Progress<Reading>) -> Reading {
        for_page(formats::log::add(Reading::from(instance.doc.clone()), self.0.as_bytes()))
    }
}

/// Which of two files is the log of the other, if that can be told.
#[derive(Serialize, Deserialize)]
pub(crate) struct FindLog(pub [Rc<str>; 2]);

impl Job for FindLog {
    type Output = Option<usize>;

    fn run(self, _: &Instance, _: Progress<Self::Output>) -> Self::Output {
        formats::log::which_of(self.0.each_ref().map(|text| &**text))
    }
}

/// The graph, its run or its LP as the text of a file.
#[derive(Serialize, Deserialize)]
pub(crate) struct ExportFile(pub Settings, pub Format);

impl Job for ExportFile {
    type Output = Result<String, Refusal>;

    fn algorithm(&self) -> Option<Algorithm> {
        let Self(settings, format) = self;
        let shows_run = matches!(format, Format::Svg | Format::Tikz | Format::Events);
        shows_run.then_some(settings.algorithm)
    }

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        let Self(settings, format) = self;
        export(instance, &settings, format)
    }
}

/// Figures from the screen, as one SVG or TikZ file.
#[derive(Serialize, Deserialize)]
pub(crate) struct ExportFigures(pub Vec<Placed>, pub Format);

impl Job for ExportFigures {
    type Output = Result<String, Refusal>;

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        let Self(placed, format) = self;
        figures::compose(&placed, format, &instance.doc.title)
    }
}

/// The figures that Run shows at one step.
#[derive(Serialize, Deserialize)]
pub(crate) struct ExportStep(pub Settings, pub Format);

impl Job for ExportStep {
    type Output = Result<String, Refusal>;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        let Self(settings, format) = self;
        figures::compose(&figures::as_in_run(instance, &settings), format, &instance.doc.title)
    }
}

/// One figure under its title, as CSV or SVG.
#[derive(Serialize, Deserialize)]
pub(crate) struct ExportFigure(pub String, pub Figure, pub Format);

impl Job for ExportFigure {
    type Output = String;

    fn run(self, _: &Instance, _: Progress<String>) -> String {
        let Self(title, figure, format) = self;
        if format == Format::Csv {
            formats::for_excel(formats::csv_table(figure.rows()))
        } else {
            svg::write(&figure.scene(720.0, 440.0), &title)
        }
    }
}

/// An SVG file for each step of the run.
#[derive(Serialize, Deserialize)]
pub(crate) struct DrawFrames(pub Settings);

impl Job for DrawFrames {
    type Output = Result<Vec<String>, Refusal>;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        film::frames(instance, &self.0)
    }
}

/// One frame’s part of an animated GIF, from its RGBA pixels.
#[derive(Serialize, Deserialize)]
pub(crate) struct EncodeGifFrame {
    /// Four bytes for each pixel, row by row.
    pub pixels: Vec<u8>,
    /// The first part also holds the file's header.
    pub is_first: bool,
    /// The last part is shown for longer, and ends the file.
    pub is_last: bool,
}

impl Job for EncodeGifFrame {
    type Output = Result<Vec<u8>, Refusal>;

    fn run(self, _: &Instance, _: Progress<Self::Output>) -> Self::Output {
        film::gif_part(&self.pixels, self.is_first, self.is_last)
    }
}
