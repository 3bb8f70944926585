//! The command line against values from an independent implementation, and against what release 1
//! saved.

use serde_json::Value;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

fn start(arguments: &[&str]) -> Child {
    Command::new(env!("CARGO_BIN_EXE_probelab"))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("it starts")
}

fn probelab(arguments: &[&str], input: &str) -> Output {
    let mut child = start(arguments);
    // A command that refuses its flags never reads.
    _ = child.stdin.take().expect("it has an input").write_all(input.as_bytes());
    child.wait_with_output().expect("it ends")
}

fn json(arguments: &[&str]) -> Value {
    let output = probelab(&[arguments, &["--json"]].concat(), "");
    serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{arguments:?}: {}", String::from_utf8_lossy(&output.stderr)))
}

fn read(path: &Path) -> Vec<Value> {
    serde_json::from_slice(&std::fs::read(path).expect("it exists")).expect("it is JSON")
}

fn files(folder: &str, ending: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new("tests").join(folder)).expect("it exists");
    entries
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.to_string_lossy().ends_with(ending))
        .collect()
}

#[test]
fn reference_values() {
    check_references("reference", 10);
}

#[test]
fn reference_values_of_the_wider_model() {
    check_references("reference-2", 21);
}

#[cfg(test)]
fn check_references(folder: &str, count: usize) {
    let references = files(folder, ".expected.json");
    assert_eq!(references.len(), count);
    for path in references {
        let instance = path.to_string_lossy().replace(".expected", "");
        let mut answers = std::collections::HashMap::new();
        for check in read(&path) {
            let command = check["command"].as_str().unwrap();
            let answer = answers.entry(command.to_owned()).or_insert_with(|| {
                json(&command.split(' ').chain([instance.as_str()]).collect::<Vec<_>>())
            });
            let found = check["path"]
                .as_array()
                .unwrap()
                .iter()
                .fold(&*answer, |value, key| &value[key.as_str().unwrap()]);
            match check["value"].as_f64() {
                Some(value) => assert!(
                    (found.as_f64().unwrap() - value).abs() <= 1e-6 * value.abs().max(1.0),
                    "{instance} {check}: {found}"
                ),
                None => assert_eq!(*found, check["value"], "{instance} {check}"),
            }
        }
    }
}

/// These files are never regenerated: a failure here means that a promise to users is broken.
#[test]
fn files_and_links_of_version_1_open_to_the_same_runs() {
    let saved = read(Path::new("tests/version-1/runs.json"));
    assert!(saved.len() >= 20);
    for case in saved {
        let arguments: Vec<&str> = case["arguments"]
            .as_array()
            .unwrap()
            .iter()
            .map(|word| word.as_str().unwrap())
            .collect();
        assert_eq!(json(&[&["run"], &arguments[..]].concat()), case["run"], "{arguments:?}");
        assert_eq!(json(&["convert", arguments[0], "--to", "json"]), case["instance"]);
    }
}

/// These files are never regenerated either.
#[test]
fn files_and_links_of_version_2_open_to_the_same_matchings() {
    let saved = read(Path::new("tests/version-2/runs.json"));
    assert!(saved.len() >= 12);
    for case in saved {
        let words = |key: &str| -> Vec<&str> {
            case[key].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect()
        };
        let (graph, choice) = (words("graph"), words("choice"));
        let run = json(&[&["run"], &graph[..], &choice].concat());
        for key in ["value", "matching"] {
            assert_eq!(run[key], case[key], "{graph:?} {choice:?}");
        }
        assert_eq!(json(&[&["convert", "--to", "json"], &graph[..]].concat()), case["instance"]);
    }
}

#[test]
fn a_log_may_be_piped_in_any_encoding_and_be_larger_than_any_other_file() {
    let convert = ["convert", "tests/version-2/bids.csv", "--arrivals", "-", "--to", "arrivals"];
    let wide: String = "rain boots\r\nsandals".chars().flat_map(|c| [c, '\0']).collect();
    assert_eq!(probelab(&convert, &wide).stdout, b"rain boots\nsandals\n");
    let padded = format!("sandals{}\n", " ".repeat(1_000)).repeat(70_000);
    assert_eq!(probelab(&convert, &padded).stdout, b"sandals\n".repeat(70_000));
    let refusal = |arguments: &[&str]| {
        String::from_utf8(probelab(arguments, "online,offline\na,x").stderr).unwrap()
    };
    assert!(refusal(&["run", "-", "--arrivals", "-"]).contains("only once"));
    let warnings = |words: &[&str]| String::from_utf8(probelab(words, "").stderr).unwrap();
    let shuffled = ["run", "tests/version-2/market.json"];
    assert!(warnings(&shuffled).contains("add --arrival fixed"));
    assert!(
        !warnings(&[&shuffled[..], &["--arrival", "random"]].concat()).contains("add --arrival")
    );
    assert!(refusal(&["run", "-", "--arrivals", "iid"]).contains("write --arrival iid"));
}

