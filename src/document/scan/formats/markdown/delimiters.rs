//! Where mathematics and code start and end in Markdown's running text.

use super::super::names::{ALIGNMENTS, DISPLAYS, is_prose};
use std::collections::HashMap;
use std::ops::Range;

const OTHER_ENVIRONMENTS: &[&str] = &["array", "cases", "matrix", "pmatrix", "bmatrix"];

pub enum Found {
    Math {
        content: Range<usize>,
        after: usize,
        is_display: bool,
    },
    /// An opening that is never closed, with the offset after it.
    Unclosed(usize),
}

/// Searches a text from left to right. It remembers each answer, so that many openings without an
/// end take linear time.
pub struct Finder<'a> {
    text: &'a str,
    known: HashMap<String, (usize, Option<usize>)>,
}

fn has_blank_line(text: &str) -> bool {
    text.split_inclusive('\n').skip(1).any(|line| line.ends_with('\n') && line.trim().is_empty())
}

impl<'a> Finder<'a> {
    pub fn new(text: &'a str) -> Finder<'a> {
        Finder { text, known: HashMap::new() }
    }

    /// The next `wanted` from `start` on that no backslash escapes.
    pub fn next(&mut self, wanted: &str, start: usize) -> Option<usize> {
        match self.known.get(wanted) {
            Some(&(from, found)) if from <= start && found.is_none_or(|at| at >= start) => found,
            _ => {
                let text = &self.text[start..];
                let is_escaped = |at: usize| {
                    !wanted.starts_with('`')
                        && text[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2
                            == 1
                };
                let found = text
                    .match_indices(wanted)
                    .map(|(at, _)| at)
                    .find(|&at| !is_escaped(at))
                    .map(|at| start + at);
                self.known.insert(wanted.into(), (start, found));
                found
            }
        }
    }

    /// The content of the code in backticks at `at`, and the offset after it.
    pub fn code(&mut self, at: usize) -> Option<(Range<usize>, usize)> {
        let count = self.text[at..].bytes().take(5).take_while(|&byte| byte == b'`').count();
        let end = (1..5).contains(&count).then(|| self.next(&"````"[..count], at + count))??;
        (!has_blank_line(&self.text[at..end])).then_some((at + count..end, end + count))
    }

    pub fn math(&mut self, at: usize) -> Option<Found> {
        let rest = &self.text[at..];
        let pairs =
            [("$$", "$$"), ("\\[", "\\]"), ("\\(", "\\)"), ("\\\\[", "\\\\]"), ("\\\\(", "\\\\)")];
        if let Some((open, close)) = pairs.into_iter().find(|(open, _)| rest.starts_with(open)) {
            return Some(self.enclosed(at, open, close));
        }
        if let Some(role) = ["{math}", ":math:", "$"]
            .into_iter()
            .find(|role| rest.strip_prefix(role).is_some_and(|rest| rest.starts_with('`')))
            && let Some((content, after)) = self.code(at + role.len())
            && (role != "$" || self.text[after..].starts_with('$'))
        {
            return Some(Found::Math {
                content,
                after: after + usize::from(role == "$"),
                is_display: false,
            });
        }
        if rest.starts_with('$') { self.inline(at) } else { self.environment(at) }
    }

    fn enclosed(&mut self, at: usize, open: &str, close: &str) -> Found {
        let start = at + open.len();
        let reopening = self.next(open, start).unwrap_or(usize::MAX);
        let end = self.next(close, start).filter(|&end| end <= reopening);
        let is_formula = |&end: &usize| {
            !(has_blank_line(&self.text[start..end]) && is_prose(&self.text[start..end]))
        };
        end.filter(is_formula).map_or(Found::Unclosed(start), |end| Found::Math {
            content: start..end,
            after: end + close.len(),
            is_display: !open.ends_with('('),
        })
    }

    fn environment(&mut self, at: usize) -> Option<Found> {
        let rest = self.text[at..].strip_prefix("\\begin{")?;
        let name = &rest[..rest.bytes().take(20).position(|byte| byte == b'}')?];
        [DISPLAYS, ALIGNMENTS, OTHER_ENVIRONMENTS]
            .iter()
            .find(|names| names.contains(&name.trim_end_matches('*')))?;
        let (start, close) = (at + "\\begin{}".len() + name.len(), format!("\\end{{{name}}}"));
        let reopening = self
            .next(&format!("\\begin{{{name}}}"), start)
            .filter(|_| DISPLAYS.contains(&name.trim_end_matches('*')));
        let end = self.next(&close, start).filter(|&end| reopening.is_none_or(|again| end < again));
        Some(end.map(|end| end + close.len()).map_or(Found::Unclosed(start), |after| Found::Math {
            content: at..after,
            after,
            is_display: true,
        }))
    }

    /// The dollar that closes the one before `start`. Those in `\text{..}` are passed over.
    fn closing_dollar(&mut self, start: usize) -> Option<usize> {
        let first = self.next("$", start)?;
        let mut end = first;
        for _ in 0..8 {
            let content = &self.text[start..end];
            if !content.contains("\\text")
                || content.matches('{').count() <= content.matches('}').count()
            {
                return Some(end);
            }
            let Some(next) = self.text[end + 1..].bytes().take(500).position(|byte| byte == b'$')
            else {
                break;
            };
            end += next + 1;
        }
        Some(first)
    }

    /// Mathematics between single dollars. A price, or a dollar on its own, is none.
    fn inline(&mut self, at: usize) -> Option<Found> {
        let (text, start) = (self.text, at + 1);
        let is_digit = |sign: char| sign.is_ascii_digit();
        let may_be_price = text[start..].starts_with(is_digit)
            || text[..at].ends_with(is_digit) && !text[start..].starts_with(['\\', '^', '_']);
        let is_formula = |&end: &usize| {
            let (content, rest) = (&text[start..end], &text[end + 1..]);
            let opens_next = content.ends_with([' ', '\n', '('])
                && rest.starts_with(|sign: char| sign.is_alphanumeric() || "\\$".contains(sign));
            let is_next_price =
                rest.starts_with(is_digit) && (may_be_price || content.ends_with(' '));
            !(has_blank_line(content)
                || is_prose(content)
                || is_next_price
                || may_be_price && opens_next)
        };
        match self.closing_dollar(start).filter(is_formula) {
            Some(end) => {
                Some(Found::Math { content: start..end, after: end + 1, is_display: false })
            }
            None => {
                let line = text[start..text.floor_char_boundary(start + 80)]
                    .split(['\n', '$'])
                    .next()
                    .unwrap_or("");
                let is_meant = line.contains(['=', '\\', '^', '<'])
                    && !is_prose(line.split(['=', '\\']).next().unwrap_or(""));
                (is_meant || !may_be_price && line.starts_with(char::is_alphabetic))
                    .then_some(Found::Unclosed(start))
            }
        }
    }
}
