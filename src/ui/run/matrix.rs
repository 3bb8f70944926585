//! A large graph as a zoomable matrix. One canvas holds the edges, and a second the run, so a step
//! redraws little.

use super::painter::{Lens, Painter};
use super::race::RaceChart;
use crate::display::figures::{Matrix, MatrixOrder};
use crate::display::markup::{edge_token, pretty};
use crate::formats::settings::LargeGraphView;
use crate::jobs::{PlayedRun, Race};
use crate::model::{Edit, Graph, Instance, Offline, Online, Refusal, precise};
use crate::saving::{Origin, UserGraph};
use crate::ui::state::{Action, Dispatches, Same, use_store};
use crate::ui::widgets::{Gesture, Phase, button, named, use_size};
use yew::prelude::*;

/// How many vertices a side are kept when a part is cut out.
const CUT_SIZE: usize = 6;
/// The closest zoom still shows this many vertices of the larger side.
const FEWEST_IN_VIEW: f64 = 12.0;
/// A press that travels fewer pixels than this is a tap.
const TAP_SLACK: f64 = 5.0;
/// The factor by which one turn of the wheel zooms.
const WHEEL_ZOOM: f64 = 1.3;

/// Opens the part of the graph around one vertex. The part is a new document, so the large graph
/// stays saved as it is.
fn cut_out(large: &UserGraph, around: Online) -> Action {
    let title = Edit::Title(format!("Part of {}", large.name().unwrap_or("a large graph")));
    let cut = Edit::around(&large.instance.graph, around, CUT_SIZE);
    match large.instance.edited(&Edit::Batch(vec![cut, title])) {
        Ok(part) => Action::Open(UserGraph::new(part.doc, large.settings.clone()), Origin::Own),
        Err(cause) => Action::Fail(format!("No part could be cut out: {cause}.")),
    }
}

/// The pointer's movement, by which a tap is told from a drag.
#[derive(Clone, Copy, Default)]
struct Travel {
    /// The length of its path since the last press, in pixels.
    distance: f64,
    /// Where it was last seen in the window.
    last: (i32, i32),
}

/// How far an arrow key moves the view, as a fraction of the view's side.
fn pan_of(key: &str) -> Option<(f64, f64)> {
    match key {
        "ArrowLeft" => Some((-0.2, 0.0)),
        "ArrowRight" => Some((0.2, 0.0)),
        "ArrowUp" => Some((0.0, -0.2)),
        "ArrowDown" => Some((0.0, 0.2)),
        _ => None,
    }
}

/// Names a cell's two vertices, and gives the numbers of the edge between them.
fn describe_cell(instance: &Instance, u: Offline, v: Online) -> String {
    let numbers = match instance.graph.find_edge(u, v) {
        Some(e) => {
            let (edge, star) = (instance.entry(e), instance.graph.star(v));
            let cost = star.has_probe_budget().then(|| format!(", cost {}", precise(star.cost(e))));
            let weight = instance.doc.weight_of(edge).label();
            format!("p {}, weight {weight}{}", edge.p.label(), cost.unwrap_or_default())
        }
        None => "no edge".into(),
    };
    format!("{} – {}: {numbers}", pretty(instance.online_id(v)), pretty(instance.offline_id(u)))
}

fn legend(graph: &Graph, large: LargeGraphView, has_run: bool) -> &'static str {
    match large {
        LargeGraphView::Listed | LargeGraphView::ByTime
            if has_run && graph.has_capacities_or_budgets() =>
        {
            Matrix::USED
        }
        LargeGraphView::ByTime if graph.log.is_some() => {
            "Rows go by first arrival, and columns by when they are matched. Green is matched."
        }
        LargeGraphView::Listed => {
            "Rows are online, columns offline. A darker edge has a higher probability, and green \
             is matched."
        }
        LargeGraphView::ByTime => {
            "Rows go by arrival, and columns by when they are matched. Green is matched."
        }
        LargeGraphView::Race => Race::CAPTION,
    }
}

#[derive(Properties, PartialEq)]
pub struct MatrixProps {
    /// The run to paint over the edges. Without one, only the graph is shown.
    #[prop_or_default]
    pub outcome: Option<Same<Result<PlayedRun, Refusal>>>,
    /// How many of the run's events have happened.
    #[prop_or_default]
    pub cursor: usize,
    /// The row to mark, and to cut a part out around.
    pub focus: Online,
    /// Receives a tap on a cell as a tap on the edge between its vertices, whether or not the
    /// graph has that edge.
    pub on_gesture: Callback<Gesture>,
}

