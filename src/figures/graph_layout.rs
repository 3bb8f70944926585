//! Lays a picture out in two columns. A label is placed only where it touches no other, so a crowded graph shows
//! just the labels in focus.

use super::picture::{Gauge, Link, LinkState, Node, NodeState, Picture};
use super::scene::{Anchor, Ink, Mark, Point, Scene, Taken, clipped, text_width};
use crate::model::fixed;

const LABELLED: usize = Picture::CLEAR_EDGES;
/// Up to this many, edges can be chosen in the picture. Past it they are too close to tell apart.
const CHOOSABLE: usize = 150;
/// The labels of more edges than this at one vertex could not be told apart, so only its probes get one.
const FOCUSED: usize = 16;
const LEAST_FLOW: f64 = 0.005;
const TOP: f64 = 24.0;
/// For each column, the way in which its notes run, and their anchor.
const SIDES: [(f64, Anchor); 2] = [(-1.0, Anchor::End), (1.0, Anchor::Start)];

struct Layout<'a> {
    picture: &'a Picture,
    columns: [f64; 2],
    /// The space from each column to its side of the scene.
    margins: [f64; 2],
    radius: f64,
    pitch: f64,
    height: f64,
    font: f64,
    names_fit: bool,
    /// The width of the longest note on an offline vertex's weight.
    widest_weight: f64,
}

impl<'a> Layout<'a> {
    fn new(picture: &'a Picture, scene: &Scene) -> Self {
        let nodes = || picture.offline.iter().chain(&picture.online);
        let height = scene.height - TOP - 2.0;
        let pitch = height / picture.offline.len().max(picture.online.len()).max(1) as f64;
        let is_narrow = scene.width < 480.0;
        let radius = (pitch * 0.38).clamp(3.0, if is_narrow { 17.0 } else { 23.0 });
        let font = (pitch * 0.8).min(if is_narrow { 12.0 } else { 14.0 });
        let names_fit = radius >= 10.0 && nodes().all(|node| text_width(&node.name, radius * 0.72) <= 1.85 * radius);
        let weights = picture.offline.iter().flat_map(|node| &node.notes).filter(|note| note.starts_with("weight "));
        let widest_weight = weights.map(|note| text_width(note, font)).fold(0.0, f64::max);
        let (columns, margins) = ([0.0; 2], [0.0; 2]);
        let mut layout = Self { picture, columns, margins, radius, pitch, height, font, names_fit, widest_weight };
        let has_gauges = nodes().any(|node| node.gauge.is_some());

        // The room for notes must not change from step to step, or the graph would jump.
        let margin = |side: &[Node], usual: f64| {
            let notes = if !names_fit || has_gauges && !is_narrow {
                scene.width * 0.24
            } else if has_gauges || side.iter().any(|node| !node.notes.is_empty()) {
                if is_narrow { usual } else { 118.0 }
            } else {
                0.0
            };
            (notes + radius + 8.0).max(scene.width * 0.09).max((scene.width - 600.0) / 2.0).min(scene.width * 0.36)
        };
        layout.margins = [margin(&picture.offline, 68.0), margin(&picture.online, 83.0)];
        layout.columns = [layout.margins[0], scene.width - layout.margins[1]];
        layout
    }

    fn is_crowded(&self) -> bool {
        self.picture.links.len() > CHOOSABLE
    }

    /// The text beside a vertex, in as many lines as there is room for.
    fn lines(&self, node: &Node) -> Vec<String> {
        let room = ((self.pitch / (self.font + 5.0)) as usize).saturating_sub(usize::from(node.gauge.is_some()));
        let parts: Vec<String> =
            (!self.names_fit).then(|| node.name.clone()).into_iter().chain(node.notes.iter().cloned()).collect();
        match room {
            _ if parts.len() <= room => parts,
            0 if node.gauge.is_some() => {
                let is_kept = |part: &String| *part == node.name || part.starts_with("weight ");
                let kept: Vec<String> =
                    parts.into_iter().filter(is_kept).map(|part| part.replacen("weight ", "w ", 1)).collect();
                Vec::from_iter((!kept.is_empty()).then(|| kept.join(" · ")))
            }
            _ => vec![parts.join(" · ")],
        }
    }

