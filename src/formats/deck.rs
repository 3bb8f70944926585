//! A deck: screens in order, each with a caption. It travels as JSON, or as a link that starts with `#deck=`.

use super::link;
use crate::model::{Error, quote};
use serde_json::{Value, json};

const MOST_STOPS: usize = 500;
pub(crate) const BUILT_IN: [(&str, &str); 2] = [
    ("classic-lesson", include_str!("../../static/decks/classic-lesson.json")),
    ("first-lesson", include_str!("../../static/decks/first-lesson.json")),
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stop {
    pub caption: String,
    /// A fragment, which is read when the stop is shown. Without one, the stop is its caption alone.
    pub link: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Deck {
    pub title: String,
    pub stops: Vec<Stop>,
}

impl Deck {
    pub fn to_value(&self) -> Value {
        let stop = |stop: &Stop| match &stop.link {
            Some(link) => json!({"caption": stop.caption, "link": link}),
            None => json!({"text": stop.caption}),
        };
        let stops: Vec<Value> = self.stops.iter().map(stop).collect();
        json!({"version": 1, "title": self.title, "stops": stops})
    }

    /// Where the stop that was at `place` in `before` is now, after a change of its caption or of the order.
    #[cfg(any(test, target_arch = "wasm32"))]
    pub fn place_of(&self, before: &Deck, place: usize) -> Option<usize> {
        let stop = before.stops.get(place)?;
        let unchanged = (0..self.stops.len()).filter(|&at| self.stops[at] == *stop).min_by_key(|at| at.abs_diff(place));
        let is_reworded = self.stops.len() == before.stops.len() && self.stops[place].link == stop.link;
        unchanged.or(is_reworded.then_some(place))
    }

    pub fn link(&self) -> String {
        format!("#deck={}", link::pack(&self.to_value().to_string()))
    }

    pub fn from_value(value: &Value) -> Result<Self, Error> {
        let text = |value: &Value, place: String| match value {
            Value::Null => Ok(String::new()),
            other => other.as_str().map(String::from).ok_or_else(|| Error::at(place, "it must be text")),
        };
        if !value["version"].is_null() && value["version"] != 1 {
            return Err(Error::at("the deck’s “version”", "this probelab reads version 1; use a newer probelab"));
        }
        let stops = value["stops"].as_array().filter(|stops| stops.len() <= MOST_STOPS);
        let stops = stops.ok_or_else(|| Error::at("the deck’s “stops”", "it must be a list of at most 500"))?;
        let stop = |(at, stop): (usize, &Value)| {
            if stop["link"].is_null() && !stop["text"].is_null() {
                // A caption beside the text is its heading.
                let heading = text(&stop["caption"], format!("the caption of stop {at}"))?;
                let body = text(&stop["text"], format!("the text of stop {at}"))?;
                return Ok(Stop {
                    caption: if heading.is_empty() { body } else { format!("{heading}\n{body}") },
                    link: None,
                });
            }
            let link = stop["link"].as_str().filter(|link| link::is_link(link));
            let link = link.ok_or_else(|| {
                Error::at(format!("stop {at}"), "it needs a “text”, or a “link” that starts with #v1= or #example=")
            })?;
            Ok(Stop { caption: text(&stop["caption"], format!("the caption of stop {at}"))?, link: Some(link.into()) })
        };
        Ok(Self {
            title: text(&value["title"], "the deck’s “title”".into())?,
            stops: (1..).zip(stops).map(stop).collect::<Result<_, Error>>()?,
        })
    }

    /// `None` if the text is not meant as a deck.
    pub fn read(text: &str) -> Option<Result<Self, Error>> {
        let text = text.trim_start_matches('\u{feff}').trim();
        let parse =
            |json: &str| serde_json::from_str::<Value>(json).map_err(|error| Error::at("the deck", error.to_string()));
        if text.starts_with('{') {
            // Anything with edges is a graph, and a broken file gets the better messages of the graph's reader.
            let value = Some(text).filter(|text| text.contains("\"stops\"")).and_then(|text| parse(text).ok())?;
            return (value.get("stops").is_some() && value.get("edges").is_none()).then(|| Self::from_value(&value));
        }
        let payload = text.split_once("#deck=").filter(|(address, _)| !address.contains([' ', ',', '\n']))?.1;
        let json = match BUILT_IN.iter().find(|deck| deck.0 == payload) {
            Some(deck) => Ok(deck.1.into()),
            None if payload.starts_with("eN") || payload.starts_with("eJ") || payload.len() > 40 => {
                link::unpack(payload, "#deck=")
            }
            None => Err(Error::at("the link", format!("there is no deck called {}", quote(payload)))),
        };
        Some(json.and_then(|json| Self::from_value(&parse(&json)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deck_survives_its_link_and_its_file_and_every_stop_of_the_lesson_opens() {
        for (name, _) in BUILT_IN {
            for stop in Deck::read(&format!("#deck={name}")).unwrap().unwrap().stops {
                let reading = crate::formats::read_link(stop.link.as_deref().unwrap_or("#example=shop"));
                let settings = reading.settings.unwrap();
                let steps = settings.lesson.as_deref().map(|id| crate::lessons::Outline::find(id).unwrap().steps);
                assert!(
                    reading.doc.is_ok() && steps.is_none_or(|steps| steps.contains(&&*settings.at.unwrap())),
                    "{stop:?}"
                );
            }
        }
        let mut deck = Deck::read("#deck=first-lesson").unwrap().unwrap();
        assert!(deck.stops.len() > 10);
        deck.stops[0].caption = "<b>$\"é\"".into();
        deck.stops.push(Stop { caption: "Homework\nProve $a < b$.".into(), link: None });
        for text in [format!("https://example.org/a/{}", deck.link()), format!("\u{feff}{}\r\n", deck.to_value())] {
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
        assert!(refusal(r##"{"stops": [{"link": "#example=triangle"}, {"link": 3}]}"##).contains("top 2"));
        assert!(refusal(r#"{"version": 2, "stops": []}"#).contains("newer"));
        assert!(refusal("#deck=second").contains("no deck called"));
        assert!(refusal(&Deck::read("#deck=first-lesson").unwrap().unwrap().link()[..90]).contains("cut short"));
        assert!(Deck::read(r#"{"title": "stops", "edges": []}"#).is_none() && Deck::read("a,#deck=b").is_none());
    }
}
