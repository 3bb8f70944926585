//! A person's game, looked back on. One draw is mostly luck, so each choice is also judged in
//! expectation: by what it leads to if the best online policy plays on from there.

use super::sentence::amount;
use super::who;
use crate::display::figures::{Table, TableCell, Tone};
use crate::display::markup::{literal, refs};
use crate::model::{Arrival, Graph, Instance, Inventory, Rule, fixed, same_amount, short, tied};
use crate::run::{Choice, Move, Outcome, Run, Step};

/// A long game lists only this many choices, those that mattered first.
const MOST_ROWS: usize = 40;

/// The move on offer with the largest weight × probability, or else the end of the turn. Under a
/// budget the weight is what the match would earn from `inventory`.
pub(crate) fn greedy_move<'a>(
    graph: &Graph,
    inventory: &Inventory,
    choice: &'a Choice,
) -> Option<&'a Move> {
    choice.moves.first()?.edge?;
    let gain = |option: &Move| {
        let edge = &graph.edges[option.edge?];
        Some(inventory.remaining()[edge.u].earning(edge.w) * edge.p).filter(|&gain| gain > 0.0)
    };
    let most = choice.moves.iter().filter_map(gain).fold(0.0, f64::max);
    let is_tied = if graph.rules().has(Rule::Budget) { same_amount } else { tied };
    let is_best = |option: &&Move| gain(option).is_some_and(|gain| is_tied(most, gain));
    choice.moves.iter().find(is_best).or(choice.moves.last())
}

/// One choice beside the two others that could have been made in its place.
struct JudgedChoice<'a> {
    played: &'a Move,
    greedy: &'a Move,
    best: &'a Move,
    /// The expected gain of the person's move over greedy's.
    over_greedy: f64,
    /// Its expected gain over the best move, which is at most 0.
    over_best: f64,
}

/// `None` if the choice is still open, or its moves could not be valued.
fn judged<'a>(
    graph: &Graph,
    inventory: &Inventory,
    choice: &'a Choice,
) -> Option<JudgedChoice<'a>> {
    let played = choice.chosen_move()?;
    let greedy = greedy_move(graph, inventory, choice)?;
    let cost = choice.cost()?;
    let best = if cost == 0.0 {
        played
    } else {
        choice.moves.iter().find(|option| option.value == choice.best())?
    };
    let gain = played.value? - greedy.value?;
    let is_tie = gain.abs() <= 1e-12 * choice.best()?;
    let over_greedy = if is_tie { 0.0 } else { gain };
    Some(JudgedChoice { played, greedy, best, over_greedy, over_best: -cost })
}

/// Every choice of a finished game, each judged in the position in which it was made.
fn all_judged<'a>(graph: &Graph, run: &'a Run) -> Option<Vec<JudgedChoice<'a>>> {
    let mut inventory = Inventory::new(graph);
    let mut choices = Vec::new();
    for event in &run.events {
        match event.step {
            Step::Choose(at) => choices.push(judged(graph, &inventory, &run.choices[at])?),
            Step::Probe(e, outcome) => {
                inventory.probe(&graph.edges[e], outcome == Outcome::Matched);
            }
            _ => {}
        }
    }
    Some(choices)
}

/// Two decimals, or more where those would show a real difference as none.
fn size(gain: f64) -> String {
    if gain.abs() < 0.005 { short(gain.abs()) } else { fixed(gain.abs(), 2) }
}

/// What a person is told at the end of a game. Its texts are markup.
pub(crate) struct Review {
    /// The two scores on this draw.
    pub scores: String,
    /// What the choices were worth in expectation.
    pub verdict: String,
    /// Empty if the graph is too large to value the choices.
    pub choices: Table,
}

fn scores(instance: &Instance, earned: f64, greedy: f64, has_luck: bool) -> String {
    let (earned, greedy) = (amount(instance, earned), amount(instance, greedy));
    let luck = if has_luck { " and the same luck" } else { "" };
    format!("You earned *{earned}*. With the same arrivals{luck}, greedy earned *{greedy}*.")
}

fn verdict(instance: &Instance, choices: &[JudgedChoice], has_luck: bool) -> String {
    let over_greedy: f64 = choices.iter().map(|choice| choice.over_greedy).sum();
    let over_best: f64 = choices.iter().map(|choice| choice.over_best).sum();
    let worth = |gain: f64| literal(&instance.doc.vocabulary.amount(&size(gain)));
    let greedy = match over_greedy {
        gain if gain > 0.0 => format!("{{+|beat greedy’s by {}}}", worth(gain)),
        gain if gain < 0.0 => format!("{{-|trailed greedy’s by {}}}", worth(gain)),
        _ => "were as good as greedy’s".into(),
    };
    let best = match over_best {
        gain if gain < 0.0 => format!("{{-|trailed the best online policy’s by {}}}", worth(gain)),
        _ => "{+|were as good as the best online policy’s}".into(),
    };
    let opening = if has_luck {
        "A game is partly luck. In expectation, in the positions you faced, your"
    } else {
        "Your"
    };
    format!("{opening} choices {greedy}, and {best}.")
}

