//! One step of a walkthrough: its heading and the way to the others, its words, and its figures.

use super::exhibits::Exhibitor;
use super::practice::Practice;
use super::presenting::Beat;
use super::progress::TaskRecord;
use super::task::{Attempt, TaskMove, use_attempt};
use super::{presenting, progress, reading, source, whole_proof};
use crate::course::{GraphSource, Lesson, ShownStep};
use crate::formats::settings::Settings;
use crate::jobs::ShowStep;
use crate::model::Instance;
use crate::ui::browser::{steps_for_key, use_is_phone, use_keys};
use crate::ui::state::{Action, Dispatches, Store, use_store};
use crate::ui::use_job::{CRASHED, use_job};
use crate::ui::widgets::{Menu, card, check};
use crate::ui::{deck, on_screen};
use std::rc::Rc;
use yew::prelude::*;

/// A beat past the end of any step, which therefore shows the step's last one.
const LAST_BEAT: usize = 99;

/// Lists the steps, with a tick for each solved task. `restart` is for the item that forgets them.
fn steps_menu(
    store: &Store,
    lesson: &'static Lesson,
    shown: Option<&ShownStep>,
    restart: Callback<MouseEvent>,
) -> Html {
    let step = |(at, (title, name)): (usize, (&String, &'static str))| {
        let is_current = shown.is_some_and(|shown| shown.place == at);
        let tick = match (TaskRecord { lesson, step: name }) {
            record if record.is_solved() => " ✓",
            record if record.is_only_shown() => " (shown)",
            _ => "",
        };
        html! {
            <li>
                <button
                    class="item"
                    aria-current={is_current.then_some("step")}
                    onclick={store.set(move |settings, _| settings.go_to(name))}
                >
                    { format!("{}. {title}{tick}", at + 1) }
                </button>
            </li>
        }
    };
    let titles = shown.iter().flat_map(|shown| &shown.titles);
    html! {
        <Menu label="Steps" class="opens">
            <ol>{ for titles.zip(lesson.step_names()).enumerate().map(step) }</ol>
            <button class="item" onclick={restart}>
                <small>{ "Forget which tasks I have solved or been shown here" }</small>
            </button>
        </Menu>
    }
}

/// Moves by beats while presenting, and otherwise by steps, or by stops if a deck is playing.
/// `beats` is how many the step has, once that is known. While there is a `sample_move`, going on
/// makes that move in the step's game.
fn mover(
    store: &Store,
    lesson: &'static Lesson,
    beats: Option<usize>,
    sample_move: Option<f64>,
) -> Callback<isize> {
    let store = store.clone();
    Callback::from(move |by: isize| {
        let change = |change: Box<dyn FnOnce(&mut Settings)>| store.dispatch(Action::Set(change));
        if by == 1 && sample_move.is_some() {
            change(Box::new(move |settings| settings.knob = sample_move));
            return;
        }
        let is_single = by.unsigned_abs() == 1;
        if store.is_presenting && is_single {
            let count = beats.unwrap_or(usize::MAX);
            let now = store.settings.beat.min(count.saturating_sub(1));
            if let Some(beat) = now.checked_add_signed(by)
                && beat < count
            {
                change(Box::new(move |settings| settings.beat = beat));
                return;
            }
        }
        if is_single && deck::move_to_adjacent_stop(&store, by) {
            return;
        }
        let place = lesson.place(&store.settings);
        let next = place.saturating_add_signed(by).min(lesson.step_names().len() - 1);
        if next == place {
            return;
        }
        // While presenting, going back shows the end of the step before.
        let first_beat = if by == -1 && store.is_presenting { LAST_BEAT } else { 0 };
        change(Box::new(move |settings| {
            settings.go_to(lesson.step_names()[next]);
            settings.beat = first_beat;
        }));
    })
}

/// A step as it is read alone: all its words beside its figures, or on a phone between them.
fn reading_layout(store: &Store, shown: &ShownStep, attempt: &Attempt, is_phone: bool) -> Html {
    let names = Rc::new(shown.names.clone());
    let exhibitor = Exhibitor { store, page: &shown.page, names: &names, attempt: Some(attempt) };
    let [pinned, others] =
        if is_phone { exhibitor.on_a_phone() } else { [Html::default(), exhibitor.on_a_desk()] };
    html! {
        <>
            { pinned }
            { reading::column(store, shown, &names, attempt) }
            <div class="column exhibits">{ others }{ source::line(store, shown) }</div>
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct WalkthroughProps {
    pub lesson: &'static Lesson,
}

/// Has a worker compute the step that the settings name, shows it, and records it as the learner's
/// place.
#[function_component]
pub fn Walkthrough(&WalkthroughProps { lesson }: &WalkthroughProps) -> Html {
    let store = use_store();
    let asks = use_state(progress::asks_first);
    let redraw = use_force_update();
    let place = lesson.place(&store.settings);
    let last = lesson.step_names().len() - 1;
    let reply = use_job(&store.instance, Some(ShowStep(store.settings.of_lesson())));
    // Until the next step is ready the last one stays, with its own heading.
    let answer = reply.for_this_graph().map(|answer| &**answer);
    let shown = answer.and_then(|answer| answer.as_ref().ok());
    let attempt = use_attempt(lesson, shown, (!store.is_presenting).then_some(*asks));
    let is_phone = use_is_phone();
    let step_doc = shown
        .filter(|shown| !matches!(shown.source, GraphSource::Yours | GraphSource::Large(_)))
        .map(|shown| shown.doc.clone());
    use_effect_with(step_doc, |doc| {
        on_screen::GRAPH.set(doc.clone().map(|doc| Rc::new(Instance::new(doc))));
        || on_screen::GRAPH.set(None)
    });
    // A deck's stop is no place that the learner has reached.
    use_effect_with((place, store.stop.is_none()), move |&(place, is_outside_deck)| {
        if is_outside_deck {
            progress::note_place(lesson.id, lesson.step_names()[place]);
        }
    });
    let beats = match shown {
        Some(shown) if store.is_presenting => presenting::beats(shown),
        _ => Vec::new(),
    };
    let is_current = shown.is_some_and(|shown| shown.place == place);
    let beat =
        if is_current { beats.get(store.settings.beat).or(beats.last()) } else { beats.last() };
    let sample_move = match (shown, beat) {
        (Some(shown), Some(&beat)) if is_current => presenting::sample_move(&shown.page, beat),
        _ => None,
    };
    let is_at_answer = is_current && beat == Some(&Beat::Answer);
    use_effect_with(is_at_answer.then_some(place), {
        let act = attempt.act.clone();
        move |at_answer| {
            if at_answer.is_some() {
                act.emit(TaskMove::SeeAnswer);
            }
        }
    });
    let go = mover(&store, lesson, is_current.then_some(beats.len()), sample_move);
    use_keys(Callback::from({
        let go = go.clone();
        move |key: String| {
            let Some(by) = steps_for_key(&key) else { return false };
            go.emit(by);
            true
        }
    }));

    let title = shown.map_or(lesson.title.into(), |shown| shown.heading(lesson));
    let heading = html! {
        <>
            <span aria-live="polite">{ title }</span>
            <small class="offstage">{ lesson.subtitle }</small>
        </>
    };
    let is_at_start = place == 0 && store.settings.beat == 0 && store.stop.is_none();
    let goes_on = place < last || store.stop.is_some() || beat != beats.last();
    let onward = match beat {
        Some(Beat::Task) if shown.is_some_and(|shown| shown.exercise.is_some()) => "Answer →",
        _ if goes_on => "Next →",
        _ => "Finish",
    };
    let to_course = store.set(|settings, _| settings.open_course());
    let set_asks = {
        let asks = asks.setter();
        Callback::from(move |is_on| {
            progress::set_asks_first(is_on);
            asks.set(is_on);
        })
    };
    let restart = Callback::from(move |_| {
        for step in lesson.step_names() {
            TaskRecord { lesson, step }.forget();
        }
        redraw.force_update();
    });
    let tools = html! {
        <div class="row">
            <span class="offstage">{ check("Ask me first", *asks, set_asks) }</span>
            <span class="offstage">{ steps_menu(&store, lesson, shown, restart) }</span>
            <button class="offstage all" onclick={to_course.clone()}>{ "The course" }</button>
            <button aria-disabled={is_at_start.to_string()} onclick={go.reform(|_| -1)}>
                { "← Back" }
            </button>
            <button class="primary" onclick={if goes_on { go.reform(|_| 1) } else { to_course }}>
                { onward }
            </button>
        </div>
    };
    let waiting = |text: &str| html! { <p class="card whole sentence" role="status">{ text }</p> };
    let body = match answer {
        Some(Ok(ShownStep { exercise: Some(exercise), .. })) => {
            let variant = u64::from(store.settings.case.unwrap_or(0));
            let key = format!("{}/{variant}", exercise.id());
            html! { <Practice {key} exercise={*exercise} {variant} {is_at_answer} /> }
        }
        Some(Ok(shown)) => match (beat, &shown.page.whole_proof) {
            (Some(&beat), _) => presenting::stage(&store, shown, &attempt, beat),
            (_, Some(proof)) => whole_proof::sheet(&store, lesson, proof),
            _ => reading_layout(&store, shown, &attempt, is_phone),
        },
        Some(Err(why)) => waiting(&why.to_string()),
        None if reply.has_crashed() => waiting(CRASHED),
        None => waiting("Working it out…"),
    };
    html! {
        <div class="view split proof" aria-busy={(!reply.is_done()).to_string()}>
            { card("telling", heading, tools, Html::default()) }
            { body }
        </div>
    }
}
