//! Balance earns 1 − 1/(1 + 1/b)^b of a maximum b-matching (Kalyanasundaram and Pruhs), by the
//! primal-dual proof.

use crate::analysis::duals::filling::{alpha_at_load, alpha_at_share, balance_ratio};
use crate::course::prelude::*;
use crate::course::steps::allocation::{self, Allocation, Pair, lp};
use crate::course::steps::server_game::{self, servers};
use crate::display::markup::token;
use crate::model::{Edge, Refusal, Vertex};

/// The words of its steps are in `b_matching.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "b-matching",
    title: "Balance for b-matching",
    subtitle: "Kalyanasundaram and Pruhs · primal-dual",
    blurb: "If each server takes b requests, keeping the loads even goes from 1/2 towards 1 − \
            1/e as b grows.",
    after: &["water-filling"],
    script: include_str!("b_matching.txt"),
    example: "servers",
    shows_point,
    algorithm: Algorithm::Balance,
    arrival: Arrival::Fixed,
    needs: &[Hypothesis::DeterministicEdges, Hypothesis::UnitWeights, Hypothesis::EqualCapacities],
    steps: &[
        ("play", server_game::play),
        ("theorem", theorem),
        ("lp", allocation::weak_duality),
        ("charging", charging),
        ("feasible", feasible),
        ("levels", levels),
        ("finish", finish),
        ("limit", limit),
        ("tight", tight),
        BREAK_IT,
        Kind::Certificate.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &[],
    breaks: &[Break {
        name: "lowest-load",
        graph: || Ok(servers(2, 2, &[vec![0, 1], vec![0, 1], vec![0], vec![0]])),
        twist: Twist::Algorithm(Algorithm::StochasticGreedy),
        fails_at: "feasible",
        concludes: "theorem",
        skips: &[],
    }],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::{classics::*, lectures::*};
        &[
            ("play", OBLIVIOUS_ADVERSARY),
            ("theorem", FILLS_ONE_SERVER_FIRST),
            ("lp", FORGETS_A_DUAL_CONSTRAINT),
            ("finish", FILLS_ONE_SERVER_FIRST),
            ("finish", UNDISCOUNTED_BETA),
            ("tight", SHUFFLES_THE_REQUESTS),
        ]
    },
};

/// The largest b on a slider.
const MOST_CAPACITY: usize = 30;

/// The edge that the proof is shown on: its server ends partly full, and its request went to
/// another. A violated constraint comes before any other.
fn edge_in_focus(run: &Allocation) -> Result<Pair, Refusal> {
    let (alpha, shares) = (run.alpha(END), run.shares(END));
    run.pair_by(|pair @ (turn, edge)| {
        let went_elsewhere =
            run.sales[turn].is_some_and(|sale| sale.u != edge.u && sale.share > 0.0);
        let is_violated = !at_most(1.0, run.left_side(&alpha, pair));
        4.0 * f64::from(is_violated) + f64::from(went_elsewhere) - (shares[edge.u] - 0.6).abs()
    })
}

/// Some request is lost, and the server in focus ends partly full.
fn shows_point(scenario: &Scenario) -> bool {
    Allocation::new(scenario).is_ok_and(|run| {
        let is_partly_full = |(_, edge): Pair| (0.1..0.9).contains(&run.shares(END)[edge.u]);
        run.sales.iter().any(Option::is_none) && edge_in_focus(&run).is_ok_and(is_partly_full)
    })
}

/// Asks for Balance's choice, if possible from this turn on, and where the first neighbour is wrong.
fn choice(run: &Allocation, earliest: usize) -> Result<(usize, Answer), Refusal> {
    let turn = run.turn_by(|turn| {
        let loads = run.used(turn);
        let loads: Vec<f64> = run.edges(turn).map(|edge| loads[edge.u]).collect();
        let least = loads.iter().copied().fold(f64::INFINITY, f64::min);
        let higher = loads.iter().filter(|&&load| load > least).count();
        // In decreasing importance. A question needs a match, and should have a wrong answer.
        let merits = [run.sales[turn].is_some(), higher > 0, turn >= earliest, loads[0] > least];
        merits.iter().fold(0.0, |score, &merit| 2.0 * score + f64::from(merit))
    })?;
    let loads = run.used(turn);
    let least = run.edges(turn).map(|edge| loads[edge.u]).fold(f64::INFINITY, f64::min);
    let option = |Edge { u, .. }: Edge| {
        let why = if loads[u] == least {
            format!("Its load, {least}, is the lowest among the neighbours.")
        } else {
            format!("{u} has load {}, but another neighbour has only {least}.", loads[u])
        };
        AnswerOption {
            tokens: token(Vertex::Offline(u)),
            ..AnswerOption::new(u, loads[u] == least, why)
        }
    };
    Ok((turn, Answer::Pick(run.edges(turn).map(option).collect())))
}

