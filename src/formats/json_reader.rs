//! JSON taken apart one level at a time. No tree is built, so neither nesting nor length can take
//! much memory, and every value knows its line.

use super::reading::{Notes, nearest};
use crate::model::{Cause, Error, Field, Number, grouped, quote};
use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::fmt;

const MOST_KEYS: usize = 200;

#[derive(serde::Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

pub(super) struct Object<'a>(pub Vec<(Cow<'a, str>, &'a RawValue)>);

impl<'a> Object<'a> {
    /// A null counts as left out.
    pub fn get(&self, key: &str) -> Option<&'a RawValue> {
        self.0.iter().find(|entry| entry.0 == key && entry.1.get() != "null").map(|entry| entry.1)
    }

    pub fn given(&self) -> impl Iterator<Item = (&str, &'a RawValue)> {
        self.0.iter().filter(|entry| entry.1.get() != "null").map(|entry| (&*entry.0, entry.1))
    }

    pub fn warn_of_unknown(&self, known: &[&str], within: &str, notes: &mut Notes) {
        for (key, _) in self.0.iter().filter(|entry| !known.contains(&&*entry.0)) {
            notes.warn(format!(
                "The key {} {within} is unknown and was ignored. Did you mean “{}”?",
                quote(key),
                nearest(key, known).unwrap_or_default()
            ));
        }
    }
}

struct Keys;

impl<'a> Visitor<'a> for Keys {
    type Value = Object<'a>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object, {…}")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Object<'a>, A::Error> {
        let mut entries: Vec<(Cow<str>, &RawValue)> = Vec::new();
        while let Some((Text(key), value)) = map.next_entry()? {
            if entries.len() == MOST_KEYS {
                return Err(de::Error::custom("an object has more than 200 keys"));
            }
            if entries.iter().any(|entry| entry.0 == key) {
                return Err(de::Error::custom(format!(
                    "the key {} appears twice; keep one",
                    quote(&key)
                )));
            }
            entries.push((key, value));
        }
        Ok(Object(entries))
    }
}

struct Items(usize);

impl<'a> Visitor<'a> for Items {
    type Value = Vec<&'a RawValue>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a list, […]")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element()? {
            if items.len() == self.0 {
                return Err(de::Error::custom(format!(
                    "more than {} entries, which is the limit",
                    grouped(self.0 as f64)
                )));
            }
            items.push(item);
        }
        Ok(items)
    }
}

/// serde_json's message without its position, which counts from the start of the piece in hand.
fn cause(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(message.as_str(), |parts| parts.0).to_owned()
}

pub(super) fn object(raw: &RawValue) -> Result<Object<'_>, Cause> {
    if !raw.get().starts_with('{') {
        return Err(Cause(format!("{} should be an object, {{…}}", quote(raw.get()))));
    }
    serde_json::Deserializer::from_str(raw.get())
        .deserialize_map(Keys)
        .map_err(|error| Cause(cause(&error)))
}

pub(super) fn items(raw: &RawValue, most: usize) -> Result<Vec<&RawValue>, Cause> {
    if !raw.get().starts_with('[') {
        return Err(Cause(format!("{} should be a list, […]", quote(raw.get()))));
    }
    serde_json::Deserializer::from_str(raw.get())
        .deserialize_seq(Items(most))
        .map_err(|error| Cause(cause(&error)))
}

/// Any value as text. NetworkX writes a tuple as a list, and with indents its blanks differ from
/// place to place.
pub(super) fn label(raw: &RawValue) -> Cow<'_, str> {
    let compact = || crate::display::markup::joined(raw.get().lines().map(str::trim), "").into();
    text(raw)
        .unwrap_or_else(|_| if raw.get().contains('\n') { compact() } else { raw.get().into() })
}

/// A string, or a number as it is written.
pub(super) fn text(raw: &RawValue) -> Result<Cow<'_, str>, Cause> {
    match raw.get().as_bytes().first() {
        Some(b'"') => serde_json::from_str(raw.get())
            .map(|Text(text)| text)
            .map_err(|error| Cause(cause(&error))),
        Some(b'0'..=b'9' | b'-') => Ok(raw.get().into()),
        _ => Err(Cause(format!("{} should be a text or a number", quote(raw.get())))),
    }
}

pub(super) fn number(raw: &RawValue, field: Field) -> Result<Number, Cause> {
    let written = text(raw)?;
    field
        .read(&written)
        .map(|number| if raw.get().starts_with('"') { number.spelled(&written) } else { number })
}

pub(super) struct Reader<'a> {
    text: &'a str,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text }
    }

    pub fn top(&self) -> Result<Object<'a>, Error> {
        self.whole(Keys)
    }

    /// For a file that is one list.
    pub fn top_list(&self, most: usize) -> Result<Vec<&'a RawValue>, Error> {
        self.whole(Items(most))
    }

    fn whole<V: Visitor<'a>>(&self, visitor: V) -> Result<V::Value, Error> {
        let mut parser = serde_json::Deserializer::from_str(self.text);
        (&mut parser).deserialize_any(visitor).and_then(|top| parser.end().map(|()| top)).map_err(
            |error| {
                let advice = if error.is_eof() {
                    "; the JSON seems to be cut short"
                } else if error.is_syntax() {
                    "; this is not valid JSON"
                } else {
                    ""
                };
                Error::at(
                    format!("line {}, column {}", error.line(), error.column()),
                    cause(&error) + advice,
                )
            },
        )
    }

    /// `path`, and the line on which `raw` starts.
    pub fn place(&self, raw: &RawValue, path: impl fmt::Display) -> String {
        let offset = (raw.get().as_ptr() as usize).saturating_sub(self.text.as_ptr() as usize);
        format!(
            "line {}, {path}",
            1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
        )
    }

    /// The list under `key`; empty if there is none.
    pub fn list(
        &self,
        object: &Object<'a>,
        key: &str,
        most: usize,
    ) -> Result<Vec<&'a RawValue>, Error> {
        object.get(key).map_or(Ok(Vec::new()), |raw| {
            items(raw, most).map_err(|cause| Error::at(self.place(raw, key), cause))
        })
    }
}
