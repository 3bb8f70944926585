//! CSV out. A spreadsheet must see every id as text, and our own reader must get it back unchanged.

use super::cell::is_month;
use super::names::OWN_HEADER;
use super::records::{ByField, FIELDS};
use crate::display::markup::joined;
use crate::model::{Document, EdgeEntry, Instance, Number, OfflineEntry, OnlineEntry, Rule};
use crate::run::{Outcome, Run, Step};

/// Whether a spreadsheet would run the text, or a reader would trim or skip it.
fn needs_escape(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    bare.is_empty() || bare.starts_with(['=', '+', '-', '@', '#', '%']) || bare.trim() != bare
}

fn escaped(text: &str) -> String {
    if needs_escape(text) { format!("'{text}") } else { text.into() }
}

/// The comment above a file in which [`is_converted`] ids have an apostrophe too. Without it such
/// an apostrophe is part of the id.
pub(super) const MARKED: &str = "# text=marked";

/// Whether a spreadsheet would make a number, a date or a truth value of the text, and save it in
/// another spelling.
fn is_converted(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    let is_count = bare.len() <= 11
        && bare.bytes().all(|byte| byte.is_ascii_digit())
        && (bare.len() == 1 || !bare.starts_with('0'));
    let letters = bare.trim_matches(|c: char| c.is_ascii_digit() || " -/.,:%$()".contains(c));
    let is_numeric = letters.is_empty()
        || is_month(letters)
        || ["e", "e+", "am", "pm"].contains(&&*letters.to_ascii_lowercase())
            && !bare.starts_with(letters);
    !is_count && is_numeric && bare.contains(|c: char| c.is_ascii_digit())
        || ["true", "false"].contains(&&*bare.to_ascii_lowercase())
}

/// The id that `cell` was written for, if writing added anything.
pub(super) fn unescaped(cell: &str, is_marked: bool) -> Option<&str> {
    cell.strip_prefix('\'').filter(|text| needs_escape(text) || is_marked && is_converted(text))
}

/// Puts a byte-order mark in front, without which Excel reads UTF-8 in the local code page. Plain
/// ASCII needs none.
pub(crate) fn for_excel(text: String) -> String {
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

fn write_rows(rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut text = String::new();
    for row in rows {
        // Semicolons and tabs are quoted too, for spreadsheets that split on those.
        let quoted = |cell: String| {
            if cell.contains([',', ';', '\t', '"', '\n', '\r']) {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell
            }
        };
        text += &(joined(row.into_iter().map(quoted), ",") + "\n");
    }
    text
}

/// Writes any table as CSV. Cells that are not numbers are kept from becoming formulas.
pub(crate) fn csv_table(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    write_rows(rows.into_iter().map(|row| row.into_iter().map(number_or_text).collect()))
}

fn number_or_text(cell: String) -> String {
    if cell.is_empty() || cell.parse::<f64>().is_ok() { cell } else { escaped(&cell) }
}

/// Like [`csv_table`], where the first column holds names. One that a spreadsheet would run, or
/// would respell as it does 007, gets an apostrophe.
pub(crate) fn csv_with_names(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let safe = |(column, cell): (usize, String)| match column {
        0 if is_converted(&cell) => format!("'{cell}"),
        0 => escaped(&cell),
        _ => number_or_text(cell),
    };
    write_rows(rows.into_iter().map(|row| row.into_iter().enumerate().map(safe).collect()))
}

/// Whether the ends of the edges first name the vertices 0, 1, 2, … in that order, and all `count`
/// of them.
fn in_listed_order(ends: impl Iterator<Item = usize>, count: usize) -> bool {
    let mut seen = 0;
    for end in ends {
        if end > seen {
            return false;
        }
        seen = seen.max(end + 1);
    }
    seen == count
}

/// A comment such as `# title=…`, quoted where a spreadsheet would alter it.
fn directive(key: &str, text: &str) -> String {
    let starts_cell = |part: &str| needs_escape(part.trim_start_matches([' ', '"']));
    let is_plain = text.trim() == text
        && !text.starts_with('"')
        && !text.contains(char::is_control)
        && !text.split([',', ';']).skip(1).any(starts_cell);
    let quoted = || {
        serde_json::Value::from(text).to_string().replace(',', "\\u002c").replace(';', "\\u003b")
    };
    format!("# {key}={}\n", if is_plain { text.into() } else { quoted() })
}

/// The numbers of a row that has any of these, in the order of [`FIELDS`]. `weight` is apart, since
/// it may be the edge's or its vertex's. Each struct is taken apart in full, so that a new field
/// cannot be left out.
fn numbers<'a>(
    online: Option<&'a OnlineEntry>,
    offline: Option<&'a OfflineEntry>,
    edge: Option<&'a EdgeEntry>,
    weight: Option<&'a Number>,
) -> ByField<Option<&'a Number>> {
    let [patience, rate, probe_budget, leave] = online.map_or([None; 4], |entry| {
        let OnlineEntry { id: _, patience: _, rate, probe_budget, leave } = entry;
        [entry.effective_patience(), Some(rate), probe_budget.as_ref(), leave.as_ref()]
    });
    let [capacity, budget, offline_patience] = offline.map_or([None; 3], |entry| {
        let OfflineEntry { id: _, weight: _, capacity, budget, patience } = entry;
        [capacity.as_ref(), budget.as_ref(), patience.as_ref()]
    });
    let [p, cost] = edge.map_or([None; 2], |edge| {
        let EdgeEntry { u: _, v: _, p, weight: _, cost } = edge;
        [Some(p), cost.as_ref()]
    });
    [p, weight, patience, rate, capacity, budget, offline_patience, probe_budget, cost, leave]
}

