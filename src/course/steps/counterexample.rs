//! The graph on which Conjecture 4.1 fails: its upper-triangular part, the whole, and the
//! threshold. `gadget` has the steps about one gadget.

use super::games::with_rows;
use crate::analysis::duals::charging::g;
use crate::analysis::evaluation;
use crate::course::prelude::*;
use crate::display::figures::Picture;
use crate::experiments::{Scouts, refutation};
use crate::model::probing::list_value;
use crate::model::{Graph, Instance, Refusal, World, fixed, grouped, tied};
use crate::run::Runner;

/// The number of rungs in the sampled upper-triangular graph.
const LADDER: usize = 200;
const LADDER_RUNS: u32 = 1_000;

/// The title of a picture of `small_ladder`.
pub(crate) const SMALL_LADDER: &str = "An upper-triangular graph: u₁ is the lowest rung";

/// The upper-triangular graph with four rungs, which is small enough to draw and to solve exactly.
pub(crate) fn small_ladder() -> Result<Instance, Refusal> {
    with_rows(4, &(0..4).map(|climber| (0..=climber).collect()).collect::<Vec<_>>())
}

/// One arrival of a run, with its vertices by number.
struct ClimbTurn {
    time: f64,
    v: usize,
    matched: Option<usize>,
}

/// One run on a graph of the family, up to some time.
struct Climb {
    scouts: Scouts,
    arrivals: Vec<ClimbTurn>,
}

impl Climb {
    fn new(scenario: &Scenario, scouts: Scouts, graph: &Graph) -> Result<(Self, Run), Refusal> {
        let world = World::new(scenario.seed);
        let run = Runner::new(graph, scenario.setup())?
            .record(&world, &world.arrivals(graph, scenario.arrival, &[]))?;
        let mut arrivals: Vec<_> = run
            .turns
            .iter()
            .map(|turn| ClimbTurn { time: turn.arriver.time, v: turn.arriver.v.0, matched: None })
            .collect();
        for (_, turn, e) in run.matches() {
            arrivals[turn].matched = Some(graph.edges[e].u.0);
        }
        Ok((Self { scouts, arrivals }, run))
    }

    fn until(mut self, time: f64) -> Self {
        self.arrivals.retain(|turn| turn.time <= time);
        self
    }

    /// The time and highest rung of each arrival that is wanted, given its number and its match. An
    /// owner stands at its signal.
    fn dots(&self, is_wanted: impl Fn(usize, Option<usize>) -> bool) -> Vec<(f64, f64)> {
        let height = |v: usize| {
            v.checked_sub(self.scouts.rungs).map_or(v, |gadget| self.scouts.first_signal + gadget)
        };
        self.arrivals
            .iter()
            .filter(|turn| is_wanted(turn.v, turn.matched))
            .map(|turn| (turn.time, height(turn.v) as f64))
            .collect()
    }

    /// With the axes that the finished run needs, so that they stand still while it plays.
    fn chart(&self) -> Chart {
        let (rungs, climbers) = (self.scouts.rungs, self.scouts.climbers());
        let chart = Chart::new("time y", "highest adjacent rung").framed((1.0, rungs as f64));
        chart
            .with(
                "climber, matched",
                Ink::GoodMid,
                Style::Specks,
                self.dots(|v, got| v < climbers && got.is_some()),
            )
            .with(
                "climber, unmatched",
                Ink::Faint,
                Style::Specks,
                self.dots(|v, got| v < climbers && got.is_none()),
            )
    }

    /// The number of matched rungs, as a curve over time.
    fn front(&self) -> Vec<(f64, f64)> {
        let filled = self.dots(|_, got| got.is_some_and(|u| u < self.scouts.rungs));
        [(0.0, 0.0)]
            .into_iter()
            .chain(filled.iter().zip(1..).map(|(dot, count)| (dot.0, f64::from(count))))
            .collect()
    }
}

fn clock(scenario: &Scenario, usual: f64) -> (f64, Control) {
    scenario.knob((0.0, 1.0, 0.01), usual, |time| format!("Time y = {}", n2(time)))
}

