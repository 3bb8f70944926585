//! Theorems 7.1 and 7.2: rounding the LP of a known graph.

use super::lab::generated;
use super::prelude::*;
use crate::analysis::rounding;

const ROUNDING: Algorithm = Algorithm::LpRounding;

pub(super) const LESSON: Lesson = Lesson {
    id: "theorem-7",
    title: "Theorems 7.1 and 7.2",
    blurb: "With a known graph, round one LP: 1 − 1/e, or 1/2 with edge weights.",
    example: "every-bound-differs",
    needs: &[],
    has_questions: false,
    slides: &[
        ("Independent commitments", matched),
        ("Vertex weights: 1 − 1/e", vertex_weights),
        ("Free by position", by_position),
        ("Edge weights: 1/2", edge_weights),
        ("Example 7.3", tight),
        ("What attenuation repairs", attenuation),
        ("Adaptivity gaps", gaps),
    ],
};

fn matched(lab: &Lab) -> Made {
    let guide = lab.guide(Arrival::Fixed)?;
    let z = guide.z(lab.graph);
    let (loads, edges) = (rounding::loads(lab.graph, Arrival::Fixed, &z), lab.graph.edges_by_offline());
    let taken = |u: Offline| -libm::expm1(edges[u].iter().map(|&e| libm::log1p(-z[e].min(1.0))).sum());
    let e = lab.edge_by(|e| loads[lab.graph.edges[e].u] - taken(lab.graph.edges[e].u));
    let u = lab.graph.edges[e].u;
    let curve = (0..=20).map(|at| f64::from(at) / 20.0).map(|load| (load, 1.0 - libm::exp(-load)));
    let chart = Chart::new("Σz at the vertex", "chance of a match")
        .with("each u", Ink::Alpha, Style::Dots, lab.graph.offline().map(|u| (loads[u], taken(u))))
        .with("1 − exp(−Σz)", Ink::Muted, Style::Line, curve)
        .with("(1 − 1/e)·Σz", Ink::Text, Style::Dashed, [(0.0, 0.0), (1.0, F)]);
    let factors: String = edges[u].iter().filter(|&&e| z[e] > 1e-9).map(|&e| format!("(1 − {})", n2(z[e]))).collect();
    let text = "Algorithm 8 solves LP-new once, and each arrival draws its probes from it, ignoring who is \
        taken. So the vertices commit to $u$ independently, each with its chance $z = p x$, and $u$ is \
        matched unless none does. Since $\\sum z ≤ 1$, that keeps at least 1 − 1/e of the total.";
    Ok(Page::new(
        text,
        "1 − \\prod_v (1 − z_{u v}) ≥ (1 − 1/e) \\sum_v z_{u v}",
        format!(
            "{u}: \\, 1 − {} \\\\ = {} ≥ 0.632 · {}",
            if factors.is_empty() { "1" } else { &factors },
            n3(taken(u)),
            n3(loads[u])
        ),
    )
    .claim(
        lab.graph.offline().all(|u| at_most(F * loads[u], taken(u))),
        "It holds at every offline vertex, in any order.",
    )
    .show("The LP’s x", lab.flows(Arrival::Random, &guide.x).choosing(lab.graph, Some(e)))
    .aside("Every vertex is above the line", chart)
    .picking())
}

fn ratio_page(lab: &Lab, arrival: Arrival, (ratio, name): (f64, &str), text: &str) -> Made {
    let (known, lp) = (lab.expectation(Setup::new(ROUNDING, arrival))?, lab.value(Measure::LpNew, Arrival::Fixed)?);
    let (value, run) = (known.value.value().unwrap_or(0.0), lab.run(Setup::new(ROUNDING, arrival))?);
    Ok(Page::new(
        text,
        format!("E[ALG] ≥ {name} · LP_{{new}} ≥ {name} · OPT"),
        format!("{} ≥ {} · {} = {}", n3(value), short((ratio * 1e3).round() / 1e3), n3(lp), n3(ratio * lp)),
    )
    .claim(at_most(ratio * lp, value), format!("The ratio here is {}.", n3(value / lp)))
    .show("One run of Algorithm 8", lab.run_picture(&run, usize::MAX))
    .below("Its arrivals", lab.timeline(&run, usize::MAX))
    .aside(
        "On average",
        bars(&[("LP-new", lp, Ink::Flow), ("Algorithm 8", value, Ink::Good), ("Guaranteed", ratio * lp, Ink::GoodMid)]),
    )
    .with(Control::Coins))
}

