//! Arrival times, the two coupled runs and the critical time, which the dual-fitting proofs share.

use super::lists::first_probe;
use super::run_pair::{RunPair, cursor_at};
use super::shares::EdgeShares;
use crate::analysis::duals::charging;
use crate::course::prelude::*;
use crate::model::{Edit, Vertex};
use crate::run::Turn;
use std::collections::BTreeMap;

/// More vertices have too many orders for a sample to show the frequency of each.
const MOST_ORDERED: usize = 4;

/// A time after every arrival, at which a picture shows the finished run.
const AFTER_ALL: f64 = 2.0;

/// Shows that independent uniform arrival times give a random order. The tick compares the sampled
/// frequency of each vertex at each position, and of each order of the first few vertices, with the
/// uniform distribution.
pub(crate) fn times(scenario: &Scenario) -> PageResult {
    let run = scenario.run()?;
    let n = scenario.graph.online_count();
    let relative =
        |order: &[Online]| order.iter().copied().filter(|v| v.0 < MOST_ORDERED).collect::<Vec<_>>();
    let mut by_position = vec![vec![0.0; n]; n];
    let mut orders = BTreeMap::<Vec<Online>, f64>::new();
    for trial in 0..RUNS as u32 {
        let mut order: Vec<Online> = scenario
            .arrivals(&scenario.world().trial(trial))
            .iter()
            .map(|arriver| arriver.v)
            .collect();
        if scenario.twist == Twist::RotatedOrder {
            order = (0..n).map(|place| Online((order[0].0 + place) % n)).collect();
        }
        for (place, &v) in order.iter().enumerate() {
            by_position[v][place] += 1.0 / RUNS;
        }
        *orders.entry(relative(&order)).or_default() += 1.0 / RUNS;
    }
    let fair = 1.0 / n as f64;
    let first = run.turns[0].arriver.v;
    let mut table =
        Table::new(["Position".into()].into_iter().chain((1..=n).map(|place| place.to_string())));
    for v in scenario.graph.online() {
        let cells = by_position[v]
            .iter()
            .map(|&frequency| judged(n2(frequency), is_plausible(frequency, RUNS, fair)));
        table.row([v.to_string().into()].into_iter().chain(cells));
    }
    let shown = relative(&run.turns.iter().map(|turn| turn.arriver.v).collect::<Vec<_>>());
    let count: usize = (1..=shown.len()).product();
    let frequency = orders.get(&shown).copied().unwrap_or(0.0);
    let uniform = 1.0 / count as f64;
    let is_uniform =
        orders.len() == count && orders.values().all(|&seen| is_plausible(seen, RUNS, uniform));
    let y = scenario.vary(&[0.2, 0.4, 0.1, 0.3, 0.5]);
    let answer =
        Answer::number(libm::pow(1.0 - y, (n - 1) as f64), format!("(1 − {y})^{{{}}}", n - 1))
            .slip(fair, "That is the probability before we condition on its arrival time.")
            .slip(1.0 - y, "That is the probability of arriving before one other vertex.");
    let numbers = format!(
        "\\text{{order }} {}: \\, {} {} 1/{count}",
        joined(&shown, ", "),
        n3(frequency),
        near(frequency, RUNS, uniform)
    );
    let holds =
        is_uniform && by_position.iter().flatten().all(|&seen| is_plausible(seen, RUNS, fair));
    Ok(page!(numbers, holds; v = first, y, n)
        .show("The graph", scenario.run_picture(&run, 0))
        .below("Arrival times in one run", scenario.timeline(&run, 0))
        .aside("Frequency of each position in 2,000 draws", table)
        .with(Control::NewDraw)
        .asking(answer))
}

