//! Arrival times, the two coupled runs and the critical time, which the dual-fitting proofs share.

use super::lists::first_probe;
use super::prelude::*;
use super::shares::Shares;
use crate::duals::charging;
use crate::figures::{LinkState, NodeState, Picture, Timeline};
use crate::model::{Refusal, World};
use crate::run::record;

/// An edge (u₀, v₀), the real run, and the run without v₀.
pub(super) struct Pair {
    pub id: EdgeId,
    pub u: Offline,
    pub v: Online,
    pub run: Run,
    pub without: Run,
    pub critical: f64,
}

impl Pair {
    pub fn new(lab: &Lab, id: EdgeId) -> Result<Self, Refusal> {
        let (edge, run) = (lab.graph.edges[id], lab.run()?);
        let world = World::new(lab.seed + lab.trust(Input::Coupling, 1.0) as u64 - 1);
        let without = charging::without(lab.played, &run, &world, edge.v)?;
        let critical = charging::critical_time(lab.graph, &without, edge.u);
        Ok(Self { id, u: edge.u, v: edge.v, run, without, critical })
    }

    /// The chosen edge, or else one whose critical time is near the middle and whose v₀ makes a difference.
    pub fn chosen(lab: &Lab) -> Result<Self, Refusal> {
        let bonus = |is_earned: bool, size: f64| if is_earned { size } else { 0.0 };
        let score = |pair: Self| {
            bonus(pair.run.matches().any(|(_, _, own)| own == pair.id), 0.3) - (pair.critical - 0.55).abs()
                + bonus(!lab.is_numbered && pair.displaced().is_some(), 1.0)
                + bonus(!lab.is_numbered && pair.is_telling(lab), 1.0)
        };
        Self::new(lab, lab.edge_by(|e| Self::new(lab, e).map_or(0.0, score)))
    }

    fn turn(&self) -> usize {
        self.run.turns.iter().position(|turn| turn.arriver.v == self.v).unwrap_or(0)
    }

    /// The first turn of the real run that makes another first probe because of v₀.
    fn displaced(&self) -> Option<usize> {
        let first = |run: &Run, turn: usize| run.turns[turn].plan.first().copied();
        (self.turn() + 1..self.run.turns.len())
            .find(|&turn| first(&self.run, turn).is_some() && first(&self.run, turn) != first(&self.without, turn - 1))
    }

    /// Because of v₀, u₀ goes before its critical time, and a later arrival that still has a choice makes another probe.
    fn is_telling(&self, lab: &Lab) -> bool {
        let has_choice = |turn: usize| {
            let free = charging::free_at(lab.graph, &self.run, self.run.turns[turn - 1].arriver.time);
            lab.graph.star(self.run.turns[turn].arriver.v).edges.iter().filter(|edge| free[edge.u]).count() > 1
        };
        let is_sooner = charging::taker(lab.graph, &self.run, self.u).is_some_and(|taker| taker.time < self.critical);
        self.critical < 1.0 && is_sooner && self.displaced().is_some_and(has_choice)
    }

    /// The run in which v₀ arrives at `time`.
    pub fn moved(&self, lab: &Lab, time: f64) -> Result<Run, Refusal> {
        let arrivals = lab.world().arrivals(lab.graph, Arrival::Random, &[(self.v, time)]);
        record(lab.played, self.run.setup, &lab.world(), &arrivals)
    }

    fn picture(&self, lab: &Lab, run: &Run, time: f64) -> Picture {
        let mut picture = lab.still_picture(run, cursor_at(run, time)).bare().choosing(lab.graph, Some(self.id));
        picture.links.iter_mut().for_each(|link| link.is_chosen = false);
        if run.turns.len() < self.run.turns.len() {
            (picture.online[self.v].ring, picture.online[self.v].state) = (None, NodeState::Absent);
        }
        picture
    }

    fn title_without(&self) -> String {
        format!("Without {}, same coins", self.v)
    }

