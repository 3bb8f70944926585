//! One step of a walkthrough, as data.

use crate::figures::{Content, Panel};
use crate::model::{Instance, Names, Quantity};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Control {
    /// The step's one slider. The range is its least and largest value and its step.
    Knob {
        label: String,
        range: (f64, f64, f64),
        value: f64,
    },
    /// Draws another world.
    Coins,
    Curve,
    /// Leads on to the search.
    Search,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Question {
    pub prompt: String,
    pub options: Vec<String>,
    pub answer: usize,
    /// Shown in place of the step's pictures, which would give the answer away.
    pub picture: Panel,
}

impl Question {
    pub(super) fn yes_or_no(prompt: String, is_yes: bool, picture: Panel) -> Self {
        Self { prompt, options: vec!["Yes".into(), "No".into()], answer: usize::from(!is_yes), picture }
    }
}

/// Texts are markup, and formulas are TeX in which `\\` starts a new line.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Page {
    pub text: String,
    pub formula: String,
    /// The formula with this instance's numbers.
    pub numbers: String,
    pub holds: bool,
    /// No theorem stands behind the claim: the step is there to show that it can fail.
    pub may_fail: bool,
    pub verdict: String,
    pub min_cover: Option<Quantity>,
    /// How the step departs from the printed text.
    pub departure: String,
    pub pictures: Vec<Panel>,
    pub below: Option<Panel>,
    pub aside: Option<Panel>,
    pub controls: Vec<Control>,
    pub question: Option<Question>,
    /// A tap on an edge makes it (u₀, v₀).
    pub picks_edge: bool,
    /// The knob is v₀'s time.
    pub drags_v0: bool,
    /// The step brings its own graph.
    pub is_fixed: bool,
    pub(super) own_example: Option<Names>,
}

impl Page {
    pub(super) fn new(text: impl Into<String>, formula: impl Into<String>, numbers: impl Into<String>) -> Self {
        Self { text: text.into(), formula: formula.into(), numbers: numbers.into(), ..Self::default() }
    }

    /// A claim that a theorem stands behind, and the words for it if it holds.
    pub(super) fn claim(self, holds: bool, verdict: impl Into<String>) -> Self {
        Self { holds, verdict: if holds { verdict.into() } else { "This does not hold here.".into() }, ..self }
    }

    /// A claim that can go either way.
    pub(super) fn attempt(self, holds: bool, if_so: impl Into<String>, if_not: impl Into<String>) -> Self {
        Self { holds, may_fail: true, verdict: if holds { if_so.into() } else { if_not.into() }, ..self }
    }

    pub(super) fn show(self, title: impl Into<String>, content: impl Into<Content>) -> Self {
        self.panel(Panel::new(title, content))
    }

    pub(super) fn panel(mut self, panel: Panel) -> Self {
        self.pictures.push(panel);
        self
    }

    pub(super) fn below(self, title: impl Into<String>, content: impl Into<Content>) -> Self {
        Self { below: Some(Panel::new(title, content)), ..self }
    }

    pub(super) fn aside(self, title: impl Into<String>, content: impl Into<Content>) -> Self {
        Self { aside: Some(Panel::new(title, content)), ..self }
    }

    pub(super) fn with(mut self, control: Control) -> Self {
        self.controls.push(control);
        self
    }

    pub(super) fn picking(self) -> Self {
        Self { picks_edge: true, ..self }
    }

    pub(super) fn asking(self, question: Question) -> Self {
        Self { question: Some(question), ..self }
    }

    /// A claim that can go either way is itself a question.
    pub(super) fn asking_if_open(self) -> Self {
        let Some(picture) = self.pictures.first().filter(|_| self.may_fail && self.question.is_none()).cloned() else {
            return self;
        };
        let question = Question::yes_or_no("Will the claim below hold on this graph?".into(), self.holds, picture);
        self.asking(question)
    }

    pub(super) fn departing(self, how: &str) -> Self {
        Self { departure: how.into(), ..self }
    }

    /// For a step about a graph of its own.
    pub(super) fn about(self, instance: &Instance) -> Self {
        Self { is_fixed: true, own_example: Some(instance.names()), ..self }
    }
}
