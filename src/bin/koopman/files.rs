//! Every file that a command reads or writes goes through here, so that none is written over by mistake.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use adaptive_koopman::{Error, Result};
use tempfile::NamedTempFile;

/// The most bytes in a model or a scenario.
pub const MAX_JSON_BYTES: u64 = 64 << 20;
/// The longest chain of symbolic links that is followed, as on Linux.
const MAX_LINKS: usize = 40;

/// The files of one command. An output may be neither an input nor another output, under any name,
/// whichever of the two comes first.
#[derive(Default)]
pub struct Files {
    inputs: Vec<Place>,
    outputs: Vec<Place>,
}

impl Files {
    /// Reads a file of at most `limit` bytes. One known to be larger is refused unread.
    pub fn read(&mut self, path: &Path, limit: u64) -> Result<Vec<u8>> {
        let bytes = read_at_most(path, limit).map_err(|cause| failure("read", path, cause))?;
        self.protect(path)?;
        Ok(bytes)
    }

    /// Counts `path` as an input, though it is read only later or not at all.
    pub fn protect(&mut self, path: &Path) -> Result<()> {
        let input = Place::of(path).map_err(|cause| failure("read", path, cause))?;
        if let Some(output) = self.outputs.iter().find(|output| output.is_same_file(&input)) {
            return Err(output.clash("an input", &input));
        }
        self.inputs.push(input);
        Ok(())
    }

    /// Claims `path` for writing. Call it before any long work, so that a bad path is refused at once.
    pub fn output(&mut self, path: &Path) -> Result<Output> {
        let output = Place::of(path).map_err(|cause| failure("write", path, cause))?;
        for (role, places) in [("an input", &self.inputs), ("another output", &self.outputs)] {
            if let Some(other) = places.iter().find(|other| output.is_same_file(other)) {
                return Err(output.clash(role, other));
            }
        }
        if let Some(file) = &output.file {
            draft_of(file).map_err(|cause| failure("write", path, cause))?;
        }
        self.outputs.push(output.clone());
        Ok(Output(output))
    }

    /// [`Self::output`] for a flag that may be absent.
    pub fn optional_output(&mut self, path: Option<&Path>) -> Result<Option<Output>> {
        path.map(|path| self.output(path)).transpose()
    }
}

/// A file that the command may write.
pub struct Output(Place);

impl Output {
    /// Replaces the file only once `write` has finished. A device or a pipe is written to directly.
    pub fn write(self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let Place { name, file } = &self.0;
        let attempt = || -> io::Result<()> {
            let Some(file) = file else {
                let mut out = BufWriter::new(File::create(name)?);
                return write(&mut out).and_then(|()| out.flush());
            };
            let mut out = BufWriter::new(draft_of(file)?);
            write(&mut out)?;
            let draft = out.into_inner()?;
            draft.as_file().sync_all()?;
            draft.persist(file)?;
            Ok(())
        };
        attempt().map_err(|cause| failure("write", name, cause))
    }
}

#[derive(Clone)]
struct Place {
    /// As the user wrote it.
    name: PathBuf,
    /// Where that leads. A device or a pipe has no file, and nothing to lose.
    file: Option<PathBuf>,
}

impl Place {
    fn of(path: &Path) -> io::Result<Self> {
        let is_stream = path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
        Ok(Self { name: path.into(), file: if is_stream { None } else { Some(resolve(path)?) } })
    }

    fn is_same_file(&self, other: &Self) -> bool {
        let (Some(this), Some(other)) = (&self.file, &other.file) else { return false };
        // Hard links have different paths.
        this == other || same_file::is_same_file(this, other).unwrap_or(false)
    }

    fn clash(&self, role: &str, other: &Self) -> Error {
        let alias =
            if other.name == self.name { String::new() } else { format!(", {}", other.name.display()) };
        failure("write", &self.name, io::Error::other(format!("it is also {role}{alias}")))
    }
}

/// The absolute path, free of symbolic links, of a file that need not exist yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = path.read_link() else {
            // `file_name` would drop the slash of "missing/", which names a folder.
            let name =
                path.file_name().filter(|_| !path.to_string_lossy().ends_with(std::path::is_separator));
            return path
                .canonicalize()
                .or_else(|cause| Ok(folder_of(&path).canonicalize()?.join(name.ok_or(cause)?)));
        };
        path = folder_of(&path).join(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn read_at_most(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let within_limit = |size: u64| match size <= limit {
        true => Ok(size as usize),
        false => Err(io::Error::other(format!("it is over the limit of {limit} bytes"))),
    };
    let file = File::open(path)?;
    let mut bytes = Vec::with_capacity(within_limit(file.metadata()?.len())?);
    // A pipe does not know its size.
    within_limit(file.take(limit + 1).read_to_end(&mut bytes)? as u64)?;
    Ok(bytes)
}

/// A temporary file beside `target`, with its permissions or else those of any new file.
fn draft_of(target: &Path) -> io::Result<NamedTempFile> {
    let existing = target.metadata().ok();
    match &existing {
        Some(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(found) if found.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let draft = tempfile::Builder::new().make_in(folder_of(target), |path| File::create_new(path))?;
    existing.map_or(Ok(()), |found| fs::set_permissions(draft.path(), found.permissions()))?;
    Ok(draft)
}

fn failure(verb: &str, path: &Path, cause: io::Error) -> Error {
    Error::Unreadable(format!("cannot {verb} {}: {cause}", path.display()))
}
