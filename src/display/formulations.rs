//! Each LP as a formula, in our notation and with the paper's numbers.

use crate::display::figures::Table;
use crate::lp::Bound;
use crate::model::{Arrival, Graph, Rule, Rules};

/// The LP's name, a note on its variables, and a table of its objective and constraints with what
/// each says.
pub(crate) fn formulation(
    graph: &Graph,
    bound: Bound,
    arrival: Arrival,
) -> (String, String, Table) {
    let is_iid = graph.has_types(arrival);
    let rules = graph.rules();
    let (x, mass, times) = if is_iid { ("f", "r_v", "r_v\\,") } else { ("x", "1", "") };
    let means = if is_iid { "the expected number of times" } else { "the probability" };
    let row = |formula: String, meaning: &str| [format!("${formula}$"), meaning.to_owned()];
    let objective =
        row(format!("max \\sum_{{u,v}} w_{{u v}} p_{{u v}} {x}_{{u v}}"), "the expected weight");
    let matches = format!("\\sum_v p_{{u v}} {x}_{{u v}}");
    let mut offline = Vec::new();
    if graph.initial.iter().all(|u| u.matches == 1.0) {
        offline.push(row(format!("{matches} ≤ 1"), "each $u$ is matched at most once"));
    } else if graph.initial.iter().any(|u| u.matches.is_finite()) {
        offline.push(row(format!("{matches} ≤ c_u"), "$u$ keeps to its capacity, if it has one"));
    }
    if rules.has(Rule::Budget) {
        let spending = format!("\\sum_v w_{{u v}} p_{{u v}} {x}_{{u v}} ≤ B_u");
        offline.push(row(spending, "$u$ keeps to its budget, if it has one"));
    }
    if rules.has(Rule::OfflinePatience) {
        let probes = format!("\\sum_v {x}_{{u v}} ≤ t_u");
        offline.push(row(probes, "$u$ keeps to its patience, if it has one"));
    }
    let allowed = if rules.has(Rule::ProbeCosts) {
        "$v$ picks one list $L$ within its patience and its probe budget"
    } else {
        "$v$ picks one list $L$ of at most $ℓ_v$ vertices"
    };
    let reached = if rules.has(Rule::Leaving) {
        "$q$: all before $u$ in $L$ are inactive, and $v$ has not left"
    } else {
        "$q$: all before $u$ in $L$ are inactive"
    };
    let old = [
        row(format!("\\sum_u {x}_{{u v}} ≤ {times}ℓ_v"), "each $v$ keeps to its patience"),
        row(format!("\\sum_u p_{{u v}} {x}_{{u v}} ≤ {mass}"), "each $v$ is matched at most once"),
        row(format!("{x}_{{u v}} ≤ {mass}"), "no edge is probed twice"),
    ];
    let lists = [
        row(format!("\\sum_L λ_v(L) ≤ {mass}"), allowed),
        row(format!("{x}_{{u v}} = \\sum_L λ_v(L)\\,q(L, u)"), reached),
    ];
    let trials = [
        row(format!("\\sum_u y^i_{{u v}} ≤ {mass}"), "trial $i$ holds at most one probe"),
        row(format!("\\sum_i y^i_{{u v}} ≤ {mass}"), "an edge gets at most one trial"),
        row(
            format!("{x}_{{u v}} = \\sum_i (1 − p_v)^{{i−1}} y^i_{{u v}}"),
            "trial $i$ needs $i − 1$ failures first",
        ),
    ];
    let edge_note = format!("${x}_{{u v}}$ is {means} that $v$ probes $u$.");
    let (names, note, rows): ([&str; 2], String, Vec<[String; 2]>) = match bound {
        Bound::Old if graph.has_unit_patience() => (
            ["LP-standard, (4.1) to (4.3)", "LP-old-iid at patience 1"],
            edge_note,
            vec![row(format!("\\sum_u {x}_{{u v}} ≤ {mass}"), "each $v$ makes one probe")],
        ),
        Bound::Old => (
            ["LP-patience-old, (4.12) to (4.15)", "LP-old-iid, (8.1) to (8.4)"],
            edge_note,
            old.to_vec(),
        ),
        Bound::Dp => {
            let mut rows = old.to_vec();
            rows.push(row(
                "\\sum_{u ∈ R} w p x ≤ OPT(v, R)".into(),
                "for every set $R$, $v$ earns no more than it could alone",
            ));
            let note = edge_note + " A subset constraint is added only once it is violated.";
            (["LP-DP, (4.17) to (4.21)", "LP-DP"], note, rows)
        }
        Bound::New => (
            ["LP-patience-new, (5.6) to (5.10)", "LP-new-iid, (8.5) to (8.9)"],
            format!(
                "$λ_v(L)$ is {means} that $v$ follows list $L$. The paper’s variable for a prefix \
                 is the sum over lists that start with it."
            ),
            lists.to_vec(),
        ),
        Bound::Uniform => (
            ["LP-uniform, (5.15) to (5.18)", "LP-uni-iid, with (A.10) for (8.16)"],
            format!(
                "$y^i_{{u v}}$ is {means} that $v$ reserves trial $i$ for $u$. Unlike the printed \
                 variable it is defined at $p = 1$."
            ),
            trials.to_vec(),
        ),
        Bound::Mixed => (
            ["LP-mixed, (A.1) to (A.8)", "LP-mixed-iid, (A.9) to (A.16)"],
            "A vertex with one probability has trials $y$; any other has lists $λ$.".into(),
            [&trials[..], &lists].concat(),
        ),
        Bound::DualStandard => {
            let rows = [
                row(format!("min \\sum_u α_u + \\sum_v {times}β_v"), "the dual objective"),
                row(
                    "p_{u v} α_u + β_v ≥ w_{u v} p_{u v}".into(),
                    "the dual constraint of each edge",
                ),
                row("α_u ≥ 0, \\quad β_v ≥ 0".into(), "no dual variable is negative"),
            ];
            (
                ["LP-dual-standard, (4.4) to (4.6)", "The dual of LP-old-iid at patience 1"],
                "These are the optimal α and β. The proof of Theorem 4.1 builds feasible ones \
                 from a run."
                    .into(),
                rows.to_vec(),
            )
        }
    };
    let mut table = Table::new(["Constraint or objective", "What it says"]);
    let signs = match bound {
        Bound::New => "λ_v(L)".into(),
        Bound::Uniform => "y^i_{u v}".into(),
        Bound::Mixed => "y^i_{u v}, λ_v(L)".into(),
        _ => format!("{x}_{{u v}}"),
    };
    let is_primal = bound != Bound::DualStandard;
    if is_primal {
        table.row(objective);
        for cells in offline {
            table.row(cells);
        }
    }
    for cells in rows {
        table.row(cells);
    }
    if is_primal {
        table.row(row(format!("{signs} ≥ 0"), "no variable is negative"));
    }
    let [name, iid_name] = names;
    let mut name = if is_iid { iid_name } else { name }.to_owned();
    if rules.has(Rule::Log) {
        name += ", with the log’s counts as rates";
    }
    let added = rules.without(Rules::LOG);
    if !added.is_empty() {
        name += &format!(", extended to {added}");
    }
    let rates = if rules.has(Rule::Log) { " $r_v$ is how often the log has $v$." } else { "" };
    (name, note + rates, table)
}
