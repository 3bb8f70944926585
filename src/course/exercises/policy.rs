//! "Beat the algorithm": a policy for a small known graph, given as one decision for each situation
//! that it can reach. Its expected weight is summed exactly over those situations.

use super::graphs::{between, exhibit, expected, floor_to, join, shuffled, vertices};
use super::{Decision, Entries, Exhibit, Form, Judgement, Puzzle, first_fair};
use crate::algorithms::script::ScriptSource;
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::evaluation::{WorkBudget, states};
use crate::display::figures::Picture;
use crate::display::markup::{joined, plural};
use crate::model::combinatorics::arrangements;
use crate::model::probing::reach;
use crate::model::{
    Arrival, Document, EdgeId, Instance, Offline, Online, RandomStream, Refusal, fixed, listed,
    rounded_down, short,
};
use crate::run::Playable;
use std::collections::BTreeMap;

/// The target lies this far along the way from the algorithm's value to the best online policy's.
const SHARE_OF_THE_GAP: f64 = 0.8;

/// The arrival in this position, counted from 0, is `v` and finds these vertices available.
struct Situation {
    position: usize,
    v: Online,
    available: Vec<Offline>,
}

/// A graph, the algorithm to beat on it, and the expected weight to reach.
pub(super) struct Contest {
    pub instance: Instance,
    pub arrival: Arrival,
    rival_value: f64,
    target: f64,
}

/// A complete graph with distinct edge weights. With vertex weights most variants would have the
/// same answer.
fn complete(random: &mut RandomStream, offline: usize, patience: &[usize]) -> Document {
    let mut doc = vertices(&vec![1.0; offline], patience);
    let pairs = (0..patience.len()).flat_map(|v| (0..offline).map(move |u| (v, u)));
    for ((v, u), weight) in pairs.zip(shuffled(random, 2, 12)) {
        join(&mut doc, u, v, between(random, 2, 9) / 10.0, Some(weight as f64));
    }
    doc
}

/// Draws a variant in which the best online policy earns 8% to 16% more than the algorithm.
pub(super) fn draw(lesson: &str, random: &mut RandomStream) -> Result<Contest, Refusal> {
    let greedy = Algorithm::DpGreedy;
    let (offline, patience, arrival, rival): (_, &[usize], _, _) = match lesson {
        "prophet-inequality" => (1, &[1; 5], Arrival::Fixed, Algorithm::Threshold),
        "model" => (2, &[2, 1, 1], Arrival::Fixed, greedy),
        "theorem-7" => (2, &[1; 3], Arrival::Fixed, greedy),
        "theorem-8-6" => (1, &[1; 3], Arrival::Iid, greedy),
        _ => return Err("This walkthrough has no algorithm to beat.".into()),
    };
    first_fair(|| {
        let instance = Instance::new(complete(random, offline, patience));
        let rival_value = expected(&instance.graph, rival, arrival)?;
        // The script that a learner starts from must not be an answer.
        let one_probe = expected(&instance.graph, Algorithm::StochasticGreedy, arrival)?;
        let contest = Contest { instance, arrival, rival_value, target: 0.0 };
        let to_beat = rival_value.max(one_probe);
        let gap = contest.best_from(0, &contest.all_offline()) - to_beat;
        let target = floor_to(to_beat + SHARE_OF_THE_GAP * gap, 100.0);
        (0.080_001..0.160_001).contains(&(gap / to_beat)).then_some(Contest { target, ..contest })
    })
}

fn without(available: &[Offline], u: Offline) -> Vec<Offline> {
    available.iter().copied().filter(|&other| other != u).collect()
}

impl Contest {
    fn all_offline(&self) -> Vec<Offline> {
        self.instance.graph.offline().collect()
    }

    /// What may happen in this position, each with its probability. There is nothing to decide
    /// after the last arrival, or once no vertex is available.
    fn situations(&self, position: usize, available: &[Offline]) -> Vec<(Situation, f64)> {
        let count = self.instance.graph.online_count();
        let (arrivals, probability) = match self.arrival {
            _ if position == count || available.is_empty() => return Vec::new(),
            Arrival::Iid => (0..count, 1.0 / count as f64),
            _ => (position..position + 1, 1.0),
        };
        let situation =
            |v: usize| Situation { position, v: Online(v), available: available.into() };
        arrivals.map(|v| (situation(v), probability)).collect()
    }

    /// The lists that the arrival may probe, of which the first is empty.
    fn lists(&self, Situation { v, available, .. }: &Situation) -> Vec<Vec<EdgeId>> {
        let graph = &self.instance.graph;
        let edges = available.iter().filter_map(|&u| graph.find_edge(u, *v));
        arrangements(&Vec::from_iter(edges), graph.patience[*v])
    }

    /// The ways in which probing a list can end: the probability, the weight that is earned, and
    /// who is still available.
    fn outcomes(&self, situation: &Situation, list: &[EdgeId]) -> Vec<(f64, f64, Vec<Offline>)> {
        let graph = &self.instance.graph;
        let success = |(e, reached): (EdgeId, f64)| {
            let edge = graph.edges[e];
            (reached * edge.p, edge.w, without(&situation.available, edge.u))
        };
        let all_fail = list.iter().map(|&e| 1.0 - graph.edges[e].p).product();
        reach(graph, list)
            .map(success)
            .chain([(all_fail, 0.0, situation.available.clone())])
            .collect()
    }

    /// The optimal list, with the expected weight from here on, by backward induction.
    fn best_list(&self, situation: &Situation) -> (f64, Vec<EdgeId>) {
        let valued = |list: Vec<EdgeId>| {
            let then = |(p, w, left): (f64, f64, Vec<Offline>)| {
                p * (w + self.best_from(situation.position + 1, &left))
            };
            (self.outcomes(situation, &list).into_iter().map(then).sum::<f64>(), list)
        };
        let lists = self.lists(situation).into_iter().map(valued);
        lists.max_by(|(a, _), (b, _)| a.total_cmp(b)).unwrap_or_default()
    }

