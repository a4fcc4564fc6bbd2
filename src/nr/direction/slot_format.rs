//! The slot formats of DCI 2_0 (TS 38.213 §11.1.1).

use super::symbols::check_no_wider;
use super::{Directions, SymbolSet};
use crate::error::Error;
use crate::nr::carrier::MAX_SYMBOLS;
use crate::nr::{Carrier, SubcarrierSpacing};

/// TS 38.213 Table 11.1.1-1.
#[rustfmt::skip]
const FORMATS: [&[u8; MAX_SYMBOLS]; 56] = [
    b"DDDDDDDDDDDDDD", b"UUUUUUUUUUUUUU", b"FFFFFFFFFFFFFF", b"DDDDDDDDDDDDDF",
    b"DDDDDDDDDDDDFF", b"DDDDDDDDDDDFFF", b"DDDDDDDDDDFFFF", b"DDDDDDDDDFFFFF",
    b"FFFFFFFFFFFFFU", b"FFFFFFFFFFFFUU", b"FUUUUUUUUUUUUU", b"FFUUUUUUUUUUUU",
    b"FFFUUUUUUUUUUU", b"FFFFUUUUUUUUUU", b"FFFFFUUUUUUUUU", b"FFFFFFUUUUUUUU",
    b"DFFFFFFFFFFFFF", b"DDFFFFFFFFFFFF", b"DDDFFFFFFFFFFF", b"DFFFFFFFFFFFFU",
    b"DDFFFFFFFFFFFU", b"DDDFFFFFFFFFFU", b"DFFFFFFFFFFFUU", b"DDFFFFFFFFFFUU",
    b"DDDFFFFFFFFFUU", b"DFFFFFFFFFFUUU", b"DDFFFFFFFFFUUU", b"DDDFFFFFFFFUUU",
    b"DDDDDDDDDDDDFU", b"DDDDDDDDDDDFFU", b"DDDDDDDDDDFFFU", b"DDDDDDDDDDDFUU",
    b"DDDDDDDDDDFFUU", b"DDDDDDDDDFFFUU", b"DFUUUUUUUUUUUU", b"DDFUUUUUUUUUUU",
    b"DDDFUUUUUUUUUU", b"DFFUUUUUUUUUUU", b"DDFFUUUUUUUUUU", b"DDDFFUUUUUUUUU",
    b"DFFFUUUUUUUUUU", b"DDFFFUUUUUUUUU", b"DDDFFFUUUUUUUU", b"DDDDDDDDDFFFFU",
    b"DDDDDDFFFFFFUU", b"DDDDDDFFUUUUUU", b"DDDDDFUDDDDDFU", b"DDFUUUUDDFUUUU",
    b"DFUUUUUDFUUUUU", b"DDDDFFUDDDDFFU", b"DDFFUUUDDFFUUU", b"DFFUUUUDFFUUUU",
    b"DFFFFFUDFFFFFU", b"DDFFFFUDDFFFFU", b"FFFFFFFDDDDDDD", b"DDFFFUUUDDDDDD",
];

/// A row of TS 38.213 Table 11.1.1-1, for one slot of its reference SCS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SlotFormat {
    index: u8,
    reference: SubcarrierSpacing,
}

impl SlotFormat {
    /// Format `index` at the SCS µ_SFI: 0..=55, or 255, which leaves the slot to RRC and to scheduling DCI.
    pub fn new(index: u8, reference: SubcarrierSpacing) -> Result<Self, Error> {
        if usize::from(index) >= FORMATS.len() && index != u8::MAX {
            return Err(Error::not_allowed("sfi.format", index, "0 to 55, or 255", "TS 38.213 Table 11.1.1-1"));
        }
        Ok(Self { index, reference })
    }

    /// The directions in the carrier's `slot`, one of those that the format covers. Format 255 gives none.
    pub fn directions(&self, carrier: &Carrier, slot: u16) -> Result<Option<Directions>, Error> {
        carrier.validate()?;
        carrier.check_slot(slot)?;
        check_no_wider("sfi.reference_scs_khz", self.reference, carrier)?;
        Ok(FORMATS.get(usize::from(self.index)).map(|row| {
            let marked = |letter| SymbolSet::select(MAX_SYMBOLS, |symbol| row[usize::from(symbol)] == letter);
            Directions::scaled([marked(b'D'), marked(b'U')], self.reference, carrier, slot)
        }))
    }
}
