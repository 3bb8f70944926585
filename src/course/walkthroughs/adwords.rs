//! For AdWords, greedy earns 1/2 of the LP, and MSVV nearly 1 − 1/e if bids are small (Mehta, Saberi,
//! Vazirani and Vazirani), by the primal-dual proof.

use crate::analysis::duals::filling::{alpha_at_share, msvv_ratio, overshoot};
use crate::course::prelude::*;
use crate::course::steps::allocation::{self, Allocation, Pair, Sale, lp};
use crate::course::steps::auctions::{self, market, shoes, shoes_then_boots};
use crate::display::figures::Vessels;
use crate::display::markup::token;
use crate::model::{Edge, Refusal, Vertex, rounded_down, significant};

/// The words of its steps are in `adwords.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "adwords",
    title: "AdWords",
    subtitle: "Mehta et al. · budgets · primal-dual",
    blurb: "Discounting each bid by the spent share of its budget is nearly (1 − \
            1/e)-competitive if bids are small.",
    after: &["b-matching"],
    script: include_str!("adwords.txt"),
    example: "auction",
    shows_point,
    algorithm: Algorithm::Msvv,
    arrival: Arrival::Fixed,
    needs: &[Hypothesis::DeterministicEdges, Hypothesis::Budgets],
    steps: &[
        ("greedy-fails", auctions::greedy_fails),
        ("balance-fails", auctions::balance_fails),
        ("theorem", theorem),
        ("lp", allocation::weak_duality),
        ("greedy", greedy),
        ("charging", charging),
        ("discount", discount),
        ("increase", increase),
        ("feasible", feasible),
        ("large-bids", large_bids),
        ("finish", finish),
        ("race", auctions::race),
        BREAK_IT,
        Kind::Certificate.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &[],
    breaks: &[
        Break {
            name: "discount",
            graph: || shoes_then_boots(0.99),
            twist: Twist::Algorithm(Algorithm::StochasticGreedy),
            fails_at: "feasible",
            concludes: "theorem",
            skips: &["greedy"],
        },
        Break {
            name: "bids",
            graph: || shoes(0.1),
            twist: Twist::Algorithm(Algorithm::Balance),
            fails_at: "feasible",
            concludes: "theorem",
            skips: &["greedy"],
        },
    ],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::{classics::*, lectures::*};
        &[
            ("greedy-fails", MSVV_IN_ITS_PLACE),
            ("balance-fails", MSVV_IN_ITS_PLACE),
            ("theorem", IGNORES_BUDGETS),
            ("theorem", IGNORES_BIDS),
            ("lp", FORGETS_A_DUAL_CONSTRAINT),
            ("greedy", IGNORES_BIDS),
            ("increase", UNDISCOUNTED_BETA),
            ("large-bids", IGNORES_BUDGETS),
            ("finish", IGNORES_BUDGETS),
            ("finish", UNDISCOUNTED_BETA),
            ("race", SELLS_NOTHING),
        ]
    },
};

/// MSVV's factor for an advertiser who has spent this share.
fn discount_at(share: f64) -> f64 {
    -libm::expm1(share - 1.0)
}

/// Whether an advertiser who ends at this share could pay each of its bids in full throughout.
fn has_room(run: &Allocation, share: f64) -> bool {
    at_most(share, 1.0 - run.filling.largest_bid)
}

/// Some advertiser ends partly spent, and another has no room for its last bids.
fn shows_point(scenario: &Scenario) -> bool {
    Allocation::new(scenario).is_ok_and(|run| {
        let shares = run.shares(END);
        shares.iter().any(|share| (0.3..0.8).contains(share))
            && shares.iter().any(|&share| share > 0.99)
    })
}

/// What each available bidder on this turn's query would pay, and its discount.
fn offers(run: &Allocation, turn: usize) -> Vec<(Offline, f64, f64)> {
    let used = run.used(turn);
    let offer = |Edge { u, w, .. }: Edge| {
        (u, w.min(run.sizes[u] - used[u]), discount_at(used[u] / run.sizes[u]))
    };
    run.edges(turn).map(offer).filter(|&(_, pays, _)| pays > 0.0).collect()
}

