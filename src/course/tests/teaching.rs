//! The words and the tasks.

use super::*;
use crate::display::figures::PanelContent;
use crate::display::glossary;

/// Nothing is left to fill in, every symbol has a definition, and the task can be answered.
pub(super) fn assert_is_finished(page: &Page, at: &str) {
    let mut texts = vec![format!("${}$", page.formula)];
    if page.is_algebra {
        assert!(page.check.is_empty(), "{at} has no tick to describe");
        if !page.numbers.is_empty() {
            texts.push(format!("${}$", page.numbers));
        }
    } else {
        texts.extend([format!("${}$", page.numbers), page.check.clone()]);
    }
    texts.extend(page.goal.iter().chain(&page.argument).cloned());
    assert!(
        texts.iter().all(|text| text.len() > 2)
            && !page.goal.is_empty()
            && !page.argument.is_empty(),
        "{at}"
    );
    let has_drawing =
        page.pictures.iter().any(|panel| matches!(panel.content, PanelContent::Figure(_)));
    assert!(has_drawing, "{at}");
    texts.extend(
        page.programs.iter().flat_map(|program| &program.rows).map(|row| format!("${}$", row.0)),
    );
    if let Some(task) = &page.task {
        assert!(!task.hints.is_empty(), "{at}");
        texts.extend(
            task.hints.iter().cloned().chain([task.prompt.clone(), task.answer.solution()]),
        );
        let right = match &task.answer {
            Answer::Pick(choices) => {
                texts.extend(
                    choices.iter().flat_map(|choice| [choice.label.clone(), choice.why.clone()]),
                );
                choices.iter().position(|choice| choice.is_right).unwrap() as f64
            }
            Answer::Number { value, .. } | Answer::Time { value, .. } => *value,
        };
        assert!(task.answer.judge(&right.to_string()).unwrap().is_right, "{at}");
    }
    for text in &texts {
        assert_is_plain(text, at);
    }
}

/// The text has no placeholder left, and only TeX that the page can draw and the glossary defines.
pub(crate) fn assert_is_plain(text: &str, at: &str) {
    assert!(
        !text.contains(['`', '#'])
            && !text.contains("NaN")
            && text.matches('$').count().is_multiple_of(2),
        "{at}: {text}"
    );
    for command in text
        .split('\\')
        .skip(1)
        .filter_map(|rest| rest.split(|c: char| !c.is_ascii_alphabetic()).next())
    {
        assert!(
            ["", "frac", "sum", "prod", "int", "quad", "text"].contains(&command),
            "{at}: the page cannot draw {text}"
        );
    }
    for (symbol, entry) in text.split('$').skip(1).step_by(2).flat_map(glossary::symbols_in) {
        assert!(
            entry.is_some() || symbol.len() > 1 && symbol.is_ascii(),
            "{at}: {symbol} is not defined in {text}"
        );
    }
}

#[test]
fn every_case_shows_its_point_and_sets_the_tasks_of_its_script() {
    for lesson in COURSE {
        for case in 0..3 {
            let (instance, seed) = cases::draw(lesson, &cases::showcase(lesson, 0), case).unwrap();
            assert!(
                (lesson.shows_point)(&Scenario::new(lesson, &instance, seed)),
                "{} {case}",
                lesson.id
            );
            let steps = claims().filter(|(other, _)| *other == lesson).map(|(_, at)| at);
            for at in steps.chain(["break-it"]) {
                let page = on_case(lesson, at, case);
                assert_is_finished(&page, at);
                let has_task = lesson.task_names().contains(&at);
                assert_eq!(page.task.is_some(), has_task, "{} {at} {case}", lesson.id);
            }
        }
    }
}

#[test]
fn a_clicker_moves_the_slider_at_each_paragraph_that_asks_for_it_and_then_goes_on() {
    for (lesson, at) in claims() {
        let mut settings = Settings { case: Some(0), ..named(lesson, at) };
        let mut screens = Vec::new();
        loop {
            let page = shown(&example("triangle"), &settings).page;
            assert!(
                screens.len() < 10 && screens.last() != Some(&page.pictures),
                "{} {at}",
                lesson.id
            );
            screens.push(page.pictures);
            let Some((_, knob)) = page.tour_move else { break };
            settings.knob = Some(knob);
        }
        let is_watched = !script::Section::of(lesson, at).one("watch").is_empty();
        assert_eq!(screens.len() > 1, is_watched, "{} {at}", lesson.id);
    }
}

