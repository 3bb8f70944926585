//! Every algorithm on this graph, and the chosen one edge by edge.

use super::histogram;
use crate::algorithms::{Algorithm, Setup, guarantee};
use crate::analysis::benchmarks::Measure;
use crate::analysis::evaluation::Expectation;
use crate::display::figures::{Bar, Bars, Ink, Panel, Table, TableCell, Tone};
use crate::display::markup::{refs, unbroken};
use crate::formats::settings::Settings;
use crate::jobs::{ComputeExpectation, ComputeMeasure};
use crate::model::{Graph, Quantity, Ratio, fixed, short};
use crate::ui::on_screen;
use crate::ui::sampling::use_sampling;
use crate::ui::state::{Action, Dialog, Dispatches, Same, use_store};
use crate::ui::use_job::use_jobs;
use crate::ui::widgets::{Gesture, PanelCard};
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

const MEASURES: [Measure; 2] = [Measure::Opt, Measure::LpNew];
const MOST_EDGES: usize = 2_000;
const TITLE: &str = "Algorithms on this graph";

fn full_header() -> Vec<String> {
    let columns = |name: &str| ["", " method", " low", " high"].map(|part| format!("{name}{part}"));
    let quantities = ["expected", "over opt", "over lp-new"].into_iter().flat_map(columns);
    ["name".into()]
        .into_iter()
        .chain(quantities)
        .chain(["trials".into(), "guarantee".into()])
        .collect()
}

/// A row of the exported table. `quantities` are the expected value and its two ratios, each after
/// its one number, if it has one.
fn full_row(
    name: &str,
    quantities: [Option<(Option<f64>, &Quantity)>; 3],
    guarantee: Option<f64>,
) -> Vec<String> {
    let number = |value: Option<f64>| value.map_or_else(String::new, |value| value.to_string());
    let columns = |own: Option<(Option<f64>, &Quantity)>| {
        let (point, quantity) = own.unzip();
        let (range, method) =
            (quantity.and_then(Quantity::range), quantity.map_or("", Quantity::method));
        let (low, high) = range.filter(|_| method != "exact").unzip();
        [number(point.flatten()), method.into(), number(low), number(high)]
    };
    let trials = if let Some((_, Quantity::Sampled { trials, .. })) = quantities[0] {
        trials.to_string()
    } else {
        String::new()
    };
    [name.into()]
        .into_iter()
        .chain(quantities.into_iter().flat_map(columns))
        .chain([trials, number(guarantee)])
        .collect()
}

fn edge_probabilities(graph: &Graph, algorithm: Algorithm, known: Option<&Expectation>) -> Panel {
    let title = format!("The probability that {} matches each edge", algorithm.title());
    let Some(known) = known.filter(|known| !known.edges.is_empty()) else {
        return Panel::new(
            title,
            known.map_or("Working it out…".into(), |known| {
                if known.value.value().is_some() {
                    "Sampling counts the matches of each edge only on graphs with 1 to 2,000 edges."
                        .into()
                } else {
                    crate::display::markup::literal(&known.value.provenance())
                }
            }),
        );
    };
    let caption = format!(
        "These values are {}.",
        if known.value.as_exact().is_some() { "exact" } else { "frequencies in the sample" }
    );
    if graph.offline_count() <= 8 && graph.online_count() <= 8 {
        return Panel::new(
            title,
            Table::of_edges(graph, |e| Some(fixed(known.edges[e], 3).into())),
        )
        .captioned(caption);
    }
    let mut edges: Vec<_> = graph.edge_ids().filter(|&e| known.edges[e] > 0.0).collect();
    edges.sort_by(|&a, &b| known.edges[b].total_cmp(&known.edges[a]));
    let mut table = Table::new(["Online", "Offline", "p", "Weight", "Matched"]);
    for e in edges.into_iter().take(MOST_EDGES) {
        let edge = graph.edges[e];
        table
            .row([
                edge.v.to_string(),
                edge.u.to_string(),
                short(edge.p),
                short(edge.w),
                fixed(known.edges[e], 3),
            ])
            .about(refs(graph, [e]));
    }
    Panel::new(title, table)
        .captioned(caption + " The likeliest edges come first, and at most 2,000 are listed.")
}

