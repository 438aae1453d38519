//! Standard functions such as `\sin` and `\ln`, and how far their arguments reach.

use super::cursor::Parser;
use crate::base::error::{Mistake, Parsed};
use crate::base::source::Span;
use crate::syntax::tree::{Expr, Node, Operand};

/// Each command, and the function that it names.
pub(super) const FUNCTIONS: [(&str, &str); 21] = [
    ("sin", "sin"),
    ("cos", "cos"),
    ("tan", "tan"),
    ("cot", "cot"),
    ("sec", "sec"),
    ("csc", "csc"),
    ("sinh", "sinh"),
    ("cosh", "cosh"),
    ("tanh", "tanh"),
    ("coth", "coth"),
    ("arctan", "atan"),
    ("arcsin", "asin"),
    ("arccos", "acos"),
    ("exp", "exp"),
    ("ln", "ln"),
    ("log", "log"),
    ("min", "min"),
    ("max", "max"),
    ("Re", "re"),
    ("Im", "im"),
    ("erf", "erf"),
];

/// Letters that by custom count the multiples of an angle.
const COUNTERS: [&str; 7] = ["j", "k", "l", "m", "n", "M", "N"];

/// Custom differs: `\sin 2\,x` has the angle `2x`, and `\ln 2\,x` may be a multiple of `x`.
#[derive(Clone, Copy, PartialEq)]
enum Family {
    Angle,
    Logarithm,
    Other,
}

impl Family {
    fn of(name: &str) -> Family {
        match name.trim_end_matches('h') {
            "sin" | "cos" | "tan" | "cot" | "sec" | "csc" => Family::Angle,
            "ln" | "log" => Family::Logarithm,
            _ => Family::Other,
        }
    }
}

/// Where a factor that follows an argument belongs.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Inside,
    Outside,
    Unclear,
}

/// The outline of a factor, from its first tokens.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Pi,
    Letter,
    /// `e^x` or `2^n`.
    Exponential,
    /// A function with its argument, a big operator or a differential.
    Applied,
    Bracket,
    Fraction,
    Other,
}

/// A factor that may or may not belong to the argument before it.
struct Neighbour {
    form: Form,
    /// Whether a space such as `\,` sets it off.
    is_spaced: bool,
    /// Whether it has a variable of the argument.
    shares_variable: bool,
    has_function: bool,
    has_variable: bool,
}

fn variables(expr: &Expr) -> impl Iterator<Item = &str> {
    expr.descendants().into_iter().filter_map(Expr::as_name).filter(|name| *name != "pi")
}

fn is_simple(expr: &Expr) -> bool {
    matches!(expr.node, Node::Name(_) | Node::Number(_))
}

fn is_sum(expr: &Expr) -> bool {
    matches!(&expr.node, Node::Sum(terms) if terms.len() > 1)
}

fn is_quotient(expr: &Expr) -> bool {
    matches!(&expr.node, Node::Product(factors) if factors.iter().any(|factor| factor.inverted))
}

/// After an argument without brackets, which so far is `argument`.
fn reach_of_bare(family: Family, argument: &Expr, next: &Neighbour) -> Reach {
    let is_angle = family == Family::Angle;
    let is_coefficient = variables(argument).next().is_none();
    let is_multiple = is_angle && is_coefficient && !is_quotient(argument);
    match next.form {
        Form::Applied if is_multiple && next.is_spaced => Reach::Unclear,
        Form::Applied if is_coefficient && !next.is_spaced => Reach::Inside,
        Form::Applied if next.is_spaced || is_angle && next.shares_variable => Reach::Outside,
        Form::Pi if is_angle || !next.is_spaced => Reach::Inside,
        Form::Letter if next.shares_variable && next.is_spaced => Reach::Outside,
        Form::Letter if next.shares_variable => Reach::Unclear,
        Form::Letter if is_multiple => Reach::Inside,
        Form::Letter if !next.is_spaced && (is_angle || !is_quotient(argument)) => Reach::Inside,
        Form::Pi | Form::Letter | Form::Applied => Reach::Unclear,
        Form::Exponential | Form::Other if is_coefficient && !next.is_spaced => Reach::Inside,
        Form::Bracket | Form::Fraction if is_multiple && !next.has_function => Reach::Inside,
        _ if is_multiple => Reach::Unclear,
        Form::Exponential if is_angle || next.is_spaced => Reach::Outside,
        _ if next.is_spaced && (next.shares_variable || !is_angle) => Reach::Outside,
        _ if is_angle && next.has_function && next.shares_variable => Reach::Outside,
        _ => Reach::Unclear,
    }
}