    /// Both runs in one picture, in which only the matches that differ stand out.
    fn overlay(&self, [with, without]: [&Picture; 2]) -> Panel {
        let mut picture = with.clone();
        for (link, other) in picture.links.iter_mut().zip(&without.links) {
            (link.state, link.label) = match (link.state == LinkState::Matched, other.state == LinkState::Matched) {
                (true, true) => (LinkState::Matched, "".into()),
                (true, false) => (LinkState::OnlyWith, "with".into()),
                (false, true) => (LinkState::OnlyWithout, "without".into()),
                _ => (LinkState::Idle, "".into()),
            };
            (link.is_faded, link.in_focus) = (link.label.is_empty(), true);
        }
        picture.offline.iter_mut().chain(&mut picture.online).for_each(|node| node.state = NodeState::Plain);
        let v = self.v;
        Panel::new(format!("Matches only {{b|with {v}}}, only {{c|without it}}, and in both runs (pale)"), picture)
    }

    /// The two runs side by side, once everything up to `time` has happened.
    fn show(&self, lab: &Lab, run: &Run, time: f64, page: Page) -> Page {
        let [with, without] = [run, &self.without].map(|run| self.picture(lab, run, time));
        Page { overlay: Some(self.overlay([&with, &without])), ..page }
            .show(format!("With {}", self.v), with)
            .show(self.title_without(), without)
    }

    pub fn timeline(&self, lab: &Lab, run: &Run) -> Timeline {
        let mut timeline = lab.timeline(run, 0);
        timeline.critical = Some((self.v, self.critical));
        timeline
    }

    pub fn time_knob(&self, lab: &Lab) -> (f64, Control) {
        lab.knob((0.0, 1.0, 0.01), (self.critical * 50.0).floor() / 100.0, |time| {
            format!("{} arrives at {}", crate::markup::pretty(lab.instance.online_id(self.v)), n2(time))
        })
    }
}

/// v₀ comes in time to matter, a probe fails, and no two times are too close to tell apart.
pub(super) fn shows_point(lab: &Lab) -> bool {
    let times: Vec<f64> =
        [0.0].into_iter().chain(lab.arrivals(&lab.world()).iter().map(|own| own.time)).chain([1.0]).collect();
    times.windows(2).all(|two| two[1] - two[0] > 0.065)
        && Pair::chosen(lab).is_ok_and(|pair| {
            pair.is_telling(lab)
                && pair.critical > 0.35
                && lab.frequencies(&[pair.run], &[Outcome::Inactive]).iter().any(|&count| count > 0.0)
        })
}

fn cursor_at(run: &Run, time: f64) -> usize {
    if time > 1.0 {
        END
    } else {
        run.events.iter().take_while(|event| run.turns[event.turn].arriver.time <= time).count()
    }
}

pub(super) fn times(lab: &Lab) -> Made {
    let (run, n) = (lab.run()?, lab.graph.online_count());
    let mut shares = vec![vec![0.0; n]; n];
    for trial in 0..RUNS as u32 {
        let order = lab.arrivals(&lab.world().trial(trial));
        order.iter().enumerate().for_each(|(place, own)| shares[own.v][place] += 1.0 / RUNS);
    }
    let (fair, first) = (1.0 / n as f64, run.turns[0].arriver.v);
    let mut table = Table::new(["Vertex".into()].into_iter().chain((1..=n).map(|place| format!("place {place}"))));
    for v in lab.graph.online() {
        let cells = shares[v].iter().map(|&share| judged(n2(share), is_plausible(share, RUNS, fair)));
        table.row([v.to_string().into()].into_iter().chain(cells));
    }
    let (y, share) = (lab.vary(&[0.2, 0.4, 0.1, 0.3, 0.5]), shares[first][0]);
    let answer = Answer::number(libm::pow(1.0 - y, (n - 1) as f64), format!("(1 − {y})^{{{}}}", n - 1))
        .slip(fair, "That is the chance before its time is known.")
        .slip(1.0 - y, "That is the chance of coming before one other vertex.");
    Ok(page!(
        format!("P[{first} \\text{{ is first}}]: \\, {} {} 1/{n}", n3(share), near(share, RUNS, fair)),
        shares.iter().flatten().all(|&share| is_plausible(share, RUNS, fair));
        v = first, y, n,
    )
    .show("The graph", lab.run_picture(&run, 0))
    .below("Arrival times in one run", lab.timeline(&run, 0))
    .aside("Share of 2,000 draws", table)
    .with(Control::Coins)
    .asking(answer))
}

