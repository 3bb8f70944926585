mod claims;
mod links;
mod teaching;

use super::*;
use crate::model::Instance;
use crate::testing::example;

fn named(lesson: &Lesson, at: &str) -> Settings {
    Settings { lesson: Some(lesson.id.into()), at: Some(at.into()), ..Settings::default() }
}

fn shown(instance: &Instance, settings: &Settings) -> Shown {
    show(instance, settings).unwrap_or_else(|why| panic!("{:?} {:?}: {why}", settings.lesson, settings.at))
}

fn on_case(lesson: &Lesson, at: &str, case: u32) -> Page {
    shown(&example("triangle"), &Settings { case: Some(case), ..named(lesson, at) }).page
}

/// Every step with a claim of its own.
fn claims() -> impl Iterator<Item = (&'static Lesson, &'static str)> {
    ALL.iter().flat_map(|&lesson| lesson.steps[..lesson.steps.len() - 2].iter().map(move |step| (lesson, step.0)))
}
