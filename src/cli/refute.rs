//! The command that checks the counterexample to Conjecture 4.1.

use super::arguments::Refute;
use super::output::Report;
use super::{Failure, progress};
use crate::analysis::evaluation::sampling::sample_on_all_cores;
use crate::experiments::Scouts;
use crate::experiments::refutation::{self, Side};
use crate::model::interval_text::outward_beside;
use crate::model::{fixed, short};
use serde_json::json;

fn scouts(command: &Refute) -> Result<Scouts, &'static str> {
    let usual = Scouts { has_rare_edges: !command.without_rare_edges, ..Scouts::new(command.size) };
    match command.layout.iter().map(|&count| count.into()).collect::<Vec<usize>>()[..] {
        [] => Ok(usual),
        [gadgets, scouts, gate, first_signal]
            if gate <= first_signal && first_signal + gadgets * (scouts + 1) <= usual.rungs =>
        {
            Ok(Scouts { gadgets, scouts, gate, first_signal, ..usual })
        }
        _ => Err("--layout takes four numbers. The gate, the signals and the scouts must fit \
                  within --size, in that order."),
    }
}

pub(super) fn refute(command: &Refute) -> Result<Report, Failure> {
    let &Refute { trials, risk, seed, .. } = command;
    if !(risk > 0.0 && risk < 1.0) {
        return Err("--risk must be a probability above 0 and below 1, such as 1e-6".into());
    }
    let graph = scouts(command)?.graph();
    let tally = sample_on_all_cores(&graph, refutation::subject(), seed, trials, &|done| {
        progress::sampled(done, trials)
    })?;
    let (opt, line, mean, (low, high)) = (
        refutation::diagonal(&graph),
        refutation::threshold(&graph),
        tally.mean(),
        tally.watched(risk),
    );
    let (side, verdict) = match Side::of((low, high), line) {
        Side::Below => (
            "below",
            format!(
                "The confidence interval is below the conjectured lower bound (the column \
                 “line”): Conjecture 4.1 fails, with an error probability of at most {}.",
                short(risk)
            ),
        ),
        Side::Across => (
            "across",
            "The confidence interval contains the conjectured lower bound (the column “line”). \
             More --trials may decide the question."
                .into(),
        ),
        Side::Above => (
            "above",
            "The confidence interval is above the conjectured lower bound (the column “line”), so \
             this sample shows no counterexample."
                .into(),
        ),
    };
    let json = json!({
        "opt_at_least": opt, "line": line, "value": mean, "low": low, "high": high,
        "trials": trials, "risk": risk, "seed": seed, "side": side,
    });
    let [floor, ceiling, line] = outward_beside(low, high, line);
    let row =
        vec![fixed(opt, 3), line, fixed(mean, 2), floor, ceiling, trials.to_string(), side.into()];
    Ok(Report::new(json, &["opt at least", "line", "mean", "low", "high", "trials", "side"], [row])
        .saying(verdict))
}
