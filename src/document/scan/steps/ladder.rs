//! Which facts a step is tried with: none, then those that match its sides up, then all.

use super::examination::Step;
use super::reading::{CONSTANTS, Reading};
use super::setting::{Names, Setting};
use crate::document::scan::meaning::linear::literal;
use crate::document::scan::meaning::symbols::{application, key, symbols_in, underived};
use crate::document::scan::meaning::{Distance, Fact, FactKind};
use crate::syntax::tree::Expr;

/// How many definitions deep a step is followed, and how many equations are tried.
const DEEPEST: usize = 4;
const MOST_HYPOTHESES: usize = 3;
/// A recursion starts within this many terms.
const BASE_CASES: u32 = 3;

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Definitions,
    AlsoValues,
}

fn has(facts: &[&Fact], fact: &Fact) -> bool {
    facts.iter().any(|known| std::ptr::eq(*known, fact))
}

impl<'a> Step<'a> {
    /// Gives `visit` each setting in turn, until it returns `false`.
    pub(super) fn climb(
        &self,
        reading: &Reading,
        visit: &mut dyn FnMut(Setting<'a>) -> bool,
    ) -> Result<(), String> {
        let mut seen: Vec<(Vec<&'a Fact>, Vec<Expr>, Vec<Expr>)> = Vec::new();
        let (mut is_done, mut first_fault) = (false, None);
        // The unmatched symbols of a setting, and all of them.
        let mut symbols = |facts: Vec<&'a Fact>| {
            let is_same = |known: &[&Fact]| {
                known.len() == facts.len() && known.iter().all(|fact| has(&facts, fact))
            };
            if let Some((_, unmatched, all)) = seen.iter().find(|(known, ..)| is_same(known)) {
                return Some((unmatched.clone(), all.clone())).filter(|_| !is_done);
            }
            let setting = (!is_done)
                .then(|| self.setting(reading, facts.clone()))?
                .map_err(|fault| _ = first_fault.get_or_insert(fault))
                .ok()?;
            let origins = |names: Names| {
                names
                    .iter()
                    .filter_map(|name| setting.lowering.variables.get(name).cloned())
                    .collect::<Vec<_>>()
            };
            let constants =
                reading.sides.iter().flat_map(symbols_in).filter(|symbol| {
                    symbol.as_name().is_some_and(|name| CONSTANTS.contains(&name))
                });
            let found = (
                origins(setting.unmatched()),
                origins(setting.free()).into_iter().chain(constants.cloned()).collect::<Vec<_>>(),
            );
            seen.push((facts, found.0.clone(), found.1.clone()));
            is_done = !visit(setting);
            Some(found).filter(|_| !is_done)
        };
        let Some((unmatched, all)) = symbols(Vec::new()) else {
            return first_fault.map_or(Ok(()), Err);
        };
        for (wanted, takes_all) in [
            (Wanted::Definitions, false),
            (Wanted::Definitions, true),
            (Wanted::AlsoValues, false),
            (Wanted::AlsoValues, true),
        ] {
            let (mut facts, mut open) =
                (Vec::new(), if takes_all { all.clone() } else { unmatched.clone() });
            for _ in 0..DEEPEST {
                let known = facts.len();
                for fact in open.iter().flat_map(|symbol| self.facts_of(symbol, wanted)) {
                    facts.extend((!has(&facts, fact)).then_some(fact));
                }
                let Some((unmatched, all)) =
                    (facts.len() > known).then(|| symbols(facts.clone())).flatten()
                else {
                    break;
                };
                open = if takes_all { all } else { unmatched };
            }
        }
        // One at a time, where two definitions together would go round in a circle.
        let single = unmatched
            .iter()
            .filter(|_| unmatched.len() > 1)
            .map(|symbol| self.facts_of(symbol, Wanted::Definitions));
        let equations = unmatched
            .iter()
            .chain(&all)
            .filter_map(|symbol| Some(vec![self.scope.hypothesis(&key(symbol)?)?]));
        for facts in single
            .filter(|facts| !facts.is_empty())
            .take(MOST_HYPOTHESES)
            .chain(equations.take(MOST_HYPOTHESES))
        {
            symbols(facts);
        }
        Ok(())
    }

    /// What gives a symbol its meaning: its own fact, or that of its function, or of what it is the derivative of.
    fn facts_of(&self, symbol: &Expr, wanted: Wanted) -> Vec<&'a Fact> {
        let own = |symbol: &Expr| {
            let name = key(symbol)?;
            let value = self.scope.value(&name).filter(|value| {
                wanted == Wanted::AlsoValues && self.scope.distance(value) < Distance::Far
            });
            value.or(self.scope.definition(&name))
        };
        let inner = underived(symbol);
        let function =
            application(inner).map_or(Vec::new(), |(pattern, _)| self.function(pattern, inner));
        let letter = || {
            let letter = application(inner)?.0.strip_suffix("_of_#")?;
            let primes = key(symbol)?.matches('\'').count();
            let names = [letter.to_owned() + &"'".repeat(primes), letter.into()];
            names
                .iter()
                .filter_map(|name| self.scope.definition(name))
                .max_by_key(|fact| fact.chain)
        };
        let function = if letter()
            .is_some_and(|fact| function.iter().all(|general| general.chain < fact.chain))
        {
            Vec::new()
        } else {
            function
        };
        match own(symbol) {
            Some(fact)
                if function
                    .iter()
                    .all(|general| general.chain < fact.chain && fact.kind != FactKind::Value) =>
            {
                vec![fact]
            }
            _ if !function.is_empty() => function,
            _ => Vec::from_iter(
                key(inner)
                    .and_then(|name| self.scope.definition(&name))
                    .filter(|_| !std::ptr::eq(inner, symbol))
                    .or_else(letter),
            ),
        }
    }

    /// A recursion is of use only at a number, and then with its first values.
    fn function(&self, pattern: &str, call: &Expr) -> Vec<&'a Fact> {
        let mut clauses = self.scope.function(pattern);
        let calls_itself =
            |fact: &&Fact| fact.body.as_ref().is_some_and(|body| body.mentions(pattern));
        if clauses.iter().any(calls_itself) {
            if call.children().into_iter().any(|index| literal(index).is_none()) {
                return Vec::new();
            }
            let first = (0..BASE_CASES).filter_map(|index| {
                key(&Expr::call(pattern, vec![Expr::number(index, call.span)], call.span))
            });
            clauses.extend(first.filter_map(|name| self.scope.value(&name)));
        }
        clauses
    }
}
