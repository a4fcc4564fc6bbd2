//! Why a job failed.

use std::path::Path;
use std::{fmt, io};

use crate::Error;

/// Why a job was refused, or its input or output failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JobError {
    message: String,
    field: Option<String>,
    line: Option<usize>,
    /// What a message calls the input at fault, where the caller cannot know which it was.
    file: Option<String>,
    io_error_kind: Option<io::ErrorKind>,
}

impl JobError {
    /// The path of the field at fault, such as `prb.count`.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }

    /// The line, from 1, of the field at fault or where the JSON breaks, or else where the job starts.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// How a recording's reading or writing failed, if that is the cause.
    pub fn io_error_kind(&self) -> Option<io::ErrorKind> {
        self.io_error_kind
    }

    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self { message: message.to_string(), field: None, line: None, file: None, io_error_kind: None }
    }

    /// `rule` continues a sentence that starts with the field's name.
    pub(crate) fn in_field(field: &str, rule: impl fmt::Display) -> Self {
        Self { field: Some(field.to_owned()), ..Self::new(format_args!("{field} {rule}")) }
    }

    /// Broken JSON in a job that starts on `first_line`, in `first_column`.
    pub(crate) fn syntax(error: &serde_json::Error, first_line: usize, first_column: usize) -> Self {
        let text = error.to_string();
        let cause = text.rsplit_once(" at line ").map_or(text.as_str(), |(cause, _)| cause);
        let column = error.column() + if error.line() == 1 { first_column - 1 } else { 0 };
        Self::new(format_args!("not valid JSON at column {column}: {cause}"))
            .on_line(first_line + error.line().saturating_sub(1))
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        let name = if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() };
        Self { file: Some(name), ..self }
    }
}

impl fmt::Display for JobError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(formatter, "{file}: ")?;
        }
        if let Some(line) = self.line {
            write!(formatter, "line {line}: ")?;
        }
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for JobError {}

impl From<Error> for JobError {
    fn from(error: Error) -> Self {
        Self { field: Some(error.field().to_owned()), ..Self::new(error) }
    }
}

impl From<io::Error> for JobError {
    fn from(error: io::Error) -> Self {
        Self { io_error_kind: Some(error.kind()), ..Self::new(error) }
    }
}
