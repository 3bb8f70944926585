//! Ranking's critical rank, and the lower bounds on the dual variables of an edge as the rank of u₀
//! varies.

use super::classic::uncluttered;
use crate::algorithms::reranked;
use crate::analysis::duals::charging::{self, g};
use crate::analysis::duals::ranks::{self, ABSENT, CriticalRank};
use crate::course::prelude::*;
use crate::display::figures::Picture;
use crate::display::markup::pretty;
use crate::model::{Edge, Refusal};

/// An edge (u₀, v₀), with the ranks of all other vertices fixed.
pub(crate) struct RankedEdge<'a> {
    scenario: &'a Scenario<'a>,
    pub id: EdgeId,
    edge: Edge,
    run: Run,
    without: Run,
    pub critical: CriticalRank,
}

/// A run of Ranking in the listed order, whatever the scenario's own algorithm is.
pub(crate) fn ranking_run(scenario: &Scenario) -> Result<Run, Refusal> {
    scenario.using(Algorithm::Ranking, Arrival::Fixed).run()
}

impl<'a> RankedEdge<'a> {
    /// Plays Ranking with and without u₀, and reads the critical rank from the run without it.
    pub fn new(scenario: &'a Scenario, id: EdgeId) -> Result<Self, Refusal> {
        let edge = scenario.graph.edges[id];
        let run = ranking_run(scenario)?;
        let uncoupled = if scenario.twist == Twist::FreshRanks {
            Some(ranking_run(&Scenario { seed: !scenario.seed, ..*scenario })?)
        } else {
            None
        };
        let without = reranked(
            scenario.played,
            uncoupled.as_ref().unwrap_or(&run),
            &scenario.world(),
            edge.u,
            ABSENT,
        )?;
        let source = if scenario.twist == Twist::CriticalRankWithU0 { &run } else { &without };
        Ok(Self {
            scenario,
            id,
            edge,
            critical: CriticalRank::of(scenario.graph, source, &edge),
            run,
            without,
        })
    }

    /// The chosen edge, or else one whose critical rank is near the middle, and for whose u₀ others
    /// compete.
    pub fn chosen(scenario: &'a Scenario) -> Result<Self, Refusal> {
        let score =
            |case: Self| f64::from(u8::from(case.is_telling())) - (case.critical.rank - 0.55).abs();
        Self::new(scenario, scenario.edge_by(|e| Self::new(scenario, e).map_or(0.0, score)))
    }

    /// Whether u₀ is matched to v₀ at some rank, to another vertex at a second, and to none at a
    /// third, with a critical rank near the middle.
    pub fn is_telling(&self) -> bool {
        let matched_arrival = |rank: f64| {
            self.at(rank).map(|run| {
                charging::matched_arrival(self.scenario.graph, &run, self.edge.u)
                    .map(|arriver| arriver.v == self.edge.v)
            })
        };
        let partners = [0.0, self.critical.rank * 0.9, 1.0].map(matched_arrival);
        (0.35..0.75).contains(&self.critical.rank)
            && [Some(true), Some(false), None].into_iter().all(|kind| partners.contains(&Ok(kind)))
    }

    /// The run in which u₀ has this rank.
    fn at(&self, rank: f64) -> Result<Run, Refusal> {
        reranked(self.scenario.played, &self.run, &self.scenario.world(), self.edge.u, rank)
    }

    /// α of u₀ and β of v₀.
    fn shares(&self, rank: f64) -> Result<[f64; 2], Refusal> {
        let (alpha, beta) = charging::totals(
            self.scenario.graph,
            &charging::charges(self.scenario.graph, &self.at(rank)?),
            END,
        );
        Ok([alpha[self.edge.u], beta[self.edge.v]])
    }

