//! Every variant can be solved, and the verdicts agree with other parts of the engine.

use super::*;
use crate::analysis::benchmarks::{Measure, exact_measure};
use crate::course::tests::assert_is_plain;
use crate::display::figures::PanelContent;
use crate::model::Arrival;
use crate::model::combinatorics::next_permutation;
use std::collections::BTreeSet;

const VARIANTS: u64 = 40;

fn of_kind(kind: Kind) -> impl Iterator<Item = Exercise> {
    Exercise::all().filter(move |exercise| exercise.kind == kind)
}

fn entries(text: &str) -> Entries {
    text.split(' ').map(String::from).collect()
}

#[test]
fn every_walkthrough_ends_by_assembling_its_proof_and_has_another_exercise() {
    for lesson in COURSE {
        let tasks = lesson.task_names();
        assert_eq!(tasks.last(), Some(&"assemble"), "{}", lesson.id);
        assert!(tasks.iter().filter_map(|step| Exercise::at(lesson, step)).count() >= 2);
    }
    assert!(Kind::ALL.iter().all(|&kind| of_kind(kind).count() >= 2));
}

#[test]
fn every_variant_is_solved_by_its_solution_and_not_at_the_start() {
    for exercise in Exercise::all() {
        let mut questions = BTreeSet::new();
        for variant in 0..VARIANTS {
            let place = format!("{} {variant}", exercise.id());
            let posed = exercise.pose(variant).unwrap_or_else(|why| panic!("{place}: {why}"));
            assert!(posed.judge(&posed.solution()).unwrap().is_right, "{place}");
            assert!(!posed.judge(&[]).is_ok_and(|judgement| judgement.is_right), "{place}");
            questions.insert(format!("{:?}", posed.question(&[], false)));
        }
        let least = if exercise.kind == Kind::Flaw { 2 } else { 10 };
        assert!(questions.len() >= least, "{} has {} variants", exercise.id(), questions.len());
    }
}

#[test]
fn the_words_are_finished_and_an_unjudged_question_holds_no_verdict() {
    for (exercise, variant) in Exercise::all().flat_map(|one| (0..4).map(move |at| (one, at))) {
        let posed = exercise.pose(variant).unwrap();
        let solved = posed.question(&posed.solution(), true);
        assert!(!solved.prompt.is_empty() && solved.hints.len() >= 2, "{}", exercise.id());
        let texts = [&solved.prompt, &solved.hints, &solved.moral, &solved.answer_in_words()];
        let feedback = &solved.judgement.as_ref().unwrap().feedback;
        for text in texts.into_iter().flatten().chain([feedback]) {
            assert_is_plain(text, &exercise.id());
        }
        let unjudged = posed.question(&posed.solution(), false);
        assert!(unjudged.judgement.is_none() && unjudged.moral.is_empty());
    }
}

#[test]
fn any_text_is_judged_or_refused() {
    let texts =
        ["", "0", "1", "-1", "1e308", "1e-320", "NaN", "1/0", "é$*{", "10000", "0.001", "x1"];
    let mut random = RandomStream::new(1, 1);
    for exercise in Exercise::all().filter(|exercise| exercise.kind != Kind::Flaw) {
        let posed = exercise.pose(3).unwrap();
        for _ in 0..60 {
            let mut answer = posed.solution();
            for _ in 0..=random.below(3) {
                let at = random.below(answer.len());
                answer[at] = texts[random.below(texts.len())].into();
            }
            let question = posed.question(&answer, true);
            assert_ne!(question.judgement.is_some(), question.unreadable.is_some());
            assert!(!format!("{:?}", question.judgement).contains("NaN"), "{answer:?}");
        }
    }
}

