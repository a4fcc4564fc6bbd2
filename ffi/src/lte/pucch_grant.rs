//! The grant of an LTE PUCCH.

use ulphy::lte::pucch::{Format, Grant};

pub use self::ulphy_lte_pucch_format::*;
use crate::*;

/// An LTE PUCCH format (TS 36.211 Table 5.4-1).
#[repr(u32)]
pub enum ulphy_lte_pucch_format {
    /// A scheduling request (SR).
    ULPHY_PUCCH_FORMAT_1 = 0,
    /// 1 bit of HARQ-ACK.
    ULPHY_PUCCH_FORMAT_1A = 1,
    /// 2 bits of HARQ-ACK.
    ULPHY_PUCCH_FORMAT_1B = 2,
    /// A CSI report, and with the extended cyclic prefix up to 2 bits of HARQ-ACK.
    ULPHY_PUCCH_FORMAT_2 = 3,
    /// A CSI report and 1 bit of HARQ-ACK, with the normal cyclic prefix.
    ULPHY_PUCCH_FORMAT_2A = 4,
    /// The same with 2 bits of HARQ-ACK.
    ULPHY_PUCCH_FORMAT_2B = 5,
    /// Up to 22 bits of HARQ-ACK, SR and CSI.
    ULPHY_PUCCH_FORMAT_3 = 6,
}

/// One LTE PUCCH.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_pucch_grant {
    /// The struct's size.
    pub size: u32,
    /// The subframe's number in its frame, 0..=9.
    pub subframe: u32,
    /// The C-RNTI, which scrambles formats 2 to 3. Default 1.
    pub rnti: u32,
    /// A `ulphy_lte_pucch_format`.
    pub format: u32,
    /// The resource index: n_PUCCH^(1), n_PUCCH^(2) or n_PUCCH^(3), by the format's number.
    pub resource: u32,
    /// `deltaPUCCH-Shift`, 1..=3. Default 1.
    pub delta_pucch_shift: u32,
    /// N_cs^(1) (`nCS-AN`), 0..=7, a multiple of `delta_pucch_shift`.
    pub n_cs_an: u32,
    /// N_RB^(2) (`nRB-CQI`), 0..=98. Default 1.
    pub n_rb_cqi: u32,
    /// Flag: the cell's `groupHoppingEnabled`.
    pub group_hopping: u32,
    /// `nPUCCH-Identity`, 0..=503. Default `ULPHY_NONE`: the cell's identity.
    pub n_id: u32,
    /// Flag: the shortened format 1, 1a, 1b or 3, which leaves the last symbol to the SRS.
    pub srs: u32,
    /// The bits of HARQ-ACK. Default `ULPHY_NONE`: 1 in formats 1a and 2a, 2 in formats 1b and 2b, else 0.
    pub ack_bits: u32,
    /// Flag: format 3 has a bit for the SR. Formats 1a and 1b tell an SR by their resource.
    pub sr_occasion: u32,
    /// The bits of the CSI report, be it CQI, PMI or RI.
    pub cqi_bits: u32,
}

growable!(ulphy_lte_pucch_grant, ulphy_lte_pucch_grant_init, last: cqi_bits,
    rnti: 1,
    delta_pucch_shift: 1,
    n_rb_cqi: 1,
    n_id: ULPHY_NONE,
    ack_bits: ULPHY_NONE,
);

impl ulphy_lte_pucch_grant {
    pub(crate) fn convert(&self) -> Outcome<Grant> {
        let format = choose!(self.format,
            ULPHY_PUCCH_FORMAT_1 => Format::One,
            ULPHY_PUCCH_FORMAT_1A => Format::OneA,
            ULPHY_PUCCH_FORMAT_1B => Format::OneB,
            ULPHY_PUCCH_FORMAT_2 => Format::Two,
            ULPHY_PUCCH_FORMAT_2A => Format::TwoA,
            ULPHY_PUCCH_FORMAT_2B => Format::TwoB,
            ULPHY_PUCCH_FORMAT_3 => Format::Three,
        );
        let mut grant = Grant::new(int!(self.rnti), format, int!(self.resource));
        grant.subframe = int!(self.subframe);
        grant.config.delta_pucch_shift = int!(self.delta_pucch_shift);
        grant.config.n_cs_an = int!(self.n_cs_an);
        grant.config.n_rb_cqi = int!(self.n_rb_cqi);
        grant.config.group_hopping = flag!(self.group_hopping);
        grant.config.n_id = optional!(self.n_id);
        grant.srs = flag!(self.srs);
        grant.ack_bits = optional!(self.ack_bits).unwrap_or(grant.ack_bits);
        grant.sr_occasion = flag!(self.sr_occasion);
        grant.cqi_bits = int!(self.cqi_bits);
        Ok(grant)
    }
}
