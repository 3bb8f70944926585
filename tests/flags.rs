//! Every pair of command and flag: the flag changes what is printed, or a warning names it. The
//! pairs come from `--help`, so a new flag fails here until it has a value below.

use std::process::Command;

const SMALL: &str = "tests/files/flags/small.json";
const TABLE: &str = "tests/files/flags/table.txt";

/// Each command, in the forms that decide which flags can matter.
const COMMANDS: &[&str] = &[
    "run SMALL",
    "run SMALL --algorithm secretary --seed 1",
    "run TABLE",
    "bounds SMALL",
    "bounds SMALL --only prophet --trials 50",
    "bounds SMALL --csv",
    "evaluate SMALL",
    "evaluate SMALL --algorithm opt",
    "evaluate SMALL --algorithm secretary --trials 50",
    "certify SMALL",
    "certify SMALL --trials 50",
    "convert SMALL --to json",
    "convert SMALL --to svg",
    "convert SMALL --to tikz --step 99",
    "convert SMALL --to events",
    "convert SMALL --to lp",
    "convert SMALL --to link",
    "convert SMALL --to arrivals --arrivals tests/files/flags/log.txt",
    "compare SMALL --trials 50",
    "compare SMALL --only dp-greedy",
    "compare SMALL SMALL --only dp-greedy,opt",
    "worst-order SMALL",
    "worst-order SMALL --algorithm balance-swor",
    "sweep triangle --values 2,3",
    // In Example 4.4 itself all types are alike, so no arrival model could change the prophet.
    "sweep example-4-4-prophet --family random --values 2,3",
    "sweep example-7-3 --values 0.2",
    "sweep secretary --size 4 --values 0.5",
    "sweep pass SMALL --values 0.5",
    "sweep --family random --values 3",
    "search --restarts 1 --steps 20",
    "refute --size 300 --trials 20",
    "generate random",
    "generate random --uniform",
    "generate triangle",
    "generate example-7-3",
    "examples",
    "examples triangle",
    "assignment #assignment=first-homework --to link",
    "assignment #assignment=first-homework --to key",
    "assignment #assignment=first-homework --to scorm --page www/index.html",
    "grade #assignment=first-homework tests/homework-1/first-homework",
];

/// Values that differ from the defaults. A flag passes if one of its values has an effect, or else
/// each is warned about.
fn values(command: &str, flag: &str) -> &'static [&'static str] {
    match flag {
        "json" | "csv" | "latex" | "mixed" | "non-adaptive" | "solution" | "timing" | "uniform"
        | "decomposable" | "without-rare-edges" => &[""],
        "algorithm" => &["ranking", "opt", "lp-rounding"],
        "arrivals" => &["tests/files/flags/log.txt"],
        "script" => &["tests/files/flags/last.rhai"],
        "arrival" if command == "worst-order" => &["iid", "random"],
        "arrival" => &["iid", "fixed"],
        "seed" | "step" | "size" | "restarts" | "trials" => &["5", "6"],
        "offline" | "online" if command == "search" => &["2"],
        "patience" => &["1"],
        "student" => &["s1"],
        "page" => &["www/boot.js"],
        "steps" => &["200"],
        "pass" | "gap" | "epsilon" | "density" | "risk" | "default-p" => &["0.9"],
        "only" if command == "bounds" => &["lp-old"],
        "only" | "baseline" => &["ranking"],
        "rows" => &["graphs"],
        "against" | "of" => &["prophet", "lp-old", "online-opt"],
        "bound" => &["lp-old"],
        "base" => &["https://example.org/"],
        "to" => &["csv"],
        "family" => &["example-4-4", "triangle"],
        "axis" => &["epsilon", "pass"],
        "values" => &["4"],
        "weights" => &["edge"],
        "layout" => &["1,2,3,4"],
        "sheet" => &["2"],
        "separator" => &["comma"],
        "skip" => &["1"],
        "shape" => &["adjacency"],
        "header" | "labels" | "percent" | "mirror" => &["yes"],
        "online" => &["second"],
        "third" => &["weight"],
        "columns" => &["offline,online,p"],
        "totals" => &["keep"],
        "names" => &["one"],
        "repeats" => &["sum", "log"],
        "comma" => &["thousands"],
        _ => panic!("--{flag} of {command} has no value in this test"),
    }
}

