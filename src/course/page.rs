//! One step of a walkthrough, as data. A step's code makes the figures, the tick and the answer,
//! and the script's words are then poured in.

use super::WholeProof;
use super::script::{self, Section, Sequel, WrittenLp, halves};
use super::task::{Answer, AnswerOption, Task};
use crate::display::figures::{Panel, PanelContent};
use crate::model::{Document, Instance, Quantity, RandomStream};
use serde::{Deserialize, Serialize};

/// Something that a learner can press or drag in a step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Control {
    /// The step's one slider. The range is its least and largest value and its step.
    Knob { label: String, range: (f64, f64, f64), value: f64 },
    /// A knob, with a button that runs through its range.
    Play(Box<Control>),
    /// A move in a game, whose state is the knob. It is offered while the task is open too.
    Move {
        label: String,
        /// The parts of a figure that can be tapped for it.
        tokens: String,
        knob: f64,
    },
    /// Draws another world.
    NewDraw,
    /// Chooses the function g.
    Curve,
    /// Leads on to the search.
    Search,
    /// Opens a step of this walkthrough, with a hypothesis dropped or with none.
    Go { label: String, at: String, broken: Option<String>, is_current: bool },
}

/// Everything that one step shows. Texts are markup, and formulas are TeX in which `\\` starts a
/// new line.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Page {
    /// What we want, and why.
    pub goal: Vec<String>,
    pub task: Option<Task>,
    /// The paragraphs of the argument.
    pub argument: Vec<String>,
    /// The step's number among the lines of the proof.
    pub line: Option<usize>,
    /// The step's claim.
    pub formula: String,
    /// The formula with this instance's numbers.
    pub numbers: String,
    /// The tick: whether the claim holds on this instance.
    pub holds: bool,
    /// No theorem stands behind the claim: the step is there to show that it can fail.
    pub may_fail: bool,
    /// The claim is an identity, which no graph can make fail. It has no tick, and its numbers, if
    /// any, are an example.
    pub is_algebra: bool,
    /// What stands over the claim, where "Line 3 of the proof" would promise too much.
    pub heading: String,
    /// Likewise, what stands in the place of "It holds".
    pub verdict: String,
    /// Likewise, what stands over the numbers, where they are not those of a graph.
    pub numbers_heading: String,
    /// A sentence about the numbers.
    pub remark: String,
    /// The two things that the tick compares.
    pub check: String,
    pub min_constraint_ratio: Option<Quantity>,
    /// How the step departs from the printed text.
    pub departure: String,
    /// What a reader needs in order to recognise the step in the paper.
    pub in_paper: String,
    /// The walkthroughs that prove what this step borrows.
    pub borrows: Vec<String>,
    /// Where the course goes on from this result.
    pub sequels: Vec<Sequel>,
    /// The step states the walkthrough's result, with its hypotheses.
    pub states_theorem: bool,
    /// The places in the glossary of the terms that this step is the first to use.
    pub new_terms: Vec<usize>,
    /// The LPs that the step writes out.
    pub programs: Vec<WrittenLp>,
    pub pictures: Vec<Panel>,
    /// The two pictures of coupled runs as one.
    pub overlay: Option<Panel>,
    /// A panel under the pictures.
    pub below: Option<Panel>,
    /// Kept back until the task is done.
    pub aside: Option<Panel>,
    pub controls: Vec<Control>,
    /// The slider is offered while the task is open too.
    pub is_explored_first: bool,
    /// In a game that is not over, the knob after the move that a clicker makes.
    pub sample_move: Option<f64>,
    /// The place in the argument of the paragraph at which a clicker moves the slider, and the
    /// knob after its next press. `None` once the tour is over.
    pub tour_move: Option<(usize, f64)>,
    /// A tap on an edge makes it (u₀, v₀).
    pub picks_edge: bool,
    /// The knob is v₀'s time.
    pub drags_v0: bool,
    /// On screen, the check of the counterexample takes the place of the figures.
    pub has_live_check: bool,
    /// Only the step that collects all lines of the proof has this.
    pub whole_proof: Option<WholeProof>,
    #[serde(skip)]
    pub(super) draft: Draft,
}

/// What a step's code leaves for the script.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Draft {
    /// The text for each name that the script has between backticks.
    pub values: Vec<(&'static str, String)>,
    /// The answer to the task, unless the script lists the options itself.
    pub answer: Option<Answer>,
    /// The figures that are shown while the task is open.
    pub posed: Vec<Panel>,
    /// The values of the knob that a clicker visits in turn, at the script's paragraph `watch`.
    pub tour: Vec<f64>,
    /// The answer is the same in every case.
    pub is_constant: bool,
    /// A graph that the step brings along.
    pub own_graph: Option<Document>,
    /// Or an example that is too large to bring.
    pub large_example: Option<&'static str>,
    /// The section that tells it, if not the step's own.
    pub section: Option<String>,
}

/// A page from its numbers, its tick, and the values that its script names between backticks.
macro_rules! page {
    ($numbers:expr, $holds:expr $(; $($name:ident $(= $value:expr)?),+ $(,)?)?) => {
        Page::new(
            $numbers,
            $holds,
            vec![$($((stringify!($name), page!(@ $name $($value)?).to_string())),+)?],
        )
    };
    (@ $name:ident) => { $name };
    (@ $name:ident $value:expr) => { $value };
}
pub(super) use page;

