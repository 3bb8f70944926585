//! Draws a figure as SVG at the size of its box, and reports what the pointer and the keys do to
//! its parts.

use super::shapes::{Backdrop, layers, mark};
use crate::display::figures::{Figure, Mark, Timeline};
use crate::display::markup::Target;
use crate::ui::browser::{document, window, within};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver, SvgElement};
use yew::prelude::*;

/// Figures are laid out for this font size, and grow with the page's.
const BASE_FONT: f64 = 15.0;
/// A press that moves fewer pixels is a tap.
const SLACK: f64 = 5.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Tap,
    Drag,
    Drop,
    /// An arrow key: −1 or 1.
    Nudge(i32),
}

#[derive(Clone, PartialEq)]
pub struct Gesture {
    pub phase: Phase,
    /// What was pressed. Empty for the background.
    pub token: String,
    /// What a drag was dropped on.
    pub over: Option<Target>,
    /// Where the pointer is along a timeline.
    pub time: f64,
    /// The text that was pressed, and where its middle is in the figure's box.
    pub text: Option<(String, (f64, f64))>,
}

impl Gesture {
    pub fn new(phase: Phase, token: &str) -> Self {
        Self { phase, token: token.into(), over: None, time: 0.0, text: None }
    }

    pub fn target(&self) -> Option<Target> {
        Target::read(&self.token)
    }
}

/// The element's width and height, and its font size over the base.
#[hook]
pub fn use_size(node: &NodeRef) -> (f64, f64, f64) {
    let size = use_state_eq(|| (0.0, 0.0, 1.0));
    let setter = size.setter();
    use_effect_with(node.clone(), move |node| {
        let watch = node.cast::<Element>().and_then(|element| {
            let watched = element.clone();
            let measure = move || {
                let font = window()
                    .get_computed_style(&watched)
                    .ok()
                    .flatten()
                    .and_then(|style| style.get_property_value("font-size").ok());
                let font = font
                    .and_then(|font| font.trim_end_matches("px").parse().ok())
                    .unwrap_or(BASE_FONT);
                setter.set((
                    f64::from(watched.client_width()),
                    f64::from(watched.client_height()),
                    font / BASE_FONT,
                ));
            };
            measure();
            // Drawing inside the observer's own callback could resize the box again, which browsers
            // report as an error.
            let closure = Closure::<dyn Fn()>::new(move || {
                drop(gloo_timers::callback::Timeout::new(0, measure.clone()).forget())
            });
            let observer = ResizeObserver::new(closure.as_ref().unchecked_ref()).ok()?;
            observer.observe(&element);
            Some((observer, closure))
        });
        || watch.into_iter().for_each(|(observer, _)| observer.disconnect())
    });
    *size
}

#[derive(Properties, PartialEq)]
pub struct DrawingProps {
    pub figure: Rc<Figure>,
    pub label: String,
    #[prop_or_default]
    pub on_gesture: Option<Callback<Gesture>>,
    /// Show a line from a dragged vertex to the pointer.
    #[prop_or_default]
    pub draws_edges: bool,
    #[prop_or_default]
    pub children: Html,
}

struct Press {
    gesture: Gesture,
    start: (f64, f64),
}

fn token_at(element: Option<Element>) -> String {
    element
        .and_then(|element| element.closest("[data-is]").ok()??.get_attribute("data-is"))
        .unwrap_or_default()
}

/// What a part is, in a way that outlasts a move: its side and the name written on it.
fn identity(part: &Element) -> Option<(char, String)> {
    Some((
        part.get_attribute("data-is")?.chars().next()?,
        part.query_selector("text").ok()??.text_content()?,
    ))
}

/// Keeps the focus on a vertex that the arrow keys have moved, although it is now drawn by another
/// element.
fn follow(figure: &NodeRef, moved: &(char, String)) -> Option<()> {
    let figure = figure
        .cast::<Element>()
        .filter(|figure| figure.contains(document().active_element().as_deref()))?;
    let parts = figure.query_selector_all("[role=button]").ok()?;
    let mut parts =
        (0..parts.length()).filter_map(|at| parts.item(at)?.dyn_into::<SvgElement>().ok());
    parts.find(|part| identity(part).as_ref() == Some(moved))?.focus().ok()
}

