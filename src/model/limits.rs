//! The sizes past which input is refused.

/// The size of a file that is read.
pub(crate) const FILE_BYTES: usize = 64 << 20;
/// The size of the text that a link unpacks to.
pub(crate) const LINK_BYTES: usize = 16 << 20;
/// The vertices on each side.
pub(crate) const VERTICES: usize = 100_000;
/// The edges of a document, counting those with p = 0.
pub(crate) const EDGES: usize = 1_000_000;
/// The arrivals of a log.
pub(crate) const LOG: usize = 10_000_000;
/// The arrivals of a log in the page, which records each run whole, and so needs some 500 MB for these.
pub(crate) const PAGE_LOG: usize = 1_000_000;
/// The arrivals of one i.i.d. run on a graph without a log.
pub(crate) const ROUNDS: usize = 1_000_000;
