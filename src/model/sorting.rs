//! One sort for the places where speed does not matter. Each call of `sort_by` is compiled anew, and
//! adds a kilobyte or two to the page's download.

/// The places of `keys` in increasing order, with ties as listed.
fn places_in_order(keys: &[f64]) -> Vec<usize> {
    let mut places: Vec<usize> = (0..keys.len()).collect();
    places.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
    places
}

/// Sorts by increasing `key`, and keeps the order of ties.
pub(crate) fn sort_by_number<T: Clone>(items: &mut Vec<T>, key: impl Fn(&T) -> f64) {
    let keys: Vec<f64> = items.iter().map(key).collect();
    *items = places_in_order(&keys).into_iter().map(|at| items[at].clone()).collect();
}
