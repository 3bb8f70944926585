//! The prophet inequality (Krengel and Sucheston), by a threshold (Samuel-Cahn) and the split into
//! revenue and surplus.

use crate::course::prelude::*;
use crate::course::steps::prizes::Row;
use crate::display::figures::Prizes;
use crate::model::{Edge, significant, sort_by_number};

/// The words of its steps are in `prophet_inequality.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "prophet-inequality",
    title: "The prophet inequality",
    subtitle: "Optimal stopping · a threshold",
    blurb: "Among independent prizes with known distributions, one threshold earns half of what \
            a prophet does.",
    after: &[],
    script: include_str!("prophet_inequality.txt"),
    example: "prizes",
    shows_point,
    algorithm: Algorithm::Threshold,
    arrival: Arrival::Fixed,
    needs: &[Hypothesis::OneOfflineVertex],
    steps: &[
        ("play", play),
        ("theorem", theorem),
        ("split", split),
        ("reached", reached),
        ("surplus", surplus),
        ("prophet", prophet),
        ("finish", finish),
        ("tight", tight),
        ("onward", onward),
        BREAK_IT,
        Kind::Beat.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &[],
    breaks: &[Break {
        name: "independence",
        graph: || listed("v1,u,0.5,2,1\nv2,u,0.1,20,1"),
        twist: Twist::SharedEdgeState,
        fails_at: "surplus",
        concludes: "theorem",
        skips: &[],
    }],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::lectures::*;
        &[
            ("play", TAKES_EVERY_PRIZE),
            ("theorem", DEPENDENT_PRIZES),
            ("split", TAKES_EVERY_PRIZE),
            ("reached", STOPS_AT_AN_ABSENT_PRIZE),
            ("prophet", PROPHET_TAKES_ALL),
            ("finish", DEPENDENT_PRIZES),
            ("tight", SHUFFLES_THE_REQUESTS),
            ("onward", ROUNDS_WITHOUT_ATTENUATION),
        ]
    },
};

/// The threshold rejects some prize, and both areas are large enough to see.
fn shows_point(scenario: &Scenario) -> bool {
    let row = Row::new(scenario);
    let threshold = row.prophet / 2.0;
    row.clearing(threshold).count() < row.prizes.len()
        && (0.3..0.8).contains(&row.sell(threshold).sold)
}

/// A number that may be tiny or huge.
fn digits(value: f64) -> String {
    significant(value, 3)
}

/// The threshold on a slider that starts at M / 2.
fn threshold_of(row: &Row) -> (f64, Control) {
    row.slider(row.prophet / 2.0, row.top())
}

/// The learner drags the threshold. The tick compares the best threshold's value with the prophet's.
fn play(scenario: &Scenario) -> PageResult {
    let row = Row::new(scenario);
    let (threshold, slider) = row.slider(0.0, row.top());
    let value = |threshold: f64| row.sell(threshold).value;
    // Only the thresholds at the weights make a difference.
    let mut weights: Vec<f64> = row.prizes.iter().map(|prize| prize.w).collect();
    weights.sort_by(f64::total_cmp);
    let best =
        weights.iter().copied().max_by(|&a, &b| value(a).total_cmp(&value(b))).unwrap_or(0.0);
    let reached = row.sell(best).reached;
    let term = |(prize, &reached): (&Edge, &f64)| {
        format!("{} · {} · {}", digits(reached), digits(prize.p), short(prize.w))
    };
    let terms = row.prizes.iter().zip(&reached).filter(|(prize, _)| prize.w >= best).map(term);
    let answer = Answer::number(value(best), joined(terms, " + \\\\ "))
        .slip(row.prophet, "That is what the prophet earns.");

    let ends =
        [0.0].into_iter().chain(weights.iter().copied()).chain([row.top()]).collect::<Vec<_>>();
    // A threshold between each two weights, and last the best one.
    let mut tour: Vec<f64> = ends
        .windows(2)
        .skip(1)
        .map(|ends| (ends[0] + ends[1]) / 2.0)
        .filter(|middle| !ends.contains(middle))
        .collect();
    tour.push(best);
    let stairs = ends.windows(2).flat_map(|ends| [ends[0], ends[1]].map(|x| (x, value(ends[1]))));
    let chart = Chart::new("threshold T", "E[ALG]")
        .with("", Ink::Good, Style::Line, stairs)
        .level("the prophet", Ink::Text, row.prophet)
        .level("half of that", Ink::Bad, row.prophet / 2.0)
        .marking(threshold, "T", Ink::Critical);
    let title = format!(
        "Drag the threshold. You earn *{}* in expectation, and the prophet {}.",
        n2(value(threshold)),
        n2(row.prophet)
    );
    let numbers = format!(
        "\\text{{best threshold: }} {} {} {}",
        n3(value(best)),
        leq(value(best), row.prophet),
        n3(row.prophet)
    );
    Ok(page!(numbers, at_most(value(best), row.prophet); best = short(best))
        .show(title, row.picture(Some(threshold), false))
        .aside("What each threshold earns", chart)
        .touring(tour)
        .asking(answer)
        .with(slider)
        .explored_first())
}

