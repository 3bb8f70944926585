//! Lays a picture out in two columns. A label is placed only where it touches no other, so a
//! crowded graph shows just the labels in focus.

mod edges;
mod notes;
mod vertices;

use super::picture::{Link, LinkState, Node, Picture};
use super::scene::{Anchor, Ink, Mark, Point, Scene, Taken, clipped, text_width};

const LABELLED: usize = Picture::CLEAR_EDGES;
/// Up to this many, edges can be chosen in the picture. Past it they are too close to tell apart.
const CHOOSABLE: usize = 150;
/// The labels of more edges than this at one vertex could not be told apart, so only its probes get
/// one.
const FOCUSED: usize = 16;
const LEAST_FLOW: f64 = 0.005;
const TOP: f64 = 24.0;
/// For each column, the way in which its notes run, and their anchor.
const SIDES: [(f64, Anchor); 2] = [(-1.0, Anchor::End), (1.0, Anchor::Start)];

/// The size of what is written inside a vertex.
fn inner_font(radius: f64) -> f64 {
    (radius * 0.72).max(11.5)
}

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
    /// Names stand beside the shapes, which leaves room in each square for its weight.
    has_weights_inside: bool,
}

impl<'a> Layout<'a> {
    fn new(picture: &'a Picture, scene: &Scene) -> Self {
        let nodes = || picture.offline.iter().chain(&picture.online);
        let height = scene.height - TOP - 2.0;
        let pitch = height / picture.offline.len().max(picture.online.len()).max(1) as f64;
        let is_narrow = scene.width < 480.0;
        let radius = (pitch * 0.38).clamp(3.0, if is_narrow { 17.0 } else { 23.0 });
        let font = (pitch * 0.8).min(if is_narrow { 12.0 } else { 14.0 });
        let names_fit = radius >= 10.0
            && nodes().all(|node| text_width(&node.name, radius * 0.72) <= 1.85 * radius);
        // Half a phone's width has room for a name beside its shape only if the shape is small.
        let radius = if !names_fit && scene.width < 240.0 { radius.min(11.0) } else { radius };
        let has_room = |node: &Node| {
            notes::weight_of(node)
                .is_some_and(|weight| text_width(weight, inner_font(radius)) <= 1.8 * radius)
        };
        let has_weights_inside =
            !names_fit && radius >= 10.0 && picture.offline.iter().all(has_room);
        let (columns, margins) = ([0.0; 2], [0.0; 2]);
        let mut layout = Self {
            picture,
            columns,
            margins,
            radius,
            pitch,
            height,
            font,
            names_fit,
            has_weights_inside,
        };
        let has_gauges = nodes().any(|node| node.gauge.is_some());

        // The room for notes must not change from step to step, or the graph would jump.
        let margin = |side: &[Node], usual: f64| {
            let notes = if !names_fit && is_narrow {
                // On a phone the edges need all the width that the names and the numbers can spare.
                let longest =
                    side.iter().map(|node| text_width(&node.name, font) + 2.0).fold(0.0, f64::max);
                let has_notes = side.iter().any(|node| {
                    node.notes.len()
                        > usize::from(has_weights_inside && notes::weight_of(node).is_some())
                });
                longest.max(if has_notes { 66.0 } else { 46.0 }).min((scene.width * 0.24).max(44.0))
            } else if !names_fit || has_gauges && !is_narrow {
                (scene.width * 0.24).max(44.0)
            } else if has_gauges || side.iter().any(|node| !node.notes.is_empty()) {
                // Between narrow and wide, the edges' labels need the room more.
                if is_narrow {
                    usual
                } else {
                    (usual * 14.0 / 12.0 + (scene.width - 480.0) / 5.0).min(118.0)
                }
            } else {
                0.0
            };
            (notes + radius + 8.0)
                .max(scene.width * 0.09)
                .max((scene.width - 600.0) / 2.0)
                .min(scene.width * 0.36)
        };
        // An online side without notes needs room for β alone, and leaves the rest to weights and
        // ranks.
        let is_bare = is_narrow && picture.online.iter().all(|node| node.notes.is_empty());
        let [left, right] = if is_bare { [92.0, 52.0] } else { [68.0, 83.0] };
        layout.margins = [margin(&picture.offline, left), margin(&picture.online, right)];
        layout.columns = [layout.margins[0], scene.width - layout.margins[1]];
        layout
    }

