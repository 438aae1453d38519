//! Numbers in LaTeX: groups of digits, decimal commas and e notation.

use super::cursor::Parser;
use super::tokens::{Kind, Token, argument, spell};
use crate::base::error::Parsed;
use crate::syntax::tree::Expr;

/// The tokens of `{,}`.
const COMMA_LENGTH: usize = 3;

fn is_at(tokens: &[Token], at: usize, sign: char) -> bool {
    tokens.get(at).is_some_and(|token| token.is(sign))
}

fn digits_at(tokens: &[Token], at: usize) -> String {
    tokens.iter().skip(at).map_while(Token::digit).collect()
}

/// Runs of digits with `{,}` between them, or one run.
struct Groups {
    runs: Vec<String>,
    start: usize,
    end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Comma {
    Thousands,
    Decimal,
}

impl Groups {
    fn at(tokens: &[Token], start: usize) -> Groups {
        let mut runs = vec![digits_at(tokens, start)];
        let mut end = start + runs[0].len();
        while "{,}".chars().zip(end..).all(|(sign, at)| is_at(tokens, at, sign)) {
            let run = digits_at(tokens, end + COMMA_LENGTH);
            if run.is_empty() {
                break;
            }
            end += COMMA_LENGTH + run.len();
            runs.push(run);
        }
        Groups { runs, start, end }
    }

    fn may_be_thousands(&self) -> bool {
        let (first, rest) = (&self.runs[0], &self.runs[1..]);
        first.len() <= 3 && !first.starts_with('0') && rest.iter().all(|run| run.len() == 3)
    }

    /// What a comma is in this formula, if this number alone shows it.
    fn comma(&self, tokens: &[Token]) -> Option<Comma> {
        let has_point = is_at(tokens, self.end, '.') && !digits_at(tokens, self.end + 1).is_empty();
        match self.runs.len() {
            2 if !self.may_be_thousands() => Some(Comma::Decimal),
            count => {
                (self.may_be_thousands() && (count > 2 || has_point)).then_some(Comma::Thousands)
            }
        }
    }