/// States the theorem. The tick compares the value of the threshold M / 2 with M / 2.
fn theorem(scenario: &Scenario) -> PageResult {
    let row = Row::new(scenario);
    let threshold = row.prophet / 2.0;
    // A stable sort leaves the earlier of two equal prizes in front.
    let mut by_weight = row.prizes.to_vec();
    sort_by_number(&mut by_weight, |edge| -edge.w);
    let (heavier, rest) = by_weight.split_at(scenario.vary(&[1, 2]).min(by_weight.len() - 1));
    let absent = heavier.iter().map(|prize| format!("(1 − {})", short(prize.p)));
    let working = joined(absent.chain([short(rest[0].p)]), " · ");
    let probability = heavier.iter().map(|prize| 1.0 - prize.p).product::<f64>() * rest[0].p;
    let answer = Answer::number(probability, working)
        .slip(rest[0].p, "It is taken only if no heavier prize is present.");
    let mut page = ratio(row.sell(threshold).value, 0.5, row.prophet)
        .show(
            format!("The threshold is half of $M = {}$", digits(row.prophet)),
            row.picture(Some(threshold), false),
        )
        .posing("The prizes", Prizes { focus: Some(rest[0].v), ..row.picture(None, false) })
        .asking(answer);
    page.draft.values.push(("v", rest[0].v.to_string()));
    Ok(page)
}

/// The title of a row whose prizes are split at the threshold.
const SPLIT: &str = "{a|Revenue} below the threshold, and {b|surplus} above it";

/// Splits what is taken into revenue and surplus. The tick compares their sum with the value.
fn split(scenario: &Scenario) -> PageResult {
    let row = Row::new(scenario);
    let (threshold, slider) = threshold_of(&row);
    let selling = row.sell(threshold);
    let sum = selling.sold * threshold + selling.surplus;
    let numbers = format!(
        "{} {} {} · {} + {}",
        n3(selling.value),
        eq(selling.value, sum),
        n3(selling.sold),
        n3(threshold),
        n3(selling.surplus)
    );
    let absent =
        joined(row.clearing(threshold).map(|prize| format!("(1 − {})", short(prize.p))), " · ");
    let answer = Answer::number(
        selling.sold,
        format!("1 − {}", if absent.is_empty() { "1" } else { &absent }),
    )
    .slip(selling.unsold, "That is the probability of no sale.");
    Ok(page!(numbers, equal(selling.value, sum); threshold = digits(threshold))
        .show(SPLIT, row.picture(Some(threshold), true))
        .asking(answer)
        .with(slider))
}

