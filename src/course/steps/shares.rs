//! How a match is split into dual variables, and the lower bounds at the two ends of an edge.

use super::run_pair::RunPair;
use crate::analysis::duals::charging::{self};
use crate::course::prelude::*;
use crate::model::Refusal;
use crate::model::probing::list_value;
use crate::run::Frame;

/// What the ends of (u₀, v₀) get as v₀'s time varies, with everything else fixed.
pub(crate) struct EdgeShares<'a> {
    scenario: &'a Scenario<'a>,
    pair: &'a RunPair,
    points: Vec<(f64, [f64; 2])>,
}

impl<'a> EdgeShares<'a> {
    /// Replays the run with v₀ at each of 201 evenly spaced times.
    pub fn new(scenario: &'a Scenario, pair: &'a RunPair) -> Result<Self, Refusal> {
        let mut shares = Self { scenario, pair, points: Vec::new() };
        for y in (0..=200).map(|at| f64::from(at) / 200.0) {
            shares.points.push((y, shares.at(y)?));
        }
        Ok(shares)
    }

    fn uses_phi(&self) -> bool {
        self.scenario.algorithm != Algorithm::StochasticGreedy
    }

    /// v₀'s list when it comes at `time`, and the set that it finds.
    fn turn(&self, run: &Run, time: f64) -> (Vec<EdgeId>, Vec<bool>) {
        let plan = run
            .turns
            .iter()
            .filter(|turn| turn.arriver.v == self.pair.v)
            .flat_map(|turn| &turn.plan);
        (
            plan.filter_map(|trial| trial.edge()).collect(),
            charging::available_at(self.scenario.graph, run, time - 1e-12),
        )
    }

    /// α, and β or the φ that count for the edge, if v₀ arrives at `time`. The online share is an
    /// expectation over the states of v₀'s own edges.
    pub fn at(&self, time: f64) -> Result<[f64; 2], Refusal> {
        let (graph, pair) = (self.scenario.graph, self.pair);
        let run = pair.moved(self.scenario, time)?;
        let (alphas, _) = charging::totals(graph, &charging::charges(graph, &run), END);
        let alpha = alphas[pair.u];
        let (list, available) = self.turn(&run, time);
        let beta = list_value(graph, &list) * charging::g(time) / F;
        let phi = || {
            if available[pair.u] { beta / self.scenario.best(pair.v, &available).0 } else { 0.0 }
        };
        Ok([alpha, if self.uses_phi() { phi() } else { beta }])
    }

    /// The multiple of g(y) that the online share is at least, before the critical time.
    fn online_unit(&self) -> f64 {
        (if self.uses_phi() { 1.0 } else { self.scenario.graph.edges[self.pair.id].gain() }) / F
    }

    fn online_lower_bound(&self, y: f64) -> f64 {
        if y < self.pair.critical { self.online_unit() * charging::g(y) } else { 0.0 }
    }

    /// A chart of one share over its lower bound, and whether it stays above it. `side` is 0 for
    /// the offline end and 1 for the online end.
    fn chart(
        &self,
        side: usize,
        now: f64,
        lower_bound: impl Fn(f64) -> f64,
    ) -> Result<(Chart, bool), Refusal> {
        let online = if self.uses_phi() { "expected φ, sets with u₀" } else { "expected β" };
        let (name, ink, soft) =
            [("α", Ink::Alpha, Ink::AlphaSoft), (online, Ink::Beta, Ink::BetaSoft)][side];
        let region = [(0.0, 0.0)]
            .into_iter()
            .chain(self.points.iter().map(|&(y, _)| (y, lower_bound(y))))
            .chain([(1.0, 0.0)]);
        let chart = Chart::new("arrival time of v₀", name)
            .with("lower bound", soft, Style::Region, region)
            .with(name, ink, Style::Line, self.points.iter().map(|&(y, shares)| (y, shares[side])))
            .with("", ink, Style::Dots, [(now, self.at(now)?[side])])
            .marking(self.pair.critical, "critical time", Ink::Critical);
        Ok((chart, self.points.iter().all(|&(y, shares)| at_most(lower_bound(y), shares[side]))))
    }

    /// A chart of α with a dot at the time `now`, and whether α ≥ w (1 − g(τ)) / F at every time.
    pub fn offline_chart(&self, now: f64) -> Result<(Chart, bool), Refusal> {
        self.chart(0, now, |_| {
            self.scenario.graph.edges[self.pair.id].w * (1.0 - charging::g(self.pair.critical)) / F
        })
    }