/// Shows a graph that is too large for a picture, with a row for each online vertex and a column
/// for each offline one. During a run it can show the race between algorithms instead.
#[function_component]
pub fn CanvasMatrix(MatrixProps { outcome, cursor, focus, on_gesture }: &MatrixProps) -> Html {
    let store = use_store();
    let frame = use_node_ref();
    let edge_canvas = use_node_ref();
    let run_canvas = use_node_ref();
    let lens = use_state_eq(|| Lens { corner: (0.0, 0.0), side: 1.0 });
    let pointed = use_state_eq(|| None::<(Offline, Online)>);
    let travel = use_mut_ref(Travel::default);
    let (width, height, _) = use_size(&frame);
    let large = if outcome.is_some() { store.settings.large } else { LargeGraphView::Listed };
    let run = outcome.as_deref().and_then(|outcome| outcome.as_ref().ok());
    let run = run.map(|played| &played.run);
    let sorted_by = if large == LargeGraphView::ByTime { outcome.clone() } else { None };
    let order =
        use_memo((Same(store.instance.clone()), sorted_by), |(instance, sorted_by)| {
            match (sorted_by, run) {
                (Some(_), Some(run)) => MatrixOrder::by_time(&instance.graph, run),
                _ => MatrixOrder::default(),
            }
        });
    let order = Same(order);
    let scene = (Same(store.instance.clone()), order.clone(), *lens, (width, height), large);
    use_effect_with(
        (scene.clone(), edge_canvas.clone()),
        |((instance, order, lens, size, _), canvas)| {
            if let Some(painter) = Painter::new(canvas, &instance.graph, order, *lens, *size) {
                painter.paint_edges();
            }
        },
    );
    use_effect_with(
        (scene, run_canvas.clone(), outcome.clone(), *cursor, *focus),
        |((instance, order, lens, size, _), canvas, outcome, cursor, focus)| {
            let played = outcome.as_deref().and_then(|outcome| outcome.as_ref().ok());
            let painter = Painter::new(canvas, &instance.graph, order, *lens, *size);
            if let (Some(painter), Some(played)) = (painter, played) {
                painter.paint_run(played, *cursor, *focus);
            }
        },
    );
    let graph = &store.instance.graph;
    let (columns, rows) = (graph.offline_count(), graph.online_count());
    let focus_row = (order.place(true, focus.0) as f64 + 0.5) / rows.max(1) as f64;
    use_effect_with(focus_row, {
        let (lens, follows) = (lens.clone(), run.is_some());
        move |&row| lens.set(if follows { lens.following(row) } else { *lens })
    });
    let last_event = run.and_then(|run| run.events.get(cursor.checked_sub(1)?));
    let arrivals = last_event.map_or(0, |event| event.turn + 1);

    let least_side = FEWEST_IN_VIEW / columns.max(rows) as f64;
    // Where the pointer is, as fractions of the view's width and height.
    let position = move |event: &MouseEvent| {
        (f64::from(event.offset_x()) / width, f64::from(event.offset_y()) / height)
    };
    let on_pointer = {
        let (lens, pointed) = (lens.clone(), pointed.setter());
        let (on_gesture, order) = (on_gesture.clone(), order.clone());
        Callback::from(move |event: PointerEvent| {
            let (x, y) = position(&event);
            let column = ((lens.corner.0 + x * lens.side) * columns as f64) as usize;
            let row = ((lens.corner.1 + y * lens.side) * rows as f64) as usize;
            let u = Offline(order.vertex(false, column));
            let v = Online(order.vertex(true, row));

            let here = (event.client_x(), event.client_y());
            let Travel { distance, last } = *travel.borrow();
            let (dx, dy) = (f64::from(last.0 - here.0), f64::from(last.1 - here.1));
            let kind = event.type_();
            let travelled = if kind == "pointerdown" { 0.0 } else { distance + dx.hypot(dy) };
            *travel.borrow_mut() = Travel { distance: travelled, last: here };
            pointed.set(Some((u, v)));
            match kind.as_str() {
                "pointermove" if event.buttons() == 1 => {
                    lens.set(lens.moved((dx / width * lens.side, dy / height * lens.side)))
                }
                "pointerup" if distance < TAP_SLACK => {
                    on_gesture.emit(Gesture::new(Phase::Tap, &edge_token(u, v)))
                }
                _ => {}
            }
        })
    };
    let zoom = {
        let lens = lens.clone();
        Callback::from(move |(factor, at): (f64, (f64, f64))| {
            lens.set(lens.zoomed(factor, at, least_side))
        })
    };
    let onwheel = zoom.reform(move |event: WheelEvent| {
        let factor = if event.delta_y() < 0.0 { WHEEL_ZOOM } else { 1.0 / WHEEL_ZOOM };
        (factor, position(&event))
    });
    let onkeydown = move |event: KeyboardEvent| {
        if event.shift_key()
            && let Some((dx, dy)) = pan_of(&event.key())
        {
            event.prevent_default();
            lens.set(lens.moved((dx * lens.side, dy * lens.side)));
        }
    };
    let caption = match *pointed {
        Some((u, v)) if large != LargeGraphView::Race && u.0 < columns && v.0 < rows => {
            describe_cell(&store.instance, u, v)
        }
        _ => legend(graph, large, run.is_some()).into(),
    };
    let cut = {
        let (current, focus) = (store.clone(), *focus);
        store.on(move |_| cut_out(&current, focus))
    };
    let set_large = store.set(|settings, large| settings.large = large);
    html! {
        <div class={classes!("matrix", (large == LargeGraphView::Race).then_some("racing"))}>
            if large == LargeGraphView::Race { <RaceChart {arrivals} /> }
            <div
                class="canvases"
                hidden={large == LargeGraphView::Race}
                ref={frame}
                tabindex="0"
                role="img"
                aria-label="The graph as a matrix. Shift and the arrow keys move it. The \
                            editor’s Matrix tab has it as a table."
                {onkeydown}
            >
                <canvas ref={edge_canvas} />
                <canvas
                    ref={run_canvas}
                    onpointerdown={on_pointer.clone()}
                    onpointermove={on_pointer.clone()}
                    onpointerup={on_pointer}
                    {onwheel}
                />
            </div>
            <p class="caption">{ caption }</p>
            <div class="row offstage">
                if outcome.is_some() {
                    { named!("Show", LargeGraphView::ALL, large, set_large) }
                }
                if large != LargeGraphView::Race {
                    { button("Zoom in", zoom.reform(|_| (2.0, (0.5, 0.5)))) }
                    { button("Zoom out", zoom.reform(|_| (0.5, (0.5, 0.5)))) }
                }
                { button("Cut out a small part", cut) }
            </div>
        </div>
    }
}
