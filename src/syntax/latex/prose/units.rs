//! Units in a side that is otherwise all numbers, as in `2.0\,\mathrm{kg}`. Each becomes its size in SI.

use super::UNIT;
use crate::syntax::latex::layout::GAPS;
use crate::syntax::latex::symbol::{UPRIGHT, letter};
use crate::syntax::latex::tokens::{Kind, Token, argument, tokenize};
use rug::Rational;
use rug::ops::Pow;

/// Each prefix with its power of ten.
const PREFIXES: [(&str, i32); 12] = [
    ("", 0),
    ("T", 12),
    ("G", 9),
    ("M", 6),
    ("k", 3),
    ("c", -2),
    ("m", -3),
    ("μ", -6),
    ("u", -6),
    ("n", -9),
    ("p", -12),
    ("f", -15),
];
/// The units that take a prefix, each as digits and a power of ten.
const METRIC: [(&str, u64, i32); 6] = [
    ("m s A K mol N J W Pa Hz V Ω ohm F C H T S Wb rad", 1, 0),
    ("g L l", 1, -3),
    ("eV", 1_602_176_634, -28),
    ("bar", 1, 5),
    ("Wh", 3600, 0),
    ("pc", 308_567_758, 8),
];
const OTHERS: [(&str, u64); 7] = [
    ("sec second seconds meter meters metre metres B byte bytes", 1),
    ("min minute minutes", 60),
    ("h hr hour hours", 3600),
    ("day days", 86_400),
    ("KiB", 1 << 10),
    ("MiB", 1 << 20),
    ("GiB", 1 << 30),
];

fn size_of(name: &str) -> Option<Rational> {
    let has = |names: &str, name: &str| names.split(' ').any(|known| known == name);
    let prefixed = |(prefix, shift): &(&str, i32)| {
        let (_, digits, power) = METRIC
            .iter()
            .find(|(names, ..)| name.strip_prefix(prefix).is_some_and(|rest| has(names, rest)))?;
        Some(Rational::from(10).pow(shift + power) * digits)
    };
    OTHERS
        .iter()
        .find(|(names, _)| has(names, name))
        .map(|(_, size)| Rational::from(*size))
        .or_else(|| PREFIXES.iter().find_map(prefixed))
}

/// The size of `km/h` or `kg m^2 s^-2`. A slash divides by all that follows it.
fn size_of_compound(text: &str) -> Option<Rational> {
    let mut size = Rational::from(1);
    for (place, part) in text.split('/').enumerate() {
        for factor in part.split([' ', '.']).filter(|factor| !factor.is_empty()) {
            let (name, power) = factor.split_once('^').unwrap_or((factor, "1"));
            let power = i32::from(power.parse::<i8>().ok()?);
            size *= size_of(name)?.pow(if place > 0 { -power } else { power });
        }
    }
    Some(size)
}

fn is_gap(token: &Token) -> bool {
    token.is_space() || token.is('~') || token.is_command(&GAPS)
}

fn plain_text(tokens: &[Token]) -> String {
    let is_markup = |token: &Token| {
        token.is('{') || token.is('}') || token.is_command(&UPRIGHT) || token.is_command(&["rm"])
    };
    let piece = |token: &Token| match token.command() {
        Some("mu" | "upmu") => "μ".into(),
        Some("Omega" | "ohm") => "Ω".into(),
        _ if is_gap(token) || token.is_command(&["cdot"]) => " ".into(),
        _ if is_markup(token) => String::new(),
        _ => token.to_string(),
    };
    tokens.iter().map(piece).collect::<String>().replace("μ ", "μ").replace("^ ", "^")
}

/// Where the upright text that starts at `start` ends, with its exponents and slashes.
fn end_of_unit(tokens: &[Token], start: usize) -> Option<usize> {
    let (mut at, mut end) = (start, None);
    while let Some(token) = tokens.get(at).filter(|_| at < start + 60) {
        let is_switched =
            token.is('{') && tokens.get(at + 1).is_some_and(|next| next.is_command(&["rm"]));
        if token.is_command(&UPRIGHT) || token.is('^') && end == Some(at) || is_switched {
            at = argument(tokens, at + usize::from(!is_switched))?.1;
            end = Some(at);
        } else if token.is_command(&["Omega", "ohm"]) {
            (at, end) = (at + 1, Some(at + 1));
        } else if is_gap(token)
            || token.is_command(&["mu", "upmu"])
            || end.is_some() && (token.is('/') || token.is_command(&["cdot"]))
        {
            at += 1;
        } else {
            break;
        }
    }
    end
}

/// The LaTeX for what a unit is worth. One that is not known is a symbol, if it ends the side.
fn worth(unit: &[Token], rest: &[Token]) -> Option<String> {
    let (text, next) = (plain_text(unit), rest.iter().find(|token| !is_gap(token)));
    let is_symbol = next.is_some_and(|next| next.is('(') || next.is('_') || next.is('['))
        || unit[0].is_command(&["Omega"]);
    let word: String = text.chars().filter(char::is_ascii_alphabetic).collect();
    match size_of_compound(&text) {
        // In `1 h 30 min` the parts are added.
        _ if is_symbol || next.is_some_and(|next| next.digit().is_some()) => None,
        Some(size) => Some(format!("{{{}/{}}}", size.numer(), size.denom())),
        None => (next.is_none() && word.len() > 1).then(|| format!("{{\\mathrm{{{word}}}}}")),
    }
}

/// The side with each unit as a factor `@unit`; none if it has no unit, or has a variable.
pub fn with_units(tokens: &[Token]) -> Option<Vec<Token>> {
    let (mut kept, mut at, mut has_unit) = (Vec::new(), 0, false);
    while let Some(token) = tokens.get(at) {
        let follows_number = at > 0
            && (tokens[at - 1].digit().is_some()
                || "})|".chars().any(|sign| tokens[at - 1].is(sign)));
        let end = follows_number.then(|| end_of_unit(tokens, at)).flatten();
        if let Some((end, worth)) =
            end.and_then(|end| Some((end, worth(&tokens[at..end], &tokens[end..])?)))
        {
            let span = token.span.to(tokens[end - 1].span);
            kept.extend(
                ["cdot", UNIT].map(|name| Token { kind: Kind::Command(name.into()), span }),
            );
            kept.extend(tokenize(&worth, span).into_iter().map(|token| Token { span, ..token }));
            (at, has_unit) = (end, true);
        } else if letter(token).is_some_and(|name| !["e", "pi"].contains(&name.as_str())) {
            return None;
        } else {
            kept.push(token.clone());
            at += 1;
        }
    }
    has_unit.then_some(kept)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_in_si() {
        assert_eq!(size_of_compound("km/h"), Some((5, 18).into()));
        assert_eq!(size_of_compound("kg mm^2 s^-1"), Some((1, 1_000_000).into()));
        assert_eq!(size_of_compound("min"), Some(60.into()));
        assert_eq!(size_of_compound("feet"), None);
    }
}
