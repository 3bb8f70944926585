//! Damaged input: a quick seeded run of the fuzzer's property, and what longer runs have found.

use super::*;
use crate::model::RandomStream;
use crate::testing::{example, wider_instances};

/// Reading never panics, and what it accepts can be saved and read again.
fn survives(bytes: &[u8]) -> bool {
    Instance::read(bytes)
        .inspect(|instance| assert_eq!(Instance::read(instance.to_json()).as_ref(), Ok(instance)))
        .is_ok()
}

#[test]
fn damaged_files_are_read_or_refused() {
    let doc = example("known-types").doc;
    let wider = wider_instances(1, 3).last().unwrap().doc;
    let files = [
        write_json(&wider, true),
        write_csv(&wider, true),
        write_graphml(&wider).unwrap(),
        write_node_link(&wider),
        "Advertiser,Keyword,Bid,Budget\n0,tea,0.2,90\n0,jam,0.7,\n1,tea,0.5,40".into(),
        write_json(&doc, true),
        write_csv(&doc, true),
        write_graphml(&doc).unwrap(),
        write_node_link(&doc),
        ",a,b\nx,0.5,\ny,0,1/4".into(),
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0.5\n3 3 1".into(),
    ];
    let (mut random, mut accepted) = (RandomStream::new(1, 1), 0);
    for file in files.iter().cycle().take(14_000) {
        let mut bytes = file.clone().into_bytes();
        for _ in 0..=random.below(3) {
            let (at, marks) = (random.below(bytes.len()), b",;\t\n\"%#09-.e{}[]: \xff\0");
            bytes.splice(
                at..(at + random.below(4)).min(bytes.len()),
                [marks[random.below(marks.len())]],
            );
        }
        accepted += usize::from(survives(&bytes));
    }
    assert!((900..13_000).contains(&accepted), "{accepted}");
}

#[test]
fn damaged_tables_are_read_or_refused_under_any_answers() {
    let entries =
        ["tests/inputs", "tests/inputs-2"].map(|folder| std::fs::read_dir(folder).unwrap());
    let mut paths: Vec<_> =
        entries.into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let mut files: Vec<String> =
        paths.iter().filter_map(|path| std::fs::read_to_string(path).ok()).collect();
    files.extend([", \"\"", "1", "a\nb", "1 2\n3", ",a\nb"].map(String::from));
    let (mut random, mut accepted) = (RandomStream::new(2, 1), 0);
    for file in files.iter().cycle().take(8_000) {
        let mut text: Vec<char> = file.chars().collect();
        for _ in 0..random.below(3) {
            let (at, marks) = (random.below(text.len()), b",;\t\n\"|:09-.[] ");
            let end = (at + random.below(30)).min(text.len());
            text.splice(at..end, [char::from(marks[random.below(marks.len())])]);
        }
        let mut answer = || {
            let topic = Topic::ALL[random.below(Topic::ALL.len())];
            let answer = match topic {
                Topic::Skip | Topic::DefaultP => ["0", "1", "3"][random.below(3)],
                Topic::Columns => ["offline,online", "p,online,offline", "online"][random.below(3)],
                _ => topic.answers()[random.below(topic.answers().len())].0,
            };
            (topic, answer.to_owned())
        };
        accepted += usize::from(
            read(&String::from_iter(text), &vec![answer(), answer(), answer()]).doc.is_ok(),
        );
    }
    assert!((1_000..7_000).contains(&accepted), "{accepted}");
}

#[test]
fn a_comment_may_be_indented_by_a_no_break_space() {
    assert_eq!(edges(&open("online,offline\na,x\n\u{a0}# one, two\n", &[])), ["a>x 1 1"]);
}
