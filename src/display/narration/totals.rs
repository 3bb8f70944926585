//! A finished run in a few sentences.

use super::limits::money;
use crate::display::markup::{literal, plural};
use crate::model::{Instance, Rule, Rules, Term, grouped};
use crate::run::{Frame, Run, Step};

/// Markup for what the run earned, and for what each rule of the wider model did to it.
pub(crate) fn totals(instance: &Instance, run: &Run) -> String {
    let (graph, words) = (&instance.graph, &instance.doc.vocabulary);
    let frame = Frame::at(graph, run, usize::MAX);
    let count = |name: &str| run.events.iter().filter(|event| event.step.name() == name).count();
    let mut sentences = vec![format!(
        "The algorithm earned *{}*, with {} from {}.",
        money(instance, frame.value),
        plural(run.matches().count(), "match", "matches"),
        plural(count("probe"), "probe", "probes")
    )];
    if graph.rules().overlaps(Rules::OFFLINE) {
        let offline = words.noun_or(Term::Offline, "offline vertex", "offline vertices");
        let available = frame.inventory.available().iter().filter(|&&is_so| is_so).count();
        sentences.push(format!(
            "Of {}, {} {} still available.",
            literal(&offline.counted(graph.offline_count())),
            if available == 0 { "none".into() } else { grouped(available as f64) },
            if available > 1 { "are" } else { "is" }
        ));
    }
    if graph.rules().has(Rule::Budget) {
        let [left, all] = [frame.inventory.remaining(), &graph.initial].map(|vertices| {
            money(
                instance,
                vertices.iter().map(|u| u.money).filter(|money| money.is_finite()).sum(),
            )
        });
        sentences.push(format!("The budgets have {left} of {all} left."));
    }
    let cut_short = count(Step::Leave.name());
    if cut_short > 0 {
        sentences.push(format!("Leaving cut {} short.", plural(cut_short, "turn", "turns")));
    }
    sentences.join(" ")
}
