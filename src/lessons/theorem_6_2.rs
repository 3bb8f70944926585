//! Theorem 6.2: edge weights in random order, by passing first.

use super::lab::TOO_LARGE;
use super::prelude::*;
use crate::algorithms::first_active;
use crate::analysis::{Profile, Work, finite_guarantee, free_bound, secretary_profile};

pub(super) const LESSON: Lesson = Lesson {
    id: "theorem-6-2",
    title: "Theorem 6.2",
    blurb: "With edge weights and an unknown graph, pass first and earn 1/e.",
    example: "edge-weights",
    needs: &[],
    has_questions: false,
    slides: &[
        ("Pass, then follow the LP", algorithm),
        ("A sample keeps its share", sample),
        ("What an arrival commits to", committed),
        ("Is the vertex still free?", free),
        ("The pass fraction", fraction),
    ],
};

fn setup(pass: f64) -> Setup {
    Setup { pass, ..Setup::new(Algorithm::Secretary, Arrival::Random) }
}

fn profile(lab: &Lab, pass: f64) -> Result<Profile, String> {
    secretary_profile(lab.graph, setup(pass), &mut Work::standard()).ok_or_else(|| TOO_LARGE.into())
}

fn pass_knob(lab: &Lab) -> (f64, Control) {
    // On a handful of arrivals 1/e would pass only one.
    lab.knob((0.0, 1.0, 0.01), 0.45, |pass| format!("Pass fraction {}", n2(pass)))
}

fn algorithm(lab: &Lab) -> Made {
    let (run, n) = (lab.run(setup(Setup::DEFAULT_PASS))?, lab.graph.online_count());
    let (count, knob) = lab.count_knob("Arrivals so far:", 0, n, n);
    let (cursor, first) =
        (run.events.iter().take_while(|event| event.turn < count).count(), first_active(Setup::DEFAULT_PASS, n));
    let text = "With edge weights, an early light edge can use up a vertex that a heavy one needs later. So \
        Algorithm 7 only watches at first. For each later arrival it solves LP-new on the graph *seen \
        so far*, and draws that vertex’s probes from the solution.";
    Ok(Page::new(text, "\\text{probe from arrival } s = ⌈n/e⌉ \\text{ on}", format!("s = ⌈{n}/e⌉ = {first}"))
        .claim(
            run.events.iter().all(|event| !event.step.is_trial() || event.turn + 1 >= first),
            "No earlier arrival probes.",
        )
        .departing(
            "the LP’s solution must depend on the set of arrivals and not on their order, so we always \
            solve it afresh in listed order.",
        )
        .show("The graph so far, and its LP’s x", lab.run_picture(&run, cursor))
        .below("Arrivals", lab.timeline(&run, cursor))
        .with(knob)
        .with(Control::Coins))
}

fn sample(lab: &Lab) -> Made {
    let (values, lp, n) =
        (profile(lab, 0.0)?.lp_values, lab.value(Measure::LpNew, Arrival::Fixed)?, lab.graph.online_count());
    let (t, knob) = lab.count_knob("Arrival t =", 1, n.div_ceil(2), n);
    let floor = |t: usize| t as f64 / n as f64 * lp;
    let chart = Chart::new("arrivals t", "LP value")
        .counting("mean LP of the first t", Ink::Flow, Style::Dotted, values.iter().copied())
        .counting("t/n of the whole LP", Ink::Text, Style::Dashed, (1..=n).map(floor));
    let text = "The first $t$ arrivals are a random sample of the $n$. Keep just their lists from the best \
        solution of the whole LP: that is feasible, and holds $t/n$ of the value on average. Their own \
        LP can only do better. This is Lemma 6.1.";
    Ok(Page::new(
        text,
        "E[LP(G_t)] ≥ \\frac{t}{n} \\, LP(G)",
        format!("{} ≥ \\frac{{{t}}}{{{n}}} · {} = {}", n3(values[t - 1]), n3(lp), n3(floor(t))),
    )
    .claim((1..=n).all(|t| at_most(floor(t), values[t - 1])), "It holds for every t, over all samples.")
    .show("The LP of a sample", chart.marking(t as f64, "t", Ink::Text))
    .aside("The graph", lab.picture().bare())
    .with(knob))
}

