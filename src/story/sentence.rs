//! One plain sentence for each step, with the real numbers in it.

use super::{Moment, who};
use crate::algorithms::Knows;
use crate::duals::charging::Charge;
use crate::evaluation::first_active;
use crate::markup::plural;
use crate::model::{Arrival, EdgeId, Instance, fixed, short};
use crate::run::{Event, Frame, Outcome, Run, Step};

fn opening(run: &Run) -> String {
    let count = plural(run.turns.len(), "online vertex", "online vertices");
    match (run.setup.algorithm.definition().knows, run.setup.arrival) {
        _ if run.events.is_empty() => {
            "There is nothing to probe yet. Choose *Edit graph* to add vertices and edges.".into()
        }
        (Knows::Everything, _) => format!(
            "The optimal policy sees all {count} at once, and may probe their edges in any order. Press *Next*."
        ),
        (_, Arrival::Fixed) => format!(
            "{count} will arrive in the listed order. You are the adversary: drag them to change it. Press *Next*."
        ),
        (_, Arrival::Random) => format!(
            "{count} will arrive at random. An edge is *active* with the chance shown, and only a \
             *probe* tells whether it is. Press *Next* to meet the first."
        ),
        (_, Arrival::Iid) => format!(
            "In each of {} a copy of one type arrives, drawn by the rates, with edges of its own. Press *Next*.",
            plural(run.turns.len(), "round", "rounds")
        ),
    }
}

fn probe(
    instance: &Instance,
    run: &Run,
    frame: &Frame,
    turn: usize,
    e: EdgeId,
    outcome: Outcome,
    charge: Option<&Charge>,
) -> String {
    let (edge, v) = (instance.graph.edges[e], who(run, turn));
    let (u, left) = (edge.u, instance.graph.patience[edge.v].saturating_sub(frame.turns[turn].trials));
    let goes_on = run.pending().is_some() && frame.cursor == run.events.len()
        || run.events.get(frame.cursor).is_some_and(|next| next.turn == turn);
    match (outcome, charge) {
        (Outcome::Matched, Some(charge)) => format!(
            "The edge is {{+|active}}: {v} takes {u}. Dual fitting scales its weight to {1} / (1 − 1/e), and {0} \
             splits it into the prices {{a|α = {2}}} and {{b|β = {3}}}.",
            format_args!("{} {}", if run.ranks.is_empty() { "at time" } else { "by the rank" }, fixed(charge.time, 2)),
            short(edge.w),
            fixed(charge.alpha, 2),
            fixed(charge.beta, 2)
        ),
        (Outcome::Matched, None) => format!(
            "The edge is {{+|active}}: {v} takes {u} and earns {}. The matching now weighs {}.",
            short(edge.w),
            short(frame.value)
        ),
        (Outcome::Blocked, _) => {
            format!("The edge to {u} is {{+|active}}, but {u} is taken. {v} is committed to it, and leaves unmatched.")
        }
        (Outcome::Ignored, _) => format!(
            "The edge to {u} is {{+|active}}, but {v} has already committed to an earlier one, so it is ignored."
        ),
        (Outcome::Inactive, _) => {
            let then = match left {
                0 => "Its patience is used up.".into(),
                _ if goes_on || run.setup.algorithm.definition().knows == Knows::Everything => {
                    format!("It has {} left.", plural(left, "probe", "probes"))
                }
                _ => "It plans no more probes.".into(),
            };
            format!("{v} probes {u} (chance {}), and the edge is {{-|inactive}}. {then}", instance.entry(e).p.label())
        }
    }
}

/// Markup for the step that `frame` has just taken. `charges` is empty where the charging is not defined.
pub(crate) fn sentence(instance: &Instance, run: &Run, frame: &Frame, charges: &[Charge]) -> String {
    let Some(&Event { turn, step }) = frame.cursor.checked_sub(1).and_then(|last| run.events.get(last)) else {
        return opening(run);
    };
    if step == Step::Prepare {
        return (run.setup.algorithm.definition().extras.prepares)(&instance.graph, run);
    }
    let (graph, v, arriver) = (&instance.graph, who(run, turn), run.turns[turn].arriver);
    let notes = run.turns[turn].notes.as_deref();
    let coin = |stops: bool| {
        if stops { "It comes up heads, so the turn ends unmatched." } else { "It comes up tails, so the turn goes on." }
    };
    match step {
        Step::Arrive => {
            let when = match run.setup.arrival {
                Arrival::Random => format!("at time {}", fixed(arriver.time, 2)),
                Arrival::Fixed => format!("as number {} of {}", turn + 1, run.turns.len()),
                Arrival::Iid => format!("in round {} of {}", turn + 1, run.turns.len()),
            };
            let free = graph.star(arriver.v).edges.iter().filter(|edge| frame.taken_by[edge.u].is_none()).count();
            let patience = instance.doc.online[arriver.v].patience.label();
            format!(
                "{v} arrives {when}. It has {}, and its *patience* allows {patience} probe{}.",
                plural(free, "free neighbour", "free neighbours"),
                if patience == "1" { "" } else { "s" }
            )
        }
        Step::Pass => format!(
            "{v} is passed: the algorithm only watches until arrival {}. Its edges still count in later LPs.",
            first_active(run.setup.pass, run.turns.len())
        ),
        Step::Solve => {
            let value = notes.and_then(|notes| notes.lp.as_ref()).map_or_else(String::new, |lp| lp.value.label(2));
            format!(
                "The LP is solved afresh for the {} so far: {value}. Only the {{x|x}} on the edges of {v} \
                will be used.",
                plural(turn + 1, "arrival", "arrivals")
            )
        }
        Step::Round(at) => notes.and_then(|notes| notes.rounding.get(at)).map_or_else(String::new, |step| {
            let (shape, cells) = (
                if step.is_cycle { "cycle" } else { "path" },
                plural(step.walk.len(), "fractional cell", "fractional cells"),
            );
            format!(
                "Rounding takes a {shape} of {cells} and moves them by ±{}. This direction had chance {}, \
                which keeps every mean.",
                short(step.shift.abs()),
                short(step.chance)
            )
        }),
        Step::Probe(e, outcome) => probe(
            instance,
            run,
            frame,
            turn,
            e,
            outcome,
            charges.iter().find(|charge| charge.event + 1 == frame.cursor),
        ),
        Step::Simulate { edge, stops } => format!(
            "{v} declines to probe {} and tosses a coin with chance {} in its place. {}",
            graph.edges[edge].u,
            instance.entry(edge).p.label(),
            coin(stops)
        ),
        Step::Empty { stops } => format!(
            "This trial of {v} is empty. A coin stands in for the probe, so later trials keep their chances. {}",
            coin(stops)
        ),
        Step::Plan | Step::Choose(_) | Step::Prepare => {
            (run.setup.algorithm.definition().tells)(&Moment { instance, run, frame, event: Event { turn, step } })
        }
    }
}

/// What a person's choices have cost so far.
#[cfg(target_arch = "wasm32")]
pub(crate) fn summary(run: &Run, cursor: usize) -> Option<String> {
    let made = run
        .events
        .iter()
        .take(cursor)
        .filter_map(|event| if let Step::Choose(at) = event.step { Some(run.choices[at].cost()) } else { None });
    let costs: Vec<f64> = made.collect::<Option<_>>()?;
    (!costs.is_empty()).then(|| {
        format!(
            "In expectation your {} cost *{}* against the best online policy.",
            plural(costs.len(), "choice", "choices"),
            short(costs.iter().sum())
        )
    })
}
