//! Every algorithm on this graph, and the chosen one edge by edge.

use super::differences::Differences;
use super::histogram;
use crate::algorithms::{Setup, guarantee};
use crate::analysis::benchmarks::Measure;
use crate::analysis::evaluation::Expectation;
use crate::display::figures::{Bar, Bars, Ink, Panel, Table, TableCell, Tone};
use crate::display::markup::{literal, refs, unbroken};
use crate::formats::settings::Settings;
use crate::jobs::{ComputeExpectation, ComputeMeasure};
use crate::model::{Graph, Quantity, Ratio, fixed, short, sort_by_number};
use crate::ui::on_screen;
use crate::ui::sampling::use_sampling;
use crate::ui::state::{Action, Dialog, Dispatches, Same, Store, TextRows, use_store};
use crate::ui::use_job::use_jobs;
use crate::ui::widgets::{Gesture, PanelCard};
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

const MEASURES: [Measure; 2] = [Measure::Opt, Measure::LpNew];
/// The places of the two benchmarks in [`MEASURES`], and in every array that follows its order.
const OPT: usize = 0;
const LP: usize = 1;
/// The list of edge probabilities is cut after this many.
const MOST_EDGES: usize = 2_000;
/// Up to this many vertices on each side, the edge probabilities are shown as a matrix.
const MATRIX_SIDE: usize = 8;
const TITLE: &str = "Algorithms on this graph";

/// The header of the exported table, to go with [`full_row`].
fn full_header() -> Vec<String> {
    let columns = |name: &str| ["", " method", " low", " high"].map(|part| format!("{name}{part}"));
    let quantities = ["expected", "over opt", "over lp-new"].into_iter().flat_map(columns);
    ["name".into()]
        .into_iter()
        .chain(quantities)
        .chain(["trials".into(), "guarantee".into()])
        .collect()
}

