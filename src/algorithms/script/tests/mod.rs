//! Scripts from end to end: their values, their limits and their error messages.

mod numbers;

use super::tokens::{TokenKind, tokens};
use super::{ScriptSource, TEMPLATES};
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::duals::certify;
use crate::analysis::evaluation::{expectation, worst_order};
use crate::course::challenges::{CHALLENGES, constraint_ratios, verdict};
use crate::experiments::Search;
use crate::model::{Arrival, Instance, Quantity, Refusal, World};
use crate::run::{Run, record};
use crate::testing::{assert_close, example, instances, known};
use crate::{Offer, Policy, Visit};

fn setup(text: &str, arrival: Arrival) -> Setup {
    Setup { script: ScriptSource::new(text), ..Setup::new(Algorithm::Script, arrival) }
}

fn body(text: &str) -> Setup {
    setup(&format!("fn plan(v) {{\n{text}\n}}"), Arrival::Random)
}

fn run(instance: &Instance, setup: Setup, seed: u64) -> Result<Run, Refusal> {
    let world = World::new(seed);
    record(&instance.graph, setup, &world, &world.arrivals(&instance.graph, setup.arrival, &[]))
}

fn value(instance: &Instance, setup: Setup) -> Quantity {
    expectation(&instance.graph, setup, 7, None, &|_, _| {}).value
}

#[test]
fn templates_give_the_matchings_of_the_algorithms_that_they_restate() {
    for (seed, instance) in (0..).zip(instances(200, 6)) {
        for &arrival in Arrival::ALL {
            for (template, algorithm) in [(0, Algorithm::GreedyProbe), (1, Algorithm::Ranking)] {
                let [own, built_in] =
                    [setup(TEMPLATES[template].1, arrival), Setup::new(algorithm, arrival)].map(
                        |setup| {
                            run(&instance, setup, seed)
                                .unwrap()
                                .matches()
                                .map(|own| (own.1, own.2))
                                .collect::<Vec<_>>()
                        },
                    );
                assert_eq!(own, built_in, "{algorithm:?} {arrival:?} {:?}", instance.graph);
            }
        }
    }
}

#[test]
fn greedy_as_a_script_has_greedy_s_exact_value_and_covers() {
    for Instance { graph, .. } in instances(60, 4) {
        for &arrival in Arrival::ALL {
            let built_in = known(&graph, Setup::new(Algorithm::GreedyProbe, arrival));
            assert_close(known(&graph, setup(TEMPLATES[0].1, arrival)).unwrap(), built_in.unwrap());
        }
        let rival = if graph.has_unit_patience() {
            Algorithm::StochasticGreedy
        } else {
            Algorithm::GreedyProbe
        };
        let [own, built_in] = [Algorithm::Script, rival].map(|algorithm| {
            certify(&graph, Setup::new(algorithm, Arrival::Random), 7, None)
                .ok()
                .map(|found| found.constraint_ratios)
        });
        assert_eq!(own, built_in);
    }
}

#[test]
fn a_value_is_exact_just_where_the_script_reads_nothing_more() {
    let instance = example("first-look");
    for more in [
        "v.time",
        "random()",
        "this.x = 1",
        "v.options.map(|o| o.load)",
        "v.options.map(|o| o.rank)",
        "v.options.map(|o| o.price)",
    ] {
        // It is read in one rare state only, and even inside a `try`.
        let rarely =
            body(&format!("if v.options.len() == 1 {{ try {{ {more}; }} catch {{}} }} v.options"));
        assert_eq!(known(&instance.graph, rarely), None, "{more}");
        let never = body(&format!("if v.options.len() == 99 {{ {more}; }} v.options"));
        assert_eq!(
            known(&instance.graph, never),
            known(&instance.graph, body("v.options")),
            "{more}"
        );
    }
    assert!(matches!(
        value(&instance, setup(TEMPLATES[2].1, Arrival::Random)),
        Quantity::Sampled { .. }
    ));
}

#[test]
fn a_script_that_tells_twins_apart_is_valued_for_each() {
    let instance =
        Instance::read("online,offline,p,patience\na,x,0.5,1\nb,x,0.5,2\nc,x,0.5,1").unwrap();
    for test in ["v.id == \"b\"", "v.patience == 2"] {
        let only_b = body(&format!("if {test} {{ v.options }} else {{ [] }}"));
        assert_close(value(&instance, only_b).as_exact().unwrap(), 0.5);
        assert_close(
            value(&instance, Setup { arrival: Arrival::Iid, ..only_b }).as_exact().unwrap(),
            1.0 - (5.0_f64 / 6.0).powi(3),
        );
    }
}

