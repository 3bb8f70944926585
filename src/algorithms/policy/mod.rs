//! Algorithms that users write: the public trait, and what it shares with scripts.

mod planner;
mod visit;

use crate::model::Refusal;
use crate::run::Reads;
pub(crate) use planner::{UserAlgorithm, UserPlanner};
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
    /// Only a policy with `()` here can have its expected value computed exactly.
    type Memory: Default;

    /// The options to probe, in order. Probing stops at the first active edge, or when patience
    /// runs out or the vertex leaves. An option that it cannot afford by then is skipped.
    ///
    /// The answer must depend on `self`, `visit` and `memory` alone, because probelab may cache it.
    fn plan(&self, visit: &Visit, memory: &mut Self::Memory) -> Vec<Offer>;
}

/// A [`Policy`] together with its memory of the current run.
pub(crate) struct PolicyWithMemory<'a, P: Policy>(pub &'a P, pub P::Memory);

impl<P: Policy> UserAlgorithm for PolicyWithMemory<'_, P> {
    fn forget(&mut self) {
        self.1 = P::Memory::default();
    }

    fn choose(&mut self, visit: Visit, _: Option<&mut Vec<String>>) -> Result<Vec<Offer>, Refusal> {
        if size_of::<P::Memory>() > 0 {
            visit.note(Reads::More("its memory"));
        }
        Ok(self.0.plan(&visit, &mut self.1))
    }
}
