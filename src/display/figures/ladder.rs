//! The bounds and benchmarks as a partial order: a line joins each to the one it never exceeds.

use super::scene::{Anchor, Ink, Mark, Scene, clipped};
use super::with_header;
use crate::model::Quantity;
use crate::model::interval_text::outward;
use serde::{Deserialize, Serialize};

/// One bound or benchmark in a [`Ladder`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rung {
    /// The stable name, which is also its token and hook.
    pub name: String,
    pub title: String,
    /// `None` while it is being worked out.
    pub value: Option<Quantity>,
    /// The value will not be refined any further. Only then does the rung get a hook, and a
    /// solid outline.
    pub is_final: bool,
    /// Column (0 or 1) and row, from the top.
    pub cell: (usize, usize),
    /// It is the value of an LP, which the user can open from here.
    pub is_lp: bool,
    pub is_chosen: bool,
}

/// A Hasse diagram of bounds and benchmarks. A double line joins two that are always equal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Ladder {
    pub rungs: Vec<Rung>,
    /// Places in `rungs`: the lower, the upper, and whether they are always equal.
    pub links: Vec<(usize, usize, bool)>,
}

impl Ladder {
    /// Draws the lines and then the rungs, spread over the scene's height.
    pub(super) fn draw(&self, scene: &mut Scene) {
        let rows = self.rungs.iter().map(|rung| rung.cell.1 + 1).max().unwrap_or(1) as f64;
        let (width, pitch) = (scene.width, scene.height / rows);
        let box_width = (width / 2.0 - 18.0).min(190.0);
        let box_height = (pitch - 18.0).clamp(36.0, 50.0);
        let centre = |rung: &Rung| {
            let (column, row) = rung.cell;
            let x = width / 2.0 + (column as f64 - 0.5) * (box_width + 30.0);
            (x, pitch * (row as f64 + 0.5))
        };
        for &(lower, upper, is_equal) in &self.links {
            let (x0, y0) = centre(&self.rungs[lower]);
            let (x1, y1) = centre(&self.rungs[upper]);
            let line = |from, to| Mark::line([from, to], Ink::Muted, 1.5);
            let marks = if is_equal {
                let shifted = |by: f64| line((x0 + by, y0 + by), (x1 + by, y1 + by));
                vec![shifted(-2.5), shifted(2.5)]
            } else {
                vec![line((x0, y0 - box_height / 2.0), (x1, y1 + box_height / 2.0))]
            };
            scene.add("", marks);
        }
        for rung in &self.rungs {
            let (x, y) = centre(rung);
            let (rounding, outline) =
                if rung.is_lp { (6.0, Ink::Flow) } else { (box_height / 2.0, Ink::Muted) };
            let (fill, thickness) =
                if rung.is_chosen { (Ink::Now, 3.0) } else { (Ink::Surface, 1.5) };
            let body = Mark::boxed((x, y), (box_width, box_height), rounding, fill);
            let title = clipped(&rung.title, 12.5, box_width - 6.0);
            let value = match rung.value {
                None => "…".into(),
                // A growing sample shows its interval, which can be seen to narrow.
                Some(Quantity::Sampled { low, high, .. }) if !rung.is_final => {
                    let (low, high) = outward(low, high);
                    format!("≈ {low} to {high}")
                }
                Some(ref value) => value.label(3),
            };
            let value_font = if value.len() > 17 { 11.5 } else { 14.5 };
            let marks = vec![
                body.outlined(outline, thickness).dashed((!rung.is_final).then_some((5.0, 4.0))),
                Mark::text((x, y - 9.0), title, 12.5, Anchor::Middle, Ink::Muted),
                Mark::text((x, y + 8.0), value, value_font, Anchor::Middle, Ink::Text).bold(true),
            ];
            let group = scene.add(&rung.name, marks);
            if rung.is_final {
                let number = rung.value.as_ref().and_then(Quantity::value);
                group.hook = number.map(|number| (rung.name.clone(), number));
            }
            if rung.is_lp {
                group.label = "(open this LP)".into();
            }
        }
    }

    /// A header and a row for each rung, which also says how its value is known.
    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let row = |rung: &Rung| {
            let value = rung.value.as_ref();
            vec![
                rung.title.clone(),
                value.map_or("…".into(), |value| value.label(6)),
                value.map_or("being worked out".into(), Quantity::provenance),
            ]
        };
        with_header(&["Bound", "Value", "How it is known"], self.rungs.iter().map(row))
    }
}
