//! The bits of a UCI field, or only their number.

/// A string of bits. The decision reads its length alone; its bytes are read when a payload is assembled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bits<'a> {
    bytes: &'a [u8],
    len: u16,
}

impl<'a> Bits<'a> {
    /// `len` bits, MSB first, in just the bytes that they need.
    pub const fn new(bytes: &'a [u8], len: u16) -> Self {
        Self { bytes, len }
    }

    /// A length without its bits, for a gNB that works out what the UE will send.
    pub const fn unknown(len: u16) -> Self {
        Self { bytes: &[], len }
    }

    /// Their bytes; none if they are unknown.
    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// How many bits.
    pub const fn len(&self) -> usize {
        self.len as usize
    }

    /// Whether there are none.
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }
}
