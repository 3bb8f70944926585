//! A table whose cells are markup.

use crate::display::markup::refs;
use crate::model::{EdgeId, Graph, Online};
use serde::{Deserialize, Serialize};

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
    pub fn verdict(holds: bool) -> Self {
        if holds { Tone::Good } else { Tone::Bad }
    }

    pub fn chosen_if(is_chosen: bool) -> Self {
        if is_chosen { Tone::Chosen } else { Tone::Plain }
    }
}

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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Row {
    pub cells: Vec<TableCell>,
    pub tone: Tone,
    pub refs: String,
}

impl Row {
    pub fn toned(&mut self, tone: Tone) -> &mut Self {
        self.tone = tone;
        self
    }

    pub fn about(&mut self, refs: String) -> &mut Self {
        self.refs = refs;
        self
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Table {
    pub head: Vec<String>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn new(head: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { head: head.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// One cell for each edge, with a row for each offline vertex and a column for each online one.
    pub fn of_edges(graph: &Graph, cell: impl Fn(EdgeId) -> Option<TableCell>) -> Self {
        let mut table =
            Table::new([String::new()].into_iter().chain(graph.online().map(|v| v.to_string())));
        for u in graph.offline() {
            let entry = |v: Online| {
                graph
                    .find_edge(u, v)
                    .and_then(|e| Some(TableCell { refs: refs(graph, [e]), ..cell(e)? }))
                    .unwrap_or_default()
            };
            table.row(
                [format!("*{u}*").into()]
                    .into_iter()
                    .chain(graph.online().map(entry))
                    .collect::<Vec<TableCell>>(),
            );
        }
        table
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<TableCell>>) -> &mut Row {
        let at = self.rows.len();
        self.rows
            .push(Row { cells: cells.into_iter().map(Into::into).collect(), ..Row::default() });
        &mut self.rows[at]
    }
}
