//! Why this arrival probes what it does: its ranking, its table, its tree of lists, or its
//! rounding.

use super::{Moment, who};
use crate::display::figures::{Panel, Table, TableCell, Tone, Tree};
use crate::display::markup::{joined, refs};
use crate::model::probing::ListOptimizer;
use crate::model::{EdgeId, Graph, Offline, Online, precise, short, sort_by_number};
use crate::run::{Choice, Draw, Run, Step, TrialVariable};

const MOST_ROWS: usize = 40;
const SHORT_LIST: usize = 8;
const MOST_COLUMNS: usize = 5;
const MOST_TRIALS: usize = 12;
/// A dynamic program with more cells than this is not tabulated.
const MOST_DP_CELLS: usize = 100_000;

/// The neighbours of the arriving vertex by decreasing w·p.
pub(crate) fn by_gain(moment: &Moment) -> Option<Panel> {
    by_score(moment, "weight × probability", None)
}

/// The neighbours by decreasing w·p, times `factor` if there is one, each with its verdict.
/// `heading` names that score.
pub(crate) fn by_score(
    moment: &Moment,
    heading: &str,
    factor: Option<&dyn Fn(Offline) -> f64>,
) -> Option<Panel> {
    let Moment { run, frame, .. } = moment;
    let graph = moment.graph();
    let list = moment.shown_list();
    let list = list.as_deref();
    let mut edges = graph.star(moment.v()).by_gain.to_vec();
    let is_scaled = factor.is_some();
    let factor = |e: EdgeId| factor.map(|factor| factor(graph.edges[e].u));
    let score = |e: EdgeId| graph.edges[e].gain() * factor(e).unwrap_or(1.0);
    if is_scaled {
        sort_by_number(&mut edges, |&e| -score(e));
    }
    let available = frame.available_at_turn();
    // In a long list the matched vertices would push the chosen one out of sight.
    if edges.len() > SHORT_LIST {
        let mut matched_count = 0;
        edges.retain(|&e| {
            if available[graph.edges[e].u] {
                return true;
            }
            matched_count += 1;
            matched_count <= 2
        });
    }
    let mut table = Table::new(["Vertex", heading, "Verdict"]);
    let place = |e: EdgeId| list?.iter().position(|&planned| planned == e);
    let is_listed = |&(at, e): &(usize, EdgeId)| at < 2 * SHORT_LIST || place(e).is_some();
    for (_, e) in edges.into_iter().enumerate().filter(is_listed).take(2 * MOST_ROWS) {
        let edge = graph.edges[e];
        let product =
            joined([Some(edge.w), Some(edge.p), factor(e)].into_iter().flatten().map(short), " × ");
        let matched_by = if available[edge.u] { None } else { frame.matched_by[edge.u] };
        let (verdict, tone) = match (place(e), matched_by) {
            (_, Some(turn)) => (format!("matched to {}", who(graph, run, turn)), Tone::Struck),
            (Some(0), _) if list.is_some_and(|list| list.len() == 1) => {
                ("best available".into(), Tone::Chosen)
            }
            (Some(place), _) => (format!("probe {}", place + 1), Tone::Chosen),
            _ => ("available".into(), Tone::Plain),
        };
        table
            .row([edge.u.to_string(), format!("{product} = {}", short(score(e))), verdict])
            .toned(tone)
            .about(refs(graph, [e]));
    }
    Some(Panel::new(moment.question(), table))
}

/// The table of OPT(v, R). `list` marks the cells that the best list passes through.
pub(crate) fn dp_table(graph: &Graph, v: Online, available: &[bool], list: &[EdgeId]) -> Table {
    let mut optimizer = ListOptimizer::default();
    optimizer.solve(&graph.star(v), |edge| available[edge.u]);
    let patience = optimizer.patience();
    let is_shown = patience * optimizer.candidates.len() <= MOST_DP_CELLS;
    if is_shown {
        optimizer.tabulate();
    }
    let column_count = if is_shown { patience.min(MOST_COLUMNS) } else { 0 };
    let columns = patience - column_count + 1..=patience;
    let heading = |k: usize| {
        if patience > 3 {
            format!("{k} left")
        } else {
            format!("{k} probe{}", if k == 1 { "" } else { "s" })
        }
    };
    let mut table = Table::new(
        ["Available".into(), "w".into(), "p".into()]
            .into_iter()
            .chain(columns.clone().map(heading)),
    );
    let mut left = patience;
    for (i, candidate) in optimizer.candidates.iter().enumerate().take(MOST_ROWS) {
        let is_listed = list.contains(&candidate.edge);
        let best = columns.clone().map(|k| TableCell {
            tone: Tone::chosen_if(is_listed && k == left),
            ..TableCell::from(short(optimizer.best(i, k)))
        });
        let name = graph.edges[candidate.edge].u;
        let fixed_part = [
            if is_listed { format!("*{name}*") } else { name.to_string() },
            precise(candidate.w),
            precise(candidate.p),
        ]
        .map(TableCell::from);
        table.row(fixed_part.into_iter().chain(best)).about(refs(graph, [candidate.edge]));
        left -= usize::from(is_listed);
    }
    table
}

