//! LaTeX, Markdown and notebooks as one tree of blocks, sentences and formulas.

mod groups;
mod latex;
mod markdown;
mod math;
mod names;
mod notebook;
mod outline;
#[cfg(test)]
mod tests;
mod tex;
mod tree;

pub use {math::sides, tree::*};

use crate::base::error::Parsed;
use crate::base::files::{Access, folder_of};
use crate::base::limits::Limits;
use crate::base::source::Sources;
use outline::Outline;
use std::path::Path;
use tex::Expander;

enum Format {
    Latex,
    Markdown,
    Notebook,
}

impl Format {
    fn by_ending(path: &Path) -> Option<Format> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "tex" | "ltx" | "latex" | "rnw" | "rtex" => Some(Format::Latex),
            "md" | "markdown" | "mdx" | "myst" | "rmd" | "qmd" | "jmd" => Some(Format::Markdown),
            "ipynb" => Some(Format::Notebook),
            _ => None,
        }
    }

    fn by_content(text: &str) -> Format {
        let marks = ["\\documentclass", "\\begin{document}", "\\begin{equation", "\\begin{align}"];
        if text.trim_start().starts_with('{') && text.contains("\"cell_type\"") {
            Format::Notebook
        } else if marks.iter().any(|mark| text.contains(mark)) {
            Format::Latex
        } else {
            Format::Markdown
        }
    }
}

/// Whether the file's ending is that of a format that is read.
pub fn is_document(path: &Path) -> bool {
    Format::by_ending(path).is_some()
}

/// Reads a document, with the files that it includes. It fails only if no part can be read.
pub fn read(
    sources: &mut Sources,
    access: &Access,
    limits: Limits,
    path: &Path,
    text: String,
) -> Parsed<Document> {
    let format = Format::by_ending(path).unwrap_or_else(|| Format::by_content(&text));
    let mut expander = Expander::new(sources, access, limits, folder_of(path));
    let mut outline = Outline::default();
    match format {
        Format::Latex => latex::read(&mut expander, &mut outline, path, text),
        Format::Markdown => markdown::read_file(&mut expander, &mut outline, path, text),
        Format::Notebook => notebook::read(&mut expander, &mut outline, path, text)?,
    }
    let mut losses = expander.losses;
    losses.sort_by_key(|loss| (loss.span.source, loss.span.start));
    losses.dedup_by(|a, b| a.span == b.span && a.reason == b.reason);
    Ok(Document { displays: outline.displays, root: outline.finish(), losses })
}
