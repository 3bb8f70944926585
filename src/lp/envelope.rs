//! Symmetric matrices that are kept, row by row, only from the first entry that can be other than
//! 0. Cholesky's method fills nothing outside that, so a path or a band factors in linear time.

/// Up to this size the whole triangle is kept, in the listed order. Saved runs depend on its
/// rounding.
const WHOLE: usize = 400;

pub(super) struct Envelope {
    /// Each index's row.
    places: Vec<usize>,
    /// Each row's first column, and where it is stored.
    firsts: Vec<usize>,
    starts: Vec<usize>,
}

/// All indices, breadth first from `roots` in turn.
fn breadth_first(
    roots: &[usize],
    cliques: &[Vec<usize>],
    memberships: &[Vec<usize>],
) -> Vec<usize> {
    let (mut is_seen, mut is_used) = (vec![false; roots.len()], vec![false; cliques.len()]);
    let (mut order, mut at) = (Vec::new(), 0);
    for &root in roots {
        order.extend((!std::mem::replace(&mut is_seen[root], true)).then_some(root));
        while let Some(&index) = order.get(at) {
            for &clique in memberships[index]
                .iter()
                .filter(|&&clique| !std::mem::replace(&mut is_used[clique], true))
            {
                order.extend(
                    cliques[clique]
                        .iter()
                        .filter(|&&other| !std::mem::replace(&mut is_seen[other], true)),
                );
            }
            at += 1;
        }
    }
    order
}

/// Four running sums, so that the additions need not wait for each other.
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    // Written out, because a build for size would keep a loop over the four in memory.
    let sums = a.iter().zip(b).fold((0.0, 0.0, 0.0, 0.0), |sums, (a, b)| {
        (sums.0 + a[0] * b[0], sums.1 + a[1] * b[1], sums.2 + a[2] * b[2], sums.3 + a[3] * b[3])
    });
    sums.0 + sums.1 + sums.2 + sums.3 + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

impl Envelope {
    /// For a matrix whose entries lie within `cliques`. The order is the reverse of Cuthill and
    /// McKee's.
    pub fn new(size: usize, cliques: &[Vec<usize>]) -> Self {
        let (mut places, mut firsts): (Vec<usize>, _) = ((0..size).collect(), vec![0; size]);
        if size > WHOLE {
            let (mut memberships, mut order) = (vec![Vec::new(); size], places.clone());
            cliques
                .iter()
                .enumerate()
                .for_each(|(at, own)| own.iter().for_each(|&index| memberships[index].push(at)));
            firsts.clone_from(&places);
            // The second search starts at the far end of the first.
            for _ in 0..2 {
                order = breadth_first(&order, cliques, &memberships);
                order.reverse();
            }
            order.iter().enumerate().for_each(|(place, &index)| places[index] = place);
            for clique in cliques {
                let least = clique.iter().fold(size, |least, &index| least.min(places[index]));
                clique
                    .iter()
                    .for_each(|&index| firsts[places[index]] = firsts[places[index]].min(least));
            }
        }
        let mut starts = vec![0usize];
        (0..size).for_each(|row| starts.push(starts[row].saturating_add(row + 1 - firsts[row])));
        Self { places, firsts, starts }
    }

    pub fn is_whole(&self) -> bool {
        self.places.len() <= WHOLE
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

    /// In place. A pivot lost to rounding freezes its row.
    pub fn factor(&self, matrix: &mut [f64]) {
        for (i, &first) in self.firsts.iter().enumerate() {
            let (above, row) = matrix[..self.starts[i + 1]].split_at_mut(self.starts[i]);
            for j in first..i {
                let (other, from) =
                    (&above[self.starts[j]..self.starts[j + 1]], first.max(self.firsts[j]));
                let (own, theirs) =
                    (&row[from - first..j - first], &other[from - self.firsts[j]..other.len() - 1]);
                row[j - first] = (row[j - first] - dot(own, theirs)) / other[other.len() - 1];
            }
            let last = i - first;
            let pivot = row[last] - dot(&row[..last], &row[..last]);
            row[last] = if pivot > 1e-15 * row[last].abs() { pivot.sqrt() } else { 1e64 };
        }
    }

    /// Solves the system in place, given its factor.
    pub fn solve(&self, factor: &[f64], values: &mut [f64]) {
        let mut placed = values.to_vec();
        self.places.iter().zip(&*values).for_each(|(&place, &value)| placed[place] = value);
        let row = |i: usize| {
            (&factor[self.starts[i]..self.starts[i + 1] - 1], factor[self.starts[i + 1] - 1])
        };
        for (i, &first) in self.firsts.iter().enumerate() {
            placed[i] = (placed[i] - dot(row(i).0, &placed[first..i])) / row(i).1;
        }
        for (i, &first) in self.firsts.iter().enumerate().rev() {
            placed[i] /= row(i).1;
            let known = placed[i];
            placed[first..i]
                .iter_mut()
                .zip(row(i).0)
                .for_each(|(value, entry)| *value -= entry * known);
        }
        self.places.iter().zip(values).for_each(|(&place, value)| *value = placed[place]);
    }
}
