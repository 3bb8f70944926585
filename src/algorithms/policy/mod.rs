//! Algorithms that users write: the public trait, and what it shares with scripts.

mod planner;
mod prices;
mod visit;

use crate::model::Refusal;
use crate::model::stopping::checkpoint;
use crate::run::Reads;
pub(crate) use planner::{UserAlgorithm, UserPlanner};
pub use prices::Prices;
pub use visit::{Offer, Visit};

/// An online algorithm of your own. Give it to
/// [`Instance::run_policy`](crate::Instance::run_policy) or
/// [`Instance::expected_value_of`](crate::Instance::expected_value_of).
///
/// ```
/// use probelab::{Arrival, Instance, Offer, Policy, Quantity, Visit};
///
/// /// Probes the heaviest available neighbours first.
/// struct Heaviest;
///
/// impl Policy for Heaviest {
///     type Memory = ();
///
///     fn plan(&self, visit: &Visit, _: &mut ()) -> Vec<Offer> {
///         let mut list = visit.options().to_vec();
///         list.sort_by(|a, b| b.w().total_cmp(&a.w()));
///         list
///     }
/// }
///
/// let instance = Instance::read("online,offline,p,weight\nann,ring,1/4,8\nann,hat,1,3")?;
/// assert_eq!(instance.expected_value_of(&Heaviest, Arrival::Random), Quantity::Exact(2.0));
/// let matches = instance.run_policy(&Heaviest, Arrival::Random, 7)?;
/// assert!(matches.iter().all(|&(offline, _, _)| offline == "ring"));
/// # Ok::<(), probelab::Error>(())
/// ```
pub trait Policy {
    /// What the policy remembers from one arrival to the next. Each run starts with the default.
    /// An exact expected value needs `()` here, or else [`Policy::is_stateless`].
    type Memory: Default;

    /// The options to probe, in order. Probing stops at the first active edge, or when patience
    /// runs out or the vertex leaves. An option that it cannot afford by then is skipped.
    ///
    /// The answer must depend on `self`, `visit` and `memory` alone, because probelab may cache it.
    fn plan(&self, visit: &Visit, memory: &mut Self::Memory) -> Vec<Offer>;

    /// Whether its answers so far in this run have depended on nothing but their visits. Only then
    /// are they cached, and can its expected value be exact. By default that is so if `Memory` has
    /// no size.
    fn is_stateless(&self, _memory: &Self::Memory) -> bool {
        size_of::<Self::Memory>() == 0
    }
}

/// A [`Policy`] together with its memory of the current run.
pub(crate) struct PolicyWithMemory<'a, P: Policy> {
    policy: &'a P,
    memory: P::Memory,
    /// What it is taken to spend on each option, in the steps of the work budget.
    option_cost: usize,
    /// The work done since `take_cost` was last called.
    cost: usize,
}

impl<'a, P: Policy> PolicyWithMemory<'a, P> {
    pub fn new(policy: &'a P, option_cost: usize) -> Self {
        Self { policy, memory: P::Memory::default(), option_cost, cost: 0 }
    }
}

impl<P: Policy> UserAlgorithm for PolicyWithMemory<'_, P> {
    fn forget(&mut self) {
        self.memory = P::Memory::default();
    }

    fn choose(&mut self, visit: Visit, _: Option<&mut Vec<String>>) -> Result<Vec<Offer>, Refusal> {
        checkpoint();
        self.cost = self.cost.saturating_add(self.option_cost * (2 + visit.options().len()));
        let list = self.policy.plan(&visit, &mut self.memory);
        if !self.policy.is_stateless(&self.memory) {
            visit.note(Reads::More("its memory"));
        }
        Ok(list)
    }

    fn take_cost(&mut self) -> usize {
        std::mem::take(&mut self.cost)
    }
}
