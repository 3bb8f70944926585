//! What each format reads as, and what is guessed or refused on the way.

use super::*;

const CLEAN: &str = "online,offline,p,weight\nZoé,1,0.5,2\nZoé,b,0.25,1.5\n1,1,1,2\n";

fn guesses(reading: &Reading) -> Vec<(Topic, &str)> {
    reading
        .assumptions
        .iter()
        .filter(|assumption| assumption.is_guess)
        .map(|assumption| (assumption.topic, assumption.answer.as_str()))
        .collect()
}

#[test]
fn untidy_edge_lists_give_the_same_graph_as_the_clean_one() {
    let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
        format!("{mark}{CLEAN}").encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let texts = [
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        format!("```csv\n{CLEAN}```\n"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "  "),
        CLEAN.replace(',', ";").replace('.', ","),
        format!("My graph\n# made on Monday\n\n{CLEAN}"),
        "\"online\",\"offline\",\"p\",\"weight\"\n\"Zoé\",\"1\",\"0,5\",\"2\"\n\"Zoé\",\"b\",\"0,\
         25\",\"1,5\"\n\"1\",\"1\",\"1\",\"2\""
            .into(),
        " W , Probability,TARGET, Source \n2,0.5,1,Zoé\n1.5,1/4,b,Zoé\n2,100%,1,1".into(),
        ",,,,,\n,online,,offline,prob,w,note\n,Zoé,,1,0.5,2,first\n,,,,,,\n,Zoé,,b,0.25,1.5,\n,1,,\
         1,1,2,\"a, b\""
            .into(),
    ];
    let encoded = [
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned(),
    ];
    let workbook = include_bytes!("../../../tests/files/edges.xlsx").to_vec();
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded).chain([workbook]) {
        assert_eq!(
            edges(&open(&bytes, &[])),
            ["1>1 1 2", "Zoé>1 0.5 2", "Zoé>b 0.25 1.5"],
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
    assert_eq!(guesses(&open(CLEAN, &[])), []);
}

#[test]
fn ids_may_be_in_any_script() {
    assert_eq!(
        edges(&open("online,offline,p\n客户,إعلان,0.5\n🙂,Ω,1", &[])),
        ["客户>إعلان 0.5 1", "🙂>Ω 1 1"]
    );
}

#[test]
fn matrices_open_with_or_without_labels() {
    assert_eq!(edges(&open(",a,b\nx,0.5,\ny,0,1/4", &[])), ["x>a 0.5 1", "y>b 0.25 1"]);
    assert_eq!(edges(&open(",a,note\nx,0.5,new\ny,1,old", &[])), ["x>a 0.5 1", "y>a 1 1"]);
    assert_eq!(edges(&open("0.5 0\n0 0.25", &[])), ["v1>u1 0.5 1", "v2>u2 0.25 1"]);
    assert_eq!(edges(&open(",a,b\nx,0.5,", &[(Topic::Online, "second")])), ["a>x 0.5 1"]);
}

#[test]
fn matrix_market_and_konect_open_even_with_malformed_headers() {
    let mirrored = ["1>2 1 1", "2>1 1 1", "3>3 1 1"];
    let banner = "MatrixMarket matrix coordinate pattern symmetric";
    for text in [
        format!("%%{banner}\n3 3 2\n2 1\n3 3"),
        format!("%{banner} \r\n%3 3 2\r\n2 1\r\n3 3\r\n"),
        format!("%%{banner}\n2 1\n3 3"),
    ] {
        assert_eq!(edges(&open(&text, &[])), mirrored, "{text}");
        assert_eq!(edges(&open(&text, &[(Topic::Mirror, "no")])), mirrored[1..]);
    }
    assert_eq!(
        edges(&open("%%MatrixMarket matrix array real general\n2 1\n0.5\n0.25", &[])),
        ["1>1 0.5 1", "2>1 0.25 1"]
    );
    assert_eq!(edges(&open("% bip unweighted\n% 2 2 1\n1 1 \n2 1 ", &[])), ["1>1 1 1", "2>1 1 1"]);
    assert_eq!(edges(&open("% from zero\n0 0 3\n0 1 4", &[])), ["0>0 1 3", "0>1 1 4"]);
}

#[test]
fn node_link_json_opens_under_either_key() {
    for key in ["links", "edges"] {
        let text = format!(
            r#"{{"directed": false, "graph": {{}}, "nodes": [{{"id": 1, "bipartite": 0}}, {{"id": "a", "bipartite": 1}}], "{key}": [{{"source": "a", "target": 1, "p": 0.5, "weight": 3}}]}}"#
        );
        assert_eq!(edges(&open(text, &[])), ["1>a 0.5 3"]);
    }
}

#[test]
fn every_open_reading_is_reported_and_can_be_changed() {
    let cases: [(&str, Topic, &str, &str, &str); 5] = [
        ("a x 0.5", Topic::Online, "first", "second", "x>a 0.5 1"),
        ("a x 0.5", Topic::Third, "p", "weight", "a>x 1 0.5"),
        ("online,offline\na,x", Topic::DefaultP, "1", "1/4", "a>x 0.25 1"),
        ("a x 50", Topic::Third, "weight", "ignore", "a>x 1 1"),
        ("1 0 1\n0 1 1\n1 1 1", Topic::Shape, "matrix", "edges", "0>1 1 1"),
    ];
    for (text, topic, guess, other, first_edge) in cases {
        assert!(
            guesses(&open(text, &[])).contains(&(topic, guess)),
            "{text}: {:?}",
            open(text, &[]).assumptions
        );
        assert_eq!(edges(&open(text, &[(topic, other)]))[0], first_edge);
    }
    let percentages = "online,offline,p\na,x,50\nb,x,25";
    assert!(guesses(&open(percentages, &[])).iter().any(|guess| guess.0 == Topic::Percent));
    assert_eq!(edges(&open(percentages, &[(Topic::Percent, "yes")])), ["a>x 0.5 1", "b>x 0.25 1"]);
}

#[test]
fn errors_give_place_value_and_remedy_several_at_once() {
    assert_says(
        &refusal("online,offline,p,patience\na,x,0.5,1\nb,x,often,1\nc,x,0.5,1.5\nd,x,-1,1"),
        &["row 3, column 3", "“often”", "1/2 or 50%", "row 4, column 4", "whole number", "row 5"],
    );
    assert_says(&refusal("online,offline,p\na,x,0.5\na,x,0.6"), &["row 3", "already listed"]);
    assert_says(
        &refusal(
            "{\"offline\": [{\"id\": \"u\"}],\n\"edges\": [{\"offline\": \"u\", \"online\": \
             \"v\"}]}",
        ),
        &["line 2", "edges[0].online", "“v”"],
    );
    assert_says(
        &refusal(r#"{"offline": [{"id": "u", "weight": -1}, {"id": "u"}]}"#),
        &["offline[0].weight", "offline[1].id"],
    );
    assert_says(&refusal("{\"offline\": [\n{"), &["line 2"]);
    assert_says(&refusal(r#"{"version": 3}"#), &["newer"]);
    assert_says(
        &refusal("%%MatrixMarket matrix coordinate pattern general\n999999999 2 1\n1 1"),
        &["row 2", "limits"],
    );
    assert_says(&refusal([0x1f, 0x8b, 8, 0, 1, 2]), &["unpack"]);
}

#[test]
fn lookalikes_are_never_read_silently() {
    assert_says(
        &refusal("online;offline;p;weight\na;x;0,5;1.200"),
        &["row 2, column 4", "thousands"],
    );
    assert_says(
        &refusal("online,offline,p,weight\na,x,0.5,\"1,200\""),
        &["row 2, column 4", "thousands"],
    );
    assert_eq!(edges(&open("online,offline,p,weight\na,x,0.5,1.250", &[])), ["a>x 0.5 1.25"]);
    assert_says(&open("online,offline,p\na,x,1\nb,X,1", &[]).warnings[0], &["“x” and “X”"]);
    assert_says(&refusal("// mine\n{\n}"), &["line 1", "JSON"]);
}

#[test]
fn an_unknown_key_suggests_the_nearest() {
    assert_says(
        &open(r#"{"online": [{"id": "v", "patiense": 2}]}"#, &[]).warnings[0],
        &["patiense", "“patience”"],
    );
}

#[test]
fn input_past_a_limit_is_refused() {
    use base64::Engine;
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; limits::LINK_BYTES + 1], 1);
    let link = format!("#v1={}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(packed));
    assert_says(&refusal(link), &["16 MB"]);
    let (long, many) = ("k".repeat(1 << 20), 0..2_100);
    let neighbours: String = many.clone().map(|at| format!(" u{at}")).collect();
    assert_says(&refusal(format!("{long}{neighbours}\nb u1")), &["row 1", "2 GB"]);
    let valued: serde_json::Value = many.map(|at| (format!("u{at}"), 1)).collect();
    assert_says(&refusal(format!(r#"{{"{long}": {valued}, "b": {{}}}}"#)), &["too large"]);
    assert_says(&refusal(vec![b'a'; limits::FILE_BYTES + 1]), &["64 MB"]);
    assert_says(&refusal(format!("{{\"offline\": {}", "[".repeat(1_000_000))), &["line 1"]);
    assert_says(&refusal(r#"{"rounds": 1000001, "online": []}"#), &["rounds", "1,000,000"]);
}

#[test]
fn a_workbook_opens_at_the_sheet_with_the_edges() {
    use std::io::{Cursor, Write};
    let sheet = |rows: &str| {
        let cell = |text: &str| format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>");
        let row = |line: &str| {
            ["<row>".into(), line.split(',').map(cell).collect(), "</row>".to_owned()].concat()
        };
        format!(
            "<worksheet><sheetData>{}</sheetData></worksheet>",
            rows.lines().map(row).collect::<String>()
        )
    };
    let listed = |one: fn(&str) -> String| ["Notes", "Edges"].map(one).concat();
    let sheets = listed(|name| format!("<sheet name=\"{name}\" r:id=\"{name}\"/>"));
    let places =
        listed(|name| format!("<Relationship Id=\"{name}\" Target=\"worksheets/{name}.xml\"/>"));
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, content) in [
        ("xl/workbook.xml", format!("<workbook><sheets>{sheets}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{places}</Relationships>")),
        ("xl/worksheets/Notes.xml", sheet("made,on Monday")),
        ("xl/worksheets/Edges.xml", sheet("online,offline,p\nann,shoes,0.5")),
    ] {
        archive.start_file(path, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    let bytes = archive.finish().unwrap().into_inner();
    assert_eq!(edges(&open(&bytes, &[])), ["ann>shoes 0.5 1"]);
    assert!(decode(&bytes).unwrap().1.unwrap().contains("Edges"));
}
