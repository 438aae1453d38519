//! An expression that is ready to be evaluated, once or for each row of a table.

use super::floats::{not_real, rounded_by, to_f64, within_reach};
use super::workers::guarded;
use crate::algebra::{Domain, End, Signs, Symbols};
use crate::analysis::binary::FloatType;
use crate::analysis::precision::refine;
use crate::analysis::rounding::{Rounded, bits_for, round_value};
use crate::base::error::{Error, Mistake, Parsed};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::files::{Access, folder_of, read_file};
use crate::base::limits::{Limits, past};
use crate::base::work;
use crate::document::Loader;
use crate::eval::{Evaluator, Program, Term};
use crate::number::matrices::misplaced;
use crate::number::{Context, Value};
use crate::syntax::audit::{Range, Word};
use crate::syntax::latex::Meaning;
use crate::syntax::plain;
use crate::syntax::tree::Expr;
use std::cell::Cell;
use std::path::PathBuf;

/// The further bits at which an exact form is searched for a tiny real or imaginary part.
const DEEP_PART: u32 = 4096;

/// An expression with all that it depends on, as text.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub text: String,
    pub settings: Vec<(String, String)>,
    pub context: Option<PathBuf>,
    pub allowed: Vec<PathBuf>,
    pub limits: Limits,
}

pub struct Prepared {
    pub program: Program,
    term: Term,
    settings: Vec<(usize, Term)>,
    /// The variables that the caller sets, in the order in which it named them.
    pub varying: Vec<usize>,
    /// Variables without a value, in the order of their declaration.
    free: Vec<usize>,
    /// The names in the expression as it is written.
    written: Vec<String>,
    /// The names with a value that no expression has, and no file declares.
    #[cfg_attr(not(feature = "python"), expect(dead_code))]
    pub unused: Vec<String>,
}

impl Prepared {
    /// The names to which a caller may give values, besides those that have been set.
    pub fn settable_names(&self) -> Vec<String> {
        let Prepared { program, free, written, .. } = self;
        let constants = program.declarations.clauses.iter().filter(|own| own.parameters.is_empty());
        let variables = free.iter().map(|&variable| &program.variables[variable].name);
        written
            .iter()
            .chain(variables)
            .chain(constants.map(|own| &own.name.text))
            .cloned()
            .collect()
    }
}

impl Request {
    /// `varying` names the variables that the caller will set. Only an exact result may have free ones.
    pub fn prepare(&self, varying: &[&str], is_exact: bool) -> Result<Prepared, Error> {
        work::metered(self.limits, || {
            let home = self.context.as_deref().map(folder_of).unwrap_or_default();
            let mut loader = Loader::new(Access::within(&home, &self.allowed), self.limits);
            if let Some(path) = &self.context {
                loader.read(path, read_file(path, &self.limits).map_err(Error::input)?)?;
                loader.program()?;
            }
            // The file has now kept to its own folder. Paths in the expression are the user's.
            loader.access = Access::everywhere();
            self.compile(&mut loader, varying, is_exact)
                .map_err(|mistake| mistake.located(&loader.sources))
        })
    }

