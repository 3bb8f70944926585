//! How a match is split into dual variables, and the lower bounds at the two ends of an edge.

use super::coupling::Pair;
use crate::analysis::duals::Curve;
use crate::analysis::duals::charging::{self, Charge};
use crate::course::prelude::*;
use crate::model::probing::list_value;
use crate::model::{Refusal, fixed};

/// What the ends of (u₀, v₀) get as v₀'s time varies, with everything else fixed.
pub(crate) struct Shares<'a> {
    scenario: &'a Scenario<'a>,
    pair: &'a Pair,
    points: Vec<(f64, [f64; 2])>,
}

impl<'a> Shares<'a> {
    pub fn new(scenario: &'a Scenario, pair: &'a Pair) -> Result<Self, Refusal> {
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
        let own = run
            .turns
            .iter()
            .filter(|turn| turn.arriver.v == self.pair.v)
            .flat_map(|turn| &turn.plan);
        (
            own.filter_map(|trial| trial.edge()).collect(),
            charging::available_at(self.scenario.graph, run, time - 1e-12),
        )
    }

    /// α, and β or the φ that count for the edge, averaged over v₀'s own coins.
    pub fn at(&self, time: f64) -> Result<[f64; 2], Refusal> {
        let (graph, pair, run) =
            (self.scenario.graph, self.pair, self.pair.moved(self.scenario, time)?);
        let alpha = charging::totals(graph, &charging::charges(graph, &run), END).0[pair.u];
        let (list, available) = self.turn(&run, time);
        let beta = list_value(graph, &list) * charging::g(time) / F;
        let phi = || {
            if available[pair.u] { beta / self.scenario.best(pair.v, &available).0 } else { 0.0 }
        };
        Ok([alpha, if self.uses_phi() { phi() } else { beta }])
    }

    fn online_unit(&self) -> f64 {
        (if self.uses_phi() { 1.0 } else { self.scenario.graph.edges[self.pair.id].gain() }) / F
    }

    fn online_floor(&self, y: f64) -> f64 {
        if y < self.pair.critical { self.online_unit() * charging::g(y) } else { 0.0 }
    }

    /// One share over its floor, and whether it stays above it.
    fn chart(
        &self,
        side: usize,
        now: f64,
        floor: impl Fn(f64) -> f64,
    ) -> Result<(Chart, bool), Refusal> {
        let online = if self.uses_phi() { "expected φ, sets with u₀" } else { "expected β" };
        let (name, ink, soft) =
            [("α", Ink::Alpha, Ink::AlphaSoft), (online, Ink::Beta, Ink::BetaSoft)][side];
        let region = [(0.0, 0.0)]
            .into_iter()
            .chain(self.points.iter().map(|&(y, _)| (y, floor(y))))
            .chain([(1.0, 0.0)]);
        let chart = Chart::new("arrival time of v₀", name)
            .with("lower bound", soft, Style::Region, region)
            .with(name, ink, Style::Line, self.points.iter().map(|&(y, shares)| (y, shares[side])))
            .with("", ink, Style::Dots, [(now, self.at(now)?[side])])
            .marking(self.pair.critical, "critical time", Ink::Critical);
        Ok((chart, self.points.iter().all(|&(y, shares)| at_most(floor(y), shares[side]))))
    }

    pub fn offline_chart(&self, now: f64) -> Result<(Chart, bool), Refusal> {
        self.chart(0, now, |_| {
            self.scenario.graph.edges[self.pair.id].w * (1.0 - charging::g(self.pair.critical)) / F
        })
    }

    fn online_chart(&self, now: f64) -> Result<(Chart, bool), Refusal> {
        self.chart(1, now, |y| self.online_floor(y))
    }

