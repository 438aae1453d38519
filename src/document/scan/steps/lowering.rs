//! The symbols of a reading as variables and definitions of the audit language.
//!
//! A symbol with a chosen fact is defined by it. Any other is a variable of its own, unless a sum,
//! an integral, a limit or a derivative runs through it: then its function gets a stand-in.

use super::calculus::{SLOPE, main_variable};
use super::instances::{Reach, parameter_of, stand_in};
use super::reading::{CONSTANTS, SAME_FUNCTION, shared_functions};
use super::units::{LABELS, resolve_units};
use crate::document::scan::meaning::linear::literal;
use crate::document::scan::meaning::symbols::{application, function_name, key, underived};
use crate::document::scan::meaning::{Fact, FactKind};
use crate::eval::{FORMS, Program};
use crate::syntax::audit::{Clause, Word};
use crate::syntax::latex::Meaning;
use crate::syntax::latex::prose::{PRIME, identifier};
use crate::syntax::tree::{BINDERS, Expr, Node};
use std::collections::{BTreeMap, BTreeSet};

pub type Lowered<T = Expr> = Result<T, String>;

#[derive(Clone)]
pub struct Lowering<'a> {
    context: &'a Program,
    facts: Vec<&'a Fact>,
    /// The flipped choices, among them each of `e`, `i` and `pi` that is a variable here.
    freed: Vec<String>,
    /// The names that no function may have, since a variable or a definition has them.
    taken: BTreeSet<String>,
    reach: Reach,
    /// Each variable, with the symbol that it stands for.
    pub variables: BTreeMap<String, Expr>,
    pub clauses: Vec<Clause>,
    pub fixed: Vec<(Word, Expr)>,
    /// The name of the function of each pattern that has one.
    functions: BTreeMap<String, String>,
    /// The patterns that need a stand-in.
    pub unknown: BTreeSet<String>,
    bound: Vec<String>,
    /// The definitions being lowered, and all that have been.
    open: Vec<String>,
    done: BTreeSet<String>,
}

pub fn is_declared(context: &Program, name: &str) -> bool {
    matches!(context.meaning(name), Meaning::Value | Meaning::Function(_))
}

impl<'a> Lowering<'a> {
    /// Lowers both sides. A function may be found to need a stand-in after it was first met, so
    /// this starts again until none is new.
    pub fn of(
        context: &'a Program,
        facts: &[&'a Fact],
        flipped: &[String],
        sides: &[Expr; 2],
    ) -> Lowered<(Lowering<'a>, [Expr; 2])> {
        let reaches =
            sides.iter().chain(facts.iter().filter_map(|fact| fact.body.as_ref())).map(Reach::of);
        let reach = reaches.fold(Reach::Finite, Reach::max);
        let is_defined = |pattern: &String| {
            facts.iter().any(|fact| fact.kind == FactKind::Function && fact.head.mentions(pattern))
        };
        let shared = flipped
            .iter()
            .filter(|choice| *choice == SAME_FUNCTION)
            .flat_map(|_| shared_functions(sides));
        let (mut unknown, mut taken) = (
            shared.filter(|pattern| !is_defined(pattern)).collect::<BTreeSet<_>>(),
            BTreeSet::new(),
        );
        loop {
            let (variables, clauses, fixed, functions, bound, open, done) = Default::default();
            let mut lowering = Lowering {
                context,
                facts: facts.to_vec(),
                freed: flipped.to_vec(),
                taken: taken.clone(),
                reach,
                variables,
                clauses,
                fixed,
                functions,
                unknown: unknown.clone(),
                bound,
                open,
                done,
            };
            let lowered = [lowering.lower(&sides[0])?, lowering.lower(&sides[1])?];
            let clashes = lowering.functions.values().filter(|name| {
                lowering.variables.contains_key(*name) || lowering.done.contains(*name)
            });
            taken.extend(clashes.cloned());
            if lowering.unknown == unknown && lowering.taken == taken {
                return Ok((lowering, lowered));
            }
            unknown = lowering.unknown;
        }
    }

    pub fn is_stand_in(&self, name: &str) -> bool {
        self.unknown
            .iter()
            .any(|pattern| self.functions.get(pattern).is_some_and(|own| own == name))
    }

    pub fn lower(&mut self, expr: &Expr) -> Lowered {
        let lowered = match &expr.node {
            Node::Name(name)
                if name == "inf" || name == "undefined" || is_declared(self.context, name) =>
            {
                expr.clone()
            }
            Node::Name(name) if self.bound.contains(name) => self.bound_name(name, expr),
            Node::Name(_) => self.symbol(expr)?,
            Node::Call(name, arguments) if name == PRIME => {
                self.primed(expr, &arguments[0], &arguments[1])?
            }
            Node::Call(name, arguments) if name == SLOPE => {
                self.operator("diff", arguments, expr)?
            }
            Node::Call(name, arguments) if name == "diff" => self.derivative(expr, arguments)?,
            Node::Call(name, arguments) if BINDERS.contains(&name.as_str()) => {
                self.operator(name, arguments, expr)?
            }
            Node::Call(name, _) if name.starts_with('@') => {
                return Err("an integral without ends is defined only up to a constant".into());
            }
            Node::Call(name, _) if ["O_of_#", "Ocal_of_#", "o_of_#"].contains(&name.as_str()) => {
                return Err("it has a term that gives only an order of size".into());
            }
            _ if application(expr).is_some() => self.applied(expr)?,
            _ => {
                let mut lowered = expr.clone();
                for child in lowered.children_mut() {
                    *child = self.lower(child)?;
                }
                lowered
            }
        };
        Ok(lowered.spanning(expr.span))
    }

    /// A definition sees a bound name only if that is a variable. So does a limit its range.
    fn bound_name(&mut self, name: &str, expr: &Expr) -> Expr {
        if !CONSTANTS.contains(&name) || !self.open.is_empty() {
            self.variables.entry(name.into()).or_insert_with(|| expr.clone());
        }
        expr.clone()
    }

    fn fact(&self, name: &str) -> Option<&'a Fact> {
        self.facts.iter().copied().find(|fact| {
            fact.kind != FactKind::Function && key(&fact.head).is_some_and(|own| own == name)
        })
    }

