//! A linear program, max c·x with Ax ≤ b and x ≥ 0, whose rows and variables know what they stand
//! for.

use crate::model::{EdgeId, Graph, Offline, Online};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ConstraintKind {
    /// u is matched at most once.
    Capacity(Offline),
    /// v is matched at most once.
    Matches(Online),
    /// v makes at most ℓ probes.
    Patience(Online),
    /// The edge is probed at most once.
    Once(EdgeId),
    /// What v earns from these edges is at most OPT(v, R).
    Subset(Online, Vec<EdgeId>),
    /// This trial of v, from 0, holds at most one probe.
    Trial(Online, usize),
    /// The edge is given at most one trial.
    OneTrial(EdgeId),
    /// The chances of v's lists sum to at most 1.
    Mass(Online),
    /// The ways to extend this prefix have at most its chance.
    Prefix(Online, Vec<EdgeId>),
}

/// Edges with the chance that each is probed: one way for an online vertex to spend its turn.
pub(crate) type Pattern = Vec<(EdgeId, f64)>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum VarKind {
    Edge(EdgeId),
    /// The paper's x^i / (1 − p)^(i−1), with i from 0. As a variable of its own it stays defined at
    /// p = 1.
    Trial(EdgeId, usize),
    List(Online, Pattern),
    /// The paper's x_v(u₁, …, u_i).
    Prefix(Online, Vec<EdgeId>),
}

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub kind: ConstraintKind,
    pub rhs: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub kind: VarKind,
    pub value: f64,
    pub entries: Vec<(usize, f64)>,
}

impl Column {
    /// What one unit of the variable earns beyond what its rows charge.
    pub fn surplus(&self, y: &[f64]) -> f64 {
        self.entries.iter().fold(self.value, |rest, &(row, a)| rest - a * y[row])
    }
}

/// Row `u` is always the capacity of offline vertex `u`.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub rows: Vec<Constraint>,
    pub columns: Vec<Column>,
}

/// A feasible solution and feasible prices. Their values enclose the optimum.
#[derive(Clone, Debug)]
pub(crate) struct Solved {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub low: f64,
    pub high: f64,
}

impl Solved {
    pub fn gap(&self) -> f64 {
        if self.high > 0.0 { (self.high - self.low) / self.high } else { 0.0 }
    }
}

impl Program {
    pub fn with_capacities(graph: &Graph) -> Self {
        Self {
            rows: graph
                .offline()
                .map(|u| Constraint { kind: ConstraintKind::Capacity(u), rhs: 1.0 })
                .collect(),
            columns: Vec::new(),
        }
    }

    pub fn add_row(&mut self, kind: ConstraintKind, rhs: f64) -> usize {
        self.rows.push(Constraint { kind, rhs });
        self.rows.len() - 1
    }

    pub fn loads(&self, x: &[f64]) -> Vec<f64> {
        let mut loads = vec![0.0; self.rows.len()];
        for (column, amount) in self.columns.iter().zip(x) {
            column.entries.iter().for_each(|&(row, a)| loads[row] += a * amount);
        }
        loads
    }

    /// For each row, its variables and their coefficients.
    pub fn terms(&self) -> Vec<Vec<(usize, f64)>> {
        let mut terms = vec![Vec::new(); self.rows.len()];
        for (at, column) in self.columns.iter().enumerate() {
            column.entries.iter().for_each(|&(row, a)| terms[row].push((at, a)));
        }
        terms
    }

    pub fn probes(&self, graph: &Graph, x: &[f64]) -> Vec<f64> {
        let mut probes = vec![0.0; graph.edges.len()];
        for (column, &amount) in self.columns.iter().zip(x) {
            match column.kind {
                VarKind::Edge(e) => probes[e] += amount,
                VarKind::Trial(e, i) => {
                    probes[e] += amount * libm::pow(1.0 - graph.edges[e].p, i as f64)
                }
                VarKind::List(_, ref pattern) => {
                    pattern.iter().for_each(|&(e, probability)| probes[e] += amount * probability)
                }
                VarKind::Prefix(_, ref list) => crate::model::probing::reach(graph, list)
                    .last()
                    .into_iter()
                    .for_each(|(e, probability)| probes[e] += amount * probability),
            }
        }
        probes
    }

    // What follows needs a packing program: no negative coefficient, and every right-hand side
    // above 0.

    /// The row that limits a variable most, and the most the variable can be.
    pub fn tightest(&self, column: &Column) -> (usize, f64) {
        let limits = column.entries.iter().map(|&(row, a)| (row, self.rows[row].rhs / a));
        limits.fold((0, f64::INFINITY), |best, limit| if limit.1 <= best.1 { limit } else { best })
    }

    /// Shrinks any `x` until it is feasible, and returns its value.
    pub fn repair_solution(&self, x: &mut [f64]) -> f64 {
        x.iter_mut().for_each(|amount| {
            *amount = if amount.is_finite() && *amount > 0.0 { *amount } else { 0.0 }
        });
        let loads = self.loads(x);
        let mut value = 0.0;
        for (column, amount) in self.columns.iter().zip(x) {
            *amount /= column
                .entries
                .iter()
                .fold(1.0, |worst: f64, &(row, _)| worst.max(loads[row] / self.rows[row].rhs));
            value += column.value * *amount;
        }
        value
    }

    /// Raises any prices `y` until they pay for every variable, and returns their value.
    pub fn repair_prices(&self, y: &mut [f64]) -> f64 {
        y.iter_mut().for_each(|price| {
            *price = if price.is_finite() && *price > 0.0 { *price } else { 0.0 }
        });
        for column in &self.columns {
            let surplus = column.surplus(y);
            if surplus > 0.0 {
                let (row, most) = self.tightest(column);
                y[row] += surplus * most / self.rows[row].rhs;
            }
        }
        self.rows.iter().zip(y).fold(0.0, |sum, (row, price)| sum + row.rhs * *price)
    }

    /// Turns a solver's guesses, however poor, into a proved bracket by weak duality.
    pub fn certify(&self, mut x: Vec<f64>, mut y: Vec<f64>) -> Solved {
        x.resize(self.columns.len(), 0.0);
        y.resize(self.rows.len(), 0.0);
        Solved { low: self.repair_solution(&mut x), high: self.repair_prices(&mut y), x, y }
    }
}

/// Edges to probe in turn.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct List {
    pub edges: Vec<EdgeId>,
    /// For one arrival of the vertex.
    pub probability: f64,
}
