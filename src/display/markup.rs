//! The text that the engine writes for people: sentences with vertices, colours and formulas in
//! them.
//!
//! `@u0` and `@v2` name vertices by index (`@v2#1` is the second copy), so a user's id never enters
//! the markup and can never be read as any. `*…*` is bold, `$…$` is TeX, and `{a|…}` colours: `a`
//! α, `b` β, `c` critical time, `x` LP, `+` active or true, `-` inactive or false.

use crate::model::{EdgeId, Graph, Names, Offline, Online, Vertex, grouped};
use std::fmt::{self, Display, Write};

/// How many items [`abridged`] shows.
const MOST_ITEMS: usize = 6;

impl Display for Offline {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "@u{}", self.0)
    }
}

impl Display for Online {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "@v{}", self.0)
    }
}

/// The same text, which no line break can divide.
pub(crate) fn unbroken(text: &str) -> String {
    text.replace(' ', "\u{a0}")
}

/// The items as text, with `separator` between them.
pub(crate) fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let mut text = String::new();
    for (at, item) in items.into_iter().enumerate() {
        if at > 0 {
            text.push_str(separator);
        }
        _ = write!(text, "{item}");
    }
    text
}

/// The first few items, and how many more there are.
pub(crate) fn abridged(
    items: impl ExactSizeIterator<Item = impl Display>,
    separator: &str,
) -> String {
    let more = items.len().saturating_sub(MOST_ITEMS);
    let shown = joined(items.take(MOST_ITEMS), separator);
    if more > 0 { format!("{shown} and {more} more") } else { shown }
}

/// A count with the right form of its noun, such as "1 probe" or "3 probes".
pub(crate) fn plural(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count as f64), if count == 1 { one } else { many })
}

/// The token by which the page lights up a vertex everywhere.
pub(crate) fn token(vertex: Vertex) -> String {
    match vertex {
        Vertex::Offline(u) => format!("u{}", u.0),
        Vertex::Online(v) => format!("v{}", v.0),
    }
}

/// The token by which the page lights up an edge everywhere.
pub(crate) fn edge_token(u: Offline, v: Online) -> String {
    format!("e{}-{}", u.0, v.0)
}

/// What a token stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    Vertex(Vertex),
    Edge(Offline, Online),
}

impl Target {
    /// The inverse of [`token`] and [`edge_token`]. It does not check that the graph has such a
    /// vertex or edge.
    pub fn read(token: &str) -> Option<Self> {
        let (kind, rest) = token.split_at_checked(1)?;
        Some(match (kind, rest.split_once('-')) {
            ("e", Some((u, v))) => Target::Edge(Offline(u.parse().ok()?), Online(v.parse().ok()?)),
            ("u", None) => Target::Vertex(Vertex::Offline(Offline(rest.parse().ok()?))),
            ("v", None) => Target::Vertex(Vertex::Online(Online(rest.parse().ok()?))),
            _ => return None,
        })
    }
}

/// The tokens of some edges and their ends.
pub(crate) fn refs(graph: &Graph, edges: impl IntoIterator<Item = EdgeId>) -> String {
    let tokens = |e: EdgeId| {
        let edge = graph.edges[e];
        format!("{} u{} v{}", edge_token(edge.u, edge.v), edge.u.0, edge.v.0)
    };
    joined(edges.into_iter().map(tokens), " ")
}

/// An id for display: `u12` becomes u₁₂, and anything else stays as it is.
pub(crate) fn pretty(id: &str) -> String {
    let Some((letter, digits)) = id.split_at_checked(1) else { return id.to_owned() };
    let is_numbered_letter = letter.starts_with(|c: char| c.is_ascii_lowercase())
        && digits.bytes().all(|byte| byte.is_ascii_digit());
    if !is_numbered_letter {
        return id.to_owned();
    }
    let subscript = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    letter.chars().chain(digits.chars().filter_map(subscript)).collect()
}

/// A vertex named in markup.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mention {
    pub vertex: Vertex,
    /// Which arrival of an i.i.d. type is meant, counted from 0.
    pub copy: Option<usize>,
}

impl Mention {
    /// Reads the mention at the start of `text`, and returns what follows it.
    pub fn read(text: &str) -> Option<(Mention, &str)> {
        fn number(text: &str) -> Option<(usize, &str)> {
            let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
            Some((digits.parse().ok()?, rest))
        }
        let (vertex, rest) = match text.get(..2)? {
            "@u" => number(&text[2..]).map(|(at, rest)| (Vertex::Offline(Offline(at)), rest))?,
            "@v" => number(&text[2..]).map(|(at, rest)| (Vertex::Online(Online(at)), rest))?,
            _ => return None,
        };
        Some(match rest.strip_prefix('#').and_then(number) {
            Some((copy, rest)) => (Mention { vertex, copy: Some(copy) }, rest),
            None => (Mention { vertex, copy: None }, rest),
        })
    }

