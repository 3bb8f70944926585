//! An edge, with its band, its label and its badge.

use super::{LABELLED, Layout, OFFLINE};
use crate::display::figures::Colour;
use crate::display::figures::picture::{Link, LinkState};
use crate::display::figures::scene::{
    Anchor, Ink, LabelSpace, Mark, Point, Scene, clipped, text_width,
};
use crate::model::fixed;

/// The strokes of a badge's symbol, in units of its radius.
type Symbol = &'static [&'static [Point]];

const TICK: Symbol = &[&[(-0.45, 0.05), (-0.12, 0.38), (0.45, -0.35)]];
const CROSS: Symbol = &[&[(-0.36, -0.36), (0.36, 0.36)], &[(-0.36, 0.36), (0.36, -0.36)]];
const SLASH: Symbol = &[&[(-0.68, 0.68), (0.68, -0.68)]];
const DASH: Symbol = &[&[(-0.5, 0.0), (0.5, 0.0)]];
const TILDE: Symbol = &[&[(-0.55, 0.15), (-0.2, -0.22), (0.2, 0.22), (0.55, -0.15)]];

/// Where a label and a badge may stand, as fractions of the way along their edge, the best first.
const LABEL_SPOTS: [f64; 11] = [0.8, 0.72, 0.2, 0.28, 0.64, 0.87, 0.13, 0.36, 0.56, 0.44, 0.5];
const BADGE_SPOTS: [f64; 6] = [0.38, 0.46, 0.3, 0.54, 0.62, 0.22];

/// What stands before a label's cost or its count of matches, if it has either.
fn without_suffix(label: &str) -> Option<&str> {
    label.split_once(" · cost ").or_else(|| label.split_once(" (")).map(|(start, _)| start)
}

fn name_ink(colour: Colour) -> Ink {
    if colour == Colour::Blue { Ink::Alpha } else { Ink::Bad }
}

fn band_ink(colour: Colour) -> Ink {
    if colour == Colour::Blue { Ink::AlphaSoft } else { Ink::BadMid }
}