/// Writes a graph as a list of edges, without its log. With `is_guarded`, an apostrophe keeps a spreadsheet from
/// changing a fraction or an id. Text to be edited here needs none.
pub(crate) fn write_csv(doc: &Document, is_guarded: bool) -> String {
    write_csv_declaring(doc, is_guarded, false)
}

/// Like [`write_csv`]. With `always_offline`, the offline vertices get rows of their own even where
/// the edges would say it all.
pub(super) fn write_csv_declaring(
    doc: &Document,
    is_guarded: bool,
    always_offline: bool,
) -> String {
    let Document { title, offline, online, edges, rounds, vocabulary, log: _ } = doc;
    let ids = || doc.online.iter().map(|v| &v.id).chain(doc.offline.iter().map(|u| &u.id));
    let is_marked = is_guarded && ids().any(|id| is_converted(id));
    let escaped =
        |id: &str| if is_marked && is_converted(id) { format!("'{id}") } else { escaped(id) };
    let number = |value: &Number| {
        if is_guarded && value.spelling().is_some_and(|text| text.contains('/')) {
            format!("'{value}")
        } else {
            value.to_string()
        }
    };
    let mut stated: Vec<Vec<Option<&Number>>> = vec![Vec::new(); doc.offline.len()];
    for edge in &doc.edges {
        stated[edge.u].push(edge.weight.as_ref());
    }
    let inherits: Vec<bool> =
        stated.iter().map(|weights| weights.iter().all(Option::is_none)).collect();
    // The reader lifts a weight that all of a vertex's edges share, and otherwise leaves the vertex
    // at 1.
    let weights_survive = (0..doc.offline.len()).all(|u| {
        inherits[u]
            || doc.offline[u].weight == Number::ONE
                && stated[u].iter().any(|weight| *weight != stated[u][0])
    });
    let declare_offline = always_offline
        || !(weights_survive
            && in_listed_order(doc.edges.iter().map(|edge| edge.u.0), doc.offline.len()));
    let declare_online = !in_listed_order(doc.edges.iter().map(|edge| edge.v.0), doc.online.len());

    let declared_offline = if declare_offline { &offline[..] } else { &[] };
    let declared_online = if declare_online { &online[..] } else { &[] };
    let offline_rows = declared_offline
        .iter()
        .map(|u| ([None, Some(&u.id)], numbers(None, Some(u), None, Some(&u.weight))));
    let online_rows =
        declared_online.iter().map(|v| ([Some(&v.id), None], numbers(Some(v), None, None, None)));
    let edge_rows = edges.iter().map(|edge| {
        let (u, v) = (&offline[edge.u], &online[edge.v]);
        let carries_vertex_weight = inherits[edge.u] && !declare_offline;
        let weight = if carries_vertex_weight { Some(&u.weight) } else { edge.weight.as_ref() };
        ([Some(&v.id), Some(&u.id)], numbers(Some(v), Some(u), Some(edge), weight))
    });
    let rows = offline_rows.chain(online_rows).chain(edge_rows);
    // The wider model gets only the columns that the graph uses.
    let mut is_used = FIELDS.map(|field| !field.is_wider());
    for (_, numbers) in rows.clone() {
        is_used = std::array::from_fn(|slot| is_used[slot] || numbers[slot].is_some());
    }
    let slots = || (0..FIELDS.len()).filter(|&slot| is_used[slot]);
    let names = OWN_HEADER[..2].iter().copied().chain(slots().map(|slot| FIELDS[slot].name()));
    let none = String::new;
    let rows = rows.map(|(ids, numbers)| {
        let ids = ids.into_iter().map(|id| id.map_or_else(none, |id| escaped(id)));
        ids.chain(slots().map(|slot| numbers[slot].map_or_else(none, number))).collect()
    });
    let title = if title.is_empty() { none() } else { directive("title", title) };
    let words: String = vocabulary.given().map(|(key, word)| directive(key, word)).collect();
    let rounds = rounds.as_ref().map_or_else(none, |rounds| format!("# rounds={rounds}\n"));
    let marked = if is_marked { format!("{MARKED}\n") } else { none() };
    let header = names.map(String::from).collect();
    title + &words + &rounds + &marked + &write_rows([header].into_iter().chain(rows))
}

