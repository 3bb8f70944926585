//! A chart with two labelled axes, as data.

use super::{Ink, with_header};
use serde::{Deserialize, Serialize};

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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Chart {
    pub x_label: String,
    pub y_label: String,
    pub series: Vec<Series>,
    /// Labelled vertical lines.
    pub markers: Vec<(f64, String, Ink)>,
    /// Otherwise the y axis starts at 0.
    pub is_zoomed: bool,
    /// The x axis counts something.
    pub is_counted: bool,
    /// The axes reach from 0 to this point at least.
    pub frame: Option<(f64, f64)>,
}

impl Chart {
    pub fn new(x_label: impl Into<String>, y_label: impl Into<String>) -> Self {
        Self { x_label: x_label.into(), y_label: y_label.into(), ..Self::default() }
    }

    pub fn with(
        mut self,
        name: impl Into<String>,
        ink: Ink,
        style: Style,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let points =
            points.into_iter().filter(|point| point.0.is_finite() && point.1.is_finite()).collect();
        self.series.push(Series { name: name.into(), ink, style, points, spans: Vec::new() });
        self
    }

    /// A series over x = 1, 2, 3, …
    pub fn counting(
        self,
        name: impl Into<String>,
        ink: Ink,
        style: Style,
        values: impl IntoIterator<Item = f64>,
    ) -> Self {
        Self { is_counted: true, ..self.with(name, ink, style, (1..).map(f64::from).zip(values)) }
    }

    /// A dashed level across the data so far.
    pub fn level(self, name: impl Into<String>, ink: Ink, y: f64) -> Self {
        let (left, right) = self.x_range();
        self.with(name, ink, Style::Dashed, [(left, y), (right, y)])
    }

    pub fn marking(mut self, x: f64, label: impl Into<String>, ink: Ink) -> Self {
        self.markers.push((x, label.into(), ink));
        self
    }

    pub fn zoomed(self) -> Self {
        Self { is_zoomed: true, ..self }
    }

    pub fn framed(self, corner: (f64, f64)) -> Self {
        Self { frame: Some(corner), ..self }
    }

    pub(super) fn x_range(&self) -> (f64, f64) {
        let reach = |series: &Series| {
            if let Style::Columns(width) = series.style { width / 2.0 } else { 0.0 }
        };
        extent(
            self.series
                .iter()
                .flat_map(|series| {
                    series
                        .points
                        .iter()
                        .flat_map(move |point| [point.0 - reach(series), point.0 + reach(series)])
                })
                .chain(self.frame.into_iter().flat_map(|corner| [0.0, corner.0])),
        )
    }

    pub(super) fn y_range(&self) -> (f64, f64) {
        let values = self.series.iter().flat_map(|series| {
            series
                .points
                .iter()
                .map(|point| point.1)
                .chain(series.spans.iter().flat_map(|span| [span.0, span.1]))
        });
        extent(
            values.chain((!self.is_zoomed).then_some(0.0)).chain(self.frame.map(|corner| corner.1)),
        )
    }

    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let rows =
            self.series.iter().filter(|series| series.style != Style::Region).flat_map(|series| {
                series.points.iter().enumerate().map(|(at, (x, y))| {
                    let [low, high] = series.spans.get(at).map_or_else(Default::default, |span| {
                        [span.0.to_string(), span.1.to_string()]
                    });
                    vec![series.name.clone(), x.to_string(), y.to_string(), low, high]
                })
            });
        with_header(&["series", &self.x_label, &self.y_label, "low", "high"], rows)
    }
}

/// The least and largest value, moved apart if they are as good as equal.
fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    match values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
        (low.min(value), high.max(value))
    }) {
        (low, high) if low > high || high == 0.0 && low == 0.0 => (0.0, 1.0),
        (low, high) if high - low <= 1e-6 * high.abs() => {
            (low - 0.1 * high.abs(), high + 0.1 * high.abs())
        }
        range => range,
    }
}
