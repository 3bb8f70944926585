//! The partial order of the bounds and benchmarks, the reason for each relation in it, and this
//! instance's gaps.

use crate::analysis::benchmarks::Measure::{
    self, LpDp, LpDualStandard, LpMixed, LpNew, LpOld, LpUniform, NonAdaptiveOpt, OnlineOpt, Opt,
    Prophet,
};
use crate::analysis::benchmarks::{RELATIONS, Relation, so_far};
use crate::display::figures::{Figure, Ladder, Panel, PanelContent, Rung, Table};
use crate::display::markup::unbroken;
use crate::jobs::{ComputeCommonRange, ComputeMeasure};
use crate::lp;
use crate::model::{Arrival, Quantity, Ratio};
use crate::ui::state::{Dispatches, use_store};
use crate::ui::use_job::{use_job, use_jobs};
use crate::ui::widgets::{Gesture, PanelCard, Phase, card, rich};
use std::collections::BTreeSet;
use yew::prelude::*;

/// Each measure's column and row.
const CELLS: [(Measure, (usize, usize)); 10] = [
    (LpOld, (0, 0)),
    (LpDualStandard, (1, 0)),
    (LpDp, (0, 1)),
    (LpNew, (0, 2)),
    (LpMixed, (1, 2)),
    (LpUniform, (1, 1)),
    (Prophet, (1, 3)),
    (Opt, (0, 4)),
    (OnlineOpt, (0, 5)),
    (NonAdaptiveOpt, (1, 5)),
];

/// Why OPT ≤ LP-new under rules that the paper's theorem does not cover.
const BEYOND_THE_PAPER: &str = "The optimal adaptive policy keeps to every limit in each run, and \
                                so in expectation. Its probes then give a feasible solution of the \
                                LP, by the argument of Theorem 5.4, which the paper states without \
                                these rules.";

/// Each gap's name, numerator and denominator.
const GAPS: [(&str, Measure, Measure); 4] = [
    ("Stochasticity gap", Opt, LpOld),
    ("Stochasticity gap", Opt, LpNew),
    ("Adaptivity gap", NonAdaptiveOpt, Opt),
    ("Price of being online", OnlineOpt, Opt),
];

fn short_title(measure: Measure) -> &'static str {
    if measure == Opt { "OPT" } else { measure.title() }
}

/// A sentence on how a value was obtained, after a space. An exact value or a proved range needs
/// none.
fn provenance_note(measure: Measure, value: &Quantity) -> Option<String> {
    if matches!(value, Quantity::Exact(_) | Quantity::Bracket { .. }) {
        return None;
    }
    let provenance = value.provenance();
    let why = provenance.trim_end_matches('.');
    if why.starts_with(measure.title()) {
        Some(format!(" {why}."))
    } else {
        Some(format!(" {}: {why}.", measure.title()))
    }
}

