//! Makes a policy of a Python function.

use crate::visit::{Offer, Visit};
use crate::{InputError, named, refused};
use probelab::{Contender, Experiment, Instance, Monitor, Policy, Prices};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::sync::{Arc, OnceLock};

/// An algorithm as Python names it.
#[derive(FromPyObject)]
pub enum Algorithm {
    BuiltIn(String),
    Own(Function),
}

/// A user's function, with what the package knows of it.
#[derive(FromPyObject)]
pub struct Function {
    function: Py<PyAny>,
    name: String,
    /// Its answer depends on nothing but its argument.
    is_pure: bool,
}

/// One computation on one instance, as the functions in it need to know it.
pub struct Scene {
    instance: Arc<Instance>,
    pub experiment: Experiment,
    monitor: Arc<Monitor>,
    prices: OnceLock<Result<Prices, probelab::Error>>,
    /// The first exception that a function raised.
    failure: OnceLock<PyErr>,
}

impl Scene {
    pub fn new(
        instance: Arc<Instance>,
        experiment: Experiment,
        monitor: Arc<Monitor>,
    ) -> Arc<Self> {
        let (prices, failure) = Default::default();
        Arc::new(Self { instance, experiment, monitor, prices, failure })
    }

    /// The dual variables of LP-new. It is solved when a function first reads a price.
    pub fn prices(&self, py: Python) -> PyResult<&Prices> {
        let solve = || self.experiment.prices(&self.instance, &self.monitor);
        let prices =
            self.prices.get().unwrap_or_else(|| py.detach(|| self.prices.get_or_init(solve)));
        prices.as_ref().map_err(|error| refused(error.clone()))
    }

    /// Runs `work` without the GIL, with one contender for each algorithm. An exception in a
    /// function stops the work, and is raised here.
    pub fn with<T: Send>(
        self: &Arc<Self>,
        py: Python,
        algorithms: Vec<Algorithm>,
        work: impl FnOnce(&[Contender]) -> Result<T, probelab::Error> + Send,
    ) -> PyResult<T> {
        let prepare = |algorithm: Algorithm| match algorithm {
            Algorithm::BuiltIn(name) => named("algorithm", &name).map(Prepared::BuiltIn),
            Algorithm::Own(function) => Ok(Prepared::Own(FunctionPolicy(function, self.clone()))),
        };
        let prepared = algorithms.into_iter().map(prepare).collect::<PyResult<Vec<_>>>()?;
        let result =
            py.detach(|| work(&prepared.iter().map(Prepared::contender).collect::<Vec<_>>()));
        match self.failure.get() {
            Some(failure) => Err(failure.clone_ref(py)),
            None => result.map_err(refused),
        }
    }
}

enum Prepared {
    BuiltIn(probelab::Algorithm),
    Own(FunctionPolicy),
}

impl Prepared {
    fn contender(&self) -> Contender<'_> {
        match self {
            Self::BuiltIn(algorithm) => (*algorithm).into(),
            Self::Own(policy) => Contender::policy(policy),
        }
    }
}

struct FunctionPolicy(Function, Arc<Scene>);

/// What a function remembers during one run.
#[derive(Default)]
struct Memory {
    dict: Option<Py<PyDict>>,
    has_been_written: bool,
}

impl FunctionPolicy {
    /// Calls the function, and checks that it returns options of this arrival.
    fn ask(
        &self,
        py: Python,
        visit: &probelab::Visit,
        memory: &mut Memory,
    ) -> PyResult<Vec<probelab::Offer>> {
        let Self(Function { function, name, .. }, scene) = self;
        let dict = memory.dict.get_or_insert_with(|| PyDict::new(py).unbind()).bind(py);
        let shown = Arc::new(visit.clone());
        let answer = function.bind(py).call1((Visit::new(&shown, dict, scene)?,))?;
        let wrong_type = |what: &str, value: &Bound<PyAny>| match value.get_type().name() {
            Ok(kind) => PyTypeError::new_err(format!(
                "{name} returned {what}a value of type {kind}. It must return items of v.options, in \
                 the order in which to probe them."
            )),
            Err(error) => error,
        };
        let mut is_listed = vec![false; visit.options().len()];
        let mut check = |item: &Bound<PyAny>| {
            let offer = item.cast::<Offer>().map_err(|_| wrong_type("a list with ", item))?.get();
            let fault = match offer.place_in(&shown) {
                None => "which is an option of an earlier arrival",
                Some(place) if is_listed[place] => {
                    "more than once, and an edge is probed only once"
                }
                Some(place) => {
                    is_listed[place] = true;
                    return Ok(visit.options()[place].clone());
                }
            };
            Err(InputError::new_err(format!("{name} returned {:?}, {fault}.", offer.id())))
        };
        let list = if answer.is_none() {
            Vec::new()
        } else if answer.is_instance_of::<Offer>() {
            vec![check(&answer)?]
        } else {
            // Each item is checked as it comes, since a generator may be endless.
            let items = answer.try_iter().map_err(|_| wrong_type("", &answer))?;
            items.map(|item| check(&item?)).collect::<PyResult<_>>()?
        };
        memory.has_been_written |= !dict.is_empty();
        Ok(list)
    }
}

impl Policy for FunctionPolicy {
    type Memory = Memory;

    fn plan(&self, visit: &probelab::Visit, memory: &mut Memory) -> Vec<probelab::Offer> {
        let Self(Function { name, .. }, scene) = self;
        let ask = |py: Python| {
            self.ask(py, visit, memory).unwrap_or_else(|failure| {
                let (number, id) = (visit.index() + 1, visit.id());
                _ = failure.add_note(
                    py,
                    format!("{name} was planning for {id:?}, arrival number {number}."),
                );
                _ = scene.failure.set(failure);
                scene.monitor.stop();
                Vec::new()
            })
        };
        // The interpreter may be shutting down.
        Python::try_attach(ask).unwrap_or_default()
    }

    fn is_stateless(&self, memory: &Memory) -> bool {
        self.0.is_pure && !memory.has_been_written
    }
}
