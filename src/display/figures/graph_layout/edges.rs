//! An edge, with its band, its label and its badge.

use super::{LABELLED, Layout};
use crate::display::figures::Colour;
use crate::display::figures::picture::{Link, LinkState};
use crate::display::figures::scene::{Anchor, Ink, Mark, Point, Scene, Taken, clipped, text_width};
use crate::model::fixed;

/// For its name, and for its band.
fn inks(colour: Colour) -> (Ink, Ink) {
    if colour == Colour::Blue { (Ink::Alpha, Ink::AlphaSoft) } else { (Ink::Bad, Ink::BadMid) }
}

impl Layout<'_> {
    pub(super) fn stroke(&self, link: &Link) -> Vec<Mark> {
        let ends = [self.along(link, 0.0), self.along(link, 1.0)];
        let is_crowded = self.is_crowded();
        let (ink, width, dash) = match link.state {
            LinkState::Matched if link.is_faded => (Ink::GoodMid, 2.0, None),
            LinkState::Idle if link.is_faded => (Ink::Rule, 1.0, None),
            LinkState::Inactive | LinkState::Blocked | LinkState::Simulated if link.is_faded => {
                (Ink::Faint, 0.7, Some((3.0, 5.0)))
            }
            LinkState::OnlyWith => (Ink::Beta, 5.0, None),
            LinkState::OnlyWithout => (Ink::Critical, 4.0, Some((9.0, 8.0))),
            LinkState::Unseen => (Ink::Rule, 1.0, Some((2.0, 4.0))),
            LinkState::Idle => (Ink::Faint, 1.0, None),
            LinkState::Offered => (Ink::Muted, if is_crowded { 1.0 } else { 1.8 }, None),
            LinkState::Planned => (Ink::Text, if is_crowded { 2.2 } else { 3.0 }, None),
            LinkState::Simulated => (Ink::Muted, 2.5, Some((1.0, 5.0))),
            LinkState::Inactive => (Ink::Bad, 2.0, Some((6.0, 5.0))),
            LinkState::Blocked => (Ink::Good, 2.5, Some((12.0, 5.0))),
            LinkState::Matched => (Ink::Good, (self.radius * 0.3).clamp(2.5, 5.0), None),
        };

        let halo = link.is_chosen.then(|| {
            [
                Mark::line(ends, Ink::Critical, width + 7.0),
                Mark::line(ends, Ink::Surface, width + 4.0),
            ]
        });
        halo.into_iter().flatten().chain([Mark::line(ends, ink, width).dashed(dash)]).collect()
    }

    /// The LP's x or the edge's colour, as a band under it.
    pub(super) fn band(&self, link: &Link) -> Mark {
        let (share, ink) =
            link.colour.map_or((link.flow.min(1.0), Ink::FlowSoft), |own| (0.5, inks(own).1));
        let width = (3.0 + 11.0 * share) * (self.radius / 20.0).min(1.0);
        Mark::line([self.along(link, 0.0), self.along(link, 1.0)], ink, width)
    }

    /// The first free place along an edge, best of all one that no other edge runs through.
    fn place(&self, link: &Link, shares: &[f64], size: Point, taken: &mut Taken) -> Option<Point> {
        let links = &self.picture.links;
        let is_clear = |share: f64| {
            links.len() > LABELLED
                || links.iter().all(|other| {
                    other.edge == link.edge
                        || other.state == LinkState::Unseen
                        || (self.along(other, share).1 - self.along(link, share).1).abs()
                            > size.1 * 0.7
                })
        };
        let span = self.columns[1] - self.columns[0];
        let fits = |share: &f64| span * share.min(1.0 - share) > self.radius + size.0 / 2.0;
        let fitting = shares.iter().copied().filter(fits);
        // A missing label lets a neighbour's pass for it, so a small graph tries every gap before
        // it gives up.
        let gaps =
            (1..50).filter(|_| links.len() <= LABELLED).map(|at| f64::from(at) / 50.0).filter(fits);
        fitting
            .clone()
            .filter(|&share| is_clear(share))
            .chain(fitting)
            .chain(gaps)
            .map(|share| self.along(link, share))
            .find(|&at| taken.claim(at, size))
    }

    /// Where there is no room for both its text and its x, the x stays.
    pub(super) fn label(&self, link: &Link, taken: &mut Taken) -> Option<Vec<Mark>> {
        self.labelled(link, &link.label, taken).or_else(|| self.labelled(link, "", taken))
    }

    fn labelled(&self, link: &Link, text: &str, taken: &mut Taken) -> Option<Vec<Mark>> {
        let font = self.font.max(12.5) - 1.0;
        let flow =
            if link.flow > 0.0 { format!("x={}", fixed(link.flow, 2)) } else { String::new() };
        let (flow, flow_ink) =
            link.colour.map_or((flow, Ink::Flow), |own| (own.name().into(), inks(own).0));
        let label = clipped(text, font, 130.0);
        let widths = [&label, &flow]
            .map(|text| if text.is_empty() { 0.0 } else { text_width(text, font) + 6.0 });
        let size = (widths[0] + widths[1], font + 4.0);
        // Edges are furthest apart near the side with more vertices.
        let is_mirrored = self.picture.offline.len() >= 2 * self.picture.online.len();
        let shares = [0.8, 0.72, 0.2, 0.28, 0.64, 0.87, 0.13, 0.36, 0.56, 0.44, 0.5]
            .map(|share| if is_mirrored { 1.0 - share } else { share });
        let (x, y) = (size.0 > 0.0).then(|| self.place(link, &shares, size, taken))??;
        let ink = if link.in_focus { Ink::Text } else { Ink::Muted };
        let texts = [
            Mark::text((x - widths[1] / 2.0, y), label, font, Anchor::Middle, ink),
            Mark::text((x + widths[0] / 2.0, y), flow, font, Anchor::Middle, flow_ink).bold(true),
        ];
        let texts =
            texts.into_iter().zip(widths).filter(|(_, width)| *width > 0.0).map(|(text, _)| text);
        Some([Mark::boxed((x, y), size, 4.0, Ink::Surface)].into_iter().chain(texts).collect())
    }

    pub(super) fn badge(&self, link: &Link, taken: &mut Taken) -> Option<Vec<Mark>> {
        let radius = (self.radius * 0.55).clamp(6.0, 10.0);
        const TICK: &[&[Point]] = &[&[(-0.45, 0.05), (-0.12, 0.38), (0.45, -0.35)]];
        const CROSS: &[&[Point]] =
            &[&[(-0.36, -0.36), (0.36, 0.36)], &[(-0.36, 0.36), (0.36, -0.36)]];
        let (strokes, fill, ink): (&[&[Point]], Ink, Ink) = match link.state {
            LinkState::Matched => (TICK, Ink::Good, Ink::Surface),
            LinkState::Inactive => (CROSS, Ink::Bad, Ink::Surface),
            LinkState::Blocked => (&[&[(-0.68, 0.68), (0.68, -0.68)]], Ink::Surface, Ink::Good),
            LinkState::Simulated => (
                &[&[(-0.55, 0.15), (-0.2, -0.22), (0.2, 0.22), (0.55, -0.15)]],
                Ink::Surface,
                Ink::Muted,
            ),
            // Hollow, since nobody has probed it.
            _ if link.is_active? => (TICK, Ink::Surface, Ink::Good),
            _ => (CROSS, Ink::Surface, Ink::Bad),
        };
        let (x, y) = self.place(
            link,
            &[0.38, 0.46, 0.3, 0.54, 0.62, 0.22],
            (2.0 * radius + 2.0, 2.0 * radius + 2.0),
            taken,
        )?;
        let disc = Mark::circle((x, y), radius, fill)
            .outlined(if fill == Ink::Surface { ink } else { fill }, 1.8);
        let stroke = |points: &&[Point]| {
            Mark::line(
                points
                    .iter()
                    .map(|(dx, dy)| (x + dx * radius, y + dy * radius))
                    .collect::<Vec<_>>(),
                ink,
                1.8,
            )
        };
        Some([disc].into_iter().chain(strokes.iter().map(stroke)).collect())
    }

    /// The two parts of a fresh match, which slide apart from where they were one.
    pub(super) fn draw_split(&self, scene: &mut Scene, taken: &mut Taken) -> Option<()> {
        let (edge, alpha, beta) = self.picture.split.filter(|split| split.1 + split.2 > 0.0)?;
        let link = self.picture.links.iter().find(|link| link.edge == edge)?;
        let (span, font) = (self.columns[1] - self.columns[0], self.font.max(12.0));
        // On a short edge the two parts would cover each other and the edge's label. The gauges
        // show them too.
        if span < 2.0 * (self.radius + text_width("α 0.00", font) + 18.0) + 30.0 {
            return None;
        }
        for (side, (letter, value, ink)) in
            [("α", alpha, Ink::Alpha), ("β", beta, Ink::Beta)].into_iter().enumerate()
        {
            let text = format!("{letter} {}", fixed(value, 2));
            let size = (text_width(&text, font) + 12.0, font + 8.0);
            let reach = ((self.radius + 6.0 + size.0 / 2.0) / span).min(0.3);
            let (at, middle) =
                (self.along(link, [reach, 1.0 - reach][side]), self.along(link, 0.5));
            taken.claim(at, size);
            let marks = vec![
                Mark::boxed(at, size, size.1 / 2.0, ink),
                Mark::text(at, text, font, Anchor::Middle, Ink::Surface).bold(true),
            ];
            let group = scene.add(&self.picture.link_token(link), marks);
            (group.term, group.slides_from) =
                (ink.term(), Some((middle.0 - at.0, middle.1 - at.1)));
        }
        Some(())
    }
}
