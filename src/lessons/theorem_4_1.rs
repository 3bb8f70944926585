//! Theorem 4.1: StochasticGreedy earns 1 − 1/e in random order.

use super::dual_fitting::{self, Pair, cover_table};
use super::lab::{TOO_LARGE, generated};
use super::prelude::*;
use crate::algorithms::{Run, Step};
use crate::analysis::Curve;
use crate::analysis::charging::{self, g};
use crate::lp::{Bound, RowKind};

const GREEDY: Algorithm = Algorithm::StochasticGreedy;

pub(super) const LESSON: Lesson = Lesson {
    id: "theorem-4-1",
    title: "Theorem 4.1",
    blurb: "Greedy earns 1 − 1/e in random order, by dual fitting.",
    example: "first-look",
    needs: &[Need::VertexWeights, Need::UnitPatience],
    has_questions: true,
    slides: &[
        ("The LP and its dual", lp_and_dual),
        ("Arrival times", times),
        ("The charging", charge),
        ("Two coupled runs", |lab| {
            dual_fitting::proved_nesting(
                lab,
                GREEDY,
                "(4.8)",
                "An extra arrival can only push the others down their rankings, so it never frees a vertex.",
            )
        }),
        ("The critical time", critical_time),
        ("What v₀ collects", online_share),
        ("The two shares", areas),
        ("One run is not enough", single_run),
        ("The averages settle", averages),
        ("Every constraint holds", |lab| {
            dual_fitting::covers(
                lab,
                GREEDY,
                "The argument worked for any edge, so every *cover* is at least 1 in expectation. The expected \
            α and β are therefore a feasible solution of the dual. This is Lemma 4.2. *Tap a cell or an \
            edge to see its numbers.*",
            )
        }),
        ("Weak duality", |lab| {
            dual_fitting::weak_duality(
                lab,
                GREEDY,
                Measure::LpOld,
                "A feasible dual solution costs at least the LP’s optimum, and that is at least OPT. Our \
            solution costs exactly the algorithm’s value divided by 1 − 1/e. That proves Theorem 4.1.",
            )
        }),
        ("The bound is tight", tightness),
        ("Why this g?", other_curves),
    ],
};

fn run(lab: &Lab) -> Result<Run, String> {
    lab.run(Setup::new(GREEDY, Arrival::Random))
}

fn lp_and_dual(lab: &Lab) -> Made {
    let (answer, opt) = (lab.solve(Bound::Old, Arrival::Fixed)?, lab.value(Measure::Opt, Arrival::Fixed)?);
    let prices = |is_online: bool| {
        answer
            .program
            .rows
            .iter()
            .zip(&answer.solved.y)
            .filter(|(row, _)| matches!(row.kind, RowKind::Patience(_)) == is_online)
            .map(|(_, &price)| (price * 1e9).round() / 1e9)
            .collect::<Vec<f64>>()
    };
    let (alpha, beta) = (prices(false), prices(true));
    let top = answer.solved.y.iter().fold(0.0, |top: f64, &price| top.max(price));
    let text = "Theorem 4.1 says that in random order StochasticGreedy earns 1 − 1/e of OPT. The LP picks the \
        chance {x|x} of probing each edge, with one probe for each $v$ and one match for each $u$ on \
        average; OPT obeys both rules. The LP’s *dual* puts prices {a|α} and {b|β} on the vertices; any \
        prices that *cover* every edge cost at least the LP.";
    let numbers =
        format!("{} ≤ {} ≤ {} + {}", n3(opt), n3(answer.solved.low), n3(alpha.iter().sum()), n3(beta.iter().sum()));
    Ok(Page::new(
        text,
        "OPT ≤ LP ≤ \\sum_u α_u + \\sum_v β_v \\\\ \\text{if } p_{u v} α_u + β_v ≥ w_u p_{u v} \\text{ \
        on each edge (4.4)}",
        numbers,
    )
    .claim(
        at_most(opt, answer.solved.low) && at_most(answer.solved.low, answer.solved.high),
        "The plan: build covering prices out of the algorithm’s own run.",
    )
    .show("The LP’s best x", lab.flows(Arrival::Random, &answer.probes(lab.graph)))
    .show("The cheapest covering prices", lab.picture().with_duals(lab.instance, &alpha, &beta, top)))
}

