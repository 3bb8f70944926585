//! Algorithms 8 and 9: solve the LP of the known graph once, and let each arrival draw its probes from it.
//! The draw ignores which offline vertices are taken; an active edge to one ends the turn unmatched.

use super::{Guide, Notes, Planner, Run, Sight, Trial};
use crate::model::Graph;

pub(super) struct LpRounding<'a> {
    pub graph: &'a Graph,
    pub guide: Guide,
}

impl Planner for LpRounding<'_> {
    fn plan(&mut self, sight: &Sight, plan: &mut Vec<Trial>, notes: Option<&mut Notes>) -> Result<(), String> {
        self.guide.draw(self.graph, sight.arriver.v, sight.own_dice(self.graph), plan, notes);
        Ok(())
    }

    fn describe(&self, run: &mut Run) {
        run.lp = Some(self.guide.note(self.graph.edge_ids()));
    }
}