fn committed(lab: &Lab) -> Made {
    let (known, lp, n) = (profile(lab, 0.0)?, lab.value(Measure::LpNew, Arrival::Fixed)?, lab.graph.online_count());
    let (t, knob) = lab.count_knob("Arrival t =", 1, n.div_ceil(2), n);
    let chart = Chart::new("arrival t", "weight committed to")
        .counting("mean commitment", Ink::Flow, Style::Dotted, known.committed.iter().copied())
        .level("LP / n", Ink::Text, lp / n as f64);
    let holds = (1..=n).all(|t| {
        equal(known.committed[t - 1], known.lp_values[t - 1] / t as f64)
            && at_most(lp / n as f64, known.committed[t - 1])
    });
    let text = "Given which $t$ vertices have come, each is equally likely to be the newest. So the newest \
        commits to $1/t$ of their LP on average. With Lemma 6.1, every arrival that probes commits to \
        at least $1/n$ of the whole LP.";
    Ok(Page::new(
        text,
        "E[w(e_t)] = \\frac{E[LP(G_t)]}{t} ≥ \\frac{LP(G)}{n}",
        format!(
            "{} = \\frac{{{}}}{{{t}}} ≥ \\frac{{{}}}{{{n}}} = {}",
            n3(known.committed[t - 1]),
            n3(known.lp_values[t - 1]),
            n3(lp),
            n3(lp / n as f64)
        ),
    )
    .claim(holds, "It holds for every t. This is (6.1).")
    .show("What each arrival commits to", chart.marking(t as f64, "t", Ink::Text))
    .aside("The graph", lab.picture().bare())
    .with(knob))
}

fn free(lab: &Lab) -> Made {
    let ((pass, knob), n) = (pass_knob(lab), lab.graph.online_count());
    let (known, s) = (profile(lab, pass)?, first_active(pass, n));
    let e = lab.edge_by(|e| -known.free[n - 1][lab.graph.edges[e].u]);
    let u = lab.graph.edges[e].u;
    let chart = Chart::new("arrival t", "chance of being free")
        .counting("exact", Ink::Alpha, Style::Dotted, known.free.iter().map(|free| free[u]))
        .counting("bound", Ink::Text, Style::Dashed, (1..=n).map(|t| free_bound(s, t)));
    let text = "A commitment pays only if its $u$ is still free. The LP books $u$ at most once among $k$ \
        arrivals, so arrival $k$ commits to it with chance at most $1/k$. Multiplying $1 − 1/k$ from \
        the first probing arrival $s$ up to $t − 1$ leaves a simple fraction. This is Lemma 6.3.";
    let floor = if n > s { format!("\\frac{{{}}}{{{}}}", s - 1, n - 1) } else { "1".into() };
    Ok(Page::new(
        text,
        "P[u \\text{ free at } t] ≥ \\frac{s − 1}{t − 1}",
        format!("{u}, \\, t = {n}: \\, {} ≥ {floor}", n3(known.free[n - 1][u])),
    )
    .claim(
        (1..=n).all(|t| known.free[t - 1].iter().all(|&free| at_most(free_bound(s, t), free + 1e-12))),
        "It holds for every u and t.",
    )
    .departing("the printed bound αn/(t − 1) exceeds 1 at t = αn. The product is (s − 1)/(t − 1), and 1 at t = s.")
    .show(format!("The chance that {u} is free"), chart.marking(s as f64, "s", Ink::Flow))
    .aside("Tap an edge to pick its offline vertex", lab.picture().bare().choosing(lab.graph, Some(e)))
    .with(knob)
    .picking())
}

fn fraction(lab: &Lab) -> Made {
    let ((pass, knob), n, lp) = (pass_knob(lab), lab.graph.online_count(), lab.value(Measure::LpNew, Arrival::Fixed)?);
    let ratio = |s: usize| Ok(lab.expectation(setup(s as f64 / n as f64))?.value.value().unwrap_or(0.0) / lp);
    let ratios = (1..=n).map(ratio).collect::<Result<Vec<f64>, String>>()?;
    let along = |height: &dyn Fn(f64) -> f64| {
        (0..=200).map(|at| f64::from(at) / 200.0).map(|pass| (pass, height(pass))).collect::<Vec<_>>()
    };
    let chart = Chart::new("pass fraction", "share of the LP")
        .with("on this graph", Ink::Good, Style::Line, along(&|pass| ratios[first_active(pass, n) - 1]))
        .with(format!("guarantee at n = {n}"), Ink::Text, Style::Line, along(&|pass| finite_guarantee(pass, n)))
        .with("guarantee as n grows", Ink::Muted, Style::Dashed, along(&|pass| -pass * libm::log(pass)));
    let (own, promised) = (ratios[first_active(pass, n) - 1], finite_guarantee(pass, n));
    let text = "Add up, over the arrivals that probe, $LP/n$ times the chance of being free. Passing more \
        keeps vertices free, but leaves fewer arrivals to earn. For large $n$ a fraction $c$ gives $c \
        \\, ln(1/c)$, which peaks at $c = 1/e$ with the value $1/e$.";
    Ok(Page::new(
        text,
        "\\frac{E[ALG]}{LP} ≥ \\frac{1}{n} \\sum_{t=s}^n \\frac{s − 1}{t − 1}",
        format!("{} ≥ {}", n3(own), n3(promised)),
    )
    .claim(
        (1..=n).all(|s| at_most(finite_guarantee(s as f64 / n as f64, n), ratios[s - 1])),
        "It holds for every pass fraction.",
    )
    .show("The trade-off", chart.marking(pass, "yours", Ink::Flow).marking(1.0 - F, "1/e", Ink::Muted))
    .aside("The graph", lab.picture().bare())
    .with(knob))
}