#[test]
fn another_case_asks_another_question() {
    let is_stale = |&(lesson, at): &(&Lesson, &str)| {
        let Some(first) = on_case(lesson, at, 0).task else { return false };
        first.varies
            && (1..6)
                .filter_map(|case| on_case(lesson, at, case).task)
                .all(|task| task.prompt == first.prompt && task.answer == first.answer)
    };
    assert_eq!(
        claims().filter(is_stale).map(|(lesson, at)| (lesson.id, at)).collect::<Vec<_>>(),
        []
    );
}

#[test]
fn a_walkthrough_opens_with_its_hypotheses_and_ends_with_every_line() {
    for lesson in COURSE {
        assert!(lesson.section(lesson.theorem_place()).all("given").count() >= 3, "{}", lesson.id);
        // Only a game or an example may come before the theorem.
        let mut opening = (0..lesson.theorem_place()).map(|place| lesson.section(place));
        assert!(
            opening.len() <= 2 && opening.all(|step| step.one("line").is_empty()),
            "{}",
            lesson.id
        );
        let proof = on_case(lesson, "proof", 0).whole_proof.unwrap();
        assert!(proof.lines.len() >= 5 && proof.programs.len().is_multiple_of(2), "{}", lesson.id);
        for (number, line) in (1..).zip(&proof.lines) {
            assert_eq!(
                whole_proof::numbered(lesson, &format!("#{}", line.at)),
                format!("{number}")
            );
            assert!(!line.reason.is_empty());
            assert_is_plain(&format!("{} {}", line.statement, line.reason), &line.at);
        }
    }
}

#[test]
fn tied_probes_are_all_right() {
    // 4 × 0.6 and 3 × 0.8 differ in floating point.
    let instance = cases::listed("v,u1,0.6,4,1\nv,u2,0.8,3,1\nv,u3,0.5,4,1").unwrap();
    let answer = shown(&instance, &named(&walkthroughs::theorem_4_1::LESSON, "theorem"))
        .page
        .task
        .unwrap()
        .answer;
    let verdicts = ["0", "1", "2"].map(|choice| answer.judge(choice).unwrap());
    assert_eq!(verdicts.each_ref().map(|verdict| verdict.is_right), [true, true, false]);
    assert!(verdicts[2].why.contains("4 × 0.5 = 2") && verdicts[2].why.contains("= 2.4"));
}

#[test]
fn the_coupling_is_shown_on_different_sets_and_with_v0_probing_another_vertex() {
    for (lesson, case) in [&walkthroughs::theorem_4_1::LESSON, &walkthroughs::theorem_4_6::LESSON]
        .into_iter()
        .flat_map(|lesson| [(lesson, 0), (lesson, 1)])
    {
        let numbers = on_case(lesson, "nesting", case).numbers;
        let (with, without) = numbers.split_once(" ⊆ ").unwrap();
        assert_ne!(with, without, "{} {case}", lesson.id);
    }
    for case in 0..3 {
        let lesson = &walkthroughs::theorem_4_1::LESSON;
        let (instance, seed) = cases::draw(lesson, &cases::showcase(lesson, 0), case).unwrap();
        let scenario = Scenario::new(lesson, &instance, seed);
        assert!(steps::run_pair::RunPair::chosen(&scenario).unwrap().prefers_another(&scenario));
    }
}

#[test]
fn the_whole_area_is_a_right_answer_only_if_the_critical_time_is_1() {
    let accepts_whole_area = |instance: &Instance, case: Option<u32>| {
        let settings =
            Settings { case, ..named(&walkthroughs::theorem_4_1::LESSON, "average-time") };
        let Answer::Pick(choices) = shown(instance, &settings).page.task.unwrap().answer else {
            panic!()
        };
        choices.iter().find(|choice| choice.label.contains("whole area")).unwrap().is_right
    };
    let alone = cases::listed("v,u,0.5,1,1").unwrap();
    assert!(accepts_whole_area(&alone, None) && !accepts_whole_area(&alone, Some(0)));
}

#[test]
fn a_typed_number_is_judged_with_room_for_rounding() {
    let answer = Answer::number(1.0 / 3.0, "1/3").slip(0.5, "Not half.");
    for typed in ["0.33", "0,333", " 1/3 ", "33%"] {
        assert!(answer.judge(typed).unwrap().is_right, "{typed}");
    }
    assert!(
        !answer.judge("0.3").unwrap().is_right
            && answer.judge(".5").unwrap().why.contains("too high. Not half.")
    );
    assert_eq!(
        [answer.judge("a third"), answer.judge(""), answer.judge("1/0"), answer.judge("NaN")],
        [None, None, None, None]
    );
}

