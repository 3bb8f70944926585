mod benchmarks;
mod duals;
mod experiments;
mod values;

use super::*;
use crate::algorithms::{Algorithm, Setup};
use crate::model::{Arrival, F, Graph, Instance};
use crate::testing::{assert_at_most, assert_close, example, instances};

fn known(graph: &Graph, setup: Setup) -> Option<f64> {
    exact(graph, setup, &mut Work::standard())?.value.as_exact()
}

fn benchmark(graph: &Graph, name: Measure, arrival: Arrival) -> f64 {
    exact_measure(graph, name, arrival).unwrap_or_else(|| panic!("{name:?} is not exact on {graph:?}"))
}
