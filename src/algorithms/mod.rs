//! The algorithms, one in each file. Other modules ask a [`Definition`] what an algorithm can do,
//! and never which one it is.
//!
//! To add an algorithm, copy the file that is most like it, and add a `mod` line and a line of
//! `algorithms!` below. The picker, the command line and the property tests all read that list.
//!
//! | To start from an algorithm that | copy |
//! | --- | --- |
//! | orders its neighbours by a score | `min_degree.rs` |
//! | values each match, and probes the best list | `msvv.rs` |
//! | samples its neighbours by a fractional matching | `stochastic_swor.rs` |
//! | has a planner of its own | `top_half.rs` |
//! | rounds an LP | `lp_rounding.rs` |

mod any_setup;
mod common;
mod definition;
mod explaining;
mod guarantee;
pub(crate) mod policy;
pub(crate) mod script;
mod setup;
#[cfg(test)]
mod tests;

// One file for each algorithm.
mod attenuated;
mod balance;
mod balance_ocs;
mod balance_swor;
mod bid_price;
mod correlated_sampling;
mod dp_greedy;
mod greedy_probe;
mod lp_rounding;
mod manual;
mod min_degree;
mod msvv;
mod optimal;
mod poisson_ocs;
mod ranking;
mod regularized_greedy;
mod secretary;
mod secretary_problem;
mod stochastic_balance;
mod stochastic_greedy;
mod stochastic_swor;
mod threshold;
mod top_half;
mod two_suggested;
mod user_script;

use crate::display::markup::joined;
use crate::model::{Error, quote};
use crate::run::{Charging, Knowledge};
pub(crate) use any_setup::{AnyPolicy, AnySetup};
pub(crate) use common::greedy::theorem_4_6_case;
pub(crate) use common::water;
pub(crate) use definition::{Definition, Extras, OfflineValues, Play, Undefined};
pub(crate) use guarantee::{Guarantee, Standing, guarantee};
pub(crate) use ranking::reranked;
use serde::{Deserialize, Serialize};
pub(crate) use setup::Setup;
pub(crate) use threshold::clears;