    fn online_chart(&self, now: f64) -> Result<(Chart, bool), Refusal> {
        self.chart(1, now, |y| self.online_lower_bound(y))
    }

    /// The expectation of the online share over v₀'s time, and its lower bound. Between two other
    /// arrivals the share is a multiple of g, which is its own antiderivative.
    fn averaged(&self) -> Result<(f64, f64), Refusal> {
        let others = self.pair.without.turns.iter().map(|turn| turn.arriver.time);
        let times: Vec<f64> = [0.0].into_iter().chain(others).chain([1.0]).collect();
        let mut expectation = 0.0;
        for two in times.windows(2) {
            let middle = (two[0] + two[1]) / 2.0;
            expectation += self.at(middle)?[1] / charging::g(middle)
                * (charging::g(two[1]) - charging::g(two[0]));
        }
        Ok((expectation, self.online_unit() * integral(self.pair.critical, charging::g)))
    }

    /// The online share's chart over the timeline on which v₀ is dragged.
    fn exhibit(&self, page: Page) -> PageResult {
        let (scenario, pair) = (self.scenario, self.pair);
        let (time, knob) = pair.time_knob(scenario);
        let run = pair.moved(scenario, time)?;
        let page = page
            .show(
                "The run",
                scenario.run_picture(&run, END).choosing(scenario.graph, Some(pair.id)),
            )
            .aside(
                format!("The share of {}, as its arrival time varies", pair.v),
                self.online_chart(time)?.0,
            )
            .below("Arrival times", pair.timeline(scenario, &run));
        Ok(Page { drags_v0: true, ..page }.with(knob).with(Control::NewDraw).picking())
    }
}

/// Shows how each match of a run is split between α and β. The tick compares the weight matched so
/// far with F times the sum of the dual variables.
pub(crate) fn charge(scenario: &Scenario) -> PageResult {
    let run = scenario.run()?;
    let usual = match run.matches().last() {
        Some((_, turn, _)) if !scenario.is_numbered => turn + 1,
        _ => run.turns.len(),
    };
    let (count, knob) = scenario.count_knob("Arrivals so far:", 0, usual, run.turns.len());
    let cursor = after_turns(&run, count);
    let mut charges = charging::charges(scenario.graph, &run);
    let value = Frame::at(scenario.graph, &run, cursor).value;
    if scenario.twist == Twist::SplitsExpectedWeight {
        for charge in &mut charges {
            let p = scenario.graph.edges[charge.edge].p;
            (charge.alpha, charge.beta) = (p * charge.alpha, p * charge.beta);
        }
    }
    let picture =
        scenario.run_picture(&run, cursor).with_charges(scenario.instance, &charges, cursor);
    charges.retain(|charge| charge.event < cursor);
    let (alpha, beta) = charging::totals(scenario.graph, &charges, cursor);
    let (alpha, beta) = (alpha.iter().sum::<f64>(), beta.iter().sum::<f64>());
    let chart = Chart::new("arrival time y", "fraction given to β")
        .with("g(y) = exp(y − 1)", Ink::Text, Style::Line, curve(0.0, 1.0, charging::g))
        .with(
            "matches",
            Ink::Beta,
            Style::Dots,
            charges.iter().map(|charge| (charge.y, charging::g(charge.y))),
        );
    let scaled_dual = F * (alpha + beta);
    let numbers =
        format!("{} {} 0.632 · ({} + {})", n2(value), eq(value, scaled_dual), n2(alpha), n2(beta));
    let holds = equal(value, scaled_dual);
    Ok(page!(numbers, holds)
        .show("One run", picture)
        .below("Arrival times", scenario.timeline(&run, cursor))
        .aside("How a match is split", chart)
        .with(knob)
        .with(Control::NewDraw))
}

/// Shows the variables φ that one run sets. The tick compares the run's weight with F times the
/// dual objective, in which each φ has the coefficient OPT(v, R).
pub(crate) fn ledger(scenario: &Scenario) -> PageResult {
    let run = scenario.run()?;
    let mut table = Table::new(["$v$", "Available $R$", "$OPT(v, R)$", "$φ_{v,R}$"]);
    let mut available = vec![true; scenario.graph.offline_count()];
    let (mut alpha, mut weighted_phi) = (0.0, 0.0);
    for charge in charging::charges(scenario.graph, &run) {
        let edge = scenario.graph.edges[charge.edge];
        let phi = charge.phi().unwrap_or(0.0);
        let (best, _) = scenario.best(edge.v, &available);
        let set = joined(scenario.graph.offline().filter(|&u| available[u]), " ");
        table
            .row([edge.v.to_string(), set, n2(best), n3(phi)])
            .about(refs(scenario.graph, [charge.edge]));
        let coefficient = if scenario.twist == Twist::UnweightedPhi { 1.0 } else { best };
        available[edge.u] = false;
        alpha += charge.alpha;
        weighted_phi += coefficient * phi;
    }
    let value = run.value(scenario.graph);
    let scaled_dual = F * (alpha + weighted_phi);
    let numbers = format!(
        "{} {} 0.632 · ({} + {})",
        n2(value),
        eq(value, scaled_dual),
        n2(alpha),
        n2(weighted_phi)
    );
    Ok(page!(numbers, equal(value, scaled_dual))
        .show("One run, where β stands for $OPT(v, R) · φ$", scenario.charged_picture(&run, END))
        .below("Arrival times", scenario.timeline(&run, END))
        .aside("The variables φ of this run", table)
        .with(Control::NewDraw))
}

