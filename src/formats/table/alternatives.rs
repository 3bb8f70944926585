//! Tells the user of the readings that came close to the best, and of the answers that select them.

use super::parse;
use super::weighing::{CLOSE, Candidate, OPEN};
use crate::formats::reading::{Alternative, Assumption, Choices, ReadingNotes, Topic};
use crate::model::Document;

/// Each reading that is tried goes through the whole file.
const MOST_TRIED: usize = 6;
const MOST_OFFERED: usize = 4;

/// The candidates that score at least this.
fn within<'r, 'g>(ranked: &'r [Candidate<'g>], score: i32) -> &'r [Candidate<'g>] {
    &ranked[..ranked.partition_point(|candidate| candidate.score >= score)]
}

fn role_of(answers: &Choices, column: usize) -> Option<&str> {
    let (_, roles) = answers.iter().find(|(topic, _)| *topic == Topic::Columns)?;
    roles.split(',').nth(column)
}

/// The candidate with the answers that set it apart from each better one, and each close to it.
fn described(
    candidate: &Candidate,
    ranked: &[Candidate],
    doc: &Document,
    notes: &ReadingNotes,
) -> Alternative {
    let own = candidate.answers();
    let others: Vec<Choices> =
        within(ranked, candidate.score - CLOSE).iter().map(Candidate::answers).collect();
    let first_difference =
        |other: &Choices| own.iter().zip(other).position(|(own, other)| own != other);
    let differences: Vec<usize> = others.iter().filter_map(first_difference).collect();
    let telling = (0..own.len()).filter(|at| differences.contains(at)).map(|at| match &own[at] {
        // The parser may have swapped the sides.
        (Topic::Columns, _) => (Topic::Columns, notes.roles()),
        other => other.clone(),
    });
    let is_disputed = |&(number, _): &(usize, _)| {
        let mut roles = others.iter().filter_map(|other| role_of(other, number - 1));
        roles.any(|role| Some(role) != role_of(&own, number - 1))
    };
    let disputed: Vec<_> = (1..).zip(&notes.columns).filter(is_disputed).collect();
    Alternative::new(telling.collect(), doc, &disputed)
}

/// Reads the candidates that are close to the first of `ranked`, and offers those that give other
/// graphs. `taken` is the first one's graph, and `untouched` are the notes from before it was read.
/// It also reports each answer that some plausible candidate disputes.
pub(super) fn offer(
    ranked: &[Candidate],
    taken: Option<&Document>,
    untouched: &ReadingNotes,
    notes: &mut ReadingNotes,
) {
    let best = &ranked[0];
    let first =
        taken.map(|doc| Alternative { is_taken: true, ..described(best, ranked, doc, notes) });
    let mut offered = Vec::from_iter(first);
    for rival in within(ranked, best.score - CLOSE)[1..].iter().take(MOST_TRIED) {
        let mut notes = untouched.clone();
        let Ok(doc) = parse(rival, &mut notes) else { continue };
        let alternative = described(rival, ranked, &doc, &notes);
        let is_offered = |other: &Alternative| !other.is_taken && other.looks_like(&alternative);
        if Some(&doc) != taken && !offered.iter().any(is_offered) && offered.len() < MOST_OFFERED {
            offered.push(alternative);
        }
    }
    if offered.iter().any(|alternative| !alternative.is_taken) {
        notes.alternatives = offered;
    }
    for (topic, answer) in best.answers().into_iter().filter(|(topic, _)| *topic != Topic::Columns)
    {
        let disputes = |other: &Candidate| {
            other.answers().iter().any(|other| other.0 == topic && other.1 != answer)
        };
        // Another separator or title often leaves the graph as it is.
        let is_open = match topic {
            Topic::Separator | Topic::Skip => {
                let mut offered = notes.alternatives.iter().flat_map(|other| &other.choices);
                offered.any(|other| other.0 == topic && other.1 != answer)
            }
            _ => within(ranked, best.score - OPEN).iter().any(disputes),
        };
        if is_open || notes.chosen(topic).is_some() {
            notes.report(topic, answer);
        } else {
            notes.certainties.push(Assumption { topic, answer, is_guess: true });
        }
    }
}
