//! The formulas of a document in order, each with its place in the tree and the words around it.

use crate::document::scan::formats::{Block, BlockKind, Content, Formula, Part};

#[derive(Default)]
pub struct Outline<'a> {
    pub sites: Vec<Site<'a>>,
    sentences: Vec<Sentence<'a>>,
    blocks: Vec<Extent<'a>>,
}

/// One formula, as part `part` of its sentence.
pub struct Site<'a> {
    pub formula: &'a Formula,
    pub sentence: usize,
    part: usize,
}

struct Sentence<'a> {
    parts: &'a [Part],
    paragraph: usize,
}

struct Extent<'a> {
    block: &'a Block,
    parent: Option<usize>,
    /// The first sentence after it.
    end: usize,
}

/// How far back something was said.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Distance {
    Sentence,
    Paragraph,
    /// In the same example or proof.
    Block,
    /// In the same section, with few sentences between.
    Near,
    Far,
}

/// About two paragraphs.
const NEAR_SENTENCES: usize = 8;

fn word(part: &Part) -> Option<&str> {
    if let Part::Word(word) = part { Some(word) } else { None }
}

impl<'a> Outline<'a> {
    pub fn of(root: &'a Block) -> Outline<'a> {
        let mut outline = Outline::default();
        outline.add(root, None);
        outline
    }

    fn add(&mut self, block: &'a Block, parent: Option<usize>) {
        let own = self.blocks.len();
        self.blocks.push(Extent { block, parent, end: 0 });
        for content in &block.content {
            match content {
                Content::Block(inner) => {
                    crate::base::work::with_stack(|| self.add(inner, Some(own)))
                }
                Content::Sentence(parts) => {
                    let sentence = self.sentences.len();
                    self.sentences.push(Sentence { parts, paragraph: own });
                    self.sites.extend(parts.iter().enumerate().filter_map(|(part, found)| {
                        match found {
                            Part::Formula(formula) => Some(Site { formula, sentence, part }),
                            Part::Word(_) => None,
                        }
                    }));
                }
            }
        }
        self.blocks[own].end = self.sentences.len();
    }

    /// The blocks around a sentence, innermost first.
    fn around(&self, sentence: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(self.sentences[sentence].paragraph), |&block| {
            self.blocks[block].parent
        })
    }

    fn innermost(&self, sentence: usize, kinds: &[BlockKind]) -> usize {
        self.around(sentence)
            .find(|&block| kinds.contains(&self.blocks[block].block.kind))
            .unwrap_or(0)
    }

    pub fn section(&self, sentence: usize) -> usize {
        self.innermost(sentence, &[BlockKind::Section])
    }

    fn scope(&self, sentence: usize) -> usize {
        self.innermost(
            sentence,
            &[BlockKind::Section, BlockKind::Example, BlockKind::Proof, BlockKind::Aside],
        )
    }

    /// The first sentence that no longer knows what this one says. A theorem or a list is no scope,
    /// since the text goes on with its symbols.
    pub fn end_of_scope(&self, sentence: usize) -> usize {
        self.blocks[self.scope(sentence)].end
    }

    pub fn distance(&self, earlier: usize, later: usize) -> Distance {
        let scope = self.scope(earlier);
        match () {
            () if earlier == later => Distance::Sentence,
            () if self.sentences[earlier].paragraph == self.sentences[later].paragraph => {
                Distance::Paragraph
            }
            () if self.blocks[scope].block.kind != BlockKind::Section
                && scope == self.scope(later) =>
            {
                Distance::Block
            }
            () if self.blocks[self.scope(later)].block.kind == BlockKind::Example
                && scope != self.scope(later) =>
            {
                Distance::Far
            }
            () if later.abs_diff(earlier) <= NEAR_SENTENCES
                && self.section(earlier) == self.section(later) =>
            {
                Distance::Near
            }
            () => Distance::Far,
        }
    }

    pub fn words(&self, sentence: usize) -> impl Iterator<Item = &'a str> + use<'a> {
        self.sentences.get(sentence).map_or(&[][..], |found| found.parts).iter().filter_map(word)
    }

    /// The words before a formula, nearest first. In "if A and B", the "if" is before both.
    pub fn words_before(&self, site: &Site) -> impl Iterator<Item = &'a str> + use<'a> {
        let earlier = self.sentences[site.sentence].parts[..site.part].iter().rev();
        let joins = |part: &&Part| word(part).is_none_or(|word| word == "and" || word == "or");
        let is_symbol =
            |part: &&Part| matches!(part, Part::Formula(formula) if formula.tokens.len() == 1);
        earlier.skip_while(joins).filter(move |part| !is_symbol(part)).map_while(word)
    }

    /// Whether no word stands between it and a formula before it, as in "if A, B".
    pub fn follows_a_formula(&self, site: &Site) -> bool {
        self.sentences[site.sentence].parts[..site.part]
            .last()
            .is_some_and(|part| word(part).is_none())
    }

    /// The words after a formula, up to the next.
    pub fn words_after(&self, site: &Site) -> impl Iterator<Item = &'a str> + use<'a> {
        self.sentences[site.sentence].parts[site.part + 1..].iter().map_while(word)
    }

    /// The words that name the blocks around a sentence, short of its section.
    pub fn titles(&self, sentence: usize) -> impl Iterator<Item = &'a str> {
        let blocks = self.around(sentence).map(|block| self.blocks[block].block);
        blocks
            .take_while(|block| block.kind != BlockKind::Section)
            .flat_map(|block| &block.title)
            .map(String::as_str)
    }
}
