//! "Give a certificate": a feasible dual solution whose objective is at most a target.
//!
//! One form covers all the duals here. Each list that an online vertex may probe gives a
//! constraint, so at patience 1 each edge does.

use super::graphs::{between, exhibit, floor_to, join, read_blanks, shuffled, vertices};
use super::{Blank, Entries, Exhibit, Form, Judgement, Puzzle, first_fair};
use crate::display::figures::{LinkState, Picture};
use crate::display::markup::{joined, plural};
use crate::model::combinatorics::arrangements;
use crate::model::probing::reach;
use crate::model::{
    Arrival, Document, EdgeId, Instance, Offline, Online, RandomStream, Refusal, precise, short,
    significant,
};

/// Room for rounding in a comparison. Typed numbers differ by far more.
const SLACK: f64 = 1e-9;

/// Σ coefficient · α + β ≥ `right`.
struct Constraint {
    v: Online,
    list: Vec<EdgeId>,
    coefficients: Vec<(Offline, f64)>,
    right: f64,
}

impl Constraint {
    fn offline_part(&self, alpha: &[f64]) -> f64 {
        self.coefficients.iter().map(|&(u, coefficient)| coefficient * alpha[u]).sum()
    }
}

/// A dual LP, the bound to prove with it, and one way to do so.
pub(super) struct Certificate {
    pub instance: Instance,
    constraints: Vec<Constraint>,
    /// The coefficient of each α in the objective: a capacity or a budget.
    costs: Vec<f64>,
    target: f64,
    /// The α, and then the β.
    solution: Vec<f64>,
}

/// Joins each online vertex to as many random neighbours as one of `degrees` says. `numbers` draws
/// an edge's probability, and any weight of its own.
fn wired(
    mut doc: Document,
    degrees: &[usize],
    random: &mut RandomStream,
    numbers: fn(&mut RandomStream) -> (f64, Option<f64>),
) -> Document {
    for (v, role) in shuffled(random, 0, degrees.len() - 1).into_iter().enumerate() {
        for u in shuffled(random, 0, doc.offline.len() - 1).into_iter().take(degrees[role]) {
            let (p, weight) = numbers(random);
            join(&mut doc, u, v, p, weight);
        }
    }
    doc
}

/// A random graph of the kind that this walkthrough is about.
fn graph(lesson: &str, random: &mut RandomStream) -> Option<Document> {
    let sure = |_: &mut RandomStream| (1.0, None);
    let uncertain = |random: &mut RandomStream| (between(random, 3, 9) / 10.0, None);
    let weights: Vec<f64> = shuffled(random, 2, 6).into_iter().map(|w| w as f64).collect();
    Some(match lesson {
        "water-filling" => wired(vertices(&[1.0; 5], &[1; 5]), &[1, 2, 2, 2, 3], random, sure),
        "ranking" => wired(vertices(&weights[..4], &[1; 4]), &[1, 2, 2, 2], random, sure),
        "theorem-4-1" => wired(vertices(&weights[..3], &[1; 4]), &[1, 2, 2, 2], random, uncertain),
        "lp-new" => wired(vertices(&weights[..2], &[2; 3]), &[1, 2, 2], random, uncertain),
        "b-matching" => {
            let mut doc = vertices(&[1.0; 3], &[1; 6]);
            for server in &mut doc.offline {
                server.capacity = Some(2.0.into());
            }
            wired(doc, &[1, 1, 1, 2, 2, 2], random, sure)
        }
        "adwords" => {
            let mut doc = vertices(&[1.0; 3], &[1; 4]);
            for advertiser in &mut doc.offline {
                advertiser.budget = Some(between(random, 6, 10).into());
            }
            wired(doc, &[1, 2, 2, 2], random, |random| (1.0, Some(between(random, 2, 5))))
        }
        _ => return None,
    })
}

