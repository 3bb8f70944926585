//! The best list of a few probes, without sorting all the candidates.
//!
//! Adding at each step the edge that raises the list's value most gives an optimal list. This is the
//! marginal improvement algorithm of Chade and Smith (Simultaneous Search, 2006).

use super::probing::Candidate;
use super::same_amount;

/// A list of k probes costs k² steps for each candidate, so a longer one is found by sorting.
pub(super) const FEW_PROBES: usize = 4;

/// Keeps only the candidates of a best list of at most `patience` ≤ [`FEW_PROBES`] probes. Of two
/// that would add the same amount, the earlier is taken.
pub(super) fn keep_best(candidates: &mut Vec<Candidate>, patience: usize) {
    // The chosen ones come first, by decreasing weight, and the others stay in their order.
    let mut chosen = 0;
    while chosen < patience {
        let next = match chosen {
            0 => most_improving::<1>(candidates),
            1 => most_improving::<2>(candidates),
            2 => most_improving::<3>(candidates),
            _ => most_improving::<FEW_PROBES>(candidates),
        };
        let Some(next) = next else { break };
        let place = candidates[..chosen].partition_point(|other| other.w >= candidates[next].w);
        let end = if chosen + 1 < patience { next } else { chosen };
        candidates.swap(end, next);
        candidates[place..=end].rotate_right(1);
        chosen += 1;
    }
    candidates.truncate(chosen);
}

/// The place of the candidate that adds most to the list of the first `PLACES` − 1, if any adds to
/// it.
#[inline]
fn most_improving<const PLACES: usize>(candidates: &[Candidate]) -> Option<usize> {
    let (list, others) = candidates.split_at(PLACES - 1);
    // For each place in the list, the probability of coming to it, and the value from there on.
    let (mut reach, mut rest) = ([1.0; PLACES], [0.0; PLACES]);
    for at in 1..PLACES {
        reach[at] = reach[at - 1] * (1.0 - list[at - 1].p);
        rest[PLACES - 1 - at] = list[PLACES - 1 - at].before(rest[PLACES - at]);
    }
    let (mut best, mut most) = (None, 0.0);
    for (at, candidate) in others.iter().enumerate() {
        let at_place = |place: usize| reach[place] * (candidate.w - rest[place]);
        let larger = |a: f64, b: f64| if b > a { b } else { a };
        let added = candidate.p * (1..PLACES).map(at_place).fold(at_place(0), larger);
        if added > most && !same_amount(added, most) {
            (best, most) = (Some(PLACES - 1 + at), added);
        }
    }
    best
}
