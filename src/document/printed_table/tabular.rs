//! The `tabular` environments of a LaTeX file as rows of cells.

use super::cell::{has_word, looks_numeric, names_a_scale};
use super::hidden::printed_part;
use super::rows::{Block, filled, word};
use crate::base::error::Mistake;
use crate::base::source::Span;
use crate::syntax::audit::Word;
use std::ops::Range;

/// Each with the braced arguments that follow its `\begin`.
const ENVIRONMENTS: [(&str, usize); 10] = [
    ("tabular", 1),
    ("tabular*", 2),
    ("tabularx", 2),
    ("tabulary", 2),
    ("longtable", 1),
    ("supertabular", 1),
    ("xtabular", 1),
    ("NiceTabular", 1),
    ("tblr", 1),
    ("array", 1),
];

/// Other tables, which are listed as not read.
const OTHER_TABLES: [&str; 6] = ["Tabular", "tabu", "tblr", "tabbing", "deluxetable", "longtab"];

/// Commands that only draw or colour, each with its braced arguments.
const DECORATIONS: [(&str, usize); 22] = [
    ("tableline", 0),
    ("hdashline", 0),
    ("hhline", 1),
    ("cdashline", 1),
    ("Xhline", 1),
    ("specialrule", 3),
    ("hline", 0),
    ("toprule", 0),
    ("midrule", 0),
    ("bottomrule", 0),
    ("addlinespace", 0),
    ("endhead", 0),
    ("endfirsthead", 0),
    ("endfoot", 0),
    ("endlastfoot", 0),
    ("cline", 1),
    ("cmidrule", 1),
    ("noalign", 1),
    ("rowcolor", 1),
    ("cellcolor", 1),
    ("label", 1),
    ("rule", 2),
];

const FLOATS: [&str; 7] =
    ["figure", "figure*", "table", "table*", "subtable", "sidewaystable", "minipage"];

/// What columns put between the halves of a number.
const JOINTS: [&str; 9] =
    ["r@{}l", "@{.}", "@{,}", "@{\\cdot", "@{\\times", "@{/}", "@{e}", "@{E}", "@{{,}}"];

const LONGEST_OPTION: usize = 1000;
const WIDEST_SPAN: usize = 100;

/// A file with its comments blanked, so that places stay as they are.
struct Latex {
    text: String,
    source: u32,
}

pub fn is_tabular(text: &str) -> bool {
    ENVIRONMENTS.iter().any(|(name, _)| text.contains(&format!("\\begin{{{name}}}")))
}

/// Each table, under the captions of the floats around it. A caption may come before or after.
pub fn blocks(text: &str, source: u32) -> Vec<Block> {
    let (text, hidden) = printed_part(text);
    let latex = Latex { text, source };
    let unread = |at: usize| Block::new(vec![vec![word(&latex.text, source, at..at)]], b'&');
    // For the file and each open float, its first table and its captions.
    let (mut blocks, mut floats, mut at) = (Vec::new(), vec![(0, Vec::new())], 0);
    let mut last_end = 0;
    while let Some(found) = latex.text[at..].find('\\') {
        let (name, after) = latex.command(at + found);
        let argument = latex.group(after);
        let written = argument.map_or("", |own| &latex.text[own]);
        at = after;
        match (name, ENVIRONMENTS.iter().find(|(known, _)| *known == written)) {
            ("caption" | "subcaption" | "captionof" | "subfloat", ..) => {
                let mut caption =
                    latex.caption(name, after).map(|own| vec![word(&latex.text, source, own)]);
                if name == "subfloat" || name == "captionof" && !written.ends_with("table") {
                    caption.iter_mut().flatten().for_each(only_as_words);
                }
                floats
                    .last_mut()
                    .into_iter()
                    .for_each(|(_, captions)| captions.extend(caption.clone()));
            }
            ("begin", Some((_, arguments))) => {
                let (start, mut rows) = (latex.past_groups(after, arguments + 1), Vec::new());
                at = latex.body(
                    if written == "NiceTabular" { latex.past_options(start) } else { start },
                    &mut rows,
                );
                rows.retain(|row| filled(row).next().is_some());
                let (doubt, refusal) = (latex.doubt(after..start, at), latex.refusal(after..start));
                blocks.push(Block { doubt, refusal, ..Block::new(rows, b'&') });
                last_end = at;
            }
            ("begin", _) if OTHER_TABLES.iter().any(|part| written.contains(part)) => {
                blocks.push(unread(after));
            }
            ("begin", ..) if FLOATS.contains(&written) => floats.push((blocks.len(), Vec::new())),
            ("end", ..) if FLOATS.contains(&written) && floats.len() > 1 => {
                let mut float = floats.pop();
                if let Some((_, captions)) =
                    float.as_mut().filter(|(first, _)| *first < blocks.len())
                {
                    captions.extend(latex.notes(last_end..at));
                }
                add_captions(&mut blocks, float)
            }
            _ => {}
        }
    }
    floats.into_iter().rev().for_each(|float| add_captions(&mut blocks, Some(float)));
    blocks.extend(hidden.into_iter().map(unread));
    blocks
}

