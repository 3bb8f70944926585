//! The model in five minutes.

use super::lab::{TOO_LARGE, star};
use super::prelude::*;
use crate::algorithms::{Outcome, Step};
use crate::analysis::worst_order;
use crate::figures::{LinkState, Picture};
use crate::probing::{Prober, list_value, reach};

pub(super) const LESSON: Lesson = Lesson {
    id: "model",
    title: "The model",
    blurb: "Probing, commitment, patience, arrivals and the benchmark, in five minutes.",
    example: "every-bound-differs",
    needs: &[],
    has_questions: true,
    slides: &[
        ("Probing", probing),
        ("Commitment and patience", patience),
        ("Three ways to arrive", arrivals),
        ("The benchmark", benchmark),
        ("Weak and strong commitment", commitment),
        ("Why not the prophet?", prophet),
    ],
};

fn probing(lab: &Lab) -> Made {
    let e = lab.edge();
    let edge = lab.graph.edges[e];
    let counts: Vec<f64> = (0..500)
        .scan(0.0, |count: &mut f64, trial| {
            *count += f64::from(u8::from(lab.world.trial(trial).is_active(lab.graph, &edge, 0)));
            Some(*count)
        })
        .collect();
    let chart = Chart::new("worlds drawn", "share active")
        .counting("", Ink::Good, Style::Line, counts.iter().zip(1..).map(|(count, n)| count / f64::from(n)))
        .level("p", Ink::Text, edge.p);
    let text = "The squares are *offline* vertices, there from the start. The circles are *online*, and arrive \
        one at a time. Each edge is secretly *active* with the chance shown, and only a *probe* reveals \
        whether it is. *Tap an edge to test it.*";
    Ok(Page::new(
        text,
        "P[(u, v) \\text{ is active}] = p_{u v}",
        format!("({}, {}): \\, \\frac{{{}}}{{500}} ≈ {}", edge.u, edge.v, counts[499], short(edge.p)),
    )
    .claim(is_plausible(counts[499], 500.0, edge.p), "The count agrees with p, to within chance.")
    .show("A stochastic graph", lab.picture().choosing(lab.graph, Some(e)))
    .aside("Probing that edge in 500 worlds", chart)
    .with(Control::Coins)
    .picking())
}

fn patience(lab: &Lab) -> Made {
    let v = lab.graph.edges[lab.edge()].v;
    let (star, mut prober) = (lab.graph.star(v), Prober::default());
    let (probes, knob) = lab.count_knob("Patience", 1, star.patience.max(2), star.by_gain.len());
    let best = prober.solve_reweighted(&star, probes, |_, edge| edge.w);
    let list: Vec<EdgeId> = prober.list().collect();
    let mut table = Table::new(["Probe", "Reached", "Active", "Weight", "Earns"]);
    let mut picture = lab.picture();
    for (e, chance) in reach(lab.graph, &list) {
        let edge = lab.graph.edges[e];
        table
            .row([edge.u.to_string(), short(chance), short(edge.p), short(edge.w), short(chance * edge.gain())])
            .about(refs(lab.graph, [e]));
        picture.link(e).into_iter().for_each(|link| (link.state, link.in_focus) = (LinkState::Planned, true));
    }
    picture.online[v].notes = vec![format!("patience {probes}")];
    let terms = joined(reach(lab.graph, &list).map(|(e, chance)| short(chance * lab.graph.edges[e].gain())), " + ");
    let text = format!(
        "A probe is a *commitment*: an active edge must be taken, and that ends the turn. A vertex also \
        has a *patience*, the most probes it allows. So {v} follows a list, {}, and reaches a probe \
        only if all earlier ones failed.",
        lab.ends(&list)
    );
    let question = Question {
        prompt: format!("With patience {probes}, which vertex should {v} probe first?"),
        options: star.edges.iter().map(|edge| edge.u.to_string()).collect(),
        answer: list.first().map_or(0, |first| first.0 - lab.graph.span(v).start),
        picture: Panel::new("The graph", lab.picture()),
    };
    Ok(Page::new(
        text,
        "E[\\text{list}] = \\sum_i w_i p_i \\prod_{j<i} (1 − p_j)",
        format!("{terms} = {}", short(best)),
    )
    .claim(equal(list_value(lab.graph, &list), best), format!("No other list within its patience earns {v} more."))
    .asking(question)
    .show(format!("The best list of {v}"), picture)
    .aside("Probe by probe", table)
    .with(knob)
    .picking())
}

fn arrivals(lab: &Lab) -> Made {
    let worst = worst_order(lab.graph, Setup::new(Algorithm::DpGreedy, Arrival::Fixed))?;
    let least = worst.value.as_exact().filter(|_| worst.is_proved).ok_or(TOO_LARGE)?;
    let (random, iid) =
        (lab.expected(Algorithm::DpGreedy, Arrival::Random)?, lab.expected(Algorithm::DpGreedy, Arrival::Iid)?);
    let run = lab.run(Setup::new(Algorithm::DpGreedy, Arrival::Random))?;
    let text = "In a *fixed order* an adversary decides who comes when. In *random order* every order is \
        equally likely, so it is never worse than the adversary’s choice. Under *i.i.d.* arrivals each \
        round draws a fresh copy of one vertex, so some come twice and some never. ALG is the weight of \
        an algorithm’s matching.";
    Ok(Page::new(
        text,
        "min_{\\text{order}} E[ALG] ≤ E[ALG \\text{ in random order}]",
        format!("{} ≤ {}", n3(least), n3(random)),
    )
    .claim(at_most(least, random), format!("The worst order is {}.", joined(&worst.order, ", ")))
    .show("One run of DPGreedy in random order", lab.run_picture(&run, usize::MAX))
    .below("Its arrivals", lab.timeline(&run, usize::MAX))
    .aside(
        "What DPGreedy earns on average",
        bars(&[
            ("Worst fixed order", least, Ink::GoodMid),
            ("Random order", random, Ink::Good),
            ("I.i.d.", iid, Ink::GoodMid),
        ]),
    )
    .with(Control::Coins))
}

