//! Small sets as bits, and permutations.

/// The places of the set bits, from the lowest.
pub(crate) fn bits(mut mask: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        place
    })
}

/// The set {0, …, count − 1}, if it fits.
pub(crate) fn all_of(count: usize) -> Option<u128> {
    (count <= 128).then(|| u128::MAX.checked_shr(128 - count as u32).unwrap_or(0))
}

/// Steps `order` to the next permutation in lexicographic order, or returns false after the last.
pub(crate) fn next_permutation<T: Ord>(order: &mut [T]) -> bool {
    let Some(pivot) = order.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    let larger = order.iter().rposition(|item| *item > order[pivot]).unwrap_or(pivot);
    order.swap(pivot, larger);
    order[pivot + 1..].reverse();
    true
}

/// Every sequence of at most `longest` distinct items, from the empty one to the longest.
pub(crate) fn arrangements<T: Copy + PartialEq>(items: &[T], longest: usize) -> Vec<Vec<T>> {
    let mut all: Vec<Vec<T>> = vec![Vec::new()];
    let mut next = 0;
    while let Some(start) = all.get(next).filter(|start| start.len() < longest).cloned() {
        let unused = items.iter().filter(|item| !start.contains(item));
        all.extend(unused.map(|&item| [&start[..], &[item]].concat()));
        next += 1;
    }
    all
}
