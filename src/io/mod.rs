//! Text in and out: decoding files, JSON, CSV, and numbers as people read them.

pub(crate) mod csv;
pub(crate) mod json;
pub(crate) mod number;
pub(crate) mod table;
pub(crate) mod text;
