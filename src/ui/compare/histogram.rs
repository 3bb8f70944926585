//! The values of many runs, filling in as a pool of workers samples them.

use crate::algorithms::Setup;
use crate::evaluation::{Subject, Tally, default_trials};
use crate::figures::{Chart, Ink, Panel, Style};
use crate::model::grouped;
use crate::parallel::split;
use crate::service::jobs::Sample;
use crate::ui::browser::cores;
use crate::ui::state::{Same, use_store};
use crate::ui::use_job::{CRASHED, Reply, use_jobs};
use crate::ui::widgets::{PanelCard, button};
use yew::prelude::*;

const COLUMNS: usize = 32;
const MOST_TRIALS: u32 = 1_000_000_000;

pub fn chart(tally: &Tally) -> Chart {
    let used = || tally.bins.iter().enumerate().filter(|(_, count)| **count > 0).map(|(at, _)| at);
    let (first, last) = (used().next().unwrap_or(0), used().next_back().unwrap_or(0));
    let (group, bin) = ((last - first) / COLUMNS + 1, tally.range / tally.bins.len() as f64);
    let column = |(at, counts): (usize, &[u32])| {
        (
            ((first + at * group) as f64 + group as f64 / 2.0) * bin,
            counts.iter().map(|&count| f64::from(count)).sum::<f64>() / f64::from(tally.trials().max(1)),
        )
    };
    let chart = Chart::new("weight of the matching", "share of runs").with(
        "",
        Ink::GoodMid,
        Style::Columns(group as f64 * bin),
        tally.bins[first..=last].chunks(group).enumerate().map(column),
    );
    chart.marking(tally.quantity().value().unwrap_or(0.0), "mean", Ink::Text)
}

#[derive(Properties, PartialEq)]
pub struct HistogramProps {
    pub setup: Setup,
}

#[function_component]
pub fn Histogram(&HistogramProps { setup }: &HistogramProps) -> Html {
    let store = use_store();
    let question = (Same(store.instance.clone()), setup);
    // What the buttons asked for, while the graph and algorithm stay the same: how many runs, and the tally at a stop.
    let asked = use_state(|| None);
    let own = (*asked).clone().filter(|(about, _, _)| *about == question);
    let (trials, stopped): (u32, Option<Option<Tally>>) = own
        .map_or((default_trials(&store.instance.graph, Subject::Algorithm(setup)), None), |(_, trials, stopped)| {
            (trials, stopped)
        });
    let replies = use_jobs(
        &store.instance,
        split(trials, cores()).into_iter().filter(|_| stopped.is_none()).map(|part| Sample(setup, part)).collect(),
    );
    let parts = || replies.iter().filter_map(|reply| reply.current()).map(|part| &**part);
    let tally = stopped.clone().unwrap_or_else(|| parts().flatten().cloned().reduce(|sum, part| sum.merged(&part)));
    let is_running = !replies.iter().all(Reply::is_done);
    let failure = parts()
        .find_map(|part| part.as_ref().err().cloned())
        .or_else(|| replies.iter().any(Reply::has_crashed).then(|| CRASHED.into()));

    let title = format!("What single runs of {} earn", setup.algorithm.title());
    let panel = match (failure, &tally) {
        (Some(why), _) => Panel::new(title, crate::markup::literal(&why.to_string())),
        (_, None) => Panel::new(title, Chart::new("weight of the matching", "share of runs"))
            .captioned(if is_running { "Sampling…" } else { "Cancelled." }),
        (_, Some(tally)) => {
            let (mean, state) = (
                tally.quantity(),
                if is_running {
                    format!(" of {}", grouped(trials.into()))
                } else if stopped.is_some() {
                    ", cancelled".into()
                } else {
                    String::new()
                },
            );
            Panel::new(title, chart(tally)).captioned(format!(
                "Mean *{}*; {}{state}.",
                mean.label(3),
                mean.provenance()
            ))
        }
    };
    let next = if stopped.is_some() { trials } else { trials.saturating_mul(10).min(MOST_TRIALS) };
    let onclick = Callback::from(move |_| {
        asked.set(Some(if is_running {
            (question.clone(), trials, Some(tally.clone()))
        } else {
            (question.clone(), next, None)
        }))
    });
    html! {
        <PanelCard {panel}>
            <div class="row">
                { button(
                    &if is_running { "Cancel".into() } else { format!("Sample {} runs", grouped(next.into())) },
                    onclick,
                ) }
            </div>
        </PanelCard>
    }
}