fn vertex_weights(lab: &Lab) -> Made {
    if !lab.graph.is_vertex_weighted() {
        return Err("it has edge weights, and Theorem 7.1 needs vertex weights".into());
    }
    ratio_page(
        lab,
        Arrival::Fixed,
        (F, "(1 − 1/e)"),
        "With vertex weights it does not matter *who* takes $u$, only that someone does. Multiply the \
        last step by $w_u$ and add over $u$. This is Theorem 7.1, and an adversary may choose the \
        order.",
    )
}

fn by_position(lab: &Lab) -> Made {
    let (guide, n) = (lab.guide(Arrival::Fixed)?, lab.graph.online_count());
    let z = guide.z(lab.graph);
    let free = |e: EdgeId| {
        let edge = lab.graph.edges[e];
        rounding::free_by_position(
            &lab.graph
                .online()
                .filter(|&v| v != edge.v)
                .map(|v| lab.graph.find_edge(edge.u, v).map_or(0.0, |other| z[other]))
                .collect::<Vec<_>>(),
        )
    };
    let floor = |earlier: usize| 1.0 - earlier as f64 / (n - 1).max(1) as f64;
    let e = lab.edge_by(|e| if z[e] > 1e-9 { -free(e)[n - 1] } else { -2.0 });
    let (edge, own) = (lab.graph.edges[e], free(e));
    let chart = Chart::new("position t", "chance of being free")
        .counting("exact", Ink::Alpha, Style::Dotted, own.iter().copied())
        .counting("bound", Ink::Text, Style::Dashed, (0..n).map(floor));
    let text = "With edge weights it matters who comes first, so we need a random order. If $v$ is in position \
        $t$, a random $t − 1$ of the others came before it, carrying that share of the commitments to \
        $u$. Over all positions, $u$ is free at least half the time.";
    let numbers = format!(
        "({}, {}): \\, \\text{{mean over }} t = {} ≥ 1/2",
        edge.u,
        edge.v,
        n3(own.iter().sum::<f64>() / n as f64)
    );
    Ok(Page::new(text, "P[u \\text{ free at position } t] ≥ 1 − \\frac{t − 1}{n − 1}", numbers)
        .claim(
            lab.graph
                .edge_ids()
                .all(|e| free(e).iter().enumerate().all(|(earlier, &free)| at_most(floor(earlier), free + 1e-12))),
            "It holds for every edge and position.",
        )
        .show(format!("The chance that {} finds {} free", edge.v, edge.u), chart)
        .aside("Tap another edge", lab.picture().bare().choosing(lab.graph, Some(e)))
        .picking())
}

fn edge_weights(lab: &Lab) -> Made {
    ratio_page(
        lab,
        Arrival::Random,
        (0.5, "\\frac{1}{2}"),
        "Each edge is committed to with chance $z$, and then finds its vertex free at least half the \
        time. So every edge earns half of what the LP books for it, whatever its weight. This is \
        Theorem 7.2.",
    )
}

/// An algorithm's share of the LP on Example 7.3.
fn share(lab: &Lab, algorithm: Algorithm, epsilon: f64) -> Result<f64, String> {
    let own = generated(Generator { epsilon, ..Generator::new(Family::Example73, 2) })?;
    Ok(lab.on(&own).expected(algorithm, Arrival::Random)? / lab.on(&own).value(Measure::LpNew, Arrival::Fixed)?)
}

fn share_curve(lab: &Lab, algorithm: Algorithm) -> Result<Vec<(f64, f64)>, String> {
    (0..=25)
        .map(|at| (f64::from(at) / 50.0).max(0.001))
        .map(|epsilon| Ok((epsilon, share(lab, algorithm, epsilon)?)))
        .collect()
}

fn tight(lab: &Lab) -> Made {
    let (epsilon, knob) = lab.knob((0.01, 0.5, 0.01), 0.1, |epsilon| format!("ε = {}", n2(epsilon)));
    let (own, ratio) =
        (generated(Generator { epsilon, ..Generator::new(Family::Example73, 2) })?, share(lab, ROUNDING, epsilon)?);
    let chart = Chart::new("ε", "share of the LP")
        .with("Algorithm 8", Ink::Good, Style::Line, share_curve(lab, ROUNDING)?)
        .level("1/2", Ink::Text, 0.5)
        .zoomed();
    let text = "One edge is rare and heavy, the other likely and almost worthless. The LP has room for both, \
        and probes both. Half the time the light one comes first and nearly always takes the vertex, so \
        half of the prize is lost.";
    let formula = (1.0 + epsilon) / 2.0 + epsilon * (1.0 - epsilon / 2.0);
    Ok(Page::new(
        text,
        "\\frac{E[ALG]}{LP} = \\frac{(1 + ε)/2 + ε (1 − ε/2)}{1 + ε} → \\frac{1}{2}",
        format!("\\frac{{{}}}{{{}}} = {}", n3(formula), n3(1.0 + epsilon), n3(ratio)),
    )
    .claim(equal(ratio, formula / (1.0 + epsilon)), "As ε falls, the ratio falls to 1/2.")
    .show("Example 7.3", lab.on(&own).picture())
    .aside("Towards 1/2", chart.marking(epsilon, "ε", Ink::Text))
    .with(knob)
    .about(&own))
}

