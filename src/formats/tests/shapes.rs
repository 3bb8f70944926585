//! Files as other programs write them.

use super::*;
use crate::testing::assert_close;
use serde_json::{Value, json};

#[test]
fn files_that_people_have_are_read_rightly_or_refused_by_name() {
    check_folder("tests/inputs");
    check_folder("tests/inputs-2");
}

/// The folder's `expected.json` gives each file's right reading, or a word that its refusal or
/// warning must hold.
fn check_folder(folder: &str) {
    let cases: serde_json::Map<String, Value> =
        serde_json::from_slice(&std::fs::read(format!("{folder}/expected.json")).unwrap()).unwrap();
    for (name, wanted) in cases {
        let reading = decode(&std::fs::read(format!("{folder}/{name}")).unwrap())
            .map(|text| read(&text.0, &Vec::new()));
        let word = |key: &str| wanted[key].as_str();
        match reading.and_then(|reading| Ok((Instance::new(reading.doc?), reading.warnings))) {
            Err(error) => assert_says(
                &error.to_string(),
                &[word("refuse_naming").or(word("or_refuse_naming")).unwrap_or(&name)],
            ),
            Ok((_, warnings)) if wanted["edges"].is_null() => {
                assert_says(&warnings.concat(), &[word("warn_naming").unwrap_or(&name)])
            }
            Ok((instance, _)) => {
                let doc = &instance.doc;
                assert_eq!(
                    json!([doc.offline.len(), doc.online.len(), doc.edges.len()]),
                    json!([wanted["offline"], wanted["online"], wanted["edges"]]),
                    "{name}"
                );
                assert_close(
                    instance.measure(crate::Measure::LpNew, crate::Arrival::Fixed).value().unwrap(),
                    wanted["lp_new"].as_f64().unwrap(),
                );
            }
        }
    }
}

#[test]
fn the_user_can_say_what_each_column_is() {
    let text = "k,a,b,c,d\n7,x,ann,3,0.5\n9,y,bob,4,0.25";
    let with = |roles: &str| open(text, &[(Topic::Columns, roles)]);
    assert_eq!(edges(&with("ignore,offline,online,weight,p")), ["ann>x 0.5 3", "bob>y 0.25 4"]);
    for (roles, cause) in [
        ("online,online", "two of them"),
        ("online,p", "“offline”"),
        ("online,sides", "not one of"),
        ("p,p,p,p,p,p", "has 5"),
    ] {
        assert_says(&with(roles).doc.unwrap_err().to_string(), &[cause]);
    }
}

#[test]
fn what_is_merged_or_guessed_is_said() {
    let said = |text: &str| open(text, &[]).warnings.concat();
    let market = "%%MatrixMarket matrix coordinate integer general\n2 2 3\n1 1 2\n1 1 3\n2 2 4";
    assert_eq!(edges(&open(market, &[])), ["1>1 1 5", "2>2 1 4"]);
    assert_eq!(edges(&open(market, &[(Topic::Repeats, "last")]))[0], "1>1 1 3");
    assert_says(&said(market), &["1 repeated", "row 4"]);
    assert_says(&refusal("% bip\n1 1 2\n1 1 3"), &["row 3", "--repeats"]);
    let link = r#"{"source": "a", "target": "x"}"#;
    assert_says(
        &said(&format!(
            r#"{{"nodes": [{{"id": "a"}}, {{"id": "x"}}], "links": [{link}, {link}]}}"#
        )),
        &["guessed", "parallel"],
    );
    assert_eq!(edges(&open("ann hat {}\nhat bob {}", &[])), ["ann>hat 1 1", "bob>hat 1 1"]);
    assert_says(&said("from,to,weight\nann,hat,2\n,mug,3"), &["one id", "row 3"]);
    assert_says(&refusal(",a,b,c\nx,1,0,1\ny,1,8,0"), &["row 3, column 3", "“8”"]);
    assert_says(&said("0,tea,0.2,90\n0,jam,0.7,\n1,tea,0.5,40"), &["Column 4 was ignored"]);
    assert_says(
        &refusal("These are the notes of Monday.\nWe met at noon and left."),
        &["row 1", "reads as text"],
    );
    assert_says(&refusal("online,offline,p\nann,hat,4-Jan"), &["is a date"]);
}

