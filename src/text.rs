//! Turns the bytes of a file into text.

use std::borrow::Cow;

use crate::error::{Error, Result};

/// Decodes UTF-8, dropping a byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let text =
        std::str::from_utf8(bytes).map_err(|cause| Error::Unreadable(format!("not UTF-8: {cause}")))?;
    Ok(Cow::Borrowed(text.trim_start_matches('\u{feff}')))
}