    fn compile(&self, loader: &mut Loader, varying: &[&str], is_exact: bool) -> Parsed<Prepared> {
        let mut parse = |name: &str, text: &str| {
            let source = loader.sources.add(name, PathBuf::new(), text.replace("\r\n", "\n"));
            plain::expression(&loader.sources.get(source).text, source, &self.limits)
        };
        let mut expr = parse("<expression>", &self.text)?;
        let mut values: Vec<Expr> = self
            .settings
            .iter()
            .map(|(name, value)| parse(&format!("<value of {name}>"), value))
            .collect::<Parsed<_>>()?;
        let mut given: Vec<Word> = Vec::new();
        for name in
            self.settings.iter().map(|(name, _)| name.as_str()).chain(varying.iter().copied())
        {
            let parsed = parse("<name>", name)?;
            match parsed.as_name() {
                Some(name) if given.iter().all(|known| known.text != name) => {
                    given.push(Word { text: name.into(), span: parsed.span })
                }
                Some(name) => {
                    return Err(Mistake::new(
                        parsed.span,
                        format!("`{name}` is given a value twice"),
                    ));
                }
                None => return Err(Mistake::new(parsed.span, "expected a name")),
            }
        }
        let declared = loader.declarations.names();
        let declare = |loader: &mut Loader, name: &Word| {
            let declarations = &mut loader.declarations;
            declarations
                .clauses
                .retain(|clause| clause.name.text != name.text || !clause.parameters.is_empty());
            if declarations.variables.iter().all(|(known, _)| known.text != name.text) {
                declarations.variables.insert(0, (name.clone(), Range::all_reals(name.span)));
            }
        };
        let build = |loader: &Loader| {
            Program::new(
                loader.sources.clone(),
                loader.access.clone(),
                self.limits,
                loader.declarations.clone(),
            )
        };
        given.iter().for_each(|name| declare(loader, name));
        let mut program = build(loader)?;
        values.iter_mut().chain([&mut expr]).try_for_each(|expr| program.read_latex(expr, &[]))?;
        let unknown: Vec<Word> =
            values.iter().chain([&expr]).flat_map(|expr| unknown_names(&program, expr)).collect();
        if is_exact && !unknown.is_empty() {
            unknown.iter().rev().for_each(|name| declare(loader, name));
            program = build(loader)?;
        }
        let no_value =
            |mistake: Mistake| match unknown.iter().find(|name| name.span == mistake.span) {
                Some(name)
                    if !mistake.help.as_ref().is_some_and(|help| help.starts_with("did you")) =>
                {
                    mistake.with_help(how_to_set(&name.text))
                }
                _ => mistake,
            };
        let term = program.compile(&expr).map_err(no_value)?;
        let is_unused = |name: &String| {
            !declared.contains(name)
                && !values
                    .iter()
                    .chain([&expr])
                    .any(|own| own.free_names().contains(&name.as_str()))
        };
        let unused = given.iter().map(|name| name.text.clone()).filter(is_unused).collect();
        let given: Vec<usize> =
            given.iter().map(|name| program.variable(name)).collect::<Parsed<_>>()?;
        let settings: Vec<(usize, Term)> = given
            .iter()
            .zip(&values)
            .map(|(&variable, value)| Ok((variable, program.compile(value)?)))
            .collect::<Parsed<_>>()?;
        let needed =
            program.variables_of(settings.iter().map(|(_, value)| value).chain([&term]), &[]);
        let free: Vec<usize> =
            needed.into_iter().filter(|variable| !given.contains(variable)).collect();
        if let Some(&variable) = free.first().filter(|_| !is_exact) {
            let name = &program.variables[variable].name;
            return Err(Mistake::new(expr.span, format!("`{name}` has no value"))
                .with_help(how_to_set(name)));
        }
        let (varying, written) = (
            given[settings.len()..].to_vec(),
            expr.free_names().into_iter().map(String::from).collect(),
        );
        Ok(Prepared { term, varying, settings, free, written, unused, program })
    }
}

fn how_to_set(name: &str) -> String {
    format!("give it a value with `--set {name}=1/2`, or ask for a formula with `--exact`")
}

/// The names of values that nothing declares.
fn unknown_names(program: &Program, expr: &Expr) -> Vec<Word> {
    let free = expr.free_names();
    // The left side of `K = 4` in a call of `prism` or `balance` is the model's name.
    let labels: Vec<&Expr> = expr
        .descendants()
        .into_iter()
        .filter(|part| part.reads_a_model())
        .flat_map(Expr::children)
        .flat_map(Expr::steps)
        .map(|step| step.0)
        .collect();
    let word = |part: &Expr| {
        let name = part.as_name().filter(|name| {
            free.contains(name) && !name.contains('.') && !["true", "false"].contains(name)
        })?;
        let is_constant = Program::is_predefined(name) && program.meaning(name) == Meaning::Unknown;
        let is_open = !is_constant
            && matches!(program.meaning(name), Meaning::Unknown | Meaning::Builtin)
            && labels.iter().all(|label| !std::ptr::eq(*label, part));
        is_open.then(|| Word { text: name.into(), span: part.span })
    };
    expr.descendants().into_iter().filter_map(word).collect()
}

