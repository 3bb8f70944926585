//! What a step asks the learner, and how an answer is judged.

use super::arithmetic::evaluate;
use crate::display::figures::Panel;
use crate::model::{fixed, short, significant};
use serde::{Deserialize, Serialize};

/// A dragged time may miss by this much.
const REACH: f64 = 0.03;

/// One option of a multiple-choice task.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct AnswerOption {
    pub label: String,
    /// The parts of a figure that can be tapped for it.
    pub tokens: String,
    pub is_right: bool,
    /// What the learner is told after picking it.
    pub why: String,
}

impl AnswerOption {
    /// An option that has no part of a figure to tap.
    pub(super) fn new(label: impl ToString, is_right: bool, why: impl Into<String>) -> Self {
        Self { label: label.to_string(), tokens: String::new(), is_right, why: why.into() }
    }
}

/// The right answer to a task, with what is needed to explain a wrong one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Answer {
    /// Any number of them may be right.
    Pick(Vec<AnswerOption>),
    /// `working` is TeX for the calculation. `slips` are likely wrong values, each with its cause.
    Number { value: f64, working: String, slips: Vec<(f64, String)> },
    /// Dragged along a timeline. Each stop says what happens at its time.
    Time { value: f64, stops: Vec<(f64, String)> },
}

/// The judgement of one attempt, with its reason in markup.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Verdict {
    pub is_right: bool,
    pub why: String,
    /// All that a first wrong answer is told besides a hint. It gives nothing away.
    pub nudge: String,
}

fn is_given_by(text: &str, value: f64) -> bool {
    evaluate(text).is_some_and(|written| (written - value).abs() <= 1e-9 * value.abs())
}

/// The sign and the digits of a working's result. If that must be rounded, so were the working's
/// figures, and it gets fewer digits.
fn result(value: f64) -> (char, String) {
    match short(value) {
        text if is_given_by(&text, value) => ('=', text),
        text if value.abs() >= 10.0 => ('≈', text),
        _ => ('≈', significant(value, 3)),
    }
}

/// What a calculator makes of a working's TeX, if that is plain arithmetic.
pub(super) fn calculated(working: &str) -> Option<f64> {
    let swaps = [("\\,", ""), ("}{", ")/("), ("\\frac", ""), ("{", "("), ("}", ")")];
    evaluate(&swaps.iter().fold(working.to_owned(), |text, (tex, plain)| text.replace(tex, plain)))
}

/// A working with its result. Its figures are rounded, so a calculator may end on another digit
/// than the true value.
fn worked(working: &str, value: f64) -> String {
    let (sign, digits) = result(value);
    // More digits of the same number are no other result.
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let differ = |rounded: &str, digits: &str| {
        let room = if sign == '=' { 0.0 } else { 0.501 * libm::pow(10.0, -(decimals as f64)) };
        evaluate(rounded)
            .zip(evaluate(digits))
            .is_none_or(|(a, b)| (a - b).abs() > room.min(0.005 * b.abs()))
    };
    match calculated(working).filter(|&rounded| is_near(rounded, value)).map(result) {
        Some((rounded_sign, rounded)) if differ(&rounded, &digits) => {
            format!("${working} {rounded_sign} {rounded}$ (unrounded figures give {digits})")
        }
        _ => format!("${working} {sign} {digits}$"),
    }
}

/// Two decimals will do, or two significant digits for a small number. The figures that a task
/// gives are rounded too.
fn is_near(given: f64, value: f64) -> bool {
    // A value that two decimals give in full is not missed by a whole hundredth.
    let last_place: f64 = if is_given_by(&fixed(value, 2), value) { 0.006 } else { 0.0101 };
    let room = if value.abs() >= 0.1 {
        last_place.max(0.002 * value.abs())
    } else {
        0.05 * value.abs() + 1e-12
    };
    (given - value).abs() <= room
}

impl Answer {
    /// A number to type, with TeX for the calculation that gives it.
    pub(super) fn number(value: f64, working: impl Into<String>) -> Self {
        Self::Number { value, working: working.into(), slips: Vec::new() }
    }

    /// Adds a likely wrong value with its cause. It has no effect unless the answer is a number.
    pub(super) fn slip(mut self, wrong: f64, cause: impl Into<String>) -> Self {
        if let Self::Number { slips, .. } = &mut self {
            slips.push((wrong, cause.into()));
        }
        self
    }

    /// A choice between Yes and No, with the same explanation for both.
    pub(super) fn yes_or_no(is_yes: bool, why: String) -> Self {
        Self::Pick(vec![
            AnswerOption::new("Yes", is_yes, why.clone()),
            AnswerOption::new("No", !is_yes, why),
        ])
    }

    /// The right answer with its reason, in markup.
    pub fn solution(&self) -> String {
        match self {
            Self::Pick(options) => match options.iter().find(|option| option.is_right) {
                Some(right) => format!("*{}.* {}", right.label.trim_end_matches('.'), right.why),
                None => String::new(),
            },
            Self::Number { value, working, .. } => worked(working, *value),
            Self::Time { value, stops } => match stops.iter().find(|(time, _)| time == value) {
                Some((_, what_happens)) => what_happens.clone(),
                None => String::new(),
            },
        }
    }

    /// Judges what was typed, or the place of a choice. `None` if it is no number.
    pub fn judge(&self, typed: &str) -> Option<Verdict> {
        let given = evaluate(typed)?;
        let mut nudge = String::new();
        let (is_right, why) = match self {
            Self::Pick(options) => {
                let option = options.get(given as usize)?;
                (option.is_right, option.why.clone())
            }
            Self::Number { value, .. } if is_near(given, *value) => (true, self.solution()),
            Self::Number { value, working, slips } => {
                let side = if given > *value { "high" } else { "low" };
                let slip = slips.iter().find(|(wrong, _)| is_near(given, *wrong));
                let cause = slip.map_or("", |(_, cause)| cause);
                nudge = format!("{} is too {side}. {cause}", short(given));
                (false, format!("{nudge} Work out ${working}$."))
            }
            Self::Time { value, stops } => {
                let distance = |time: &f64| (time - given).abs();
                let (nearest, what_happens) =
                    stops.iter().min_by(|(a, _), (b, _)| distance(a).total_cmp(&distance(b)))?;
                if distance(value) <= REACH {
                    (true, self.solution())
                } else if distance(nearest) <= REACH {
                    (false, what_happens.clone())
                } else {
                    let time = short(given);
                    let why = format!(
                        "Nobody arrives at {time} in this run, so nothing is matched then."
                    );
                    (false, why)
                }
            }
        };
        Some(Verdict { is_right, why, nudge })
    }
}

/// The question that a step puts to the learner. Its texts are markup.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Task {
    pub prompt: String,
    pub hints: Vec<String>,
    pub answer: Answer,
    /// Another case has another answer.
    pub varies: bool,
    /// Shown in place of the step's figures, where those would give the answer away.
    pub pictures: Vec<Panel>,
}
