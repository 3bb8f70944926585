//! The steps that the dual-fitting proofs share. They differ only in the algorithm.

use super::lab::TOO_LARGE;
use super::prelude::*;
use crate::algorithms::Run;
use crate::analysis::{Certificate, certify, charging};
use crate::figures::{NodeState, Timeline};
use crate::model::World;

pub(super) fn certificate(lab: &Lab, algorithm: Algorithm) -> Result<Certificate, String> {
    certify(lab.graph, algorithm, lab.settings.seed, None)
}

/// An edge (u₀, v₀), and the run without v₀.
pub(super) struct Pair {
    pub id: EdgeId,
    pub u: Offline,
    pub v: Online,
    pub without: Run,
    pub critical: f64,
}

impl Pair {
    pub fn new(lab: &Lab, world: &World, run: &Run, id: EdgeId) -> Result<Self, String> {
        let edge = lab.graph.edges[id];
        let without = charging::without(lab.graph, run, world, edge.v)?;
        Ok(Self { id, u: edge.u, v: edge.v, critical: charging::critical_time(lab.graph, &without, edge.u), without })
    }

    /// The chosen edge, or else one whose critical time is near the middle and whose v₀ makes a difference.
    pub fn chosen(lab: &Lab, algorithm: Algorithm) -> Result<(Run, Self), String> {
        let run = lab.run(Setup::new(algorithm, Arrival::Random))?;
        let is_matched = |e: EdgeId| run.matches().any(|(_, _, own)| own == e);
        let score = |e: EdgeId| {
            Self::new(lab, &lab.world, &run, e)
                .map_or(0.0, |pair| if is_matched(e) { 0.3 } else { 0.0 } - (pair.critical - 0.55).abs())
        };
        let pair = Self::new(lab, &lab.world, &run, lab.edge_by(score))?;
        Ok((run, pair))
    }

    /// The two runs side by side, once everything up to `time` has happened.
    pub fn show(&self, lab: &Lab, run: &Run, time: f64, page: Page) -> Page {
        let picture = |run: &Run| {
            let mut picture = lab.still_picture(run, cursor_at(run, time)).bare().choosing(lab.graph, Some(self.id));
            picture.links.iter_mut().for_each(|link| link.is_chosen = false);
            picture
        };
        let mut less = picture(&self.without);
        (less.online[self.v].ring, less.online[self.v].state) = (None, NodeState::Absent);
        page.show(format!("With {}", self.v), picture(run)).show(format!("Without {}, same coins", self.v), less)
    }

    pub fn timeline(&self, lab: &Lab, run: &Run) -> Timeline {
        let mut timeline = lab.timeline(run, 0);
        timeline.critical = Some((self.v, self.critical));
        timeline
    }
}

fn cursor_at(run: &Run, time: f64) -> usize {
    if time > 1.0 {
        usize::MAX
    } else {
        run.events.iter().take_while(|event| run.turns[event.turn].arriver.time <= time).count()
    }
}

