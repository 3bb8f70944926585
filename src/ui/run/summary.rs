//! The end of a run: what it earned, and how that compares with many more.

use crate::algorithms::{Setup, guarantee};
use crate::display::figures::{Ink, Panel};
use crate::display::markup::plural;
use crate::jobs::{ComputeMeasure, PlayedRun, SampleTrials};
use crate::model::{Refusal, fixed};
use crate::ui::compare::histogram;
use crate::ui::state::{Same, use_store};
use crate::ui::use_job::{use_job, use_jobs};
use crate::ui::widgets::{PanelCard, button};
use yew::prelude::*;

const BATCH: u32 = 1_000;

#[derive(Properties, PartialEq)]
pub struct SummaryProps {
    pub outcome: Same<Result<PlayedRun, Refusal>>,
}

#[function_component]
pub fn Summary(SummaryProps { outcome }: &SummaryProps) -> Html {
    let (store, asked) = (use_store(), use_state(|| None));
    let (graph, setup) =
        (&store.instance.graph, Setup { non_adaptive: false, ..store.settings.setup() });
    let question = (Same(store.instance.clone()), setup);
    let batches: u32 =
        (*asked).clone().filter(|(about, _)| *about == question).map_or(0, |(_, count)| count);
    let replies = use_jobs(
        &store.instance,
        (0..batches).map(|at| SampleTrials(setup, at * BATCH..(at + 1) * BATCH)).collect(),
    );
    let promise = (batches > 0).then(|| guarantee(graph, setup));
    let bound = use_job(
        &store.instance,
        promise.as_ref().map(|promise| ComputeMeasure::new(promise.against, setup.arrival)),
    );
    let Ok(PlayedRun { run, .. }) = &**outcome else { return Html::default() };

    let (value, probes) =
        (run.value(graph), run.events.iter().filter(|event| event.step.name() == "probe").count());
    let told = format!(
        "The algorithm earned *{}*, with {} from {}.",
        crate::display::narration::amount(&store.instance, value),
        plural(run.matches().count(), "match", "matches"),
        plural(probes, "probe", "probes")
    );
    let panel = match crate::ui::sampling::merged(&replies, false) {
        Err(why) => {
            Panel::new("The run is over", crate::display::markup::literal(&why.to_string()))
        }
        Ok(None) => Panel::new(
            "The run is over",
            told + " Another draw of the arrivals and edge states may give another result.",
        ),
        Ok(Some(tally)) => {
            let floor = promise
                .and_then(|own| own.ratio)
                .zip(bound.current().and_then(|bound| bound.range()))
                .map(|(ratio, bound)| ratio * bound.0);
            let mean = tally.quantity();
            let chart = histogram::chart(&tally).marking(value, "this run", Ink::Good);
            let (chart, promised) = match floor {
                Some(floor) => (
                    chart.marking(floor, "guarantee", Ink::Bad),
                    format!(
                        "The expected value is guaranteed to be at least {}; a single run is not.",
                        fixed(floor, 2)
                    ),
                ),
                None if bound.is_done() => (chart, "No guarantee applies.".into()),
                None => (chart, String::new()),
            };
            Panel::new(plural(tally.trials() as usize, "more run", "more runs"), chart).captioned(
                format!("Sample mean *{}* ({}). {promised}", mean.label(2), mean.provenance()),
            )
        }
    };
    let more = Callback::from(move |_| asked.set(Some((question.clone(), batches + 1))));
    html! {
        <PanelCard {panel} class="why summary">
            if setup.algorithm.is_online() {
                <div class="row offstage">{ button("Run 1,000 more", more) }</div>
            }
        </PanelCard>
    }
}