    fn centre(&self, side: usize, place: usize) -> Point {
        let count = [self.picture.offline.len(), self.picture.online.len()][side] as f64;
        let pitch = (self.height / count).min(150.0);
        (self.columns[side], TOP + self.height / 2.0 + (place as f64 - (count - 1.0) / 2.0) * pitch)
    }

    fn along(&self, link: &Link, share: f64) -> Point {
        let (from, to) = (self.centre(0, link.ends.0), self.centre(1, link.ends.1));
        (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share)
    }

    fn stroke(&self, link: &Link) -> Vec<Mark> {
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

        let halo = link
            .is_chosen
            .then(|| [Mark::line(ends, Ink::Critical, width + 7.0), Mark::line(ends, Ink::Surface, width + 4.0)]);
        halo.into_iter().flatten().chain([Mark::line(ends, ink, width).dashed(dash)]).collect()
    }

    /// The LP's x, as a band under the edge.
    fn band(&self, link: &Link) -> Mark {
        let width = (3.0 + 11.0 * link.flow.min(1.0)) * (self.radius / 20.0).min(1.0);
        Mark::line([self.along(link, 0.0), self.along(link, 1.0)], Ink::FlowSoft, width)
    }

    /// The first free place along an edge, best of all one that no other edge runs through.
    fn place(&self, link: &Link, shares: &[f64], size: Point, taken: &mut Taken) -> Option<Point> {
        let links = &self.picture.links;
        let is_clear = |share: f64| {
            links.len() > LABELLED
                || links.iter().all(|other| {
                    other.edge == link.edge
                        || other.state == LinkState::Unseen
                        || (self.along(other, share).1 - self.along(link, share).1).abs() > size.1 * 0.7
                })
        };
        let span = self.columns[1] - self.columns[0];
        let fitting = shares.iter().copied().filter(|share| span * share.min(1.0 - share) > self.radius + size.0 / 2.0);
        fitting
            .clone()
            .filter(|&share| is_clear(share))
            .chain(fitting)
            .map(|share| self.along(link, share))
            .find(|&at| taken.claim(at, size))
    }

    fn label(&self, link: &Link, taken: &mut Taken) -> Option<Vec<Mark>> {
        let font = self.font.max(12.5) - 1.0;
        let flow = if link.flow > 0.0 { format!("x={}", fixed(link.flow, 2)) } else { String::new() };
        let label = clipped(&link.label, font, 130.0);
        let widths = [&label, &flow].map(|text| if text.is_empty() { 0.0 } else { text_width(text, font) + 6.0 });
        let size = (widths[0] + widths[1], font + 4.0);
        // Edges are furthest apart near the side with more vertices.
        let is_mirrored = self.picture.offline.len() >= 2 * self.picture.online.len();
        let shares = [0.8, 0.72, 0.2, 0.28, 0.64, 0.87, 0.13, 0.36, 0.56, 0.44, 0.5]
            .map(|share| if is_mirrored { 1.0 - share } else { share });
        let (x, y) = self.place(link, &shares, size, taken).filter(|_| size.0 > 0.0)?;
        let ink = if link.in_focus { Ink::Text } else { Ink::Muted };
        let texts = [
            Mark::text((x - widths[1] / 2.0, y), label, font, Anchor::Middle, ink),
            Mark::text((x + widths[0] / 2.0, y), flow, font, Anchor::Middle, Ink::Flow).bold(true),
        ];
        let texts = texts.into_iter().zip(widths).filter(|(_, width)| *width > 0.0).map(|(text, _)| text);
        Some([Mark::boxed((x, y), size, 4.0, Ink::Surface)].into_iter().chain(texts).collect())
    }

