//! What an offline vertex has left of its capacity, its budget and its patience.

use super::Picture;
use crate::display::markup::plural;
use crate::lp::OfflineDuals;
use crate::model::{
    Instance, Offline, Remaining, fixed, grouped, named_enum, precise, significant,
};
use serde::{Deserialize, Serialize};

named_enum! {
    /// A limit on an offline vertex. The title is the symbol of its dual variable in LP-new.
    pub(crate) enum Limit {
        Capacity = "capacity", "π";
        Budget = "budget", "θ";
        Patience = "patience", "ρ";
    }
}

impl Limit {
    fn of(self, remaining: &Remaining) -> f64 {
        match self {
            Limit::Capacity => remaining.matches,
            Limit::Budget => remaining.money,
            Limit::Patience => remaining.probes,
        }
    }
}

/// One limit of an offline vertex, as it stands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Meter {
    pub limit: Limit,
    pub all: f64,
    pub left: f64,
    /// The graph's unit, if it is a sign that stands before a number.
    sign: String,
    /// Its dual variable with its `data-quantity`, once LP-new is solved.
    pub dual: Option<(f64, String)>,
}

impl Meter {
    /// The meters of `u` before the first arrival. Where no vertex can be matched twice, a capacity
    /// of 1 goes without saying.
    pub(super) fn all_of(Instance { doc, graph, .. }: &Instance, u: Offline) -> Vec<Meter> {
        let meter = |&limit: &Limit| {
            let all = limit.of(&graph.initial[u]);
            let is_shown =
                all.is_finite() && (graph.has_capacities_or_budgets() || limit != Limit::Capacity);
            is_shown.then(|| Meter {
                limit,
                all,
                left: all,
                sign: doc.vocabulary.sign(),
                dual: None,
            })
        };
        Limit::ALL.iter().filter_map(meter).collect()
    }

    pub(super) fn set(&mut self, remaining: &Remaining) {
        self.left = self.limit.of(remaining);
    }

    /// Ways to say how it stands, from the longest to the shortest.
    pub fn wordings(&self) -> [String; 3] {
        match self.limit {
            Limit::Capacity => {
                let [used, all] = [self.all - self.left, self.all].map(grouped);
                [
                    format!("{used} of {all} filled"),
                    format!("{used} of {all}"),
                    format!("{used}/{all}"),
                ]
            }
            Limit::Budget => {
                let all = format!("{}{}", self.sign, precise(self.all));
                let left = if self.left == self.all {
                    all.clone()
                } else {
                    format!("{}{}", self.sign, significant(self.left, 6))
                };
                [format!("{left} of {all} left"), format!("{left} left"), left]
            }
            Limit::Patience => {
                let probes = plural(self.left as usize, "probe", "probes");
                [format!("{probes} left"), probes, format!("ℓ {}", grouped(self.left))]
            }
        }
    }

    /// Its dual variable as it is written, such as "θ 0.50".
    pub fn dual_label(&self) -> Option<String> {
        let (value, _) = self.dual.as_ref()?;
        Some(format!("{} {}", self.limit.title(), fixed(*value, 2)))
    }

    /// All of it in words, for a screen reader or a table.
    pub fn description(&self) -> String {
        let [state, ..] = self.wordings();
        let dual = self.dual_label().map_or(String::new(), |dual| format!(" ({dual})"));
        format!("{} {state}{dual}", self.limit.name())
    }
}

impl Picture {
    /// Puts the dual variables of LP-new beside the meters. `duals` is indexed as in the instance.
    pub fn with_limit_duals(mut self, instance: &Instance, duals: &[OfflineDuals]) -> Self {
        for node in &mut self.offline {
            let (id, duals) = (instance.offline_id(Offline(node.index)), &duals[node.index]);
            for meter in &mut node.meters {
                let (name, value) = match meter.limit {
                    Limit::Capacity => ("pi", duals.capacity),
                    Limit::Budget => ("theta", duals.budget),
                    Limit::Patience => ("rho", duals.patience),
                };
                meter.dual = Some((value, format!("{name}:{id}")));
            }
        }
        self
    }
}