/// The first column of the Bounds view. Tapping an LP in its diagram opens that LP.
#[function_component]
pub fn LadderColumn() -> Html {
    let store = use_store();
    let (graph, arrival) = (&store.instance.graph, store.settings.arrival);
    let is_defined = |measure: Measure| match measure.bound() {
        _ if measure.check_rules(graph).is_err() => false,
        Some(bound) => lp::undefined(graph, bound, arrival).is_none(),
        None => measure != NonAdaptiveOpt || arrival != Arrival::Iid,
    };
    let mut cells: Vec<_> = CELLS.into_iter().filter(|&(measure, _)| is_defined(measure)).collect();
    if !graph.rules().is_empty() {
        // So few may be left that whole rows would be empty.
        let rows: BTreeSet<usize> = cells.iter().map(|&(_, (_, row))| row).collect();
        for (_, (_, row)) in &mut cells {
            *row = rows.range(..*row).count();
        }
    }
    let common = use_job(&store.instance, Some(ComputeCommonRange(arrival)));
    let jobs = cells.iter().map(|&(measure, _)| ComputeMeasure::new(measure, arrival)).collect();
    let replies = use_jobs(&store.instance, jobs);
    let place = |measure: Measure| cells.iter().position(|&(other, _)| other == measure);
    let reports =
        cells.iter().zip(&replies).map(|(cell, reply)| (cell.0, reply.quantity(|own| own)));
    let common = common.current().map(|range| **range);
    let values = so_far(&reports.collect::<Vec<_>>(), |at| replies[at].is_done(), common);
    let value = |measure: Measure| values[place(measure)?].clone();
    // Where LP-DP is shown, LP-new ≤ LP-old follows from the two relations through it.
    let is_implied = |relation: &Relation| {
        (relation.lower, relation.upper) == (LpNew, LpOld) && place(LpDp).is_some()
    };
    let relations = || {
        RELATIONS
            .into_iter()
            .filter(|relation| !is_implied(relation))
            .filter_map(|relation| Some((place(relation.lower)?, place(relation.upper)?, relation)))
    };

    let rung = |(at, &(measure, cell)): (usize, &(Measure, (usize, usize)))| Rung {
        name: measure.name().into(),
        title: measure.title().into(),
        value: value(measure),
        is_final: replies[at].is_done(),
        cell,
        is_lp: measure.bound().is_some(),
        is_chosen: measure.bound() == Some(store.settings.bound),
    };
    let ladder = Ladder {
        rungs: cells.iter().enumerate().map(rung).collect(),
        links: relations()
            .map(|(lower, upper, relation)| (lower, upper, relation.is_equal))
            .collect(),
    };
    let inexact =
        cells.iter().filter_map(|&(measure, _)| provenance_note(measure, &value(measure)?));
    let left_out = if graph.rules().is_empty() {
        String::new()
    } else {
        format!(
            " Those that probelab does not define for a graph with {} are left out.",
            graph.rules()
        )
    };
    let caption = format!(
        "Each quantity is at most the one that it is joined to above, and a double line means \
         that they are equal. Where an exact value would take too long to compute, a proved range \
         is shown. One with a dashed outline is still being computed.{left_out}{}",
        inexact.collect::<String>()
    );
    let on_gesture = store.set(|settings, gesture: Gesture| {
        if gesture.phase == Phase::Tap
            && let Ok(bound) = gesture.token.parse()
        {
            settings.bound = bound;
        }
    });

    let mut gaps = Table::new(["Ratio", "Here"]);
    for (name, numerator, denominator) in GAPS {
        if !is_defined(numerator) || !is_defined(denominator) {
            continue;
        }
        let ratio = match (value(numerator), value(denominator)) {
            (Some(above), Some(below)) => {
                let ratio = Ratio::of(&above, &below);
                ratio.contradiction().unwrap_or_else(|| unbroken(&ratio.label(3)))
            }
            _ => "…".into(),
        };
        let heading =
            format!("*{name}:* {} / {}", short_title(numerator), short_title(denominator));
        gaps.row([heading, ratio]).about(format!("{} {}", numerator.name(), denominator.name()));
    }
    let diagram = Panel::new("Bounds and benchmarks", PanelContent::Figure(Figure::Ladder(ladder)))
        .captioned(caption);
    let reason = |(_, _, relation): (usize, usize, Relation)| {
        let Relation { lower, upper, is_equal, why } = relation;
        let is_wider = (lower, upper) == (Opt, LpNew) && !graph.rules().is_at_most_a_log();
        let why = if is_wider { BEYOND_THE_PAPER } else { why };
        let claim = format!(
            "*{} {} {}.* {why}",
            short_title(lower),
            if is_equal { '=' } else { '≤' },
            short_title(upper)
        );
        html! {
            <li data-refs={format!("{} {}", lower.name(), upper.name())}>
                { rich(&claim, &store.names) }
            </li>
        }
    };
    html! {
        <div class="column">
            <PanelCard panel={diagram} {on_gesture} />
            <PanelCard panel={Panel::new("The gaps of this graph", gaps)} />
            { card(
                "",
                "Why these inequalities hold",
                Html::default(),
                html! { <ul class="reasons">{for relations().map(reason)}</ul> },
            ) }
        </div>
    }
}
