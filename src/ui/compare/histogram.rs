//! The values of many runs, filling in as a pool of workers samples them.

use crate::algorithms::Algorithm;
use crate::analysis::evaluation::Tally;
use crate::display::figures::{Chart, Ink, Panel, Style};
use crate::display::markup::literal;
use crate::model::grouped;
use crate::ui::sampling::Sampling;
use crate::ui::widgets::PanelCard;
use yew::prelude::*;

/// Neighbouring bins are merged until the chart has at most this many columns.
const COLUMNS: usize = 32;

/// The histogram of a sample, with its sample mean marked.
pub fn chart(tally: &Tally) -> Chart {
    let used = || tally.bins.iter().enumerate().filter(|(_, count)| **count > 0).map(|(at, _)| at);
    let (first, last) = (used().next().unwrap_or(0), used().next_back().unwrap_or(0));
    // Without empty bins around it, a value that every run earns would fill the chart like a
    // uniform distribution.
    let margin = COLUMNS.saturating_sub(last - first + 1) / 2;
    let (first, last) = (first.saturating_sub(margin), (last + margin).min(tally.bins.len() - 1));
    let bins_per_column = (last - first) / COLUMNS + 1;
    let bin_width = tally.range / tally.bins.len() as f64;
    let column = |(at, counts): (usize, &[u32])| {
        let middle = (first + at * bins_per_column) as f64 + bins_per_column as f64 / 2.0;
        let runs: f64 = counts.iter().map(|&count| f64::from(count)).sum();
        (middle * bin_width, runs / f64::from(tally.trials().max(1)))
    };
    let chart = Chart::new("weight of the matching", "fraction of runs").with(
        "",
        Ink::GoodMid,
        Style::Columns(bins_per_column as f64 * bin_width),
        tally.bins[first..=last].chunks(bins_per_column).enumerate().map(column),
    );
    chart.marking(tally.mean(), "sample mean", Ink::Text)
}

/// The histogram so far, with the button that enlarges or cancels the sample.
pub fn card(algorithm: Algorithm, sampling: &Sampling) -> Html {
    let title = format!("The distribution of the matching’s weight under {}", algorithm.title());
    let panel = match &sampling.tally {
        Err(why) => Panel::new(title, literal(&why.to_string())),
        Ok(None) if sampling.trials == 0 => Panel::new(
            title,
            String::from(
                "Each run is slow on this graph, so sampling starts only when you ask for it.",
            ),
        ),
        Ok(None) => Panel::new(title, Chart::new("weight of the matching", "fraction of runs"))
            .captioned(if sampling.is_running { "Sampling…" } else { "Cancelled." }),
        Ok(Some(tally)) => {
            let state = if sampling.is_running {
                format!(" of {}", grouped(sampling.trials.into()))
            } else if sampling.is_cancelled {
                ", cancelled".into()
            } else {
                String::new()
            };
            let mean = tally.quantity();
            Panel::new(title, chart(tally)).captioned(format!(
                "Sample mean *{}*; {}{state}.",
                mean.label(4),
                mean.provenance()
            ))
        }
    };
    html! { <PanelCard {panel}><div class="row">{ sampling.button.clone() }</div></PanelCard> }
}
