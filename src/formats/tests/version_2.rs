//! Version 2 of the JSON format, and how it stands to version 1.

use super::*;
use crate::formats::settings::Settings;
use crate::model::{Number, Online, Rules};
use crate::testing::wider_instances;

const MARKET: &str = r#"{"version": 2,
 "offline": [{"id": "ad", "budget": 40}, {"id": "room", "capacity": 3, "patience": 5}],
 "online": [{"id": "tea", "probe_budget": 3}, {"id": "jam", "leave": "1/4"}],
 "edges": [{"offline": "ad", "online": "tea", "p": 0.4, "weight": 0.7, "cost": 2},
           {"offline": "room", "online": "jam"}],
 "arrivals": ["tea", "jam", "tea"]}"#;

#[test]
fn every_key_of_version_2_is_read() {
    let reading = open(MARKET, &[]);
    assert_eq!(reading.warnings, [""; 0]);
    let graph = Instance::new(reading.doc.unwrap()).graph;
    assert_eq!(graph.rules(), Rules::WIDER_MODEL);
    let (ad, room) = (graph.initial[0], graph.initial[1]);
    assert_eq!((ad.money, ad.matches, room.matches, room.probes), (40.0, f64::INFINITY, 3.0, 5.0));
    let (tea, jam) = (graph.star(Online(0)), graph.star(Online(1)));
    assert_eq!((tea.probe_budget, tea.cost(tea.by_gain[0]), jam.leave), (3.0, 2.0, 0.25));
    assert_eq!(*graph.listed_order(), [0, 1, 0].map(Online));
}

#[test]
fn json_links_and_saved_graphs_keep_every_rule() {
    for Instance { doc, .. } in wider_instances(20, 4).chain([Instance::read(MARKET).unwrap()]) {
        let link = link::write(&doc, &Settings::default()).unwrap();
        for text in [write_json(&doc, true), write_json(&doc, false), link] {
            assert_eq!(open(&text, &[]).doc.as_ref(), Ok(&doc), "{text}");
        }
        assert_eq!(link::read_saved(&link::write_saved(&doc)), Ok(doc));
    }
}

#[test]
fn a_file_that_does_not_say_version_2_ignores_its_keys_and_says_how_to_turn_them_on() {
    for version in [r#""version": 1,"#, ""] {
        let reading = open(MARKET.replace(r#""version": 2,"#, version).replace("40", "-1"), &[]);
        assert!(!reading.doc.unwrap().needs_version_2());
        let keys = ["arrivals", "budget", "capacity", "patience", "probe_budget", "leave", "cost"];
        assert_eq!(reading.warnings.len(), keys.len());
        for (warning, key) in reading.warnings.iter().zip(keys) {
            assert_says(warning, &[&format!("“{key}”"), "ignored", r#""version": 2"#]);
        }
    }
}

#[test]
fn a_graph_that_needs_nothing_new_is_written_as_version_1() {
    let mut doc = Instance::read(
        r#"{"version": 2, "offline": [{"id": "u", "capacity": "1"}], "online": [{"id": "v"}],
            "edges": [{"offline": "u", "online": "v", "cost": "2/2"}]}"#,
    )
    .unwrap()
    .doc;
    let written = concat!(
        r#"{"version":1,"offline":[{"id":"u"}],"online":[{"id":"v"}],"#,
        r#""edges":[{"offline":"u","online":"v","p":1}]}"#
    );
    assert_eq!(write_json(&doc, false), written);
    assert_eq!(read_json(written).as_ref(), Ok(&doc));
    doc.online[0].patience = Some(Number::ONE);
    doc.offline[0].capacity = Some(Number::ONE);
    assert_eq!(write_json(&doc, false), written);
}

#[test]
fn values_without_an_effect_are_warned_about() {
    let warnings = |from: &str, to: &str| open(MARKET.replace(from, to), &[]).warnings;
    let cases = [
        (r#""jam", "tea"]"#, r#""oil", "tea", "figs", "oil"]"#, "5 arrivals, 3 have no edges"),
        (r#""tea", "jam", "tea"]"#, r#""ad"]"#, "wrong way round"),
        (r#"["tea", "jam", "tea"]"#, "[]", "The log is empty"),
        (r#""leave""#, r#""rate": 2, "leave""#, "The rates have no effect"),
        (r#""edges""#, r#""rounds": 2, "edges""#, "“rounds” has no effect"),
        (r#""probe_budget""#, r#""patience""#, "The first such vertex is “tea”"),
        (r#""budget""#, r#""budgte""#, "Did you mean “budget”"),
    ];
    for (from, to, said) in cases {
        let [warning] = &warnings(from, to)[..] else { panic!("{:?}", warnings(from, to)) };
        assert_says(warning, &[said]);
    }
}

#[test]
fn a_bad_value_of_version_2_is_refused_with_its_place() {
    let cases = [
        ("40", "0", ["line 2, offline[0].budget", "above 0"]),
        (r#"3, "patience""#, r#"2.5, "patience""#, ["offline[1].capacity", "whole number"]),
        ("5}", "1e999}", ["offline[1].patience", "whole number"]),
        ("3}", "[]}", ["online[0].probe_budget", "a text or a number"]),
        ("1/4", "5/4", ["online[1].leave", "between 0 and 1"]),
        ("2}", "0}", ["edges[0].cost", "above 0"]),
        (r#""tea"]"#, "null]", ["line 6, arrivals[2]", "a text or a number"]),
        (r#"["tea", "jam", "tea"]"#, "3", ["line 6, arrivals", "a list"]),
    ];
    for (from, to, parts) in cases {
        assert_says(&refusal(MARKET.replace(from, to)), &parts);
    }
}
