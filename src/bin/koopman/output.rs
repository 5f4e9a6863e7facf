//! Standard output.

use std::io::{self, Write};

use adaptive_koopman::{Error, Result};

/// Prints a line. A reader that has gone away, as `head` does, is no error.
pub fn print(text: &str) -> Result<()> {
    write(|out| writeln!(out, "{text}"))
}

/// As [`print`], for text that is made as it is written.
pub fn write(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    match write(&mut io::stdout().lock()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::Unreadable(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}