    /// The online share's mean over the time, and its floor. Between two other arrivals it is a
    /// multiple of g.
    fn averaged(&self) -> Result<(f64, f64), Refusal> {
        let others = self.pair.without.turns.iter().map(|turn| turn.arriver.time);
        let times: Vec<f64> = [0.0].into_iter().chain(others).chain([1.0]).collect();
        let mut mean = 0.0;
        for two in times.windows(2) {
            let middle = (two[0] + two[1]) / 2.0;
            mean += self.at(middle)?[1] / charging::g(middle)
                * (charging::g(two[1]) - charging::g(two[0]));
        }
        Ok((mean, self.online_unit() * integral(self.pair.critical, charging::g)))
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

/// The match that a task asks about.
fn last_charge(scenario: &Scenario, run: &Run) -> Option<(Charge, crate::model::Edge)> {
    charging::charges(scenario.graph, run)
        .pop()
        .map(|charge| (charge.clone(), scenario.graph.edges[charge.edge]))
}

pub(crate) fn charge(scenario: &Scenario) -> PageResult {
    let run = scenario.run()?;
    let usual = run
        .matches()
        .last()
        .filter(|_| !scenario.is_numbered)
        .map_or(run.turns.len(), |last| last.1 + 1);
    let (count, knob) = scenario.count_knob("Arrivals so far:", 0, usual, run.turns.len());
    let cursor = after_turns(&run, count);
    let mut charges = charging::charges(scenario.graph, &run);
    charges.retain(|charge| charge.event < cursor);
    let value = crate::run::Frame::at(scenario.graph, &run, cursor).value;
    if scenario.twist == Twist::SplitsExpectedWeight {
        for charge in &mut charges {
            let p = scenario.graph.edges[charge.edge].p;
            (charge.alpha, charge.beta) = (p * charge.alpha, p * charge.beta);
        }
    }
    let (alpha, beta) = charging::totals(scenario.graph, &charges, cursor);
    let (alpha, beta) = (alpha.iter().sum::<f64>(), beta.iter().sum::<f64>());
    let chart = Chart::new("arrival time y", "fraction given to β")
        .with("g(y) = exp(y − 1)", Ink::Text, Style::Line, curve(0.0, 1.0, charging::g))
        .with(
            "matches",
            Ink::Beta,
            Style::Dots,
            charges.iter().map(|charge| (charge.time, charging::g(charge.time))),
        );
    let (numbers, holds) = (
        format!(
            "{} {} 0.632 · ({} + {})",
            n2(value),
            eq(value, F * (alpha + beta)),
            n2(alpha),
            n2(beta)
        ),
        equal(value, F * (alpha + beta)),
    );
    let page = match last_charge(scenario, &run) {
        Some((charge, edge)) => {
            let (w, g) = (short(edge.w), n3(charging::g(charge.time)));
            let answer =
                Answer::number(charge.alpha, format!("\\frac{{{w} · (1 − {g})}}{{0.632}}"))
                    .slip(charge.beta, "That is β, which receives the fraction g(y).")
                    .slip(charge.alpha * F, "The weight must first be divided by F.");
            page!(numbers, holds; u = edge.u, v = edge.v, w, g, y = n3(charge.time)).asking(answer)
        }
        None => page!(numbers, holds),
    };
    Ok(page
        .show("One run", scenario.charged_picture(&run, cursor))
        .below("Arrival times", scenario.timeline(&run, cursor))
        .aside("How a match is split", chart.clone())
        .posing("One run", scenario.run_picture(&run, END))
        .posing("How a match is split", chart)
        .with(knob)
        .with(Control::NewDraw))
}

pub(crate) fn ledger(scenario: &Scenario) -> PageResult {
    let run = scenario.run()?;
    let mut table = Table::new(["$v$", "Available $R$", "$OPT(v, R)$", "$φ_{v,R}$"]);
    let (mut available, mut alpha, mut booked) =
        (vec![true; scenario.graph.offline_count()], 0.0, 0.0);
    for charge in charging::charges(scenario.graph, &run) {
        let (edge, phi) = (scenario.graph.edges[charge.edge], charge.phi().unwrap_or(0.0));
        let (best, set) = (
            scenario.best(edge.v, &available).0,
            joined(scenario.graph.offline().filter(|&u| available[u]), " "),
        );
        table
            .row([edge.v.to_string(), set, n2(best), n3(phi)])
            .about(refs(scenario.graph, [charge.edge]));
        let coefficient = if scenario.twist == Twist::UnweightedPhi { 1.0 } else { best };
        (available[edge.u], alpha, booked) =
            (false, alpha + charge.alpha, booked + coefficient * phi);
    }
    let (value, cost) = (run.value(scenario.graph), F * (alpha + booked));
    let numbers =
        format!("{} {} 0.632 · ({} + {})", n2(value), eq(value, cost), n2(alpha), n2(booked));
    let page = match last_charge(scenario, &run) {
        Some((charge, edge)) => {
            let (w, g, best) =
                (short(edge.w), n3(charging::g(charge.time)), short(charge.best.unwrap_or(0.0)));
            let answer = Answer::number(
                charge.phi().unwrap_or(0.0),
                format!("\\frac{{{w} · {g}}}{{0.632 · {best}}}"),
            )
            .slip(charge.beta, "That is OPT(v, R) · φ. It still has to be divided by OPT(v, R).");
            page!(numbers, equal(value, cost); u = edge.u, v = edge.v, w, g, best).asking(answer)
        }
        None => page!(numbers, equal(value, cost)),
    };
    Ok(page
        .show("One run, where β stands for $OPT(v, R) · φ$", scenario.charged_picture(&run, END))
        .below("Arrival times", scenario.timeline(&run, END))
        .aside("The variables φ of this run", table)
        .with(Control::NewDraw))
}

pub(crate) fn online_share(scenario: &Scenario) -> PageResult {
    let pair = Pair::chosen(scenario)?;
    let (shares, time) = (Shares::new(scenario, &pair)?, pair.time_knob(scenario).0);
    let (v, edge, beta, floor) =
        (pair.v, scenario.graph.edges[pair.id], shares.at(time)?[1], shares.online_floor(time));
    let (level, probe) =
        (n3(charging::g(time)), shares.turn(&pair.moved(scenario, time)?, time).0.first().copied());
    let right = if time < pair.critical {
        format!(
            "\\frac{{{} · {} · {level}}}{{0.632}} = {}",
            short(edge.w),
            short(edge.p),
            n2(floor)
        )
    } else {
        "0, \\text{ since } y ≥ τ".into()
    };
    let probed = scenario.graph.edges[probe.unwrap_or(pair.id)];
    let (weight, probability) = (short(probed.w), short(probed.p));
    let answer =
        Answer::number(beta, format!("{probability} · \\frac{{{weight} · {level}}}{{0.632}}"))
            .slip(
                beta / probed.p,
                "That is β when the edge is active. Multiply by the probability that it is.",
            );
    let page = page!(
        format!("E[β_{v}] = {} {} {right}", n2(beta), geq(beta, floor)),
        shares.online_chart(time)?.1;
        u = pair.u, v, y = n2(time), g = level, probed = probed.u, weight, probability,
    );
    shares.exhibit(page.asking(probe.map(|_| answer)))
}

pub(crate) fn average_time(scenario: &Scenario) -> PageResult {
    let pair = Pair::chosen(scenario)?;
    let (shares, tau) = (Shares::new(scenario, &pair)?, pair.critical);
    let ((mean, floor), area) = (shares.averaged()?, n3(integral(tau, charging::g)));
    let gain = short(scenario.graph.edges[pair.id].gain());
    let mut page = page!(
        format!("{} {} \\frac{{{gain}}}{{0.632}} · {area} = {}", n3(mean), geq(mean, floor), n3(floor)),
        at_most(floor, mean);
        u = pair.u, v = pair.v, tau = n3(tau), area, g = n3(charging::g(tau)),
    );
    // At τ = 1 the whole area is the area up to τ, so that option is right too.
    page.draft.section =
        Some(if tau < 1.0 { "average-time before 1" } else { "average-time at 1" }.into());
    shares.exhibit(page)
}

pub(crate) fn phi_share(scenario: &Scenario) -> PageResult {
    let pair = Pair::chosen(scenario)?;
    let (shares, time) = (Shares::new(scenario, &pair)?, pair.time_knob(scenario).0);
    let ((mean, floor), g) = (shares.averaged()?, n3(charging::g(time)));
    let best = scenario.best(pair.v, &shares.turn(&pair.moved(scenario, time)?, time).1).0;
    let answer = Answer::number(
        charging::g(time) / F,
        format!("\\frac{{{0} · {g}}}{{0.632 · {0}}}", short(best)),
    )
    .slip(
        best * charging::g(time) / F,
        "That is the expectation of OPT(v, R) · φ. Divide it by OPT(v, R).",
    );
    let area = n3(integral(pair.critical, charging::g));
    let page = page!(
        format!("{} {} \\frac{{{area}}}{{0.632}} = {}", n3(mean), geq(mean, floor), n3(floor)),
        at_most(floor, mean) && shares.online_chart(time)?.1;
        v = pair.v, y = n2(time), g, best = short(best),
    );
    shares.exhibit(page.asking((best > 0.0).then_some(answer)))
}

/// What g is a function of in a proof.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Axis {
    Time,
    Level,
    Rank,
}

impl Axis {
    /// Its label, and the name of the value that decides an edge.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Axis::Time => ("arrival time y", "critical time"),
            Axis::Level => ("level y", "final level"),
            Axis::Rank => ("rank y", "critical rank"),
        }
    }
}

