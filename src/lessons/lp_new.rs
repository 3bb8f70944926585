//! LP-patience-new: why it bounds OPT, and how it is rounded.

use super::lab::{TOO_LARGE, example};
use super::patience::subset_page;
use super::prelude::*;
use crate::algorithms::{Outcome, Step};
use crate::analysis::{prefix_chances, rounding};
use crate::figures::Tree;
use crate::lp::List;
use crate::probing::reach;
use crate::sorting::Arrange;
use crate::story::rounding_table;

const DRAWS: u64 = 2_000;

pub(super) const LESSON: Lesson = Lesson {
    id: "lp-new",
    title: "LP-new and its rounding",
    blurb: "An LP over whole probe lists, which an algorithm can follow exactly.",
    example: "every-bound-differs",
    needs: &[],
    has_questions: false,
    slides: &[
        ("Lists as variables", lists),
        ("It bounds OPT", relaxation),
        ("Drawing a list", drawing),
        ("Commitments are exact", commitments),
        ("The uniform case", uniform),
        ("Tighter than LP-DP", tighter),
    ],
};

fn load_table(lab: &Lab, loads: &[f64]) -> Table {
    let mut table = Table::new(["Offline vertex", "Chance of a commitment"]);
    lab.graph.offline().for_each(|u| {
        _ = table
            .row([u.to_string().into(), Cell { tone: Tone::verdict(at_most(loads[u], 1.0)), ..n3(loads[u]).into() }])
    });
    table
}

/// The chosen vertex, or the one with the most lists.
fn focus(lab: &Lab, lists: impl Fn(Online) -> usize) -> Online {
    lab.graph.edges[lab.edge_by(|e| lists(lab.graph.edges[e].v) as f64)].v
}

fn lists(lab: &Lab) -> Made {
    let guide = lab.guide(Arrival::Fixed)?;
    let (v, loads) =
        (focus(lab, |v| guide.shares[v].lists.len()), rounding::loads(lab.graph, Arrival::Fixed, &guide.z(lab.graph)));
    let fullest = loads.iter().fold(0.0, |top: f64, &load| top.max(load));
    let text = "LP-new lets each online vertex choose among whole *lists* of probes, so stopping at a success \
        is built in. A vertex *commits* to the first active edge of its list. The only rule between \
        vertices is that each $u$ gets at most one commitment on average.";
    Ok(Page::new(
        text,
        "\\sum_v p_{u v} x_{u v} ≤ 1 \\text{ for each } u",
        format!("\\text{{the fullest: }} {} ≤ 1, \\quad LP_{{new}} = {}", n3(fullest), guide.value.label(3)),
    )
    .claim(at_most(fullest, 1.0), "No offline vertex is overbooked.")
    .departing(
        "it writes out every prefix. We price the offline vertices and generate only the lists that \
            pay, so any patience can be solved.",
    )
    .show("The chance x that each edge is probed", lab.flows(Arrival::Random, &guide.x))
    .below(
        format!("The lists of {v}; tap an edge for another vertex"),
        Tree::new(lab.instance, v, &guide.shares[v].lists, None),
    )
    .aside("Commitments", load_table(lab, &loads))
    .picking())
}

