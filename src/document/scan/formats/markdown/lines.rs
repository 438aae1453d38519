//! The structure of Markdown, as its lines show it.

use super::super::names::{kind_of, words, words_of_name};
use std::ops::Range;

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
/// Containers that lie deeper are read as part of the one around them.
const DEEPEST: usize = 64;

pub enum Mark {
    Break,
    Heading(usize, Range<usize>),
    /// A container with the words of its name. It has a block of its own if they call for one.
    Begin(Vec<String>),
    End,
    Entry,
    Math(Range<usize>),
    Include(String),
    UnclosedFence,
}

/// What holds the lines that follow.
enum Container {
    /// Until a line of at least so many of this sign.
    Fenced(char, usize),
    /// Until a line that is indented no more than this.
    Indented(usize),
    List(usize),
    Table,
}

struct Scanner<'a> {
    text: &'a str,
    visible: Vec<u8>,
    marks: Vec<(usize, Mark)>,
    open: Vec<Container>,
    /// Whether a display is open, in which `-` and `>` are signs and not marks.
    is_in_display: bool,
    is_after_blank: bool,
}

/// The text with its code and its marks blanked out, and those marks with their offsets.
pub fn scan(text: &str) -> (String, Vec<(usize, Mark)>) {
    let mut scanner = Scanner {
        text,
        visible: text.as_bytes().to_vec(),
        marks: Vec::new(),
        open: Vec::new(),
        is_in_display: false,
        is_after_blank: true,
    };
    let mut at = scanner.front_matter().unwrap_or(0);
    while at < text.len() {
        at = scanner.line(at);
    }
    scanner.close_while(text.len(), |_| true);
    (String::from_utf8_lossy(&scanner.visible).into_owned(), scanner.marks)
}

/// The sign and the length of the fence that starts a line, and what follows it.
fn fence(line: &str) -> Option<(char, usize, &str)> {
    let sign = line.chars().next().filter(|sign| "`~:".contains(*sign))?;
    let info = line.trim_start_matches(sign);
    let length = line.len() - info.len();
    (length >= 3 && !(sign == '`' && info.contains('`'))).then_some((sign, length, info.trim()))
}

/// The length of a bullet or a number that starts an entry of a list.
fn bullet(line: &str) -> Option<usize> {
    let rest = line.trim_start_matches(|sign: char| sign.is_ascii_digit());
    let signs: &[char] = if rest.len() == line.len() { &['-', '*', '+'] } else { &['.', ')'] };
    let rest = rest.strip_prefix(signs).filter(|rest| rest.starts_with([' ', '\t']))?;
    Some(line.len() - rest.len()).filter(|length| *length <= 4)
}

