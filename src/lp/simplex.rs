//! The simplex method for packing programs, through the minilp crate.
//!
//! minilp gives no dual variables and cannot add columns. So the dual is solved as a problem of its
//! own, in which a new column is a new constraint, and the primal is then solved over the columns
//! that complementary slackness allows. [`Program::certify`] checks both. A failure comes back as a
//! guess of all zeros, which certifies a wide bracket.

use super::program::{Column, Program, Solved};
use minilp::{ComparisonOp, OptimizationDirection, Problem, Solution, Variable};

/// minilp's tolerances are absolute (1e-8). Each constraint and variable is scaled to a range of 1,
/// and the best single variable to this value, which makes them relative and leaves room below the
/// 1e-7 that is asked for.
const TOP_VALUE: f64 = 1e3;
/// Scaled coefficients below this are hidden from minilp, which would pivot on them. The
/// certificate sees them.
const NEGLIGIBLE: f64 = 5e-9;

fn guarded(solve: impl FnOnce() -> Result<Solution, minilp::Error> + 'static) -> Option<Solution> {
    super::guard::guarded(solve)?.ok()
}

/// The weight that one unit of minilp's objective stands for.
fn unit(program: &Program) -> f64 {
    let most_earned = program.columns.iter().map(|column| column.value * program.range(column));
    let top = most_earned.fold(0.0, f64::max);
    if top > 1e-300 { top / TOP_VALUE } else { 1.0 }
}

/// A column's entries, once the variable's `range` and each right side are scaled to 1.
fn scaled<'a>(
    program: &'a Program,
    column: &'a Column,
    range: f64,
) -> impl Iterator<Item = (usize, f64)> + 'a {
    column
        .entries
        .iter()
        .map(move |&(constraint, a)| (constraint, a * range / program.constraints[constraint].rhs))
        .filter(|&(_, a)| a >= NEGLIGIBLE)
}

/// The best solution that uses only the columns that pass `allowed`.
pub(super) fn primal(program: &Program, allowed: impl Fn(&Column) -> bool) -> Vec<f64> {
    let unit = unit(program);
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let mut constraints: Vec<Vec<(Variable, f64)>> = vec![Vec::new(); program.constraints.len()];
    let mut variables = Vec::new();
    for (at, column) in program.columns.iter().enumerate() {
        if column.value > 0.0 && allowed(column) {
            let range = program.range(column);
            let variable = problem.add_var(column.value * range / unit, (0.0, 1.0));
            for (constraint, a) in scaled(program, column, range) {
                constraints[constraint].push((variable, a));
            }
            variables.push((at, variable, range));
        }
    }
    for terms in constraints {
        // A constraint that cannot be violated needs no place in the basis.
        let largest_load: f64 = terms.iter().map(|&(_, a)| a).sum();
        if largest_load > 1.0 {
            problem.add_constraint(terms, ComparisonOp::Le, 1.0);
        }
    }
    let mut x = vec![0.0; program.columns.len()];
    if let Some(solution) = guarded(move || problem.solve()) {
        for (at, variable, range) in variables {
            x[at] = solution[variable] * range;
        }
    }
    x
}

/// The solved dual of a program, to which columns can be added.
pub(super) struct Dual {
    /// `None` if minilp has failed.
    solution: Option<Solution>,
    variables: Vec<Variable>,
    unit: f64,
}

impl Dual {
    /// Solves the dual from scratch, with a dual constraint for each column of positive value.
    pub fn solve(program: &Program) -> Self {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let variables = program
            .constraints
            .iter()
            .map(|_| problem.add_var(1.0, (0.0, f64::INFINITY)))
            .collect();
        let mut dual = Self { solution: None, variables, unit: unit(program) };
        for column in program.columns.iter().filter(|column| column.value > 0.0) {
            let (terms, value) = dual.dual_constraint(program, column);
            problem.add_constraint(terms, ComparisonOp::Ge, value);
        }
        dual.solution = guarded(move || problem.solve());
        dual
    }

    /// The terms and the right side of a column's scaled dual constraint.
    fn dual_constraint(&self, program: &Program, column: &Column) -> (Vec<(Variable, f64)>, f64) {
        let range = program.range(column);
        let terms =
            scaled(program, column, range).map(|(constraint, a)| (self.variables[constraint], a));
        (terms.collect(), column.value * range / self.unit)
    }

    /// Adds the dual constraints of the program's columns from `first` on. If minilp fails on one,
    /// the dual is solved again from scratch.
    pub fn extend(&mut self, program: &Program, first: usize) {
        for column in &program.columns[first..] {
            let (terms, value) = self.dual_constraint(program, column);
            self.solution = self.solution.take().and_then(|solution| {
                guarded(move || solution.add_constraint(terms, ComparisonOp::Ge, value))
            });
        }
        if self.solution.is_none() {
            *self = Self::solve(program);
        }
    }

    /// The dual variable of each constraint, in the program's own units. All are 0 after a failure.
    pub fn dual_values(&self, program: &Program) -> Vec<f64> {
        let scaled_value = |variable: Variable| {
            self.solution.as_ref().map_or(0.0, |solution| solution[variable].max(0.0))
        };
        self.variables
            .iter()
            .zip(&program.constraints)
            .map(|(&variable, constraint)| scaled_value(variable) * self.unit / constraint.rhs)
            .collect()
    }
}

/// Finds the primal solution that goes with an optimal dual solution `y`, and certifies the pair.
/// By complementary slackness, only columns whose dual constraint is tight can be in it. If those
/// leave a gap, all columns are tried.
pub(super) fn complete(program: &Program, y: Vec<f64>) -> Solved {
    let unit = unit(program);
    let is_tight = |column: &Column| column.surplus(&y) * program.range(column) >= -1e-5 * unit;
    let first = program.certify(primal(program, is_tight), y.clone());
    if first.gap() <= 1e-9 {
        return first;
    }
    let second = program.certify(primal(program, |_| true), y);
    if second.low > first.low { second } else { first }
}

/// Solves a program whose columns are all written out.
pub(super) fn solve(program: &Program) -> Solved {
    complete(program, Dual::solve(program).dual_values(program))
}