fn relaxation(lab: &Lab) -> Made {
    let prefixes = prefix_chances(lab.graph).ok_or(TOO_LARGE)?;
    let (opt, lp) = (lab.value(Measure::Opt, Arrival::Fixed)?, lab.value(Measure::LpNew, Arrival::Fixed)?);
    let onward = |prefix: &[EdgeId], v: Online| {
        prefixes
            .iter()
            .filter(|(longer, _)| {
                longer.split_last().is_some_and(|(&last, start)| start == prefix && lab.graph.edges[last].v == v)
            })
            .map(|(_, x)| x)
            .sum::<f64>()
    };
    let owner = |prefix: &[EdgeId]| lab.graph.edges[prefix[0]].v;
    let is_tree = lab.graph.online().all(|v| at_most(onward(&[], v), 1.0))
        && prefixes.iter().all(|(prefix, &x)| at_most(onward(prefix, owner(prefix)), x));
    let mut x = vec![0.0; lab.graph.edges.len()];
    prefixes.iter().for_each(|(prefix, chance)| {
        reach(lab.graph, prefix).last().into_iter().for_each(|(e, reached)| x[e] += chance * reached)
    });
    let z: Vec<f64> = lab.graph.edges.iter().zip(&x).map(|(edge, x)| edge.p * x).collect();
    let (loads, worth) = (
        rounding::loads(lab.graph, Arrival::Fixed, &z),
        lab.graph.edges.iter().zip(&z).map(|(edge, z)| edge.w * z).sum::<f64>(),
    );
    let v = focus(lab, |v| prefixes.keys().filter(|prefix| owner(prefix) == v).count());
    let ending = prefixes
        .iter()
        .filter(|(prefix, _)| owner(prefix) == v)
        .map(|(prefix, x)| List { edges: prefix.clone(), chance: x - onward(prefix, v) });
    let lists: Vec<List> = ending.filter(|list| list.chance > 1e-12).collect();
    let text = "Watch the optimal policy, and note how often each vertex makes each sequence of probes, given \
        that they fail. Those chances form a tree of lists, and commit to each $u$ at most once. So \
        they solve the LP and earn exactly OPT. This is Theorem 5.4.";
    Ok(Page::new(text, "OPT = \\sum w p \\, x^{OPT} ≤ LP_{new}", format!("{} = {} ≤ {}", n3(opt), n3(worth), n3(lp)))
        .claim(
            is_tree && loads.iter().all(|&load| at_most(load, 1.0)) && equal(worth, opt) && at_most(opt, lp),
            "The optimal policy’s own chances meet every row.",
        )
        .show("How often the optimal policy probes each edge", lab.flows(Arrival::Random, &x))
        .below(format!("Its lists at {v}"), Tree::new(lab.instance, v, &lists, None))
        .aside("Its commitments", load_table(lab, &loads))
        .picking())
}

fn drawing(lab: &Lab) -> Made {
    let guide = lab.guide(Arrival::Fixed)?;
    let v = focus(lab, |v| guide.shares[v].lists.len());
    let lists = &guide.shares[v].lists;
    let draws: Vec<Vec<EdgeId>> = lab
        .runs(Setup::new(Algorithm::LpRounding, Arrival::Fixed), DRAWS)?
        .iter()
        .map(|(_, run)| run.turns[v].plan.iter().filter_map(|trial| trial.edge()).collect())
        .collect();
    let mut prefixes: Vec<&[EdgeId]> =
        lists.iter().flat_map(|list| (1..=list.edges.len()).map(|length| &list.edges[..length])).collect();
    prefixes.arrange();
    prefixes.dedup();
    let row = |prefix: &[EdgeId]| {
        (
            lists.iter().filter(|list| list.edges.starts_with(prefix)).map(|list| list.chance).sum::<f64>(),
            draws.iter().filter(|drawn| drawn.starts_with(prefix)).count() as f64,
        )
    };
    let mut table = Table::new(["Starts with", "The LP’s chance", "In 2,000 draws"]);
    prefixes.iter().for_each(|prefix| {
        _ = table
            .row([lab.ends(prefix), n3(row(prefix).0), n3(row(prefix).1 / DRAWS as f64)])
            .about(refs(lab.graph, prefix.iter().copied()))
    });
    let numbers = prefixes.first().map_or(format!("{v} \\text{{ never probes}}"), |prefix| {
        format!("({}): \\, \\frac{{{}}}{{2000}} ≈ {}", lab.ends(prefix), row(prefix).1, n3(row(prefix).0))
    });
    let text = "To round, walk down the tree from its root, and take each branch with its chance given the \
        path so far (Algorithm 4). The chances multiply out, so every prefix is drawn exactly as often \
        as the LP says. This is Lemma 5.10.";
    Ok(Page::new(text, "P[\\text{the list starts } u_1, …, u_i] = x_v(u_1, …, u_i)", numbers)
        .claim(
            prefixes.iter().all(|prefix| is_plausible(row(prefix).1, DRAWS as f64, row(prefix).0)),
            "Every prefix agrees, to within chance.",
        )
        .show("The LP’s x", lab.flows(Arrival::Random, &guide.x))
        .below(format!("One draw for {v}"), Tree::new(lab.instance, v, lists, Some(&draws[0])))
        .aside(format!("The prefixes of {v}"), table)
        .with(Control::Coins)
        .picking())
}

