//! The symbols of a document: letters with their marks and indices, words, and unknown functions.

use super::opaque::{identifier, symbol_of};
use super::{Notation, PRIME};
use crate::base::error::{Mistake, Parsed};
use crate::base::source::Span;
use crate::syntax::latex::Meaning;
use crate::syntax::latex::cursor::Parser;
use crate::syntax::latex::functions::FUNCTIONS;
use crate::syntax::latex::layout::with_depths;
use crate::syntax::latex::symbol::{ACCENTS, FONTS, UPRIGHT, letter};
use crate::syntax::latex::tokens::{Token, spell};
use crate::syntax::tree::{Expr, Node};

/// Operators on random variables, whose argument is text and not a number.
pub(super) const STATISTICS: [(&str, &str); 16] = [
    ("Ebb", "E"),
    ("Ebf", "E"),
    ("Esf", "E"),
    ("Ex", "E"),
    ("Pbb", "P"),
    ("Pbf", "P"),
    ("Psf", "P"),
    ("Pr", "P"),
    ("Prob", "P"),
    ("Var", "Var"),
    ("var", "Var"),
    ("Varbf", "Var"),
    ("Vbb", "Var"),
    ("Cov", "Cov"),
    ("cov", "Cov"),
    ("Corr", "Corr"),
];
pub(super) const MATRIX_FUNCTIONS: [&str; 7] = ["tr", "Tr", "trace", "det", "diag", "rank", "vec"];
pub const ORDERS: [&str; 5] = ["O", "o", "Ocal", "Theta", "Omega"];
/// Commands that are no numbers, and would be misread as factors.
const NOT_OPERANDS: &str = "oplus otimes odot ominus circ bullet star ast bmod mod pmod cup cap setminus backslash \
    nabla partial neg lnot forall exists bigcup bigcap iint iiint oint sup inf limsup liminf perp parallel \
    angle triangle emptyset varnothing colon vdots ddots top bot dagger slash pm mp atop";
/// Commands that the strict reader knows as it stands.
const STRUCTURES: &str = "lvert lfloor lceil frac dfrac tfrac cfrac nicefrac sfrac binom dbinom tbinom sqrt boxed \
    ensuremath smash infty int lim begin {";
/// After a plain `d`, these are usually the variables of differentials.
const COORDINATES: [&str; 13] =
    ["x", "y", "z", "t", "u", "v", "w", "s", "r", "theta", "phi", "tau", "omega"];

