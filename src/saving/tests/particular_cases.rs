//! Particular ways of losing work, and what earlier releases stored.

use super::*;
use crate::formats::Stop;
use crate::model::{Edit, Instance, Online, Rules, Vertex};
use serde_json::json;

fn browser() -> (Rc<Memory>, Workspace) {
    let storage = Rc::new(Memory::default());
    (storage.clone(), Workspace::new(storage))
}

fn title(graphs: &Library<UserGraph>) -> &str {
    &graphs.current().instance.doc.title
}

fn deck(title: &str) -> Deck {
    Deck {
        title: title.into(),
        stops: vec![Stop { caption: "One".into(), link: Some("#example=triangle".into()) }],
    }
}

#[test]
fn back_shows_the_newest_edit_whichever_tab_made_it() {
    let (storage, Workspace { graphs: mut one, .. }) = browser();
    one.open(example(), Origin::Link);
    add_word(&mut one, "first");
    let (id, old) = (one.id().to_owned(), entry(&one));
    one.open(example(), Origin::Link);
    let mut other = Workspace::new(storage.clone()).graphs;
    other.show(&id).unwrap();
    add_word(&mut other, "second");
    other.save();
    assert!(one.travel(&old, || None) && !one.can_undo());
    one.save();
    assert_eq!((title(&one), storage.titles()), ("first second", vec!["first second".into()]));
}

#[test]
fn undo_stays_in_its_document_and_leaves_a_derived_one_whole() {
    let (storage, Workspace { mut graphs, .. }) = browser();
    add_word(&mut graphs, "large");
    graphs.open(example(), Origin::Draft);
    add_word(&mut graphs, "part");
    graphs.undo();
    graphs.undo();
    assert_eq!(title(&graphs), "large");
    graphs.redo();
    graphs.redo();
    graphs.open(example(), Origin::Link);
    assert_eq!((graphs.can_undo(), graphs.is_unedited(), graphs.can_redo()), (false, true, false));
    assert_eq!(storage.titles(), ["large", "part"]);
}

#[test]
fn what_the_storage_refused_is_in_the_file_and_outlasts_a_reload() {
    let (storage, mut workspace) = browser();
    storage.set("probelab.v1.solved.ranking.theorem", "1");
    storage.is_full.set(true);
    add_word(&mut workspace.graphs, "mine");
    workspace.decks.open_once(deck("Lecture"));
    let file = workspace.backup();
    assert_eq!(workspace.graphs.take_notices(), [SavingNotice::Refused("graph")]);
    let mut reloaded = Workspace::new(storage).graphs;
    assert!(reloaded.travel(&entry(&workspace.graphs), || None) && title(&reloaded) == "mine");
    let (elsewhere, mut other) = browser();
    let restored = other.restore(&file).unwrap().unwrap();
    assert!(
        restored.is_whole()
            && restored
                .in_words()
                .starts_with("Restored 2 graphs and decks from the file, and 1 solved task;")
    );
    assert_eq!(
        (elsewhere.titles(), other.decks.records()[0].name()),
        (vec!["mine".into()], "Lecture")
    );
    assert_eq!(other.restore(&file).unwrap().unwrap().known, 2);
}