fn times(lab: &Lab) -> Made {
    let (run, n) = (run(lab)?, lab.graph.online_count());
    let mut firsts = vec![0.0; n];
    (0..2_000).for_each(|trial| firsts[lab.world.trial(trial).arrivals(lab.graph, Arrival::Random, &[])[0].v] += 1.0);
    let mut table = Table::new(["Vertex", "Its time here", "First in 2,000 draws"]);
    run.turns
        .iter()
        .map(|turn| turn.arriver)
        .for_each(|own| _ = table.row([own.v.to_string(), n2(own.time), n3(firsts[own.v] / 2e3)]));
    let text = "Give each online vertex its own arrival time $Y_v$, uniform between 0 and 1. Sorting by time \
        gives a uniformly random order, so nothing has changed. But now one vertex can be moved while \
        all the others stay put.";
    let first = run.turns[0].arriver.v;
    Ok(Page::new(
        text,
        "P[v \\text{ comes first}] = 1/n",
        format!("{first}: \\, \\frac{{{}}}{{2000}} ≈ 1/{n}", firsts[first]),
    )
    .claim(
        firsts.iter().all(|&count| is_plausible(count, 2e3, 1.0 / n as f64)),
        "Every vertex is first about equally often.",
    )
    .show("The graph", lab.run_picture(&run, 0))
    .below("Arrival times", lab.timeline(&run, 0))
    .aside("The times", table)
    .with(Control::Coins))
}

/// Which vertex the last arrival with a real choice will probe.
fn next_probe(lab: &Lab, run: &Run) -> Option<Question> {
    let planned = run.events.iter().enumerate().filter(|(_, event)| event.step == Step::Plan);
    let (at, turn) = planned
        .map(|(at, event)| (at, &run.turns[event.turn]))
        .rfind(|(_, turn)| lab.graph.span(turn.arriver.v).len() > 1 && !turn.plan.is_empty())?;
    let (v, probed) = (turn.arriver.v, turn.plan[0].edge()?);
    let options = lab.graph.star(v).edges.iter().map(|edge| edge.u.to_string()).collect();
    let picture = Panel::new(format!("{v} has just arrived"), lab.run_picture(run, at));
    Some(Question {
        prompt: format!("Greedy probes the free vertex with the largest weight × chance. Which will {v} probe?"),
        options,
        answer: probed.0 - lab.graph.span(v).start,
        picture,
    })
}

fn curve_points(from: f64, to: f64, height: impl Fn(f64) -> f64) -> impl Iterator<Item = (f64, f64)> {
    (0..=40).map(move |at| from + (to - from) * f64::from(at) / 40.0).map(move |y| (y, height(y)))
}

fn charge(lab: &Lab) -> Made {
    let run = run(lab)?;
    let (count, knob) = lab.count_knob("Arrivals so far:", 0, run.turns.len(), run.turns.len());
    let cursor = if count == run.turns.len() {
        usize::MAX
    } else {
        run.events.iter().take_while(|event| event.turn < count).count()
    };
    let charges: Vec<_> =
        charging::charges(lab.graph, &run).into_iter().filter(|charge| charge.event < cursor).collect();
    let (value, alpha, beta) = charges.iter().fold((0.0, 0.0, 0.0), |sums, charge| {
        (sums.0 + lab.graph.edges[charge.edge].w, sums.1 + charge.alpha, sums.2 + charge.beta)
    });
    let chart = Chart::new("arrival time y", "share that goes to β")
        .with("g(y) = exp(y − 1)", Ink::Text, Style::Line, curve_points(0.0, 1.0, g))
        .with("matches", Ink::Beta, Style::Dots, charges.iter().map(|charge| (charge.time, g(charge.time))));
    let text = "When $v$ takes $u$ at time $y$, scale the weight up by $1/F$, where $F = 1 − 1/e$, and split \
        it. The online end gets the share $g(y)$ as {b|β}, and the offline end the rest as {a|α}. An \
        early match pays more to α, a late one more to β.";
    let page = Page::new(
        text,
        "α_u = \\frac{w_u (1 − g(y))}{F}, \\quad β_v = \\frac{w_u g(y)}{F} \\\\ \\text{matching} = F · \
        (\\sum α + \\sum β)",
        format!("{} = 0.632 · ({} + {})", n2(value), n2(alpha), n2(beta)),
    );
    Ok(Page { question: next_probe(lab, &run), ..page }
        .claim(equal(value, F * (alpha + beta)), "The prices pay for exactly the matching, in every run.")
        .show("One run", lab.charged_picture(&run, cursor))
        .below("Arrival times", lab.timeline(&run, cursor))
        .aside("How a match is split", chart)
        .with(knob)
        .with(Control::Coins))
}

