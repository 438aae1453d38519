//! The text of one cell: its markup, its marks and its words.

use crate::syntax::audit::Word;
use crate::syntax::names::{superscript_digit, typed};

/// Pairs that change how a cell looks, and not what it says.
const MARKUP: [(&str, &str); 21] = [
    ("*", "*"),
    ("_", "_"),
    ("`", "`"),
    ("$", "$"),
    ("\\(", "\\)"),
    ("<b>", "</b>"),
    ("<i>", "</i>"),
    ("\\textbf{", "}"),
    ("\\mathbf{", "}"),
    ("\\boldsymbol{", "}"),
    ("\\bm{", "}"),
    ("\\textit{", "}"),
    ("\\emph{", "}"),
    ("\\underline{", "}"),
    ("{\\bf ", "}"),
    ("{\\bfseries ", "}"),
    ("\\bfseries", ""),
    ("\\bf ", ""),
    ("\\num{", "}"),
    ("\\text{", "}"),
    ("{", "}"),
];

/// Other spellings of the signs in a number.
const SPELLINGS: [(&str, &str); 21] = [
    ("{,}", ","),
    ("\\,", " "),
    ("\\%", "%"),
    ("\\times", "*"),
    ("\\cdot", "*"),
    ("\\dfrac", "\\frac"),
    ("\\tfrac", "\\frac"),
    ("$", ""),
    ("\\phantom{0}", ""),
    ("\\phantom{00}", ""),
    ("\\phantom{-}", ""),
    ("\\!", ""),
    ("½", " 1/2"),
    ("⅓", " 1/3"),
    ("⅔", " 2/3"),
    ("¼", " 1/4"),
    ("¾", " 3/4"),
    ("⅛", " 1/8"),
    ("⅜", " 3/8"),
    ("⅝", " 5/8"),
    ("⅞", " 7/8"),
];

pub fn without_markup(mut text: &str) -> &str {
    loop {
        text = text.trim();
        let inner = |(open, close): &(&str, &str)| text.strip_prefix(open)?.strip_suffix(close);
        match MARKUP.iter().find_map(inner) {
            Some(inner) => text = inner,
            None => return text,
        }
    }
}

/// Whether a cell says that it has no value.
pub fn is_blank(cell: &Word) -> bool {
    cell.text.chars().all(|sign| "-—.…*:⋮⋯".contains(sign))
        || [
            "n/a",
            "na",
            "n.a.",
            "\\ldots",
            "\\dots",
            "\\cdots",
            "\\vdots",
            "\\ddots",
            "\\textemdash",
            "\\textendash",
        ]
        .contains(&cell.text.to_lowercase().as_str())
}

/// Whether a cell stands for the one above it.
pub fn is_ditto(cell: &Word) -> bool {
    ["", "\"", "″", "〃", "''", "do.", "ditto"].contains(&cell.text.as_str())
}

pub fn has_word(text: &str) -> bool {
    text.split([' ', ':']).any(|word| word.len() > 2 && word.chars().all(char::is_alphabetic))
}

/// Whether a cell starts with one of these words.
pub fn starts_with_any(cell: &Word, words: &[&str]) -> bool {
    let first = cell.text.split(|sign: char| !sign.is_alphabetic()).next().unwrap_or("");
    words.contains(&first.to_lowercase().as_str())
}

/// A number without the mark of a footnote after it. A raised digit may be a power, and so stays.
pub fn without_footnote(text: &str) -> &str {
    let is_mark = |sign: char| "*†‡§¶ᵃᵇᶜᵈᵉ".contains(sign);
    let is_note = |note: &str| {
        let note = note.trim_matches(['{', '}', '$']);
        ["\\dagger", "\\ddagger", "\\dag", "\\ast", "\\star", "a", "b", "c", "d"].contains(&note)
            || !note.is_empty() && note.chars().all(is_mark)
    };
    let raised = ["^", "\\tnote", "\\textsuperscript"]
        .iter()
        .find_map(|mark| text.rsplit_once(mark).filter(|(_, note)| is_note(note)));
    // A note that may change the number stays, and so makes the cell unreadable.
    let is_harmless = |note: &str| {
        note.strip_suffix('}').is_some_and(|words| {
            words.chars().all(|sign| sign.is_alphabetic() || " .,;".contains(sign))
                && !names_a_scale(words)
        })
    };
    let raised = raised.or(text.split_once("\\footnote{").filter(|(_, note)| is_harmless(note)));
    let text = text.strip_suffix("\\footnotemark").unwrap_or(text);
    raised.map_or(text, |(number, _)| number).trim_end_matches(is_mark)
}

/// Whether a digit comes before any word. Such a cell is read or refused, never passed over.
pub fn looks_numeric(text: &str) -> bool {
    let (mut in_command, mut in_tag) = (false, false);
    for sign in text.chars() {
        if sign.is_numeric() {
            return true;
        } else if sign.is_alphabetic() && !in_command && !in_tag {
            return false;
        }
        in_command = sign == '\\' || in_command && sign.is_alphabetic();
        in_tag = sign == '<' || in_tag && sign != '>';
    }
    false
}

const SCALES: [&str; 12] = [
    "%", "‰", "percent", "permil", "ppm", "hundred", "thousand", "million", "billion", "10^",
    "*10", "x10",
];

/// The value in a setting such as `x = 10%` is no scale.
pub fn names_a_scale(text: &str) -> bool {
    let text = plain(text).to_lowercase();
    let mut parts = text.split('=');
    let first = parts.next().unwrap_or("");
    let later = parts.map(|part| {
        part.trim_start()
            .split_once(' ')
            .map_or("", |(_, rest)| rest)
            .trim_start_matches(['%', '*'])
    });
    let has_sign = |part: &str| {
        part.contains("1e") || SCALES.iter().any(|sign| part.replace(' ', "").contains(sign))
    };
    std::iter::once(first).chain(later).any(has_sign)
}

/// The text in ASCII, with `\frac{a}{b}` as ` a/b` and a raised exponent after `^`.
pub fn plain(text: &str) -> String {
    let raised = |sign| superscript_digit(sign).or((sign == '⁻').then_some('-'));
    let (mut ascii, mut is_raised) = (String::new(), false);
    for sign in text.chars() {
        let was_raised = std::mem::replace(&mut is_raised, raised(sign).is_some());
        if is_raised != was_raised {
            ascii.push(if is_raised { '^' } else { ' ' });
        }
        ascii.push(raised(sign).unwrap_or(if sign.is_whitespace() { ' ' } else { typed(sign) }));
    }
    let text = SPELLINGS.iter().fold(ascii, |text, (old, new)| text.replace(old, new));
    let slashed = || {
        let (whole, parts) = text.split_once("\\frac{")?;
        let (top, bottom) = parts.strip_suffix('}')?.split_once("}{")?;
        (!top.trim().contains(' ')).then(|| format!("{whole} {top}/{bottom}"))
    };
    slashed().as_deref().unwrap_or(&text).trim().into()
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|digit| digit.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_is_told_from_the_value_of_a_setting() {
        for text in [
            "Blocking (in \\%) for $x = 8$",
            "For x = 8, in per cent",
            "V (1e-3)",
            "Errors in 1e-3",
            "V (×10⁻³)",
            "(in thousands)",
        ] {
            assert!(names_a_scale(text), "{text}");
        }
        for text in ["x = 10%", "x = 10 %", "$x = 10^{3}$", "Table 1 errors"] {
            assert!(!names_a_scale(text), "{text}");
        }
    }
}
