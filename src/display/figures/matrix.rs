//! A large graph as a matrix, for a file. The page paints its own pixel by pixel, in the same order
//! and colours.

use super::scene::{Anchor, Ink, Mark, Scene};
use crate::model::{Graph, Online, grouped};
use crate::run::{Outcome, Run, Step};
use serde::{Deserialize, Serialize};

/// The most cells a side. TeX's memory holds no more.
const MOST_CELLS: usize = 100;
const LEGEND: f64 = 40.0;

/// The vertex in each row and column of the matrix, and each vertex's place. Index 0 is offline,
/// and 1 online. The default is the listed order.
#[derive(Default, PartialEq)]
pub(crate) struct MatrixOrder {
    vertices: [Vec<usize>; 2],
    places: [Vec<usize>; 2],
}

impl MatrixOrder {
    /// Rows by first arrival, and columns by when they were taken. The others follow as listed.
    pub fn by_time(graph: &Graph, run: &Run) -> Self {
        let mut times =
            [vec![usize::MAX; graph.offline_count()], vec![usize::MAX; graph.online_count()]];
        run.matches().for_each(|(event, _, e)| times[0][graph.edges[e].u] = event);
        run.turns.iter().enumerate().rev().for_each(|(at, turn)| times[1][turn.arriver.v] = at);
        let sorted = |keys: &Vec<usize>| {
            let mut order: Vec<usize> = (0..keys.len()).collect();
            order.sort_by_key(|&at| keys[at]);
            order
        };
        let vertices = times.each_ref().map(sorted);
        Self { places: vertices.each_ref().map(sorted), vertices }
    }

    pub fn vertex(&self, is_row: bool, place: usize) -> usize {
        self.vertices[usize::from(is_row)].get(place).copied().unwrap_or(place)
    }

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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Matrix {
    rows: Vec<Vec<MatrixCell>>,
    /// How many online and how many offline vertices share a cell.
    block: (usize, usize),
    /// The row of the arriving vertex.
    current: Option<usize>,
}

impl Matrix {
    /// With the probes among `steps`.
    pub fn new(
        graph: &Graph,
        order: &MatrixOrder,
        steps: impl Iterator<Item = Step>,
        arriving: Option<Online>,
    ) -> Self {
        let counts = [graph.online_count(), graph.offline_count()];
        let [tall, wide] = counts.map(|count| count.div_ceil(MOST_CELLS).max(1));
        let mut rows =
            vec![vec![MatrixCell::default(); counts[1].div_ceil(wide)]; counts[0].div_ceil(tall)];
        let row_of = |v: Online| order.place(true, v.0) / tall;
        for edge in &graph.edges {
            let cell = &mut rows[row_of(edge.v)][order.place(false, edge.u.0) / wide];
            cell.p = cell.p.max(edge.p);
        }
        for step in steps {
            if let Step::Probe(e, outcome) = step {
                let cell = &mut rows[row_of(graph.edges[e].v)]
                    [order.place(false, graph.edges[e].u.0) / wide];
                *(if outcome == Outcome::Matched {
                    &mut cell.has_match
                } else {
                    &mut cell.has_miss
                }) = true;
            }
        }
        Self { rows, block: (tall, wide), current: arriving.map(row_of) }
    }

    fn legend(&self) -> [String; 2] {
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
        [sides, "A green square is a match, and a red bar a failed probe.".into()]
    }

    pub(super) fn draw(&self, scene: &mut Scene) {
        let (columns, room) = (self.rows.first().map_or(0, Vec::len), scene.height - LEGEND);
        let (width, height) =
            (scene.width / columns.max(1) as f64, room / self.rows.len().max(1) as f64);
        let shade = |cell: &MatrixCell| {
            (cell.p > 0.0).then_some(if cell.p < 0.5 { Ink::Rule } else { Ink::Faint })
        };
        let mut marks = vec![
            Mark::rect((0.0, 0.0), (scene.width, room), 0.0, Ink::Surface).outlined(Ink::Rule, 1.0),
        ];
        for (row, cells) in self.rows.iter().enumerate() {
            let (top, mut left) = (row as f64 * height, 0.0);
            for alike in cells.chunk_by(|a, b| shade(a) == shade(b)) {
                let length = alike.len() as f64 * width;
                marks.extend(
                    shade(&alike[0]).map(|ink| Mark::rect((left, top), (length, height), 0.0, ink)),
                );
                left += length;
            }
        }
        marks.extend(self.current.map(|row| {
            Mark {
                fill: None,
                ..Mark::rect((0.0, row as f64 * height), (scene.width, height), 0.0, Ink::Beta)
                    .outlined(Ink::Beta, 1.5)
            }
        }));
        for (row, cells) in self.rows.iter().enumerate() {
            for (column, cell) in
                cells.iter().enumerate().filter(|(_, cell)| cell.has_match || cell.has_miss)
            {
                let (ink, thickness) =
                    if cell.has_match { (Ink::Good, 1.0) } else { (Ink::Bad, 0.34) };
                let centre = ((column as f64 + 0.5) * width, (row as f64 + 0.5) * height);
                marks.push(
                    Mark::boxed(centre, (width, height * thickness), 0.0, ink)
                        .outlined(Ink::Surface, 0.6),
                );
            }
        }
        let line = |(y, text): (f64, String)| {
            Mark::text((0.0, room + y), text, 12.0, Anchor::Start, Ink::Muted)
        };
        marks.extend([13.0, 29.0].into_iter().zip(self.legend()).map(line));
        scene.add("", marks);
    }

    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        self.rows
            .iter()
            .map(|cells| cells.iter().map(|cell| cell.p.to_string()).collect())
            .collect()
    }
}
