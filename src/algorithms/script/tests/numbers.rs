//! Scripts that look right get the right number, or a warning.

use super::*;
use crate::algorithms::script::numbers::warning;
use crate::algorithms::script::options::rewritten;

/// One arrival with one option, which is worth 1.5.
fn single() -> Instance {
    Instance::read("online,offline,p,weight\na,x,0.5,3").unwrap()
}

#[test]
fn comparisons_hold_at_infinity_and_near_zero_and_forgive_only_rounding() {
    for claim in [
        "o.w < 1.0 / 0.0 && o.w > -1.0 / 0.0 && 3 < 1.0 / 0.0 && 1.0 / 0.0 == 1.0 / 0.0 && 1.0 / \
         0.0 != o.w",
        "1e-16 > 0.0 && 1e-16 > 0 && 0 < 1e-300 && 1e-16 != 0.0 && 1e-200 < 2e-200 && !(1e-16 <= \
         0)",
        "4 * 0.6 == 3 * 0.8 && !(4 * 0.6 < 3 * 0.8) && 4 * 0.6 >= 3 * 0.8 && 4e-20 * 0.6 == 3e-20 \
         * 0.8",
        "1.0 + 1e-9 > 1 && 0.0 / 0.0 != 0.0 / 0.0 && !(0.0 / 0.0 >= 1) && !(1e-16 in [0.0])",
    ] {
        let script = body(&format!("v.options.filter(|o| {claim})"));
        assert_eq!(value(&single(), script), Quantity::Exact(1.5), "{claim}");
    }
}

#[test]
fn a_variable_at_the_top_lasts_for_a_run_and_makes_the_value_a_sample() {
    let instance = example("first-look");
    let by_index =
        value(&instance, body("if v.index >= 1 { v.options } else { [] }")).as_exact().unwrap();
    for (top, count) in [
        ("let seen = 0;", "seen += 1; seen"),
        ("let seen = #{ all: [] };", "seen.all.push(1.5); seen.all.len()"),
        ("let seen = 0.0; const count = || { seen += 1; seen };", "count.call()"),
    ] {
        let text = format!(
            "{top}\nfn plan(v) {{ let n = {{ {count} }}; if n > 1 {{ v.options }} else {{ [] }} }}"
        );
        let Quantity::Sampled { low, high, .. } = value(&instance, setup(&text, Arrival::Random))
        else {
            panic!("{top}")
        };
        assert!(
            low > 0.0 && (low..high).contains(&by_index),
            "{top}: {by_index} is outside {low} to {high}"
        );
    }
    let unchanged = "let least = [1.0]; fn plan(v) { v.options.filter(|o| o.w > least[0]) }";
    assert_eq!(value(&single(), setup(unchanged, Arrival::Random)), Quantity::Exact(1.5));
}

#[test]
fn a_script_that_reads_the_index_has_the_exact_value_of_one_that_counts() {
    for instance in instances(12, 4) {
        for &arrival in Arrival::ALL {
            let rule = |index: &str| {
                format!("if {index} % 2 == v.count % 2 {{ v.options }} else {{ [] }}")
            };
            let exact =
                value(&instance, Setup { arrival, ..body(&rule("v.index")) }).as_exact().unwrap();
            let counting = Setup {
                arrival,
                ..body(&format!("this.n = (this.n ?? -1) + 1; {}", rule("this.n")))
            };
            let (low, high) = expectation(&instance.graph, counting, 7, Some(2_000), &|_, _| {})
                .value
                .range()
                .unwrap();
            assert!(
                (exact - (low + high) / 2.0).abs() <= high - low + 1e-9,
                "{exact} is far from {low} to {high}"
            );
        }
    }
}

#[test]
fn a_division_that_drops_a_remainder_is_warned_about_at_its_line() {
    let graph = example("first-look").graph;
    for (text, is_warned) in [
        ("let x = 1;\nif v.index / v.count > 0.3 { v.options } else { [] }", true),
        ("let x = v.index + 0 * v.time.to_int();\nx /= v.count; v.options", true),
        (
            "let x = 1;\nif 1.0 * v.index / v.count > 0.3 && 8 / 4 == 2 { v.options } else { [] }",
            false,
        ),
    ] {
        let told = verdict(&graph, body(text)).unwrap();
        assert_eq!(
            told.contains("Line 3 of the script divides whole numbers"),
            is_warned,
            "{told}"
        );
        assert_eq!(
            warning(body(text).script).is_some_and(|own| own.contains("1/4 is 0")),
            is_warned
        );
    }
}

#[test]
fn a_loop_over_the_places_of_many_options_ends() {
    let rows: String = (1..=20_000).map(|at| format!("a,u{at},1,{at}\n")).collect();
    let instance = Instance::read(format!("online,offline,p,weight\n{rows}")).unwrap();
    let text = "let best = 0; let i = 0;
        while i < v.options.len() { if v.options[i].w > v.options[best].w { best = i; } i += 1; }
        print(`${v.options[-1].id} .options[`); [v.options[best]]";
    let played = run(&instance, body(text), 1).unwrap();
    assert_eq!(played.value(&instance.graph), 20_000.0);
    assert_eq!(played.turns[0].printed[..], ["u20000 .options["]);
}

#[test]
fn a_map_with_a_key_called_options_keeps_its_meaning() {
    for text in [
        "this.options = v.options; [this.options[0]]",
        "let m = #{ options: v.options }; [m.options[0]]",
    ] {
        assert_eq!(rewritten(text), text);
        assert!(run(&single(), body(text), 1).is_ok());
    }
}

#[test]
fn a_bracket_that_is_never_closed_is_blamed_where_it_opens() {
    for (text, line, sign) in [
        ("fn plan(v) {\n  let a = [];\n  for o in v.options {\n    a.push(o);\n  a\n}", 3, '}'),
        (
            "fn plan(v) {\n  for o in v.options {\n    if o.p > 0.5 { return [o];\n  }\n  []\n}",
            3,
            '}',
        ),
        ("fn plan(v) {\n  // }\n  v.options\n", 1, '}'),
        ("fn plan(v) {\n  let a = v.options.filter(|o| o.p > 0;\n  a\n}", 2, ')'),
    ] {
        let told = run(&single(), setup(text, Arrival::Fixed), 1).unwrap_err().to_string();
        assert!(
            told.starts_with(&format!("Line {line} "))
                && told.ends_with(&format!("missing {sign}.")),
            "{told}"
        );
    }
}
