//! `check`, `scan` and `recheck`.

use super::arguments::{Check, Recheck, Reporting, Scan};
use super::output::{Output, Progress, Stop, guard_inputs, wants_colour};
use crate::api::Checker;
use crate::api::inputs::{documents, read};
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::certificate;
use crate::report::{Format, Report, text};
use std::path::{Path, PathBuf};

fn checker(
    reporting: &Reporting,
    limits: Limits,
    allowed: Vec<PathBuf>,
    progress: &Progress,
) -> Checker {
    let mut checker = allowed
        .into_iter()
        .fold(Checker::new(), Checker::allow)
        .limits(limits)
        .seed(reporting.seed)
        .plots(reporting.format == Format::Html);
    checker.observer = progress.observer();
    checker
}

pub fn check(arguments: Check, limits: Limits, allowed: Vec<PathBuf>) -> Result<u8, Stop> {
    let progress = Progress::new();
    let mut checker = checker(&arguments.reporting, limits, allowed, &progress)
        .suggestions(!arguments.no_suggestions);
    checker = arguments.jobs.into_iter().fold(checker, |checker, jobs| checker.jobs(jobs.into()));
    checker.shard = arguments.shard;
    let checker = checker.only(&arguments.only)?;
    let audits = checker.load_all(&arguments.paths, &arguments.paper)?;
    let inputs: Vec<&Path> =
        audits.iter().flat_map(|audit| audit.program.sources.names()).map(Path::new).collect();
    guard_inputs(arguments.reporting.output.iter().chain(&arguments.certificates), &inputs)?;
    let output = Output::open(arguments.reporting.output.as_deref())?;
    let certificates =
        arguments.certificates.as_deref().map(|path| Output::open(Some(path))).transpose()?;
    let report = checker.run(&audits)?;
    drop(progress);
    certificates
        .map_or(Ok(()), |file| file.write_whole(certificate::write(&audits, &report).as_bytes()))?;
    deliver(&report, &arguments.reporting, output)
}

fn deliver(report: &Report, reporting: &Reporting, output: Output) -> Result<u8, Stop> {
    let style = text::Style {
        colour: reporting.output.is_none() && wants_colour(&std::io::stdout()),
        verbose: reporting.verbose,
    };
    let page = if reporting.format == Format::Text {
        text::report(report, style)
    } else {
        report.render(reporting.format)
    };
    output.write_verdict(&page)?;
    report.claims().filter_map(|claim| claim.error.as_ref()).for_each(super::complain);
    Ok(report.status().exit_code())
}

pub fn scan(arguments: Scan, limits: Limits, allowed: Vec<PathBuf>) -> Result<u8, Stop> {
    let progress = Progress::new();
    let checker = checker(&arguments.reporting, limits, allowed, &progress);
    let checker =
        arguments.jobs.into_iter().fold(checker, |checker, jobs| checker.jobs(jobs.into()));
    let context = arguments.with.as_deref();
    let open_output = |inputs: Vec<&Path>| {
        drop(progress);
        guard_inputs(&arguments.reporting.output, &inputs)?;
        Output::open(arguments.reporting.output.as_deref())
    };
    match arguments.documents.as_slice() {
        [only] if !only.is_dir() => {
            let (name, text) = read(only, &limits)?;
            let scan = checker.scan_alone(&name, text, context)?;
            let output = open_output(scan.sources.names().map(Path::new).collect())?;
            if arguments.draft {
                return output.write_whole(scan.draft().as_bytes()).map(|()| 0);
            }
            deliver(&Report::of_scan(scan), &arguments.reporting, output)
        }
        _ if arguments.draft => Err(Error::input("--draft takes one document").into()),
        paths => {
            let (report, inputs) = checker.scan_several(&documents(paths)?, context)?;
            deliver(
                &report,
                &arguments.reporting,
                open_output(inputs.iter().map(PathBuf::as_path).collect())?,
            )
        }
    }
}

pub fn recheck(arguments: Recheck, limits: Limits) -> Result<u8, Stop> {
    let (name, text) = read(&arguments.file, &limits)?;
    let summary = certificate::recheck(&text, arguments.verbose).map_err(|why| {
        Error::input(format!("`{}` is not a file of certificates: {why}", name.display()))
    })?;
    let page: String = summary.lines.iter().map(|line| text::inert(line) + "\n").collect();
    Output::open(None)?.write_verdict(&page)?;
    Ok(match (summary.rejected, summary.verified) {
        (1.., _) => 1,
        (_, 0) => 3,
        _ => 0,
    })
}
