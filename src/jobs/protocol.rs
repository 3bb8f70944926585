//! What a job is, and how it travels to a worker and back as postcard bytes.

use crate::algorithms::Algorithm;
use crate::model::Instance;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Receives answers that are not yet final. It is given a function that makes the answer, and calls
/// that only when a report is due.
pub(crate) type Progress<'a, T> = &'a dyn Fn(&dyn Fn() -> T);

/// How a job shares the workers. Earlier variants are served first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pace {
    /// Someone is waiting for it.
    Urgent,
    /// It may be slow, so it starts only once the edits pause.
    Patient,
    /// One of many parts, which run no more at a time than there are cores.
    Bulk,
}

/// A question about an instance, which a worker can answer.
pub(crate) trait Job: Serialize + DeserializeOwned + Tagged {
    /// The answer, which is also the type of any reports of progress.
    type Output: Serialize + DeserializeOwned + 'static;

    /// How it shares the workers with other jobs.
    fn pace(&self) -> Pace {
        Pace::Urgent
    }

    /// The algorithm that it runs, if that may be a script.
    fn algorithm(&self) -> Option<Algorithm> {
        None
    }

    /// The module that must run it, which is the one with the interpreter if it runs a script.
    fn module(&self) -> Module {
        if self.algorithm().is_some_and(Algorithm::is_script) {
            Module::Scripts
        } else {
            Self::MODULE
        }
    }

    /// Computes the answer. A long job may report partial ones to `progress`.
    fn run(self, instance: &Instance, progress: Progress<Self::Output>) -> Self::Output;
}

/// The WebAssembly module that a worker runs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Module {
    /// The page's own module.
    App,
    /// Loaded when it is first needed: for a script, a search, a GIF or a zip.
    Scripts,
}

impl Module {
    /// The binary's name, for a module that is loaded late.
    pub fn late_name(self) -> Option<&'static str> {
        match self {
            Module::App => None,
            Module::Scripts => Some("scripts"),
        }
    }
}

/// How a worker recognises a job, and which module usually runs it. The lists in `jobs/mod.rs`
/// implement this.
pub(crate) trait Tagged {
    /// The name of the job's type, which is sent with its bytes.
    const TAG: &'static str;
    /// The module that runs it, unless its algorithm is a script.
    const MODULE: Module;
}

/// The bytes in which a value travels to or from a worker.
pub(crate) fn encode(value: &impl Serialize) -> Vec<u8> {
    // Writing to a vector cannot fail.
    postcard::to_allocvec(value).unwrap_or_default()
}

/// Reverses [`encode`]. `None` if the bytes cannot be read as a `T`.
pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}

/// Decodes a job, runs it and encodes its answer. `None` if the bytes are no such job.
pub(super) fn carry_out<J: Job>(
    job: &[u8],
    instance: &Instance,
    progress: Progress<Vec<u8>>,
) -> Option<Vec<u8>> {
    let job: J = decode(job)?;
    let answer = job.run(instance, &|partial| progress(&|| encode(&partial())));
    Some(encode(&answer))
}