/// Shows the two coupled runs, stepped together. The tick checks that after each arrival the
/// available set with v₀ is a subset of the one without it.
pub(crate) fn monotonicity_of(scenario: &Scenario, pair: &RunPair) -> Page {
    let run = &pair.run;
    let breach = charging::breach_of_monotonicity(scenario.graph, run, &pair.without);
    let breach_turn =
        breach.and_then(|(arriver, _)| run.turns.iter().position(|turn| turn.arriver == arriver));
    let telling_turn = if scenario.is_numbered { None } else { pair.turn_to_show(scenario) };
    let usual = breach_turn.or(telling_turn).map_or(run.turns.len(), |at| at + 1);
    let (count, knob) = scenario.count_knob("Arrivals so far:", 0, usual, run.turns.len());
    let time = count.checked_sub(1).map_or(-1.0, |last| run.turns[last].arriver.time);
    let sets = |time: f64| {
        [run, &pair.without].map(|run| {
            let available = charging::available_at(scenario.graph, run, time);
            scenario.graph.offline().filter(|&u| available[u]).collect::<Vec<_>>()
        })
    };
    let is_nested = |[with, less]: &[Vec<Offline>; 2]| with.iter().all(|u| less.contains(u));
    let list = |set: &[Offline]| if set.is_empty() { "none".into() } else { joined(set, " ") };
    let mut table = Table::new([
        "After".into(),
        format!("$R$, with {}", pair.v),
        String::new(),
        "$R′$, without".into(),
    ]);
    for (at, turn) in run.turns.iter().enumerate() {
        let both = sets(turn.arriver.time);
        let mark = judged(if is_nested(&both) { "⊆" } else { "not ⊆" }.into(), is_nested(&both));
        table
            .row([
                turn.arriver.v.to_string().into(),
                list(&both[0]).into(),
                mark,
                list(&both[1]).into(),
            ])
            .toned(Tone::chosen_if(at + 1 == count));
    }
    let both = sets(time);
    let relation = if is_nested(&both) { '⊆' } else { '⊈' };
    let asked = pair
        .displaced()
        .or((pair.turn() + 1..run.turns.len()).find(|&turn| !run.turns[turn].plan.is_empty()));
    let next = run.turns[asked.unwrap_or(0)].arriver.v;
    let numbers = format!(
        "\\{{ {} \\}} {relation} \\{{ {} \\}}",
        joined(&both[0], ", "),
        joined(&both[1], ", ")
    );
    let remark = match breach {
        Some((arriver, u)) => format!(
            "After the turn of {}, {u} is available in the run with {} but matched in the run \
             without it.",
            arriver.v, pair.v
        ),
        None => String::new(),
    };
    let mut page = page!(numbers, breach.is_none(); u = pair.u, v = pair.v, next).remarking(remark);
    if let Some(turn) = asked {
        page = page
            .posing(
                format!("With {}: {next} has arrived", pair.v),
                scenario.run_picture(run, after_turns(run, turn) + 1),
            )
            .posing(
                format!("Without {}, after that arrival", pair.v),
                pair.picture(scenario, &pair.without, run.turns[turn].arriver.time),
            )
            .asking(first_probe(
                scenario,
                next,
                &charging::available_at(scenario.graph, run, run.turns[turn - 1].arriver.time),
            ));
    }
    pair.show(scenario, run, time, page)
        .below("Arrival times", scenario.timeline(run, cursor_at(run, time)))
        .aside("The available offline vertices", table)
        .with(knob)
        .with(Control::NewDraw)
}

/// The page `monotonicity_of` for the chosen edge.
pub(crate) fn monotonicity(scenario: &Scenario) -> PageResult {
    Ok(monotonicity_of(scenario, &RunPair::chosen(scenario)?).picking())
}

/// What happens at each time of the run without v₀, for a learner who stops there.
fn stops(scenario: &Scenario, pair: &RunPair) -> Vec<(f64, String)> {
    let (u, v) = (pair.u, pair.v);
    let stop = |(at, turn): (usize, &Turn)| {
        let matched = pair.without.matches().find(|&(_, turn, _)| turn == at);
        let deed = match matched.map(|(_, _, e)| scenario.graph.edges[e].u) {
            Some(partner) if partner == u => format!("is matched to {u}"),
            Some(other) => format!("is matched to {other}, not to {u}"),
            None => "stays unmatched".into(),
        };
        (
            turn.arriver.time,
            format!(
                "Without {v}, {} arrives at {} and {deed}.",
                turn.arriver.v,
                n2(turn.arriver.time)
            ),
        )
    };
    let end = if pair.critical < 1.0 {
        format!(
            "τ = 1 would mean that {u} is never matched in the run without {v}, but it is matched \
             there."
        )
    } else {
        format!("In the run without {v}, {u} is never matched, so τ = 1.")
    };
    pair.without.turns.iter().enumerate().map(stop).chain([(1.0, end)]).collect()
}

/// Shows the critical time τ, and α of u₀ as v₀ is dragged. The tick compares α with w (1 − g(τ)) /
/// F at every time on the grid.
pub(crate) fn critical_time(scenario: &Scenario) -> PageResult {
    let pair = RunPair::chosen(scenario)?;
    let (time, knob) = pair.time_knob(scenario);
    let shares = EdgeShares::new(scenario, &pair)?;
    let run = pair.moved(scenario, time)?;
    let (chart, holds) = shares.offline_chart(time)?;
    let (u, v) = (pair.u, pair.v);
    let w = scenario.graph.edges[pair.id].w;
    let level = charging::g(pair.critical);
    let [alpha, _] = shares.at(time)?;
    let lower_bound = w * (1.0 - level) / F;
    let numbers = format!(
        "α_{u} = {} {} \\frac{{{} · (1 − {})}}{{0.632}} = {}",
        n2(alpha),
        geq(alpha, lower_bound),
        short(w),
        n3(level),
        n2(lower_bound)
    );
    let equation =
        if scenario.algorithm == Algorithm::StochasticGreedy { "(4.9)" } else { "(4.28)" };
    let page = pair
        .show(scenario, &run, AFTER_ALL, page!(numbers, holds; u, v, equation))
        .below("Arrival times", pair.timeline(scenario, &run))
        .aside(format!("α of {u}, as the arrival time of {v} varies"), chart)
        .posing(format!("With {v}"), pair.picture(scenario, &pair.run, AFTER_ALL))
        .posing(pair.title_without(scenario), pair.picture(scenario, &pair.without, AFTER_ALL))
        .posing(format!("Arrival times without {v}"), scenario.timeline(&pair.without, 0))
        .asking(Answer::Time { value: pair.critical, stops: stops(scenario, &pair) });
    Ok(Page { drags_v0: true, ..page }.with(knob).with(Control::NewDraw).picking())
}