pub fn check_digits(digits: u64, limits: &Limits) -> Result<(), Error> {
    match digits {
        0 => Err(Error::input("the number of digits must be at least 1")),
        _ if digits > limits.digits => {
            Err(Error::input(past("too many digits are asked for", "digits", limits.digits)))
        }
        _ => Ok(()),
    }
}

/// One thread's evaluation of a prepared expression.
pub struct Calculation<'a> {
    prepared: &'a Prepared,
    pub evaluator: Evaluator<'a>,
    /// One table of symbols for all exact cells, so that they share the models' work.
    exact_context: Context,
    takes_matrices: Cell<bool>,
}

impl<'a> Calculation<'a> {
    pub fn new(prepared: &'a Prepared) -> Calculation<'a> {
        Calculation {
            prepared,
            evaluator: Evaluator::new(&prepared.program),
            exact_context: Context::exact(Symbols::presuming()),
            takes_matrices: Cell::new(false),
        }
    }

    pub fn value(&self, context: &Context) -> Outcome<Value> {
        let (evaluator, program) = (&self.evaluator, &self.prepared.program);
        // A range is read before these are set, and must not see what the last cell left.
        let settings = self.prepared.settings.iter().map(|(variable, _)| variable);
        settings.chain(&self.prepared.free).for_each(|&variable| evaluator.unset(variable));
        for &variable in &self.prepared.free {
            let (symbols, declared) = (
                context.symbols().ok_or(Fault::unsupported("a name has no value"))?,
                &program.variables[variable],
            );
            let ends = evaluator.range(context, variable).unwrap_or_default();
            let end = |side: usize| {
                Some(End {
                    value: ends[side].as_ref()?.to_fraction().ok()?,
                    closed: declared.range.closed[side],
                })
            };
            evaluator.set(
                variable,
                Value::exact(
                    symbols.variable(
                        &declared.name,
                        Domain::between([end(0), end(1)], declared.range.integer),
                    )?,
                    symbols,
                ),
            );
        }
        for (variable, value) in &self.prepared.settings {
            evaluator.set(*variable, evaluator.evaluate(context, value)?);
        }
        let value = evaluator.evaluate(context, &self.prepared.term)?;
        match value {
            Value::Matrix(_) if !self.takes_matrices.get() => {
                Err(misplaced().at(self.prepared.term.span))
            }
            _ => evaluator.selection.pick(value),
        }
    }

    /// The text of a number, or those of the entries of a matrix in its brackets.
    fn of_each_entry(&self, text: impl Fn() -> Result<String, Error>) -> Result<String, Error> {
        self.takes_matrices.set(true);
        let texts = self.evaluator.selection.each(|_| text());
        self.takes_matrices.set(false);
        let mut texts = texts?;
        let Some([_, columns]) = self.evaluator.selection.shape() else {
            return Ok(texts.remove(0));
        };
        let rows: Vec<String> = texts.chunks(columns).map(|row| row.join(", ")).collect();
        Ok(format!("[[{}]]", rows.join("], [")))
    }

    fn job<T>(&self, job: impl FnOnce() -> Outcome<T>) -> Result<T, Error> {
        let program = &self.prepared.program;
        self.evaluator.tidy();
        guarded(|| work::metered(program.limits, job))
            .flatten()
            .map_err(|fault| fault.located(&program.sources))
    }

    /// What `read` makes of the value, at a precision that starts from `digits` and rises.
    pub fn read<T>(
        &self,
        digits: u64,
        read: &dyn Fn(&Value) -> Outcome<Option<T>>,
    ) -> Result<T, Error> {
        self.job(|| refine(digits, &|context| self.value(context), read))
    }

    pub fn digits(&self, digits: u64) -> Result<String, Error> {
        self.of_each_entry(|| {
            let rounded = self.read(digits, &|value| round_value(value, digits))?;
            let sharper = rounded.omits_a_part.then(|| self.digits_of_exact_form(digits)).flatten();
            Ok(sharper.unwrap_or(rounded).to_string())
        })
    }

    /// An exact form may show a part to be zero, or give the digits that a ball lost in cancellation.
    fn digits_of_exact_form(&self, digits: u64) -> Option<Rounded> {
        let job = || {
            let exact = work::attempt(work::limits().work / 100, || {
                self.value(&Context::exact(Symbols::default()))
            })?;
            round_value(&Context::balls(2 * bits_for(digits) + DEEP_PART).imported(&exact)?, digits)
        };
        self.job(job).ok()?
    }

    /// The same for a real value. One that came through complex arithmetic is taken for real unless
    /// its exact form shows otherwise, as for its digits.
    pub fn read_real<T>(
        &self,
        digits: u64,
        read: &dyn Fn(&Value) -> Outcome<Option<T>>,
    ) -> Result<T, Error> {
        let may_be_complex = Cell::new(false);
        let found = self.read(digits, &|value| {
            may_be_complex.set(!value.is_surely_real());
            read(value)
        })?;
        match may_be_complex.get().then(|| self.digits_of_exact_form(1)).flatten() {
            Some(Rounded { imaginary: Some(_), .. }) => {
                Err(not_real().located(&self.prepared.program.sources))
            }
            _ => Ok(found),
        }
    }

    pub fn double(&self) -> Result<f64, Error> {
        self.read_real(18, &|value| {
            let bits = rounded_by(&within_reach(FloatType::F64, value)?, |end| {
                to_f64(end).map(f64::to_bits)
            })?;
            Ok(bits.map(f64::from_bits))
        })
    }

    pub fn height(&self) -> Option<f64> {
        self.job(|| Ok(super::figures::height(&|context| self.value(context)))).ok()?
    }

    /// Whether the range of a free variable may differ from one cell to the next. A table of symbols
    /// keeps the range that it met first.
    fn has_moving_range(&self) -> bool {
        let Prepared { program, free, .. } = self.prepared;
        let ends = free.iter().flat_map(|&variable| &program.variables[variable].ends);
        program.variables_of(ends, &[]).iter().any(|variable| !free.contains(variable))
    }

    pub fn exact(&self) -> Result<Value, Error> {
        let outcome = self.job(|| {
            let own_context = self.has_moving_range().then(|| Context::exact(Symbols::presuming()));
            let value = match self.value(own_context.as_ref().unwrap_or(&self.exact_context)) {
                // The shared table may be full of the symbols of earlier cells.
                Err(fault)
                    if fault.cause() == Cause::Unsupported && !self.prepared.varying.is_empty() =>
                {
                    self.value(&Context::exact(Symbols::presuming()))
                }
                value => value,
            };
            let value = value.and_then(|value| {
                if value.is_exact() {
                    Ok(value)
                } else {
                    Err(Fault::unsupported("obelus knows no exact form of this"))
                }
            });
            value.map(|value| {
                if self.prepared.free.is_empty() && value.surely(Signs::ZERO) {
                    0.into()
                } else {
                    value
                }
            })
        });
        outcome.map_err(|error| match error.kind() {
            crate::ErrorKind::Undecided
                if self.prepared.free.is_empty() && !error.message().contains("--limit") =>
            {
                // Balls may show that there is no value at all.
                self.digits(5)
                    .err()
                    .filter(|other| other.kind() == crate::ErrorKind::Undefined)
                    .unwrap_or(error.with_help("ask for digits instead"))
            }
            crate::ErrorKind::Undecided if !error.message().contains("--limit") => error.with_help(
                "a formula may hold only in a range: declare one, such as `var n in 1..`, in a file for `--with`",
            ),
            _ => error,
        })
    }

    pub fn exact_text(&self) -> Result<String, Error> {
        self.of_each_entry(|| Ok(self.exact()?.formula().unwrap_or_default()))
    }

    /// Refuses the values so far if they rest on a `bound` of the file, for callers that cannot say so.
    pub fn check_unconditional(&self) -> Result<(), Error> {
        self.assumptions().first().map_or(Ok(()), |bound| {
            Err(Error::undecided(format!("the value rests on the unproved bound {bound}")))
        })
    }

    /// The stated bounds on which the values so far rest.
    pub fn assumptions(&self) -> Vec<String> {
        self.evaluator.assumed_bounds()
    }
}