/// Draws a variant in which neither the α alone nor the β alone will do.
pub(super) fn draw(lesson: &str, random: &mut RandomStream) -> Result<Certificate, Refusal> {
    first_fair(|| Certificate::new(Instance::new(graph(lesson, random)?)).with_target())
}

/// Two numbers, with enough digits to tell them apart if they differ.
fn apart(a: f64, b: f64) -> (String, String) {
    let both = |digits: usize| (significant(a, digits), significant(b, digits));
    (4..12).map(both).find(|(a, b)| a != b).unwrap_or_else(|| both(4))
}

impl Certificate {
    fn new(instance: Instance) -> Self {
        let graph = &instance.graph;
        let has_budget = |u: Offline| graph.initial[u].money.is_finite();
        let constraint = |v: Online, list: Vec<EdgeId>| {
            let (mut coefficients, mut right) = (Vec::new(), 0.0);
            for (edge, reached) in reach(graph, &list).map(|(e, reached)| (graph.edges[e], reached))
            {
                let used = if has_budget(edge.u) { edge.w } else { 1.0 };
                coefficients.push((edge.u, reached * edge.p * used));
                right += reached * edge.gain();
            }
            Constraint { v, list, coefficients, right }
        };
        let mut constraints = Vec::new();
        for v in graph.online() {
            let lists = arrangements(&Vec::from_iter(graph.edges_of(v)), graph.patience[v]);
            constraints.extend(lists.into_iter().skip(1).map(|list| constraint(v, list)));
        }
        let costs = graph.initial.iter().map(|u| u.money.min(u.matches)).collect();
        Self { instance, constraints, costs, target: 0.0, solution: Vec::new() }
    }

    /// These α, followed by the least β that make them feasible.
    fn completed(&self, alpha: &[f64]) -> Vec<f64> {
        let mut beta = vec![0.0; self.instance.graph.online_count()];
        for constraint in &self.constraints {
            let needed = constraint.right - constraint.offline_part(alpha);
            beta[constraint.v] = needed.max(beta[constraint.v]);
        }
        [alpha, &beta].concat()
    }

    /// The dual objective at these α and β.
    pub fn objective(&self, values: &[f64]) -> f64 {
        let costs = self.costs.iter().chain(std::iter::repeat(&1.0));
        values.iter().zip(costs).map(|(value, cost)| value * cost).sum()
    }

    /// Searches all integral α, so that the target owes nothing to an LP solver. `None` if the
    /// graph makes a question that is too easy.
    fn with_target(self) -> Option<Self> {
        let Instance { doc, graph, .. } = &self.instance;
        if graph.edges_by_offline().iter().any(Vec::is_empty) {
            return None;
        }
        // An α above its vertex's weight is of no use, and under a budget that weight is 1.
        let tops: Vec<f64> = doc.offline.iter().map(|u| u.weight.value).collect();
        let mut candidates = vec![Vec::new()];
        for &top in &tops {
            let longer = |start: &Vec<f64>| {
                Vec::from_iter((0..=top as u8).map(|next| [&start[..], &[next.into()]].concat()))
            };
            candidates = candidates.iter().flat_map(longer).collect();
        }
        let value = |alpha: &Vec<f64>| self.objective(&self.completed(alpha));
        let best = candidates.iter().min_by_key(|alpha| (value(alpha) * 1e6).round() as i64)?;
        let (least, obvious) = (value(best), value(&candidates[0]).min(value(&tops)));
        if !(1.101..1.301).contains(&(obvious / least)) {
            return None;
        }
        // With probabilities the optimum is hard to hit by hand, so the target leaves some room.
        let room =
            if graph.has_deterministic_edges() { 0.0 } else { 0.1 + (obvious - least) / 5.0 };
        let solution = self.completed(best);
        Some(Self { target: floor_to(least + room, 10.0), solution, ..self })
    }

