//! A large graph as a zoomable matrix. One canvas holds the edges, and a second the run, so a step
//! redraws little.

use super::painter::{Lens, Painter};
use super::race::RaceChart;
use crate::display::figures::MatrixOrder;
use crate::display::markup::{edge_token, pretty};
use crate::formats::settings::Large;
use crate::jobs::PlayedRun;
use crate::model::{Edit, Offline, Online, Refusal};
use crate::saving::{Origin, UserGraph};
use crate::ui::state::{Action, Dispatches, Same, use_store};
use crate::ui::widgets::{Gesture, Phase, button, named, use_size};
use yew::prelude::*;

/// The vertices a side that cutting out keeps.
const CUT: usize = 6;

/// The part is a new document, so the large graph stays saved as it is.
fn cut_out(whole: &UserGraph, around: Online) -> Action {
    let title = Edit::Title(format!("Part of {}", whole.name().unwrap_or("a large graph")));
    match whole
        .instance
        .edited(&Edit::Batch(vec![Edit::around(&whole.instance.graph, around, CUT), title]))
    {
        Ok(part) => Action::Open(UserGraph::new(part.doc, whole.settings.clone()), Origin::Own),
        Err(cause) => Action::Fail(format!("No part could be cut out: {cause}.")),
    }
}

#[derive(Properties, PartialEq)]
pub struct MatrixProps {
    #[prop_or_default]
    pub outcome: Option<Same<Result<PlayedRun, Refusal>>>,
    #[prop_or_default]
    pub cursor: usize,
    /// The row to mark, and to cut a part out around.
    pub focus: Online,
    pub on_gesture: Callback<Gesture>,
}