/// Shows the probability of reaching each prize. The tick compares each with 1 − q.
fn reached(scenario: &Scenario) -> PageResult {
    let row = Row::new(scenario);
    let (threshold, slider) = threshold_of(&row);
    let selling = row.sell(threshold);
    let least = selling.reached.iter().copied().fold(1.0, f64::min);
    let chart = Chart::new("prize i, in the order of arrival", "probability")
        .counting(
            "prize i is reached",
            Ink::FlowSoft,
            Style::Columns(0.7),
            selling.reached.iter().copied(),
        )
        .level("no sale at all, 1 − q", Ink::Text, selling.unsold);
    let numbers = format!(
        "\\text{{the last prize: }} {} {} {}",
        n3(least),
        geq(least, selling.unsold),
        n3(selling.unsold)
    );
    Ok(page!(numbers, at_most(selling.unsold, least))
        .show(SPLIT, row.picture(Some(threshold), true))
        .aside("Each prize against the lower bound", chart)
        .with(slider))
}

/// Shows the area above the threshold. The tick compares the expected surplus with (1 − q) times it.
fn surplus(scenario: &Scenario) -> PageResult {
    let row = Row::new(scenario);
    let (threshold, slider) = threshold_of(&row);
    let (selling, area) = (row.sell(threshold), row.area(threshold));
    let bound = selling.unsold * area;
    let numbers = format!(
        "{} {} {} · {}",
        n3(selling.surplus),
        geq(selling.surplus, bound),
        n3(selling.unsold),
        n3(area)
    );
    let term = |prize: &Edge| {
        format!("{} · ({} − {})", short(prize.p), short(prize.w), significant(threshold, 4))
    };
    let terms = joined(row.clearing(threshold).map(term), " + \\\\ ");
    let answer = Answer::number(area, if terms.is_empty() { "0".into() } else { terms });
    Ok(page!(numbers, at_most(bound, selling.surplus); threshold = significant(threshold, 4))
        .show("$A$ is the {b|area above} the threshold", row.picture(Some(threshold), true))
        .asking(answer)
        .with(slider))
}

/// Shows T + A over the prophet, at every T. The tick compares the two.
fn prophet(scenario: &Scenario) -> PageResult {
    let row = Row::new(scenario);
    let (threshold, slider) = threshold_of(&row);
    let (area, bound) = (row.area(threshold), |threshold: f64| threshold + row.area(threshold));
    let chart = Chart::new("threshold T", "expected weight")
        .with("T + A", Ink::Beta, Style::Line, curve(0.0, row.top(), bound))
        .level("the prophet, M", Ink::Text, row.prophet)
        .marking(threshold, "T", Ink::Critical);
    let numbers = format!(
        "{} {} {} + {}",
        n3(row.prophet),
        leq(row.prophet, bound(threshold)),
        n3(threshold),
        n3(area)
    );
    Ok(page!(numbers, at_most(row.prophet, bound(threshold)))
        .show("$A$ is the {b|area above} the threshold", row.picture(Some(threshold), true))
        .aside("The bound holds at every threshold", chart)
        .with(slider))
}

/// Shows revenue and surplus as two areas. The tick compares the value with their sum, at the
/// slider's threshold and at M / 2.
fn finish(scenario: &Scenario) -> PageResult {
    let row = Row::new(scenario);
    let (prophet, half) = (row.prophet, row.prophet / 2.0);
    let (threshold, slider) = row.slider(half, 0.95 * prophet);
    let selling = row.sell(threshold);
    let (q, rest) = (selling.sold, prophet - threshold);
    let [revenue, surplus] = [q * threshold, selling.unsold * rest];
    let name = |name: &str, size: f64| format!("{name} {}", n2(size));
    let block =
        |from: f64, to: f64, height: f64| [(from, 0.0), (from, height), (to, height), (to, 0.0)];
    let chart = Chart::new("probability", "weight")
        .with(name("revenue", revenue), Ink::AlphaSoft, Style::Region, block(0.0, q, threshold))
        .with(name("surplus, at least", surplus), Ink::BetaSoft, Style::Region, block(q, 1.0, rest))
        .framed((1.0, prophet))
        .level(name("half the prophet", half), Ink::Text, half)
        .marking(q, format!("q = {}", n2(q)), Ink::Critical);
    let numbers = format!(
        "{} {} {} + {}",
        n3(selling.value),
        geq(selling.value, revenue + surplus),
        n3(revenue),
        n3(surplus)
    );
    let holds = at_most(revenue + surplus, selling.value) && at_most(half, row.sell(half).value);
    Ok(page!(numbers, holds)
        .show("Two areas that add up to half the prophet, at $T = M/2$", chart)
        .show(SPLIT, row.picture(Some(threshold), true))
        .touring([half / 2.0, 1.5 * half, half])
        .with(slider))
}