/// The two coupled runs, stepped together, with the free sets after each arrival.
pub(super) fn nesting_of(lab: &Lab, pair: &Pair) -> Page {
    let (run, breach) = (&pair.run, charging::breach_of_nesting(lab.graph, &pair.run, &pair.without));
    let usual = breach
        .and_then(|(arriver, _)| run.turns.iter().position(|turn| turn.arriver == arriver))
        .or(pair.displaced().filter(|_| !lab.is_numbered))
        .map_or(run.turns.len(), |at| at + 1);
    let (count, knob) = lab.count_knob("Arrivals so far:", 0, usual, run.turns.len());
    let time = count.checked_sub(1).map_or(-1.0, |last| run.turns[last].arriver.time);
    let sets = |time: f64| {
        [run, &pair.without].map(|run| {
            let free = charging::free_at(lab.graph, run, time);
            lab.graph.offline().filter(|&u| free[u]).collect::<Vec<_>>()
        })
    };
    let is_nested = |[with, less]: &[Vec<Offline>; 2]| with.iter().all(|u| less.contains(u));
    let list = |set: &[Offline]| if set.is_empty() { "none".into() } else { joined(set, " ") };
    let mut table =
        Table::new(["After".into(), format!("$R$, with {}", pair.v), "$R′$, without".into(), String::new()]);
    for (at, turn) in run.turns.iter().enumerate() {
        let both = sets(turn.arriver.time);
        let mark = judged(if is_nested(&both) { "⊆" } else { "not ⊆" }.into(), is_nested(&both));
        table
            .row([turn.arriver.v.to_string().into(), list(&both[0]).into(), list(&both[1]).into(), mark])
            .toned(Tone::chosen_if(at + 1 == count));
    }
    let both = sets(time);
    let relation = if is_nested(&both) { '⊆' } else { '⊈' };
    let asked = pair.displaced().or((pair.turn() + 1..run.turns.len()).find(|&turn| !run.turns[turn].plan.is_empty()));
    let next = run.turns[asked.unwrap_or(0)].arriver.v;
    let numbers = format!("\\{{ {} \\}} {relation} \\{{ {} \\}}", joined(&both[0], ", "), joined(&both[1], ", "));
    let mut page = page!(numbers, breach.is_none(); u = pair.u, v = pair.v, next).remarking(
        breach.map_or(String::new(), |(arriver, u)| {
            format!("After {} has come, {u} is free with {} but taken without it.", arriver.v, pair.v)
        }),
    );
    if let Some(turn) = asked {
        page = page
            .posing(format!("With {}: {next} has arrived", pair.v), lab.run_picture(run, after_turns(run, turn) + 1))
            .posing(
                format!("Without {}, after that arrival", pair.v),
                pair.picture(lab, &pair.without, run.turns[turn].arriver.time),
            )
            .asking(first_probe(lab, next, &charging::free_at(lab.graph, run, run.turns[turn - 1].arriver.time)));
    }
    pair.show(lab, run, time, page)
        .below("Arrival times", lab.timeline(run, cursor_at(run, time)))
        .aside("The free offline vertices", table)
        .with(knob)
        .with(Control::Coins)
}

pub(super) fn nesting(lab: &Lab) -> Made {
    Ok(nesting_of(lab, &Pair::chosen(lab)?).picking())
}

/// What happens at each time of the run without v₀, for a learner who stops there.
fn stops(lab: &Lab, pair: &Pair) -> Vec<(f64, String)> {
    let (u, v) = (pair.u, pair.v);
    let stop = |(at, turn): (usize, &crate::run::Turn)| {
        let taken = pair.without.matches().find(|own| own.1 == at).map(|own| lab.graph.edges[own.2].u);
        let deed = match taken {
            Some(own) if own == u => format!("takes {u}"),
            Some(other) => format!("takes {other}, and not {u}"),
            None => "takes nothing".into(),
        };
        (turn.arriver.time, format!("Without {v}, {} comes at {} and {deed}.", turn.arriver.v, n2(turn.arriver.time)))
    };
    let end = if pair.critical < 1.0 {
        format!("1 is for a vertex that is never taken. But without {v}, somebody does take {u}.")
    } else {
        format!("Without {v} nobody takes {u}, so τ is 1.")
    };
    pair.without.turns.iter().enumerate().map(stop).chain([(1.0, end)]).collect()
}

