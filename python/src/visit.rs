//! What a Python function is shown. Each attribute is read from the engine only when it is asked for,
//! since what a function reads decides whether its expected value can be exact.

use crate::function::Scene;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use std::sync::Arc;

/// The arriving vertex.
#[pyclass(frozen, module = "probelab")]
pub struct Visit {
    visit: Arc<probelab::Visit>,
    /// Its available neighbours, in listed order.
    #[pyo3(get)]
    options: Py<PyList>,
    /// A dictionary that lasts for one run.
    #[pyo3(get)]
    memory: Py<PyDict>,
}

impl Visit {
    pub fn new(
        visit: &Arc<probelab::Visit>,
        memory: &Bound<PyDict>,
        scene: &Arc<Scene>,
    ) -> PyResult<Self> {
        let offer = |place: usize| Offer { visit: visit.clone(), place, scene: scene.clone() };
        let options = PyList::new(memory.py(), (0..visit.options().len()).map(offer))?.unbind();
        Ok(Self { visit: visit.clone(), options, memory: memory.clone().unbind() })
    }
}

#[pymethods]
impl Visit {
    /// Its id, or that of its type under i.i.d. arrivals or with a log.
    #[getter]
    fn id(&self) -> &str {
        self.visit.id()
    }

    /// How many probes it may make.
    #[getter]
    fn patience(&self) -> usize {
        self.visit.patience()
    }

    /// The most that the costs of its probes may add up to.
    #[getter]
    fn probe_budget(&self) -> f64 {
        self.visit.probe_budget()
    }

    /// The probability that it leaves after each failed probe.
    #[getter]
    fn leave(&self) -> f64 {
        self.visit.leave()
    }

    /// The number of earlier arrivals.
    #[getter]
    fn index(&self) -> usize {
        self.visit.index()
    }

    /// The total number of arrivals.
    #[getter]
    fn count(&self) -> usize {
        self.visit.count()
    }

    /// Its arrival time, in [0, 1].
    #[getter]
    fn time(&self) -> f64 {
        self.visit.time()
    }

    /// A uniformly random number in [0, 1), determined by the seed.
    fn random(&self) -> f64 {
        self.visit.random()
    }

    fn __repr__(&self) -> String {
        format!("<Visit of {:?}, with the options {:?}>", self.visit.id(), self.visit.options())
    }
}

/// An available neighbour of the arriving vertex.
#[pyclass(frozen, module = "probelab")]
pub struct Offer {
    visit: Arc<probelab::Visit>,
    place: usize,
    scene: Arc<Scene>,
}

impl Offer {
    fn offer(&self) -> &probelab::Offer {
        &self.visit.options()[self.place]
    }

    /// Its place among the options of `visit`, if it is one of them.
    pub fn place_in(&self, visit: &Arc<probelab::Visit>) -> Option<usize> {
        Arc::ptr_eq(&self.visit, visit).then_some(self.place)
    }
}

#[pymethods]
impl Offer {
    /// The offline vertex's id.
    #[getter]
    pub fn id(&self) -> &str {
        self.offer().id()
    }

    /// The probability that the edge is active.
    #[getter]
    fn p(&self) -> f64 {
        self.offer().p()
    }

    /// The edge's weight.
    #[getter]
    fn w(&self) -> f64 {
        self.offer().w()
    }

    /// What a probe uses of the arrival's probe budget.
    #[getter]
    fn cost(&self) -> f64 {
        self.offer().cost()
    }

    /// What a match would earn now: the weight, or the money left if that is less.
    #[getter]
    fn earns(&self) -> f64 {
        self.offer().earns()
    }

    /// How many more times the offline vertex can be matched.
    #[getter]
    fn capacity_left(&self) -> f64 {
        self.offer().capacity_left()
    }

    /// What is left of the offline vertex's budget.
    #[getter]
    fn budget_left(&self) -> f64 {
        self.offer().budget_left()
    }

    /// How many more times the offline vertex can be probed.
    #[getter]
    fn patience_left(&self) -> f64 {
        self.offer().patience_left()
    }

    /// The larger of the used shares of its capacity and its budget.
    #[getter]
    fn used(&self) -> f64 {
        self.offer().used()
    }

    /// The sum of p over the offline vertex's failed probes.
    #[getter]
    fn load(&self) -> f64 {
        self.offer().load()
    }

    /// Its uniformly random rank in this run, the same as Ranking's.
    #[getter]
    fn rank(&self) -> f64 {
        self.offer().rank()
    }

    /// Its dual variable in LP-new. A function that reads this knows the whole graph.
    #[getter]
    fn price(&self, py: Python) -> PyResult<f64> {
        Ok(self.scene.prices(py)?.of(self.offer()))
    }

    // The default is its address, which would put a set of options in an arbitrary order.
    fn __hash__(&self) -> usize {
        self.place
    }

    fn __repr__(&self) -> String {
        format!("<Offer of {:?}>", self.offer())
    }
}
