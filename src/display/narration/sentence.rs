//! One plain sentence for each step, with the real numbers in it.

use super::{Moment, who};
use crate::analysis::duals::charging::Charge;
use crate::display::markup::{literal, plural};
use crate::model::{Arrival, EdgeId, Instance, Noun, Term, fixed, short};
use crate::run::{Draw, Event, Frame, Knowledge, LpNote, Outcome, Run, Step};

/// Markup for a weight, in the graph's unit.
pub(crate) fn amount(instance: &Instance, weight: f64) -> String {
    literal(&instance.doc.vocabulary.amount(&short(weight)))
}

/// The sentence before the first step.
fn opening(instance: &Instance, run: &Run) -> String {
    let words = &instance.doc.vocabulary;
    let online = words.noun_or(Term::Online, "online vertex", "online vertices");
    let (count, one) = (literal(&online.counted(run.turns.len())), literal(&online.one));
    let edges = if instance.graph.has_deterministic_edges() {
        "Every edge is deterministic, so every probe succeeds."
    } else {
        "A *probe* of an edge succeeds with the probability shown on it."
    };
    match (run.conditions.knows, run.conditions.arrival) {
        _ if run.events.is_empty() => {
            "There is nothing to probe yet. Choose *Edit graph* to add vertices and edges.".into()
        }
        (Knowledge::Everything, _) => format!(
            "The optimal adaptive policy sees all {count} at once, and may probe their edges in \
             any order. Press *Next*."
        ),
        (_, Arrival::Fixed) => format!(
            "{count} will arrive in the listed order. You are the adversary, and can drag them to \
             change it. Press *Next*."
        ),
        (_, Arrival::Random) => {
            format!("{count} will arrive in random order. {edges} Press *Next*.")
        }
        (_, Arrival::Iid) => format!(
            "In each of {} one {one} arrives, of a type that is drawn according to the rates. \
             Press *Next*.",
            plural(run.turns.len(), "round", "rounds")
        ),
    }
}

/// How a match is split into α and β. The first of a run says what they are for.
fn split(run: &Run, charge: &Charge, weight: f64, is_first: bool) -> String {
    let parameter = if run.ranks().is_empty() { "the time" } else { "the rank" };
    let by = format!("{parameter} {}", fixed(charge.time, 2));
    let shares = format!(
        "{{a|α\u{a0}=\u{a0}{}}} and {{b|β\u{a0}=\u{a0}{}}}",
        fixed(charge.alpha, 2),
        fixed(charge.beta, 2)
    );
    if is_first {
        format!(
            "To prove that the algorithm does well, we divide each match’s value by the ratio we \
             aim for, 0.632, and share that between its two ends as dual variables: {shares}."
        )
    } else {
        format!("The proof shares {} / (1 − 1/e) according to {by}, as {shares}.", short(weight))
    }
}

fn probe(
    instance: &Instance,
    run: &Run,
    frame: &Frame,
    turn: usize,
    e: EdgeId,
    outcome: Outcome,
    charges: &[Charge],
) -> String {
    let edge = instance.graph.edges[e];
    let u = edge.u;
    let v = who(run, turn);
    let left = instance.graph.patience[edge.v].saturating_sub(frame.turns[turn].trials);
    let awaits_choice = run.pending().is_some() && frame.cursor == run.events.len();
    let goes_on =
        awaits_choice || run.events.get(frame.cursor).is_some_and(|next| next.turn == turn);
    let charge = charges.iter().position(|charge| charge.event + 1 == frame.cursor);
    match outcome {
        Outcome::Matched => {
            let then = match charge {
                Some(at) => split(run, &charges[at], edge.w, at == 0),
                None => format!("The total is now {}.", amount(instance, frame.value)),
            };
            format!(
                "The probe succeeds: the edge is {{+|active}}, and {v} is matched to {u} for {}. \
                 {then}",
                amount(instance, edge.w)
            )
        }
        Outcome::Blocked => format!(
            "The edge to {u} is {{+|active}}, but {u} is already matched. {v} has committed to \
             it, and leaves unmatched."
        ),
        Outcome::Ignored => format!(
            "The edge to {u} is {{+|active}}, but {v} has already committed to an earlier one, so \
             it is ignored."
        ),
        Outcome::Inactive => {
            let then = match left {
                0 => format!("{v} has no probe left, and leaves unmatched."),
                _ if goes_on || run.conditions.knows == Knowledge::Everything => {
                    format!("{v} has {} left.", plural(left, "probe", "probes"))
                }
                _ => "No more probes are planned.".into(),
            };
            let p = instance.entry(e).p.label();
            format!(
                "The probe of {u} had probability {p}, and fails: the edge is {{-|inactive}}. \
                 {then}"
            )
        }
    }
}

