//! Balance (Kalyanasundaram and Pruhs): probe first the neighbour that has the most left. That is
//! its money if it has a budget, and otherwise its capacity.

use super::common::greedy::Greedy;
use super::common::{baseline, neighbours};
use super::{Definition, Extras, Knowledge, Play};
use crate::analysis::evaluation::states;
use crate::display::narration::{CodeLine, LineKind, Moment, Pseudocode};
use crate::model::{Edge, Remaining, Rule, Rules};

pub(super) const DEFINITION: Definition = Definition {
    name: "balance",
    title: "Balance",
    knows: Knowledge::Arrival,
    play: Play::Planned(|_, _| Ok(Box::new(Greedy::by(amount_left)))),
    guarantee: |graph, setup| baseline::half_if_never_idle(graph, setup, PUBLISHED),
    exact: states::expectation,
    pseudocode: |_| {
        Pseudocode::new(
            "Balance · Kalyanasundaram and Pruhs",
            &[CodeLine::EACH, LIST, CodeLine::PROBE, CodeLine::MATCH],
        )
    },
    plan_sentence,
    reasons: |moment| {
        let caption = "What a vertex has left is its money if it has a budget, and otherwise its \
                       capacity. A tie goes to the first listed.";
        Some(neighbours::table(moment, ["Left"], |edge, left| [amount_left(edge, left)], caption))
    },
    extras: Extras { rules: Rules::WIDER_MODEL, ..baseline::EXTRAS },
};

const PUBLISHED: &str = "Balance is meant for capacities or budgets. Without them all available \
                         neighbours tie, and it probes them in listed order.";
const LIST: CodeLine =
    CodeLine::new(1, LineKind::Plan, "list the available $u$ by what they have left, most first");

fn amount_left(_: &Edge, left: &Remaining) -> f64 {
    if left.money.is_finite() { left.money } else { left.matches }
}

fn plan_sentence(moment: &Moment) -> String {
    let graph = moment.graph();
    let amount = match graph.rules().has(Rule::Budget) {
        false => "capacity",
        true if graph.initial.iter().all(|initial| initial.money.is_finite()) => "money",
        true => "money or capacity",
    };
    moment.unless_stuck(|v, names| {
        format!("{v} prefers the available neighbour with the most {amount} left, and will probe {names}.")
    })
}

#[cfg(test)]
mod tests {
    use crate::{Algorithm, Arrival, Instance};

    #[test]
    fn amounts_that_tie_on_paper_go_to_the_first_listed() {
        // After the first two arrivals both have 0.7 left, but 1 − 0.1 − 0.2 is not 0.7 in binary.
        let file = r#"{"version": 2,
            "offline": [{"id": "a", "budget": 1}, {"id": "b", "budget": 0.7}],
            "online": [{"id": "x"}, {"id": "y"}, {"id": "z"}],
            "edges": [{"offline": "a", "online": "x", "p": 1, "weight": 0.2},
                      {"offline": "a", "online": "y", "p": 1, "weight": 0.1},
                      {"offline": "b", "online": "z", "p": 1, "weight": 0.5},
                      {"offline": "a", "online": "z", "p": 1, "weight": 0.1}],
            "arrivals": ["x", "y", "z", "z"]}"#;
        let instance = Instance::read(file).unwrap();
        let matches = instance.run(Algorithm::Balance, Arrival::Fixed, 1).unwrap();
        assert_eq!(Vec::from_iter(matches.iter().map(|&(u, ..)| u)), ["a", "a", "a", "b"]);
    }
}
