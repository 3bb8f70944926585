//! The wider model by brute force, written from its definition. Of the engine it reads only the
//! numbers of the graph.

use crate::model::{Arrival, EdgeId, Graph, Online};
use crate::testing::all_lists;
use minilp::{ComparisonOp, OptimizationDirection, Problem};

/// For each offline vertex, the matches, money and probes that it has left.
#[derive(Clone)]
pub struct Stock(pub Vec<[f64; 3]>);

impl Stock {
    pub fn full(graph: &Graph) -> Self {
        Self(graph.initial.iter().map(|u| [u.matches, u.money, u.probes]).collect())
    }

    pub fn is_available(&self, graph: &Graph, e: EdgeId) -> bool {
        self.0[graph.edges[e].u].iter().all(|&left| left > 1e-9)
    }

    pub fn earning(&self, graph: &Graph, e: EdgeId) -> f64 {
        graph.edges[e].w.min(self.0[graph.edges[e].u][1])
    }

    pub fn after(&self, graph: &Graph, e: EdgeId, is_active: bool) -> Self {
        let mut after = self.clone();
        let [matches, money, probes] = &mut after.0[graph.edges[e].u];
        *probes -= 1.0;
        if is_active {
            (*matches, *money) = (*matches - 1.0, *money - self.earning(graph, e));
        }
        after
    }
}

/// Whether `v` may make all these probes.
pub fn is_allowed(graph: &Graph, v: Online, list: &[EdgeId]) -> bool {
    let star = graph.star(v);
    let cost: f64 = list.iter().map(|&e| star.cost(e)).sum();
    list.len() <= graph.patience[v] && cost <= star.probe_budget + 1e-9
}

/// The expected `worth` of the edge at which a list is matched.
pub fn list_value(graph: &Graph, list: &[EdgeId], worth: &dyn Fn(EdgeId) -> f64) -> f64 {
    list.iter().rev().fold(0.0, |rest, &e| {
        let edge = graph.edges[e];
        edge.p * worth(e) + (1.0 - edge.p) * (1.0 - graph.star(edge.v).leave) * rest
    })
}

/// Who can come after `earlier`, each with its probability.
fn next_arrivals(graph: &Graph, arrival: Arrival, earlier: &[Online]) -> Vec<(Online, f64)> {
    let all: Vec<Online> = graph.log.as_ref().map_or(graph.online().collect(), |log| log.to_vec());
    let count = |among: &[Online], v| among.iter().filter(|&&other| other == v).count() as f64;
    let length = if arrival == Arrival::Iid { graph.rounds } else { all.len() };
    let probability = |v: Online| match arrival {
        _ if earlier.len() == length => 0.0,
        Arrival::Fixed => f64::from(all[earlier.len()] == v),
        Arrival::Random => (count(&all, v) - count(earlier, v)) / (length - earlier.len()) as f64,
        Arrival::Iid if graph.log.is_some() => count(&all, v) / length as f64,
        Arrival::Iid => graph.rates[v] / length as f64,
    };
    graph.online().map(|v| (v, probability(v))).filter(|&(_, p)| p > 0.0).collect()
}

/// The mean of `value` over all sequences of arrivals.
pub fn over_arrivals(graph: &Graph, arrival: Arrival, value: &dyn Fn(&[Online]) -> f64) -> f64 {
    let (mut open, mut mean) = (vec![(Vec::new(), 1.0)], 0.0);
    while let Some((earlier, probability)) = open.pop() {
        let next = next_arrivals(graph, arrival, &earlier);
        if next.is_empty() {
            mean += probability * value(&earlier);
        }
        open.extend(next.iter().map(|&(v, p)| ([&earlier[..], &[v]].concat(), probability * p)));
    }
    mean
}

/// An online policy: the lists that it may give `v`, each with its probability.
pub type Lists<'a> = &'a dyn Fn(Online, &Stock) -> Vec<(Vec<EdgeId>, f64)>;

/// What a list and then the `future` earn. A probe of a vertex that is not available earns and uses
/// nothing, but may end the turn.
fn probing(graph: &Graph, list: &[EdgeId], stock: &Stock, future: &dyn Fn(&Stock) -> f64) -> f64 {
    let Some((&e, rest)) = list.split_first() else { return future(stock) };
    let (edge, is_real) = (graph.edges[e], stock.is_available(graph, e));
    let after = |is_active| if is_real { stock.after(graph, e, is_active) } else { stock.clone() };
    let earned = if is_real { stock.earning(graph, e) } else { 0.0 };
    let leave = graph.star(edge.v).leave;
    let left = if leave > 0.0 { leave * future(&after(false)) } else { 0.0 };
    let failed = left + (1.0 - leave) * probing(graph, rest, &after(false), future);
    edge.p * (earned + future(&after(true))) + (1.0 - edge.p) * failed
}

