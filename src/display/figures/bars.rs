//! Quantities as horizontal bars on one scale. A range is a hollow end, and a sample’s interval a
//! whisker.

use super::scene::{Anchor, Ink, Mark, Scene, clipped, text_width};
use super::with_header;
use crate::model::{Quantity, short};
use serde::{Deserialize, Serialize};

const FONT: f64 = 14.0;
const AXIS: f64 = 40.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bar {
    pub label: String,
    /// `None` while it is being worked out.
    pub value: Option<Quantity>,
    pub ink: Ink,
    /// Its `data-quantity`, if the value is final.
    pub hook: Option<String>,
    /// A proved guarantee, drawn as a tick.
    pub floor: Option<f64>,
}

impl Bar {
    pub fn new(label: impl Into<String>, value: Quantity, ink: Ink) -> Self {
        Self { label: label.into(), value: Some(value), ink, hook: None, floor: None }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bars {
    pub bars: Vec<Bar>,
    /// The label of the axis. Without one there is no axis.
    pub axis: Option<String>,
}

impl Bars {
    pub fn new(bars: impl IntoIterator<Item = Bar>) -> Self {
        Self { bars: bars.into_iter().collect(), axis: None }
    }

    fn label_width(&self) -> f64 {
        self.bars.iter().fold(0.0, |widest: f64, bar| widest.max(text_width(&bar.label, FONT)))
            + 10.0
    }

    /// Where labels would leave the bars no room, each stands above its bar.
    fn pitch(&self, width: f64) -> f64 {
        if self.label_width() > width * 0.52 { 40.0 } else { 26.0 }
    }

    pub(super) fn height(&self, width: f64) -> f64 {
        self.bars.len() as f64 * self.pitch(width) + if self.axis.is_some() { AXIS } else { 0.0 }
    }

    pub(super) fn draw(&self, scene: &mut Scene) {
        let (width, pitch) = (scene.width, self.pitch(scene.width));
        let top = self
            .bars
            .iter()
            .filter_map(|bar| bar.value.as_ref()?.range())
            .fold(0.0, |top: f64, range| top.max(range.1));
        let text = |bar: &Bar| {
            bar.value
                .as_ref()
                .map_or("…".into(), |value| value.label(if top < 2.0 { 3 } else { 2 }))
        };
        let is_stacked = pitch > 30.0;
        let value_width = self
            .bars
            .iter()
            .fold(40.0, |widest: f64, bar| widest.max(text_width(&text(bar), FONT)))
            + 10.0;
        let (left, right) = if is_stacked {
            (4.0, width - 12.0)
        } else {
            (self.label_width(), (width - value_width).max(self.label_width() + 10.0))
        };
        let x = |value: f64| left + if top > 0.0 { value / top } else { 0.0 } * (right - left);
        for (at, bar) in self.bars.iter().enumerate() {
            let (line, y) = (
                at as f64 * pitch + if is_stacked { 10.0 } else { 13.0 },
                (at + 1) as f64 * pitch - 13.0,
            );
            let mut marks = vec![
                Mark::text(
                    (0.0, line),
                    clipped(&bar.label, FONT, width - value_width),
                    FONT,
                    Anchor::Start,
                    Ink::Text,
                ),
                Mark::text((width, line), text(bar), FONT, Anchor::End, Ink::Text),
            ];
            if let Some((value, (low, high))) =
                bar.value.as_ref().and_then(|value| Some((value, value.range()?)))
            {
                let solid = value.point().unwrap_or(low);
                let hollow = Mark::rect(
                    (left + 0.75, y - 5.75),
                    (x(high) - left - 1.5, 11.5),
                    3.0,
                    Ink::Surface,
                );
                let is_wide = x(high) - x(low) > 1.0;
                marks.extend(
                    (is_wide && value.point().is_none()).then(|| hollow.outlined(bar.ink, 1.5)),
                );
                marks.push(Mark::rect((left, y - 6.5), (x(solid) - left, 13.0), 3.0, bar.ink));
                marks.extend(
                    (is_wide && value.point().is_some()).then(|| whisker(x(low), x(high), y)),
                );
            }
            marks.extend(bar.floor.into_iter().flat_map(|floor| {
                [(Ink::Surface, 6.0), (Ink::Text, 2.5)].map(|(ink, width)| {
                    Mark::line([(x(floor), y - 8.0), (x(floor), y + 8.0)], ink, width)
                })
            }));
            let group = scene.add("", marks);
            (group.hook, group.term) = (
                bar.hook.clone().zip(bar.value.as_ref().and_then(Quantity::value)),
                bar.ink.term(),
            );
        }
        if let Some(label) = &self.axis {
            let y = scene.height - AXIS + 2.0;
            let ticks = super::chart_layout::ticks(0.0, top, (right - left) / 70.0)
                .into_iter()
                .flat_map(|tick| {
                    [
                        Mark::line([(x(tick), y), (x(tick), y + 4.0)], Ink::Faint, 1.0),
                        Mark::text(
                            (x(tick), y + 13.0),
                            short(tick),
                            12.0,
                            Anchor::Middle,
                            Ink::Muted,
                        ),
                    ]
                });
            let frame = [
                Mark::line([(left, y), (right, y)], Ink::Faint, 1.0),
                Mark::text(
                    (width / 2.0, y + 30.0),
                    clipped(label, 12.0, width),
                    12.0,
                    Anchor::Middle,
                    Ink::Muted,
                ),
            ];
            scene.add("", ticks.chain(frame).collect());
        }
    }

    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let number = |value: Option<f64>| value.map_or_else(String::new, |value| value.to_string());
        let row = |bar: &Bar| {
            let (value, range) = (bar.value.as_ref(), bar.value.as_ref().and_then(Quantity::range));
            vec![
                bar.label.clone(),
                number(value.and_then(Quantity::point)),
                value.map_or("pending", Quantity::method).into(),
                number(range.map(|range| range.0)),
                number(range.map(|range| range.1)),
                number(bar.floor),
            ]
        };
        with_header(
            &["name", "value", "method", "low", "high", "guarantee"],
            self.bars.iter().map(row),
        )
    }
}

fn whisker(low: f64, high: f64, y: f64) -> Mark {
    Mark::line(
        [(low, y - 4.0), (low, y + 4.0), (low, y), (high, y), (high, y - 4.0), (high, y + 4.0)],
        Ink::Text,
        1.3,
    )
}
