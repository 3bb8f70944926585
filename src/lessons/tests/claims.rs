//! The ticks: green where a theorem says so, and red where something is wrong.

use super::*;
use crate::lessons::breaking::Twist;
use crate::lessons::lab::Input;
use crate::model::{Edit, Field};
use crate::testing::{extreme_instances, instances};

#[test]
fn on_its_example_each_claim_holds_except_those_that_are_meant_to_fail() {
    let mut failing = Vec::new();
    for (lesson, at) in claims() {
        let page = on_case(lesson, at, 0);
        assert!(page.holds || page.may_fail, "{} {at}: {}", lesson.id, page.numbers);
        failing.extend((!page.holds).then(|| format!("{} {at}", lesson.id)));
    }
    assert_eq!(
        failing,
        [
            "ranking uncertain",
            "theorem-4-1 single-run",
            "patience overreach",
            "theorem-4-6 outside",
            "theorem-4-6 collapse",
            "conjecture-4-1 ranking",
            "conjecture-4-1 nesting",
            "conjecture-4-1 covers",
            "conjecture-4-1 saving"
        ]
    );
}

#[test]
fn every_proved_claim_holds_on_random_graphs_that_meet_its_assumptions() {
    for (lesson, at) in claims() {
        let made_sure = |own: Instance| own.edited(&Edit::AllEdges(None, Field::P, "1".into())).unwrap();
        let fitting: Vec<Instance> = instances(400, 4)
            .map(|own| if lesson.needs.contains(&Need::SureEdges) { made_sure(own) } else { own })
            .filter(|own| lesson.check(&own.graph).is_ok())
            .take(25)
            .collect();
        assert_eq!(fitting.len(), 25);
        let mut on_own_graph = 0;
        for (seed, instance) in (0..).zip(&fitting) {
            let knob = [None, Some(-1.0), Some(0.3), Some(2.0), Some(1e9)][seed as usize % 5];
            let Shown { page, unmet, source, .. } = shown(instance, &Settings { seed, knob, ..named(lesson, at) });
            assert!(page.holds || page.may_fail, "{} {at}: {} on {}", lesson.id, page.numbers, instance.to_json());
            teaching::assert_is_finished(&page, at);
            on_own_graph += usize::from(unmet.is_none());
            if source == Source::Fixed && seed >= 9 {
                break;
            }
        }
        assert!(on_own_graph >= 10, "{} {at} ran on {on_own_graph} graphs", lesson.id);
    }
}

#[test]
fn extreme_graphs_get_a_page_at_every_step() {
    for instance in extreme_instances(12, 3) {
        for (lesson, at) in claims().filter(|&(_, at)| at != "counting") {
            let page = shown(&instance, &named(lesson, at)).page;
            assert!(page.holds || page.may_fail, "{} {at}: {} on {}", lesson.id, page.numbers, instance.to_json());
        }
    }
}

#[test]
fn every_tick_goes_red_on_a_wrong_value_algorithm_or_graph() {
    let inputs = [Input::Lp, Input::Benchmark, Input::Expected, Input::BestList, Input::Flow, Input::Curve];
    let faults = inputs.into_iter().flat_map(|input| [(input, 0.3), (input, 3.0), (input, 30.0)]);
    let mut steady = Vec::new();
    for (lesson, at) in claims() {
        let (instance, seed) = cases::draw(lesson, &cases::showcase(lesson, 0), 0).unwrap();
        let other = instance.edited(&Edit::AllEdges(None, Field::P, "0.05".into())).unwrap();
        let (lab, make) = (Lab::new(lesson, &instance, seed), lesson.steps.iter().find(|step| step.0 == at).unwrap().1);
        let wrong = [
            Lab { played: &other.graph, ..lab },
            Lab { arrival: Arrival::Fixed, ..lab },
            Lab { algorithm: Algorithm::LpRounding, ..lab },
            Lab { twist: Twist::NoCoin, ..lab },
        ];
        let mut spoilt = faults.clone().map(|fault| Lab { fault: Some(fault), ..lab }).chain(wrong);
        let mut on_edges = instance.graph.edge_ids().map(|e| Lab { arrival: Arrival::Fixed, chosen: Some(e), ..lab });
        let mut uncoupled = (0..20).map(|seed| Lab { seed, fault: Some((Input::Coupling, 2.0)), ..lab });
        let is_red = |lab: Lab| make(&lab).is_ok_and(|page| !page.holds);
        // The next test sees these go red.
        let is_broken = lesson.breaks.iter().any(|broken| broken.fails_at == at);
        steady.extend(
            (!(is_broken || spoilt.any(is_red) || on_edges.any(is_red) || uncoupled.any(is_red)))
                .then_some((lesson.id, at)),
        );
    }
    assert_eq!(steady, []);
}

#[test]
fn each_dropped_hypothesis_breaks_the_line_that_it_names_and_none_before() {
    for lesson in ALL {
        for broken in lesson.breaks {
            let page = |at: &str| {
                shown(
                    &example("triangle"),
                    &Settings { broken: Some(broken.name.into()), case: Some(0), ..named(lesson, at) },
                )
                .page
            };
            let (overview, line) = (page("break-it"), page(broken.fails_at));
            let Answer::Pick(choices) = &overview.task.as_ref().unwrap().answer else { panic!() };
            let right: Vec<_> = choices.iter().filter(|choice| choice.is_right).collect();
            assert!(
                right.len() == 1 && right[0].label.starts_with(&format!("{}. ", line.line.unwrap())),
                "{} {}: {choices:?}",
                lesson.id,
                broken.name
            );
            assert!(checks::shows_failure(&line.numbers), "{} {}: {}", lesson.id, broken.name, line.numbers);
            assert!(!line.holds && !overview.holds && on_case(lesson, broken.fails_at, 0).holds);
            teaching::assert_is_finished(&overview, broken.name);
            teaching::assert_is_finished(&line, broken.name);
        }
    }
}
