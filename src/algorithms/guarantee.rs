//! Which theorem covers an algorithm on this instance under this arrival model, or which assumption
//! fails.

use super::Setup;
use crate::analysis::benchmarks::Measure;
use crate::model::{Arrival, F, Graph, rounded_down};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Standing {
    Proved,
    Unproved,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Guarantee {
    pub standing: Standing,
    /// The proved share of `against`.
    pub ratio: Option<f64>,
    pub against: Measure,
    pub headline: String,
    pub detail: String,
    /// The walkthrough that explains it.
    pub lesson: Option<&'static str>,
}

pub(super) fn proved(
    source: &str,
    ratio: f64,
    detail: impl Into<String>,
    lesson: Option<&'static str>,
) -> Guarantee {
    let share = if ratio == F {
        "1 − 1/e".into()
    } else if ratio == 0.5 {
        "1/2".into()
    } else {
        rounded_down(ratio, 3)
    };
    Guarantee {
        standing: Standing::Proved,
        ratio: Some(ratio),
        against: Measure::LpNew,
        headline: format!("{source}: at least {share}"),
        detail: detail.into(),
        lesson,
    }
}

pub(super) fn no_guarantee(
    headline: &str,
    detail: &str,
    lesson: Option<&'static str>,
) -> Guarantee {
    Guarantee {
        standing: Standing::Unproved,
        ratio: None,
        against: Measure::LpNew,
        headline: format!("No guarantee: {headline}"),
        detail: detail.into(),
        lesson,
    }
}

impl Guarantee {
    /// For a theorem about a given graph. It holds for each graph that i.i.d. arrivals draw, so it
    /// compares with that graph's OPT and not with the type graph's LP.
    pub(super) fn on_each_graph(mut self, arrival: Arrival) -> Self {
        if arrival == Arrival::Iid && self.ratio.is_some() {
            self.against = Measure::Opt;
            self.detail += " I.i.d. arrivals are a random order of the graph that was drawn, so \
                            this ratio holds against OPT rather than against the LP.";
        }
        self
    }
}

pub(crate) fn guarantee(graph: &Graph, setup: Setup) -> Guarantee {
    (setup.algorithm.definition().guarantee)(graph, setup)
}
