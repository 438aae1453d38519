//! Included files and local packages.

use super::Expander;
use super::pending::Pending;
use super::visible::visible_tokens;
use crate::base::files::folder_of;
use crate::base::source::Span;
use crate::syntax::latex::tokens::{Token, spell};
use std::path::{Path, PathBuf};

/// What opening a file again costs, in tokens, besides its length.
const COST_OF_OPENING: usize = 500;
/// What looking for a file costs, so that a runaway macro cannot do so for long.
const COST_OF_SEARCH: u64 = 100;
/// The tokens that macros may produce, beyond their limit, for each byte of the document.
const FUEL_PER_BYTE: u64 = 4;
/// The stack that one level of inclusion may need, and how much is added when less is left.
const STACK: (usize, usize) = (256 << 10, 4 << 20);

/// The name in `\input{name}` or `\input name`.
fn file_name(pending: &mut Pending) -> Option<String> {
    if pending.peek()?.is('{') {
        return pending.name();
    }
    pending.skip_spaces();
    let is_in_name = |token: &Token| token.char().is_some_and(|sign| sign != '}');
    Some(spell(&std::iter::from_fn(|| pending.take_if(is_in_name)).collect::<Vec<_>>()))
}

impl Expander<'_> {
    /// Records a file as a source, and as open while `read` runs.
    pub fn within<T>(
        &mut self,
        path: &Path,
        text: String,
        read: impl FnOnce(&mut Self, u32) -> T,
    ) -> T {
        let identity = path.canonicalize().unwrap_or(path.to_owned());
        if self.seen.insert(identity.clone()) {
            self.fuel += FUEL_PER_BYTE * text.len() as u64;
        }
        let source = self.sources.add(path.display().to_string(), self.folder.clone(), text);
        self.open.push(identity);
        let outcome = stacker::maybe_grow(STACK.0, STACK.1, || read(self, source));
        self.open.pop();
        outcome
    }

    pub(super) fn file(&mut self, path: &Path, text: String) {
        self.within(path, text, |expander, source| {
            let text = &expander.sources.get(source).text;
            let tokens = visible_tokens(text, source, expander.is_in_package, &mut expander.losses);
            let outer = std::mem::replace(&mut expander.file_start, expander.done.len());
            expander.run(tokens);
            expander.file_start = outer;
        })
    }

    /// The text of a file that the document names at `span`, or else a loss.
    pub fn load(&mut self, path: &Path, command: &str, span: Span) -> Option<String> {
        // A file that is read again multiplies the text as a macro does.
        let is_again = path.canonicalize().is_ok_and(|identity| self.seen.contains(&identity));
        let size = path.metadata().map_or(0, |about| about.len()) + COST_OF_OPENING as u64;
        if is_again && size > self.allowance() {
            self.lose_runaway(span);
            return None;
        }
        self.fuel -= if is_again { size } else { 0 };
        let read = self.access.read_nested(path, command, &self.open, &self.limits);
        read.map(|(_, text)| text).map_err(|why| self.lose(span, why)).ok()
    }

    /// As in TeX, a name is relative to the main document. Packages for subfiles also look beside
    /// the file that holds it.
    fn find(&mut self, name: &str, ending: &str, span: Span) -> Result<PathBuf, PathBuf> {
        self.fuel = self.fuel.saturating_sub(COST_OF_SEARCH);
        let beside = folder_of(Path::new(&self.sources.get(span.source).name));
        let folders = self.imports.last().into_iter().chain([&self.folder, &beside]);
        let (full, is_bare) = (format!("{name}.{ending}"), Path::new(name).extension().is_none());
        let mut paths = folders.flat_map(|folder| [folder.join(&full), folder.join(name)]);
        let is_fit = |path: &PathBuf| {
            path.is_file()
                && (ending == "tex" || path.extension().is_some_and(|found| found == ending))
        };
        paths.find(is_fit).ok_or_else(|| self.folder.join(if is_bare { &full } else { name }))
    }

    /// A name in which macros such as `\chapterdir` are replaced.
    fn expanded_name(&self, name: &str) -> String {
        let mut name = name.trim_matches('"').to_owned();
        for _ in 0..8 {
            let Some((before, rest)) = name.split_once('\\') else { break };
            let length = rest.find(|sign: char| !sign.is_ascii_alphabetic()).unwrap_or(rest.len());
            let main = self.open.first().and_then(|main| main.file_stem());
            let value = match self.macros.get(&rest[..length]) {
                Some(known) if known.body.len() < COST_OF_OPENING => spell(&known.body),
                None if &rest[..length] == "jobname" => {
                    main.unwrap_or_default().to_string_lossy().into()
                }
                _ => break,
            };
            name =
                format!("{before}{value}{}", rest[length..].trim_start().trim_start_matches("{}"));
        }
        name
    }

    pub(super) fn include(&mut self, token: &Token, pending: &mut Pending) -> Option<()> {
        let command = token.command()?;
        let is_import = command.ends_with("import") || command.ends_with("from");
        pending.eat('*');
        let folder = if is_import { pending.name()? } else { String::new() };
        let name = Path::new(&folder).join(file_name(pending)?);
        let span = pending.last_span().map_or(token.span, |last| token.span.to(last));
        let name = self.expanded_name(&name.to_string_lossy());
        let path = match self.find(&name, "tex", span) {
            Err(_) if self.is_in_package || command == "InputIfFileExists" => return Some(()),
            Ok(path) | Err(path) => path,
        };
        if let Some(text) = self.load(&path, &token.to_string(), span) {
            let has_folder = is_import || command == "subfile";
            self.imports.extend(has_folder.then(|| folder_of(&path)));
            self.file(&path, text);
            self.imports.pop_if(|_| has_folder);
        }
        Some(())
    }

    /// Takes the definitions of the packages, or the class, that lie with the document.
    pub(super) fn use_packages(&mut self, token: &Token, pending: &mut Pending) -> Option<()> {
        let (options, names) = (pending.option(), pending.name()?);
        let is_class = token.command()?.to_lowercase().contains("class");
        let (names, ending) = match options {
            Some(main) if names == "subfiles" && is_class => (spell(&main), "tex"),
            _ => (names, if is_class { "cls" } else { "sty" }),
        };
        for name in names.split(',') {
            let Ok(path) = self.find(name.trim(), ending, token.span) else { continue };
            let is_new = path.canonicalize().is_ok_and(|identity| !self.seen.contains(&identity));
            if let Some(text) =
                is_new.then(|| self.load(&path, &token.to_string(), token.span)).flatten()
            {
                self.package(&path, text);
            }
        }
        Some(())
    }

    fn package(&mut self, path: &Path, text: String) {
        let (done, conditionals) =
            (std::mem::take(&mut self.done), std::mem::take(&mut self.conditionals));
        let was_in_package = std::mem::replace(&mut self.is_in_package, true);
        self.file(path, text);
        (self.done, self.conditionals, self.is_in_package) = (done, conditionals, was_in_package);
    }
}
