//! The rules that widen the paper's model, and the check that keeps a graph away from code that
//! does not know them.
//!
//! Rules are denied by default. Each algorithm, LP, benchmark, lesson and export states the
//! [`Rules`] that it supports, and [`Graph::check_rules`] refuses any other by name.

use super::{Graph, Refusal, listed, named_enum};
use std::fmt;
use std::ops::Deref;

named_enum! {
    /// One way in which a graph can go beyond the paper's model. The title fits into a sentence.
    pub(crate) enum Rule {
        /// Some offline vertex can be matched a limited number of times, but more than once.
        Capacity = "capacity", "capacities";
        /// Some offline vertex pays for its matches out of a budget.
        Budget = "budget", "budgets";
        /// Some offline vertex can be probed only a limited number of times.
        OfflinePatience = "offline-patience", "offline patience";
        /// Some online vertex pays for its probes out of a probe budget.
        ProbeCosts = "probe-costs", "probe costs";
        /// Some online vertex may leave after a failed probe.
        Leaving = "leaving", "leaving";
        /// The online vertices are types, and a log says how often and in which order they arrive.
        Log = "log", "a log of arrivals";
    }
}

/// A set of rules. It prints as a phrase, such as "capacities and budgets".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rules(u8);

impl Rules {
    /// The paper's model.
    pub const NONE: Rules = Rules(0);
    /// Today's rules. They are listed, so that a new one is refused until it is added here.
    pub const WIDER_MODEL: Rules = Rules::of(&[
        Rule::Capacity,
        Rule::Budget,
        Rule::OfflinePatience,
        Rule::ProbeCosts,
        Rule::Leaving,
        Rule::Log,
    ]);
    /// A log alone, which only says who arrives.
    pub const LOG: Rules = Rules::of(&[Rule::Log]);

    /// The rules under which an offline vertex is more than matched or unmatched.
    pub const OFFLINE: Rules = Rules::of(&[Rule::Capacity, Rule::Budget, Rule::OfflinePatience]);

    /// The set of these rules.
    pub const fn of(rules: &[Rule]) -> Rules {
        match rules {
            [] => Rules::NONE,
            [first, rest @ ..] => Rules(1 << *first as u8 | Rules::of(rest).0),
        }
    }

    /// Whether the set holds this rule.
    pub fn has(self, rule: Rule) -> bool {
        self.overlaps(Rules::of(&[rule]))
    }

    /// Whether the two sets have a rule in common.
    pub fn overlaps(self, other: Rules) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether this is the paper's model.
    pub fn is_empty(self) -> bool {
        self == Rules::NONE
    }

    /// Whether a turn is played as in the paper. A log only says who arrives.
    pub fn is_at_most_a_log(self) -> bool {
        self.without(Rules::LOG).is_empty()
    }

    /// The rules of this set that are not in `other`.
    pub const fn without(self, other: Rules) -> Rules {
        Rules(self.0 & !other.0)
    }

    /// The rules in the order of their declaration.
    pub fn iter(self) -> impl Iterator<Item = Rule> {
        Rule::ALL.iter().copied().filter(move |&rule| self.has(rule))
    }
}

impl FromIterator<Rule> for Rules {
    fn from_iter<I: IntoIterator<Item = Rule>>(rules: I) -> Self {
        Rules::of(&Vec::from_iter(rules))
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&listed(&Vec::from_iter(self.iter().map(Rule::title))))
    }
}

/// A graph in the paper's model: every vertex is matched at most once, and patience is the only
/// limit on probes. Code that relies on this takes the type, which only
/// [`Graph::in_paper_model`] can make.
#[derive(Clone, Copy)]
pub(crate) struct PaperGraph<'a>(&'a Graph);

impl<'a> PaperGraph<'a> {
    /// The graph itself, for as long as it lives.
    pub fn get(self) -> &'a Graph {
        self.0
    }
}

impl Deref for PaperGraph<'_> {
    type Target = Graph;

    fn deref(&self) -> &Graph {
        self.0
    }
}

impl Graph {
    /// Refuses the graph if it uses a rule outside `supported`. The message begins with `subject`,
    /// and names each such rule.
    pub fn check_rules(&self, subject: &str, supported: Rules) -> Result<(), Refusal> {
        let unsupported = self.rules().without(supported);
        if unsupported.is_empty() {
            return Ok(());
        }
        Err(Refusal::Unsuited(format!("{subject} does not support a graph with {unsupported}.")))
    }

    /// The graph, if it uses no rule.
    pub fn in_paper_model(&self) -> Option<PaperGraph<'_>> {
        self.rules().is_empty().then_some(PaperGraph(self))
    }
}
