//! Reading and writing files and standard output.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use adaptive_koopman::{Error, Result};
use tempfile::NamedTempFile;

/// The most bytes in a model or a scenario.
pub const MAX_JSON_BYTES: u64 = 64 << 20;

/// Reads a file of at most `limit` bytes. One known to be larger is refused unread.
pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let within_limit = |size: u64| match size <= limit {
        true => Ok(size as usize),
        false => Err(io::Error::other(format!("it is over the limit of {limit} bytes"))),
    };
    let attempt = || -> io::Result<Vec<u8>> {
        let file = File::open(path)?;
        let mut bytes = Vec::with_capacity(within_limit(file.metadata()?.len())?);
        // A pipe does not know its size.
        within_limit(file.take(limit + 1).read_to_end(&mut bytes)? as u64)?;
        Ok(bytes)
    };
    attempt().map_err(|cause| Error::Unreadable(format!("cannot read {}: {cause}", path.display())))
}

/// Replaces `path` only once `write` has finished. A device or a pipe is written to directly.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let attempt = || -> io::Result<()> {
        if is_stream(path) {
            let mut out = BufWriter::new(File::create(path)?);
            return write(&mut out).and_then(|()| out.flush());
        }
        // A link keeps pointing at its file.
        let target = path.canonicalize().unwrap_or(path.into());
        let mut out = BufWriter::new(draft_of(&target)?);
        write(&mut out)?;
        let draft = out.into_inner()?;
        draft.as_file().sync_all()?;
        draft.persist(target)?;
        Ok(())
    };
    attempt().map_err(|cause| unwritable(path, cause))
}

/// Refuses, before any long work, an output that cannot be written or that is one of the `inputs`.
pub fn check_writable<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    if is_stream(path) {
        return Ok(());
    }
    let target = path.canonicalize().unwrap_or(path.into());
    if inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
        return Err(unwritable(path, io::Error::other("it is also an input")));
    }
    draft_of(&target).map(drop).map_err(|cause| unwritable(path, cause))
}

fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// A temporary file beside `target`, with its permissions or else those of any new file.
fn draft_of(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let existing = target.metadata().ok();
    match &existing {
        Some(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(found) if found.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    existing.map_or(Ok(()), |found| fs::set_permissions(draft.path(), found.permissions()))?;
    Ok(draft)
}

fn unwritable(path: &Path, cause: io::Error) -> Error {
    Error::Unreadable(format!("cannot write {}: {cause}", path.display()))
}

/// Prints a line. A reader that has gone away, as `head` does, is no error.
pub fn print(text: &str) -> Result<()> {
    match writeln!(io::stdout(), "{text}") {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::Unreadable(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}
