//! One plain sentence for each step, with the real numbers in it.

use super::who;
use crate::algorithms::{Algorithm, Event, Frame, Outcome, Run, Step, first_active};
use crate::analysis::charging::Charge;
use crate::markup::{abridged, plural};
use crate::model::{Arrival, EdgeId, Instance, fixed, short};
use crate::probing::list_value;

fn opening(run: &Run) -> String {
    let count = plural(run.turns.len(), "online vertex", "online vertices");
    match (run.setup.algorithm, run.setup.arrival) {
        _ if run.events.is_empty() => {
            "There is nothing to probe yet. Choose *Edit graph* to add vertices and edges.".into()
        }
        (Algorithm::Optimal, _) => format!(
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

fn plan(instance: &Instance, run: &Run, turn: usize) -> String {
    let (graph, v) = (&instance.graph, who(run, turn));
    let list: Vec<EdgeId> = run.turns[turn].plan.iter().filter_map(|trial| trial.edge()).collect();
    let names = abridged(list.iter().map(|&e| graph.edges[e].u), ", then ");
    let is_guided = run.setup.algorithm.has_forms() || run.setup.algorithm == Algorithm::AttenuatedRounding;
    match (run.setup.algorithm, list.first().map(|&e| graph.edges[e])) {
        (_, None) if is_guided => {
            format!("The draw from the LP solution gives {v} nothing to probe, so it leaves unmatched.")
        }
        (_, None) => format!("{v} has no free neighbour worth probing, so it leaves unmatched."),
        (Algorithm::StochasticGreedy, Some(edge)) => format!(
            "{v} picks {names}: weight × chance = {} × {} = {} is the best among its free neighbours.",
            short(edge.w),
            short(edge.p),
            short(edge.gain())
        ),
        (Algorithm::GreedyProbe, _) => {
            format!("{v} ranks its free neighbours by weight × chance, and will try {names}.")
        }
        (Algorithm::DpGreedy, _) => format!(
            "{v} will try {names}. That earns {} on average, and no list of free neighbours earns more.",
            short(list_value(graph, &list))
        ),
        (Algorithm::Ranking, _) => {
            format!("{v} scores its free neighbours, favouring low ranks, and will try {names}.")
        }
        _ => format!("{v} draws its probes from the LP solution: {names}. The draw ignores who is taken."),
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
            "The edge is {{+|active}}: {v} takes {u}. The proof scales its weight to {1} / (1 − 1/e), and at time {0} \
             splits it into the prices {{a|α = {2}}} and {{b|β = {3}}}.",
            fixed(charge.time, 2),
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
                _ if goes_on || run.setup.algorithm == Algorithm::Optimal => {
                    format!("It has {} left.", plural(left, "probe", "probes"))
                }
                _ => "It plans no more probes.".into(),
            };
            format!("{v} probes {u} (chance {}), and the edge is {{-|inactive}}. {then}", instance.entry(e).p.label())
        }
    }
}

fn choice(instance: &Instance, run: &Run, turn: usize, at: usize) -> String {
    let (choice, v) = (&run.choices[at], who(run, turn));
    let target = choice.taken().and_then(|taken| taken.edge).map(|e| instance.graph.edges[e].u);
    let act = target.map_or_else(|| format!("end the turn of {v}"), |u| format!("probe {u} from {v}"));
    match (run.setup.algorithm, choice.cost()) {
        (Algorithm::Optimal, _) => format!(
            "The best move is to {act}. With it, {} more is earned on average.",
            short(choice.best().unwrap_or(0.0))
        ),
        (_, None) => format!("You {act}. This graph is too large to price the choice."),
        (_, Some(0.0)) => format!("You {act}: {{+|a best choice}}. It costs nothing in expectation."),
        (_, Some(cost)) => {
            format!("You {act}. In expectation that {{-|costs {}}} against the best online choice.", short(cost))
        }
    }
}

/// Markup for the step that `frame` has just taken. `charges` is empty where the charging is not defined.
pub(crate) fn sentence(instance: &Instance, run: &Run, frame: &Frame, charges: &[Charge]) -> String {
    let Some(&Event { turn, step }) = frame.cursor.checked_sub(1).and_then(|last| run.events.get(last)) else {
        return opening(run);
    };
    if step == Step::Prepare {
        return match &run.lp {
            Some(lp) => format!(
                "The graph is known, so its LP is solved first: {}. Each {{x|x}} on an edge is the \
                 chance that an arrival probes it.",
                lp.value.label(2)
            ),
            None => "Each offline vertex draws a rank between 0 and 1. A low rank makes it more attractive.".into(),
        };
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
        Step::Choose(at) => choice(instance, run, turn, at),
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
        Step::Plan | Step::Prepare => plan(instance, run, turn),
    }
}

/// What a person's choices have cost so far.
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
