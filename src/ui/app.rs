//! The root: it owns the store, and picks the view and the dialog.

use super::browser::{document, full_screen, use_keys, use_window_event, within};
use super::state::{Action, CurrentStep, Dialog, Dispatches, RESTART_EVENT, Store, use_store};
use super::use_job::CRASHED;
use super::widgets::{DataDialog, TableDialog, button};
use super::{
    bounds, compare, deck, editor, exports, files, gallery, header, help, homework, import, memory,
    pool, proofs, run, saved_graphs, share,
};
use crate::formats::settings::View;
use gloo_timers::callback::Timeout;
use wasm_bindgen::JsCast;
use yew::prelude::*;

/// A remark that is not an error goes away after this many milliseconds.
const REMARK_TIME: u32 = 15_000;

/// Where Ctrl+Z belongs to a field or a dialog, and not to the graph.
const HAS_OWN_UNDO: &str = "input:not([type=checkbox], [type=range]), textarea, dialog";

/// Shows the current error or remark.
#[function_component]
fn Notices() -> Html {
    let store = use_store();
    let dismiss = store.on(|()| Action::Dismiss);
    use_effect_with(store.notice.clone(), move |notice| {
        let is_remark = notice.as_ref().is_some_and(|notice| !notice.is_error);
        let timer = is_remark.then(|| Timeout::new(REMARK_TIME, move || dismiss.emit(())));
        || drop(timer)
    });
    let shown = |is_error: bool| {
        store.notice.as_ref().filter(|notice| notice.is_error == is_error).map(|notice| {
            html! {
                <div class={classes!("notice", is_error.then_some("error"))}>
                    <p role={is_error.then_some("alert")}>{ &notice.text }</p>
                    { button("Dismiss", store.on(|_| Action::Dismiss)) }
                </div>
            }
        })
    };
    html! {
        <div class="notices">
            { shown(true).unwrap_or_default() }
            <div role="status">{ shown(false).unwrap_or_default() }</div>
        </div>
    }
}

/// Listens for the keys that work in every view: help, the end of presenting, undo and redo.
#[hook]
fn use_shortcuts(store: &Store) {
    let keys = store.clone();
    use_keys(Callback::from(move |key: String| {
        let action = match key.as_str() {
            "?" => Action::Show(Some(Dialog::Help)),
            "Escape" if keys.is_presenting => Action::Presenting(false),
            _ => return false,
        };
        keys.dispatch(action);
        true
    }));
    let history = store.dispatcher();
    let on_key = move |event: Event| {
        let Some(press) = event.dyn_ref::<KeyboardEvent>() else { return };
        if !(press.ctrl_key() || press.meta_key()) {
            return;
        }
        let key = press.key().to_ascii_lowercase();
        let is_for_graph =
            within(&event, HAS_OWN_UNDO).is_none() && !homework::Screen::is_in_address();
        if ["z", "y"].contains(&key.as_str()) && is_for_graph {
            event.prevent_default();
            let is_redo = key == "y" || press.shift_key();
            history.dispatch(if is_redo { Action::Redo } else { Action::Undo });
        }
    };
    use_window_event("keydown", on_key.into());
}

/// Presenting follows the browser's full screen, and works without it where that is refused.
#[hook]
fn use_presenting(store: &Store) {
    use_effect_with(store.is_presenting, |&is_presenting| {
        let Some(root) = document().document_element() else { return };
        _ = root.class_list().toggle_with_force("presenting", is_presenting);
        full_screen(is_presenting);
        // Noted, so that the tab is still presenting after a reload.
        memory::TabNote::Presenting.write(if is_presenting { "yes" } else { "" });
    });
    use_window_event(
        "fullscreenchange",
        store.on(|_| Action::Presenting(document().fullscreen_element().is_some())),
    );
}

/// When a late module or the network arrives, retries the jobs that lacked a worker. A module's
/// arrival also dismisses their error.
#[hook]
fn use_late_modules(store: &Store) {
    let store = store.clone();
    let on_loaded = move |_| {
        pool::retry_stranded();
        if store.notice.as_ref().is_some_and(|notice| notice.text == CRASHED) {
            store.dispatch(Action::Dismiss);
        }
    };
    use_window_event("probelab-loaded", on_loaded.into());
    use_window_event("online", Callback::from(|_| pool::retry_stranded()));
}

/// The whole page. It provides the store and the current step to every component below it.
#[function_component]
pub fn App() -> Html {
    let store = use_reducer(memory::first_state);
    memory::use_memory(&store);
    files::use_drop_and_paste(&store);
    use_shortcuts(&store);
    use_presenting(&store);
    use_late_modules(&store);
    use_window_event(
        RESTART_EVENT,
        store.on(|_| {
            Action::Say(
                "A background worker stopped and was restarted. Your graph is unchanged.".into(),
            )
        }),
    );
    let screen = homework::use_screen();
    use_effect_with(screen.is_some(), {
        let store = store.clone();
        move |&is_homework| {
            if is_homework {
                store.dispatch_all(vec![Action::Presenting(false), Action::Show(None)]);
            }
        }
    });
    let title = screen.as_ref().map_or(&store.instance.doc.title[..], homework::Screen::title);
    use_effect_with(title.to_owned(), |title| {
        let title =
            if title.is_empty() { "probelab".into() } else { format!("{title} · probelab") };
        document().set_title(&title);
    });
    let text_stop = store.text_stop();
    let view = match store.settings.view {
        _ if text_stop.is_some() => deck::slide(text_stop.unwrap_or_default()),
        View::Run if store.is_editing => html! { <editor::Editor /> },
        View::Run => html! { <run::RunView /> },
        View::Proofs => html! { <proofs::ProofsView /> },
        View::Bounds => html! { <bounds::BoundsView /> },
        View::Compare => html! { <compare::CompareView /> },
    };
    let dialog = store.dialog.clone().map(|dialog| match dialog {
        Dialog::Help => html! { <help::Help /> },
        Dialog::Examples => html! { <gallery::Gallery /> },
        Dialog::OwnGraph => html! { <run::OwnGraphDialog /> },
        Dialog::Share => html! { <share::ShareDialog /> },
        Dialog::Generate => html! { <editor::GenerateDialog /> },
        Dialog::Saved => html! { <saved_graphs::SavedDialog /> },
        Dialog::Deck => html! { <deck::DeckDialog /> },
        Dialog::Handout => html! { <exports::Handout /> },
        Dialog::Import { graph, log } => html! { <import::ImportDialog {graph} {log} /> },
        Dialog::Data(title, figure) => html! { <DataDialog {title} {figure} /> },
        Dialog::Answer(title, asked) => html! { <homework::AnswerDialog {title} {asked} /> },
        Dialog::Table(title, rows) => html! { <TableDialog {title} {rows} /> },
    });
    html! {
        <ContextProvider<Store> context={store.clone()}>
            <ContextProvider<CurrentStep> context={CurrentStep(store.settings.step)}>
                <div class={classes!("app", store.settings.embed.then_some("embedded"))}>
                    if let Some(screen) = &screen {
                        { header::above_homework(screen) }
                        <main>{ screen.view() }<Notices /></main>
                    } else if store.dialog != Some(Dialog::Handout) {
                        <header::Header />
                        <deck::DeckBar />
                        <main>{ view }<Notices /></main>
                    }
                    { dialog.unwrap_or_default() }
                </div>
            </ContextProvider<CurrentStep>>
        </ContextProvider<Store>>
    }
}
