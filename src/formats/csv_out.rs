//! CSV out. A spreadsheet must see every id as text, and our own reader must get it back unchanged.

use super::cell::is_month;
use super::names::OWN_HEADER;
use crate::display::markup::joined;
use crate::model::{Document, Instance, Number};
use crate::run::{Run, Step};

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
    let safe = |cell: String| {
        if cell.is_empty() || cell.parse::<f64>().is_ok() { cell } else { escaped(&cell) }
    };
    write_rows(rows.into_iter().map(|row| row.into_iter().map(safe).collect()))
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

/// Writes a graph as a list of edges. With `is_guarded`, an apostrophe keeps a spreadsheet from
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

    let none = String::new;
    let header = OWN_HEADER.map(String::from).to_vec();
    let declared_offline = if declare_offline { &doc.offline[..] } else { &[] };
    let declared_online = if declare_online { &doc.online[..] } else { &[] };
    let offline = declared_offline
        .iter()
        .map(|u| vec![none(), escaped(&u.id), none(), number(&u.weight), none(), none()]);
    let online = declared_online.iter().map(|v| {
        vec![
            escaped(&v.id),
            none(),
            none(),
            none(),
            number(v.effective_patience().unwrap_or(&Number::ONE)),
            number(&v.rate),
        ]
    });
    let edges = doc.edges.iter().map(|edge| {
        let (u, v) = (&doc.offline[edge.u], &doc.online[edge.v]);
        let carries_vertex_weight = inherits[edge.u] && !declare_offline;
        let weight = if carries_vertex_weight { Some(&u.weight) } else { edge.weight.as_ref() };
        vec![
            escaped(&v.id),
            escaped(&u.id),
            number(&edge.p),
            weight.map_or_else(none, number),
            number(v.effective_patience().unwrap_or(&Number::ONE)),
            number(&v.rate),
        ]
    });
    let title = if doc.title.is_empty() { none() } else { directive("title", &doc.title) };
    let words: String = doc.vocabulary.given().map(|(key, word)| directive(key, word)).collect();
    let rounds = doc.rounds.as_ref().map_or_else(none, |rounds| format!("# rounds={rounds}\n"));
    let marked = if is_marked { format!("{MARKED}\n") } else { none() };
    title
        + &words
        + &rounds
        + &marked
        + &write_rows([header].into_iter().chain(offline).chain(online).chain(edges))
}

/// Writes a run as CSV, one event a row. The last column is the weight matched so far.
pub(crate) fn write_events(instance: &Instance, run: &Run) -> String {
    let header = [
        "step", "event", "online", "copy", "time", "offline", "p", "weight", "outcome", "matching",
    ]
    .map(String::from)
    .to_vec();
    let mut value = 0.0;
    let rows = run.events.iter().enumerate().map(|(at, event)| {
        let arriver = match event.step {
            Step::Prepare => None,
            _ => run.turns.get(event.turn).map(|turn| turn.arriver),
        };
        let edge = event.step.edge().map(|e| instance.graph.edges[e]);
        if let Some(edge) = edge
            && event.step.outcome() == Some("matched")
        {
            value += edge.w;
        }
        let who = arriver.map_or_else(Default::default, |a| {
            [escaped(instance.online_id(a.v)), (a.copy + 1).to_string(), a.time.to_string()]
        });
        let what = edge.map_or_else(Default::default, |edge| {
            [escaped(instance.offline_id(edge.u)), edge.p.to_string(), edge.w.to_string()]
        });
        [
            &[(at + 1).to_string(), event.step.name().into()][..],
            &who,
            &what,
            &[event.step.outcome().unwrap_or_default().into(), value.to_string()],
        ]
        .concat()
    });
    write_rows([header].into_iter().chain(rows))
}
