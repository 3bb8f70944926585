//! "Find the flaw": a proof in which one line has been made false. The code of that line's own step
//! then finds a graph and a run on which it fails.

use super::{Entries, Exhibit, Form, Judgement, Line, Puzzle};
use crate::course::breaking::{Break, Twist};
use crate::course::cases::example;
use crate::course::script::Section;
use crate::course::{Lesson, Scenario, WholeProof};
use crate::display::figures::{Panel, PanelContent};
use crate::model::{Instance, RandomStream, Refusal};

type GraphMaker = fn() -> Result<Instance, Refusal>;

/// A mistake in the line `fails_at`. The script has the wrong line under `flaw FAILS_AT`.
const fn mistake(fails_at: &'static str, twist: Twist, graph: GraphMaker) -> Break {
    Break { name: fails_at, graph, twist, fails_at, concludes: "", skips: &[] }
}

const IN_THEOREM_4_1: [Break; 3] = [
    mistake("charging", Twist::SplitsExpectedWeight, || example("pushed-aside")),
    mistake("nesting", Twist::Uncoupled, || example("pushed-aside")),
    mistake("independence", Twist::CriticalTimeWithV0, || example("pushed-aside")),
];

const IN_RANKING: [Break; 2] = [
    mistake("nesting", Twist::FreshRanks, || example("ranks-and-weights")),
    mistake("online-share", Twist::CriticalRankWithU0, || example("ranks-and-weights")),
];

/// A proof with one of its walkthrough's mistakes.
pub(super) struct Flaw {
    lesson: &'static Lesson,
    mistake: &'static Break,
    /// The wrong line, its pretended reason, and why it is wrong.
    words: Section,
    lines: Vec<Line>,
}

/// Draws the mistake.
pub(super) fn draw(lesson: &'static Lesson, random: &mut RandomStream) -> Result<Flaw, Refusal> {
    let mistakes: &[Break] = match lesson.id {
        "theorem-4-1" => &IN_THEOREM_4_1,
        "ranking" => &IN_RANKING,
        _ => return Err("This walkthrough has no flawed proof.".into()),
    };
    let mistake = &mistakes[random.below(mistakes.len())];
    let words = Section::of(lesson, &format!("flaw {}", mistake.fails_at));
    let mut lines = Vec::new();
    for (number, line) in (1..).zip(WholeProof::of(lesson).lines) {
        let statement =
            if line.at == mistake.fails_at { words.one("false").into() } else { line.statement };
        lines.push(Line {
            name: line.at,
            label: format!("{number}"),
            statement,
            reason: line.reason,
        });
    }
    Ok(Flaw { lesson, mistake, words, lines })
}

impl Flaw {
    /// The figures of a case in which the wrong line fails, with its numbers.
    fn witness(&self) -> Result<Exhibit, Refusal> {
        let instance = (self.mistake.graph)()?;
        let (_, page) =
            self.mistake.witness(&Scenario::new(self.lesson, &instance, 0), &instance)?;
        if page.holds {
            return Err("No failing run was found.".into());
        }
        let numbers = format!("{} ${}$. {}", self.words.one("check"), page.numbers, page.remark);
        let summary = Panel::new("A graph on which that line fails", numbers);
        let is_figure = |panel: &Panel| matches!(panel.content, PanelContent::Figure(_));
        let figures = page.pictures.into_iter().chain(page.aside).filter(is_figure).take(2);
        let source = format!("The graph is the example “{}”.", instance.doc.title);
        let panels = [summary.captioned(source)].into_iter().chain(figures).collect();
        Ok(Exhibit { panels, numbers: None, names: instance.names() })
    }
}

impl Puzzle for Flaw {
    fn form(&self, _: &[String]) -> Form {
        Form::Pick(self.lines.clone())
    }

    fn exhibit(&self, entries: &[String], is_judged: bool) -> Exhibit {
        if is_judged && entries == self.solution() {
            self.witness().unwrap_or_default()
        } else {
            Exhibit::default()
        }
    }

    fn judge(&self, entries: &[String]) -> Result<Judgement, String> {
        let place = |name: &str| self.lines.iter().position(|line| line.name == name);
        let picked = if let [name] = entries { place(name) } else { None };
        let picked = picked.ok_or("Choose one line.")?;
        let (number, is_right) = (picked + 1, Some(picked) == place(self.mistake.fails_at));
        let (feedback, detail) = if is_right {
            (format!("Line {number} is false. {}", self.words.one("why")), "")
        } else {
            let is_too_early = Some(picked) < place(self.mistake.fails_at);
            (
                format!("Line {number} is not the first that is wrong."),
                if is_too_early { "Look further down." } else { "Look further up." },
            )
        };
        Ok(Judgement { is_right, feedback, detail: detail.into() })
    }

    fn solution(&self) -> Entries {
        vec![self.mistake.fails_at.into()]
    }
}
