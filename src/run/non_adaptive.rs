//! The non-adaptive form (Appendix B): every probe is fixed before any is made, and Algorithm 10
//! then builds the matching from their outcomes.

use super::{Notes, Observation, Observer, Outcome, Planner, Run, Step, Trial};
use crate::model::{Graph, Inventory, Refusal, World};

/// Fills in `run`, which holds only its arrivals. Every plan is made with all offline vertices
/// available, and only then is any edge state looked at.
pub(super) fn play(
    graph: &Graph,
    planner: &mut dyn Planner,
    world: &World,
    run: &mut Run,
) -> Result<(), Refusal> {
    let randomness = world.algorithm_randomness();
    let mut inventory = Inventory::new(graph);
    let mut probes = Vec::new();
    planner.begin(randomness);
    for turn in 0..run.turns.len() {
        let arriver = run.turns[turn].arriver;
        let mut plan = Vec::new();
        let mut notes = Notes::default();
        let star = graph.star(arriver.v);
        planner.plan(
            &Observation::new(graph, arriver, &inventory, randomness),
            &mut plan,
            Some(&mut notes),
        )?;
        // The random draws of empty trials are the algorithm's own, so it knows now where they cut
        // the list.
        let kept = plan
            .iter()
            .take(star.patience)
            .take_while(|trial| **trial != Trial::Empty { stops: true });
        let edges: Vec<_> = kept.filter_map(|trial| trial.edge()).collect();
        let trials: Vec<Trial> = edges.iter().copied().map(Trial::Probe).collect();
        run.planned(turn, &trials, Some(notes));
        probes.extend(edges.into_iter().map(|edge| (turn, edge)));
    }

    // Algorithm 10. It tests whether v has committed and then marks it; the printed order would
    // never match.
    let mut committed = vec![false; run.turns.len()];
    for (turn, e) in probes {
        let edge = &graph.edges[e];
        let outcome = if !world.is_active(graph, edge, run.turns[turn].arriver.copy) {
            Outcome::Inactive
        } else if committed[turn] {
            Outcome::Ignored
        } else {
            committed[turn] = true;
            if inventory.available()[edge.u] {
                inventory.probe(edge, true);
                Outcome::Matched
            } else {
                Outcome::Blocked
            }
        };
        run.push(turn, Step::Probe(e, outcome));
    }
    Ok(())
}
