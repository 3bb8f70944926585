//! The algorithm's expected value beside its guarantee, OPT and the LP bounds.

use crate::algorithms::{Algorithm, Play, Setup, guarantee};
use crate::analysis::benchmarks::Measure;
use crate::analysis::evaluation::{Expectation, is_in_reach};
use crate::display::figures::{Bar, Bars, Ink, Panel};
use crate::jobs::{ComputeExpectation, ComputeMeasure};
use crate::model::{Quantity, Ratio, rounded_down};
use crate::ui::sampling::use_sampling;
use crate::ui::state::{Same, use_store};
use crate::ui::use_job::{use_job, use_jobs};
use crate::ui::widgets::PanelCard;
use yew::prelude::*;

const MEASURES: [Measure; 3] = [Measure::LpOld, Measure::LpNew, Measure::Opt];

fn verdict(
    earned: Option<&Quantity>,
    whole: Option<&Quantity>,
    name: &str,
    ratio: Option<f64>,
) -> String {
    let Some((earned, whole)) = earned.zip(whole) else { return "Working it out…".into() };
    if let Some(missing) = [earned, whole].into_iter().find(|quantity| quantity.value().is_none()) {
        return crate::display::markup::literal(&missing.provenance());
    }
    if whole.range().is_some_and(|(_, high)| high == 0.0) {
        return "There is nothing to earn yet.".into();
    }
    let share = Ratio::of(earned, whole);
    let Some(share) = share.percent() else {
        return crate::display::markup::literal(&share.quantity.provenance());
    };
    let promise = ratio.filter(|&ratio| ratio < 1.0).map_or(String::new(), |ratio| {
        format!(" The proof guarantees {}%.", rounded_down(100.0 * ratio, 1))
    });
    let sample = if matches!(earned, Quantity::Sampled { .. }) {
        format!(" Sampled: {}.", earned.provenance())
    } else {
        String::new()
    };
    format!("In expectation it earns *{share}* of {name}.{promise}{sample}")
}

#[derive(Properties, PartialEq)]
pub struct ScoreboardProps {
    /// Beside the welcome: one LP bound, and names that need no glossary.
    #[prop_or_default]
    pub is_brief: bool,
}

#[function_component]
pub fn Scoreboard(&ScoreboardProps { is_brief }: &ScoreboardProps) -> Html {
    let store = use_store();
    let (instance, setup) = (&store.instance, store.settings.setup());
    // The non-adaptive form earns the same, seed by seed.
    let setup = Setup { non_adaptive: false, ..setup };
    let is_manual = setup.algorithm.is_by_hand();
    let measures = use_jobs(
        instance,
        MEASURES
            .iter()
            .chain(is_manual.then_some(&Measure::OnlineOpt))
            .map(|&measure| ComputeMeasure::new(measure, setup.arrival))
            .collect(),
    );
    let expected =
        use_job(instance, setup.algorithm.is_online().then_some(ComputeExpectation(setup)));
    let rival = use_job(
        instance,
        is_manual.then(|| ComputeExpectation(Setup::new(Algorithm::GreedyProbe, setup.arrival))),
    );
    let sampling = use_sampling(instance, setup, false);
    let first = expected.quantity(|known| &known.value);
    let refined = expected.expectation().map(|first| sampling.refining(first));
    let is_slow = !is_in_reach(&instance.graph, setup);
    let can_refine = first.as_ref().is_some_and(|first| match first {
        Quantity::Unavailable(_) => is_slow,
        other => other.as_exact().is_none() && other.point().is_some(),
    });
    let promise = use_memo((Same(instance.clone()), setup), |(instance, setup)| {
        guarantee(&instance.graph, *setup)
    });

    let bar = |label: &str, hook: &str, ink: Ink, value: Option<Quantity>, is_done: bool| Bar {
        label: label.into(),
        value,
        ink,
        hook: is_done.then(|| hook.into()),
        floor: None,
    };
    let measured = |at: usize, label: &str, hook: &str, ink: Ink| {
        bar(label, hook, ink, measures[at].quantity(|value| value), measures[at].is_done())
    };
    let own = match setup.algorithm.definition().play {
        Play::ByHand => {
            measured(3, Measure::OnlineOpt.title(), Measure::OnlineOpt.name(), Ink::FlowSoft)
        }
        Play::Optimally => measured(2, "This policy", "expected", Ink::Good),
        _ => bar(
            if is_brief { "Greedy" } else { "This algorithm" },
            "expected",
            Ink::Good,
            refined.as_ref().map(|known| known.value.clone()),
            expected.is_done(),
        ),
    };
    let mut bars: Vec<Bar> = MEASURES
        .iter()
        .zip([Ink::FlowSoft, Ink::Flow, Ink::Muted])
        .enumerate()
        .map(|(at, (measure, ink))| measured(at, measure.title(), measure.name(), ink))
        .collect();
    let (whole, name) = if promise.against == Measure::Opt {
        (bars[2].value.clone(), "OPT")
    } else {
        (bars[1].value.clone(), "the LP bound")
    };
    let caption = if is_manual {
        "Online OPT is the best that a player can expect. Adaptive OPT may also choose the order \
         of the probes."
            .into()
    } else {
        verdict(own.value.as_ref(), whole.as_ref(), name, promise.ratio)
    };
    bars[2].value = bars[2]
        .value
        .clone()
        .map(|opt| Expectation::from(opt).at_least(&Vec::from_iter(&refined)).value);
    bars.push(own);
    bars.extend(
        promise
            .ratio
            .filter(|&ratio| ratio < 1.0)
            .map(|ratio| {
                bar(
                    "Guaranteed",
                    "",
                    Ink::GoodMid,
                    whole.map(|whole| whole.over(&Quantity::exact(1.0 / ratio))),
                    false,
                )
            })
            .filter(|_| promise.ratio != Some(0.0)),
    );
    if is_manual {
        bars.push(bar("Greedy", "", Ink::Good, rival.quantity(|known| &known.value), false));
    }
    let is_exact =
        bars.iter().all(|bar| bar.value.as_ref().is_some_and(|value| value.as_exact().is_some()));
    let has_range = bars.iter().any(|bar| matches!(bar.value, Some(Quantity::Bracket { .. })));
    if is_brief {
        (bars[1].label, bars[2].label) = ("Upper bound (LP)".into(), "Best possible (OPT)".into());
        // The welcome speaks of the best possible, so the bar must say that it is measured against
        // the LP.
        if let Some((guaranteed, ratio)) = bars.get_mut(4).zip(promise.ratio) {
            guaranteed.label = format!("Guarantee ({}% of LP)", rounded_down(100.0 * ratio, 1));
        }
        let panel = Panel::new("Expected revenue, in dollars", Bars::new(bars.split_off(1)))
            .captioned(super::welcome::PROMISE);
        return html! { <PanelCard {panel} class="scoreboard brief" /> };
    }
    let title = format!(
        "Expected value and bounds{}",
        if is_exact {
            " · exact"
        } else if matches!(bars[2].value, Some(Quantity::Narrowed { .. })) {
            " · ≈ is sampled"
        } else if has_range {
            " · ranges are proved"
        } else {
            ""
        }
    );
    if is_manual {
        // A player has no use for a second LP.
        bars[1].label = "Upper bound (LP)".into();
        bars.remove(0);
    }
    html! {
        <PanelCard
            panel={Panel::new(title, Bars::new(bars)).captioned(caption)}
            class="scoreboard"
        >
            if can_refine { <div class="row offstage">{ sampling.button }</div> }
        </PanelCard>
    }
}
