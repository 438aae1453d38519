//! The command line.

use crate::analysis::binary::FloatType;
use crate::report::Format;
use crate::report::comparison::{ComparisonFormat, WORST};
use crate::report::table::TableFormat;
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;

pub const EXIT_CODES: &str = "  0  all as expected
  1  a finding
  2  bad input, or an undefined value
  3  undecided, and no finding";

/// Checks published mathematics in exact and ball arithmetic
#[derive(Parser)]
#[command(name = "obelus", version, max_term_width = 100, after_help = format!("Examples:
  obelus check                        audit the bundled papers
  obelus scan paper.tex               check your own paper as it stands
  obelus value 'erlang.c(144, 143)'   30 correct digits

Exit codes:\n{EXIT_CODES}"))]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Change a limit; `obelus limits` lists them
    #[arg(long, global = true, value_name = "NAME=N", value_parser = limit, display_order = 100)]
    pub limit: Vec<(String, u64)>,
    /// Let files read others under this folder, besides those under their own
    #[arg(long, global = true, value_name = "FOLDER", display_order = 100)]
    pub allow: Vec<PathBuf>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Judge the claims of audit files
    #[command(after_help = "Examples:
  obelus check --paper overflow --only 'table-*'
  obelus check paper.audit --format html --output report.html
  echo 'claim a: 1/3 ~ 0.334' | obelus check -")]
    Check(Check),
    /// Print the value of an expression, correctly rounded or exact
    #[command(after_help = "Examples:
  obelus value 'integral(exp(-x^2), x, 0, inf)' --digits 50
  obelus value 'overflow.moment(2, 3, rho, 1, 1, 1, 1/2)' --exact
  obelus value '$\\frac{\\rho}{1-\\rho}$' --set rho=3/4")]
    Value(Value),
    /// Print the values of an expression over a grid
    #[command(after_help = "Examples:
  obelus table 'overtakes.pmf(l, 1/2)' --over l=0..20 --exact --format csv
  obelus table 'erlang.b(c, a)' --over c=1,2,5 --over a=0.5..10:0.5 --plot b.svg")]
    Table(Table),
    /// Hold the outputs of a floating-point function against the true values
    #[command(after_help = "Examples:
  obelus compare 'erfc(x)' outputs.csv --plot errors.svg
  ./my-program | obelus compare 'besselj(v, x)' - --float f32 --max-ulps 4")]
    Compare(Compare),
    /// Judge LaTeX, Markdown or notebooks as they stand
    #[command(after_help = "Examples:
  obelus scan paper.tex
  obelus scan notes/ --verbose
  obelus scan paper.tex --draft --output paper.audit")]
    Scan(Scan),
    /// Verify certificates without the engine
    #[command(after_help = "Examples:
  obelus check --certificates proofs.json
  obelus recheck proofs.json")]
    Recheck(Recheck),
    /// List every built-in function with its meaning and domain
    Functions,
    /// List the limits on input and work
    Limits,
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  obelus completions bash > ~/.local/share/bash-completion/completions/obelus"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  obelus man | man -l -")]
    Man,
}

#[derive(Args)]
pub struct Reporting {
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// Write to this file, which is replaced only when the report is complete
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Also list what holds and what was skipped
    #[arg(long, short)]
    pub verbose: bool,
    /// The seed from which sample points are drawn
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
}

#[derive(Args)]
pub struct Check {
    /// Audit files, folders of them, or - for standard input; with none, the bundled papers
    pub paths: Vec<PathBuf>,
    /// Check this bundled audit
    #[arg(long, value_name = "NAME")]
    pub paper: Vec<String>,
    /// Judge only the claims whose id matches
    #[arg(long, value_name = "GLOB")]
    pub only: Vec<String>,
    /// Judge one share of the claims, as in 2/8
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<(usize, usize)>,
    /// The number of threads [default: the cores, up to 8]
    #[arg(long, short, value_parser = clap::value_parser!(u16).range(1..=256))]
    pub jobs: Option<u16>,
    /// Write certificates, for `obelus recheck`
    #[arg(long, value_name = "FILE")]
    pub certificates: Option<PathBuf>,
    /// Do not search for corrections of refuted claims
    #[arg(long)]
    pub no_suggestions: bool,
    #[command(flatten)]
    pub reporting: Reporting,
}

