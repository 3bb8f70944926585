//! LP-uniform, and how Algorithm 6 rounds one vertex's table of trials.

use crate::course::prelude::*;
use crate::display::figures::{Link, LinkState, Node, NodeState, Picture};
use crate::model::{Instance, Refusal, World};
use crate::run::{Rounder, RoundingStep, Trial, TrialVariable};

const P: f64 = 0.5;
/// Tables of three vertices against two trials. Each has a cycle, and leaves the first trial empty
/// at times.
const TABLES: [[[f64; 2]; 3]; 3] = [
    [[0.4, 0.3], [0.2, 0.4], [0.0, 0.3]],
    [[0.1, 0.5], [0.5, 0.2], [0.0, 0.3]],
    [[0.3, 0.2], [0.2, 0.6], [0.0, 0.2]],
];

fn uniform_page(scenario: &Scenario) -> PageResult {
    let (trials, lists) = (
        scenario.value(Measure::LpUniform)?,
        scenario.worth(&crate::course::walkthroughs::lp_new::solved(scenario)?.z),
    );
    let (e, length) = (scenario.edge(), scenario.vary(&[3, 2, 4]));
    let edge = scenario.graph.edges[e];
    let answer = Answer::number(
        libm::pow(1.0 - edge.p, f64::from(length - 1)),
        format!("(1 − {})^{}", short(edge.p), length - 1),
    )
    .slip(
        libm::pow(1.0 - edge.p, f64::from(length)),
        "Only the trials before it must fail, and not this one.",
    );
    let numbers = format!("{} {} {}", n3(lists), eq(trials, lists), n3(trials));
    Ok(page!(numbers, equal(trials, lists); v = edge.v, p = short(edge.p), length)
        .show("The graph", scenario.picture())
        .asking(answer))
}

/// On the graph in hand if Algorithm 6 has something to round there.
pub(crate) fn uniform(scenario: &Scenario) -> PageResult {
    let mixed = Setup { mixed: true, ..scenario.setup() };
    let run = crate::run::record(
        scenario.graph,
        mixed,
        &scenario.world(),
        &scenario.arrivals(&scenario.world()),
    );
    let rounds = run.is_ok_and(|run| {
        run.events.iter().any(|event| matches!(event.step, crate::run::Step::Round(_)))
    });
    match uniform_page(scenario) {
        Ok(page) if rounds => Ok(page),
        _ => example("one-chance-each")
            .and_then(|own| Ok(uniform_page(&scenario.on(&own))?.about(&own))),
    }
}

pub(crate) fn vertex() -> Result<Instance, Refusal> {
    star(2, (0..3).map(|_| (P.to_string(), 1.0)))
}

pub(crate) fn cells(scenario: &Scenario) -> Vec<TrialVariable> {
    let table = scenario.vary(&TABLES);
    let all = (0..3).flat_map(|u| {
        (0..2).map(move |trial| TrialVariable { edge: EdgeId(u), trial, y: table[u][trial] })
    });
    all.filter(|cell| cell.y > 0.0).collect()
}

pub(crate) fn rounded(cells: &[TrialVariable], world: &World) -> (Vec<Trial>, Vec<RoundingStep>) {
    let (mut plan, mut steps) = (Vec::new(), Vec::new());
    Rounder::default().plan(cells, P, world.algorithm_randomness(), &mut plan, Some(&mut steps));
    (plan, steps)
}

pub(crate) fn worlds(scenario: &Scenario) -> impl Iterator<Item = World> {
    (0..RUNS as u32).map(|trial| scenario.world().trial(trial))
}

