//! Saving what is on screen: as a file, as an animation, or as pages to print.

use super::browser::{self, file_name, window};
use super::on_screen;
use super::state::{Action, Dispatches, Store, use_store};
use super::use_job::{CRASHED, once, once_on, use_job};
use super::widgets::{button, primary};
use crate::course::Lesson;
use crate::display::figures::Picture;
use crate::formats::settings::View;
use crate::formats::{csv_table, for_excel, too_large_to_reopen};
use crate::jobs::{DrawFrames, EncodeGifFrame, ExportFigures, ExportFile, ExportStep, Format};
use crate::model::Refusal;
use js_sys::Uint8ClampedArray;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

pub fn save(store: &Store, format: Format, as_png: bool) {
    let ending = match format {
        _ if as_png => "png",
        Format::Tikz => "tex",
        Format::Events => "events.csv",
        Format::NodeLink => "node-link.json",
        other => other.name(),
    };
    let instance =
        on_screen::GRAPH.with_borrow(Clone::clone).unwrap_or_else(|| on_screen::to_share(store).0);
    let settings = &store.settings;
    let step = settings
        .lesson
        .as_ref()
        .filter(|_| settings.view == View::Proofs && matches!(format, Format::Svg | Format::Tikz));
    let name = step.map_or(instance.doc.title.clone(), |lesson| {
        format!("{lesson} {}", settings.at.as_deref().unwrap_or_default())
    });
    let name = file_name(&name, ending);
    let keep = move |store: &Store, text: Result<String, Refusal>| match text {
        Ok(svg) if as_png => {
            let (store, name, drawn) =
                (store.clone(), name.clone(), JsFuture::from(browser::to_png(&svg)));
            spawn_local(async move {
                if drawn
                    .await
                    .ok()
                    .and_then(|blob| browser::download_blob(&name, blob.unchecked_ref()))
                    .is_none()
                {
                    store.dispatch(Action::Fail(
                        "The browser could not make a PNG. Export the SVG instead.".into(),
                    ));
                }
            });
        }
        Ok(text) => {
            browser::download(&name, &text);
            too_large_to_reopen(&text)
                .filter(|_| format.is_graph())
                .into_iter()
                .for_each(|why| store.dispatch(Action::Say(why)));
        }
        Err(why) => store.dispatch(Action::Fail(why.to_string())),
    };
    // The editor's picture has no run in it, but its matrix is painted, and so is no figure.
    let is_run =
        settings.view == View::Run && !(store.is_editing && Picture::fits(&instance.graph));
    match format {
        Format::Svg | Format::Tikz if is_run => {
            once_on(store, &instance, ExportStep(settings.clone(), format), keep)
        }
        Format::Svg | Format::Tikz => {
            once_on(store, &instance, ExportFigures(on_screen::figures(), format), keep)
        }
        _ => once_on(store, &instance, ExportFile(settings.clone(), format), keep),
    }
}

pub fn save_rows(title: &str, rows: &[Vec<String>]) {
    browser::download(&file_name(title, "csv"), &for_excel(csv_table(rows.iter().cloned())));
}

pub fn save_table() {
    on_screen::TABLE
        .with_borrow(|table| table.iter().for_each(|(title, rows)| save_rows(title, rows)));
}

/// The browser draws each frame, and a worker packs it. `file` holds those before `at`.
fn add_frame(store: &Store, name: String, frames: Rc<Vec<String>>, at: usize, file: Vec<u8>) {
    let Some(svg) = frames.get(at) else {
        store.dispatch(Action::Dismiss);
        return browser::download_bytes(&name, &file);
    };
    store.dispatch(Action::Say(format!("Making the GIF: step {at} of {}…", frames.len() - 1)));
    let (store, drawn) = (store.clone(), JsFuture::from(browser::to_pixels(svg)));
    spawn_local(async move {
        let Ok(pixels) = drawn.await else {
            return store.dispatch(Action::Fail("The browser could not draw a frame.".into()));
        };
        let frame = EncodeGifFrame {
            pixels: Uint8ClampedArray::new(&pixels).to_vec(),
            is_first: at == 0,
            is_last: at + 1 == frames.len(),
        };
        once(&store, frame, move |store, packed| match packed {
            Ok(bytes) => {
                add_frame(store, name.clone(), frames.clone(), at + 1, [&file[..], &bytes].concat())
            }
            Err(why) => store.dispatch(Action::Fail(why.to_string())),
        });
    });
}

pub fn save_gif(store: &Store) {
    let name = file_name(&store.instance.doc.title, "gif");
    once(store, DrawFrames(store.settings.clone()), move |store, frames| match frames {
        Ok(frames) => add_frame(store, name.clone(), Rc::new(frames), 0, Vec::new()),
        Err(why) => store.dispatch(Action::Fail(why.to_string())),
    });
}

/// The run or the walkthrough with a page for each step, in place of the app.
#[function_component]
pub fn Handout() -> Html {
    let store = use_store();
    let lesson = store
        .settings
        .lesson
        .as_deref()
        .and_then(Lesson::find)
        .filter(|_| store.settings.view == View::Proofs);
    let film =
        use_job(&store.instance, lesson.is_none().then(|| DrawFrames(store.settings.clone())));
    let page = |(at, svg): (usize, &String)| {
        let src = format!("data:image/svg+xml,{}", js_sys::encode_uri_component(svg));
        html! { <div class="page"><img {src} alt={format!("Step {at} of the run")} /></div> }
    };
    let pages = match (lesson, film.current().map(|frames| &**frames)) {
        (Some(lesson), _) => html! { <super::proofs::Pages {lesson} /> },
        (_, Some(Ok(frames))) => frames.iter().enumerate().map(page).collect(),
        (_, Some(Err(why))) => html! { <p role="alert">{ why.to_string() }</p> },
        _ => {
            html! {
                <p aria-busy="true">
                    { if film.has_crashed() { CRASHED } else { "Drawing the pages…" } }
                </p>
            }
        }
    };
    html! {
        <main class="view handout">
            <div class="row offstage">
                <h1>{ "A page for each step" }</h1>
                { primary("Print, or save as PDF", Callback::from(|_| _ = window().print())) }
                { button("Close", store.on(|_| Action::Show(None))) }
            </div>
            { pages }
        </main>
    }
}
