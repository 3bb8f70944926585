//! From the settings to a finished step: which graph it runs on, and the words that go with it.

use super::exercises::Exercise;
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
    /// The graph that the user has open.
    Yours,
    /// The example with this name, or a fresh case like it.
    Example { name: String, is_varied: bool },
    /// The step brings its own.
    Fixed,
    /// Always the example with this name, whose document stays behind.
    Large(String),
}

/// A finished step, with what the page needs to place it in its walkthrough.
#[derive(Serialize, Deserialize)]
pub(crate) struct ShownStep {
    /// Its place among the steps, counted from 0.
    pub place: usize,
    /// The titles of all steps of the walkthrough.
    pub titles: Vec<String>,
    /// Changes when the step is about another graph, other random draws or another dropped
    /// hypothesis.
    pub case_key: u64,
    /// The learner has asked for a fresh case, or has chosen a hypothesis to drop.
    pub is_fresh: bool,
    /// A released link named the step, and expects to see all of it.
    pub is_numbered: bool,
    pub page: Page,
    /// The exercise that takes the place of the page.
    pub exercise: Option<Exercise>,
    /// The graph that the page is about.
    pub doc: Document,
    pub names: Names,
    pub source: GraphSource,
    /// Why the user's graph cannot be used.
    pub unmet: Option<String>,
}

impl ShownStep {
    /// One line that names the walkthrough, the step's number and its title.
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

/// The glossary's entries that a section uses, with repeats.
fn terms_of(section: &Section) -> Vec<usize> {
    let in_formula = |tex: &str| glossary::used_in(&format!("${tex}$"));
    let mut terms = Vec::new();
    for (key, text) in &section.fields {
        match *key {
            "claim" => terms.extend(in_formula(text)),
            "goal" | "ask" | "why" | "watch" | "given" => terms.extend(glossary::used_in(text)),
            _ => {}
        }
    }
    for (tex, _) in section.programs().iter().flat_map(|program| &program.rows) {
        terms.extend(in_formula(tex));
    }
    terms
}

/// The glossary's entries that this step uses and no earlier step does.
fn new_terms(lesson: &Lesson, place: usize) -> Vec<usize> {
    let known: Vec<usize> = (0..place).flat_map(|at| terms_of(&lesson.section(at))).collect();
    let used = terms_of(&lesson.section(place));
    (0..glossary::entries().len())
        .filter(|term| used.contains(term) && !known.contains(term))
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
    let lesson = scenario.lesson;
    let (name, make) = lesson.steps[place];
    let breaks = || lesson.breaks.iter().filter(|broken| broken.fails_at == name);
    let mut page = match breaks().find(|broken| Some(broken.name) == scenario.broken) {
        Some(broken) => broken.failing_step(scenario)?,
        None => {
            let mut page = make(scenario)?;
            let mut section = Section::of(lesson, name);
            if let Some(more) = &page.draft.section {
                section.fields.extend(Section::of(lesson, more).fields);
            }
            if !section.one("given").is_empty() {
                let assumptions =
                    Panel::new("What it assumes", hypotheses::table(scenario, &section));
                if !page.draft.posed.is_empty() {
                    page.draft.posed.push(assumptions.clone());
                }
                page.below = Some(assumptions);
            }
            page.controls.extend(breaks().map(|broken| broken.offer(scenario)));
            let tour = &page.draft.tour;
            let next =
                tour.iter().position(|&knob| Some(knob) == scenario.knob).map_or(0, |at| at + 1);
            let watched = section.argument().position(|(key, _)| *key == "watch");
            page.tour_move = watched.zip(tour.get(next).copied());
            page.told(&section, scenario.case)
        }
    };
    let asked =
        page.task.iter_mut().flat_map(|task| task.hints.iter_mut().chain([&mut task.prompt]));
    let paragraphs = page.goal.iter_mut().chain(&mut page.argument).chain(asked);
    for text in paragraphs.chain([&mut page.check, &mut page.heading]) {
        *text = whole_proof::numbered(lesson, text);
    }
    let line = whole_proof::line_number(lesson, name);
    let states_theorem = place == lesson.theorem_place();
    Ok(Page { line, states_theorem, new_terms: new_terms(lesson, place), ..page })
}

/// The step that `settings` name: on a case if they name one, and otherwise on the user's graph if
/// that fits.
pub(crate) fn show(yours: &Instance, settings: &Settings) -> Result<ShownStep, Refusal> {
    let lesson =
        settings.lesson.as_deref().and_then(Lesson::find).ok_or("There is no such walkthrough.")?;
    let place = lesson.place(settings);
    // Someone who has never chosen a graph expects no word about the one that a first visit opens.
    let is_first_example = examples::ALL[0].is(&yours.doc);
    let on = |instance: &Instance, seed: u64, source: GraphSource, unmet: Option<String>| {
        let is_worth_comparing = yours.doc != instance.doc && !is_first_example;
        let scenario = Scenario {
            yours: if is_worth_comparing { &yours.graph } else { &instance.graph },
            case: settings.case.unwrap_or(0),
            knob: settings.knob,
            curve: settings.curve,
            chosen: settings.chosen_edge(instance),
            broken: settings.broken.as_deref(),
            is_numbered: settings.at.is_none() && !lesson.slides.is_empty(),
            ..Scenario::new(lesson, instance, seed)
        };
        let mut page = step(&scenario, place)?;
        let (doc, source) = match (page.draft.own_graph.take(), page.draft.large_example) {
            (Some(doc), _) => (doc, GraphSource::Fixed),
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
            exercise: Exercise::at(lesson, lesson.steps[place].0),
            doc,
            names,
            source,
            unmet,
        })
    };
    let example =
        |name: &str, is_varied: bool| GraphSource::Example { name: name.into(), is_varied };
    let fit = lesson.check(&yours.graph);
    if let Some(case) = settings.case {
        let name = cases::showcase(lesson, place);
        let (instance, seed) = cases::draw(lesson, &name, case)?;
        return on(&instance, seed, example(&name, case > 0), fit.err().map(|why| why.to_string()));
    }
    let fall_back = |unmet: Option<String>| {
        on(&cases::example(lesson.example)?, settings.seed, example(lesson.example, false), unmet)
    };
    let is_open =
        examples::find(lesson.example).is_some_and(|example| example.title == yours.doc.title);
    if fit.is_ok() && settings.on_example && !is_open {
        return fall_back(None);
    }
    match fit.and_then(|()| on(yours, settings.seed, GraphSource::Yours, None)) {
        Ok(shown) => Ok(shown),
        Err(why) => fall_back(Some(why.to_string())),
    }
}
