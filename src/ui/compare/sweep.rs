//! A ratio along a size, an ε or a pass fraction, with its limit drawn in.

use crate::display::figures::{Chart, Ink, Panel, Style, Table};
use crate::experiments::{Preset, Sweep};
use crate::jobs::ComputeSweepPoint;
use crate::model::{Quantity, short};
use crate::ui::state::{Dispatches, use_store};
use crate::ui::use_job::use_jobs;
use crate::ui::widgets::{PanelCard, named};
use yew::prelude::*;

fn about(preset: Preset) -> &'static str {
    match preset {
        Preset::Example43 => {
            "There is one offline vertex, and n arrivals whose edges have probability 1/n. No \
             algorithm does better against the LP, so Theorem 4.1 is tight against it."
        }
        Preset::Example44Prophet => {
            "As n grows, even the prophet earns only about 0.544 of LP-old. This stochasticity gap \
             means that no analysis against LP-old can prove a better ratio."
        }
        Preset::Example44Lp => {
            "On the same graphs, LP-new is well below LP-old, which leaves room for a better \
             analysis."
        }
        Preset::Example73 => {
            "As ε decreases, the light edge almost always blocks the heavy one when it arrives \
             first. This shows that Theorem 7.2 is tight."
        }
        Preset::Secretary => {
            "There are twelve arrivals, and only the heaviest matters. It is best to pass over \
             about 1/e of them, and the ratio then tends to 1/e as n grows."
        }
        Preset::Triangle => {
            "The edges are deterministic and the order is random. As n grows, greedy’s ratio \
             decreases towards the 1 − 1/e of Theorem 4.1."
        }
        Preset::Scouts => {
            "Without gadgets, greedy exceeds (1 − 1/e) n by only 0.26 in expectation. Each gadget \
             loses a little, so the ratio eventually drops below 1 − 1/e. Each point is a sample \
             mean with its 95% confidence interval, and the sweep takes a minute or two."
        }
        Preset::OwnPass => {
            "This runs Algorithm 7 on your graph, under the arrival model chosen in Run. In random \
             order, its best guarantee tends to 1/e as n grows."
        }
    }
}

/// The chosen sweep as a chart and a table, which fill in point by point.
#[function_component]
pub fn SweepTab() -> Html {
    let store = use_store();
    let preset = store.settings.sweep;
    let mut sweep: Sweep = preset.sweep();
    if preset == Preset::OwnPass {
        sweep.setup.arrival = store.settings.arrival;
    }
    let replies = use_jobs(
        &store.instance,
        sweep.values.iter().map(|&x| ComputeSweepPoint(sweep.clone(), x)).collect(),
    );
    let points: Vec<(f64, Option<Quantity>)> = sweep
        .values
        .iter()
        .zip(&replies)
        .map(|(&x, reply)| (x, reply.quantity(|ratio| ratio)))
        .collect();
    let known = || {
        points.iter().filter_map(|(x, ratio)| {
            let ratio = ratio.as_ref()?;
            Some((*x, ratio.value()?, ratio.range()?))
        })
    };
    let (limit, name) = preset.limit();
    let ends = [sweep.values[0], sweep.values[sweep.values.len() - 1]];
    let mut chart = Chart::new(sweep.axis.title(), "ratio").with(
        sweep.label(),
        Ink::Good,
        Style::Dotted,
        known().map(|(x, ratio, _)| (x, ratio)),
    );
    chart.series[0].spans = known().map(|(_, _, range)| range).collect();
    if let Some((name, curve)) = preset.beside() {
        let sizes = (0..=40).map(|at| ends[0] + (ends[1] - ends[0]) * f64::from(at) / 40.0);
        chart = chart.with(name, Ink::Alpha, Style::Line, sizes.map(|x| (x, curve(x))));
    }
    let level = if preset == Preset::Scouts { "conjectured" } else { "limit" };
    let chart = chart
        .with(format!("{level} {name}"), Ink::Text, Style::Dashed, ends.map(|x| (x, limit)))
        .zoomed();
    let set_preset = store.set(|settings, preset| settings.sweep = preset);
    let mut table = Table::new([sweep.axis.title(), "Ratio", "Method"]);
    for (x, ratio) in &points {
        table.row([
            short(*x),
            ratio.as_ref().map_or("…".into(), |ratio| ratio.label(4)),
            ratio.as_ref().map_or("being worked out".into(), Quantity::provenance),
        ]);
    }
    html! {
        <>
            <div class="card controls">
                <div class="row">
                    { named!("Sweep", Preset::ALL, preset, set_preset) }
                    <p>{ about(preset) }</p>
                </div>
            </div>
            <div class="halves tall">
                <PanelCard panel={Panel::new(preset.title(), chart)} />
                <PanelCard panel={Panel::new("The points", table)} class="prose" />
            </div>
        </>
    }
}