#[function_component]
pub fn CanvasMatrix(MatrixProps { outcome, cursor, focus, on_gesture }: &MatrixProps) -> Html {
    let (store, frame, below, above) =
        (use_store(), use_node_ref(), use_node_ref(), use_node_ref());
    let (lens, pointed, travel) = (
        use_state_eq(|| Lens { corner: (0.0, 0.0), side: 1.0 }),
        use_state_eq(|| None),
        use_mut_ref(|| (0.0, (0, 0))),
    );
    let (width, height, _) = use_size(&frame);
    let large = if outcome.is_some() { store.settings.large } else { Large::Listed };
    let run = outcome
        .as_ref()
        .and_then(|outcome| outcome.0.as_ref().as_ref().ok())
        .map(|played| &played.run);
    let order = Same(use_memo(
        (Same(store.instance.clone()), outcome.clone().filter(|_| large == Large::ByTime)),
        |(instance, timed)| {
            timed
                .as_ref()
                .and(run)
                .map_or_else(MatrixOrder::default, |run| MatrixOrder::by_time(&instance.graph, run))
        },
    ));
    let scene = (Same(store.instance.clone()), order.clone(), *lens, (width, height), large);
    use_effect_with(
        (scene.clone(), below.clone()),
        |((instance, order, lens, size, _), canvas)| {
            Painter::new(canvas, &instance.graph, order, *lens, *size)
                .into_iter()
                .for_each(Painter::edges)
        },
    );
    use_effect_with(
        (scene, above.clone(), outcome.clone(), *cursor, *focus),
        |((instance, order, lens, size, _), canvas, outcome, cursor, focus)| {
            let played = outcome.as_ref().and_then(|outcome| outcome.0.as_ref().as_ref().ok());
            Painter::new(canvas, &instance.graph, order, *lens, *size)
                .zip(played)
                .into_iter()
                .for_each(|(painter, played)| painter.run(played, *cursor, *focus));
        },
    );
    let row = (order.place(true, focus.0) as f64 + 0.5)
        / store.instance.graph.online_count().max(1) as f64;
    use_effect_with(row, {
        let (lens, follows) = (lens.clone(), run.is_some());
        move |&row| lens.set(if follows { lens.following(row) } else { *lens })
    });
    let arrivals = run
        .and_then(|run| run.events.get(cursor.checked_sub(1)?))
        .map_or(0, |event| event.turn + 1);

    let graph = &store.instance.graph;
    let counts = (graph.offline_count(), graph.online_count());
    let least = 12.0 / counts.0.max(counts.1) as f64;
    let share = move |event: &MouseEvent| {
        (f64::from(event.offset_x()) / width, f64::from(event.offset_y()) / height)
    };
    let on_pointer = {
        let (lens, pointed, on_gesture, order) =
            (lens.clone(), pointed.setter(), on_gesture.clone(), order.clone());
        Callback::from(move |event: PointerEvent| {
            let (at, here) = (share(&event), (event.client_x(), event.client_y()));
            let (u, v) =
                (
                    Offline(order.vertex(
                        false,
                        ((lens.corner.0 + at.0 * lens.side) * counts.0 as f64) as usize,
                    )),
                    Online(order.vertex(
                        true,
                        ((lens.corner.1 + at.1 * lens.side) * counts.1 as f64) as usize,
                    )),
                );
            let (distance, last) = *travel.borrow();
            let by = (f64::from(last.0 - here.0), f64::from(last.1 - here.1));
            *travel.borrow_mut() = (
                if event.type_() == "pointerdown" { 0.0 } else { distance + by.0.hypot(by.1) },
                here,
            );
            pointed.set(Some((u, v)));
            match event.type_().as_str() {
                "pointermove" if event.buttons() == 1 => {
                    lens.set(lens.moved((by.0 / width * lens.side, by.1 / height * lens.side)))
                }
                "pointerup" if distance < 5.0 => {
                    on_gesture.emit(Gesture::new(Phase::Tap, &edge_token(u, v)))
                }
                _ => {}
            }
        })
    };
    let zoom = {
        let lens = lens.clone();
        Callback::from(move |(factor, at): (f64, (f64, f64))| {
            lens.set(lens.zoomed(factor, at, least))
        })
    };
    let onkeydown = move |event: KeyboardEvent| {
        let steps = [
            ("ArrowLeft", (-0.2, 0.0)),
            ("ArrowRight", (0.2, 0.0)),
            ("ArrowUp", (0.0, -0.2)),
            ("ArrowDown", (0.0, 0.2)),
        ];
        if let Some((_, by)) =
            steps.into_iter().find(|step| step.0 == event.key() && event.shift_key())
        {
            event.prevent_default();
            lens.set(lens.moved((by.0 * lens.side, by.1 * lens.side)));
        }
    };
    let readout = pointed
        .filter(|(u, v): &(Offline, Online)| u.0 < counts.0 && v.0 < counts.1)
        .map(|(u, v)| {
            let edge = graph.find_edge(u, v).map(|e| store.instance.entry(e));
            let numbers = edge.map_or("no edge".into(), |edge| {
                format!(
                    "p {}, weight {}",
                    edge.p.label(),
                    store.instance.doc.weight_of(edge).label()
                )
            });
            format!(
                "{} – {}: {numbers}",
                pretty(store.instance.online_id(v)),
                pretty(store.instance.offline_id(u))
            )
        });
    let legend = match large {
        Large::Listed => {
            "Rows are online, columns offline. A darker edge has a higher probability, and green \
             is matched."
        }
        Large::ByTime => {
            "Rows go by arrival, and columns by when they are matched. Green is matched."
        }
        Large::Race => {
            "One run of each, on the same edge states. The LP bounds their expectations, not \
             single runs."
        }
    };
    let (held, focus) = (store.clone(), *focus);
    let cut = store.on(move |_| cut_out(&held, focus));
    html! {
        <div class={classes!("matrix", (large == Large::Race).then_some("racing"))}>
            if large == Large::Race { <RaceChart {arrivals} /> }
            <div
                class="canvases"
                hidden={large == Large::Race}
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
                { readout.filter(|_| large != Large::Race).unwrap_or_else(|| legend.into()) }
            </p>
            <div class="row offstage">
                if outcome.is_some() {
                    { named!("Show", Large::ALL, large, store.set(|settings, large| settings.large = large)) }
                }
                if large != Large::Race {
                    { button("Zoom in", zoom.reform(|_| (2.0, (0.5, 0.5)))) }
                    { button("Zoom out", zoom.reform(|_| (0.5, (0.5, 0.5)))) }
                }
                { button("Cut out a small part", cut) }
            </div>
        </div>
    }
}