/// Edges against trials. `walk` marks the cells that have just moved.
fn rounding_table(
    graph: &Graph,
    cells: &[TrialVariable],
    values: &[f64],
    walk: &[usize],
    shift: f64,
) -> Table {
    let trials = cells.iter().map(|cell| cell.trial + 1).max().unwrap_or(0).min(MOST_TRIALS);
    let mut table = Table::new(
        ["Vertex".into()].into_iter().chain((1..=trials).map(|trial| format!("trial {trial}"))),
    );
    let mut edges: Vec<EdgeId> = cells.iter().map(|cell| cell.edge).collect();
    edges.dedup();
    for e in edges.into_iter().take(MOST_ROWS) {
        let entry = |trial: usize| {
            let Some(at) = cells.iter().position(|cell| cell.edge == e && cell.trial == trial)
            else {
                return TableCell::from("0");
            };
            let arrow = walk
                .iter()
                .position(|&moved| moved == at)
                .map(|place| if (place % 2 == 0) == (shift > 0.0) { " ↑" } else { " ↓" });
            let value = short((values[at] * 1e3).round() / 1e3);
            let text = value + arrow.unwrap_or_default();
            TableCell { tone: Tone::chosen_if(arrow.is_some()), ..TableCell::from(text) }
        };
        let name = TableCell::from(graph.edges[e].u.to_string());
        table.row([name].into_iter().chain((0..trials).map(entry))).about(refs(graph, [e]));
    }
    table
}

fn rounding(graph: &Graph, v: &str, draw: &Draw, step: Step) -> Panel {
    let (done, is_moving) = match step {
        Step::Arrive | Step::Solve => (None, false),
        Step::Round(at) => (draw.rounding.get(at), true),
        _ => (draw.rounding.last(), false),
    };
    let values = match done {
        Some(done) => done.after.clone(),
        None => draw.cells.iter().map(|cell| cell.y).collect(),
    };
    let (walk, shift) = match done {
        Some(done) if is_moving => (&done.walk[..], done.shift),
        _ => (&[][..], 0.0),
    };
    Panel::new(
        format!("Rounding the trials of {v}"),
        rounding_table(graph, &draw.cells, &values, walk, shift),
    )
    .captioned(
        "Each cell is the probability that this trial is assigned to this vertex. Dependent \
         rounding makes each 0 or 1.",
    )
}

fn options(graph: &Graph, run: &Run, choice: &Choice) -> Table {
    let mut table = Table::new(["Move", "Expected gain", ""]);
    for (at, option) in choice.moves.iter().enumerate().take(MOST_ROWS) {
        let name = option.edge.map_or("end the turn".into(), |e| {
            format!("{} probes {}", who(graph, run, option.turn), graph.edges[e].u)
        });
        let is_chosen = choice.chosen == Some(at);
        let is_best = choice.cost_of(option) == Some(0.0);
        let note = match (is_chosen, is_best) {
            (true, true) => "chosen, best",
            (true, false) => "chosen",
            (false, true) => "best",
            (false, false) => "",
        };
        let gain = option.value.map_or("too large to compute".into(), short);
        table
            .row([name, gain, note.into()])
            .toned(Tone::chosen_if(is_chosen))
            .about(refs(graph, option.edge));
    }
    table
}

/// The moves of the last choice with their expected gains, or `None` before the first choice.
pub(crate) fn choice(moment: &Moment, title: &str) -> Option<Panel> {
    let table = options(moment.graph(), moment.run, moment.choice()?);
    Some(
        Panel::new(title, table).captioned("The gain counts this move and the best play after it."),
    )
}

/// How the list is drawn from an LP solution: the table of its dependent rounding if it has one,
/// and otherwise the tree of lists.
pub(crate) fn draw(moment: &Moment) -> Option<Panel> {
    let (name, draw) = (moment.who(), moment.state::<Draw>());
    if !draw.cells.is_empty() {
        return Some(rounding(moment.graph(), &name, &draw, moment.event.step));
    }
    let tree = Tree::new(moment.instance, moment.v(), &draw.lists, moment.shown_list().as_deref());
    let caption = "Each branch shows its probability, conditioned on the path so far.";
    Some(Panel::new(format!("The probe lists of {name}"), tree).captioned(caption))
}
