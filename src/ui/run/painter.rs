//! Paints a graph's matrix into pixels. A call to the canvas for each edge would take a third of a
//! second on 40,000.

use crate::display::figures::{Ink, MatrixOrder};
use crate::jobs::PlayedRun;
use crate::model::{Edge, Graph, Online};
use crate::run::{Outcome, Step};
use crate::ui::browser::window;
use std::ops::Range;
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};
use yew::NodeRef;

/// The part of the unit square in view: its corner and its side.
#[derive(Clone, Copy, PartialEq)]
pub struct Lens {
    pub corner: (f64, f64),
    pub side: f64,
}

impl Lens {
    pub fn moved(self, by: (f64, f64)) -> Self {
        Self {
            corner: (
                (self.corner.0 + by.0).clamp(0.0, 1.0 - self.side),
                (self.corner.1 + by.1).clamp(0.0, 1.0 - self.side),
            ),
            ..self
        }
    }

    /// Brings a row, given as a share of all rows, to the middle if it is not well in view.
    pub fn following(self, row: f64) -> Self {
        let share = (row - self.corner.1) / self.side;
        if (0.05..0.95).contains(&share) {
            self
        } else {
            self.moved((0.0, (share - 0.5) * self.side))
        }
    }

    /// Keeps the point `at`, given as a share of the view, where it is.
    pub fn zoomed(self, factor: f64, at: (f64, f64), least: f64) -> Self {
        let side = (self.side / factor).clamp(least.min(1.0), 1.0);
        Self { side, ..self }.moved((at.0 * (self.side - side), at.1 * (self.side - side)))
    }
}

pub struct Painter<'a> {
    canvas: HtmlCanvasElement,
    graph: &'a Graph,
    order: &'a MatrixOrder,
    lens: Lens,
    /// Device pixels to a CSS pixel.
    density: f64,
    size: (usize, usize),
    pixels: Vec<[u8; 4]>,
}

impl<'a> Painter<'a> {
    pub fn new(
        canvas: &NodeRef,
        graph: &'a Graph,
        order: &'a MatrixOrder,
        lens: Lens,
        size: (f64, f64),
    ) -> Option<Self> {
        let density = window().device_pixel_ratio().min(2.0);
        let size = ((size.0 * density) as usize, (size.1 * density) as usize);
        let canvas = canvas.cast().filter(|_| size.0 * size.1 > 0)?;
        Some(Self {
            canvas,
            graph,
            order,
            lens,
            density,
            size,
            pixels: vec![[0; 4]; size.0 * size.1],
        })
    }

    /// The style sheet gives these colours as #rrggbb.
    fn colour(&self, ink: Ink) -> [u8; 4] {
        let name = ink.variable().trim_start_matches("var(").trim_end_matches(')');
        let style = window().get_computed_style(&self.canvas).ok().flatten();
        let hex = style.and_then(|style| style.get_property_value(name).ok()).unwrap_or_default();
        (u32::from_str_radix(hex.trim().trim_start_matches('#'), 16).unwrap_or(0) << 8 | 0xff)
            .to_be_bytes()
    }

    /// The pixels of one vertex along a side: `share` of its pitch, and no fewer than `least`.
    fn span(&self, index: usize, is_row: bool, share: f64, least: f64) -> Range<usize> {
        let (count, corner, pixels) = if is_row {
            (self.graph.online_count(), self.lens.corner.1, self.size.1)
        } else {
            (self.graph.offline_count(), self.lens.corner.0, self.size.0)
        };
        let whole = pixels as f64 / self.lens.side;
        let length = (whole / count as f64 * share).max(least * self.density).round().max(1.0);
        let start = (((self.order.place(is_row, index) as f64 + 0.5) / count as f64 - corner)
            * whole
            - length / 2.0)
            .round();
        (start as usize).min(pixels)..((start + length) as usize).min(pixels)
    }

    fn fill(&mut self, columns: Range<usize>, rows: Range<usize>, colour: [u8; 4]) {
        rows.for_each(|row| self.pixels[row * self.size.0..][columns.clone()].fill(colour));
    }

    fn probe(&mut self, edge: &Edge, thickness: f64, colour: [u8; 4]) {
        let rows = self.span(edge.v.0, true, 0.9 * thickness, 4.0 * thickness);
        self.fill(self.span(edge.u.0, false, 0.9, 4.0), rows, colour);
    }

    fn finish(self) -> Option<()> {
        let (width, height) = (self.size.0 as u32, self.size.1 as u32);
        if (self.canvas.width(), self.canvas.height()) != (width, height) {
            self.canvas.set_width(width);
            self.canvas.set_height(height);
        }
        let image =
            ImageData::new_with_u8_clamped_array(Clamped(self.pixels.as_flattened()), width)
                .ok()?;
        let context: CanvasRenderingContext2d =
            self.canvas.get_context("2d").ok()??.unchecked_into();
        context.put_image_data(&image, 0.0, 0.0).ok()
    }

    pub fn edges(mut self) {
        let [red, green, blue, _] = self.colour(Ink::Muted);
        let graph = self.graph;
        let columns: Vec<_> = graph.offline().map(|u| self.span(u.0, false, 0.9, 1.0)).collect();
        for v in graph.online() {
            let rows = self.span(v.0, true, 0.9, 1.0);
            for edge in graph.star(v).edges {
                self.fill(
                    columns[edge.u].clone(),
                    rows.clone(),
                    [red, green, blue, (15.0 + 85.0 * edge.p) as u8],
                );
            }
        }
        self.finish();
    }

    pub fn run(mut self, played: &PlayedRun, cursor: usize, focus: Online) {
        let [red, green, blue, _] = self.colour(Ink::Beta);
        self.fill(0..self.size.0, self.span(focus.0, true, 1.0, 3.0), [red, green, blue, 150]);
        // A match is a full square and a miss a flat bar, so that colour is not the only sign.
        for (ink, is_match, thickness) in [(Ink::Bad, false, 0.34), (Ink::Good, true, 1.0)] {
            let (colour, graph) = (self.colour(ink), self.graph);
            for event in played.run.events.iter().take(cursor) {
                if let Step::Probe(e, outcome) = event.step
                    && (outcome == Outcome::Matched) == is_match
                {
                    self.probe(&graph.edges[e], thickness, colour);
                }
            }
        }
        self.finish();
    }
}