fn attenuation(lab: &Lab) -> Made {
    let z = lab.guide(Arrival::Fixed)?.z(lab.graph);
    let (plain, fair) = (
        rounding::edge_chances(lab.graph, Arrival::Random, &z),
        rounding::attenuated_chances(lab.graph, Arrival::Random, &z),
    );
    let used: Vec<EdgeId> = lab.graph.edge_ids().filter(|&e| z[e] > 1e-12).collect();
    let mut table = Table::new(["Edge", "z", "Plain", "Attenuated"]);
    used.iter().for_each(|&e| {
        _ = table
            .row([
                format!("{} {}", lab.graph.edges[e].u, lab.graph.edges[e].v),
                n2(z[e]),
                n3(plain[e] / z[e]),
                n3(fair[e] / z[e]),
            ])
            .about(refs(lab.graph, [e]))
    });
    let least = |chances: &[f64]| used.iter().map(|&e| chances[e] / z[e]).fold(1.0, f64::min);
    let chart = Chart::new("ε", "share of the LP")
        .with("attenuated", Ink::Text, Style::Dotted, share_curve(lab, Algorithm::AttenuatedRounding)?)
        .with("Algorithm 8", Ink::Good, Style::Line, share_curve(lab, ROUNDING)?)
        .level("1 − 1/e", Ink::Muted, F)
        .zoomed();
    let text = "Likely edges crowd out rare ones, so hold them back: at time $y$, make a planned probe only \
        with chance $e^{−y z}$, and otherwise toss a coin in its place. Every edge then keeps 1 − 1/e \
        of its $z$. This comes from a later paper by the same authors (arXiv 2102.04325).";
    Ok(Page::new(
        text,
        "P[(u, v) \\text{ is matched}] ≥ (1 − 1/e) \\, z_{u v}",
        format!("\\text{{least share: }} {} ≥ 0.632", n3(least(&fair))),
    )
    .claim(
        at_most(F, least(&fair)),
        format!("Every edge gets its share. Without attenuation the least is {}.", n3(least(&plain))),
    )
    .show("On Example 7.3", chart)
    .aside("This graph: chance of a match, over z", table))
}

fn gaps(lab: &Lab) -> Made {
    let (fixed, opt, value) = (
        lab.value(Measure::NonAdaptiveOpt, Arrival::Fixed)?,
        lab.value(Measure::Opt, Arrival::Fixed)?,
        lab.expected(ROUNDING, Arrival::Random)?,
    );
    let ratio = if lab.graph.is_vertex_weighted() { F } else { 0.5 };
    let run = lab.run(Setup { non_adaptive: true, ..Setup::new(ROUNDING, Arrival::Random) })?;
    let planned = run.events.iter().take_while(|event| !event.step.is_trial()).count();
    let (count, knob) = lab.count_knob("Probes made:", 0, 0, run.events.len() - planned);
    let text = "Algorithm 8 never looks at a result before choosing a probe, so all its probes can be fixed in \
        advance. Algorithm 10 then builds the same matching from the results. Hence giving up \
        adaptivity costs at most a factor 1 − 1/e with vertex weights, and 1/2 with edge weights \
        (Corollaries B.1 and B.2).";
    Ok(Page::new(
        text,
        "\\text{non-adaptive} ≥ E[ALG] ≥ c · OPT",
        format!("{} ≥ {} ≥ {} · {}", n3(fixed), n3(value), n3(ratio), n3(opt)),
    )
    .claim(
        at_most(value, fixed) && at_most(ratio * opt, value),
        format!("The adaptivity gap of this graph is {}.", n3(fixed / opt)),
    )
    .departing("as printed, Algorithm 10 marks v before it tests the mark, and never matches. We test first.")
    .show(
        "All probes are fixed first, in black",
        lab.still_picture(&run, planned + count).with_flows(lab.graph.edge_ids().map(|e| (e, 0.0))),
    )
    .aside(
        "On average",
        bars(&[("OPT", opt, Ink::Muted), ("Best non-adaptive", fixed, Ink::Faint), ("Algorithm 8", value, Ink::Good)]),
    )
    .with(knob)
    .with(Control::Coins))
}
