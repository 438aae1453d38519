//! Markdown and its dialects, and text extracted from a PDF.

mod delimiters;
mod lines;

use super::groups::command;
use super::names::{announces_example, kind_of, words, words_of_name};
use super::outline::Outline;
use super::tex::{Expander, is_definer};
use super::tree::Block;
use crate::base::files::folder_of;
use crate::base::source::Span;
use crate::syntax::latex::tokens::{Kind, Token, tokenize};
use delimiters::{Finder, Found};
use lines::Mark;
use std::ops::Range;
use std::path::Path;

/// What the outline calls every container, since they nest properly.
const CONTAINER: &str = "a container";
/// No tag, address or run-in heading is longer, in bytes.
const LONGEST_MARKUP: usize = 400;

/// Where a text stands in its source.
pub struct Origin {
    pub source: u32,
    /// The place of each byte, if the source spells the text in another way.
    pub places: Option<Vec<Range<u32>>>,
}

impl Origin {
    fn locate(&self, span: Span) -> Span {
        let Some(places) = &self.places else { return span };
        let place = |at: u32| places.get(at as usize).or(places.last()).cloned().unwrap_or(0..0);
        Span {
            start: place(span.start).start,
            end: place(span.end.max(span.start + 1) - 1).end,
            ..span
        }
    }
}

pub fn read_file(expander: &mut Expander, outline: &mut Outline, path: &Path, text: String) {
    expander.within(path, text, |expander, source| {
        let file = expander.sources.get(source).clone();
        read(expander, outline, &file.text, &Origin { source, places: None });
    })
}

pub fn read(expander: &mut Expander, outline: &mut Outline, text: &str, origin: &Origin) {
    let (text, marks) = lines::scan(text);
    let mut reader = Reader {
        text: &text,
        finder: Finder::new(&text),
        origin,
        expander,
        outline,
        at: 0,
        is_in_table: false,
    };
    for (at, mark) in marks {
        reader.read_to(at);
        // Inside a formula or a comment, only the bounds of containers count, so that they pair.
        if reader.at <= at || matches!(mark, Mark::Begin(_) | Mark::End) {
            reader.obey(mark, at);
        }
    }
    reader.read_to(text.len());
    reader.outline.paragraph_break();
}

struct Reader<'a, 'b> {
    text: &'a str,
    finder: Finder<'a>,
    origin: &'a Origin,
    expander: &'a mut Expander<'b>,
    outline: &'a mut Outline,
    at: usize,
    is_in_table: bool,
}

fn block_named(title: Vec<String>) -> Option<Block> {
    kind_of(&title).map(|kind| Block { kind, title, content: Vec::new() })
}

