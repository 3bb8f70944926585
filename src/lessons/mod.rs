//! Proof walkthroughs. Each is one file: a [`Lesson`] whose steps turn a [`Lab`] into a [`Page`] of text, formulas
//! and figures. To add one, write its file and name it below.

mod conjecture_4_1;
mod dual_fitting;
mod lab;
mod lp_new;
mod model;
mod page;
mod patience;
#[cfg(test)]
mod tests;
mod theorem_4_1;
mod theorem_4_6;
mod theorem_6_2;
mod theorem_7;
mod theorem_8_6;

pub(crate) use page::{Control, Page, Question};

use crate::analysis::theorem_4_6_case;
use crate::formats::{Settings, examples};
use crate::model::{Graph, Instance, Names};
use lab::Lab;
use serde::{Deserialize, Serialize};

macro_rules! lessons {
    ($($file:ident),+) => {
        const ALL: &[&Lesson] = &[$(&$file::LESSON),+];
        pub(crate) const OUTLINES: &[Outline] = &[$({
            const LESSON: Lesson = $file::LESSON;
            const STEPS: [&str; LESSON.slides.len()] = titles(LESSON.slides);
            let Lesson { id, title, blurb, example, has_questions, .. } = LESSON;
            Outline { id, title, blurb, example, has_questions, steps: &STEPS }
        }),+];
    };
}
lessons!(model, theorem_4_1, patience, theorem_4_6, conjecture_4_1, lp_new, theorem_6_2, theorem_7, theorem_8_6);

/// What the files of the lessons share.
mod prelude {
    pub(super) use super::lab::{Lab, at_most, bars, equal, is_plausible, n2, n3};
    pub(super) use super::{Control, Lesson, Made, Need, Page, Question};
    pub(super) use crate::algorithms::{Algorithm, Setup};
    pub(super) use crate::analysis::{Family, Generator, Measure};
    pub(super) use crate::figures::{Cell, Chart, Ink, Panel, Style, Table, Tone};
    pub(super) use crate::markup::{joined, refs};
    pub(super) use crate::model::{Arrival, EdgeId, F, Offline, Online, short};
}

/// Pictures and tables of more vertices a side would not fit a step.
const MOST_SIDE: usize = 10;

/// A page, or why this graph cannot have it.
type Made = Result<Page, String>;
type Slide = (&'static str, fn(&Lab) -> Made);

#[derive(Clone, Copy)]
enum Need {
    VertexWeights,
    UnitPatience,
    SomePatience,
    InsideTheorem46,
    OutsideTheorem46,
}

struct Lesson {
    /// The `lesson` of a link.
    pub id: &'static str,
    pub title: &'static str,
    pub blurb: &'static str,
    /// The example that it runs on when the user's graph does not fit.
    pub example: &'static str,
    needs: &'static [Need],
    /// Some of its steps can ask for a prediction.
    pub has_questions: bool,
    slides: &'static [Slide],
}

/// A lesson without its code, which the page loads late.
#[derive(PartialEq)]
pub(crate) struct Outline {
    pub id: &'static str,
    pub title: &'static str,
    pub blurb: &'static str,
    pub example: &'static str,
    pub has_questions: bool,
    pub steps: &'static [&'static str],
}

const fn titles<const COUNT: usize>(slides: &[Slide]) -> [&'static str; COUNT] {
    let (mut titles, mut at) = ([""; COUNT], 0);
    while at < COUNT {
        titles[at] = slides[at].0;
        at += 1;
    }
    titles
}

impl Lesson {
    fn check(&self, graph: &Graph) -> Result<(), String> {
        let own = self.needs.iter().map(|need| match need {
            Need::VertexWeights => (graph.is_vertex_weighted(), "it has edge weights, and this needs vertex weights"),
            Need::UnitPatience => (graph.has_unit_patience(), "this needs every patience to be 1"),
            Need::SomePatience => {
                (graph.online().any(|v| graph.star(v).patience > 1), "this needs a vertex that can probe twice")
            }
            Need::InsideTheorem46 => {
                (theorem_4_6_case(graph).is_some(), "it meets none of the three cases of Theorem 4.6")
            }
            Need::OutsideTheorem46 => (theorem_4_6_case(graph).is_none(), "Theorem 4.6 already covers it"),
        });
        let common = [
            (graph.edges.iter().any(|edge| edge.gain() > 0.0), "it has no edge worth probing"),
            (graph.offline_count().max(graph.online_count()) <= MOST_SIDE, "a step has room for 10 vertices a side"),
            (graph.edges.iter().all(|edge| edge.w < 1e100), "its weights are too large to add up"),
        ];
        common.into_iter().chain(own).find(|rule| !rule.0).map_or(Ok(()), |rule| Err(rule.1.into()))
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Shown {
    pub slide: usize,
    pub page: Page,
    /// Of the graph that the page is about.
    pub names: Names,
    /// Why that is not the user's graph.
    pub unmet: Option<String>,
}

/// The step that `settings` name, on the user's graph if that fits.
pub(crate) fn show(own: &Instance, settings: &Settings) -> Result<Shown, String> {
    let lesson = ALL
        .iter()
        .find(|lesson| settings.lesson.as_deref() == Some(lesson.id))
        .ok_or("There is no such walkthrough.")?;
    let slide = settings.slide.min(lesson.slides.len() - 1);
    let on = |instance: &Instance, unmet: Option<String>| {
        let mut page = lesson.slides[slide].1(&Lab::new(instance, settings))?.asking_if_open();
        Ok(Shown { slide, names: page.own_example.take().unwrap_or_else(|| instance.names()), page, unmet })
    };
    let on_example = |unmet: Option<String>| on(&lab::example(lesson.example)?, unmet);
    match lesson.check(&own.graph) {
        Ok(())
            if settings.on_example
                && examples::find(lesson.example).is_some_and(|example| example.title != own.doc.title) =>
        {
            on_example(None)
        }
        fit => fit.and_then(|()| on(own, None)).or_else(|why| on_example(Some(why))),
    }
}
