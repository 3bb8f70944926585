//! The little TeX that the engine writes, as MathML: `_ ^ {}`, `\frac \sum \prod \int \sqrt \tilde
//! \text \, \quad`, and mentions. A run of letters is a name and stands upright. α, β and φ take
//! their colours.

use crate::display::glossary;
use crate::display::markup::{Mention, pretty, token, unbroken};
use crate::model::Names;
use yew::prelude::*;
use yew::virtual_dom::VTag;

/// Pairs of the start of some TeX and the term by which figures know it. Pointing at the symbol
/// lights up the parts that show the term. The first pair that fits is used.
const LIGHTS: [(&str, &str); 14] = [
    ("α", "alpha"),
    ("β", "beta"),
    ("φ", "beta"),
    ("τ", "critical"),
    ("g(τ)", "alpha"),
    ("g", "g"),
    ("u_0", "u0"),
    ("v_0", "v0"),
    ("w", "edge"),
    ("p", "edge"),
    ("x", "edge"),
    ("LP", "lp"),
    ("OPT", "opt"),
    ("ALG", "alg"),
];

fn tag(
    name: &'static str,
    attributes: &[(&'static str, &str)],
    children: impl IntoIterator<Item = Html>,
) -> Html {
    let mut tag = VTag::new(name);
    for &(key, value) in attributes {
        tag.add_attribute(key, value.to_owned());
    }
    tag.add_children(children);
    tag.into()
}

fn leaf(name: &'static str, attributes: &[(&'static str, &str)], text: &str) -> Html {
    tag(name, attributes, [text.into()])
}

/// A recursive-descent parser that accepts any text. `rest` is what it has yet to read.
struct TexParser<'a> {
    rest: &'a str,
    names: &'a Names,
}

