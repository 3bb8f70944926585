//! StochasticGreedy (Algorithm 1) and GreedyProbe (Algorithm 2): probe the free neighbours by falling w·p.
//! They differ only in how many probes they make. Each arrival costs its degree.

use super::{Notes, Planner, Sight, Trial};

pub(super) struct Greedy {
    pub most_probes: usize,
}

impl Planner for Greedy {
    fn plan(&mut self, sight: &Sight, plan: &mut Vec<Trial>, _: Option<&mut Notes>) -> Result<(), String> {
        let free = sight.star.by_gain.iter().filter(|&&edge| sight.is_free(edge));
        plan.extend(free.take(sight.star.patience.min(self.most_probes)).map(|&edge| Trial::Probe(edge)));
        Ok(())
    }
}
