//! What outlives the page: ties [`crate::saving`] to the address, the browser's history and its
//! storage.

mod entries;
mod storage;

use super::browser::{announce, document, use_window_event, window};
use super::state::{Action, AppState, Dispatches, Same, Store};
use super::{deck, homework};
use crate::formats::examples::Example;
use crate::formats::settings::Settings;
use crate::formats::{self, Deck, examples, link};
use crate::model::{Document, EdgeEntry, Instance};
use crate::saving::{HistoryEntry, Origin, UserGraph, Workspace};
use entries::{History, Screen};
use gloo_timers::callback::Timeout;
use std::cell::Cell;
use std::rc::{Rc, Weak};
pub use storage::{LocalStorage, TabNote};
use yew::prelude::*;

/// Sent just before the screen is left, so that a field can hand in what was typed into it.
pub const LEAVING_EVENT: &str = "probelab-leaving";
/// Up to this many vertices and edges, a link is made at once and stands in the address.
const QUICK_SIZE: usize = 1_500;
/// The same limit for the bytes of the title and the ids, where each edge counts both of its ids.
const QUICK_TEXT: usize = 100_000;
/// Saving waits for a pause of this many milliseconds. It takes about a frame, and browsers refuse
/// a page that rewrites its address much more often.
const PAUSE: u32 = 350;

thread_local! {
    /// The fragment from which the first state was made.
    static OPENED: Cell<String> = Cell::default();
}

fn is_quick(doc: &Document) -> bool {
    let id_bytes = |edge: &EdgeEntry| doc.offline[edge.u].id.len() + doc.online[edge.v].id.len();
    let log = doc.log.as_deref().unwrap_or_default();
    let online = || doc.online.iter().chain(log.iter().map(|&v| &doc.online[v]));
    let ids = || doc.offline.iter().map(|u| u.id.len()).chain(online().map(|v| v.id.len()));
    let text_bytes =
        || doc.title.len() + doc.edges.iter().map(id_bytes).chain(ids()).sum::<usize>();
    doc.edges.len() + doc.online.len() + doc.offline.len() + log.len() <= QUICK_SIZE
        && text_bytes() <= QUICK_TEXT
}

