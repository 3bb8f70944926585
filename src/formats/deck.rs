//! A deck: screens in order, each with a caption. It travels as JSON, or as a link that starts with
//! `#deck=`.

use super::lenient::{Checked, Keys};
use super::link;
use crate::model::Error;
use serde::{Deserialize, Serialize};
use serde_json::Value;

const MOST_STOPS: usize = 500;
/// The decks that come with probelab: the name that follows `#deck=`, and the JSON.
pub(crate) const BUILT_IN: [(&str, &str); 4] = [
    ("classic-lesson", include_str!("../../static/decks/classic-lesson.json")),
    ("budgets", include_str!("../../static/decks/budgets.json")),
    ("stopping", include_str!("../../static/decks/stopping.json")),
    ("first-lesson", include_str!("../../static/decks/first-lesson.json")),
];

/// One screen of a deck.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stop {
    pub caption: String,
    /// A fragment, which is read when the stop is shown. Without one, the stop is its caption
    /// alone.
    pub link: Option<String>,
}

/// A deck that has been checked, ready to present or to edit.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Deck {
    pub title: String,
    pub stops: Vec<Stop>,
}

/// A deck as its file, its link and its saved record hold it. [`Deck::from_file`] checks it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct DeckFile {
    version: Option<Checked<u64>>,
    title: Option<Checked<String>>,
    stops: Option<Checked<Vec<Checked<StopFile>>>>,
    /// Keys that this release does not know.
    #[serde(flatten)]
    other: Keys,
}

/// Either a `link` with its `caption`, or a `text`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct StopFile {
    #[serde(skip_serializing_if = "Option::is_none")]
    caption: Option<Checked<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    link: Option<Checked<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<Checked<String>>,
    #[serde(flatten)]
    other: Keys,
}

/// A missing field is empty text.
fn text_of(field: &Option<Checked<String>>, place: impl Into<String>) -> Result<String, Error> {
    match field {
        None => Ok(String::new()),
        Some(Checked::Valid(text)) => Ok(text.clone()),
        Some(Checked::Invalid(_)) => Err(Error::at(place, "it must be text")),
    }
}

impl DeckFile {
    /// The title, or empty text if it is missing or damaged.
    pub fn title(&self) -> &str {
        self.title.as_ref().and_then(Checked::valid).map_or("", String::as_str)
    }
}

impl Stop {
    fn to_file(&self) -> StopFile {
        let words = Some(Checked::Valid(self.caption.clone()));
        match self.link.clone().map(Checked::Valid) {
            None => StopFile { text: words, ..StopFile::default() },
            link => StopFile { caption: words, link, ..StopFile::default() },
        }
    }

    /// `number` counts from 1, and names the stop in an error.
    fn from_file(file: &StopFile, number: usize) -> Result<Self, Error> {
        let caption = || text_of(&file.caption, format!("the caption of stop {number}"));
        if file.link.is_none() && file.text.is_some() {
            // A caption beside the text is its heading.
            let heading = caption()?;
            let body = text_of(&file.text, format!("the text of stop {number}"))?;
            let caption = if heading.is_empty() { body } else { format!("{heading}\n{body}") };
            return Ok(Self { caption, link: None });
        }
        match &file.link {
            Some(Checked::Valid(link)) if link::is_link(link) => {
                Ok(Self { caption: caption()?, link: Some(link.clone()) })
            }
            _ => Err(Error::at(
                format!("stop {number}"),
                "it needs a “text”, or a “link” that starts with #v1= or #example=",
            )),
        }
    }
}

impl Deck {
    /// The deck in version 1 of its format.
    pub fn to_file(&self) -> DeckFile {
        let stops = self.stops.iter().map(|stop| Checked::Valid(stop.to_file())).collect();
        DeckFile {
            version: Some(Checked::Valid(1)),
            title: Some(Checked::Valid(self.title.clone())),
            stops: Some(Checked::Valid(stops)),
            other: Keys::new(),
        }
    }

