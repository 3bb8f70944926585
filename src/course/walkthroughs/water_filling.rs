//! Water-filling earns 1 − 1/e of a maximum matching, by the primal-dual proof.

use super::the_limit;
use crate::algorithms::water::{level_after, raise};
use crate::analysis::duals::charging::g;
use crate::course::prelude::*;
use crate::course::steps::classic;
use crate::course::steps::constraint_ratios::ratio_table;
use crate::course::steps::shares::{Axis, areas_at};
use crate::display::figures::{LinkState, NodeState, Picture};

pub(crate) const LESSON: Lesson = Lesson {
    id: "water-filling",
    title: "Water-filling",
    subtitle: "Fractional matching · primal-dual",
    blurb: "If a match may be split, keeping the levels even is (1 − 1/e)-competitive.",
    after: &["the-limit"],
    script: include_str!("water_filling.txt"),
    example: "uneven-levels",
    shows_point,
    algorithm: Algorithm::BalanceSwor,
    arrival: Arrival::Fixed,
    needs: &[Hypothesis::DeterministicEdges, Hypothesis::UnitWeights],
    steps: &[
        ("theorem", theorem),
        ("matching-lp", classic::matching_lp),
        ("charging", charging),
        ("offline-share", offline_share),
        ("online-share", online_share),
        ("areas", |scenario| {
            areas_at(scenario, Axis::Level, Water::new(scenario, COURSE).edge(scenario).1)
        }),
        ("finish", finish),
        ("tight", tight),
        BREAK_IT,
        PROOF,
    ],
    slides: &[],
    breaks: &[Break {
        name: "lowest-first",
        graph: || example("greedy-half"),
        twist: Twist::FirstListed,
        fails_at: "online-share",
        concludes: "theorem",
        skips: &[],
    }],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::classics::*;
        &[
            ("theorem", FILLS_FIRST_LISTED),
            ("matching-lp", FORGETS_A_DUAL_CONSTRAINT),
            ("offline-share", G_NOT_INTEGRATED),
            ("finish", FILLS_FIRST_LISTED),
            ("tight", FILLS_FIRST_LISTED),
        ]
    },
};

/// A time by which everyone has poured.
const COURSE: f64 = f64::INFINITY;
/// Sums of water that are equal on paper differ by less.
const DUST: f64 = 1e-9;

/// The state at some time. The first arrival pours from time 0 to 1, the second from 1 to 2, and so
/// on.
struct Water {
    time: f64,
    levels: Vec<f64>,
    x: Vec<f64>,
    /// For each edge, the level that its online end found.
    found: Vec<f64>,
    alpha: Vec<f64>,
    beta: Vec<f64>,
}

impl Water {
    fn new(scenario: &Scenario, time: f64) -> Self {
        let graph = scenario.graph;
        let (levels, x, beta) = (
            vec![0.0; graph.offline_count()],
            vec![0.0; graph.edges.len()],
            vec![0.0; graph.online_count()],
        );
        let mut water = Self { time, alpha: levels.clone(), found: x.clone(), levels, x, beta };
        for v in graph.online().filter(|v| time > v.0 as f64) {
            let (edges, mut amount) = (graph.star(v).edges, (time - v.0 as f64).min(1.0));
            graph.edges_of(v).for_each(|e| water.found[e] = water.levels[graph.edges[e].u]);
            for group in
                edges.chunks(if scenario.twist == Twist::FirstListed { 1 } else { usize::MAX })
            {
                let (level, before) =
                    (level_after(&water.levels, group, amount), water.levels[group[0].u]);
                raise(&mut water.levels, group, level);
                amount -= water.levels[group[0].u] - before;
            }
            for e in graph.edges_of(v) {
                let (u, from) = (graph.edges[e].u, water.found[e]);
                water.x[e] = water.levels[u] - from;
                let offline_part = if scenario.twist == Twist::SplitAtFirstLevel {
                    water.x[e] * g(from)
                } else {
                    g(water.levels[u]) - g(from)
                };
                water.alpha[u] += offline_part / F;
                water.beta[v] += (water.x[e] - offline_part) / F;
            }
        }
        water
    }

