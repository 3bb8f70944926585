//! The one place where the state changes: what each action does.

use super::{Action, AppState, Notice};
use crate::display::markup::joined;
use crate::formats::settings::{Settings, View};
use crate::model::{Instance, quote};
use crate::saving::{DeckPosition, Library, Origin, SavingNotice, UserGraph, Workspace};
use crate::ui::deck;
use crate::ui::memory::fits_the_address;
use std::rc::Rc;
use yew::prelude::*;

fn in_words(notice: SavingNotice) -> String {
    match notice {
        SavingNotice::Forked(kind) => {
            let place = if kind == "deck" { "Teach, Deck" } else { "File, Your graphs" };
            format!(
                "Another tab has changed this {kind} too. Both versions are kept, under {place}."
            )
        }
        SavingNotice::Refused(kind) => format!(
            "This browser’s storage is blocked or full, so your {kind} is not being saved here. \
             To keep it, use Save all as one file, under File, Your graphs."
        ),
        SavingNotice::DroppedSettings(keys) => {
            let keys = joined(keys.iter().map(|key| quote(key)), ", ");
            format!(
                "These saved settings could not be read, and are back at their defaults: {keys}."
            )
        }
    }
}

impl AppState {
    fn say(&mut self, text: String) {
        self.notice = Some(Notice { is_error: false, text });
    }

    fn fail(&mut self, text: String) {
        self.notice = Some(Notice { is_error: true, text });
    }

    /// Replaces the graph as a step of undo, and removes any error. An equal graph changes nothing.
    fn edit(
        &mut self,
        graphs: &mut Library<UserGraph>,
        instance: Instance,
        gesture: Option<&'static str>,
    ) {
        if instance != *self.instance {
            graphs.edit(self.with_graph(instance), gesture);
            self.notice.take_if(|notice| notice.is_error);
        }
    }

    /// Returns to a bare screen, for another document.
    fn clear(&mut self) {
        self.is_playing = false;
        self.dialog = None;
        self.notice = None;
    }

    fn carry_out(&mut self, action: Action, Workspace { graphs, decks, .. }: &mut Workspace) {
        match action {
            Action::Set(change) => {
                let screen = |settings: &Settings| {
                    (
                        settings.view,
                        settings.algorithm,
                        settings.lesson.clone(),
                        settings.at.clone(),
                    )
                };
                let user_graph = graphs.view_mut();
                change(&mut user_graph.settings);
                // A reader who goes elsewhere has left the deck. A lecturer's detour keeps the
                // place. A stop of text alone would hide the detour, so that is left too.
                let keeps_place = self.is_presenting && self.text_stop().is_none();
                if user_graph.stop.is_some()
                    && !keeps_place
                    && screen(&self.settings) != screen(&user_graph.settings)
                {
                    user_graph.stop = None;
                }
            }
            Action::Step(to) => graphs.view_mut().settings.step = to(self.settings.step),
            Action::Adjust(change, gesture) => {
                let mut user_graph = self.user_graph.clone();
                change(&mut user_graph.settings);
                graphs.edit(user_graph, gesture);
            }
            Action::Edit(edit, gesture) => match self.instance.edited(&edit) {
                Ok(instance) => {
                    let remark = edit.remark(&instance.doc);
                    self.edit(graphs, instance, gesture);
                    if let Some(text) = remark {
                        self.say(text);
                    }
                }
                Err(cause) => self.fail(format!("That change was not made: {cause}.")),
            },
            Action::Retype(doc) => self.edit(graphs, Instance::new(doc), Some("text")),
            Action::Script(text) => graphs.edit(self.with_script(text), Some("script")),
            Action::EndGesture => graphs.end_gesture(),
            Action::Open(mut user_graph, origin) => {
                user_graph.settings.embed |= self.settings.embed;
                // Without an address, a reload could find it only in the storage.
                let has_address =
                    user_graph.link.is_some() || fits_the_address(&user_graph.instance);
                graphs.open(user_graph, if has_address { origin } else { Origin::Own });
                self.clear();
            }
            Action::Reopen(id) => {
                self.clear();
                if let Err(cause) = graphs.show(&id) {
                    self.fail(format!("This saved graph could not be opened: {cause}"));
                }
            }
            Action::Refresh => {}
            Action::Deck(change) => {
                change(decks);
                decks.save();
                deck::note(decks);
                let follow = |stop: DeckPosition| {
                    let place = decks.current().place_of(&self.deck, stop.place)?;
                    Some(DeckPosition { place, ..stop })
                };
                graphs.view_mut().stop = self.stop.and_then(follow);
                self.deck = Rc::new(decks.current().clone());
            }
            Action::AtStop(place) => {
                self.clear();
                graphs.view_mut().stop =
                    place.map(|place| DeckPosition { place, first_step: self.settings.step })
            }
            Action::Undo => graphs.undo(),
            Action::Redo => graphs.redo(),
            Action::Editing(is_on) => {
                self.is_editing = is_on;
                self.is_playing = false;
                graphs.view_mut().settings.view =
                    if is_on { View::Run } else { self.settings.view };
            }
            Action::Playing(is_on) => self.is_playing = is_on,
            Action::Presenting(is_on) => {
                self.is_presenting = is_on;
                if is_on {
                    self.is_editing = false;
                }
            }
            Action::Show(dialog) => self.dialog = dialog,
            Action::Say(text) => self.say(text),
            Action::Fail(text) => self.fail(text),
            Action::Dismiss => self.notice = None,
        }
    }

    /// Carries out an action, and then takes over what the workspace now shows and has to say.
    pub(super) fn apply(&mut self, action: Action) {
        let shared = self.workspace.clone();
        let workspace = &mut *shared.borrow_mut();
        self.carry_out(action, workspace);
        self.user_graph = workspace.graphs.current().clone();
        for notice in [workspace.graphs.take_notices(), workspace.decks.take_notices()].concat() {
            let text = in_words(notice);
            match &mut self.notice {
                Some(earlier) => {
                    earlier.text.push('\n');
                    earlier.text.push_str(&text);
                }
                None => self.say(text),
            }
        }
    }
}

impl Reducible for AppState {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let revision = self.revision + u64::from(!matches!(action, Action::Step(_)));
        let mut next = AppState { revision, ..(*self).clone() };
        next.apply(action);
        if !Rc::ptr_eq(&next.instance, &self.instance) {
            next.names = Rc::new(next.instance.names());
        }
        Rc::new(next)
    }
}