/// Makes the enum from one line for each algorithm: its variant, and the file with its
/// `DEFINITION`.
macro_rules! algorithms {
    ($($(#[$doc:meta])* $variant:ident in $file:ident,)+) => {
        /// An algorithm that chooses probes. Algorithms are numbered as in the paper.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Algorithm { $($(#[$doc])* $variant),+ }

        impl Algorithm {
            /// Every algorithm, in the order of the variants.
            pub(crate) const ALL: &[Algorithm] = &[$(Self::$variant),+];

            /// What the algorithm's file declares about it.
            pub(crate) fn definition(self) -> &'static Definition {
                match self { $(Self::$variant => &$file::DEFINITION),+ }
            }
        }
    };
}

algorithms! {
    /// Algorithm 1: probes only the available neighbour with the largest w·p.
    StochasticGreedy in stochastic_greedy,
    /// Algorithm 2: probes the available neighbours in decreasing order of w·p.
    GreedyProbe in greedy_probe,
    /// Algorithm 3: probes the list that maximises the arriving vertex's expected weight.
    #[default]
    DpGreedy in dp_greedy,
    /// Algorithm 7: passes over the first arrivals, and then rounds the LP of the graph seen so
    /// far.
    Secretary in secretary,
    /// Algorithm 8, and Algorithm 9 under i.i.d. arrivals: rounds the LP of the known graph.
    LpRounding in lp_rounding,
    /// Algorithm 8 with attenuation: it only simulates some probes, so that vertices stay available
    /// for later arrivals.
    AttenuatedRounding in attenuated,
    /// GreedyProbe with weights perturbed by random ranks.
    Ranking in ranking,
    /// The optimal adaptive policy. It sees the whole graph and probes in any order.
    Optimal in optimal,
    /// A person picks the probes, in the page.
    Manual in manual,
    /// A script, in the page or on the command line. Here it is the greedy template: in Rust,
    /// implement [`crate::Policy`].
    Script in user_script,
    /// Probes the available neighbours in increasing order of load, which is the sum of p over
    /// failed probes.
    StochasticBalance in stochastic_balance,
    /// Prefers the available neighbour that has been adjacent to the fewest arrivals.
    MinDegree in min_degree,
    /// Samples available neighbours in proportion to the water that water-filling gives them at
    /// this arrival.
    BalanceSwor in balance_swor,
    /// Like `BalanceSwor`, but favours vertices whose water level is already high.
    BalanceOcs in balance_ocs,
    /// Samples available neighbours in proportion to x, the probability that an optimal matching
    /// uses the edge.
    StochasticSwor in stochastic_swor,
    /// Like `StochasticSwor`, but increasingly favours the vertices that optimal matchings use
    /// most.
    PoissonOcs in poisson_ocs,
    /// Prefers the available neighbour whose loss costs later arrivals least.
    RegularizedGreedy in regularized_greedy,
    /// Gives each available neighbour an interval of length x, and probes the one at a random point
    /// below 1/2.
    TopHalf in top_half,
    /// Gives each neighbour an arc of length x on a circle, and probes the available ones at two
    /// opposite random points.
    CorrelatedSampling in correlated_sampling,
    /// Probes a blue edge for a type's first copy, and a red edge for its second. It needs i.i.d.
    /// arrivals.
    TwoSuggested in two_suggested,
    /// Prefers the available neighbour with the most money left, or without a budget the most
    /// capacity.
    Balance in balance,
    /// Like `DpGreedy`, but discounts a neighbour's bid as its budget or capacity is used up.
    Msvv in msvv,
    /// Like `DpGreedy`, but subtracts the prices that the LP of the known graph puts on capacity,
    /// budget and patience.
    BidPrice in bid_price,
    /// Probes only the edges that weigh at least half of what a prophet would earn at their offline
    /// end, as in the prophet inequality.
    Threshold in threshold,
}

impl Algorithm {
    /// The stable name used in links, flags and JSON.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// The name that a reader sees.
    pub(crate) fn title(self) -> &'static str {
        self.definition().title
    }

    /// Whether it plans for one arrival at a time, so that it can be sampled and compared.
    pub(crate) fn is_online(self) -> bool {
        matches!(self.definition().play, Play::Planned(_))
    }

    /// Whether a person chooses the probes.
    pub(crate) fn is_by_hand(self) -> bool {
        matches!(self.definition().play, Play::ByHand)
    }

    /// Whether it comes from outside the paper of Borodin, MacRury and Rakheja.
    pub(crate) fn is_from_another_paper(self) -> bool {
        self.definition().extras.is_from_another_paper
    }

    /// The heading under which a list of all algorithms puts it, after that heading's position.
    pub(crate) fn group(self) -> (usize, &'static str) {
        match self.definition().knows {
            _ if !self.is_online() || self.is_script() => (3, "The benchmark, and you"),
            _ if !self.is_from_another_paper() => (0, "From the paper"),
            Knowledge::Arrival => (1, "Other papers: unknown graph"),
            _ => (2, "Other papers: known graph"),
        }
    }

    /// Whether it follows a user's script, and so needs the interpreter.
    pub(crate) fn is_script(self) -> bool {
        self.definition().extras.is_script
    }
}

impl std::str::FromStr for Algorithm {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|algorithm| algorithm.name() == text).ok_or_else(|| {
            let known = joined(Self::ALL.iter().map(|algorithm| algorithm.name()), ", ");
            Error::new(format!("{} is not one of: {known}", quote(text)))
        })
    }
}

/// JSON holds an algorithm's name. The binary messages to a worker hold its position in the list.
impl Serialize for Algorithm {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_unit_variant("Algorithm", *self as u32, self.name())
    }
}

impl<'de> Deserialize<'de> for Algorithm {
    fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        use serde::de::Error;
        if input.is_human_readable() {
            return String::deserialize(input)?.parse().map_err(Error::custom);
        }
        Self::ALL
            .get(u32::deserialize(input)? as usize)
            .copied()
            .ok_or_else(|| Error::custom("unknown algorithm"))
    }
}
