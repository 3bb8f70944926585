//! DPGreedy (Algorithm 3): probe the list that attains OPT(v, R).

use super::guarantee::proved;
use super::shortlist::Shortlist;
use super::{Charging, Definition, Extras, Guarantee, Knows, Play, Setup, greedy, theorem_4_6_case};
use crate::evaluation::states;
use crate::figures::Panel;
use crate::model::{Arrival, Refusal, F, Graph, short};
use crate::probing::{Prober, list_value, too_large};
use crate::run::{Notes, Planner, Sight, Trial};
use crate::story::{Does, Line, Moment, Pseudocode, dp_table};

pub(super) const DEFINITION: Definition = Definition {
    name: "dp-greedy",
    title: "DPGreedy",
    knows: Knows::Arrival,
    play: Play::Planned(|graph, _| too_large(graph).map_or_else(|| Ok(Box::new(DpGreedy(Prober::default(), Shortlist::new(graph))) as _), Err)),
    guarantee,
    exact: states::edge_chances,
    pseudocode: |_| Pseudocode::new("Algorithm 3 · DPGreedy", &[Line::EACH, LIST, Line::PROBE, Line::MATCH]),
    tells,
    reasons,
    extras: Extras { charging: Some(|_| Charging::Phi), ..Extras::NONE },
};

const LIST: Line = Line::new(1, Does::Plan, "find the list of free $u$ that earns $OPT(v, R)$");

struct DpGreedy<'a>(Prober, Shortlist<'a>);

impl Planner for DpGreedy<'_> {
    fn plan(&mut self, sight: &Sight, plan: &mut Vec<Trial>, _: Option<&mut Notes>) -> Result<(), Refusal> {
        self.0.solve_among(&sight.star, self.1.of(sight.arriver.v, sight.free));
        plan.extend(self.0.list().map(Trial::Probe));
        Ok(())
    }
}

fn tells(moment: &Moment) -> String {
    let value = short(list_value(moment.graph(), &moment.list()));
    moment.unless_stuck(|v, names| {
        format!("{v} will try {names}. That earns {value} on average, and no list of free neighbours earns more.")
    })
}

fn reasons(moment: &Moment) -> Option<Panel> {
    let (free, list) = (moment.frame.free_at_turn(), moment.shown_list().unwrap_or_default());
    let caption = "A cell is the most that so many probes can earn from its row down. The top right one is $OPT(v, R)$.";
    Some(Panel::new(moment.question(), dp_table(moment.graph(), moment.v(), &free, &list)).captioned(caption))
}

fn guarantee(graph: &Graph, setup: Setup) -> Guarantee {
    if setup.arrival == Arrival::Iid && graph.is_vertex_weighted() {
        let why = "The weights are on the offline vertices. With the taken vertices struck from LP-new’s lists, each free \
            one is reached at least as often. So each of the n rounds earns at least 1/n of the gap between LP-new and the \
            weight matched so far. At most (1 − 1/n)ⁿ ≤ 1/e of that gap is left.";
        return proved("I.i.d. arrivals", F, why, Some("conjecture-4-1"));
    }
    let own = match theorem_4_6_case(graph) {
        Some(case) => proved("Theorem 4.6 applies", F, format!("Since {case}, DPGreedy is GreedyProbe up to ties."), Some("theorem-4-6")),
        None => Guarantee {
            headline: "1/2 is proved; 1 − 1/e can fail".into(),
            lesson: Some("conjecture-4-1"),
            ..greedy::half(
                "Brubach et al. prove 1/2 in any order. No case of Theorem 4.6 holds here. Conjecture 4.1 would give \
                 1 − 1/e, but on one large graph a sample shows DPGreedy to earn only 0.6318 of OPT.",
            )
        },
    };
    greedy::guarantee(graph, setup, own)
}
