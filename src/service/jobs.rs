//! Everything that the page asks of a worker. A job and its answers travel as postcard bytes.

pub(crate) use super::played::Played;
use super::{Format, Placed, export, figures, film, race};
use crate::algorithms::{Algorithm, Setup};
use crate::benchmarks::{self, Measure};
use crate::evaluation::{self, Expectation, Subject, Tally, WorstOrder};
use crate::experiments::{Found, Generator, Scouts, Search, Sweep, refutation};
use crate::figures::{Chart, Figure, Panel, svg};
use crate::formats::{self, Choices, Reading};
use crate::lessons::{self, Shown};
use crate::lp::{self, Bound, Effort, Report};
use crate::model::{Arrival, Document, Instance, Quantity, Refusal};
use crate::script::judging;
use crate::settings::Settings;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::ops::Range;

/// Hears an answer that is not yet final. It calls the function only when it is time for one.
pub(crate) type Progress<'a, T> = &'a dyn Fn(&dyn Fn() -> T);

/// How a job shares the workers.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Pace {
    /// Someone is waiting for it.
    Urgent,
    /// It may be slow, so it starts only once the edits pause.
    Patient,
    /// One of many parts, which run no more at a time than there are cores.
    Bulk,
}

pub(crate) trait Job: Serialize + DeserializeOwned + Tagged {
    type Output: Serialize + DeserializeOwned + 'static;

    fn pace(&self) -> Pace {
        Pace::Urgent
    }

    /// The algorithm that it runs, if that may be a script.
    fn algorithm(&self) -> Option<Algorithm> {
        None
    }

    fn module(&self) -> Module {
        if self.algorithm().is_some_and(Algorithm::is_script) { Module::Scripts } else { Self::MODULE }
    }

    fn run(self, instance: &Instance, progress: Progress<Self::Output>) -> Self::Output;
}

/// The WebAssembly module that a worker runs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Module {
    App,
    /// Loaded after the page has started. It can do the first module's jobs too, with the whole engine.
    Extras,
    /// Loaded when a script is first run.
    Scripts,
}

impl Module {
    /// The binary's name, for a module that is loaded late.
    pub fn late_name(self) -> Option<&'static str> {
        match self {
            Module::App => None,
            Module::Extras => Some("extras"),
            Module::Scripts => Some("scripts"),
        }
    }
}

pub(crate) trait Tagged {
    const TAG: &'static str;
    const MODULE: Module;
}

pub(crate) fn encode(value: &impl Serialize) -> Vec<u8> {
    // Writing to a vector cannot fail.
    postcard::to_allocvec(value).unwrap_or_default()
}

pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}

fn carry_out<J: Job>(job: &[u8], instance: &Instance, progress: Progress<Vec<u8>>) -> Option<Vec<u8>> {
    Some(encode(&decode::<J>(job)?.run(instance, &|partial| progress(&|| encode(&partial())))))
}

macro_rules! jobs {
    ($serve:ident, $module:expr, $($job:ident),+ $(; also $($guest:ident),+)?) => {
        $(impl Tagged for $job {
            const TAG: &'static str = stringify!($job);
            const MODULE: Module = $module;
        })+

        /// Carries out the job with this tag.
        pub(crate) fn $serve(tag: &str, job: &[u8], instance: &Instance, progress: Progress<Vec<u8>>) -> Option<Vec<u8>> {
            match tag {
                $($job::TAG => carry_out::<$job>(job, instance, progress),)+
                $($($guest::TAG => carry_out::<$guest>(job, instance, progress),)+)?
                _ => None,
            }
        }
    };
}
jobs!(serve_app, Module::App, Play, Value, Expect, Sample);
jobs!(
    serve_extras,
    Module::Extras,
    Teach,
    Generate,
    OpenLp,
    Worst,
    SweepPoint,
    Restart,
    Refute,
    Read,
    Export,
    Compose,
    Snapshot,
    SaveFigure,
    Film,
    GifFrame,
    Race;
    also Play, Value, Expect, Sample
);
jobs!(serve_scripts, Module::Scripts, Judge, Cover; also Play, Expect, Sample, Worst, Restart, Export, Snapshot, Film, Race);

#[derive(Serialize, Deserialize, PartialEq)]
pub(crate) struct Play(pub Settings);

impl Job for Play {
    type Output = Result<Played, Refusal>;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        Played::new(instance, &self.0)
    }
}

/// A bound or benchmark.
#[derive(Serialize, Deserialize)]
pub(crate) struct Value(Measure, Arrival);

impl Value {
    pub fn new(measure: Measure, arrival: Arrival) -> Self {
        // Only the online benchmark can tell a fixed order from a random one.
        Self(
            measure,
            if arrival == Arrival::Random && measure != Measure::OnlineOpt { Arrival::Fixed } else { arrival },
        )
    }
}

impl Job for Value {
    type Output = Quantity;

    fn pace(&self) -> Pace {
        if self.0.bound().is_some() { Pace::Urgent } else { Pace::Patient }
    }

    fn run(self, instance: &Instance, progress: Progress<Quantity>) -> Quantity {
        let effort = Effort { gap: 0.0, progress: &|bracket| progress(&|| bracket.clone()) };
        benchmarks::measure(&instance.graph, self.0, self.1, &effort)
    }
}

/// An algorithm's expected value. Every algorithm is sampled on the same seed.
#[derive(Serialize, Deserialize)]
pub(crate) struct Expect(pub Setup);

impl Job for Expect {
    type Output = Expectation;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn pace(&self) -> Pace {
        Pace::Patient
    }