/// After a bracket that a product would need, as in `\cos(n+1)x` or `\ln(1+x)(1-x)`.
fn reach_of_bracket(family: Family, inner: &Expr, next: &Neighbour) -> Reach {
    let counts = is_sum(inner) && variables(inner).all(|name| COUNTERS.contains(&name));
    match (family, next.form) {
        _ if next.has_function => Reach::Outside,
        (Family::Logarithm, Form::Bracket) if is_sum(inner) && !next.is_spaced => Reach::Unclear,
        (Family::Logarithm | Family::Other, _) => Reach::Outside,
        (_, Form::Exponential | Form::Applied | Form::Other) => Reach::Outside,
        _ if next.shares_variable => Reach::Outside,
        (_, Form::Pi) if counts => Reach::Inside,
        _ if counts && next.has_variable && !next.is_spaced => Reach::Inside,
        _ if next.is_spaced && !counts => Reach::Outside,
        _ => Reach::Unclear,
    }
}

fn unclear_reach(span: Span) -> Mistake {
    let help = "put its whole argument in brackets, and `\\cdot` before a factor after it";
    Parser::ambiguous(span, "the reach of this function", help)
}

impl Parser<'_> {
    /// `\sin(x)`, `\sin 2x`, `\sin^2 x`, `\log_2 n` or `\min\{a, b\}`.
    pub fn standard_function(&mut self, name: &str, start: Span) -> Parsed<Expr> {
        self.put_subscript_first();
        let base = (name == "log" && self.eat('_')).then(|| self.base()).transpose()?;
        let inverse = self.inverse_of(name);
        let name = inverse.as_deref().unwrap_or(name);
        let power = self.eat('^').then(|| self.power_of_function()).transpose()?;
        let family = Family::of(name);
        let mut arguments = if self.sees_bracket() {
            self.bracketed_arguments(family)?
        } else if self.sees('{') {
            vec![self.braced_argument()?]
        } else if self.sees('|') || self.sees_command(&["lvert"]) {
            vec![self.factor()?]
        } else {
            let (from, first) = (self.here(), self.factor()?);
            vec![self.bare_argument(family, first, from)?]
        };
        arguments.extend(base.or_else(|| self.implied_base(name, start)));
        let arguments = self.in_degrees_if_chosen(family, arguments);
        let call = Expr::call(name, arguments, self.since(start));
        Ok(power.into_iter().fold(call, Expr::raised).spanning(self.since(start)))
    }

    /// `\log_28` can only be 3, but `\log_10 x` may have either base.
    fn base(&mut self) -> Parsed<Expr> {
        let has_argument_after_digits = self.ahead(|parser| {
            parser.peek();
            parser.number_starts(0) && parser.number().is_ok() && parser.sees_factor()
        });
        if has_argument_after_digits {
            self.refuse_split_number("a base")?;
        }
        self.argument()
    }

    /// In a document, `\sin^{-1}` is the inverse sine.
    fn inverse_of(&mut self, name: &str) -> Option<String> {
        let has_inverse = self.prose.is_some() && ["sin", "cos", "tan"].contains(&name);
        has_inverse.then(|| self.mark(|text| text == "-1"))?.map(|_| format!("a{name}"))
    }

    /// A document's bare `\log` may have any of three bases.
    fn implied_base(&self, name: &str, span: Span) -> Option<Expr> {
        let prose = self.prose.filter(|_| name == "log")?;
        let base = [2, 10].into_iter().find(|base| prose.choose(&format!("log to base {base}")));
        base.map(|base| Expr::number(base, span))
    }

    /// A document's `\sin 30` may be in degrees.
    fn in_degrees_if_chosen(&self, family: Family, arguments: Vec<Expr>) -> Vec<Expr> {
        match (self.prose, arguments.as_slice()) {
            (Some(prose), [angle @ Expr { node: Node::Number(_), span }])
                if family == Family::Angle && prose.choose("degrees") =>
            {
                let factors = [angle.clone(), Expr::name("pi", *span)].map(Operand::plain);
                vec![Expr::new(Node::Product(factors.into()), *span).over(Expr::number(180, *span))]
            }
            _ => arguments,
        }
    }

    fn power_of_function(&mut self) -> Parsed<Expr> {
        let is_order = self.sees_bracketed_script();
        let power = self.argument()?;
        if is_order || power.as_negation().is_some() {
            let help = "write the inverse function by name, or put the exponent after the argument";
            return Err(Self::ambiguous(power.span, "this power of a function", help));
        }
        Ok(power)
    }

    /// Braces do not show, so `\sin{x}^2` prints as `\sin x^2`.
    fn braced_argument(&mut self) -> Parsed<Expr> {
        let (start, is_bracketed) = (self.here(), self.sees_bracketed_script());
        let argument = self.argument()?;
        let unclear = unclear_reach(self.here());
        let may_be_base = self.sees('^') && !is_bracketed && !self.is_lenient;
        if may_be_base && !self.either("the base of an exponent", unclear)? {
            self.bump();
            return self.exponent(argument);
        }
        Ok(self.with_factorial(argument, start))
    }

    /// Nobody takes the factorial of a logarithm: `\ln(n-1)!` is that of `n - 1`.
    fn with_factorial(&mut self, argument: Expr, start: Span) -> Expr {
        match self.eat('!') {
            true => Expr::new(Node::Factorial(Box::new(argument)), self.since(start)),
            false => argument,
        }
    }

    fn bracketed_arguments(&mut self, family: Family) -> Parsed<Vec<Expr>> {
        let start = self.here();
        let arguments = self.bracketed(Self::arguments)?;
        let ([inner], true) = (arguments.as_slice(), family != Family::Other) else {
            return Ok(arguments);
        };
        let bracket = inner.clone().spanning(self.since(start));
        if self.sees('!') {
            return Ok(vec![self.with_factorial(bracket, start)]);
        }
        let may_be_base = if family == Family::Angle { is_sum(inner) } else { !is_simple(inner) };
        if may_be_base && self.sees('^') && !self.is_lenient {
            let help = "write `\\ln^2(x)` for a power of the function, or add outer brackets";
            let unclear = Self::ambiguous(self.here(), "the base of this exponent", help);
            if self.either("the base of an exponent", unclear)? == (family == Family::Angle) {
                self.bump();
                return Ok(vec![self.exponent(bracket)?]);
            }
            return Ok(arguments);
        }
        let is_frequency = is_quotient(inner)
            && inner.free_names().contains(&"pi")
            && variables(inner).next().is_some();
        if !(is_sum(inner) || is_frequency) {
            return Ok(arguments);
        }
        let next = self.neighbour(inner)?;
        match self
            .settled(next.map_or(Reach::Outside, |next| reach_of_bracket(family, inner, &next)))
        {
            Reach::Inside => {
                let factors = vec![Operand::plain(bracket), Operand::plain(self.factor()?)];
                let angle = Expr::new(Node::Product(factors), self.since(start));
                Ok(vec![self.bare_argument(family, angle, start)?])
            }
            Reach::Outside => Ok(arguments),
            Reach::Unclear if self.is_lenient => Ok(arguments),
            Reach::Unclear => Err(unclear_reach(self.here())),
        }
    }

    /// An argument without brackets, from its `first` factor on, as in `\sin 2x \cos x`.
    fn bare_argument(&mut self, family: Family, first: Expr, start: Span) -> Parsed<Expr> {
        /// No angle is written with more, and each factor is held against those before it.
        const MOST_FACTORS: usize = 32;
        let mut factors = vec![Operand::plain(first)];
        while factors.len() < MOST_FACTORS {
            let argument = Expr::joined(Node::Product, factors.clone(), self.since(start));
            let next = self.neighbour(&argument)?;
            match self.settled(
                next.map_or(Reach::Outside, |next| reach_of_bare(family, &argument, &next)),
            ) {
                Reach::Inside => factors.push(Operand::plain(self.factor()?)),
                Reach::Outside if !self.sees_unclear_divisor(&argument) => return Ok(argument),
                Reach::Outside => {
                    let unclear = unclear_reach(self.here());
                    if self.either("a divisor after an argument", unclear)?
                        == (family == Family::Angle)
                    {
                        return Ok(argument);
                    }
                    self.bump();
                    factors.push(Operand::inverted(self.factor()?));
                }
                Reach::Unclear
                    if self.is_lenient && !self.sees_bracket() && !self.sees_command(&["frac"]) =>
                {
                    factors.push(Operand::plain(self.factor()?))
                }
                Reach::Unclear => break,
            }
        }
        Err(unclear_reach(self.here()))
    }

    /// In a document, an unclear reach is a choice.
    fn settled(&self, reach: Reach) -> Reach {
        match (reach, self.prose) {
            (Reach::Unclear, Some(prose)) if prose.choose("the reach of a function") => {
                Reach::Inside
            }
            (Reach::Unclear, Some(_)) => Reach::Outside,
            _ => reach,
        }
    }

    /// `\ln x/2` has two readings. `\ln x/\ln 2` and `\sin x/x` have one.
    fn sees_unclear_divisor(&mut self, argument: &Expr) -> bool {
        self.ahead(|parser| {
            let divides = !parser.is_preview && (parser.eat('/') || parser.eat_command(&["div"]));
            let is_own_variable =
                |next: Neighbour| next.form == Form::Letter && next.shares_variable;
            divides
                && !parser.sees_function()
                && !parser.neighbour(argument).is_ok_and(|next| next.is_some_and(is_own_variable))
        })
    }

    pub fn sees_function(&mut self) -> bool {
        self.sees_command(&FUNCTIONS.map(|(command, _)| command))
    }

    /// The next factor, unless there is none or it surely starts something of its own.
    fn neighbour(&mut self, argument: &Expr) -> Parsed<Option<Neighbour>> {
        if !self.sees_factor() || self.sees_function() || self.sees_big_operator() {
            return Ok(None);
        }
        let (is_spaced, is_bracket) = (self.follows_gap(), self.sees_bracket());
        if self.sees_dots()
            || (is_spaced || self.prose.is_some() && !self.sees('d')) && self.sees_differential()
        {
            return Ok(None);
        }
        let Some(next) = self.preview(Self::factor)? else { return Ok(None) };
        let base = if let Node::Power(base, _) = &next.node { base } else { &next };
        let form = match (&base.node, base != &next) {
            _ if is_bracket => Form::Bracket,
            (Node::Name(name), true) if name == "e" => Form::Exponential,
            (Node::Number(_), true) => Form::Exponential,
            (Node::Name(name), _) if name == "pi" => Form::Pi,
            (Node::Name(_), _) => Form::Letter,
            (Node::Factorial(inner), _) if inner.as_name().is_some() => Form::Letter,
            (Node::Call(name, _), _) if name.ends_with("_#") && !name.contains("_of_") => {
                Form::Letter
            }
            (Node::Call(name, _), _) if !["sqrt", "abs"].contains(&name.as_str()) => Form::Applied,
            _ if is_quotient(base) => Form::Fraction,
            _ => Form::Other,
        };
        let own: Vec<&str> = variables(argument).collect();
        let is_function = |name: &&str| FUNCTIONS.iter().any(|(_, known)| known == name);
        Ok(Some(Neighbour {
            form,
            is_spaced,
            shares_variable: variables(&next).any(|name| own.contains(&name)),
            has_function: next.free_names().iter().any(is_function),
            has_variable: variables(&next).next().is_some(),
        }))
    }
}
