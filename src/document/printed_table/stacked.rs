//! Headings that name a variable once and give its values apart, rewritten as `rho = 0.5` over each column.

use super::cell::looks_numeric;
use super::heading::Names;
use super::rows::filled;
use crate::syntax::audit::Word;

pub fn flattened(rows: Vec<Vec<Word>>, names: &Names) -> Vec<Vec<Word>> {
    if !names.takes_every_column() {
        return rows;
    }
    let mut flat: Vec<Vec<Word>> = Vec::new();
    for row in rows {
        match flat.last().and_then(|upper| from_two_rows(upper, &row, names)) {
            Some(joined) => {
                flat.pop();
                flat.push(joined);
            }
            None => flat.push(from_a_corner(&row, names).unwrap_or(row)),
        }
    }
    flat
}

fn set(name: &Word, value: &Word, names: &Names) -> Word {
    let text = if value.text.is_empty() {
        String::new()
    } else {
        format!("{} = {}", name.text, names.stored(value).as_ref().unwrap_or(value).text)
    };
    Word { text, span: value.span }
}

fn are_values(cells: &[Word]) -> bool {
    filled(cells).next().is_some() && filled(cells).all(|cell| looks_numeric(&cell.text))
}

/// `c \ load`, with the values of `load` beside it.
fn from_a_corner(row: &[Word], names: &Names) -> Option<Vec<Word>> {
    let (corner, values) = row.split_first().filter(|(_, values)| are_values(values))?;
    let boxed = ["\\diagbox{", "\\backslashbox{"]
        .iter()
        .find_map(|open| corner.text.strip_prefix(open)?.strip_suffix('}'));
    let text = boxed.unwrap_or(&corner.text);
    let halves = ["}{", "\\backslash", "\\textbackslash", "\\", "/"]
        .iter()
        .flat_map(|mark| text.match_indices(mark));
    let mut halves = halves.map(|(at, mark)| {
        [&text[..at], &text[at + mark.len()..]]
            .map(|own| Word { text: own.trim().into(), span: corner.span })
    });
    let [down, across] =
        halves.find(|both| both.iter().all(|own| names.is_variable_column(own)))?;
    Some(
        std::iter::once(down)
            .chain(values.iter().map(|value| set(&across, value, names)))
            .collect(),
    )
}

/// `load` alone over a row of its values. To their left, each column is named in one of the two rows.
fn from_two_rows(upper: &[Word], lower: &[Word], names: &Names) -> Option<Vec<Word>> {
    let first =
        lower.iter().position(|cell| looks_numeric(&cell.text)).filter(|&first| first > 0)?;
    let (values, above) = (&lower[first..], upper.get(first..)?);
    let [across] = Vec::from_iter(filled(above))[..] else { return None };
    let name = |(upper, lower): (&Word, &Word)| match (upper.text.is_empty(), lower.text.is_empty())
    {
        (true, _) => Some(lower.clone()),
        (_, true) => Some(upper.clone()),
        _ => None,
    };
    let left = upper.iter().zip(&lower[..first]).map(name).collect::<Option<Vec<Word>>>()?;
    let fits = are_values(values)
        && names.is_variable_column(across)
        && left.iter().any(|own| names.is_variable_column(own));
    fits.then(|| {
        left.into_iter().chain(values.iter().map(|value| set(across, value, names))).collect()
    })
}
