//! A document as one tree, whatever its format.

use crate::base::source::Span;
use crate::syntax::latex::tokens::Token;
use crate::syntax::tree::Relation;

pub struct Document {
    pub root: Block,
    /// How many displayed formulas it has.
    pub displays: usize,
    pub losses: Vec<Loss>,
}

/// A part that could not be read, such as a missing file or a formula that is never closed.
#[derive(Clone, Debug)]
pub struct Loss {
    pub span: Span,
    pub reason: String,
}

pub struct Block {
    pub kind: BlockKind,
    /// The words of its heading, or of the name of its environment, in lower case.
    pub title: Vec<String>,
    pub content: Vec<Content>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BlockKind {
    /// The whole document, or a part of it under a heading of any level.
    Section,
    /// An example, an exercise, or the solution of one.
    Example,
    Proof,
    /// A theorem, a lemma, a definition or a remark.
    Statement,
    /// An entry of a list, or a row of a table.
    Item,
    /// A footnote, a caption or a margin note. It follows the sentence that holds it.
    Aside,
    /// Every sentence lies directly in one.
    Paragraph,
}

pub enum Content {
    Block(Block),
    Sentence(Vec<Part>),
}

pub enum Part {
    /// Letters in lower case. An apostrophe stays inside its word, and `%` is the word "percent".
    Word(String),
    Formula(Formula),
}

/// One chain of relations, or an expression with none. Its macros are expanded.
#[derive(Clone, Default)]
pub struct Formula {
    pub tokens: Vec<Token>,
    /// What follows it in its display to narrow it, as in `, \quad n \ge 1`.
    pub conditions: Vec<Vec<Token>>,
    /// What stands beside a row to explain it.
    pub notes: Vec<Note>,
    /// Whether words or symbols follow in its display that may narrow it in another way.
    pub is_qualified: bool,
    /// Whether an arrow such as `\Rightarrow` or `\iff` leads to it from the formula before.
    pub is_consequence: bool,
    /// The displays that hold a part of it, each by its number from 0.
    pub displays: Vec<usize>,
}

/// A remark in a margin column or over a relation, such as `\text{(by symmetry)}` or `m := j + 1`.
#[derive(Clone, Default)]
pub struct Note {
    /// The link that it explains, from 0.
    pub link: usize,
    pub words: Vec<String>,
    /// Each formula in it.
    pub formulas: Vec<Vec<Token>>,
}

/// What stands between two sides.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Link {
    Plain(Relation),
    /// `:=` and its like.
    Defines,
    /// `\equiv`, which may define, state an identity, or state a congruence.
    Identical,
    /// A relation that obelus does not judge, such as `\to`, or `=` in distribution.
    Other,
}
