//! Files in and out, marking, and what an LMS stores.

use super::*;
use crate::course::exercises::{Exercise, LONGEST_ANSWER};
use serde_json::{Value, json};
use std::io::Read;

fn first_homework() -> Assignment {
    Assignment::read("#assignment=first-homework").unwrap().unwrap().0
}

/// A student's work, with right answers to the first `count` questions.
fn work(assignment: &Assignment, student: &str, count: usize) -> HandIn {
    let mut work = HandIn::new(assignment, student);
    for question in &assignment.questions[..count] {
        let posed = question.exercise.pose(assignment.variant(student)).unwrap();
        work.record(question, posed.solution(), true);
    }
    work
}

fn file(name: &str, text: &str) -> Submission {
    Submission::new(name.into(), text.as_bytes())
}

fn grade(assignment: &Assignment, files: &[Submission]) -> Gradebook {
    Gradebook::new(files.iter().map(|file| mark(assignment, file)).collect(), &[])
}

fn saved(assignment: &Assignment, work: &HandIn, day: u8) -> String {
    work.to_json(assignment, format!("2027-01-0{day}T12:00:00.000Z"))
}

#[test]
fn the_first_homework_has_one_question_of_each_kind() {
    let assignment = first_homework();
    let mut kinds = Vec::from_iter(assignment.questions.iter().map(|it| it.exercise.kind));
    kinds.sort();
    assert_eq!(kinds, crate::course::exercises::Kind::ALL);
    assert_eq!(assignment.link(), "#assignment=first-homework");
}

#[test]
fn an_assignment_survives_its_link_and_its_file() {
    let mut assignment = first_homework();
    assignment.title = "<b>$\"é\" \"edges\" \"hand-in\"".into();
    assignment.questions[1].marks = 2.5;
    assignment.questions[1].attempts = None;
    for text in [
        format!("https://example.org/a/{}", assignment.link()),
        format!("\u{feff}{}\r\n", assignment.to_json()),
    ] {
        assert!(Assignment::read(&text).unwrap().unwrap() == (assignment.clone(), vec![]));
        assert!(HandIn::read(&text).is_none());
    }
}

