//! Opening and closing the blocks of the tree.

use super::super::names::announces_example;
use super::super::tree::{Block, BlockKind, Content, Part};
use super::Outline;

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

pub struct Frame {
    block: Block,
    opener: Opener,
    /// Blocks are numbered as they open.
    number: usize,
}

/// An open environment, which need not have a block of its own.
pub struct Scope {
    name: String,
    first_number: usize,
    has_block: bool,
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

impl Outline {
    pub(super) fn store(&mut self, block: Block) {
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
