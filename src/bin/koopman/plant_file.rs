//! Plant files on disk.

use std::path::Path;

use adaptive_koopman::plant::TypedPlant;
use adaptive_koopman::sim::gallery;
use adaptive_koopman::{Error, Result};

use crate::files::Files;

pub fn is_one(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("plant"))
}

/// The plant of a file or of the gallery, unless `name` is neither.
pub fn named(name: &str, files: &mut Files) -> Result<Option<TypedPlant>> {
    if is_one(name.as_ref()) {
        return read(name.as_ref(), files).map(Some);
    }
    gallery().find(|(listed, _)| *listed == name).map(|(_, text)| TypedPlant::parse(text)).transpose()
}

pub fn read(path: &Path, files: &mut Files) -> Result<TypedPlant> {
    // UTF-16 takes up to twice the bytes, and its mark two more.
    let bytes = files.read(path, 2 * TypedPlant::MAX_BYTES as u64 + 2)?;
    TypedPlant::parse(bytes).map_err(|cause| Error::Unreadable(format!("{}: {cause}", path.display())))
}
