//! Mehrotra's interior-point method over a fixed set of patterns, to finish what the Lagrangian
//! began.
//!
//! With vertex weights thousands of lists are within 1e-6 of a tie. The simplex method then pivots
//! for seconds and loses accuracy, and the Lagrangian's last digits come slowly; central prices are
//! not troubled by ties. Each step eliminates the online vertices' rows, and factors a matrix over
//! the offline ones.

use super::envelope::{Envelope, dot};
use super::larger;
use super::program::{Column, Program};

const MOST_STEPS: usize = 60;

/// The system A·D·Aᵀ, with the rows of the online vertices eliminated.
struct Normal<'a> {
    offline: usize,
    envelope: &'a Envelope,
    factor: Vec<f64>,
    /// For each online row, its diagonal entry and its entries in the offline columns.
    borders: Vec<(f64, Vec<(usize, f64)>)>,
}

impl<'a> Normal<'a> {
    /// `scales` has D for the columns, then for the slack of each row.
    fn new(columns: &[Column], offline: usize, envelope: &'a Envelope, scales: &[f64]) -> Self {
        let mut factor = envelope.zeros();
        let mut add =
            |entries: &[(usize, f64)], scale: f64| envelope.add(&mut factor, entries, scale);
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
        envelope.factor(&mut factor);
        Self { offline, envelope, factor, borders }
    }

    fn solve(&self, values: &mut [f64]) {
        let (top, rest) = values.split_at_mut(self.offline);
        for ((diagonal, border), value) in self.borders.iter().zip(&*rest) {
            border.iter().for_each(|&(u, a)| top[u] -= a * value / diagonal);
        }
        self.envelope.solve(&self.factor, top);
        for ((diagonal, border), value) in self.borders.iter().zip(rest) {
            *value = border.iter().fold(*value, |rest, &(u, a)| rest - a * top[u]) / diagonal;
        }
    }
}

/// The longest step, up to 1, that keeps every value positive.
fn room(values: &[f64], steps: &[f64]) -> f64 {
    1.0 / values.iter().zip(steps).fold(1.0, |worst, (value, step)| larger(worst, -step / value))
}

/// Amounts and row prices within a relative `gap` of each other. Each column ends with its mass
/// row.
pub(super) fn solve(program: &Program, offline: usize, gap: f64) -> (Vec<f64>, Vec<f64>) {
    let (columns, rows) = (&program.columns, &program.rows);
    let top = columns.iter().fold(f64::MIN_POSITIVE, |top, column| top.max(column.value));
    let mut cliques = vec![Vec::new(); rows.len() - offline];
    for (last, loads) in columns.iter().filter_map(|column| column.entries.split_last()) {
        cliques[last.0 - offline].extend(loads.iter().map(|load| load.0));
    }
    let envelope = Envelope::new(offline, &cliques);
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
    let mut x =
        vec![rows.len() as f64 / (columns.len() + rows.len()) as f64; columns.len() + rows.len()];
    // These prices pay for every column, and each step keeps it so.
    let mut z = spread(
        &(0..rows.len())
            .map(|row| if row < offline { 0.6 * top } else { 1.1 * top })
            .collect::<Vec<_>>(),
    );
    z.iter_mut().zip(columns).for_each(|(z, column)| *z -= column.value);
    for _ in 0..MOST_STEPS {
        let missing: Vec<f64> =
            rows.iter().zip(gather(&x)).map(|(row, load)| row.rhs - load).collect();
        let value: f64 =
            rows.iter().zip(&z[columns.len()..]).map(|(row, price)| row.rhs * price).sum();
        let product = dot(&x, &z);
        if product <= gap * value && missing.iter().all(|missing| missing.abs() <= gap)
            || product <= 0.01 * gap * value
        {
            break;
        }
        let scales: Vec<f64> = x.iter().zip(&z).map(|(x, z)| x / z).collect();
        let normal = Normal::new(columns, offline, &envelope, &scales);
        let direction = |mut dx: Vec<f64>| {
            let mut dy: Vec<f64> =
                gather(&dx).iter().zip(&missing).map(|(load, missing)| load - missing).collect();
            normal.solve(&mut dy);
            let dz = spread(&dy);
            dx.iter_mut().zip(&scales).zip(&dz).for_each(|((dx, scale), dz)| *dx -= scale * dz);
            (room(&x, &dx), room(&z, &dz), dx, dz)
        };
        let (primal, dual, dx, dz) = direction(x.iter().map(|x| -x).collect());
        let shrink =
            (0..x.len()).map(|j| (x[j] + primal * dx[j]) * (z[j] + dual * dz[j])).sum::<f64>()
                / product;
        let centre = shrink * shrink * shrink * product / x.len() as f64;
        let (primal, dual, dx, dz) =
            direction((0..x.len()).map(|j| (centre - dx[j] * dz[j]) / z[j] - x[j]).collect());
        if !dot(&dx, &dz).is_finite() {
            break;
        }
        x.iter_mut().zip(dx).for_each(|(x, dx)| *x += 0.995 * primal * dx);
        z.iter_mut().zip(dz).for_each(|(z, dz)| *z += 0.995 * dual * dz);
    }
    x.truncate(columns.len());
    (x, z.split_off(columns.len()))
}
