//! Reports and errors for a terminal, in the manner of a compiler.

use super::{Aside, ClaimReport, Query, Report, Status, Warning};
use crate::base::error::{Error, ErrorKind};
use crate::base::source::Place;
use crate::judge::Verdict;
use anstyle::AnsiColor;
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub colour: bool,
    /// Whether to list claims that hold without remark, and what was skipped.
    pub verbose: bool,
}

/// The most characters of a line of the user's that are shown.
const WIDEST: usize = 200;

/// Text without the control characters that would let it act on a terminal or break a format.
pub fn inert(text: &str) -> String {
    let is_active = |sign: char| {
        sign.is_control()
            || matches!(sign, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.chars()
        .map(|sign| {
            if sign == '\t' || sign == '\n' {
                ' '
            } else if is_active(sign) {
                '\u{fffd}'
            } else {
                sign
            }
        })
        .collect()
}

impl Style {
    fn paint(self, colour: AnsiColor, text: &str) -> String {
        let style = if self.colour { colour.on_default().bold() } else { anstyle::Style::new() };
        format!("{style}{text}{style:#}")
    }

    fn excerpt(self, out: &mut String, place: &Place, colour: AnsiColor) {
        let (gutter, bar) =
            (" ".repeat(place.line.to_string().len()), self.paint(AnsiColor::Blue, "|"));
        let signs: Vec<char> = inert(&place.text).chars().collect();
        let start = (place.column - 1).min(signs.len());
        let from = if start > WIDEST - 40 { start - 40 } else { 0 };
        let (end, to) = (
            (start + place.width).min(from + WIDEST).min(signs.len()),
            (from + WIDEST).min(signs.len()),
        );
        let piece = |from: usize, to: usize| signs[from..to].iter().collect::<String>();
        let [lead, trail] =
            [from > 0, to < signs.len()].map(|is_cut| if is_cut { "..." } else { "" });
        let marks = self.paint(colour, &"^".repeat(piece(start, end).width().max(1)));
        _ = writeln!(
            out,
            "{gutter}{} {}",
            self.paint(AnsiColor::Blue, "-->"),
            inert(&place.to_string())
        );
        _ = writeln!(
            out,
            "{} {bar} {lead}{}{trail}",
            self.paint(AnsiColor::Blue, &place.line.to_string()),
            piece(from, to)
        );
        _ = writeln!(
            out,
            "{gutter} {bar} {}{marks}",
            " ".repeat(lead.len() + piece(from, start).width())
        );
    }
}

/// The place and its line, marked.
#[cfg(feature = "python")]
pub fn excerpt(place: &Place) -> String {
    let mut out = String::new();
    Style::default().excerpt(&mut out, place, AnsiColor::Red);
    out
}

fn labelled(out: &mut String, label: &str, text: &str) {
    _ = writeln!(out, "  {label:>7}  {}", inert(text));
}

pub fn error(error: &Error, style: Style) -> String {
    let (word, colour) = if error.kind == ErrorKind::Undecided {
        ("undecided", AnsiColor::Yellow)
    } else {
        ("error", AnsiColor::Red)
    };
    let mut out = format!("{}: {}\n", style.paint(colour, word), inert(&error.message));
    error.place().into_iter().for_each(|place| style.excerpt(&mut out, place, colour));
    error.help.iter().for_each(|help| labelled(&mut out, "help", help));
    out
}

pub fn claim(claim: &ClaimReport, style: Style) -> String {
    let colour = match (claim.status(), claim.verdict()) {
        (Status::Finding | Status::Error, _) => AnsiColor::Red,
        (Status::Undecided, _) | (_, Verdict::Refuted) => AnsiColor::Yellow,
        (_, Verdict::Tested) => AnsiColor::Cyan,
        _ => AnsiColor::Green,
    };
    let mut out =
        format!("{}: {}", style.paint(colour, &claim.verdict().to_string()), inert(claim.id()));
    let is_quiet = claim.verdict().holds() && claim.status() == Status::AsExpected;
    match claim.standing() {
        Some(standing) => _ = writeln!(out, " ({standing})"),
        None if is_quiet => _ = writeln!(out, " ({})", claim.method()),
        None => out.push('\n'),
    }
    if !is_quiet {
        style.excerpt(&mut out, claim.place(), colour);
    }
    claim
        .details()
        .iter()
        .filter(|(label, _)| !is_quiet || style.verbose || *label != "note")
        .for_each(|(label, text)| labelled(&mut out, label, text));
    for (place, line) in claim.judgement.certificate.iter().enumerate().filter(|_| style.verbose) {
        labelled(&mut out, if place == 0 { "proof" } else { "" }, line);
    }
    for (rank, suggestion) in claim.suggestions.iter().enumerate() {
        labelled(&mut out, if rank == 0 { "try" } else { "or" }, &suggestion.description);
        let Some(patch) = &suggestion.patch else {
            labelled(&mut out, "", &suggestion.statement.to_string());
            continue;
        };
        for (sign, colour, lines) in
            [('-', AnsiColor::Red, &patch.before), ('+', AnsiColor::Green, &patch.after)]
        {
            lines.lines().for_each(|line| {
                _ = writeln!(
                    out,
                    "{:11}{}",
                    "",
                    style.paint(colour, &format!("{sign} {}", inert(line.trim())))
                )
            });
        }
    }
    out
}

fn warning(out: &mut String, warning: &Warning, style: Style) {
    _ = writeln!(out, "{}: {}", style.paint(AnsiColor::Yellow, "warning"), inert(&warning.text));
    warning.place.iter().for_each(|place| style.excerpt(out, place, AnsiColor::Yellow));
    out.push('\n');
}

fn query(out: &mut String, query: &Query, doubt: &str, style: Style) {
    let claim = &query.claim;
    _ = writeln!(out, "{}: {}", style.paint(AnsiColor::Cyan, "worth a look"), inert(claim.id()));
    style.excerpt(out, claim.place(), AnsiColor::Cyan);
    labelled(out, "doubt", doubt);
    claim.details().iter().for_each(|(label, text)| labelled(out, label, text));
    claim.suggestions.iter().for_each(|suggestion| labelled(out, "try", &suggestion.description));
    out.push('\n');
}

fn aside(out: &mut String, word: &str, aside: &Aside) {
    _ = writeln!(
        out,
        "{word}: {} ({}:{})",
        inert(&aside.id),
        inert(&aside.place.file),
        aside.place.line
    );
    labelled(out, "", &aside.reason);
}

pub fn report(report: &Report, style: Style) -> String {
    let mut out = String::new();
    for paper in &report.papers {
        // Claims that hold come first, so that findings end up next to the prompt.
        let (quiet, loud): (Vec<_>, Vec<_>) = paper
            .claims
            .iter()
            .partition(|claim| claim.verdict().holds() && claim.status() == Status::AsExpected);
        let has_news = |claim: &&ClaimReport| {
            paper.scan.is_none() && claim.details().iter().any(|(label, _)| *label != "note")
        };
        let before = out.len();
        quiet
            .into_iter()
            .filter(|claim| style.verbose || has_news(claim))
            .for_each(|each| out += &claim(each, style));
        if style.verbose {
            paper
                .scan
                .iter()
                .flat_map(|scan| &scan.definitions)
                .for_each(|definition| aside(&mut out, "taken", definition));
            paper.skipped.iter().for_each(|skipped| aside(&mut out, "skipped", skipped));
        }
        out += if out.len() > before { "\n" } else { "" };
        if let Some(scan) = &paper.scan {
            scan.warnings.iter().for_each(|each| warning(&mut out, each, style));
            for each in scan.best_queries() {
                query(&mut out, each, &paper.skipped[each.skipped].reason, style);
            }
        }
        loud.into_iter().for_each(|each| out += &(claim(each, style) + "\n"));
    }
    for paper in &report.papers {
        _ = writeln!(out, "{}: {}", inert(&paper.name), paper.summary());
    }
    out + &changed_results(report, style)
}

/// What matters most comes last, a line each, unless it is all that was said.
fn changed_results(report: &Report, style: Style) -> String {
    let refuted = || report.claims().filter(|claim| claim.verdict() == Verdict::Refuted);
    let line = |claim: &ClaimReport| {
        let note = claim
            .claim
            .note
            .as_ref()
            .map_or(String::new(), |own| Vec::from_iter(own.text.split_whitespace()).join(" "));
        let gist = note
            .split_inclusive(". ")
            .next()
            .map_or(String::new(), |first| format!(": {}", first.trim_end()));
        format!(
            "  {}\n",
            inert(&format!("{}:{} {}{gist}", claim.place.file, claim.place.line, claim.id()))
        )
    };
    let lines: String = refuted().filter(|claim| claim.changes_a_result()).map(line).collect();
    if lines.is_empty() || refuted().count() < 2 {
        return String::new();
    }
    format!("\n{}\n{lines}", style.paint(AnsiColor::Yellow, "Findings that change a result:"))
}