/// The area under g up to `c`, and the band over g(c). By time the area is the online share, and
/// otherwise the offline.
pub(crate) fn area_chart(axis: Axis, shape: Curve, k: f64, c: f64, has_sizes: bool) -> Chart {
    let (level, height) = (shape.at(k, c), |y: f64| shape.at(k, y));
    let name = |name: &str, size: f64| {
        if has_sizes { format!("{name} {}", n3(size)) } else { name.into() }
    };
    let band = [(0.0, level), (1.0, level), (1.0, 1.0), (0.0, 1.0)];
    let under = curve(0.0, c, height).chain([(c, 0.0), (0.0, 0.0)]);
    let (offline, online) = (("offline share", Ink::AlphaSoft), ("online share", Ink::BetaSoft));
    let (upper, lower) = if axis == Axis::Time { (offline, online) } else { (online, offline) };
    Chart::new(axis.names().0, "g(y)")
        .with(name(upper.0, 1.0 - level), upper.1, Style::Region, band)
        .with(name(lower.0, shape.area(k, c)), lower.1, Style::Region, under)
        .with("g", Ink::Text, Style::Line, curve(0.0, 1.0, height))
        .marking(c, format!("{} {}", axis.names().1, n2(c)), Ink::Critical)
}

pub(crate) fn areas(scenario: &Scenario) -> PageResult {
    areas_at(scenario, Axis::Time, Pair::chosen(scenario)?.critical)
}

pub(crate) fn areas_at(scenario: &Scenario, axis: Axis, usual: f64) -> PageResult {
    // The task gives g at this value, so it must be the one that the task prints.
    let (name, usual) = (axis.names().1, (usual * 100.0).round() / 100.0);
    let (c, knob) = scenario.knob((0.0, 1.0, 0.01), usual, |c| {
        format!("{}{} {}", name[..1].to_uppercase(), &name[1..], n2(c))
    });
    let (over, under, g) = (1.0 - charging::g(c), integral(c, charging::g), n3(charging::g(c)));
    let answer = Answer::number(F, format!("(1 − {g}) + ({g} − 0.368)"))
        .slip(1.0, "The integral starts at 0, where g is 1/e and not 0.");
    let numbers = format!("{} + {} = {}", fixed(over, 4), fixed(under, 4), fixed(over + under, 3));
    Ok(page!(numbers, true; tau = n2(c), g)
        .by_algebra()
        .show("The two shares", area_chart(axis, Curve::Exponential, 1.0, c, true))
        .posing("The two shares", area_chart(axis, Curve::Exponential, 1.0, c, false))
        .with(knob)
        .asking(answer)
        .alike_in_every_case())
}
