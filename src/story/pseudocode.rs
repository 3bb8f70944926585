//! Each algorithm in a few lines, and which line a step is at.

use crate::algorithms::{Algorithm, Event, Run, Setup, Step};
use crate::model::Arrival;

/// Its depth, the steps that it stands for, and its markup.
type Line = (usize, &'static str, &'static str);

pub(crate) struct Pseudocode {
    pub title: &'static str,
    pub lines: Vec<Line>,
}

const EACH: Line = (0, "arrive", "for each arrival $v$");
const PROBE: Line = (1, "inactive", "probe them in turn; at the first active edge");
const MATCH: Line = (2, "matched", "match $v$ to its $u$, and stop");
const BLOCKED: Line = (2, "blocked", "if $u$ is taken, stop unmatched");
const TAKE: Line = (2, "matched", "otherwise match $v$ to $u$, and stop");

/// The lines in which an LP-guided algorithm draws and makes its probes.
fn rounding(setup: Setup) -> Vec<Line> {
    let mut lines = Vec::new();
    if setup.mixed {
        lines.push((1, "round empty-trial", "if $v$ is uniform, round its trials (Algorithm 6)"));
        lines.push((1, "plan", "else draw a list from $x_v$ (Algorithm 4)"));
    } else {
        lines.push((1, "plan", "draw a list of vertices from $x_v$ (Algorithm 4)"));
    }
    if setup.algorithm == Algorithm::AttenuatedRounding {
        lines.push((1, "simulate", "replace some probes by simulated ones"));
    }
    if setup.non_adaptive {
        lines.push((0, "inactive", "make every probe; at an active edge (Algorithm 10)"));
        lines.extend([
            (1, "ignored", "if $v$ has had one before, ignore it"),
            (1, "blocked", "if $u$ is taken, $v$ stays unmatched"),
            (1, "matched", "otherwise match $v$ to $u$"),
        ]);
    } else {
        lines.extend([PROBE, BLOCKED, TAKE]);
    }
    lines
}

impl Pseudocode {
    pub fn of(setup: Setup) -> Self {
        let solve =
            (0, "prepare", if setup.mixed { "solve LP-mixed once, for $x$" } else { "solve LP-new once, for $x$" });
        let guided = |head: &[Line]| [head, &rounding(setup)].concat();
        let choose = |how: &'static str| {
            [(1, "choose", how), (1, "inactive", "probe it"), (1, "matched", "if it is active, match its ends")]
        };
        let (title, lines) = match setup.algorithm {
            Algorithm::StochasticGreedy => (
                "Algorithm 1 · StochasticGreedy",
                vec![
                    EACH,
                    (1, "plan", "pick the free $u$ with the largest $w_u p_{u v}$"),
                    (1, "inactive", "probe the edge $(u, v)$"),
                    (1, "matched", "if it is active, match $v$ to $u$"),
                ],
            ),
            Algorithm::GreedyProbe => (
                "Algorithm 2 · GreedyProbe",
                vec![EACH, (1, "plan", "list the $ℓ_v$ free $u$ with the largest $w_u p_{u v}$"), PROBE, MATCH],
            ),
            Algorithm::DpGreedy => (
                "Algorithm 3 · DPGreedy",
                vec![EACH, (1, "plan", "find the list of free $u$ that earns $OPT(v, R)$"), PROBE, MATCH],
            ),
            Algorithm::Ranking => (
                "Ranking · from other papers",
                vec![
                    (0, "prepare", "draw a rank $y_u$ for each offline vertex"),
                    EACH,
                    (1, "plan", "list the $ℓ_v$ free $u$ by $w p (1 − g(y_u))$"),
                    PROBE,
                    MATCH,
                ],
            ),
            Algorithm::Secretary => (
                "Algorithm 7 · Secretary",
                guided(&[
                    EACH,
                    (1, "pass", "if it is in the pass phase, skip it"),
                    (1, "solve", "solve the LP of the graph so far, for $x$"),
                ]),
            ),
            Algorithm::LpRounding if setup.arrival == Arrival::Iid => (
                "Algorithm 9 · LP rounding",
                guided(&[(0, "prepare", "solve the type graph’s LP; let $x_v = f_v / r_v$"), EACH]),
            ),
            Algorithm::LpRounding => ("Algorithm 8 · LP rounding", guided(&[solve, EACH])),
            Algorithm::AttenuatedRounding => ("Attenuated rounding · from another paper", guided(&[solve, EACH])),
            Algorithm::Optimal => (
                "The optimal adaptive policy",
                [&[(0, "", "while some edge can be probed")][..], &choose("pick the one that leaves most to earn")]
                    .concat(),
            ),
            Algorithm::Manual => {
                ("Play it yourself", [&[EACH][..], &choose("you pick an edge, or end the turn")].concat())
            }
        };
        Self { title, lines }
    }

    pub fn line_of(&self, run: &Run, Event { turn, step }: Event) -> Option<usize> {
        let name = match step {
            Step::Probe(_, outcome) => outcome.name(),
            Step::Plan if run.turns[turn].notes.as_ref().is_some_and(|notes| !notes.cells.is_empty()) => "round",
            _ => step.name(),
        };
        self.lines.iter().position(|line| line.1.split(' ').any(|own| own == name))
    }
}
