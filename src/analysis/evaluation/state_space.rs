//! What all the offline vertices have left, packed into one number for the exact recursions.
//!
//! Each vertex has a field of bits. There 0 means that it is no longer available, and 1 that it is
//! untouched. Whatever else it can have left is numbered when it is first met. A vertex that can be
//! matched only once needs one bit, so in the paper's model a state is the set of available
//! vertices.

use crate::model::combinatorics::all_of;
use crate::model::{Edge, Graph, Inventory, Offline, Remaining};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// One field for each offline vertex.
pub(crate) type OfflineState = u128;

/// No work budget is enough to use up a wider field.
const WIDEST: usize = 24;

struct Field {
    shift: usize,
    mask: OfflineState,
    /// What the vertex has left under the codes from 1 on.
    known: IndexMap<[u64; 3], Remaining, FxBuildHasher>,
}

/// The numbering of the states of one graph.
pub(crate) struct StateSpace {
    fields: Vec<Field>,
}

impl StateSpace {
    /// `None` if there are too many offline vertices.
    pub fn new(graph: &Graph) -> Option<Self> {
        let is_simple = |initial: &Remaining| *initial == Remaining::ONE_MATCH;
        let simple = graph.initial.iter().filter(|&initial| is_simple(initial)).count();
        let spare = (OfflineState::BITS as usize).checked_sub(simple)?;
        let wide = spare.checked_div(graph.offline_count() - simple).unwrap_or(WIDEST).min(WIDEST);
        if wide == 0 {
            return None;
        }
        let (mut fields, mut shift) = (Vec::new(), 0);
        for initial in &graph.initial {
            let width = if is_simple(initial) { 1 } else { wide };
            let known = IndexMap::from_iter([(initial.key(), *initial)]);
            fields.push(Field { shift, mask: all_of(width)? << shift, known });
            shift += width;
        }
        Some(Self { fields })
    }

    /// The state before the first arrival.
    pub fn start(&self) -> OfflineState {
        self.fields.iter().fold(0, |state, field| state | 1 << field.shift)
    }

    /// The bits of `u`. They are all 0 in a state where it is not available.
    pub fn mask(&self, u: Offline) -> OfflineState {
        self.fields[u].mask
    }

    /// What `u` has left, if it is available.
    #[inline]
    pub fn remaining(&self, state: OfflineState, u: Offline) -> Option<Remaining> {
        let Field { shift, mask, known } = &self.fields[u];
        let code = ((state & mask) >> shift) as usize;
        known.get_index(code.checked_sub(1)?).map(|(_, &remaining)| remaining)
    }

    /// What a match along `edge` would earn, which is 0 if its offline end is not available.
    #[inline]
    pub fn earning(&self, state: OfflineState, edge: &Edge) -> f64 {
        self.remaining(state, edge.u).map_or(0.0, |remaining| remaining.earning(edge.w))
    }

    /// The state after a probe of `edge`. `None` if its offline end is not available, or has had
    /// more different amounts left than its field can number.
    #[inline]
    pub fn after(
        &mut self,
        state: OfflineState,
        edge: &Edge,
        is_active: bool,
    ) -> Option<OfflineState> {
        let before = self.remaining(state, edge.u)?;
        if !is_active && before.probes.is_infinite() {
            return Some(state);
        }
        let left = before.after_probe(edge.w, is_active);
        let Field { shift, mask, known } = &mut self.fields[edge.u];
        let mut code = 0;
        if left.is_available() {
            let entry = known.entry(left.key());
            code = entry.index() as OfflineState + 1;
            entry.or_insert(left);
        }
        (code <= *mask >> *shift).then(|| state & !*mask | code << *shift)
    }

    /// Changes `inventory` from the state `from` to the state `to`.
    pub fn unpack(&self, from: OfflineState, to: OfflineState, inventory: &mut Inventory) {
        let mut changed = from ^ to;
        while changed != 0 {
            let bit = changed.trailing_zeros() as usize;
            let u = Offline(self.fields.partition_point(|field| field.shift <= bit) - 1);
            inventory.set(u, self.remaining(to, u).unwrap_or(Remaining::new(0.0, 0.0, 0.0)));
            changed &= !self.mask(u);
        }
    }
}
