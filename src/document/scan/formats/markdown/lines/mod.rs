//! The structure of Markdown, as its lines show it.

mod fences;

use super::super::names::{is_prose, words};
use fences::fence;
use std::ops::Range;

/// Containers that lie deeper are read as part of the one around them.
const DEEPEST: usize = 64;

pub enum Mark {
    Break,
    Heading(usize, Range<usize>),
    /// A container with the words of its name. It has a block of its own if they call for one.
    Begin(Vec<String>),
    End,
    Entry,
    Row,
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
    is_in_dollars: bool,
    environments: usize,
    is_after_blank: bool,
}

/// The text with its code and its marks blanked out, and those marks with their offsets.
pub fn scan(text: &str) -> (String, Vec<(usize, Mark)>) {
    let mut scanner = Scanner {
        text,
        visible: text.as_bytes().to_vec(),
        marks: Vec::new(),
        open: Vec::new(),
        is_in_dollars: false,
        environments: 0,
        is_after_blank: true,
    };
    let mut at = scanner.front_matter().unwrap_or(0);
    while at < text.len() {
        at = scanner.line(at);
    }
    scanner.close_while(text.len(), |_| true);
    (String::from_utf8_lossy(&scanner.visible).into_owned(), scanner.marks)
}

/// Whether a bullet or a number starts the line.
fn is_entry(line: &str) -> bool {
    let rest = line.trim_start_matches(|sign: char| sign.is_ascii_digit());
    let signs: &[char] = if rest.len() == line.len() { &['-', '*', '+'] } else { &['.', ')'] };
    line.len() - rest.len() <= 3
        && rest.strip_prefix(signs).is_some_and(|rest| rest.starts_with([' ', '\t']))
}

/// Authors also indent formulas, lists and prose with mathematics, which renderers often forgive.
fn may_be_code(line: &str) -> bool {
    let has_math = line.matches('$').count() >= 2
        && !line.starts_with("$ ")
        && (line.contains("$$") || line.contains('\\') || line.starts_with('$') || is_prose(line));
    !has_math && !line.starts_with(['\\', '<']) && !is_entry(line) && fence(line).is_none()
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
        // What cannot be mathematics ends a display that was never closed.
        if self.is_in_display()
            && (is_prose(whole) || whole.starts_with('#') || fence(whole.trim()).is_some())
            && !whole.contains("$$")
        {
            (self.is_in_dollars, self.environments) = (false, 0);
        }
        let is_quoted = !self.is_in_display() || self.is_quoted_before(start);
        let line = whole
            .trim_start_matches(|sign| sign == ' ' || sign == '\t' || sign == '>' && is_quoted);
        let at = self.hide(start..end - line.len());
        let indent =
            self.text[start..at].bytes().map(|byte| if byte == b'\t' { 4 } else { 1 }).sum();
        let line = line.trim_end();
        let was_blank = std::mem::replace(&mut self.is_after_blank, line.is_empty());
        if line.is_empty() {
            self.close_while(start, |container| matches!(container, Container::Table));
            self.marks.push((start, Mark::Break));
        } else if !self.is_in_display() {
            self.leave_containers(at, line, indent, was_blank);
            if indent >= 4 && was_blank && self.open.is_empty() && may_be_code(line) {
                self.is_after_blank = true;
                return self.hide(at..end);
            }
            if let Some(after) = self.fenced(at, line, end) {
                return after;
            }
            self.mark(at, line, indent);
        }
        self.follow_displays(line);
        end
    }

    fn is_in_display(&self) -> bool {
        self.is_in_dollars || self.environments > 0
    }

    fn follow_displays(&mut self, line: &str) {
        let opened = line.matches("\\begin{").count() + usize::from(line.starts_with("\\["));
        let closed = line.matches("\\end{").count() + line.matches("\\]").count();
        self.environments = (self.environments + opened).saturating_sub(closed);
        self.is_in_dollars ^= line.matches("$$").count() % 2 == 1;
    }

    fn is_quoted_before(&self, start: usize) -> bool {
        self.text[..start]
            .lines()
            .next_back()
            .is_some_and(|line| line.trim_start().starts_with('>'))
    }

    fn leave_containers(&mut self, at: usize, line: &str, indent: usize, was_blank: bool) {
        let interrupts = was_blank || line.starts_with('#');
        // Extracted text sets the displays of an entry at the margin.
        let is_display = line.starts_with("$$");
        self.close_while(at, |container| match *container {
            Container::Indented(own) => {
                indent <= own && (interrupts || line.starts_with(['[', '!', '?']))
            }
            Container::List(own) if is_entry(line) => indent < own,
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
        } else if is_entry(line) {
            if !matches!(self.open.last(), Some(Container::List(own)) if indent <= own + 1) {
                self.begin(at, Container::List(indent), Vec::new());
            }
            self.marks.push((at, Mark::Entry));
        } else if line.starts_with('|') && line.ends_with('|')
            || matches!(self.open.last(), Some(Container::Table))
        {
            if !matches!(self.open.last(), Some(Container::Table)) {
                self.begin(at, Container::Table, Vec::new());
            }
            self.marks.push((at, Mark::Row));
        } else if (is_underlined('=') || is_underlined('-')) && !line.contains("$$") {
            self.marks.push((
                at,
                Mark::Heading(1 + usize::from(is_underlined('-')), at..at + line.len()),
            ));
        }
    }
}
