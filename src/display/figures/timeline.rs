//! The arrivals on a line from 0 to 1.

use super::scene::{Anchor, Ink, LabelSpace, Mark, Scene, clipped, text_width};
use super::{NodeState, with_header};
use crate::display::markup::{pretty, token};
use crate::model::{Arrival, Instance, Online, Vertex, fixed, sort_by_number};
use crate::run::{Frame, Knowledge, Run};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The y coordinate of the axis.
const AXIS: f64 = 42.0;
const RADIUS: f64 = 14.0;
/// The y coordinate at which a tick starts, just below the circles.
const TICK_TOP: f64 = 2.0 * RADIUS + 3.0;
/// A longer run shows an even sample of its arrivals.
const MOST_STOPS: usize = 150;
/// Past this many, ticks are too close to point at, and are drawn together.
const SEPARATE_TICKS: usize = 60;

/// One arrival. Its `position` in the order counts from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct TimelineStop {
    v: Online,
    id: Arc<str>,
    position: usize,
    time: f64,
    state: NodeState,
}

/// The arrivals of a run at their times, with how far the run has come.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Timeline {
    stops: Vec<TimelineStop>,
    pub arrival: Arrival,
    /// Each arrival is a vertex of its own, and so can be moved. A copy of a type cannot.
    pub is_movable: bool,
    /// The number of arrivals in the run, of which `stops` may hold only some.
    count: usize,
    now: f64,
    /// The end of Algorithm 7's pass phase.
    passed: Option<f64>,
    /// v₀ and the critical time.
    pub critical: Option<(Online, f64)>,
    /// A learner's guess at that time.
    pub mark: Option<f64>,
}

impl Timeline {
    /// The space left and right of the axis.
    pub const INSET: f64 = 20.0;

    /// The timeline of `run` at the moment of `frame`, with no critical time yet.
    pub fn new(instance: &Instance, run: &Run, frame: &Frame) -> Self {
        let current = frame.current.map(|event| event.turn);
        let count = run.turns.len();
        let stop = |position: usize| {
            let (arriver, state) = (run.turns[position].arriver, frame.turns[position]);
            let state = match (state.arrived, state.matched) {
                _ if current == Some(position) => NodeState::Current,
                (_, Some(_)) => NodeState::Matched,
                (true, _) => NodeState::Plain,
                _ => NodeState::Waiting,
            };
            TimelineStop {
                v: arriver.v,
                id: instance.doc.online[arriver.v].id.clone(),
                position,
                time: arriver.time,
                state,
            }
        };
        let stride = count.div_ceil(MOST_STOPS).max(1);
        let passed = run.passed_over();
        let time = |position: usize| run.turns.get(position).map_or(1.0, |turn| turn.arriver.time);
        // A person who plays must not see who comes next, unless the order is the listed one.
        let is_secret = run.conditions.is_by_hand && run.conditions.arrival != Arrival::Fixed;
        let now = match current {
            Some(turn) if run.conditions.knows != Knowledge::Everything => time(turn),
            _ => 0.0,
        };
        Self {
            stops: (0..count)
                .filter(|&position| !is_secret || frame.turns[position].arrived)
                .filter(|&position| position % stride == 0 || current == Some(position))
                .map(stop)
                .collect(),
            arrival: run.conditions.arrival,
            is_movable: !instance.graph.has_types(run.conditions.arrival),
            count,
            now,
            passed: (passed > 0).then(|| (time(passed - 1) + time(passed)) / 2.0),
            critical: None,
            mark: None,
        }
    }

    /// With `v` picked up and held at `time`.
    pub fn holding(mut self, v: Online, time: f64) -> Self {
        for stop in self.stops.iter_mut().filter(|stop| stop.v == v) {
            stop.time = time;
        }
        sort_by_number(&mut self.stops, |stop| stop.time);
        self
    }

    /// The height that it needs, at any width.
    pub(super) fn height(&self) -> f64 {
        AXIS + 22.0
    }

