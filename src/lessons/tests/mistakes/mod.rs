//! A tick must be able to fail. Each is shown a plausible wrong algorithm or graph, and has to go red.

mod classics;
mod greedy;
mod known_graph;

use super::*;
use crate::lessons::breaking::Twist;
use crate::model::{Edit, Field};

/// One step's tick, on the example that its walkthrough opens with.
struct Tick<'a> {
    lab: Lab<'a>,
    make: fn(&Lab) -> Made,
}

impl Tick<'_> {
    fn is_red(&self, wrong: Lab) -> bool {
        (self.make)(&wrong).is_ok_and(|page| !page.holds)
    }

    fn is_red_with(&self, twist: Twist) -> bool {
        self.is_red(Lab { twist, ..self.lab })
    }

    /// The example with this value in a field of every edge.
    fn with_all_edges(&self, field: Field, value: &str) -> Instance {
        self.lab.instance.edited(&Edit::AllEdges(None, field, value.into())).unwrap()
    }
}

/// Something that a student or a programmer might really get wrong.
struct Mistake {
    lesson: &'static str,
    at: &'static str,
    what: &'static str,
    is_caught: fn(&Tick) -> bool,
}

/// A plausible error, and whether a tick catches it.
type Error = (&'static str, fn(&Tick) -> bool);

const fn mistake(lesson: &'static str, at: &'static str, (what, is_caught): Error) -> Mistake {
    Mistake { lesson, at, what, is_caught }
}

const DEPENDENT_STATES: Error = ("one draw decides all edge states", |tick| tick.is_red_with(Twist::SharedCoin));

const UNWEIGHTED_PHI: Error =
    ("the dual objective lacks the factor OPT(v, R), as in the statement of Lemma 4.8", |tick| {
        tick.is_red_with(Twist::UnweightedPhi)
    });

/// A step needs no mistake if it has no tick, or if the walkthrough itself shows its tick red, which `claims` tests.
fn assert_every_tick_catches_a_mistake(lessons: &[&str], mistakes: &[Mistake]) {
    let (mut untested, mut missed, mut tried) = (Vec::new(), Vec::new(), 0);
    for (lesson, at) in claims().filter(|(lesson, _)| lessons.contains(&lesson.id)) {
        let (instance, seed) = cases::draw(lesson, &cases::showcase(lesson, 0), 0).unwrap();
        let make = lesson.steps.iter().find(|step| step.0 == at).unwrap().1;
        let tick = Tick { lab: Lab::new(lesson, &instance, seed), make };
        let own: Vec<&Mistake> = mistakes.iter().filter(|own| (own.lesson, own.at) == (lesson.id, at)).collect();
        let page = on_case(lesson, at, 0);
        let is_seen_red = !page.holds || lesson.breaks.iter().any(|broken| broken.fails_at == at);
        if own.is_empty() && !page.is_algebra && !is_seen_red {
            untested.push((lesson.id, at));
        }
        // A tick that is red anyway would catch anything.
        assert!(own.is_empty() || !tick.is_red(tick.lab), "{} {at} is red without a mistake", lesson.id);
        tried += own.len();
        missed.extend(own.iter().filter(|own| !(own.is_caught)(&tick)).map(|own| (lesson.id, at, own.what)));
    }
    assert_eq!((untested, missed), (vec![], vec![]));
    assert_eq!(tried, mistakes.len(), "a mistake names no step");
}

#[test]
fn every_walkthrough_has_its_mistakes() {
    let listed = [classics::LESSONS, greedy::LESSONS, known_graph::LESSONS].concat();
    assert!(ALL.iter().all(|lesson| listed.contains(&lesson.id)));
}
