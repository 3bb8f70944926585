//! The wider model in tables and networks: what is read, and that every export keeps it.

use super::*;
use crate::formats::settings::Settings;
use crate::jobs::{Format, export, export_warnings};
use crate::model::{Arrival, Number, Rule};
use crate::testing::wider_instances;

const BIDS: &str = "Advertiser,Keyword,Bid Value,Budget\n0,tea,0.2,90\n0,jam,0.7,\n1,tea,0.5,40\n";

fn budgets(reading: &Reading) -> Vec<(String, Option<f64>)> {
    let budget = |number: &Option<Number>| number.as_ref().map(|number| number.value);
    let offline = &reading.doc.as_ref().unwrap().offline;
    offline.iter().map(|u| (u.id.to_string(), budget(&u.budget))).collect()
}

#[test]
fn a_table_of_bids_and_budgets_opens_as_it_is() {
    let texts = [
        BIDS.into(),
        BIDS.replace("0.7,", "0.7,90"),
        BIDS.replace("0.7,", "0.7,NA"),
        BIDS.replace(',', ";").replace('.', ","),
        BIDS.replace("Advertiser,Keyword", "Firm,Phrase"),
        format!("Bids in March\n\n{BIDS}Total,,1.4,130\n"),
        "keyword,advertiser,budget,bid\ntea,0,,0.2\njam,0,90,0.7\ntea,1,40,0.5".into(),
    ];
    for text in texts {
        let reading = open(&text, &[]);
        assert_eq!(edges(&reading), ["jam>0 1 0.7", "tea>0 1 0.2", "tea>1 1 0.5"], "{text}");
        assert_eq!(budgets(&reading), [("0".into(), Some(90.0)), ("1".into(), Some(40.0))]);
        assert_says(&reading.warnings.concat(), &["was read as the budget of each offline vertex"]);
    }
}

#[test]
fn a_table_without_a_column_of_the_wider_model_is_read_as_in_version_1() {
    let reading = open("Advertiser,Keyword,Value\n0,tea,0.2\n1,tea,0.5", &[]);
    assert_eq!(edges(&reading), ["0>tea 0.2 1", "1>tea 0.5 1"]);
    let reading = open("online,offline,p,cost,daily_budget\na,x,0.5,2,9", &[]);
    assert_says(&reading.warnings.concat(), &["“cost” was ignored", "Did you mean “budget”"]);
    assert!(!reading.doc.unwrap().needs_version_2());
    let told = open("source,target,capacity\na,x,2\nb,x,3", &[(Topic::Third, "weight")]);
    assert_eq!(edges(&told), ["a>x 1 2", "b>x 1 3"]);
    for text in ["a x {'weight': 2, 'capacity': 3}", "worker,task,weight,leave\na,x,2,2026-01-01"] {
        let reading = open(text, &[]);
        assert!(reading.warnings[0].ends_with("was ignored."), "{:?}", reading.warnings);
        assert_eq!(edges(&reading), ["a>x 1 2"]);
    }
}

#[test]
fn capacities_show_which_side_is_offline() {
    for text in ["a,b,capacity\nx,ann,2\nx,bob,2\ny,cy,3", "a,b,capacity\nann,x,2\nbob,x,\ncy,y,3"]
    {
        assert_eq!(edges(&open(text, &[])), ["ann>x 1 1", "bob>x 1 1", "cy>y 1 1"], "{text}");
    }
    let of_edges = open("online,offline,p,capacity\na,x,1,2\nb,x,1,3", &[]);
    assert!(of_edges.doc.is_err() && of_edges.assumptions[0].topic == Topic::Columns);
}

#[test]
fn a_bad_value_in_a_table_is_refused_with_its_place() {
    assert_says(
        &refusal(BIDS.replace("0.7,", "0.7,80")),
        &["row 3, column 4 (“Budget”)", "“0” has budget 90 in an earlier row and 80 here"],
    );
    let cases = [
        ("capacity", "a,x,1.5", "a capacity is a whole number"),
        ("budget", "a,x,five", "not a number"),
        ("capacity", "a,x,$5", "not a number"),
        ("budget", "a,,5", "no offline vertex"),
        ("offline_patience", "a,x,0", "whole number"),
        ("probe_budget", ",x,2", "no online vertex"),
        ("probe_cost", "a,,2", "no edge"),
        ("probe_cost", "a,x,-1", "above 0"),
        ("leave", "a,x,25", "between 0 and 1"),
    ];
    for (column, row, cause) in cases {
        let message = refusal(format!("online,offline,{column}\nb,y,1\n{row}"));
        assert_says(&message, &["row 3, column 3", column, cause]);
    }
    let summed = open("online,offline,probe_cost\na,x,1\na,x,2", &[(Topic::Repeats, "sum")]);
    assert_says(&summed.doc.unwrap_err().to_string(), &["row 3", "different probe costs"]);
}