#[function_component]
pub fn Drawing(
    DrawingProps { figure, label, on_gesture, draws_edges, children }: &DrawingProps,
) -> Html {
    let (node, press, band) =
        (use_node_ref(), use_mut_ref(|| None::<Press>), use_state_eq(|| None));
    let (width, height, zoom) = use_size(&node);
    let scene = figure.scene(width.max(150.0) / zoom, height.max(80.0) / zoom);
    crate::ui::on_screen::use_on_screen(&node, figure, label, zoom);
    let listener = on_gesture.clone().unwrap_or_default();
    let nudged = use_mut_ref(|| None);
    use_effect_with((figure.clone(), node.clone()), {
        let nudged = nudged.clone();
        move |(_, node)| _ = nudged.take().and_then(|moved| follow(node, &moved))
    });

    let on_pointer = {
        let (node, band, listener, draws_edges) =
            (node.clone(), band.setter(), listener.clone(), *draws_edges);
        Callback::from(move |event: PointerEvent| {
            let Some(frame) = node.cast::<Element>().map(|frame| frame.get_bounding_client_rect())
            else {
                return;
            };
            let (x, y) = (f64::from(event.client_x()), f64::from(event.client_y()));
            let here = ((x - frame.left()) / zoom, (y - frame.top()) / zoom);
            let time = ((here.0 - Timeline::INSET)
                / (frame.width() / zoom - 2.0 * Timeline::INSET))
                .clamp(0.0, 1.0);
            let kind = event.type_();
            if kind == "pointerdown" {
                let text = within(&event, "text").map(|text| {
                    (text.text_content().unwrap_or_default(), text.get_bounding_client_rect())
                });
                let text = text.map(|(words, at)| {
                    let middle = (
                        at.left() + at.width() / 2.0 - frame.left(),
                        at.top() + at.height() / 2.0 - frame.top(),
                    );
                    (words.trim().to_owned(), middle)
                });
                let gesture = Gesture {
                    text,
                    ..Gesture::new(Phase::Tap, &token_at(event.target_dyn_into()))
                };
                *press.borrow_mut() =
                    (event.button() == 0).then_some(Press { gesture, start: here });
                _ = within(&event, "svg").map(|svg| svg.set_pointer_capture(event.pointer_id()));
                return;
            }
            let Some(Press { mut gesture, start }) = press.take() else { return };
            let is_dragging =
                gesture.phase == Phase::Drag || (here.0 - start.0).hypot(here.1 - start.1) > SLACK;
            let is_vertex = matches!(gesture.target(), Some(Target::Vertex(_)));
            band.set(
                (kind == "pointermove" && is_dragging && draws_edges && is_vertex)
                    .then_some([start, here]),
            );
            (gesture.time, gesture.phase) = (
                time,
                match kind.as_str() {
                    "pointermove" if is_dragging => Phase::Drag,
                    _ if is_dragging => Phase::Drop,
                    _ => Phase::Tap,
                },
            );
            match kind.as_str() {
                "pointermove" => {
                    *press.borrow_mut() = Some(Press { gesture: gesture.clone(), start });
                    is_dragging.then(|| listener.emit(gesture));
                }
                "pointerup" => listener.emit(Gesture {
                    over: Target::read(&token_at(
                        document().element_from_point(x as f32, y as f32),
                    )),
                    ..gesture
                }),
                _ => {}
            }
        })
    };
    let on_pointer = on_gesture.is_some().then_some(on_pointer);
    let onkeydown = Callback::from(move |event: KeyboardEvent| {
        let phase = match event.key().as_str() {
            "Enter" | " " => Phase::Tap,
            "ArrowUp" => Phase::Nudge(-1),
            "ArrowDown" => Phase::Nudge(1),
            _ => return,
        };
        event.prevent_default();
        nudged.replace(
            event
                .target_dyn_into()
                .filter(|_| phase != Phase::Tap)
                .and_then(|part| identity(&part)),
        );
        listener.emit(Gesture::new(phase, &token_at(event.target_dyn_into())));
    });

    let is_live = on_gesture.is_some();
    let kind = match **figure {
        Figure::Graph(_) => "graph",
        Figure::Chart(_) | Figure::Matrix(_) => "chart",
        Figure::Ladder(_) => "ladder",
        Figure::Timeline(_) => "timeline",
        Figure::Bars(_) | Figure::Tree(_) => "fitted",
    };
    let own_height =
        figure.own_height(scene.width).map(|height| (height * zoom).ceil().to_string());
    let view_box = format!("0 0 {:.1} {:.1}", scene.width, scene.height);
    html! {
        <div
            ref={node}
            class={classes!(
                "figure",
                kind,
                own_height.is_none().then_some("fills"),
                draws_edges.then_some("drawing"),
                is_live.then_some("live"),
            )}
        >
            if !scene.backdrop.is_empty() {
                <Backdrop marks={scene.backdrop} view_box={view_box.clone()} />
            }
            <svg
                role={if is_live { "group" } else { "img" }}
                aria-label={label.clone()}
                height={own_height}
                viewBox={view_box}
                {onkeydown}
                onpointerdown={on_pointer.clone()}
                onpointermove={on_pointer.clone()}
                onpointerup={on_pointer.clone()}
                onpointercancel={on_pointer}
            >
                { layers(scene.layers, is_live) }
                { band.map(|ends: [(f64, f64); 2]| mark(
                    &Mark::line(ends, crate::display::figures::Ink::Text, 2.5).dashed(Some((6.0, 5.0))),
                    Some("band"),
                )).unwrap_or_default() }
            </svg>
            { children.clone() }
        </div>
    }
}
