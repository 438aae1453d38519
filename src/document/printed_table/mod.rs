//! A file of printed values as one claim for each cell.

mod cell;
mod doubts;
mod heading;
mod reader;
mod rows;

pub use doubts::Doubts;

use super::Skipped;
use crate::base::error::{Mistake, Parsed};
use crate::base::files::folder_of;
use crate::eval::Program;
use crate::syntax::audit::{Claim, Word};
use heading::Names;
use reader::Reader;

#[derive(Default)]
pub struct Cells {
    pub claims: Vec<(Claim, Doubts)>,
    pub skipped: Vec<Skipped>,
}

pub fn cells(program: &mut Program, file: &Word, table: &Claim) -> Parsed<Cells> {
    if table.fix.is_some() {
        return Err(Mistake::new(table.id.span, "a table takes no `fix:`")
            .with_help("state a known erratum as a claim of its own"));
    }
    let path = program.sources.get(file.span.source).folder.join(&file.text);
    let (_, text) = program
        .access
        .read(&path, &program.limits)
        .map_err(|message| Mistake::new(file.span, message))?;
    let source = program.sources.add(path.display().to_string(), folder_of(&path), text.clone());
    let names = Names::new(program, table);
    let Some((rows, delimiter)) = delimited(&text, source, &names) else {
        let message = "no row of this file has a heading that is a declared variable";
        return Err(Mistake::new(file.span, message));
    };
    let cells = Reader::new(&program.sources, table, &names, &rows, delimiter).read()?;
    if cells.claims.is_empty() {
        return Err(Mistake::new(file.span, "this file has no printed values under its heading"));
    }
    Ok(cells)
}

/// The rows under the delimiter that gives the earliest heading, and of those the widest.
fn delimited(text: &str, source: u32, names: &Names) -> Option<(Vec<Vec<Word>>, u8)> {
    let readings = rows::DELIMITERS.into_iter().filter_map(|delimiter| {
        let rows = rows::split(text, source, delimiter);
        let heading = rows.iter().find(|row| names.is_heading(row))?;
        let line = text[..heading[0].span.start as usize].matches('\n').count();
        Some(((line, std::cmp::Reverse(heading.len())), rows, delimiter))
    });
    readings.min_by_key(|(rank, ..)| *rank).map(|(_, rows, delimiter)| (rows, delimiter))
}
