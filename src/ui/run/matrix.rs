//! A large graph as a zoomable matrix. One canvas holds the edges, and a second the run, so a step redraws little.

use crate::algorithms::{Outcome, Step};
use crate::figures::Ink;
use crate::markup::{edge_token, pretty};
use crate::model::{Edit, Graph, Offline, Online};
use crate::service::jobs::Played;
use crate::ui::browser::{document, window};
use crate::ui::state::{Action, Dispatches, Same, use_store};
use crate::ui::widgets::{Gesture, Phase, button, use_size};
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};
use yew::prelude::*;

/// The vertices a side that cutting out keeps.
const CUT: usize = 6;
/// More edges than this in view are thinned, since they would share pixels anyway.
const MOST_DRAWN: usize = 60_000;

/// The part of the unit square in view: its corner and its side.
#[derive(Clone, Copy, PartialEq)]
struct Lens {
    corner: (f64, f64),
    side: f64,
}

impl Lens {
    fn moved(self, by: (f64, f64)) -> Self {
        Self {
            corner: (
                (self.corner.0 + by.0).clamp(0.0, 1.0 - self.side),
                (self.corner.1 + by.1).clamp(0.0, 1.0 - self.side),
            ),
            ..self
        }
    }

    /// Keeps the point `at`, given as a share of the view, where it is.
    fn zoomed(self, factor: f64, at: (f64, f64), least: f64) -> Self {
        let side = (self.side / factor).clamp(least.min(1.0), 1.0);
        Self { side, ..self }.moved((at.0 * (self.side - side), at.1 * (self.side - side)))
    }
}

struct Painter<'a> {
    context: CanvasRenderingContext2d,
    graph: &'a Graph,
    lens: Lens,
    size: (f64, f64),
}

impl<'a> Painter<'a> {
    fn new(canvas: &NodeRef, graph: &'a Graph, lens: Lens, size: (f64, f64)) -> Option<Self> {
        let (canvas, density) = (canvas.cast::<HtmlCanvasElement>()?, window().device_pixel_ratio());
        canvas.set_width((size.0 * density) as u32);
        canvas.set_height((size.1 * density) as u32);
        let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        context.scale(density, density).ok()?;
        Some(Self { context, graph, lens, size })
    }

    fn ink(&self, ink: Ink) {
        let style = document().document_element().and_then(|root| window().get_computed_style(&root).ok()?);
        let name = ink.variable().trim_start_matches("var(").trim_end_matches(')');
        self.context
            .set_fill_style_str(&style.and_then(|style| style.get_property_value(name).ok()).unwrap_or_default());
    }

    fn cell(&self, u: Offline, v: Online, least: f64) -> (f64, f64, f64, f64) {
        let along = |index: usize, count: usize, corner: f64, pixels: f64| {
            let pitch = pixels / self.lens.side / count as f64;
            let length = (pitch * 0.9).max(least);
            ((index as f64 + 0.5) * pitch - corner * pixels / self.lens.side - length / 2.0, length)
        };
        let ((x, width), (y, height)) = (
            along(u.0, self.graph.offline_count(), self.lens.corner.0, self.size.0),
            along(v.0, self.graph.online_count(), self.lens.corner.1, self.size.1),
        );
        (x, y, width, height)
    }

    fn edges(&self) {
        let cells = self.graph.edges.iter().map(|edge| (self.cell(edge.u, edge.v, 1.0), edge.p));
        let seen: Vec<_> = cells
            .filter(|((x, y, width, height), _)| {
                x + width > 0.0 && y + height > 0.0 && *x < self.size.0 && *y < self.size.1
            })
            .collect();
        self.ink(Ink::Muted);
        for shade in 1..=4 {
            self.context.set_global_alpha(0.15 * f64::from(shade));
            let cells =
                seen.iter().step_by(seen.len() / MOST_DRAWN + 1).filter(|(_, p)| (p * 4.0).ceil() == f64::from(shade));
            cells.for_each(|&((x, y, width, height), _)| self.context.fill_rect(x, y, width, height));
        }
    }

    fn run(&self, played: &Played, cursor: usize, focus: Online) {
        let (_, y, _, height) = self.cell(Offline(0), focus, 2.0);
        self.ink(Ink::Beta);
        self.context.set_global_alpha(0.4);
        self.context.fill_rect(0.0, y, self.size.0, height);
        self.context.set_global_alpha(1.0);
        // A match is a full square and a miss a flat bar, so that colour is not the only sign.
        for (ink, is_match) in [(Ink::Bad, false), (Ink::Good, true)] {
            self.ink(ink);
            for event in played.run.events.iter().take(cursor).rev().take(MOST_DRAWN / 4) {
                if let Step::Probe(e, outcome) = event.step
                    && (outcome == Outcome::Matched) == is_match
                {
                    let (x, y, width, height) = self.cell(self.graph.edges[e].u, self.graph.edges[e].v, 4.0);
                    if is_match {
                        self.context.fill_rect(x, y, width, height)
                    } else {
                        self.context.fill_rect(x, y + height / 3.0, width, height / 3.0)
                    }
                }
            }
        }
    }
}

#[derive(Properties, PartialEq)]
pub struct MatrixProps {
    #[prop_or_default]
    pub outcome: Option<Same<Result<Played, String>>>,
    #[prop_or_default]
    pub cursor: usize,
    /// The row to mark, and to cut a part out around.
    pub focus: Online,
    pub on_gesture: Callback<Gesture>,
}

