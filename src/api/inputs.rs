//! From the paths that a user names to the files that are read.

use super::Checker;
use crate::base::error::Error;
use crate::base::files::{folder_of, read_file, read_text};
use crate::base::limits::Limits;
use crate::document::scan::is_document;
use crate::document::{Audit, bundled};
use std::path::{Path, PathBuf};

/// The name that reports give a file or standard input, and its text.
pub fn read(path: &Path, limits: &Limits) -> Result<(PathBuf, String), Error> {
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

/// The files named, and the documents under the folders named.
pub fn documents(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let listed = |path: &PathBuf| match path.metadata() {
        Ok(found) if found.is_dir() => files_under(path, is_document),
        Ok(_) => Ok(vec![path.clone()]),
        Err(error) => Err(Error::input(format!("cannot read `{}`: {error}", path.display()))),
    };
    Ok(paths.iter().map(listed).collect::<Result<Vec<_>, _>>()?.concat())
}

impl Checker {
    /// The bundled papers named, then the audit files and folders. With neither, all the papers.
    pub(crate) fn load_all(
        &self,
        paths: &[PathBuf],
        papers: &[String],
    ) -> Result<Vec<Audit>, Error> {
        let everything = bundled::audits()
            .map(|(name, _, _)| name)
            .filter(|_| paths.is_empty() && papers.is_empty());
        let papers = everything.chain(papers.iter().map(String::as_str));
        let mut audits: Vec<Audit> =
            papers.map(|name| self.load_bundled(name)).collect::<Result<_, _>>()?;
        for path in paths {
            let is_audit = |file: &Path| file.extension().is_some_and(|ending| ending == "audit");
            let (home, files) = match path.is_dir() {
                true => (path.clone(), files_under(path, is_audit)?),
                false => (folder_of(path), vec![path.clone()]),
            };
            for file in files {
                if file.extension().is_some_and(|ending| {
                    ["tex", "md", "ipynb"].iter().any(|known| ending == *known)
                }) {
                    let message = format!("`{}` is a document, not an audit file", file.display());
                    return Err(Error::input(message).with_help("use `obelus scan`"));
                }
                let (name, text) = read(&file, &self.limits)?;
                audits.push(self.load(&name, &home, text)?);
            }
        }
        Ok(audits)
    }
}
