//! Status codes, and each thread's last message.

use std::cell::RefCell;
use std::ffi::c_char;
use std::fmt::{self, Display, Write};

use arrayvec::ArrayString;
use ulphy::Error;

pub use self::ulphy_status::*;

/// What a call returns. Failures are negative, and `ulphy_error_message` says more about them.
#[repr(i32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ulphy_status {
    /// Done.
    ULPHY_OK = 0,
    /// A queue of the pipeline has nothing for now. This is no failure.
    ULPHY_NOTHING = 1,
    /// A value is not allowed, by itself or in combination with the others.
    ULPHY_ERROR_VALUE = -1,
    /// A buffer has the wrong length.
    ULPHY_ERROR_LENGTH = -2,
    /// A pointer is null or misaligned.
    ULPHY_ERROR_POINTER = -3,
    /// An output overlaps another argument.
    ULPHY_ERROR_OVERLAP = -4,
    /// A struct's `size` was not set, or comes from a header that is newer than the library.
    ULPHY_ERROR_SIZE = -5,
    /// The handle is not ready for this call: a plan that is not set, say.
    ULPHY_ERROR_STATE = -6,
    /// The system refused a thread.
    ULPHY_ERROR_SYSTEM = -7,
    /// A fault in the library. Outputs may be half written; free the handles that the call was given.
    ULPHY_ERROR_INTERNAL = -8,
    /// The slot's deadline has passed.
    ULPHY_ERROR_LATE = -9,
    /// The worker has a full queue.
    ULPHY_ERROR_QUEUE_FULL = -10,
    /// Listen-before-talk (LBT) found the channel busy at every starting position of the slot.
    ULPHY_ERROR_CHANNEL_BUSY = -11,
    /// The pipeline has stopped for good.
    ULPHY_ERROR_STOPPED = -12,
}

/// Both texts end in a zero byte once they have been set.
struct Report {
    field: ArrayString<64>,
    message: ArrayString<512>,
}

thread_local! {
    static REPORT: RefCell<Report> =
        const { RefCell::new(Report { field: ArrayString::new_const(), message: ArrayString::new_const() }) };
}

/// Why this thread's last failed call failed, in UTF-8: the value, what is allowed and the clause. It is never null,
/// and stays until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn ulphy_error_message() -> *const c_char {
    REPORT.with_borrow(|report| c_text(&report.message))
}

/// The argument or member at fault in that call, such as "prb_count". It may name a group of them, such as "dmrs", or
/// be empty.
#[unsafe(no_mangle)]
pub extern "C" fn ulphy_error_field() -> *const c_char {
    REPORT.with_borrow(|report| c_text(&report.field))
}

fn c_text(text: &str) -> *const c_char {
    if text.is_empty() { c"".as_ptr() } else { text.as_ptr().cast() }
}

/// Appends as much as leaves room for a zero byte.
struct Clipped<'a, const N: usize>(&'a mut ArrayString<N>);

impl<const N: usize> Write for Clipped<'_, N> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = text.len().min(self.0.remaining_capacity() - 1);
        let fitting = (0..=room).rev().find_map(|len| text.get(..len)).unwrap_or_default();
        self.0.push_str(fitting);
        if fitting.len() == text.len() { Ok(()) } else { Err(fmt::Error) }
    }
}

fn set_text<const N: usize>(text: &mut ArrayString<N>, value: impl Display) {
    text.clear();
    let _ = write!(Clipped(text), "{value}");
    text.push('\0');
}

/// A status other than `ULPHY_OK`, whose message has been recorded.
pub(crate) struct Failure(pub ulphy_status);

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

pub(crate) const NOT_PLANNED: &str = "is empty: its last set failed, or there was none";

impl Failure {
    /// `rule` continues a sentence that starts with the name of the field, if there is one.
    #[cold]
    pub fn new(status: ulphy_status, field: &str, rule: impl Display) -> Self {
        let space = if field.is_empty() { "" } else { " " };
        REPORT.with_borrow_mut(|report| {
            set_text(&mut report.field, field);
            set_text(&mut report.message, format_args!("{field}{space}{rule}"));
        });
        Self(status)
    }
}

/// The starts of the library's paths that differ from a member's name by more than their dots.
const RENAMED: [(&str, &str); 10] = [
    ("carrier.", ""),
    ("cell.", ""),
    ("counts.", ""),
    ("interlace.indices", "interlaces"),
    ("interlace.prb", "prb"),
    ("guards", "proposals_guards"),
    ("input.len", "input"),
    ("stretch.len", "stretch"),
    ("second_codeword.data", "second_data"),
    ("symbols.elements", "elements"),
];

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        let path = error.field();
        let renamed = RENAMED.iter().find_map(|&(from, to)| Some((to, path.strip_prefix(from)?)));
        let (start, rest) = renamed.unwrap_or(("", path));
        let mut field = ArrayString::<64>::new();
        for letter in start.chars().chain(rest.chars()) {
            let _ = field.try_push(if letter == '.' { '_' } else { letter });
        }
        let mut sentence = ArrayString::<512>::new();
        let _ = write!(sentence, "{error}");
        let status = if matches!(error, Error::BufferLength { .. }) { ULPHY_ERROR_LENGTH } else { ULPHY_ERROR_VALUE };
        Self::new(status, &field, sentence.strip_prefix(path).unwrap_or(&sentence).trim_start())
    }
}
