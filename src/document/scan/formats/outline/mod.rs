//! Building the tree from the words, formulas and marks of a document, in reading order.

mod blocks;

use super::math::{self, Item};
use super::names::words;
use super::tree::{Block, BlockKind, Content, Formula, Part};
use crate::syntax::latex::tokens::Token;
use blocks::{Frame, Scope};

const ABBREVIATIONS: &[&str] =
    &["e", "g", "i", "eq", "eqs", "eqn", "fig", "cf", "al", "resp", "vs", "sec", "thm", "approx"];
/// The words and formulas that may stand between two displays of one chain.
const LONGEST_INTERLUDE: usize = 30;

/// What came last in the open sentence.
#[derive(Clone, Copy, Default, PartialEq)]
enum Latest {
    #[default]
    Word,
    Inline,
    Display,
}

#[derive(Default)]
pub struct Outline {
    pub displays: usize,
    root: Vec<Content>,
    frames: Vec<Frame>,
    scopes: Vec<Scope>,
    opened: usize,
    paragraph: Vec<Content>,
    sentence: Vec<Part>,
    /// Those that wait for the end of the sentence.
    asides: Vec<Content>,
    /// Text not yet cut into words.
    text: String,
    /// A paragraph ends only with its sentence, since extracted text sets each display apart.
    is_paragraph_due: bool,
    is_after_arrow: bool,
    latest: Latest,
}

fn ends_sentence(chunk: &str) -> bool {
    let chunk = chunk.trim_end_matches([')', '*', '_', '\'', '"', '”']);
    chunk.ends_with(['.', '?', '!'])
        && !words(chunk).last().is_some_and(|word| ABBREVIATIONS.contains(&word.as_str()))
}

impl Outline {
    pub fn sign(&mut self, sign: char) {
        if sign.is_whitespace() { self.end_chunk() } else { self.text.push(sign) }
    }

    fn end_chunk(&mut self) {
        if self.text.is_empty() {
            return;
        }
        let mut chunk = std::mem::take(&mut self.text);
        let is_after_pause = self.is_paragraph_due || self.latest == Latest::Display;
        if is_after_pause
            && chunk.chars().find(|sign| sign.is_alphabetic()).is_some_and(char::is_uppercase)
        {
            self.end_sentence();
        }
        words(&chunk).for_each(|word| self.add(Part::Word(word)));
        if ends_sentence(&chunk) {
            self.end_sentence();
        } else if chunk.ends_with([',', ';']) && self.latest == Latest::Inline {
            self.latest = Latest::Word;
        }
        chunk.clear();
        self.text = chunk;
    }

    fn add(&mut self, part: Part) {
        if std::mem::take(&mut self.is_paragraph_due) && self.sentence.is_empty() {
            self.store_paragraph();
        }
        self.latest = Latest::Word;
        self.sentence.push(part);
    }

    pub fn math(&mut self, tokens: &[Token], is_display: bool) {
        self.end_chunk();
        let display = is_display.then_some(self.displays);
        self.displays += usize::from(is_display);
        let this = if is_display { Latest::Display } else { Latest::Inline };
        let mut may_continue = self.latest == this;
        for item in math::items(tokens, display) {
            match item {
                Item::Words(text) => text.chars().chain([' ']).for_each(|sign| self.sign(sign)),
                Item::FullStop => self.end_sentence(),
                Item::Arrow => self.is_after_arrow = true,
                Item::Formula(formula) => self.formula(formula, may_continue),
            }
            (may_continue, self.latest) = (false, Latest::Word);
        }
        self.latest = this;
    }

    /// A display may carry on the one before it, as in text extracted from a PDF. One that starts
    /// with a relation does so even after words, as in "which becomes".
    fn formula(&mut self, mut formula: Formula, is_adjacent: bool) {
        formula.is_consequence = std::mem::take(&mut self.is_after_arrow);
        let reaches_back = !formula.displays.is_empty() && math::starts_with_link(&formula);
        let mut before = self.sentence.iter_mut().rev().take(if reaches_back {
            LONGEST_INTERLUDE
        } else {
            is_adjacent.into()
        });
        let earlier = before.find_map(|part| match part {
            Part::Formula(earlier)
                if earlier.displays.is_empty() == formula.displays.is_empty() =>
            {
                Some(earlier)
            }
            _ => None,
        });
        match earlier {
            Some(earlier) if math::carries_on(earlier, &formula) => {
                math::append(earlier, formula);
                self.is_paragraph_due = false;
            }
            _ => self.add(Part::Formula(formula)),
        }
    }

    fn end_sentence(&mut self) {
        if !self.sentence.is_empty() {
            self.paragraph.push(Content::Sentence(std::mem::take(&mut self.sentence)));
        }
        self.paragraph.append(&mut self.asides);
    }

    pub fn end_cell(&mut self) {
        self.end_chunk();
        self.end_sentence();
    }

    pub fn paragraph_break(&mut self) {
        self.end_chunk();
        self.is_paragraph_due = true;
    }

    /// Whether what comes next starts a sentence or a paragraph.
    pub fn is_at_start(&mut self) -> bool {
        self.end_chunk();
        self.sentence.is_empty() || self.is_paragraph_due
    }

    fn store_paragraph(&mut self) {
        if !self.paragraph.is_empty() {
            let content = std::mem::take(&mut self.paragraph);
            self.store(Block { kind: BlockKind::Paragraph, title: Vec::new(), content });
        }
    }

    pub fn end_paragraph(&mut self) {
        self.end_cell();
        self.store_paragraph();
    }
}
