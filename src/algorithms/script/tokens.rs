//! Cuts a script into coloured pieces. Rhai's own lexer would bring the interpreter into every
//! visitor's download.

/// What a piece of a script is, as far as its colour goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TokenKind {
    /// A name, a sign or white space.
    Plain,
    Comment,
    /// A literal in quotes of any of the three kinds, including the quotes.
    Text,
    Number,
    Keyword,
}

const KEYWORDS: &str = "fn let const if else for in while loop do until switch return break \
                        continue throw try catch true false this";

/// Cuts any text into tokens, which joined together are that text again.
pub(crate) fn tokens(mut rest: &str) -> impl Iterator<Item = (TokenKind, &str)> {
    std::iter::from_fn(move || {
        let (kind, length) = first_token(rest)?;
        let token;
        (token, rest) = rest.split_at(length);
        Some((kind, token))
    })
}

/// The kind of the first token, and its length in bytes. `None` if the text is empty.
fn first_token(text: &str) -> Option<(TokenKind, usize)> {
    let first = text.chars().next()?;
    Some(match first {
        '/' if text.starts_with("//") => (TokenKind::Comment, length_while(text, |c| c != '\n')),
        '/' if text.starts_with("/*") => {
            (TokenKind::Comment, text[2..].find("*/").map_or(text.len(), |at| at + 4))
        }
        '"' | '\'' | '`' => (TokenKind::Text, quoted_length(text, first)),
        '0'..='9' => (TokenKind::Number, length_while(text, |c| c.is_ascii_digit() || c == '.')),
        'a'..='z' | 'A'..='Z' | '_' => {
            let length = length_while(text, |c| c.is_ascii_alphanumeric() || c == '_');
            let is_keyword = KEYWORDS.split(' ').any(|word| word == &text[..length]);
            (if is_keyword { TokenKind::Keyword } else { TokenKind::Plain }, length)
        }
        _ => (TokenKind::Plain, length_while(text, |c| c == ' ')),
    })
}

/// The length of the first character, together with those after it that satisfy `is_part`.
fn length_while(text: &str, is_part: impl Fn(char) -> bool) -> usize {
    let end = text.char_indices().skip(1).find(|&(_, c)| !is_part(c));
    end.map_or(text.len(), |(at, _)| at)
}

/// The length of the literal that `text` opens with `quote`, or of all the text if it is never
/// closed. A backslash escapes the next character, except between backticks.
fn quoted_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        if c == quote && !is_escaped {
            return at + c.len_utf8();
        }
        is_escaped = c == '\\' && !is_escaped && quote != '`';
    }
    text.len()
}
