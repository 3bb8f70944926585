//! The arrivals on a line from 0 to 1.

use super::scene::{Anchor, Ink, Mark, Scene, Taken, clipped, text_width};
use super::{NodeState, with_header};
use crate::display::markup::{pretty, token};
use crate::model::{Arrival, Instance, Online, Vertex, fixed};
use crate::run::{Frame, Knowledge, Run};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

const AXIS: f64 = 42.0;
const RADIUS: f64 = 14.0;
/// A longer run shows an even sample of its arrivals.
const MOST_STOPS: usize = 150;
/// Past this many, ticks are too close to point at, and are drawn together.
const SEPARATE_TICKS: usize = 60;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Stop {
    v: Online,
    id: Arc<str>,
    position: usize,
    time: f64,
    state: NodeState,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Timeline {
    stops: Vec<Stop>,
    pub arrival: Arrival,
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

    pub fn new(instance: &Instance, run: &Run, frame: &Frame) -> Self {
        let (current, count) = (frame.current.map(|event| event.turn), run.turns.len());
        let stop = |position: usize| {
            let (arriver, state) = (run.turns[position].arriver, frame.turns[position]);
            let state = match (state.arrived, state.matched) {
                _ if current == Some(position) => NodeState::Current,
                (_, Some(_)) => NodeState::Matched,
                (true, _) => NodeState::Plain,
                _ => NodeState::Waiting,
            };
            Stop {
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
        Self {
            stops: (0..count)
                .filter(|&position| !is_secret || frame.turns[position].arrived)
                .filter(|&position| position % stride == 0 || current == Some(position))
                .map(stop)
                .collect(),
            arrival: run.conditions.arrival,
            count,
            now: current
                .filter(|_| run.conditions.knows != Knowledge::Everything)
                .map_or(0.0, time),
            passed: (passed > 0).then(|| (time(passed - 1) + time(passed)) / 2.0),
            critical: None,
            mark: None,
        }
    }

    /// With `v` picked up and held at `time`.
    pub fn holding(mut self, v: Online, time: f64) -> Self {
        self.stops.iter_mut().filter(|stop| stop.v == v).for_each(|stop| stop.time = time);
        self.stops.sort_by(|a, b| a.time.total_cmp(&b.time));
        self
    }

    pub(super) fn height(&self) -> f64 {
        AXIS + 22.0
    }

    /// Where the circles go: at their times, but pushed apart where they would overlap.
    fn spread(&self, x: impl Fn(f64) -> f64, gap: f64, width: f64) -> Vec<f64> {
        let mut places: Vec<f64> = self.stops.iter().map(|stop| x(stop.time)).collect();
        (1..places.len()).for_each(|at| places[at] = places[at].max(places[at - 1] + gap));
        places.iter_mut().rev().fold(width - gap / 2.0, |limit, place| {
            *place = place.min(limit);
            *place - gap
        });
        places
    }

    pub(super) fn draw(&self, scene: &mut Scene) {
        let width = scene.width;
        let x = |time: f64| Self::INSET + time * (width - 2.0 * Self::INSET);
        let mut taken = Taken::default();
        let mut below = |time: f64, text: String, ink: Ink| {
            let room = text_width(&text, 12.0) + 8.0;
            let at = (
                x(time).clamp((room / 2.0).min(width / 2.0), (width - room / 2.0).max(width / 2.0)),
                AXIS + 15.0,
            );
            taken
                .claim(at, (room, 12.0))
                .then(|| Mark::text(at, text, 12.0, Anchor::Middle, ink).bold(ink == Ink::Critical))
        };
        let stretch = |to: f64, ink: Ink, thickness: f64| {
            Mark::line([(x(0.0), AXIS), (x(to), AXIS)], ink, thickness)
        };
        let mut axis = Vec::new();
        axis.extend(self.critical.map(|(_, time)| stretch(time, Ink::BetaSoft, 11.0)));
        if let Some(end) = self.passed {
            axis.extend([stretch(end, Ink::FlowSoft, 11.0)].into_iter().chain(below(
                end / 2.0,
                "pass phase".into(),
                Ink::Flow,
            )));
        }
        axis.extend([stretch(1.0, Ink::Faint, 1.5), stretch(self.now, Ink::Muted, 4.0)]);
        scene.add("", axis);
        if let Some((_, time)) = self.critical {
            let marks =
                [Mark::line([(x(time), AXIS - 9.0), (x(time), AXIS + 7.0)], Ink::Critical, 4.0)]
                    .into_iter()
                    .chain(below(time, format!("critical time {}", fixed(time, 2)), Ink::Critical));
            let group = scene.add("", marks.collect());
            (group.hook, group.term) = (Some(("critical-time".into(), time)), "critical");
        }

        let has_circles =
            self.stops.len() == self.count && self.count as f64 * (2.0 * RADIUS + 2.0) <= width;
        let named = self.stops.iter().filter(|_| has_circles);
        let longest =
            named.fold(0.0, |longest: f64, stop| longest.max(text_width(&pretty(&stop.id), 12.0)));
        let gap = (longest + 12.0)
            .min(110.0)
            .min(width / self.count.max(1) as f64)
            .max(2.0 * RADIUS + 2.0);
        let is_merged = |stop: &Stop| {
            !has_circles && self.stops.len() > SEPARATE_TICKS && stop.state != NodeState::Current
        };
        let ticks = |is_matched: bool, ink: Ink| {
            let own = self
                .stops
                .iter()
                .filter(|stop| is_merged(stop) && (stop.state == NodeState::Matched) == is_matched);
            let ends: Vec<_> = own
                .map(|stop| [(x(stop.time), 2.0 * RADIUS + 3.0), (x(stop.time), AXIS)])
                .collect();
            (!ends.is_empty()).then(|| Mark::lines(ends, ink, 1.5))
        };
        scene.start_layer();
        scene.add("", ticks(false, Ink::Muted).into_iter().chain(ticks(true, Ink::Good)).collect());
        scene.start_layer();
        for (stop, place) in
            self.stops.iter().zip(self.spread(x, gap, width)).filter(|(stop, _)| !is_merged(stop))
        {
            let (fill, ink, dash) = match stop.state {
                NodeState::Current => (Ink::Now, Ink::Text, None),
                NodeState::Matched => (Ink::GoodSoft, Ink::Good, None),
                NodeState::Plain => (Ink::Surface, Ink::Muted, None),
                _ => (Ink::Surface, Ink::Muted, Some((2.0, 3.5))),
            };
            let is_v0 = self.critical.is_some_and(|(v0, _)| v0 == stop.v);
            let has_circle = has_circles || stop.state == NodeState::Current;
            let (place, gap) = if has_circles {
                (place, gap)
            } else {
                (x(stop.time).max(30.0).min(width - 30.0), 60.0)
            };
            let mut marks = vec![Mark::line(
                [
                    (if has_circle { place } else { x(stop.time) }, 2.0 * RADIUS + 3.0),
                    (x(stop.time), AXIS),
                ],
                ink,
                1.5,
            )];
            let when = if self.arrival == Arrival::Random {
                fixed((stop.time * 100.0).round() / 100.0, 2)
            } else {
                (stop.position + 1).to_string()
            };
            if has_circle {
                let centre = (place, RADIUS + 2.0);
                marks.push(
                    Mark::boxed(centre, (gap - 2.0, 2.0 * RADIUS), RADIUS, fill)
                        .outlined(
                            if is_v0 { Ink::Beta } else { ink },
                            if is_v0 { 3.0 } else { 1.5 },
                        )
                        .dashed(dash),
                );
                marks.push(Mark::text(
                    centre,
                    clipped(&pretty(&stop.id), 12.0, gap - 5.0),
                    12.0,
                    Anchor::Middle,
                    Ink::Text,
                ));
                marks.extend(below(stop.time, when.clone(), Ink::Muted));
            }
            let group = scene.add(&token(Vertex::Online(stop.v)), marks);
            if has_circles && self.arrival != Arrival::Iid {
                group.label = format!("(arrives at {when}; up and down arrows move it)");
            }
        }
        if let Some(time) = self.mark {
            scene.add(
                "mark",
                vec![Mark::circle((x(time), AXIS), 9.0, Ink::Critical).outlined(Ink::Surface, 2.0)],
            );
        }
        if self.arrival == Arrival::Random {
            scene.add(
                "",
                [(0.0, "0"), (1.0, "1")]
                    .into_iter()
                    .filter_map(|(time, text)| below(time, text.into(), Ink::Muted))
                    .collect(),
            );
        }
    }

    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let time = |stop: &Stop| {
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