pub(super) fn critical_time(lab: &Lab) -> Made {
    let pair = Pair::chosen(lab)?;
    let ((time, knob), shares) = (pair.time_knob(lab), Shares::new(lab, &pair)?);
    let (run, (chart, holds)) = (pair.moved(lab, time)?, shares.offline_chart(time)?);
    let (u, v, w, level) = (pair.u, pair.v, lab.graph.edges[pair.id].w, lab.g(pair.critical));
    let (alpha, floor) = (shares.at(time)?[0], w * (1.0 - level) / F);
    let numbers = format!(
        "α_{u} = {} {} \\frac{{{} · (1 − {})}}{{0.632}} = {}",
        n2(alpha),
        geq(alpha, floor),
        short(w),
        n3(level),
        n2(floor)
    );
    let equation = if lab.algorithm == Algorithm::StochasticGreedy { "(4.9)" } else { "(4.28)" };
    let page = pair
        .show(lab, &run, 2.0, page!(numbers, holds; u, v, equation))
        .below("Arrival times", pair.timeline(lab, &run))
        .aside(format!("What {u} gets, by the time of {v}"), chart)
        .posing(format!("With {v}"), pair.picture(lab, &pair.run, 2.0))
        .posing(pair.title_without(), pair.picture(lab, &pair.without, 2.0))
        .posing(format!("Arrival times without {v}"), lab.timeline(&pair.without, 0))
        .asking(Answer::Time { value: pair.critical, stops: stops(lab, &pair) });
    Ok(Page { drags_v0: true, ..page }.with(knob).with(Control::Coins).picking())
}

pub(super) fn independence(lab: &Lab) -> Made {
    let (pair, mut points) = (Pair::chosen(lab)?, Vec::new());
    for more in 0..RUNS as u64 {
        let other = Pair::new(&Lab { seed: lab.seed + more, ..*lab }, pair.id)?;
        points.push((other.run.turns[other.turn()].arriver.time, other.critical));
    }
    let early = points.iter().filter(|point| point.0 < point.1).count() as f64 / RUNS;
    let mean = points.iter().map(|point| point.1).sum::<f64>() / RUNS;
    let chart =
        Chart::new("time of v₀", "critical time").with("", Ink::Critical, Style::Dots, points.into_iter().take(150));
    Ok(page!(
        format!("{} {} E[τ] ≈ {}", n3(early), near(early, RUNS, mean), n3(mean)),
        is_plausible(early, RUNS, mean);
        u = pair.u, v = pair.v, tau = n2(pair.critical),
    )
    .show(pair.title_without(), pair.picture(lab, &pair.without, 2.0))
    .aside("150 draws: τ takes no notice of the time of $v_0$", chart)
    .below("Arrival times", pair.timeline(lab, &pair.run))
    .with(Control::Coins)
    .picking())
}

pub(super) fn agree(lab: &Lab) -> Made {
    let pair = Pair::chosen(lab)?;
    let (u, v) = (pair.u, pair.v);
    let found = |run: &Run, time: f64| charging::free_at(lab.graph, run, time - 1e-12);
    let mut holds = true;
    for time in (0..=100).map(|at| f64::from(at) / 100.0) {
        let free = found(&pair.moved(lab, time)?, time);
        holds &= free == found(&pair.without, time) && (time >= pair.critical || free[u]);
    }
    let (time, knob) = pair.time_knob(lab);
    let run = pair.moved(lab, time)?;
    let y = (lab.vary(&[0.8, 1.25, 0.5]) * pair.critical).min(0.99);
    let why = format!("Until {} the runs agree. Without {v}, {u} is free just until {}.", n2(y), n2(pair.critical));
    let numbers = format!(
        "y = {}, \\, τ = {}: \\, {u} \\text{{ is {}}}",
        n2(time),
        n2(pair.critical),
        if found(&run, time)[u] { "free" } else { "taken" }
    );
    let page = pair
        .show(lab, &run, time - 1e-12, page!(numbers, holds; u, v, tau = n2(pair.critical), y = n2(y)))
        .remarking(format!("The figures show both runs just before {v} comes."))
        .below("Arrival times", pair.timeline(lab, &run))
        .posing(pair.title_without(), pair.picture(lab, &pair.without, 2.0))
        .posing("Arrival times", pair.timeline(lab, &pair.without))
        .asking(Answer::yes_or_no(y < pair.critical, why));
    Ok(Page { drags_v0: true, ..page }.with(knob).with(Control::Coins).picking())
}
