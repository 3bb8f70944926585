//! From the settings to a finished step: which graph it runs on, and the words that go with it.

use super::script::Section;
use super::{Lesson, Page, PageResult, Scenario, cases, hypotheses, whole_proof};
use crate::display::figures::Panel;
use crate::display::glossary;
use crate::formats::examples;
use crate::formats::settings::Settings;
use crate::model::{Document, Instance, Names, Refusal};
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use std::hash::BuildHasher;

/// The graph that a step is about.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum GraphSource {
    Yours,
    /// The example with this name, or a fresh case like it.
    Example {
        name: String,
        is_varied: bool,
    },
    /// The step brings its own.
    Fixed,
    /// Always the example with this name, whose document stays behind.
    Large(String),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ShownStep {
    pub place: usize,
    /// Of all steps.
    pub titles: Vec<String>,
    /// Changes when the step is about another graph, other coins or another dropped hypothesis.
    pub case_key: u64,
    /// The learner has asked for a fresh case, or has chosen a hypothesis to drop.
    pub is_fresh: bool,
    /// A released link named the step, and expects to see all of it.
    pub is_numbered: bool,
    pub page: Page,
    /// The graph that the page is about.
    pub doc: Document,
    pub names: Names,
    pub source: GraphSource,
    /// Why the user's graph cannot be used.
    pub unmet: Option<String>,
}

impl ShownStep {
    pub fn heading(&self, lesson: &Lesson) -> String {
        format!(
            "{} · step {} of {} · {}",
            lesson.title,
            self.place + 1,
            self.titles.len(),
            self.titles[self.place]
        )
    }
}

fn terms_of(section: &Section) -> Vec<usize> {
    let mut terms = Vec::new();
    for (key, text) in &section.fields {
        let markup = if *key == "claim" { format!("${text}$") } else { text.clone() };
        terms.extend(
            ["goal", "ask", "why", "claim", "given"]
                .contains(key)
                .then(|| glossary::used_in(&markup)),
        );
    }
    let rows = section.programs().into_iter().flat_map(|program| program.rows);
    terms
        .into_iter()
        .chain(rows.map(|row| glossary::used_in(&format!("${}$", row.0))))
        .flatten()
        .collect()
}

fn new_terms(lesson: &Lesson, place: usize) -> Vec<usize> {
    let of = |at: usize| terms_of(&Section::of(lesson, lesson.steps[at].0));
    let (known, own) = ((0..place).flat_map(of).collect::<Vec<_>>(), of(place));
    (0..glossary::entries().len())
        .filter(|term| own.contains(term) && !known.contains(term))
        .collect()
}

/// The title of each step, with its number if it is a line of the proof.
fn step_titles(lesson: &Lesson) -> Vec<String> {
    let lines: Vec<_> = whole_proof::lines(lesson).collect();
    let title = |name: &str| {
        let title = Section::of(lesson, name).title;
        match lines.iter().find(|(_, (step, _), _)| *step == name) {
            Some((number, ..)) => format!("{title} (line {number})"),
            None => title.to_owned(),
        }
    };
    lesson.step_names().into_iter().map(title).collect()
}

/// One step on one case.
pub(super) fn step(scenario: &Scenario, place: usize) -> PageResult {
    let (lesson, (name, make)) = (scenario.lesson, scenario.lesson.steps[place]);
    let line = whole_proof::lines(lesson).find(|line| line.1.0 == name).map(|line| line.0);
    let breaks = || lesson.breaks.iter().filter(|own| own.fails_at == name);
    let mut page = match breaks().find(|own| Some(own.name) == scenario.broken) {
        Some(broken) => broken.failing_step(scenario)?,
        None => {
            let (mut page, mut section) = (make(scenario)?, Section::of(lesson, name));
            section.fields.extend(
                page.draft.section.iter().flat_map(|more| Section::of(lesson, more).fields),
            );
            if !section.one("given").is_empty() {
                page.below =
                    Some(Panel::new("What it assumes", hypotheses::table(scenario, &section)));
                page.draft
                    .posed
                    .extend(page.below.clone().filter(|_| !page.draft.posed.is_empty()));
            }
            page.controls.extend(breaks().map(|own| own.offer(scenario)));
            page.told(&section, scenario.case)
        }
    };
    let hints = page.task.iter_mut().flat_map(|task| &mut task.hints);
    for text in page
        .goal
        .iter_mut()
        .chain(&mut page.argument)
        .chain(hints)
        .chain([&mut page.check, &mut page.heading])
    {
        *text = whole_proof::numbered(lesson, text);
    }
    Ok(Page { line, new_terms: new_terms(lesson, place), ..page })
}

/// The step that `settings` name: on a case if they name one, and otherwise on the user's graph if
/// that fits.
pub(crate) fn show(own: &Instance, settings: &Settings) -> Result<ShownStep, Refusal> {
    let lesson =
        settings.lesson.as_deref().and_then(Lesson::find).ok_or("There is no such walkthrough.")?;
    let place = lesson.place(settings);
    let on = |instance: &Instance, seed: u64, source: GraphSource, unmet: Option<String>| {
        let scenario = Scenario {
            yours: &own.graph,
            case: settings.case.unwrap_or(0),
            knob: settings.knob,
            curve: settings.curve,
            chosen: settings.chosen_edge(instance),
            broken: settings.broken.as_deref(),
            is_numbered: settings.at.is_none(),
            ..Scenario::new(lesson, instance, seed)
        };
        let mut page = step(&scenario, place)?;
        let (doc, source) = match (page.draft.own_graph.take(), page.draft.large_example) {
            (Some(own), _) => (own, GraphSource::Fixed),
            (_, Some(name)) => (Document::default(), GraphSource::Large(name.into())),
            _ => (instance.doc.clone(), source),
        };
        let names = doc.names();
        let titles = step_titles(lesson);
        let case_key = FxBuildHasher.hash_one((
            seed,
            settings.case,
            &settings.broken,
            source == GraphSource::Yours,
        ));
        Ok(ShownStep {
            place,
            titles,
            case_key,
            is_fresh: scenario.case > 0 || (scenario.broken.is_some() && !scenario.is_numbered),
            is_numbered: scenario.is_numbered,
            page,
            doc,
            names,
            source,
            unmet,
        })
    };
    let example =
        |name: &str, is_varied: bool| GraphSource::Example { name: name.into(), is_varied };
    let fit = lesson.check(&own.graph);
    if let Some(case) = settings.case {
        let name = cases::showcase(lesson, place);
        let (instance, seed) = cases::draw(lesson, &name, case)?;
        return on(&instance, seed, example(&name, case > 0), fit.err().map(|why| why.to_string()));
    }
    let fall_back = |unmet: Option<String>| {
        on(&cases::example(lesson.example)?, settings.seed, example(lesson.example, false), unmet)
    };
    let is_open =
        examples::find(lesson.example).is_some_and(|example| example.title == own.doc.title);
    match fit {
        Ok(()) if settings.on_example && !is_open => fall_back(None),
        fit => fit
            .and_then(|()| on(own, settings.seed, GraphSource::Yours, None))
            .or_else(|why| fall_back(Some(why.to_string()))),
    }
}
