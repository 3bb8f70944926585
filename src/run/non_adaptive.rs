//! The non-adaptive form (Appendix B): every probe is fixed before any is made, and Algorithm 10
//! then builds the matching from their outcomes.

use super::{Notes, Observation, Observer, Outcome, Planner, Run, Step, Trial};
use crate::model::{Graph, Refusal, World};

pub(super) fn play(
    graph: &Graph,
    planner: &mut dyn Planner,
    world: &World,
    run: &mut Run,
) -> Result<(), Refusal> {
    let randomness = world.algorithm_randomness();
    let mut available = vec![true; graph.offline_count()];
    let mut probes = Vec::new();
    planner.begin(randomness);
    for turn in 0..run.turns.len() {
        let (arriver, mut plan, mut notes) =
            (run.turns[turn].arriver, Vec::new(), Notes::default());
        let star = graph.star(arriver.v);
        planner.plan(
            &Observation { arriver, star, available: &available, randomness },
            &mut plan,
            Some(&mut notes),
        )?;
        // The coins of empty trials are the algorithm's own, so it knows now where they cut the
        // list.
        let kept = plan
            .iter()
            .take(star.patience)
            .take_while(|trial| **trial != Trial::Empty { stops: true });
        let edges: Vec<_> = kept.filter_map(|trial| trial.edge()).collect();
        run.planned(
            turn,
            &edges.iter().copied().map(Trial::Probe).collect::<Vec<_>>(),
            Some(notes),
        );
        probes.extend(edges.into_iter().map(|edge| (turn, edge)));
    }

    // Algorithm 10. It tests whether v has committed and then marks it; the printed order would
    // never match.
    let mut committed = vec![false; run.turns.len()];
    for (turn, e) in probes {
        let edge = &graph.edges[e];
        let outcome = if !world.is_active(graph, edge, run.turns[turn].arriver.copy) {
            Outcome::Inactive
        } else if std::mem::replace(&mut committed[turn], true) {
            Outcome::Ignored
        } else if std::mem::take(&mut available[edge.u]) {
            Outcome::Matched
        } else {
            Outcome::Blocked
        };
        run.push(turn, Step::Probe(e, outcome));
    }
    Ok(())
}
