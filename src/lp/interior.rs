//! Mehrotra's interior-point method over a fixed set of patterns, to finish what the Lagrangian began.
//!
//! With vertex weights thousands of lists are within 1e-6 of a tie. The simplex method then pivots for seconds and
//! loses accuracy, and the Lagrangian's last digits come slowly; central prices are not troubled by ties. Each
//! step eliminates the online vertices' rows, and factors a dense matrix over the offline ones.

use super::larger;
use super::program::{Column, Program};

const MOST_STEPS: usize = 60;

/// Factors the lower triangle of a symmetric matrix in place. A pivot lost to rounding freezes its row.
fn cholesky(matrix: &mut [f64], n: usize) {
    // Column by column, so that no entry has to wait for the division that gave the one before.
    for j in 0..n {
        let (row, below) = matrix[j * n..].split_at_mut(n);
        let pivot = row[j] - dot(&row[..j], &row[..j]);
        row[j] = if pivot > 1e-15 * row[j].abs() { pivot.sqrt() } else { 1e64 };
        for other in below.chunks_exact_mut(n) {
            other[j] = (other[j] - dot(&other[..j], &row[..j])) / row[j];
        }
    }
}

/// Four running sums, so that the additions need not wait for each other.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    // Written out, because a build for size would keep a loop over the four in memory.
    let sums = a.iter().zip(b).fold((0.0, 0.0, 0.0, 0.0), |sums, (a, b)| {
        (sums.0 + a[0] * b[0], sums.1 + a[1] * b[1], sums.2 + a[2] * b[2], sums.3 + a[3] * b[3])
    });
    sums.0 + sums.1 + sums.2 + sums.3 + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// The system A·D·Aᵀ, with the rows of the online vertices eliminated.
struct Normal {
    offline: usize,
    factor: Vec<f64>,
    /// For each online row, its diagonal entry and its entries in the offline columns.
    borders: Vec<(f64, Vec<(usize, f64)>)>,
}

impl Normal {
    /// `scales` has D for the columns, then for the slack of each row.
    fn new(columns: &[Column], offline: usize, scales: &[f64]) -> Self {
        let mut factor = vec![0.0; offline * offline];
        let mut add = |entries: &[(usize, f64)], scale: f64| {
            for (at, &(i, a)) in entries.iter().enumerate() {
                entries[..=at].iter().for_each(|&(j, b)| factor[i.max(j) * offline + i.min(j)] += scale * a * b);
            }
        };
        let slacks = &scales[columns.len()..];
        (0..offline).for_each(|u| add(&[(u, 1.0)], slacks[u]));
        let mut borders: Vec<(f64, Vec<(usize, f64)>)> =
            slacks[offline..].iter().map(|&scale| (scale, Vec::new())).collect();
        for (column, &scale) in columns.iter().zip(scales) {
            let Some((&(row, _), loads)) = column.entries.split_last() else { continue };
            add(loads, scale);
            borders[row - offline].0 += scale;
            borders[row - offline].1.extend(loads.iter().map(|&(u, a)| (u, a * scale)));
        }
        let mut sums = vec![0.0; offline];
        for (diagonal, border) in &mut borders {
            border.iter().for_each(|&(u, a)| sums[u] += a);
            border.retain_mut(|entry| {
                entry.1 = std::mem::take(&mut sums[entry.0]);
                entry.1 > 0.0
            });
            add(border, -1.0 / *diagonal);
        }
        cholesky(&mut factor, offline);
        Self { offline, factor, borders }
    }