fn is_listed(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

/// A name so far: its text with a slot for each index, and the indices.
pub(super) struct Stem {
    pub pattern: String,
    pub indices: Vec<Expr>,
    /// A word or a script capital, which any bracket after it belongs to.
    pub is_operator: bool,
}

impl Stem {
    fn new(pattern: impl Into<String>, is_operator: bool) -> Stem {
        Stem { pattern: pattern.into(), indices: Vec::new(), is_operator }
    }
}

/// The letters of a subscript are indices, unless they spell a word.
fn is_label(tokens: &[Token]) -> bool {
    let letters: Vec<char> = tokens.iter().filter_map(Token::char).collect();
    let is_index = |sign: &char| "ijklmn".contains(*sign);
    let is_word = |run: &[char]| {
        run.len() > 2 && !run.iter().all(is_index) || run.len() == 2 && !run.iter().any(is_index)
    };
    letters.split(|sign| !sign.is_alphabetic()).any(is_word)
        || tokens
            .iter()
            .any(|token| token.is_command(&UPRIGHT) || token.is_command(&["rm", "min", "max"]))
}

impl Parser<'_> {
    /// None if no symbol comes next, or one that the strict reader should take.
    pub(super) fn prose_symbol(&mut self) -> Parsed<Option<Expr>> {
        let start = self.here();
        if self.sees_declared() || self.sees_function() {
            return Ok(None);
        }
        if let Some(name) = self.optional(Self::builtin_word) {
            return self.standard_function(&name, start).map(Some);
        }
        if let Some(difference) = self.optional(Self::difference) {
            return Ok(Some(difference));
        }
        let Some(mut stem) = self.prose_stem()? else { return Ok(None) };
        let mut primes = self.primes();
        self.marks(&mut stem);
        self.put_subscript_first();
        if self.eat('_') {
            self.add_subscript(&mut stem)?;
        }
        self.marks(&mut stem);
        primes += self.primes();
        let symbol = self.applied(stem, start)?;
        let order = Expr::number(primes, start);
        Ok(Some(if primes == 0 { symbol } else { Expr::call(PRIME, vec![symbol, order], start) }))
    }

    fn sees_declared(&mut self) -> bool {
        let is_declared = |parser: &mut Self| {
            let is_known =
                |name: Option<String>, parser: &Self| name.is_some_and(|name| parser.knows(&name));
            let name = |expr: Parsed<Expr>| expr.ok()?.as_name().map(String::from);
            is_known(parser.ahead(|parser| parser.stem().ok()), parser)
                || is_known(name(parser.ahead(Self::bare_name)), parser)
                || is_known(
                    name(
                        parser
                            .preview(Self::symbol)
                            .and_then(|found| found.ok_or(Mistake::new(Span::default(), ""))),
                    ),
                    parser,
                )
        };
        self.prose.is_some_and(|prose| prose.has_declarations) && is_declared(self)
    }

    /// A standard function that is written as a word, as in `exp(x)` or `\operatorname{erf} x`.
    fn builtin_word(&mut self) -> Option<String> {
        let word = if self.eat_command(&UPRIGHT) {
            spell(&self.raw_argument().ok()?.0).trim().to_owned()
        } else if self.sees_command(&["Gamma", "zeta"]) {
            let name = self.peek()?.command()?.to_owned();
            self.bump();
            return (self.sees('(') && !self.flips(&name)).then_some(name);
        } else {
            self.plain_word()
        };
        let standard = FUNCTIONS
            .iter()
            .find(|(command, _)| *command == word)
            .map(|(_, name)| (*name).to_owned());
        standard
            .or(Some(word).filter(|word| word.len() > 2 && (self.names)(word) == Meaning::Builtin))
    }

    fn plain_word(&mut self) -> String {
        self.peek();
        let letters = self
            .rest()
            .iter()
            .take(12)
            .map_while(|token| token.char().filter(char::is_ascii_alphabetic));
        let word: String = letters.collect();
        self.at += word.len();
        word
    }

    /// `\Delta t` and `dx` are one symbol each.
    fn difference(&mut self) -> Option<Expr> {
        let (start, is_plain) = (self.here(), self.sees('d'));
        let mark = match self.peek()?.command() {
            Some(name @ ("Delta" | "delta")) => name.to_owned(),
            Some("partial") => return None,
            _ => "d".into(),
        };
        if mark == "d" {
            self.eat_d()?
        } else {
            _ = self.bump()
        };
        let is_apart = self.follows_gap() || is_plain && self.follows_blank();
        let mut stem =
            self.deeper(Self::prose_stem).ok()?.filter(|stem| !stem.is_operator && !is_apart)?;
        let is_usual = mark == "Delta"
            || mark == "d" && (!is_plain || COORDINATES.contains(&stem.pattern.as_str()));
        if (is_plain || mark != "d") && self.flips(&format!("{mark} as a factor")) == is_usual {
            return None;
        }
        if self.eat('_') {
            self.add_subscript(&mut stem).ok()?;
        }
        let separator = if mark == "d" { "" } else { "_" };
        Some(symbol_of(
            format!("{mark}{separator}{}", stem.pattern),
            stem.indices,
            self.since(start),
        ))
    }

    fn prose_stem(&mut self) -> Parsed<Option<Stem>> {
        let Some(token) = self.peek().cloned() else { return Ok(None) };
        let is_statistic = |word: &String| {
            STATISTICS.iter().any(|(known, _)| known == word)
                || MATRIX_FUNCTIONS.contains(&word.as_str())
        };
        if let Some(word) = self.optional(|parser| {
            Some(parser.plain_word()).filter(|word| is_statistic(word) && parser.sees_bracket())
        }) {
            return Ok(Some(Stem::new(word, true)));
        }
        if let Some(name) = letter(&token) {
            self.bump();
            return Ok(Some(Stem::new(name, false)));
        }
        if token.is('{') {
            return Ok(self.optional(|parser| {
                parser
                    .raw_argument()
                    .ok()
                    .and_then(|(tokens, span)| parser.whole_stem(&tokens, span))
            }));
        }
        match token.command() {
            None => Ok(None),
            Some(name)
                if is_listed(STRUCTURES, name)
                    || FUNCTIONS.iter().any(|(known, _)| *known == name) =>
            {
                Ok(None)
            }
            Some(name) => self.commanded_stem(name, token.span),
        }
    }

    /// The stem that is all of these tokens, unless braces merely group them.
    fn whole_stem(&mut self, tokens: &[Token], span: Span) -> Option<Stem> {
        if tokens.iter().filter(|token| !token.is_space()).count() > 24
            || tokens.iter().any(|token| token.is('^') || token.is('('))
        {
            return None;
        }
        self.inside(tokens, span, |inner| inner.prose_stem()).ok()?
    }

    fn commanded_stem(&mut self, command: &str, span: Span) -> Parsed<Option<Stem>> {
        let suffix = |table: &[(&str, &'static str)]| {
            table.iter().find(|(name, _)| *name == command).map(|&(_, suffix)| suffix)
        };
        let switch = [("rm", ""), ("it", ""), ("tt", ""), ("bf", "bf"), ("cal", "cal")];
        let is_upright = UPRIGHT.contains(&command)
            || ["mathtt", "texttt", "textsf", "textbf", "textnormal"].contains(&command);
        let (accent, font) = (
            suffix(&ACCENTS).or(suffix(&[("ddot", "ddot"), ("underline", "under")])),
            suffix(&FONTS).or(suffix(&[("mathscr", "scr"), ("pmb", "bf")])),
        );
        if is_listed(NOT_OPERANDS, command) || !command.starts_with(char::is_alphabetic) {
            return Err(Mistake::new(
                span,
                format!("`\\{command}` is not a command that obelus reads"),
            ));
        }
        self.bump();
        let (tokens, decoration) = match (suffix(&switch), accent.or(font)) {
            (Some(decoration), _) => (self.rest().to_vec(), decoration),
            (None, None) if !is_upright => return self.unknown_command(command, span).map(Some),
            (None, decoration) => {
                self.eat('*');
                (self.raw_argument()?.0, decoration.unwrap_or(""))
            }
        };
        self.at += if suffix(&switch).is_some() { tokens.len() } else { 0 };
        if ["bf", "vec"].contains(&decoration) {
            self.note(Notation::Matrix);
        }
        let text = spell(&tokens);
        let is_word = text.trim().len() > 1
            && text.trim().starts_with(char::is_alphabetic)
            && text.chars().all(|sign| sign.is_alphanumeric() || " .".contains(sign));
        if is_word && accent.is_none() {
            return Ok(Some(Stem::new(identifier(&text) + decoration, true)));
        }
        let stem = self.whole_stem(&tokens, span).unwrap_or_else(|| {
            let mut indices = Vec::new();
            Stem {
                pattern: format!("text_{}", self.pattern_of(&tokens, &mut indices)),
                indices,
                is_operator: false,
            }
        });
        let is_operator =
            ["cal", "bb", "scr", "frak"].contains(&decoration) || command == "operatorname";
        Ok(Some(Stem { pattern: stem.pattern + decoration, is_operator, ..stem }))
    }

    /// A command with its arguments. Between two factors it may as well be an operator.
    fn unknown_command(&mut self, command: &str, span: Span) -> Parsed<Stem> {
        let is_known = STATISTICS.iter().any(|(known, _)| *known == command)
            || MATRIX_FUNCTIONS.contains(&command)
            || ["hbar", "gcd", "lg", "deg", "arg"].contains(&command);
        if !is_known {
            self.note(Notation::UnknownCommand);
        }
        let mut stem = Stem::new(command, true);
        while self.adjacent(0).is_some_and(|next| next.is('{')) {
            let (tokens, _) = self.raw_argument()?;
            stem.pattern =
                format!("{}_{}", stem.pattern, self.pattern_of(&tokens, &mut stem.indices));
            stem.is_operator = false;
        }
        if stem.is_operator && command != "hbar" && self.sees_factor() && !self.sees_bracket() {
            return Err(Mistake::new(
                span,
                format!("`\\{command}` is not a command that obelus reads"),
            ));
        }
        Ok(stem)
    }

    /// Superscripts that are part of the name: a star, a word, a sign, or an index in brackets.
    fn marks(&mut self, stem: &mut Stem) {
        let is_word = |text: &str| {
            ["\\mathrm", "\\text", "\\rm"]
                .iter()
                .any(|font| text.strip_prefix(font).is_some_and(|word| word.len() > 1))
        };
        if let Some(mark) = self.mark(|text| {
            ["*", "\\ast", "\\star", "+", "-", "\\pm"].contains(&text) || is_word(text)
        }) {
            let mark = if mark.contains("st") && mark.len() < 6 || mark == "*" {
                "star".into()
            } else {
                format!("_{}", identifier(&mark))
            };
            stem.pattern += &mark;
        }
        let index = self.optional(|parser| {
            (stem.pattern != "e" && parser.eat('^') && parser.sees_bracketed_script())
                .then_some(())?;
            let index = parser.argument().ok()?;
            (parser.flips("an exponent in brackets") != index.children().is_empty())
                .then_some(index)
        });
        stem.pattern += if index.is_some() { "_at_#" } else { "" };
        stem.indices.extend(index);
    }

    fn add_subscript(&mut self, stem: &mut Stem) -> Parsed<()> {
        self.refuse_split_number("a subscript")?;
        let is_upright = self.eat_command(&UPRIGHT) || self.sees_command(&["min", "max"]);
        if self.sees_command(&["mathtt", "mathbf", "mathcal", "bar", "hat"]) {
            stem.indices.push(self.deeper(Self::primary)?);
            stem.pattern += "_#";
            return Ok(());
        }
        let (tokens, span) = self.raw_argument()?;
        let depths: Vec<(&Token, i64)> = with_depths(&tokens).collect();
        for part in depths.split(|(token, depth)| *depth == 0 && token.is(',')) {
            let part: Vec<Token> = part.iter().map(|(token, _)| (*token).clone()).collect();
            let index = (!is_upright && !is_label(&part))
                .then(|| self.inside(&part, span, Self::sum).ok())
                .flatten();
            // `a_{ij}` has two indices.
            let indices = match index.as_ref().map(|index| &index.node) {
                Some(Node::Product(parts))
                    if parts.iter().all(|part| !part.inverted && part.expr.as_name().is_some()) =>
                {
                    parts.iter().map(|part| part.expr.clone()).collect()
                }
                _ => Vec::from_iter(index),
            };
            let word = || {
                ["\\mathrm", "\\textrm", "\\text", "\\rm"]
                    .iter()
                    .fold(spell(&part), |text, font| text.replace(font, ""))
            };
            stem.pattern += &if indices.is_empty() {
                format!("_{}", identifier(&word().replace('#', "n")))
            } else {
                "_#".repeat(indices.len())
            };
            stem.indices.extend(indices);
        }
        Ok(())
    }
}
