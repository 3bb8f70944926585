//! Checks an answer to LP-new from the graph alone, by weak duality.
//!
//! Any feasible distribution over probe lists gives a lower bound on the optimum, and any dual
//! variables π, θ, ρ ≥ 0 give an upper bound. This module deliberately shares no code with the
//! solvers, so that a mistake in one of them cannot certify itself.

use super::OfflineDuals;
use super::program::List;
use crate::model::{Graph, Refusal, Star, covers, too_many_lists};

/// How far floating-point error may take the left side of a constraint above its right side, as a
/// share of that.
const ROUNDING: f64 = 1e-9;
/// The most lists of one vertex that are compared at a time under a probe budget.
const MOST_LISTS: usize = 400_000;

fn rejected(why: &str) -> Refusal {
    Refusal::Numerical(format!(
        "The solver's answer could not be verified ({why}). Try less extreme weights or \
         probabilities."
    ))
}

/// The value of the solution `plans`, which is a lower bound on the optimum. A solution that is
/// infeasible only by floating-point error is scaled down first, and any other is refused.
pub(super) fn lower(graph: &Graph, masses: &[f64], plans: &[Vec<List>]) -> Result<f64, Refusal> {
    // Each offline vertex's expected matches, spending and probes.
    let mut used = vec![[0.0; 3]; graph.offline_count()];
    let mut value = 0.0;
    let mut largest_share = 1.0f64;
    for v in graph.online() {
        let star = graph.star(v);
        for list in &plans[v] {
            let mut distinct = list.edges.clone();
            distinct.sort();
            distinct.dedup();
            let is_valid = distinct.len() == list.edges.len()
                && list.probability >= 0.0
                && distinct.iter().all(|&e| graph.edges[e].v == v)
                && star.allows(&distinct);
            if !is_valid {
                return Err(rejected("it gives a vertex a list that the vertex cannot probe"));
            }
            let mut reached = masses[v] * list.probability;
            for edge in list.edges.iter().map(|&e| graph.edges[e]) {
                let [matches, spending, probes] = &mut used[edge.u];
                *matches += reached * edge.p;
                *spending += reached * edge.p * edge.w;
                *probes += reached;
                value += reached * edge.p * edge.w;
                reached *= (1.0 - edge.p) * (1.0 - star.leave);
            }
        }
        largest_share = largest_share.max(plans[v].iter().map(|list| list.probability).sum());
    }
    for ([matches, spending, probes], limit) in used.into_iter().zip(&graph.initial) {
        let shares = [matches / limit.matches, spending / limit.money, probes / limit.probes];
        largest_share = shares.into_iter().fold(largest_share, f64::max);
    }
    if largest_share <= 1.0 + ROUNDING {
        Ok(value / largest_share)
    } else {
        Err(rejected("it violates a constraint"))
    }
}

/// A probe, as the best list sees it.
#[derive(Clone, Copy)]
struct Probe {
    /// Its reduced gain g.
    gain: f64,
    /// The probability that it ends the turn.
    ends: f64,
    cost: f64,
}

/// A list, as far as comparing it with others goes.
#[derive(Clone, Copy, Default)]
struct Summary {
    value: f64,
    cost: f64,
}

impl Probe {
    fn before(&self, rest: Summary) -> Summary {
        Summary { value: self.gain + (1.0 - self.ends) * rest.value, cost: self.cost + rest.cost }
    }
}

/// The upper bound Σ capacity·π + Σ budget·θ + Σ patience·ρ + Σ mass·(best list under g), where a
/// probe's reduced gain is g = p·(w·(1 − θ) − π) − ρ.
///
/// This is the objective of a feasible dual solution: with the value of its best list as the dual
/// variable of v, the dual constraint of each of v's lists holds.
pub(super) fn upper(graph: &Graph, masses: &[f64], duals: &[OfflineDuals]) -> Result<f64, Refusal> {
    let mut total = 0.0;
    for (dual, limit) in duals.iter().zip(&graph.initial) {
        let terms = [
            (dual.capacity, limit.matches),
            (dual.budget, limit.money),
            (dual.patience, limit.probes),
        ];
        if !terms.iter().all(|&(price, _)| price >= 0.0) {
            return Err(rejected("a dual variable is negative"));
        }
        for (price, amount) in terms.into_iter().filter(|&(price, _)| price > 0.0) {
            total += price * amount;
        }
    }
    for v in graph.online().filter(|&v| masses[v] > 0.0) {
        let star = graph.star(v);
        let probe = |e| {
            let edge = star.edge(e);
            let OfflineDuals { capacity, budget, patience } = duals[edge.u];
            let gain = edge.p * (edge.w * (1.0 - budget) - capacity) - patience;
            Probe { gain, ends: edge.p + (1.0 - edge.p) * star.leave, cost: star.cost(e) }
        };
        let mut probes: Vec<Probe> = graph.edges_of(v).map(probe).collect();
        probes.retain(|probe| probe.gain > 0.0 && covers(star.probe_budget, probe.cost));
        // An exchange argument puts a best list in order of decreasing gain / ends.
        probes.sort_by(|a, b| (a.gain / a.ends).total_cmp(&(b.gain / b.ends)));
        let best = best_list(&probes, star.patience);
        let is_affordable = covers(star.probe_budget, best.cost);
        total += masses[v] * if is_affordable { best.value } else { best_within(&probes, &star)? };
    }
    Ok(total)
}

/// The best list at any cost. `probes` are in the reverse of the order of probing.
fn best_list(probes: &[Probe], patience: usize) -> Summary {
    if patience >= probes.len() {
        return probes.iter().fold(Summary::default(), |rest, probe| probe.before(rest));
    }
    // best[k] is the best list of at most k of the probes seen so far.
    let mut best = vec![Summary::default(); patience + 1];
    for probe in probes {
        for k in (1..best.len()).rev() {
            let longer = probe.before(best[k - 1]);
            if longer.value > best[k].value {
                best[k] = longer;
            }
        }
    }
    best[patience]
}

/// The value of the best list within the probe budget. Of lists that are equally long, it drops
/// those that cost more than another and earn no more.
fn best_within(probes: &[Probe], star: &Star) -> Result<f64, Refusal> {
    let counted = usize::from(star.patience < probes.len());
    let mut lists = vec![(0, Summary::default())];
    for probe in probes {
        for at in 0..lists.len() {
            let (length, longer) = (lists[at].0 + counted, probe.before(lists[at].1));
            if length <= star.patience && covers(star.probe_budget, longer.cost) {
                lists.push((length, longer));
            }
        }
        lists.sort_by(|(a_length, a), (b_length, b)| {
            a_length.cmp(b_length).then(a.cost.total_cmp(&b.cost)).then(b.value.total_cmp(&a.value))
        });
        lists.dedup_by(|(length, list), (kept_length, kept)| {
            length == kept_length && list.value <= kept.value
        });
        if lists.len() > MOST_LISTS {
            return Err(too_many_lists());
        }
    }
    Ok(lists.iter().fold(0.0, |best, (_, list)| list.value.max(best)))
}
