//! Figures, sentences and definitions as data. The page, the command line and the exports all draw
//! from these.

pub(crate) mod figures;
pub(crate) mod formulations;
pub(crate) mod glossary;
pub(crate) mod lp_report;
pub(crate) mod markup;
pub(crate) mod narration;
