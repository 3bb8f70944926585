//! Pictures as data, and their layout. A figure becomes a [`Scene`] of plain shapes, which the page
//! draws and the SVG and TikZ writers save. Every figure can also be read as a table.

mod bars;
mod chart;
mod chart_layout;
mod graph_layout;
mod ladder;
mod matrix;
mod picture;
mod scene;
pub(crate) mod svg;
mod table;
pub(crate) mod tikz;
mod timeline;
mod tree;

pub(crate) use bars::{Bar, Bars};
pub(crate) use chart::{Chart, Style};
pub(crate) use ladder::{Ladder, Rung};
pub(crate) use matrix::{Matrix, MatrixOrder};
pub(crate) use picture::{Colour, Colouring, Link, LinkState, Node, NodeState, Picture};
pub(crate) use scene::{Anchor, Group, Ink, Mark, Scene, Shape};
use serde::{Deserialize, Serialize};
pub(crate) use table::{Row, Table, TableCell, Tone};
pub(crate) use timeline::Timeline;
pub(crate) use tree::Tree;

/// Anything that can be drawn. It holds no pixels, so it can be laid out at any size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Figure {
    Graph(Picture),
    Chart(Chart),
    Bars(Bars),
    Timeline(Timeline),
    Tree(Tree),
    Ladder(Ladder),
    Matrix(Matrix),
}

impl Figure {
    /// The height it needs, or `None` if it takes what it is given.
    pub fn fixed_height(&self, width: f64) -> Option<f64> {
        match self {
            Figure::Bars(bars) => Some(bars.height(width)),
            Figure::Timeline(timeline) => Some(timeline.height()),
            Figure::Tree(tree) => Some(tree.height()),
            Figure::Graph(_) | Figure::Chart(_) | Figure::Ladder(_) | Figure::Matrix(_) => None,
        }
    }

    /// Lays the figure out. `height` is ignored if the figure has a height of its own.
    pub fn scene(&self, width: f64, height: f64) -> Scene {
        let mut scene = Scene::new(width, self.fixed_height(width).unwrap_or(height));
        match self {
            Figure::Graph(picture) => graph_layout::draw(picture, &mut scene),
            Figure::Chart(chart) => chart_layout::draw(chart, &mut scene),
            Figure::Bars(bars) => bars.draw(&mut scene),
            Figure::Timeline(timeline) => timeline.draw(&mut scene),
            Figure::Tree(tree) => tree.draw(&mut scene),
            Figure::Ladder(ladder) => ladder.draw(&mut scene),
            Figure::Matrix(matrix) => matrix.draw(&mut scene),
        }
        scene
    }

    /// The same content as rows of plain text. The first is a header, except in a matrix.
    pub fn rows(&self) -> Vec<Vec<String>> {
        match self {
            Figure::Graph(picture) => picture.rows(),
            Figure::Chart(chart) => chart.rows(),
            Figure::Bars(bars) => bars.rows(),
            Figure::Timeline(timeline) => timeline.rows(),
            Figure::Tree(tree) => tree.rows(),
            Figure::Ladder(ladder) => ladder.rows(),
            Figure::Matrix(matrix) => matrix.rows(),
        }
    }
}

fn with_header(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Vec<Vec<String>> {
    [header.iter().map(|&name| name.into()).collect()].into_iter().chain(rows).collect()
}

/// What stands between the title of a panel and its caption.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum PanelContent {
    Figure(Figure),
    Table(Table),
    /// Markup.
    Text(String),
}

/// Something to show, under a title in markup.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Panel {
    pub title: String,
    pub content: PanelContent,
    /// Markup, shown below. May be empty.
    pub caption: String,
}

impl Panel {
    /// A panel without a caption.
    pub fn new(title: impl Into<String>, content: impl Into<PanelContent>) -> Self {
        Self { title: title.into(), content: content.into(), caption: String::new() }
    }

    /// Sets the markup that is shown below the content.
    pub fn captioned(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }
}

macro_rules! content_from {
    ($($kind:ty => $wrap:expr),+) => {
        $(impl From<$kind> for PanelContent {
            fn from(inner: $kind) -> Self {
                $wrap(inner)
            }
        })+
    };
}

content_from!(
    Table => PanelContent::Table,
    String => PanelContent::Text,
    Picture => |inner| PanelContent::Figure(Figure::Graph(inner)),
    Chart => |inner| PanelContent::Figure(Figure::Chart(inner)),
    Bars => |inner| PanelContent::Figure(Figure::Bars(inner)),
    Timeline => |inner| PanelContent::Figure(Figure::Timeline(inner)),
    Tree => |inner| PanelContent::Figure(Figure::Tree(inner))
);