#[function_component]
pub fn CanvasMatrix(MatrixProps { outcome, cursor, focus, on_gesture }: &MatrixProps) -> Html {
    let (store, frame, below, above) = (use_store(), use_node_ref(), use_node_ref(), use_node_ref());
    let (lens, pointed, travel) =
        (use_state_eq(|| Lens { corner: (0.0, 0.0), side: 1.0 }), use_state_eq(|| None), use_mut_ref(|| (0.0, (0, 0))));
    let (width, height, _) = use_size(&frame);
    let scene = (Same(store.instance.clone()), *lens, (width, height));
    use_effect_with((scene.clone(), below.clone()), |((instance, lens, size), canvas)| {
        Painter::new(canvas, &instance.graph, *lens, *size).iter().for_each(Painter::edges)
    });
    use_effect_with(
        (scene, above.clone(), outcome.clone(), *cursor, *focus),
        |((instance, lens, size), canvas, outcome, cursor, focus)| {
            let played = outcome.as_ref().and_then(|outcome| outcome.0.as_ref().as_ref().ok());
            Painter::new(canvas, &instance.graph, *lens, *size)
                .zip(played)
                .into_iter()
                .for_each(|(painter, played)| painter.run(played, *cursor, *focus));
        },
    );

    let graph = &store.instance.graph;
    let counts = (graph.offline_count(), graph.online_count());
    let least = 12.0 / counts.0.max(counts.1) as f64;
    let share = move |event: &MouseEvent| (f64::from(event.offset_x()) / width, f64::from(event.offset_y()) / height);
    let on_pointer = {
        let (lens, pointed, on_gesture) = (lens.clone(), pointed.setter(), on_gesture.clone());
        Callback::from(move |event: PointerEvent| {
            let (at, here) = (share(&event), (event.client_x(), event.client_y()));
            let (u, v) = (
                Offline(((lens.corner.0 + at.0 * lens.side) * counts.0 as f64) as usize),
                Online(((lens.corner.1 + at.1 * lens.side) * counts.1 as f64) as usize),
            );
            let (distance, last) = *travel.borrow();
            let by = (f64::from(last.0 - here.0), f64::from(last.1 - here.1));
            *travel.borrow_mut() =
                (if event.type_() == "pointerdown" { 0.0 } else { distance + by.0.hypot(by.1) }, here);
            pointed.set(Some((u, v)));
            match event.type_().as_str() {
                "pointermove" if event.buttons() == 1 => {
                    lens.set(lens.moved((by.0 / width * lens.side, by.1 / height * lens.side)))
                }
                "pointerup" if distance < 5.0 => on_gesture.emit(Gesture::new(Phase::Tap, &edge_token(u, v))),
                _ => {}
            }
        })
    };
    let zoom = {
        let lens = lens.clone();
        Callback::from(move |(factor, at): (f64, (f64, f64))| lens.set(lens.zoomed(factor, at, least)))
    };
    let onkeydown = move |event: KeyboardEvent| {
        let steps = [
            ("ArrowLeft", (-0.2, 0.0)),
            ("ArrowRight", (0.2, 0.0)),
            ("ArrowUp", (0.0, -0.2)),
            ("ArrowDown", (0.0, 0.2)),
        ];
        if let Some((_, by)) = steps.into_iter().find(|step| step.0 == event.key() && event.shift_key()) {
            event.prevent_default();
            lens.set(lens.moved((by.0 * lens.side, by.1 * lens.side)));
        }
    };
    let readout = pointed.filter(|(u, v): &(Offline, Online)| u.0 < counts.0 && v.0 < counts.1).map(|(u, v)| {
        let edge = graph.find_edge(u, v).map(|e| store.instance.entry(e));
        let numbers = edge.map_or("no edge".into(), |edge| {
            format!("p {}, weight {}", edge.p.label(), store.instance.doc.weight_of(edge).label())
        });
        format!("{} – {}: {numbers}", pretty(store.instance.online_id(v)), pretty(store.instance.offline_id(u)))
    });
    let (instance, focus) = (store.instance.clone(), *focus);
    let cut = store.on(move |_| Action::Edit(Edit::around(&instance.graph, focus, CUT), None));
    html! {
        <div class="matrix">
            <div
                class="canvases"
                ref={frame}
                tabindex="0"
                role="img"
                aria-label="The graph as a matrix. Shift and the arrow keys move it. The editor’s Matrix tab has it as \
                a table."
                {onkeydown}
            >
                <canvas ref={below} />
                <canvas
                    ref={above}
                    onpointerdown={on_pointer.clone()}
                    onpointermove={on_pointer.clone()}
                    onpointerup={on_pointer}
                    onwheel={zoom.reform(move |event: WheelEvent| (
                        if event.delta_y() < 0.0 { 1.3 } else { 1.0 / 1.3 },
                        share(&event),
                    ))}
                />
            </div>
            <p class="caption">
                { readout.unwrap_or_else(|| "Rows are online, columns offline. Darker is likelier; green is matched.".into()) }
            </p>
            <div class="row">
                { button("Zoom in", zoom.reform(|_| (2.0, (0.5, 0.5)))) }
                { button("Zoom out", zoom.reform(|_| (0.5, (0.5, 0.5)))) }
                { button("Cut out a small part", cut) }
            </div>
        </div>
    }
}
