//! The tokens of a file, without what TeX does not read as TeX.

use super::super::tree::Loss;
use crate::base::source::Span;
use crate::syntax::latex::tokens::{Kind, Token, tokenize};

const VERBATIM: &[&str] = &[
    "verbatim",
    "Verbatim",
    "lstlisting",
    "minted",
    "comment",
    "filecontents",
    "Sinput",
    "Soutput",
    "pycode",
    "sageblock",
    "sagesilent",
    "luacode",
    "asy",
];
/// No `\verb` or address is longer, in bytes.
const LONGEST_INLINE: usize = 2000;

/// The length of `\verb|..|`, `\url{..}` or their like at the start of the text.
fn inline_code(text: &str) -> Option<usize> {
    let commands = ["\\verb*", "\\verb", "\\lstinline", "\\url", "\\href"];
    let rest = commands.iter().find_map(|command| text.strip_prefix(command))?;
    let open = rest
        .chars()
        .next()
        .filter(|sign| sign.is_ascii_punctuation() && !"[}\\".contains(*sign))?;
    let close = if open == '{' { b'}' } else { open as u8 };
    let mut line = rest.bytes().skip(1).take(LONGEST_INLINE).take_while(|&byte| byte != b'\n');
    Some(text.len() - rest.len() + line.position(|byte| byte == close)? + 2)
}

/// What ends the block of code at the start of the text, if one starts there.
fn end_of_code(text: &str, starts_line: bool) -> Option<String> {
    if starts_line && text.starts_with("<<") {
        return text.lines().next()?.trim_end().ends_with(">>=").then(|| "\n@".into());
    }
    let rest = text.strip_prefix("\\begin{")?;
    VERBATIM.iter().find_map(|name| {
        let close = ["}", "*}"]
            .into_iter()
            .find(|close| rest.strip_prefix(name).is_some_and(|rest| rest.starts_with(close)))?;
        Some(format!("\\end{{{name}{close}"))
    })
}

/// Blanks out code, keeping every offset.
fn without_code(text: &str, source: u32, losses: &mut Vec<Loss>) -> String {
    let (mut kept, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(at) = rest.find(['\\', '%', '<']) {
        kept += &rest[..at];
        let tail = &rest[at..];
        let block = end_of_code(tail, kept.is_empty() || kept.ends_with('\n')).map(|end| {
            tail.find(&end).map(|found| found + end.len()).unwrap_or_else(|| {
                let span = Span::new(source, kept.len(), kept.len() + 1);
                losses.push(Loss {
                    span,
                    reason: "the code that starts here is never closed".into(),
                });
                tail.len()
            })
        });
        let hidden = block.or_else(|| inline_code(tail));
        let length = hidden.unwrap_or_else(|| match tail.as_bytes()[0] {
            b'%' => tail.find('\n').unwrap_or(tail.len()),
            b'<' => 1,
            _ => tail.chars().take(2).map(char::len_utf8).sum(),
        });
        match hidden {
            Some(_) => kept.extend(std::iter::repeat_n(' ', length)),
            None => kept += &tail[..length],
        }
        rest = &tail[length..];
    }
    kept + rest
}

/// Lets `@` be a letter in the names of commands, in a package and after `\makeatletter`.
fn join_internal_names(tokens: &mut Vec<Token>, is_package: bool) {
    let mut is_letter = is_package;
    tokens.dedup_by(|next, last| {
        let Kind::Command(name) = &mut last.kind else { return false };
        is_letter = is_package || name == "makeatletter" || is_letter && name != "makeatother";
        let is_in_name = |sign: char| sign == '@' || sign.is_ascii_alphabetic();
        let is_open =
            is_letter && name.starts_with(is_in_name) && last.span.range().len() == name.len() + 1;
        let Some(letter) = next.char().filter(|&sign| is_open && is_in_name(sign)) else {
            return false;
        };
        name.push(letter);
        last.span = last.span.to(next.span);
        true
    });
}

/// As `tokenize`, but quick on the plain letters and single blanks that make up most of a book.
fn tokens_of(text: &str, source: u32) -> Vec<Token> {
    let (bytes, mut tokens, mut at) = (text.as_bytes(), Vec::with_capacity(text.len()), 0);
    let is_plain = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_alphanumeric);
    while let Some(&byte) = bytes.get(at) {
        let kind = match byte {
            b' ' | b'\n' if bytes.get(at + 1).is_some_and(u8::is_ascii_graphic) => {
                Kind::Space(false)
            }
            _ if byte.is_ascii_graphic() && byte != b'\\' && byte != b'%' => {
                Kind::Char(byte.into())
            }
            _ => {
                let ends = |end: &usize| match byte {
                    b'%' => bytes[*end] == b'\n',
                    b'\\' => {
                        *end > at + 1
                            && bytes[*end].is_ascii()
                            && !(bytes[*end].is_ascii_alphabetic() && is_plain(at + 1))
                    }
                    _ => bytes[*end].is_ascii_graphic(),
                };
                let end = (at + 1..bytes.len()).find(ends).unwrap_or(bytes.len());
                tokens.extend(tokenize(&text[at..end], Span::new(source, at, end)));
                at = end;
                continue;
            }
        };
        tokens.push(Token { kind, span: Span { latex: true, ..Span::new(source, at, at + 1) } });
        at += 1;
    }
    tokens
}

pub fn visible_tokens(
    text: &str,
    source: u32,
    is_package: bool,
    losses: &mut Vec<Loss>,
) -> Vec<Token> {
    // In a package, `\begin{verbatim}` is part of a definition.
    let visible = if is_package { text.to_owned() } else { without_code(text, source, losses) };
    let mut tokens = tokens_of(&visible, source);
    if is_package || text.contains("\\makeatletter") {
        join_internal_names(&mut tokens, is_package);
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_way_gives_the_same_tokens() {
        let text = "a \\beta2\\%x % c\n\n é²³ \\é\\\\b\\ \n\t≤\\1a {$}\\";
        let parts = |tokens: Vec<Token>| -> Vec<_> {
            tokens.into_iter().map(|token| (token.kind, token.span)).collect()
        };
        assert_eq!(parts(tokens_of(text, 0)), parts(tokenize(text, Span::default())));
    }
}
