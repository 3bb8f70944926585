//! One LP: its formulation, this instance's rows and variables, and the certificate of its optimum.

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

pub fn formulation(store: &Store) -> Html {
    let (name, note, table) = formulations::formulation(
        store.settings.bound,
        store.settings.arrival,
        store.instance.graph.has_unit_patience(),
    );
    html! { <PanelCard panel={Panel::new(name, table).captioned(note)} class="prose" /> }
}

/// The lines with a price or a value are marked.
fn lines(head: [&str; 4], lines: &[ReportEntry], keep: impl Fn(&ReportEntry) -> bool) -> Rc<Table> {
    let mut table = Table::new(head);
    for line in lines.iter().filter(|line| keep(line)) {
        let amount =
            TableCell { tone: Tone::chosen_if(line.amount > 0.0), ..short(line.amount).into() };
        table
            .row([
                line.meaning.clone().into(),
                short(line.slack).into(),
                amount,
                format!("${}$", line.formula).into(),
            ])
            .about(line.refs.clone());
    }
    Rc::new(table)
}

fn certificate(report: &LpReport, bound: Bound) -> String {
    let verdict = if report.quantity.as_exact().is_some() {
        "{+|✓ Verified.}"
    } else {
        "*A proved range.*"
    };
    let (low, high) = (fixed(report.solution_value, 6), fixed(report.price_value, 6));
    let rest = if bound == Bound::Dp && report.quantity.as_exact().is_none() {
        format!(
            " Not every subset constraint could be checked, so LP-DP is {}.",
            report.quantity.label(4)
        )
    } else {
        String::new()
    };
    let slackness = if report.slackness <= 2e-7 * report.price_value {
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

fn closing(report: &LpReport) -> Panel {
    let stride = report.history.len() / 300 + 1;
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
        grouped(report.written_variables)
    ))
}

#[derive(Properties, PartialEq)]
pub struct OpenedProps {
    pub report: Same<Result<LpReport, Refusal>>,
}

#[function_component]
pub fn Opened(OpenedProps { report }: &OpenedProps) -> Html {
    let store = use_store();
    let (bound, is_dual) = (store.settings.bound, store.settings.bound == Bound::DualStandard);
    let tables = use_memo(report.clone(), |report| {
        let (rows, variables) = report
            .0
            .as_ref()
            .as_ref()
            .map_or((&[][..], &[][..]), |report| (&report.rows[..], &report.variables[..]));
        [
            lines(
                if is_dual {
                    ["α or β of", "Slack", "Value", "Primal constraint"]
                } else {
                    ["Meaning", "Slack", "Dual", "Constraint"]
                },
                rows,
                |line| !line.is_subset,
            ),
            lines(["Subset", "Slack", "Dual", "Constraint"], rows, |line| {
                line.is_subset && line.slack == 0.0
            }),
            lines(
                if is_dual {
                    ["Edge", "Slack", "x", "Constraint"]
                } else {
                    ["Meaning", "Dual slack", "Value", "Variable"]
                },
                variables,
                |_| true,
            ),
        ]
    });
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
    let cut = if report.rows.len() < report.row_count {
        " Only constraints with a positive dual variable are listed."
    } else {
        ""
    };
    let merged = if report.merged {
        " Identical online vertices are merged, and share the constraints of the first of them."
    } else {
        ""
    };
    let (columns, about_columns) = if is_dual {
        (
            "The dual’s constraints",
            "By complementary slackness, an edge is probed only if its dual constraint is tight.",
        )
    } else {
        (
            "Variables",
            "Each variable has a dual constraint. By complementary slackness, the variable can be \
             positive only if that constraint has no slack.",
        )
    };
    let flows =
        report.probes.iter().enumerate().filter(|(_, x)| **x > 1e-9).map(|(e, &x)| (EdgeId(e), x));
    let picture = (Picture::fits(&store.instance.graph) && flows.clone().count() <= MOST_BANDS)
        .then(|| Picture::whole(&store.instance, store.settings.arrival).bare().with_flows(flows));
    html! {
        <>
            <div class="column">
                { formulation(&store) }
                { grid(
                    format!("Constraints: {}", grouped(report.row_count as f64)),
                    &tables[0],
                    &format!("A constraint’s slack is its right side minus its left side. Its dual variable can be \
                         read as a price: raising the right side gains at most that much per unit.{cut}{merged}"),
                ) }
                if bound == Bound::Dp {
                    { grid(
                        format!("Tight subset constraints: {}", tables[1].rows.len()),
                        &tables[1],
                        "Each of these was added because an earlier solution violated it, and it now holds with \
                         equality.",
                    ) }
                }
                { grid(format!("{columns}: {}", grouped(report.variable_count as f64)), &tables[2], about_columns) }
            </div>
            <div class="column pinned">
                if let Some(picture) = picture {
                    <PanelCard
                        panel={Panel::new("The solution: each edge’s probability of being probed", picture)}
                    />
                }
                { card(
                    "",
                    "Certificate",
                    Html::default(),
                    html! { <p>{rich(&certificate(report, bound), &store.names)}</p> },
                ) }
                if bound == Bound::New {
                    <PanelCard panel={closing(report)} />
                }
            </div>
        </>
    }
}
