//! The boundary: every pointer from C becomes a reference here, and every panic ends here.

use std::mem::MaybeUninit;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{ptr, slice};

use arrayvec::ArrayVec;

use crate::growable::{Growable, Prefix};
use crate::status::*;

/// Runs the body of an entry point.
pub(crate) fn call(body: impl FnOnce(&mut Args) -> Outcome) -> ulphy_status {
    match catch_unwind(AssertUnwindSafe(|| body(&mut Args(ArrayVec::new())))) {
        Ok(Ok(())) => ULPHY_OK,
        Ok(Err(Failure(status))) => status,
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            Failure::new(ULPHY_ERROR_INTERNAL, "", format_args!("ulphy has a bug: {}", text.unwrap_or("a panic"))).0
        }
    }
}

/// The body of a constructor. `*out` is null unless it succeeds.
pub(crate) unsafe fn create<T>(
    field: &'static str,
    out: *mut *mut T,
    make: impl FnOnce() -> Outcome<T>,
) -> ulphy_status {
    call(|args| {
        let out = args.new_handle(field, out)?;
        *out = Box::into_raw(Box::new(make()?));
        Ok(())
    })
}

/// The body of a destructor.
pub(crate) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() && handle.is_aligned() {
        call(|_| {
            drop(Box::from_raw(handle));
            Ok(())
        });
    }
}

/// A copy of the caller's struct.
pub(crate) unsafe fn read<T: Growable>(field: &str, value: *const T) -> Outcome<T> {
    check_pointer(field, value)?;
    Ok(Prefix::new(field, value.cast_mut())?.read())
}

/// The same, where null stands for the defaults.
pub(crate) unsafe fn read_or_default<T: Growable>(field: &str, value: *const T) -> Outcome<T> {
    if value.is_null() { Ok(T::default()) } else { read(field, value) }
}

/// What a handle holds once an earlier call has succeeded.
pub(crate) fn ready<T>(field: &str, state: Option<T>, rule: &str) -> Outcome<T> {
    state.ok_or_else(|| Failure::new(ULPHY_ERROR_STATE, field, rule))
}

fn check_pointer<T>(field: &str, pointer: *const T) -> Outcome {
    if pointer.is_null() {
        return Err(Failure::new(ULPHY_ERROR_POINTER, field, "is null"));
    }
    if !pointer.is_aligned() {
        let rule = format_args!("must be aligned to {} bytes", align_of::<T>());
        return Err(Failure::new(ULPHY_ERROR_POINTER, field, rule));
    }
    Ok(())
}

struct Loan {
    field: &'static str,
    addresses: Range<usize>,
    is_written: bool,
}

/// The memory that one call has borrowed. What it writes may overlap nothing else.
pub(crate) struct Args(ArrayVec<Loan, 12>);

impl Args {
    fn borrow<T>(&mut self, field: &'static str, start: *const T, len: usize, is_written: bool) -> Outcome {
        check_pointer(field, start)?;
        let bytes = len.checked_mul(size_of::<T>()).filter(|&bytes| isize::try_from(bytes).is_ok());
        let Some(end) = bytes.and_then(|bytes| start.addr().checked_add(bytes)) else {
            return Err(Failure::new(ULPHY_ERROR_LENGTH, field, format_args!("has length {len}, more than memory")));
        };
        let overlaps = |loan: &&Loan| loan.addresses.start < end && start.addr() < loan.addresses.end;
        if let Some(other) = self.0.iter().filter(overlaps).find(|loan| loan.is_written || is_written) {
            return Err(Failure::new(ULPHY_ERROR_OVERLAP, field, format_args!("overlaps {}", other.field)));
        }
        self.0.push(Loan { field, addresses: start.addr()..end, is_written });
        Ok(())
    }

    /// Runs `body`, and then gives back what it borrowed. So a call can copy from any number of handles.
    pub fn briefly<T: Copy + 'static>(&mut self, body: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let held = self.0.len();
        let copy = body(self);
        self.0.truncate(held);
        copy
    }

    /// The first `size` bytes of a struct, to be written.
    pub fn bytes_of<T>(&mut self, field: &'static str, value: *mut T, size: u32) -> Outcome {
        check_pointer(field, value)?;
        if (size as usize) < size_of::<u32>() {
            return Err(Failure::new(
                ULPHY_ERROR_SIZE,
                field,
                format_args!("has size {size}, too small for any struct"),
            ));
        }
        self.borrow(field, value.cast::<u8>(), size as usize, true)
    }

    pub unsafe fn handle<'a, T>(&mut self, field: &'static str, handle: *const T) -> Outcome<&'a T> {
        self.borrow(field, handle, 1, false)?;
        Ok(&*handle)
    }

    pub unsafe fn handle_mut<'a, T>(&mut self, field: &'static str, handle: *mut T) -> Outcome<&'a mut T> {
        self.borrow(field, handle, 1, true)?;
        Ok(&mut *handle)
    }

    /// The place for a new handle, set to null.
    pub unsafe fn new_handle<'a, T>(&mut self, field: &'static str, out: *mut *mut T) -> Outcome<&'a mut *mut T> {
        Ok(self.result(field, out)?.write(ptr::null_mut()))
    }

    pub unsafe fn input<'a, T>(&mut self, field: &'static str, start: *const T, len: usize) -> Outcome<&'a [T]> {
        if len == 0 {
            return Ok(&[]);
        }
        self.borrow(field, start, len, false)?;
        Ok(slice::from_raw_parts(start, len))
    }

    pub unsafe fn output<'a, T>(&mut self, field: &'static str, start: *mut T, len: usize) -> Outcome<&'a mut [T]> {
        if len == 0 {
            return Ok(&mut []);
        }
        self.borrow(field, start, len, true)?;
        Ok(slice::from_raw_parts_mut(start, len))
    }

    /// The place for a result of fixed size.
    pub unsafe fn result<'a, T>(&mut self, field: &'static str, out: *mut T) -> Outcome<&'a mut MaybeUninit<T>> {
        self.handle_mut(field, out.cast())
    }

    /// Writes two numbers, or neither.
    pub unsafe fn two_results(&mut self, results: [(&'static str, *mut u32, u32); 2]) -> Outcome {
        let [first, second] = results;
        let places = (self.result(first.0, first.1)?, self.result(second.0, second.1)?);
        places.0.write(first.2);
        places.1.write(second.2);
        Ok(())
    }

    /// The place for a result that starts with its size.
    pub unsafe fn report<T: Growable>(&mut self, field: &'static str, out: *mut T) -> Outcome<Prefix<T>> {
        check_pointer(field, out)?;
        let prefix = Prefix::new(field, out)?;
        self.bytes_of(field, out, prefix.size)?;
        Ok(prefix)
    }

    /// The same, where null asks for none.
    pub unsafe fn optional_report<T: Growable>(
        &mut self,
        field: &'static str,
        out: *mut T,
    ) -> Outcome<Option<Prefix<T>>> {
        (!out.is_null()).then(|| self.report(field, out)).transpose()
    }
}

#[test]
fn a_panic_becomes_a_status() {
    assert_eq!(call(|_| panic!("{}", "é".repeat(400))), ULPHY_ERROR_INTERNAL);
    // SAFETY: the message is a C string.
    let message = unsafe { std::ffi::CStr::from_ptr(ulphy_error_message()) }.to_str().unwrap();
    assert!(message.starts_with("ulphy has a bug: éé"), "{message}");
}