#[test]
fn a_symmetric_matrix_may_list_each_vertex_twice() {
    let named = ",a,x,b,y\na,0,0.5,0,0.2\nx,0.5,0,0,0\nb,0,0,0,0.9\ny,0.2,0,0.9,0";
    assert_eq!(edges(&open(named, &[])), ["a>x 0.5 1", "a>y 0.2 1", "b>y 0.9 1"]);
    assert_eq!(open(named, &[]).doc.unwrap().size_in_words(), "2 online, 2 offline, 3 edges");
    assert_eq!(edges(&open(named, &[(Topic::Names, "two")])).len(), 6);
    let untidy = ",X,A,B\na,5e-1,0,0\nx,0,0.5,0.2\nb,0.2,0,0";
    assert_eq!(edges(&open(untidy, &[])), ["a>X 0.5 1", "b>X 0.2 1"]);
    let bare = "0 0.5 0.2\n0.5 0 0\n0.2 0 0";
    assert_says(&open(bare, &[]).warnings.concat(), &["symmetric", "two vertices"]);
    assert_eq!(edges(&open(bare, &[(Topic::Names, "one")])), ["v1>u2 0.5 1", "v1>u3 0.2 1"]);
    // A triangle has no two sides.
    assert_eq!(edges(&open(",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0", &[])).len(), 6);
}

#[test]
fn a_matrix_may_describe_its_vertices_in_its_margins() {
    let text = "name,x,y,patience\na,0.5,0.2,2\nb,0.1,,1\nweight,3,4,";
    assert_eq!(edges(&open(text, &[])), ["a>x 0.5 3", "a>y 0.2 4", "b>x 0.1 3"]);
    assert_eq!(open(text, &[]).doc.unwrap().online[0].most_probes(), 2.0);
    assert_says(&refusal(text.replace(",2\n", ",0\n")), &["row 2", "the patience of “a”"]);
    assert_says(
        &open(text, &[(Topic::Online, "second")]).doc.unwrap_err().to_string(),
        &["“patience”", "--online"],
    );
}

#[test]
fn a_comma_that_may_group_thousands_is_asked_about() {
    let text = "online,offline,p,weight\na,x,50%,\"1,200\"\nb,x,20%,950";
    assert!(
        open(text, &[])
            .assumptions
            .iter()
            .any(|assumption| assumption.topic == Topic::Comma && assumption.is_guess)
    );
    assert_eq!(edges(&open(text, &[(Topic::Comma, "thousands")])), ["a>x 0.5 1200", "b>x 0.2 950"]);
    assert_says(&open(text, &[]).warnings.concat(), &["1,200 is 1.2."]);
    assert_eq!(edges(&open(text.replace("1,2", "$1,2"), &[])), ["a>x 0.5 1200", "b>x 0.2 950"]);
}

#[test]
fn gaps_in_a_table_are_said() {
    let said = |text: &str| open(text, &[]).warnings.concat();
    assert_says(
        &said("online,offline,p,weight\na,x,0.5,3\nb,y,0.9,"),
        &["without a weight", "“b” to “y”"],
    );
    assert_says(&said("task,x,y\nworker,,\na,0.5,0.1\nb,,0.4"), &["only a name", "“worker”"]);
    assert_says(&said("online,offline,p\n"), &["no rows"]);
    let sum = open("online,offline,p\na,x,0.5\na,x,0.7", &[(Topic::Repeats, "sum")]);
    assert_says(&sum.doc.unwrap_err().to_string(), &["row 3", "0.5 and 0.7"]);
}

#[test]
fn other_formats_are_refused_by_name() {
    let files = [
        ("GML", "Creator \"me\"\ngraph\n[\n node [ id 0 ]\n]"),
        ("GML", "graph [\n  node [ id 0 ]\n]"),
        ("GEXF", "<?xml version='1.0'?>\n<gexf><graph/></gexf>"),
        ("DOT", "// made\nstrict digraph \"\" {\na -> b;\n}"),
        ("DIMACS", "p edge 3 2\ne 1 2\ne 1 3"),
        ("Pajek", "% two modes\n*vertices 2\n1 \"a\"\n2 \"b\"\n*arcs\n1 2"),
    ];
    files.into_iter().for_each(|(name, text)| assert_says(&refusal(text), &[name, "FILE"]));
    assert_eq!(edges(&open("graph hat 0.5\np mug 0.25", &[])).len(), 2);
}

#[test]
fn graphml_expands_no_entity_and_takes_defaults() {
    let file = |value: &str| {
        format!(
            r#"<?xml version="1.0"?><!DOCTYPE graphml [<!ENTITY half "0.5">]><graphml><key id="k" for="edge" attr.name="p"><default>0.25</default></key>
            <graph><edge source="a&amp;" target="x">{value}</edge><node id="a&amp;"/><node id="x"/></graph></graphml>"#
        )
    };
    assert_eq!(edges(&open(file(""), &[])), ["a&>x 0.25 1"]);
    assert_says(
        &refusal(file(r#"<data key="k">&half;</data>"#)),
        &["line 2", "&half;", "not expanded"],
    );
}
