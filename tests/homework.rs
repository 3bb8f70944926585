//! The commands for homework, and the files that the first release with homework saved.

#![cfg(test)]

use serde_json::Value;
use std::process::Command;

const FIRST: &str = "#assignment=first-homework";

/// The exit status, standard output and standard error, in the folder of the saved files.
fn probelab(arguments: &[&str]) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_probelab"));
    let output = command.args(arguments).current_dir("tests/homework-1").output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    (output.status.code(), text(&output.stdout), text(&output.stderr))
}

fn saved(name: &str) -> String {
    std::fs::read_to_string(format!("tests/homework-1/{name}")).unwrap()
}

#[test]
fn old_hand_ins_get_their_old_marks() {
    let link = saved("graphs.link");
    let classes = [
        (FIRST, "first-homework"),
        ("graphs.json", "graphs"),
        (link.trim(), "graphs"),
        ("proofs.json", "proofs"),
        ("others.json", "others"),
    ];
    for (assignment, class) in classes {
        let (status, csv, warnings) = probelab(&["grade", assignment, class, "--csv"]);
        assert!(status == Some(0) && !warnings.contains("warning"), "{warnings}");
        let marks = csv.lines().map(|row| row.split(&format!(",{class}/")).next().unwrap());
        assert_eq!(Vec::from_iter(marks), Vec::from_iter(saved(&format!("{class}.csv")).lines()));
    }
}

#[test]
fn files_that_are_set_aside_are_listed_in_every_form() {
    let files = ["grade", FIRST, "first-homework", "graphs/s1.json", "missing.json"];
    for form in ["--csv", "--json", "--threads=1"] {
        let (status, _, warnings) = probelab(&[&files[..], &[form]].concat());
        assert_eq!(status, Some(0));
        assert!(
            warnings.contains("graphs/s1.json is foreign")
                && warnings.contains("missing.json is damaged")
        );
    }
    let book: Value =
        serde_json::from_str(&probelab(&[&files[..], &["--json"]].concat()).1).unwrap();
    assert_eq!(book["set_aside"][1]["reason"], "foreign");
}

#[test]
fn bad_input_and_bad_usage_have_their_exit_statuses() {
    let (status, _, error) = probelab(&["grade", "first-homework/s1.json", "graphs"]);
    assert!(status == Some(1) && error.contains("is not an assignment"), "{error}");
    let (status, _, error) = probelab(&["assignment", FIRST, "--to", "scorm"]);
    assert!(status == Some(2) && error.contains("--page"), "{error}");
    assert_eq!(probelab(&["assignment", FIRST, "--to", "link"]).1, format!("{FIRST}\n"));
}
