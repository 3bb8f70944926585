//! Quantities as horizontal bars on one scale. A range is a hollow end, and a sample’s interval a
//! whisker.

use super::chart_layout::ticks;
use super::scene::{Anchor, Ink, Mark, Scene, clipped, text_width};
use super::with_header;
use crate::model::{Quantity, short};
use serde::{Deserialize, Serialize};

const FONT: f64 = 14.0;
const AXIS_HEIGHT: f64 = 40.0;

/// One labelled quantity among [`Bars`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bar {
    pub label: String,
    /// `None` while it is being worked out.
    pub value: Option<Quantity>,
    pub ink: Ink,
    /// Its `data-quantity`, if the value is final.
    pub hook: Option<String>,
    /// A proved lower bound on the value, drawn as a tick across the bar.
    pub lower_bound: Option<f64>,
}

impl Bar {
    /// A bar whose value is known, with no hook and no lower bound.
    pub fn new(label: impl Into<String>, value: Quantity, ink: Ink) -> Self {
        Self { label: label.into(), value: Some(value), ink, hook: None, lower_bound: None }
    }
}

/// A bar chart, whose scale runs from 0 to the largest value that any bar may have.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bars {
    pub bars: Vec<Bar>,
    /// The label of the axis. Without one there is no axis.
    pub axis: Option<String>,
}

impl Bars {
    /// A chart of these bars, from the top down, without an axis.
    pub fn new(bars: impl IntoIterator<Item = Bar>) -> Self {
        Self { bars: bars.into_iter().collect(), axis: None }
    }

    fn label_width(&self) -> f64 {
        let widths = self.bars.iter().map(|bar| text_width(&bar.label, FONT));
        widths.fold(0.0, f64::max) + 10.0
    }

    /// Where labels would leave the bars no room, each stands above its bar.
    fn is_stacked(&self, width: f64) -> bool {
        self.label_width() > width * 0.52
    }

    /// The vertical distance from one bar to the next.
    fn pitch(&self, width: f64) -> f64 {
        if self.is_stacked(width) { 40.0 } else { 26.0 }
    }

    /// The height that the bars and the axis need at this width.
    pub(super) fn height(&self, width: f64) -> f64 {
        let axis_height = if self.axis.is_some() { AXIS_HEIGHT } else { 0.0 };
        self.bars.len() as f64 * self.pitch(width) + axis_height
    }

    /// Adds a group for each bar, and one for the axis.
    pub(super) fn draw(&self, scene: &mut Scene) {
        let width = scene.width;
        let pitch = self.pitch(width);
        let is_stacked = self.is_stacked(width);
        let ranges = self.bars.iter().filter_map(|bar| bar.value.as_ref()?.range());
        let top = ranges.map(|(_, high)| high).fold(0.0, f64::max);
        let decimals = if top < 2.0 { 3 } else { 2 };
        let value_text =
            |bar: &Bar| bar.value.as_ref().map_or("…".into(), |value| value.label(decimals));
        let value_widths = self.bars.iter().map(|bar| text_width(&value_text(bar), FONT));
        let value_width = value_widths.fold(40.0, f64::max) + 10.0;
        let (left, right) = if is_stacked {
            (4.0, width - 12.0)
        } else {
            (self.label_width(), (width - value_width).max(self.label_width() + 10.0))
        };
        let scale = BarScale { left, right, top };
        for (at, bar) in self.bars.iter().enumerate() {
            let text_y = at as f64 * pitch + if is_stacked { 10.0 } else { 13.0 };
            let bar_y = (at + 1) as f64 * pitch - 13.0;
            let label = clipped(&bar.label, FONT, width - value_width);
            let mut marks = vec![
                Mark::text((0.0, text_y), label, FONT, Anchor::Start, Ink::Text),
                Mark::text((width, text_y), value_text(bar), FONT, Anchor::End, Ink::Text),
            ];
            scale.draw_bar(bar, bar_y, &mut marks);
            let group = scene.add("", marks);
            group.hook = bar.hook.clone().zip(bar.value.as_ref().and_then(Quantity::value));
            group.term = bar.ink.term();
        }
        if let Some(label) = &self.axis {
            scale.draw_axis(label, scene);
        }
    }

    /// A header and a row for each bar, with its numbers in full.
    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let number = |value: Option<f64>| value.map_or_else(String::new, |value| value.to_string());
        let row = |bar: &Bar| {
            let value = bar.value.as_ref();
            let (low, high) = value.and_then(Quantity::range).unzip();
            vec![
                bar.label.clone(),
                number(value.and_then(Quantity::point)),
                value.map_or("pending", Quantity::method).into(),
                number(low),
                number(high),
                number(bar.lower_bound),
            ]
        };
        with_header(
            &["name", "value", "method", "low", "high", "guarantee"],
            self.bars.iter().map(row),
        )
    }
}

/// Maps the values from 0 to `top` onto the pixels from `left` to `right`.
struct BarScale {
    left: f64,
    right: f64,
    top: f64,
}

impl BarScale {
    fn x(&self, value: f64) -> f64 {
        let fraction = if self.top > 0.0 { value / self.top } else { 0.0 };
        self.left + fraction * (self.right - self.left)
    }

    fn draw_bar(&self, bar: &Bar, y: f64, marks: &mut Vec<Mark>) {
        let left = self.left;
        if let Some(value) = &bar.value
            && let Some((low, high)) = value.range()
        {
            let point = value.point();
            let is_wide = self.x(high) - self.x(low) > 1.0;
            if is_wide && point.is_none() {
                let size = (self.x(high) - left - 1.5, 11.5);
                let hollow = Mark::rect((left + 0.75, y - 5.75), size, 3.0, Ink::Surface);
                marks.push(hollow.outlined(bar.ink, 1.5));
            }
            let solid_length = self.x(point.unwrap_or(low)) - left;
            marks.push(Mark::rect((left, y - 6.5), (solid_length, 13.0), 3.0, bar.ink));
            if is_wide && point.is_some() {
                marks.push(whisker(self.x(low), self.x(high), y));
            }
        }
        if let Some(lower_bound) = bar.lower_bound {
            let x = self.x(lower_bound);
            let ends = [(x, y - 8.0), (x, y + 8.0)];
            marks.push(Mark::line(ends, Ink::Surface, 6.0));
            marks.push(Mark::line(ends, Ink::Text, 2.5));
        }
    }

    fn draw_axis(&self, label: &str, scene: &mut Scene) {
        let y = scene.height - AXIS_HEIGHT + 2.0;
        let caption = |at, text: String| Mark::text(at, text, 12.0, Anchor::Middle, Ink::Muted);
        let mut marks = Vec::new();
        for tick in ticks(0.0, self.top, (self.right - self.left) / 70.0) {
            let x = self.x(tick);
            marks.push(Mark::line([(x, y), (x, y + 4.0)], Ink::Faint, 1.0));
            marks.push(caption((x, y + 13.0), short(tick)));
        }
        marks.push(Mark::line([(self.left, y), (self.right, y)], Ink::Faint, 1.0));
        marks.push(caption((scene.width / 2.0, y + 30.0), clipped(label, 12.0, scene.width)));
        scene.add("", marks);
    }
}

fn whisker(low: f64, high: f64, y: f64) -> Mark {
    Mark::line(
        [(low, y - 4.0), (low, y + 4.0), (low, y), (high, y), (high, y - 4.0), (high, y + 4.0)],
        Ink::Text,
        1.3,
    )
}
