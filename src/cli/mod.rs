//! The command: arguments, progress, output and exit codes.

mod arguments;
mod check;
mod compare;
mod output;
mod values;

use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limits;
use crate::report::text;
use arguments::{Cli, Command};
use clap::{CommandFactory, Parser};
use output::{Output, Stop};
use std::ffi::OsString;
use std::process::ExitCode;

/// Runs the `obelus` command with the arguments of this process.
pub fn main() -> ExitCode {
    exit_code_of(std::env::args_os()).into()
}

/// Runs the command, which takes over the process: it handles Ctrl-C, and may exit.
pub fn exit_code_of(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = Cli::parse_from(arguments);
    output::handle_interrupts();
    match crate::base::work::with_stack(|| run(cli)) {
        Ok(code) => code,
        // The reader has what it wanted.
        Err(Stop::ClosedPipe) => 0,
        Err(Stop::Error(error)) => {
            complain(&error);
            exit_code(&error)
        }
    }
}

fn exit_code(error: &Error) -> u8 {
    if error.kind() == ErrorKind::Undecided { 3 } else { 2 }
}

fn complain(error: &Error) {
    let style = text::Style { colour: output::wants_colour(&std::io::stderr()), verbose: false };
    output::tell(&text::error(error, style));
}

fn run(cli: Cli) -> Result<u8, Stop> {
    let mut limits = Limits::default();
    cli.limit.iter().try_for_each(|(name, value)| limits.set(name, *value))?;
    let page = match cli.command {
        Command::Check(arguments) => return check::check(arguments, limits, cli.allow),
        Command::Scan(arguments) => return check::scan(arguments, limits, cli.allow),
        Command::Recheck(arguments) => return check::recheck(arguments, limits),
        Command::Value(arguments) => return values::value(arguments, limits, cli.allow),
        Command::Table(arguments) => return values::table(arguments, limits, cli.allow),
        Command::Compare(arguments) => return compare::compare(arguments, limits, cli.allow),
        Command::Functions => functions().into_bytes(),
        Command::Limits => limits
            .list()
            .iter()
            .map(|(name, value, meaning)| format!("{name:<16} {value:>11}  {meaning}\n"))
            .collect::<String>()
            .into_bytes(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "obelus", &mut script);
            script
        }
        Command::Man => manual().map_err(|error| Error::input(error.to_string()))?,
    };
    Output::open(None)?.write_whole(&page).map(|()| 0)
}

fn functions() -> String {
    let entries = crate::eval::FORMS.iter().chain(crate::eval::all_builtins());
    entries
        .map(|builtin| {
            format!(
                "{}\n    {}\n    domain: {}\n",
                builtin.signature(),
                builtin.meaning,
                builtin.domain
            )
        })
        .collect()
}

/// One page, with a section for each command.
fn manual() -> std::io::Result<Vec<u8>> {
    let (mut page, mut command) = (Vec::new(), Cli::command().disable_help_subcommand(true));
    command.build();
    let whole = clap_mangen::Man::new(command.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_description_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        let (part, mut text) = (clap_mangen::Man::new(subcommand.clone()), Vec::new());
        part.render_synopsis_section(&mut text)?;
        part.render_description_section(&mut text)?;
        part.render_options_section(&mut text)?;
        let examples = subcommand.get_after_help().map_or(String::new(), |help| {
            format!(".PP\n.nf\n{}\n.fi\n", help.to_string().replace('\\', "\\e"))
        });
        let body: String = String::from_utf8_lossy(&text)
            .lines()
            .filter(|line| !line.ends_with("(Aq '") && !line.contains(".ds Aq"))
            .map(|line| format!("{}\n", if line.starts_with(".SH") { ".PP" } else { line }))
            .collect();
        page.extend(
            format!(".SH \"OBELUS {}\"\n{body}{examples}", subcommand.get_name().to_uppercase())
                .bytes(),
        );
    }
    page.extend(format!(".SH \"EXIT STATUS\"\n.nf\n{}\n.fi\n", arguments::EXIT_CODES).bytes());
    Ok(page)
}
