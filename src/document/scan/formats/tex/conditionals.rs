//! Conditionals. Both branches are read of one that cannot be decided.

use super::Expander;
use super::macros::{NO_VALUE, TRUE};
use super::pending::Pending;
use crate::syntax::latex::tokens::{Token, spell};

/// These begin with `if`, but take their branches as arguments or are no conditionals at all.
const WITHOUT_FI: &[&str] = &[
    "iff",
    "ifthenelse",
    "ifdef",
    "ifundef",
    "ifcsdef",
    "ifcsundef",
    "ifdefempty",
    "ifstrempty",
    "ifstrequal",
    "ifblank",
    "ifbool",
    "iftoggle",
    "ifnumcomp",
    "ifdefstring",
    "iflanguage",
];

pub fn is_conditional(name: &str) -> bool {
    name.starts_with("if") && !WITHOUT_FI.contains(&name)
}

/// Skips a branch. Returns its tokens, and whether an `\else` ended it.
fn skip_branch(pending: &mut Pending) -> Option<(Vec<Token>, bool)> {
    let (mut depth, mut is_else, mut is_declared) = (0usize, false, false);
    let skipped = pending.through(|token| {
        let name = token.command().unwrap_or("");
        is_else = name == "else";
        let ends = depth == 0 && (is_else || name == "fi");
        depth += usize::from(is_conditional(name) && !is_declared);
        depth = depth.saturating_sub(usize::from(name == "fi"));
        is_declared = name == "newif";
        Some(ends)
    })?;
    Some((skipped, is_else))
}

fn is_empty(tokens: &[Token]) -> bool {
    tokens.iter().all(Token::is_space)
}

/// The value of `\equal{a}{b}` or `\isempty{a}`.
fn comparison(test: Vec<Token>) -> Option<bool> {
    let mut test = Pending::of(test);
    match test.token()?.command()? {
        "isempty" => Some(is_empty(&test.argument()?)),
        "equal" => {
            let (left, right) = (test.argument()?, test.argument()?);
            let is_literal = left.iter().chain(&right).all(|token| token.command().is_none());
            (is_literal || is_empty(&right)).then(|| spell(&left) == spell(&right))
        }
        _ => None,
    }
}

/// The branch that a command such as `\IfNoValueTF` takes among its arguments.
pub fn chosen_branch(name: &str, pending: &mut Pending) -> Option<Vec<Token>> {
    let stem = name.trim_end_matches(['T', 'F']);
    let is = |tokens: Vec<Token>, name| matches!(&tokens[..], [only] if only.is_command(&[name]));
    let (holds, wanted) = match stem {
        "IfNoValue" => (Some(is(pending.argument()?, NO_VALUE)), None),
        "IfValue" => (Some(!is(pending.argument()?, NO_VALUE)), None),
        "IfBoolean" => (Some(is(pending.argument()?, TRUE)), None),
        "ifstrempty" | "ifblank" | "IfBlank" => (Some(is_empty(&pending.argument()?)), None),
        "ifthenelse" => (Some(comparison(pending.argument()?)?), None),
        "@ifstar" => (None, Some('*')),
        "@ifnextchar" => (None, pending.token()?.char()),
        _ => return None,
    };
    let branches = &name[stem.len()..];
    let yes = if branches == "F" { Vec::new() } else { pending.argument()? };
    let no = if branches == "T" { Vec::new() } else { pending.argument()? };
    let holds = holds.unwrap_or_else(|| match stem {
        "@ifstar" => pending.eat('*'),
        _ => wanted.is_some() && pending.peek().and_then(Token::char) == wanted,
    });
    Some(if holds { yes } else { no })
}

impl Expander<'_> {
    pub(super) fn declare_switch(&mut self, pending: &mut Pending) -> Option<()> {
        let name = pending.token()?.command()?.strip_prefix("if")?.to_owned();
        self.switches.insert(name, false);
        Some(())
    }

    /// Obeys a command such as `\drafttrue`.
    pub(super) fn set_switch(&mut self, name: &str) -> Option<()> {
        let switch = name.strip_suffix("true").or(name.strip_suffix("false"))?;
        *self.switches.get_mut(switch)? = name.ends_with("true");
        Some(())
    }

    pub(super) fn conditional(&mut self, token: Token, pending: &mut Pending) {
        let name = token.command().unwrap_or("if");
        let value = match name {
            "iftrue" | "ifmmode" => Some(true),
            "iffalse" | "ifinner" => Some(false),
            _ => self.switches.get(&name[2..]).copied(),
        };
        let skipped = (value == Some(false)).then(|| skip_branch(pending)).flatten();
        if let Some((skipped, has_else)) = skipped {
            // An option or a command line may set a switch that looks off here.
            if self.switches.contains_key(&name[2..]) {
                self.lose_switched_off(&token, &skipped);
            }
            self.conditionals.extend(has_else.then_some(true));
        } else if value == Some(true) {
            self.conditionals.push(true);
        } else {
            self.conditionals.push(false);
            self.done.push(token);
        }
    }

    /// Obeys `\else` and `\fi`.
    pub(super) fn end_branch(&mut self, token: Token, pending: &mut Pending) {
        let is_decided = self.conditionals.last() == Some(&true);
        if token.is_command(&["fi"]) || is_decided && skip_branch(pending).is_some() {
            self.conditionals.pop();
        }
        self.done.extend((!is_decided).then_some(token));
    }

    fn lose_switched_off(&mut self, switch: &Token, skipped: &[Token]) {
        let is_content = |token: &Token| {
            token.is('$') || token.is_command(&["[", "(", "begin", "input", "include"])
        };
        if self.is_in_body && skipped.iter().any(is_content) {
            self.lose(switch.span, format!("`{switch}` switches off the text that starts here"));
        }
    }
}