    fn total(&self) -> f64 {
        self.levels.iter().sum()
    }

    fn cost(&self) -> f64 {
        self.alpha.iter().chain(&self.beta).sum()
    }

    /// The chosen edge, or else one whose offline end is about two thirds full and got water from
    /// it. With that level.
    fn edge(&self, scenario: &Scenario) -> (EdgeId, f64) {
        let level = |e: EdgeId| self.levels[scenario.graph.edges[e].u];
        let e = scenario.edge_by(|e| self.x[e].min(0.01) - (level(e) - 0.65).abs());
        (e, level(e))
    }

    /// `now` is the arrival in hand.
    fn picture(&self, scenario: &Scenario, now: Option<Online>) -> Picture {
        let mut picture = scenario.flows(&self.x).bare();
        for node in &mut picture.offline {
            (node.water, node.notes) =
                (self.levels[node.index], vec![format!("level {}", n2(self.levels[node.index]))]);
        }
        for node in &mut picture.online {
            node.state = match Online(node.index) {
                v if Some(v) == now => NodeState::Current,
                v if v.0 as f64 >= self.time => NodeState::Waiting,
                _ => NodeState::Plain,
            };
        }
        for link in &mut picture.links {
            link.state = match picture.online[link.ends.1].state {
                NodeState::Current => LinkState::Planned,
                NodeState::Waiting => LinkState::Unseen,
                _ => LinkState::Idle,
            };
        }
        picture
    }

    /// With x only on the edges of `poured`, which leaves room for the dual variables.
    fn priced(&self, scenario: &Scenario, now: Option<Online>, poured: Option<Online>) -> Picture {
        let others = scenario
            .graph
            .edge_ids()
            .filter(|&e| Some(scenario.graph.edges[e].v) != poured)
            .map(|e| (e, 0.0));
        self.picture(scenario, now).with_flows(others).with_duals(
            scenario.instance,
            &self.alpha,
            &self.beta,
            1.0,
        )
    }

    /// The vessels side by side, with the water of the arrival in hand darker.
    fn vessels(&self, scenario: &Scenario, now: Option<Online>) -> Chart {
        let mut before = self.levels.clone();
        now.into_iter()
            .flat_map(|v| scenario.graph.edges_of(v))
            .for_each(|e| before[scenario.graph.edges[e].u] -= self.x[e]);
        Chart::new("offline vertex, in listed order", "level")
            .counting(
                if now.is_some() { "from this arrival" } else { "" },
                Ink::Flow,
                Style::Columns(0.8),
                self.levels.iter().copied(),
            )
            .counting("water", Ink::FlowSoft, Style::Columns(0.8), before)
            .level("full", Ink::Text, 1.0)
    }
}

/// The state that the slider asks for, the arrival that is pouring then, and the slider.
fn playing(scenario: &Scenario) -> (Water, Option<Online>, Control) {
    let end = scenario.graph.online_count() as f64;
    let (time, knob) =
        scenario.knob((0.0, end, 0.05), end, |time| format!("Arrivals so far: {}", n2(time)));
    let now = (time > 0.0 && time < end).then_some(Online((time - DUST) as usize));
    (Water::new(scenario, time), now, Control::Play(Box::new(knob)))
}

/// How well an arrival shows the algorithm: it does not overflow, meets uneven levels, and leaves a
/// neighbour dry.
fn interest(scenario: &Scenario, water: &Water, v: Online) -> usize {
    let edges = || scenario.graph.edges_of(v);
    let wet = || edges().filter(|&e| water.x[e] > DUST);
    let signs = [
        wet().count() > 1 && wet().all(|e| water.found[e] + water.x[e] < 1.0 - DUST),
        wet().any(|e| wet().any(|other| water.found[e] > water.found[other] + DUST)),
        wet().count() < edges().count(),
    ];
    signs.into_iter().fold(0, |score, is_there| 2 * score + usize::from(is_there))
}

