//! The ways in which an edit might be written into the user's text, plainest first.
//! None is trusted: `patch` reads each back.

use crate::base::source::Span;
use crate::syntax::latex::to_latex;
use crate::syntax::tree::{Expr, Node};
use std::ops::Range;

/// New text for a range of a source.
pub struct Splice {
    pub range: Range<usize>,
    pub text: String,
}

const SIGNS: [char; 4] = ['+', '-', '−', '–'];

/// Changes only the sign before one term of a sum.
pub fn flipped_sign(source: &str, sum: &Expr, position: usize) -> Option<Splice> {
    let Node::Sum(terms) = &sum.node else { return None };
    let (term, start) = (&terms[position], terms[position].expr.span.start as usize);
    let from = position.checked_sub(1).map_or(sum.span.start, |last| terms[last].expr.span.end);
    let text = match (term.inverted, position) {
        (false, _) => "-",
        (true, 0) => "",
        (true, _) => "+",
    };
    let range = match source.get(from as usize..start)?.rmatch_indices(SIGNS).next() {
        Some((at, sign)) => from as usize + at..from as usize + at + sign.len(),
        None => start..start,
    };
    kept_apart(source, range, text, sum.span.latex)
}

/// Writes `new` in place of `old`, in the notation of the old.
pub fn replacements(source: &str, old: Span, parent: Option<&Expr>, new: &Expr) -> Vec<Splice> {
    let (Some(lead), Some(own)) = (source.get(..old.start as usize), source.get(old.range()))
    else {
        return Vec::new();
    };
    let body = if old.latex { to_latex(new) } else { new.to_string() };
    let has_decimal_comma = own.contains("{,}") && old.latex && !own.contains('.');
    let mut texts = Vec::from_iter(has_decimal_comma.then(|| body.replace('.', "{,}")));
    if old.latex && is_bare_argument(source, old, parent) {
        let is_single = body.len() == 1 && !ends_with_command(lead);
        texts.extend(is_single.then(|| body.clone()));
        texts.push(format!("{{{body}}}"));
    } else {
        texts.push(body.clone());
        if old.latex {
            texts.extend([format!(" \\cdot {body}"), format!("{body} \\cdot ")]);
            texts.push(format!(" \\cdot {body} \\cdot "));
        }
        texts.push(format!("({body})"));
    }
    // A minus sign takes the place of a plus sign before it.
    let plus = lead.trim_end().strip_suffix('+').zip(body.strip_prefix('-'));
    let merged = plus.map(|(before, rest)| Splice {
        range: before.len()..old.end as usize,
        text: format!("-{}{rest}", &lead[before.len() + 1..]),
    });
    let spliced = texts.iter().filter_map(|text| kept_apart(source, old.range(), text, old.latex));
    merged.into_iter().chain(spliced).collect()
}

/// Whether TeX takes the one token at `old` as an argument, as in `x^2` or `\frac12`.
fn is_bare_argument(source: &str, old: Span, parent: Option<&Expr>) -> bool {
    const TAKERS: [&str; 7] =
        ["\\frac", "\\tfrac", "\\dfrac", "\\binom", "\\tbinom", "\\dbinom", "\\sqrt"];
    let (lead, trail) = (source[..old.start as usize].trim_end(), &source[old.end as usize..]);
    let is_braced = lead.ends_with('{') && trail.trim_start().starts_with('}');
    let is_taken = parent
        .and_then(|parent| source.get(parent.span.range()))
        .is_some_and(|text| TAKERS.iter().any(|command| text.starts_with(command)));
    let is_last_or_first = ends_with_command(lead)
        || parent.is_some_and(|parent| parent.span.end == old.end && parent.children().len() == 2);
    !is_braced && (lead.ends_with(['^', '_']) || is_taken && is_last_or_first)
}

fn ends_with_command(text: &str) -> bool {
    let before = text.trim_end_matches(|sign: char| sign.is_ascii_alphabetic());
    before.len() < text.len() && before.ends_with('\\')
}

/// The splice with blanks where it would run into its neighbours. None if two signs would meet.
fn kept_apart(source: &str, range: Range<usize>, text: &str, is_latex: bool) -> Option<Splice> {
    let (lead, trail) = (source.get(..range.start)?, source.get(range.end..)?);
    let follows_operator = lead.trim_end().ends_with(SIGNS)
        || lead.trim_end().ends_with(['*', '/'])
        || ["\\cdot", "\\times"].iter().any(|sign| lead.trim_end().ends_with(sign));
    if follows_operator && text.starts_with(SIGNS) {
        return None;
    }
    let text = if lead.ends_with(' ') { text.trim_start() } else { text };
    let text = if trail.starts_with(' ') { text.trim_end() } else { text };
    let blank = |left: &str, right: &str| {
        let joins = match is_latex {
            true => ends_with_command(left) && right.starts_with(char::is_alphabetic),
            false => {
                let is_word = |sign: char| sign.is_alphanumeric() || sign == '_';
                left.ends_with('!') && right.starts_with('=')
                    || left.ends_with(is_word) && right.starts_with(is_word)
            }
        };
        if joins { " " } else { "" }
    };
    let text = match text {
        "" => blank(lead, trail).to_owned(),
        _ => format!("{}{text}{}", blank(lead, text), blank(text, trail)),
    };
    Some(Splice { range, text })
}