    fn is_crowded(&self) -> bool {
        self.picture.links.len() > CHOOSABLE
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
}

fn stands_out(link: &&Link) -> bool {
    link.state >= LinkState::Planned || link.is_chosen
}

fn draw_edges(layout: &Layout, scene: &mut Scene) {
    let (picture, links) = (layout.picture, &layout.picture.links);
    let is_crowded = layout.is_crowded();
    let bands = |least: f64| {
        links
            .iter()
            .filter(move |link| link.flow > least || link.colour.is_some())
            .map(|link| layout.band(link))
    };
    if is_crowded {
        // One line for all edges of an online vertex. It stays the same from step to step.
        let fan = |links: &[Link]| {
            let seen = links.iter().filter(|link| link.state != LinkState::Unseen);
            let points: Vec<Point> =
                seen.flat_map(|link| [layout.along(link, 1.0), layout.along(link, 0.0)]).collect();
            (!points.is_empty()).then(|| Mark::line(points, Ink::Rule, 0.7))
        };
        scene.backdrop = links.chunk_by(|a, b| a.ends.1 == b.ends.1).filter_map(fan).collect();
        // Large LPs leave a trace on most edges, and a band for each would hide the ones in real
        // use.
        scene.backdrop.extend(bands(LEAST_FLOW));
    } else {
        scene.add("", bands(0.0).collect());
    }
    scene.start_layer();
    // Where edges can be chosen, their order never changes, so an edge keeps the keyboard's focus
    // as its state does.
    for link in links.iter().filter(|link| !is_crowded || link.state == LinkState::Offered) {
        let group = scene.add(&picture.link_token(link), layout.stroke(link));
        group.term = if link.is_chosen { "edge" } else { "" };
        if !is_crowded {
            let (u, v) = (&picture.offline[link.ends.0].name, &picture.online[link.ends.1].name);
            group.label = format!("edge {u} to {v}, {} {}", link.label, link.description());
        }
    }
    // In the order of their states, so that a match lies on top. Empty layers are kept, or the
    // vertices above them would get new elements, and lose the focus, when an edge is added.
    for &state in LinkState::ALL {
        scene.start_layer();
        for link in links
            .iter()
            .filter(stands_out)
            .filter(|link| link.state == state && links.len() > LABELLED)
        {
            scene.add(&picture.link_token(link), layout.stroke(link));
        }
    }
}

/// An edge whose x is crowded out goes first in the next try.
fn place_labels<'a>(
    layout: &Layout,
    order: Vec<&'a Link>,
    retries: usize,
    taken: &mut Taken,
) -> Vec<(&'a Link, Vec<Mark>)> {
    let mut room = taken.clone();
    let labels = order.into_iter().map(|link| (link, layout.label(link, &mut room)));
    let (left_out, others): (Vec<_>, Vec<_>) =
        labels.partition(|(link, marks)| retries > 0 && marks.is_none() && link.flow > 0.0);
    if !left_out.is_empty() {
        return place_labels(
            layout,
            left_out.iter().chain(&others).map(|own| own.0).collect(),
            retries - 1,
            taken,
        );
    }
    *taken = room;
    others.into_iter().filter_map(|(link, marks)| Some((link, marks?))).collect()
}

fn draw_labels(layout: &Layout, scene: &mut Scene) {
    let (picture, mut taken) = (layout.picture, Taken::default());
    let is_narrow_focus = picture.links.iter().filter(|link| link.in_focus).count() <= FOCUSED;
    let is_labelled = |link: &&Link| {
        link.state != LinkState::Unseen
            && (picture.links.len() <= LABELLED
                || link.in_focus && (is_narrow_focus || stands_out(link)))
    };
    // Where there is not room for all, those in focus are served first.
    let labelled = |in_focus: bool| {
        picture.links.iter().filter(is_labelled).filter(move |link| link.in_focus == in_focus)
    };
    let is_tight = layout.columns[1] - layout.columns[0] < 260.0;
    let order: Vec<&Link> = if is_tight {
        labelled(true).chain(labelled(false)).collect()
    } else {
        picture.links.iter().filter(is_labelled).collect()
    };
    scene.start_layer();
    layout.draw_split(scene, &mut taken);
    let retries = if is_tight && picture.links.len() <= LABELLED { 3 } else { 0 };
    let labels = place_labels(layout, order, retries, &mut taken);
    scene.start_layer();
    for (link, marks) in labels {
        scene.add(&picture.link_token(link), marks);
    }
    scene.start_layer();
    for link in picture
        .links
        .iter()
        .filter(|link| !link.is_faded || link.is_active.is_some() && !layout.is_crowded())
    {
        layout
            .badge(link, &mut taken)
            .into_iter()
            .for_each(|marks| _ = scene.add(&picture.link_token(link), marks));
    }
}

pub(super) fn draw(picture: &Picture, scene: &mut Scene) {
    let layout = Layout::new(picture, scene);
    let heading = |side: usize| {
        let text = clipped(&picture.headings[side], 13.0, scene.width / 2.0 - 4.0);
        // It stays in its own half, however near the edge its column is.
        let (reach, start) = (text_width(&text, 13.0) / 2.0, side as f64 * scene.width / 2.0);
        let x = layout.columns[side].min(start + scene.width / 2.0 - reach).max(start + reach);
        Mark::text((x, 10.0), text, 13.0, Anchor::Middle, Ink::Muted)
    };
    let headings = [0, 1].map(heading);
    scene.add("", headings.into());
    draw_edges(&layout, scene);
    draw_labels(&layout, scene);
    for (side, nodes) in [&picture.offline, &picture.online].into_iter().enumerate() {
        scene.start_layer();
        let is_cramped = layout.is_cramped(side);
        for (place, node) in nodes.iter().enumerate() {
            let (token, (body, gauge)) = (
                Picture::node_token(side == 0, node),
                layout.vertex(side, place, node, is_cramped),
            );
            let group = scene.add(&token, body);
            group.label =
                format!("({} {}, {})", ["offline", "online"][side], node.name, node.state.title());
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