    /// The lower bounds on α and β at this rank of u₀.
    fn lower_bounds(&self, rank: f64) -> [f64; 2] {
        let (unit, tau) = (self.edge.w / F, self.critical.rank);
        [if rank < tau - 1e-9 { unit * g(rank) } else { 0.0 }, unit * (1.0 - g(tau))]
    }

    /// Whether a dual variable meets its lower bound, with room for rounding.
    fn meets(&self, share: f64, lower_bound: f64) -> bool {
        lower_bound <= share + 1e-9 * self.edge.w
    }

    /// `E[α]` and `E[β]` over the rank. The matching changes only where the perturbed weight of u₀
    /// passes another.
    pub fn expectations(&self) -> Result<[f64; 2], Refusal> {
        let weights = self.scenario.graph.edges.iter().map(|edge| (edge.u, edge.w));
        let mut cuts: Vec<f64> = weights
            .map(|(u, w)| {
                ranks::rank_for(self.edge.w, ranks::perturbed_weight(w, self.run.ranks()[u]))
            })
            .chain([0.0, 1.0])
            .collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        let mut expectations = [0.0; 2];
        for two in cuts.windows(2) {
            // Between cuts each variable is linear in g, so its average is its value where g takes
            // its own average.
            let width = two[1] - two[0];
            let rank = (two[0] + libm::log(libm::expm1(width) / width)).clamp(two[0], two[1]);
            for (expectation, share) in expectations.iter_mut().zip(self.shares(rank)?) {
                *expectation += width * share;
            }
        }
        Ok(expectations)
    }

    fn knob(&self) -> (f64, Control) {
        let name = pretty(self.scenario.instance.offline_id(self.edge.u));
        self.scenario.knob((0.0, 1.0, 0.01), (self.critical.rank * 50.0).floor() / 100.0, |rank| {
            format!("Rank of {name}: {}", n2(rank))
        })
    }

    fn picture(&self, run: &Run, cursor: usize) -> Picture {
        uncluttered(self.scenario, self.scenario.still_picture(run, cursor))
            .choosing(self.scenario.graph, Some(self.id))
    }

    /// The run without u₀, which has no edge (u₀, v₀) to mark.
    fn panel_without(&self) -> Panel {
        let mut picture = self.picture(&self.without, END);
        for link in &mut picture.links {
            link.is_chosen = false;
        }
        Panel::new(format!("Without {}", self.edge.u), picture)
    }

    /// A chart of one dual variable over its lower bound, and whether it stays above it. `side` is
    /// 0 for α and 1 for β.
    fn chart(&self, side: usize, now: f64) -> Result<(Chart, bool), Refusal> {
        let (name, ink, soft) =
            [("α", Ink::Alpha, Ink::AlphaSoft), ("β", Ink::Beta, Ink::BetaSoft)][side];
        let grid = || (0..=200).map(|at| f64::from(at) / 200.0);
        let points = grid()
            .map(|rank| Ok((rank, self.shares(rank)?[side])))
            .collect::<Result<Vec<_>, Refusal>>()?;
        let region = [(0.0, 0.0)]
            .into_iter()
            .chain(grid().map(|rank| (rank, self.lower_bounds(rank)[side])))
            .chain([(1.0, 0.0)]);
        let holds =
            points.iter().all(|&(rank, share)| self.meets(share, self.lower_bounds(rank)[side]));
        let chart = Chart::new("rank of u₀", name)
            .with("lower bound", soft, Style::Region, region)
            .with(name, ink, Style::Line, points)
            .with("", ink, Style::Dots, [(now, self.shares(now)?[side])])
            .marking(self.critical.rank, "critical rank", Ink::Critical);
        Ok((chart, holds))
    }