#[derive(Args)]
pub struct Scan {
    /// LaTeX, Markdown or notebook files, folders of them, or - for standard input
    #[arg(required = true, value_name = "DOCUMENT")]
    pub documents: Vec<PathBuf>,
    /// The number of threads [default: the cores, up to 8]
    #[arg(long, short, value_parser = clap::value_parser!(u16).range(1..=256))]
    pub jobs: Option<u16>,
    /// Take variables and definitions from this audit file
    #[arg(long, value_name = "FILE.audit")]
    pub with: Option<PathBuf>,
    /// Write an audit file to go on from, instead of a report
    #[arg(long, conflicts_with = "format")]
    pub draft: bool,
    #[command(flatten)]
    pub reporting: Reporting,
}

#[derive(Args)]
pub struct Recheck {
    /// A file that `obelus check --certificates` wrote
    pub file: PathBuf,
    /// Print each claim, with its definitions, as the checker reads it
    #[arg(long, short, alias = "print")]
    pub verbose: bool,
}

#[derive(Args)]
pub struct Value {
    /// An expression in plain syntax, with any LaTeX between dollars
    #[arg(allow_hyphen_values = true)]
    pub expression: String,
    /// Significant digits, with ties to even [default: 30]
    #[arg(long, short, value_name = "N")]
    pub digits: Option<u64>,
    /// The exact value; names without a value give a formula
    #[arg(long, conflicts_with = "digits")]
    pub exact: bool,
    /// Give a name a value
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    pub set: Vec<(String, String)>,
    /// Take variables and definitions from this audit file
    #[arg(long, value_name = "FILE.audit")]
    pub with: Option<PathBuf>,
}

#[derive(Args)]
pub struct Table {
    #[command(flatten)]
    pub value: Value,
    /// A variable and its values: l=0..20, rho=0.1..0.9:0.1 or rho=1/4,1/2
    #[arg(long, required = true, value_name = "NAME=VALUES")]
    pub over: Vec<String>,
    /// The form of the table
    #[arg(long, value_enum, default_value = "text")]
    pub format: TableFormat,
    /// Write to this file, which is replaced only when the table is complete
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Also draw the values against the variable that has the most
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    /// The number of threads [default: the cores, up to 8]
    #[arg(long, short, value_parser = clap::value_parser!(u16).range(1..=256))]
    pub jobs: Option<u16>,
}

#[derive(Args)]
pub struct Compare {
    /// The true function, in plain syntax, with any LaTeX between dollars
    #[arg(allow_hyphen_values = true)]
    pub expression: String,
    /// A CSV file with a column for each input and one of outputs, or - for standard input
    #[arg(value_name = "OUTPUTS.csv")]
    pub file: PathBuf,
    /// The heading of the outputs [default: the one that is no input]
    #[arg(long, value_name = "HEADING")]
    pub column: Option<String>,
    /// The type of the inputs and outputs
    #[arg(long, value_enum, default_value = "f64")]
    pub float: FloatType,
    /// Exit with 1 if an error is larger than this
    #[arg(long, value_name = "ULPS", value_parser = tolerance)]
    pub max_ulps: Option<f64>,
    /// How many of the worst outputs to show
    #[arg(long, value_name = "N", default_value_t = WORST)]
    pub worst: usize,
    /// Give a name a value
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    pub set: Vec<(String, String)>,
    /// Take variables and definitions from this audit file
    #[arg(long, value_name = "FILE.audit")]
    pub with: Option<PathBuf>,
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    pub format: ComparisonFormat,
    /// Write to this file, which is replaced only when the report is complete
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Also draw the errors against the input that has the most values
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    /// The number of threads [default: the cores, up to 8]
    #[arg(long, short, value_parser = clap::value_parser!(u16).range(1..=256))]
    pub jobs: Option<u16>,
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|ulps| *ulps >= 0.0).ok_or("expected a number that is not negative")
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(name, value)| (name.trim().into(), value.into()))
        .ok_or("expected NAME=VALUE")
}

fn limit(text: &str) -> Result<(String, u64), &'static str> {
    let (name, value) = setting(text)?;
    let (digits, zeros) = value.split_once('e').unwrap_or((&value, "0"));
    let number = digits
        .replace('_', "")
        .parse::<u64>()
        .ok()
        .zip(zeros.parse().ok())
        .and_then(|(digits, zeros)| digits.checked_mul(10u64.checked_pow(zeros)?));
    Ok((name, number.ok_or("expected a whole number, such as 5000 or 1e9")?))
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let parts = text
        .split_once('/')
        .and_then(|(share, shares)| share.parse::<usize>().ok().zip(shares.parse().ok()));
    parts
        .filter(|(share, shares)| (1..=*shares).contains(share))
        .map(|(share, shares)| (share - 1, shares))
        .ok_or("expected I/N with I from 1 to N")
}