    fn badge(&self, link: &Link, taken: &mut Taken) -> Option<Vec<Mark>> {
        let radius = (self.radius * 0.55).clamp(6.0, 10.0);
        const TICK: &[&[Point]] = &[&[(-0.45, 0.05), (-0.12, 0.38), (0.45, -0.35)]];
        const CROSS: &[&[Point]] = &[&[(-0.36, -0.36), (0.36, 0.36)], &[(-0.36, 0.36), (0.36, -0.36)]];
        let (strokes, fill, ink): (&[&[Point]], Ink, Ink) = match link.state {
            LinkState::Matched => (TICK, Ink::Good, Ink::Surface),
            LinkState::Inactive => (CROSS, Ink::Bad, Ink::Surface),
            LinkState::Blocked => (&[&[(-0.68, 0.68), (0.68, -0.68)]], Ink::Surface, Ink::Good),
            LinkState::Simulated => {
                (&[&[(-0.55, 0.15), (-0.2, -0.22), (0.2, 0.22), (0.55, -0.15)]], Ink::Surface, Ink::Muted)
            }
            // Hollow, since nobody has probed it.
            _ if link.coin? => (TICK, Ink::Surface, Ink::Good),
            _ => (CROSS, Ink::Surface, Ink::Bad),
        };
        let (x, y) =
            self.place(link, &[0.38, 0.46, 0.3, 0.54, 0.62, 0.22], (2.0 * radius + 2.0, 2.0 * radius + 2.0), taken)?;
        let disc = Mark::circle((x, y), radius, fill).outlined(if fill == Ink::Surface { ink } else { fill }, 1.8);
        let stroke = |points: &&[Point]| {
            Mark::line(points.iter().map(|(dx, dy)| (x + dx * radius, y + dy * radius)).collect::<Vec<_>>(), ink, 1.8)
        };
        Some([disc].into_iter().chain(strokes.iter().map(stroke)).collect())
    }

