use super::*;
use crate::testing::{example, instances};

fn step(instance: &Instance, lesson: &str, slide: usize, seed: u64, knob: Option<f64>) -> Shown {
    show(instance, &Settings { lesson: Some(lesson.into()), slide, seed, knob, ..Settings::default() })
        .unwrap_or_else(|why| panic!("{lesson} {slide}: {why}"))
}

#[test]
fn on_its_example_each_claim_holds_except_those_that_are_meant_to_fail() {
    let mut failing = Vec::new();
    for lesson in ALL {
        for (slide, (title, _)) in lesson.slides.iter().enumerate() {
            let Shown { page, unmet, .. } = step(&example(lesson.example), lesson.id, slide, 891, None);
            assert_eq!(unmet, None, "{title}");
            assert!(
                !page.pictures.is_empty()
                    && ![&page.text, &page.formula, &page.numbers, &page.verdict]
                        .iter()
                        .any(|text| text.is_empty() || text.contains("NaN")),
                "{title}"
            );
            assert!(page.holds || page.may_fail, "{title}");
            assert!(lesson.has_questions || page.question.is_none(), "{title}");
            failing.extend((!page.holds).then_some(*title));
        }
    }
    assert_eq!(
        failing,
        [
            "One run is not enough",
            "The LP promises more",
            "Outside the cases",
            "No ratio is left",
            "No fixed ranking",
            "The nesting breaks",
            "A constraint fails"
        ]
    );
}

#[test]
fn every_proved_claim_holds_on_random_graphs_that_meet_its_assumptions() {
    for lesson in ALL {
        let fitting: Vec<Instance> =
            instances(400, 4).filter(|instance| lesson.check(&instance.graph).is_ok()).take(25).collect();
        assert_eq!(fitting.len(), 25);
        for (slide, (title, _)) in lesson.slides.iter().enumerate() {
            let mut on_own_graph = 0;
            for (seed, instance) in (0..).zip(&fitting) {
                let Shown { page, unmet, .. } = step(
                    instance,
                    lesson.id,
                    slide,
                    seed,
                    [None, Some(-1.0), Some(0.3), Some(2.0), Some(1e9)][seed as usize % 5],
                );
                assert!(
                    (page.holds || page.may_fail) && !page.numbers.contains("NaN"),
                    "{title}: {} on {}",
                    page.numbers,
                    instance.to_json()
                );
                assert!(page.question.is_none_or(|question| question.answer < question.options.len()));
                on_own_graph += usize::from(unmet.is_none());
            }
            assert!(on_own_graph >= 10, "{title} ran on {on_own_graph} graphs");
        }
    }
}

#[test]
fn extreme_graphs_get_a_page_at_every_step() {
    for instance in crate::testing::extreme_instances(12, 3) {
        for lesson in ALL {
            (0..lesson.slides.len()).for_each(|slide| {
                assert!(
                    Some(step(&instance, lesson.id, slide, 1, None).page)
                        .is_some_and(|page| page.holds || page.may_fail),
                    "{} {slide} on {}",
                    lesson.id,
                    instance.to_json()
                )
            });
        }
    }
}

#[test]
fn a_graph_that_does_not_fit_is_told_why() {
    assert!(step(&example("edge-weights"), "theorem-4-1", 0, 7, None).unmet.unwrap().contains("edge weights"));
    assert!(step(&example("every-bound-differs"), "theorem-4-1", 0, 7, None).unmet.unwrap().contains("patience"));
}
