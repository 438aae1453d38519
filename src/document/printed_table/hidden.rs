//! What a LaTeX file does not print, as blanks, so that places stay as they are.

use std::ops::Range;

/// The text without its comments, and without what `\iffalse` or a `comment` hides.
pub fn printed_part(text: &str) -> String {
    let mut text: String = text.split_inclusive('\n').map(without_comment).collect();
    for range in hidden_parts(&text) {
        let blanks: String = blanked(&text[range.clone()]).collect();
        text.replace_range(range, &blanks);
    }
    text
}

/// A part that nothing closes hides nothing.
fn hidden_parts(text: &str) -> Vec<Range<usize>> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    let hides_comments = !text.contains("\\includecomment{comment}");
    for (at, _) in text.match_indices('\\') {
        let rest = &text[at + 1..];
        let name =
            &rest[..rest.find(|sign: char| !sign.is_ascii_alphabetic()).unwrap_or(rest.len())];
        let name = ["begin{comment}", "end{comment}"]
            .into_iter()
            .find(|own| rest.starts_with(own))
            .unwrap_or(name);
        match (name, depth) {
            ("begin{comment}", 0) if hides_comments => (start, depth) = (at, 1),
            ("iffalse", 0) if is_executed(&text[..at]) => (start, depth) = (at, 1),
            ("fi" | "else" | "end{comment}", 1) => {
                parts.push(start..at + 1 + name.len());
                depth = 0;
            }
            ("fi", 2..) => depth -= 1,
            (_, 1..) if name.starts_with("if") && !["iff", "ifthenelse"].contains(&name) => {
                depth += 1
            }
            _ => {}
        }
    }
    parts
}

/// Not so in `\let\ifdraft\iffalse`, a definition or `\verb`.
fn is_executed(before: &str) -> bool {
    let before = before.trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with('\n') || before.ends_with("\\\\")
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
        let shown = |text| printed_part(text).replace([' ', '\n'], "");
        assert_eq!(shown("a\n\\iffalse b \\ifx c\\fi é \\else d % e\n"), "ad");
        assert_eq!(shown("a \\begin{comment} b \\end{comment} c"), "ac");
        for kept in ["\\let\\ifdraft\\iffalse{}a\\fi", "\\iffalse{}a\\final"] {
            assert_eq!(shown(kept), kept);
        }
    }
}