/// A row of the exported table. `quantities` are the expected value and its two ratios, each with
/// its point estimate if it has one.
fn full_row(
    name: &str,
    quantities: [Option<(Option<f64>, &Quantity)>; 3],
    guarantee: Option<f64>,
) -> Vec<String> {
    let number = |value: Option<f64>| value.map_or_else(String::new, |value| value.to_string());
    let columns = |entry: Option<(Option<f64>, &Quantity)>| {
        let (point, quantity) = entry.unzip();
        let method = quantity.map_or("", Quantity::method);
        let (low, high) = quantity.and_then(Quantity::interval).unzip();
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

/// The probability that the algorithm matches each edge, or the reason why it is not known. Where an
/// edge can be matched many times, it is the expected number of its matches.
fn edge_probabilities(graph: &Graph, setup: Setup, known: Option<&Expectation>) -> Panel {
    let name = setup.algorithm.title();
    let repeats = graph.has_types(setup.arrival) && graph.has_capacities_or_budgets();
    let title = if repeats {
        format!("How often {name} matches each edge, in expectation")
    } else {
        format!("The probability that {name} matches each edge")
    };
    let Some(known) = known.filter(|known| !known.edges.is_empty()) else {
        let excuse: String = match known {
            None => "Working it out…".into(),
            Some(known) if known.value.value().is_some() => {
                "Sampling counts the matches of each edge only on graphs with 1 to 2,000 edges."
                    .into()
            }
            Some(known) => literal(&known.value.provenance()),
        };
        return Panel::new(title, excuse);
    };
    let caption = format!(
        "These values are {}.",
        if known.value.as_exact().is_some() {
            "exact"
        } else if repeats {
            "sample means"
        } else {
            "frequencies in the sample"
        }
    );
    if graph.offline_count() <= MATRIX_SIDE && graph.online_count() <= MATRIX_SIDE {
        return Panel::new(
            title,
            Table::of_edges(graph, |e| Some(fixed(known.edges[e], 3).into())),
        )
        .captioned(caption);
    }
    let mut edges: Vec<_> = graph.edge_ids().filter(|&e| known.edges[e] > 0.0).collect();
    sort_by_number(&mut edges, |&e| -known.edges[e]);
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
    let first = if repeats { "most used" } else { "likeliest" };
    Panel::new(title, table)
        .captioned(format!("{caption} The {first} edges come first, and at most 2,000 are listed."))
}

/// The setup of each algorithm in the table, in the order of its rows. Few of the paper's algorithms
/// support capacities or budgets, so there the others need no asking for.
fn compared_setups(graph: &Graph, settings: &Settings) -> Vec<Setup> {
    let mut rivals = settings.rivals();
    rivals.retain(|&rival| {
        let is_wanted =
            settings.others || graph.has_capacities_or_budgets() || !rival.is_from_another_paper();
        is_wanted && rival.supports(graph) || rival == settings.algorithm
    });
    rivals.sort_by_key(|rival| rival.group());
    let setup_of = |algorithm| {
        let script = settings.script.clone();
        Settings { algorithm, non_adaptive: false, script, ..settings.of_run() }.setup()
    };
    rivals.into_iter().map(setup_of).collect()
}

/// Offers the table's full rows to Export, and keeps its open Data dialog up to date.
#[hook]
fn use_exported_rows(store: &Store, rows: &TextRows) {
    use_effect_with(rows.clone(), |rows| {
        on_screen::TABLE.set(Some((TITLE.into(), rows.clone())));
        || on_screen::TABLE.set(None)
    });
    // Values may arrive after the table's Data button was pressed.
    let is_dialog_open = matches!(&store.dialog, Some(Dialog::Table(title, _)) if title == TITLE);
    let store = store.clone();
    use_effect_with(is_dialog_open.then(|| rows.clone()), move |shown| {
        if let Some(rows) = shown {
            store.dispatch(Action::Show(Some(Dialog::Table(TITLE.into(), rows.clone()))));
        }
    });
}

/// Each algorithm's expected weight and its ratios to OPT and LP-new, as a table and as bars. Below
/// them are the chosen algorithm's histogram and edge probabilities.
#[function_component]
pub fn Algorithms() -> Html {
    let store = use_store();
    let (instance, settings) = (&store.instance, &store.settings);
    let setups = compared_setups(&instance.graph, settings);
    let measures = use_jobs(
        instance,
        MEASURES.iter().map(|&measure| ComputeMeasure::new(measure, settings.arrival)).collect(),
    );
    let values = use_jobs(instance, setups.iter().copied().map(ComputeExpectation).collect());
    let guarantees = use_memo((Same(instance.clone()), setups.clone()), |(instance, setups)| {
        setups.iter().map(|&setup| guarantee(&instance.graph, setup)).collect::<Vec<_>>()
    });
    let chosen = setups.iter().position(|setup| setup.algorithm == settings.algorithm).unwrap_or(2);
    let sampling = use_sampling(instance, setups[chosen], true);
    // A larger sample stays in its row when another is chosen.
    let refined_values = use_memo((Same(instance.clone()), setups.clone()), |(_, setups)| {
        RefCell::new(vec![None; setups.len()])
    });
    let earned =
        |at: usize| refined_values.borrow()[at].clone().or_else(|| values[at].expectation());
    if values[chosen].is_done() {
        let refined = earned(chosen).map(|known| sampling.refining(known));
        refined_values.borrow_mut()[chosen] = refined;
    }
    let earned: Vec<Option<Expectation>> = (0..setups.len()).map(earned).collect();
    let proved: Vec<Option<Quantity>> =
        measures.iter().map(|reply| reply.quantity(|value| value)).collect();
    let [opt, lp] = [OPT, LP].map(|at| proved[at].clone().map(Expectation::from));
    let opt = opt.map(|opt| opt.at_least(&earned.iter().flatten().collect::<Vec<_>>()));
    let benchmarks = [opt, lp];
    let rules = instance.graph.rules();
    let mut remarks = if rules.is_empty() {
        String::new()
    } else {
        format!(" Algorithms that do not support {rules} are left out.")
    };
    let mut rows = vec![full_header()];

    let mut table = Table::new(["Algorithm", "Expected", "of OPT", "of LP", "Guarantee"]);
    let benchmark_bar = |at: usize| Bar {
        label: MEASURES[at].title().into(),
        value: benchmarks[at].as_ref().map(|known| known.value.clone()),
        ink: [Ink::Muted, Ink::Flow][at],
        hook: measures[at].is_done().then(|| MEASURES[at].name().into()),
        lower_bound: None,
    };
    let mut bars = vec![benchmark_bar(LP), benchmark_bar(OPT)];
    for (at, (setup, claim)) in setups.iter().zip(guarantees.iter()).enumerate() {
        let value = earned[at].as_ref().map(|known| known.value.clone());
        if let Some(Quantity::Unavailable(why)) = &value {
            let why = literal(why).replace("Press ", "Choose it, and press ");
            remarks += &format!(" *{}:* {why}", setup.algorithm.title());
        }
        let ratios = benchmarks
            .each_ref()
            .map(|benchmark| Some(earned[at].as_ref()?.ratio_to(benchmark.as_ref()?, true)));
        let ratio_label =
            |at: usize| ratios[at].as_ref().map_or("…".into(), |ratio| ratio.label(3));
        if let Some(why) = ratios.iter().flatten().find_map(Ratio::contradiction) {
            remarks += &format!(" *{}:* {why}", setup.algorithm.title());
        }
        let [of_opt, of_lp] = ratios
            .each_ref()
            .map(|ratio| ratio.as_ref().map(|ratio| (ratio.point(), &ratio.quantity)));
        rows.push(full_row(
            setup.algorithm.title(),
            [value.as_ref().map(|value| (value.point(), value)), of_opt, of_lp],
            claim.ratio,
        ));
        let name =
            TableCell { refs: setup.algorithm.name().into(), ..setup.algorithm.title().into() };
        let cells = [
            unbroken(&value.as_ref().map_or("…".into(), |value| value.label(3))),
            unbroken(&ratio_label(OPT)),
            unbroken(&ratio_label(LP)),
            claim.headline.replace(" applies", "").replace("No guarantee", "None"),
        ];
        table
            .row([name].into_iter().chain(cells.map(TableCell::from)).collect::<Vec<_>>())
            .toned(Tone::chosen_if(at == chosen));
        let against = if claim.against == Measure::LpNew { LP } else { OPT };
        let benchmark_range = proved[against].as_ref().and_then(Quantity::range);
        let hook = (at == chosen && values[at].is_done()).then(|| "expected".into());
        bars.push(Bar {
            label: setup.algorithm.title().into(),
            value,
            ink: if at == chosen { Ink::Good } else { Ink::GoodMid },
            hook,
            lower_bound: claim.ratio.zip(benchmark_range).map(|(ratio, (low, _))| ratio * low),
        });
    }
    let on_gesture = store.set(|settings, gesture: Gesture| {
        settings.algorithm = gesture.token.parse().unwrap_or(settings.algorithm);
        settings.step = 0;
    });
    for (measure, benchmark) in MEASURES.iter().zip(&benchmarks) {
        rows.push(full_row(
            measure.title(),
            [benchmark.as_ref().map(|known| (known.value.point(), &known.value)), None, None],
            None,
        ));
    }
    let rows = Rc::new(rows);
    use_exported_rows(&store, &rows);
    let narrowed = match benchmarks[OPT].as_ref().map(|opt| &opt.value) {
        Some(Quantity::Narrowed { .. }) => {
            " OPT is only known to lie between the best algorithm’s value and the LP’s."
        }
        Some(Quantity::Bracket { .. }) => " OPT is only known to lie in a range.",
        _ => "",
    };
    let table = Panel::new(TITLE, table).captioned(format!(
        "Choose an algorithm to see its details below, or to enlarge its sample. A value is exact \
         unless marked ≈. All algorithms are sampled on the same arrivals and edge \
         states.{narrowed}{remarks}"
    ));
    let chart = Panel::new(
        "Expected weight",
        Bars { bars, axis: Some("expected weight of the matching".into()) },
    )
    .captioned(
        "A vertical mark across a bar shows the proved guarantee. A whisker shows a 95% \
         confidence interval, and a hollow end shows a range.",
    );
    let own_values = values.iter().map(|reply| reply.quantity(|known| &known.value));
    let algorithms: Vec<_> = setups.iter().copied().zip(own_values).collect();
    html! {
        <div class="halves">
            <PanelCard panel={table} class="standings" {on_gesture} {rows} />
            <PanelCard panel={chart} class="lead" />
            if setups.len() > 1 {
                <Differences {algorithms} baseline={chosen} />
            }
            { histogram::card(setups[chosen].algorithm, &sampling) }
            <PanelCard
                panel={edge_probabilities(
                    &instance.graph,
                    setups[chosen],
                    values[chosen].current().map(|known| &**known),
                )}
                class="lines"
            />
        </div>
    }
}
