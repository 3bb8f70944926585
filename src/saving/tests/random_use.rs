//! Seeded sequences of all that users do, in three tabs. Each edit adds a word of its own to the
//! title or the script, so the words in the storage tell which edits it holds.

use super::*;
use crate::formats::settings::View;
use crate::model::RandomStream;
use std::collections::BTreeSet;

type Words = BTreeSet<String>;

fn words_of(work: &UserGraph) -> Words {
    let script = work.settings.script.as_deref().unwrap_or_default();
    work.instance
        .doc
        .title
        .split_whitespace()
        .chain(script.split_whitespace())
        .map(String::from)
        .collect()
}

fn words_in(fields: &Value) -> Words {
    let texts = [&fields["title"], &fields["settings"]["script"]];
    texts
        .into_iter()
        .filter_map(Value::as_str)
        .flat_map(str::split_whitespace)
        .map(String::from)
        .collect()
}

fn stored_words(storage: &Memory) -> Words {
    storage
        .graphs()
        .values()
        .flat_map(|text| words_in(&serde_json::from_str(text).unwrap()))
        .collect()
}

struct Tab {
    graphs: Library<UserGraph>,
    /// Each entry with the graph in its address, which may be older than the document's.
    history: Vec<(HistoryEntry, UserGraph)>,
    at: usize,
}

impl Tab {
    fn new(storage: &Rc<Memory>) -> Self {
        let mut graphs = Workspace::new(storage.clone()).graphs;
        if !graphs.show_latest() {
            graphs.open(example(), Origin::Link);
        }
        Self { history: vec![(entry(&graphs), graphs.current().clone())], graphs, at: 0 }
    }

    /// What the page does once changes pause.
    fn pause(&mut self) {
        self.graphs.save();
        self.graphs.save_view(self.graphs.id(), self.graphs.current());
        self.history[self.at] = (entry(&self.graphs), self.graphs.current().clone());
    }

    fn push(&mut self) {
        self.at += 1;
        self.history.truncate(self.at);
        self.history.push(self.history[self.at - 1].clone());
        self.pause();
    }

    fn travel(&mut self, to: usize) {
        self.at = to.min(self.history.len() - 1);
        let (entry, address) = self.history[self.at].clone();
        assert!(self.graphs.travel(&entry, || Some(address)));
    }

    fn reload(&mut self, storage: &Rc<Memory>) {
        self.graphs = Workspace::new(storage.clone()).graphs;
        self.travel(self.at);
    }
}

#[derive(Clone, Copy, Debug)]
enum Deed {
    Edit,
    Script,
    Pause,
    Undo,
    Redo,
    Back,
    Forward,
    ChangeView,
    OpenExample,
    OpenSaved,
    Derive,
    Reload,
    Crash,
    NewTab,
    Delete,
    Undelete,
    FillOrFree,
}

/// What a deed did: the words that it added, and those that its user took away.
fn act(deed: Deed, tab: &mut Tab, storage: &Rc<Memory>, random: &mut RandomStream) -> [Words; 2] {
    let (word, before, id) = (
        format!("w{}", storage.now()),
        words_of(tab.graphs.current()),
        tab.graphs.first_id().to_owned(),
    );
    let mut pick =
        |records: &[Record<UserGraph>]| records.get(random.below(records.len())).cloned();
    match deed {
        Deed::Edit => add_word(&mut tab.graphs, &word),
        Deed::Script => {
            let script =
                tab.graphs.current().settings.script.clone().unwrap_or_default() + " " + &word;
            tab.graphs.edit(tab.graphs.current().with_script(script), Some("script"));
        }
        Deed::Pause => tab.pause(),
        Deed::Undo => tab.graphs.undo(),
        Deed::Redo => tab.graphs.redo(),
        Deed::Back => tab.travel(tab.at.saturating_sub(1)),
        Deed::Forward => tab.travel(tab.at + 1),
        Deed::ChangeView => tab.graphs.view_mut().settings.view = View::Bounds,
        Deed::OpenExample => tab.graphs.open(example(), Origin::Link),
        Deed::OpenSaved => pick(&tab.graphs.records())
            .into_iter()
            .for_each(|own| tab.graphs.show(&own.id).unwrap()),
        Deed::Derive => tab.graphs.open(example(), Origin::Own),
        Deed::Reload => {
            tab.pause();
            tab.reload(storage);
        }
        Deed::Crash => tab.reload(storage),
        Deed::NewTab => {
            tab.graphs.save();
            *tab = Tab::new(storage);
        }
        Deed::Delete => {
            let Some(record) = pick(&tab.graphs.records()).filter(|own| own.id != tab.graphs.id())
            else {
                return Default::default();
            };
            tab.graphs.delete(&record);
            return [Words::new(), words_in(&serde_json::to_value(record.fields()).unwrap())];
        }
        Deed::Undelete => {
            pick(tab.graphs.deleted()).into_iter().for_each(|own| tab.graphs.undelete(&own))
        }
        Deed::FillOrFree => storage.is_full.set(!storage.is_full.get()),
    }
    let is_same_document = tab.graphs.first_id() == id;
    match deed {
        Deed::Edit | Deed::Script => return [Words::from([word]), Words::new()],
        Deed::Undo if is_same_document => {
            return [Words::new(), &before - &words_of(tab.graphs.current())];
        }
        Deed::Undo | Deed::Redo if !is_same_document => tab.push(),
        Deed::ChangeView | Deed::OpenExample | Deed::OpenSaved | Deed::Derive => tab.push(),
        _ => {}
    }
    Default::default()
}