fn shows_point(scenario: &Scenario) -> bool {
    let water = Water::new(scenario, COURSE);
    scenario.graph.online().any(|v| interest(scenario, &water, v) >= 6)
        && (0.3..0.9).contains(&water.edge(scenario).1)
}

fn theorem(scenario: &Scenario) -> PageResult {
    let (whole, (water, now, knob)) = (Water::new(scenario, COURSE), playing(scenario));
    let v = scenario
        .graph
        .online()
        .max_by_key(|&v| (interest(scenario, &whole, v), scenario.graph.span(v).len()))
        .unwrap_or(Online(0));
    let before = Water::new(scenario, v.0 as f64);
    let level = level_after(&before.levels, scenario.graph.star(v).edges, 1.0);
    let low: Vec<f64> = scenario
        .graph
        .star(v)
        .edges
        .iter()
        .map(|edge| before.levels[edge.u])
        .filter(|&own| own < level)
        .collect();
    let sum = joined(["1".into()].into_iter().chain(low.iter().map(|&own| n2(own))), " + ");
    let even = format!("\\frac{{{sum}}}{{{}}}", low.len().max(1));
    let answer = Answer::number(level, if level < 1.0 { even } else { format!("min(1, {even})") })
        .slip(
            1.0 / scenario.graph.span(v).len().max(1) as f64,
            "Some of its neighbours already hold water.",
        );
    let mut page = ratio(whole.total(), F, classic::opt(scenario)?)
        .show("The amount x poured along each edge", water.picture(scenario, now))
        .aside("The levels", water.vessels(scenario, now))
        .posing(
            format!("{v} has arrived"),
            before
                .picture(scenario, Some(v))
                .with_flows(scenario.graph.edge_ids().map(|e| (e, 0.0))),
        )
        .asking(answer)
        .with(knob);
    page.draft.values.push(("v", v.to_string()));
    Ok(page)
}

fn charging(scenario: &Scenario) -> PageResult {
    let ((water, now, knob), level) = (playing(scenario), scenario.vary(&[0.5, 0.2, 0.8, 0.0]));
    let (total, alpha) = (water.total(), water.alpha.iter().sum::<f64>());
    let numbers = format!(
        "{} {} 0.632 · ({} + {})",
        n2(total),
        eq(total, F * water.cost()),
        n2(alpha),
        n2(water.cost() - alpha)
    );
    let answer =
        Answer::number((1.0 - g(level)) / F, format!("\\frac{{1 − {}}}{{0.632}}", n3(g(level))))
            .slip(g(level) / F, "That is the increase in α.")
            .slip(1.0 - g(level), "That is 1 − g(y), which must still be divided by F.");
    let chart = Chart::new("level y", "fraction given to α").with(
        "g(y) = exp(y − 1)",
        Ink::Text,
        Style::Line,
        curve(0.0, 1.0, g),
    );
    Ok(page!(numbers, true; y = level, g = n3(g(level)))
        .by_algebra()
        .show("The dual variables so far", water.priced(scenario, now, now))
        .aside("How the water is split between α and β", chart)
        .asking(answer)
        .with(knob))
}

