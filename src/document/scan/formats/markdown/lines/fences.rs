//! Fenced blocks, which hold code, mathematics or prose.

use super::super::super::names::{kind_of, words, words_of_name};
use super::{Container, DEEPEST, Mark, Scanner};

/// Fenced directives that hold prose, besides theorems and their like. Any other holds code.
const PROSE: &[&str] = &[
    "admonition",
    "attention",
    "caution",
    "danger",
    "error",
    "hint",
    "important",
    "note",
    "seealso",
    "tip",
    "warning",
    "dropdown",
    "toggle",
    "sidebar",
    "topic",
    "card",
    "grid",
    "tab",
    "tabbed",
    "div",
    "figure",
    "table",
    "list",
    "epigraph",
    "block",
    "asis",
    "prf",
    "only",
    "container",
];

/// The sign and the length of the fence that starts a line, and what follows it.
pub fn fence(line: &str) -> Option<(char, usize, &str)> {
    let sign = line.chars().next().filter(|sign| "`~:".contains(*sign))?;
    let info = line.trim_start_matches(sign);
    let length = line.len() - info.len();
    (length >= 3 && !(sign == '`' && info.contains('`'))).then_some((sign, length, info.trim()))
}

impl Scanner<'_> {
    /// The offset after the options of a directive, such as `:label: sum`, which are hidden.
    fn after_options(&mut self, start: usize) -> usize {
        let is_option = |line: &str| {
            line.trim_start()
                .strip_prefix(':')
                .is_some_and(|rest| rest.starts_with(char::is_alphabetic) && rest.contains(':'))
        };
        let mut lines = self.lines(start).take(DEEPEST).peekable();
        let last = match lines.next_if(|(_, line)| line.trim() == "---") {
            Some(_) => lines.find(|(_, line)| line.trim() == "---"),
            None => lines.take_while(|(_, line)| is_option(line)).last(),
        };
        self.hide(start..last.map_or(start, |(at, line)| at + line.len()))
    }

    pub(super) fn fenced(&mut self, at: usize, line: &str, end: usize) -> Option<usize> {
        let (sign, length, info) = fence(line)?;
        self.hide(at..end);
        let innermost =
            self.open.iter().rposition(|container| matches!(container, Container::Fenced(..)));
        let closed = innermost.filter(|&at| matches!(self.open[at], Container::Fenced(own, least) if own == sign && (length >= least || sign == ':')));
        if let Some(closed) = closed.filter(|_| info.is_empty()) {
            let count = self.open.drain(closed..).count();
            self.marks.extend((0..count).map(|_| (at, Mark::End)));
            return Some(end);
        }
        let name: Vec<String> =
            words_of_name(info).into_iter().filter(|word| word != "prf").collect();
        let directive = words(info).next().unwrap_or_default();
        let is_known = PROSE.contains(&directive.as_str())
            || kind_of(std::slice::from_ref(&directive)).is_some()
            || info == "{=latex}";
        let is_prose = if sign == ':' {
            !["math", "code", "include"].contains(&directive.as_str())
        } else {
            info.starts_with('{') && is_known
        };
        if is_prose {
            self.begin(at, Container::Fenced(sign, length), name);
            return Some(self.after_options(end));
        }
        let closes = |line: &str| {
            fence(line.trim_start_matches([' ', '\t', '>']))
                .is_some_and(|(own, count, info)| own == sign && count >= length && info.is_empty())
        };
        let Some((last, closer)) = self.lines(end).find(|(_, line)| closes(line)) else {
            self.marks.push((at, Mark::UnclosedFence));
            return Some(self.hide(end..self.text.len()));
        };
        let argument = info.split_once('}').map_or("", |(_, argument)| argument.trim());
        let hidden = match directive.as_str() {
            "math" => {
                let start = self.after_options(end).min(last);
                self.marks.push((at, Mark::Math(start..last)));
                last
            }
            "include" => {
                self.marks.push((at, Mark::Include(argument.into())));
                end
            }
            _ => end,
        };
        Some(self.hide(hidden..last + closer.len()))
    }
}
