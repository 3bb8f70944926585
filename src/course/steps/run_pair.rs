//! The coupling of the dual-fitting proofs: one run with v₀ and one without it, on the same arrival
//! times and edge states. It also chooses an edge that shows the coupling well, and draws both
//! runs.

use crate::analysis::duals::charging;
use crate::course::prelude::*;
use crate::display::figures::{LinkState, NodeState, Picture, Timeline};
use crate::display::markup::pretty;
use crate::model::Refusal;
use crate::run::record;

/// An edge (u₀, v₀), the real run, and the run without v₀.
pub(crate) struct RunPair {
    pub id: EdgeId,
    pub u: Offline,
    pub v: Online,
    pub run: Run,
    pub without: Run,
    /// The critical time τ: when u₀ is matched in the run without v₀, or 1 if it never is.
    pub critical: f64,
}

impl RunPair {
    /// Plays both runs in the scenario's world, so that they share their edge states and times.
    pub fn new(scenario: &Scenario, id: EdgeId) -> Result<Self, Refusal> {
        let edge = scenario.graph.edges[id];
        let run = scenario.run()?;
        let world = if scenario.twist == Twist::Uncoupled {
            scenario.world().trial(0)
        } else {
            scenario.world()
        };
        let without = charging::without(scenario.played, scenario.setup(), &run, &world, edge.v)?;
        let source = if scenario.twist == Twist::CriticalTimeWithV0 { &run } else { &without };
        let critical = charging::critical_time(scenario.graph, source, edge.u);
        Ok(Self { id, u: edge.u, v: edge.v, run, without, critical })
    }

    /// The chosen edge, or else one whose critical time is near the middle and whose v₀ makes a
    /// difference.
    pub fn chosen(scenario: &Scenario) -> Result<Self, Refusal> {
        let bonus = |is_earned: bool, size: f64| if is_earned { size } else { 0.0 };
        let score = |pair: Self| {
            bonus(pair.run.matches().any(|(_, _, e)| e == pair.id), 0.3)
                - (pair.critical - 0.55).abs()
                + bonus(!scenario.is_numbered && pair.displaced().is_some(), 1.0)
                + bonus(!scenario.is_numbered && pair.is_telling(scenario), 1.0)
                + bonus(
                    !scenario.is_numbered && pair.critical < 1.0 && pair.prefers_another(scenario),
                    0.5,
                )
        };
        Self::new(scenario, scenario.edge_by(|e| Self::new(scenario, e).map_or(0.0, score)))
    }

    /// The turn of v₀ in the real run.
    pub fn turn(&self) -> usize {
        self.run.turns.iter().position(|turn| turn.arriver.v == self.v).unwrap_or(0)
    }

    /// The first turn of the real run that makes another first probe because of v₀.
    pub fn displaced(&self) -> Option<usize> {
        let first = |run: &Run, turn: usize| run.turns[turn].plan.first().copied();
        (self.turn() + 1..self.run.turns.len()).find(|&turn| {
            first(&self.run, turn).is_some()
                && first(&self.run, turn) != first(&self.without, turn - 1)
        })
    }

    /// Whether the two runs have different available sets after this turn of the real run.
    fn differs_after(&self, scenario: &Scenario, turn: usize) -> bool {
        let available = |run: &Run| {
            charging::available_at(scenario.graph, run, self.run.turns[turn].arriver.time)
        };
        available(&self.run) != available(&self.without)
    }

    /// The turn that shows monotonicity best: one with a strict inclusion, if possible once v₀ has
    /// displaced somebody.
    pub fn turn_to_show(&self, scenario: &Scenario) -> Option<usize> {
        let count = self.run.turns.len();
        let mut turns = (self.displaced().unwrap_or(0)..count).chain(0..count);
        turns.find(|&turn| self.differs_after(scenario, turn)).or(self.displaced())
    }

    /// Where the slider for v₀ starts.
    fn early_time(&self) -> f64 {
        (self.critical * 50.0).floor() / 100.0
    }

    /// Arriving early, v₀ first probes a vertex other than u₀, so the lower bound on its share is
    /// not trivial.
    pub fn prefers_another(&self, scenario: &Scenario) -> bool {
        let list = scenario.list(
            self.v,
            &charging::available_at(scenario.graph, &self.without, self.early_time()),
        );
        list.is_ok_and(|list| list.first().is_some_and(|&first| first != self.id))
    }

    /// Because of v₀, u₀ is matched before its critical time, and a later arrival that still has a
    /// choice makes another probe, after which the available sets differ. And u₀ is not the
    /// first choice of v₀.
    fn is_telling(&self, scenario: &Scenario) -> bool {
        let has_choice = |turn: usize| {
            let before = self.run.turns[turn - 1].arriver.time;
            let available = charging::available_at(scenario.graph, &self.run, before);
            let star = scenario.graph.star(self.run.turns[turn].arriver.v);
            star.edges.iter().filter(|edge| available[edge.u]).count() > 1
        };
        let is_sooner = charging::matched_arrival(scenario.graph, &self.run, self.u)
            .is_some_and(|matched_arrival| matched_arrival.time < self.critical);
        self.critical < 1.0
            && is_sooner
            && self
                .displaced()
                .is_some_and(|turn| has_choice(turn) && self.differs_after(scenario, turn))
            && self.prefers_another(scenario)
    }