impl<'a> Scanner<'a> {
    /// The lines from `at` on, each with its offset and its line break.
    fn lines(&self, mut at: usize) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        self.text[at..].split_inclusive('\n').map(move |line| {
            at += line.len();
            (at - line.len(), line)
        })
    }

    fn hide(&mut self, range: Range<usize>) -> usize {
        self.visible[range.clone()]
            .iter_mut()
            .filter(|byte| **byte != b'\n')
            .for_each(|byte| *byte = b' ');
        range.end
    }

    /// Hides the settings at the top of a file, but for the macros that they define.
    fn front_matter(&mut self) -> Option<usize> {
        let mut lines = self.lines(0);
        lines.next().filter(|(_, first)| first.trim_end() == "---")?;
        self.lines(0)
            .nth(1)
            .filter(|(_, second)| second.contains(':') || second.starts_with('#'))?;
        let (last, line) = lines.find(|(_, line)| ["---", "..."].contains(&line.trim_end()))?;
        for (at, line) in self.lines(0).take_while(|(at, _)| *at <= last) {
            let definition = ["\\newcommand", "\\renewcommand", "\\def", "\\Declare"]
                .iter()
                .find_map(|definer| line.find(definer));
            self.hide(at..at + definition.unwrap_or(line.len()));
        }
        Some(last + line.len())
    }

    fn begin(&mut self, at: usize, container: Container, name: Vec<String>) {
        if self.open.len() < DEEPEST {
            self.open.push(container);
            self.marks.push((at, Mark::Begin(name)));
        }
    }

    fn close_while(&mut self, at: usize, ends: impl Fn(&Container) -> bool) {
        while self.open.pop_if(|container| ends(container)).is_some() {
            self.marks.push((at, Mark::End));
        }
    }

    /// Reads the line at `start` with those that belong to it, and returns the offset after them.
    fn line(&mut self, start: usize) -> usize {
        let whole = self.lines(start).next().map_or("", |(_, line)| line);
        let end = start + whole.len();
        let is_quoted = !self.is_in_display || self.is_quoted_before(start);
        let line = whole
            .trim_start_matches(|sign| sign == ' ' || sign == '\t' || sign == '>' && is_quoted);
        let at = self.hide(start..end - line.len());
        let indent: usize =
            self.text[start..at].bytes().map(|byte| if byte == b'\t' { 4 } else { 1 }).sum();
        let (line, was_blank) = (line.trim_end(), self.is_after_blank);
        self.is_after_blank = line.is_empty();
        if line.is_empty() {
            self.is_in_display = false;
            self.close_while(start, |container| matches!(container, Container::Table));
            self.marks.push((start, Mark::Break));
            return end;
        }
        if !self.is_in_display {
            self.leave_containers(at, line, indent, was_blank);
            let is_math =
                line.starts_with(['\\', '<']) || line.starts_with('$') && !line.starts_with("$ ");
            if indent >= 4
                && was_blank
                && self.open.is_empty()
                && !is_math
                && bullet(line).is_none()
                && !line.contains("$$")
            {
                self.is_after_blank = true;
                return self.hide(at..end);
            }
            if let Some(after) = self.fenced(at, line, end) {
                return after;
            }
            self.mark(at, line, indent);
        }
        let opens = line.matches("\\begin{").count() + usize::from(line == "\\[");
        let closes = line.matches("\\end{").count() + usize::from(line == "\\]");
        self.is_in_display ^= line.matches("$$").count() % 2 == 1;
        self.is_in_display |= opens > closes;
        end
    }

    fn is_quoted_before(&self, start: usize) -> bool {
        self.text[..start]
            .lines()
            .next_back()
            .is_some_and(|line| line.trim_start().starts_with('>'))
    }

    fn leave_containers(&mut self, at: usize, line: &str, indent: usize, was_blank: bool) {
        let is_entry = bullet(line).is_some();
        let interrupts = was_blank || line.starts_with('#');
        // Extracted text sets the displays of an entry at the margin.
        let is_display = line.starts_with("$$");
        self.close_while(at, |container| match *container {
            Container::Indented(own) => {
                indent <= own && (interrupts || line.starts_with(['[', '!', '?']))
            }
            Container::List(own) if is_entry => indent < own,
            Container::List(own) => indent <= own && interrupts && !is_display,
            Container::Table => !line.contains('|'),
            Container::Fenced(..) => false,
        });
    }

    fn mark(&mut self, at: usize, line: &str, indent: usize) {
        let title = line.trim_start_matches('#');
        let next = self.lines(at).nth(1).map_or("", |(_, next)| next.trim());
        let is_underlined = |sign| {
            next.len() >= 3 && next.chars().all(|other| other == sign) && self.open.is_empty()
        };
        if title.len() < line.len()
            && (title.starts_with(' ') || indent == 0 && title.starts_with(char::is_alphabetic))
        {
            let (start, length) =
                (at + line.len() - title.len(), title.find(" {#").unwrap_or(title.len()));
            self.marks.push((at, Mark::Heading(line.len() - title.len(), start..start + length)));
            self.hide(start + length..at + line.len());
        } else if let Some(name) =
            ["!!!", "???+", "???", "=== \""].iter().find_map(|sign| line.strip_prefix(sign))
        {
            self.begin(at, Container::Indented(indent), words(name).collect());
            self.hide(
                at..at + if name.contains('$') { line.find('"').unwrap_or(0) } else { line.len() },
            );
        } else if let Some(length) = line.starts_with("[^").then(|| line.find("]:")).flatten() {
            self.begin(at, Container::Indented(indent), vec!["aside".into()]);
            self.hide(at..at + length + 2);
        } else if let Some(name) =
            line.strip_prefix("{{< include ").and_then(|rest| rest.strip_suffix(">}}"))
        {
            self.marks.push((at, Mark::Include(name.trim().into())));
            self.hide(at..at + line.len());
        } else if let Some(length) = bullet(line) {
            if !matches!(self.open.last(), Some(Container::List(own)) if indent <= own + 1) {
                self.begin(at, Container::List(indent), Vec::new());
            }
            self.marks.push((at, Mark::Entry));
            self.hide(at..at + length);
        } else if line.starts_with('|') && line.ends_with('|')
            || matches!(self.open.last(), Some(Container::Table))
        {
            if !matches!(self.open.last(), Some(Container::Table)) {
                self.begin(at, Container::Table, Vec::new());
            }
            self.marks.push((at, Mark::Entry));
        } else if (is_underlined('=') || is_underlined('-')) && !line.contains("$$") {
            self.marks.push((
                at,
                Mark::Heading(1 + usize::from(is_underlined('-')), at..at + line.len()),
            ));
        }
    }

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

    fn fenced(&mut self, at: usize, line: &str, end: usize) -> Option<usize> {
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
