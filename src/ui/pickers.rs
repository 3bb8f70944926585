//! The controls for algorithm, arrival model and seed, and the theorem badge. Several views share
//! them.

use super::browser::fresh_seed;
use super::proofs::step_to_resume;
use super::state::{Action, Dispatches, Same, Store, use_store};
use super::widgets::{Input, Menu, check, defined, grouped_select, named, slider};
use crate::algorithms::{Algorithm, Guarantee, Standing, guarantee};
use crate::course::Lesson;
use crate::formats::settings::{MOST_SEED, Settings};
use crate::model::{Arrival, fixed};
use yew::prelude::*;

/// Starts the run afresh, since the old step and choices belong to another one.
fn restart(settings: &mut Settings) {
    settings.step = 0;
    settings.picks.clear();
}

/// A picker of these algorithms. The paper's come first, and the others by what they know.
pub fn algorithm_among(
    mut offered: Vec<Algorithm>,
    value: Algorithm,
    pick: Callback<Algorithm>,
) -> Html {
    offered.sort_by_key(|algorithm| algorithm.group());
    let group = |members: &[Algorithm]| {
        let (_, heading) = members[0].group();
        (heading, members.iter().map(|member| (member.name(), member.title())).collect())
    };
    let groups = offered.chunk_by(|a, b| a.group() == b.group()).map(group).collect();
    grouped_select(
        "Algorithm",
        groups,
        value.name(),
        pick.reform(move |name: String| name.parse().unwrap_or(value)),
    )
}

/// The picker of the run's algorithm, among those that support the graph's rules. A change restarts
/// the run.
pub fn algorithm(store: &Store) -> Html {
    let pick = store.set(|settings, algorithm| {
        settings.algorithm = algorithm;
        restart(settings);
    });
    let chosen = store.settings.algorithm;
    let is_offered = |&other: &Algorithm| other == chosen || other.supports(&store.instance.graph);
    algorithm_among(Algorithm::ALL.iter().copied().filter(is_offered).collect(), chosen, pick)
}

/// The picker of the arrival model. A change restarts the run.
pub fn arrival(store: &Store) -> Html {
    let pick = store.set(|settings, arrival| {
        settings.arrival = arrival;
        restart(settings);
    });
    named!("Arrival model", Arrival::ALL, store.settings.arrival, pick)
}

/// Sets the seed, and forgets the times and picks that the user made under the old one.
pub fn reseed(settings: &mut Settings, seed: u64) {
    settings.seed = seed;
    settings.times.clear();
    settings.picks.clear();
}

/// The field for the run's seed.
pub fn seed(store: &Store) -> Html {
    seed_field(store.settings.seed, "New arrival times and edge states", store.set(reseed))
}

/// The field for a seed, with a button that draws a new one. `effect` says what that brings.
pub fn seed_field(seed: u64, effect: &'static str, set: Callback<u64>) -> Html {
    let typed = set.clone();
    let commit = Callback::from(move |text: String| match text.trim().parse() {
        Ok(seed) if seed <= MOST_SEED => {
            typed.emit(seed);
            Ok(())
        }
        _ => Err("A seed is a non-negative integer of up to 15 digits.".into()),
    });
    html! {
        <span class="seed">
            <Input label="Seed" value={seed.to_string()} {commit} />
            <button
                aria-label="New seed"
                title={effect}
                onclick={set.reform(|_| fresh_seed())}
            >
                { "↻" }
            </button>
        </span>
    }
}

/// The options that the chosen algorithm has.
pub fn options(store: &Store) -> Html {
    let settings = &store.settings;
    // The other forms are for the paper's model. One that is already on can still be turned off.
    let can_vary =
        store.instance.graph.rules().is_empty() || settings.mixed || settings.non_adaptive;
    html! {
        if settings.algorithm.definition().extras.has_forms && can_vary {
            <div class="row options">
                if settings.algorithm.definition().extras.has_pass {
                    { slider(
                        &format!("Pass fraction {}", fixed(settings.pass, 2)),
                        (0.0, 1.0, 0.01),
                        settings.pass,
                        store.set(|settings, pass| settings.pass = pass),
                        None,
                    ) }
                }
                { check(
                    "LP-mixed and Algorithm 6",
                    settings.mixed,
                    store.set(|settings, is_on| settings.mixed = is_on),
                ) }
                { check(
                    "Non-adaptive: fix all probes first",
                    settings.non_adaptive,
                    store.set(|settings, is_on| settings.non_adaptive = is_on),
                ) }
            </div>
        }
    }
}

/// Opens a walkthrough where it was left, or at its start.
pub fn open_lesson(store: &Store, lesson: &'static str) -> Callback<MouseEvent> {
    store.set(move |settings, _| {
        settings.open_lesson(lesson, Lesson::find(lesson).map_or("", step_to_resume))
    })
}

/// The button that opens the editor.
pub fn edit_button(store: &Store) -> Html {
    html! {
        <button class="edit offstage" onclick={store.on(|_| Action::Editing(true))}>
            { "Edit graph" }
        </button>
    }
}

fn explanation(store: &Store, claim: &Guarantee) -> Html {
    let walkthrough = claim.lesson.map(|lesson| {
        html! { <button onclick={open_lesson(store, lesson)}>{ "See the walkthrough" }</button> }
    });
    html! { <><p>{ defined(&claim.detail) }</p>{ walkthrough }</> }
}

/// What the badge says, for a menu that has room for all of it.
#[function_component]
pub fn GuaranteeInFull() -> Html {
    let store = use_store();
    let claim = guarantee(&store.instance.graph, store.settings.setup());
    html! { <><p class="strong">{ &claim.headline }</p>{ explanation(&store, &claim) }</> }
}

/// Says whether a proved guarantee applies to the chosen algorithm on this graph, and opens to
/// explain why.
#[function_component]
pub fn Badge() -> Html {
    let store = use_store();
    let claim =
        use_memo((Same(store.instance.clone()), store.settings.setup()), |(instance, setup)| {
            guarantee(&instance.graph, *setup)
        });
    let (class, sign) = match claim.standing {
        Standing::Proved => ("badge holds", "✓"),
        Standing::Unproved => ("badge", "✗"),
    };
    html! {
        <Menu label={format!("{sign} {}", claim.headline)} {class}>
            <div class="stack">{ explanation(&store, &claim) }</div>
        </Menu>
    }
}