fn arrival(instance: &Instance, run: &Run, frame: &Frame, turn: usize) -> String {
    let Instance { doc, graph, .. } = instance;
    let arriver = run.turns[turn].arriver;
    let when = match run.conditions.arrival {
        Arrival::Random => format!("at time {}", fixed(arriver.time, 2)),
        Arrival::Fixed => format!("as number {} of {}", turn + 1, run.turns.len()),
        Arrival::Iid => format!("in round {} of {}", turn + 1, run.turns.len()),
    };
    let edges = graph.star(arriver.v).edges;
    let count = edges.iter().filter(|edge| frame.matched_by[edge.u].is_none()).count();
    let offline = doc.vocabulary.noun_or(Term::Offline, "neighbour", "neighbours");
    let available = Noun {
        one: format!("available {}", offline.one),
        many: format!("available {}", offline.many),
    };
    let neighbours = literal(&available.counted(count));
    let patience = if doc.has_patience_one() {
        "one probe".into()
    } else {
        format!("*patience* {}", doc.online[arriver.v].patience_label())
    };
    format!("{} arrives {when}, with {neighbours} and {patience}.", who(run, turn))
}

/// Markup for the step that `frame` has just taken. `charges` is empty where the charging is not
/// defined. `own_words` tells of what differs between algorithms: the preparation, a plan and a
/// choice.
pub(crate) fn sentence(
    instance: &Instance,
    run: &Run,
    frame: &Frame,
    charges: &[Charge],
    own_words: impl Fn(&Moment) -> String,
) -> String {
    let Some(&Event { turn, step }) =
        frame.cursor.checked_sub(1).and_then(|last| run.events.get(last))
    else {
        return opening(instance, run);
    };
    let moment = Moment { instance, run, frame, event: Event { turn, step } };
    // A run without arrivals can have this step, so it belongs to no turn.
    if step == Step::Prepare {
        return own_words(&moment);
    }
    let graph = &instance.graph;
    let v = who(run, turn);
    let state = &run.turns[turn].state;
    let simulated = |stops: bool| {
        if stops {
            "It succeeds, so the turn ends without a match."
        } else {
            "It fails, so the turn goes on."
        }
    };
    match step {
        Step::Arrive => arrival(instance, run, frame, turn),
        Step::Pass => format!(
            "{v} is passed over: the algorithm only observes until arrival {}. Its edges still \
             count in later LPs.",
            run.passed_over() + 1
        ),
        Step::Solve => {
            let value = state.get::<LpNote>().map_or_else(String::new, |lp| lp.value.label(2));
            format!(
                "The LP is solved again for the {} so far, and its optimal value is {value}. Only \
                 the variables {{x|x}} on the edges of {v} will be used.",
                plural(turn + 1, "arrival", "arrivals")
            )
        }
        Step::Round(at) => {
            moment.state::<Draw>().rounding.get(at).map_or_else(String::new, |step| {
                let shape = if step.is_cycle { "cycle" } else { "path" };
                let cells = plural(step.walk.len(), "fractional variable", "fractional variables");
                format!(
                    "Dependent rounding takes a {shape} of {cells} and moves them by ±{}. This \
                     direction had probability {}, which preserves the expectation of each.",
                    short(step.shift.abs()),
                    short(step.probability)
                )
            })
        }
        Step::Probe(e, outcome) => probe(instance, run, frame, turn, e, outcome, charges),
        Step::Simulate { edge, stops } => format!(
            "{v} does not probe {}, and only simulates the probe, with success probability {}. {}",
            graph.edges[edge].u,
            instance.entry(edge).p.label(),
            simulated(stops)
        ),
        Step::Empty { stops } => format!(
            "This trial of {v} is empty. A probe is simulated, so that later trials keep their \
             probabilities. {}",
            simulated(stops)
        ),
        Step::Unaffordable(_) | Step::Leave => String::new(),
        Step::Plan | Step::Choose(_) | Step::Prepare => own_words(&moment),
    }
}
