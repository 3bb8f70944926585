//! JSON taken apart one level at a time. No tree is built, so neither nesting nor length can take
//! much memory, and every value knows its line.

use crate::display::markup::joined;
use crate::model::{Cause, Error, Field, Number, grouped, quote};
use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;

/// The most keys of an object that is not a table.
const MOST_KEYS: usize = 200;
const FEW_KEYS: usize = 16;

/// A JSON string, which is borrowed unless it has escapes.
#[derive(serde::Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

/// A JSON object whose values have not been parsed yet.
pub(super) struct Object<'a> {
    /// Every key with its value, in the file's order. No key appears twice.
    pub entries: Vec<(Cow<'a, str>, &'a RawValue)>,
}

impl<'a> Object<'a> {
    /// The value under `key`. A null counts as left out.
    pub fn get(&self, key: &str) -> Option<&'a RawValue> {
        let &(_, raw) = self.entries.iter().find(|(name, _)| name == key)?;
        (raw.get() != "null").then_some(raw)
    }

    /// The keys and values, without those that are null.
    pub fn given(&self) -> impl Iterator<Item = (&str, &'a RawValue)> {
        self.entries.iter().filter(|(_, raw)| raw.get() != "null").map(|(key, raw)| (&**key, *raw))
    }
}

/// Takes apart an object of at most this many keys, and refuses a repeated key.
struct ObjectVisitor(usize);

impl<'a> Visitor<'a> for ObjectVisitor {
    type Value = Object<'a>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object, {…}")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Object<'a>, A::Error> {
        let mut entries: Vec<(Cow<str>, &RawValue)> = Vec::new();
        // A few keys are compared directly, which is quicker than hashing them.
        let mut later_keys = HashSet::new();
        while let Some((Text(key), value)) = map.next_entry()? {
            if entries.len() == self.0 {
                let most = grouped(self.0 as f64);
                return Err(de::Error::custom(format!("an object has more than {most} keys")));
            }
            if entries.iter().take(FEW_KEYS).any(|(earlier, _)| *earlier == key)
                || entries.len() >= FEW_KEYS && !later_keys.insert(key.clone())
            {
                return Err(de::Error::custom(format!(
                    "the key {} appears twice; keep one",
                    quote(&key)
                )));
            }
            entries.push((key, value));
        }
        Ok(Object { entries })
    }
}

/// Takes apart a list of at most this many items.
struct ListVisitor(usize);

impl<'a> Visitor<'a> for ListVisitor {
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
    message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause).to_owned()
}

/// The error for a whole file that cannot be parsed.
fn refusal(error: serde_json::Error) -> Error {
    let advice = if error.is_eof() {
        "; the JSON seems to be cut short"
    } else if error.is_syntax() {
        "; this is not valid JSON"
    } else {
        ""
    };
    Error::at(format!("line {}, column {}", error.line(), error.column()), cause(&error) + advice)
}

/// Takes apart a value that must be an object.
pub(super) fn object(raw: &RawValue) -> Result<Object<'_>, Cause> {
    object_of(raw, MOST_KEYS)
}

/// The same, for an object of at most `most` keys.
pub(super) fn object_of(raw: &RawValue, most: usize) -> Result<Object<'_>, Cause> {
    if !raw.get().starts_with('{') {
        return Err(Cause(format!("{} should be an object, {{…}}", quote(raw.get()))));
    }
    serde_json::Deserializer::from_str(raw.get())
        .deserialize_map(ObjectVisitor(most))
        .map_err(|error| Cause(cause(&error)))
}

/// Takes apart a value that must be a list of at most `most` items.
pub(super) fn items(raw: &RawValue, most: usize) -> Result<Vec<&RawValue>, Cause> {
    if !raw.get().starts_with('[') {
        return Err(Cause(format!("{} should be a list, […]", quote(raw.get()))));
    }
    serde_json::Deserializer::from_str(raw.get())
        .deserialize_seq(ListVisitor(most))
        .map_err(|error| Cause(cause(&error)))
}

/// Any value as text. NetworkX writes a tuple as a list, and with indents its blanks differ from
/// place to place.
pub(super) fn label(raw: &RawValue) -> Cow<'_, str> {
    let compact = || joined(raw.get().lines().map(str::trim), "").into();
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

/// A value of `field`, checked against its range. One that is written as a string, such as `"1/3"`,
/// keeps its spelling.
pub(super) fn number(raw: &RawValue, field: Field) -> Result<Number, Cause> {
    let written = text(raw)?;
    field
        .read(&written)
        .map(|number| if raw.get().starts_with('"') { number.spelled(&written) } else { number })
}

/// The text of a JSON file, against which the line of any of its values is found.
pub(super) struct Reader<'a> {
    text: &'a str,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text }
    }

    /// Takes apart a file that is one object.
    pub fn top(&self) -> Result<Object<'a>, Error> {
        self.top_of(MOST_KEYS)
    }

    /// The same, for an object of at most `most` keys.
    pub fn top_of(&self, most: usize) -> Result<Object<'a>, Error> {
        self.parse_file(ObjectVisitor(most))
    }

    /// Takes apart a file of JSON Lines, which has one value after another.
    pub fn lines(&self, most: usize) -> Result<Vec<&'a RawValue>, Error> {
        let values = serde_json::Deserializer::from_str(self.text).into_iter();
        values.take(most + 1).collect::<Result<_, _>>().map_err(refusal)
    }

    /// Takes apart a file that is one list of at most `most` items.
    pub fn top_list(&self, most: usize) -> Result<Vec<&'a RawValue>, Error> {
        self.parse_file(ListVisitor(most))
    }

    fn parse_file<V: Visitor<'a>>(&self, visitor: V) -> Result<V::Value, Error> {
        let mut parser = serde_json::Deserializer::from_str(self.text);
        let parsed =
            (&mut parser).deserialize_any(visitor).and_then(|top| parser.end().map(|()| top));
        parsed.map_err(refusal)
    }

    /// A place for an error message: the line on which `raw` starts, and then `path`. `raw` must be
    /// a slice of this reader's text.
    pub fn place(&self, raw: &RawValue, path: impl fmt::Display) -> String {
        let offset = (raw.get().as_ptr() as usize).saturating_sub(self.text.as_ptr() as usize);
        let line = 1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        format!("line {line}, {path}")
    }

    /// The list under `key`; empty if there is none.
    pub fn list(
        &self,
        object: &Object<'a>,
        key: &str,
        most: usize,
    ) -> Result<Vec<&'a RawValue>, Error> {
        let Some(raw) = object.get(key) else { return Ok(Vec::new()) };
        items(raw, most).map_err(|cause| Error::at(self.place(raw, key), cause))
    }
}