/// States the theorem and plays Balance. The tick compares its matches with F times the LP.
fn theorem(scenario: &Scenario) -> PageResult {
    let run = Allocation::new(scenario)?;
    let (picture, slider) = run.playing(scenario, false);
    let (turn, answer) = choice(&run, scenario.vary(&[0, 5, 7]))?;
    let mut page = ratio(run.value(), run.filling.ratio(), lp(scenario)?)
        .show("The loads under Balance", picture)
        .aside("The whole graph, at the end", scenario.still_picture(&scenario.run()?, END).bare())
        .touring(run.tour())
        .posing(format!("{} has arrived", run.arrivals[turn]), run.during(turn, false))
        .asking(answer)
        .with(slider);
    page.draft.values.push(("v", run.arrivals[turn].to_string()));
    Ok(page)
}

/// Shows α and β as Balance runs, and asks what one match adds to the dual objective. This is
/// algebra, and has no tick.
fn charging(scenario: &Scenario) -> PageResult {
    let run = Allocation::new(scenario)?;
    let (picture, slider) = run.playing(scenario, true);
    let b = run.sizes[0];
    let k = scenario.vary(&[1.0, 0.0, 2.0f64]).min(b - 1.0);
    let [low, high] = [k, k + 1.0].map(|load| alpha_at_load(b, load));
    let increase = b * (high - low) + 1.0 - low;
    let working = format!("{b} · ({} − {1}) + (1 − {1})", n3(high), n3(low));
    let numbers = format!("{working} ≈ {}", n2(increase));
    Ok(page!(numbers, true)
        .by_algebra()
        .show("The dual variables so far", picture)
        .touring(run.tour())
        .with(slider))
}

/// Shows one edge when its request came, and at the end. The tick checks α + β ≥ 1 on every edge.
fn feasible(scenario: &Scenario) -> PageResult {
    let run = Allocation::new(scenario)?;
    let alpha = run.alpha(END);
    let pair @ (turn, Edge { u, v, .. }) = edge_in_focus(&run)?;
    let sum = run.left_side(&alpha, pair);
    let numbers =
        format!("α_{u} + β_{v} = {} + {} {} 1", n3(alpha[u]), n3(run.beta(turn)), geq(sum, 1.0));
    let holds = run.pairs().all(|pair| at_most(1.0, run.left_side(&alpha, pair)));
    Ok(run.about_pair(page!(numbers, holds; u, v, h = run.used(END)[u]), pair))
}

/// The levels for capacity b as a staircase over the used share, under water-filling's curve.
fn staircase(b: usize) -> Chart {
    let capacity = b as f64;
    let step = |load: usize| {
        let level = alpha_at_load(capacity, load as f64);
        [load, (load + 1).min(b)].map(|at| (at as f64 / capacity, level))
    };
    Chart::new("load k, as a share of b", "α")
        .with(format!("Balance, b = {b}"), Ink::Alpha, Style::Line, (0..=b).flat_map(step))
        .with("water-filling", Ink::Text, Style::Dashed, curve(0.0, 1.0, alpha_at_share))
}

/// Derives the levels from the wish that every match add the same. This is algebra, and has no tick.
fn levels(scenario: &Scenario) -> PageResult {
    let (b, slider) = scenario.count_knob("b =", 1, scenario.vary(&[2, 3, 4]), 8);
    let capacity = b as f64;
    let increase = 1.0 / balance_ratio(capacity);
    let level = |load: usize| alpha_at_load(capacity, load as f64);
    let at_loads = |height: &dyn Fn(usize) -> f64| {
        Vec::from_iter((0..b).map(|load| (load as f64, height(load))))
    };
    let offline_part = |load: usize| capacity * (level(load + 1) - level(load));
    let columns = Style::Columns(0.7);
    let parts = Chart::new("load k before the match", "increase")
        .with(
            "by β",
            Ink::BetaSoft,
            columns,
            at_loads(&|load| offline_part(load) + 1.0 - level(load)),
        )
        .with("by b · α", Ink::AlphaSoft, columns, at_loads(&offline_part))
        .level(format!("1/F = {}", n3(increase)), Ink::Text, increase);
    let c = libm::pow(1.0 + 1.0 / capacity, capacity);
    let answer = Answer::number(level(1), format!("\\frac{{1/{b}}}{{{} − 1}}", short(c)));
    let shown =
        joined((0..=b.min(4)).map(|load| short((level(load) * 1e3).round() / 1e3)), ", \\, ");
    Ok(page!(format!("a = {shown}{}", if b > 4 { ", \\, …" } else { "" }), true; b, c = short(c))
        .by_algebra()
        .show("Every match adds the same", Chart { is_counted: true, ..parts })
        .asking(answer)
        .with(slider)
        .about(&servers(1, b, &[vec![0]])))
}

