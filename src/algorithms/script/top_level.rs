//! The variables at the top of a script. They last for one run, so a script that changes one has a
//! memory.

use crate::algorithms::policy::{Offer, Visit};
use rhai::{Array, Dynamic, FnPtr, Map, Scope};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

/// Closures can capture each other, so a walk through a value stops after this many parts.
const MOST_PARTS: usize = 200_000;
const MOST_DEPTH: usize = 32;

struct Digest {
    hasher: DefaultHasher,
    parts: usize,
}

impl Digest {
    fn add_all<'a>(
        &mut self,
        mut values: impl ExactSizeIterator<Item = &'a Dynamic>,
        depth: usize,
    ) -> Option<()> {
        values.len().hash(&mut self.hasher);
        values.try_for_each(|value| self.add(value, depth + 1))
    }

    fn add(&mut self, value: &Dynamic, depth: usize) -> Option<()> {
        self.parts += 1;
        if self.parts > MOST_PARTS || depth > MOST_DEPTH {
            return None;
        }
        value.type_name().hash(&mut self.hasher);
        if let Some(items) = value.read_lock::<Array>() {
            self.add_all(items.iter(), depth)
        } else if let Some(entries) = value.read_lock::<Map>() {
            for key in entries.keys() {
                key.hash(&mut self.hasher);
            }
            self.add_all(entries.values(), depth)
        } else if let Some(function) = value.read_lock::<FnPtr>() {
            function.fn_name().hash(&mut self.hasher);
            self.add_all(function.curry().iter(), depth)
        } else if let Ok(number) = value.as_float() {
            number.to_bits().hash(&mut self.hasher);
            Some(())
        } else {
            // Rhai prints integers, text and ranges in full. An arrival or an option could hide a
            // change.
            if value.read_lock::<Offer>().is_some() || value.read_lock::<Rc<Visit>>().is_some() {
                return None;
            }
            format!("{:?}", value.flatten_clone()).hash(&mut self.hasher);
            Some(())
        }
    }
}

/// A hash of the variables' values, by which a change is noticed. `None` if they hold something
/// that cannot be compared.
pub(super) fn digest(scope: &Scope) -> Option<u64> {
    let mut digest = Digest { hasher: DefaultHasher::new(), parts: 0 };
    for (_, _, value) in scope.iter_raw() {
        digest.add(value, 0)?;
    }
    Some(digest.hasher.finish())
}
