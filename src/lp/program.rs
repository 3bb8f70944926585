//! A linear program, max c·x with Ax ≤ b and x ≥ 0, whose constraints and variables know what they
//! stand for.
//!
//! Its dual is min b·y with Aᵀy ≥ c and y ≥ 0. In a packing program any guess at x can be scaled
//! down, and any guess at y raised, until it is feasible. Then c·x ≤ optimum ≤ b·y by weak duality,
//! which is how [`Program::certify`] proves a bracket.

use super::offline_constraints::OfflineConstraints;
use crate::model::probing::reach;
use crate::model::{EdgeId, Graph, Offline, Online};

/// What a constraint says. Under i.i.d. arrivals, each right side but an offline vertex's is multiplied by
/// the rate of the online vertex.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ConstraintKind {
    /// u is matched at most as often as its capacity, which in the paper is once.
    Capacity(Offline),
    /// u spends at most its budget.
    Budget(Offline),
    /// u is probed at most as often as its patience.
    OfflinePatience(Offline),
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
    /// The probabilities of v's lists sum to at most 1.
    Mass(Online),
    /// The ways to extend this prefix have at most its probability.
    Prefix(Online, Vec<EdgeId>),
}

impl ConstraintKind {
    /// The offline vertex whose limit this is, if it is one.
    pub fn offline(&self) -> Option<Offline> {
        match *self {
            Self::Capacity(u) | Self::Budget(u) | Self::OfflinePatience(u) => Some(u),
            _ => None,
        }
    }
}

/// Edges with the probability that each is probed: one way for an online vertex to spend its turn.
pub(crate) type Pattern = Vec<(EdgeId, f64)>;

/// The expected weight that one arrival earns by following `pattern`.
pub(super) fn pattern_value(graph: &Graph, pattern: &[(EdgeId, f64)]) -> f64 {
    pattern.iter().fold(0.0, |sum, &(e, x)| sum + graph.edges[e].gain() * x)
}

/// What a variable stands for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum VarKind {
    /// The expected number of probes of the edge.
    Edge(EdgeId),
    /// The paper's x^i / (1 − p)^(i−1), with i from 0. As a variable of its own it stays defined at
    /// p = 1.
    Trial(EdgeId, usize),
    /// The expected number of times that the vertex follows this pattern.
    List(Online, Pattern),
    /// The paper's x_v(u₁, …, u_i).
    Prefix(Online, Vec<EdgeId>),
}

/// One inequality. Its coefficients are kept in the columns.
#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub kind: ConstraintKind,
    pub rhs: f64,
}

/// One variable, with its coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub kind: VarKind,
    /// Its coefficient in the objective.
    pub value: f64,
    /// The index of each constraint that it appears in, with its coefficient there.
    pub entries: Vec<(usize, f64)>,
}

impl Column {
    /// The reduced cost under `y`: by how much the variable's dual constraint is violated, if this
    /// is positive.
    pub fn surplus(&self, y: &[f64]) -> f64 {
        self.entries.iter().fold(self.value, |rest, &(constraint, a)| rest - a * y[constraint])
    }
}

/// An LP, stored by columns. The offline vertices' constraints come first. In the paper's model,
/// constraint `u` is the capacity of `u`.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    /// The constraints, one for each row of A.
    pub constraints: Vec<Constraint>,
    pub columns: Vec<Column>,
}

/// A feasible solution `x` and a feasible dual solution `y`. Their objectives, `low` and `high`,
/// enclose the optimum.
#[derive(Clone, Debug)]
pub(crate) struct Solved {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub low: f64,
    pub high: f64,
}

impl Solved {
    /// The duality gap, relative to the upper bound.
    pub fn gap(&self) -> f64 {
        if self.high > 0.0 { (self.high - self.low) / self.high } else { 0.0 }
    }
}

impl Program {
    /// A program with the constraints of the offline vertices, and no variables.
    pub fn with_capacities(graph: &Graph) -> Self {
        Self {
            constraints: OfflineConstraints::new(graph).as_stated().to_vec(),
            columns: Vec::new(),
        }
    }

    /// Appends a constraint that has no terms yet, and returns its index.
    pub fn add_constraint(&mut self, kind: ConstraintKind, rhs: f64) -> usize {
        self.constraints.push(Constraint { kind, rhs });
        self.constraints.len() - 1
    }