impl<'a> TexParser<'a> {
    /// Consumes and returns the longest prefix of wanted characters.
    fn take(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !is_wanted(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }

    /// Consumes `prefix` if it comes next, and says whether it did.
    fn eat(&mut self, prefix: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(prefix) else { return false };
        self.rest = rest;
        true
    }

    /// Reads what follows a backslash.
    fn command(&mut self) -> Html {
        match self.take(|c| c.is_ascii_alphabetic()) {
            "frac" => tag("mfrac", &[], [self.atom(), self.atom()]),
            "sum" => leaf("mo", &[], "∑"),
            "prod" => leaf("mo", &[], "∏"),
            "int" => leaf("mo", &[("data-lights", "beta")], "∫"),
            "quad" => tag("mspace", &[("width", "1em")], []),
            "text" => {
                self.eat("{");
                let words = unbroken(self.take(|c| c != '}'));
                self.eat("}");
                leaf("mtext", &[], &words)
            }
            "sqrt" => tag("msqrt", &[], [self.atom()]),
            "tilde" => tag("mover", &[("accent", "true")], [self.atom(), leaf("mo", &[], "~")]),
            // A lecturer's caption may hold any command, and should show the one that we cannot
            // draw.
            unknown if !unknown.is_empty() => leaf("mtext", &[], &format!("\\{unknown} ")),
            _ if self.eat("{") => leaf("mo", &[("stretchy", "false")], "{"),
            _ if self.eat("}") => leaf("mo", &[("stretchy", "false")], "}"),
            _ => {
                if !self.eat(",") {
                    self.eat(";");
                }
                tag("mspace", &[("width", "0.17em")], [])
            }
        }
    }

    /// Reads a decimal number, with its exponent if it has one.
    fn number(&mut self) -> Html {
        let mut digits = self.take(|c| c.is_ascii_digit() || c == '.').to_owned();
        let after_e = self.rest.strip_prefix('e').unwrap_or_default();
        if after_e.starts_with(|c: char| c == '−' || c.is_ascii_digit()) {
            digits += self.take(|c| c == 'e' || c == '−');
            digits += self.take(|c| c.is_ascii_digit());
        }
        leaf("mn", &[], &digits)
    }

    /// Reads one mention, number, name, symbol, command or group in braces, without its scripts.
    fn atom(&mut self) -> Html {
        self.take(|c| c == ' ');
        if let Some((mention, rest)) = Mention::read(self.rest) {
            self.rest = rest;
            return leaf(
                "mtext",
                &[("data-is", &token(mention.vertex))],
                &mention.name(self.names, pretty),
            );
        }
        let Some(first) = self.rest.chars().next() else { return tag("mrow", &[], []) };
        if first.is_ascii_digit() {
            return self.number();
        }
        let letters = self.rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let length = letters.max(first.len_utf8());
        let entry = if first.is_alphabetic() { glossary::symbol(self.rest, length) } else { None };
        let entry = entry.map(|at| at.to_string());
        let lights = LIGHTS
            .iter()
            .find(|(start, _)| self.rest.starts_with(start) && start.len() >= length)
            .map(|&(_, term)| ("data-lights", term));
        let name = |class: Option<&str>, text: &str| {
            let attributes = [
                class.map(|class| ("class", class)),
                entry.as_deref().map(|at| ("data-term", at)),
                lights,
            ];
            leaf("mi", &attributes.into_iter().flatten().collect::<Vec<_>>(), text)
        };
        if first.is_ascii_alphabetic() {
            let word = self.take(|c| c.is_ascii_alphabetic());
            return if ["max", "min"].contains(&word) {
                leaf("mo", &[("lspace", "0"), ("rspace", "0.3em")], word)
            } else {
                name(None, word)
            };
        }
        let (symbol, rest) = self.rest.split_at(first.len_utf8());
        self.rest = rest;
        match first {
            '\\' => self.command(),
            // As in TeX: the text asterisk is already raised, and would sit too high in a
            // superscript.
            '*' => leaf("mo", &[("lspace", "0"), ("rspace", "0")], "∗"),
            '{' => {
                let inner = self.row();
                self.eat("}");
                tag("mrow", &[], inner)
            }
            'α' => name(Some("alpha"), symbol),
            'β' | 'φ' => name(Some("beta"), symbol),
            'τ' => name(Some("critical"), symbol),
            '(' | ')' | '[' | ']' | '/' | '|' | '′' | '!' | '⌈' | '⌉' => {
                leaf("mo", &[("stretchy", "false"), ("lspace", "0"), ("rspace", "0")], symbol)
            }
            '-' => leaf("mo", &[], "−"),
            '\'' => leaf("mo", &[("lspace", "0"), ("rspace", "0")], "′"),
            _ if first.is_alphabetic() => name(None, symbol),
            _ => leaf("mo", &[], symbol),
        }
    }

    /// Reads atoms with their subscripts and superscripts, up to a closing brace or the end.
    fn row(&mut self) -> Vec<Html> {
        let mut row = Vec::new();
        while !self.rest.trim_start().is_empty() && !self.rest.trim_start().starts_with('}') {
            let base = self.atom();
            let (mut below, mut above) = (None, None);
            // The two scripts may come in either order.
            for _ in 0..2 {
                if below.is_none() && self.eat("_") {
                    below = Some(self.atom());
                }
                if above.is_none() && self.eat("^") {
                    above = Some(self.atom());
                }
            }
            row.push(match (below, above) {
                (Some(below), Some(above)) => tag("msubsup", &[], [base, below, above]),
                (Some(below), None) => tag("msub", &[], [base, below]),
                (None, Some(above)) => tag("msup", &[], [base, above]),
                (None, None) => base,
            });
        }
        row
    }

    /// Reads all the text. A brace that closes nothing is shown, and so is what follows it.
    fn whole(mut self) -> Vec<Html> {
        let mut row = self.row();
        while !self.rest.trim_start().is_empty() {
            self.rest = &self.rest.trim_start()[1..];
            row.push(leaf("mo", &[], "}"));
            row.extend(self.row());
        }
        row
    }
}

/// Renders TeX, given without its dollar signs. MathML does not wrap, so `\\` marks where a line
/// may break.
pub fn math(tex: &str, names: &Names) -> Html {
    let part = |(at, rest): (usize, &str)| {
        html! {
            <>if at > 0 { { " " } }{ tag("math", &[], TexParser { rest, names }.whole()) }</>
        }
    };
    tex.split("\\\\").enumerate().map(part).collect()
}