/// The exit status, standard output and standard error.
fn probelab(line: &str) -> (Option<i32>, String, String) {
    let line = line.replace("SMALL", SMALL).replace("TABLE", TABLE);
    let output = Command::new(env!("CARGO_BIN_EXE_probelab"))
        .args(line.split_whitespace())
        .output()
        .expect("it runs");
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    (output.status.code(), text(&output.stdout), text(&output.stderr))
}

fn listed(help: &str, prefix: &str) -> Vec<String> {
    let first_word =
        |line: &str| Some(line.strip_prefix(prefix)?.split_whitespace().next()?.to_owned());
    help.lines().filter_map(first_word).collect()
}

/// These are honoured without a trace: no result depends on the threads, and JSON that is asked for
/// may be the usual.
fn leaves_no_trace(line: &str, flag: &str) -> bool {
    let writes_json =
        line.starts_with("generate") || line.ends_with("--to json") || line == "examples triangle";
    // LP-mixed has the optimum of LP-new, and Algorithm 6 the law of Algorithm 4, so an exact value
    // stays the same.
    let has_same_value = flag == "mixed" && line.starts_with("sweep");
    flag == "threads" || flag == "json" && writes_json || has_same_value
}

#[test]
fn every_flag_of_every_command_is_honoured_or_warned_about() {
    let help = probelab("--help").1;
    let section = help.split("Commands:").nth(1).unwrap().split("Options:").next().unwrap();
    for command in listed(section, "  ").into_iter().filter(|command| command != "help") {
        assert!(
            COMMANDS.iter().any(|line| line.split(' ').next() == Some(&command)),
            "{command} is not tried"
        );
    }
    let (mut silent, mut pairs) = (Vec::new(), 0);
    for line in COMMANDS {
        let (command, (status, usual, remarks)) = (line.split(' ').next().unwrap(), probelab(line));
        assert_eq!(status, Some(0), "{line}: {remarks}");
        let is_new = |flag: &String| {
            !line.split(' ').any(|word| word == format!("--{flag}")) && !leaves_no_trace(line, flag)
        };
        for flag in
            listed(&probelab(&format!("{command} -h")).1, "      --").into_iter().filter(is_new)
        {
            let results: Vec<_> = values(command, &flag)
                .iter()
                .map(|value| probelab(&format!("{line} --{flag} {value}")))
                .collect();
            let is_warned = |errors: &str| errors.contains(&format!("--{flag} has no effect"));
            let has_effect = results.iter().any(|(_, output, _)| *output != usual);
            if !has_effect && !results.iter().all(|(_, _, errors)| is_warned(errors)) {
                silent.push(format!("{line} --{flag}"));
            }
            // A link or an axis label records even a flag that has no effect.
            let is_recorded = command == "search" || flag == "axis";
            for (_, output, errors) in results.iter().filter(|own| own.0 == Some(0) && !is_recorded)
            {
                assert!(
                    !is_warned(errors) || *output == usual,
                    "{line} --{flag} has an effect, and is warned about"
                );
            }
            pairs += 1;
        }
    }
    assert!(
        silent.is_empty() && pairs > 500,
        "of {pairs} pairs, these are ignored in silence: {silent:#?}"
    );
}

#[test]
fn a_flag_that_has_an_effect_gets_no_warning() {
    for line in [
        "bounds SMALL --only prophet --trials 50 --seed 3",
        "worst-order SMALL --algorithm balance-swor --seed 3 --arrival fixed",
        "sweep --values 3 --trials 50 --seed 3",
        "run SMALL --algorithm secretary --pass 0.5 --mixed --non-adaptive",
        "compare SMALL --only dp-greedy --algorithm ranking",
        "certify SMALL --arrival random",
        "generate random --size 3 --density 0.5 --seed 2 --decomposable",
    ] {
        let (status, _, errors) = probelab(line);
        assert!(status == Some(0) && !errors.contains("warning"), "{line}: {errors}");
    }
}

#[test]
fn certify_says_in_which_order_its_dual_is_feasible() {
    let (_, output, errors) = probelab("certify #example=first-look --arrival fixed");
    assert!(
        output.contains("In random order, the expected dual solution is feasible")
            && errors.contains("prove nothing about fixed")
    );
}
