//! The built-in examples: an instance, what to notice in it, and settings that show that.

use crate::algorithms::Algorithm::{
    self, BalanceSwor, DpGreedy, GreedyProbe, LpRounding, Ranking, Secretary, StochasticGreedy,
};
use crate::experiments::{Family, Generator, Scouts};
use crate::model::Arrival::{self, Fixed, Iid, Random};
use crate::model::Document;
use crate::settings::{Settings, View};

pub(crate) struct Example {
    pub name: &'static str,
    pub title: &'static str,
    pub notice: &'static str,
    source: Source,
    shown: (Algorithm, Arrival, u64, View),
}

enum Source {
    File(&'static str),
    Generated(Family, usize),
}

macro_rules! example {
    ($name:literal, $title:literal, $notice:literal, $shown:expr) => {
        example!(
            $name,
            $title,
            $notice,
            $shown,
            Source::File(include_str!(concat!("../../static/examples/", $name, ".json")))
        )
    };
    ($name:literal, $title:literal, $notice:literal, $shown:expr, $source:expr) => {
        Example { name: $name, title: $title, notice: $notice, source: $source, shown: $shown }
    };
}

pub(crate) const ALL: &[Example] = &[
    example!(
        "first-look",
        "A first look",
        "Each arrival gets one probe, and greedy spends it on the best weight × chance.",
        (StochasticGreedy, Random, 891, View::Run)
    ),
    example!(
        "pushed-aside",
        "Pushed aside",
        "The arrivals want the same vertices, so one match can push the next arrival down its ranking.",
        (StochasticGreedy, Random, 1, View::Run)
    ),
    example!(
        "greedy-half",
        "Greedy earns half",
        "In this order v₁ takes the only neighbour of v₂. Swap the two on the timeline and both are matched.",
        (StochasticGreedy, Fixed, 7, View::Run)
    ),
    example!(
        "triangle",
        "The upper triangle",
        "Early arrivals use up what late ones need. A random order lifts greedy from 2 matches to 2.79.",
        (StochasticGreedy, Fixed, 7, View::Run)
    ),
    example!(
        "uneven-levels",
        "Rising water",
        "Each arrival pours one unit into its lowest neighbours, and then draws one of them by its share.",
        (BalanceSwor, Fixed, 7, View::Run)
    ),
    example!(
        "ranks-and-weights",
        "Ranks and weights",
        "Ranking discounts each weight by a random rank. Tap an edge to see its critical rank.",
        (Ranking, Fixed, 7, View::Run)
    ),
    example!(
        "sure-edges",
        "Sure edges",
        "With every probability at 1, the first probe always succeeds and patience changes nothing.",
        (DpGreedy, Random, 891, View::Run)
    ),
    example!(
        "prophet-is-too-strong",
        "The prophet is too strong",
        "One probe finds an active edge with chance 0.2. A prophet who sees them all finds one with chance 0.67.",
        (StochasticGreedy, Random, 19, View::Bounds)
    ),
    example!(
        "example-4-3",
        "Example 4.3: the LP overshoots",
        "The LP counts the one offline vertex as surely matched, yet all five probes can fail.",
        (StochasticGreedy, Random, 74, View::Run),
        Source::Generated(Family::Example43, 5)
    ),
    example!(
        "example-4-4",
        "Example 4.4: LP-old is loose",
        "LP-old lets each vertex probe all three edges, even after a success. LP-new does not.",
        (GreedyProbe, Random, 10, View::Bounds),
        Source::Generated(Family::Example44, 3)
    ),
    example!(
        "example-4-4-large",
        "Example 4.4 at n = 30",
        "Written out, LP-new would have over 10³⁴ variables. One list for each vertex solves it.",
        (GreedyProbe, Random, 7, View::Bounds),
        Source::Generated(Family::Example44, 30)
    ),
    example!(
        "one-chance-each",
        "One chance for each arrival",
        "Each online vertex has one probability, so GreedyProbe keeps 1 − 1/e with patience.",
        (GreedyProbe, Random, 891, View::Run)
    ),
    example!(
        "greedy-probe-trap",
        "GreedyProbe's trap",
        "It probes the sure light edge first, and never tries the four heavy ones. Switch to DPGreedy.",
        (GreedyProbe, Random, 7, View::Run)
    ),
    example!(
        "no-fixed-ranking",
        "No ranking is best",
        "The best list is u₂, u₁. Without u₂ it is u₃, u₁, so u₃ overtakes u₁.",
        (DpGreedy, Random, 7, View::Run)
    ),
    example!(
        "dp-greedy-breaks-the-charging",
        "DPGreedy breaks the charging",
        "DPGreedy is nearly optimal here, yet the dual that its run builds is not feasible.",
        (DpGreedy, Random, 4, View::Run)
    ),
    example!(
        "scouts",
        "Conjecture 4.1 fails",
        "On average DPGreedy earns a hair less than 1 − 1/e of OPT here. Proofs explains the graph, and checks that.",
        (DpGreedy, Random, 7, View::Run),
        Source::Generated(Family::Scouts, Scouts::RUNGS)
    ),
    example!(
        "every-bound-differs",
        "Every bound differs",
        "The three LPs and the four benchmarks all take different values.",
        (DpGreedy, Fixed, 891, View::Bounds)
    ),
    example!(
        "branching-lists",
        "Lists that branch",
        "The best solution of LP-new has one vertex draw among three lists, two of which start alike.",
        (LpRounding, Fixed, 7, View::Run)
    ),
    example!(
        "example-7-3",
        "Example 7.3: a rare prize",
        "If the light, likely edge comes first it usually blocks the heavy, rare one. Try attenuated rounding.",
        (LpRounding, Random, 60, View::Run)
    ),
    example!(
        "edge-weights",
        "Bids on edges",
        "With edge weights, Algorithm 7 passes at first and then solves an LP at every arrival.",
        (Secretary, Random, 362, View::Run)
    ),
    example!(
        "known-types",
        "Known types",
        "Three types arrive at known rates for six rounds. Each copy draws its probes from one LP solution.",
        (LpRounding, Iid, 3, View::Run)
    ),
];

pub(crate) fn find(name: &str) -> Option<&'static Example> {
    ALL.iter().find(|example| example.name == name)
}

/// The example that `doc` is, if that is too large to be packed in a link. Links name it, so it must never change.
pub(crate) fn large(doc: &Document) -> Option<&'static Example> {
    let is_large = |example: &&Example| matches!(example.source, Source::Generated(_, size) if size >= Scouts::RUNGS);
    ALL.iter().filter(is_large).find(|example| example.title == doc.title && example.doc() == *doc)
}

impl Example {
    pub fn doc(&self) -> Document {
        // A test reads every example, so neither can fail.
        let doc = match self.source {
            Source::File(text) => super::read_json(text).ok(),
            Source::Generated(family, size) => Generator::new(family, size).build().ok(),
        };
        Document { title: self.title.into(), ..doc.unwrap_or_default() }
    }

    pub fn settings(&self) -> Settings {
        let (algorithm, arrival, seed, view) = self.shown;
        Settings { algorithm, arrival, seed, view, ..Settings::default() }
    }
}