/// α(u₀), and β(v₀) averaged over v₀'s own coins, in the run where v₀ comes at `time`.
fn shares_at(lab: &Lab, pair: &Pair, time: f64) -> Result<(Run, f64, f64), String> {
    let run = lab.run_moving(GREEDY, pair.v, time)?;
    let alpha = charging::totals(lab.graph, &charging::charges(lab.graph, &run), usize::MAX).0[pair.u];
    let probed = run.turns.iter().find(|turn| turn.arriver.v == pair.v).and_then(|turn| turn.plan.first()?.edge());
    Ok((run, alpha, probed.map_or(0.0, |e| lab.graph.edges[e].gain()) * g(time) / F))
}

/// The two shares against v₀'s time, over their lower bounds, and whether they stay above them.
fn share_charts(lab: &Lab, pair: &Pair, now: f64) -> Result<[(Chart, bool); 2], String> {
    let edge = lab.graph.edges[pair.id];
    let points = (0..=200)
        .map(|at| f64::from(at) / 200.0)
        .map(|y| shares_at(lab, pair, y).map(|(_, alpha, beta)| (y, [alpha, beta])))
        .collect::<Result<Vec<_>, _>>()?;
    let floors =
        |y: f64| [edge.w * (1.0 - g(pair.critical)) / F, if y < pair.critical { edge.gain() * g(y) / F } else { 0.0 }];
    let chart = |side: usize, name: &str, ink: Ink, soft: Ink| {
        let region =
            [(0.0, 0.0)].into_iter().chain(points.iter().map(|&(y, _)| (y, floors(y)[side]))).chain([(1.0, 0.0)]);
        let chart = Chart::new("arrival time y", name).with("lower bound", soft, Style::Region, region).with(
            name,
            ink,
            Style::Line,
            points.iter().map(|&(y, shares)| (y, shares[side])),
        );
        let here = shares_at(lab, pair, now).ok().map(|(_, alpha, beta)| (now, [alpha, beta][side]));
        (
            chart.with("", ink, Style::Dots, here).marking(pair.critical, "critical time", Ink::Critical),
            points.iter().all(|&(y, shares)| at_most(floors(y)[side], shares[side])),
        )
    };
    Ok([chart(0, "α", Ink::Alpha, Ink::AlphaSoft), chart(1, "E[β]", Ink::Beta, Ink::BetaSoft)])
}

fn time_knob(lab: &Lab, pair: &Pair) -> (f64, Control) {
    lab.knob((0.0, 1.0, 0.01), (pair.critical * 50.0).floor() / 100.0, |time| {
        format!("{} arrives at {}", crate::markup::pretty(lab.instance.online_id(pair.v)), n2(time))
    })
}

fn critical_time(lab: &Lab) -> Made {
    let pair = Pair::chosen(lab, GREEDY)?.1;
    let (time, knob) = time_knob(lab, &pair);
    let ((run, alpha, _), [(chart, holds), _]) = (shares_at(lab, &pair, time)?, share_charts(lab, &pair, time)?);
    let (u, v, w, critical) = (pair.u, pair.v, lab.graph.edges[pair.id].w, pair.critical);
    let fate = if critical < 1.0 {
        format!("{{a|{u}}} is taken at time {{c|{}}}, its *critical time* $τ$", n2(critical))
    } else {
        format!("{{a|{u}}} is never taken, and we set its *critical time* $τ$ to {{c|1}}")
    };
    let text = format!(
        "Without {{b|{v}}}, {fate}. By the nesting, putting {v} back can only make {u} go sooner, and \
        sooner pays α more. *Drag {v} along the line to try it.*"
    );
    let times: Vec<f64> = pair.without.turns.iter().map(|turn| turn.arriver.time).chain([1.0]).collect();
    let question = Question {
        prompt: format!(
            "This is the run without {v}. What is the critical time of {u}: when is it taken, or 1 if never?"
        ),
        options: times.iter().map(|&time| n2(time)).collect(),
        answer: times.iter().position(|&time| time == critical).unwrap_or(0),
        picture: Panel::new(format!("Without {v}"), lab.run_picture(&pair.without, usize::MAX)).captioned(joined(
            pair.without.turns.iter().map(|turn| format!("{} comes at {}", turn.arriver.v, n2(turn.arriver.time))),
            ", ",
        )),
    };
    let numbers = format!(
        "α_{u} = {} ≥ \\frac{{{} · (1 − {})}}{{0.632}} = {}",
        n2(alpha),
        short(w),
        n3(g(critical)),
        n2(w * (1.0 - g(critical)) / F)
    );
    let page = Page::new(text, "α_{u_0} ≥ \\frac{w (1 − g(τ))}{F} \\quad \\text{(4.9)}", numbers)
        .claim(holds, format!("It holds whenever {v} arrives."));
    let page = pair
        .show(lab, &run, 2.0, page)
        .below("Arrival times", pair.timeline(lab, &run))
        .aside(format!("What {u} gets, by the time of {v}"), chart);
    Ok(Page { drags_v0: true, ..page }.with(knob).with(Control::Coins).picking().asking(question))
}