#[test]
fn a_bad_assignment_is_refused_with_the_place_and_a_graph_is_left_alone() {
    let with = |questions: Value| json!({"title": "T", "questions": questions}).to_string();
    let task = "ranking/assemble";
    for (text, words) in [
        (with(json!([{"task": task}, {"task": "rankin/flaw"}])), "uestion 2: there is no task"),
        (with(json!([{"task": "rankin/flaw"}])), "“ranking/flaw”"),
        (with(json!([{"task": task}, {"task": task}])), "same task as question 1"),
        (with(json!([{"task": task, "marks": -1}])), "marks are"),
        (with(json!([{"task": task, "attempts": 0}])), "attempts are"),
        (with(json!([{"task": task, "marks": "two"}])), "line 1 column"),
        (json!({"questions": [{"task": task}]}).to_string(), "needs an “id”"),
        (json!({"probelab": "assignment", "id": "a", "questions": []}).to_string(), "no questions"),
        (json!({"version": 2, "questions": [{"task": 1}]}).to_string(), "newer"),
        (first_homework().to_json()[..400].into(), "cut short, at line"),
        ("#assignment=second".into(), "no assignment called"),
        (Assignment { id: "a".into(), ..first_homework() }.link()[..90].into(), "cut short"),
    ] {
        let refusal = Assignment::read(&text).unwrap().err().unwrap().to_string();
        assert!(refusal.contains(words), "{refusal}");
    }
    let (_, warnings) =
        Assignment::read(&with(json!([{"task": task, "mark": 2}]))).unwrap().unwrap();
    assert!(warnings[0].contains("“mark”") && warnings[0].contains("“marks”"));
    assert!(Assignment::read(r#"{"title": "task", "questions": 1, "edges": []}"#).is_none());
}

#[test]
fn a_name_gives_one_variant_however_it_is_typed() {
    let assignment = first_homework();
    assert_eq!(assignment.variant("Zoë  Ng"), assignment.variant(" zoe\u{308} NG"));
    assert_ne!(assignment.variant("007"), assignment.variant("7"));
    assert_ne!(
        assignment.variant("a"),
        Assignment { id: "b".into(), ..first_homework() }.variant("a")
    );
}

#[test]
fn answers_are_marked_again_whatever_the_file_claims() {
    let assignment = first_homework();
    let honest = saved(&assignment, &work(&assignment, "s1", 2), 1);
    let edited = |change: fn(&mut Value)| {
        let mut value: Value = serde_json::from_str(&honest).unwrap();
        change(&mut value);
        let row = mark(&assignment, &file("a.json", &value.to_string())).unwrap();
        (row.total(), row.notes.join(" "))
    };
    assert_eq!(edited(|_| {}), (4.0, String::new()));
    assert_eq!(edited(|it| it["answers"][0]["right"] = false.into()).0, 4.0);
    assert_eq!(edited(|it| it["score"] = "full marks".into()).0, 4.0);
    type Case = (fn(&mut Value), f64, &'static str);
    let cases: [Case; 7] = [
        (|it| it["out_of"] = 12.into(), 4.0, "a version with 12 marks"),
        (|it| it["score"] = 10.into(), 4.0, "score as 10"),
        (|it| it["answers"][1]["answer"] = json!(["1", "1", "1", "1"]), 2.0, "wrong answer right"),
        (|it| it["answers"][1]["answer"] = json!(["1"]), 2.0, "does not fit"),
        (|it| it["answers"][0]["attempts"] = 4.into(), 2.0, "more attempts"),
        (|it| it["answers"][0]["task"] = "half/assemble".into(), 2.0, "Not set"),
        (|it| it["total"] = 10.into(), 4.0, "unknown key “total”"),
    ];
    for (change, total, words) in cases {
        let (found, notes) = edited(change);
        assert!(found == total && notes.contains(words), "{found} {notes}");
    }
}

#[test]
fn another_students_numbers_are_rarely_right() {
    let assignment = first_homework();
    let copied = work(&assignment, "s0", 4);
    let right_copies = |question: usize| {
        let is_right = |&number: &u32| {
            let mut copy = copied.clone();
            copy.student = format!("s{number}");
            mark(&assignment, &file("a", &saved(&assignment, &copy, 1))).unwrap().answers[question]
                .is_right
        };
        (1..=40).filter(is_right).count()
    };
    let counts = [1, 2, 3].map(right_copies);
    assert!(counts.iter().all(|&count| count <= 16), "{counts:?}");
}

#[test]
fn every_file_is_a_row_or_is_listed() {
    let assignment = first_homework();
    let other = Assignment { id: "other".into(), ..first_homework() };
    let [early, late] = [(3, 1), (1, 2)]
        .map(|(count, day)| saved(&assignment, &work(&assignment, "S1", count), day));
    let files = [
        file("early.json", &early),
        file("late.json", &late),
        file("late (1).json", &late.replace("S1", "s1")),
        file("cut.json", &early[..90]),
        file("empty.json", ""),
        file("newer.json", &early.replace("\"version\":1", "\"version\":2")),
        file("other.json", &saved(&other, &work(&other, "s2", 1), 1)),
        file("sheet.json", &assignment.to_json()),
        file("graph.json", "{\"edges\": []}"),
        file("essay.docx", "PK\u{3}\u{4}"),
    ];
    let book = grade(&assignment, &files);
    assert_eq!(Vec::from_iter(book.rows.iter().map(|row| row.total())), [2.0]);
    assert_eq!(book.rows[0].notes, ["Another file of this student would earn 6."]);
    let listed = book.set_aside.iter().map(|it| format!("{} {}", it.reason.name(), it.file));
    assert_eq!(
        Vec::from_iter(listed),
        [
            "damaged cut.json",
            "damaged empty.json",
            "damaged newer.json",
            "repeated early.json",
            "repeated late.json",
            "foreign essay.docx",
            "foreign graph.json",
            "foreign other.json",
            "foreign sheet.json"
        ]
    );
    let marked = || files.iter().map(|file| mark(&assignment, file)).collect();
    assert_eq!(Gradebook::new(marked(), &["early.json".into()]).rows[0].total(), 6.0);
    let blank = file("blank.json", &saved(&assignment, &work(&assignment, "S1", 0), 3));
    assert_eq!(grade(&assignment, &[files[0].clone(), blank]).rows[0].total(), 6.0);
    let reversed: Vec<_> = files.into_iter().rev().collect();
    assert_eq!(grade(&assignment, &reversed), book);
}

#[test]
fn names_stay_text_in_the_csv() {
    let assignment =
        Assignment { questions: first_homework().questions[..1].into(), ..first_homework() };
    let names = ["=1+1", "007", "-5", "1e5", "12345678", "Ng, \"Z\"", "123456789012345678"];
    let files = names.map(|name| file("@a", &saved(&assignment, &work(&assignment, name, 1), 1)));
    let csv = grade(&assignment, &files).to_csv(&assignment);
    let written =
        ["'-5", "'007", "12345678", "'123456789012345678", "'1e5", "'=1+1", "\"Ng, \"\"Z\"\"\""];
    let rows = written.map(|name| format!("{name},2,2,2,'@a,2027-01-01T12:00:00.000Z,\n")).concat();
    assert_eq!(csv, format!("student,q1,total,out_of,file,saved,notes\n{rows}"));
}

#[test]
fn attempts_are_counted_once_and_end_with_a_right_answer_or_the_last_one() {
    let assignment = first_homework();
    let (question, mut work) = (&assignment.questions[4], HandIn::new(&assignment, "s"));
    let before = work.clone();
    for answer in ["a", "a", "b", "c"] {
        work.record(question, vec![answer.into()], answer == "c");
    }
    let given = work.answer(question).unwrap().clone();
    assert_eq!((given.attempts, given.right, work.is_open(question)), (2, false, false));
    // An older file gives no attempt back.
    work.merge(before);
    assert_eq!(work.answer(question), Some(&given));
}

#[test]
fn the_longest_work_fits_an_lms_and_comes_back_whole() {
    let mut exercises = Vec::from_iter(Exercise::all());
    exercises.sort_by_key(|exercise| std::cmp::Reverse(exercise.id().len()));
    let set = |&exercise: &Exercise| SetQuestion { exercise, marks: 1.0, attempts: None };
    let questions = exercises[..MOST_QUESTIONS].iter().map(set).collect();
    let assignment = Assignment { questions, ..first_homework() };
    let solved = work(&assignment, "s", MOST_QUESTIONS);
    let mut longest = solved.clone();
    for given in &mut longest.answers {
        (given.answer, given.attempts) = (vec!["9".repeat(LONGEST_ANSWER)], u32::MAX);
    }
    for work in [solved, longest, HandIn::new(&assignment, "s")] {
        let data = scorm::suspend_data(&assignment, &work);
        assert!(data.len() <= 4_096, "{}", data.len());
        assert_eq!(scorm::resume(&assignment, "s", &data), Some(work));
    }
    let released = scorm::resume(&assignment, "s", "1|model/beat:2:1:1v1/12>21;2v2/1>").unwrap();
    let given = &released.answers[0];
    assert!(given.right && given.attempts == 2 && given.answer == ["1v1/12>21", "2v2/1>"]);
    assert_eq!(scorm::resume(&assignment, "s", "2|a:1:1:b"), None);
    assert_eq!(scorm::resume(&assignment, "s", "1|a:1"), None);
}

#[test]
fn a_package_holds_the_page_and_a_well_formed_manifest() {
    let assignment = Assignment { title: "A <b> & \"c\"\u{1}".into(), ..first_homework() };
    let zip =
        scorm::package(&scorm::Cover::of(&assignment), &[("probelab.html".into(), b"page".into())])
            .unwrap();
    let mut zip = zip::ZipArchive::new(std::io::Cursor::new(zip)).unwrap();
    let mut text = |name: &str| {
        let mut text = String::new();
        zip.by_name(name).unwrap().read_to_string(&mut text).unwrap();
        text
    };
    assert_eq!(text("probelab.html"), "page");
    assert!(text("launch.html").contains(&format!("src=\"probelab.html{}\"", assignment.link())));
    let manifest = text("imsmanifest.xml");
    assert!(manifest.contains("<title>A &lt;b&gt; &amp; &quot;c&quot;</title>"));
    let mut reader = quick_xml::Reader::from_str(&manifest);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
}