fn commitments(lab: &Lab) -> Made {
    let (guide, runs) =
        (lab.guide(Arrival::Fixed)?, lab.runs(Setup::new(Algorithm::LpRounding, Arrival::Fixed), DRAWS)?);
    let (z, mut counts) = (guide.z(lab.graph), vec![0.0; lab.graph.edges.len()]);
    for event in runs.iter().flat_map(|(_, run)| &run.events) {
        if let Step::Probe(e, Outcome::Matched | Outcome::Blocked) = event.step {
            counts[e] += 1.0;
        }
    }
    let e = lab.edge_by(|e| z[e] * (1.0 - guide.x[e]));
    let edge = lab.graph.edges[e];
    let text = "Probe the drawn list until an edge is active (Algorithm 5). Each edge is then probed with \
        chance {x|x}, and committed to with chance $z = p x$. The rounding loses nothing: an algorithm \
        loses only when a vertex commits to a $u$ that is taken. This is Lemma 5.11.";
    Ok(Page::new(
        text,
        "P[v \\text{ commits to } u] = p_{u v} x_{u v} = z_{u v}",
        format!(
            "({}, {}): \\, \\frac{{{}}}{{2000}} ≈ {} · {} = {}",
            edge.u,
            edge.v,
            counts[e],
            short(edge.p),
            n3(guide.x[e]),
            n3(z[e])
        ),
    )
    .claim(
        counts.iter().zip(&z).all(|(&count, &z)| is_plausible(count, DRAWS as f64, z)),
        "Every edge agrees, to within chance.",
    )
    .show("The LP’s x", lab.flows(Arrival::Random, &guide.x).choosing(lab.graph, Some(e)))
    .aside(
        "z (and its frequency in 2,000 runs)",
        Table::of_edges(lab.graph, |e| Some(format!("*{}* ({})", n2(z[e]), n2(counts[e] / DRAWS as f64)).into())),
    )
    .with(Control::Coins)
    .picking())
}

fn rounding_steps(lab: &Lab) -> Made {
    let run = lab.run(Setup { mixed: true, ..Setup::new(Algorithm::LpRounding, Arrival::Fixed) })?;
    let turns = run.turns.iter().filter_map(|turn| Some((turn.arriver.v, turn.notes.as_deref()?)));
    let (v, notes) = turns
        .max_by_key(|(_, notes)| notes.rounding.len())
        .filter(|(_, notes)| !notes.rounding.is_empty())
        .ok_or("its solution is whole already")?;
    let (trials, lists) = (lab.value(Measure::LpUniform, Arrival::Fixed)?, lab.value(Measure::LpNew, Arrival::Fixed)?);
    let (count, knob) = lab.count_knob("Rounding steps:", 0, 1, notes.rounding.len());
    let start: Vec<f64> = notes.cells.iter().map(|cell| cell.y).collect();
    let now = count.checked_sub(1).map(|last| &notes.rounding[last]).map_or_else(
        || rounding_table(lab.graph, &notes.cells, &start, &[], 0.0),
        |step| rounding_table(lab.graph, &notes.cells, &step.after, &step.walk, step.shift),
    );
    let text = "If all edges of $v$ have one chance $p$, trial $i$ is reached with chance $(1 − p)^{i−1}$ \
        whatever came before. So a small table of vertices against trials replaces the tree. Algorithm \
        6 rounds it by shifting mass round cycles and paths, keeping every mean.";
    Ok(Page::new(text, "LP_{uniform} = LP_{new}", format!("{} = {}", n3(trials), n3(lists)))
        .claim(equal(trials, lists), "The small LP has the same optimum.")
        .departing("(5.17) divides by (1 − p)ⁱ⁻¹, which is 0 at p = 1. We use the quotient as the variable.")
        .show("The graph", lab.picture())
        .below(format!("The trials of {v} after rounding step {count} of {}", notes.rounding.len()), now)
        .aside("As the LP gave them", rounding_table(lab.graph, &notes.cells, &start, &[], 0.0))
        .with(knob)
        .with(Control::Coins))
}

fn uniform(lab: &Lab) -> Made {
    let own = example("one-chance-each")?;
    rounding_steps(lab).or_else(|_| Ok(rounding_steps(&lab.on(&own))?.about(&own)))
}

fn tighter(lab: &Lab) -> Made {
    let value = |measure: Measure| lab.value(measure, Arrival::Fixed);
    let (new, dp, old) = (value(Measure::LpNew)?, value(Measure::LpDp)?, value(Measure::LpOld)?);
    let text = "A solution of LP-new is a real way for $v$ to probe, so from any set $R$ it earns at most \
        $OPT(v, R)$. It therefore meets every row of LP-DP (Lemma C.1). The converse can fail, which \
        makes LP-new the tighter bound (Proposition 5.6).";
    let (page, fits) = subset_page(lab, &lab.guide(Arrival::Fixed)?.x, text);
    Ok(page.claim(fits && at_most(new, dp) && at_most(dp, old), "Every set of every vertex fits.").below(
        "The three LPs",
        bars(&[("LP-old", old, Ink::FlowSoft), ("LP-DP", dp, Ink::FlowSoft), ("LP-new", new, Ink::Flow)]),
    ))
}
