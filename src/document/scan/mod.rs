//! Judging a LaTeX or Markdown document as it stands. `docs/scan.md` gives the rules.

mod alarm;
mod chains;
mod draft;
mod formats;
mod formulas;
mod knowledge;
mod pieces;
mod reading;
mod segments;
mod setting;
mod tex;
mod trial;
mod vocabulary;

use super::{Loader, Skipped};
use crate::base::error::{Error, Parsed};
use crate::base::files::{Access, folder_of};
use crate::base::source::Sources;
use crate::eval::Declarations;
use crate::judge::{Judgement, repair::Suggestion};
use crate::syntax::audit::Claim;
use chains::Chain;
use pieces::Piece;
use std::collections::BTreeSet;
use std::path::Path;

pub struct Judged {
    pub claim: Claim,
    pub judgement: Judgement,
    pub suggestions: Vec<Suggestion>,
    /// What the document declared for it.
    declarations: Declarations,
}

#[derive(Default)]
pub struct Scan {
    pub name: String,
    pub sources: Sources,
    pub judged: Vec<Judged>,
    /// The relations taken as definitions and ranges.
    pub taken: Vec<Skipped>,
    pub skipped: Vec<Skipped>,
    pub displays: usize,
    /// The displays in which every formula and condition was parsed.
    pub displays_read: usize,
    context: Declarations,
}

fn pieces(
    loader: &mut Loader,
    own_folder: &Access,
    path: &Path,
    text: String,
) -> Parsed<Vec<Piece>> {
    let ending = path.extension().map(|ending| ending.to_string_lossy().to_lowercase());
    let is_latex = match ending.as_deref() {
        Some("tex" | "ltx" | "latex") => true,
        Some("md" | "markdown") => false,
        _ => ["\\documentclass", "\\begin{document}", "\\begin{equation", "\\begin{align}"]
            .iter()
            .any(|mark| text.contains(mark)),
    };
    if is_latex {
        return pieces::of_latex(
            &tex::Expander::new(&mut loader.sources, own_folder, loader.limits)
                .document(path, text)?,
        );
    }
    let source = loader.sources.add(path.display().to_string(), folder_of(path), text);
    let mut pieces = pieces::of_markdown(&loader.sources.get(source).text, source);
    let mut expander = tex::Expander::new(&mut loader.sources, own_folder, loader.limits);
    for piece in &mut pieces {
        if let Piece::Math { tokens, .. } = piece {
            *tokens = expander.expand(std::mem::take(tokens))?;
        }
    }
    Ok(pieces)
}

/// Scans a document that may include files under `own_folder`, in the context that `loader` holds.
pub fn scan(
    mut loader: Loader,
    own_folder: &Access,
    path: &Path,
    text: String,
    seed: u64,
) -> Result<Scan, Error> {
    let pieces = pieces(&mut loader, own_folder, path, text)
        .map_err(|mistake| mistake.located(&loader.sources))?;
    let (outline, context) = (formulas::Outline::of(pieces), loader.program()?);
    if outline.formulas.is_empty() {
        return Err(Error::input(format!("`{}` has no mathematics to scan", path.display())).with_help("obelus reads what stands in `$...$`, `$$...$$`, `\\[...\\]` and LaTeX's equation environments"));
    }
    let vocabulary = vocabulary::Vocabulary::of(&outline.formulas, &context);
    let chains: Vec<Chain> = outline
        .formulas
        .iter()
        .map(|formula| Chain::of(formula, &vocabulary, &context.limits))
        .collect();
    let unread = chains.iter().filter(|chain| !chain.is_read() || !chain.has_clear_conditions);
    let unread: BTreeSet<usize> =
        unread.flat_map(|chain| chain.formula.displays.iter().copied()).collect();
    let scan = Scan {
        name: path.display().to_string(),
        sources: context.sources.clone(),
        displays: outline.displays,
        displays_read: outline.displays - unread.len(),
        context: context.declarations.clone(),
        ..Scan::default()
    };
    let (knowledge, counts) = Default::default();
    let mut reader = reading::Reader {
        context: &context,
        sentences: &outline.sentences,
        seed,
        knowledge,
        scan,
        counts,
    };
    reader.read(&chains);
    Ok(reader.scan)
}
