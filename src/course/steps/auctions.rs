//! The steps of AdWords that play on graphs of their own: the two small auctions that defeat greedy
//! and Balance, and the race on a generated log.

use super::allocation::{Allocation, lp};
use crate::course::cases::written;
use crate::course::prelude::*;
use crate::model::{Instance, Refusal};

/// The budget of both advertisers in a small auction.
const BUDGET: f64 = 10.0;
/// How many advertisers the race has.
const RACERS: usize = 5;
/// The most points on a line of the race.
const POINTS: usize = 100;

/// Stride and Trek with these bids, and a log in which each keyword comes so many times in a row.
pub(crate) fn market(
    bids: &[(&str, &str, f64)],
    runs: &[(&str, usize)],
) -> Result<Instance, Refusal> {
    let edge =
        |(u, v, bid)| format!(r#"{{"offline": "{u}", "online": "{v}", "p": 1, "weight": {bid}}}"#);
    let file = format!(
        r#"{{"version": 2, "online": [{}], "edges": [{}], "arrivals": [{}],
            "offline": [{{"id": "Stride", "budget": {BUDGET}}}, {{"id": "Trek", "budget": {BUDGET}}}]}}"#,
        joined(runs.iter().map(|(id, _)| format!(r#"{{"id": "{id}"}}"#)), ","),
        joined(bids.iter().copied().map(edge), ","),
        joined(runs.iter().flat_map(|&(id, count)| vec![format!(r#""{id}""#); count]), ","),
    );
    written(&file)
}

/// Ten queries for shoes, on which Stride bids 1 and Trek `bid`.
pub(crate) fn shoes(bid: f64) -> Result<Instance, Refusal> {
    market(&[("Stride", "shoes", 1.0), ("Trek", "shoes", bid)], &[("shoes", 10)])
}

/// The same, followed by ten queries for boots, on which only Stride bids.
pub(crate) fn shoes_then_boots(bid: f64) -> Result<Instance, Refusal> {
    let bids = [("Stride", "shoes", 1.0), ("Trek", "shoes", bid), ("Stride", "boots", 1.0)];
    market(&bids, &[("shoes", 10), ("boots", 10)])
}

/// The page on which `algorithm` earns `value` where `opt` is possible. The tick compares both with
/// a run and with the LP.
fn failure(
    scenario: &Scenario,
    instance: &Instance,
    algorithm: Algorithm,
    [value, opt]: [f64; 2],
    answer: Answer,
) -> PageResult {
    let scenario = scenario.on(instance).using(scenario.or_twisted(algorithm), Arrival::Fixed);
    let run = Allocation::new(&scenario)?;
    let (earned, lp) = (run.value(), lp(&scenario)?);
    let (picture, slider) = run.playing(&scenario, false);
    let numbers = format!(
        "\\frac{{{}}}{{{}}} {} {}",
        short(earned),
        short(lp),
        if equal(earned / lp, value / opt) { '≈' } else { '≠' },
        n3(value / opt)
    );
    let graph = &instance.graph;
    let bid = n2(graph.edges[1].w);
    let mut queries = Table::new(["Queries", "Stride bids", "Trek bids"]);
    for v in graph.online() {
        let bid =
            |u: Offline| graph.find_edge(u, v).map_or("no bid".into(), |e| n2(graph.edges[e].w));
        queries.row(
            [format!("{} for {v}", graph.rates[v])].into_iter().chain(graph.offline().map(bid)),
        );
    }
    let holds = equal(earned, value) && equal(lp, opt);
    Ok(page!(numbers, holds; bid, value = short(value), opt = short(opt))
        .show("What is left of the budgets", picture)
        .posing("The first query", run.during(0, false))
        .posing("All queries, in order", queries)
        .touring(run.tour())
        .asking(answer)
        .with(slider)
        .about(instance))
}

/// Greedy spends the budget that the later queries need.
pub(crate) fn greedy_fails(scenario: &Scenario) -> PageResult {
    let bid = 0.9;
    let opt = BUDGET * (1.0 + bid);
    let answer = Answer::number(BUDGET, "10 · 1 + 10 · 0")
        .slip(opt, "That is OPT. Who gets the queries for shoes?");
    failure(scenario, &shoes_then_boots(bid)?, Algorithm::StochasticGreedy, [BUDGET, opt], answer)
        .map(Page::alike_in_every_case)
}

/// Balance sells to a very low bid.
pub(crate) fn balance_fails(scenario: &Scenario) -> PageResult {
    let bid = scenario.vary(&[0.1, 0.05, 0.02]);
    let value = 1.0 + (BUDGET - 1.0) * bid;
    let answer = Answer::number(value, format!("1 + 9 · {bid}"))
        .slip(5.0 + 5.0 * bid, "Balance does not alternate. It compares the money that is left.");
    failure(scenario, &shoes(bid)?, Algorithm::Balance, [value, BUDGET], answer)
}

/// The three algorithms on one generated log. The tick compares greedy and MSVV with their
/// guarantees.
pub(crate) fn race(scenario: &Scenario) -> PageResult {
    let seed = 1 + u64::from(scenario.case);
    let instance = generated(Generator { seed, ..Generator::new(Family::AdWords, RACERS) })?;
    let scenario = scenario.on(&instance);
    let run = |algorithm| Allocation::new(&scenario.using(algorithm, Arrival::Fixed));
    let (greedy, balance, msvv) =
        (run(Algorithm::StochasticGreedy)?, run(Algorithm::Balance)?, run(scenario.algorithm)?);
    let (lp, ratio, end) = (lp(&scenario)?, msvv.filling.ratio(), msvv.arrivals.len());
    let (count, _, slider) = msvv.slider(&scenario);

    let start = Chart::new("queries", "revenue so far").framed((end as f64, lp)).level(
        format!("LP {}", n2(lp)),
        Ink::Bad,
        lp,
    );
    let mut chart = start.clone();
    for (name, ink, run) in [
        ("Greedy", Ink::Text, &greedy),
        ("Balance", Ink::Alpha, &balance),
        ("MSVV", Ink::Critical, &msvv),
    ] {
        let so_far = |count: usize| run.used(count).iter().sum::<f64>();
        let points = (0..count)
            .step_by(end.div_ceil(POINTS))
            .chain([count])
            .map(|count| (count as f64, so_far(count)));
        chart = chart.with(format!("{name} {}", n2(so_far(count))), ink, Style::Line, points);
    }
    let sides = [(greedy.value(), 0.5), (msvv.value(), ratio)];
    let numbers = sides.map(|(value, ratio)| {
        format!("{} {} {} · {}", n2(value), geq(value, ratio * lp), n3(ratio), n2(lp))
    });
    let holds = sides.iter().all(|&(value, ratio)| at_most(ratio * lp, value));
    let [of_greedy, of_balance, of_msvv] =
        [&greedy, &balance, &msvv].map(|run| n3(run.value() / lp));
    let numbers = numbers.join(" \\\\ ");
    Ok(page!(numbers, holds; queries = end)
        .remarking(format!(
            "As fractions of the LP, greedy earns {of_greedy}, Balance \
            {of_balance} and MSVV {of_msvv}."
        ))
        .show("The race", chart)
        .touring(msvv.tour())
        .show("What MSVV has left of the budgets", msvv.with_alpha(msvv.after(count)))
        .with(slider)
        .about(&instance))
}
