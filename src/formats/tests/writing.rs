//! What probelab writes, and that it reads the same back.

use super::*;
use crate::formats::settings::{MOST_SEED, Settings};
use crate::jobs::{Format, export};
use crate::model::{Edit, RandomStream, Vertex};
use crate::testing::{example, extreme_instances, instances};

const AWKWARD: [&str; 26] = [
    "Total",
    "NA",
    "1/4",
    "'007",
    "#N/A",
    "{}",
    "=1+1",
    "'=1",
    "'",
    " a ",
    "a,b",
    "a;b",
    "\"q\"",
    "x\ny",
    "#1",
    "% c",
    "1",
    "01",
    "-",
    "online",
    "<b>&",
    "\\end{x}$",
    "客户",
    "a\tb",
    "@v0",
    "0.5",
];

/// Awkward ids and titles, spelled numbers, shuffled vertices.
fn awkward() -> impl Iterator<Item = Instance> {
    (0..).zip(instances(300, 4).chain(extreme_instances(100, 3))).map(|(seed, mut instance)| {
        let mut random = RandomStream::new(seed, 5);
        let vertices: Vec<Vertex> = instance
            .graph
            .offline()
            .map(Vertex::Offline)
            .chain(instance.graph.online().map(Vertex::Online))
            .collect();
        for _ in 0..6 {
            let (vertex, word) = (
                vertices[random.below(vertices.len())],
                AWKWARD[random.below(AWKWARD.len())].to_owned(),
            );
            let edits = [
                Edit::Rename(vertex, word.clone()),
                Edit::Title(word),
                Edit::Move(vertex, 0),
                Edit::Rounds("7".into()),
                Edit::AllEdges(
                    Some(vertex),
                    crate::model::Field::P,
                    ["1/3", "25%"][random.below(2)].into(),
                ),
            ];
            instance =
                instance.edited(&edits[random.below(8).saturating_sub(3)]).unwrap_or(instance);
        }
        instance
    })
}

#[test]
fn json_csv_and_links_read_back_unchanged() {
    let settings = Settings {
        seed: MOST_SEED,
        step: 3,
        times: vec![("a,b".into(), 0.1)],
        picks: vec![None, Some("u".into())],
        ..Settings::default()
    };
    for instance in awkward().chain([Instance::new(Document::default())]) {
        for format in [Format::Json, Format::Csv, Format::Link] {
            let text = export(&instance, &settings, format).unwrap();
            let reading = open(&text, &[]);
            assert_eq!(
                (reading.doc, reading.assumptions, reading.warnings),
                (Ok(instance.doc.clone()), vec![], vec![]),
                "{text}"
            );
            if format == Format::Link {
                assert_eq!(reading.settings.as_ref(), Some(&settings));
                assert!(
                    text[4..]
                        .trim_end_matches('=')
                        .chars()
                        .all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
                        && !text.ends_with('_')
                );
            }
        }
    }
}

#[test]
fn graphml_and_node_link_json_read_back_as_the_same_graph() {
    for instance in awkward().chain([Instance::new(Document::default())]) {
        for text in [write_graphml(&instance.doc).unwrap(), write_node_link(&instance.doc)] {
            let reading = open(&text, &[]);
            assert_eq!((reading.assumptions, reading.warnings), (vec![], vec![]), "{text}");
            let back = Instance::new(reading.doc.unwrap());
            let facts = |subject: &Instance| {
                (
                    subject.doc.title.clone(),
                    subject.names(),
                    subject.graph.edges.clone(),
                    subject.graph.patience.clone(),
                    subject.graph.rates.clone(),
                    subject.graph.rounds,
                )
            };
            assert_eq!(facts(&back), facts(&instance), "{text}");
        }
    }
}

#[test]
fn a_spreadsheet_is_kept_from_changing_our_csv() {
    let instance = Instance::read("online,offline,p\nZoë,007,1/4\nMARCH1,12,50%").unwrap();
    let text = export(&instance, &Settings::default(), Format::Csv).unwrap();
    assert_eq!(
        text,
        "\u{feff}# text=marked\nonline,offline,p,weight,patience,rate\nZoë,'007,'1/4,1,1,1\n'\
         MARCH1,12,50%,1,1,1\n"
    );
    // Version 1 wrote this id as it is.
    assert_eq!(
        edges(&open("online,offline,p,weight,patience,rate\nTotal,'007,1/4,1,1,1\nNA,,,,1,1", &[])),
        ["Total>'007 0.25 1"]
    );
}

