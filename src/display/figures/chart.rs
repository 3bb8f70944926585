//! A chart with two labelled axes, as data.

use super::{Ink, with_header};
use serde::{Deserialize, Serialize};

/// How the points of a series are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Style {
    Line,
    Dashed,
    /// A line with a dot at each point.
    Dotted,
    /// Dots alone.
    Dots,
    /// Small dots, for a crowd.
    Specks,
    /// Columns of this width.
    Columns(f64),
    /// The points enclose a region.
    Region,
}

/// Points that are drawn in one colour and style, in the units of the axes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Series {
    /// Series without a name stay out of the legend.
    pub name: String,
    pub ink: Ink,
    pub style: Style,
    pub points: Vec<(f64, f64)>,
    /// Each point's interval, if it has one.
    pub spans: Vec<(f64, f64)>,
}

/// Series on a common pair of axes. Later series are drawn over earlier ones.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Chart {
    pub x_label: String,
    pub y_label: String,
    pub series: Vec<Series>,
    /// Labelled vertical lines.
    pub markers: Vec<(f64, String, Ink)>,
    /// The y axis spans only the data. Otherwise it includes 0.
    pub is_zoomed: bool,
    /// The x axis counts something, so its ticks are integers.
    pub is_counted: bool,
    /// The axes reach from 0 to this point at least.
    pub frame: Option<(f64, f64)>,
}

impl Chart {
    /// A chart with these axis labels and no series yet.
    pub fn new(x_label: impl Into<String>, y_label: impl Into<String>) -> Self {
        Self { x_label: x_label.into(), y_label: y_label.into(), ..Self::default() }
    }

    /// Adds a series, leaving out any point that is not finite.
    pub fn with(
        mut self,
        name: impl Into<String>,
        ink: Ink,
        style: Style,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let points = points.into_iter().filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        self.series.push(Series { name: name.into(), ink, style, points, spans: Vec::new() });
        self
    }

    /// Adds a series over x = 1, 2, 3, …
    pub fn counting(
        self,
        name: impl Into<String>,
        ink: Ink,
        style: Style,
        values: impl IntoIterator<Item = f64>,
    ) -> Self {
        Self { is_counted: true, ..self.with(name, ink, style, (1..).map(f64::from).zip(values)) }
    }

    /// Adds a dashed horizontal line at `y`, across the data so far.
    pub fn level(self, name: impl Into<String>, ink: Ink, y: f64) -> Self {
        let (left, right) = self.x_range();
        self.with(name, ink, Style::Dashed, [(left, y), (right, y)])
    }

    /// Adds a labelled vertical line, which is drawn only if `x` lies within the data.
    pub fn marking(mut self, x: f64, label: impl Into<String>, ink: Ink) -> Self {
        self.markers.push((x, label.into(), ink));
        self
    }

    /// Fits the y axis to the data, so that it need not include 0.
    pub fn zoomed(self) -> Self {
        Self { is_zoomed: true, ..self }
    }

    /// Makes the axes reach `corner`, and the x axis reach 0, whatever the data.
    pub fn framed(self, corner: (f64, f64)) -> Self {
        Self { frame: Some(corner), ..self }
    }

    /// The interval that the x axis spans, which holds each column in its full width.
    pub(super) fn x_range(&self) -> (f64, f64) {
        let xs = self.series.iter().flat_map(|series| {
            let reach = match series.style {
                Style::Columns(width) => width / 2.0,
                _ => 0.0,
            };
            series.points.iter().flat_map(move |(x, _)| [x - reach, x + reach])
        });
        let frame = self.frame.into_iter().flat_map(|(right, _)| [0.0, right]);
        extent(xs.chain(frame))
    }

    /// The interval that the y axis must span, which holds each point's interval too.
    pub(super) fn y_range(&self) -> (f64, f64) {
        let ys = self.series.iter().flat_map(|series| {
            let span_ends = series.spans.iter().flat_map(|&(low, high)| [low, high]);
            series.points.iter().map(|&(_, y)| y).chain(span_ends)
        });
        let origin = (!self.is_zoomed).then_some(0.0);
        let frame = self.frame.map(|(_, top)| top);
        extent(ys.chain(origin).chain(frame))
    }

    /// A header and a row for each point, except the corners of regions.
    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let mut rows = Vec::new();
        for series in self.series.iter().filter(|series| series.style != Style::Region) {
            for (at, (x, y)) in series.points.iter().enumerate() {
                let (low, high) = match series.spans.get(at) {
                    Some((low, high)) => (low.to_string(), high.to_string()),
                    None => (String::new(), String::new()),
                };
                rows.push(vec![series.name.clone(), x.to_string(), y.to_string(), low, high]);
            }
        }
        with_header(&["series", &self.x_label, &self.y_label, "low", "high"], rows.into_iter())
    }
}

/// The least and largest value, moved apart if they are as good as equal.
fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for value in values {
        low = low.min(value);
        high = high.max(value);
    }
    let is_empty = low > high;
    if is_empty || (low == 0.0 && high == 0.0) {
        (0.0, 1.0)
    } else if high - low <= 1e-6 * high.abs() {
        (low - 0.1 * high.abs(), high + 0.1 * high.abs())
    } else {
        (low, high)
    }
}
