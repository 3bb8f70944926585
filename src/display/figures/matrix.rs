//! A large graph as a matrix, for a file. The page paints its own pixel by pixel, in the same order
//! and colours.

use super::scene::{Anchor, Ink, Mark, Scene};
use crate::model::{Graph, Inventory, Offline, Online, grouped};
use crate::run::{Outcome, Run, Step};
use serde::{Deserialize, Serialize};

/// The most cells a side. TeX's memory holds no more.
const MOST_CELLS: usize = 100;
/// The distance between the lines of the legend.
const LEADING: f64 = 16.0;

/// The vertex in each row and column of the matrix, and each vertex's place. Index 0 is offline,
/// and 1 online. The default is the listed order.
#[derive(Default, PartialEq)]
pub(crate) struct MatrixOrder {
    vertices: [Vec<usize>; 2],
    places: [Vec<usize>; 2],
}

impl MatrixOrder {
    /// Orders the rows by first arrival, and the columns by when they were last matched. The
    /// other vertices follow as listed.
    pub fn by_time(graph: &Graph, run: &Run) -> Self {
        let mut matched_at = vec![usize::MAX; graph.offline_count()];
        for (event, _, e) in run.matches() {
            matched_at[graph.edges[e].u] = event;
        }
        let mut arrived_at = vec![usize::MAX; graph.online_count()];
        for (at, turn) in run.turns.iter().enumerate().rev() {
            arrived_at[turn.arriver.v] = at;
        }
        let sorted = |keys: &Vec<usize>| {
            let mut order: Vec<usize> = (0..keys.len()).collect();
            order.sort_by_key(|&at| keys[at]);
            order
        };
        let vertices = [sorted(&matched_at), sorted(&arrived_at)];
        // Sorting by a permutation inverts it.
        Self { places: vertices.each_ref().map(sorted), vertices }
    }

    /// The index of the online vertex in this row, or of the offline vertex in this column.
    pub fn vertex(&self, is_row: bool, place: usize) -> usize {
        self.vertices[usize::from(is_row)].get(place).copied().unwrap_or(place)
    }

    /// The row of an online vertex, or the column of an offline one.
    pub fn place(&self, is_row: bool, vertex: usize) -> usize {
        self.places[usize::from(is_row)].get(vertex).copied().unwrap_or(vertex)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
struct MatrixCell {
    /// The largest among its edges.
    p: f64,
    has_match: bool,
    has_miss: bool,
}

/// The edge probabilities and the probes of a run, with a row for each online vertex and a column
/// for each offline one. In a large graph, a cell stands for a block of vertices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Matrix {
    rows: Vec<Vec<MatrixCell>>,
    /// How many online and how many offline vertices share a cell.
    block: (usize, usize),
    /// The row of the arriving vertex.
    current: Option<usize>,
    /// For each column, the average used share of its vertices. Empty if the graph has none.
    used: Vec<f64>,
}

impl Matrix {
    /// The matrix of `graph`, marked with the probes among `steps`.
    pub fn new(
        graph: &Graph,
        order: &MatrixOrder,
        steps: impl Iterator<Item = Step>,
        arriving: Option<Online>,
    ) -> Self {
        let online_count = graph.online_count();
        let offline_count = graph.offline_count();
        let tall = online_count.div_ceil(MOST_CELLS).max(1);
        let wide = offline_count.div_ceil(MOST_CELLS).max(1);
        let empty_row = vec![MatrixCell::default(); offline_count.div_ceil(wide)];
        let mut rows = vec![empty_row; online_count.div_ceil(tall)];
        let row_of = |v: Online| order.place(true, v.0) / tall;
        let column_of = |u: Offline| order.place(false, u.0) / wide;
        for edge in &graph.edges {
            let cell = &mut rows[row_of(edge.v)][column_of(edge.u)];
            cell.p = cell.p.max(edge.p);
        }
        for step in steps {
            if let Step::Probe(e, outcome) = step {
                let edge = &graph.edges[e];
                let cell = &mut rows[row_of(edge.v)][column_of(edge.u)];
                if outcome == Outcome::Matched {
                    cell.has_match = true;
                } else {
                    cell.has_miss = true;
                }
            }
        }
        Self { rows, block: (tall, wide), current: arriving.map(row_of), used: Vec::new() }
    }

