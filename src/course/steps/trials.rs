//! LP-uniform, and how Algorithm 6 rounds one vertex's table of trials.

use super::relaxations::solved;
use crate::course::prelude::*;
use crate::display::figures::{Link, LinkState, Node, NodeState, Picture};
use crate::model::{Instance, Refusal, World};
use crate::run::{Rounder, RoundingStep, Step, Trial, TrialVariable, record};

/// The probability of every edge in the example.
const P: f64 = 0.5;
/// Tables of three vertices against two trials. Each has a cycle, and leaves the first trial empty
/// at times.
const TABLES: [[[f64; 2]; 3]; 3] = [
    [[0.4, 0.3], [0.2, 0.4], [0.0, 0.3]],
    [[0.1, 0.5], [0.5, 0.2], [0.0, 0.3]],
    [[0.3, 0.2], [0.2, 0.6], [0.0, 0.2]],
];

/// The step `uniform`, on the graph of this scenario.
fn uniform_page(scenario: &Scenario) -> PageResult {
    let trials = scenario.value(Measure::LpUniform)?;
    let lists = scenario.worth(&solved(scenario)?.z);
    let e = scenario.edge();
    let length = scenario.vary(&[3, 2, 4]);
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

/// Introduces LP-uniform, on the graph in hand if Algorithm 6 has something to round there, and
/// otherwise on an example. The tick compares its value with that of LP-new.
pub(crate) fn uniform(scenario: &Scenario) -> PageResult {
    let mixed = Setup { mixed: true, ..scenario.setup() };
    let run =
        record(scenario.graph, mixed, &scenario.world(), &scenario.arrivals(&scenario.world()));
    let rounds =
        run.is_ok_and(|run| run.events.iter().any(|event| matches!(event.step, Step::Round(_))));
    match uniform_page(scenario) {
        Ok(page) if rounds => Ok(page),
        _ => {
            let instance = example("one-chance-each")?;
            Ok(uniform_page(&scenario.on(&instance))?.about(&instance))
        }
    }
}

/// The example that is rounded: one online vertex with patience 2 and three equal edges.
pub(crate) fn vertex() -> Result<Instance, Refusal> {
    star(2, (0..3).map(|_| (P.to_string(), 1.0)))
}

/// The positive entries of this case's table.
pub(crate) fn cells(scenario: &Scenario) -> Vec<TrialVariable> {
    let table = scenario.vary(&TABLES);
    let all = (0..3).flat_map(|u| {
        (0..2).map(move |trial| TrialVariable { edge: EdgeId(u), trial, y: table[u][trial] })
    });
    all.filter(|cell| cell.y > 0.0).collect()
}

/// Rounds the table with the random draws of `world`. Returns the trials, and the shifts that led
/// to them.
pub(crate) fn rounded(cells: &[TrialVariable], world: &World) -> (Vec<Trial>, Vec<RoundingStep>) {
    let (mut plan, mut steps) = (Vec::new(), Vec::new());
    Rounder::default().plan(cells, P, world.algorithm_randomness(), &mut plan, Some(&mut steps));
    (plan, steps)
}

/// The independent worlds over which the ticks of the rounding are sampled.
pub(crate) fn worlds(scenario: &Scenario) -> impl Iterator<Item = World> {
    (0..RUNS as u32).map(|trial| scenario.world().trial(trial))
}

/// Vertices against trials, with these values on the edges, and the signs of a walk.
fn drawn(instance: &Instance, cells: &[TrialVariable], values: &[f64], walk: &[usize]) -> Picture {
    // Past the real vertices, so that pointing at a trial lights up none of them.
    let trial = |at: usize| Node {
        water: 0.0,
        index: instance.graph.online_count() + at,
        name: (at + 1).to_string(),
        state: NodeState::Plain,
        ring: None,
        notes: Vec::new(),
        gauge: None,
        meters: Vec::new(),
    };
    let link = |(at, (cell, &y)): (usize, (&TrialVariable, &f64))| {
        let sign = walk
            .iter()
            .position(|&walked| walked == at)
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
        ..Picture::whole(instance, Arrival::Fixed).bare()
    }
}

/// One shift of one rounding, and the room that it had each way.
struct Shift {
    instance: Instance,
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
        let before = match count.checked_sub(2) {
            Some(previous) => steps[previous].after.clone(),
            None => cells.iter().map(|cell| cell.y).collect(),
        };
        Ok(Self { instance: vertex()?, cells, before, step: steps[count - 1].clone(), knob })
    }

    /// The room of each edge of the walk, if those at even places rise or fall.
    fn rooms(&self, rises: bool) -> Vec<f64> {
        let room = |(place, &at): (usize, &usize)| {
            if (place % 2 == 0) == rises { 1.0 - self.before[at] } else { self.before[at] }
        };
        self.step.walk.iter().enumerate().map(room).collect()
    }

    /// The largest shift in this direction that keeps every value between 0 and 1.
    fn room(&self, rises: bool) -> f64 {
        self.rooms(rises).into_iter().fold(1.0, f64::min)
    }

    /// Adds the table before and after the shift to a page.
    fn exhibit(self, page: Page) -> Page {
        let way = if self.step.shift > 0.0 { "rose" } else { "fell" };
        let shape = if self.step.is_cycle { "A cycle, in bold" } else { "A maximal path, in bold" };
        page.show(shape, drawn(&self.instance, &self.cells, &self.before, &self.step.walk))
            .aside(
                format!("After the + edges {way} by {}", short(self.step.shift.abs())),
                drawn(&self.instance, &self.cells, &self.step.after, &[]),
            )
            .with(self.knob)
            .with(Control::NewDraw)
            .about(&self.instance)
    }
}

