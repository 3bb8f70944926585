//! Proof walkthroughs. A walkthrough has its words in `scripts` and its figures, ticks and answers in `steps`, joined
//! by the names of its steps. To add one, write both files and name it below.

mod arithmetic;
mod breaking;
mod cases;
mod checks;
mod hypotheses;
mod lab;
mod page;
mod pictures;
mod script;
mod showing;
mod steps;
mod task;
#[cfg(test)]
mod tests;
mod whole_proof;

pub(crate) use page::{Control, Page};
#[cfg(target_arch = "wasm32")]
pub(crate) use script::Program;
pub(crate) use showing::{Shown, Source, show};
pub(crate) use task::Answer;
#[cfg(target_arch = "wasm32")]
pub(crate) use task::{Choice, Task, Verdict};
#[cfg(target_arch = "wasm32")]
pub(crate) use whole_proof::Line;
pub(crate) use whole_proof::WholeProof;

use crate::algorithms::Algorithm;
use crate::model::{Arrival, Refusal};
use crate::settings::Settings;
use breaking::Break;
use hypotheses::Need;
use lab::Lab;

/// The course in its order: each walkthrough's file, and the files of those that it needs first.
macro_rules! lessons {
    ($($file:ident after [$($earlier:ident),*],)+) => {
        const ALL: &[&Lesson] = &[$(&steps::$file::LESSON),+];
        pub(crate) const OUTLINES: &[Outline] = &[$({
            const LESSON: Lesson = steps::$file::LESSON;
            const STEPS: [&str; LESSON.steps.len()] = names(LESSON.steps);
            let Lesson { id, title, subtitle, blurb, slides, .. } = LESSON;
            Outline { id, title, subtitle, blurb, slides, steps: &STEPS, after: &[$(steps::$earlier::LESSON.id),*] }
        }),+];
    };
}
lessons! {
    the_limit after [],
    water_filling after [the_limit],
    ranking after [water_filling],
    model after [],
    theorem_4_1 after [model],
    patience after [theorem_4_1],
    half after [patience],
    theorem_4_6 after [theorem_4_1, patience],
    lp_new after [patience],
    theorem_6_2 after [lp_new],
    theorem_7 after [lp_new],
    theorem_8_6 after [lp_new],
    conjecture_4_1 after [half, theorem_4_6, theorem_8_6],
}

/// A page, or why this graph cannot have it.
type Made = Result<Page, Refusal>;
/// The name in links and in the script, and what makes its page.
type Step = (&'static str, fn(&Lab) -> Made);

struct Lesson {
    /// The `lesson` of a link.
    id: &'static str,
    /// What it teaches.
    title: &'static str,
    /// The paper's number for the result, or whose result it is, and the technique.
    subtitle: &'static str,
    blurb: &'static str,
    script: &'static str,
    /// The example that it falls back on when the user's graph does not fit. It starts there too, unless its script says otherwise.
    example: &'static str,
    /// Whether a graph and seed make a good case to learn from.
    shows_point: fn(&Lab) -> bool,
    algorithm: Algorithm,
    arrival: Arrival,
    needs: &'static [Need],
    steps: &'static [Step],
    /// The step that each `slide` of a link stands for. Released links depend on this, so it never changes.
    slides: &'static [&'static str],
    breaks: &'static [Break],
}

/// A lesson without its words and code, which the page loads late.
#[derive(PartialEq)]
pub(crate) struct Outline {
    pub id: &'static str,
    pub title: &'static str,
    pub subtitle: &'static str,
    pub blurb: &'static str,
    pub steps: &'static [&'static str],
    /// The ids of the walkthroughs that it needs first.
    pub after: &'static [&'static str],
    slides: &'static [&'static str],
}

impl Outline {
    pub fn find(id: &str) -> Option<&'static Outline> {
        OUTLINES.iter().find(|lesson| lesson.id == id)
    }

    /// The place of the step that `settings` name. A name that is not known stands for the first.
    pub fn place(&self, settings: &Settings) -> usize {
        let numbered = || self.slides.get(settings.slide).or(self.slides.last()).copied();
        let name = settings.at.as_deref().or_else(numbered);
        self.steps.iter().position(|&step| Some(step) == name).unwrap_or(0)
    }
}

const fn names<const COUNT: usize>(steps: &[Step]) -> [&'static str; COUNT] {
    let (mut names, mut at) = ([""; COUNT], 0);
    while at < COUNT {
        names[at] = steps[at].0;
        at += 1;
    }
    names
}
