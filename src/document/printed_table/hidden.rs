//! What a LaTeX file does not print, as blanks, so that places stay as they are.

use std::ops::Range;

/// The text without its comments, and without what `\iffalse` or a `comment` hides.
/// Also gives the place of each table that is so hidden.
pub fn printed_part(text: &str) -> (String, Vec<usize>) {
    let mut text: String = text.split_inclusive('\n').map(without_comment).collect();
    let mut tables = Vec::new();
    for range in hidden_parts(&text) {
        let part = &text[range.clone()];
        tables.extend((part.contains("tabular") || part.contains("table}")).then_some(range.start));
        let blanks: String = blanked(part).collect();
        text.replace_range(range, &blanks);
    }
    (text, tables)
}

/// A part that nothing closes hides nothing.
fn hidden_parts(text: &str) -> Vec<Range<usize>> {
    let (mut parts, mut start, mut depth, mut is_comment) = (Vec::new(), 0, 0, false);
    let hides_comments = !text.contains("\\includecomment{comment}");
    for (at, _) in text.match_indices('\\') {
        let rest = &text[at + 1..];
        let name =
            &rest[..rest.find(|sign: char| !sign.is_ascii_alphabetic()).unwrap_or(rest.len())];
        let name = ["begin{comment}", "end{comment}"]
            .into_iter()
            .find(|own| rest.starts_with(own))
            .unwrap_or(name);
        // One with arguments, as `\iftoggle{long}` has, takes no `\fi`.
        let is_conditional =
            || name.starts_with("if") && name != "iff" && !rest[name.len()..].starts_with('{');
        match (name, depth, is_comment) {
            ("begin{comment}", 0, _) if hides_comments => {
                (start, depth, is_comment) = (at, 1, true)
            }
            ("iffalse", 0, _) if is_executed(&text[..at]) => {
                (start, depth, is_comment) = (at, 1, false)
            }
            ("fi" | "else", 1, false) | ("end{comment}", 1, true) => {
                parts.push(start..at + 1 + name.len());
                depth = 0;
            }
            ("fi", 2.., false) => depth -= 1,
            (_, 1.., false) if is_conditional() => depth += 1,
            _ => {}
        }
    }
    parts
}

/// Not so in `\let\ifdraft\iffalse`, a definition or `\verb`.
fn is_executed(before: &str) -> bool {
    let near = &before[before.floor_char_boundary(before.len().saturating_sub(200))..];
    let line = near.rsplit('\n').next().unwrap_or("");
    !["\\let", "def\\", "command", "environment", "\\verb"].iter().any(|own| line.contains(own))
}

fn blanked(text: &str) -> impl Iterator<Item = char> {
    text.bytes().map(|own| if own == b'\n' { '\n' } else { ' ' })
}

fn without_comment(line: &str) -> String {
    let is_comment = |at: &usize| {
        (line[..*at].len() - line[..*at].trim_end_matches('\\').len()).is_multiple_of(2)
    };
    match line.match_indices('%').map(|(at, _)| at).find(is_comment) {
        Some(at) => line[..at].chars().chain(blanked(&line[at..])).collect(),
        None => line.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_closed_conditional_that_is_executed_hides_text() {
        let shown = |text| printed_part(text).0.replace([' ', '\n'], "");
        assert_eq!(shown("a\n\\iffalse b \\ifx c\\fi é \\else d % e\n"), "ad");
        assert_eq!(shown("a \\begin{comment} b \\end{comment} c"), "ac");
        assert_eq!(shown("\\hline\\iffalse\\iftoggle{a}{b}{c}\\fi d\\fi"), "\\hlined\\fi");
        for kept in ["\\let\\ifdraft\\iffalse{}a\\fi", "\\iffalse{}a\\final"] {
            assert_eq!(shown(kept), kept);
        }
    }
}