#[test]
fn a_line_must_follow_every_line_that_its_reason_cites() {
    for exercise in of_kind(Kind::Assemble) {
        let (lesson, posed) = (exercise.lesson, exercise.pose(0).unwrap());
        let solution = posed.solution();
        for (at, name) in solution.iter().enumerate() {
            let reason = Section::of(lesson, name).one("from").to_owned();
            let cited = reason.split('#').skip(1).map(|rest| {
                rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').next().unwrap()
            });
            for cited in cited {
                let mut early = solution.clone();
                let line = early.remove(at);
                early.insert(early.iter().position(|other| other == cited).unwrap(), line);
                assert!(!posed.judge(&early).unwrap().is_right, "{} {name} {cited}", lesson.id);
            }
        }
    }
}

#[test]
fn exactly_the_orders_that_respect_the_dependencies_are_right() {
    // Two independent chains, of 2 and of 3 lines, can be interleaved in 10 ways.
    let posed = Exercise::find("maximality/assemble").unwrap().pose(5).unwrap();
    let mut order = posed.solution();
    order.sort();
    let mut right = usize::from(posed.judge(&order).unwrap().is_right);
    while next_permutation(&mut order) {
        right += usize::from(posed.judge(&order).unwrap().is_right);
    }
    assert_eq!(right, 10);
    let feedback = |text: &str| posed.judge(&entries(text)).unwrap().feedback;
    assert!(feedback("maximal counting one-arrival decoys total").starts_with("Line 3 of your"));
    let Form::Order(lines) = posed.question(&[], false).form else { panic!() };
    let false_line = &lines.iter().find(|line| line.name.starts_with('x')).unwrap().name;
    let padded = format!("maximal counting decoys one-arrival total {false_line}");
    assert!(feedback(&padded).starts_with("Line 6 of your"));
    assert!(posed.judge(&entries("maximal maximal decoys one-arrival total")).is_err());
}

#[test]
fn each_flaw_is_shown_to_fail_on_a_graph() {
    let mut seen = BTreeSet::new();
    for (exercise, variant) in of_kind(Kind::Flaw).flat_map(|one| (0..20).map(move |at| (one, at)))
    {
        let posed = exercise.pose(variant).unwrap();
        if !seen.insert((exercise.id(), posed.solution())) {
            continue;
        }
        let panels = posed.question(&posed.solution(), true).exhibit.panels;
        let summary = format!("{:?}", panels[0].content);
        assert!(panels.len() >= 2 && crate::course::checks::shows_failure(&summary), "{summary}");
        assert!(posed.question(&entries("finish"), true).exhibit.panels.is_empty());
    }
    assert_eq!(seen.len(), 5);
}

#[test]
fn a_counterexample_reports_the_ratio_that_is_found_by_hand() {
    let feedback = |id: &str| {
        let posed = Exercise::find(id).unwrap().pose(1).unwrap();
        posed.judge(&posed.solution()).unwrap().feedback
    };
    // Ranking matches 67/24 vertices of the upper-triangular graph in expectation.
    assert!(feedback("the-limit/counterexample").contains("*0.6979*"));
    assert!(feedback("maximality/counterexample").contains("is 2 and OPT is 4"));
    // The cut-off rule, in all 120 orders.
    let puzzle = counterexample::draw("secretary", &mut RandomStream::new(1, 1)).unwrap();
    let graph = puzzle.with(puzzle.edges.iter().map(|&(_, weight)| weight)).graph;
    let mut weights = Vec::from_iter(graph.edges.iter().map(|edge| edge.w));
    weights.sort_by(|a, b| b.total_cmp(a));
    let mut order = [0, 1, 2, 3, 4];
    let hired = |order: &[usize]| {
        order.iter().find(|&rank| *rank < order[0]).map_or(0.0, |&rank| weights[rank])
    };
    let mut sum = hired(&order);
    while next_permutation(&mut order) {
        sum += hired(&order);
    }
    assert!(((puzzle.score)(&graph).unwrap().0 - sum / 120.0 / weights[0]).abs() < 1e-9);
}