#[test]
fn the_user_can_name_the_columns_and_hears_of_a_missing_budget() {
    let reading = open("x a 2 9\ny a 3", &[(Topic::Columns, "offline,online,weight,budget")]);
    assert_eq!(budgets(&reading), [("x".into(), Some(9.0)), ("y".into(), None)]);
    assert_says(&reading.warnings.concat(), &["can be matched once", "“y”"]);
}

#[test]
fn a_margin_of_a_matrix_can_hold_budgets() {
    let reading = open(",x,y\na,0.5,1\nb,1,0\nbudget,9,4", &[]);
    assert_eq!(budgets(&reading), [("x".into(), Some(9.0)), ("y".into(), Some(4.0))]);
    let turned = ",a,b,budget\nx,2,3,9\ny,1,0,4";
    assert_says(&open(turned, &[]).warnings.concat(), &["read as a vertex", "--online"]);
    assert_eq!(budgets(&open(turned, &[(Topic::Online, "second")])), budgets(&reading));
}

#[test]
fn a_network_s_attributes_of_the_wider_model_are_read_or_warned_about() {
    let reading = open(
        r#"{"graph": {"arrivals": [1, 1, "c"]},
            "nodes": [{"id": 1, "bipartite": 0, "capacity": 1}, {"id": "x", "bipartite": 1, "budget": 9}],
            "links": [{"source": 1, "target": "x", "p": 0.5}]}"#,
        &[],
    );
    assert_eq!(budgets(&reading), [("x".into(), Some(9.0))]);
    assert_says(
        &reading.warnings.concat(),
        &["“budget” was read as", "“capacity” of “1” was ignored", "3 arrivals, 1 has no edges"],
    );
}

/// Everything that the engine sees of a graph.
fn facts(instance: &Instance) -> String {
    format!("{:?}", instance.graph)
}

#[test]
fn every_export_of_a_graph_keeps_every_rule_or_says_what_it_drops() {
    let settings = Settings::default();
    let formats = Format::ALL.iter().copied();
    let formats: Vec<_> =
        formats.filter(|&format| format.is_graph() || format == Format::Link).collect();
    assert_eq!(formats.len(), 5);
    for (at, mut instance) in wider_instances(30, 4).enumerate() {
        if at % 2 == 0 {
            // An id on both sides makes a network's writer put the side in front.
            instance.doc.online[0].id = instance.doc.offline[0].id.clone();
            instance = Instance::new(instance.doc);
        }
        for &format in &formats {
            let text = export(&instance, &settings, format).unwrap();
            let warnings = export_warnings(&instance.doc, format, &text);
            let mut reading = open(&text, &[]);
            assert_eq!(reading.assumptions, [], "{text}");
            if format == Format::Csv && instance.graph.rules().has(Rule::Log) {
                assert_says(&warnings.concat(), &["without its log"]);
                let arrivals = export(&instance, &settings, Format::Arrivals).unwrap();
                reading = log::add(reading, arrivals.as_bytes());
            } else {
                assert_eq!(warnings, [""; 0]);
            }
            let back = Instance::new(reading.doc.unwrap());
            assert_eq!(facts(&back), facts(&instance), "{text}");
            if !matches!(format, Format::GraphMl | Format::NodeLink) {
                assert_eq!(back.doc, instance.doc, "{text}");
            }
        }
        let retyped = open(typed::write(&instance.doc), &[]).doc.unwrap();
        assert_eq!(typed::with_log_of(retyped, &instance.doc), Ok(instance.doc));
    }
}

#[test]
fn the_events_show_what_a_match_earned_and_why_a_turn_ended() {
    let events = |graph: &str| {
        let settings = Settings {
            algorithm: "greedy-probe".parse().unwrap(),
            arrival: Arrival::Fixed,
            ..Settings::default()
        };
        export(&Instance::read(graph).unwrap(), &settings, Format::Events).unwrap()
    };
    let spent = events("online,offline,weight,budget\na,x,3,5\nb,x,3,");
    assert_says(&spent, &["matching,earned\n", ",x,1,3,matched,3,3\n", ",x,1,3,matched,5,2\n"]);
    let left = events("online,offline,p,leave\na,x,2e-9,1\na,y,1e-9,1");
    assert_says(&left, &["outcome,matching\n", ",leave,a,"]);
}
