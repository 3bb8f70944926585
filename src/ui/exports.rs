//! Saving what is on screen: as a file, as an animation, or as pages to print.

use super::browser::{self, file_name, window};
use super::state::{Action, Dispatches, Store, use_store};
use super::use_job::{CRASHED, once, once_on, use_job};
use super::widgets::{button, primary};
use super::{on_screen, proofs};
use crate::course::Lesson;
use crate::display::figures::Picture;
use crate::formats::settings::View;
use crate::formats::{csv_table, for_excel};
use crate::jobs::{
    DrawFrames, EncodeGifFrame, ExportFigures, ExportFile, ExportStep, Format, export_warnings,
};
use crate::model::Refusal;
use js_sys::Uint8ClampedArray;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

/// Has the browser draw an SVG, and downloads the result.
fn download_as_png(store: &Store, name: String, svg: &str) {
    let store = store.clone();
    let drawn = JsFuture::from(browser::to_png(svg));
    spawn_local(async move {
        let blob = drawn.await.ok();
        let saved = blob.and_then(|blob| browser::download_blob(&name, blob.unchecked_ref()));
        if saved.is_none() {
            let cause = "The browser could not make a PNG. Export the SVG instead.";
            store.dispatch(Action::Fail(cause.into()));
        }
    });
}

/// Has a worker write what is on screen in this format, and downloads the file. `as_png` goes with
/// [`Format::Svg`], and converts its picture.
pub fn save(store: &Store, format: Format, as_png: bool) {
    let ending = match format {
        _ if as_png => "png",
        Format::Tikz => "tex",
        Format::Events => "events.csv",
        Format::Arrivals => "arrivals.txt",
        Format::NodeLink => "node-link.json",
        other => other.name(),
    };
    let instance =
        on_screen::GRAPH.with_borrow(Clone::clone).unwrap_or_else(|| on_screen::to_share(store).0);
    let settings = &store.settings;
    let is_picture = matches!(format, Format::Svg | Format::Tikz);
    let name = match &settings.lesson {
        Some(lesson) if is_picture && settings.view == View::Proofs => {
            format!("{lesson} {}", settings.at.as_deref().unwrap_or_default())
        }
        _ => instance.doc.title.clone(),
    };
    let name = file_name(&name, ending);
    let exported = instance.clone();
    let download = move |store: &Store, text: Result<String, Refusal>| match text {
        Ok(svg) if as_png => download_as_png(store, name.clone(), &svg),
        Ok(text) => {
            browser::download(&name, &text);
            let warnings = export_warnings(&exported.doc, format, &text);
            if !warnings.is_empty() {
                store.dispatch(Action::Say(warnings.join("\n")));
            }
        }
        Err(why) => store.dispatch(Action::Fail(why.to_string())),
    };
    // The editor's picture has no run in it, but its matrix is painted, and so is no figure.
    let is_run =
        settings.view == View::Run && !(store.is_editing && Picture::fits(&instance.graph));
    match format {
        Format::Svg | Format::Tikz if is_run => {
            once_on(store, &instance, ExportStep(settings.clone(), format), download)
        }
        Format::Svg | Format::Tikz => {
            once_on(store, &instance, ExportFigures(on_screen::figures(), format), download)
        }
        _ => once_on(store, &instance, ExportFile(settings.clone(), format), download),
    }
}

/// Downloads a table as a CSV file for Excel, named after its title.
pub fn save_rows(title: &str, rows: &[Vec<String>]) {
    browser::download(&file_name(title, "csv"), &for_excel(csv_table(rows.iter().cloned())));
}

/// Downloads the table that the screen offers for export, if there is one.
pub fn save_table() {
    on_screen::TABLE.with_borrow(|table| {
        if let Some((title, rows)) = table {
            save_rows(title, rows);
        }
    });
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

/// Makes an animated GIF of the run, with a notice of its progress, and downloads it.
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
    let lesson = match store.settings.view {
        View::Proofs => store.settings.lesson.as_deref().and_then(Lesson::find),
        _ => None,
    };
    let film =
        use_job(&store.instance, lesson.is_none().then(|| DrawFrames(store.settings.clone())));
    let page = |(at, svg): (usize, &String)| {
        let src = format!("data:image/svg+xml,{}", js_sys::encode_uri_component(svg));
        html! { <div class="page"><img {src} alt={format!("Step {at} of the run")} /></div> }
    };
    let pages = match (lesson, film.current().map(|frames| &**frames)) {
        (Some(lesson), _) => html! { <proofs::Pages {lesson} /> },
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