    fn run(self, instance: &Instance, _: Progress<Expectation>) -> Expectation {
        let how = "Press “Sample” to run it anyway.";
        evaluation::expectation_in_reach(&instance.graph, self.0, Settings::default().seed, None, how)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct OpenLp(pub Bound, pub Arrival);

impl Job for OpenLp {
    type Output = Result<Report, Refusal>;

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        lp::solve(&instance.graph, self.0, self.1, &Effort::EXACT)
            .map(|answer| lp::report(&instance.graph, self.0, self.1, &answer))
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Sample(pub Setup, pub Range<u32>);

impl Job for Sample {
    type Output = Result<Tally, Refusal>;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn pace(&self) -> Pace {
        Pace::Bulk
    }

    fn run(self, instance: &Instance, progress: Progress<Self::Output>) -> Self::Output {
        evaluation::sample(
            &instance.graph,
            Subject::Algorithm(self.0),
            Settings::default().seed,
            self.1,
            &mut |tally| progress(&|| Ok(tally.clone())),
        )
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Worst(pub Setup);

impl Job for Worst {
    type Output = Result<WorstOrder, Refusal>;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        evaluation::worst_order(&instance.graph, self.0, Settings::default().seed)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SweepPoint(pub Sweep, pub f64);

impl Job for SweepPoint {
    type Output = Quantity;

    fn pace(&self) -> Pace {
        Pace::Bulk
    }

    fn run(self, instance: &Instance, _: Progress<Quantity>) -> Quantity {
        self.0.ratio_at(instance, self.1)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Restart(pub Search, pub u32);

impl Job for Restart {
    type Output = Result<Found, Refusal>;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.setup.algorithm)
    }

    fn pace(&self) -> Pace {
        Pace::Bulk
    }

    fn run(self, _: &Instance, progress: Progress<Self::Output>) -> Self::Output {
        self.0.run(self.1, &mut |found| progress(&|| Ok(found.clone())))
    }
}

/// Some trials on the counterexample, and its line.
#[derive(Serialize, Deserialize)]
pub(crate) struct Refute {
    pub has_rare_edges: bool,
    pub seed: u64,
    pub trials: Range<u32>,
}

impl Job for Refute {
    type Output = Result<(Tally, f64), Refusal>;

    fn pace(&self) -> Pace {
        Pace::Bulk
    }

    fn run(self, _: &Instance, _: Progress<Self::Output>) -> Self::Output {
        let graph = Scouts { has_rare_edges: self.has_rare_edges, ..Scouts::new(Scouts::RUNGS) }.shared_graph();
        let tally = evaluation::sample(&graph, refutation::subject(), self.seed, self.trials, &mut |_| {})?;
        Ok((tally, refutation::line(&graph)))
    }
}

/// One step of a walkthrough.
#[derive(Serialize, Deserialize)]
pub(crate) struct Teach(pub Settings);

impl Job for Teach {
    type Output = Result<Shown, Refusal>;

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        lessons::show(instance, &self.0)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Read(pub std::rc::Rc<str>, pub Choices);

impl Job for Read {
    type Output = Reading;

    fn run(self, _: &Instance, _: Progress<Reading>) -> Reading {
        formats::read(&self.0, &self.1)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Export(pub Settings, pub Format);

impl Job for Export {
    type Output = Result<String, Refusal>;

    fn algorithm(&self) -> Option<Algorithm> {
        matches!(self.1, Format::Svg | Format::Tikz | Format::Events).then_some(self.0.algorithm)
    }

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        export(instance, &self.0, self.1)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Generate(pub Generator);

impl Job for Generate {
    type Output = Result<Document, Refusal>;

    fn run(self, _: &Instance, _: Progress<Self::Output>) -> Self::Output {
        self.0.build()
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Compose(pub Vec<Placed>, pub Format);

impl Job for Compose {
    type Output = Result<String, Refusal>;

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        figures::compose(&self.0, self.1, &instance.doc.title)
    }
}

/// The figures that Run shows at one step.
#[derive(Serialize, Deserialize)]
pub(crate) struct Snapshot(pub Settings, pub Format);

impl Job for Snapshot {
    type Output = Result<String, Refusal>;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        figures::compose(&figures::as_in_run(instance, &self.0), self.1, &instance.doc.title)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Film(pub Settings);

impl Job for Film {
    type Output = Result<Vec<String>, Refusal>;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        film::frames(instance, &self.0)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct GifFrame {
    pub pixels: Vec<u8>,
    pub is_first: bool,
    pub is_last: bool,
}

impl Job for GifFrame {
    type Output = Result<Vec<u8>, Refusal>;

    fn run(self, _: &Instance, _: Progress<Self::Output>) -> Self::Output {
        film::gif_part(&self.pixels, self.is_first, self.is_last)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Race(pub Settings);

impl Job for Race {
    type Output = Chart;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn run(self, instance: &Instance, _: Progress<Chart>) -> Chart {
        race::chart(instance, &self.0)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Judge(pub Setup);

impl Job for Judge {
    type Output = Result<String, Refusal>;

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        judging::verdict(&instance.graph, self.0)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Cover(pub Setup);

impl Job for Cover {
    type Output = Panel;

    fn run(self, instance: &Instance, _: Progress<Panel>) -> Panel {
        judging::covers(&instance.graph, self.0)
    }
}

/// One figure under its title, as CSV or SVG.
#[derive(Serialize, Deserialize)]
pub(crate) struct SaveFigure(pub String, pub Figure, pub Format);

impl Job for SaveFigure {
    type Output = String;

    fn run(self, _: &Instance, _: Progress<String>) -> String {
        if self.2 == Format::Csv {
            formats::for_excel(formats::csv_table(self.1.rows()))
        } else {
            svg::write(&self.1.scene(720.0, 440.0), &self.0)
        }
    }
}
