//! Tables whose headings run down the first column.

use super::cell::{is_blank, looks_numeric};
use super::heading::Names;
use super::rows::{Block, filled};
use crate::base::error::Mistake;
use crate::syntax::audit::Word;

/// The table with its columns as rows, if a variable heads its first row of numbers, a name each
/// other one, and they are all as long.
pub fn turned(mut block: Block, names: &Names) -> Block {
    let has_numbers =
        |row: &Vec<Word>| row.len() > 2 && row[1..].iter().any(|cell| looks_numeric(&cell.text));
    let Some(first) = block.rows.iter().position(has_numbers) else { return block };
    let count = block.rows[first..].iter().take_while(|row| has_numbers(row)).count();
    let (body, rest) = block.rows[first..].split_at(count);
    let is_line = |row: &Vec<Word>| {
        row.len() == body[0].len() && !is_blank(&row[0]) && !looks_numeric(&row[0].text)
    };
    let is_printed =
        |row: &Vec<Word>| names.takes_every_column() || names.is_printed_column(&row[0]);
    let fits = names.is_variable_column(&body[0][0])
        && 2 * body[0].iter().filter(|cell| looks_numeric(&cell.text)).count()
            > filled(&body[0][1..]).count()
        && body.iter().all(is_line)
        && body[1..].iter().any(is_printed)
        && block.rows[..first].iter().chain(rest).all(|row| filled(row).count() == 1);
    if fits {
        let words = filled(&body[0][1..]).find(|cell| !looks_numeric(&cell.text));
        let doubt = words.map(|cell| Mistake::new(cell.span, "this may head a column of units"));
        block.doubt = block.doubt.take().or(doubt);
        let column = |place: usize| body.iter().map(|row| row[place].clone()).collect();
        let columns: Vec<Vec<Word>> = (0..body[0].len()).map(column).collect();
        // A note that starts with its mark must not pass for values.
        let notes = block.rows[first + count..]
            .iter_mut()
            .flatten()
            .filter(|cell| looks_numeric(&cell.text));
        notes.for_each(|cell| cell.text.insert_str(0, "note "));
        block.rows.splice(first..first + count, columns);
        block.is_turned = true;
    }
    block
}