#[test]
fn exit_status_tells_bad_input_from_bad_usage() {
    let bad = probelab(&["run", "-"], "online,offline,p\na,x,-2");
    assert_eq!((bad.status.code(), bad.stdout.len()), (Some(1), 0));
    assert!(String::from_utf8_lossy(&bad.stderr).contains("row 2, column 3"));
    assert_eq!(probelab(&["run", "-", "--algorithm", "best"], "").status.code(), Some(2));
    assert_eq!(probelab(&["run", "no-such-file"], "").status.code(), Some(1));
}

#[test]
fn it_gives_the_flags_for_each_close_reading_and_for_another_sheet() {
    let said = |flags: &[&str], input: &str| {
        let output = probelab(&[&["convert", "--to", "csv"], flags].concat(), input);
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
    };
    let square = "130 2 5\n12 28 24\n31 21 7";
    let [edges, warning] = said(&["-"], square);
    assert!(warning.contains("--shape edges (taken)\n") && warning.contains("--shape matrix\n"));
    let [matrix, warning] = said(&["-", "--shape", "matrix"], square);
    assert_eq!([edges, matrix].map(|csv| csv.lines().count() - 1), [3, 9]);
    assert!(!warning.contains("more than one way"), "{warning}");

    let book = "tests/files/three-sheets.xlsx";
    let [spring, warning] = said(&[book], "");
    assert!(spring.contains("ann,hat,0.5") && warning.contains("--sheet “Notes” or “Autumn”"));
    assert!(said(&[book, "--sheet", "Autumn"], "")[0].contains("di,pen,0.9"));
}

#[test]
fn it_says_what_it_assumed_and_takes_flags_for_it() {
    let assumed = probelab(&["convert", "-", "--to", "csv"], "a x 3");
    assert!(String::from_utf8_lossy(&assumed.stderr).contains("--online second"));
    let told = probelab(
        &[
            "convert",
            "-",
            "--to",
            "csv",
            "--online",
            "second",
            "--third",
            "weight",
            "--default-p",
            "1/2",
        ],
        "a x 3",
    );
    assert_eq!(
        (String::from_utf8_lossy(&told.stdout).lines().last(), told.stderr.len()),
        (Some("x,a,'1/2,3,1,1"), 0)
    );
}

#[test]
fn results_do_not_depend_on_the_threads() {
    for command in [
        "compare #example=edge-weights --trials 999",
        "search --restarts 5 --steps 60",
        "sweep example-4-4-prophet --values 2,9",
    ] {
        let on =
            |threads| json(&command.split(' ').chain(["--threads", threads]).collect::<Vec<_>>());
        assert_eq!(on("1"), on("3"));
    }
}

#[test]
fn a_sample_is_never_more_than_all_of_a_bracketed_optimum() {
    // Too wide for DPGreedy's exact value, so the bracket starts far below what that algorithm
    // earns.
    let graph = probelab(
        &["generate", "random", "--size", "130", "--density", "0.1", "--patience", "3"],
        "",
    )
    .stdout;
    let output =
        probelab(&["compare", "-", "--trials", "2", "--json"], &String::from_utf8(graph).unwrap());
    let compared: Value = serde_json::from_slice(&output.stdout).unwrap();
    let (greedy, opt) = (&compared["algorithms"]["dp-greedy"], &compared["opt"]);
    assert!(greedy["expected"]["value"].as_f64() > opt["value"].as_f64());
    assert!(greedy["over_opt"]["value"].as_f64().unwrap() < 1.0);
    assert_eq!(greedy["over_opt"]["high"], 1.0);
}

#[test]
fn compare_prints_algorithms_by_files_as_text_csv_and_latex() {
    let table = |form: &str| {
        let arguments = [
            "compare",
            "#example=triangle",
            "-",
            "--only",
            "stochastic-greedy,ranking",
            "--arrival",
            "fixed",
            form,
        ];
        let graph = r#"{"title": "50% & $more_", "offline": [{"id": "u"}], "online": [{"id": "v"}], "edges": [{"offline": "u", "online": "v", "p": 0.5}]}"#;
        String::from_utf8(probelab(&arguments, graph).stdout).unwrap()
    };
    // On this triangle greedy matches 2 of 4, and Ranking 67/24 on average.
    assert!(
        table("--threads=1")
            .lines()
            .nth(2)
            .unwrap()
            .split_whitespace()
            .eq(["ranking", "0.698", "1.000"])
    );
    assert_eq!(table("--csv").lines().nth(1), Some("stochastic-greedy,0.5,1"));
    let latex = table("--latex");
    assert!(
        latex.contains(r"The upper triangle & 50\% \& \$more\_ \\")
            && latex.contains(r"Ranking & 0.698 & 1.000 \\"),
        "{latex}"
    );
    let json: Value = serde_json::from_str(&table("--json")).unwrap();
    assert_eq!(json["files"][0]["benchmark"]["value"], 4.0);
    assert_eq!(json["files"][1]["algorithms"].as_object().unwrap().len(), 2);
}