/// Shows the front of matched rungs rising in one run on the upper-triangular graph. The tick
/// compares the sample mean of the matched weight with `Scouts::upper_triangular_value`.
pub(crate) fn ladder(scenario: &Scenario) -> PageResult {
    let (scouts, size) = (Scouts::upper_triangular(LADDER), LADDER as f64);
    let instance = Instance::new(scouts.document());
    let (time, knob) = clock(scenario, 1.0);
    let passed = scenario.vary(&[0.4, 0.25, 0.55, 0.1]);
    let (climb, _) = Climb::new(scenario, scouts, &instance.graph)?;
    let climb = climb.until(time);
    let chart = climb.chart().with("the front", Ink::Text, Style::Line, climb.front());
    let limit = curve(0.0, 1.0, |y| -size * libm::expm1(-y));
    let tally =
        evaluation::sample(&instance.graph, scenario.setup(), 7, 0..LADDER_RUNS, &mut |_| {})?;
    let (mean, formula) = (tally.mean(), Scouts::upper_triangular_value(size));
    // A run's standard deviation is under 3 at this size.
    let agrees = (mean - formula).abs() <= 5.0 * 3.0 / f64::from(LADDER_RUNS).sqrt();
    let numbers =
        format!("{} {} {}", fixed(mean, 1), if agrees { '≈' } else { '≠' }, fixed(formula, 1));
    let runs = grouped(LADDER_RUNS.into());
    Ok(page!(numbers, agrees; size, passed = short(100.0 * passed), runs)
        .show(
            format!("One run on {size} rungs"),
            chart.clone().with("n (1 − exp(−y))", Ink::Critical, Style::Dashed, limit),
        )
        .posing(format!("One run on {size} rungs"), chart)
        .posing(SMALL_LADDER, Picture::whole(&small_ladder()?, Arrival::Random).bare())
        .asking(
            Answer::number(1.0 - passed, format!("1 − {passed}"))
                .slip(passed, "That is the probability that it stays unmatched."),
        )
        .with(Control::Play(knob.into()))
        .about(&instance))
}

/// Shows that a climber treats a signal like an ordinary rung. The tick checks, for every available
/// set, that it probes only the lowest rung and earns that rung's base weight.
pub(crate) fn disguise(scenario: &Scenario) -> PageResult {
    disguise_in(scenario, |climber| climber)
}

/// The step `disguise`, after `built` has changed the graph of one climber and three rungs.
pub(crate) fn disguise_in(scenario: &Scenario, built: fn(Instance) -> Instance) -> PageResult {
    let scouts = Scouts::new(Scouts::RUNGS);
    let rungs =
        [scouts.first_signal - 1, scouts.first_signal, scouts.first_signal + scouts.gadgets];
    let instance = built(listed(&scouts.climber_rows(rungs))?);
    let scenario = scenario.on(&instance);
    let mut table = Table::new(["Available", "It probes", "Expected weight"]);
    let mut faults = 0;
    for set in scenario.subsets(Online(0)) {
        let list = scenario.list(Online(0), &scenario.available(&set))?;
        let value = list_value(scenario.graph, &list);
        faults += usize::from(list != set[..1] || !tied(value, scouts.base_weight(rungs[set[0]])));
        table.row([scenario.ends(&set), scenario.ends(&list), fixed(value, 9)]);
    }
    Ok(page!(
        format!("\\text{{sets: }} {} \\quad \\text{{exceptions: }} {faults}", table.rows.len()),
        faults == 0
    )
    .show("A climber, and a signal between two ordinary rungs", scenario.picture())
    .aside("Its choice", table)
    .posing(SMALL_LADDER, Picture::whole(&small_ladder()?, Arrival::Random).bare())
    .about(&instance))
}