fn offline_share(scenario: &Scenario) -> PageResult {
    let water = Water::new(scenario, COURSE);
    let ((e, level), area) = (water.edge(scenario), |level: f64| integral(level, g) / F);
    let (u, top) = (scenario.graph.edges[e].u, n3(g(level)));
    let answer = Answer::number(area(level), format!("\\frac{{{top} − 0.368}}{{0.632}}"))
        .slip(g(level) / F, "The integral starts at 0, where g is 1/e.");
    let chart = Chart::new("final level h", "α")
        .with("the integral, divided by F", Ink::Alpha, Style::Line, curve(0.0, 1.0, area))
        .with(
            "the offline vertices",
            Ink::Text,
            Style::Dots,
            water.levels.iter().copied().zip(water.alpha.iter().copied()),
        );
    Ok(page!(
        format!("α_{u} = {} {} \\frac{{{top} − 0.368}}{{0.632}}", n3(water.alpha[u]), eq(water.alpha[u], area(level))),
        scenario.graph.offline().all(|u| (water.alpha[u] - area(water.levels[u])).abs() < DUST);
        u, h = n3(level), g = top,
    )
    .show("At the end", water.priced(scenario, None, None).choosing(scenario.graph, Some(e)))
    .aside("α depends only on the final level", chart)
    .posing("At the end", water.picture(scenario, None))
    .asking(answer)
    .picking())
}

fn online_share(scenario: &Scenario) -> PageResult {
    let water = Water::new(scenario, COURSE);
    let ((e, level), floor) = (water.edge(scenario), |level: f64| (1.0 - g(level)) / F);
    let (edge, point) = (scenario.graph.edges[e], |edge: &crate::model::Edge| {
        (water.levels[edge.u], water.beta[edge.v])
    });
    let chart = Chart::new("final level h of the offline end", "β of the online end")
        .with(
            "lower bound",
            Ink::BetaSoft,
            Style::Region,
            curve(0.0, 1.0, floor).chain([(0.0, 0.0)]),
        )
        .with("the edges", Ink::Beta, Style::Dots, scenario.graph.edges.iter().map(point));
    let (beta, least) = (water.beta[edge.v], floor(level));
    Ok(page!(
        format!("β_{} = {} {} \\frac{{1 − {}}}{{0.632}} = {}", edge.v, n3(beta), geq(beta + DUST, least), n3(g(level)), n3(least)),
        scenario.graph.edges.iter().map(point).all(|(level, beta)| floor(level) <= beta + DUST);
        u = edge.u, v = edge.v, h = n2(level),
    )
    .show("At the end", water.priced(scenario, None, Some(edge.v)).choosing(scenario.graph, Some(e)))
    .aside("Every edge against the lower bound", chart)
    .picking())
}

fn finish(scenario: &Scenario) -> PageResult {
    let water = Water::new(scenario, COURSE);
    let constraint_ratios: Vec<Option<f64>> = scenario
        .graph
        .edges
        .iter()
        .map(|edge| Some(water.alpha[edge.u] + water.beta[edge.v]))
        .collect();
    let (e, is_covered) = (
        water.edge(scenario).0,
        constraint_ratios.iter().flatten().all(|&constraint_ratio| at_most(1.0, constraint_ratio)),
    );
    Ok(classic::chain(scenario, water.total(), water.cost(), is_covered)?
        .show("At the end", water.priced(scenario, None, None).choosing(scenario.graph, Some(e)))
        .aside("α + β on every edge", ratio_table(scenario, &constraint_ratios, e))
        .picking())
}

fn tight(scenario: &Scenario) -> PageResult {
    let (n, knob) = scenario.count_knob("n =", 2, scenario.vary(&[3, 4, 2]), 40);
    let own = generated(Generator::new(Family::Triangle, n))?;
    let (scenario, bound) = (scenario.on(&own), the_limit::ceiling(n));
    let water = Water::new(&scenario, COURSE);
    let total = water.total();
    let answer =
        Answer::number(bound, joined(water.levels.iter().map(|&level| short(level)), " + "))
            .slip(n as f64, "That is OPT. The vertices with few neighbours are not filled.");
    Ok(page!(format!("{} {} {}", n3(total), eq(total, bound), n3(bound)), equal(total, bound); n)
        .remarking(format!("The ratio ALG / OPT is {}.", n3(total / n as f64)))
        .show("The final levels", water.vessels(&scenario, None))
        .posing("The online vertices arrive from top to bottom", scenario.picture().bare())
        .asking(answer)
        .with(knob)
        .about(&own))
}
