//! "Break it": the lines of a proof, checked again by their own code with one hypothesis dropped.

use super::checks::shows_failure;
use super::page::page;
use super::script::Section;
use super::task::{Answer, AnswerOption};
use super::{Control, NamedStep, Page, PageResult, Scenario, whole_proof};
use crate::algorithms::Algorithm;
use crate::display::figures::{Panel, Table, TableCell, Tone};
use crate::model::{Arrival, Instance, Refusal};

pub(super) const BREAK_IT: NamedStep = ("break-it", overview);
/// How many seeds are tried for a run in which the line fails.
const SEEDS: u64 = 60;

/// What changes besides the graph.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Twist {
    None,
    Rule(Algorithm),
    FixedOrder,
    /// The listed order starts at a random vertex, which makes each position uniform but not the
    /// order.
    RotatedOrder,
    /// The run without v₀ draws edge states of its own.
    Uncoupled,
    /// The critical time is read from the run with v₀.
    CriticalTimeWithV0,
    /// The dual variables of a match share w · p, and not w.
    SplitsExpectedWeight,
    /// The dual objective counts φ without its coefficient OPT(v, R).
    UnweightedPhi,
    /// A list is sorted by w · p, and not by w.
    SortedByExpectedWeight,
    /// The benchmark sees the coins.
    Prophet,
    /// One coin decides all edges.
    SharedEdgeState,
    /// Algorithm 6 skips an empty trial.
    NoRandomness,
    /// Algorithm 7 expects twice as many arrivals.
    WrongCount,
    /// Algorithm 9 takes all rates to be equal.
    WrongRates,
    /// The triangle is not shuffled.
    Unshuffled,
    /// Water goes to the first listed neighbours, and not to the lowest.
    FirstListed,
    /// The adversary chooses the last neighbourhoods without looking at the algorithm's matches.
    ObliviousAdversary,
    /// Each offline vertex of the upper-triangular graph retires one arrival too early.
    RetiresEarly,
    /// All the water that an arrival gives to a vertex is split at the level that it found there.
    SplitAtFirstLevel,
    /// The critical rank is read from the run with u₀.
    CriticalRankWithU0,
    /// Ranking's run without u₀ draws ranks of its own.
    FreshRanks,
}

pub(super) struct Break {
    /// The `broken` of a link. The script tells it under `break NAME`.
    pub name: &'static str,
    pub graph: fn() -> Result<Instance, Refusal>,
    pub twist: Twist,
    /// The first line that fails. A test checks that it is.
    pub fails_at: &'static str,
    /// The step that claims what the proof was for, if that can be checked with the hypothesis
    /// dropped.
    pub concludes: &'static str,
    /// Earlier lines that belong to another theorem.
    pub skips: &'static [&'static str],
}

impl Break {
    pub fn section(&self, scenario: &Scenario) -> Section {
        Section::of(scenario.lesson, &format!("break {}", self.name))
    }

    /// The case on `instance` in which the line fails, and that line's page.
    pub fn witness<'a>(
        &self,
        scenario: &Scenario<'a>,
        instance: &'a Instance,
    ) -> Result<(Scenario<'a>, Page), Refusal> {
        let mut twisted =
            Scenario { twist: self.twist, knob: None, case: 0, ..scenario.on(instance) };
        match self.twist {
            Twist::Rule(algorithm) => twisted.algorithm = algorithm,
            Twist::FixedOrder => twisted.arrival = Arrival::Fixed,
            _ => {}
        }
        let make = scenario
            .lesson
            .steps
            .iter()
            .find(|step| step.0 == self.fails_at)
            .ok_or("no such line")?
            .1;
        for seed in 0..SEEDS {
            let edges = [None].into_iter().chain(twisted.useful_edges().map(Some));
            for (chosen, knob) in edges.flat_map(|chosen| [(chosen, None), (chosen, Some(1.0))]) {
                let case = Scenario { seed, chosen, knob, ..twisted };
                let page = make(&case)?;
                if !page.holds && shows_failure(&page.numbers) {
                    return Ok((case, page));
                }
            }
        }
        Ok((twisted, make(&twisted)?))
    }

    /// The page of the line that fails.
    pub fn failing_step(&self, scenario: &Scenario) -> PageResult {
        let instance = (self.graph)()?;
        let (page, section) = (self.witness(scenario, &instance)?.1, self.section(scenario));
        let mut page = page.told(&Section::of(scenario.lesson, self.fails_at), 0);
        page.draft.own_graph.get_or_insert(instance.doc);
        Ok(Page {
            goal: vec![format!("{{-|Broken on purpose.}} {}", section.one("goal"))],
            argument: section.all("why").map(String::from).collect(),
            task: None,
            controls: vec![go("Mend it", self.fails_at, None, false)],
            picks_edge: false,
            drags_v0: false,
            ..page
        })
    }

    pub fn offer(&self, scenario: &Scenario) -> Control {
        go(&format!("Break it: {}", self.section(scenario).title), self.fails_at, Some(self), false)
    }
}