/// Writes each bidder's discount under its bid.
fn with_discounts(run: &Allocation, turn: usize, mut picture: Vessels) -> Vessels {
    for (u, _, discount) in offers(run, turn) {
        if let Some(offer) = &mut picture.vessels[u].offer {
            offer.notes.push(format!("× {}", n2(discount)));
        }
    }
    Vessels { offer_lines: Some(2), ..picture }
}

/// Asks for MSVV's choice, if possible at a query where that is clearly not the highest bid.
fn choice(run: &Allocation) -> Result<(usize, Answer), Refusal> {
    let best = |offers: &[(Offline, f64, f64)]| {
        largest(offers.iter().map(|(_, pays, discount)| pays * discount))
    };
    let turn = run.turn_by(|turn| {
        let offers = offers(run, turn);
        let highest = offers.iter().max_by(|a, b| a.1.total_cmp(&b.1));
        highest.map_or(-1.0, |(_, pays, discount)| {
            offers.len() as f64 + 1.0 - pays * discount / best(&offers)
        })
    })?;
    let offers = offers(run, turn);
    let option = |&(u, pays, discount): &(Offline, f64, f64)| {
        let (score, is_best) = (pays * discount, at_most(best(&offers), pays * discount));
        let verdict = if is_best {
            "the highest".into()
        } else {
            format!("below {}", significant(best(&offers), 2))
        };
        let why = format!(
            "{u} scores {} × {} ≈ {}, which is {verdict}.",
            short(pays),
            n2(discount),
            significant(score, 2)
        );
        AnswerOption { tokens: token(Vertex::Offline(u)), ..AnswerOption::new(u, is_best, why) }
    };
    Ok((turn, Answer::Pick(offers.iter().map(option).collect())))
}

/// States the theorem and plays MSVV. The tick compares its revenue with its guarantee.
fn theorem(scenario: &Scenario) -> PageResult {
    let run = Allocation::new(scenario)?;
    let (count, is_in_hand, _) = run.slider(scenario);
    let (picture, slider) = run.playing(scenario, false);
    let picture = if is_in_hand {
        with_discounts(&run, count - 1, picture)
    } else {
        Vessels { offer_lines: Some(2), ..picture }
    };
    let shares = run.shares(count).into_iter().map(|share| (share, discount_at(share)));
    let chart = Chart::new("spent share f", "discount")
        .with("1 − exp(f − 1)", Ink::Text, Style::Line, curve(0.0, 1.0, discount_at))
        .with("the advertisers", Ink::Flow, Style::Dots, shares);
    let (turn, answer) = choice(&run)?;
    let v = run.arrivals[turn];
    let mut page = ratio(run.value(), run.filling.ratio(), lp(scenario)?)
        .show("The budgets under MSVV", picture)
        .aside("The discount", chart)
        .touring(run.tour())
        .posing(
            "The bids, and their discounts",
            with_discounts(&run, turn, run.during(turn, false)),
        )
        .asking(answer)
        .with(slider);
    page.remark += &format!(" Here $R = {}$.", significant(run.filling.largest_bid, 3));
    page.draft.values.push(("v", v.to_string()));
    Ok(page)
}

/// Shows greedy's run, in which α is the spent share and β the payment. The tick checks every dual
/// constraint, and that greedy earns half of the LP.
fn greedy(scenario: &Scenario) -> PageResult {
    let scenario =
        &scenario.using(scenario.or_twisted(Algorithm::StochasticGreedy), Arrival::Fixed);
    let mut run = Allocation::new(scenario)?;
    for sale in run.sales.iter_mut().flatten() {
        sale.beta = sale.earned;
    }
    let shares = run.shares(END);
    let is_feasible =
        run.pairs().all(|pair @ (_, edge)| at_most(edge.w, run.left_side(&shares, pair)));
    let (mut picture, slider) = run.playing(scenario, true);
    for vessel in &mut picture.vessels {
        vessel.alpha = Some(vessel.used / vessel.size);
    }
    let page = ratio(run.value(), 0.5, lp(scenario)?);
    Ok(Page { holds: page.holds && is_feasible, ..page }
        .show("The budgets under greedy", picture)
        .with(slider))
}

