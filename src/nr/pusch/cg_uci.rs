//! The UCI of a configured grant on shared spectrum (TS 38.212 §6.3.2.1.3, §6.3.2.1.4).

use crate::error::{Error, check_range};

const CLAUSE: &str = "TS 38.212 Table 6.3.2.1.3-1";

/// The fields of the CG-UCI. Its RV is the grant's.
///
/// With HARQ-ACK in the same grant the two are coded jointly, as under `cg-UCI-Multiplexing`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CgUci {
    /// The HARQ process.
    pub harq_process: u8,
    /// `nrofHARQ-Processes-v1700` is configured, so the process has 5 bits, not 4.
    pub wide_harq_process: bool,
    /// The new data indicator (NDI).
    #[doc(alias = "NDI")]
    pub new_data: bool,
    /// The channel occupancy time (COT) sharing information.
    pub cot_sharing: u16,
    /// Its width, 0..=16: ⌈log2 C⌉ for a `cg-COT-SharingList` of C entries, 1 with `cg-COT-SharingOffset`, else 0.
    pub cot_sharing_bits: u8,
}

impl CgUci {
    /// O_CG-UCI.
    pub const fn bits(&self) -> usize {
        self.process_bits() as usize + 3 + self.cot_sharing_bits as usize
    }

    const fn process_bits(&self) -> u32 {
        4 + self.wide_harq_process as u32
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        check_range("cg_uci.harq_process", self.harq_process, 0..=(1 << self.process_bits()) - 1, CLAUSE)?;
        check_range("cg_uci.cot_sharing_bits", self.cot_sharing_bits, 0..=16, CLAUSE)?;
        check_range("cg_uci.cot_sharing", self.cot_sharing.into(), 0..=(1_u32 << self.cot_sharing_bits) - 1, CLAUSE)
    }

    /// Writes the fields and then the bytes of `ack` into `joint`, MSB first, and returns the bytes written.
    pub(super) fn join<'a>(&self, rv: u8, ack: &[u8], joint: &'a mut [u8]) -> &'a [u8] {
        let head = u32::from(self.harq_process) << 3 | u32::from(rv) << 1 | u32::from(self.new_data);
        let fields = head << self.cot_sharing_bits | u32::from(self.cot_sharing);
        let (whole, rest) = (self.bits() / 8, self.bits() % 8);
        joint[..4].copy_from_slice(&(fields << (32 - self.bits())).to_be_bytes());
        for (at, &byte) in (whole..).zip(ack) {
            let [high, low] = (u16::from(byte) << (8 - rest)).to_be_bytes();
            (joint[at], joint[at + 1]) = (joint[at] | high, low);
        }
        &joint[..=whole + ack.len()]
    }

    /// The inverse of [`join`](Self::join). Returns the fields, which have the same widths as in `self`, and the RV.
    pub(super) fn read(&self, joint: &[u8]) -> (Self, u8) {
        let fields = u32::from_be_bytes([joint[0], joint[1], joint[2], joint[3]]) >> (32 - self.bits());
        let head = (fields >> self.cot_sharing_bits) as u8;
        let cot_sharing = (fields & ((1 << self.cot_sharing_bits) - 1)) as u16;
        (Self { harq_process: head >> 3, new_data: head & 1 == 1, cot_sharing, ..*self }, head >> 1 & 3)
    }
}