/// The largest sum of these values at a vertex or at a trial.
fn largest_sum(cells: &[TrialVariable], values: &[f64]) -> f64 {
    let sum = |counts: &dyn Fn(&TrialVariable) -> bool| {
        cells.iter().zip(values).filter(|(cell, _)| counts(cell)).map(|(_, y)| y).sum::<f64>()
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

/// Shows one shift along a cycle or a maximal path. The tick checks, in every sampled rounding,
/// that each shift leaves a fractional matching and that the last leaves an integral one.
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
    let numbers = format!("\\text{{the largest sum now: }} {} {} 1", n2(top), leq(top, 1.0));
    Ok(shift.exhibit(page!(numbers, holds).asking(answer)))
}

/// Shows with what probability a shift goes each way. The tick compares how often each cell is
/// rounded to 1 with its value in the table.
pub(crate) fn direction(scenario: &Scenario) -> PageResult {
    let shift = Shift::new(scenario)?;
    let mut frequencies = vec![0.0; shift.cells.len()];
    for last in worlds(scenario).filter_map(|world| rounded(&shift.cells, &world).1.pop()) {
        for (frequency, y) in frequencies.iter_mut().zip(last.after) {
            *frequency += y / RUNS;
        }
    }
    let holds = preserves_marginals(&shift.cells, &frequencies);
    let (up, down) = (shift.room(true), shift.room(false));
    let first = shift.cells[0].y;
    let answer = Answer::number(
        down / (up + down),
        format!("\\frac{{{0}}}{{{1} + {0}}}", short(down), short(up)),
    )
    .slip(up / (up + down), "The larger shift must be the less likely one.")
    .slip(0.5, "With equal probabilities, the larger shift would change the expectation.");
    let numbers = format!(
        "{}, \\text{{ trial 1: }} {} {} {}",
        Offline(0),
        n3(frequencies[0]),
        near(frequencies[0], RUNS, first),
        short(first)
    );
    Ok(shift.exhibit(page!(numbers, holds; up = short(up), down = short(down)).asking(answer)))
}

/// Shows a rounding that leaves a trial empty, where a random draw may still end the turn. The tick
/// compares the sampled commitments to each vertex, and their sum, with the formula.
pub(crate) fn empty_trial(scenario: &Scenario) -> PageResult {
    let instance = vertex()?;
    let cells = cells(scenario);
    let mut frequencies = [0.0; 3];
    for world in worlds(scenario) {
        let ends_turn = |trial: &Trial| match *trial {
            Trial::Probe(e) => world.is_active(&instance.graph, &instance.graph.edges[e], 0),
            _ => scenario.twist != Twist::SkipsEmptyTrial && *trial == Trial::Empty { stops: true },
        };
        let (plan, _) = rounded(&cells, &world);
        if let Some(e) = plan.into_iter().find(ends_turn).and_then(Trial::edge) {
            frequencies[e] += 1.0 / RUNS;
        }
    }
    let wanted = |e: EdgeId| {
        cells
            .iter()
            .filter(|cell| cell.edge == e)
            .map(|cell| cell.y * [1.0, 1.0 - P][cell.trial] * P)
            .sum::<f64>()
    };
    // Skipping the random draw adds to every vertex, so their sum shows it best.
    let all: f64 = frequencies.iter().sum();
    let sum: f64 = instance.graph.edge_ids().map(wanted).sum();
    let mut table = Table::new(["Vertex", "The formula", "In 2,000 turns"]);
    for e in instance.graph.edge_ids() {
        table.row([instance.graph.edges[e].u.to_string(), n3(wanted(e)), n3(frequencies[e])]);
    }
    let with_empty_trial = worlds(scenario)
        .map(|world| rounded(&cells, &world))
        .find(|(plan, _)| matches!(plan[..], [Trial::Empty { .. }, _]));
    let last_shift = with_empty_trial.and_then(|(_, mut shifts)| shifts.pop());
    let values = last_shift.ok_or("no trial was empty")?.after;
    let fractional: Vec<f64> = cells.iter().map(|cell| cell.y).collect();
    let numbers =
        format!("\\text{{all commitments: }} {} {} {}", n3(all), near(all, RUNS, sum), n3(sum));
    let holds = is_plausible(all, RUNS, sum)
        && instance.graph.edge_ids().all(|e| is_plausible(frequencies[e], RUNS, wanted(e)));
    Ok(page!(numbers, holds; p = P, rest = 1.0 - P)
        .show("The probabilities $y^i$", drawn(&instance, &cells, &fractional, &[]))
        .show("A rounding that leaves trial 1 empty", drawn(&instance, &cells, &values, &[]))
        .aside("The probability of a commitment", table)
        .with(Control::NewDraw)
        .about(&instance))
}