#[test]
fn a_study_has_a_row_for_each_graph_and_a_summary() {
    let graphs = ["#example=triangle", "#example=first-look", "#example=edge-weights"].repeat(4);
    let words =
        [&["compare", "--only", "dp-greedy,ranking", "--arrival", "random"], &graphs[..]].concat();
    let printed = |flags: &[&str]| {
        String::from_utf8(probelab(&[&words[..], flags].concat(), "").stdout).unwrap()
    };
    let (results, csv) = (json(&words), printed(&["--rows", "graphs", "--csv"]));
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    let cell = |row: usize, name: &str| {
        // A title may hold commas, so the columns are counted from the end.
        let from_end = rows[0].iter().rev().position(|&own| own == name).unwrap();
        *rows[row].iter().rev().nth(from_end).unwrap()
    };
    assert_eq!(rows.len(), 13);
    let mut sum = 0.0;
    for row in 1..13 {
        let own = &results["files"][row - 1]["algorithms"]["ranking"];
        let number = |name| cell(row, name).trim_start_matches('\'').parse::<f64>().unwrap();
        assert_eq!(own["ratio"]["value"], number("ranking ratio"));
        assert_eq!(own["difference"]["value"], number("ranking difference"));
        assert_eq!(own["verdict"], cell(row, "ranking verdict"));
        sum += number("ranking ratio");
    }
    assert!(
        (results["summary"]["ranking"]["mean"]["value"].as_f64().unwrap() - sum / 12.0).abs()
            < 1e-12
    );
    // Twelve columns would be too wide to read. CSV keeps them, since programs read that.
    assert!(printed(&[]).starts_with("algorithm  graphs  mean"));
    assert_eq!(printed(&["--csv"]).lines().count(), 3);
    assert!(printed(&["--rows", "summary", "--latex"]).contains("Ranking & 12 & "));
}

#[test]
fn a_search_depends_on_its_seed_and_its_link_has_its_ratio() {
    let search = |seed| json(&["search", "--restarts", "2", "--steps", "50", "--seed", seed]);
    let found = search("3");
    assert!(found == search("3") && found["link"] != search("4")["link"]);
    let compared = json(&["compare", found["link"].as_str().unwrap(), "--only", "dp-greedy"]);
    assert_eq!(compared["algorithms"]["dp-greedy"]["over_opt"]["value"], found["ratio"]);
    let worst = json(&["worst-order", "#example=first-look"]);
    assert_eq!(json(&["evaluate", worst["link"].as_str().unwrap()]), worst["expected"]);
}

#[test]
fn a_ratio_that_may_exceed_one_is_not_capped() {
    let compared = json(&[
        "compare",
        "#example=every-bound-differs",
        "--only",
        "dp-greedy",
        "--against",
        "non-adaptive-opt",
        "--trials",
        "50000",
    ]);
    assert!(
        compared["files"][0]["algorithms"]["dp-greedy"]["ratio"]["low"].as_f64().unwrap() > 1.0
    );
}

#[test]
fn a_command_that_goes_on_shows_progress() {
    // It waits for its input, for as long as this test likes.
    let (mut child, mut line) = (start(&["run", "-"]), String::new());
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
    assert!(line.starts_with("progress: reading"), "{line}");
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
#[cfg(target_os = "linux")]
fn a_run_of_a_million_rounds_stays_under_500_mb() {
    let mut child =
        start(&["run", "-", "--arrival", "iid", "--algorithm", "lp-rounding", "--json"]);
    child
        .stdin
        .take()
        .unwrap()
        .write_all(b"# rounds=1000000\nonline,offline,p\na,x,0.000001")
        .unwrap();
    let mut pieces = BufReader::new(child.stdout.take().unwrap()).split(b'}');
    // The command cannot end before the rest is read.
    assert!(pieces.nth(1_990_000).is_some());
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    assert!(peak.trim_end_matches("kB").trim().parse::<u64>().unwrap() < 500_000, "{peak}");
    assert!(pieces.count() >= 10_000 && child.wait().unwrap().success());
}

#[test]
fn the_largest_generated_file_is_one_that_can_be_opened() {
    let file = probelab(
        &["generate", "random", "--size", "1000", "--density", "1", "--weights", "edge"],
        "",
    )
    .stdout;
    assert!(probelab::Instance::read(file).is_ok());
}
