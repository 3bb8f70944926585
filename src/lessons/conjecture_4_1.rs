//! Conjecture 4.1: where the proof of Theorem 4.6 breaks for DPGreedy.

use super::dual_fitting::{self, Pair};
use super::prelude::*;
use crate::analysis::charging;

const GREEDY: Algorithm = Algorithm::DpGreedy;

pub(super) const LESSON: Lesson = Lesson {
    id: "conjecture-4-1",
    title: "Conjecture 4.1",
    blurb: "The same proof breaks for DPGreedy. Is the result still true?",
    example: "dp-greedy-breaks-the-charging",
    needs: &[Need::VertexWeights, Need::OutsideTheorem46],
    has_questions: true,
    slides: &[
        ("What is known", known),
        ("No fixed ranking", ranking),
        ("The nesting breaks", nesting),
        ("A constraint fails", |lab| {
            dual_fitting::covers(
                lab,
                GREEDY,
                "Without the nesting, an extra arrival can leave $u$ unmatched, and its {a|α} with nothing. The \
            bound (4.28) is lost. These are the exact expected covers under the charging of Lemma 4.8; a \
            single one below 1 breaks the proof.",
            )
        }),
        ("The conjecture stands", open),
    ],
};

fn known(lab: &Lab) -> Made {
    let (value, lp) = (lab.expected(GREEDY, Arrival::Random)?, lab.value(Measure::LpDp, Arrival::Fixed)?);
    let plain = lab.expected(Algorithm::GreedyProbe, Arrival::Random)?;
    let text = "DPGreedy probes the list that earns $OPT(v, R)$, so Lemma 4.7 holds for it on every graph. \
        That gives half of LP-DP in any order, as Brubach et al. showed. Conjecture 4.1 says that in \
        random order it earns 1 − 1/e.";
    Ok(Page::new(text, "E[ALG] ≥ \\frac{1}{2} \\, LP_{DP}", format!("{} ≥ {}", n3(value), n3(lp / 2.0)))
        .claim(at_most(lp / 2.0, value), "Half is proved. Let us try the old proof for more.")
        .departing(
            "among equal weights we probe the higher chance first. The paper leaves that order open, and \
            another one breaks the nesting even without weights.",
        )
        .show("The graph", lab.picture())
        .aside(
            "On average",
            bars(&[("LP-DP", lp, Ink::Flow), ("DPGreedy", value, Ink::Good), ("GreedyProbe", plain, Ink::GoodMid)]),
        ))
}

fn ranking(lab: &Lab) -> Made {
    // A vertex, a set, one of its members, and the lists with and without that member.
    let changes =
        lab.graph.online().flat_map(|v| lab.subsets(v).into_iter().map(move |set| (v, set))).flat_map(|(v, set)| {
            let without = |gone: EdgeId| set.iter().copied().filter(|&e| e != gone).collect::<Vec<_>>();
            set.iter().map(|&gone| (v, gone, lab.best(v, &set).1, lab.best(v, &without(gone)).1)).collect::<Vec<_>>()
        });
    let changes: Vec<_> = changes.collect();
    let is_steady = |(_, gone, before, after): &(Online, EdgeId, Vec<EdgeId>, Vec<EdgeId>)| {
        after.starts_with(&before.iter().copied().filter(|e| e != gone).collect::<Vec<_>>())
    };
    let change = changes.iter().find(|change| !is_steady(change)).unwrap_or(&changes[0]);
    let (v, gone, before, after) = change;
    let mut table = Table::new(["Free set R", "Best list"]);
    lab.subsets(*v).iter().take(40).for_each(|set| {
        _ = table.row([lab.ends(set), lab.ends(&lab.best(*v, set).1)]).about(refs(lab.graph, set.iter().copied()))
    });
    let u = lab.graph.edges[*gone].u;
    let text = "The coupling relied on one fixed ranking: when a vertex is taken, the others in a list just \
        move up. DPGreedy has no such ranking. Losing one vertex can change its mind about the rest.";
    let list = |edges: &[EdgeId]| joined(edges.iter().map(|&e| lab.graph.edges[e].u), ", ");
    Ok(Page::new(
        text,
        "\\text{taking } u \\text{ only strikes it off the list?}",
        format!("{v}: \\, ({}) → ({}) \\text{{ without }} {u}", list(before), list(after)),
    )
    .attempt(
        is_steady(change),
        "On this graph every list keeps its order.",
        format!("Without {u}, {v} changes the rest of its list."),
    )
    .show("The graph", lab.picture().choosing(lab.graph, Some(*gone)))
    .aside(format!("The lists of {v}"), table))
}

fn nesting(lab: &Lab) -> Made {
    let runs = lab.runs(Setup::new(GREEDY, Arrival::Random), 300)?;
    let breach = runs.iter().find_map(|(world, run)| {
        let (v, (_, u)) = lab.graph.online().find_map(|v| {
            Some((v, charging::breach_of_nesting(lab.graph, run, &charging::without(lab.graph, run, world, v).ok()?)?))
        })?;
        Some((world, run, lab.graph.find_edge(u, v).or_else(|| lab.graph.edges_of(v).next())?))
    });
    let (world, run, e) = breach.unwrap_or((&runs[0].0, &runs[0].1, lab.edge()));
    let pair = Pair::new(lab, world, run, e)?;
    let found = if breach.is_some() {
        "Here is such a run. *Step both runs together.*"
    } else {
        "On this graph 300 runs showed none; the example has one."
    };
    let text = format!(
        "So an extra arrival {{b|{}}} can steer a later one *away* from a vertex, which then stays free \
        when it would have been taken. {found}",
        pair.v
    );
    Ok(dual_fitting::nesting(lab, run, &pair, "(4.27)", text).with(Control::Coins))
}

fn open(lab: &Lab) -> Made {
    let (value, opt) = (lab.expected(GREEDY, Arrival::Random)?, lab.value(Measure::Opt, Arrival::Fixed)?);
    let text = "A broken proof is not a counterexample: these prices fail, but others might not. Special cases \
        are proved (arXiv 2008.09260), and we know of no general proof or counterexample. The search \
        tries thousands of small graphs for one.";
    Ok(dual_fitting::ratio_in_doubt(
        text,
        value,
        opt,
        format!("The ratio here is {}.", n3(value / opt)),
        "This graph is a counterexample.",
    )
    .show("The graph", lab.picture())
    .aside(
        "On average",
        bars(&[("OPT", opt, Ink::Muted), ("DPGreedy", value, Ink::Good), ("Conjectured", F * opt, Ink::GoodMid)]),
    )
    .with(Control::Search))
}