    fn is_whole_side(&self, tokens: &[Token]) -> bool {
        let counts = |token: &&Token| {
            !token.is_space()
                && !token.char().is_some_and(|sign| "&-.,;".contains(sign))
                && !token.is_command(&[",", ";", "\\"])
        };
        let neighbours =
            [tokens[..self.start].iter().rfind(counts), tokens[self.end..].iter().find(counts)];
        neighbours.into_iter().flatten().all(|token| token.relation().is_some())
    }
}

/// Whether the tokens only equate sums, products and powers of whole numbers.
fn is_whole_arithmetic(tokens: &[Token]) -> bool {
    const COMMANDS: [&str; 10] =
        ["cdot", "times", "binom", "choose", "sum", "prod", "left", "right", ",", "\\"];
    let signs: String = tokens.iter().filter_map(Token::char).collect();
    let is_whole = |token: &Token| match token.kind {
        Kind::Char(sign) if sign.is_alphabetic() => signs.contains(&format!("_{{{sign}=")),
        Kind::Char(sign) => sign.is_ascii_digit() || "+-=()^_!{}&*".contains(sign),
        _ => token.is_space() || token.is_command(&COMMANDS),
    };
    let exponent_may_be_negative = (0..tokens.len()).filter(|&at| tokens[at].is('^')).any(|at| {
        argument(tokens, at + 1).is_none_or(|(inner, _)| inner.iter().any(|token| token.is('-')))
    });
    signs.trim_matches('&').len() > 1 && !exponent_may_be_negative && tokens.iter().all(is_whole)
}

/// An exponent of ten as programs print it.
struct Exponent {
    signed_digits: String,
    /// Whether it is a sign and digits, which may also be the next term of a sum.
    may_be_a_term: bool,
    end: usize,
}

impl Exponent {
    /// Reads `e-3`, `E3`, `e{-3}` or `\mathrm{e}{-3}`.
    fn at(tokens: &[Token], start: usize) -> Option<Exponent> {
        let is_upright = tokens.get(start)?.is_command(&["mathrm", "text", "textrm"]);
        let (letter, after) = if is_upright {
            argument(tokens, start + 1)?
        } else {
            (&tokens[start..=start], start + 1)
        };
        if !matches!(letter, [letter] if letter.is('e') || letter.is('E')) {
            return None;
        }
        let braces = usize::from(is_at(tokens, after, '{'));
        let at = after + braces;
        let signs = usize::from(is_at(tokens, at, '-') || is_at(tokens, at, '+'));
        let digits = digits_at(tokens, at + signs);
        let end = at + signs + digits.len();
        let is_padded = digits.len() > 1 && digits.starts_with('0');
        (!digits.is_empty() && (braces == 0 || is_at(tokens, end, '}'))).then(|| Exponent {
            signed_digits: spell(&tokens[at..end]),
            may_be_a_term: signs == 1 && braces == 0 && !is_padded,
            end: end + braces,
        })
    }
}

/// Rewrites each number with two readings that the rest of its formula decides between.
pub fn settle_numbers(tokens: &[Token]) -> Vec<Token> {
    settle_letter_e(settle_commas(tokens))
}

fn all_groups(tokens: &[Token]) -> Vec<Groups> {
    let (mut found, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        found.extend(tokens[at].digit().map(|_| Groups::at(tokens, at)));
        at = found.last().map_or(0, |last: &Groups| last.end).max(at + 1);
    }
    found
}

/// `1{,}125` follows the formula's other numbers. Failing that it is whole if it equals something
/// whole, and so is an operand such as `5{,}000`.
fn settle_commas(tokens: &[Token]) -> Vec<Token> {
    let all = all_groups(tokens);
    let shown: Vec<Comma> = all.iter().filter_map(|groups| groups.comma(tokens)).collect();
    let agreed = shown.first().copied().filter(|first| shown.iter().all(|comma| comma == first));
    let open: Vec<&Groups> = all
        .iter()
        .filter(|groups| groups.runs.len() == 2 && groups.comma(tokens).is_none())
        .collect();
    let is_whole = |groups: &Groups| match groups.is_whole_side(tokens) {
        true => {
            open.len() == 1
                && is_whole_arithmetic(&[&tokens[..groups.start], &tokens[groups.end..]].concat())
        }
        false => groups.runs[1] == "000",
    };
    let (mut settled, mut done) = (Vec::new(), 0);
    for groups in &open {
        let Some(comma) = agreed.or_else(|| is_whole(groups).then_some(Comma::Thousands)) else {
            continue;
        };
        let at = groups.start + groups.runs[0].len();
        settled.extend_from_slice(&tokens[done..at]);
        if comma == Comma::Decimal {
            settled.push(Token { kind: Kind::Char('.'), span: tokens[at].span });
        }
        done = at + COMMA_LENGTH;
    }
    settled.extend_from_slice(&tokens[done..]);
    settled
}

/// Whether `2e-1` could be either: nobody writes `1e` or `2.5e` for a multiple of e.
fn is_undecided(mantissa: &str, exponent: &Exponent) -> bool {
    let is_normalised =
        mantissa == "1" || mantissa.contains('.') && !mantissa.starts_with(['0', '.']);
    exponent.may_be_a_term && !is_normalised
}

/// Beside a power of e, `2e-1` is a difference. A blank after the digits says so.
fn settle_letter_e(tokens: Vec<Token>) -> Vec<Token> {
    let is_exponential = |at: usize| {
        tokens[at].is_command(&["exp"]) || tokens[at].is('e') && is_at(&tokens, at + 1, '^')
    };
    if !(0..tokens.len()).any(is_exponential) {
        return tokens;
    }
    let (mut settled, mut mantissa) = (Vec::new(), String::new());
    for (at, token) in tokens.iter().enumerate() {
        let exponent = Exponent::at(&tokens, at).filter(|_| !mantissa.is_empty());
        if exponent.is_some_and(|exponent| is_undecided(&mantissa, &exponent)) {
            settled.push(Token { kind: Kind::Space(false), span: token.span });
        }
        match token.char().filter(|&sign| sign.is_ascii_digit() || sign == '.') {
            Some(sign) => mantissa.push(sign),
            None => mantissa.clear(),
        }
        settled.push(token.clone());
    }
    settled
}

impl Parser<'_> {
    pub fn digit_at(&self, ahead: usize) -> Option<char> {
        self.adjacent(ahead).and_then(Token::digit)
    }

