//! Cholesky factorisation of sparse symmetric positive definite matrices, by the envelope (or
//! skyline) method.
//!
//! Each row of the lower triangle is stored from its first entry that can be other than 0. The
//! Cholesky factor is 0 to the left of that entry too, so it fits in the same storage. A reversed
//! breadth-first order, after Cuthill and McKee, keeps the rows short, and a path or a band then
//! factors in linear time.

/// Up to this size the whole triangle is kept, in the listed order. Saved runs depend on its
/// rounding.
const MOST_DENSE: usize = 400;

/// Replaces a pivot that is lost to rounding. Dividing by it makes that unknown all but 0.
const HUGE_PIVOT: f64 = 1e64;

/// The storage layout of a matrix. The entries are kept apart, in a slice from [`Self::zeros`].
pub(super) struct Envelope {
    /// Each index's row.
    places: Vec<usize>,
    /// Each row's first stored column.
    firsts: Vec<usize>,
    /// Where each row begins in the storage, and then the total length.
    starts: Vec<usize>,
}

/// All indices, breadth first from `roots` in turn.
fn breadth_first(
    roots: &[usize],
    cliques: &[Vec<usize>],
    memberships: &[Vec<usize>],
) -> Vec<usize> {
    let mut is_seen = vec![false; roots.len()];
    let mut is_expanded = vec![false; cliques.len()];
    let mut visit = |index: usize, order: &mut Vec<usize>| {
        if !is_seen[index] {
            is_seen[index] = true;
            order.push(index);
        }
    };
    let mut order = Vec::new();
    let mut at = 0;
    for &root in roots {
        visit(root, &mut order);
        while let Some(&index) = order.get(at) {
            for &clique in &memberships[index] {
                if is_expanded[clique] {
                    continue;
                }
                is_expanded[clique] = true;
                for &other in &cliques[clique] {
                    visit(other, &mut order);
                }
            }
            at += 1;
        }
    }
    order
}

/// The dot product. It keeps four running sums, so that the additions need not wait for each other.
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a, a_rest) = a.as_chunks::<4>();
    let (b, b_rest) = b.as_chunks::<4>();
    // Written out, because a build for size would keep a loop over the four in memory.
    let sums = a.iter().zip(b).fold((0.0, 0.0, 0.0, 0.0), |sums, (a, b)| {
        (sums.0 + a[0] * b[0], sums.1 + a[1] * b[1], sums.2 + a[2] * b[2], sums.3 + a[3] * b[3])
    });
    sums.0 + sums.1 + sums.2 + sums.3 + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

impl Envelope {
    /// The layout of a `size` × `size` matrix in which entry (i, j) is 0 unless i = j or one of
    /// `cliques` holds both.
    pub fn new(size: usize, cliques: &[Vec<usize>]) -> Self {
        let mut places: Vec<usize> = (0..size).collect();
        let mut firsts = vec![0; size];
        if size > MOST_DENSE {
            let mut memberships = vec![Vec::new(); size];
            for (at, clique) in cliques.iter().enumerate() {
                for &index in clique {
                    memberships[index].push(at);
                }
            }
            let mut order = places.clone();
            firsts.clone_from(&places);
            // The second search starts at the far end of the first.
            for _ in 0..2 {
                order = breadth_first(&order, cliques, &memberships);
                order.reverse();
            }
            for (place, &index) in order.iter().enumerate() {
                places[index] = place;
            }
            for clique in cliques {
                let least = clique.iter().fold(size, |least, &index| least.min(places[index]));
                for &index in clique {
                    let row = places[index];
                    firsts[row] = firsts[row].min(least);
                }
            }
        }
        let mut starts = vec![0usize];
        for (row, first) in firsts.iter().enumerate() {
            starts.push(starts[row].saturating_add(row + 1 - first));
        }
        Self { places, firsts, starts }
    }

    /// Whether the matrix is small enough to be stored as a full triangle.
    pub fn is_dense(&self) -> bool {
        self.places.len() <= MOST_DENSE
    }

    /// About the multiplications in one factoring.
    pub fn cost(&self) -> f64 {
        self.firsts
            .iter()
            .enumerate()
            .map(|(row, first)| (row + 1 - first) as f64)
            .map(|wide| wide * wide / 2.0)
            .sum()
    }

    /// The storage of a zero matrix with this layout.
    pub fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.starts[self.places.len()]]
    }

    /// Adds `scale` times the outer product of `entries` with itself.
    pub fn add(&self, matrix: &mut [f64], entries: &[(usize, f64)], scale: f64) {
        for (at, &(i, a)) in entries.iter().enumerate() {
            let i = self.places[i];
            for &(j, b) in &entries[..=at] {
                let j = self.places[j];
                let (row, column) = if i > j { (i, j) } else { (j, i) };
                matrix[self.starts[row] + column - self.firsts[row]] += scale * a * b;
            }
        }
    }

    /// Replaces `matrix` by the lower triangular L for which it equals L·Lᵀ.
    pub fn factor(&self, matrix: &mut [f64]) {
        for (i, &first) in self.firsts.iter().enumerate() {
            let (above, row) = matrix[..self.starts[i + 1]].split_at_mut(self.starts[i]);
            for j in first..i {
                let earlier = &above[self.starts[j]..self.starts[j + 1]];
                let diagonal = earlier.len() - 1;
                let from = first.max(self.firsts[j]);
                let overlap =
                    dot(&row[from - first..j - first], &earlier[from - self.firsts[j]..diagonal]);
                row[j - first] = (row[j - first] - overlap) / earlier[diagonal];
            }
            let last = i - first;
            let pivot = row[last] - dot(&row[..last], &row[..last]);
            row[last] = if pivot > 1e-15 * row[last].abs() { pivot.sqrt() } else { HUGE_PIVOT };
        }
    }

    /// Replaces the right side `values` by the solution, by forward and then back substitution.
    /// `factor` comes from [`Self::factor`].
    pub fn solve(&self, factor: &[f64], values: &mut [f64]) {
        let mut placed = values.to_vec();
        for (&place, &value) in self.places.iter().zip(&*values) {
            placed[place] = value;
        }
        let row = |i: usize| {
            let last = self.starts[i + 1] - 1;
            (&factor[self.starts[i]..last], factor[last])
        };
        for (i, &first) in self.firsts.iter().enumerate() {
            let (left, diagonal) = row(i);
            placed[i] = (placed[i] - dot(left, &placed[first..i])) / diagonal;
        }
        for (i, &first) in self.firsts.iter().enumerate().rev() {
            let (left, diagonal) = row(i);
            placed[i] /= diagonal;
            let known = placed[i];
            for (value, entry) in placed[first..i].iter_mut().zip(left) {
                *value -= entry * known;
            }
        }
        for (&place, value) in self.places.iter().zip(values) {
            *value = placed[place];
        }
    }
}
