//! A ratio followed along a size, an ε or a pass fraction.

use super::{Family, Generator, Scouts};
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::benchmarks::{Measure, estimate};
use crate::analysis::evaluation::expectation;
use crate::lp::Effort;
use crate::model::{Arrival, F, Instance, Quantity, named_enum};
use serde::{Deserialize, Serialize};

named_enum! {
/// The quantity that a sweep varies.
    pub(crate) enum Axis {
        Size = "size", "size n";
        Epsilon = "epsilon", "ε";
        Pass = "pass", "pass fraction";
    }
}

/// What a sweep divides: its algorithm's expected weight, or a bound or benchmark.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Numerator {
    Algorithm,
    Measure(Measure),
}

/// A ratio, and the points at which to compute it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sweep {
    /// `None` keeps the instance in hand, for a sweep of the pass fraction.
    pub generator: Option<Generator>,
    pub axis: Axis,
    /// The points on the axis.
    pub values: Vec<f64>,
    pub setup: Setup,
    pub numerator: Numerator,
    /// The denominator of the ratio.
    pub against: Measure,
    /// Forces a sample of this size.
    pub trials: Option<u32>,
    /// The seed of the samples.
    pub seed: u64,
}

named_enum! {
    /// The sweeps that reproduce the paper's limits.
    #[derive(Default)]
    pub(crate) enum Preset {
        #[default]
        Example43 = "example-4-3", "Example 4.3: greedy / LP";
        Example44Prophet = "example-4-4-prophet", "Example 4.4: prophet / LP-old";
        Example44Lp = "example-4-4-lp", "Example 4.4: LP-new / LP-old";
        Example73 = "example-7-3", "Example 7.3: LP rounding / LP";
        Secretary = "secretary", "Secretary problem: the pass fraction";
        Triangle = "triangle", "Upper-triangular graph: greedy / LP";
        Scouts = "scouts", "Conjecture 4.1: DPGreedy on the counterexample";
        OwnPass = "pass", "This graph: Algorithm 7's pass fraction";
    }
}

type Curve = fn(f64) -> f64;

impl Preset {
    /// The parameters that the preset stands for.
    pub fn sweep(self) -> Sweep {
        let sizes = vec![1.0, 2.0, 3.0, 5.0, 8.0, 12.0, 20.0, 35.0, 60.0, 100.0];
        let passes: Vec<f64> = (1..=12).map(|twelfths| f64::from(twelfths) / 12.0).collect();
        let sweep = |family: Family, axis: Axis, values: Vec<f64>, algorithm: Algorithm| Sweep {
            generator: Some(Generator::new(family, 12)),
            axis,
            values,
            setup: Setup::new(algorithm, Arrival::Random),
            numerator: Numerator::Algorithm,
            against: Measure::LpNew,
            trials: None,
            seed: 7,
        };
        let by_size =
            |family: Family| sweep(family, Axis::Size, sizes.clone(), Algorithm::StochasticGreedy);
        let over_old = |numerator: Measure| Sweep {
            numerator: Numerator::Measure(numerator),
            against: Measure::LpOld,
            ..by_size(Family::Example44)
        };
        match self {
            Self::Example43 => by_size(Family::Example43),
            Self::Triangle => by_size(Family::Triangle),
            Self::Example44Prophet => over_old(Measure::Prophet),
            Self::Example44Lp => over_old(Measure::LpNew),
            Self::Example73 => sweep(
                Family::Example73,
                Axis::Epsilon,
                vec![0.5, 0.4, 0.3, 0.2, 0.1, 0.05, 0.01, 0.001],
                Algorithm::LpRounding,
            ),
            Self::Secretary => sweep(Family::Secretary, Axis::Pass, passes, Algorithm::Secretary),
            Self::Scouts => Sweep {
                against: Measure::Opt,
                trials: Some(20_000),
                ..sweep(
                    Family::Scouts,
                    Axis::Size,
                    vec![150.0, 220.0, 300.0, 500.0, 720.0, 1_000.0, 1_220.0],
                    Algorithm::DpGreedy,
                )
            },
            Self::OwnPass => Sweep { generator: None, ..Self::Secretary.sweep() },
        }
    }

    /// A known curve to compare with, and its name.
    pub fn beside(self) -> Option<(&'static str, Curve)> {
        let without_gadgets: Curve = |size| Scouts::upper_triangular_value(size) / size;
        (self == Self::Scouts).then_some(("without gadgets (Feige’s formula)", without_gadgets))
    }

    /// The value that the paper names for the limit, and how it is written.
    pub fn limit(self) -> (f64, &'static str) {
        match self {
            Self::Example43 | Self::Example44Lp | Self::Triangle | Self::Scouts => (F, "1 − 1/e"),
            Self::Example44Prophet => (0.544, "0.544"),
            Self::Example73 => (0.5, "1/2"),
            Self::Secretary | Self::OwnPass => (1.0 - F, "1/e"),
        }
    }
}

impl Sweep {
    /// The ratio in words, as "numerator / denominator".
    pub fn label(&self) -> String {
        let numerator = match self.numerator {
            Numerator::Algorithm => self.setup.algorithm.title(),
            Numerator::Measure(measure) => measure.title(),
        };
        format!("{numerator} / {}", self.against.title())
    }

    /// The ratio at the point `x`, or why it is unavailable. `given` is used if there is no
    /// generator.
    pub fn ratio_at(&self, given: &Instance, x: f64) -> Quantity {
        let (mut generator, mut setup) = (self.generator, self.setup);
        match (self.axis, &mut generator) {
            (Axis::Pass, _) if (0.0..=1.0).contains(&x) => setup.pass = x,
            (Axis::Pass, _) => {
                return Quantity::unavailable("A pass fraction must lie between 0 and 1.");
            }
            (Axis::Size, Some(generator)) if x.fract() == 0.0 => generator.size = x as usize,
            (Axis::Epsilon, Some(generator)) => generator.epsilon = x,
            _ => {
                return Quantity::unavailable(
                    "This sweep needs a family of instances, and sizes that are whole numbers.",
                );
            }
        }
        let built = match generator.map(|generator| generator.build()).transpose() {
            Ok(doc) => doc.map(Instance::new),
            Err(why) => return why.into(),
        };
        let graph = &built.as_ref().unwrap_or(given).graph;
        let value = |name: Measure| {
            estimate(graph, name, setup.arrival, &Effort::EXACT, self.seed, self.trials)
        };
        let (numerator, is_bounded) = match self.numerator {
            Numerator::Algorithm => (
                expectation(graph, setup, self.seed, self.trials, &|_, _| {}),
                self.against.is_upper_bound_on(setup.algorithm.is_online()),
            ),
            // The prophet, for one, may exceed an LP.
            Numerator::Measure(name) => (value(name), false),
        };
        numerator.ratio_to(&value(self.against), is_bounded).quantity
    }
}