/// The two coupled runs, stepped together, with the free sets after each arrival.
pub(super) fn nesting(lab: &Lab, run: &Run, pair: &Pair, equation: &str, text: String) -> Page {
    let breach = charging::breach_of_nesting(lab.graph, run, &pair.without);
    let usual = breach
        .and_then(|(arriver, _)| run.turns.iter().position(|turn| turn.arriver == arriver))
        .map_or(run.turns.len(), |at| at + 1);
    let (count, knob) = lab.count_knob("Arrivals so far:", 0, usual, run.turns.len());
    let time = count.checked_sub(1).map_or(-1.0, |last| run.turns[last].arriver.time);
    let free = |run: &Run, time: f64| {
        Some(charging::free_at(lab.graph, run, time))
            .iter()
            .flat_map(|free| lab.graph.offline().filter(|&u| free[u]))
            .collect::<Vec<_>>()
    };
    let list = |set: &[Offline]| if set.is_empty() { "none".into() } else { joined(set, " ") };
    let mut table = Table::new(["After".into(), format!("Free with {}", pair.v), "Free without".into(), String::new()]);
    for (at, turn) in run.turns.iter().enumerate() {
        let (with, less) = (free(run, turn.arriver.time), free(&pair.without, turn.arriver.time));
        let is_nested = with.iter().all(|u| less.contains(u));
        let mark = Cell { tone: Tone::verdict(is_nested), ..if is_nested { "⊆" } else { "not ⊆" }.into() };
        table
            .row([turn.arriver.v.to_string().into(), list(&with).into(), list(&less).into(), mark])
            .toned(Tone::chosen_if(at + 1 == count));
    }
    let (with, less) = (free(run, time), free(&pair.without, time));
    let relation = if with.iter().all(|u| less.contains(u)) { '⊆' } else { '⊈' };
    let page = Page::new(
        text,
        format!("\\text{{free with }} v_0 ⊆ \\text{{free without }} v_0 \\quad \\text{{{equation}}}"),
        format!("\\{{ {} \\}} {relation} \\{{ {} \\}}", joined(with, ", "), joined(less, ", ")),
    );
    let failure = breach.map_or(String::new(), |(arriver, u)| {
        format!("After {} has come, {u} is free with {} but taken without it.", arriver.v, pair.v)
    });
    let page = page.attempt(breach.is_none(), "The free sets are nested after every arrival.", failure);
    pair.show(lab, run, time, page)
        .below("Arrival times", lab.timeline(run, cursor_at(run, time)))
        .aside("The free offline vertices", table)
        .with(knob)
}

/// The nesting for an algorithm that is proved to have it.
pub(super) fn proved_nesting(lab: &Lab, algorithm: Algorithm, equation: &str, why: &str) -> Made {
    let (run, pair) = Pair::chosen(lab, algorithm)?;
    let text = format!(
        "Fix an edge $(u_0, v_0)$, here ({{a|{}}}, {{b|{}}}), and replay the run without {}, on the \
         same times and edge states. {why} *Step both runs together, or tap another edge.*",
        pair.u, pair.v, pair.v
    );
    Ok(Page { may_fail: false, ..nesting(lab, &run, &pair, equation, text).with(Control::Coins).picking() })
}

pub(super) fn cover_table(lab: &Lab, covers: &[Option<f64>], chosen: EdgeId) -> Table {
    let cell = |e: EdgeId| {
        let (cover, bold) = (covers[e]?, if e == chosen { "*" } else { "" });
        let holds = at_most(1.0, cover);
        Some(Cell {
            tone: Tone::verdict(holds),
            ..format!("{bold}{}{}{bold}", if holds { n2(cover) } else { n3(cover) }, if holds { "" } else { " ✗" })
                .into()
        })
    };
    Table::of_edges(lab.graph, cell)
}