#[test]
fn a_rounded_solution_says_so_and_a_round_one_is_judged_closely() {
    assert_eq!(
        Answer::number(1.0 - 2.0 / std::f64::consts::E, "1 − 0.736").solution(),
        "$1 − 0.736 ≈ 0.264$"
    );
    let answer = Answer::number(0.1 + 0.1, "0.1 + 0.1");
    assert_eq!(answer.solution(), "$0.1 + 0.1 = 0.2$");
    assert_eq!(
        ["0.19", "0.2", "0.21"].map(|typed| answer.judge(typed).unwrap().is_right),
        [false, true, false]
    );
}

#[test]
fn a_solution_ends_on_the_number_that_a_calculator_shows() {
    let answer = Answer::number(0.782, "\\frac{0.2 · 0.2 + 0.116}{0.2}");
    assert_eq!(
        answer.solution(),
        "$\\frac{0.2 · 0.2 + 0.116}{0.2} = 0.78$ (unrounded figures give 0.782)"
    );
}

#[test]
fn the_calculator_result_of_every_working_is_accepted() {
    let mut count = 0;
    for ((lesson, at), case) in claims().flat_map(|step| [(step, 0), (step, 1)]) {
        let Some(Task { answer, .. }) = on_case(lesson, at, case).task else { continue };
        let Answer::Number { working, value, .. } = &answer else { continue };
        let Some(result) = task::calculated(working) else { continue };
        assert!(
            answer.judge(&result.to_string()).unwrap().is_right,
            "{} {at}: {working} is {result}, not {value}",
            lesson.id
        );
        count += 1;
    }
    assert!(count > 100, "{count}");
}

#[test]
fn a_step_with_its_own_goal_and_claim_takes_nothing_from_the_shared_step_of_that_name() {
    let [separate, shared] = [&walkthroughs::ranking::LESSON, &walkthroughs::theorem_4_1::LESSON]
        .map(|lesson| on_case(lesson, "nesting", 0));
    assert!(separate.in_paper.is_empty() && shared.in_paper.contains("without v₀"));
}

#[test]
fn each_dropped_hypothesis_asks_its_own_question() {
    let asks_again = |broken: Option<&str>| {
        let settings = Settings {
            broken: broken.map(String::from),
            ..named(&walkthroughs::theorem_4_1::LESSON, "break-it")
        };
        shown(&example("triangle"), &settings).is_fresh
    };
    assert!(asks_again(Some("patience")) && !asks_again(None));
}

#[test]
fn no_way_to_play_the_adversary_earns_more_than_half() {
    let page = |knob| {
        shown(
            &example("triangle"),
            &Settings { knob, ..named(&walkthroughs::the_limit::LESSON, "game") },
        )
        .page
    };
    let mut open = vec![None];
    let mut results = std::collections::BTreeSet::new();
    while let Some(knob) = open.pop() {
        let page = page(knob);
        match page.pictures[0].title.strip_prefix("The game is over. ") {
            Some(result) => {
                results.insert(result.to_owned());
            }
            None => open.extend(page.controls.iter().map(|control| match control {
                Control::Move { knob, .. } => Some(*knob),
                _ => panic!("{control:?}"),
            })),
        }
    }
    assert_eq!(
        Vec::from_iter(results),
        [0, 1, 2].map(|count| format!("You matched {count}, and OPT is 4"))
    );
}

#[test]
fn a_first_wrong_answer_is_not_told_the_working() {
    let verdict = Answer::number(0.25, "1/4").slip(0.5, "Not half.").judge("0.5").unwrap();
    assert_eq!(verdict.nudge, "0.5 is too high. Not half.");
    assert!(verdict.why.ends_with("Work out $1/4$."));
    assert_eq!(Answer::yes_or_no(true, "Because.".into()).judge("1").unwrap().nudge, "");
}

#[test]
fn neither_the_longest_nor_the_shortest_option_is_a_good_guess() {
    let mut questions = std::collections::BTreeMap::new();
    for (lesson, at) in claims() {
        let section = script::Section::of(lesson, at);
        let lengths = |key: &str| {
            let labels = section.all(key).map(|text| script::halves(text).0.chars().count());
            labels.collect::<Vec<_>>()
        };
        if let ([right], wrong @ [_, ..]) = (&lengths("right")[..], &lengths("wrong")[..]) {
            let extremes =
                [wrong.iter().all(|other| other < right), wrong.iter().all(|other| other > right)];
            questions.insert(section.one("ask").to_owned(), extremes);
        }
    }
    let [longest, shortest] = [0, 1].map(|at| questions.values().filter(|is| is[at]).count());
    // Most questions have three options, so a blind guess is right one time in three.
    let most = questions.len() * 2 / 5;
    assert!(longest <= most && shortest <= most, "{longest} and {shortest} of {}", questions.len());
}
