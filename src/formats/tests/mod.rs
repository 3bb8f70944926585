//! Tests of reading and writing, and the helpers that they share.

mod any_shape;
mod findings;
mod logs;
mod misreadings;
mod reading;
mod shapes;
mod tools;
mod version_2;
mod weighing;
mod wider_tables;
mod writing;

use super::*;
use crate::model::Instance;

fn open(bytes: impl AsRef<[u8]>, choices: &[(Topic, &str)]) -> Reading {
    read(
        &decode(bytes.as_ref()).unwrap().0,
        &choices.iter().map(|&(topic, answer)| (topic, answer.into())).collect(),
    )
}

/// The edges as `online>offline p w`, which is all that two readings of one graph must share.
fn edges(reading: &Reading) -> Vec<String> {
    let instance = Instance::new(reading.doc.clone().unwrap());
    let mut edges: Vec<String> = instance
        .graph
        .edges
        .iter()
        .map(|edge| {
            format!(
                "{}>{} {} {}",
                instance.online_id(edge.v),
                instance.offline_id(edge.u),
                edge.p,
                edge.w
            )
        })
        .collect();
    edges.sort();
    edges
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Instance::read(bytes).unwrap_err().to_string()
}

#[track_caller]
fn assert_says(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "“{part}” is not in: {message}");
    }
}
