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
    probability: f64,
    is_drawn: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tree {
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

    fn grow(
        &mut self,
        instance: &Instance,
        parent: usize,
        lists: &[List],
        mass: f64,
        drawn: Option<&[EdgeId]>,
    ) {
        let (depth, mut left) = (self.branches[parent].depth, mass);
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
        let mut groups: Vec<(EdgeId, f64, &[List])> = lists
            .chunk_by(|a, b| a.edges.get(depth) == b.edges.get(depth))
            .filter_map(|group| {
                Some((
                    *group[0].edges.get(depth)?,
                    group.iter().map(|list| list.probability).sum(),
                    group,
                ))
            })
            .collect();
        let mut shown = groups.len();
        if self.is_abridged {
            groups.sort_by(|a, b| is_drawn(b.0).cmp(&is_drawn(a.0)).then(b.1.total_cmp(&a.1)));
            shown = shown.min(if depth == 0 { FIRST_BRANCHES } else { 1 });
        }
        let (groups, others) = groups.split_at(shown);
        for &(edge, probability, group) in groups {
            let (u, drawn) = (instance.graph.edges[edge].u, drawn.filter(|_| is_drawn(edge)));
            let is_cut =
                depth + 1 == MOST_DEPTH && group.iter().any(|list| list.edges.len() > MOST_DEPTH);
            left -= probability;
            self.branches.push(branch(
                self.rows,
                token(Vertex::Offline(u)),
                pretty(instance.offline_id(u)) + if is_cut { "…" } else { "" },
                probability,
                drawn.is_some(),
            ));
            if is_cut {
                self.rows += 1
            } else {
                self.grow(instance, self.branches.len() - 1, group, probability, drawn)
            }
        }
        if !others.is_empty() {
            let probability: f64 = others.iter().map(|group| group.1).sum();
            self.branches.push(branch(
                self.rows,
                String::new(),
                format!("{} more", others.len()),
                probability,
                false,
            ));
            (left, self.rows) = (left - probability, self.rows + 1);
        }
        let is_leaf = left == mass && depth > 0;
        if !is_leaf && left > 1e-9 {
            self.branches.push(branch(
                self.rows,
                String::new(),
                STOP.into(),
                left,
                drawn.is_some_and(|walk| walk.len() == depth),
            ));
        }
        self.rows += usize::from(is_leaf || left > 1e-9);
    }

    pub(super) fn height(&self) -> f64 {
        self.rows.max(1) as f64 * ROW + 4.0
    }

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
            let line = Mark::line(
                [from, (from.0, to.1), to],
                if branch.is_drawn { Ink::Flow } else { Ink::Faint },
                if branch.is_drawn { 3.5 } else { 1.0 },
            );
            scene.add(
                "",
                vec![
                    line,
                    Mark::text(
                        ((from.0 + to.0) / 2.0, to.1 - 9.0),
                        fixed(branch.probability, 2),
                        12.0,
                        Anchor::Middle,
                        Ink::Flow,
                    )
                    .bold(branch.is_drawn),
                ],
            );
        }
        for branch in &self.branches {
            if branch.token.is_empty() && branch.name != STOP {
                // It stands for several vertices, so it has no box, but hides the end of its line.
                let (x, y) = centre(branch);
                let text = Mark::text((x + 22.0, y), &branch.name, 12.0, Anchor::End, Ink::Muted);
                let width = text_width(&branch.name, 12.0) + 6.0;
                scene.add(
                    "",
                    vec![
                        Mark::rect((x + 22.0 - width, y - 3.0), (width, 6.0), 0.0, Ink::Surface),
                        text,
                    ],
                );
                continue;
            }
            let body = Mark::boxed(
                centre(branch),
                (box_width, 23.0),
                if branch.depth == 0 { 11.0 } else { 5.0 },
                if branch.is_drawn { Ink::FlowSoft } else { Ink::Surface },
            );
            let name = Mark::text(
                centre(branch),
                clipped(&branch.name, 12.5, box_width - 3.0),
                12.5,
                Anchor::Middle,
                Ink::Text,
            );
            scene.add(
                &branch.token,
                vec![
                    body.outlined(if branch.is_drawn { Ink::Flow } else { Ink::Faint }, 1.3),
                    name,
                ],
            );
        }
    }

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
    fn an_abridged_tree_keeps_the_drawn_list_and_all_the_chance() {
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