    /// Where the circles go: at their times, but pushed apart where they would overlap.
    fn spread(&self, axis: &TimeAxis, gap: f64) -> Vec<f64> {
        let mut places: Vec<f64> = self.stops.iter().map(|stop| axis.x(stop.time)).collect();
        // One pass pushes them apart to the right, and a second pushes them back into the scene.
        for at in 1..places.len() {
            places[at] = places[at].max(places[at - 1] + gap);
        }
        let mut limit = axis.width - gap / 2.0;
        for place in places.iter_mut().rev() {
            *place = place.min(limit);
            limit = *place - gap;
        }
        places
    }

    /// Draws the axis and the arrivals. Where captions compete for room, the one drawn first stays.
    pub(super) fn draw(&self, scene: &mut Scene) {
        let mut axis = TimeAxis { width: scene.width, captions: LabelSpace::default() };
        self.draw_axis(&mut axis, scene);
        self.draw_stops(&mut axis, scene);
        if let Some(time) = self.mark {
            let guess = Mark::circle((axis.x(time), AXIS), 9.0, Ink::Critical);
            scene.add("mark", vec![guess.outlined(Ink::Surface, 2.0)]);
        }
        if self.arrival == Arrival::Random {
            let mut ends = Vec::new();
            axis.caption(0.0, "0", Ink::Muted, &mut ends);
            axis.caption(1.0, "1", Ink::Muted, &mut ends);
            scene.add("", ends);
        }
    }

    fn draw_axis(&self, axis: &mut TimeAxis, scene: &mut Scene) {
        let mut marks = Vec::new();
        if let Some((_, time)) = self.critical {
            marks.push(axis.stretch(time, Ink::BetaSoft, 11.0));
        }
        if let Some(end) = self.passed {
            marks.push(axis.stretch(end, Ink::FlowSoft, 11.0));
            axis.caption(end / 2.0, "pass phase", Ink::Flow, &mut marks);
        }
        marks.push(axis.stretch(1.0, Ink::Faint, 1.5));
        marks.push(axis.stretch(self.now, Ink::Muted, 4.0));
        scene.add("", marks);
        if let Some((_, time)) = self.critical {
            let x = axis.x(time);
            let mut marks =
                vec![Mark::line([(x, AXIS - 9.0), (x, AXIS + 7.0)], Ink::Critical, 4.0)];
            let text = format!("critical time {}", fixed(time, 2));
            axis.caption(time, &text, Ink::Critical, &mut marks);
            let group = scene.add("", marks);
            group.hook = Some(("critical-time".into(), time));
            group.term = "critical";
        }
    }

    /// The distance between neighbouring circles, which allows for the longest name if it can.
    fn gap(&self, has_circles: bool, width: f64) -> f64 {
        let name_widths = self.stops.iter().map(|stop| text_width(&pretty(&stop.id), 12.0));
        let longest = if has_circles { name_widths.fold(0.0, f64::max) } else { 0.0 };
        (longest + 12.0).min(110.0).min(width / self.count.max(1) as f64).max(2.0 * RADIUS + 2.0)
    }

