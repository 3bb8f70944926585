//! The graphs that walkthroughs bring along: an example with a seed that shows the point, and fresh
//! cases like it.

use super::script::Section;
use super::{Hypothesis, Lesson, Scenario};
use crate::experiments::Generator;
use crate::formats::{self, examples};
use crate::model::{
    Document, EdgeEntry, Edit, Instance, Number, Offline, Online, RandomStream, Refusal, Vertex,
};

/// How many graphs and seeds are tried for one that shows the point.
const TRIES: u64 = 1_000;

pub(super) fn example(name: &str) -> Result<Instance, Refusal> {
    examples::find(name)
        .map(|example| Instance::new(example.doc()))
        .ok_or_else(|| Refusal::Unsuited(format!("there is no example {name}")))
}

pub(super) fn generated(generator: Generator) -> Result<Instance, Refusal> {
    generator.build().map(Instance::new)
}

/// From rows of online id, offline id, p, weight and patience.
pub(super) fn listed(rows: &str) -> Result<Instance, Refusal> {
    formats::read(&format!("online,offline,p,weight,patience\n{rows}"), &Vec::new())
        .doc
        .map(Instance::new)
        .map_err(|error| Refusal::Unsuited(error.to_string()))
}

/// One online vertex with this patience, and an offline one for each probability and weight.
pub(super) fn star(
    patience: usize,
    edges: impl IntoIterator<Item = (String, f64)>,
) -> Result<Instance, Refusal> {
    let row = |(at, (p, w)): (usize, (String, f64))| format!("v,u{},{p},{w},{patience}\n", at + 1);
    listed(&edges.into_iter().enumerate().map(row).collect::<String>())
}

/// The same shape with other numbers. Sure and rare edges stay, as do the kind of weights and a
/// vertex's one chance.
fn varied(base: &Instance, random: &mut RandomStream) -> Instance {
    let mut shift = || random.below(5) as f64 - 2.0;
    let mut doc: Document = base.doc.clone();
    let moved = |weight: &Number, by: f64| Number::from((weight.value + by).max(1.0));
    if base.graph.is_vertex_weighted() {
        doc.offline.iter_mut().for_each(|u| u.weight = moved(&u.weight, shift()));
    }
    let common: Vec<Option<f64>> =
        base.graph.online().map(|v| base.graph.uniform_p(v).map(|_| shift())).collect();
    for edge in &mut doc.edges {
        edge.weight = edge.weight.as_ref().map(|weight| moved(weight, shift()));
        if (0.1..1.0).contains(&edge.p.value) {
            let tenths = (10.0 * edge.p.value).round() + common[edge.v].unwrap_or_else(&mut shift);
            edge.p = (tenths.clamp(1.0, 9.0) / 10.0).into();
        }
    }
    doc.rounds = doc.rounds.map(|rounds| moved(&rounds, shift()));
    // Where there are enough arrivals for their number to matter, it varies too.
    let (instance, last) = (Instance::new(doc), Vertex::Online(Online(4)));
    let edit = [Edit::Remove(last), Edit::Duplicate(last)]
        .get(random.below(3))
        .cloned()
        .filter(|_| base.graph.online_count() > 4);
    edit.and_then(|edit| instance.edited(&edit).ok()).unwrap_or(instance)
}

/// The same vertices, with a few sure edges added or taken away.
fn rewired(base: &Instance, random: &mut RandomStream) -> Instance {
    let mut doc: Document = base.doc.clone();
    for _ in 0..3 {
        let (u, v, count) = (
            Offline(random.below(doc.offline.len())),
            Online(random.below(doc.online.len())),
            doc.edges.len(),
        );
        doc.edges.retain(|edge| (edge.u, edge.v) != (u, v));
        doc.edges.extend((doc.edges.len() == count).then_some(EdgeEntry {
            u,
            v,
            p: Number::ONE,
            weight: None,
        }));
    }
    Instance::new(doc)
}

/// The example that a step starts on: its own, or the first step's, or the walkthrough's.
pub(super) fn showcase(lesson: &Lesson, place: usize) -> String {
    let sections = [place, 0].map(|at| Section::of(lesson, lesson.steps[at].0));
    sections.iter().flat_map(|section| section.all("on")).next().unwrap_or(lesson.example).into()
}

/// Case 0 is the example itself. Returns the graph and the seed.
pub(super) fn draw(
    lesson: &'static Lesson,
    name: &str,
    case: u32,
) -> Result<(Instance, u64), Refusal> {
    let (base, mut random) = (example(name)?, RandomStream::new(case.into(), 12));
    let first =
        examples::find(name).map_or(0, |example| example.settings().seed) + u64::from(case) * TRIES;
    let changed =
        if lesson.needs.contains(&Hypothesis::DeterministicEdges) { rewired } else { varied };
    let mut candidates = (first..first + TRIES)
        .map(|seed| (if case == 0 { base.clone() } else { changed(&base, &mut random) }, seed));
    let found = candidates.find(|(instance, seed)| {
        lesson.check(&instance.graph).is_ok()
            && (lesson.shows_point)(&Scenario::new(lesson, instance, *seed))
    });
    Ok(found.unwrap_or((base, first)))
}
