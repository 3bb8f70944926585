//! One LP: its formulation, this instance's rows and variables, and the certificate of its optimum.

use crate::figures::{Cell, Chart, Ink, Panel, Picture, Style, Table, Tone};
use crate::lp::{Bound, Line, Report};
use crate::markup::plural;
use crate::model::{EdgeId, Refusal, fixed, grouped, short};
use crate::story::formulations;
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
fn lines(head: [&str; 4], lines: &[Line], keep: impl Fn(&Line) -> bool) -> Rc<Table> {
    let mut table = Table::new(head);
    for line in lines.iter().filter(|line| keep(line)) {
        let amount = Cell { tone: Tone::chosen_if(line.amount > 0.0), ..short(line.amount).into() };
        table
            .row([line.meaning.clone().into(), short(line.slack).into(), amount, format!("${}$", line.formula).into()])
            .about(line.refs.clone());
    }
    Rc::new(table)
}

fn certificate(report: &Report, bound: Bound) -> String {
    let verdict = if report.quantity.as_exact().is_some() { "{+|✓ Verified.}" } else { "*A proved range.*" };
    let (low, high) = (fixed(report.solution_value, 6), fixed(report.price_value, 6));
    let rest = if bound == Bound::Dp && report.quantity.as_exact().is_none() {
        format!(" Not every subset row could be tried, so LP-DP is {}.", report.quantity.label(4))
    } else {
        String::new()
    };
    let slackness = if report.slackness <= 2e-7 * report.price_value {
        "0 to within rounding".into()
    } else {
        short(report.slackness)
    };
    format!(
        "{verdict} Checked without the solver, the solution is feasible and earns *{low}*, and the \
         prices prove that none earns over *{high}*.{rest} *Complementary slackness:* only rows without \
         slack have a price. The sum of slack × price is {slackness}."
    )
}

fn closing(report: &Report) -> Panel {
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
    let chart = Chart { is_counted: true, ..Chart::new("round of column generation", "expected weight") };
    let chart = chart
        .with("upper bound, from prices", Ink::Flow, Style::Dotted, rounds().map(|(round, at)| (at, round.high)))
        .with("best mix of the lists so far", Ink::GoodMid, Style::Dotted, rounds().map(|(round, at)| (at, round.low)));
    let used = plural(report.used_variables, "list", "lists");
    Panel::new("The bounds close in", chart.zoomed()).captioned(format!(
        "Written out, LP-new has *{}* variables here. This solution needs *{used}*.",
        grouped(report.written_variables)
    ))
}

#[derive(Properties, PartialEq)]
pub struct OpenedProps {
    pub report: Same<Result<Report, Refusal>>,
}

#[function_component]
pub fn Opened(OpenedProps { report }: &OpenedProps) -> Html {
    let store = use_store();
    let (bound, is_dual) = (store.settings.bound, store.settings.bound == Bound::DualStandard);
    let tables = use_memo(report.clone(), |report| {
        let (rows, variables) =
            report.0.as_ref().as_ref().map_or((&[][..], &[][..]), |report| (&report.rows[..], &report.variables[..]));
        [
            lines(
                if is_dual {
                    ["α or β of", "Slack", "Value", "Its row in LP-standard"]
                } else {
                    ["Meaning", "Slack", "Price", "Row"]
                },
                rows,
                |line| !line.is_subset,
            ),
            lines(["Subset", "Slack", "Price", "Row"], rows, |line| line.is_subset && line.slack == 0.0),
            lines(
                if is_dual { ["Edge", "Slack", "x", "Constraint"] } else { ["Meaning", "Loss", "Value", "Variable"] },
                variables,
                |_| true,
            ),
        ]
    });
    let Ok(report) = &**report else { return Html::default() };
    let grid = |title: String, table: &Rc<Table>, caption: &str| {
        let body = html! {
            <>
                <Grid table={table.clone()} names={Same(store.names.clone())} label={title.clone()} />
                <p class="caption">{ caption }</p>
            </>
        };
        card("lines", title, Html::default(), body)
    };
    let cut = if report.rows.len() < report.row_count { " Only rows with a price are listed." } else { "" };
    let merged = if report.merged { " Identical online vertices share the rows of the first of them." } else { "" };
    let (columns, about_columns) = if is_dual {
        ("The dual’s constraints", "Only an edge whose constraint has no slack is probed.")
    } else {
        ("Variables", "Loss is how far the prices exceed what a variable earns. Only those without loss are used.")
    };
    let flows = report.probes.iter().enumerate().filter(|(_, x)| **x > 1e-9).map(|(e, &x)| (EdgeId(e), x));
    let picture = (Picture::fits(&store.instance.graph) && flows.clone().count() <= MOST_BANDS)
        .then(|| Picture::whole(&store.instance, store.settings.arrival).bare().with_flows(flows));
    html! {
        <>
            <div class="column">
                { formulation(&store) }
                { grid(
                    format!("This graph’s rows: {}", grouped(report.row_count as f64)),
                    &tables[0],
                    &format!("Slack is unused room. A price is what one more unit of room would earn.{cut}{merged}"),
                ) }
                if bound == Bound::Dp {
                    { grid(
                        format!("Subsets that bind: {}", tables[1].rows.len()),
                        &tables[1],
                        "These were added because a solution broke them, and have no slack now.",
                    ) }
                }
                { grid(format!("{columns}: {}", grouped(report.variable_count as f64)), &tables[2], about_columns) }
            </div>
            <div class="column pinned">
                if let Some(picture) = picture {
                    <PanelCard panel={Panel::new("The solution: how often each edge is probed", picture)} />
                }
                { card(
                    "",
                    "Certificate",
                    Html::default(),
                    html! { <p>{rich(&certificate(report, bound), &store.names)}</p> },
                ) }
                if bound == Bound::New { <PanelCard panel={closing(report)} /> }
            </div>
        </>
    }
}
