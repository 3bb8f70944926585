//! Online bipartite matching with probing, after Borodin, MacRury and Rakheja, *Bipartite
//! Stochastic Matching: Online, Random Order, and I.I.D. Models* (arXiv 2004.14304). This is the
//! engine behind the probelab page and command line.
//!
//! Read an [`Instance`], then ask it for a run, an expected value or a bound. Each number comes as
//! a [`Quantity`], which says how far it can be trusted. To try an algorithm of your own, implement
//! [`Policy`]. An [`Experiment`] chooses the seed and the number of trials, and a [`Comparison`] covers
//! many instances.
//!
//! ```
//! use probelab::{Algorithm, Arrival, Instance, Measure};
//!
//! // Two customers may each want the one item, with probability 1/2.
//! let instance = Instance::read("online,offline,p\nann,item,1/2\nbob,item,1/2")?;
//!
//! // The LP counts the item as sold, but both probes fail a quarter of the time.
//! let bound = instance.measure(Measure::LpNew, Arrival::Random).value().unwrap();
//! let greedy = Algorithm::StochasticGreedy;
//! let earned = instance.expected_value(greedy, Arrival::Random).value().unwrap();
//! assert!((bound - 1.0).abs() < 1e-9 && (earned - 0.75).abs() < 1e-9);
//!
//! // A seed gives the same run here, on the command line and in every browser.
//! for (offline, online, weight) in instance.run(greedy, Arrival::Random, 7)? {
//!     println!("{online} takes {offline} and earns {weight}");
//! }
//! # Ok::<(), probelab::Error>(())
//! ```

#![warn(missing_docs)]
// A build with one front end leaves unused what only the other needs. `make check` builds both, and
// finds dead code.
#![cfg_attr(any(not(feature = "web"), target_arch = "wasm32"), allow(dead_code, unused_imports))]

// The layers, from the bottom up. Each imports only those before it, which tests/layers.rs checks.
mod model;
mod lp;
mod run;
mod analysis;
mod display;
mod algorithms;
mod experiments;
mod formats;
mod homework;
mod course;
mod saving;
mod jobs;
mod api;
#[cfg(not(target_arch = "wasm32"))]
mod cli;
#[cfg(feature = "web")]
mod ui;

#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

pub use algorithms::Algorithm;
pub use algorithms::policy::{Offer, Policy, Prices, Visit};
pub use analysis::benchmarks::Measure;
pub use api::{Comparison, Contender, Experiment, Monitor, Opened, Played};
#[cfg(not(target_arch = "wasm32"))]
pub use cli::main as command_line;
pub use model::{Arrival, Error, Instance, Quantity};
#[cfg(feature = "web")]
#[doc(hidden)]
pub use {
    jobs::worker::{reader, scripts},
    ui::page,
};