    /// Every arrival gets a tick. If there is no room for a circle each, only the current one has
    /// one.
    fn draw_stops(&self, axis: &mut TimeAxis, scene: &mut Scene) {
        let width = axis.width;
        // A long row of names that are all cut short would say nothing.
        let least =
            if self.count > 12 { (self.gap(true, f64::INFINITY) - 6.0).min(50.0) } else { 0.0 };
        let has_circles = self.stops.len() == self.count
            && self.count as f64 * least.max(2.0 * RADIUS + 2.0) <= width;
        let gap = self.gap(has_circles, width);
        let is_merged = |stop: &TimelineStop| {
            !has_circles && self.stops.len() > SEPARATE_TICKS && stop.state != NodeState::Current
        };
        let mut merged_ticks = Vec::new();
        for (is_matched, ink) in [(false, Ink::Muted), (true, Ink::Good)] {
            let ends: Vec<_> = self
                .stops
                .iter()
                .filter(|stop| is_merged(stop) && (stop.state == NodeState::Matched) == is_matched)
                .map(|stop| [(axis.x(stop.time), TICK_TOP), (axis.x(stop.time), AXIS)])
                .collect();
            if !ends.is_empty() {
                merged_ticks.push(Mark::lines(ends, ink, 1.5));
            }
        }
        scene.start_layer();
        scene.add("", merged_ticks);
        scene.start_layer();
        for (stop, place) in self.stops.iter().zip(self.spread(axis, gap)) {
            if is_merged(stop) {
                continue;
            }
            let (fill, ink, dash) = match stop.state {
                NodeState::Current => (Ink::Now, Ink::Text, None),
                NodeState::Matched => (Ink::GoodSoft, Ink::Good, None),
                NodeState::Plain => (Ink::Surface, Ink::Muted, None),
                _ => (Ink::Surface, Ink::Muted, Some((2.0, 3.5))),
            };
            let x = axis.x(stop.time);
            let has_circle = has_circles || stop.state == NodeState::Current;
            let (place, gap) =
                if has_circles { (place, gap) } else { (x.max(30.0).min(width - 30.0), 60.0) };
            let top_x = if has_circle { place } else { x };
            let mut marks = vec![Mark::line([(top_x, TICK_TOP), (x, AXIS)], ink, 1.5)];
            let when = if self.arrival == Arrival::Random {
                fixed((stop.time * 100.0).round() / 100.0, 2)
            } else {
                (stop.position + 1).to_string()
            };
            if has_circle {
                let is_v0 = self.critical.is_some_and(|(v0, _)| v0 == stop.v);
                let (outline, thickness) = if is_v0 { (Ink::Beta, 3.0) } else { (ink, 1.5) };
                let centre = (place, RADIUS + 2.0);
                let body = Mark::boxed(centre, (gap - 2.0, 2.0 * RADIUS), RADIUS, fill);
                let name = clipped(&pretty(&stop.id), 12.0, gap - 5.0);
                marks.push(body.outlined(outline, thickness).dashed(dash));
                marks.push(Mark::text(centre, name, 12.0, Anchor::Middle, Ink::Text));
                axis.caption(stop.time, &when, Ink::Muted, &mut marks);
            }
            let group = scene.add(&token(Vertex::Online(stop.v)), marks);
            if has_circles && self.is_movable {
                group.label = format!("(arrives at {when}; up and down arrows move it)");
            }
        }
    }

    /// A header and a row for each arrival that is shown.
    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let time = |stop: &TimelineStop| {
            if self.arrival == Arrival::Random { fixed(stop.time, 3) } else { "none".into() }
        };
        with_header(
            &["Position", "Vertex", "Time", "State"],
            self.stops.iter().map(|stop| {
                vec![
                    (stop.position + 1).to_string(),
                    pretty(&stop.id),
                    time(stop),
                    stop.state.title().into(),
                ]
            }),
        )
    }
}

/// The axis in one scene, with the room that captions have claimed below it.
struct TimeAxis {
    width: f64,
    captions: LabelSpace,
}

impl TimeAxis {
    fn x(&self, time: f64) -> f64 {
        Timeline::INSET + time * (self.width - 2.0 * Timeline::INSET)
    }

    /// A stroke along the axis from time 0 to `end`.
    fn stretch(&self, end: f64, ink: Ink, thickness: f64) -> Mark {
        Mark::line([(self.x(0.0), AXIS), (self.x(end), AXIS)], ink, thickness)
    }

    /// Adds text below this time to `marks`, unless it would touch an earlier caption.
    fn caption(&mut self, time: f64, text: &str, ink: Ink, marks: &mut Vec<Mark>) {
        let room = text_width(text, 12.0) + 8.0;
        let leftmost = (room / 2.0).min(self.width / 2.0);
        let rightmost = (self.width - room / 2.0).max(self.width / 2.0);
        let at = (self.x(time).clamp(leftmost, rightmost), AXIS + 15.0);
        if self.captions.claim(at, (room, 12.0)) {
            marks.push(Mark::text(at, text, 12.0, Anchor::Middle, ink).bold(ink == Ink::Critical));
        }
    }
}
