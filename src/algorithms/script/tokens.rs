//! Cuts a script into coloured pieces. Rhai's own lexer would bring the interpreter into every
//! visitor's download.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TokenKind {
    Plain,
    Comment,
    Text,
    Number,
    Keyword,
}

const KEYWORDS: &str = "fn let const if else for in while loop do until switch return break \
                        continue throw try catch true false this";

/// The pieces add up to the text.
pub(crate) fn tokens(mut rest: &str) -> impl Iterator<Item = (TokenKind, &str)> {
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let run = |is_part: &mut dyn FnMut(char) -> bool| {
            let skipped = first.len_utf8();
            rest[skipped..]
                .char_indices()
                .find(|own| !is_part(own.1))
                .map_or(rest.len(), |own| own.0 + skipped)
        };
        let (kind, length) = match first {
            '/' if rest.starts_with("//") => (TokenKind::Comment, run(&mut |own| own != '\n')),
            '/' if rest.starts_with("/*") => {
                (TokenKind::Comment, rest[2..].find("*/").map_or(rest.len(), |at| at + 4))
            }
            '"' | '\'' | '`' => {
                let (mut is_escaped, mut is_closed) = (false, false);
                let length = run(&mut |own| {
                    let was_closed = std::mem::replace(&mut is_closed, own == first && !is_escaped);
                    is_escaped = own == '\\' && !is_escaped && first != '`';
                    !was_closed
                });
                (TokenKind::Text, length)
            }
            '0'..='9' => (TokenKind::Number, run(&mut |own| own.is_ascii_digit() || own == '.')),
            'a'..='z' | 'A'..='Z' | '_' => {
                let length = run(&mut |own| own.is_ascii_alphanumeric() || own == '_');
                (
                    if KEYWORDS.split(' ').any(|word| word == &rest[..length]) {
                        TokenKind::Keyword
                    } else {
                        TokenKind::Plain
                    },
                    length,
                )
            }
            _ => (TokenKind::Plain, run(&mut |own| own == ' ')),
        };
        let token;
        (token, rest) = rest.split_at(length);
        Some((kind, token))
    })
}
