//! The card with the ways to give an assignment to students: a link, a file, paper or SCORM.

use super::desk::{DeskPlace, Showing};
use crate::homework::Assignment;
use crate::homework::scorm::Cover;
use crate::jobs::PackAssignment;
use crate::ui::browser::{address, copy, download, download_bytes, file_name, site_files};
use crate::ui::share::readout;
use crate::ui::state::{Action, Store};
use crate::ui::use_job::once;
use crate::ui::widgets::{button, card, primary};
use js_sys::{Array, Uint8Array};
use std::rc::Rc;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

async fn save_package(store: Store, assignment: Assignment) {
    store.dispatch(Action::Say("Making the SCORM package…".into()));
    let Ok(files) = JsFuture::from(site_files()).await else {
        let why = "The package holds a copy of probelab, which could not be loaded. Try again \
                   when you are online.";
        return store.dispatch(Action::Fail(why.into()));
    };
    let file = |pair: JsValue| {
        let pair = Array::from(&pair);
        (pair.get(0).as_string().unwrap_or_default(), Uint8Array::new(&pair.get(1)).to_vec())
    };
    let name = file_name(&format!("{} scorm", assignment.name()), "zip");
    let job =
        PackAssignment(Cover::of(&assignment), Array::from(&files).iter().map(file).collect());
    once(&store, job, move |store, zip| {
        store.dispatch(match zip {
            Ok(bytes) => {
                download_bytes(&name, &bytes);
                Action::Say(format!(
                    "Saved as {name}. Upload it to your course as a SCORM package."
                ))
            }
            Err(why) => Action::Fail(why.to_string()),
        })
    });
}

async fn copy_link(store: Store, link: String) {
    store.dispatch(Action::Say(match JsFuture::from(copy(&link)).await {
        Ok(_) => "Link copied.".into(),
        Err(_) => "The browser refused the clipboard. Copy the link from its field.".into(),
    }));
}

/// The card.
pub fn ways(store: &Store, key: &str, assignment: &Rc<Assignment>) -> Html {
    let link = address() + &assignment.link();
    let is_local =
        ["file:", "http://127.0.0.1", "http://localhost"].iter().any(|it| link.starts_with(it));
    let with_assignment = |act: fn(Store, Assignment)| {
        let (store, assignment) = (store.clone(), assignment.clone());
        Callback::from(move |_| act(store.clone(), (*assignment).clone()))
    };
    let copier = with_assignment(|store, it| spawn_local(copy_link(store, address() + &it.link())));
    let saver = with_assignment(|_, it| download(&file_name(it.name(), "json"), &it.to_json()));
    let packer = with_assignment(|store, it| spawn_local(save_package(store, it)));
    let show =
        |showing: Showing| button(showing.title(), DeskPlace { open: key.into(), showing }.going());
    let body = html! {
        <>
            <div class="row">
                { primary("Copy the link", copier) }
                { show(Showing::Preview) }
            </div>
            { readout("Link for students", link) }
            <p class="caption">
                { "The link holds the assignment as it is now, so share it again after a change. \
                   Earlier answers to the questions that remain still count. " }
                if is_local {
                    { "This address works only on this computer. Make the link on a copy of \
                       probelab that is on the web, or share the file." }
                }
            </p>
            <div class="row">
                { button("Save as a file", saver) }
                { show(Showing::Sheet) }
                { show(Showing::Key) }
                { button("SCORM package", packer) }
            </div>
            <p class="caption">
                { "A student opens the file under File, Open a file. The SCORM 1.2 package is for \
                   Moodle, Canvas or Blackboard, but has not been tried in a real one. Its score \
                   is computed in the student’s browser." }
            </p>
        </>
    };
    card("giving", "2. Give it to students", Html::default(), body)
}