/// Shows the budgets draining with α live, and asks for one β. This is algebra, and has no tick.
fn charging(scenario: &Scenario) -> PageResult {
    let run = Allocation::new(scenario)?;
    let (picture, slider) = run.playing(scenario, true);
    Ok(page!("", true)
        .by_algebra()
        .show("The budgets drain, and α increases", picture)
        .touring(run.tour())
        .with(slider))
}

/// Derives the function a, and with it the discount. This is algebra, and has no tick.
fn discount(scenario: &Scenario) -> PageResult {
    let (share, slider) =
        scenario.knob((0.0, 1.0, 0.01), scenario.vary(&[0.5, 0.8, 0.3]), |share| {
            format!("Spent share {}", n2(share))
        });
    let slope = |share: f64| libm::exp(share - 1.0) / F;
    let border = || curve(0.0, 1.0, slope);
    let chart = Chart::new("spent share f", "increase / payment")
        .with("by β: 1 − a(f)", Ink::BetaSoft, Style::Region, border().chain([(0.0, 1.0 / F)]))
        .with(
            "by B · α: a′(f)",
            Ink::AlphaSoft,
            Style::Region,
            border().chain([(1.0, 0.0), (0.0, 0.0)]),
        )
        .with("", Ink::Text, Style::Line, border())
        .level("1/F", Ink::Text, 1.0 / F)
        .marking(share, format!("f = {}", n2(share)), Ink::Critical);
    let (level, power) = (alpha_at_share(share), n3(libm::exp(share)));
    let numbers = format!(
        "f = {}: \\, {} + (1 − {}) ≈ {}",
        n2(share),
        n3(slope(share)),
        n3(level),
        n2(1.0 / F)
    );
    Ok(page!(numbers, true; f = n2(share), power)
        .by_algebra()
        .show("Every small payment adds the same", chart)
        .asking(Answer::number(level, format!("\\frac{{{power} − 1}}{{2.718 − 1}}")))
        .with(slider)
        .about(&shoes(0.9)?))
}

/// Shows what each match adds to the dual objective for each unit of money. The tick compares that
/// with C / F.
fn increase(scenario: &Scenario) -> PageResult {
    let run = Allocation::new(scenario)?;
    let largest_bid = run.filling.largest_bid;
    let bound = overshoot(largest_bid) / F;
    let added = |sale: &Sale| {
        // The difference of two values of α, without the cancellation that a tiny bid would cause.
        let step = libm::exp(sale.share) * alpha_at_share(sale.earned / run.sizes[sale.u]);
        (sale.share, (run.sizes[sale.u] * step + sale.beta) / sale.earned)
    };
    let points: Vec<(f64, f64)> = run.sales.iter().flatten().map(added).collect();
    let most = largest(points.iter().map(|&(_, added)| added));
    let chart = Chart::new("spent share f before the match", "increase / payment")
        .with("the matches", Ink::Good, Style::Dots, points)
        .with("C / F", Ink::Bad, Style::Dashed, [(0.0, bound), (1.0, bound)])
        .with("1 / F, as for tiny bids", Ink::Text, Style::Dashed, [(0.0, 1.0 / F), (1.0, 1.0 / F)])
        .zoomed();
    let numbers =
        format!("\\text{{largest increase}} / m = {} {} {}", n3(most), leq(most, bound), n3(bound));
    Ok(page!(numbers, at_most(most, bound)).show("A larger bid adds a little more", chart))
}

/// The page that compares the left side of a pair's dual constraint with `factor` times its bid.
/// The tick does so for each of `pairs`.
fn constraint(
    run: &Allocation,
    pair: Pair,
    factor: f64,
    mut pairs: impl Iterator<Item = Pair>,
) -> Page {
    let (alpha, (turn, Edge { u, v, w, .. })) = (run.alpha(END), pair);
    let sign = geq(run.left_side(&alpha, pair), factor * w);
    let right = if factor == 1.0 { short(w) } else { format!("{} · {}", n3(factor), short(w)) };
    let numbers =
        format!("{} · {} + {} {sign} {right}", short(w), n3(alpha[u]), n3(run.beta(turn)));
    let holds = pairs.all(|pair @ (_, edge)| at_most(factor * edge.w, run.left_side(&alpha, pair)));
    run.about_pair(page!(numbers, holds; u, v, h = n2(run.shares(END)[u]), turn = turn + 1), pair)
}

