//! The jobs that the page gives to its workers, and their answers. The command line shares the
//! exports.
//!
//! A job is a type that implements [`Job`], and is named in one of the two `jobs!` lists below.

mod experiments;
mod export;
pub(crate) mod figures;
mod files;
mod film;
mod homework;
pub(crate) mod played;
mod protocol;
mod race;
mod runs;
mod teaching;
mod values;
#[cfg(feature = "web")]
pub(crate) mod worker;

use crate::model::Instance;
pub(crate) use experiments::*;
pub(crate) use export::{Format, export, export_warnings};
pub(crate) use figures::Placed;
pub(crate) use files::*;
pub(crate) use homework::*;
pub(crate) use played::{PlayedRun, annotated};
pub(crate) use protocol::{Job, Module, Pace, Progress, decode, encode};
use protocol::{Tagged, carry_out};
pub(crate) use race::Race;
pub(crate) use runs::*;
pub(crate) use teaching::*;
pub(crate) use values::*;

/// Assigns jobs to a WebAssembly module, and defines the function that serves them. Those after
/// `also` belong to another module, but come here when their algorithm is a script.
macro_rules! jobs {
    ($serve:ident, $module:expr, $($job:ident),+ $(; also $($guest:ident),+)?) => {
        $(impl Tagged for $job {
            const TAG: &'static str = stringify!($job);
            const MODULE: Module = $module;
        })+

        /// Carries out the job with this tag.
        pub(crate) fn $serve(
            tag: &str,
            job: &[u8],
            instance: &Instance,
            progress: Progress<Vec<u8>>,
        ) -> Option<Vec<u8>> {
            match tag {
                $($job::TAG => carry_out::<$job>(job, instance, progress),)+
                $($($guest::TAG => carry_out::<$guest>(job, instance, progress),)+)?
                _ => None,
            }
        }
    };
}
jobs!(
    serve_app,
    Module::App,
    PlayRun,
    ComputeMeasure,
    ComputeCommonRange,
    ComputeExpectation,
    ComputeDifference,
    SampleTrials,
    ShowStep,
    ShowQuestion,
    GradeFiles,
    GenerateGraph,
    ReportLp,
    ComputeLimitDuals,
    FindWorstOrder,
    ComputeSweepPoint,
    SampleCounterexample,
    ReadFile,
    ReadLog,
    FindLog,
    ExportFile,
    ExportFigures,
    ExportStep,
    ExportFigure,
    DrawFrames,
    ChartRace
);
jobs!(
    serve_scripts,
    Module::Scripts,
    JudgeScript,
    FollowScript,
    PackAssignment,
    RestartSearch,
    EncodeGifFrame,
    CheckScriptDuals;
    also PlayRun,
    ComputeExpectation,
    ComputeDifference,
    SampleTrials,
    FindWorstOrder,
    ExportFile,
    ExportStep,
    DrawFrames,
    ChartRace
);
