//! What algorithms are measured against: OPT, the online and non-adaptive optima, and the prophet.

mod adaptive;
mod best_lists;
mod iid;
mod measures;
mod non_adaptive;
mod online;
pub(crate) mod policies;
mod prophet;
mod relations;
#[cfg(test)]
mod tests;
mod wider_adaptive;

pub(crate) use adaptive::Adaptive;
pub use measures::Measure;
pub(crate) use measures::{estimate, exact_measure, measure};
pub(crate) use policies::prefix_probabilities;
pub(crate) use relations::{RELATIONS, Relation, common_range, so_far};