#[test]
fn ids_stay_text_in_every_export() {
    let named = |id: &str, format| {
        export(
            &example("first-look")
                .edited(&Edit::Rename(Vertex::Offline(crate::model::Offline(0)), id.into()))
                .unwrap(),
            &Settings::default(),
            format,
        )
        .unwrap()
    };
    assert!(
        [Format::Csv, Format::Events]
            .iter()
            .all(|&format| named("=1+1", format).contains(",'=1+1,"))
    );
    assert_says(&named("<b>&", Format::Svg), &["&lt;b&gt;&amp;"]);
    assert_says(&named("\\x{$", Format::Tikz), &["\\textbackslash{}x\\{\\$"]);
    assert_eq!(
        named("a\nEnd", Format::Lp).lines().filter(|line| line.starts_with("End")).count(),
        1
    );
}

#[test]
fn a_cut_or_altered_link_is_never_read_as_another_graph() {
    let instance = example("first-look");
    let whole = link::write(&instance.doc, &Settings::default()).unwrap();
    let whole = whole.trim_end_matches('=');
    for end in 5..whole.len() {
        assert_says(&refusal(&whole[..end]), &["cut short"]);
        let altered = format!(
            "{}{}{}",
            &whole[..end],
            if &whole[end..=end] == "A" { "Q" } else { "A" },
            &whole[end + 1..]
        );
        assert!(
            Instance::read(&altered)
                .map_or_else(|error| error.to_string().contains("link"), |same| same == instance)
        );
    }
    assert_eq!(Instance::read(format!("https://example.org/lab/{whole}==")).unwrap(), instance);
}

#[test]
fn the_names_of_the_sides_and_the_unit_survive_every_format() {
    use crate::model::Term;
    let mut doc = examples::find("shop").unwrap().doc();
    for word in ["shopper", "a,=b; \"c\"/<d>", "é\nf"] {
        doc.vocabulary.set(Term::Online, word);
        let (graphml, node_link) = (write_graphml(&doc).unwrap(), write_node_link(&doc));
        for text in
            [write_json(&doc, true), write_csv(&doc, true), typed::write(&doc), graphml, node_link]
        {
            let reading = open(&text, &[]);
            assert_eq!(
                (reading.doc.unwrap().vocabulary, reading.warnings),
                (doc.vocabulary.clone(), vec![]),
                "{text}"
            );
        }
    }
    assert_says(&open(r#"{"unit": [1], "edges": []}"#, &[]).warnings[0], &["“unit”", "not text"]);
}

#[test]
fn every_example_opens_and_runs() {
    for example in examples::ALL {
        let reading = open(format!("#example={}&step=2", example.name), &[]);
        let (instance, settings) = (Instance::new(reading.doc.unwrap()), reading.settings.unwrap());
        assert!(
            !instance.graph.edges.is_empty()
                && settings.step == 2
                && settings.run(&instance).unwrap().matches().count() > 0,
            "{}",
            example.name
        );
    }
}

#[test]
fn the_large_example_has_a_short_link_until_it_is_edited() {
    let example = examples::find("scouts").unwrap();
    let (mut doc, script) = (example.doc(), Some("a & b = \"100%\"\n".to_owned()));
    let settings = Settings {
        step: 3,
        script,
        at: Some("12".into()),
        times: vec![("é".into(), 0.5)],
        ..example.settings()
    };
    assert_eq!(link::write(&doc, &example.settings()).unwrap(), "#example=scouts");
    let reading = open(link::write(&doc, &settings).unwrap(), &[]);
    assert!(reading.doc.unwrap() == doc && reading.settings.unwrap() == settings);
    doc.edges.truncate(5);
    assert!(link::write(&doc, &settings).unwrap().starts_with("#v1="));
}
