//! The check of the counterexample: the workers sample it until the confidence interval clears the
//! conjecture's threshold. The interval of [`Tally::watched`] holds at all sample sizes at once, so
//! stopping on what it shows adds no error probability.

use crate::analysis::evaluation::Tally;
use crate::display::figures::{Chart, Ink, Panel, Style};
use crate::experiments::Scouts;
use crate::experiments::refutation::Side;
use crate::jobs::SampleCounterexample;
use crate::model::interval_text::{outward, outward_beside};
use crate::model::{Document, Instance, fixed, grouped};
use crate::ui::browser::fresh_seed;
use crate::ui::lasting::lasting;
use crate::ui::use_job::{CRASHED, Reply, use_jobs};
use crate::ui::widgets::{PanelCard, check, primary};
use yew::prelude::*;

/// How many runs make one part of the sample, which is one job for a worker.
const PART_RUNS: u32 = 500;
/// The check gives up after this many parts, about five times what it usually takes.
const MOST_PARTS: u32 = 200;
/// The chart cuts off the interval's wide start. It reaches this much further from the threshold
/// than the latest sample mean does.
const CHART_MARGIN: f64 = 3.0;

/// The sample as it stood after one of its parts.
#[derive(Clone, Copy)]
struct Checkpoint {
    runs: f64,
    mean: f64,
    /// The confidence interval's lower end.
    low: f64,
    high: f64,
}

/// The check so far, which outlasts a change of view. Parts join in their own order and not as they
/// finish, since how long a part takes may depend on its values.
#[derive(Default)]
struct CheckLog {
    is_on: bool,
    lacks_rare_edges: bool,
    seed: u64,
    threshold: f64,
    tally: Option<Tally>,
    points: Vec<Checkpoint>,
}

impl CheckLog {
    /// On which side of the threshold the latest interval lies.
    fn side(&self) -> Side {
        match self.points.last() {
            Some(last) => Side::of((last.low, last.high), self.threshold),
            None => Side::Across,
        }
    }

    fn is_over(&self) -> bool {
        self.side() != Side::Across || self.points.len() == MOST_PARTS as usize
    }

    fn add(&mut self, part: &Tally, threshold: f64) {
        let tally = match self.tally.take() {
            Some(sum) => sum.merged(part),
            None => part.clone(),
        };
        let (low, high) = tally.watched(Scouts::RISK);
        self.points.push(Checkpoint { runs: tally.trials().into(), mean: tally.mean(), low, high });
        self.tally = Some(tally);
        self.threshold = threshold;
    }

    fn chart(&self) -> Chart {
        let threshold = self.threshold;
        let last = self.points.last();
        let reach = last.map_or(0.0, |last| (last.mean - threshold).abs()) + CHART_MARGIN;
        let clipped = |value: f64| value.clamp(threshold - reach, threshold + reach);
        // The band's outline goes out along the upper bounds, and back along the lower ones.
        let upper = self.points.iter().map(|point| (point.runs, clipped(point.high)));
        let lower = self.points.iter().rev().map(|point| (point.runs, clipped(point.low)));
        let means = self.points.iter().map(|point| (point.runs, point.mean));
        let right_end = last.map(|last| last.runs.max(f64::from(10 * PART_RUNS)));
        let level = right_end.into_iter().flat_map(|end| [(0.0, threshold), (end, threshold)]);
        Chart::new("runs", "weight matched")
            .with("confidence interval", Ink::GoodMid, Style::Region, upper.chain(lower))
            .with("DPGreedy’s sample mean", Ink::Good, Style::Line, means)
            .with("the conjecture’s threshold", Ink::Bad, Style::Dashed, level)
            .zoomed()
    }

