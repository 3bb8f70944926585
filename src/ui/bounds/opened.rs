//! One LP: its formulation, this instance's constraints and variables, and the certificate of its
//! optimum.

use crate::display::figures::{Chart, Ink, Panel, Picture, Style, Table, TableCell, Tone};
use crate::display::formulations;
use crate::display::lp_report::{LpReport, ReportEntry};
use crate::display::markup::plural;
use crate::lp::Bound;
use crate::model::{EdgeId, Refusal, fixed, grouped, short};
use crate::ui::state::{Same, Store, use_store};
use crate::ui::widgets::{Grid, PanelCard, card, rich};
use std::rc::Rc;
use yew::prelude::*;

/// More bands than this would be one blot.
const MOST_BANDS: usize = 100;
/// An edge gets a band only if it is probed with a greater probability than this.
const LEAST_FLOW: f64 = 1e-9;
/// Up to this fraction of the dual objective, a violation of complementary slackness is put down
/// to floating-point error.
const SLACKNESS_TOLERANCE: f64 = 2e-7;
/// The chart of column generation skips rounds, so as to show no more than this many.
const MOST_ROUNDS: usize = 300;

/// The card that states the chosen LP in symbols. It needs no solution.
pub fn formulation(store: &Store) -> Html {
    let (name, note, table) = formulations::formulation(
        &store.instance.graph,
        store.settings.bound,
        store.settings.arrival,
    );
    html! { <PanelCard panel={Panel::new(name, table).captioned(note)} class="prose" /> }
}

/// A table of the entries that `keep` accepts. A positive dual variable or value is marked.
fn entry_table(
    head: [&str; 4],
    entries: &[ReportEntry],
    keep: impl Fn(&ReportEntry) -> bool,
) -> Rc<Table> {
    let mut table = Table::new(head);
    for entry in entries.iter().filter(|entry| keep(entry)) {
        let amount =
            TableCell { tone: Tone::chosen_if(entry.amount > 0.0), ..short(entry.amount).into() };
        table
            .row([
                entry.meaning.clone().into(),
                short(entry.slack).into(),
                amount,
                format!("${}$", entry.formula).into(),
            ])
            .about(entry.refs.clone());
    }
    Rc::new(table)
}

/// Markup that says what the primal and the dual solution prove.
fn certificate(report: &LpReport, bound: Bound) -> String {
    let verdict = if report.quantity.as_exact().is_some() {
        "{+|✓ Verified.}"
    } else {
        "*A proved range.*"
    };
    let (low, high) = (fixed(report.primal_objective, 6), fixed(report.dual_objective, 6));
    let rest = if bound == Bound::Dp && report.quantity.as_exact().is_none() {
        format!(
            " Not every subset constraint could be checked, so LP-DP is {}.",
            report.quantity.label(4)
        )
    } else {
        String::new()
    };
    let slackness = if report.slackness <= SLACKNESS_TOLERANCE * report.dual_objective {
        "0, up to floating-point error".into()
    } else {
        short(report.slackness)
    };
    format!(
        "{verdict} A check that is independent of the solver shows that the primal solution is \
         feasible and has value *{low}*. By weak duality, the dual solution proves that no \
         feasible solution exceeds *{high}*.{rest} *Complementary slackness:* at an optimum, only \
         a tight constraint can have a positive dual variable. Here the sum of slack × dual \
         variable is {slackness}."
    )
}

/// The lower and upper bound after each round. Of three or more rounds, the first is left out.
fn column_generation_chart(report: &LpReport) -> Panel {
    let stride = report.history.len() / MOST_ROUNDS + 1;
    let rounds = || {
        report
            .history
            .iter()
            .zip(1..)
            .skip(usize::from(report.history.len() > 2))
            .step_by(stride)
            .map(|(round, at)| (round, f64::from(at)))
    };
    let chart =
        Chart { is_counted: true, ..Chart::new("round of column generation", "expected weight") };
    let chart = chart
        .with(
            "upper bound, from the dual",
            Ink::Flow,
            Style::Dotted,
            rounds().map(|(round, at)| (at, round.high)),
        )
        .with(
            "best solution so far",
            Ink::GoodMid,
            Style::Dotted,
            rounds().map(|(round, at)| (at, round.low)),
        );
    let used = plural(report.used_variables, "list", "lists");
    Panel::new("Column generation closes the gap", chart.zoomed()).captioned(format!(
        "Written out in full, LP-new has *{}* variables on this graph. This solution uses \
         *{used}*.",
        report.written_variables.map_or_else(|| "a great many".into(), grouped)
    ))
}

/// The tables of one report. They are empty if the LP was refused.
struct Tables {
    constraints: Rc<Table>,
    /// Those of LP-DP's subset constraints that have no slack.
    tight_subsets: Rc<Table>,
    variables: Rc<Table>,
}