#[test]
fn the_names_mean_what_the_manual_says() {
    let instance = Instance::read("online,offline,p,weight\na,x,1e-9,2\nb,x,1,2").unwrap();
    let text = "const TEN = 10;\nfn plan(v) { this.seen = (this.seen ?? 0) + 1; let o = \
                v.options[0];
        print(`${v.id} ${v.index}/${v.count} ${v.time} ${this.seen * TEN} ${o.id} ${o.load * 1e9} \
                ${short(o.price)} ${random() != random()}`); [o] }";
    let played = run(&instance, setup(text, Arrival::Fixed), 1).unwrap();
    let printed: Vec<_> = played.turns.iter().map(|turn| turn.printed.join("")).collect();
    assert_eq!(printed, ["a 0/2 0.25 10 x 0.0 2 true", "b 1/2 0.75 20 x 1.0 2 true"]);
}

#[test]
fn sorting_takes_fractions_booleans_and_nonsense() {
    let instance = example("first-look");
    let wanted = value(&instance, body("v.options.best_first(|o| o.p)"));
    for comparison in ["b.p - a.p", "a.p > b.p", "sign(b.p - a.p)"] {
        assert_eq!(
            value(
                &instance,
                body(&format!("let list = v.options; list.sort(|a, b| {comparison}); list"))
            ),
            wanted
        );
    }
    assert!(
        run(&instance, body("let a = []; a.pad(99, 1); a.sort(|a, b| random() - 0.5); []"), 1)
            .is_ok()
    );
}

#[test]
fn a_bad_script_is_stopped_with_its_line_and_cause() {
    let instance = example("first-look");
    // A wrong answer, a value that is too large and a loop without a variable are put on the line
    // of `fn plan`.
    for (text, line, wanted) in [
        ("loop {}", 1, "too long"),
        ("let i = 0;\nwhile i < 3 { i * 2; }", 3, "too long"),
        ("try { loop {} } catch {} []", 1, "too long"),
        ("let a = []; a.pad(9000, 1); loop { let b = a; }", 2, "too long"),
        ("plan(v)", 2, "too deep"),
        ("let s = \"ab\"; loop { s += s; }", 1, "past the limit"),
        ("let a = [1]; loop { a = [a, a]; }", 1, "past the limit"),
        ("let a = []; a.pad(1000000000, 0); a", 1, "past the limit"),
        ("let a = v.options; a.sort(|a, b| a.weight); a", 2, "An option has id, p, w"),
        ("let x = ;", 2, "Unexpected"),
        ("throw \"no\\x1b\"", 2, "no "),
        ("v.options.length", 2, "list.len()"),
        ("v.options.filter(o => o.p > 0.5)", 2, "|o| o.p"),
        ("best = 1; []", 2, "needs let"),
        ("1 / 0", 2, "zero"),
        ("v.options;\nlet x = 1;", 1, "returned nothing"),
        ("v.options[0]", 1, "“option”"),
        ("[1]", 1, "holds a number"),
        ("[v.options[0], v.options[0]]", 1, "more than once"),
        ("this.first = this.first ?? v.options; this.first", 1, "earlier arrival"),
        ("import \"x\" as x; []", 2, "import"),
        ("eval(\"[]\")", 2, "eval"),
        ("let f = |x| x; loop { f = f.curry(f); }", 2, "name of a property"),
        ("let f = |x| x; loop { f = curry(f, f); }", 2, "curry"),
        ("timestamp()", 2, "not found"),
        ("sleep(9)", 2, "not found"),
    ] {
        let refusal = run(&instance, body(text), 1).map(drop).expect_err(text);
        let is_as_wanted = match &refusal {
            Refusal::UserAlgorithm { line: Some(at), cause } => {
                *at == line && cause.contains(wanted)
            }
            _ => false,
        };
        assert!(is_as_wanted, "{text}: {refusal}");
    }
    let in_closures = body("loop { [1, 2].map(|x| { for i in 0..1000 {} }); }");
    assert!(run(&instance, in_closures, 1).unwrap_err().to_string().contains("too long"));
    assert!(
        run(&instance, setup("", Arrival::Fixed), 1)
            .unwrap_err()
            .to_string()
            .contains("fn plan(v)")
    );
}

