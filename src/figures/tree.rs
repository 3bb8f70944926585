//! An online vertex's probe lists as a tree of prefixes, each with its chance given the one before.

use super::scene::{Anchor, Ink, Mark, Scene, clipped};
use super::with_header;
use crate::lp::List;
use crate::markup::{pretty, token};
use crate::model::{EdgeId, Instance, Online, Vertex, fixed};
use serde::{Deserialize, Serialize};

const ROW: f64 = 31.0;
/// Deeper levels are cut off.
const MOST_DEPTH: usize = 4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Branch {
    parent: usize,
    depth: usize,
    row: usize,
    /// Empty where the walk stops.
    token: String,
    name: String,
    chance: f64,
    is_drawn: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tree {
    branches: Vec<Branch>,
    rows: usize,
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
            chance: 1.0,
            is_drawn: drawn.is_some(),
        };
        let mut tree = Self { branches: vec![root], rows: 0 };
        tree.grow(instance, 0, lists, 1.0, drawn);
        tree
    }

    fn grow(&mut self, instance: &Instance, parent: usize, lists: &[List], mass: f64, drawn: Option<&[EdgeId]>) {
        let (depth, mut left) = (self.branches[parent].depth, mass);
        let branch = |row: usize, token: String, name: String, chance: f64, is_drawn: bool| Branch {
            parent,
            depth: depth + 1,
            row,
            token,
            name,
            chance: chance / mass,
            is_drawn,
        };
        for group in lists.chunk_by(|a, b| a.edges.get(depth) == b.edges.get(depth)) {
            let Some(&edge) = group[0].edges.get(depth) else { continue };
            let (u, chance) = (instance.graph.edges[edge].u, group.iter().map(|list| list.chance).sum::<f64>());
            let drawn = drawn.filter(|walk| walk.get(depth) == Some(&edge));
            let is_cut = depth + 1 == MOST_DEPTH && group.iter().any(|list| list.edges.len() > MOST_DEPTH);
            left -= chance;
            self.branches.push(branch(
                self.rows,
                token(Vertex::Offline(u)),
                pretty(instance.offline_id(u)) + if is_cut { "…" } else { "" },
                chance,
                drawn.is_some(),
            ));
            if is_cut { self.rows += 1 } else { self.grow(instance, self.branches.len() - 1, group, chance, drawn) }
        }
        let is_leaf = left == mass && depth > 0;
        if !is_leaf && left > 1e-9 {
            self.branches.push(branch(
                self.rows,
                String::new(),
                "stop".into(),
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
        let step = ((scene.width - 44.0) / depth as f64).min(150.0);
        let centre = |branch: &Branch| (22.0 + step * branch.depth as f64, ROW * (branch.row as f64 + 0.5) + 4.0);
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
                        fixed(branch.chance, 2),
                        12.0,
                        Anchor::Middle,
                        Ink::Flow,
                    )
                    .bold(branch.is_drawn),
                ],
            );
        }
        for branch in &self.branches {
            let body = Mark::boxed(
                centre(branch),
                (40.0, 23.0),
                if branch.depth == 0 { 11.0 } else { 5.0 },
                if branch.is_drawn { Ink::FlowSoft } else { Ink::Surface },
            );
            let name = Mark::text(centre(branch), clipped(&branch.name, 12.5, 37.0), 12.5, Anchor::Middle, Ink::Text);
            scene.add(
                &branch.token,
                vec![body.outlined(if branch.is_drawn { Ink::Flow } else { Ink::Faint }, 1.3), name],
            );
        }
    }

    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let row = |branch: &Branch| {
            vec![
                self.branches[branch.parent].name.clone(),
                branch.name.clone(),
                branch.chance.to_string(),
                if branch.is_drawn { "yes" } else { "no" }.into(),
            ]
        };
        with_header(&["After", "Next", "Chance", "Drawn"], self.branches[1..].iter().map(row))
    }
}
