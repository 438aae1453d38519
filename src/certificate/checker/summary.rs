//! Reading a file of certificates, and saying what holds in it.

use super::case;
use super::record::{FORMAT, Record, VERSION};
use super::stop::Stop;
use super::verdicts::check;
use serde::Deserialize;

const DEEPEST_JSON: i64 = 5000;

#[derive(Default)]
pub struct Summary {
    pub lines: Vec<String>,
    pub verified: usize,
    pub rejected: usize,
}

fn read(text: &str) -> Result<Record, String> {
    let (mut depth, mut in_string, mut is_escaped) = (0, false, false);
    for byte in text.bytes() {
        in_string ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        depth += i64::from(!in_string)
            * (i64::from(b"[{".contains(&byte)) - i64::from(b"]}".contains(&byte)));
        if depth > DEEPEST_JSON {
            return Err("it is nested too deeply".into());
        }
    }
    let mut reader = serde_json::Deserializer::from_str(text);
    reader.disable_recursion_limit();
    match Record::deserialize(&mut reader)
        .and_then(|record| reader.end().map(|()| record))
        .map_err(|error| error.to_string())?
    {
        record if record.format == FORMAT && record.version == VERSION => Ok(record),
        record => Err(format!(
            "it is {} version {}, and this obelus reads {FORMAT} version {VERSION}",
            record.format, record.version
        )),
    }
}

/// Checks each claim of a record. If `verbose`, it also prints what it read.
pub fn recheck(text: &str, verbose: bool) -> Result<Summary, String> {
    stacker::grow(64 << 20, || {
        let (mut summary, mut others) = (Summary::default(), 0);
        for file in &read(text)?.files {
            let declarations = file
                .variables
                .iter()
                .map(ToString::to_string)
                .chain(file.definitions.iter().map(ToString::to_string));
            summary.lines.extend(declarations.filter(|_| verbose));
            for claim in &file.claims {
                let (count, outcome, detail) = match check(file, claim) {
                    Ok(()) => (&mut summary.verified, "verified", claim.verdict.clone()),
                    Err(Stop::Rejected(why)) => (&mut summary.rejected, "REJECTED", why),
                    Err(stop) => {
                        let need = if let Stop::Uncovered(need) | Stop::NoClause(need, _) = stop {
                            need
                        } else {
                            "more cases".into()
                        };
                        if claim.checkable && need != case::REGULAR_LIMIT {
                            (
                                &mut summary.rejected,
                                "REJECTED",
                                format!("marked as checkable, but needs {need}"),
                            )
                        } else {
                            (&mut others, "not covered", format!("needs {need}"))
                        }
                    }
                };
                *count += 1;
                summary.lines.push(format!("{outcome}: {}: {} ({detail})", file.name, claim.id));
                summary.lines.extend(verbose.then(|| format!("    {claim}")));
            }
        }
        summary.lines.push(format!(
            "{} verified, {} rejected, {others} not covered",
            summary.verified, summary.rejected
        ));
        // A name with a line break in it must not pass for a line of this report.
        summary.lines.iter_mut().for_each(|line| *line = line.replace(['\n', '\r'], " "));
        Ok(summary)
    })
}
