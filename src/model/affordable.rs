//! The best probe list within a probe budget, which is a knapsack problem.
//!
//! The candidates are taken from the last to the first, as in [`super::probing`]. Putting an edge
//! in front of a list adds its cost, and changes the list's value by an increasing function. So a
//! list that costs more and earns no more than another is never needed, and only the undominated
//! pairs of cost and value are kept (the method of Nemhauser and Ullmann).

use super::probing::Candidate;
use super::star::covers;
use super::{EdgeId, Refusal, Star};

/// The most undominated lists that are kept for one vertex at a time.
pub(crate) const MOST_UNDOMINATED: usize = 20_000;

/// The refusal for a vertex with more than [`MOST_UNDOMINATED`] lists.
pub(crate) fn too_many_lists() -> Refusal {
    Refusal::TooLarge(
        "Within its probe budget, some vertex has more than 20,000 probe lists of which none is \
         both cheaper and better than another. Round the costs to fewer distinct values, or lower \
         the probe budget."
            .into(),
    )
}

/// A list, as its cost, its value and its first link.
#[derive(Clone, Copy)]
struct Pair {
    cost: f64,
    value: f64,
    link: Option<usize>,
}

/// The search, with storage that is reused from one call to the next.
#[derive(Default)]
pub(super) struct Knapsack {
    /// Each link is an edge, and the link that follows it.
    links: Vec<(EdgeId, Option<usize>)>,
    /// The undominated lists by increasing cost and value. Where patience can run out, entry k has
    /// those of at most k probes. Otherwise there is one entry.
    fronts: Vec<Vec<Pair>>,
    merged: Vec<Pair>,
    /// How many pairs have been looked at since this was last taken.
    pub work: usize,
}

impl Knapsack {
    /// Writes the best list that `star` allows to `list`, and returns its value. `None` past
    /// [`MOST_UNDOMINATED`].
    pub fn solve(
        &mut self,
        star: &Star,
        candidates: &[Candidate],
        list: &mut Vec<EdgeId>,
    ) -> Option<f64> {
        let top = if star.patience < candidates.len() { star.patience } else { 0 };
        self.links.clear();
        self.fronts.resize_with(top + 1, Vec::new);
        for front in &mut self.fronts {
            front.clear();
            front.push(Pair { cost: 0.0, value: 0.0, link: None });
        }
        for candidate in candidates.iter().rev() {
            for k in (top.min(1)..=top).rev() {
                self.extend(star, candidate, k.saturating_sub(1), k);
            }
            if self.fronts.iter().map(Vec::len).sum::<usize>() > MOST_UNDOMINATED {
                return None;
            }
        }
        let best = self.fronts[top].last()?;
        let links = std::iter::successors(best.link, |&link| self.links[link].1);
        list.clear();
        list.extend(links.map(|link| self.links[link].0));
        Some(best.value)
    }

    /// Puts `candidate` before each list of the front `from`, and merges those into the front `to`.
    fn extend(&mut self, star: &Star, candidate: &Candidate, from: usize, to: usize) {
        let Self { links, fronts, merged, work } = self;
        *work = work.saturating_add(fronts[from].len() + fronts[to].len());
        let cost = star.cost(candidate.edge);
        let mut kept = fronts[to].iter().copied().peekable();
        let is_better = |merged: &[Pair], pair: &Pair| {
            merged.last().is_none_or(|cheaper| pair.value > cheaper.value)
        };
        merged.clear();
        for rest in &fronts[from] {
            let longer =
                Pair { cost: cost + rest.cost, value: candidate.before(rest.value), link: None };
            if !covers(star.probe_budget, longer.cost) {
                break;
            }
            while let Some(pair) = kept.next_if(|pair| {
                pair.cost < longer.cost || pair.cost == longer.cost && pair.value > longer.value
            }) {
                if is_better(merged, &pair) {
                    merged.push(pair);
                }
            }
            if is_better(merged, &longer) {
                merged.push(Pair { link: Some(links.len()), ..longer });
                links.push((candidate.edge, rest.link));
            }
        }
        for pair in kept {
            if is_better(merged, &pair) {
                merged.push(pair);
            }
        }
        std::mem::swap(&mut fronts[to], merged);
    }
}
