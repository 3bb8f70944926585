//! The validated instance, its numeric graph, the arrival models and the seeded world.

mod affordable;
mod builder;
pub(crate) mod combinatorics;
mod components;
pub(crate) mod probing;
mod edit;
mod error;
mod few_probes;
mod graph;
mod instance;
pub(crate) mod limits;
mod number;
mod printing;
mod quantity;
mod random_stream;
mod refusal;
mod remaining;
mod rules;
mod sorting;
mod star;
pub(crate) mod interval_text;
mod ratio;
pub(crate) mod stopping;
mod verdict;
mod vocabulary;
mod world;

pub(crate) use affordable::too_many_lists;
pub(crate) use builder::Builder;
pub(crate) use edit::Edit;
pub use error::Error;
pub(crate) use error::{Cause, Problems, quote};
pub(crate) use graph::{Edge, EdgeId, Graph, Offline, Online, Vertex, tied};
pub use instance::Instance;
pub(crate) use instance::{Document, EdgeEntry, Log, Names, OfflineEntry, OnlineEntry};
pub(crate) use number::{Field, Number, doubtful_mark, with_decimal_point};
pub(crate) use printing::{fixed, grouped, listed, precise, rounded_down, short, significant};
pub use quantity::Quantity;
pub(crate) use random_stream::RandomStream;
pub(crate) use ratio::Ratio;
pub(crate) use refusal::Refusal;
pub(crate) use remaining::{Inventory, Remaining, same_amount};
pub(crate) use rules::{PaperGraph, Rule, Rules};
pub(crate) use sorting::sort_by_number;
pub(crate) use star::{Star, covers};
pub(crate) use verdict::{Verdict, difference_in_words};
pub(crate) use vocabulary::{Noun, Term, Vocabulary};
pub use world::Arrival;
pub(crate) use world::{Arriver, Purpose, RandomSource, TypeSampler, World, id_key};

/// 1 − 1/e, the paper's F.
pub(crate) const F: f64 = 1.0 - 1.0 / std::f64::consts::E;

/// Declares an enum whose variants have a stable name for links, flags and JSON, and a title for
/// people.
macro_rules! named_enum {
    (
        $(#[$meta:meta])*
        $vis:vis enum $name:ident {
            $($(#[$doc:meta])* $variant:ident = $key:literal, $title:literal;)+
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[derive(serde::Serialize, serde::Deserialize)]
        $vis enum $name { $($(#[$doc])* #[serde(rename = $key)] $variant),+ }

        // Not every enum needs every accessor.
        #[allow(dead_code)]
        impl $name {
            /// Every variant, in the order of declaration.
            pub(crate) const ALL: &'static [$name] = &[$($name::$variant),+];

            /// The stable name used in links, flags and JSON.
            $vis const fn name(self) -> &'static str {
                match self { $($name::$variant => $key),+ }
            }

            /// The name that people see.
            pub(crate) fn title(self) -> &'static str {
                match self { $($name::$variant => $title),+ }
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::model::Error;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                Self::ALL.iter().copied().find(|item| item.name() == text).ok_or_else(|| {
                    let known = [$($key),+].join(", ");
                    let quoted = $crate::model::quote(text);
                    $crate::model::Error::new(format!("{quoted} is not one of: {known}"))
                })
            }
        }
    };
}
pub(crate) use named_enum;
