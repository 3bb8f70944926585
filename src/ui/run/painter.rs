//! Paints a graph's matrix into a buffer of pixels, which goes to the canvas in one call. A call
//! for each edge would take a third of a second on 40,000 edges.

use crate::display::figures::{Ink, Matrix, MatrixOrder};
use crate::jobs::PlayedRun;
use crate::model::{Edge, Graph, Online};
use crate::run::{Frame, Outcome, Step};
use crate::ui::browser::window;
use std::ops::Range;
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};
use yew::NodeRef;

/// The square part of the matrix that is in view, where the whole matrix is the unit square.
#[derive(Clone, Copy, PartialEq)]
pub struct Lens {
    /// The top left corner, as (x, y).
    pub corner: (f64, f64),
    pub side: f64,
}

impl Lens {
    /// Shifts the view, as far as it can go without leaving the matrix.
    pub fn moved(self, (dx, dy): (f64, f64)) -> Self {
        let (x, y) = self.corner;
        let furthest = 1.0 - self.side;
        Self { corner: ((x + dx).clamp(0.0, furthest), (y + dy).clamp(0.0, furthest)), ..self }
    }

    /// Brings a row, given as a fraction of all rows, to the middle if it is not well in view.
    pub fn following(self, row: f64) -> Self {
        let in_view = (row - self.corner.1) / self.side;
        if (0.05..0.95).contains(&in_view) {
            self
        } else {
            self.moved((0.0, (in_view - 0.5) * self.side))
        }
    }

    /// Magnifies by `factor` around the point (x, y), which is given in fractions of the view. The
    /// side stays between `least_side` and 1.
    pub fn zoomed(self, factor: f64, (x, y): (f64, f64), least_side: f64) -> Self {
        let side = (self.side / factor).clamp(least_side.min(1.0), 1.0);
        let shrinkage = self.side - side;
        Self { side, ..self }.moved((x * shrinkage, y * shrinkage))
    }
}

/// One repainting of a canvas, which starts from transparent pixels.
pub struct Painter<'a> {
    canvas: HtmlCanvasElement,
    graph: &'a Graph,
    order: &'a MatrixOrder,
    lens: Lens,
    /// Device pixels to a CSS pixel.
    density: f64,
    /// In device pixels, as is `height`.
    width: usize,
    height: usize,
    /// Red, green, blue and opacity, row by row.
    pixels: Vec<[u8; 4]>,
}

impl<'a> Painter<'a> {
    /// Takes the size in CSS pixels. Returns `None` if the canvas is not mounted or has no area.
    pub fn new(
        canvas: &NodeRef,
        graph: &'a Graph,
        order: &'a MatrixOrder,
        lens: Lens,
        (width, height): (f64, f64),
    ) -> Option<Self> {
        let density = window().device_pixel_ratio().min(2.0);
        let (width, height) = ((width * density) as usize, (height * density) as usize);
        if width * height == 0 {
            return None;
        }
        let canvas = canvas.cast()?;
        let pixels = vec![[0; 4]; width * height];
        Some(Self { canvas, graph, order, lens, density, width, height, pixels })
    }

    /// Looks an ink up in the style sheet, which must give it as #rrggbb. The result is opaque.
    fn colour(&self, ink: Ink) -> [u8; 4] {
        let name = ink.variable().trim_start_matches("var(").trim_end_matches(')');
        let style = window().get_computed_style(&self.canvas).ok().flatten();
        let hex = style.and_then(|style| style.get_property_value(name).ok()).unwrap_or_default();
        let rgb = u32::from_str_radix(hex.trim().trim_start_matches('#'), 16).unwrap_or(0);
        (rgb << 8 | 0xff).to_be_bytes()
    }

    /// The pixels of a vertex's row or column, clipped to the canvas. They cover `fraction` of the
    /// distance between neighbours, and at least `least` CSS pixels.
    fn span(&self, index: usize, is_row: bool, fraction: f64, least: f64) -> Range<usize> {
        let (count, corner, pixels) = if is_row {
            (self.graph.online_count(), self.lens.corner.1, self.height)
        } else {
            (self.graph.offline_count(), self.lens.corner.0, self.width)
        };
        let full_length = pixels as f64 / self.lens.side;
        let pitch = full_length / count as f64;
        let length = (pitch * fraction).max(least * self.density).round().max(1.0);
        let centre = (self.order.place(is_row, index) as f64 + 0.5) / count as f64;
        let start = ((centre - corner) * full_length - length / 2.0).round();
        (start as usize).min(pixels)..((start + length) as usize).min(pixels)
    }

    fn fill(&mut self, columns: Range<usize>, rows: Range<usize>, colour: [u8; 4]) {
        for row in rows {
            self.pixels[row * self.width..][columns.clone()].fill(colour);
        }
    }

    fn probe(&mut self, edge: &Edge, thickness: f64, colour: [u8; 4]) {
        let rows = self.span(edge.v.0, true, 0.9 * thickness, 4.0 * thickness);
        self.fill(self.span(edge.u.0, false, 0.9, 4.0), rows, colour);
    }

    /// Copies the pixels to the canvas, which is resized if need be.
    fn finish(self) -> Option<()> {
        let (width, height) = (self.width as u32, self.height as u32);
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

    /// Paints every edge, the more opaque the higher its probability.
    pub fn paint_edges(mut self) {
        let [red, green, blue, _] = self.colour(Ink::Muted);
        let graph = self.graph;
        let columns: Vec<_> = graph.offline().map(|u| self.span(u.0, false, 0.9, 1.0)).collect();
        for v in graph.online() {
            let rows = self.span(v.0, true, 0.9, 1.0);
            for edge in graph.star(v).edges {
                let opacity = (15.0 + 85.0 * edge.p) as u8;
                self.fill(columns[edge.u].clone(), rows.clone(), [red, green, blue, opacity]);
            }
        }
        self.finish();
    }

    /// Paints a bar in each column, as high as the used share of its capacity or budget.
    fn paint_used_shares(&mut self, played: &PlayedRun, cursor: usize) {
        let [red, green, blue, _] = self.colour(Ink::Flow);
        let inventory = Frame::at(self.graph, &played.run, cursor).inventory;
        for (u, used) in Matrix::used_shares(self.graph, &inventory).into_iter().enumerate() {
            let top = ((1.0 - used) * self.height as f64) as usize;
            self.fill(self.span(u, false, 0.9, 1.0), top..self.height, [red, green, blue, 50]);
        }
    }

    /// Marks the row of `focus`, and paints the probes among the first `cursor` events.
    pub fn paint_run(mut self, played: &PlayedRun, cursor: usize, focus: Online) {
        if self.graph.has_capacities_or_budgets() {
            self.paint_used_shares(played, cursor);
        }
        let [red, green, blue, _] = self.colour(Ink::Beta);
        self.fill(0..self.width, self.span(focus.0, true, 1.0, 3.0), [red, green, blue, 150]);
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
