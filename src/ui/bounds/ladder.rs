//! The partial order of the bounds, the reason for each step in it, and this instance's gaps.

use crate::analysis::benchmarks::Measure::{
    self, LpDp, LpDualStandard, LpMixed, LpNew, LpOld, LpUniform, NonAdaptiveOpt, OnlineOpt, Opt,
    Prophet,
};
use crate::display::figures::{Figure, Ladder, Panel, PanelContent, Rung, Table};
use crate::display::markup::unbroken;
use crate::jobs::ComputeMeasure;
use crate::model::{Arrival, Quantity, Ratio};
use crate::ui::state::{Dispatches, use_store};
use crate::ui::use_job::use_jobs;
use crate::ui::widgets::{Gesture, PanelCard, Phase, card, rich};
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

/// The lower, the upper, whether they are equal, and why.
const STEPS: [(Measure, Measure, bool, &str); 10] = [
    (
        LpOld,
        LpDualStandard,
        true,
        "By strong duality, an LP and its dual have the same optimal value.",
    ),
    (
        LpDp,
        LpOld,
        false,
        "LP-DP has every constraint of LP-old and further ones, so its optimal value cannot be \
         larger.",
    ),
    (
        LpNew,
        LpDp,
        false,
        "From any set of offline vertices, a distribution over probe lists earns no more than the \
         best single list does (Proposition 5.6).",
    ),
    (
        LpNew,
        LpOld,
        false,
        "A solution of LP-new, which is a distribution over probe lists, satisfies every \
         constraint of LP-old (Proposition 8.2).",
    ),
    (
        LpNew,
        LpMixed,
        true,
        "If a vertex has the same probability on all its edges, trials and probe lists are two \
         descriptions of the same probing.",
    ),
    (
        LpMixed,
        LpUniform,
        true,
        "Here every online vertex has the same probability on all its edges, so LP-mixed uses \
         trials throughout.",
    ),
    (
        Opt,
        LpNew,
        false,
        "The probabilities with which the optimal adaptive policy probes give a feasible solution \
         of the LP (Theorem 5.4, or Lemma 8.3 for i.i.d. arrivals).",
    ),
    (
        Opt,
        Prophet,
        false,
        "The prophet sees every edge’s state without probing. Its value may exceed even the LPs.",
    ),
    (
        OnlineOpt,
        Opt,
        false,
        "An online policy must finish with each arrival before it sees the next.",
    ),
    (
        NonAdaptiveOpt,
        Opt,
        false,
        "A non-adaptive policy must fix all its probes before it sees any result.",
    ),
];

const GAPS: [(&str, Measure, Measure); 4] = [
    ("Stochasticity gap", Opt, LpOld),
    ("Stochasticity gap", Opt, LpNew),
    ("Adaptivity gap", NonAdaptiveOpt, Opt),
    ("Price of being online", OnlineOpt, Opt),
];

fn short_title(measure: Measure) -> &'static str {
    if measure == Opt { "OPT" } else { measure.title() }
}

#[function_component]
pub fn LadderColumn() -> Html {
    let store = use_store();
    let (graph, arrival) = (&store.instance.graph, store.settings.arrival);
    let is_defined = |measure: Measure| {
        measure.bound().map_or(measure != NonAdaptiveOpt || arrival != Arrival::Iid, |bound| {
            crate::lp::undefined(graph, bound, arrival).is_none()
        })
    };
    let cells: Vec<_> = CELLS.into_iter().filter(|cell| is_defined(cell.0)).collect();
    let replies = use_jobs(
        &store.instance,
        cells.iter().map(|cell| ComputeMeasure::new(cell.0, arrival)).collect(),
    );
    let place = |measure: Measure| cells.iter().position(|cell| cell.0 == measure);
    let value = |measure: Measure| replies[place(measure)?].quantity(|value| value);
    let steps = || {
        STEPS
            .into_iter()
            .filter(|step| (step.0, step.1) != (LpNew, LpOld) || place(LpDp).is_none())
            .filter_map(|step| Some((place(step.0)?, place(step.1)?, step)))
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
        links: steps().map(|(lower, upper, step)| (lower, upper, step.2)).collect(),
    };
    let inexact = cells.iter().filter_map(|&(measure, _)| match value(measure)? {
        Quantity::Exact(_) | Quantity::Bracket { .. } => None,
        other => {
            let why = other.provenance().trim_end_matches('.').to_owned();
            Some(if why.starts_with(measure.title()) {
                format!(" {why}.")
            } else {
                format!(" {}: {why}.", measure.title())
            })
        }
    });
    let caption = format!(
        "Each quantity is at most the one that it is joined to above, and a double line means \
         that they are equal. Where an exact value would take too long to compute, a proved range \
         is shown.{}",
        inexact.collect::<String>()
    );
    let on_gesture = store.set(|settings, gesture: Gesture| {
        settings.bound = gesture
            .token
            .parse()
            .ok()
            .filter(|_| gesture.phase == Phase::Tap)
            .unwrap_or(settings.bound)
    });

    let mut gaps = Table::new(["Ratio", "Here"]);
    for (name, part, whole) in GAPS.into_iter().filter(|gap| is_defined(gap.1)) {
        let share = value(part).zip(value(whole)).map(|(part, whole)| Ratio::of(&part, &whole));
        let ratio = share.map_or("…".into(), |own| {
            own.contradiction().unwrap_or_else(|| unbroken(&own.label(3)))
        });
        gaps.row([format!("*{name}:* {} / {}", short_title(part), short_title(whole)), ratio])
            .about(format!("{} {}", part.name(), whole.name()));
    }
    let reason =
        |(_, _, (lower, upper, is_equal, why)): (usize, usize, (Measure, Measure, bool, &str))| {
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
            <PanelCard
                panel={Panel::new("Bounds and benchmarks", PanelContent::Figure(Figure::Ladder(ladder))).captioned(caption)}
                {on_gesture}
            />
            <PanelCard panel={Panel::new("The gaps of this graph", gaps)} />
            { card(
                "",
                "Why these inequalities hold",
                Html::default(),
                html! { <ul class="reasons">{for steps().map(reason)}</ul> },
            ) }
        </div>
    }
}