/// Shows one run on the whole counterexample. The tick checks that a scout plans its signal and
/// then its prize if and only if both are available and every rung below the gate is matched, and
/// that some scout does.
pub(crate) fn whole(scenario: &Scenario) -> PageResult {
    let scouts = Scouts::new(Scouts::RUNGS);
    let graph = scouts.shared_graph();
    let Scouts { rungs, gadgets, gate, first_signal, .. } = scouts;
    let (climb, run) = Climb::new(scenario, scouts, &graph)?;
    let is_scout = |v: usize| (scouts.climbers()..rungs).contains(&v);
    let mut available = vec![true; graph.offline_count()];
    let (mut faults, mut due) = (0, 0);
    for (turn, &ClimbTurn { v, matched, .. }) in run.turns.iter().zip(&climb.arrivals) {
        if is_scout(v) {
            let signal = first_signal + scouts.gadget_of(v);
            let prize = rungs + scouts.gadget_of(v);
            let list =
                turn.plan.iter().filter_map(|trial| trial.edge()).map(|e| graph.edges[e].u.0);
            let is_due =
                available[signal] && available[prize] && !available[..gate].contains(&true);
            faults += usize::from(list.eq([signal, prize]) != is_due);
            due += usize::from(is_due);
        }
        if let Some(u) = matched {
            available[u] = false;
        }
    }
    let (time, knob) = clock(scenario, 1.0);
    let climb = climb.until(time);
    let is_prize = |got: Option<usize>| got.is_some_and(|u| u >= rungs);
    let (low, high) = (first_signal as f64, (first_signal + gadgets) as f64);
    let kinds = [
        ("scout gets a prize", Ink::Critical, climb.dots(|v, got| is_scout(v) && is_prize(got))),
        (
            "owner gets its signal",
            Ink::Beta,
            climb.dots(|v, got| v >= rungs && got.is_some() && !is_prize(got)),
        ),
        ("owner gets its prize", Ink::Good, climb.dots(|v, got| v >= rungs && is_prize(got))),
        ("owner gets nothing", Ink::Text, climb.dots(|v, got| v >= rungs && got.is_none())),
    ];
    let mut chart = climb
        .chart()
        .with(
            "scout",
            Ink::Alpha,
            Style::Specks,
            climb.dots(|v, got| is_scout(v) && !is_prize(got)),
        )
        .with(
            "signals",
            Ink::BetaSoft,
            Style::Region,
            [(0.0, low), (1.0, low), (1.0, high), (0.0, high)],
        )
        .level("the gate", Ink::Muted, gate as f64)
        .with("the front", Ink::Text, Style::Line, climb.front());
    let counts =
        joined(kinds.iter().map(|(name, _, dots)| format!("{name}: {}", dots.len())), "; ");
    for (name, ink, dots) in kinds {
        chart = chart.with(name, ink, Style::Dots, dots);
    }
    let (mark, rung) = scenario.vary(&[("the gate", gate), ("the first signal", first_signal)]);
    let share = rung as f64 / rungs as f64;
    let numbers = format!(
        "\\text{{scouts that meet the condition: }} {due} \\\\ \\text{{exceptions: }} {faults}"
    );
    let answer = Answer::number(-libm::log1p(-share), format!("− ln(1 − {share})")).slip(
        share,
        "That would be right if every arrival were matched, but the front slows down.",
    );
    let page = page!(
        numbers, faults == 0 && due > 0;
        rungs = grouped(rungs as f64), gadgets, each = scouts.scouts, gate, first_signal,
        last_signal = first_signal + gadgets - 1, first_scout = scouts.climbers(),
        mark, rung, share,
    );
    Ok(page
        .panel(
            Panel::new("One run on the whole graph", chart).captioned(format!("So far, {counts}.")),
        )
        .asking(answer)
        .with(Control::Play(knob.into()))
        .about_example("scouts"))
}