#[test]
fn a_fault_in_a_rare_state_is_reported_and_not_sampled_over() {
    let (instance, faulty) = (
        Instance::read("a,x,1e-9\nb,x,1").unwrap(),
        Setup { arrival: Arrival::Fixed, ..body("[v.options[0]]") },
    );
    assert!(run(&instance, faulty, 1).is_ok());
    assert!(value(&instance, faulty).provenance().starts_with("Line 2 of the script"));
    assert!(worst_order(&instance.graph, faulty, 7).is_err());
}

#[test]
fn the_proof_goes_through_for_greedy_and_breaks_for_its_opposite() {
    let (graph, worst) =
        (example("first-look").graph, body("v.options.best_first(|o| -o.w * o.p)"));
    assert!(
        constraint_ratios(&graph, setup(TEMPLATES[0].1, Arrival::Fixed)).caption.contains("Yes:")
    );
    assert!(
        verdict(&graph, body("v.options.filter(|o| o.p > 1 / 2)")).unwrap().contains("1/2 is 0")
    );
    assert!(constraint_ratios(&graph, worst).caption.contains("No:"));
    assert!(
        Search { setup: worst, steps: 200, ..Search::conjecture() }
            .run(0, &mut |_| {})
            .unwrap()
            .score
            < 0.5
    );
}

#[test]
fn a_short_script_scores_in_each_challenge_and_greedy_wins_none() {
    let answers = [
        "let a = v.options; a.reverse(); a",
        "v.options.filter(|o| o.w > 2 || v.index == v.count - 1)",
        "v.options.filter(|o| o.w > 4).best_first(|o| o.w)",
    ];
    for (at, (challenge, answer)) in CHALLENGES.iter().zip(answers).enumerate() {
        let graph = example(challenge.example).graph;
        let told =
            |setup: Setup| verdict(&graph, Setup { arrival: challenge.arrival, ..setup }).unwrap();
        let greedy = told(setup(TEMPLATES[0].1, Arrival::Fixed));
        assert!(
            greedy.contains(challenge.title) && !greedy.contains("no online policy"),
            "{greedy}"
        );
        let own = told(body(answer));
        assert!(
            if at < 2 {
                own.contains("no online policy")
            } else {
                !own.contains("scores *0") && !own.contains("scores *−")
            },
            "{own}"
        );
    }
}

#[test]
fn tokens_add_up_to_the_text_and_a_comment_names_no_price() {
    for text in TEMPLATES.map(|own| own.1).into_iter().chain(["\"é\\", "/*", "/*/", "`a", "1.é'"])
    {
        assert_eq!(tokens(text).map(|token| token.1).collect::<String>(), text);
    }
    let kinds: Vec<TokenKind> = tokens("let\"a\\\"b\"1.5x//y").map(|token| token.0).collect();
    assert_eq!(
        kinds,
        [
            TokenKind::Keyword,
            TokenKind::Text,
            TokenKind::Number,
            TokenKind::Plain,
            TokenKind::Comment
        ]
    );
    assert_eq!(
        ["// o.price", "o.price", "`${o.price}`"]
            .map(|text| ScriptSource::new(text).reads_dual_variables()),
        [false, true, true]
    );
}

/// Skips every other arrival, by its memory.
struct Alternating;

impl Policy for Alternating {
    type Memory = bool;

    fn plan(&self, visit: &Visit, skips: &mut bool) -> Vec<Offer> {
        *skips = !*skips;
        if *skips { Vec::new() } else { visit.options().to_vec() }
    }
}

#[test]
fn a_policy_in_rust_meets_the_same_coins_and_is_sampled_if_it_remembers() {
    let (instance, same) =
        (example("first-look"), body("if v.index % 2 == 0 { [] } else { v.options }"));
    for seed in 0..20 {
        let matched: f64 = instance
            .run_policy(&Alternating, Arrival::Random, seed)
            .unwrap()
            .iter()
            .map(|own| own.2)
            .sum();
        assert_close(matched, run(&instance, same, seed).unwrap().value(&instance.graph));
    }
    let by_id = Setup {
        arrival: Arrival::Fixed,
        ..body("if v.id in [\"v1\", \"v3\"] { [] } else { v.options }")
    };
    let Quantity::Sampled { low, high, .. } =
        instance.expected_value_of(&Alternating, Arrival::Fixed)
    else {
        panic!()
    };
    assert!((low..high).contains(&value(&instance, by_id).as_exact().unwrap()));
}
