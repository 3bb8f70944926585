//! An online vertex's probe lists as a tree of prefixes, each with its probability given the one
//! before.

use super::scene::{Anchor, Ink, Mark, Scene, clipped, text_width};
use super::with_header;
use crate::display::markup::{pretty, token};
use crate::lp::List;
use crate::model::{EdgeId, Instance, Online, Vertex, fixed};
use serde::{Deserialize, Serialize};

const ROW: f64 = 31.0;
const STOP: &str = "stop";
/// Deeper levels are cut off.
const MOST_DEPTH: usize = 4;
/// With more lists than this, a tree shows only its likeliest branches: so many at the root, and
/// one further down.
const MOST_LISTS: usize = 8;
const FIRST_BRANCHES: usize = 3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Branch {
    parent: usize,
    depth: usize,
    row: usize,
    /// Empty where the walk stops, or goes on to one of several.
    token: String,
    name: String,
    /// The probability of this branch, conditioned on its parent.
    probability: f64,
    /// It lies on the walk that was drawn.
    is_drawn: bool,
}

/// The lists that go on with the same edge after a common prefix, and their total probability.
struct Continuation<'a> {
    edge: EdgeId,
    probability: f64,
    lists: &'a [List],
}

/// A distribution over probe lists, as the random walk that draws a list one edge at a time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tree {
    /// In depth-first order, starting with the root.
    branches: Vec<Branch>,
    rows: usize,
    /// Whether the less likely branches are summed up.
    is_abridged: bool,
}

impl Tree {
    /// `lists` are in lexicographic order. `drawn` is the walk that was taken, once it is known.
    pub fn new(instance: &Instance, v: Online, lists: &[List], drawn: Option<&[EdgeId]>) -> Self {
        let root = Branch {
            parent: 0,
            depth: 0,
            row: 0,
            token: token(Vertex::Online(v)),
            name: pretty(instance.online_id(v)),
            probability: 1.0,
            is_drawn: drawn.is_some(),
        };
        let mut tree =
            Self { branches: vec![root], rows: 0, is_abridged: lists.len() > MOST_LISTS };
        tree.grow(instance, 0, lists, 1.0, drawn);
        tree
    }

    /// Adds the subtree under `parent`. `lists` all start with its prefix, which has probability
    /// `mass`. `drawn` is `None` once the prefix has left the drawn walk.
    fn grow(
        &mut self,
        instance: &Instance,
        parent: usize,
        lists: &[List],
        mass: f64,
        drawn: Option<&[EdgeId]>,
    ) {
        let depth = self.branches[parent].depth;
        let mut left = mass;
        let branch =
            |row: usize, token: String, name: String, probability: f64, is_drawn: bool| Branch {
                parent,
                depth: depth + 1,
                row,
                token,
                name,
                probability: probability / mass,
                is_drawn,
            };
        let is_drawn = |edge: EdgeId| drawn.is_some_and(|walk| walk.get(depth) == Some(&edge));
        let mut continuations = Vec::new();
        for alike in lists.chunk_by(|a, b| a.edges.get(depth) == b.edges.get(depth)) {
            if let Some(&edge) = alike[0].edges.get(depth) {
                let probability = alike.iter().map(|list| list.probability).sum();
                continuations.push(Continuation { edge, probability, lists: alike });
            }
        }
        let mut shown_count = continuations.len();
        if self.is_abridged {
            // The drawn edge comes first, and then the likeliest.
            continuations.sort_by(|a, b| {
                is_drawn(b.edge)
                    .cmp(&is_drawn(a.edge))
                    .then(b.probability.total_cmp(&a.probability))
            });
            shown_count = shown_count.min(if depth == 0 { FIRST_BRANCHES } else { 1 });
        }
        let (shown, others) = continuations.split_at(shown_count);
        for &Continuation { edge, probability, lists } in shown {
            let u = instance.graph.edges[edge].u;
            let drawn = if is_drawn(edge) { drawn } else { None };
            let is_cut =
                depth + 1 == MOST_DEPTH && lists.iter().any(|list| list.edges.len() > MOST_DEPTH);
            let name = pretty(instance.offline_id(u)) + if is_cut { "…" } else { "" };
            let token = token(Vertex::Offline(u));
            left -= probability;
            self.branches.push(branch(self.rows, token, name, probability, drawn.is_some()));
            if is_cut {
                self.rows += 1;
            } else {
                self.grow(instance, self.branches.len() - 1, lists, probability, drawn);
            }
        }
        if !others.is_empty() {
            let probability: f64 = others.iter().map(|other| other.probability).sum();
            let name = format!("{} more", others.len());
            self.branches.push(branch(self.rows, String::new(), name, probability, false));
            left -= probability;
            self.rows += 1;
        }
        let is_leaf = left == mass && depth > 0;
        if is_leaf {
            self.rows += 1;
        } else if left > 1e-9 {
            let stops_here = drawn.is_some_and(|walk| walk.len() == depth);
            self.branches.push(branch(self.rows, String::new(), STOP.into(), left, stops_here));
            self.rows += 1;
        }
    }