/// The expected earnings of `policy`, or of the best online policy for `None`.
pub fn online_value(
    graph: &Graph,
    arrival: Arrival,
    policy: Option<Lists>,
    earlier: &[Online],
    stock: &Stock,
) -> f64 {
    let serve = |(v, probability): (Online, f64)| {
        let earlier = [earlier, &[v]].concat();
        let known = std::cell::RefCell::new(Vec::<(Stock, f64)>::new());
        let future = |stock: &Stock| {
            let found = known
                .borrow()
                .iter()
                .find(|(other, _)| other.0 == stock.0)
                .map(|&(_, value)| value);
            found.unwrap_or_else(|| {
                let value = online_value(graph, arrival, policy, &earlier, stock);
                known.borrow_mut().push((stock.clone(), value));
                value
            })
        };
        let value = |list: &Vec<EdgeId>| probing(graph, list, stock, &future);
        // Within a turn all that a policy learns is that its probes have failed, so it is a list.
        let is_real = |list: &&Vec<EdgeId>| list.iter().all(|&e| stock.is_available(graph, e));
        probability
            * match policy {
                Some(policy) => policy(v, stock).iter().map(|(list, p)| p * value(list)).sum(),
                None => all_lists(graph, v).iter().filter(is_real).map(value).fold(0.0, f64::max),
            }
    };
    next_arrivals(graph, arrival, earlier).into_iter().map(serve).sum()
}

/// OPT, where `turns` has each vertex that can still probe, with its failed probes.
pub fn adaptive_value(graph: &Graph, turns: &[(Online, Vec<EdgeId>)], stock: &Stock) -> f64 {
    let mut best = 0.0f64;
    for (at, (v, failed)) in turns.iter().enumerate() {
        for e in graph.edges_of(*v).filter(|e| !failed.contains(e) && stock.is_available(graph, *e))
        {
            let mut stayed = turns.to_vec();
            stayed[at].1.push(e);
            if !is_allowed(graph, *v, &stayed[at].1) {
                continue;
            }
            let gone = [&turns[..at], &turns[at + 1..]].concat();
            let (p, leave) = (graph.edges[e].p, graph.star(*v).leave);
            let term = |probability: f64, turns: &[_], is_active| {
                let after = stock.after(graph, e, is_active);
                if probability > 0.0 {
                    probability * adaptive_value(graph, turns, &after)
                } else {
                    0.0
                }
            };
            let failure = term((1.0 - p) * leave, &gone, false)
                + term((1.0 - p) * (1.0 - leave), &stayed, false);
            best = best.max(p * stock.earning(graph, e) + term(p, &gone, true) + failure);
        }
    }
    best
}

/// LP-new with a variable for every list.
pub fn lp_value(graph: &Graph, arrival: Arrival) -> f64 {
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let mut terms = vec![[Vec::new(), Vec::new(), Vec::new()]; graph.offline_count()];
    for v in graph.online() {
        let mut own = Vec::new();
        for list in all_lists(graph, v) {
            let value = list_value(graph, &list, &|e| graph.edges[e].w);
            let variable = problem.add_var(value, (0.0, f64::INFINITY));
            own.push((variable, 1.0));
            for &e in &list {
                let edge = graph.edges[e];
                let matches = list_value(graph, &list, &|other| f64::from(other == e));
                let uses = [matches, matches * edge.w, matches / edge.p];
                for (terms, used) in terms[edge.u].iter_mut().zip(uses) {
                    terms.push((variable, used));
                }
            }
        }
        let count = |order: &[Online]| order.iter().filter(|&&other| other == v).count() as f64;
        problem.add_constraint(own, ComparisonOp::Le, over_arrivals(graph, arrival, &count));
    }
    for (terms, limit) in terms.into_iter().flatten().zip(Stock::full(graph).0.concat()) {
        if limit.is_finite() {
            problem.add_constraint(terms, ComparisonOp::Le, limit);
        }
    }
    problem.solve().unwrap().objective()
}
