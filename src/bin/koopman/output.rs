//! Standard output.

use std::io::{self, Write};

use adaptive_koopman::{Error, Result};

/// Prints a line. A reader that has gone away, as `head` does, is no error.
pub fn print(text: &str) -> Result<()> {
    match writeln!(io::stdout(), "{text}") {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::Unreadable(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}