/// Every constraint in expectation.
pub(super) fn covers(lab: &Lab, algorithm: Algorithm, text: &str) -> Made {
    let found = certificate(lab, algorithm)?;
    let values =
        |list: &[crate::Quantity]| list.iter().map(|quantity| quantity.value().unwrap_or(0.0)).collect::<Vec<f64>>();
    let (alpha, beta) = (values(&found.alpha), values(&found.beta));
    let covers: Vec<Option<f64>> = found.covers.iter().map(|cover| cover.as_ref()?.value()).collect();
    let e = lab.edge_by(|e| -covers[e].unwrap_or(0.0));
    let (edge, cover) = (lab.graph.edges[e], covers[e].unwrap_or(0.0));
    let relation = if at_most(1.0, cover) { '≥' } else { '<' };
    let (formula, numbers) = if algorithm == Algorithm::StochasticGreedy {
        (
            "\\frac{p_{u v} E[α_u] + E[β_v]}{w_u p_{u v}} ≥ 1",
            format!(
                "\\frac{{{} · {} + {}}}{{{} · {0}}}",
                short(edge.p),
                n3(alpha[edge.u]),
                n3(beta[edge.v]),
                short(edge.w)
            ),
        )
    } else {
        (
            "\\frac{E[α_u]}{w_u} + \\sum_{R ∋ u} E[φ_{v,R}] ≥ 1",
            format!(
                "\\frac{{{}}}{{{}}} + {}",
                n3(alpha[edge.u]),
                short(edge.w),
                n3((cover - alpha[edge.u] / edge.w).max(0.0))
            ),
        )
    };
    let numbers = format!("({}, {}): \\, {numbers} = {} {relation} 1", edge.u, edge.v, n3(cover));
    let (count, broken) =
        (covers.iter().flatten().count(), covers.iter().flatten().filter(|&&cover| !at_most(1.0, cover)).count());
    let page = Page::new(text, formula, numbers).attempt(
        found.is_feasible().ok_or(TOO_LARGE)?,
        format!("All {count} constraints hold."),
        format!("{broken} of {count} constraints fail{}.", if broken == 1 { "s" } else { "" }),
    );
    let top = alpha.iter().chain(&beta).fold(0.0, |top: f64, &value| top.max(value));
    let picture = lab.picture().with_duals(lab.instance, &alpha, &beta, top).choosing(lab.graph, Some(e));
    let title = format!("Every edge’s cover, in expectation · {}", if found.is_exact { "exact" } else { "sampled" });
    Ok(Page { min_cover: found.min_cover(), may_fail: algorithm == Algorithm::DpGreedy, ..page }
        .show("The expected α and β", picture)
        .aside(title, cover_table(lab, &covers, e))
        .picking())
}

/// The chain from the algorithm's value down to OPT.
pub(super) fn weak_duality(lab: &Lab, algorithm: Algorithm, bound: Measure, text: &str) -> Made {
    let found = certificate(lab, algorithm)?;
    let dual =
        found.alpha.iter().chain(&found.beta).map(crate::Quantity::as_exact).sum::<Option<f64>>().ok_or(TOO_LARGE)?;
    let (value, lp, opt) = (
        lab.expected(algorithm, Arrival::Random)?,
        lab.value(bound, Arrival::Random)?,
        lab.value(Measure::Opt, Arrival::Random)?,
    );
    let numbers = format!(
        "{} = 0.632 · {} \\\\ ≥ 0.632 · {} \\\\ ≥ 0.632 · {} = {}",
        n3(value),
        n3(dual),
        n3(lp),
        n3(opt),
        n3(F * opt)
    );
    let chain = [
        ("Our dual solution", dual, Ink::Alpha),
        ("The LP", lp, Ink::Flow),
        ("OPT", opt, Ink::Muted),
        (algorithm.title(), value, Ink::Good),
        ("(1 − 1/e) · OPT", F * opt, Ink::GoodMid),
    ];
    Ok(Page::new(text, "E[ALG] = (1 − 1/e) · dual \\\\ ≥ (1 − 1/e) · LP \\\\ ≥ (1 − 1/e) · OPT", numbers)
        .claim(
            equal(value, F * dual) && at_most(lp, dual) && at_most(opt, lp),
            format!("Every link holds. Here the algorithm earns {} of OPT.", n3(value / opt)),
        )
        .show("The graph", lab.picture())
        .below("The chain, to scale", bars(&chain)))
}

/// The ratio 1 − 1/e, where no proof stands behind it.
pub(super) fn ratio_in_doubt(
    text: &str,
    value: f64,
    opt: f64,
    if_so: impl Into<String>,
    if_not: impl Into<String>,
) -> Page {
    let holds = at_most(F * opt, value);
    let numbers = format!("{} {} 0.632 · {} = {}", n3(value), if holds { '≥' } else { '<' }, n3(opt), n3(F * opt));
    Page::new(text, "E[ALG] ≥ (1 − 1/e) · OPT \\text{ ?}", numbers).attempt(holds, if_so, if_not)
}