    fn best_from(&self, position: usize, available: &[Offline]) -> f64 {
        let situations = self.situations(position, available);
        situations.iter().map(|(situation, p)| p * self.best_list(situation).0).sum()
    }

    /// The entry for probing `list`. For example, `3v2/12>21` says that if the third arrival is v₂
    /// and finds u₁ and u₂ available, it probes u₂ and then u₁.
    fn entry(&self, Situation { position, v, available }: &Situation, list: &[EdgeId]) -> String {
        let available = joined(available.iter().map(|u| u.0 + 1), "");
        let list = joined(list.iter().map(|&e| self.instance.graph.edges[e].u.0 + 1), "");
        format!("{}v{}/{available}>{list}", position + 1, v.0 + 1)
    }

    /// Follows a policy forwards through every situation that it reaches, and returns its expected
    /// weight. A situation in which it gives no list leads nowhere.
    fn follow(&self, mut policy: impl FnMut(&Situation) -> Option<Vec<EdgeId>>) -> f64 {
        let mut states = BTreeMap::from([(self.all_offline(), 1.0)]);
        let mut earned = 0.0;
        for position in 0..self.instance.graph.online_count() {
            for (available, mass) in std::mem::take(&mut states) {
                for (situation, arrives) in self.situations(position, &available) {
                    let Some(list) = policy(&situation) else { continue };
                    for (p, w, left) in self.outcomes(&situation, &list) {
                        earned += mass * arrives * p * w;
                        *states.entry(left).or_default() += mass * arrives * p;
                    }
                }
            }
        }
        earned
    }

    fn entered_list(&self, situation: &Situation, entries: &[String]) -> Option<Vec<EdgeId>> {
        self.lists(situation)
            .into_iter()
            .find(|list| entries.contains(&self.entry(situation, list)))
    }

    fn decision(&self, situation: &Situation) -> Decision {
        let Situation { position, v, available } = situation;
        let who = match self.arrival {
            Arrival::Iid => format!("Round {} brings {v}, which", position + 1),
            _ => v.to_string(),
        };
        let only = if available.len() < self.instance.graph.offline_count() { "only " } else { "" };
        let available = listed(&Vec::from_iter(available.iter().map(Offline::to_string)));
        let option = |list: Vec<EdgeId>| {
            let ends = joined(list.iter().map(|&e| self.instance.graph.edges[e].u), ", then ");
            let label = if list.is_empty() { "pass".into() } else { format!("probe {ends}") };
            (label, self.entry(situation, &list))
        };
        Decision {
            situation: format!("{who} finds {only}{available} available"),
            options: self.lists(situation).into_iter().map(option).collect(),
        }
    }

    /// The decisions that a script makes in the situations that it reaches.
    pub fn decisions_of(&self, script: &str) -> Result<Entries, Refusal> {
        let graph = &self.instance.graph;
        let setup = Setup {
            script: ScriptSource::new(script),
            ..Setup::new(Algorithm::Script, self.arrival)
        };
        let add = |entries: &mut Entries, visit: states::Situation| {
            let available = graph.offline().filter(|&u| visit.inventory.available()[u]).collect();
            let situation = Situation { position: visit.position, v: visit.v, available };
            if !situation.available.is_empty() {
                entries.push(self.entry(&situation, visit.list));
            }
        };
        let (planner, work) = (&mut *setup.planner(graph)?, &mut WorkBudget::standard());
        let (entries, _) = states::sum(graph, planner, self.arrival, work, Vec::new(), &add)?.ok_or(
            "Here a plan may depend only on the arrival, its index and its options. This script \
             also uses randomness, memory, the time, a rank or a load.",
        )?;
        Ok(entries)
    }
}

impl Puzzle for Contest {
    fn values(&self) -> Vec<(&'static str, String)> {
        vec![("rival", fixed(self.rival_value, 2)), ("target", short(self.target))]
    }

    fn form(&self, entries: &[String]) -> Form {
        let mut decisions = Vec::new();
        self.follow(|situation| {
            decisions.push(self.decision(situation));
            self.entered_list(situation, entries)
        });
        Form::Decisions(decisions)
    }

    fn exhibit(&self, _: &[String], _: bool) -> Exhibit {
        exhibit(&self.instance, "The graph", Picture::whole(&self.instance, self.arrival))
    }

    fn judge(&self, entries: &[String]) -> Result<Judgement, String> {
        let is_plain = |c: char| c.is_ascii_digit() || "v/>".contains(c);
        if !entries.iter().all(|entry| entry.chars().all(is_plain)) {
            return Err("The answer has an entry that is no decision.".into());
        }
        let mut open = 0;
        let value = self.follow(|situation| {
            let list = self.entered_list(situation, entries);
            open += usize::from(list.is_none());
            list
        });
        if open > 0 {
            let open = plural(open, "situation has", "situations have");
            return Err(format!("Go on: {open} no decision yet."));
        }
        let is_right = value + 1e-12 >= self.target;
        let feedback = format!(
            "This policy earns *{}* in expectation, which {} the target of {}.",
            rounded_down(value, 3),
            if is_right { "reaches" } else { "is below" },
            short(self.target)
        );
        Ok(Judgement { is_right, feedback, detail: String::new() })
    }

    fn solution(&self) -> Entries {
        let mut entries = Vec::new();
        self.follow(|situation| {
            let (_, list) = self.best_list(situation);
            entries.push(self.entry(situation, &list));
            Some(list)
        });
        entries
    }
}