/// Concludes. The tick checks feasibility, that ALG is F times the dual objective, and that this
/// objective is at least the LP.
fn finish(scenario: &Scenario) -> PageResult {
    let run = Allocation::new(scenario)?;
    let (value, dual, lp, ratio) =
        (run.value(), run.dual_objective(), lp(scenario)?, run.filling.ratio());
    let alpha = run.alpha(END);
    let is_feasible = run.pairs().all(|pair| at_most(1.0, run.left_side(&alpha, pair)));
    let numbers = format!(
        "{} {} {} · {} \\\\ {} {} {}",
        short(value),
        eq(value, ratio * dual),
        n3(ratio),
        n3(dual),
        n3(dual),
        geq(dual, lp),
        short(lp)
    );
    let holds = is_feasible && equal(value, ratio * dual) && at_most(lp, dual);
    let chain = bars(&[
        ("Dual objective", dual, Ink::Alpha),
        ("LP", lp, Ink::Flow),
        ("ALG", value, Ink::Good),
        ("F · LP", ratio * lp, Ink::GoodMid),
    ]);
    Ok(page!(numbers, holds)
        .show("At the end", run.with_alpha(run.after(END)))
        .aside("The chain of bounds", chain))
}

/// Shows the ratio and the levels as b grows. This is algebra, and has no tick.
fn limit(scenario: &Scenario) -> PageResult {
    let (b, slider) = scenario.count_knob("b =", 1, scenario.vary(&[3, 2, 4]), MOST_CAPACITY);
    let ratio = balance_ratio(b as f64);
    let chart = Chart::new("capacity b", "competitive ratio F")
        .counting(
            "Balance",
            Ink::Good,
            Style::Line,
            (1..=MOST_CAPACITY).map(|b| balance_ratio(b as f64)),
        )
        .level("water-filling, 1 − 1/e", Ink::Text, F)
        .level("greedy, 1/2", Ink::Bad, 0.5)
        .with("", Ink::Good, Style::Dots, [(b as f64, ratio)])
        .marking(b as f64, format!("F = {}", n3(ratio)), Ink::Critical)
        .zoomed();
    let working = format!("1 − ({b}/{})^{{{b}}}", b + 1);
    Ok(page!(format!("{working} ≈ {}", n3(ratio)), true)
        .by_algebra()
        .show("From greedy to water-filling", chart)
        .touring([1.0, 2.0, 10.0, MOST_CAPACITY as f64])
        .aside("The levels approach water-filling’s α", staircase(b))
        .with(Control::Play(Box::new(slider)))
        .about(&servers(1, b, &[vec![0]])))
}

/// Plays Balance on the graph of shrinking neighbourhoods. The tick compares its matches with F
/// times the LP, for equality.
fn tight(scenario: &Scenario) -> PageResult {
    let (b, slider) = scenario.count_knob("b =", 1, scenario.vary(&[2, 3, 1]), 3);
    let instance = generated(Generator::new(Family::Shrinking, b))?;
    let scenario = scenario.on(&instance);
    let run = Allocation::new(&scenario)?;
    let (value, opt, ratio) = (run.value(), lp(&scenario)?, run.filling.ratio());
    let (n, last) = (run.sizes.len(), b.pow(b as u32));
    let numbers = format!("{value} {} {} · {}", eq(value, ratio * opt), n3(ratio), short(opt));
    let answer = Answer::number((b * (n - last)) as f64, format!("{b} · {n} − {b} · {last}"))
        .slip(opt, "That is OPT. The last phase finds its servers full.");
    let mut phases = Table::new(["Phase", "Requests", "Adjacent to"]);
    for v in instance.graph.online() {
        let name = if v.0 < b { (v.0 + 1).to_string() } else { "last".into() };
        let servers = instance.graph.span(v).len();
        let servers = if servers == 1 {
            "the first server".into()
        } else {
            format!("the first {servers} servers")
        };
        phases.row([name, short(instance.graph.rates[v]), servers]);
    }
    let phases = Panel::new(format!("The requests, for b = {b}"), phases);
    Ok(page!(numbers, equal(value, ratio * opt); b, n)
        .show("The final loads under Balance", run.after(END))
        .panel(phases.clone())
        .posing("The servers", run.after(0))
        .posing(phases.title, phases.content)
        .asking(answer)
        .with(slider)
        .about(&instance))
}
