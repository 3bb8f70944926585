//! A table whose cells are markup.

use crate::display::markup::refs;
use crate::model::{EdgeId, Graph, Online};
use serde::{Deserialize, Serialize};

/// The emphasis of a cell or a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Tone {
    #[default]
    Plain,
    /// The one that was chosen.
    Chosen,
    /// Out of play.
    Struck,
    Good,
    Bad,
}

impl Tone {
    /// Good if a claim holds, and bad if it fails.
    pub fn verdict(holds: bool) -> Self {
        if holds { Tone::Good } else { Tone::Bad }
    }

    /// Marks the chosen one, and leaves the others plain.
    pub fn chosen_if(is_chosen: bool) -> Self {
        if is_chosen { Tone::Chosen } else { Tone::Plain }
    }
}

/// One cell, whose text is markup. Any string converts to a plain cell.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct TableCell {
    pub text: String,
    pub tone: Tone,
    /// The tokens that pointing at it lights up. The first is what it stands for.
    pub refs: String,
}

impl<T: Into<String>> From<T> for TableCell {
    fn from(text: T) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

/// One row of a [`Table`], whose first cell usually names it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Row {
    pub cells: Vec<TableCell>,
    pub tone: Tone,
    /// The tokens that pointing at the row lights up.
    pub refs: String,
}

impl Row {
    /// Sets the tone of the whole row.
    pub fn toned(&mut self, tone: Tone) -> &mut Self {
        self.tone = tone;
        self
    }

    /// Sets the tokens that pointing at the row lights up.
    pub fn about(&mut self, refs: String) -> &mut Self {
        self.refs = refs;
        self
    }
}

/// Column headings, and the rows under them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Table {
    pub head: Vec<String>,
    pub rows: Vec<Row>,
}

impl Table {
    /// A table with these headings and no rows yet.
    pub fn new(head: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { head: head.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// One cell for each edge, with a row for each offline vertex and a column for each online one.
    pub fn of_edges(graph: &Graph, cell: impl Fn(EdgeId) -> Option<TableCell>) -> Self {
        let mut table =
            Table::new([String::new()].into_iter().chain(graph.online().map(|v| v.to_string())));
        for u in graph.offline() {
            let entry = |v: Online| {
                let e = graph.find_edge(u, v)?;
                Some(TableCell { refs: refs(graph, [e]), ..cell(e)? })
            };
            let name = TableCell::from(format!("*{u}*"));
            let entries = graph.online().map(|v| entry(v).unwrap_or_default());
            table.row([name].into_iter().chain(entries));
        }
        table
    }

    /// Appends a row, and returns it so that its tone and tokens can be set.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<TableCell>>) -> &mut Row {
        let at = self.rows.len();
        self.rows
            .push(Row { cells: cells.into_iter().map(Into::into).collect(), ..Row::default() });
        &mut self.rows[at]
    }
}