/// Writes a run as CSV, one event a row. `matching` is what the matches have earned so far. A graph
/// with budgets also gets the column `earned`, and one with probe budgets `probe_cost`.
pub(crate) fn write_events(instance: &Instance, run: &Run) -> String {
    let graph = &instance.graph;
    let [has_budgets, has_costs] =
        [Rule::Budget, Rule::ProbeCosts].map(|rule| graph.rules().has(rule));
    let header = [
        "step", "event", "online", "copy", "time", "offline", "p", "weight", "outcome", "matching",
    ];
    let header = header
        .into_iter()
        .chain(has_budgets.then_some("earned"))
        .chain(has_costs.then_some("probe_cost"));
    let (mut earnings, mut value) = (run.earnings(graph), 0.0);
    let rows = run.events.iter().enumerate().map(|(at, event)| {
        let arriver = match event.step {
            Step::Prepare => None,
            _ => run.turns.get(event.turn).map(|turn| turn.arriver),
        };
        let earned = match event.step {
            Step::Probe(_, Outcome::Matched) => earnings.next().map(|(_, _, earned)| earned),
            _ => None,
        };
        value += earned.unwrap_or(0.0);
        let who = arriver.map_or_else(Default::default, |a| {
            [escaped(instance.online_id(a.v)), (a.copy + 1).to_string(), a.time.to_string()]
        });
        let edge = event.step.edge().map(|e| graph.edges[e]);
        let what = edge.map_or_else(Default::default, |edge| {
            [escaped(instance.offline_id(edge.u)), edge.p.to_string(), edge.w.to_string()]
        });
        let cost = event.step.edge().map(|e| graph.star(graph.edges[e].v).cost(e));
        let cell = |number: Option<f64>| number.map_or(String::new(), |number| number.to_string());
        let mut row = vec![(at + 1).to_string(), event.step.name().into()];
        row.extend(who.into_iter().chain(what));
        row.extend([event.step.outcome().unwrap_or_default().into(), value.to_string()]);
        row.extend(has_budgets.then(|| cell(earned)));
        row.extend(has_costs.then(|| cell(cost)));
        row
    });
    write_rows([header.map(String::from).collect()].into_iter().chain(rows))
}
