//! A file of printed values as one claim for each cell.

mod cell;
mod doubts;
mod heading;
mod hidden;
mod number;
mod reader;
mod rows;
mod scales;
mod spaced;
mod stacked;
mod tabular;
mod transposed;
mod workbook;

pub use doubts::Doubts;

use super::Skipped;
use crate::base::decode::decode;
use crate::base::error::{Mistake, Parsed};
use crate::base::files::{folder_of, unreadable};
use crate::eval::Program;
use crate::syntax::audit::{Claim, Word};
use heading::Names;
use reader::Reader;
use rows::Block;
use workbook::Sheet;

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
    let unread = |cause: String| Mistake::new(file.span, unreadable(&path, &cause));
    let bytes = program
        .access
        .read_bytes(&path, &program.limits)
        .map_err(|message| Mistake::new(file.span, message))?;
    let is_workbook = workbook::is_workbook(&bytes);
    let sheets = match is_workbook {
        true => workbook::sheets(&bytes, &program.limits).map_err(unread)?,
        false => vec![Sheet {
            name: String::new(),
            text: decode(&bytes).map_err(unread)?,
            stored: Default::default(),
        }],
    };
    let (mut cells, mut has_heading) = (Cells::default(), false);
    for (number, sheet) in sheets.iter().enumerate() {
        let name = if sheets.len() > 1 {
            format!("{}[{}]", path.display(), sheet.name)
        } else {
            path.display().to_string()
        };
        let source = program.sources.add(name, folder_of(&path), sheet.text.clone());
        let id = Word {
            text: if number == 0 {
                table.id.text.clone()
            } else {
                format!("{}.s{}", table.id.text, number + 1)
            },
            ..table.id
        };
        let table = &Claim { id, ..table.clone() };
        let names = Names::new(program, table, &sheet.stored);
        let blocks = blocks(&sheet.text, source, &names, is_workbook)?;
        for block in &blocks {
            if let Some(reason) = why_unread(block, &names, blocks.len() * sheets.len() == 1) {
                let span = block.rows.first().map_or(file.span, |row| row[0].span);
                cells.skipped.push(Skipped {
                    id: table.id.text.clone(),
                    span,
                    reason: reason.into(),
                });
                continue;
            }
            block.refusal.clone().map_or(Ok(()), Err)?;
            let found = Reader::new(&program.sources, table, &names, block).read()?;
            cells.claims.extend(found.claims);
            cells.skipped.extend(found.skipped);
            has_heading = true;
        }
    }
    cells.number_repeated_ids();
    if !has_heading {
        return Err(Mistake::new(
            file.span,
            "no row of this file has a heading that is a declared variable, with the claim's column",
        ));
    }
    if cells.claims.is_empty() {
        return Err(Mistake::new(file.span, "this file has no printed values under its heading"));
    }
    Ok(cells)
}

impl Cells {
    /// In LaTeX, several rows may share a line.
    fn number_repeated_ids(&mut self) {
        let mut counts = std::collections::HashMap::new();
        for (Claim { id, .. }, _) in &mut self.claims {
            let count = *counts.entry(id.text.clone()).and_modify(|count| *count += 1).or_insert(1);
            id.text += &if count > 1 { format!("-{count}") } else { String::new() };
        }
    }
}

/// A table that is alone in its file and lacks the claim's column is left for the reader to refuse.
fn why_unread(block: &Block, names: &Names, is_alone: bool) -> Option<&'static str> {
    let mut headings = block.rows.iter().filter(|row| names.is_heading(row)).peekable();
    if headings.peek().is_none() {
        return Some(
            "this table has no heading that is a declared variable, or is hidden or of a kind that is not read",
        );
    }
    let is_wanted = is_alone
        || names.takes_every_column()
        || headings.flatten().any(|cell| names.is_printed_column(cell));
    (!is_wanted).then_some("this table has no column that the claim names")
}

fn blocks(text: &str, source: u32, names: &Names, is_workbook: bool) -> Parsed<Vec<Block>> {
    let blocks = if is_workbook {
        vec![Block::new(rows::split(text, source, b'\t'), b'\t')]
    } else if tabular::is_tabular(text) {
        tabular::blocks(text, source)
    } else {
        vec![of_plain_text(text, source, names)?]
    };
    Ok(blocks.into_iter().map(|block| arranged(block, names)).collect())
}

/// With one heading over each column.
fn arranged(block: Block, names: &Names) -> Block {
    let block = transposed::turned(block, names);
    Block { rows: stacked::flattened(block.rows, names), ..block }
}

/// Under the delimiter that gives a heading with values: the earliest, and of those the widest.
fn of_plain_text(text: &str, source: u32, names: &Names) -> Parsed<Block> {
    let rank = |block: &Block| {
        let rows = stacked::flattened(block.rows.clone(), names);
        let place = rows.iter().position(|row| names.is_heading(row))?;
        let has_values = |row: &Vec<Word>| {
            row.len() > 1 && row.iter().any(|cell| cell::looks_numeric(&cell.text))
        };
        let line = text[..rows[place][0].span.start as usize].matches('\n').count();
        Some((
            !rows[place + 1..].iter().any(has_values),
            line,
            std::cmp::Reverse(rows[place].len()),
        ))
    };
    let delimited = rows::DELIMITERS
        .map(|delimiter| Block::new(rows::split(text, source, delimiter), delimiter));
    let best = delimited
        .into_iter()
        .filter_map(|block| Some((rank(&block)?, block)))
        .min_by_key(|(rank, _)| *rank);
    let spaced = || Ok(Block::new(spaced::rows(text, source, names)?, b' '));
    match best {
        Some(((false, ..), block)) => Ok(block),
        Some((_, block)) => {
            Ok(spaced().ok().filter(|own| matches!(rank(own), Some((false, ..)))).unwrap_or(block))
        }
        None => spaced(),
    }
}
