//! Steps that several walkthroughs share, and parts of walkthroughs that are too long for one file.

pub(super) mod areas;
pub(super) mod arrival_sets;
pub(super) mod attenuation;
pub(super) mod best_online;
pub(super) mod betting;
pub(super) mod classic;
pub(super) mod constraint_ratios;
pub(super) mod counterexample;
pub(super) mod coupling;
pub(super) mod gadget;
pub(super) mod games;
pub(super) mod limits_of_4_1;
pub(super) mod lists;
pub(super) mod positions;
pub(super) mod prefixes;
pub(super) mod rank_shares;
pub(super) mod relaxations;
pub(super) mod run_pair;
pub(super) mod shares;
pub(super) mod trials;
pub(super) mod water_levels;
pub(super) mod weak_policy;