    /// The height that it needs, with a row for each leaf.
    pub(super) fn height(&self) -> f64 {
        self.rows.max(1) as f64 * ROW + 4.0
    }

    /// Draws the tree from left to right, with the drawn walk in colour.
    pub(super) fn draw(&self, scene: &mut Scene) {
        let depth = self.branches.iter().map(|branch| branch.depth).max().unwrap_or(1).max(1);
        // A box is as wide as the longest name, so far as that leaves room for a probability
        // between two boxes.
        let names = self.branches.iter().filter(|branch| !branch.token.is_empty());
        let longest = names.map(|branch| text_width(&branch.name, 12.5) + 8.0).fold(0.0, f64::max);
        let room = (scene.width - 4.0 - 32.0 * depth as f64) / (depth + 1) as f64;
        let box_width = longest.min(room).clamp(40.0, 100.0);
        let step = ((scene.width - 4.0 - box_width) / depth as f64).min(150.0);
        let centre = |branch: &Branch| {
            (
                2.0 + box_width / 2.0 + step * branch.depth as f64,
                ROW * (branch.row as f64 + 0.5) + 4.0,
            )
        };
        for branch in &self.branches[1..] {
            let (from, to) = (centre(&self.branches[branch.parent]), centre(branch));
            let (ink, thickness) =
                if branch.is_drawn { (Ink::Flow, 3.5) } else { (Ink::Faint, 1.0) };
            let line = Mark::line([from, (from.0, to.1), to], ink, thickness);
            let above = ((from.0 + to.0) / 2.0, to.1 - 9.0);
            let probability =
                Mark::text(above, fixed(branch.probability, 2), 12.0, Anchor::Middle, Ink::Flow);
            scene.add("", vec![line, probability.bold(branch.is_drawn)]);
        }
        for branch in &self.branches {
            if branch.token.is_empty() && branch.name != STOP {
                // It stands for several vertices, so it has no box, but hides the end of its line.
                let (x, y) = centre(branch);
                let text = Mark::text((x + 22.0, y), &branch.name, 12.0, Anchor::End, Ink::Muted);
                let width = text_width(&branch.name, 12.0) + 6.0;
                let cover =
                    Mark::rect((x + 22.0 - width, y - 3.0), (width, 6.0), 0.0, Ink::Surface);
                scene.add("", vec![cover, text]);
                continue;
            }
            let (fill, outline) = if branch.is_drawn {
                (Ink::FlowSoft, Ink::Flow)
            } else {
                (Ink::Surface, Ink::Faint)
            };
            let rounding = if branch.depth == 0 { 11.0 } else { 5.0 };
            let body = Mark::boxed(centre(branch), (box_width, 23.0), rounding, fill);
            let name = clipped(&branch.name, 12.5, box_width - 3.0);
            let text = Mark::text(centre(branch), name, 12.5, Anchor::Middle, Ink::Text);
            scene.add(&branch.token, vec![body.outlined(outline, 1.3), text]);
        }
    }

    /// A header and a row for each branch, with its conditional probability.
    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let row = |branch: &Branch| {
            vec![
                self.branches[branch.parent].name.clone(),
                branch.name.clone(),
                branch.probability.to_string(),
                if branch.is_drawn { "yes" } else { "no" }.into(),
            ]
        };
        with_header(&["After", "Next", "Chance", "Drawn"], self.branches[1..].iter().map(row))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::{Family, Generator};
    use crate::testing::assert_close;

    #[test]
    fn an_abridged_tree_keeps_the_drawn_list_and_all_the_probability() {
        let instance = Instance::new(
            Generator { density: 1.0, ..Generator::new(Family::Random, 6) }.build().unwrap(),
        );
        let pairs = (0..6).flat_map(|a| (0..6).map(move |b| (a, b))).filter(|(a, b)| a != b);
        let list = |(a, b): (usize, usize)| List {
            edges: vec![EdgeId(a), EdgeId(b)],
            probability: (a + b) as f64 / 200.0,
        };
        let lists: Vec<List> = pairs.map(list).collect();
        let tree = Tree::new(&instance, Online(0), &lists, Some(&lists[0].edges));
        let children =
            |parent: usize| tree.branches[1..].iter().filter(move |branch| branch.parent == parent);
        assert_eq!(
            children(0).map(|branch| &branch.name).collect::<Vec<_>>(),
            ["u₁", "u₆", "u₅", "3 more", "stop"]
        );
        let drawn: Vec<_> = tree.branches.iter().filter(|branch| branch.is_drawn).collect();
        assert_eq!(drawn.iter().map(|branch| &branch.name).collect::<Vec<_>>(), ["v₁", "u₁", "u₂"]);
        assert_close(drawn.iter().map(|branch| branch.probability).product(), lists[0].probability);
        for parent in (0..tree.branches.len()).filter(|&parent| children(parent).next().is_some()) {
            assert_close(children(parent).map(|branch| branch.probability).sum(), 1.0);
        }
    }
}
