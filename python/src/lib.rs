//! The module `probelab._native`: probelab's public API, as the Python package calls it. Every
//! computation releases the GIL. `probelab/_native.pyi` has its types.

mod function;
mod visit;

use function::{Algorithm, Scene};
use probelab::{Experiment, Opened};
use pyo3::create_exception;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::sync::Arc;

create_exception!(
    probelab,
    InputError,
    PyValueError,
    "Input that probelab refuses. The message names the place and the cause."
);

fn refused(error: probelab::Error) -> PyErr {
    InputError::new_err(error.to_string())
}

/// Looks up a name, such as an algorithm's. An error says which argument held it.
fn named<T: std::str::FromStr<Err = probelab::Error>>(argument: &str, name: &str) -> PyResult<T> {
    name.parse().map_err(|error| InputError::new_err(format!("{argument}: {error}")))
}

/// The caller's settings. Each that is `None` keeps the instance's own.
#[derive(FromPyObject)]
struct Settings {
    arrival: Option<String>,
    seed: Option<u64>,
    trials: Option<u32>,
    pass_fraction: Option<f64>,
}

/// Follows and stops a computation that runs on another thread.
#[pyclass(frozen, module = "probelab._native")]
#[derive(Default)]
struct Monitor(Arc<probelab::Monitor>);

#[pymethods]
impl Monitor {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn stop(&self) {
        self.0.stop();
    }

    fn progress(&self) -> (u64, u64) {
        self.0.progress()
    }
}

/// An instance, with the settings of the link that it came from.
#[pyclass(frozen, module = "probelab._native")]
struct Instance {
    instance: Arc<probelab::Instance>,
    defaults: Experiment,
}

impl Instance {
    fn experiment(&self, settings: Settings) -> PyResult<Experiment> {
        let mut experiment = self.defaults.clone();
        if let Some(name) = settings.arrival {
            experiment.arrival = named("arrival", &name)?;
        }
        experiment.seed = settings.seed.unwrap_or(experiment.seed);
        experiment.pass = settings.pass_fraction.unwrap_or(experiment.pass);
        experiment.trials = settings.trials;
        Ok(experiment)
    }

    fn scene(&self, settings: Settings, monitor: &Monitor) -> PyResult<Arc<Scene>> {
        Ok(Scene::new(self.instance.clone(), self.experiment(settings)?, monitor.0.clone()))
    }
}

#[pymethods]
impl Instance {
    #[staticmethod]
    fn read(
        py: Python,
        bytes: &[u8],
        options: Vec<(String, String)>,
        log: Option<&[u8]>,
    ) -> PyResult<(Self, Vec<String>)> {
        let options: Vec<_> = options.iter().map(|(name, answer)| (&**name, &**answer)).collect();
        let Opened { instance, experiment, warnings, .. } =
            py.detach(|| Opened::read(bytes.into(), &options, log)).map_err(refused)?;
        Ok((Self { instance: Arc::new(instance), defaults: experiment }, warnings))
    }

    #[getter]
    fn algorithm(&self) -> &'static str {
        self.defaults.algorithm().name()
    }

    #[getter]
    fn arrival(&self) -> &'static str {
        self.defaults.arrival.name()
    }

    #[getter]
    fn has_log(&self) -> bool {
        self.instance.has_log()
    }

    fn describe(&self) -> String {
        self.instance.describe()
    }

    fn to_json(&self, py: Python) -> String {
        py.detach(|| self.instance.to_json())
    }

    fn link(
        &self,
        py: Python,
        algorithm: &str,
        settings: Settings,
        keys: &str,
    ) -> PyResult<String> {
        let (algorithm, experiment) = (named("algorithm", algorithm)?, self.experiment(settings)?);
        py.detach(|| experiment.link(&self.instance, algorithm, keys)).map_err(refused)
    }

    fn measure(
        &self,
        py: Python,
        name: &str,
        settings: Settings,
        monitor: &Monitor,
    ) -> PyResult<String> {
        let (measure, experiment) = (named("name", name)?, self.experiment(settings)?);
        let value = py.detach(|| experiment.measure(&self.instance, measure, &monitor.0));
        Ok(value.map_err(refused)?.to_json())
    }

    fn evaluate(
        &self,
        py: Python,
        algorithm: Algorithm,
        settings: Settings,
        monitor: &Monitor,
    ) -> PyResult<String> {
        let scene = self.scene(settings, monitor)?;
        let value = scene.with(py, vec![algorithm], |contenders| {
            scene.experiment.evaluate(&self.instance, contenders[0], &monitor.0)
        });
        Ok(value?.to_json())
    }

    fn run(
        &self,
        py: Python,
        algorithm: Algorithm,
        settings: Settings,
        monitor: &Monitor,
    ) -> PyResult<Played> {
        let scene = self.scene(settings, monitor)?;
        let played = scene.with(py, vec![algorithm], |contenders| {
            scene.experiment.run(&self.instance, contenders[0], &monitor.0)
        })?;
        Ok(Played { played, instance: self.instance.clone() })
    }
}

/// A run, with the instance that it was played on.
#[pyclass(frozen, module = "probelab._native")]
struct Played {
    played: probelab::Played,
    instance: Arc<probelab::Instance>,
}

#[pymethods]
impl Played {
    fn value(&self) -> f64 {
        self.played.value()
    }

    fn matches(&self) -> Vec<(&str, &str, f64)> {
        self.played.matches(&self.instance)
    }

    fn link(&self, py: Python, keys: &str) -> PyResult<String> {
        py.detach(|| self.played.link(&self.instance, keys)).map_err(refused)
    }
}

/// Several algorithms on the instances that have been added so far.
#[pyclass(module = "probelab._native")]
struct Comparison(probelab::Comparison);

#[pymethods]
impl Comparison {
    #[new]
    fn new(names: Vec<String>, baseline: &str, against: &str) -> PyResult<Self> {
        let against = named("against", against)?;
        probelab::Comparison::new(names, baseline, against).map(Self).map_err(refused)
    }

    fn add(
        &mut self,
        py: Python,
        name: &str,
        instance: &Instance,
        algorithms: Vec<Algorithm>,
        settings: Settings,
        monitor: &Monitor,
    ) -> PyResult<()> {
        let scene = instance.scene(settings, monitor)?;
        scene.with(py, algorithms, |contenders| {
            self.0.add(name, &instance.instance, &scene.experiment, contenders, &monitor.0)
        })
    }

    fn results(&self, py: Python, monitor: &Monitor) -> PyResult<(String, String)> {
        py.detach(|| self.0.results(&monitor.0)).map_err(refused)
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::visit::{Offer, Visit};
    #[pymodule_export]
    use super::{Comparison, InputError, Instance, Monitor, Played};
}