#[function_component]
pub fn Algorithms() -> Html {
    let store = use_store();
    let (instance, settings) = (&store.instance, &store.settings);
    let mut rivals = settings.rivals();
    rivals.retain(|&own| {
        settings.others || !own.is_from_another_paper() || own == settings.algorithm
    });
    rivals.sort_by_key(|own| own.group());
    let setups: Vec<Setup> = rivals
        .into_iter()
        .map(|algorithm| {
            Settings {
                algorithm,
                non_adaptive: false,
                script: settings.script.clone(),
                ..settings.of_run()
            }
            .setup()
        })
        .collect();
    let measures = use_jobs(
        instance,
        MEASURES.iter().map(|&measure| ComputeMeasure::new(measure, settings.arrival)).collect(),
    );
    let values = use_jobs(instance, setups.iter().copied().map(ComputeExpectation).collect());
    let promises = use_memo((Same(instance.clone()), setups.clone()), |(instance, setups)| {
        setups.iter().map(|&setup| guarantee(&instance.graph, setup)).collect::<Vec<_>>()
    });
    let chosen = setups.iter().position(|setup| setup.algorithm == settings.algorithm).unwrap_or(2);
    let sampling = use_sampling(instance, setups[chosen], true);
    // A larger sample stays in its row when another is chosen.
    let kept = use_memo((Same(instance.clone()), setups.clone()), |(_, setups)| {
        RefCell::new(vec![None; setups.len()])
    });
    let earned = |at: usize| kept.borrow()[at].clone().or_else(|| values[at].expectation());
    if values[chosen].is_done() {
        let refined = earned(chosen).map(|known| sampling.refining(known));
        kept.borrow_mut()[chosen] = refined;
    }
    let earned: Vec<Option<Expectation>> = (0..setups.len()).map(earned).collect();
    let proved: Vec<Option<Quantity>> =
        measures.iter().map(|reply| reply.quantity(|value| value)).collect();
    let [opt, lp] = [0, 1].map(|at| proved[at].clone().map(Expectation::from));
    let wholes = [opt.map(|opt| opt.at_least(&earned.iter().flatten().collect::<Vec<_>>())), lp];
    let mut missing = String::new();
    let mut rows = vec![full_header()];

    let mut table = Table::new(["Algorithm", "Expected", "of OPT", "of LP", "Guarantee"]);
    let benchmark = |at: usize| Bar {
        label: MEASURES[at].title().into(),
        value: wholes[at].as_ref().map(|known| known.value.clone()),
        ink: [Ink::Muted, Ink::Flow][at],
        hook: measures[at].is_done().then(|| MEASURES[at].name().into()),
        floor: None,
    };
    let mut bars = vec![benchmark(1), benchmark(0)];
    for (at, (setup, promise)) in setups.iter().zip(promises.iter()).enumerate() {
        let value = earned[at].as_ref().map(|known| known.value.clone());
        if let Some(Quantity::Unavailable(why)) = &value {
            let why =
                crate::display::markup::literal(why).replace("Press ", "Choose it, and press ");
            missing += &format!(" *{}:* {why}", setup.algorithm.title());
        }
        let shares = wholes
            .each_ref()
            .map(|whole| Some(earned[at].as_ref()?.ratio_to(whole.as_ref()?, true)));
        let share = |at: usize| shares[at].as_ref().map_or("…".into(), |share| share.label(3));
        if let Some(why) = shares.iter().flatten().find_map(Ratio::contradiction) {
            missing += &format!(" *{}:* {why}", setup.algorithm.title());
        }
        let [of_opt, of_lp] =
            shares.each_ref().map(|share| share.as_ref().map(|own| (own.point(), &own.quantity)));
        rows.push(full_row(
            setup.algorithm.title(),
            [value.as_ref().map(|own| (own.point(), own)), of_opt, of_lp],
            promise.ratio,
        ));
        let name =
            TableCell { refs: setup.algorithm.name().into(), ..setup.algorithm.title().into() };
        let cells = [
            unbroken(&value.as_ref().map_or("…".into(), |value| value.label(3))),
            unbroken(&share(0)),
            unbroken(&share(1)),
            promise.headline.replace(" applies", "").replace("No guarantee", "None"),
        ];
        table
            .row([name].into_iter().chain(cells.map(TableCell::from)).collect::<Vec<_>>())
            .toned(Tone::chosen_if(at == chosen));
        let whole = proved[usize::from(promise.against == Measure::LpNew)]
            .as_ref()
            .and_then(Quantity::range);
        let hook = (at == chosen && values[at].is_done()).then(|| "expected".into());
        bars.push(Bar {
            label: setup.algorithm.title().into(),
            value,
            ink: if at == chosen { Ink::Good } else { Ink::GoodMid },
            hook,
            floor: promise.ratio.zip(whole).map(|(ratio, whole)| ratio * whole.0),
        });
    }
    let on_gesture = store.set(|settings, gesture: Gesture| {
        (settings.algorithm, settings.step) =
            (gesture.token.parse().unwrap_or(settings.algorithm), 0)
    });
    for (measure, whole) in MEASURES.iter().zip(&wholes) {
        rows.push(full_row(
            measure.title(),
            [whole.as_ref().map(|own| (own.value.point(), &own.value)), None, None],
            None,
        ));
    }
    let rows = Rc::new(rows);
    use_effect_with(rows.clone(), |rows| {
        on_screen::TABLE.set(Some((TITLE.into(), rows.clone())));
        || on_screen::TABLE.set(None)
    });
    // Values may arrive after the table's Data button was pressed.
    use_effect_with(matches!(store.dialog, Some(Dialog::Table(..))).then(|| rows.clone()), {
        let store = store.clone();
        move |shown| {
            if let Some(rows) = shown {
                store.dispatch(Action::Show(Some(Dialog::Table(TITLE.into(), rows.clone()))));
            }
        }
    });
    let narrowed = match wholes[0].as_ref().map(|opt| &opt.value) {
        Some(Quantity::Narrowed { .. }) => {
            " OPT is only known to lie between the best algorithm’s value and the LP’s."
        }
        Some(Quantity::Bracket { .. }) => " OPT is only known to lie in a range.",
        _ => "",
    };
    let table = Panel::new(TITLE, table).captioned(format!(
        "Choose an algorithm to see its details below, or to enlarge its sample. A value is exact \
         unless marked ≈. All algorithms are sampled on the same arrivals and edge \
         states.{narrowed}{missing}"
    ));
    let chart = Panel::new(
        "Expected weight",
        Bars { bars, axis: Some("expected weight of the matching".into()) },
    )
    .captioned(
        "A vertical mark across a bar shows the proved guarantee. A whisker shows a 95% \
         confidence interval, and a hollow end shows a range.",
    );
    html! {
        <div class="halves">
            <PanelCard panel={table} class="standings" {on_gesture} {rows} />
            <PanelCard panel={chart} class="lead" />
            { histogram::card(setups[chosen].algorithm, &sampling) }
            <PanelCard
                panel={edge_probabilities(
                    &instance.graph,
                    setups[chosen].algorithm,
                    values[chosen].current().map(|known| &**known),
                )}
                class="lines"
            />
        </div>
    }
}