    /// LP-new's dual calls the offline variables π.
    fn offline_letter(&self) -> &'static str {
        if self.instance.doc.has_patience_one() { "α" } else { "π" }
    }

    fn blanks(&self) -> Vec<Blank> {
        let graph = &self.instance.graph;
        let offline = graph.offline().map(|u| format!("{{a|{}}} of {u}", self.offline_letter()));
        let labels = offline.chain(graph.online().map(|v| format!("{{b|β}} of {v}")));
        labels.map(|label| Blank { label, start: String::new(), is_tick: false }).collect()
    }

    /// The violated constraints, each with its β and the least that would do.
    fn violated(&self, values: &[f64]) -> Vec<(&Constraint, f64, f64)> {
        let (alpha, beta) = values.split_at(self.costs.len());
        let rows = self.constraints.iter();
        let sides = rows.map(|row| (row, beta[row.v], row.right - row.offline_part(alpha)));
        sides.filter(|&(_, beta, needed)| beta + SLACK < needed).collect()
    }
}

fn violation_in_words(&(constraint, beta, needed): &(&Constraint, f64, f64)) -> String {
    let (v, ends) = (constraint.v, joined(constraint.coefficients.iter().map(|(u, _)| u), ", "));
    let place = match constraint.list.len() {
        1 => format!("The edge ({ends}, {v})"),
        _ => format!("The list ({ends})"),
    };
    let (beta, needed) = apart(beta, needed);
    format!("{place} needs β of {v} to be at least {needed}, and it is {beta}.")
}

impl Puzzle for Certificate {
    fn values(&self) -> Vec<(&'static str, String)> {
        vec![("target", short(self.target))]
    }

    fn form(&self, _: &[String]) -> Form {
        Form::Blanks(self.blanks())
    }

    fn exhibit(&self, entries: &[String], is_judged: bool) -> Exhibit {
        let mut picture =
            Picture::whole(&self.instance, Arrival::Fixed).limits_as_notes(&self.instance);
        let mut title = "The graph";
        if let Ok(values) = read_blanks(&self.blanks(), entries)
            && !entries.is_empty()
        {
            let offline = picture.offline.iter_mut().map(|node| (node, self.offline_letter()));
            let online = picture.online.iter_mut().map(|node| (node, "β"));
            for ((node, letter), &value) in offline.chain(online).zip(&values) {
                node.notes.push(format!("{letter} {}", precise(value)));
            }
            let violated = if is_judged { self.violated(&values) } else { Vec::new() };
            for &e in violated.iter().flat_map(|(constraint, ..)| &constraint.list) {
                picture.advance(e, LinkState::Violated);
                title = "The graph, with a cross on the edges of each violated constraint";
            }
        }
        exhibit(&self.instance, title, picture)
    }

    fn judge(&self, entries: &[String]) -> Result<Judgement, String> {
        let values = read_blanks(&self.blanks(), entries)?;
        if values.iter().all(|&value| value == 0.0) {
            return Err("Set the dual variables. An empty one counts as 0.".into());
        }
        let (violated, objective) = (self.violated(&values), self.objective(&values));
        let is_small = objective <= self.target + SLACK;
        let (found, target) = if is_small {
            (short(objective), short(self.target))
        } else {
            apart(objective, self.target)
        };
        let feedback = match violated.first() {
            Some(first) => format!(
                "The objective is *{found}*, but {} violated. {}",
                plural(violated.len(), "constraint is", "constraints are"),
                violation_in_words(first)
            ),
            None if is_small => format!(
                "The solution is feasible and its objective is *{found}*, so by weak duality OPT ≤ \
                 {target}."
            ),
            None => format!(
                "The solution is feasible, but its objective is *{found}*, which is above {target}."
            ),
        };
        Ok(Judgement { is_right: violated.is_empty() && is_small, feedback, detail: String::new() })
    }

    fn solution(&self) -> Entries {
        // On paper each value has at most two decimals.
        self.solution.iter().map(|value| ((value * 100.0).round() / 100.0).to_string()).collect()
    }
}