    /// Whether a number starts this many tokens ahead.
    pub fn number_starts(&self, ahead: usize) -> bool {
        self.digit_at(ahead).is_some()
            || is_at(self.rest(), ahead, '.') && self.digit_at(ahead + 1).is_some()
    }

    pub fn number(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let mut text = self.whole_part()?;
        if !text.contains('.') && is_at(self.rest(), 0, '.') && self.number_starts(0) {
            let decimals = digits_at(self.rest(), 1);
            self.at += 1 + decimals.len();
            text = format!("{text}.{decimals}");
        }
        self.more_decimals(&mut text);
        if let Some(exponent) = Exponent::at(self.rest(), 0) {
            let mantissa_end = self.at;
            self.at += exponent.end;
            let goes_on = self.number_starts(0) || self.sees('^') || self.sees('!');
            let is_declared = ["e", "E"].iter().any(|letter| self.is_value(letter));
            if is_undecided(&text, &exponent) || goes_on || is_declared && exponent.may_be_a_term {
                let help = "write `\\times 10^{...}`, or put blanks around the sign of a sum";
                self.doubt(Self::ambiguous(self.since(start), "this `e` in a number", help))?;
                self.at = mantissa_end;
                return Ok(Expr::number(text, self.since(start)));
            }
            text = format!("{text}e{}", exponent.signed_digits);
        }
        Ok(Expr::number(text, self.since(start)))
    }

    /// The digits before a decimal point, or a number with a decimal comma.
    fn whole_part(&mut self) -> Parsed<String> {
        let (start, groups) = (self.here(), Groups::at(self.rest(), 0));
        let comma = groups.comma(self.rest());
        self.at += groups.end;
        match (groups.runs.as_slice(), comma) {
            ([first], _) => self.spaced_thousands(first.clone()),
            (runs, Some(Comma::Thousands)) => Ok(runs.concat()),
            (runs, Some(Comma::Decimal)) => Ok(runs.join(".")),
            (runs, None) => {
                let help = "write a decimal with a point, and thousands with `\\,` or nothing";
                let mistake = Self::ambiguous(self.since(start), "the comma in this number", help);
                if runs.len() > 2 {
                    return Err(mistake);
                }
                let is_decimal = !self.is_lenient && self.either("a decimal comma", mistake)?;
                Ok(runs.join(if is_decimal { "." } else { "" }))
            }
        }
    }

    /// The digits after the next blanks, their end, and whether they carry `^` or `!`.
    fn next_group(&self) -> (String, usize, bool) {
        let rest = self.rest();
        let blanks = rest.iter().take_while(|token| token.is_space()).count();
        let digits = digits_at(rest, blanks);
        let end = blanks + digits.len();
        (digits, end, is_at(rest, end, '^') || is_at(rest, end, '!'))
    }

    /// `10\,000` is one number, and `2\,3^n` is not.
    fn spaced_thousands(&mut self, mut text: String) -> Parsed<String> {
        let may_lead = (1..=3).contains(&text.len()) && !text.starts_with('0');
        loop {
            let (digits, end, is_raised) = self.next_group();
            if !may_lead || digits.len() != 3 {
                return Ok(text);
            }
            if is_raised && !digits.starts_with('0') {
                let help = "put `\\cdot` between two numbers, or brackets around one";
                return Err(Self::ambiguous(self.here(), "a number after a number", help));
            }
            text += &digits;
            self.at += end;
        }
    }

    /// Decimals come in groups of three or more, but for the last: `3.141\,592\,65`.
    fn more_decimals(&mut self, text: &mut String) {
        let mut last = text.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        while last >= 3 {
            let (digits, end, is_raised) = self.next_group();
            if digits.is_empty() || is_raised {
                return;
            }
            *text += &digits;
            self.at += end;
            last = digits.len();
        }
    }

    /// TeX gives a script or a root one digit of `10`, and the author may have meant both.
    pub fn refuse_split_number(&mut self, what: &str) -> Parsed<()> {
        self.peek();
        if self.digit_at(0).is_some() && self.number_starts(1) {
            let what = format!("{what} of several digits");
            return Err(Self::ambiguous(self.here(), &what, "put it in braces"));
        }
        Ok(())
    }
}