/// Shows that τ does not depend on the time or the edge states of v₀. The tick redraws those,
/// checks that τ never changes, and compares how often v₀ arrives before τ with τ.
pub(crate) fn independence(scenario: &Scenario) -> PageResult {
    let pair = RunPair::chosen(scenario)?;
    let mut points = Vec::new();
    for draw in 0..RUNS as u32 {
        // Random draws are addressed by id, so a new id redraws the time and the edge states of v₀
        // and nothing else.
        let redrawn = scenario
            .instance
            .edited(&Edit::Rename(Vertex::Online(pair.v), format!("redrawn {draw}")))?;
        let other = RunPair::new(&scenario.on(&redrawn), pair.id)?;
        points.push((other.run.turns[other.turn()].arriver.time, other.critical));
    }
    let tau = pair.critical;
    let early = points.iter().filter(|(time, critical)| time < critical).count() as f64 / RUNS;
    let changes = points.iter().filter(|&&(_, critical)| critical != tau).count();
    let chart = Chart::new("arrival time of v₀", "critical time").with(
        "",
        Ink::Critical,
        Style::Dots,
        points.into_iter().take(150),
    );
    Ok(page!(
        format!("{} {} τ = {}", n3(early), near(early, RUNS, tau), n3(tau)),
        changes == 0 && is_plausible(early, RUNS, tau);
        u = pair.u, v = pair.v, tau = n2(tau),
    )
    .remarking(format!("τ changed in {changes} of the 2,000 draws."))
    .show(pair.title_without(scenario), pair.picture(scenario, &pair.without, AFTER_ALL))
    .aside("τ when only $v_0$ is redrawn, 150 times", chart)
    .below("Arrival times", pair.timeline(scenario, &pair.run))
    .with(Control::NewDraw)
    .picking())
}

/// Shows both runs just before v₀ arrives. The tick checks, at every time on a grid, that their
/// available sets are equal then, and that u₀ is available if that time is before τ.
pub(crate) fn agree(scenario: &Scenario) -> PageResult {
    let pair = RunPair::chosen(scenario)?;
    let (u, v) = (pair.u, pair.v);
    let found = |run: &Run, time: f64| charging::available_at(scenario.graph, run, time - 1e-12);
    let mut holds = true;
    for time in (0..=100).map(|at| f64::from(at) / 100.0) {
        let available = found(&pair.moved(scenario, time)?, time);
        holds &= available == found(&pair.without, time) && (time >= pair.critical || available[u]);
    }
    // The slider starts at the time that the task asks about, which is rounded as it is printed.
    let y = (scenario.vary(&[80.0, 125.0, 50.0]) * pair.critical).round().min(99.0) / 100.0;
    let (time, knob) = pair.time_knob_from(scenario, y);
    let run = pair.moved(scenario, time)?;
    let fate = if pair.critical < 1.0 {
        format!("available until time {}", n2(pair.critical))
    } else {
        "never matched".into()
    };
    let why = format!(
        "The two runs are identical before time {}. In the run without {v}, {u} is {fate}.",
        n2(y)
    );
    let numbers = format!(
        "y = {}, \\, τ = {}: \\, {u} \\text{{ is {}}}",
        n2(time),
        n2(pair.critical),
        if found(&run, time)[u] { "available" } else { "matched" }
    );
    let page = pair
        .show(
            scenario,
            &run,
            time - 1e-12,
            page!(numbers, holds; u, v, tau = n2(pair.critical), y = n2(y)),
        )
        .remarking(format!("The figures show both runs just before {v} arrives."))
        .below("Arrival times", pair.timeline(scenario, &run))
        .posing(pair.title_without(scenario), pair.picture(scenario, &pair.without, AFTER_ALL))
        .posing("Arrival times", pair.timeline(scenario, &pair.without))
        .asking(Answer::yes_or_no(y < pair.critical, why));
    Ok(Page { drags_v0: true, ..page }.with(knob).with(Control::NewDraw).picking())
}
