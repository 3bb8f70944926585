//! Logs of arrivals: in a second file, and as a table of requests.

use super::*;

const GRAPH: &str = "online,offline\ntea,x\ngreen tea,x\n\"jam, plum\",y\n7,y\n";
const LOG: [&str; 4] = ["green tea", "jam, plum", "7", "green tea"];

fn with_log(graph: &str, log: impl AsRef<[u8]>) -> Reading {
    log::add(open(graph, &[]), log.as_ref())
}

fn arrivals(reading: &Reading) -> Vec<&str> {
    let doc = reading.doc.as_ref().unwrap();
    doc.log.as_ref().unwrap().iter().map(|&v| &*doc.online[v].id).collect()
}

#[test]
fn untidy_logs_give_the_same_arrivals_as_the_clean_one() {
    let clean = LOG.join("\n");
    let quoted = LOG.map(|id| format!("\"{id}\""));
    let rows = |row: fn(usize, &str) -> String| {
        quoted.iter().enumerate().map(|(at, id)| row(at, id) + "\n").collect::<String>()
    };
    let cases = [
        (clean.clone(), ""),
        (format!("\u{feff}{}\r\n", LOG.join("\r\n")), ""),
        (LOG.join("\r"), ""),
        (format!("# Monday\n\n{}\n,\n", LOG.join(" \n\n ")), ""),
        (quoted.join("\n"), ""),
        (clean.replace('7', "'7"), ""),
        (format!("\u{feff}Keyword\n{clean}"), "a header, “Keyword”"),
        (format!("Monday\n\nsearch_term\n{clean}"), "below line 3"),
        (format!("time,query\n{}", rows(|at, id| format!("12:0{at},{id}"))), "column 2"),
        (rows(|at, id| format!("{id};{}", at + 6)), "column 1"),
    ];
    for (text, said) in cases {
        let reading = with_log(GRAPH, &text);
        assert_eq!(arrivals(&reading), LOG, "{text}");
        assert_eq!(reading.warnings.is_empty(), said.is_empty(), "{text}");
        assert_says(&reading.warnings.concat(), &[said]);
    }
}

#[test]
fn row_numbers_are_not_taken_for_numbered_types() {
    let reading = with_log("online,offline\n0,x\n1,x\n2,x", "0,2\n1,2\n2,0");
    assert_eq!(arrivals(&reading), ["2", "2", "0"]);
}

#[test]
fn ids_without_edges_arrive_with_one_warning() {
    let reading = with_log(GRAPH, "oil\ntea\nfigs, dried\noil");
    assert_eq!(arrivals(&reading), ["oil", "tea", "figs, dried", "oil"]);
    assert_eq!(
        reading.warnings,
        ["Of the log’s 4 arrivals, 3 have no edges and stay unmatched. The first is “oil”."]
    );
    assert_eq!(arrivals(&with_log(GRAPH, "[green tea]")), ["[green tea]"]);
    assert_says(&with_log(GRAPH, "Tea\ntea").warnings[0], &["differ only in case"]);
    let replaced = log::add(reading, "tea".as_bytes());
    assert_says(&replaced.warnings.concat(), &["the new one replaces"]);
}

#[test]
fn a_bad_log_is_refused_with_its_line() {
    let refusal = |log: &[u8]| with_log(GRAPH, log).doc.unwrap_err().to_string();
    assert_says(&refusal(b"\n\n"), &["no arrivals"]);
    assert_says(&refusal(b"tea\n\xff\n"), &["line 2 of the log", "UTF-8"]);
    assert_says(&refusal(b"1,tea\n2,tea\n3,\n"), &["line 3 of the log", "missing"]);
    assert_says(&refusal(b"[\"tea\", \"7\"]"), &["JSON"]);
    assert_says(&refusal(b"[\n \"tea\",\n \"tea\",\n \"7\"\n]"), &["JSON"]);
    assert_says(&refusal(&vec![b'a'; 2 << 20]), &["line 1 of the log", "1 MB"]);
    let distinct: String = (0..=limits::VERTICES).map(|id| format!("k{id}\n")).collect();
    assert_says(&refusal(distinct.as_bytes()), &["line 99997 of the log", "100,000 online"]);
}

#[test]
fn the_page_and_the_command_line_each_have_a_limit() {
    let of_length = |count: usize| with_log(GRAPH, "7\n".repeat(count)).doc;
    assert!(of_length(limits::PAGE_LOG).and_then(check_for_page).is_ok());
    let refused = of_length(limits::PAGE_LOG + 1).and_then(check_for_page);
    assert_says(&refused.unwrap_err().to_string(), &["the page opens at most", "command line"]);
    let refused = of_length(limits::LOG + 1).unwrap_err().to_string();
    assert_says(&refused, &["line 10000001 of the log", "10,000,000 arrivals"]);
}

#[test]
fn the_log_is_told_from_its_graph_in_either_order() {
    let json = write_json(&open(GRAPH, &[]).doc.unwrap(), true);
    let pairs = [
        (GRAPH, "green tea\njam, plum\ngreen tea"),
        (&json, "time,keyword\n1,tea\n2,tea"),
        ("a x\nb y", "a\nb\na"),
        ("advertiser,keyword,bid\nx,tea,2", "tea\ntea"),
        ("online,offline,p\ntea,x,often", "tea\ntea"),
    ];
    for (graph, log) in pairs {
        assert_eq!([[graph, log], [log, graph]].map(log::which_of), [Some(1), Some(0)], "{graph}");
    }
    assert_eq!(log::which_of([GRAPH, GRAPH]), None);
    let doc = open(GRAPH, &[]).doc.unwrap();
    assert!(log::belongs_to(&doc, "keyword\ngreen tea\noil\ntea"));
    assert!(![GRAPH, &json, "", "oil\nfigs\ntea"].iter().any(|text| log::belongs_to(&doc, text)));
}

#[test]
fn a_table_of_requests_can_be_read_as_a_log() {
    let table = "online,offline,p\na,x,0.5\na,y,1\nb,x,1\na,x,0.5\na,y,1\na,y,1\na,x,0.5\n";
    assert_says(&open(table, &[]).warnings[0], &["4 repeated", "--repeats log"]);
    let as_log = |text: &str| open(text, &[(Topic::Repeats, "log")]);
    let reading = as_log(table);
    assert_eq!(arrivals(&reading), ["a", "b", "a", "a"]);
    assert_eq!((edges(&reading), reading.warnings), (edges(&open(table, &[])), vec![]));
    let partial = as_log(&format!("{table}b,x,1\na,x,0.5"));
    assert_says(&partial.warnings.concat(), &["only a part", "“a” in row 10"]);
    let refusal = |text: &str| as_log(text).doc.unwrap_err().to_string();
    assert_says(&refusal(&format!("{table}b,x,0.5")), &["row 9", "different ids"]);
    assert_says(&refusal(",x,y\na,0.5,1\nb,1,0"), &["one edge in each row"]);
}

#[test]
fn a_log_that_no_lines_can_hold_is_not_exported() {
    let mut doc = with_log(GRAPH, "tea").doc.unwrap();
    doc.online[0].id = "two\nlines".into();
    assert_says(&log::write(&doc).unwrap_err().to_string(), &["line of its own", "JSON"]);
    doc.log = None;
    assert_says(&log::write(&doc).unwrap_err().to_string(), &["no log"]);
}