/// Keeps a caption from setting a variable, so that it only raises doubts.
fn only_as_words(caption: &mut Word) {
    caption.text.insert_str(0, "caption ");
}

/// A caption that several tables share may speak of any of them.
fn add_captions(blocks: &mut [Block], float: Option<(usize, Vec<Vec<Word>>)>) {
    let Some((first, mut captions)) = float else { return };
    captions.retain(|row| filled(row).next().is_some());
    if blocks.len() > first + 1 {
        captions.iter_mut().flatten().for_each(only_as_words);
    }
    blocks[first..].iter_mut().for_each(|block| _ = block.rows.splice(..0, captions.clone()));
}

impl Latex {
    /// The name of the command whose backslash is here, and the place after it.
    fn command(&self, at: usize) -> (&str, usize) {
        let rest = &self.text[at + 1..];
        let letters = rest.find(|sign: char| !sign.is_ascii_alphabetic()).unwrap_or(rest.len());
        let length =
            if letters == 0 { rest.chars().next().map_or(0, char::len_utf8) } else { letters };
        (&rest[..length], at + 1 + length)
    }

    fn past_spaces(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start().len()
    }

    /// Past short options, as in `\\[2pt]` and `\cmidrule(lr)`.
    fn past_options(&self, mut at: usize) -> usize {
        while let Some(close) = [('[', ']'), ('(', ')')].iter().find_map(|(open, close)| {
            self.text[at..]
                .strip_prefix(*open)?
                .char_indices()
                .take(20)
                .find(|(_, sign)| sign == close)
        }) {
            at += close.0 + 2;
        }
        at
    }

    /// The inside of the braces that come next.
    fn group(&self, at: usize) -> Option<Range<usize>> {
        let start = self.past_spaces(self.past_options(at));
        let mut depth = 0;
        for (place, sign) in self.text[start..].bytes().enumerate().take(10_000) {
            depth += i32::from(sign == b'{') - i32::from(sign == b'}');
            if depth <= 0 {
                return (place > 0).then_some(start + 1..start + place);
            }
        }
        None
    }

    fn past_groups(&self, at: usize, count: usize) -> usize {
        (0..count).fold(self.past_options(at), |at, _| self.group(at).map_or(at, |own| own.end + 1))
    }

    /// The words of the caption that a command gives.
    fn caption(&self, command: &str, after: usize) -> Option<Range<usize>> {
        let at = if command == "captionof" { self.group(after)?.end + 1 } else { after };
        let at = self.past_spaces(at + usize::from(self.text[at..].starts_with('*')));
        let length = self.text[at..]
            .strip_prefix('[')
            .and_then(|rest| rest.bytes().take(LONGEST_OPTION).position(|sign| sign == b']'));
        match (command, length) {
            ("subfloat", _) => length.map(|length| at + 1..at + 1 + length),
            _ => self.group(length.map_or(at, |length| at + length + 2)),
        }
    }

    /// What follows a table in its float, as a caption, if it may scale the numbers.
    fn notes(&self, range: Range<usize>) -> Option<Vec<Word>> {
        let line = self.text[range]
            .lines()
            .take(40)
            .find(|line| !line.contains("caption") && names_a_scale(line))?;
        let start = line.as_ptr().addr() - self.text.as_ptr().addr();
        Some(vec![word(&self.text, self.source, start..start + line.len())])
    }

    /// Past the space that a row asks for, as in `\\ [0.5ex]`.
    fn past_row_spacing(&self, at: usize) -> usize {
        let start = self.past_spaces(at);
        let end =
            if self.text[start..].starts_with('[') { self.past_options(start) } else { start };
        let is_length = ["pt]", "ex]", "em]", "mm]", "cm]"]
            .iter()
            .any(|unit| self.text[start..end].ends_with(unit));
        if start == at || is_length { end } else { at }
    }