    /// The text of its file.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.to_file()).unwrap_or_default() + "\n"
    }

    /// Where the stop that was at `place` in `before` is now, after a change of its caption or of
    /// the order.
    pub fn place_of(&self, before: &Deck, place: usize) -> Option<usize> {
        let stop = before.stops.get(place)?;
        let unchanged = (0..self.stops.len())
            .filter(|&at| self.stops[at] == *stop)
            .min_by_key(|at| at.abs_diff(place));
        let is_reworded =
            self.stops.len() == before.stops.len() && self.stops[place].link == stop.link;
        unchanged.or(is_reworded.then_some(place))
    }

    /// The fragment of a link that holds the entire deck.
    pub fn link(&self) -> String {
        format!("#deck={}", link::pack(&serde_json::to_string(&self.to_file()).unwrap_or_default()))
    }

    /// Checks a deck's file. An error names the field or the stop that is wrong.
    pub fn from_file(file: &DeckFile) -> Result<Self, Error> {
        if !matches!(file.version, None | Some(Checked::Valid(1))) {
            return Err(Error::at(
                "the deck’s “version”",
                "this probelab reads version 1; use a newer probelab",
            ));
        }
        let listed = match &file.stops {
            Some(Checked::Valid(stops)) if stops.len() <= MOST_STOPS => stops,
            _ => return Err(Error::at("the deck’s “stops”", "it must be a list of at most 500")),
        };
        let title = text_of(&file.title, "the deck’s “title”")?;
        let mut stops = Vec::new();
        for (number, stop) in (1..).zip(listed) {
            stops.push(Stop::from_file(stop.valid().unwrap_or(&StopFile::default()), number)?);
        }
        Ok(Self { title, stops })
    }

    /// JSON that is no object is refused for its missing stops.
    fn from_json(json: Value) -> Result<Self, Error> {
        Self::from_file(&serde_json::from_value(json).unwrap_or_default())
    }

    /// Reads a deck's JSON or its link. Returns `None` if the text is not meant as a deck.
    pub fn read(text: &str) -> Option<Result<Self, Error>> {
        let text = text.trim_start_matches('\u{feff}').trim();
        let parse = |json: &str| {
            serde_json::from_str::<Value>(json)
                .map_err(|error| Error::at("the deck", error.to_string()))
        };
        if text.starts_with('{') {
            // Anything with edges is a graph, and a broken file gets the better messages of the
            // graph's reader.
            if !text.contains("\"stops\"") {
                return None;
            }
            let value = parse(text).ok()?;
            let is_deck = value.get("stops").is_some() && value.get("edges").is_none();
            return is_deck.then(|| Self::from_json(value));
        }
        let json = link::named_or_packed(text, "#deck=", "deck", &BUILT_IN)?;
        Some(json.and_then(|json| Self::from_json(parse(&json)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deck_survives_its_link_and_its_file_and_every_stop_of_the_lesson_opens() {
        for (name, _) in BUILT_IN {
            for stop in Deck::read(&format!("#deck={name}")).unwrap().unwrap().stops {
                let reading =
                    crate::formats::read_link(stop.link.as_deref().unwrap_or("#example=shop"));
                let settings = reading.settings.unwrap();
                let steps = settings
                    .lesson
                    .as_deref()
                    .map(|id| crate::course::Lesson::find(id).unwrap().step_names());
                assert!(
                    reading.doc.is_ok()
                        && steps.is_none_or(|steps| steps.contains(&&*settings.at.unwrap())),
                    "{stop:?}"
                );
            }
        }
        let mut deck = Deck::read("#deck=first-lesson").unwrap().unwrap();
        assert!(deck.stops.len() > 10);
        deck.stops[0].caption = "<b>$\"é\"".into();
        deck.stops.push(Stop { caption: "Homework\nProve $a < b$.".into(), link: None });
        for text in [
            format!("https://example.org/a/{}", deck.link()),
            format!("\u{feff}{}\r\n", deck.to_json()),
        ] {
            assert_eq!(Deck::read(&text).unwrap().unwrap(), deck);
        }
    }

    #[test]
    fn a_stop_is_followed_through_an_edit() {
        let before = Deck::read("#deck=first-lesson").unwrap().unwrap();
        let after = |change: fn(&mut Vec<Stop>)| {
            let mut deck = before.clone();
            change(&mut deck.stops);
            deck.place_of(&before, 3)
        };
        assert_eq!(after(|stops| stops[3].caption.push('!')), Some(3));
        assert_eq!(after(|stops| stops.swap(3, 4)), Some(4));
        assert_eq!(after(|stops| _ = stops.remove(0)), Some(2));
        assert_eq!(after(|stops| _ = stops.remove(3)), None);
    }

    #[test]
    fn a_bad_deck_is_refused_with_the_place_and_a_graph_is_left_alone() {
        let refusal = |text: &str| Deck::read(text).unwrap().unwrap_err().to_string();
        assert!(
            refusal(r##"{"stops": [{"link": "#example=triangle"}, {"link": 3}]}"##)
                .contains("top 2")
        );
        assert!(refusal(r#"{"version": 2, "stops": []}"#).contains("newer"));
        assert!(refusal("#deck=second").contains("no deck called"));
        assert!(
            refusal(&Deck::read("#deck=first-lesson").unwrap().unwrap().link()[..90])
                .contains("cut short")
        );
        assert!(
            Deck::read(r#"{"title": "stops", "edges": []}"#).is_none()
                && Deck::read("a,#deck=b").is_none()
        );
    }
}
