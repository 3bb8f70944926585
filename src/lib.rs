//! Online bipartite matching with probing, after Borodin, MacRury and Rakheja, *Bipartite Stochastic Matching:
//! Online, Random Order, and I.I.D. Models* (arXiv 2004.14304). This is the engine behind the probelab page and
//! command line.
//!
//! Read an [`Instance`], then ask it for a run, an expected value or a bound. Each number comes as a [`Quantity`],
//! which says how far it can be trusted. To try an algorithm of your own, implement [`Policy`].
//!
//! ```
//! use probelab::{Algorithm, Arrival, Instance, Measure};
//!
//! // Two customers may each want the one item, with probability 1/2.
//! let instance = Instance::read("online,offline,p\nann,item,1/2\nbob,item,1/2")?;
//!
//! // The LP counts the item as sold, but both probes fail a quarter of the time.
//! let bound = instance.measure(Measure::LpNew, Arrival::Random).value().unwrap();
//! let earned = instance.expected_value(Algorithm::StochasticGreedy, Arrival::Random).value().unwrap();
//! assert!((bound - 1.0).abs() < 1e-9 && (earned - 0.75).abs() < 1e-9);
//!
//! // A seed gives the same run here, on the command line and in every browser.
//! for (offline, online, weight) in instance.run(Algorithm::StochasticGreedy, Arrival::Random, 7)? {
//!     println!("{online} takes {offline} and earns {weight}");
//! }
//! # Ok::<(), probelab::Error>(())
//! ```

#![warn(missing_docs)]

mod algorithms;
mod api;
mod benchmarks;
#[cfg(not(target_arch = "wasm32"))]
mod cli;
mod combinatorics;
mod duals;
mod evaluation;
mod experiments;
mod figures;
mod formats;
#[cfg(any(test, target_arch = "wasm32"))]
mod glossary;
mod late;
#[cfg(any(test, target_arch = "wasm32"))]
mod lessons;
mod lp;
mod markup;
mod model;
mod parallel;
mod policy;
mod probing;
mod run;
#[cfg(any(test, target_arch = "wasm32"))]
mod saving;
mod script;
mod service;
mod settings;
mod sorting;
mod story;
#[cfg(test)]
mod testing;
#[cfg(target_arch = "wasm32")]
mod ui;

pub use algorithms::Algorithm;
pub use benchmarks::Measure;
#[cfg(not(target_arch = "wasm32"))]
pub use cli::main as command_line;
pub use model::{Arrival, Error, Instance, Quantity};
pub use policy::{Offer, Policy, Visit};
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub use {
    service::worker::{extras, reader, scripts},
    ui::page,
};
