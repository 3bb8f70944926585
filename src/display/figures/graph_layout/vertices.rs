//! A vertex, with its notes and its bar.

use super::{Layout, OFFLINE, ONLINE, SIDES, inner_font, notes};
use crate::display::figures::picture::{Gauge, Node, NodeState};
use crate::display::figures::scene::{Anchor, Ink, Mark, Point, text_width};
use crate::model::fixed;

/// A vertex as it is drawn.
pub(super) struct VertexMarks {
    /// Its shape, with its notes and its meters.
    pub body: Vec<Mark>,
    /// May be empty.
    pub gauge: Vec<Mark>,
    /// The dual variables of its meters, each with its `data-quantity` and its value.
    pub duals: Vec<(Mark, (String, f64))>,
}

impl Layout<'_> {
    pub(super) fn vertex(
        &self,
        side: usize,
        place: usize,
        node: &Node,
        is_cramped: bool,
    ) -> VertexMarks {
        let (x, y) = self.centre(side, place);
        let radius = self.radius;
        let (fill, ink, dash) = match node.state {
            NodeState::Plain | NodeState::Available => (Ink::Surface, Ink::Muted, None),
            NodeState::OutOfPatience | NodeState::Left => (Ink::Rule, Ink::Faint, None),
            NodeState::Waiting => (Ink::Surface, Ink::Muted, Some((2.0, 4.0))),
            NodeState::Current | NodeState::Selected => (Ink::Now, Ink::Text, None),
            NodeState::Matched | NodeState::UsedUp => {
                (if radius < 10.0 { Ink::GoodMid } else { Ink::GoodSoft }, Ink::Good, None)
            }
            NodeState::Absent => (Ink::Surface, Ink::Rule, Some((2.0, 4.0))),
        };
        let body = if side == OFFLINE {
            Mark::boxed((x, y), (2.0 * radius, 2.0 * radius), radius * 0.35, fill)
        } else {
            Mark::circle((x, y), radius, fill)
        };
        let full_width = match node.state {
            _ if node.ring.is_some() => 4.0,
            NodeState::Current => 3.0,
            _ => 2.0,
        };
        let width = full_width * (radius / 14.0).min(1.0);
        let mut marks = vec![body.outlined(node.ring.unwrap_or(ink), width).dashed(dash)];
        if node.water > 0.0 {
            let inner = radius - width / 2.0;
            let depth = 2.0 * inner * node.water.min(1.0);
            let corner = (x - inner, y + inner - depth);
            let rounding = (radius * 0.28).min(depth / 2.0);
            marks.push(Mark::rect(corner, (2.0 * inner, depth), rounding, Ink::FlowSoft));
        }
        let inside =
            |text: &str| Mark::text((x, y), text, inner_font(radius), Anchor::Middle, Ink::Text);
        if self.names_fit {
            marks.push(inside(&node.name));
        }

        let (outward, anchor) = SIDES[side];
        let leading = self.font + 5.0;
        let lines = self.lines(side, node, is_cramped);
        let is_stacked = self.pitch >= leading * (lines.len() + 1) as f64;
        let gauge = if self.picture.hides_gauges { None } else { node.gauge.as_ref() };
        let meters = if self.has_meter_rows { &node.meters[..] } else { &[] };
        let row_count = lines.len() + meters.len() + usize::from(gauge.is_some() && is_stacked);
        let mut start = x + outward * (radius + 8.0);
        let mut level = y - leading * row_count.saturating_sub(1) as f64 / 2.0;
        for (at, line) in lines.iter().enumerate() {
            let is_name = at == 0 && !self.names_fit;
            let text_ink = if is_name { Ink::Text } else { Ink::Muted };
            marks.push(Mark::text((start, level), line, self.font, anchor, text_ink));
            if is_stacked || lines.len() > 1 || !meters.is_empty() {
                level += leading;
            } else {
                start += outward * (text_width(line, self.font) + 8.0);
            }
        }
        // After the name, since the page knows a vertex by its first text.
        if side == OFFLINE
            && self.has_weights_inside
            && let Some(weight) = notes::weight_of(node)
        {
            marks.push(inside(weight).bold(true));
        }
        let mut duals = Vec::new();
        for meter in meters {
            let (dial, dual) = self.meter(meter, (start, level));
            marks.extend(dial);
            duals.extend(dual.zip(meter.dual.clone().map(|(value, hook)| (hook, value))));
            level += leading;
        }
        let gauge = gauge.map_or(Vec::new(), |gauge| self.gauge(side, gauge, (start, level)));
        VertexMarks { body: marks, gauge, duals }
    }

    /// α and β share one scale, so the length of a full bar is the same on both sides.
    fn gauge(&self, side: usize, gauge: &Gauge, (x, y): Point) -> Vec<Mark> {
        let (letter, ink) = if side == OFFLINE { ("α", Ink::Alpha) } else { ("β", Ink::Beta) };
        let (outward, anchor) = SIDES[side];
        let is_stacked = self.pitch >= 2.0 * (self.font + 5.0);
        let full_room = self.margins[OFFLINE].min(self.margins[ONLINE]) - self.radius - 9.0;
        let room = if is_stacked { full_room } else { full_room * 0.55 };
        // Where there is no room beside the number, the bar underlines it.
        let is_beside = room > 100.0;
        let length = gauge.share * if is_beside { (room - 58.0).min(120.0) } else { room };
        let (level, thickness) =
            if is_beside { (y, self.font * 0.85) } else { (y + self.font * 0.5 + 3.0, 4.0) };
        let gap = if is_beside && length > 0.0 { length + 5.0 } else { 0.0 };
        let mut marks = Vec::new();
        if length > 0.0 {
            marks.push(Mark::boxed(
                (x + outward * length / 2.0, level),
                (length, thickness),
                2.0,
                ink,
            ));
        }
        let text = format!("{letter} {}", fixed(gauge.value, 2));
        marks.push(Mark::text((x + outward * gap, y), text, self.font, anchor, ink));
        marks
    }
}