fn go(label: &str, at: &str, broken: Option<&Break>, is_current: bool) -> Control {
    Control::Go {
        label: label.into(),
        at: at.into(),
        broken: broken.map(|own| own.name.into()),
        is_current,
    }
}

fn overview(scenario: &Scenario) -> PageResult {
    let breaks = scenario.lesson.breaks;
    let chosen = breaks.iter().find(|own| Some(own.name) == scenario.broken).unwrap_or(&breaks[0]);
    let instance = (chosen.graph)()?;
    let (case, failing) = chosen.witness(scenario, &instance)?;
    let (mut table, mut choices, mut failed) = (Table::new(["Line", "Now"]), Vec::new(), None);
    let mut plain = Table::new(["Line"]);
    for (number, (name, make), section) in whole_proof::lines(scenario.lesson) {
        if chosen.skips.contains(&name) {
            continue;
        }
        let label = format!("{number}. {}", section.title);
        plain.row([format!("{number}. {}", section.one("line"))]);
        let Some(first) = failed else {
            let page = make(&case)?;
            if page.is_algebra {
                choices.push(AnswerOption::new(
                    &label,
                    false,
                    format!("Line {number} is algebra, which no graph can break."),
                ));
                table.row([label, "holds by algebra".into()]);
                continue;
            }
            let (mark, verb) =
                if page.holds { ("✓ holds", "still holds") } else { ("✗ fails", "fails") };
            let numbers = page.numbers.replace("\\\\", "$ $");
            let is_elsewhere =
                page.draft.own_graph.as_ref().is_some_and(|own| *own != instance.doc);
            let place = if is_elsewhere { " on the graph of its own step" } else { "" };
            choices.push(AnswerOption::new(
                &label,
                !page.holds,
                format!("Line {number} {verb}{place}: ${numbers}$"),
            ));
            table.row([label.into(), TableCell { tone: Tone::verdict(page.holds), ..mark.into() }]);
            failed = (!page.holds).then_some(number);
            continue;
        };
        if number <= first + 2 {
            choices.push(AnswerOption::new(
                &label,
                false,
                format!("Line {number} may fail too, but an earlier one fails first."),
            ));
        }
        table.row([label, "not reached".into()]);
    }
    choices.drain(..choices.len().saturating_sub(5));
    let claim =
        |name: &str| Section::of(scenario.lesson, name).one("claim").replace("`equation`", "");
    let mut remark = format!("This is line {}.", failed.unwrap_or(0));
    if let Some((name, make)) = scenario.lesson.steps.iter().find(|step| step.0 == chosen.concludes)
    {
        let theorem = make(&case)?;
        let outcome = if theorem.holds { "happens to survive here" } else { "fails too" };
        remark += &format!(
            " The conclusion {outcome}: ${}$ reads ${}$.",
            claim(name).replace("\\text{ ?}", ""),
            theorem.numbers
        );
    }
    // The classic proofs have no use for chances and patience.
    let is_classic = matches!(chosen.twist, Twist::Unshuffled | Twist::FirstListed);
    let picture = if is_classic { case.picture().bare() } else { case.picture() };
    // These two break something that the graph alone does not show.
    let shown = failing
        .pictures
        .first()
        .filter(|_| matches!(chosen.twist, Twist::FirstListed | Twist::NoRandomness));
    let shown =
        shown.cloned().unwrap_or_else(|| Panel::new("A graph that shows it", picture.clone()));
    let mut page =
        page!(failing.numbers, failing.holds; claim = claim(chosen.fails_at), title = chosen.section(scenario).title)
            .in_doubt()
            .remarking(remark)
            .panel(shown)
            .aside("The proof, checked again", table)
            .posing("A graph that shows it", picture)
            .posing("The lines of the proof", plain)
            .asking(Answer::Pick(choices))
            .alike_in_every_case()
            .about(&instance);
    page.draft.section = Some(format!("break {}", chosen.name));
    let others = breaks.iter().filter(|_| breaks.len() > 1);
    page.controls.extend(others.map(|own| {
        go(own.section(scenario).title, BREAK_IT.0, Some(own), own.name == chosen.name)
    }));
    Ok(page.with(go("See that line fail", chosen.fails_at, Some(chosen), false)))
}
