//! Planners, sentences and guarantees that several algorithms share.

pub(crate) mod baseline;
pub(crate) mod greedy;
pub(crate) mod guided;
pub(crate) mod reference;
pub(crate) mod scored;
pub(crate) mod shortlist;
pub(crate) mod water;
