//! minilp, for packing programs. It gives no duals and cannot add columns, so the dual is solved as
//! a problem of its own, where a new column is a new row. Failures come back as empty guesses,
//! which certify a wide bracket.

use super::program::{Column, Program, Solved};
use minilp::{ComparisonOp, OptimizationDirection, Problem, Solution, Variable};

/// minilp's tolerances are absolute (1e-8). Each row and variable is scaled to a range of 1, and
/// the best single variable to this value, which makes them relative and leaves room below the 1e-7
/// that is asked for.
const TOP_VALUE: f64 = 1e3;
/// Scaled coefficients below this are hidden from minilp, which would pivot on them. The
/// certificate sees them.
const NEGLIGIBLE: f64 = 5e-9;

fn guarded(solve: impl FnOnce() -> Result<Solution, minilp::Error> + 'static) -> Option<Solution> {
    super::guard::guarded(solve)?.ok()
}

/// The weight that one unit of minilp's objective stands for.
fn unit(program: &Program) -> f64 {
    let top = program
        .columns
        .iter()
        .fold(0.0, |top: f64, column| top.max(column.value * program.tightest(column).1));
    if top > 1e-300 { top / TOP_VALUE } else { 1.0 }
}

fn scaled<'a>(
    program: &'a Program,
    column: &'a Column,
    range: f64,
) -> impl Iterator<Item = (usize, f64)> + 'a {
    column
        .entries
        .iter()
        .map(move |&(row, a)| (row, a * range / program.rows[row].rhs))
        .filter(|entry| entry.1 >= NEGLIGIBLE)
}

/// The best solution that uses only the columns that pass `allowed`.
pub(super) fn primal(program: &Program, allowed: impl Fn(&Column) -> bool) -> Vec<f64> {
    let unit = unit(program);
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let mut rows: Vec<Vec<(Variable, f64)>> = vec![Vec::new(); program.rows.len()];
    let mut variables = Vec::new();
    for (at, column) in program
        .columns
        .iter()
        .enumerate()
        .filter(|(_, column)| column.value > 0.0 && allowed(column))
    {
        let range = program.tightest(column).1;
        let variable = problem.add_var(column.value * range / unit, (0.0, 1.0));
        scaled(program, column, range).for_each(|(row, a)| rows[row].push((variable, a)));
        variables.push((at, variable, range));
    }
    // A row that cannot overflow needs no place in the basis.
    for terms in rows.into_iter().filter(|terms| terms.iter().map(|term| term.1).sum::<f64>() > 1.0)
    {
        problem.add_constraint(terms, ComparisonOp::Le, 1.0);
    }
    let mut x = vec![0.0; program.columns.len()];
    if let Some(solution) = guarded(move || problem.solve()) {
        variables.into_iter().for_each(|(at, variable, range)| x[at] = solution[variable] * range);
    }
    x
}

/// The solved dual of a program, to which columns can be added.
pub(super) struct Dual {
    solution: Option<Solution>,
    variables: Vec<Variable>,
    unit: f64,
}

impl Dual {
    pub fn solve(program: &Program) -> Self {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let variables =
            program.rows.iter().map(|_| problem.add_var(1.0, (0.0, f64::INFINITY))).collect();
        let mut dual = Self { solution: None, variables, unit: unit(program) };
        for column in program.columns.iter().filter(|column| column.value > 0.0) {
            let (terms, value) = dual.row_for(program, column);
            problem.add_constraint(terms, ComparisonOp::Ge, value);
        }
        dual.solution = guarded(move || problem.solve());
        dual
    }

    fn row_for(&self, program: &Program, column: &Column) -> (Vec<(Variable, f64)>, f64) {
        let range = program.tightest(column).1;
        (
            scaled(program, column, range).map(|(row, a)| (self.variables[row], a)).collect(),
            column.value * range / self.unit,
        )
    }

    /// Takes in the program's columns from `first` on.
    pub fn extend(&mut self, program: &Program, first: usize) {
        for column in &program.columns[first..] {
            let (terms, value) = self.row_for(program, column);
            self.solution = self.solution.take().and_then(|solution| {
                guarded(move || solution.add_constraint(terms, ComparisonOp::Ge, value))
            });
        }
        if self.solution.is_none() {
            *self = Self::solve(program);
        }
    }

    pub fn dual_values(&self, program: &Program) -> Vec<f64> {
        let price = |variable: Variable| {
            self.solution.as_ref().map_or(0.0, |solution| solution[variable].max(0.0))
        };
        self.variables
            .iter()
            .zip(&program.rows)
            .map(|(&variable, row)| price(variable) * self.unit / row.rhs)
            .collect()
    }
}

/// Finds the solution that goes with optimal prices `y`. Only columns that break even at those
/// prices can be in it.
pub(super) fn complete(program: &Program, y: Vec<f64>) -> Solved {
    let unit = unit(program);
    let breaks_even =
        |column: &Column| column.surplus(&y) * program.tightest(column).1 >= -1e-5 * unit;
    let first = program.certify(primal(program, breaks_even), y.clone());
    if first.gap() <= 1e-9 {
        return first;
    }
    let second = program.certify(primal(program, |_| true), y);
    if second.low > first.low { second } else { first }
}

pub(super) fn solve(program: &Program) -> Solved {
    complete(program, Dual::solve(program).dual_values(program))
}