fn benchmark(lab: &Lab) -> Made {
    let (value, online, opt) = (
        lab.expected(Algorithm::DpGreedy, Arrival::Random)?,
        lab.value(Measure::OnlineOpt, Arrival::Random)?,
        lab.value(Measure::Opt, Arrival::Random)?,
    );
    let run = lab.run(Setup::new(Algorithm::Optimal, Arrival::Fixed))?;
    let (probes, knob) = lab.count_knob("Probes so far:", 0, run.choices.len(), run.choices.len());
    let text = "We measure an algorithm against *OPT*, the best policy that knows the whole graph and probes \
        in any order. OPT must still probe, commit and respect patience. The *competitive ratio* is the \
        least share of OPT that an algorithm earns on any graph.";
    Ok(Page::new(text, "E[ALG] ≤ \\text{best online} ≤ OPT", format!("{} ≤ {} ≤ {}", n3(value), n3(online), n3(opt)))
        .claim(
            at_most(value, online) && at_most(online, opt),
            format!("DPGreedy earns {} of OPT on this graph.", n3(value / opt)),
        )
        .show(
            "The optimal policy at work",
            lab.run_picture(&run, if probes == run.choices.len() { usize::MAX } else { 2 * probes }),
        )
        .aside(
            "On average",
            bars(&[("OPT", opt, Ink::Muted), ("Best online", online, Ink::Faint), ("DPGreedy", value, Ink::Good)]),
        )
        .with(knob)
        .with(Control::Coins))
}

fn commitment(lab: &Lab) -> Made {
    let is_blocked = |step: Step| matches!(step, Step::Probe(_, Outcome::Blocked));
    let runs = lab.runs(Setup::new(Algorithm::LpRounding, Arrival::Random), 60)?;
    let blocked = runs.iter().find(|(_, run)| run.events.iter().any(|event| is_blocked(event.step)));
    let values = |arrival: Arrival| {
        Ok::<_, String>((lab.expected(Algorithm::LpRounding, arrival)?, lab.value(Measure::Opt, arrival)?))
    };
    let ((weak, opt), (weak_iid, opt_iid)) = (values(Arrival::Random)?, values(Arrival::Iid)?);
    let text = "Under *weak* commitment a policy may probe a vertex that is already matched, as Algorithms 8 \
        and 9 do. Under *strong* commitment it may not. Such a probe tells nothing about other edges, \
        and a coin could stand in for it, so the strong OPT is just as good (Theorems 5.2 and 8.1).";
    let caption = if blocked.is_some() {
        "The long-dashed edge is active, but its offline end was taken."
    } else {
        "On this graph no such probe came up in 60 runs."
    };
    Ok(Page::new(
        text,
        "E[\\text{any weak policy}] ≤ OPT_{\\text{strong}}",
        format!(
            "\\text{{Algorithm 8: }} {} ≤ {} \\\\ \\text{{Algorithm 9, i.i.d.: }} {} ≤ {}",
            n3(weak),
            n3(opt),
            n3(weak_iid),
            n3(opt_iid)
        ),
    )
    .claim(at_most(weak, opt) && at_most(weak_iid, opt_iid), "Neither weak policy beats the best strong one.")
    .panel(
        Panel::new(
            "A run of Algorithm 8",
            lab.run_picture(&blocked.unwrap_or(&runs[0]).1, usize::MAX)
                .with_flows(lab.graph.edge_ids().map(|e| (e, 0.0))),
        )
        .captioned(caption),
    )
    .with(Control::Coins))
}

fn prophet(lab: &Lab) -> Made {
    let (n, knob) = lab.count_knob("Neighbours n =", 1, 5, 10);
    let instance = |n: usize| star(1, (0..n).map(|_| (format!("1/{n}"), 1.0)));
    let values = |n: usize| {
        let own = instance(n)?;
        Ok::<_, String>((
            lab.on(&own).value(Measure::Opt, Arrival::Fixed)?,
            lab.on(&own).value(Measure::Prophet, Arrival::Fixed)?,
        ))
    };
    let (all, own) = ((1..=10).map(values).collect::<Result<Vec<_>, _>>()?, instance(n)?);
    let (opt, seer) = all[n - 1];
    let chart = Chart::new("neighbours n", "expected weight")
        .counting("prophet", Ink::Good, Style::Dotted, all.iter().map(|pair| pair.1))
        .counting("OPT", Ink::Muted, Style::Dotted, all.iter().map(|pair| pair.0));
    let text = "A *prophet* sees which edges are active without probing. Give one vertex a single probe and n \
        edges of chance 1/n: every policy earns 1/n, while the prophet earns over 0.63. No algorithm \
        could have a constant ratio against it, so it is the wrong benchmark.";
    Ok(Page::new(
        text,
        "\\frac{OPT}{\\text{prophet}} = \\frac{1/n}{1 − (1 − 1/n)^n} ≤ \\frac{1.59}{n}",
        format!("\\frac{{{}}}{{{}}} = {} ≤ {}", n3(opt), n3(seer), n3(opt / seer), n3(1.59 / n as f64)),
    )
    .claim(at_most(opt / seer, 1.59 / n as f64), "The ratio falls to 0 as n grows.")
    .show("One probe, n chances", Picture::whole(&own, Arrival::Fixed))
    .aside("The gap widens", chart.marking(n as f64, "n", Ink::Text))
    .with(knob)
    .about(&own))
}
