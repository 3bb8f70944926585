//! What is said and drawn of runs under the rules of the wider model.

use super::totals;
use crate::algorithms::Algorithm;
use crate::display::figures::{Figure, NodeState, Picture};
use crate::display::markup::{plain, pretty};
use crate::formats::settings::Settings;
use crate::jobs::PlayedRun;
use crate::model::{Arrival, Instance};
use crate::run::Frame;
use crate::testing::wider_instances;

/// Every sentence of a run in the listed order, from the first step on, and then its totals.
fn told(file: &str, algorithm: Algorithm) -> Vec<String> {
    let instance = Instance::read(file).unwrap();
    let settings = Settings { algorithm, arrival: Arrival::Fixed, ..Settings::default() };
    let run = settings.run(&instance).unwrap();
    let sentence =
        |step| algorithm.sentence(&instance, &run, &Frame::at(&instance.graph, &run, step), &[]);
    let sentences = (1..=run.events.len()).map(sentence).chain([totals(&instance, &run)]);
    sentences.map(|markup| plain(&markup, &instance.names(), pretty)).collect()
}

#[test]
fn a_match_says_what_it_earned_and_what_is_left() {
    let file = r#"{"version": 2, "offline": [{"id": "ad", "budget": 5, "capacity": 2, "weight": 3}],
        "online": [{"id": "tea"}],
        "edges": [{"offline": "ad", "online": "tea", "p": 1}], "arrivals": ["tea", "tea", "tea"]}"#;
    let told = told(file, Algorithm::GreedyProbe);
    assert!(
        told[2].contains(
            "tea#1 is matched to ad for 3. ad has 1 of its 2 slots and 2 of its budget left."
        ),
        "{told:?}"
    );
    assert!(told[5].ends_with(
        "for 2, the last of its budget, although the weight is 3. ad has run out of capacity and \
         budget. The total is now 5."
    ));
    assert_eq!(
        told[6],
        "tea#3 arrives as number 3 of 3, with 0 available neighbours and one probe."
    );
    assert!(told[8].starts_with("The algorithm earned 5,") && told[8].ends_with("0 of 5 left."));
}

#[test]
fn a_turn_says_what_has_ended_it() {
    let file = |limit: &str| {
        format!(
            r#"{{"version": 2, "online": [{{"id": "x", {limit}}}],
                "offline": [{{"id": "a", "weight": 3, "patience": 1}}, {{"id": "b"}}],
                "edges": [{{"offline": "a", "online": "x", "p": 1e-9, "cost": 2}},
                          {{"offline": "b", "online": "x", "p": 1e-9, "cost": 1.5}}]}}"#
        )
    };
    let costly = told(&file(r#""probe_budget": 3"#), Algorithm::GreedyProbe);
    assert!(costly[0].ends_with("with 2 available neighbours and a probe budget of 3."));
    assert!(costly[2].ends_with("a has run out of patience. x has 1 of its probe budget left."));
    assert_eq!(
        costly[3],
        "A probe of b costs 1.5, but only 1 is left of the probe budget. So x cannot afford it, \
         and leaves unmatched."
    );
    let restless = told(&file(r#""leave": 1"#), Algorithm::GreedyProbe);
    assert_eq!(
        restless[3],
        "x leaves unmatched, as it does with probability 1 after each failed probe. Its planned \
         probe of b is never made."
    );
    assert!(restless[4].ends_with("1 is still available. Leaving cut 1 turn short."));
}

#[test]
fn every_step_under_every_rule_is_told_and_drawn() {
    for (seed, instance) in (0..).zip(wider_instances(4, 3)) {
        let graph = &instance.graph;
        let supported = Algorithm::ALL.iter().filter(|algorithm| algorithm.supports(graph));
        for (&algorithm, &arrival) in
            supported.flat_map(|a| Arrival::ALL.iter().map(move |b| (a, b)))
        {
            let settings = Settings { algorithm, arrival, seed, ..Settings::default() };
            if settings.setup().check(graph).is_err() {
                continue;
            }
            let (played, bare) =
                (PlayedRun::new(&instance, &settings).unwrap(), Picture::whole(&instance, arrival));
            for step in 0..=played.run.events.len() {
                let frame = Frame::at(graph, &played.run, step);
                let markup = algorithm.sentence(&instance, &played.run, &frame, &played.charges);
                let text = plain(&markup, &instance.names(), pretty);
                let is_garbled =
                    ["inf", "NaN", "e19", "  ", " .", "?"].iter().any(|sign| text.contains(sign));
                assert!(text.ends_with('.') && !is_garbled, "{text}");
                algorithm.reasons(&instance, &played.run, &frame);
                Figure::Timeline(played.timeline(&instance, &settings, &frame)).scene(600.0, 0.0);
                let picture = played.picture(&instance, &settings, Some(&bare), &frame).unwrap();
                for (node, &is_available) in picture.offline.iter().zip(frame.inventory.available())
                {
                    let looks_available =
                        matches!(node.state, NodeState::Plain | NodeState::Available);
                    assert_eq!(looks_available, is_available, "{text}");
                }
                Figure::Graph(picture).scene(322.0, 230.0);
            }
        }
    }
}
