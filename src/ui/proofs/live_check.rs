//! The check of the counterexample: the workers sample it until the interval clears the
//! conjecture's threshold.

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

const PART: u32 = 500;
/// About five times what the check usually takes.
const MOST_PARTS: u32 = 200;
/// The chart leaves out the wide start of the interval, beyond so many matches from the line.
const VIEW: f64 = 3.0;

/// Parts join in their own order and not as they finish, since how long a part takes may depend on
/// its values. The log outlasts a change of view.
#[derive(Default)]
struct Log {
    is_on: bool,
    lacks_rare_edges: bool,
    seed: u64,
    line: f64,
    tally: Option<Tally>,
    /// After each part: the trials, the mean and the interval.
    points: Vec<(f64, f64, (f64, f64))>,
}

impl Log {
    fn side(&self) -> Side {
        self.points.last().map_or(Side::Across, |point| Side::of(point.2, self.line))
    }

    fn is_over(&self) -> bool {
        self.side() != Side::Across || self.points.len() == MOST_PARTS as usize
    }

    fn add(&mut self, part: &Tally, line: f64) {
        let tally = self.tally.take().map_or_else(|| part.clone(), |sum| sum.merged(part));
        self.points.push((tally.trials().into(), tally.mean(), tally.watched(Scouts::RISK)));
        (self.tally, self.line) = (Some(tally), line);
    }

    fn chart(&self) -> Chart {
        let reach = self.points.last().map_or(0.0, |point| (point.1 - self.line).abs()) + VIEW;
        let shown =
            |runs: f64, value: f64| (runs, value.clamp(self.line - reach, self.line + reach));
        let floors = self.points.iter().rev().map(|point| shown(point.0, point.2.0));
        let band = self.points.iter().map(|point| shown(point.0, point.2.1)).chain(floors);
        let last = self
            .points
            .last()
            .map(|point| [(0.0, self.line), (point.0.max(f64::from(10 * PART)), self.line)]);
        Chart::new("runs", "weight matched")
            .with("confidence interval", Ink::GoodMid, Style::Region, band)
            .with(
                "DPGreedy’s sample mean",
                Ink::Good,
                Style::Line,
                self.points.iter().map(|point| (point.0, point.1)),
            )
            .with("the conjecture’s threshold", Ink::Bad, Style::Dashed, last.into_iter().flatten())
            .zoomed()
    }

    fn status(&self, is_running: bool) -> String {
        let Some(&(runs, _, (low, high))) = self.points.last() else {
            return if is_running {
                "Building the graph…"
            } else {
                "Press *Run the check* to sample the whole graph. Each check uses a new random \
                 seed."
            }
            .into();
        };
        let [low, high, line] = match (self.side(), outward(low, high)) {
            (Side::Across, (low, high)) => [low, high, fixed(self.line, 3)],
            _ => outward_beside(low, high, self.line),
        };
        let verdict = match self.side() {
            Side::Below => format!(
                "{{+|That is below the threshold, {line}.}} So the test rejects the conjecture"
            ),
            Side::Above => {
                format!(
                    "{{-|That is above the threshold, {line}.}} So the test finds no \
                     counterexample here"
                )
            }
            Side::Across if is_running => format!("The threshold, {line}, is still inside it"),
            Side::Across => format!("Stopped with the threshold, {line}, still inside it"),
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

#[function_component]
pub fn LiveCheck(LiveCheckProps { placeholder }: &LiveCheckProps) -> Html {
    let (log, redraw) = (lasting::<Log>(), use_force_update());
    let nothing = use_memo((), |()| Instance::new(Document::default()));
    let mut own = log.borrow_mut();
    let (seed, lacks_rare_edges, goes_on) =
        (own.seed, own.lacks_rare_edges, own.is_on && !own.is_over());
    // After a change of view, the check goes on from the parts that it has.
    let first = *use_memo((seed, goes_on), |_| own.points.len());
    let part = |at: u32| SampleCounterexample {
        has_rare_edges: !lacks_rare_edges,
        seed,
        trials: at * PART..(at + 1) * PART,
    };
    let replies = use_jobs(
        &nothing,
        (first as u32..if goes_on { MOST_PARTS } else { 0 }).map(part).collect(),
    );
    while let Some(Ok((tally, line))) = replies
        .get(own.points.len() - first)
        .filter(|_| !own.is_over())
        .and_then(Reply::current)
        .map(|part| &**part)
    {
        own.add(tally, *line);
    }
    let has_crashed = replies.iter().any(Reply::has_crashed);
    let is_running = goes_on && !own.is_over() && !has_crashed;
    // Drawing again cancels the parts that are left.
    use_effect_with(own.is_over(), {
        let redraw = redraw.clone();
        move |_| redraw.force_update()
    });
    let toggle = {
        let (log, redraw) = (log.clone(), redraw.clone());
        Callback::from(move |_| {
            if !is_running {
                log.replace(Log { seed: fresh_seed(), lacks_rare_edges, ..Log::default() });
            }
            log.borrow_mut().is_on = !is_running;
            redraw.force_update();
        })
    };
    let switch = {
        let log = log.clone();
        Callback::from(move |lacks_rare_edges: bool| {
            log.replace(Log { lacks_rare_edges, ..Log::default() });
            redraw.force_update();
        })
    };
    let status = if has_crashed { CRASHED.into() } else { own.status(is_running) };
    let is_waiting = own.points.is_empty();
    let panel = if is_waiting {
        placeholder.clone()
    } else {
        Panel::new("The check, on the whole graph", own.chart())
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