    fn clauses_of(&self, pattern: &str) -> Vec<&'a Fact> {
        let is_own = |fact: &&Fact| application(&fact.head).is_some_and(|(own, _)| own == pattern);
        let is_case = |fact: &&Fact| {
            fact.kind == FactKind::Function
                || fact.head.children().into_iter().all(|index| literal(index).is_some())
        };
        let mut facts: Vec<&Fact> =
            self.facts.iter().copied().filter(is_own).filter(is_case).collect();
        facts.sort_by_key(|fact| {
            fact.head.children().into_iter().filter(|index| literal(index).is_none()).count()
        });
        facts
    }

    fn is_defined(&self, pattern: &str) -> bool {
        self.clauses_of(pattern).iter().any(|fact| fact.kind == FactKind::Function)
    }

    /// One symbol as a name: a constant, a variable, a fixed variable or a definition.
    fn symbol(&mut self, expr: &Expr) -> Lowered {
        let name =
            key(expr).unwrap_or_else(|| identifier(&expr.to_string()).replace(['#', '\''], ""));
        let word = Word { text: name.clone(), span: expr.span };
        match self.fact(&name).and_then(|fact| Some((fact.kind, fact.body.as_ref()?))) {
            _ if self.open.contains(&name) => {
                return Err(format!("`{name}` is defined in terms of itself"));
            }
            None if CONSTANTS.contains(&name.as_str()) && !self.freed.contains(&name) => {}
            None => _ = self.variables.entry(name.clone()).or_insert_with(|| expr.clone()),
            Some(_) if !self.bound.is_empty() && self.done.contains(&name) => {
                self.revisit(&name)?
            }
            Some(_) if !self.done.insert(name.clone()) => {}
            Some((FactKind::Value, body)) => {
                let value = self.body(&name, body)?;
                self.variables.insert(name.clone(), expr.clone());
                self.fixed.push((word, value));
            }
            Some((_, body)) => {
                let body = self.body(&name, body)?;
                self.clauses.push(Clause {
                    name: word,
                    parameters: Vec::new(),
                    body,
                    conditions: Vec::new(),
                });
            }
        }
        Ok(Expr::name(name, expr.span))
    }

    /// Under another operator, a definition may need more stand-ins than it did before.
    fn revisit(&mut self, name: &str) -> Lowered<()> {
        const MOST_NESTED: usize = 4;
        let body = self
            .fact(name)
            .and_then(|fact| fact.body.as_ref())
            .filter(|_| self.open.len() < MOST_NESTED);
        body.map_or(Ok(()), |body| self.body(name, body).map(drop))
    }

    fn body(&mut self, name: &str, body: &Expr) -> Lowered {
        let mut body = body.clone();
        super::dots::resolve_dots(&mut body)?;
        resolve_units(&mut body, None, self.freed.iter().any(|choice| choice == LABELS));
        super::calculus::resolve_bars(&mut body, &[], &[])?;
        self.open.push(name.into());
        let lowered = self.lower(&body);
        self.open.pop();
        lowered
    }

    fn within<T>(&mut self, names: Vec<String>, job: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.bound.len();
        self.bound.extend(names);
        let result = job(self);
        self.bound.truncate(depth);
        result
    }

    fn operator(&mut self, name: &str, arguments: &[Expr], expr: &Expr) -> Lowered {
        let variable = key(&arguments[1]).ok_or("the variable of an operator is not clear")?;
        if self.fact(&variable).is_some_and(|fact| fact.kind != FactKind::Value) {
            if name == "diff" || name == "subs" {
                return Err(format!("`{variable}` is no independent variable"));
            }
            // In `\int e^u du` the letter is the integral's own, whatever `u` was defined to be.
            let (mut renamed, own) =
                (arguments.to_vec(), Expr::name(format!("{variable}_"), arguments[1].span));
            renamed[..2].iter_mut().for_each(|part| part.replace(&arguments[1], &own));
            return self.operator(name, &renamed, expr);
        }
        if name == "diff" && !is_declared(self.context, &variable) {
            self.symbol(&arguments[1])?;
        }
        let body = self.within(vec![variable.clone()], |lowering| lowering.lower(&arguments[0]))?;
        let rest = arguments[2..].iter().map(|end| self.lower(end)).collect::<Lowered<Vec<_>>>()?;
        Ok(Expr::call(
            name,
            [vec![body, Expr::name(variable, arguments[1].span)], rest].concat(),
            expr.span,
        ))
    }

    /// Whether a lowered expression has the name in it, or in a definition that it uses.
    fn depends_on(&self, lowered: &Expr, name: &str) -> bool {
        let used = super::setting::reachable(lowered, &self.clauses);
        used.contains(name) || used.iter().any(|other| is_declared(self.context, other))
    }

    /// `dy/dx` is a symbol of its own while nothing says how `y` depends on `x`.
    fn derivative(&mut self, expr: &Expr, arguments: &[Expr]) -> Lowered {
        let mut trial = self.clone();
        let is_given = key(expr).is_some_and(|name| self.fact(&name).is_some());
        let lowered = trial.operator("diff", arguments, expr)?;
        if is_given || !trial.depends_on(lowered.children()[0], &lowered.children()[1].to_string())
        {
            return self.symbol(expr);
        }
        *self = trial;
        Ok(lowered)
    }

    fn primed(&mut self, expr: &Expr, inner: &Expr, order: &Expr) -> Lowered {
        let span = expr.span;
        if key(expr).is_some_and(|name| self.fact(&name).is_some()) {
            return self.symbol(expr);
        }
        if let Some((pattern, [others @ .., point])) =
            application(inner).filter(|(pattern, _)| pattern.contains("_of_"))
        {
            let primed = |letter: Expr| Expr::call(PRIME, vec![letter, order.clone()], span);
            if let Some(value) = self.letter_at_a_point(inner, &primed) {
                return value;
            }
            if !(self.is_defined(pattern)
                || self.unknown.contains(pattern)
                || self.is_moving(inner))
            {
                return self.symbol(expr);
            }
            let variable = Expr::name("_t", span);
            let call =
                Expr::call(pattern, [others, std::slice::from_ref(&variable)].concat(), span);
            let slope = Expr::call(SLOPE, vec![call, variable.clone(), order.clone()], span);
            return self.operator("subs", &[slope, variable, point.clone()], expr);
        }
        let written =
            key(underived(inner)).map_or(Some(inner), |name| self.fact(&name)?.body.as_ref());
        match written.and_then(main_variable) {
            Some(variable) => self.operator(
                "diff",
                &[inner.clone(), Expr::name(variable, span), order.clone()],
                expr,
            ),
            None if self.is_moving(inner) => {
                let (pattern, indices) =
                    application(inner).ok_or("what a prime stands for is not clear")?;
                self.applied(&Expr::call(format!("prime{order}_{pattern}"), indices.to_vec(), span))
            }
            None => self.symbol(expr),
        }
    }

    fn is_moving(&self, expr: &Expr) -> bool {
        self.bound.iter().any(|name| expr.mentions(name))
    }

    fn applied(&mut self, expr: &Expr) -> Lowered {
        let Some((pattern, arguments)) = application(expr) else { return self.symbol(expr) };
        let is_given =
            !self.is_moving(expr) && key(expr).is_some_and(|name| self.fact(&name).is_some());
        if !self.is_defined(pattern) {
            if let Some(value) =
                (!is_given).then(|| self.letter_at_a_point(expr, &|letter| letter)).flatten()
            {
                return value;
            }
            if self.is_moving(expr) {
                self.unknown.insert(pattern.into());
            }
            if is_given || !self.unknown.contains(pattern) {
                return self.symbol(expr);
            }
        }
        let name = self.function(pattern, arguments.len(), expr)?;
        Ok(Expr::call(
            name,
            arguments.iter().map(|argument| self.lower(argument)).collect::<Lowered<_>>()?,
            expr.span,
        ))
    }

    /// `y(0)` or `y'(0)`, where `y` was defined as a formula in `x`. `marked` adds the primes.
    fn letter_at_a_point(&mut self, call: &Expr, marked: &dyn Fn(Expr) -> Expr) -> Option<Lowered> {
        let (pattern, [point]) = application(call)? else { return None };
        let letter = Expr::name(pattern.strip_suffix("_of_#")?, call.span);
        let fact = [marked(letter.clone()), letter.clone()]
            .iter()
            .find_map(|symbol| self.fact(&key(symbol)?))?;
        let variable =
            main_variable(fact.body.as_ref().filter(|_| fact.kind == FactKind::Definition)?)?;
        variable.starts_with(char::is_lowercase).then(|| {
            self.operator(
                "subs",
                &[marked(letter), Expr::name(variable, call.span), point.clone()],
                call,
            )
        })
    }

    /// The name of a pattern's function, which is declared when it is first met.
    fn function(&mut self, pattern: &str, arity: usize, expr: &Expr) -> Lowered<String> {
        if let Some(name) = self.functions.get(pattern) {
            return Ok(name.clone());
        }
        let mut name = function_name(pattern);
        while self.functions.values().any(|taken| *taken == name) || self.is_taken(&name) {
            name.push('_');
        }
        self.functions.insert(pattern.into(), name.clone());
        for fact in self.clauses_of(pattern) {
            let (parameters, Some(body)) =
                (fact.head.children().into_iter().cloned().collect::<Vec<_>>(), &fact.body)
            else {
                continue;
            };
            let names = parameters.iter().filter_map(Expr::as_name).map(String::from).collect();
            let (body, conditions) = self.within(names, |lowering| {
                let conditions = fact
                    .conditions
                    .iter()
                    .map(|condition| lowering.lower(condition))
                    .collect::<Lowered<_>>()?;
                Lowered::Ok((lowering.body(pattern, body)?, conditions))
            })?;
            self.clauses.push(Clause {
                name: Word { text: name.clone(), span: fact.head.span },
                parameters,
                body,
                conditions,
            });
        }
        if !self.is_defined(pattern) {
            self.variables.insert(parameter_of(&name), expr.clone());
            self.clauses.extend(stand_in(
                &name,
                arity,
                self.functions.len(),
                self.reach,
                expr.span,
            ));
        }
        Ok(name)
    }

    fn is_taken(&self, name: &str) -> bool {
        let is_form = FORMS.iter().any(|form| form.name == name);
        is_form
            || Program::is_predefined(name)
            || is_declared(self.context, name)
            || self.taken.contains(name)
    }
}