/// Shows the expected β of v₀ as its arrival time y varies. The tick compares it with w p g(y) / F
/// at every time on the grid before the critical time.
pub(crate) fn online_share(scenario: &Scenario) -> PageResult {
    let pair = RunPair::chosen(scenario)?;
    let shares = EdgeShares::new(scenario, &pair)?;
    let (time, _) = pair.time_knob(scenario);
    let v = pair.v;
    let edge = scenario.graph.edges[pair.id];
    let [_, beta] = shares.at(time)?;
    let lower_bound = shares.online_lower_bound(time);
    let level = n3(charging::g(time));
    let right = if time < pair.critical {
        format!(
            "\\frac{{{} · {} · {level}}}{{0.632}} = {}",
            short(edge.w),
            short(edge.p),
            n2(lower_bound)
        )
    } else {
        "0, \\text{ since } y ≥ τ".into()
    };
    let page = page!(
        format!("E[β_{v}] = {} {} {right}", n2(beta), geq(beta, lower_bound)),
        shares.online_chart(time)?.1; v);
    shares.exhibit(page)
}

/// Takes the expectation of β over v₀'s arrival time. The tick compares it with w p / F times the
/// area under g up to the critical time.
pub(crate) fn average_time(scenario: &Scenario) -> PageResult {
    let pair = RunPair::chosen(scenario)?;
    let shares = EdgeShares::new(scenario, &pair)?;
    let tau = pair.critical;
    let (expectation, lower_bound) = shares.averaged()?;
    let area = n3(integral(tau, charging::g));
    let gain = short(scenario.graph.edges[pair.id].gain());
    let numbers = format!(
        "{} {} \\frac{{{gain}}}{{0.632}} · {area} = {}",
        n3(expectation),
        geq(expectation, lower_bound),
        n3(lower_bound)
    );
    let mut page = page!(
        numbers, at_most(lower_bound, expectation);
        u = pair.u, v = pair.v, tau = n3(tau), area, g = n3(charging::g(tau)),
    );
    // At τ = 1 the whole area is the area up to τ, so that option is right too.
    page.draft.section =
        Some(if tau < 1.0 { "average-time before 1" } else { "average-time at 1" }.into());
    shares.exhibit(page)
}

/// Shows the expected φ of v₀, over the sets that contain u₀. The tick compares it with g(y) / F
/// before the critical time, and its expectation over y with the integral of that bound.
pub(crate) fn phi_share(scenario: &Scenario) -> PageResult {
    let pair = RunPair::chosen(scenario)?;
    let shares = EdgeShares::new(scenario, &pair)?;
    let (time, _) = pair.time_knob(scenario);
    let (expectation, lower_bound) = shares.averaged()?;
    let g = n3(charging::g(time));
    let (_, available) = shares.turn(&pair.moved(scenario, time)?, time);
    let (best, _) = scenario.best(pair.v, &available);
    let answer = Answer::number(
        charging::g(time) / F,
        format!("\\frac{{{0} · {g}}}{{0.632 · {0}}}", short(best)),
    )
    .slip(
        best * charging::g(time) / F,
        "That is the expectation of OPT(v, R) · φ. Divide it by OPT(v, R).",
    );
    let area = n3(integral(pair.critical, charging::g));
    let numbers = format!(
        "{} {} \\frac{{{area}}}{{0.632}} = {}",
        n3(expectation),
        geq(expectation, lower_bound),
        n3(lower_bound)
    );
    let holds = at_most(lower_bound, expectation) && shares.online_chart(time)?.1;
    let page = page!(numbers, holds; v = pair.v, y = n2(time), g, best = short(best));
    shares.exhibit(page.asking((best > 0.0).then_some(answer)))
}
