//! A CSV file of inputs and outputs, under a heading that names them.

use super::{Input, Output, Outputs, Sample, number, rows};
use crate::analysis::binary::FloatType;
use crate::base::error::{Error, Mistake, Parsed};
use crate::base::limits::Limits;
use crate::base::source::Sources;
use crate::syntax::audit::Word;
use crate::syntax::plain;
use std::path::{Path, PathBuf};

/// Which cells of a row are read, and how.
struct Columns {
    count: usize,
    inputs: Vec<(usize, String)>,
    output: usize,
    float: FloatType,
    has_decimal_comma: bool,
}

/// The columns under `known` names are the inputs. The outputs are under `column`, or else in the
/// one other column that has a heading.
pub fn read(
    name: &Path,
    text: String,
    known: &[String],
    column: Option<&str>,
    float: FloatType,
) -> Result<Outputs, Error> {
    let mut sources = Sources::default();
    let source = sources.add(name.display().to_string(), PathBuf::new(), text);
    let text = &sources.get(source).text;
    let (mut rows, delimiter) = rows::read(text, source);
    let no_outputs =
        || Error::input(format!("`{}` has no outputs under a heading", name.display()));
    let heading = rows.next().ok_or_else(no_outputs)?;
    let (inputs, output) =
        roles(&heading, known, column).map_err(|mistake| mistake.located(&sources))?;
    let columns = Columns {
        count: heading.len(),
        inputs,
        output,
        float,
        has_decimal_comma: delimiter != b',',
    };
    let (samples, digits): (Vec<_>, Vec<_>) =
        rows.map(|row| columns.sample(&row, &sources)).unzip();
    if samples.is_empty() {
        return Err(no_outputs());
    }
    let is_read =
        |place: usize| place == output || columns.inputs.iter().any(|(own, _)| *own == place);
    let unread = heading
        .into_iter()
        .enumerate()
        .filter(|(place, cell)| !is_read(*place) && !cell.text.is_empty());
    let unread_columns = unread.map(|(_, cell)| cell.text).collect();
    let names = columns.inputs.into_iter().map(|(_, name)| name).collect();
    Ok(Outputs {
        names,
        float,
        samples,
        printed_digits: digits.into_iter().max().flatten(),
        unread_columns,
    })
}

/// The place and name of each input, and the place of the output.
fn roles(
    heading: &[Word],
    known: &[String],
    column: Option<&str>,
) -> Parsed<(Vec<(usize, String)>, usize)> {
    let whole = heading[0].span.to(heading[heading.len() - 1].span);
    let (mut inputs, mut others) = (Vec::<(usize, String)>::new(), Vec::new());
    for (place, cell) in heading.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty()) {
        let parsed = plain::expression(&cell.text, cell.span.source, &Limits::DEFAULT).ok();
        let name = parsed.as_ref().and_then(|expr| expr.as_name());
        match name.filter(|name| known.iter().any(|own| own == name) && column != Some(&cell.text))
        {
            Some(name) if inputs.iter().any(|(_, own)| own == name) => {
                return Err(Mistake::new(cell.span, format!("`{name}` heads two columns")));
            }
            Some(name) => inputs.push((place, name.into())),
            None if column.is_none_or(|column| column == cell.text) => others.push(place),
            None => {}
        }
    }
    let choose = "name the column of outputs with --column";
    match (others.as_slice(), column) {
        _ if inputs.is_empty() => Err(Mistake::new(whole, "no heading is a name in the expression")
            .with_help("the first row names the columns, as in `x,output`, with commas, semicolons, tabs or spaces between")),
        ([only], _) => Ok((inputs, *only)),
        ([], Some(column)) => Err(Mistake::new(whole, format!("no column is headed `{column}`"))),
        ([], None) => Err(Mistake::new(whole, "every column is an input").with_help(choose)),
        ([_, second, ..], Some(column)) => Err(Mistake::new(heading[*second].span, format!("`{column}` heads two columns"))),
        (_, None) => Err(Mistake::new(whole, "several columns may hold the outputs").with_help(choose)),
    }
}

impl Columns {
    /// A row, and the digits of its output.
    fn sample(&self, row: &[Word], sources: &Sources) -> (Sample, Option<usize>) {
        self.read(row).unwrap_or_else(|mistake| {
            let as_written = |(place, _): &(usize, String)| Input {
                exact: None,
                label: row.get(*place).map_or(String::new(), |cell| cell.text.clone()),
            };
            let inputs = self.inputs.iter().map(as_written).collect();
            (
                Sample {
                    inputs,
                    output: Output::Float(f64::NAN),
                    mistake: Some(mistake.located(sources)),
                },
                None,
            )
        })
    }

    fn read(&self, row: &[Word]) -> Parsed<(Sample, Option<usize>)> {
        if row.len() != self.count {
            let cells = crate::base::counted(row.len(), "cell");
            let span = row[0].span.to(row[row.len() - 1].span);
            return Err(Mistake::new(
                span,
                format!("this row has {cells}, and the heading {}", self.count),
            ));
        }
        let number = |place: usize| {
            number::read(&row[place].text, self.float, self.has_decimal_comma)
                .ok_or_else(|| Mistake::new(row[place].span, "this is not a floating-point number"))
        };
        let inputs =
            self.inputs.iter().map(|(place, _)| Ok(Input::of(self.float, number(*place)?.value)));
        let (inputs, output) = (inputs.collect::<Parsed<_>>()?, number(self.output)?);
        Ok((Sample { inputs, output: Output::Float(output.value), mistake: None }, output.digits))
    }
}
