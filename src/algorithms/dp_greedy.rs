//! DPGreedy (Algorithm 3): probe the list that attains OPT(v, R). Each arrival costs degree × patience.

use super::{Notes, Planner, Sight, Trial};
use crate::probing::Prober;

#[derive(Default)]
pub(super) struct DpGreedy(Prober);

impl Planner for DpGreedy {
    fn plan(&mut self, sight: &Sight, plan: &mut Vec<Trial>, _: Option<&mut Notes>) -> Result<(), String> {
        self.0.solve(&sight.star, |edge| sight.free[edge.u]);
        plan.extend(self.0.list().map(Trial::Probe));
        Ok(())
    }
}