impl<'a> Reader<'a, '_> {
    fn span(&self, range: Range<usize>) -> Span {
        self.origin.locate(Span::new(self.origin.source, range.start, range.end))
    }

    fn obey(&mut self, mark: Mark, at: usize) {
        self.is_in_table = matches!(mark, Mark::Row);
        match mark {
            Mark::Break => self.outline.paragraph_break(),
            Mark::Begin(name) => self.outline.begin(CONTAINER, block_named(name)),
            Mark::End => self.outline.end(CONTAINER),
            Mark::Entry | Mark::Row => self.outline.entry(),
            Mark::Heading(level, title) => {
                let interrupted = self.outline.suspend();
                self.at = title.start;
                self.read_to(title.end);
                let title = self.outline.resume_as_title(interrupted);
                self.outline.heading(level, title);
            }
            Mark::Math(content) => {
                self.at = content.end;
                let mut tokens = self.expanded(content);
                // In a fence, a blank line starts the next equation.
                let blank_lines = tokens.iter_mut().filter(|token| token.kind == Kind::Space(true));
                blank_lines.for_each(|token| *token = command("\\", token.span));
                self.outline.math(&tokens, true);
            }
            Mark::Include(name) => self.include(&name, self.span(at..at + 1)),
            Mark::UnclosedFence => self
                .expander
                .lose(self.span(at..at + 3), "the fence that starts here is never closed".into()),
        }
    }

    fn include(&mut self, name: &str, span: Span) {
        let path = folder_of(Path::new(&self.expander.sources.get(span.source).name)).join(name);
        if let Some(text) = self.expander.load(&path, "include", span) {
            read_file(self.expander, self.outline, &path, text);
        }
    }

    fn read_to(&mut self, end: usize) {
        while let Some(sign) = self.text[self.at..].chars().next().filter(|_| self.at < end) {
            let after = "$\\{:`<]*_|"
                .contains(sign)
                .then(|| self.formula().or_else(|| self.markup(sign)))
                .flatten();
            self.at = after.unwrap_or_else(|| {
                self.outline.sign(sign);
                self.at + sign.len_utf8()
            });
        }
    }

    fn expanded(&mut self, content: Range<usize>) -> Vec<Token> {
        let span = Span::new(self.origin.source, content.start, content.end);
        let mut tokens = tokenize(&self.text[content], span);
        tokens.iter_mut().for_each(|token| token.span = self.origin.locate(token.span));
        self.expander.expand(tokens)
    }

    fn math(&mut self, content: Range<usize>, is_display: bool) {
        let tokens = self.expanded(content);
        if !tokens.iter().all(Token::is_space) {
            self.outline.math(&tokens, is_display);
        }
    }

    fn formula(&mut self) -> Option<usize> {
        match self.finder.math(self.at)? {
            Found::Math { content, after, is_display } => {
                self.math(content, is_display);
                Some(after)
            }
            Found::Unclosed(after) => {
                self.expander.lose_unclosed(self.span(self.at..after));
                self.outline.end_cell();
                Some(after)
            }
        }
    }

    /// The start of the rest of the line.
    fn near(&self) -> &'a str {
        let text = &self.text[self.at..self.text.floor_char_boundary(self.at + LONGEST_MARKUP)];
        text.split('\n').next().unwrap_or("")
    }

    /// Passes over what is no prose, and returns the offset after it.
    fn markup(&mut self, sign: char) -> Option<usize> {
        let (at, rest) = (self.at, &self.text[self.at..]);
        match sign {
            '\\' => self.command(),
            '`' => self.finder.code(at).map(|(_, after)| after),
            '<' => self.html(),
            ']' if rest.starts_with("](") => Some(at + self.near().find(')')? + 1),
            '{' if rest.starts_with("{#") || rest.starts_with("{.") => {
                Some(at + self.near().find('}')? + 1)
            }
            '{' => self
                .near()
                .find("}`")
                .filter(|&end| !rest[..end].contains([' ', '$']))
                .map(|end| at + end + 1),
            '|' if self.is_in_table => {
                self.outline.end_cell();
                None
            }
            '*' | '_' => self.run_in(sign),
            _ => None,
        }
    }

    fn run_in(&mut self, sign: char) -> Option<usize> {
        let before = self.text[..self.at].bytes().rev().take(20).find(|&byte| byte != b' ');
        let bold = before
            .is_none_or(|byte| byte == b'\n')
            .then(|| self.near().trim_start_matches(sign))?;
        let title: Vec<String> = words(bold.split_once(sign)?.0).collect();
        if announces_example(&title) {
            self.outline.run_in(title);
        }
        None
    }

    fn html(&mut self) -> Option<usize> {
        let rest = &self.text[self.at..];
        let hidden = [
            ("<!--", "-->"),
            ("<code", "</code>"),
            ("<pre", "</pre>"),
            ("<script", "</script>"),
            ("<style", "</style>"),
        ];
        if let Some((_, close)) = hidden.into_iter().find(|(open, _)| rest.starts_with(open)) {
            return self.finder.next(close, self.at).map(|end| end + close.len());
        }
        let (tag, _) = self.near()[1..].split_once('>')?;
        let name = tag.trim_start_matches('/');
        let is_tag = name.starts_with(|sign: char| sign.is_ascii_alphabetic())
            && !name.contains(['$', '<'])
            && (!name.contains(' ') || name.contains(['"', '\'', '/']));
        is_tag.then(|| {
            if ["td", "th", "li"].contains(&name) {
                self.outline.end_cell()
            } else {
                self.outline.sign(' ')
            }
            self.at + tag.len() + 2
        })
    }

    /// An escaped sign, or LaTeX outside mathematics.
    fn command(&mut self) -> Option<usize> {
        let rest = &self.text[self.at + 1..];
        let name =
            &rest[..rest.find(|sign: char| !sign.is_ascii_alphabetic()).unwrap_or(rest.len())];
        let after = self.at + 1 + name.len();
        if name.is_empty() {
            let escaped = rest.chars().next().filter(char::is_ascii_punctuation)?;
            self.outline.sign(escaped);
            return Some(after + 1);
        }
        if is_definer(name) {
            let end = self.at + length_of_definition(&self.text[self.at..]);
            self.expanded(self.at..end);
            return Some(end);
        }
        let argument = self
            .near()
            .get(1 + name.len()..)
            .and_then(|rest| Some(rest.strip_prefix('{')?.split_once('}')?.0));
        match (name, argument) {
            ("begin", Some(environment)) => {
                self.outline.begin(environment, block_named(words_of_name(environment)))
            }
            ("end", Some(environment)) => self.outline.end(environment),
            ("label" | "ref" | "eqref" | "cite", Some(_)) => {}
            _ => return Some(after),
        }
        Some(after + argument?.len() + 2)
    }
}

/// A definition in the text reaches to the end of the line on which its braces close, or to a blank
/// line if they never do.
fn length_of_definition(text: &str) -> usize {
    let (mut depth, mut has_group) = (0i64, false);
    let ends = |&(at, byte): &(usize, u8)| {
        depth += i64::from(byte == b'{') - i64::from(byte == b'}');
        has_group |= byte == b'{';
        let is_closed = depth <= 0 && (byte == b'\n' || has_group && byte == b'$');
        is_closed || byte == b'\n' && text[at + 1..].starts_with(['\n', '\r'])
    };
    text.bytes().enumerate().find(ends).map_or(text.len(), |(at, _)| at)
}