    /// The left side of each constraint at `x`.
    pub fn loads(&self, x: &[f64]) -> Vec<f64> {
        let mut loads = vec![0.0; self.constraints.len()];
        for (column, amount) in self.columns.iter().zip(x) {
            for &(constraint, a) in &column.entries {
                loads[constraint] += a * amount;
            }
        }
        loads
    }

    /// For each constraint, its variables and their coefficients.
    pub fn terms(&self) -> Vec<Vec<(usize, f64)>> {
        let mut terms = vec![Vec::new(); self.constraints.len()];
        for (at, column) in self.columns.iter().enumerate() {
            for &(constraint, a) in &column.entries {
                terms[constraint].push((at, a));
            }
        }
        terms
    }

    /// For each edge, the expected number of times that the solution `x` probes it.
    pub fn probes(&self, graph: &Graph, x: &[f64]) -> Vec<f64> {
        let mut probes = vec![0.0; graph.edges.len()];
        for (column, &amount) in self.columns.iter().zip(x) {
            match column.kind {
                VarKind::Edge(e) => probes[e] += amount,
                VarKind::Trial(e, i) => {
                    probes[e] += amount * libm::pow(1.0 - graph.edges[e].p, i as f64)
                }
                VarKind::List(_, ref pattern) => {
                    for &(e, probability) in pattern {
                        probes[e] += amount * probability;
                    }
                }
                VarKind::Prefix(_, ref list) => {
                    if let Some((e, probability)) = reach(graph, list).last() {
                        probes[e] += amount * probability;
                    }
                }
            }
        }
        probes
    }

    // What follows needs a packing program: no negative coefficient, and every right-hand side
    // above 0.

    /// The constraint that limits a variable most, and the most the variable can be.
    pub fn tightest(&self, column: &Column) -> (usize, f64) {
        let limits = column
            .entries
            .iter()
            .map(|&(constraint, a)| (constraint, self.constraints[constraint].rhs / a));
        limits.fold((0, f64::INFINITY), |(tightest, least), (constraint, limit)| {
            if limit <= least { (constraint, limit) } else { (tightest, least) }
        })
    }

    /// The most that a variable can be in a feasible solution.
    pub fn range(&self, column: &Column) -> f64 {
        let (_, most) = self.tightest(column);
        most
    }

    /// Shrinks any `x` until it is feasible, and returns its value.
    pub fn repair_primal(&self, x: &mut [f64]) -> f64 {
        clear_invalid(x);
        let loads = self.loads(x);
        let mut value = 0.0;
        for (column, amount) in self.columns.iter().zip(x) {
            let ratios = column
                .entries
                .iter()
                .map(|&(constraint, _)| loads[constraint] / self.constraints[constraint].rhs);
            *amount /= ratios.fold(1.0, f64::max);
            value += column.value * *amount;
        }
        value
    }

    /// Raises any `y` until it satisfies every dual constraint, and returns its dual objective.
    /// Each violation is mended through the constraint that adds least to that objective.
    pub fn repair_dual(&self, y: &mut [f64]) -> f64 {
        clear_invalid(y);
        for column in &self.columns {
            let surplus = column.surplus(y);
            if surplus > 0.0 {
                let (constraint, most) = self.tightest(column);
                y[constraint] += surplus * most / self.constraints[constraint].rhs;
            }
        }
        self.constraints.iter().zip(y).fold(0.0, |sum, (constraint, y)| sum + constraint.rhs * *y)
    }

    /// Turns a solver's guesses, however poor, into a proved bracket by weak duality.
    pub fn certify(&self, mut x: Vec<f64>, mut y: Vec<f64>) -> Solved {
        x.resize(self.columns.len(), 0.0);
        y.resize(self.constraints.len(), 0.0);
        Solved { low: self.repair_primal(&mut x), high: self.repair_dual(&mut y), x, y }
    }
}

/// Replaces each value that is not finite and positive by 0.
fn clear_invalid(values: &mut [f64]) {
    for value in values {
        *value = if value.is_finite() && *value > 0.0 { *value } else { 0.0 };
    }
}

/// Edges to probe in turn.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct List {
    pub edges: Vec<EdgeId>,
    /// The probability that one arrival of the vertex follows this list.
    pub probability: f64,
}
