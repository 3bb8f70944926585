//! Each algorithm's difference from the chosen one, and whether that difference is real.

use crate::algorithms::Setup;
use crate::display::figures::{Panel, Table, TableCell, Tone};
use crate::display::markup::unbroken;
use crate::jobs::ComputeDifference;
use crate::model::{Quantity, Verdict, difference_in_words};
use crate::ui::state::{Same, use_store};
use crate::ui::use_job::{Reply, use_jobs};
use crate::ui::widgets::{PanelCard, button};
use std::rc::Rc;
use yew::prelude::*;

/// The samples can be made this many times as large as the usual ones.
const MOST_ENLARGEMENT: u32 = 100;
const HOW_SAMPLED: &str = " One marked ≈ is sampled on the same arrivals and edge states for both, so \
                           luck that they share cancels. The intervals hold together with \
                           probability at least 95%. A difference is real if its interval \
                           excludes 0, and is otherwise unclear.";

#[derive(Properties, PartialEq)]
pub struct DifferencesProps {
    /// Each algorithm, with its expected value once that is known.
    pub algorithms: Vec<(Setup, Option<Quantity>)>,
    /// The place of the one that the others are compared with.
    pub baseline: usize,
}

/// A row of the exported table.
fn full_row(name: &str, difference: &Quantity) -> Vec<String> {
    let (low, high) = difference.interval().unzip();
    let numbers = [difference.point(), low, high];
    let numbers = numbers.map(|value| value.map_or_else(String::new, |value| value.to_string()));
    let verdict = Verdict::of(difference).map_or("", Verdict::name);
    [name.into()]
        .into_iter()
        .chain(numbers)
        .chain([difference.method(), verdict].map(String::from))
        .collect()
}

/// The table of differences, with a button for larger samples while any is unclear.
#[function_component]
pub fn Differences(DifferencesProps { algorithms, baseline }: &DifferencesProps) -> Html {
    let store = use_store();
    let (chosen, chosen_value) = &algorithms[*baseline];
    let question = (Same(store.instance.clone()), *chosen);
    let asked = use_state(|| (question.clone(), 1));
    let enlargement = if asked.0 == question { asked.1 } else { 1 };
    let others: Vec<_> = algorithms.iter().filter(|(setup, _)| setup != chosen).collect();
    let job = |(setup, value): &&(Setup, Option<Quantity>)| {
        Some(ComputeDifference {
            algorithms: [*setup, *chosen],
            values: [value.clone()?, chosen_value.clone()?],
            differences: others.len(),
            enlargement,
        })
    };
    // Jobs are told apart by their places, so none starts before those above it.
    let replies = use_jobs(&store.instance, others.iter().map_while(job).collect());

    let name = chosen.algorithm.title();
    let mut table = Table::new(["Algorithm", "Verdict", "Difference", "Interval"]);
    let header = ["name", &format!("minus {name}"), "low", "high", "method", "verdict"];
    let mut rows = vec![header.map(String::from).to_vec()];
    let (mut is_any_sampled, mut is_any_unclear) = (false, false);
    for (at, (setup, _)) in others.iter().enumerate() {
        let title = setup.algorithm.title();
        let Some(difference) = replies.get(at).and_then(|reply| reply.quantity(|own| own)) else {
            table.row([title, "…", "", ""]);
            continue;
        };
        let verdict = Verdict::of(&difference);
        is_any_sampled |= matches!(difference, Quantity::Sampled { .. });
        is_any_unclear |= verdict == Some(Verdict::Unclear);
        let tone = match verdict {
            Some(Verdict::Higher) => Tone::Good,
            Some(Verdict::Lower) => Tone::Bad,
            _ => Tone::Plain,
        };
        let [value, interval] = difference_in_words(&difference);
        let verdict = TableCell { tone, ..verdict.map_or("", Verdict::title).into() };
        table.row([title.into(), verdict, unbroken(&value).into(), interval.into()]);
        rows.push(full_row(title, &difference));
    }
    let how = if is_any_sampled { HOW_SAMPLED } else { "" };
    let panel = Panel::new(format!("Differences from {name}"), table)
        .captioned(format!("Each is that algorithm’s expected weight minus that of {name}.{how}"));
    let can_enlarge = enlargement < MOST_ENLARGEMENT && replies.iter().all(Reply::is_done);
    let enlarge = Callback::from(move |_| asked.set((question.clone(), 10 * enlargement)));
    html! {
        <PanelCard {panel} class="differences" rows={Rc::new(rows)}>
            if is_any_unclear && can_enlarge {
                <div class="row">{ button("Sample ten times as many runs", enlarge) }</div>
            }
        </PanelCard>
    }
}
