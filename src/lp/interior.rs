//! Mehrotra's predictor-corrector interior-point method over a fixed set of patterns, to finish
//! what the Lagrangian began.
//!
//! It follows the central path, on which each variable times the slack of its dual constraint is
//! the same. The dual solution is feasible from the start, and once the primal one is too, the sum
//! of those products is the duality gap. Each step eliminates the online vertices' constraints from
//! the normal equations, and factors a matrix over the offline ones. Nothing rests on convergence:
//! the caller repairs the solution, and takes its upper bound from the oracle.
//!
//! With vertex weights thousands of lists are within 1e-6 of a tie. The simplex method then pivots
//! for seconds and loses accuracy, and the Lagrangian's last digits come slowly. Ties do not
//! trouble dual variables on the central path.

use super::envelope::{Envelope, dot};
use super::larger;
use super::program::{Column, Program};

const MOST_STEPS: usize = 60;
/// A step goes this fraction of the way to the boundary, so that every variable stays positive.
const STEP_FRACTION: f64 = 0.995;

/// The factored system A·D·Aᵀ. Its block for the mass constraints is diagonal, so only the Schur
/// complement over the capacity constraints needs factoring.
struct NormalEquations<'a> {
    offline: usize,
    envelope: &'a Envelope,
    factor: Vec<f64>,
    borders: Vec<Border>,
}

/// The part of A·D·Aᵀ that belongs to one mass constraint.
struct Border {
    diagonal: f64,
    /// Its entries against the capacity constraints.
    entries: Vec<(usize, f64)>,
}

impl<'a> NormalEquations<'a> {
    /// `scales` has D for the columns, then for the slack of each constraint.
    fn new(columns: &[Column], offline: usize, envelope: &'a Envelope, scales: &[f64]) -> Self {
        let mut factor = envelope.zeros();
        let mut add =
            |entries: &[(usize, f64)], scale: f64| envelope.add(&mut factor, entries, scale);
        let slacks = &scales[columns.len()..];
        for (u, &scale) in slacks[..offline].iter().enumerate() {
            add(&[(u, 1.0)], scale);
        }
        let mut borders: Vec<Border> = slacks[offline..]
            .iter()
            .map(|&diagonal| Border { diagonal, entries: Vec::new() })
            .collect();
        for (column, &scale) in columns.iter().zip(scales) {
            let Some((&(constraint, _), loads)) = column.entries.split_last() else { continue };
            add(loads, scale);
            let border = &mut borders[constraint - offline];
            border.diagonal += scale;
            border.entries.extend(loads.iter().map(|&(u, a)| (u, a * scale)));
        }
        let mut sums = vec![0.0; offline];
        for Border { diagonal, entries } in &mut borders {
            // The first entry for each offline vertex takes the sum of them all.
            for &(u, a) in &*entries {
                sums[u] += a;
            }
            entries.retain_mut(|(u, a)| {
                *a = std::mem::take(&mut sums[*u]);
                *a > 0.0
            });
            add(entries, -1.0 / *diagonal);
        }
        envelope.factor(&mut factor);
        Self { offline, envelope, factor, borders }
    }

    /// Replaces the right side `values` by the solution.
    fn solve(&self, values: &mut [f64]) {
        let (top, rest) = values.split_at_mut(self.offline);
        for (Border { diagonal, entries }, value) in self.borders.iter().zip(&*rest) {
            for &(u, a) in entries {
                top[u] -= a * value / diagonal;
            }
        }
        self.envelope.solve(&self.factor, top);
        for (Border { diagonal, entries }, value) in self.borders.iter().zip(rest) {
            *value = entries.iter().fold(*value, |rest, &(u, a)| rest - a * top[u]) / diagonal;
        }
    }
}

/// The longest step, up to 1, that makes no value negative.
fn room(values: &[f64], steps: &[f64]) -> f64 {
    1.0 / values.iter().zip(steps).fold(1.0, |worst, (value, step)| larger(worst, -step / value))
}

