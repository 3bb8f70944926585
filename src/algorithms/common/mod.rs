//! Planners, sentences and guarantees that several algorithms share.
//!
//! - [`scored`] makes a planner from a score for each neighbour. Most new algorithms start there.
//! - [`baseline`] has the guarantees and defaults of the algorithms from other papers.
//! - [`mod@reference`] computes the fractional matching x for those of them that know the graph.
//! - [`water`] does water-filling, for the Balance algorithms.
//! - [`greedy`] has the planner and the guarantees of the paper's greedy algorithms.
//! - [`best_list`] makes a planner from a value for each match, as DPGreedy and MSVV have.
//! - [`neighbours`] shows the numbers that follow from what the neighbours have left.
//! - [`shortlist`] discards the edges that DPGreedy's list cannot need.
//! - [`guided`] serves the algorithms that draw whole probe lists from an LP solution.

pub(crate) mod baseline;
pub(crate) mod best_list;
pub(crate) mod greedy;
pub(crate) mod guided;
pub(crate) mod neighbours;
pub(crate) mod reference;
pub(crate) mod scored;
pub(crate) mod shortlist;
pub(crate) mod water;