impl Page {
    /// A page without words or figures. Steps call it through `page!`.
    pub(super) fn new(
        numbers: impl Into<String>,
        holds: bool,
        values: Vec<(&'static str, String)>,
    ) -> Self {
        Self {
            numbers: numbers.into(),
            holds,
            draft: Draft { values, ..Draft::default() },
            ..Self::default()
        }
    }

    /// The tokens and the knob of each move in a game.
    pub fn moves(&self) -> impl Iterator<Item = (&str, f64)> {
        self.controls.iter().filter_map(|control| match control {
            Control::Move { tokens, knob, .. } => Some((tokens.as_str(), *knob)),
            _ => None,
        })
    }

    /// For a claim that can go either way.
    pub(super) fn in_doubt(self) -> Self {
        Self { may_fail: true, ..self }
    }

    /// For a claim that is proved by algebra alone.
    pub(super) fn by_algebra(self) -> Self {
        Self { is_algebra: true, holds: true, ..self }
    }

    /// Sets the sentence about the numbers.
    pub(super) fn remarking(self, remark: impl Into<String>) -> Self {
        Self { remark: remark.into(), ..self }
    }

    /// Adds a picture under this title.
    pub(super) fn show(self, title: impl Into<String>, content: impl Into<PanelContent>) -> Self {
        self.panel(Panel::new(title, content))
    }

    /// Adds a picture that is a panel already, such as one with a caption.
    pub(super) fn panel(mut self, panel: Panel) -> Self {
        self.pictures.push(panel);
        self
    }

    /// Sets the panel under the pictures.
    pub(super) fn below(self, title: impl Into<String>, content: impl Into<PanelContent>) -> Self {
        Self { below: Some(Panel::new(title, content)), ..self }
    }

    /// Sets the panel that is kept back until the task is done.
    pub(super) fn aside(self, title: impl Into<String>, content: impl Into<PanelContent>) -> Self {
        Self { aside: Some(Panel::new(title, content)), ..self }
    }

    /// Adds a control.
    pub(super) fn with(mut self, control: Control) -> Self {
        self.controls.push(control);
        self
    }

    /// Sets the values of the knob that a clicker visits. No two may be equal.
    pub(super) fn touring(mut self, knobs: impl IntoIterator<Item = f64>) -> Self {
        self.draft.tour = knobs.into_iter().collect();
        self
    }

    /// Offers the slider at once, for a task that is solved by trying them.
    pub(super) fn explored_first(self) -> Self {
        Self { is_explored_first: true, ..self }
    }

    /// Lets the learner choose (u₀, v₀) by tapping an edge.
    pub(super) fn picking(self) -> Self {
        Self { picks_edge: true, ..self }
    }

    /// Sets the answer to the script's question. With `None`, only options that the script lists
    /// can make a task.
    pub(super) fn asking(mut self, answer: impl Into<Option<Answer>>) -> Self {
        self.draft.answer = answer.into();
        self
    }

    /// For a task whose answer a fresh case does not change.
    pub(super) fn alike_in_every_case(mut self) -> Self {
        self.draft.is_constant = true;
        self
    }

    /// Adds a figure to stand in for the step's own while the task is open.
    pub(super) fn posing(
        mut self,
        title: impl Into<String>,
        content: impl Into<PanelContent>,
    ) -> Self {
        self.draft.posed.push(Panel::new(title, content));
        self
    }

    /// For a step about a graph of its own.
    pub(super) fn about(mut self, instance: &Instance) -> Self {
        self.draft.own_graph = Some(instance.doc.clone());
        self
    }

    /// For a step about a built-in example that is too large to bring along.
    pub(super) fn about_example(mut self, name: &'static str) -> Self {
        self.draft.large_example = Some(name);
        self
    }

    /// Pours the script's words into the page, with the step's values in place of their names.
    /// `case` shuffles the options that the script lists.
    pub(super) fn told(mut self, section: &Section, case: u32) -> Self {
        let values = std::mem::take(&mut self.draft.values);
        let fill = |text: &str| script::fill(text, &values);
        let all = |key: &str| section.all(key).map(fill).collect::<Vec<_>>();
        let mut options = Vec::new();
        let mut random = RandomStream::new(section.one("ask").len() as u64, case.into());
        for (key, text) in &section.fields {
            if ["right", "wrong"].contains(key) {
                let (label, why) = halves(&fill(text));
                // Inserting each at a uniform place gives a uniform order.
                let place = random.below(options.len() + 1);
                options.insert(place, AnswerOption::new(label, *key == "right", why));
            }
        }
        let varies = options.is_empty() && !self.draft.is_constant;
        let prompt = fill(section.one("ask"));
        let answer =
            if options.is_empty() { self.draft.answer.take() } else { Some(Answer::Pick(options)) };
        let pictures = std::mem::take(&mut self.draft.posed);
        let task = match answer {
            Some(answer) if !prompt.is_empty() => {
                Some(Task { prompt, hints: all("hint"), answer, varies, pictures })
            }
            _ => None,
        };
        Self {
            task,
            goal: all("goal"),
            argument: section.argument().map(|(_, text)| fill(text)).collect(),
            formula: fill(section.one("claim")),
            check: fill(section.one("check")),
            heading: section.one("heading").into(),
            verdict: section.one("verdict").into(),
            numbers_heading: section.one("numbers").into(),
            in_paper: section.one("paper").into(),
            departure: section.one("note").into(),
            borrows: all("borrows"),
            sequels: section.sequels().collect(),
            programs: section.programs(),
            ..self
        }
    }
}
