//! The table of an arrival's available neighbours, for an algorithm whose choice follows from what
//! they have left.

use crate::display::figures::{Panel, Table, Tone};
use crate::display::markup::{plural, refs};
use crate::display::narration::Moment;
use crate::model::{Edge, EdgeId, Remaining, short};
use crate::run::Trial;

const MOST_ROWS: usize = 12;

/// The neighbours that were available and worth probing when the turn began, each with its
/// `numbers` and its place in the list. They are in decreasing order of the last number.
pub(crate) fn table<const N: usize>(
    moment: &Moment,
    headings: [&str; N],
    numbers: impl Fn(&Edge, &Remaining) -> [f64; N],
    caption: &str,
) -> Panel {
    let graph = moment.graph();
    let (star, inventory) = (graph.star(moment.v()), moment.frame.inventory_at_turn());
    let list = moment.shown_list();
    let place = |e: EdgeId| list.as_ref()?.iter().position(|&planned| planned == e);
    let is_offered =
        |&e: &EdgeId| star.edge(e).gain() > 0.0 && inventory.available()[star.edge(e).u];
    let numbered = |e: EdgeId| (e, numbers(star.edge(e), &inventory.remaining()[star.edge(e).u]));
    let mut rows: Vec<_> = graph.edges_of(moment.v()).filter(is_offered).map(numbered).collect();
    rows.sort_by(|(_, a), (_, b)| b[N - 1].total_cmp(&a[N - 1]));
    let cost_heading = star.has_probe_budget().then_some("Cost");
    let headings = ["Vertex"].into_iter().chain(headings).chain(cost_heading).chain(["Verdict"]);
    let mut table = Table::new(headings);
    let plan = &moment.run.turns[moment.event.turn].plan;
    let is_shown = |&(at, &(e, _)): &(usize, _)| at < MOST_ROWS || place(e).is_some();
    for (_, &(e, numbers)) in rows.iter().enumerate().filter(is_shown).take(3 * MOST_ROWS) {
        let is_skipped = list.is_some() && plan.contains(&Trial::Unaffordable(e));
        let verdict = match place(e) {
            Some(place) => format!("probe {}", place + 1),
            None if is_skipped || !star.can_probe(e) => "too costly".into(),
            None => "available".into(),
        };
        let numbers = numbers.into_iter().chain(cost_heading.map(|_| star.cost(e))).map(short);
        table
            .row([star.edge(e).u.to_string()].into_iter().chain(numbers).chain([verdict]))
            .toned(Tone::chosen_if(place(e).is_some()))
            .about(refs(graph, [e]));
    }
    let unlisted = rows.len() - table.rows.len();
    panel(moment, table, caption, unlisted)
}

/// The panel for a table of neighbours. Its caption says how many more there are.
pub(super) fn panel(moment: &Moment, table: Table, caption: &str, unlisted: usize) -> Panel {
    let more = match unlisted {
        0 => String::new(),
        count => {
            format!(" {} not listed.", plural(count, "more neighbour is", "more neighbours are"))
        }
    };
    Panel::new(moment.question(), table).captioned(format!("{caption}{more}"))
}
