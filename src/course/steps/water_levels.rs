//! Water-filling at a moment of its run, with its dual solution and its figures.
//!
//! Each amount of water adds itself, divided by F, to α and β together, so the total is always F
//! times the dual objective. Since g is its own antiderivative, the part for α is a difference of
//! two values of g.

use crate::algorithms::water::{level_after, raise};
use crate::analysis::duals::charging::g;
use crate::course::prelude::*;
use crate::display::figures::{LinkState, NodeState, Picture};

/// The state at some time. The first arrival pours from time 0 to 1, the second from 1 to 2, and so
/// on.
pub(crate) struct Water {
    time: f64,
    pub levels: Vec<f64>,
    /// The water poured along each edge.
    pub x: Vec<f64>,
    /// For each edge, the level that its online end found.
    pub found: Vec<f64>,
    pub alpha: Vec<f64>,
    pub beta: Vec<f64>,
}

impl Water {
    /// Pours everything up to `time`. Water that raises a level by dy at height y adds g(y) dy / F
    /// to α and the rest of dy / F to β.
    pub fn new(scenario: &Scenario, time: f64) -> Self {
        let graph = scenario.graph;
        let mut water = Self {
            time,
            levels: vec![0.0; graph.offline_count()],
            x: vec![0.0; graph.edges.len()],
            found: vec![0.0; graph.edges.len()],
            alpha: vec![0.0; graph.offline_count()],
            beta: vec![0.0; graph.online_count()],
        };
        let group_size = if scenario.twist == Twist::FirstListed { 1 } else { usize::MAX };
        for v in graph.online().filter(|v| time > v.0 as f64) {
            let mut amount = (time - v.0 as f64).min(1.0);
            for e in graph.edges_of(v) {
                water.found[e] = water.levels[graph.edges[e].u];
            }
            for group in graph.star(v).edges.chunks(group_size) {
                let level = level_after(&water.levels, group, amount);
                let before = water.levels[group[0].u];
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

    /// The size of the fractional matching.
    pub fn total(&self) -> f64 {
        self.levels.iter().sum()
    }

    /// The sum of all α and β.
    pub fn dual_objective(&self) -> f64 {
        self.alpha.iter().chain(&self.beta).sum()
    }

    /// The chosen edge, or else one whose offline end is about two thirds full and got water from
    /// it. With that level.
    pub fn edge(&self, scenario: &Scenario) -> (EdgeId, f64) {
        let level = |e: EdgeId| self.levels[scenario.graph.edges[e].u];
        let e = scenario.edge_by(|e| self.x[e].min(0.01) - (level(e) - 0.65).abs());
        (e, level(e))
    }

    /// The graph with its levels and x. `now` is the arrival in hand.
    pub fn picture(&self, scenario: &Scenario, now: Option<Online>) -> Picture {
        let mut picture = scenario.flows(&self.x).bare();
        for node in &mut picture.offline {
            node.water = self.levels[node.index];
            node.notes = vec![format!("level {}", n2(node.water))];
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
    pub fn dual_picture(
        &self,
        scenario: &Scenario,
        now: Option<Online>,
        poured: Option<Online>,
    ) -> Picture {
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
    pub fn vessels(&self, scenario: &Scenario, now: Option<Online>) -> Chart {
        let mut before = self.levels.clone();
        if let Some(v) = now {
            for e in scenario.graph.edges_of(v) {
                before[scenario.graph.edges[e].u] -= self.x[e];
            }
        }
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