    /// The specification of the columns without its spaces, and its place.
    fn columns(&self, range: Range<usize>) -> (String, Span) {
        let span = Span::new(self.source, range.start, range.end);
        (self.text[range].replace([' ', '$'], "").replace("\\,", ""), span)
    }

    fn refusal(&self, columns: Range<usize>) -> Option<Mistake> {
        let (written, span) = self.columns(columns);
        let is_cut = JOINTS.iter().any(|joint| written.contains(joint));
        is_cut.then(|| {
            Mistake::new(span, "these columns cut numbers in two, as at the decimal mark")
                .with_help("write each number in one cell")
        })
    }

    /// What the columns, or a cell that rises into earlier rows, would change in the printed table.
    fn doubt(&self, columns: Range<usize>, end: usize) -> Option<Mistake> {
        let (written, span) = self.columns(columns.clone());
        let is_changed = ["%", "round-", "10^", "times", "appto", "preto"]
            .iter()
            .any(|own| written.contains(own))
            || self.text[..columns.start].contains("round-mode")
            || self.text[columns.end..end].contains("\\multirow{-");
        is_changed.then(|| {
            Mistake::new(span, "this table may be printed otherwise than its cells are written")
        })
    }

    /// Adds the rows up to the `\end`, and returns its place.
    fn body(&self, mut at: usize, rows: &mut Vec<Vec<Word>>) -> usize {
        let (mut row, mut start, mut depth) = (Vec::new(), at, 0);
        while let Some(found) = self.text[at..].find(['\\', '&', '{', '}']) {
            let here = at + found;
            let (name, after) = if self.text[here..].starts_with('\\') {
                self.command(here)
            } else {
                ("", here + 1)
            };
            at = after;
            match (&self.text[here..=here], name) {
                ("{", _) | (_, "begin") => depth += 1,
                ("}", _) => depth -= 1,
                (_, "end") if depth > 0 => depth -= 1,
                ("&", _) | (_, "\\" | "tabularnewline" | "end") if depth <= 0 => {
                    row.extend(self.cells(start..here));
                    if !name.is_empty() {
                        rows.push(std::mem::take(&mut row));
                        at += usize::from(self.text[at..].starts_with('*'));
                        at = self.past_row_spacing(at);
                    }
                    if name == "end" {
                        return at;
                    }
                    start = at;
                }
                _ => {}
            }
        }
        row.extend(self.cells(start..self.text.len()));
        rows.push(row);
        self.text.len()
    }

    /// What a command that spans or colours has for its last argument.
    fn wrapped(&self, command: &str, after: usize) -> Option<Range<usize>> {
        let second = self.past_groups(after, 1);
        match command {
            "multirow" if self.text[second..].starts_with('*') => self.group(second + 1),
            "multicolumn" | "multirow" => self.group(self.past_groups(second, 1)),
            "textcolor" => self.group(second),
            _ => None,
        }
    }

    /// One cell for each column that it spans. A number fills them all, and words only the first.
    fn cells(&self, Range { mut start, mut end }: Range<usize>) -> Vec<Word> {
        let mut width = 1;
        loop {
            start = self.past_spaces(start).min(end);
            let (name, after) = if self.text[start..end].starts_with('\\') {
                self.command(start)
            } else {
                ("", end)
            };
            let content = self
                .wrapped(name, after)
                .filter(|own| own.end < end && self.text[own.end + 1..end].trim().is_empty());
            match (DECORATIONS.iter().find(|(known, _)| *known == name), content) {
                (Some((_, arguments)), _) => start = self.past_groups(after, *arguments).min(end),
                (_, Some(content)) => {
                    let count =
                        self.group(after).and_then(|own| self.text[own].trim().parse().ok());
                    width = count.filter(|_| name == "multicolumn").unwrap_or(width);
                    (start, end) = (content.start, content.end);
                }
                _ => break,
            }
        }
        let first = word(&self.text, self.source, start..end);
        let is_number =
            looks_numeric(&first.text) && !first.text.contains('=') && !has_word(&first.text);
        let filler =
            if is_number { first.clone() } else { word(&self.text, self.source, start..start) };
        std::iter::once(first)
            .chain(std::iter::repeat_n(filler, width.clamp(1, WIDEST_SPAN) - 1))
            .collect()
    }
}