impl Tables {
    fn new(report: &Result<LpReport, Refusal>, is_dual: bool) -> Self {
        let (constraints, variables): (&[ReportEntry], &[ReportEntry]) = match report {
            Ok(report) => (&report.constraints, &report.variables),
            Err(_) => (&[], &[]),
        };
        let (constraint_head, variable_head) = if is_dual {
            (
                ["α or β of", "Slack", "Value", "Primal constraint"],
                ["Edge", "Slack", "x", "Constraint"],
            )
        } else {
            (
                ["Meaning", "Slack", "Dual", "Constraint"],
                ["Meaning", "Dual slack", "Value", "Variable"],
            )
        };
        let subset_head = ["Subset", "Slack", "Dual", "Constraint"];
        let is_tight_subset = |entry: &ReportEntry| entry.is_subset && entry.slack == 0.0;
        Self {
            constraints: entry_table(constraint_head, constraints, |entry| !entry.is_subset),
            tight_subsets: entry_table(subset_head, constraints, is_tight_subset),
            variables: entry_table(variable_head, variables, |_| true),
        }
    }
}

#[derive(Properties, PartialEq)]
pub struct OpenedProps {
    pub report: Same<Result<LpReport, Refusal>>,
}

/// The two columns about a solved LP: its tables, and its solution with the certificate.
#[function_component]
pub fn Opened(OpenedProps { report }: &OpenedProps) -> Html {
    let store = use_store();
    let bound = store.settings.bound;
    let is_dual = bound == Bound::DualStandard;
    let tables = use_memo(report.clone(), |report| Tables::new(report, is_dual));
    let Ok(report) = &**report else { return Html::default() };
    let grid = |title: String, table: &Rc<Table>, caption: &str| {
        let body = html! {
            <>
                <Grid
                    table={table.clone()}
                    names={Same(store.names.clone())}
                    label={title.clone()}
                />
                <p class="caption">{ caption }</p>
            </>
        };
        card("lines", title, Html::default(), body)
    };
    let cut = if report.constraints.len() < report.constraint_count {
        " Only constraints with a positive dual variable are listed."
    } else {
        ""
    };
    let merged = if report.merged {
        " Identical online vertices are merged, and share the constraints of the first of them."
    } else {
        ""
    };
    let (variables_title, about_variables) = if is_dual {
        (
            "The dual’s constraints",
            "By complementary slackness, an edge is probed only if its dual constraint is tight.",
        )
    } else {
        (
            "Variables",
            "Each variable has a dual constraint. By complementary slackness, the variable can be \
             positive only if that constraint has no slack. A solver may leave a trace of both.",
        )
    };
    let flows = report
        .probes
        .iter()
        .enumerate()
        .filter(|(_, x)| **x > LEAST_FLOW)
        .map(|(e, &x)| (EdgeId(e), x));
    let is_drawable = Picture::fits(&store.instance.graph) && flows.clone().count() <= MOST_BANDS;
    let solution = is_drawable.then(|| {
        let picture =
            Picture::whole(&store.instance, store.settings.arrival).bare().with_flows(flows);
        let title = if picture.has_types {
            "The solution: each edge’s expected number of probes"
        } else {
            "The solution: each edge’s probability of being probed"
        };
        Panel::new(title, picture)
    });
    let in_use =
        if bound == Bound::New { " Only the lists that the solution uses are shown." } else { "" };
    let about_constraints = format!(
        "A constraint’s slack is its right side minus its left side. Its dual variable can be \
         read as a price: raising the right side gains at most that much per unit.{in_use}{cut}{merged}"
    );
    html! {
        <>
            <div class="column">
                { formulation(&store) }
                { grid(
                    format!("Constraints: {}", grouped(report.constraint_count as f64)),
                    &tables.constraints,
                    &about_constraints,
                ) }
                if bound == Bound::Dp {
                    { grid(
                        format!("Tight subset constraints: {}", tables.tight_subsets.rows.len()),
                        &tables.tight_subsets,
                        "Each of these was added because an earlier solution violated it, and it \
                         now holds with equality.",
                    ) }
                }
                { grid(
                    format!("{variables_title}: {}", grouped(report.variable_count as f64)),
                    &tables.variables,
                    about_variables,
                ) }
            </div>
            <div class="column pinned">
                if let Some(panel) = solution {
                    <PanelCard {panel} />
                }
                { card(
                    "",
                    "Certificate",
                    Html::default(),
                    html! { <p>{rich(&certificate(report, bound), &store.names)}</p> },
                ) }
                if bound == Bound::New {
                    <PanelCard panel={column_generation_chart(report)} />
                }
            </div>
        </>
    }
}