    /// The vertex's id passed through `style`, with its copy counted from 1. A vertex that `names`
    /// lacks is shown as `?`.
    pub fn name(self, names: &Names, style: fn(&str) -> String) -> String {
        let id = match self.vertex {
            Vertex::Offline(u) => names.offline.get(u.0),
            Vertex::Online(v) => names.online.get(v.0),
        };
        let name = id.map_or_else(|| "?".into(), |id| style(id));
        match self.copy {
            Some(copy) => format!("{name}#{}", copy + 1),
            None => name,
        }
    }
}

/// A piece of parsed markup.
#[derive(Debug, PartialEq)]
pub(crate) enum Span<'a> {
    Text(&'a str),
    Mention(Mention),
    /// TeX, without its dollar signs.
    Math(&'a str),
    /// Bold is the style `*`.
    Styled(char, Vec<Span<'a>>),
}

/// Makes the next character stand for itself.
const ESCAPE: char = '\u{e000}';
const SPECIAL: [char; 6] = ['@', '$', '*', '{', '}', ESCAPE];

/// Markup that shows a user's text as it is.
pub(crate) fn literal(text: &str) -> String {
    let mut markup = String::with_capacity(text.len());
    for letter in text.chars() {
        if SPECIAL.contains(&letter) {
            markup.push(ESCAPE);
        }
        markup.push(letter);
    }
    markup
}

/// Splits markup into spans. It never fails: a style that is not closed runs to the end, and any
/// other stray sign is text.
pub(crate) fn parse(mut text: &str) -> Vec<Span<'_>> {
    parse_until(&mut text, None)
}

/// Consumes `text` up to and including `end`, or all of it.
fn parse_until<'a>(text: &mut &'a str, end: Option<char>) -> Vec<Span<'a>> {
    let mut spans = Vec::new();
    while let Some(first) = text.chars().next() {
        let whole = *text;
        *text = &whole[first.len_utf8()..];
        if Some(first) == end {
            break;
        } else if first == ESCAPE {
            let (escaped, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
            *text = rest;
            spans.push(Span::Text(escaped));
        } else if let Some((mention, rest)) = Mention::read(whole) {
            *text = rest;
            spans.push(Span::Mention(mention));
        } else if first == '$'
            && let Some((tex, rest)) = text.split_once('$')
        {
            *text = rest;
            spans.push(Span::Math(tex));
        } else if first == '*' {
            spans.push(Span::Styled('*', parse_until(text, Some('*'))));
        } else if let [b'{', style, b'|', ..] = *whole.as_bytes() {
            *text = &whole[3..];
            spans.push(Span::Styled(style.into(), parse_until(text, Some('}'))));
        } else {
            let length = first.len_utf8() + text.find(SPECIAL).unwrap_or(text.len());
            *text = &whole[length..];
            spans.push(Span::Text(&whole[..length]));
        }
    }
    spans
}

/// The words alone, with ids passed through `style`.
pub(crate) fn plain(markup: &str, names: &Names, style: fn(&str) -> String) -> String {
    fn write(spans: &[Span], names: &Names, style: fn(&str) -> String, out: &mut String) {
        for span in spans {
            match span {
                Span::Text(text) | Span::Math(text) => out.push_str(text),
                Span::Mention(mention) => out.push_str(&mention.name(names, style)),
                Span::Styled(_, inner) => write(inner, names, style, out),
            }
        }
    }
    let mut text = String::new();
    write(&parse(markup), names, style, &mut text);
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Edit;
    use crate::testing::example;

    #[test]
    fn a_literal_comes_back_as_it_was() {
        let text = "a * b * c, $x$ @u0 {a|é} \u{e000}";
        assert_eq!(plain(&format!("*{}*", literal(text)), &Names::default(), str::to_owned), text);
    }

    #[test]
    fn ids_are_never_read_as_markup() {
        let rename = Edit::Rename(Vertex::Offline(Offline(0)), "*@v0*$".into());
        let instance = example("first-look").edited(&rename).unwrap();
        assert_eq!(
            plain("{a|*@u0*} and {@u1}, @v1#2.", &instance.names(), pretty),
            "*@v0*$ and {u₂}, v₂#3."
        );
    }
}
