//! What an algorithm records about itself, for a reader to see: ranks, an LP solution, scores and
//! so on.

use crate::model::id_key;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// Holds at most one value of each type. An algorithm declares the type in its own file, stores a
/// value while it plans, and reads it back when it explains the plan. So no other module needs to
/// know of a new kind of state.
///
/// Values are kept encoded, because a run travels from a worker to the page. Reading one decodes
/// it, so read it once outside a loop. Runs are never saved, and the encoding may change between
/// builds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct AlgorithmState(Vec<(u64, Box<[u8]>)>);

fn key_of<T>() -> u64 {
    id_key(std::any::type_name::<T>())
}

impl AlgorithmState {
    /// Replaces any earlier value of this type.
    pub fn set<T: Serialize>(&mut self, value: &T) {
        let key = key_of::<T>();
        // Writing to a vector cannot fail.
        let bytes = postcard::to_allocvec(value).unwrap_or_default();
        self.0.retain(|(other, _)| *other != key);
        self.0.reserve_exact(1);
        self.0.push((key, bytes.into()));
    }

    /// The value of this type, if the algorithm has recorded one.
    pub fn get<T: DeserializeOwned>(&self) -> Option<T> {
        let key = key_of::<T>();
        let (_, bytes) = self.0.iter().find(|(other, _)| *other == key)?;
        postcard::from_bytes(bytes).ok()
    }

    /// Whether nothing has been recorded.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// Each offline vertex's rank, in an algorithm that draws ranks. An infinite rank leaves the vertex
/// out of the graph.
#[derive(Serialize, Deserialize)]
pub(crate) struct Ranks(pub Vec<f64>);

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Budgets(Vec<f64>);

    #[test]
    fn two_types_of_the_same_shape_keep_their_own_values_on_the_way_to_the_page() {
        let mut state = AlgorithmState::default();
        state.set(&Budgets(vec![1.0]));
        assert!(state.get::<Ranks>().is_none());
        state.set(&Ranks(vec![0.5, f64::INFINITY]));
        state.set(&Budgets(vec![2.0]));
        let sent: AlgorithmState =
            postcard::from_bytes(&postcard::to_allocvec(&state).unwrap()).unwrap();
        assert_eq!(sent.get(), Some(Budgets(vec![2.0])));
        assert_eq!(sent.get::<Ranks>().unwrap().0, [0.5, f64::INFINITY]);
    }
}
