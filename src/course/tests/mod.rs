//! Tests that run over the whole course, and the helpers that they share.

mod claims;
mod links;
pub(super) mod mistakes;
mod teaching;

use super::*;
use crate::model::Instance;
use crate::testing::example;
pub(super) use teaching::assert_is_plain;

/// The settings of a link that names this step.
fn named(lesson: &Lesson, at: &str) -> Settings {
    Settings { lesson: Some(lesson.id.into()), at: Some(at.into()), ..Settings::default() }
}

fn shown(instance: &Instance, settings: &Settings) -> ShownStep {
    show(instance, settings)
        .unwrap_or_else(|why| panic!("{:?} {:?}: {why}", settings.lesson, settings.at))
}

/// A step's page on one of its walkthrough's cases, whatever graph is open.
fn on_case(lesson: &Lesson, at: &str, case: u32) -> Page {
    shown(&example("triangle"), &Settings { case: Some(case), ..named(lesson, at) }).page
}

/// Every step with a claim of its own.
fn claims() -> impl Iterator<Item = (&'static Lesson, &'static str)> {
    COURSE.iter().flat_map(|lesson| {
        let names = lesson.step_names().into_iter().take_while(|&name| name != "break-it");
        names.map(move |name| (lesson, name))
    })
}

#[test]
fn every_figure_of_every_step_is_tikz_that_pdflatex_takes() {
    use crate::display::figures::PanelContent;
    use crate::display::markup::{plain, pretty};
    use crate::jobs::{Format, figures};
    for (lesson, at) in claims() {
        let ShownStep { page, names, .. } =
            shown(&example("triangle"), &Settings { case: Some(0), ..named(lesson, at) });
        let asked = page.task.iter().flat_map(|task| &task.pictures);
        for panel in page
            .pictures
            .iter()
            .chain(&page.overlay)
            .chain(&page.below)
            .chain(&page.aside)
            .chain(asked)
        {
            let PanelContent::Figure(figure) = panel.content.clone() else { continue };
            let placed = figures::Placed {
                title: plain(&panel.title, &names, pretty),
                figure,
                corner: (0.0, 0.0),
                size: (700.0, 400.0),
            };
            let unknown: String = figures::compose(&[placed], Format::Tikz, "")
                .unwrap()
                .chars()
                .filter(|letter| !letter.is_ascii())
                .collect();
            assert_eq!(unknown, "", "{} {at}", lesson.id);
        }
    }
}
