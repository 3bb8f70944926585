//! The bounds and benchmarks as a partial order: a line joins each to the one it never exceeds.

use super::scene::{Anchor, Ink, Mark, Scene, clipped};
use super::with_header;
use crate::model::Quantity;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rung {
    /// The stable name, which is also its token and hook.
    pub name: String,
    pub title: String,
    /// `None` while it is being worked out.
    pub value: Option<Quantity>,
    pub is_final: bool,
    /// Column (0 or 1) and row, from the top.
    pub cell: (usize, usize),
    pub is_lp: bool,
    pub is_chosen: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Ladder {
    pub rungs: Vec<Rung>,
    /// Places in `rungs`: the lower, the upper, and whether they are always equal.
    pub links: Vec<(usize, usize, bool)>,
}

impl Ladder {
    pub(super) fn draw(&self, scene: &mut Scene) {
        let rows = self.rungs.iter().map(|rung| rung.cell.1 + 1).max().unwrap_or(1) as f64;
        let (width, pitch) = (scene.width, scene.height / rows);
        let size = ((width / 2.0 - 18.0).min(190.0), (pitch - 18.0).clamp(36.0, 50.0));
        let centre = |rung: &Rung| {
            (
                width / 2.0 + (rung.cell.0 as f64 - 0.5) * (size.0 + 30.0),
                pitch * (rung.cell.1 as f64 + 0.5),
            )
        };
        for &(lower, upper, is_equal) in &self.links {
            let (from, to) = (centre(&self.rungs[lower]), centre(&self.rungs[upper]));
            let line = |shift: f64| {
                Mark::line(
                    [(from.0 + shift, from.1 + shift), (to.0 + shift, to.1 + shift)],
                    Ink::Muted,
                    1.5,
                )
            };
            let edge_to_edge = Mark::line(
                [(from.0, from.1 - size.1 / 2.0), (to.0, to.1 + size.1 / 2.0)],
                Ink::Muted,
                1.5,
            );
            scene.add("", if is_equal { vec![line(-2.5), line(2.5)] } else { vec![edge_to_edge] });
        }
        for rung in &self.rungs {
            let (x, y) = centre(rung);
            let value = rung.value.as_ref().map_or("…".into(), |value| value.label(3));
            let body = Mark::boxed(
                (x, y),
                size,
                if rung.is_lp { 6.0 } else { size.1 / 2.0 },
                if rung.is_chosen { Ink::Now } else { Ink::Surface },
            );
            let marks = vec![
                body.outlined(
                    if rung.is_lp { Ink::Flow } else { Ink::Muted },
                    if rung.is_chosen { 3.0 } else { 1.5 },
                ),
                Mark::text(
                    (x, y - 9.0),
                    clipped(&rung.title, 12.5, size.0 - 6.0),
                    12.5,
                    Anchor::Middle,
                    Ink::Muted,
                ),
                Mark::text(
                    (x, y + 8.0),
                    &value,
                    if value.len() > 17 { 11.5 } else { 14.5 },
                    Anchor::Middle,
                    Ink::Text,
                )
                .bold(true),
            ];
            let group = scene.add(&rung.name, marks);
            group.hook = rung
                .value
                .as_ref()
                .and_then(Quantity::value)
                .filter(|_| rung.is_final)
                .map(|value| (rung.name.clone(), value));
            if rung.is_lp {
                group.label = "(open this LP)".into();
            }
        }
    }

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