fn table(graph: &Graph, run: &Run, choices: &[JudgedChoice]) -> Table {
    let name =
        |option: &Move| option.edge.map_or("no probe".into(), |e| graph.edges[e].u.to_string());
    let beside = |played: &Move, other: &Move, gain: f64| match gain {
        _ if played.edge == other.edge => TableCell::from("same choice"),
        0.0 => format!("as good as {}", name(other)).into(),
        _ => {
            let comparison = if gain > 0.0 { "better" } else { "worse" };
            let text = format!("{} {comparison} than {}", size(gain), name(other));
            TableCell { tone: Tone::verdict(gain > 0.0), ..text.into() }
        }
    };
    let mut table = Table::new(["Arrival", "You chose", "Against greedy", "Against the best"]);
    let is_listed = |choice: &&JudgedChoice| {
        choices.len() <= MOST_ROWS || choice.over_greedy != 0.0 || choice.over_best != 0.0
    };
    for choice in choices.iter().filter(is_listed).take(MOST_ROWS) {
        let played = choice.played;
        let cells = [
            who(graph, run, played.turn).into(),
            name(played).into(),
            beside(played, choice.greedy, choice.over_greedy),
            beside(played, choice.best, choice.over_best),
        ];
        table.row(cells).about(refs(graph, played.edge));
    }
    table
}

/// Reviews a game that a person has played. `greedy_value` is what greedy earns in the same world.
pub(crate) fn review(instance: &Instance, run: &Run, greedy_value: f64) -> Review {
    let graph = &instance.graph;
    let choices = all_judged(graph, run);
    let has_luck = !graph.has_deterministic_edges() || run.conditions.arrival != Arrival::Fixed;
    let verdict = match choices.as_deref() {
        None => "This graph is too large to value your choices in expectation.".into(),
        Some([]) => "You had no choice to make.".into(),
        Some(choices) => verdict(instance, choices, has_luck),
    };
    Review {
        scores: scores(instance, run.value(graph), greedy_value, has_luck),
        verdict,
        choices: table(graph, run, &choices.unwrap_or_default()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::Algorithm;
    use crate::display::markup::{joined, plain, pretty};
    use crate::formats::settings::Settings;
    use crate::jobs::played::PlayedRun;
    use crate::run::Frame;
    use crate::testing::{example, instances, wider_instances};

    fn told(picks: &[&str]) -> String {
        let (instance, picks) =
            (example("greedy-half"), picks.iter().map(|&id| Some(id.into())).collect());
        let settings = Settings {
            algorithm: Algorithm::Manual,
            arrival: Arrival::Fixed,
            picks,
            ..Settings::default()
        };
        let played = PlayedRun::new(&instance, &settings).unwrap();
        let Review { scores, verdict, choices } =
            review(&instance, &played.run, played.greedy_value.unwrap());
        let first_row = joined(choices.rows[0].cells.iter().map(|cell| &cell.text), " | ");
        plain(&format!("{scores} {verdict} {first_row}"), &instance.names(), pretty)
    }

    #[test]
    fn leaving_the_scarce_vertex_beats_greedy_by_one_match() {
        let text = told(&["u2", "u1"]);
        assert!(text.contains("You earned 2.") && text.contains("greedy earned 1."), "{text}");
        assert!(text.contains("beat greedy’s by 1.00, and were as good as the best"), "{text}");
        assert!(text.ends_with("v₁ | u₂ | 1.00 better than u₁ | same choice"), "{text}");
        assert!(!text.contains("luck"), "nothing is random here: {text}");
        assert!(
            told(&["u1"])
                .contains("were as good as greedy’s, and trailed the best online policy’s by 1.00")
        );
    }

    #[test]
    fn a_person_who_always_lets_greedy_choose_earns_what_greedy_does() {
        for (seed, instance) in (0..).zip(instances(40, 4).chain(wider_instances(10, 3))) {
            let mut settings =
                Settings { algorithm: Algorithm::Manual, seed, ..Settings::default() };
            let graph = &instance.graph;
            loop {
                let run = settings.run(&instance).unwrap();
                let Some(choice) = run.pending() else { break };
                let inventory = Frame::at(graph, &run, usize::MAX).inventory;
                let edge = greedy_move(graph, &inventory, choice).unwrap().edge;
                settings.picks.push(edge.map(|e| instance.offline_id(graph.edges[e].u).into()));
            }
            let played = PlayedRun::new(&instance, &settings).unwrap();
            assert_eq!(
                Some(played.run.value(graph)),
                played.greedy_value,
                "{}",
                instance.to_json()
            );
            let choices = all_judged(graph, &played.run).unwrap();
            assert_eq!(choices.len(), played.run.choices.len());
            assert!(choices.iter().all(|choice| choice.over_greedy == 0.0));
        }
    }
}
