//! Each test shows the tree as text, with a formula between `<` and `>`.

mod damage;
mod latex;
mod markdown;
mod mathematics;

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

/// Reads the first of the files, in a folder of their own.
fn read_files(files: &[(&str, &str)]) -> (Sources, Parsed<Document>) {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("document");
    for (name, text) in files {
        std::fs::create_dir_all(folder_of(&folder.join(name))).unwrap();
        std::fs::write(folder.join(name), text).unwrap();
    }
    let (mut sources, access) = (Sources::default(), Access::within(&folder, &[]));
    let document =
        read(&mut sources, &access, Limits::default(), &folder.join(files[0].0), files[0].1.into());
    (sources, document)
}

/// The tree, and each loss with its line.
fn outcome(files: &[(&str, &str)]) -> (String, Vec<String>) {
    let (sources, document) = read_files(files);
    let document = document.unwrap();
    let loss = |loss: &Loss| format!("{}: {}", sources.line(loss.span), loss.reason);
    (show(&document.root.content), document.losses.iter().map(loss).collect())
}

#[track_caller]
fn assert_reads(name: &str, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|&(text, expected)| {
        let (tree, losses) = outcome(&[(name, text)]);
        (tree != expected || !losses.is_empty())
            .then(|| format!("{text}\n  gives {tree} {losses:?}\n    not {expected}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}
