//! Arrival times, the two coupled runs and the critical time, which the dual-fitting proofs share.

use super::lists::first_probe;
use super::shares::Shares;
use crate::analysis::duals::charging;
use crate::course::prelude::*;
use crate::display::figures::{LinkState, NodeState, Picture, Timeline};
use crate::model::{Edit, Refusal, Vertex};
use crate::run::record;
use std::collections::BTreeMap;

/// More vertices have too many orders for a sample to show the frequency of each.
const MOST_ORDERED: usize = 4;

/// An edge (u₀, v₀), the real run, and the run without v₀.
pub(crate) struct Pair {
    pub id: EdgeId,
    pub u: Offline,
    pub v: Online,
    pub run: Run,
    pub without: Run,
    pub critical: f64,
}

impl Pair {
    pub fn new(scenario: &Scenario, id: EdgeId) -> Result<Self, Refusal> {
        let (edge, run) = (scenario.graph.edges[id], scenario.run()?);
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
            bonus(pair.run.matches().any(|(_, _, own)| own == pair.id), 0.3)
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

    fn turn(&self) -> usize {
        self.run.turns.iter().position(|turn| turn.arriver.v == self.v).unwrap_or(0)
    }

    /// The first turn of the real run that makes another first probe because of v₀.
    fn displaced(&self) -> Option<usize> {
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
    fn turn_to_show(&self, scenario: &Scenario) -> Option<usize> {
        let turns =
            (self.displaced().unwrap_or(0)..self.run.turns.len()).chain(0..self.run.turns.len());
        turns.into_iter().find(|&turn| self.differs_after(scenario, turn)).or(self.displaced())
    }

    /// Where the slider for v₀ starts.
    fn early_time(&self) -> f64 {
        (self.critical * 50.0).floor() / 100.0
    }

    /// Arriving early, v₀ first probes a vertex other than u₀, so the lower bound on its share is
    /// not trivial.
    fn prefers_another(&self, scenario: &Scenario) -> bool {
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
            let available = charging::available_at(
                scenario.graph,
                &self.run,
                self.run.turns[turn - 1].arriver.time,
            );
            scenario
                .graph
                .star(self.run.turns[turn].arriver.v)
                .edges
                .iter()
                .filter(|edge| available[edge.u])
                .count()
                > 1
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

    fn picture(&self, scenario: &Scenario, run: &Run, time: f64) -> Picture {
        let mut picture = scenario
            .still_picture(run, cursor_at(run, time))
            .bare()
            .choosing(scenario.graph, Some(self.id));
        picture.links.iter_mut().for_each(|link| link.is_chosen = false);
        if run.turns.len() < self.run.turns.len() {
            (picture.online[self.v].ring, picture.online[self.v].state) = (None, NodeState::Absent);
        }
        picture
    }

    fn title_without(&self) -> String {
        format!("Without {}, same edge states", self.v)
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
            (link.is_faded, link.in_focus) = (link.label.is_empty(), true);
        }
        picture
            .offline
            .iter_mut()
            .chain(&mut picture.online)
            .for_each(|node| node.state = NodeState::Plain);
        let v = self.v;
        Panel::new(
            format!("Matches only {{b|with {v}}}, only {{c|without it}}, and in both runs (pale)"),
            picture,
        )
    }

    /// The two runs side by side, once everything up to `time` has happened.
    fn show(&self, scenario: &Scenario, run: &Run, time: f64, page: Page) -> Page {
        let [with, without] = [run, &self.without].map(|run| self.picture(scenario, run, time));
        Page { overlay: Some(self.overlay([&with, &without])), ..page }
            .show(format!("With {}", self.v), with)
            .show(self.title_without(), without)
    }

    pub fn timeline(&self, scenario: &Scenario, run: &Run) -> Timeline {
        let mut timeline = scenario.timeline(run, 0);
        timeline.critical = Some((self.v, self.critical));
        timeline
    }

    pub fn time_knob(&self, scenario: &Scenario) -> (f64, Control) {
        self.time_knob_from(scenario, self.early_time())
    }

    fn time_knob_from(&self, scenario: &Scenario, start: f64) -> (f64, Control) {
        scenario.knob((0.0, 1.0, 0.01), start, |time| {
            format!(
                "{} arrives at {}",
                crate::display::markup::pretty(scenario.instance.online_id(self.v)),
                n2(time)
            )
        })
    }
}

/// v₀ comes in time to matter, a probe fails, and no two times are too close to tell apart.
pub(crate) fn shows_point(scenario: &Scenario) -> bool {
    let times: Vec<f64> = [0.0]
        .into_iter()
        .chain(scenario.arrivals(&scenario.world()).iter().map(|own| own.time))
        .chain([1.0])
        .collect();
    times.windows(2).all(|two| two[1] - two[0] > 0.065)
        && Pair::chosen(scenario).is_ok_and(|pair| {
            pair.is_telling(scenario)
                && pair.critical > 0.35
                && scenario
                    .frequencies(&[pair.run], &[Outcome::Inactive])
                    .iter()
                    .any(|&count| count > 0.0)
        })
}

fn cursor_at(run: &Run, time: f64) -> usize {
    if time > 1.0 {
        END
    } else {
        run.events.iter().take_while(|event| run.turns[event.turn].arriver.time <= time).count()
    }
}

pub(crate) fn times(scenario: &Scenario) -> PageResult {
    let (run, n) = (scenario.run()?, scenario.graph.online_count());
    let relative =
        |order: &[Online]| order.iter().copied().filter(|v| v.0 < MOST_ORDERED).collect::<Vec<_>>();
    let (mut shares, mut orders) = (vec![vec![0.0; n]; n], BTreeMap::<Vec<Online>, f64>::new());
    for trial in 0..RUNS as u32 {
        let mut order: Vec<Online> =
            scenario.arrivals(&scenario.world().trial(trial)).iter().map(|own| own.v).collect();
        if scenario.twist == Twist::RotatedOrder {
            order = (0..n).map(|place| Online((order[0].0 + place) % n)).collect();
        }
        order.iter().enumerate().for_each(|(place, &v)| shares[v][place] += 1.0 / RUNS);
        *orders.entry(relative(&order)).or_default() += 1.0 / RUNS;
    }
    let (fair, first) = (1.0 / n as f64, run.turns[0].arriver.v);
    let mut table =
        Table::new(["Position".into()].into_iter().chain((1..=n).map(|place| place.to_string())));
    for v in scenario.graph.online() {
        let cells =
            shares[v].iter().map(|&share| judged(n2(share), is_plausible(share, RUNS, fair)));
        table.row([v.to_string().into()].into_iter().chain(cells));
    }
    let shown = relative(&run.turns.iter().map(|turn| turn.arriver.v).collect::<Vec<_>>());
    let (count, frequency) =
        ((1..=shown.len()).product::<usize>(), orders.get(&shown).copied().unwrap_or(0.0));
    let uniform = 1.0 / count as f64;
    let is_uniform =
        orders.len() == count && orders.values().all(|&own| is_plausible(own, RUNS, uniform));
    let y = scenario.vary(&[0.2, 0.4, 0.1, 0.3, 0.5]);
    let answer =
        Answer::number(libm::pow(1.0 - y, (n - 1) as f64), format!("(1 − {y})^{{{}}}", n - 1))
            .slip(fair, "That is the probability before we condition on its arrival time.")
            .slip(1.0 - y, "That is the probability of arriving before one other vertex.");
    Ok(page!(
        format!(
            "\\text{{order }} {}: \\, {} {} 1/{count}",
            joined(&shown, ", "),
            n3(frequency),
            near(frequency, RUNS, uniform)
        ),
        is_uniform && shares.iter().flatten().all(|&share| is_plausible(share, RUNS, fair));
        v = first, y, n,
    )
    .show("The graph", scenario.run_picture(&run, 0))
    .below("Arrival times in one run", scenario.timeline(&run, 0))
    .aside("Frequency of each position in 2,000 draws", table)
    .with(Control::NewDraw)
    .asking(answer))
}

/// The two coupled runs, stepped together, with the available sets after each arrival.
pub(crate) fn monotonicity_of(scenario: &Scenario, pair: &Pair) -> Page {
    let (run, breach) =
        (&pair.run, charging::breach_of_monotonicity(scenario.graph, &pair.run, &pair.without));
    let usual = breach
        .and_then(|(arriver, _)| run.turns.iter().position(|turn| turn.arriver == arriver))
        .or(pair.turn_to_show(scenario).filter(|_| !scenario.is_numbered))
        .map_or(run.turns.len(), |at| at + 1);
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
    let mut page =
        page!(numbers, breach.is_none(); u = pair.u, v = pair.v, next)
            .remarking(breach.map_or(String::new(), |(arriver, u)| {
            format!(
                "After the turn of {}, {u} is available in the run with {} but matched in the run \
                 without it.",
                arriver.v, pair.v
            )
        }));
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

pub(crate) fn monotonicity(scenario: &Scenario) -> PageResult {
    Ok(monotonicity_of(scenario, &Pair::chosen(scenario)?).picking())
}

/// What happens at each time of the run without v₀, for a learner who stops there.
fn stops(scenario: &Scenario, pair: &Pair) -> Vec<(f64, String)> {
    let (u, v) = (pair.u, pair.v);
    let stop = |(at, turn): (usize, &crate::run::Turn)| {
        let taken =
            pair.without.matches().find(|own| own.1 == at).map(|own| scenario.graph.edges[own.2].u);
        let deed = match taken {
            Some(own) if own == u => format!("is matched to {u}"),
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

pub(crate) fn critical_time(scenario: &Scenario) -> PageResult {
    let pair = Pair::chosen(scenario)?;
    let ((time, knob), shares) = (pair.time_knob(scenario), Shares::new(scenario, &pair)?);
    let (run, (chart, holds)) = (pair.moved(scenario, time)?, shares.offline_chart(time)?);
    let (u, v, w, level) =
        (pair.u, pair.v, scenario.graph.edges[pair.id].w, charging::g(pair.critical));
    let (alpha, floor) = (shares.at(time)?[0], w * (1.0 - level) / F);
    let numbers = format!(
        "α_{u} = {} {} \\frac{{{} · (1 − {})}}{{0.632}} = {}",
        n2(alpha),
        geq(alpha, floor),
        short(w),
        n3(level),
        n2(floor)
    );
    let equation =
        if scenario.algorithm == Algorithm::StochasticGreedy { "(4.9)" } else { "(4.28)" };
    let page = pair
        .show(scenario, &run, 2.0, page!(numbers, holds; u, v, equation))
        .below("Arrival times", pair.timeline(scenario, &run))
        .aside(format!("α of {u}, as the arrival time of {v} varies"), chart)
        .posing(format!("With {v}"), pair.picture(scenario, &pair.run, 2.0))
        .posing(pair.title_without(), pair.picture(scenario, &pair.without, 2.0))
        .posing(format!("Arrival times without {v}"), scenario.timeline(&pair.without, 0))
        .asking(Answer::Time { value: pair.critical, stops: stops(scenario, &pair) });
    Ok(Page { drags_v0: true, ..page }.with(knob).with(Control::NewDraw).picking())
}

pub(crate) fn independence(scenario: &Scenario) -> PageResult {
    let (pair, mut points) = (Pair::chosen(scenario)?, Vec::new());
    for draw in 0..RUNS as u32 {
        // Random draws are addressed by id, so a new id redraws the time and the edge states of v₀
        // and nothing else.
        let redrawn = scenario
            .instance
            .edited(&Edit::Rename(Vertex::Online(pair.v), format!("redrawn {draw}")))?;
        let other = Pair::new(&scenario.on(&redrawn), pair.id)?;
        points.push((other.run.turns[other.turn()].arriver.time, other.critical));
    }
    let tau = pair.critical;
    let early = points.iter().filter(|point| point.0 < point.1).count() as f64 / RUNS;
    let changes = points.iter().filter(|point| point.1 != tau).count();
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
    .show(pair.title_without(), pair.picture(scenario, &pair.without, 2.0))
    .aside("τ when only $v_0$ is redrawn, 150 times", chart)
    .below("Arrival times", pair.timeline(scenario, &pair.run))
    .with(Control::NewDraw)
    .picking())
}

pub(crate) fn agree(scenario: &Scenario) -> PageResult {
    let pair = Pair::chosen(scenario)?;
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
        .posing(pair.title_without(), pair.picture(scenario, &pair.without, 2.0))
        .posing("Arrival times", pair.timeline(scenario, &pair.without))
        .asking(Answer::yes_or_no(y < pair.critical, why));
    Ok(Page { drags_v0: true, ..page }.with(knob).with(Control::NewDraw).picking())
}