#[test]
fn no_certificate_proves_less_than_the_lp_or_opt() {
    for exercise in of_kind(Kind::Certificate) {
        for variant in 0..VARIANTS {
            let puzzle = certificate::draw(exercise.lesson.id, &mut draws(&exercise.id(), variant));
            let puzzle = puzzle.unwrap();
            let graph = &puzzle.instance.graph;
            let solution: Vec<f64> = puzzle.solution().iter().map(|x| x.parse().unwrap()).collect();
            for measure in [Measure::LpNew, Measure::Opt] {
                let value = exact_measure(graph, measure, Arrival::Fixed).unwrap();
                assert!(value <= puzzle.objective(&solution) + 1e-6, "{} {variant}", exercise.id());
            }
            // Scaled below the LP's value, it must be found infeasible.
            let lp = exact_measure(graph, Measure::LpNew, Arrival::Fixed).unwrap();
            let scale = 0.99 * lp / puzzle.objective(&solution);
            let scaled: Entries = solution.iter().map(|x| format!("{:.4}", x * scale)).collect();
            assert!(puzzle.judge(&scaled).unwrap().feedback.contains("violated"));
            let is_lit = |is_judged| {
                format!("{:?}", puzzle.exhibit(&scaled, is_judged)).contains("Violated")
            };
            assert_eq!([true, false].map(is_lit), [true, false]);
        }
    }
}

#[test]
fn a_policy_has_the_value_that_the_engine_finds_for_it() {
    let greedy = crate::algorithms::script::TEMPLATES[0].1;
    for exercise in of_kind(Kind::Beat) {
        for variant in 0..10 {
            let contest =
                policy::draw(exercise.lesson.id, &mut draws(&exercise.id(), variant)).unwrap();
            let (graph, arrival) = (&contest.instance.graph, contest.arrival);
            let earned = |entries: &[String]| {
                let feedback = contest.judge(entries).unwrap().feedback;
                feedback.split('*').nth(1).unwrap().parse::<f64>().unwrap()
            };
            let best = exact_measure(graph, Measure::OnlineOpt, arrival).unwrap();
            assert!((earned(&contest.solution()) - best).abs() < 1.1e-3, "{}", exercise.id());
            let decisions = decisions_of(&exercise.id(), variant, greedy).unwrap();
            let script = graphs::expected(graph, crate::algorithms::Algorithm::Script, arrival);
            assert!((earned(&decisions) - script.unwrap()).abs() < 1.1e-3, "{}", exercise.id());
            assert!(!contest.judge(&decisions).unwrap().is_right, "{} {variant}", exercise.id());
        }
        let random = "fn plan(v) { if random() < 0.5 { [] } else { [v.options[0]] } }";
        assert!(
            decisions_of(&exercise.id(), 0, random).unwrap_err().to_string().contains("randomness")
        );
    }
}

/// The numbers of a variant, and the names of its lines, without any of its words.
fn fingerprint(posed: &Posed) -> String {
    let question = posed.question(&[], false);
    let mut texts = Vec::from_iter(posed.puzzle.values().into_iter().map(|(_, value)| value));
    for panel in &question.exhibit.panels {
        let PanelContent::Figure(figure) = &panel.content else { continue };
        let rows = figure.rows().concat().join(" ");
        let numbers = rows.split(|c: char| !c.is_numeric() && c != '.').filter(|it| !it.is_empty());
        texts.extend(numbers.map(String::from));
    }
    if let Form::Order(lines) | Form::Pick(lines) = question.form {
        texts.extend(lines.into_iter().map(|line| line.name));
    }
    texts.join(" ")
}

#[test]
fn released_variants_keep_their_numbers() {
    let saved = include_str!("../../../tests/homework-1/variants.txt");
    let mut exercises = BTreeSet::new();
    for row in saved.lines() {
        let [id, variant, numbers] = row.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!() };
        let posed = Exercise::find(id).unwrap().pose(variant.parse().unwrap()).unwrap();
        assert_eq!(fingerprint(&posed), numbers, "{id} {variant}");
        exercises.insert(id);
    }
    assert_eq!(exercises.len(), Exercise::all().count(), "add the new exercise to variants.txt");
}