fn online_share(lab: &Lab) -> Made {
    let pair = Pair::chosen(lab, GREEDY)?.1;
    let (time, knob) = time_knob(lab, &pair);
    let ((run, _, beta), [(alpha_chart, _), (chart, holds)]) =
        (shares_at(lab, &pair, time)?, share_charts(lab, &pair, time)?);
    let (u, v, edge) = (pair.u, pair.v, lab.graph.edges[pair.id]);
    let text = format!(
        "If {{b|{v}}} comes before the {{c|critical time}}, it finds {{a|{u}}} free. Being greedy, it \
        probes {u} or something with a larger weight × chance. Averaged over its own coin, it collects \
        at least the share $g(y)$ of that. *Drag {v} to try it.*"
    );
    let floor = if time < pair.critical {
        format!(
            "\\frac{{{} · {} · {}}}{{0.632}} = {}",
            short(edge.w),
            short(edge.p),
            n3(g(time)),
            n2(edge.gain() * g(time) / F)
        )
    } else {
        "0, \\text{ since } y ≥ τ".into()
    };
    let page = Page::new(
        text,
        "E[β_{v_0}] ≥ \\frac{w p \\, g(y)}{F} \\text{ if } y < τ \\quad \\text{(4.10)}",
        format!("E[β_{v}] = {} ≥ {floor}", n2(beta)),
    )
    .claim(holds, format!("It holds whenever {v} arrives."));
    let page = page
        .show(format!("What {u} gets"), alpha_chart)
        .show(format!("What {v} gets"), chart)
        .below("Arrival times", pair.timeline(lab, &run));
    Ok(Page { drags_v0: true, ..page }
        .aside("The run", lab.run_picture(&run, usize::MAX).bare().choosing(lab.graph, Some(pair.id)))
        .with(knob)
        .with(Control::Coins)
        .picking())
}

/// The area under g up to `c`, and the band over g(c).
fn area_chart(curve: Curve, k: f64, c: f64) -> Chart {
    let level = curve.at(k, c);
    Chart::new("arrival time y", "g(y)")
        .with(
            format!("α share {}", n3(1.0 - level)),
            Ink::AlphaSoft,
            Style::Region,
            [(0.0, level), (1.0, level), (1.0, 1.0), (0.0, 1.0)],
        )
        .with(
            format!("β share {}", n3(curve.area(k, c))),
            Ink::BetaSoft,
            Style::Region,
            curve_points(0.0, c, |y| curve.at(k, y)).chain([(c, 0.0), (0.0, 0.0)]),
        )
        .with("g", Ink::Text, Style::Line, curve_points(0.0, 1.0, |y| curve.at(k, y)))
        .marking(c, format!("critical time {}", n2(c)), Ink::Critical)
}

