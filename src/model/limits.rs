//! The sizes past which input is refused.

pub(crate) const FILE_BYTES: usize = 64 << 20;
pub(crate) const LINK_BYTES: usize = 16 << 20;
pub(crate) const VERTICES: usize = 100_000;
pub(crate) const EDGES: usize = 1_000_000;
pub(crate) const ROUNDS: usize = 1_000_000;
