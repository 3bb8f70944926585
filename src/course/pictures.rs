//! The figures that many steps draw.

use super::scenario::Scenario;
use crate::analysis::duals::charging;
use crate::display::figures::{Bar, Bars, Ink, Picture, TableCell, Timeline, Tone};
use crate::display::markup::joined;
use crate::model::{EdgeId, Quantity};
use crate::run::{Frame, Run};

/// A cursor that shows a run at rest.
pub(super) const END: usize = usize::MAX;

/// A bar for each label, exact value and colour.
pub(super) fn bars(values: &[(&str, f64, Ink)]) -> Bars {
    Bars::new(
        values.iter().map(|&(label, value, ink)| Bar::new(label, Quantity::exact(value), ink)),
    )
}

/// The graph of `height` at 41 evenly spaced points, for a chart.
pub(super) fn curve(
    from: f64,
    to: f64,
    height: impl Fn(f64) -> f64,
) -> impl Iterator<Item = (f64, f64)> {
    (0..=40).map(move |at| from + (to - from) * f64::from(at) / 40.0).map(move |y| (y, height(y)))
}

/// A cell that is green, or red with a cross.
pub(super) fn judged(text: String, holds: bool) -> TableCell {
    TableCell { tone: Tone::verdict(holds), ..(text + if holds { "" } else { " ✗" }).into() }
}

/// How many events lie in the first `count` turns.
pub(super) fn after_turns(run: &Run, count: usize) -> usize {
    run.events.iter().take_while(|event| event.turn < count).count()
}

impl Scenario<'_> {
    /// The offline ends of these edges, in markup.
    pub fn ends(&self, edges: &[EdgeId]) -> String {
        joined(edges.iter().map(|&e| self.graph.edges[e].u), ", ")
    }

    /// An edge as "(u, v)", in markup.
    pub fn pair_name(&self, e: EdgeId) -> String {
        format!("({}, {})", self.graph.edges[e].u, self.graph.edges[e].v)
    }

    /// The whole graph, before any run.
    pub fn picture(&self) -> Picture {
        Picture::whole(self.instance, self.arrival)
    }

    /// The whole graph, with `e` marked as (u₀, v₀).
    pub fn picture_of(&self, e: EdgeId) -> Picture {
        self.picture().choosing(self.graph, Some(e))
    }

    /// The whole graph, with an LP's x on the edges that it uses.
    pub fn flows(&self, x: &[f64]) -> Picture {
        let flows = self.graph.edge_ids().map(|e| (e, x[e]));
        self.picture().with_flows(flows.filter(|&(_, flow)| flow > 1e-9))
    }

    /// The graph after `cursor` events of a run, or at rest if the cursor is [`END`].
    pub fn run_picture(&self, run: &Run, cursor: usize) -> Picture {
        self.picture().at(self.graph, run, &self.frame(run, cursor))
    }

    /// Like [`Self::run_picture`], with no vertex marked as arriving, and without the LP's x.
    pub fn still_picture(&self, run: &Run, cursor: usize) -> Picture {
        let picture =
            self.picture().at(self.graph, run, &Frame { current: None, ..self.frame(run, cursor) });
        picture.with_flows(self.graph.edge_ids().map(|e| (e, 0.0)))
    }

    /// Like [`Self::run_picture`], with the dual variables α and β so far.
    pub fn charged_picture(&self, run: &Run, cursor: usize) -> Picture {
        self.run_picture(run, cursor).with_charges(
            self.instance,
            &charging::charges(self.graph, run),
            cursor,
        )
    }

    /// The arrivals of a run after `cursor` events.
    pub fn timeline(&self, run: &Run, cursor: usize) -> Timeline {
        Timeline::new(self.instance, run, &self.frame(run, cursor))
    }

    fn frame(&self, run: &Run, cursor: usize) -> Frame {
        let mut frame = Frame::at(self.graph, run, cursor);
        if cursor > run.events.len() {
            frame.current = None;
        }
        frame
    }
}
