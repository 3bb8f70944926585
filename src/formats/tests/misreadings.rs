//! Input that could pass for another graph.

use super::*;
use crate::testing::example;
use std::io::{Cursor, Write};

fn as_typed(text: &str) -> Reading {
    open(typed::with_one_separator(text), &[])
}

#[test]
fn an_edge_that_is_typed_in_has_its_vertex_s_weight_whatever_separates_its_cells() {
    let before = example("first-look").doc;
    let weight = &before.offline[before.find_offline("u3").unwrap()].weight;
    assert!(weight.value != 1.0);
    for line in ["new u3 0.5", "new,u3,0.5", "new u3 0,5", "new\tu3\t1/2", "new, u3, 0.5"] {
        let reading = as_typed(&format!("{}{line}", typed::write(&before)));
        assert!(
            edges(&reading).contains(&format!("new>u3 0.5 {weight}")),
            "{line}: {:?}",
            edges(&reading)
        );
        assert_eq!(reading.doc.unwrap().online.len(), before.online.len() + 1);
    }
    let turned = as_typed(&(typed::write(&before) + "u1 v4 0.5")).doc.unwrap();
    assert!(
        typed::swapped_edge(&before).is_none()
            && typed::swapped_edge(&turned).unwrap().starts_with("“u1” and “v4”")
    );
    let both = ["a>x 0.5 1", "b>x 0.25 1", "c>y 0.75 1"];
    assert_eq!(edges(&as_typed("a x 0.5\nb x 0.25\nc,y,0.75")), both);
    assert_eq!(edges(&as_typed("a,x,0.5\nb,x,0.25\nc y 0.75")), both);
    assert_says(
        &open(write_csv(&before, true) + "v1 u3 0.5", &[]).warnings.concat(),
        &["“v1 u3 0.5”", "commas"],
    );
}

#[test]
fn the_text_of_a_graph_reads_as_that_graph() {
    let spaced =
        Instance::read("online,offline,p\nRoom 1 2,Ann Lee,0.5\n\"a\nb c 1\",x,1\nCy Young 3,,")
            .unwrap();
    for instance in crate::testing::instances(60, 4).chain([spaced]) {
        assert_eq!(as_typed(&typed::write(&instance.doc)).doc.unwrap(), instance.doc);
    }
}

#[test]
fn a_comment_does_not_override_a_matrix_market_size_line() {
    for comment in ["%2 5", "% 9 9 2", "% 2 9 9"] {
        let reading = open(
            format!("%%MatrixMarket matrix coordinate real general\n{comment}\n2 3 1\n1 2 0.5\n"),
            &[],
        );
        assert_eq!(edges(&reading), ["1>2 0.5 1"]);
        assert_eq!(reading.doc.unwrap().size_in_words(), "2 online, 3 offline, 1 edge");
    }
}

#[test]
fn a_vertex_s_number_that_has_no_effect_is_warned_about() {
    let text = r#"{"nodes": [{"id": "a", "bipartite": 0, "weight": 7}, {"id": "x", "bipartite": 1, "weight": 3}],
        "links": [{"source": "a", "target": "x", "p": 0.5, "weight": 2}]}"#;
    assert_says(
        &open(text, &[]).warnings.concat(),
        &["weight 3 of “x” has no effect", "“weight” of “a” was ignored"],
    );
}

/// A workbook with the shared string "first", and sheets given as the XML of their rows.
pub(super) fn workbook(sheets: &[&str]) -> Vec<u8> {
    let each = |part: &dyn Fn(usize) -> String| (1..=sheets.len()).map(part).collect::<String>();
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let names = each(&|at| format!(r#"<sheet name="S{at}" sheetId="{at}" r:id="r{at}"/>"#));
    let targets = each(&|at| {
        format!(
            r#"<Relationship Id="r{at}" Type="{kinds}/worksheet" Target="worksheets/s{at}.xml"/>"#
        )
    });
    let root =
        format!(r#"<Relationship Id="r" Type="{kinds}/officeDocument" Target="xl/workbook.xml"/>"#);
    let mut files = vec![
        ("_rels/.rels".to_owned(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{kinds}"><sheets>{names}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{targets}</Relationships>")),
        ("xl/sharedStrings.xml".into(), "<sst><si><t>first</t></si></sst>".into()),
    ];
    for (at, rows) in (1..).zip(sheets) {
        files.push((
            format!("xl/worksheets/s{at}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn an_empty_cell_of_a_workbook_is_empty_and_only_its_own_sheet_s_formulas_count() {
    let text = |cell: &str, text: &str| {
        format!(r#"<c r="{cell}" t="inlineStr"><is><t>{text}</t></is></c>"#)
    };
    let sheet = |last: &str| {
        let header = text("A1", "online") + &text("B1", "offline") + &text("C1", "p");
        format!(
            r#"<row r="1">{header}</row><row r="2">{}{}{last}</row>"#,
            text("A2", "a"),
            text("B2", "x")
        )
    };
    let (empty, formula) = (r#"<c r="C2" t="s"><v/></c>"#, r#"<c r="C2"><f>1/2</f><v/></c>"#);
    assert_eq!(edges(&open(workbook(&[&sheet(empty)]), &[])), ["a>x 1 1"]);
    let notes = format!(r#"<row r="2">{formula}</row>"#);
    assert_eq!(edges(&open(workbook(&[&notes, &sheet(r#"<c r="C2"/>"#)]), &[])), ["a>x 1 1"]);
    assert_says(
        &refusal(workbook(&[&notes, &sheet(formula)])),
        &["sheet “S2”, cell C2", "never been calculated"],
    );
}