    fn solve(&self, values: &mut [f64]) {
        let (n, (top, rest)) = (self.offline, values.split_at_mut(self.offline));
        for ((diagonal, border), value) in self.borders.iter().zip(&*rest) {
            border.iter().for_each(|&(u, a)| top[u] -= a * value / diagonal);
        }
        for i in 0..n {
            top[i] = (top[i] - dot(&self.factor[i * n..i * n + i], &top[..i])) / self.factor[i * n + i];
        }
        for i in (0..n).rev() {
            top[i] /= self.factor[i * n + i];
            (0..i).for_each(|j| top[j] -= self.factor[i * n + j] * top[i]);
        }
        for ((diagonal, border), value) in self.borders.iter().zip(rest) {
            *value = border.iter().fold(*value, |rest, &(u, a)| rest - a * top[u]) / diagonal;
        }
    }
}

/// The longest step, up to 1, that keeps every value positive.
fn room(values: &[f64], steps: &[f64]) -> f64 {
    1.0 / values.iter().zip(steps).fold(1.0, |worst, (value, step)| larger(worst, -step / value))
}

/// Amounts and row prices within a relative `gap` of each other. Each column ends with its mass row.
pub(super) fn solve(program: &Program, offline: usize, gap: f64) -> (Vec<f64>, Vec<f64>) {
    let (columns, rows) = (&program.columns, &program.rows);
    let top = columns.iter().fold(f64::MIN_POSITIVE, |top, column| top.max(column.value));
    // x and z cover the columns and then the slacks. A slack's z is its row's price.
    let spread = |y: &[f64]| -> Vec<f64> {
        columns
            .iter()
            .map(|column| column.entries.iter().map(|&(row, a)| a * y[row]).sum())
            .chain(y.iter().copied())
            .collect()
    };
    let gather = |x: &[f64]| -> Vec<f64> {
        program.loads(x).iter().zip(&x[columns.len()..]).map(|(load, slack)| load + slack).collect()
    };
    let mut x = vec![rows.len() as f64 / (columns.len() + rows.len()) as f64; columns.len() + rows.len()];
    // These prices pay for every column, and each step keeps it so.
    let mut z =
        spread(&(0..rows.len()).map(|row| if row < offline { 0.6 * top } else { 1.1 * top }).collect::<Vec<_>>());
    z.iter_mut().zip(columns).for_each(|(z, column)| *z -= column.value);
    for _ in 0..MOST_STEPS {
        let missing: Vec<f64> = rows.iter().zip(gather(&x)).map(|(row, load)| row.rhs - load).collect();
        let value: f64 = rows.iter().zip(&z[columns.len()..]).map(|(row, price)| row.rhs * price).sum();
        let product = dot(&x, &z);
        if product <= gap * value && missing.iter().all(|missing| missing.abs() <= gap) || product <= 0.01 * gap * value
        {
            break;
        }
        let scales: Vec<f64> = x.iter().zip(&z).map(|(x, z)| x / z).collect();
        let normal = Normal::new(columns, offline, &scales);
        let direction = |mut dx: Vec<f64>| {
            let mut dy: Vec<f64> = gather(&dx).iter().zip(&missing).map(|(load, missing)| load - missing).collect();
            normal.solve(&mut dy);
            let dz = spread(&dy);
            dx.iter_mut().zip(&scales).zip(&dz).for_each(|((dx, scale), dz)| *dx -= scale * dz);
            (room(&x, &dx), room(&z, &dz), dx, dz)
        };
        let (primal, dual, dx, dz) = direction(x.iter().map(|x| -x).collect());
        let shrink = (0..x.len()).map(|j| (x[j] + primal * dx[j]) * (z[j] + dual * dz[j])).sum::<f64>() / product;
        let centre = shrink * shrink * shrink * product / x.len() as f64;
        let (primal, dual, dx, dz) = direction((0..x.len()).map(|j| (centre - dx[j] * dz[j]) / z[j] - x[j]).collect());
        if !dot(&dx, &dz).is_finite() {
            break;
        }
        x.iter_mut().zip(dx).for_each(|(x, dx)| *x += 0.995 * primal * dx);
        z.iter_mut().zip(dz).for_each(|(z, dz)| *z += 0.995 * dual * dz);
    }
    x.truncate(columns.len());
    (x, z.split_off(columns.len()))
}
