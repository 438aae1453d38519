use super::*;
use crate::syntax::latex::tokens::{Token, spell};

fn tight(tokens: &[Token]) -> String {
    spell(tokens).replace(' ', "")
}

fn show_formula(formula: &Formula) -> String {
    let mut text =
        format!("{}<{}", if formula.is_consequence { "=>" } else { "" }, tight(&formula.tokens));
    formula.conditions.iter().for_each(|condition| text += &format!(" IF {}", tight(condition)));
    for note in &formula.notes {
        let said =
            note.words.iter().cloned().chain(note.formulas.iter().map(|tokens| tight(tokens)));
        text += &format!(" NOTE{}({})", note.link, said.collect::<Vec<_>>().join(" "));
    }
    text + if formula.is_qualified { " ...>" } else { ">" }
}

fn show(content: &[Content]) -> String {
    let part = |part: &Part| match part {
        Part::Word(word) => word.clone(),
        Part::Formula(formula) => show_formula(formula),
    };
    let shown = content.iter().map(|content| match content {
        Content::Sentence(parts) => parts.iter().map(part).collect::<Vec<_>>().join(" ") + ".",
        Content::Block(block) if block.kind == BlockKind::Paragraph => show(&block.content),
        Content::Block(block) => {
            format!("{:?}({})[{}]", block.kind, block.title.join(" "), show(&block.content))
        }
    });
    shown.collect::<Vec<_>>().join(" ")
}
