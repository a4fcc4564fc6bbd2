//! One PUCCH transmission, and the bits that fill it.

use super::{Repetition, Resource};
use crate::nr::{SequenceHopping, proposals};

/// One PUCCH transmission: all that may change from slot to slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grant {
    /// n_s,f: the slot's number in its frame.
    pub slot: u16,
    /// The C-RNTI, which scrambles formats 2 to 4.
    pub rnti: u16,
    /// The resource.
    pub resource: Resource,
    /// In formats 0 and 1, the bits of HARQ-ACK, 0..=2. In formats 2 to 4, the jointly coded bits of HARQ-ACK, SR
    /// and CSI (of its part 1, if it has two), 3..=1706.
    pub uci_bits: u16,
    /// The bits of CSI part 2, which formats 3 and 4 code apart, 0..=1706; 1 or 2 are padded to 3
    /// with zeros (TS 38.212 §6.3.1.1.2). It needs a maximum code rate.
    pub csi2_bits: u16,
    /// For the receiver of format 0 or 1: an SR may accompany the HARQ-ACK. In format 1, `resource` is then the SR
    /// resource. A grant without HARQ-ACK is always an SR occasion.
    pub sr_occasion: bool,
    /// How many of the PRBs of format 2 or 3 it takes.
    pub sizing: Sizing,
    /// n_ID (`dataScramblingIdentityPUSCH`) of formats 2 to 4, 0..=1023; `None` is the cell's identity.
    pub n_id: Option<u16>,
    /// N_ID^0 (`scramblingID0`) of format 2's DM-RS, and of the low-PAPR DM-RS of format 3; `None` is the cell's
    /// identity.
    pub dmrs_n_id: Option<u16>,
    /// `pucch-GroupHopping`, for every format but 2.
    pub hopping: SequenceHopping,
    /// `hoppingId`, 0..=1023; `None` is the cell's identity.
    pub hopping_id: Option<u16>,
    /// The slots that it is repeated over, and which of them this is.
    pub repetition: Repetition,
    /// Non-standard alternatives, all off by default.
    pub proposals: proposals::Pucch,
}

impl Grant {
    /// `uci_bits` bits on `resource` in slot 0, with the cell's identities.
    pub fn new(rnti: u16, resource: Resource, uci_bits: u16) -> Self {
        let Identities { n_id, dmrs_n_id, hopping, hopping_id } = Identities::default();
        Self {
            slot: 0,
            rnti,
            resource,
            uci_bits,
            csi2_bits: 0,
            sr_occasion: false,
            sizing: Sizing::Payload,
            n_id,
            dmrs_n_id,
            hopping,
            hopping_id,
            repetition: Repetition::default(),
            proposals: proposals::Pucch::default(),
        }
    }
}

/// The scrambling and hopping fields of a [`Grant`]. Every constructor takes its defaults for them from here: the
/// physical cell identity throughout, and neither group nor sequence hopping.
#[derive(Default)]
pub(crate) struct Identities {
    pub n_id: Option<u16>,
    pub dmrs_n_id: Option<u16>,
    pub hopping: SequenceHopping,
    pub hopping_id: Option<u16>,
}

/// How many PRBs or interlaces a resource with a maximum code rate uses (TS 38.213 §9.2.3, §9.2.5).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sizing {
    /// The fewest that keep the payload within the rate: for HARQ-ACK, with or without SR and CSI of one part.
    #[default]
    Payload,
    /// As `Payload`, but assuming this many bits of CSI part 2: its size at rank 1, which the gNB knows. Use it for
    /// two-part CSI with HARQ-ACK for a DCI.
    AssumedCsi2(u16),
    /// All configured PRBs. Use it for CSI without HARQ-ACK for a DCI. The maximum code rate still divides the coded
    /// bits between the two CSI parts.
    Whole,
}

/// The bits of one transmission.
///
/// Each field is packed MSB first, in exactly the bytes that its size in the grant needs.
/// The spare bits of a last byte are ignored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Payload<'a> {
    /// The bits that [`Grant::uci_bits`] counts.
    pub uci: &'a [u8],
    /// CSI part 2.
    pub csi2: &'a [u8],
    /// A positive scheduling request in format 0 or 1. Without it and without HARQ-ACK, the resource stays silent.
    /// Beside HARQ-ACK, format 1 signals it by the choice of resource alone. Formats 2 to 4 have it in `uci`.
    pub sr: bool,
}

impl<'a> Payload<'a> {
    /// These bits alone. [`Payload::default`] is the start for a scheduling request alone.
    pub fn new(uci: &'a [u8]) -> Self {
        Self { uci, ..Self::default() }
    }

    /// The same with CSI part 2.
    #[must_use]
    pub fn with_csi2(self, csi2: &'a [u8]) -> Self {
        Self { csi2, ..self }
    }

    /// The same with a positive or negative scheduling request.
    #[must_use]
    pub fn with_sr(self, sr: bool) -> Self {
        Self { sr, ..self }
    }
}