/// Shows a heuristic estimate of what one gadget earns, which has no tick. The front is taken to
/// follow its curve exactly, and each prize to go in the middle of the window.
pub(crate) fn account(_: &Scenario) -> PageResult {
    let Scouts { rungs, gadgets, gate, first_signal, scouts: each, .. } =
        Scouts::new(Scouts::RUNGS);
    let [opens, closes] =
        [gate, first_signal + gadgets / 2].map(|rung| -libm::log1p(-(rung as f64) / rungs as f64));
    let window = closes - opens;
    let missed = |length: f64| libm::pow(1.0 - length, each as f64);
    let none = missed(window);
    let both = integral(window, |length| 1.0 - missed(length));
    let (signal, prize) = (g(closes), 1.0 - g(opens + window / 2.0));
    let outcomes = [
        ("The owner gets the signal before any scout gets the prize", closes - both, signal),
        ("A scout gets the prize, and the owner is late", (1.0 - closes) * (1.0 - none), prize),
        ("A scout gets the prize, then the owner gets the signal", both, signal + prize),
        (
            "No scout arrives in the window, and a late owner gets the prize",
            (1.0 - closes) * none,
            1.0,
        ),
    ];
    let mut table = Table::new(["What happens", "Probability", "Value"]);
    for (what, probability, value) in outcomes {
        table.row([what.into(), n3(probability), n3(value)]);
    }
    let expectation: f64 = outcomes.iter().map(|(_, probability, value)| probability * value).sum();
    let needed = F - Scouts::upper_triangular_value(0.0) / gadgets as f64;
    let chart = Chart::new("time y", "value at time 1")
        .with(
            "the window",
            Ink::FlowSoft,
            Style::Region,
            [(opens, 0.0), (closes, 0.0), (closes, 1.0), (opens, 1.0)],
        )
        .with("a signal", Ink::Beta, Style::Line, curve(0.0, 1.0, g))
        .with("a scout’s prize", Ink::Critical, Style::Line, curve(0.0, 1.0, |y| 1.0 - g(y)))
        .level("1 − 1/e", Ink::Text, F);
    let (numbers, holds) = increasing(&[expectation, needed]);
    let page = page!(
        numbers, holds;
        window = n3(window), none = n3(none), opens = n3(opens),
        closes = n3(closes), late = n3(1.0 - closes), both = n3(both), each, gadgets,
    );
    Ok(page
        .by_algebra()
        .show("Why the window is near 0.3", chart)
        .aside("A heuristic estimate for one gadget", table)
        .about_example("scouts"))
}

/// Shows a policy whose probes form a matching in the counterexample. The tick compares its
/// expected weight with the number of online vertices.
pub(crate) fn lower_bound_on_opt(_: &Scenario) -> PageResult {
    let scouts = Scouts::new(Scouts::RUNGS);
    Ok(lower_bound_on_opt_in(scouts, &scouts.shared_graph()))
}

/// The step `lower_bound_on_opt`, on a graph whose vertices are numbered as in `scouts`.
pub(crate) fn lower_bound_on_opt_in(scouts: Scouts, graph: &Graph) -> Page {
    let (total, size) = (refutation::diagonal(graph), graph.online_count());
    let mut table = Table::new(["Who", "Probes only", "How many", "Sum of $w p$"]);
    let parts = [
        ("Climbers", "its highest rung", 0..scouts.climbers()),
        ("Scouts", "its highest rung", scouts.climbers()..scouts.rungs),
        ("Owners", "its prize", scouts.rungs..size),
        ("All", "", 0..size),
    ];
    let mut sums = Vec::new();
    for (who, what, numbers) in parts {
        let sum: f64 = numbers.clone().map(|v| refutation::diagonal_gain(graph, Online(v))).sum();
        table.row([who.into(), what.into(), numbers.len().to_string(), n3(sum)]);
        sums.push((who, sum, if numbers.len() == size { Ink::Muted } else { Ink::Faint }));
    }
    let numbers = format!("{} {} {size}", n3(total), geq(total, size as f64));
    page!(numbers, total >= size as f64; total = n3(total), line = n3(F * total), size)
        .show("The expected weight of each group", bars(&sums))
        .below("A policy whose probes form a matching", table)
        .about_example("scouts")
}