/// The large example that this instance is, if any. Finding out means building the example, so the
/// last answer is kept.
fn large_example(instance: &Rc<Instance>) -> Option<&'static Example> {
    thread_local!(static LAST: Cell<(Weak<Instance>, Option<&'static Example>)> = Cell::default());
    let (last, answer) = LAST.take();
    let asked = Rc::downgrade(instance);
    let answer = if last.ptr_eq(&asked) { answer } else { examples::large(&instance.doc) };
    LAST.set((asked, answer));
    answer
}

/// The fragment of a link to this graph and these settings, if it can be made without a worker.
pub fn quick_link(instance: &Rc<Instance>, settings: &Settings) -> Option<String> {
    if is_quick(&instance.doc) {
        return link::write(&instance.doc, settings).ok();
    }
    large_example(instance).map(|example| link::write_example(example, settings))
}

/// Whether the address can always hold this graph.
pub fn fits_the_address(instance: &Rc<Instance>) -> bool {
    is_quick(&instance.doc) || large_example(instance).is_some()
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// The graph and settings in a link, and any warnings. An error is a message for the user.
pub fn open_link(fragment: &str) -> Result<(UserGraph, Vec<String>), String> {
    let reading = formats::read_link(fragment);
    let doc = reading.doc.and_then(formats::check_for_page);
    let doc = doc.map_err(|error| format!("This link could not be opened.\n{error}"))?;
    let link = fragment.find('#').map(|start| fragment[start..].trim().into());
    let user_graph = UserGraph::new(doc, reading.settings.unwrap_or_default());
    Ok((UserGraph { link, ..user_graph }, reading.warnings))
}

/// The actions that open the address, as it was typed or followed.
fn follow_address() -> Vec<Action> {
    let fragment = fragment();
    let unknown = "This link could not be opened. After its # it should have v1=, example=, \
                   deck= or assignment=, so it was cut or altered.";
    match Deck::read(&fragment) {
        _ if fragment.len() <= 1 || homework::Screen::is_in_address() => Vec::new(),
        Some(Ok(deck)) => deck::open(deck, Origin::Link),
        Some(Err(error)) => vec![Action::Fail(format!("This deck could not be opened.\n{error}"))],
        None if !link::is_link(&fragment) => vec![Action::Fail(unknown.into())],
        None => match open_link(&fragment) {
            Ok((user_graph, warnings)) if warnings.is_empty() => {
                vec![Action::Open(user_graph, Origin::Link)]
            }
            Ok((user_graph, warnings)) => {
                vec![Action::Open(user_graph, Origin::Link), Action::Say(warnings.join("\n"))]
            }
            Err(cause) => vec![Action::Fail(cause)],
        },
    }
}

/// Shows an entry of the history. Returns whether its graph was found.
fn travel(workspace: &mut Workspace, entry: &HistoryEntry) -> bool {
    workspace.graphs.travel(entry, || open_link(&fragment()).ok().map(|(user_graph, _)| user_graph))
}

/// The state at the start: the tab as it was before a reload; else the link; else the user's last
/// graph; else the first example.
pub fn first_state() -> AppState {
    OPENED.set(fragment());
    let mut workspace = Workspace::new(Rc::new(LocalStorage));
    deck::resume(&mut workspace.decks);
    if entries::before_reload().is_some_and(|entry| travel(&mut workspace, &entry)) {
        return AppState::new(workspace, Vec::new());
    }
    let actions = follow_address();
    let opens_graph = actions.iter().any(|action| matches!(action, Action::Open(..)));
    if !opens_graph && !workspace.graphs.show_latest() {
        let example = &examples::ALL[0];
        workspace.graphs.open(UserGraph::new(example.doc(), example.settings()), Origin::Link);
    }
    AppState::new(workspace, actions)
}

/// The actions that show the entry of the history that the browser has moved to.
fn follow_history(store: &Store) -> Vec<Action> {
    let entry = entries::current();
    if entry.as_ref().is_some_and(|entry| travel(&mut store.workspace.borrow_mut(), entry)) {
        return vec![Action::Show(None), Action::Playing(false)];
    }
    let mut actions = follow_address();
    if actions.is_empty() && entry.is_some() {
        actions.push(Action::Say(
            "The graph that was here is too large for an address, and is not saved. Open it again."
                .into(),
        ));
    }
    // Even if nothing opens, the address is set back to what is on screen.
    actions.push(Action::Refresh);
    actions
}

/// Writes the graphs' waiting edits, and has any notice about that shown.
fn save(store: &Store) {
    let has_notices = {
        let graphs = &mut store.workspace.borrow_mut().graphs;
        graphs.save();
        graphs.has_notices()
    };
    if has_notices {
        store.dispatch(Action::Refresh);
    }
}

/// Saves edits, keeps the address up to date, and follows the Back button and pasted links.
#[hook]
pub fn use_memory(store: &Store) {
    let history = use_mut_ref(|| History::new(OPENED.take()));
    let moves = history.borrow().moves;
    let id = store.workspace.borrow().graphs.first_id().to_owned();
    // This timer is apart from the next, which a run that is playing would put off for ever.
    use_effect_with((Same(store.instance.clone()), store.settings.script.clone()), {
        let store = store.clone();
        move |_| {
            let timer = Timeout::new(PAUSE, move || save(&store));
            || drop(timer)
        }
    });
    use_effect_with(
        (id, Same(store.instance.clone()), store.settings.clone(), store.stop, moves),
        {
            let (store, history, user_graph) =
                (store.clone(), history.clone(), UserGraph::clone(store));
            move |(id, ..)| {
                // The browser may have moved again between the drawing and this effect.
                let is_current = history.borrow().moves == moves;
                let screen = Screen { id: id.clone(), user_graph };
                let is_new = is_current
                    && history.borrow_mut().show(screen, &store.workspace.borrow().graphs);
                let timer = Timeout::new(if is_new { 0 } else { PAUSE }, move || {
                    save(&store);
                    history.borrow_mut().write(&store.workspace.borrow().graphs);
                });
                || drop(timer)
            }
        },
    );
    // A phone may end a hidden page without another word.
    let on_hide = {
        let (store, history) = (store.clone(), history.clone());
        Callback::from(move |event: Event| {
            if event.type_() == "pagehide" || document().hidden() {
                announce(LEAVING_EVENT);
                save(&store);
                history.borrow().note(&store.workspace.borrow().graphs);
            }
        })
    };
    use_window_event("pagehide", on_hide.clone());
    use_window_event("visibilitychange", on_hide);
    let on_travel = {
        let (store, history) = (store.clone(), history.clone());
        Callback::from(move |()| {
            announce(LEAVING_EVENT);
            history.borrow_mut().arrive();
            store.dispatch_all(follow_history(&store));
        })
    };
    use_window_event("popstate", on_travel.reform(drop));
    // The address may have changed between the first state and the listener.
    use_effect_with((), move |()| {
        if history.borrow().fragment != fragment() {
            on_travel.emit(());
        }
    });
}