    /// The run in which v₀ arrives at `time`.
    pub fn moved(&self, scenario: &Scenario, time: f64) -> Result<Run, Refusal> {
        let arrivals =
            scenario.world().arrivals(scenario.graph, Arrival::Random, &[(self.v, time)]);
        record(scenario.played, scenario.setup(), &scenario.world(), &arrivals)
    }

    /// One of the runs, once everything up to `time` has happened.
    pub fn picture(&self, scenario: &Scenario, run: &Run, time: f64) -> Picture {
        let mut picture = scenario
            .still_picture(run, cursor_at(run, time))
            .bare()
            .choosing(scenario.graph, Some(self.id));
        for link in &mut picture.links {
            link.is_chosen = false;
        }
        if run.turns.len() < self.run.turns.len() {
            picture.online[self.v].ring = None;
            picture.online[self.v].state = NodeState::Absent;
        }
        picture
    }

    /// The title of a picture of the run without v₀.
    pub fn title_without(&self, scenario: &Scenario) -> String {
        let states = if scenario.twist == Twist::Uncoupled { "other" } else { "same" };
        format!("Without {}, {states} edge states", self.v)
    }

    /// Both runs in one picture, in which only the matches that differ stand out.
    fn overlay(&self, [with, without]: [&Picture; 2]) -> Panel {
        let mut picture = with.clone();
        for (link, other) in picture.links.iter_mut().zip(&without.links) {
            (link.state, link.label) =
                match (link.state == LinkState::Matched, other.state == LinkState::Matched) {
                    (true, true) => (LinkState::Matched, "".into()),
                    (true, false) => (LinkState::OnlyWith, "with".into()),
                    (false, true) => (LinkState::OnlyWithout, "without".into()),
                    _ => (LinkState::Idle, "".into()),
                };
            link.is_faded = link.label.is_empty();
            link.in_focus = true;
        }
        for node in picture.offline.iter_mut().chain(&mut picture.online) {
            node.state = NodeState::Plain;
        }
        let v = self.v;
        Panel::new(
            format!("Matches only {{b|with {v}}}, only {{c|without it}}, and in both runs (pale)"),
            picture,
        )
    }

    /// The two runs side by side, once everything up to `time` has happened.
    pub fn show(&self, scenario: &Scenario, run: &Run, time: f64, page: Page) -> Page {
        let [with, without] = [run, &self.without].map(|run| self.picture(scenario, run, time));
        Page { overlay: Some(self.overlay([&with, &without])), ..page }
            .show(format!("With {}", self.v), with)
            .show(self.title_without(scenario), without)
    }

    /// The arrival times of `run`, with the critical time marked.
    pub fn timeline(&self, scenario: &Scenario, run: &Run) -> Timeline {
        let mut timeline = scenario.timeline(run, 0);
        timeline.critical = Some((self.v, self.critical));
        timeline
    }

    /// The time of v₀ and its slider, which starts at about half the critical time.
    pub fn time_knob(&self, scenario: &Scenario) -> (f64, Control) {
        self.time_knob_from(scenario, self.early_time())
    }

    /// The time of v₀, and its slider, which starts at `start`.
    pub fn time_knob_from(&self, scenario: &Scenario, start: f64) -> (f64, Control) {
        scenario.knob((0.0, 1.0, 0.01), start, |time| {
            format!("{} arrives at {}", pretty(scenario.instance.online_id(self.v)), n2(time))
        })
    }
}

/// v₀ comes in time to matter, a probe fails, and no two times are too close to tell apart.
pub(crate) fn shows_point(scenario: &Scenario) -> bool {
    let arrivals = scenario.arrivals(&scenario.world());
    let times: Vec<f64> =
        [0.0].into_iter().chain(arrivals.iter().map(|arriver| arriver.time)).chain([1.0]).collect();
    let are_apart = times.windows(2).all(|two| two[1] - two[0] > 0.065);
    are_apart
        && RunPair::chosen(scenario).is_ok_and(|pair| {
            let has_failed_probe = |run: Run| {
                scenario.frequencies(&[run], &[Outcome::Inactive]).iter().any(|&count| count > 0.0)
            };
            pair.is_telling(scenario) && pair.critical > 0.35 && has_failed_probe(pair.run)
        })
}

/// The cursor just after the turns of all who have arrived by `time`.
pub(crate) fn cursor_at(run: &Run, time: f64) -> usize {
    if time > 1.0 {
        END
    } else {
        run.events.iter().take_while(|event| run.turns[event.turn].arriver.time <= time).count()
    }
}
