//! The command that checks the counterexample to Conjecture 4.1.

use super::arguments::RefuteArgs;
use super::output::Report;
use super::{Failure, progress};
use crate::analysis::evaluation::sampling::sample_on_all_cores;
use crate::experiments::Scouts;
use crate::experiments::refutation::{self, Side};
use crate::model::interval_text::outward_beside;
use crate::model::{fixed, short};
use serde_json::json;

/// The graph's parameters, from --size and --layout.
fn scouts(command: &RefuteArgs) -> Result<Scouts, &'static str> {
    let usual = Scouts { has_rare_edges: !command.without_rare_edges, ..Scouts::new(command.size) };
    let layout: Vec<usize> = command.layout.iter().map(|&count| count.into()).collect();
    match layout[..] {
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

/// The command `refute`: samples DPGreedy, and says on which side of the threshold it lies.
pub(super) fn refute(command: &RefuteArgs) -> Result<Report, Failure> {
    let &RefuteArgs { trials, risk, seed, .. } = command;
    if !(risk > 0.0 && risk < 1.0) {
        return Err("--risk must be a probability above 0 and below 1, such as 1e-6".into());
    }
    let graph = scouts(command)?.graph();
    let tally = sample_on_all_cores(&graph, refutation::subject(), seed, trials, &|done| {
        progress::sampled(done.into(), trials.into())
    })?;
    let opt = refutation::diagonal(&graph);
    let threshold = refutation::threshold(&graph);
    let mean = tally.mean();
    let (low, high) = tally.watched(risk);
    let (side, verdict) = match Side::of((low, high), threshold) {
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
        "opt_at_least": opt, "line": threshold, "value": mean, "low": low, "high": high,
        "trials": trials, "risk": risk, "seed": seed, "side": side,
    });
    let [low, high, threshold] = outward_beside(low, high, threshold);
    let row =
        vec![fixed(opt, 3), threshold, fixed(mean, 2), low, high, trials.to_string(), side.into()];
    Ok(Report::new(json, &["opt at least", "line", "mean", "low", "high", "trials", "side"], [row])
        .saying(verdict))
}