/// With `has_mishaps` tabs crash and the storage fills, so an edit is owed only once it has been
/// saved. Without, every edit is. Returns how many forks there were.
fn play(seed: u64, has_mishaps: bool) -> usize {
    use Deed::*;
    let usual = [
        Edit,
        Edit,
        Edit,
        Script,
        Pause,
        Undo,
        Redo,
        Back,
        Back,
        Forward,
        ChangeView,
        OpenExample,
        OpenSaved,
        OpenSaved,
    ];
    let rare = [Derive, Reload, NewTab, Delete, Undelete];
    let deeds = [&usual[..], &rare, if has_mishaps { &[Crash, FillOrFree] } else { &[] }].concat();
    let (storage, mut random) = (Rc::new(Memory::default()), RandomStream::new(seed, 23));
    let mut tabs = [(); 3].map(|()| Tab::new(&storage));
    let (mut made, mut taken_away, mut ever_stored, mut log) =
        (Words::new(), Words::new(), Words::new(), Vec::new());
    for _ in 0..80 {
        // One tab is used most, so that it gets a long history.
        let (deed, at) = (deeds[random.below(deeds.len())], random.below(5).saturating_sub(2));
        log.push((at, deed));
        let only_looks = matches!(
            deed,
            Back | Forward | ChangeView | OpenExample | OpenSaved | Reload | NewTab | Pause
        );
        let has_edits = tabs[at].graphs.open.iter().any(|document| document.is_unsaved());
        let before = storage.graphs();
        let [added, removed] = act(deed, &mut tabs[at], &storage, &mut random);
        made.extend(added);
        taken_away.extend(removed);
        assert!(
            !only_looks || has_edits || has_mishaps || storage.graphs() == before,
            "seed {seed} wrote: {log:?}"
        );
        let stored = stored_words(&storage);
        let lost = &(&ever_stored - &stored) - &taken_away;
        assert!(lost.is_empty(), "seed {seed} lost {lost:?}: {log:?}");
        ever_stored.extend(stored);
    }
    tabs.iter_mut().for_each(Tab::pause);
    let unsaved = &(&made - &stored_words(&storage)) - &taken_away;
    assert!(has_mishaps || unsaved.is_empty(), "seed {seed} never saved {unsaved:?}: {log:?}");
    storage.graphs().keys().filter(|key| key.ends_with("-fork")).count()
}

#[test]
fn no_edit_is_gone_unless_its_user_undid_or_deleted_it_and_navigation_only_reads() {
    assert!((0..400).map(|seed| play(seed, false)).sum::<usize>() > 100, "the tabs seldom met");
}

#[test]
fn no_saved_edit_is_gone_even_if_tabs_crash_and_the_storage_fills() {
    assert!((0..400).map(|seed| play(seed, true)).sum::<usize>() > 100, "the tabs seldom met");
}