    /// The page on which one dual variable is compared with its lower bound, at the slider's rank.
    fn lower_bound_page(&self, side: usize, bound_terms: impl Fn(f64) -> String) -> PageResult {
        let (rank, knob) = self.knob();
        let Edge { u, v, .. } = self.edge;
        let (chart, holds) = self.chart(side, rank)?;
        let share = self.shares(rank)?[side];
        let sign = if self.meets(share, self.lower_bounds(rank)[side]) { '≥' } else { '<' };
        let owner = [u.to_string(), v.to_string()];
        let numbers = format!(
            "{}_{} = {} {sign} {}",
            ["α", "β"][side],
            owner[side],
            n2(share),
            bound_terms(rank)
        );
        let tau = self.critical.rank;
        Ok(page!(numbers, holds; u, v, tau = n3(tau), w = short(self.edge.w), g = n3(g(tau)))
            .show("The run", self.picture(&self.at(rank)?, END))
            .aside(format!("The dual variable of {}, by the rank of {u}", owner[side]), chart)
            .with(knob)
            .with(Control::NewDraw)
            .picking())
    }
}

/// Shows the critical rank τ. The tick compares w (1 − g(τ)) with the perturbed weight b that v₀
/// gets in the run without u₀: they are equal, except that b may be larger at τ = 0.
pub(crate) fn critical_rank(scenario: &Scenario) -> PageResult {
    let case = RankedEdge::chosen(scenario)?;
    let Edge { u, v, w, .. } = case.edge;
    let tau = case.critical.rank;
    let (rank, knob) = case.knob();
    let CriticalRank { instead, perturbed_weight, .. } =
        CriticalRank::of(scenario.graph, &case.without, &case.edge);
    let weight_of_u0 = |rank: f64| ranks::perturbed_weight(w, rank);
    let lower_bound = w * (1.0 - g(tau));
    let holds = case.meets(perturbed_weight, lower_bound)
        && (tau == 0.0 || case.meets(lower_bound, perturbed_weight));
    let deed = instead.map_or("stays unmatched".into(), |other| format!("is matched to {other}"));
    let working = if perturbed_weight < w {
        format!("max(0, \\, 1 + ln(1 − {} / {}))", n3(perturbed_weight), short(w))
    } else {
        "0".into()
    };
    let chart = Chart::new("rank of u₀", "weight")
        .with("perturbed weight of u₀", Ink::Alpha, Style::Line, curve(0.0, 1.0, weight_of_u0))
        .level("b, in the run without u₀", Ink::Beta, perturbed_weight);
    let sign = if tau == 0.0 {
        leq(lower_bound, perturbed_weight)
    } else if holds {
        '='
    } else {
        '≠'
    };
    let numbers = format!(
        "τ = {}: \\, {} · (1 − {}) {sign} {}",
        n3(tau),
        short(w),
        n3(g(tau)),
        n3(perturbed_weight)
    );
    let marked = chart
        .clone()
        .with("", Ink::Alpha, Style::Dots, [(rank, weight_of_u0(rank))])
        .marking(tau, "critical rank", Ink::Critical);
    let without = case.panel_without();
    Ok(page!(numbers, holds; u, v, deed, w = short(w), b = n3(perturbed_weight))
        .panel(case.panel_without())
        .show(format!("With {u}"), case.picture(&case.at(rank)?, END))
        .aside("Where the perturbed weight equals b", marked)
        .posing(without.title, without.content)
        .posing("The perturbed weight of u₀, and b", chart)
        .asking(Answer::number(tau, working))
        .with(knob)
        .with(Control::NewDraw)
        .picking())
}

/// Shows that u₀ is matched whenever its rank y is below τ. The tick compares α with w g(y) / F at
/// every such rank on the grid.
pub(crate) fn offline_share(scenario: &Scenario) -> PageResult {
    let case = RankedEdge::chosen(scenario)?;
    case.lower_bound_page(0, |rank| match case.lower_bounds(rank)[0] {
        0.0 => "0, \\text{ since } y ≥ τ".into(),
        lower_bound => {
            format!(
                "\\frac{{{} · {}}}{{0.632}} = {}",
                short(case.edge.w),
                n3(g(rank)),
                n2(lower_bound)
            )
        }
    })
}

