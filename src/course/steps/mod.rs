//! Steps that several walkthroughs share, and parts of walkthroughs that are too long for one file.

pub(super) mod attenuation;
pub(super) mod betting;
pub(super) mod classic;
pub(super) mod counterexample;
pub(super) mod coupling;
pub(super) mod constraint_ratios;
pub(super) mod games;
pub(super) mod limits_of_4_1;
pub(super) mod lists;
pub(super) mod rank_shares;
pub(super) mod relaxations;
pub(super) mod shares;
pub(super) mod trials;