/// A primal and a dual solution whose objectives are within a relative `gap`, if the method
/// converges. The first `offline` constraints must be the capacities, and each column's last entry
/// must be in its mass constraint.
pub(super) fn solve(program: &Program, offline: usize, gap: f64) -> (Vec<f64>, Vec<f64>) {
    let (columns, constraints) = (&program.columns, &program.constraints);
    let top = columns.iter().fold(f64::MIN_POSITIVE, |top, column| top.max(column.value));
    let mut cliques = vec![Vec::new(); constraints.len() - offline];
    for (&(mass_constraint, _), loads) in
        columns.iter().filter_map(|column| column.entries.split_last())
    {
        cliques[mass_constraint - offline].extend(loads.iter().map(|&(u, _)| u));
    }
    let envelope = Envelope::new(offline, &cliques);
    // x holds the variables and then the slacks, and z the slacks of their dual constraints. So the
    // z of a slack is its constraint's dual variable. With the slacks' columns counted in A,
    // `spread` is Aᵀ·y and `gather` is A·x.
    let spread = |y: &[f64]| -> Vec<f64> {
        columns
            .iter()
            .map(|column| column.entries.iter().map(|&(constraint, a)| a * y[constraint]).sum())
            .chain(y.iter().copied())
            .collect()
    };
    let gather = |x: &[f64]| -> Vec<f64> {
        program.loads(x).iter().zip(&x[columns.len()..]).map(|(load, slack)| load + slack).collect()
    };
    let size = columns.len() + constraints.len();
    let mut x = vec![constraints.len() as f64 / size as f64; size];
    // This dual solution is strictly feasible, and each step keeps it so.
    let first_y: Vec<f64> = (0..constraints.len())
        .map(|constraint| if constraint < offline { 0.6 * top } else { 1.1 * top })
        .collect();
    let mut z = spread(&first_y);
    for (z, column) in z.iter_mut().zip(columns) {
        *z -= column.value;
    }
    for _ in 0..MOST_STEPS {
        let missing: Vec<f64> = constraints
            .iter()
            .zip(gather(&x))
            .map(|(constraint, load)| constraint.rhs - load)
            .collect();
        let objective: f64 = constraints
            .iter()
            .zip(&z[columns.len()..])
            .map(|(constraint, y)| constraint.rhs * y)
            .sum();
        let product = dot(&x, &z);
        let has_converged =
            product <= gap * objective && missing.iter().all(|missing| missing.abs() <= gap);
        if has_converged || product <= 0.01 * gap * objective {
            break;
        }
        let scales: Vec<f64> = x.iter().zip(&z).map(|(x, z)| x / z).collect();
        let normal = NormalEquations::new(columns, offline, &envelope, &scales);
        let direction = |mut dx: Vec<f64>| {
            let mut dy: Vec<f64> =
                gather(&dx).iter().zip(&missing).map(|(load, missing)| load - missing).collect();
            normal.solve(&mut dy);
            let dz = spread(&dy);
            for ((dx, scale), dz) in dx.iter_mut().zip(&scales).zip(&dz) {
                *dx -= scale * dz;
            }
            (room(&x, &dx), room(&z, &dz), dx, dz)
        };
        // The predictor aims at products of 0. How far it gets decides the centring.
        let (primal_step, dual_step, dx, dz) = direction(x.iter().map(|x| -x).collect());
        let predicted: f64 =
            (0..size).map(|j| (x[j] + primal_step * dx[j]) * (z[j] + dual_step * dz[j])).sum();
        let shrink = predicted / product;
        let centre = shrink * shrink * shrink * product / size as f64;
        // The corrector aims at products of `centre`, and allows for the predictor's error.
        let (primal_step, dual_step, dx, dz) =
            direction((0..size).map(|j| (centre - dx[j] * dz[j]) / z[j] - x[j]).collect());
        if !dot(&dx, &dz).is_finite() {
            break;
        }
        for (x, dx) in x.iter_mut().zip(dx) {
            *x += STEP_FRACTION * primal_step * dx;
        }
        for (z, dz) in z.iter_mut().zip(dz) {
            *z += STEP_FRACTION * dual_step * dz;
        }
    }
    x.truncate(columns.len());
    (x, z.split_off(columns.len()))
}