/// Shows the available sets with and without u₀. The tick checks, for a grid of ranks and after
/// each arrival, that the set without u₀ is a subset of the one with it.
pub(crate) fn monotonicity(scenario: &Scenario) -> PageResult {
    let case = RankedEdge::chosen(scenario)?;
    let (rank, knob) = case.knob();
    let Edge { u, v, .. } = case.edge;
    let available = |run: &Run, time: f64| {
        let is_available = charging::available_at(scenario.graph, run, time);
        scenario
            .graph
            .offline()
            .filter(|&vertex| is_available[vertex] && run.ranks()[vertex].is_finite())
            .collect::<Vec<_>>()
    };
    let is_nested = |run: &Run, time: f64| {
        available(&case.without, time).iter().all(|vertex| available(run, time).contains(vertex))
    };
    let run = case.at(rank)?;
    let mut holds = true;
    for at in 0..=50 {
        let other = case.at(f64::from(at) / 50.0)?;
        holds &= other.turns.iter().all(|turn| is_nested(&other, turn.arriver.time));
    }
    let list = |set: Vec<Offline>| if set.is_empty() { "none".into() } else { joined(set, " ") };
    let mut table = Table::new([
        "After".into(),
        "$R′$, without".into(),
        String::new(),
        format!("$R$, with {u}"),
    ]);
    for arriver in run.turns.iter().map(|turn| turn.arriver) {
        let (time, is_within) = (arriver.time, is_nested(&run, arriver.time));
        let mark = judged(if is_within { "⊆" } else { "not ⊆" }.into(), is_within);
        table.row([
            arriver.v.to_string().into(),
            list(available(&case.without, time)).into(),
            mark,
            list(available(&run, time)).into(),
        ]);
    }
    let time = run.turns[v.0].arriver.time - 1e-9;
    let [less, with] = [&case.without, &run].map(|run| joined(available(run, time), ", "));
    let numbers = format!(
        "\\{{ {less} \\}} {} \\{{ {with} \\}}",
        if is_nested(&run, time) { '⊆' } else { '⊈' }
    );
    Ok(page!(numbers, holds; u, v)
        .remarking(format!("These are the available sets when {v} arrives."))
        .panel(case.panel_without())
        .show(format!("With {u}"), case.picture(&run, END))
        .aside("The available offline vertices", table)
        .with(knob)
        .with(Control::NewDraw)
        .picking())
}

/// Shows β of v₀ as the rank of u₀ varies. The tick compares it with w (1 − g(τ)) / F at every rank
/// on the grid.
pub(crate) fn online_share(scenario: &Scenario) -> PageResult {
    let case = RankedEdge::chosen(scenario)?;
    let (w, level) = (short(case.edge.w), n3(g(case.critical.rank)));
    let [_, lower_bound] = case.lower_bounds(0.0);
    let working = format!("\\frac{{{w} · (1 − {level})}}{{0.632}}");
    case.lower_bound_page(1, |_| format!("{working} = {}", n2(lower_bound)))
}

/// Takes the expectation of α over the rank of u₀. The tick compares it with w / F times the area
/// under g up to τ.
pub(crate) fn average(scenario: &Scenario) -> PageResult {
    let case = RankedEdge::chosen(scenario)?;
    let (tau, w) = (case.critical.rank, case.edge.w);
    let [expectation, _] = case.expectations()?;
    let lower_bound = w / F * integral(tau, g);
    let working = format!("\\frac{{{} · ({} − 0.368)}}{{0.632}}", short(w), n3(g(tau)));
    let holds = case.meets(expectation, lower_bound);
    let numbers = format!(
        "{} {} {working} = {}",
        n3(expectation),
        if holds { '≥' } else { '<' },
        n3(lower_bound)
    );
    Ok(Page { numbers, holds, ..case.lower_bound_page(0, |_| String::new())? })
}
