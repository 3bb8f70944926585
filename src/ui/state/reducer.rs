//! The one place where the state changes: what each action does.

use super::{Action, AppState, Notice};
use crate::formats::settings::{Settings, View};
use crate::model::{Instance, quote};
use crate::saving::{self, AtStop, Origin, UserGraph, Workspace};
use crate::ui::memory::fits_the_address;
use std::rc::Rc;
use yew::prelude::*;

fn in_words(notice: saving::SavingNotice) -> String {
    match notice {
        saving::SavingNotice::Forked(kind) => {
            let place = if kind == "deck" { "Teach, Deck" } else { "File, Your graphs" };
            format!(
                "Another tab has changed this {kind} too. Both versions are kept, under {place}."
            )
        }
        saving::SavingNotice::Refused(kind) => format!(
            "This browser’s storage is blocked or full, so your {kind} is not being saved here. \
             To keep it, use Save all as one file, under File, Your graphs."
        ),
        saving::SavingNotice::DroppedSettings(keys) => {
            let keys = crate::display::markup::joined(keys.iter().map(|key| quote(key)), ", ");
            format!(
                "These saved settings could not be read, and are back at their defaults: {keys}."
            )
        }
    }
}

impl AppState {
    fn say(&mut self, is_error: bool, text: String) {
        self.notice = Some(Notice { is_error, text });
    }

    fn edit(
        &mut self,
        graphs: &mut saving::Library<UserGraph>,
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
        (self.is_playing, self.dialog, self.notice) = (false, None, None);
    }

    fn carry_out(&mut self, action: Action, Workspace { graphs, decks, .. }: &mut Workspace) {
        match action {
            Action::Set(change) => {
                let screen =
                    |own: &Settings| (own.view, own.algorithm, own.lesson.clone(), own.at.clone());
                let work = graphs.view_mut();
                change(&mut work.settings);
                // A reader who goes elsewhere has left the deck. A lecturer's detour keeps the
                // place. A stop of text alone would hide the detour, so that is
                // left too.
                let keeps_place = self.is_presenting && self.text_stop().is_none();
                work.stop = work
                    .stop
                    .filter(|_| keeps_place || screen(&self.settings) == screen(&work.settings));
            }
            Action::Step(to) => graphs.view_mut().settings.step = to(self.settings.step),
            Action::Adjust(change, gesture) => {
                let mut work = self.work.clone();
                change(&mut work.settings);
                graphs.edit(work, gesture);
            }
            Action::Edit(edit, gesture) => match self.instance.edited(&edit) {
                Ok(instance) => {
                    let remark = edit.remark(&instance.doc);
                    self.edit(graphs, instance, gesture);
                    remark.into_iter().for_each(|text| self.say(false, text));
                }
                Err(cause) => self.say(true, format!("That change was not made: {cause}.")),
            },
            Action::Retype(doc) => self.edit(graphs, Instance::new(doc), Some("text")),
            Action::Script(text) => graphs.edit(self.with_script(text), Some("script")),
            Action::EndGesture => graphs.end_gesture(),
            Action::Open(mut work, origin) => {
                work.settings.embed |= self.settings.embed;
                // Without an address, a reload could find it only in the storage.
                let has_address = work.link.is_some() || fits_the_address(&work.instance);
                graphs.open(work, if has_address { origin } else { Origin::Own });
                self.clear();
            }
            Action::Reopen(id) => {
                self.clear();
                if let Err(cause) = graphs.show(&id) {
                    self.say(true, format!("This saved graph could not be opened: {cause}"));
                }
            }
            Action::Refresh => {}
            Action::Deck(change) => {
                change(decks);
                decks.save();
                crate::ui::deck::note(decks);
                let follow = |stop: AtStop| {
                    Some(AtStop {
                        place: decks.current().place_of(&self.deck, stop.place)?,
                        ..stop
                    })
                };
                graphs.view_mut().stop = self.stop.and_then(follow);
                self.deck = Rc::new(decks.current().clone());
            }
            Action::AtStop(place) => {
                self.clear();
                graphs.view_mut().stop =
                    place.map(|place| AtStop { place, first_step: self.settings.step })
            }
            Action::Undo => graphs.undo(),
            Action::Redo => graphs.redo(),
            Action::Editing(is_on) => {
                (self.is_editing, self.is_playing) = (is_on, false);
                graphs.view_mut().settings.view =
                    if is_on { View::Run } else { self.settings.view };
            }
            Action::Playing(is_on) => self.is_playing = is_on,
            Action::Presenting(is_on) => {
                (self.is_presenting, self.is_editing) = (is_on, self.is_editing && !is_on)
            }
            Action::Show(dialog) => self.dialog = dialog,
            Action::Say(text) => self.say(false, text),
            Action::Fail(text) => self.say(true, text),
            Action::Dismiss => self.notice = None,
        }
    }

    /// Carries out an action, and then takes over what the workspace now shows and has to say.
    pub(super) fn apply(&mut self, action: Action) {
        let shared = self.workspace.clone();
        let workspace = &mut *shared.borrow_mut();
        self.carry_out(action, workspace);
        self.work = workspace.graphs.current().clone();
        for notice in [workspace.graphs.take_notices(), workspace.decks.take_notices()].concat() {
            let earlier = self.notice.take();
            let is_error = earlier.as_ref().is_some_and(|earlier| earlier.is_error);
            self.say(
                is_error,
                earlier.map_or(String::new(), |earlier| earlier.text + "\n") + &in_words(notice),
            );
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
