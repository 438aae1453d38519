//! `check`, `scan` and `recheck`.

use super::arguments::{Check, Recheck, Reporting, Scan};
use super::output::{Output, Progress, Stop, wants_colour};
use crate::api::Checker;
use crate::base::error::Error;
use crate::base::files::{folder_of, read_file, read_text};
use crate::base::limits::Limits;
use crate::certificate;
use crate::document::scan::is_document;
use crate::document::{Audit, bundled};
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

/// The name that reports give a file or standard input, and its text.
fn read(path: &Path, limits: &Limits) -> Result<(PathBuf, String), Error> {
    let name = if path == Path::new("-") { Path::new("<stdin>") } else { path };
    let text = if name == path {
        read_file(path, limits)
    } else {
        read_text(std::io::stdin().lock(), name, limits)
    };
    Ok((name.into(), text.map_err(Error::input)?))
}

/// The wanted files under a folder, in order. Links and hidden entries are passed over.
fn files_under(folder: &Path, is_wanted: fn(&Path) -> bool) -> Result<Vec<PathBuf>, Error> {
    let unreadable = |error: std::io::Error| {
        Error::input(format!("cannot read `{}`: {error}", folder.display()))
    };
    let mut entries = std::fs::read_dir(folder)
        .and_then(Iterator::collect::<std::io::Result<Vec<_>>>)
        .map_err(unreadable)?;
    entries.sort_by_key(std::fs::DirEntry::file_name);
    let mut files = Vec::new();
    for entry in
        entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
    {
        let (kind, path) = (entry.file_type().map_err(unreadable)?, entry.path());
        if kind.is_dir() {
            files.extend(files_under(&path, is_wanted)?);
        } else if kind.is_file() && is_wanted(&path) {
            files.push(path);
        }
    }
    Ok(files)
}

fn load(checker: &Checker, arguments: &Check) -> Result<Vec<Audit>, Error> {
    let everything = bundled::audits()
        .map(|(name, _, _)| name)
        .filter(|_| arguments.paths.is_empty() && arguments.paper.is_empty());
    let papers = everything.chain(arguments.paper.iter().map(String::as_str));
    let mut audits: Vec<Audit> =
        papers.map(|name| checker.load_bundled(name)).collect::<Result<_, _>>()?;
    for path in &arguments.paths {
        let (home, files) = if path.is_dir() {
            (
                path.clone(),
                files_under(path, |file| file.extension().is_some_and(|ending| ending == "audit"))?,
            )
        } else {
            (folder_of(path), vec![path.clone()])
        };
        for file in files {
            if file
                .extension()
                .is_some_and(|ending| ["tex", "md", "ipynb"].iter().any(|known| ending == *known))
            {
                return Err(Error::input(format!(
                    "`{}` is a document, not an audit file",
                    file.display()
                ))
                .with_help("use `obelus scan`"));
            }
            let (name, text) = read(&file, &checker.limits)?;
            audits.push(checker.load(&name, &home, text)?);
        }
    }
    Ok(audits)
}

/// Refuses to write a result over one of the inputs.
fn guard_inputs<'a>(
    outputs: impl IntoIterator<Item = &'a PathBuf>,
    inputs: &[&Path],
) -> Result<(), Error> {
    let is_input = |output: &&PathBuf| {
        output.canonicalize().is_ok_and(|real| {
            real.is_file()
                && inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == real))
        })
    };
    outputs.into_iter().find(is_input).map_or(Ok(()), |output| {
        Err(Error::input(format!("`{}` is an input; write the result elsewhere", output.display())))
    })
}

pub fn check(arguments: Check, limits: Limits, allowed: Vec<PathBuf>) -> Result<u8, Stop> {
    let progress = Progress::new();
    let mut checker = checker(&arguments.reporting, limits, allowed, &progress)
        .suggestions(!arguments.no_suggestions);
    checker = arguments.jobs.into_iter().fold(checker, |checker, jobs| checker.jobs(jobs.into()));
    checker.shard = arguments.shard;
    if !arguments.only.is_empty() {
        let globs: Result<Vec<_>, _> =
            arguments.only.iter().map(|glob| globset::Glob::new(glob)).collect();
        checker.only = Some(
            globs
                .and_then(globset::GlobSet::new)
                .map_err(|error| Error::input(format!("cannot read --only: {error}")))?,
        );
    }
    let audits = load(&checker, &arguments)?;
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
    // A reader that leaves early does not change what was found.
    if let Err(stop @ Stop::Error(_)) = output.write_whole(page.as_bytes()) {
        return Err(stop);
    }
    report.claims().filter_map(|claim| claim.error.as_ref()).for_each(super::complain);
    Ok(report.status().exit_code())
}

/// The files named, and the documents under the folders named.
fn documents(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let listed = |path: &PathBuf| match path.metadata() {
        Ok(found) if found.is_dir() => files_under(path, is_document),
        Ok(_) => Ok(vec![path.clone()]),
        Err(error) => Err(Error::input(format!("cannot read `{}`: {error}", path.display()))),
    };
    Ok(paths.iter().map(listed).collect::<Result<Vec<_>, _>>()?.concat())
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
    match Output::open(None)?.write_whole(page.as_bytes()) {
        Err(stop @ Stop::Error(_)) => Err(stop),
        _ => Ok(if summary.rejected > 0 {
            1
        } else if summary.verified == 0 {
            3
        } else {
            0
        }),
    }
}