    /// The chart's caption, in markup.
    fn status(&self, is_running: bool) -> String {
        let Some(&Checkpoint { runs, low, high, .. }) = self.points.last() else {
            let text = if is_running {
                "Building the graph…"
            } else {
                "Press *Run the check* to sample the whole graph. Each check uses a new random \
                 seed."
            };
            return text.into();
        };
        let [low, high, threshold] = if self.side() == Side::Across {
            let (low, high) = outward(low, high);
            [low, high, fixed(self.threshold, 3)]
        } else {
            outward_beside(low, high, self.threshold)
        };
        let verdict = match self.side() {
            Side::Below => format!(
                "{{+|That is below the threshold, {threshold}.}} So the test rejects the \
                 conjecture"
            ),
            Side::Above => {
                format!(
                    "{{-|That is above the threshold, {threshold}.}} So the test finds no \
                     counterexample here"
                )
            }
            Side::Across if is_running => format!("The threshold, {threshold}, is still inside it"),
            Side::Across => format!("Stopped with the threshold, {threshold}, still inside it"),
        };
        let risk = if self.side() == Side::Across {
            ""
        } else {
            ". The error probability is at most one in a million"
        };
        format!(
            "After {} runs with seed {}, the confidence interval is {low} to {high}. \
             {verdict}{risk}.",
            grouped(runs),
            self.seed
        )
    }
}

#[derive(Properties, PartialEq)]
pub struct LiveCheckProps {
    /// Shown until there is a sample to draw.
    pub placeholder: Panel,
}

/// The chart of the check, with the button that starts and stops it. Each start draws a new seed.
#[function_component]
pub fn LiveCheck(LiveCheckProps { placeholder }: &LiveCheckProps) -> Html {
    let shared_log = lasting::<CheckLog>();
    let redraw = use_force_update();
    // The job builds its own graph, so it is sent an empty one.
    let no_graph = use_memo((), |()| Instance::new(Document::default()));
    let mut log = shared_log.borrow_mut();
    let (seed, lacks_rare_edges) = (log.seed, log.lacks_rare_edges);
    let goes_on = log.is_on && !log.is_over();
    // After a change of view, the check goes on from the parts that it has.
    let first = *use_memo((seed, goes_on), |_| log.points.len());
    let part = |at: u32| SampleCounterexample {
        has_rare_edges: !lacks_rare_edges,
        seed,
        trials: at * PART_RUNS..(at + 1) * PART_RUNS,
    };
    let end = if goes_on { MOST_PARTS } else { 0 };
    let replies = use_jobs(&no_graph, (first as u32..end).map(part).collect());
    while !log.is_over() {
        let next = replies.get(log.points.len() - first).and_then(Reply::current);
        let Some(Ok((tally, threshold))) = next.map(|part| &**part) else { break };
        log.add(tally, *threshold);
    }
    let has_crashed = replies.iter().any(Reply::has_crashed);
    let is_running = goes_on && !log.is_over() && !has_crashed;
    // Drawing again cancels the parts that are left.
    use_effect_with(log.is_over(), {
        let redraw = redraw.clone();
        move |_| redraw.force_update()
    });
    let toggle = {
        let (shared_log, redraw) = (shared_log.clone(), redraw.clone());
        Callback::from(move |_| {
            if !is_running {
                shared_log.replace(CheckLog {
                    seed: fresh_seed(),
                    lacks_rare_edges,
                    ..CheckLog::default()
                });
            }
            shared_log.borrow_mut().is_on = !is_running;
            redraw.force_update();
        })
    };
    let switch = {
        let shared_log = shared_log.clone();
        Callback::from(move |lacks_rare_edges: bool| {
            shared_log.replace(CheckLog { lacks_rare_edges, ..CheckLog::default() });
            redraw.force_update();
        })
    };
    let status = if has_crashed { CRASHED.into() } else { log.status(is_running) };
    let is_waiting = log.points.is_empty();
    let panel = if is_waiting {
        placeholder.clone()
    } else {
        Panel::new("The check, on the whole graph", log.chart())
    };
    html! {
        <PanelCard panel={panel.captioned(status)} class="live">
            <div class="row">
                { primary(if is_running { "Stop" } else { "Run the check" }, toggle) }
                { check("Remove the rare edges", lacks_rare_edges, switch) }
            </div>
        </PanelCard>
    }
}