    /// What the page and the files say of [`Self::used_shares`].
    pub const USED: &str = "A pale bar rises as its column’s capacity or budget is used.";

    /// For each offline vertex, the share of its capacity or budget that is used. Empty unless some
    /// vertex can be matched more than once.
    pub fn used_shares(graph: &Graph, inventory: &Inventory) -> Vec<f64> {
        if !graph.has_capacities_or_budgets() {
            return Vec::new();
        }
        let states = inventory.remaining().iter().zip(&graph.initial);
        states.map(|(left, start)| left.used_share(start)).collect()
    }

    /// Adds the bars of [`Self::used_shares`].
    pub fn with_used_shares(self, shares: &[f64], order: &MatrixOrder) -> Self {
        let in_order: Vec<f64> =
            (0..shares.len()).map(|at| shares[order.vertex(false, at)]).collect();
        let average = |block: &[f64]| block.iter().sum::<f64>() / block.len() as f64;
        Self { used: in_order.chunks(self.block.1).map(average).collect(), ..self }
    }

    fn legend(&self) -> Vec<String> {
        let sides = match self.block {
            (1, 1) => {
                "Rows are online, columns offline. A darker edge has p of 1/2 or more.".into()
            }
            (tall, wide) => format!(
                "A cell shows the most probable edge of {} online and {} offline vertices.",
                grouped(tall as f64),
                grouped(wide as f64)
            ),
        };
        let probes = "A green square is a match, and a red bar a failed probe.".into();
        [sides, probes]
            .into_iter()
            .chain((!self.used.is_empty()).then(|| Self::USED.into()))
            .collect()
    }

    /// Draws the matrix over its legend. Neighbouring cells of one shade become one rectangle.
    pub(super) fn draw(&self, scene: &mut Scene) {
        let columns = self.rows.first().map_or(0, Vec::len);
        let legend = self.legend();
        let room = scene.height - 8.0 - LEADING * legend.len() as f64;
        let width = scene.width / columns.max(1) as f64;
        let height = room / self.rows.len().max(1) as f64;
        let shade = |cell: &MatrixCell| {
            (cell.p > 0.0).then_some(if cell.p < 0.5 { Ink::Rule } else { Ink::Faint })
        };
        let mut marks = vec![
            Mark::rect((0.0, 0.0), (scene.width, room), 0.0, Ink::Surface).outlined(Ink::Rule, 1.0),
        ];
        for (column, &used) in self.used.iter().enumerate().filter(|&(_, &used)| used > 0.0) {
            let corner = (column as f64 * width, room * (1.0 - used));
            marks.push(Mark::rect(corner, (width, room * used), 0.0, Ink::FlowSoft));
        }
        for (row, cells) in self.rows.iter().enumerate() {
            let top = row as f64 * height;
            let mut left = 0.0;
            for alike in cells.chunk_by(|a, b| shade(a) == shade(b)) {
                let length = alike.len() as f64 * width;
                if let Some(ink) = shade(&alike[0]) {
                    marks.push(Mark::rect((left, top), (length, height), 0.0, ink));
                }
                left += length;
            }
        }
        if let Some(row) = self.current {
            let band =
                Mark::rect((0.0, row as f64 * height), (scene.width, height), 0.0, Ink::Beta);
            marks.push(Mark { fill: None, ..band.outlined(Ink::Beta, 1.5) });
        }
        for (row, cells) in self.rows.iter().enumerate() {
            for (column, cell) in cells.iter().enumerate() {
                if !cell.has_match && !cell.has_miss {
                    continue;
                }
                let (ink, thickness) =
                    if cell.has_match { (Ink::Good, 1.0) } else { (Ink::Bad, 0.34) };
                let centre = ((column as f64 + 0.5) * width, (row as f64 + 0.5) * height);
                marks.push(
                    Mark::boxed(centre, (width, height * thickness), 0.0, ink)
                        .outlined(Ink::Surface, 0.6),
                );
            }
        }
        for (line, text) in legend.into_iter().enumerate() {
            marks.push(Mark::text(
                (0.0, room + 13.0 + LEADING * line as f64),
                text,
                12.0,
                Anchor::Start,
                Ink::Muted,
            ));
        }
        scene.add("", marks);
    }

    /// The largest edge probability in each cell. There is no header.
    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        self.rows
            .iter()
            .map(|cells| cells.iter().map(|cell| cell.p.to_string()).collect())
            .collect()
    }
}