fn areas(lab: &Lab) -> Made {
    let (c, knob) =
        lab.knob((0.0, 1.0, 0.01), Pair::chosen(lab, GREEDY)?.1.critical, |c| format!("Critical time {}", n2(c)));
    let (over, under) = (1.0 - g(c), Curve::Exponential.area(1.0, c));
    let text = "Now average over the time of $v_0$, with everything else fixed. As a share of $w p / F$, the \
        offline end is sure of the {a|band above} $g(τ)$, and the online end of the {b|area under} $g$ \
        up to $τ$. What one loses the other gains, so the edge is covered. *Move the critical time.*";
    Ok(Page::new(
        text,
        "(1 − g(τ)) + \\int_0^τ g(y) \\, d y = 1 − 1/e",
        format!("{} + {} = {}", n3(over), n3(under), n3(over + under)),
    )
    .claim(equal(over + under, F), "The shares add up to $F$. So $p · E[α] + E[β] ≥ w p$, which covers the edge.")
    .show("The two shares always add up to 1 − 1/e", area_chart(Curve::Exponential, 1.0, c))
    .with(knob))
}

fn single_run(lab: &Lab) -> Made {
    let runs = lab.runs(Setup::new(GREEDY, Arrival::Random), 100)?;
    let least = |run: &Run| charging::covers(lab.graph, run).into_iter().flatten().fold(f64::INFINITY, f64::min);
    let run = &runs.iter().find(|(_, run)| !at_most(1.0, least(run))).unwrap_or(&runs[0]).1;
    let covers = charging::covers(lab.graph, run);
    let e = lab.edge_by(|e| -covers[e].unwrap_or(0.0));
    let (edge, cover, (alpha, beta)) = (
        lab.graph.edges[e],
        covers[e].unwrap_or(0.0),
        charging::totals(lab.graph, &charging::charges(lab.graph, run), usize::MAX),
    );
    let picture = lab.charged_picture(run, usize::MAX).choosing(lab.graph, Some(e));
    let holds = at_most(1.0, cover);
    let question = Question::yes_or_no(
        format!("In this run, is $p · α_{} + β_{}$ at least $w p$?", edge.u, edge.v),
        holds,
        Panel::new("One run", picture.clone()),
    );
    let text = "That argument averaged over a time and a coin. In a single run, an unlucky vertex collects \
        nothing and its edges may go uncovered. An edge’s *cover* is the left side of its constraint \
        divided by the right, and should be at least 1.";
    let numbers = format!(
        "({}, {}): \\, \\frac{{{} · {} + {}}}{{{} · {2}}} = {}",
        edge.u,
        edge.v,
        short(edge.p),
        n2(alpha[edge.u]),
        n2(beta[edge.v]),
        short(edge.w),
        n2(cover)
    );
    Ok(Page::new(text, "\\frac{p_{u v} α_u + β_v}{w_u p_{u v}} ≥ 1 \\text{ in one run?}", numbers)
        .attempt(
            at_most(1.0, least(run)),
            "On this graph none of 100 runs broke a constraint.",
            "This run breaks the dual. Only the average is feasible.",
        )
        .show("One run", picture)
        .aside("Every edge’s cover in this run", cover_table(lab, &covers, e))
        .with(Control::Coins)
        .picking()
        .asking(question))
}

fn averages(lab: &Lab) -> Made {
    let found = dual_fitting::certificate(lab, GREEDY)?;
    let exact = |e: EdgeId| found.covers[e].as_ref()?.as_exact();
    let e = lab.edge_by(|e| -exact(e).unwrap_or(0.0));
    let (edge, limit) = (lab.graph.edges[e], exact(e).ok_or(TOO_LARGE)?);
    let (count, knob) = lab.count_knob("Runs:", 1, 2_000, 5_000);
    let (mut sums, mut means) = (vec![0.0; lab.graph.edges.len()], Vec::new());
    for (_, run) in lab.runs(Setup::new(GREEDY, Arrival::Random), count as u64)? {
        sums.iter_mut().zip(charging::covers(lab.graph, &run)).for_each(|(sum, cover)| *sum += cover.unwrap_or(0.0));
        means.push(sums[e] / (means.len() + 1) as f64);
    }
    let covers: Vec<Option<f64>> = lab.graph.edge_ids().map(|e| exact(e).map(|_| sums[e] / count as f64)).collect();
    let chart = Chart::new("runs", "mean cover")
        .counting("mean so far", Ink::Good, Style::Line, means)
        .level("exact expectation", Ink::Text, limit)
        .level("needed", Ink::Bad, 1.0);
    let text = "Average the prices over many runs, and each cover settles on its expectation. We can compute \
        that exactly, by following every order and every coin. *Add runs, or tap another cell.*";
    Ok(Page::new(
        text,
        "\\text{mean cover} → E[\\text{cover}] ≥ 1",
        format!("({}, {}): \\, {} → {} ≥ 1", edge.u, edge.v, n3(sums[e] / count as f64), n3(limit)),
    )
    .claim(at_most(1.0, limit), "In expectation this edge is covered.")
    .show(format!("The cover of ({}, {})", edge.u, edge.v), chart)
    .aside(format!("Mean covers over {count} runs"), cover_table(lab, &covers, e))
    .with(knob)
    .with(Control::Coins)
    .picking())
}