/// Shows a certain prize before a rare one. The tick compares the best online policy with 1, and the
/// prophet with 2 − ε.
fn tight(scenario: &Scenario) -> PageResult {
    let (epsilon, slider) =
        scenario.knob((0.02, 0.5, 0.01), scenario.vary(&[0.2, 0.1, 0.25]), |epsilon| {
            format!("ε = {}", n2(epsilon))
        });
    let instance = generated(Generator { epsilon, ..Generator::new(Family::RarePrize, 2) })?;
    let scenario = scenario.on(&instance);
    let (online, row) = (scenario.value(Measure::OnlineOpt)?, Row::new(&scenario));
    let numbers = format!(
        "{} {} 1 \\\\ {} {} 2 − {}",
        n3(online),
        leq(online, 1.0),
        n3(row.prophet),
        eq(row.prophet, 2.0 - epsilon),
        n2(epsilon)
    );
    let answer = Answer::number(
        2.0 - epsilon,
        format!("{0} · {1} + (1 − {0}) · 1", n2(epsilon), short(1.0 / epsilon)),
    )
    .slip(2.0, "The prophet takes the certain prize only if the rare one is absent.");
    let chart = Chart::new("ε", "best online / prophet")
        .with(
            "1 / (2 − ε)",
            Ink::Good,
            Style::Line,
            curve(0.0, 0.5, |epsilon| 1.0 / (2.0 - epsilon)),
        )
        .level("1/2", Ink::Bad, 0.5)
        .marking(epsilon, "ε", Ink::Critical)
        .zoomed();
    Ok(page!(numbers, at_most(online, 1.0) && equal(row.prophet, 2.0 - epsilon); epsilon = n2(epsilon))
        .show("Two prizes with the same area", row.picture(None, false))
        .aside("The ratio tends to 1/2", chart)
        .asking(answer)
        .with(slider)
        .about(&instance))
}

/// Compares the threshold with attenuated rounding. The tick checks that the latter earns exactly
/// half of LP-new, and that LP-new is at least the prophet.
fn onward(scenario: &Scenario) -> PageResult {
    let row = Row::new(scenario);
    let lp = scenario.value(Measure::LpNew)?;
    let attenuated = scenario.expected_of(Setup::new(
        scenario.or_twisted(Algorithm::AttenuatedRounding),
        Arrival::Fixed,
    ))?;
    let numbers = format!(
        "{} {} {} / 2 {} {} / 2",
        n3(attenuated),
        eq(attenuated, lp / 2.0),
        n3(lp),
        geq(lp, row.prophet),
        n3(row.prophet)
    );
    let values = bars(&[
        ("LP-new", lp, Ink::Flow),
        ("The prophet", row.prophet, Ink::Muted),
        ("The threshold M/2", scenario.expected()?, Ink::Good),
        ("Attenuation", attenuated, Ink::GoodMid),
    ]);
    Ok(page!(numbers, equal(attenuated, lp / 2.0) && at_most(row.prophet, lp))
        .show("The prizes as a graph", scenario.picture())
        .aside("Expected weights", values))
}