#[test]
fn a_damaged_record_or_setting_costs_only_itself() {
    let mut good = json!(example().with_script("fn plan(v) { [] }".into()).to_fields());
    (good["settings"]["seed"], good["settings"]["step"]) = ("many".into(), 3.into());
    let file = json!({
        "probelab": "saved work",
        "version": 1,
        "graphs": [{"link": "#v1=cut"}, 7, good],
        "decks": [deck("A").to_file()],
    });
    let (storage, mut workspace) = browser();
    let restored = workspace.restore(&file.to_string()).unwrap().unwrap();
    assert_eq!((restored.added, restored.damaged.len()), (2, 2));
    storage.set("probelab.v1.graph.x", "{not JSON");
    storage.set("probelab.v1.graph.y", r##"{"saved": "99999999999", "link": "#v1="}"##);
    assert!(workspace.graphs.show_latest());
    let settings = &workspace.graphs.current().settings;
    assert_eq!(
        (settings.script.as_deref(), settings.step, settings.seed),
        (Some("fn plan(v) { [] }"), 3, 7)
    );
    assert_eq!(
        workspace.graphs.take_notices(),
        [SavingNotice::DroppedSettings(vec!["seed".into()])]
    );
    assert!(workspace.backup().contains("{not JSON"));
}

#[test]
fn a_deleted_graph_comes_back_and_an_unseen_revision_is_not_deleted() {
    let (storage, Workspace { mut graphs, .. }) = browser();
    add_word(&mut graphs, "mine");
    graphs.open(example(), Origin::Link);
    let record = graphs.records().remove(0);
    graphs.delete(&record);
    assert!(storage.titles().is_empty());
    graphs.undelete(&record);
    let mut other = Workspace::new(storage.clone()).graphs;
    other.show_latest();
    add_word(&mut other, "too");
    other.save();
    graphs.delete(&record);
    assert_eq!(storage.titles(), ["mine too"]);
    assert!(graphs.records().iter().all(|own| own.is_stored() && !own.is_fork()));
}

#[test]
fn renaming_a_vertex_keeps_its_dragged_time_and_removing_one_does_not_pass_it_on() {
    let mut work = example();
    (work.settings.times, work.settings.edge) =
        (vec![("v1".into(), 0.9)], Some(("u1".into(), "v1".into())));
    let after = |edit: Edit| work.with_graph(work.instance.edited(&edit).unwrap()).settings;
    let renamed = after(Edit::Rename(Vertex::Online(Online(0)), "ann".into()));
    assert_eq!(
        (renamed.times, renamed.edge),
        (vec![("ann".into(), 0.9)], Some(("u1".into(), "ann".into())))
    );
    assert_eq!(after(Edit::Remove(Vertex::Online(Online(0)))).times, work.settings.times);
}

/// These files are never regenerated: a failure here means that a promise to users is broken.
#[test]
fn what_earlier_releases_stored_opens_whole() {
    let released: Value =
        serde_json::from_str(include_str!("../../../tests/version-1/browser.json")).unwrap();
    fn parsed<T: serde::de::DeserializeOwned>(text: &Value) -> T {
        serde_json::from_str(text.as_str().unwrap()).unwrap()
    }
    let (storage, mut stored) = browser();
    released["local"]
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, text)| _ = storage.set(key, text.as_str().unwrap()));
    let (_, mut filed) = browser();
    assert!(
        filed
            .restore(include_str!("../../../tests/version-1/saved-work.json"))
            .unwrap()
            .unwrap()
            .is_whole()
    );
    let before = storage.graphs();
    for workspace in [&mut stored, &mut filed] {
        assert!(workspace.graphs.travel(&parsed(&released["session"]["probelab.v1.tab"]), || None));
        let UserGraph { instance, settings, .. } = workspace.graphs.current();
        assert_eq!(
            (&*instance.doc.title, instance.doc.edges.len(), settings.step),
            ("Mine", 10, 2)
        );
        assert!(settings.script.as_ref().unwrap().contains("// mine") && settings.times.len() == 1);
        assert!(workspace.decks.resume(&parsed(&released["session"]["probelab.v1.tab-deck"])));
        assert_eq!(workspace.decks.current().title, "My deck");
        assert_eq!((workspace.graphs.records().len(), workspace.decks.records().len()), (2, 1));
    }
    assert_eq!(storage.graphs(), before);
}

/// This file is never regenerated either.
#[test]
fn saved_work_of_version_2_keeps_every_rule() {
    let market = Instance::read(include_str!("../../../tests/version-2/market.json")).unwrap();
    assert_eq!(market.graph.rules(), Rules::WIDER_MODEL);
    let mut file = include_str!("../../../tests/version-2/saved-work.json").to_owned();
    // The second pass restores what this release has written.
    for _ in 0..2 {
        let (_, mut workspace) = browser();
        assert!(workspace.restore(&file).unwrap().unwrap().is_whole());
        let graph = workspace.graphs.records()[0].content().unwrap();
        assert_eq!(*graph.instance, market);
        let deck = workspace.decks.records()[0].content().unwrap();
        assert_eq!(Instance::read(deck.stops[0].link.as_ref().unwrap()).unwrap(), market);
        file = workspace.backup();
    }
}