fn tightness(lab: &Lab) -> Made {
    let (n, knob) = lab.count_knob("Arrivals n =", 1, 5, 20);
    let instance = |n: usize| generated(Generator::new(Family::Example43, n));
    let values = |n: usize| {
        instance(n).and_then(|own| {
            Ok((lab.on(&own).value(Measure::Opt, Arrival::Fixed)?, lab.on(&own).value(Measure::LpOld, Arrival::Fixed)?))
        })
    };
    let (all, own) = ((1..=20).map(values).collect::<Result<Vec<_>, _>>()?, instance(n)?);
    let (opt, lp) = all[n - 1];
    let chart = Chart::new("arrivals n", "OPT / LP")
        .counting("OPT / LP", Ink::Good, Style::Dotted, all.iter().map(|(opt, lp)| opt / lp))
        .level("1 − 1/e", Ink::Text, F)
        .zoomed();
    let text = "Example 4.3 has one offline vertex and n arrivals, each with chance 1/n. The LP probes them \
        all and counts one full match, but all n probes can fail. So as n grows no algorithm, not even \
        OPT, beats 1 − 1/e against this LP.";
    Ok(Page::new(
        text,
        "\\frac{OPT}{LP} = 1 − (1 − 1/n)^n → 1 − 1/e",
        format!("\\frac{{{}}}{{{}}} = 1 − (1 − 1/{n})^{{{n}}}", n3(opt), n3(lp)),
    )
    .claim(
        equal(opt / lp, 1.0 - libm::pow(1.0 - 1.0 / n as f64, n as f64)),
        format!("At n = {n} it is {} above the limit.", n3(opt / lp - F)),
    )
    .show("Example 4.3", lab.on(&own).picture())
    .aside("Towards 1 − 1/e", chart.marking(n as f64, "n", Ink::Text))
    .with(knob)
    .about(&own))
}

fn other_curves(lab: &Lab) -> Made {
    let curve = lab.settings.curve;
    let (least, usual, most) = curve.parameters();
    let (k, knob) = lab.knob((least, most, 0.05), usual, |k| format!("k = {}", n2(k)));
    let ratio = curve.provable_ratio(k);
    let shares = Chart::new("critical time", "share covered")
        .with("α share + β share", Ink::Critical, Style::Line, curve_points(0.0, 1.0, |c| curve.share(k, c)))
        .with("if u₀ is never taken", Ink::Beta, Style::Dots, [(1.0, curve.area(k, 1.0))]);
    let text = "The proof works with any rising $g$, and gives the *worst* total share over all critical \
        times. With exp(y − 1) that total is the same for all of them, so no critical time is a weak \
        spot. *Choose another g and watch the ratio fall.*";
    Ok(Page::new(
        text,
        "\\text{ratio} = min_τ \\, (1 − g(τ) + \\int_0^τ g), \\\\ \\text{and at most } \\int_0^1 g",
        format!("\\text{{ratio}} = {} ≤ 0.632", n3(ratio)),
    )
    .claim(
        at_most(ratio, F),
        if equal(ratio, F) {
            "This g gives the full 1 − 1/e.".into()
        } else {
            format!("This g proves only {}.", n3(ratio))
        },
    )
    .departing(
        "it assumes g(1) = 1. Without that, a vertex that is never taken gives α nothing, which adds \
            the second limit.",
    )
    .show("The two shares at critical time 0.5", area_chart(curve, k, 0.5))
    .show(
        "Their total, by critical time",
        shares.level("1 − 1/e", Ink::Text, F).level(format!("provable ratio {}", n3(ratio)), Ink::Good, ratio),
    )
    .with(Control::Curve)
    .with(knob))
}
