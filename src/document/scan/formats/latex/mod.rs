//! The prose, structure and mathematics in the expanded tokens of a LaTeX document.

mod formulas;

use super::groups::Groups;
use super::math::prose;
use super::names::{self, HEADINGS, TABLES, announces_example, words};
use super::outline::Outline;
use super::tex::{Expander, OWN_BEGIN, OWN_END};
use super::tree::Block;
use crate::syntax::latex::tokens::Kind;
use std::ops::Range;
use std::path::Path;

const ASIDES: &[&str] = &[
    "footnote",
    "footnotetext",
    "caption",
    "marginpar",
    "marginnote",
    "sidenote",
    "thanks",
    "todo",
];
const BOLD: &[&str] = &["textbf", "textsc", "emph", "textit", "underline"];
const BOLD_SWITCHES: &[&str] = &["bf", "bfseries", "sc", "scshape", "it", "itshape", "em"];
const ENTRIES: &[&str] = &["item", "task", "question", "bibitem"];
/// Footnotes and headings that lie deeper in each other are read as running text.
const DEEPEST: usize = 8;
/// The tokens of a run-in heading that are looked at.
const LONGEST_RUN_IN: usize = 80;

pub fn read(expander: &mut Expander, outline: &mut Outline, path: &Path, text: String) {
    let tokens = expander.document(path, text);
    Reader { groups: Groups::of(&tokens), expander, outline, depth: 0 }.read(0..tokens.len());
}

struct Reader<'a, 'b> {
    groups: Groups<'a>,
    expander: &'a mut Expander<'b>,
    outline: &'a mut Outline,
    depth: usize,
}

impl Reader<'_, '_> {
    fn read(&mut self, range: Range<usize>) {
        let mut at = range.start;
        self.depth += 1;
        while at < range.end {
            at = match self.opening(at) {
                Some((opening, start)) => self.math(at, &opening, start),
                None => self.token(at),
            };
        }
        self.depth -= 1;
    }

    /// Reads the token with what belongs to it, and returns the position after that.
    fn token(&mut self, at: usize) -> usize {
        match &self.groups.tokens[at].kind {
            Kind::Command(name) => return self.command(name, at).unwrap_or(at + 1),
            Kind::Space(true) => self.outline.paragraph_break(),
            Kind::Char('{') => return self.bold_group(at).unwrap_or(at + 1),
            Kind::Char('}') => {}
            Kind::Char('&') => self.outline.end_cell(),
            Kind::Char(sign) if *sign != '~' => self.outline.sign(*sign),
            _ => self.outline.sign(' '),
        }
        at + 1
    }

    fn command(&mut self, name: &str, at: usize) -> Option<usize> {
        let argument =
            |groups: &Groups| groups.argument(groups.after_option(groups.after_star(at + 1)));
        let may_nest = self.depth < DEEPEST;
        match name {
            "begin" | OWN_BEGIN => return self.begin(name, at),
            "end" | OWN_END => {
                let (environment, after) = self.groups.environment(at, name)?;
                self.outline.end(&environment);
                return Some(after);
            }
            "ensuremath" => {
                let (content, after) = self.groups.argument(at + 1)?;
                self.formula(content, false);
                return Some(after);
            }
            "par" => self.outline.paragraph_break(),
            "%" => self.outline.sign('%'),
            // Accents and hints for hyphenation stand inside words.
            "'" | "`" | "\"" | "^" | "~" | "-" | "/" | "@" => {}
            "\\" | "tabularnewline" | "cr" if TABLES.contains(&self.outline.environment()) => {
                self.outline.entry();
                return Some(self.groups.after_option(at + 1));
            }
            _ if ENTRIES.contains(&name) => self.outline.entry(),
            _ if ASIDES.contains(&name) && may_nest => {
                let (content, after) = argument(&self.groups)?;
                self.aside(content);
                return Some(after);
            }
            _ if HEADINGS.contains(&name) && may_nest => {
                let (content, after) = argument(&self.groups)?;
                let title = self.title(content);
                self.outline.heading(HEADINGS.iter().position(|known| *known == name)?, title);
                return Some(after);
            }
            _ if BOLD.contains(&name) => self.run_in(self.groups.argument(at + 1)?.0),
            _ => {
                self.outline.sign(' ');
                return Some(self.groups.after_arguments(at + 1, names::silent_arguments(name)));
            }
        }
        None
    }

    fn aside(&mut self, content: Range<usize>) {
        let interrupted = self.outline.suspend();
        self.read(content);
        self.outline.resume_after_aside(interrupted);
    }

    fn title(&mut self, content: Range<usize>) -> Block {
        let interrupted = self.outline.suspend();
        self.read(content);
        self.outline.resume_as_title(interrupted)
    }

    fn bold_group(&mut self, at: usize) -> Option<usize> {
        let first = self.groups.tokens.get(self.groups.after_spaces(at + 1))?;
        if first.is_command(BOLD_SWITCHES) {
            self.run_in(at + 1..self.groups.closer(at)?);
        }
        None
    }

    fn run_in(&mut self, content: Range<usize>) {
        let start =
            &self.groups.tokens[content.start..content.end.min(content.start + LONGEST_RUN_IN)];
        let text = prose::text_of(start);
        let title: Vec<String> = words(&text).collect();
        let is_capital = text.trim_start().starts_with(char::is_uppercase);
        if is_capital && announces_example(&title) && self.outline.is_at_start() {
            self.outline.run_in(title);
        }
    }

    fn begin(&mut self, command: &str, at: usize) -> Option<usize> {
        let (name, mut after) = self.groups.environment(at, command)?;
        let mut title =
            self.expander.titles.get(&name).map_or(Vec::new(), |title| words(title).collect());
        title.extend(names::words_of_name(&name));
        title.dedup();
        let option =
            self.groups.option(after).filter(|_| command == "begin" && self.depth < DEEPEST);
        let mut block =
            names::kind_of(&title).map(|kind| Block { kind, title, content: Vec::new() });
        if let Some((content, end)) = option {
            let given = self.title(content);
            if let Some(block) = &mut block {
                block.title.extend(given.title);
                block.content = given.content;
            }
            after = end;
        }
        self.outline.begin(&name, block);
        if TABLES.contains(&name.as_str()) {
            self.outline.entry();
        }
        Some(self.groups.after_arguments(after, names::arguments_of(&name)))
    }
}