    /// The vertex with its notes, and its gauge.
    fn vertex(&self, side: usize, place: usize, node: &Node) -> (Vec<Mark>, Vec<Mark>) {
        let ((x, y), radius) = (self.centre(side, place), self.radius);
        let (fill, ink, dash) = match node.state {
            NodeState::Plain => (Ink::Surface, Ink::Muted, None),
            NodeState::Waiting => (Ink::Surface, Ink::Muted, Some((2.0, 4.0))),
            NodeState::Current | NodeState::Selected => (Ink::Now, Ink::Text, None),
            NodeState::Matched => (if radius < 10.0 { Ink::GoodMid } else { Ink::GoodSoft }, Ink::Good, None),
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
        marks.extend(
            self.names_fit
                .then(|| Mark::text((x, y), &node.name, (radius * 0.72).max(11.5), Anchor::Middle, Ink::Text)),
        );

        let (outward, anchor) = SIDES[side];
        let (mut start, mut room, leading) =
            (x + outward * (radius + 8.0), self.margins[side] - radius - 9.0, self.font + 5.0);
        let lines = self.lines(node);
        let is_stacked = self.pitch >= leading * (lines.len() + 1) as f64;
        let mut level = y - leading
            * (lines.len() + usize::from(node.gauge.is_some() && is_stacked)).saturating_sub(1) as f64
            / 2.0;
        for (at, line) in lines.iter().enumerate() {
            let is_name = at == 0 && !self.names_fit;
            let width = if is_stacked || node.gauge.is_none() { room } else { room * 0.4 };
            // A number that is cut short would read as another, so its word gives way first, all down the column.
            let is_long = !is_name && text_width(line, self.font).max(self.widest_weight) > width;
            let line =
                clipped(&if is_long { line.replacen("weight ", "w ", 1) } else { line.clone() }, self.font, width);
            let used = text_width(&line, self.font) + 8.0;
            marks.push(Mark::text(
                (start, level),
                line,
                self.font,
                anchor,
                if is_name { Ink::Text } else { Ink::Muted },
            ));
            if is_stacked || lines.len() > 1 {
                level += leading
            } else {
                (start, room) = (start + outward * used, room - used)
            }
        }
        let gauge = node.gauge.as_ref().filter(|_| !self.picture.hides_gauges);
        (marks, gauge.map_or(Vec::new(), |gauge| self.gauge(side, gauge, (start, level))))
    }

    /// α and β share one scale, so the length of a full bar is the same on both sides.
    fn gauge(&self, side: usize, gauge: &Gauge, (x, y): Point) -> Vec<Mark> {
        let ((letter, ink), (outward, anchor)) = ([("α", Ink::Alpha), ("β", Ink::Beta)][side], SIDES[side]);
        let is_stacked = self.pitch >= 2.0 * (self.font + 5.0);
        let room = (self.margins[0].min(self.margins[1]) - self.radius - 9.0) * if is_stacked { 1.0 } else { 0.55 };
        // Where there is no room beside the number, the bar underlines it.
        let is_beside = room > 100.0;
        let length = gauge.share * if is_beside { (room - 58.0).min(120.0) } else { room };
        let (level, thickness) = if is_beside { (y, self.font * 0.85) } else { (y + self.font * 0.5 + 3.0, 4.0) };
        let gap = if is_beside && length > 0.0 { length + 5.0 } else { 0.0 };
        let bar =
            (length > 0.0).then(|| Mark::boxed((x + outward * length / 2.0, level), (length, thickness), 2.0, ink));
        let text =
            Mark::text((x + outward * gap, y), format!("{letter} {}", fixed(gauge.value, 2)), self.font, anchor, ink);
        bar.into_iter().chain([text]).collect()
    }

    /// The two parts of a fresh match, which slide apart from where they were one.
    fn draw_split(&self, scene: &mut Scene, taken: &mut Taken) -> Option<()> {
        let (edge, alpha, beta) = self.picture.split.filter(|split| split.1 + split.2 > 0.0)?;
        let link = self.picture.links.iter().find(|link| link.edge == edge)?;
        let (span, font) = (self.columns[1] - self.columns[0], self.font.max(12.0));
        for (side, (letter, value, ink)) in [("α", alpha, Ink::Alpha), ("β", beta, Ink::Beta)].into_iter().enumerate()
        {
            let text = format!("{letter} {}", fixed(value, 2));
            let size = (text_width(&text, font) + 12.0, font + 8.0);
            let reach = ((self.radius + 6.0 + size.0 / 2.0) / span).min(0.3);
            let (at, middle) = (self.along(link, [reach, 1.0 - reach][side]), self.along(link, 0.5));
            taken.claim(at, size);
            let marks = vec![
                Mark::boxed(at, size, size.1 / 2.0, ink),
                Mark::text(at, text, font, Anchor::Middle, Ink::Surface).bold(true),
            ];
            let group = scene.add(&self.picture.link_token(link), marks);
            (group.term, group.slides_from) = (ink.term(), Some((middle.0 - at.0, middle.1 - at.1)));
        }
        Some(())
    }
}

fn stands_out(link: &&Link) -> bool {
    link.state >= LinkState::Planned || link.is_chosen
}

fn draw_edges(layout: &Layout, scene: &mut Scene) {
    let (picture, links) = (layout.picture, &layout.picture.links);
    let is_crowded = layout.is_crowded();
    let bands = |least: f64| links.iter().filter(move |link| link.flow > least).map(|link| layout.band(link));
    if is_crowded {
        // One line for all edges of an online vertex. It stays the same from step to step.
        let fan = |links: &[Link]| {
            let seen = links.iter().filter(|link| link.state != LinkState::Unseen);
            let points: Vec<Point> = seen.flat_map(|link| [layout.along(link, 1.0), layout.along(link, 0.0)]).collect();
            (!points.is_empty()).then(|| Mark::line(points, Ink::Rule, 0.7))
        };
        scene.backdrop = links.chunk_by(|a, b| a.ends.1 == b.ends.1).filter_map(fan).collect();
        // Large LPs leave a trace on most edges, and a band for each would hide the ones in real use.
        scene.backdrop.extend(bands(LEAST_FLOW));
    } else {
        scene.add("", bands(0.0).collect());
    }
    scene.start_layer();
    // Where edges can be chosen, their order never changes, so an edge keeps the keyboard's focus as its state does.
    for link in links.iter().filter(|link| !is_crowded || link.state == LinkState::Offered) {
        let group = scene.add(&picture.link_token(link), layout.stroke(link));
        group.term = if link.is_chosen { "edge" } else { "" };
        if !is_crowded {
            let (u, v) = (&picture.offline[link.ends.0].name, &picture.online[link.ends.1].name);
            group.label = format!("edge {u} to {v}, {} {}", link.label, link.description());
        }
    }
    // In the order of their states, so that a match lies on top. Empty layers are kept, or the vertices above them would
    // get new elements, and lose the focus, when an edge is added.
    for &state in LinkState::ALL {
        scene.start_layer();
        for link in links.iter().filter(stands_out).filter(|link| link.state == state && links.len() > LABELLED) {
            scene.add(&picture.link_token(link), layout.stroke(link));
        }
    }
}

fn draw_labels(layout: &Layout, scene: &mut Scene) {
    let (picture, mut taken) = (layout.picture, Taken::default());
    let is_narrow_focus = picture.links.iter().filter(|link| link.in_focus).count() <= FOCUSED;
    let is_labelled = |link: &&Link| {
        link.state != LinkState::Unseen
            && (picture.links.len() <= LABELLED || link.in_focus && (is_narrow_focus || stands_out(link)))
    };
    // Where there is not room for all, those in focus are served first.
    let labelled =
        |in_focus: bool| picture.links.iter().filter(is_labelled).filter(move |link| link.in_focus == in_focus);
    let is_tight = layout.columns[1] - layout.columns[0] < 260.0;
    let order: Vec<&Link> = if is_tight {
        labelled(true).chain(labelled(false)).collect()
    } else {
        picture.links.iter().filter(is_labelled).collect()
    };
    scene.start_layer();
    layout.draw_split(scene, &mut taken);
    scene.start_layer();
    for link in order {
        layout.label(link, &mut taken).into_iter().for_each(|marks| _ = scene.add(&picture.link_token(link), marks));
    }
    scene.start_layer();
    for link in picture.links.iter().filter(|link| !link.is_faded || link.coin.is_some() && !layout.is_crowded()) {
        layout.badge(link, &mut taken).into_iter().for_each(|marks| _ = scene.add(&picture.link_token(link), marks));
    }
}

pub(super) fn draw(picture: &Picture, scene: &mut Scene) {
    let layout = Layout::new(picture, scene);
    let headings = ["offline", &picture.right_heading];
    scene.add(
        "",
        [0, 1]
            .map(|side| Mark::text((layout.columns[side], 10.0), headings[side], 13.0, Anchor::Middle, Ink::Muted))
            .into(),
    );
    draw_edges(&layout, scene);
    draw_labels(&layout, scene);
    for (side, nodes) in [&picture.offline, &picture.online].into_iter().enumerate() {
        scene.start_layer();
        for (place, node) in nodes.iter().enumerate() {
            let (token, (body, gauge)) = (Picture::node_token(side == 0, node), layout.vertex(side, place, node));
            let group = scene.add(&token, body);
            group.label = format!("({} {}, {})", ["offline", "online"][side], node.name, node.state.title());
            group.hook = node.gauge.as_ref().map(|gauge| (gauge.hook.clone(), gauge.value));
            group.term = if node.ring.is_some() { ["u0", "v0"][side] } else { "" };
            if !gauge.is_empty() {
                // Where an edge is chosen, the formulas speak of its ends alone.
                let is_meant = node.ring.is_some() || nodes.iter().all(|node| node.ring.is_none());
                scene.add(&token, gauge).term = if is_meant { ["alpha", "beta"][side] } else { "" };
            }
        }
    }
}
