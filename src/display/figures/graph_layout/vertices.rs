//! A vertex, with its notes and its bar.

use super::{Layout, SIDES, inner_font, notes};
use crate::display::figures::picture::{Gauge, Node, NodeState};
use crate::display::figures::scene::{Anchor, Ink, Mark, Point, text_width};
use crate::model::fixed;

impl Layout<'_> {
    /// The vertex with its notes, and its gauge.
    pub(super) fn vertex(
        &self,
        side: usize,
        place: usize,
        node: &Node,
        is_cramped: bool,
    ) -> (Vec<Mark>, Vec<Mark>) {
        let ((x, y), radius) = (self.centre(side, place), self.radius);
        let (fill, ink, dash) = match node.state {
            NodeState::Plain => (Ink::Surface, Ink::Muted, None),
            NodeState::Waiting => (Ink::Surface, Ink::Muted, Some((2.0, 4.0))),
            NodeState::Current | NodeState::Selected => (Ink::Now, Ink::Text, None),
            NodeState::Matched => {
                (if radius < 10.0 { Ink::GoodMid } else { Ink::GoodSoft }, Ink::Good, None)
            }
            NodeState::Absent => (Ink::Surface, Ink::Rule, Some((2.0, 4.0))),
        };
        let body = if side == 0 {
            Mark::boxed((x, y), (2.0 * radius, 2.0 * radius), radius * 0.35, fill)
        } else {
            Mark::circle((x, y), radius, fill)
        };
        let width = if node.ring.is_some() {
            4.0
        } else if node.state == NodeState::Current {
            3.0
        } else {
            2.0
        } * (radius / 14.0).min(1.0);
        let mut marks = vec![body.outlined(node.ring.unwrap_or(ink), width).dashed(dash)];
        marks.extend((node.water > 0.0).then(|| {
            let inner = radius - width / 2.0;
            let depth = 2.0 * inner * node.water.min(1.0);
            Mark::rect(
                (x - inner, y + inner - depth),
                (2.0 * inner, depth),
                (radius * 0.28).min(depth / 2.0),
                Ink::FlowSoft,
            )
        }));
        marks.extend(self.names_fit.then(|| {
            Mark::text((x, y), &node.name, inner_font(radius), Anchor::Middle, Ink::Text)
        }));

        let (outward, anchor) = SIDES[side];
        let (mut start, leading) = (x + outward * (radius + 8.0), self.font + 5.0);
        let lines = self.lines(side, node, is_cramped);
        let is_stacked = self.pitch >= leading * (lines.len() + 1) as f64;
        let gauge = node.gauge.as_ref().filter(|_| !self.picture.hides_gauges);
        let mut level = y - leading
            * (lines.len() + usize::from(gauge.is_some() && is_stacked)).saturating_sub(1) as f64
            / 2.0;
        for (at, line) in lines.iter().enumerate() {
            let is_name = at == 0 && !self.names_fit;
            let used = text_width(line, self.font) + 8.0;
            marks.push(Mark::text(
                (start, level),
                line,
                self.font,
                anchor,
                if is_name { Ink::Text } else { Ink::Muted },
            ));
            if is_stacked || lines.len() > 1 { level += leading } else { start += outward * used }
        }
        // After the name, since the page knows a vertex by its first text.
        let weight = notes::weight_of(node).filter(|_| side == 0 && self.has_weights_inside);
        marks.extend(weight.map(|text| {
            Mark::text((x, y), text, inner_font(radius), Anchor::Middle, Ink::Text).bold(true)
        }));
        (marks, gauge.map_or(Vec::new(), |gauge| self.gauge(side, gauge, (start, level))))
    }

    /// α and β share one scale, so the length of a full bar is the same on both sides.
    fn gauge(&self, side: usize, gauge: &Gauge, (x, y): Point) -> Vec<Mark> {
        let ((letter, ink), (outward, anchor)) =
            ([("α", Ink::Alpha), ("β", Ink::Beta)][side], SIDES[side]);
        let is_stacked = self.pitch >= 2.0 * (self.font + 5.0);
        let room = (self.margins[0].min(self.margins[1]) - self.radius - 9.0)
            * if is_stacked { 1.0 } else { 0.55 };
        // Where there is no room beside the number, the bar underlines it.
        let is_beside = room > 100.0;
        let length = gauge.share * if is_beside { (room - 58.0).min(120.0) } else { room };
        let (level, thickness) =
            if is_beside { (y, self.font * 0.85) } else { (y + self.font * 0.5 + 3.0, 4.0) };
        let gap = if is_beside && length > 0.0 { length + 5.0 } else { 0.0 };
        let bar = (length > 0.0).then(|| {
            Mark::boxed((x + outward * length / 2.0, level), (length, thickness), 2.0, ink)
        });
        let text = Mark::text(
            (x + outward * gap, y),
            format!("{letter} {}", fixed(gauge.value, 2)),
            self.font,
            anchor,
            ink,
        );
        bar.into_iter().chain([text]).collect()
    }
}