/// Vertices against trials, with these values on the edges, and the signs of a walk.
fn drawn(own: &Instance, cells: &[TrialVariable], values: &[f64], walk: &[usize]) -> Picture {
    // Past the real vertices, so that pointing at a trial lights up none of them.
    let trial = |at: usize| Node {
        water: 0.0,
        index: own.graph.online_count() + at,
        name: (at + 1).to_string(),
        state: NodeState::Plain,
        ring: None,
        notes: Vec::new(),
        gauge: None,
    };
    let link = |(at, (cell, &y)): (usize, (&TrialVariable, &f64))| {
        let sign = walk
            .iter()
            .position(|&own| own == at)
            .map(|place| if place % 2 == 0 { " +" } else { " −" });
        let state = match sign {
            Some(_) => LinkState::Planned,
            None if y == 1.0 => LinkState::Matched,
            None if y == 0.0 => LinkState::Unseen,
            None => LinkState::Idle,
        };
        let label = (short((y * 1e3).round() / 1e3) + sign.unwrap_or_default()).into();
        Link {
            edge: EdgeId(at),
            ends: (cell.edge.0, cell.trial),
            state,
            label,
            in_focus: true,
            ..Link::default()
        }
    };
    Picture {
        online: (0..2).map(trial).collect(),
        links: cells.iter().zip(values).enumerate().map(link).collect(),
        headings: ["offline", "trials"].map(String::from),
        ..Picture::whole(own, Arrival::Fixed).bare()
    }
}

/// One shift of one rounding, and the room that it had each way.
struct Shift {
    own: Instance,
    cells: Vec<TrialVariable>,
    before: Vec<f64>,
    step: RoundingStep,
    knob: Control,
}

impl Shift {
    fn new(scenario: &Scenario) -> Result<Self, Refusal> {
        let cells = cells(scenario);
        let steps = rounded(&cells, &scenario.world()).1;
        let (count, knob) = scenario.count_knob("Shift", 1, 1, steps.len());
        let before = count.checked_sub(2).map_or_else(
            || cells.iter().map(|cell| cell.y).collect(),
            |last| steps[last].after.clone(),
        );
        Ok(Self { own: vertex()?, cells, before, step: steps[count - 1].clone(), knob })
    }

    /// The room of each edge of the walk, if those at even places rise or fall.
    fn rooms(&self, rises: bool) -> Vec<f64> {
        let room = |(place, &at): (usize, &usize)| {
            if (place % 2 == 0) == rises { 1.0 - self.before[at] } else { self.before[at] }
        };
        self.step.walk.iter().enumerate().map(room).collect()
    }

    fn room(&self, rises: bool) -> f64 {
        self.rooms(rises).into_iter().fold(1.0, f64::min)
    }

    fn exhibit(self, page: Page) -> Page {
        let way = if self.step.shift > 0.0 { "rose" } else { "fell" };
        let shape = if self.step.is_cycle { "A cycle, in bold" } else { "A maximal path, in bold" };
        page.show(shape, drawn(&self.own, &self.cells, &self.before, &self.step.walk))
            .aside(
                format!("After the + edges {way} by {}", short(self.step.shift.abs())),
                drawn(&self.own, &self.cells, &self.step.after, &[]),
            )
            .with(self.knob)
            .with(Control::NewDraw)
            .about(&self.own)
    }
}

/// The largest sum of these values at a vertex or at a trial.
fn largest_sum(cells: &[TrialVariable], values: &[f64]) -> f64 {
    let sum = |is_own: &dyn Fn(&TrialVariable) -> bool| {
        cells.iter().zip(values).filter(|own| is_own(own.0)).map(|own| own.1).sum::<f64>()
    };
    largest((0..3).flat_map(|at| [sum(&|cell| cell.edge.0 == at), sum(&|cell| cell.trial == at)]))
}

/// Whether the values after each step of a rounding are a fractional matching, and the last of them
/// integral.
pub(crate) fn ends_in_matching(cells: &[TrialVariable], steps: &[Vec<f64>]) -> bool {
    steps.iter().all(|values| at_most(largest_sum(cells, values), 1.0))
        && steps.last().is_some_and(|last| last.iter().all(|y| y.fract() == 0.0))
}

/// Whether each cell ended at 1 about as often as its value says.
pub(crate) fn preserves_marginals(cells: &[TrialVariable], frequencies: &[f64]) -> bool {
    cells.iter().zip(frequencies).all(|(cell, &frequency)| is_plausible(frequency, RUNS, cell.y))
}

