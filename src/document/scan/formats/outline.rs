//! Building the tree from the words, formulas and marks of a document, in reading order.

use super::math::{self, Item};
use super::names::{announces_example, words};
use super::tree::{Block, BlockKind, Content, Formula, Part};
use crate::syntax::latex::tokens::Token;

const ABBREVIATIONS: &[&str] =
    &["e", "g", "i", "eq", "eqs", "eqn", "fig", "cf", "al", "resp", "vs", "sec", "thm", "approx"];
/// Blocks that lie deeper are read as part of the one around them.
const DEEPEST: usize = 48;

/// What opened a block, and so what may end it.
#[derive(Clone, Copy, PartialEq)]
enum Opener {
    Heading(usize),
    RunIn,
    Entry,
    Environment,
}

struct Frame {
    block: Block,
    opener: Opener,
    /// Blocks are numbered as they open.
    number: usize,
}

/// An open environment, which need not have a block of its own.
struct Scope {
    name: String,
    first_number: usize,
    has_block: bool,
}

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

/// The words of some content, and whether it also holds a formula.
fn collect_words(content: &[Content], found: &mut Vec<String>) -> bool {
    let mut has_formula = false;
    for content in content {
        match content {
            Content::Block(block) => has_formula |= collect_words(&block.content, found),
            Content::Sentence(parts) => parts.iter().for_each(|part| match part {
                Part::Word(word) => found.push(word.clone()),
                Part::Formula(_) => has_formula = true,
            }),
        }
    }
    has_formula
}

/// Words and formulas.
impl Outline {
    pub fn sign(&mut self, sign: char) {
        if sign.is_whitespace() { self.end_chunk() } else { self.text.push(sign) }
    }

    fn end_chunk(&mut self) {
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

    /// A display may carry on the one before it, as in text extracted from a PDF.
    fn formula(&mut self, mut formula: Formula, may_continue: bool) {
        formula.is_consequence = std::mem::take(&mut self.is_after_arrow);
        let earlier = self.sentence.last_mut().filter(|_| may_continue);
        match earlier {
            Some(Part::Formula(earlier)) if math::carries_on(earlier, &formula) => {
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

/// Blocks.
impl Outline {
    fn store(&mut self, block: Block) {
        let around = self.frames.last_mut().map_or(&mut self.root, |last| &mut last.block.content);
        if !block.content.is_empty() {
            around.push(Content::Block(block));
        }
    }

    fn open(&mut self, opener: Opener, block: Block) {
        self.end_paragraph();
        if self.frames.len() < DEEPEST {
            self.frames.push(Frame { block, opener, number: self.opened });
            self.opened += 1;
        } else {
            self.store(block);
        }
    }

    fn close_while(&mut self, ends: impl Fn(&Frame) -> bool) {
        while self.frames.last().is_some_and(&ends) {
            self.end_paragraph();
            self.frames.pop().into_iter().for_each(|frame| self.store(frame.block));
        }
    }

    /// Starts a text that is read apart from the open sentence, and returns what it interrupts.
    pub fn suspend(&mut self) -> Outline {
        self.end_chunk();
        let apart = Outline { displays: self.displays, ..Outline::default() };
        std::mem::replace(self, apart)
    }

    /// Goes back to the interrupted text. Returns what was read meanwhile, with its words as title.
    pub fn resume_as_title(&mut self, interrupted: Outline) -> Block {
        let mut block = self.resume(interrupted);
        if !collect_words(&block.content, &mut block.title) {
            block.content.clear();
        }
        block
    }

    pub fn resume_after_aside(&mut self, interrupted: Outline) {
        let aside = Block { kind: BlockKind::Aside, ..self.resume(interrupted) };
        self.asides.extend((!aside.content.is_empty()).then_some(Content::Block(aside)));
        if self.sentence.is_empty() {
            self.end_sentence();
        }
    }

    fn resume(&mut self, interrupted: Outline) -> Block {
        let interrupted = Outline { displays: self.displays, ..interrupted };
        std::mem::replace(self, interrupted).finish()
    }

    pub fn heading(&mut self, level: usize, mut block: Block) {
        self.close_while(|frame| match frame.opener {
            Opener::Heading(open) => open >= level,
            opener => opener != Opener::Environment,
        });
        if announces_example(&block.title) {
            block.kind = BlockKind::Example;
        }
        self.open(Opener::Heading(level), block);
    }

    /// Opens an example that lasts until the next one, or the next heading.
    pub fn run_in(&mut self, title: Vec<String>) {
        self.close_while(|frame| frame.opener == Opener::RunIn);
        self.open(Opener::RunIn, Block { kind: BlockKind::Example, title, content: Vec::new() });
    }

    /// Opens the next entry of the innermost list or table.
    pub fn entry(&mut self) {
        let first = self.scopes.last().map_or(0, |scope| scope.first_number);
        let is_entry = |frame: &&Frame| frame.opener == Opener::Entry && frame.number >= first;
        if let Some(number) = self.frames.iter().find(is_entry).map(|frame| frame.number) {
            self.close_while(|frame| frame.number >= number);
        }
        let block = Block { kind: BlockKind::Item, title: Vec::new(), content: Vec::new() };
        self.open(Opener::Entry, block);
    }

    /// Without a block, the environment only bounds the entries and examples that start in it.
    pub fn begin(&mut self, name: &str, block: Option<Block>) {
        self.paragraph_break();
        if self.scopes.len() < 4 * DEEPEST {
            let (first_number, has_block) = (self.opened, block.is_some());
            self.scopes.push(Scope { name: name.into(), first_number, has_block });
            block.into_iter().for_each(|block| self.open(Opener::Environment, block));
        }
    }

    pub fn end(&mut self, name: &str) {
        self.paragraph_break();
        let Some(at) = self.scopes.iter().rposition(|scope| scope.name == name) else { return };
        for scope in self.scopes.split_off(at).into_iter().rev() {
            self.close_while(|frame| {
                let is_section = matches!(frame.opener, Opener::Heading(_))
                    && frame.block.kind == BlockKind::Section;
                frame.number >= scope.first_number && (scope.has_block || !is_section)
            });
        }
    }

    pub fn environment(&self) -> &str {
        self.scopes.last().map_or("", |scope| &scope.name)
    }

    pub fn finish(mut self) -> Block {
        self.end_paragraph();
        self.close_while(|_| true);
        Block { kind: BlockKind::Section, title: Vec::new(), content: self.root }
    }
}