impl Layout<'_> {
    /// The edge itself in the style of its state, over a halo if it is the chosen edge.
    pub(super) fn stroke(&self, link: &Link) -> Vec<Mark> {
        let ends = [self.along(link, 0.0), self.along(link, 1.0)];
        let is_crowded = self.is_crowded();
        let (ink, width, dash) = match link.state {
            LinkState::Matched if link.is_faded => (Ink::GoodMid, 2.0, None),
            LinkState::Idle if link.is_faded => (Ink::Rule, 1.0, None),
            LinkState::Inactive
            | LinkState::Blocked
            | LinkState::Simulated
            | LinkState::Unaffordable
                if link.is_faded =>
            {
                (Ink::Faint, 0.7, Some((3.0, 5.0)))
            }
            LinkState::OnlyWith => (Ink::Beta, 5.0, None),
            LinkState::OnlyWithout => (Ink::Critical, 4.0, Some((9.0, 8.0))),
            LinkState::Unseen => (Ink::Rule, 1.0, Some((2.0, 4.0))),
            LinkState::Idle => (Ink::Faint, 1.0, None),
            LinkState::Offered => (Ink::Muted, if is_crowded { 1.0 } else { 1.8 }, None),
            LinkState::Planned => (Ink::Text, if is_crowded { 2.2 } else { 3.0 }, None),
            LinkState::Simulated => (Ink::Muted, 2.5, Some((1.0, 5.0))),
            LinkState::Unaffordable => (Ink::Muted, 1.5, Some((6.0, 5.0))),
            LinkState::Inactive => (Ink::Bad, 2.0, Some((6.0, 5.0))),
            LinkState::Violated => (Ink::Bad, 3.0, None),
            LinkState::Blocked => (Ink::Good, 2.5, Some((12.0, 5.0))),
            LinkState::Matched => (Ink::Good, (self.radius * 0.3).clamp(2.5, 5.0), None),
        };

        let line = Mark::line(ends, ink, width).dashed(dash);
        if !link.is_chosen {
            return vec![line];
        }
        vec![
            Mark::line(ends, Ink::Critical, width + 7.0),
            Mark::line(ends, Ink::Surface, width + 4.0),
            line,
        ]
    }

    /// The LP's x or the edge's colour, as a band under it.
    pub(super) fn band(&self, link: &Link) -> Mark {
        let (thickness, ink) = match link.colour {
            Some(colour) => (0.5, band_ink(colour)),
            None => (link.flow.min(1.0), Ink::FlowSoft),
        };
        let width = (3.0 + 11.0 * thickness) * (self.radius / 20.0).min(1.0);
        Mark::line([self.along(link, 0.0), self.along(link, 1.0)], ink, width)
    }

    /// Claims the first empty one of `spots` along an edge for a box of this size, and returns its
    /// centre. Spots that no other edge runs through are tried first.
    fn place(
        &self,
        link: &Link,
        spots: &[f64],
        size: Point,
        space: &mut LabelSpace,
    ) -> Option<Point> {
        let (width, height) = size;
        let links = &self.picture.links;
        let is_small = links.len() <= LABELLED;
        let misses = |other: &Link, spot: f64| {
            other.edge == link.edge
                || other.state == LinkState::Unseen
                || (self.along(other, spot).1 - self.along(link, spot).1).abs() > height * 0.7
        };
        let is_clear = |&spot: &f64| !is_small || links.iter().all(|other| misses(other, spot));
        let span = self.span();
        let fits = |spot: &f64| span * spot.min(1.0 - spot) > self.radius + width / 2.0;
        let fitting = spots.iter().copied().filter(fits);
        // A missing label lets a neighbour's pass for it, so a small graph tries every gap before
        // it gives up.
        let gap_count = if is_small { 49 } else { 0 };
        let gaps = (1..=gap_count).map(|at| f64::from(at) / 50.0).filter(fits);
        for spot in fitting.clone().filter(is_clear).chain(fitting).chain(gaps) {
            let centre = self.along(link, spot);
            if space.claim(centre, size) {
                return Some(centre);
            }
        }
        None
    }

    /// The edge's text and its x or colour, if there is a place for them. Where there is no room
    /// for both, the text loses its cost or its count of matches, and then is left out.
    pub(super) fn label(&self, link: &Link, space: &mut LabelSpace) -> Option<Vec<Mark>> {
        let texts = [Some(&*link.label), without_suffix(&link.label), Some("")];
        texts.into_iter().flatten().find_map(|text| self.labelled(link, text, space))
    }

    fn labelled(&self, link: &Link, text: &str, space: &mut LabelSpace) -> Option<Vec<Mark>> {
        let font = self.font.max(12.5) - 1.0;
        let (tag, tag_ink) = match link.colour {
            Some(colour) => (colour.name().into(), name_ink(colour)),
            None if link.flow > 0.0 => (format!("x={}", fixed(link.flow, 2)), Ink::Flow),
            None => (String::new(), Ink::Flow),
        };
        // A suffix would be the first to be cut.
        let label = clipped(text, font, if without_suffix(text).is_some() { 260.0 } else { 130.0 });
        if label.is_empty() && tag.is_empty() {
            return None;
        }
        let [label_width, tag_width] = [&label, &tag]
            .map(|text| if text.is_empty() { 0.0 } else { text_width(text, font) + 6.0 });
        let size = (label_width + tag_width, font + 4.0);
        // Edges are furthest apart near the side with more vertices.
        let is_mirrored = self.picture.offline.len() >= 2 * self.picture.online.len();
        let spots = LABEL_SPOTS.map(|spot| if is_mirrored { 1.0 - spot } else { spot });
        let (x, y) = self.place(link, &spots, size, space)?;

        let mut marks = vec![Mark::boxed((x, y), size, 4.0, Ink::Surface)];
        if label_width > 0.0 {
            let ink = if link.in_focus { Ink::Text } else { Ink::Muted };
            marks.push(Mark::text((x - tag_width / 2.0, y), label, font, Anchor::Middle, ink));
        }
        if tag_width > 0.0 {
            let at = (x + label_width / 2.0, y);
            marks.push(Mark::text(at, tag, font, Anchor::Middle, tag_ink).bold(true));
        }
        Some(marks)
    }

    /// A disc on the edge that shows the outcome of its probe, or else its state if that is
    /// revealed. `None` if there is nothing to show, or no place for it.
    pub(super) fn badge(&self, link: &Link, space: &mut LabelSpace) -> Option<Vec<Mark>> {
        let (symbol, fill, ink) = match link.state {
            LinkState::Matched => (TICK, Ink::Good, Ink::Surface),
            LinkState::Inactive | LinkState::Violated => (CROSS, Ink::Bad, Ink::Surface),
            LinkState::Blocked => (SLASH, Ink::Surface, Ink::Good),
            LinkState::Unaffordable => (DASH, Ink::Surface, Ink::Muted),
            LinkState::Simulated => (TILDE, Ink::Surface, Ink::Muted),
            // Hollow, since nobody has probed it.
            _ if link.is_active? => (TICK, Ink::Surface, Ink::Good),
            _ => (CROSS, Ink::Surface, Ink::Bad),
        };
        let radius = (self.radius * 0.55).clamp(6.0, 10.0);
        let room = 2.0 * radius + 2.0;
        let (x, y) = self.place(link, &BADGE_SPOTS, (room, room), space)?;
        let outline = if fill == Ink::Surface { ink } else { fill };
        let mut marks = vec![Mark::circle((x, y), radius, fill).outlined(outline, 1.8)];
        for stroke in symbol {
            let points = stroke.iter().map(|(dx, dy)| (x + dx * radius, y + dy * radius));
            marks.push(Mark::line(points.collect::<Vec<_>>(), ink, 1.8));
        }
        Some(marks)
    }

    /// Draws the α and β of a fresh match, which slide apart from the middle of its edge.
    pub(super) fn draw_split(&self, scene: &mut Scene, space: &mut LabelSpace) {
        let split = self.picture.split.filter(|(_, alpha, beta)| alpha + beta > 0.0);
        let Some((edge, alpha, beta)) = split else { return };
        let Some(link) = self.picture.links.iter().find(|link| link.edge == edge) else { return };
        let span = self.span();
        let font = self.font.max(12.0);
        // On a short edge the two parts would cover each other and the edge's label. The gauges
        // show them too.
        if span < 2.0 * (self.radius + text_width("α 0.00", font) + 18.0) + 30.0 {
            return;
        }
        let middle = self.along(link, 0.5);
        let parts = [("α", alpha, Ink::Alpha), ("β", beta, Ink::Beta)];
        for (side, (letter, value, ink)) in parts.into_iter().enumerate() {
            let text = format!("{letter} {}", fixed(value, 2));
            let (width, height) = (text_width(&text, font) + 12.0, font + 8.0);
            let reach = ((self.radius + 6.0 + width / 2.0) / span).min(0.3);
            let at = self.along(link, if side == OFFLINE { reach } else { 1.0 - reach });
            space.claim(at, (width, height));
            let marks = vec![
                Mark::boxed(at, (width, height), height / 2.0, ink),
                Mark::text(at, text, font, Anchor::Middle, Ink::Surface).bold(true),
            ];
            let group = scene.add(&self.picture.link_token(link), marks);
            group.term = ink.term();
            group.slides_from = Some((middle.0 - at.0, middle.1 - at.1));
        }
    }
}