pub(crate) fn walk(scenario: &Scenario) -> PageResult {
    let shift = Shift::new(scenario)?;
    let holds = worlds(scenario).all(|world| {
        let steps: Vec<Vec<f64>> =
            rounded(&shift.cells, &world).1.into_iter().map(|step| step.after).collect();
        ends_in_matching(&shift.cells, &steps)
    });
    let answer = Answer::number(
        shift.room(true),
        format!("min \\, ({})", joined(shift.rooms(true).into_iter().map(short), ", ")),
    )
    .slip(shift.room(false), "That is the largest shift in the opposite direction.");
    let top = largest_sum(&shift.cells, &shift.step.after);
    Ok(shift.exhibit(
        page!(format!("\\text{{the largest sum now: }} {} {} 1", n2(top), leq(top, 1.0)), holds)
            .asking(answer),
    ))
}

pub(crate) fn direction(scenario: &Scenario) -> PageResult {
    let shift = Shift::new(scenario)?;
    let mut shares = vec![0.0; shift.cells.len()];
    for last in worlds(scenario).filter_map(|world| rounded(&shift.cells, &world).1.pop()) {
        shares.iter_mut().zip(last.after).for_each(|(share, y)| *share += y / RUNS);
    }
    let holds = preserves_marginals(&shift.cells, &shares);
    let (up, down, first) = (shift.room(true), shift.room(false), shift.cells[0].y);
    let answer = Answer::number(
        down / (up + down),
        format!("\\frac{{{0}}}{{{1} + {0}}}", short(down), short(up)),
    )
    .slip(up / (up + down), "The larger shift must be the less likely one.")
    .slip(0.5, "With equal probabilities, the larger shift would change the expectation.");
    let numbers = format!(
        "{}, \\text{{ trial 1: }} {} {} {}",
        Offline(0),
        n3(shares[0]),
        near(shares[0], RUNS, first),
        short(first)
    );
    Ok(shift.exhibit(page!(numbers, holds; up = short(up), down = short(down)).asking(answer)))
}

pub(crate) fn empty_trial(scenario: &Scenario) -> PageResult {
    let (own, cells, mut shares) = (vertex()?, cells(scenario), vec![0.0; 3]);
    for world in worlds(scenario) {
        let ends_turn = |trial: &Trial| match *trial {
            Trial::Probe(e) => world.is_active(&own.graph, &own.graph.edges[e], 0),
            _ => scenario.twist != Twist::NoRandomness && *trial == Trial::Empty { stops: true },
        };
        rounded(&cells, &world)
            .0
            .into_iter()
            .find(ends_turn)
            .and_then(Trial::edge)
            .into_iter()
            .for_each(|e| shares[e] += 1.0 / RUNS);
    }
    let wanted = |e: EdgeId| {
        cells
            .iter()
            .filter(|cell| cell.edge == e)
            .map(|cell| cell.y * [1.0, 1.0 - P][cell.trial] * P)
            .sum::<f64>()
    };
    // Skipping the coin adds to every vertex, so their sum shows it best.
    let (all, sum) = (shares.iter().sum::<f64>(), own.graph.edge_ids().map(wanted).sum::<f64>());
    let mut table = Table::new(["Vertex", "The formula", "In 2,000 turns"]);
    own.graph.edge_ids().for_each(|e| {
        _ = table.row([own.graph.edges[e].u.to_string(), n3(wanted(e)), n3(shares[e])])
    });
    let last = worlds(scenario)
        .map(|world| rounded(&cells, &world))
        .find(|done| matches!(done.0[..], [Trial::Empty { .. }, _]));
    let values = last.and_then(|mut done| done.1.pop()).ok_or("no trial was empty")?.after;
    Ok(page!(
        format!("\\text{{all commitments: }} {} {} {}", n3(all), near(all, RUNS, sum), n3(sum)),
        is_plausible(all, RUNS, sum) && own.graph.edge_ids().all(|e| is_plausible(shares[e], RUNS, wanted(e)));
        p = P, rest = 1.0 - P,
    )
    .show("The probabilities $y^i$", drawn(&own, &cells, &cells.iter().map(|cell| cell.y).collect::<Vec<_>>(), &[]))
    .show("A rounding that leaves trial 1 empty", drawn(&own, &cells, &values, &[]))
    .aside("The probability of a commitment", table)
    .with(Control::NewDraw)
    .about(&own))
}
