//! Structs that start with their own size, so that later versions can add members.

use std::ptr;

use crate::status::*;

/// # Safety
/// The type is `repr(C)`, starts with `size: u32`, and any bytes are a valid value of it. `growable!` checks all three.
pub(crate) unsafe trait Growable: Copy + Default {}

const SIZE_BYTES: usize = size_of::<u32>();

/// An array of `N` bytes for each byte value, filled with that value.
pub(crate) const fn byte_patterns<const N: usize>() -> [[u8; N]; 256] {
    let (mut patterns, mut byte) = ([[0; N]; 256], 0);
    while byte < 256 {
        patterns[byte] = [byte as u8; N];
        byte += 1;
    }
    patterns
}

/// Implements [`Growable`] and `Default`, and exports `$init`. Members that are not listed default to zero.
macro_rules! growable {
    ($name:ident, $init:ident, last: $last:ident $(, $member:ident: $default:expr)* $(,)?) => {
        // SAFETY: the constant below does not compile unless the struct meets the trait's three conditions.
        unsafe impl $crate::growable::Growable for $name {}

        const _: () = {
            // The lint refuses a struct that is not `repr(C)`.
            #[deny(improper_ctypes_definitions)]
            extern "C" fn _is_repr_c(_: $name) {}

            const ANY_BYTES: [$name; 256] = {
                let patterns = $crate::growable::byte_patterns();
                // SAFETY: the compiler validates the value of a constant. Integers, floats and raw pointers take every
                // pattern, while a `bool`, `char`, enum, reference or `NonZero` is invalid in at least one.
                unsafe { std::mem::transmute::<[[u8; size_of::<$name>()]; 256], [$name; 256]>(patterns) }
            };

            let value = &ANY_BYTES[0];
            let _: u32 = value.size;
            assert!(std::mem::offset_of!($name, size) == 0);
            // A later member in the padding at the end would leave the size as it was.
            assert!(std::mem::offset_of!($name, $last) + size_of_val(&value.$last) == size_of::<$name>());
        };

        impl Default for $name {
            fn default() -> Self {
                // SAFETY: any bytes are a valid value, as checked above.
                let zeros = unsafe { std::mem::zeroed() };
                Self { size: size_of::<Self>() as u32, $($member: $default,)* ..zeros }
            }
        }

        /// Fills in the defaults of a struct of `size` bytes.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $init(value: *mut $name, size: u32) -> $crate::ulphy_status {
            $crate::args::call(|args| {
                args.bytes_of("value", value, size)?;
                $crate::growable::init(value, size)
            })
        }
    };
}

/// A size that is too great is still recorded, so that the struct's first use fails too.
pub(crate) unsafe fn init<T: Growable>(value: *mut T, size: u32) -> Outcome {
    value.cast::<u32>().write(size);
    Prefix::new("value", value)?.write(T::default());
    Ok(())
}

/// The leading members of a `T`: those that the caller's version of the header declares.
pub(crate) struct Prefix<T> {
    start: *mut T,
    pub size: u32,
}

impl<T: Growable> Prefix<T> {
    /// `start` is aligned, and valid for the size that it starts with.
    pub unsafe fn new(field: &str, start: *mut T) -> Outcome<Self> {
        let (size, known) = (start.cast::<u32>().read(), size_of::<T>());
        if size == 0 || size as usize > known || !(size as usize).is_multiple_of(align_of::<T>()) {
            let rule = format_args!(
                "has size {size}, where this library has {known}: start from the struct's _default(), \
                 with a header that is not newer than the library"
            );
            return Err(Failure::new(ULPHY_ERROR_SIZE, field, rule));
        }
        Ok(Self { start, size })
    }

    /// The caller's members, and the defaults of those that it lacks.
    pub unsafe fn read(&self) -> T {
        let mut value = T::default();
        ptr::copy_nonoverlapping(self.start.cast::<u8>(), (&raw mut value).cast(), self.size as usize);
        value
    }

    /// Writes the members that the caller has, and leaves its size.
    pub unsafe fn write(&self, value: T) {
        let (from, to) = ((&raw const value).cast::<u8>(), self.start.cast::<u8>());
        ptr::copy_nonoverlapping(from.add(SIZE_BYTES), to.add(SIZE_BYTES), self.size as usize - SIZE_BYTES);
    }
}