/// Shows an edge whose advertiser always had room. The tick checks the dual constraints of all such.
fn feasible(scenario: &Scenario) -> PageResult {
    let run = Allocation::new(scenario)?;
    let (alpha, shares) = (run.alpha(END), run.shares(END));
    let is_covered = |&(_, edge): &Pair| has_room(&run, shares[edge.u]);
    let pair = run.pair_by(|pair @ (turn, edge)| {
        let is_violated = !at_most(edge.w, run.left_side(&alpha, pair));
        let went_elsewhere =
            run.sales[turn].is_some_and(|sale| sale.u != edge.u && sale.share > 0.2);
        8.0 * f64::from(is_covered(&pair))
            + 4.0 * f64::from(is_violated)
            + f64::from(went_elsewhere)
            - (shares[edge.u] - 0.6).abs()
    })?;
    if !is_covered(&pair) {
        return Err("every advertiser ends with less than its largest bid, so this line has no \
                    edge to show"
            .into());
    }
    Ok(constraint(&run, pair, 1.0, run.pairs().filter(is_covered)))
}

/// Shows a dual constraint that a large bid violates. The tick checks all of them within a(1 − R),
/// in that auction and on the walkthrough's graph.
fn large_bids(scenario: &Scenario) -> PageResult {
    let bids = [("Stride", "shoes", 4.0), ("Stride", "boots", 4.0), ("Trek", "boots", 0.8)];
    let instance = market(&bids, &[("shoes", 2), ("boots", 1)])?;
    let page = |run: &Allocation| -> PageResult {
        let pair = run.pair_by(|(turn, edge)| turn as f64 + edge.w)?;
        Ok(constraint(run, pair, alpha_at_share(1.0 - run.filling.largest_bid), run.pairs()))
    };
    let run = Allocation::new(&scenario.on(&instance))?;
    let mut shown = page(&run)?;
    shown.holds &= page(&Allocation::new(scenario)?)?.holds;
    // The last query is the end, so one picture tells it all.
    shown.aside = None;
    Ok(shown.about(&instance))
}

/// Concludes, and shows the guarantee against R. The tick checks the two inequalities that it
/// multiplies.
fn finish(scenario: &Scenario) -> PageResult {
    let run = Allocation::new(scenario)?;
    let own = run.filling.largest_bid;
    let (earned, dual, lp) = (run.value(), run.dual_objective(), lp(scenario)?);
    let [first, second] = [F / overshoot(own), alpha_at_share(1.0 - own)];
    let line = |left: f64, factor: f64, right: f64| {
        format!("{} {} {} · {}", n2(left), geq(left, factor * right), n3(factor), n2(right))
    };
    let numbers = format!("{} \\\\ {}", line(earned, first, dual), line(dual, second, lp));
    let usual = scenario.vary(&[0.1, 0.01, 0.2]);
    let (share, slider) =
        scenario.knob((0.0, 1.0, 0.01), usual, |share| format!("R = {}", n2(share)));
    let chart = Chart::new("R, the largest bid as a share of its budget", "fraction of the LP")
        .with("MSVV’s guarantee", Ink::Good, Style::Line, curve(0.0, 1.0, msvv_ratio))
        .level("1 − 1/e", Ink::Text, F)
        .level("greedy’s guarantee", Ink::Bad, 0.5);
    let marked = chart.marking(
        share,
        format!("at least {}", rounded_down(msvv_ratio(share), 3)),
        Ink::Critical,
    );
    let holds = at_most(first * dual, earned) && at_most(second * lp, dual);
    Ok(page!(numbers, holds)
        .show("The loss for large bids", marked)
        .touring([0.5, 0.25, 0.01])
        .with(slider))
}
