//! One PUCCH transmission, and the bits that fill it.

use std::fmt;

/// A PUCCH format (TS 36.211 Table 5.4-1). It displays as its name there, such as `1a`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A scheduling request (SR), told by whether anything is sent.
    One,
    /// 1 bit of HARQ-ACK.
    OneA,
    /// 2 bits of HARQ-ACK, or b(0) and b(1) of channel selection.
    OneB,
    /// A CSI report. With the extended cyclic prefix, 1 or 2 bits of HARQ-ACK may be coded after it.
    Two,
    /// A CSI report, and 1 bit of HARQ-ACK on the DM-RS. It needs the normal cyclic prefix.
    TwoA,
    /// The same with 2 bits of HARQ-ACK.
    TwoB,
    /// Up to 22 bits of HARQ-ACK, SR and CSI, coded jointly.
    Three,
}

/// The formats that share a number, and with it a layout of resources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    One,
    Two,
    Three,
}

impl Format {
    pub(super) const fn family(self) -> Family {
        match self {
            Self::One | Self::OneA | Self::OneB => Family::One,
            Self::Two | Self::TwoA | Self::TwoB => Family::Two,
            Self::Three => Family::Three,
        }
    }

    /// The bits of HARQ-ACK that the format's letter stands for.
    pub(super) const fn modulated_bits(self) -> u8 {
        match self {
            Self::One | Self::Two | Self::Three => 0,
            Self::OneA | Self::TwoA => 1,
            Self::OneB | Self::TwoB => 2,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::One => "1",
            Self::OneA => "1a",
            Self::OneB => "1b",
            Self::Two => "2",
            Self::TwoA => "2a",
            Self::TwoB => "2b",
            Self::Three => "3",
        })
    }
}

/// What RRC configures for every PUCCH of a UE: how resources lie in PRBs, and which sequences they use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "PUCCH-ConfigCommon")]
pub struct Config {
    /// Δ_shift^PUCCH (`deltaPUCCH-Shift`), 1..=3: the step between the cyclic shifts of formats 1, 1a and 1b.
    pub delta_pucch_shift: u8,
    /// N_cs^(1) (`nCS-AN`), a multiple of that step in 0..=7: the cyclic shifts that those formats have in the PRB that
    /// they share with formats 2, 2a and 2b. With 0 there is no such mixed PRB.
    pub n_cs_an: u8,
    /// N_RB^(2) (`nRB-CQI`), 0..=98: the PRBs in each slot that lie outside those of formats 1, 1a and 1b.
    pub n_rb_cqi: u8,
    /// The cell's `groupHoppingEnabled`.
    pub group_hopping: bool,
    /// n_ID^PUCCH (`nPUCCH-Identity`), 0..=503. It stands in for the cell's identity in the base sequence and in the
    /// hopping of the cyclic shift, but not in the scrambling.
    pub n_id: Option<u16>,
}

/// Every cyclic shift in use, one PRB for CSI, no mixed PRB and no group hopping.
impl Default for Config {
    fn default() -> Self {
        Self { delta_pucch_shift: 1, n_cs_an: 0, n_rb_cqi: 1, group_hopping: false, n_id: None }
    }
}

/// One PUCCH transmission: all that may change from subframe to subframe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grant {
    /// The subframe's number in its frame, 0..=9.
    pub subframe: u8,
    /// The C-RNTI, which scrambles formats 2 to 3.
    pub rnti: u16,
    /// The format.
    pub format: Format,
    /// The resource index: n_PUCCH^(1), n_PUCCH^(2) or n_PUCCH^(3), by the format's number.
    pub resource: u16,
    /// The layout of the resources, and their sequences.
    pub config: Config,
    /// The shortened format 1, 1a, 1b or 3, which leaves the subframe's last symbol to the SRS.
    #[doc(alias = "shortened")]
    pub srs: bool,
    /// The bits of HARQ-ACK: those of the format's letter; up to 2 in format 2 with the extended cyclic prefix; up to
    /// 22 in format 3.
    pub ack_bits: u8,
    /// Format 3 has a bit for the SR. Formats 1a and 1b tell an SR by the choice of `resource` alone.
    pub sr_occasion: bool,
    /// The bits of the CSI report, be it CQI, PMI or RI. With HARQ-ACK that is coded with it, formats 2, 2a and 2b take
    /// up to 13 bits, and format 3 up to 22 with the SR.
    pub cqi_bits: u8,
}

impl Grant {
    /// `format` on `resource` in subframe 0, with the default [`Config`] and the HARQ-ACK bits of the format's letter.
    /// Formats 2 to 3 still need the sizes of their coded fields.
    pub fn new(rnti: u16, format: Format, resource: u16) -> Self {
        Self {
            subframe: 0,
            rnti,
            format,
            resource,
            config: Config::default(),
            srs: false,
            ack_bits: format.modulated_bits(),
            sr_occasion: false,
            cqi_bits: 0,
        }
    }
}

/// The bits of one transmission.
///
/// Each field is packed MSB first, in exactly the bytes that its size in the grant needs. The spare bits of a last byte
/// are ignored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Payload<'a> {
    /// HARQ-ACK, with 1 for an ACK. In format 3 it is õ of TS 36.212 §5.2.3.1, before any split into even and odd bits.
    pub ack: &'a [u8],
    /// A positive SR, in format 1 or on a [`Grant::sr_occasion`] of format 3. Without it, format 1 stays silent.
    pub sr: bool,
    /// The CSI report.
    pub cqi: &'a [u8],
}

impl<'a> Payload<'a> {
    /// The same with HARQ-ACK. [`Payload::default`] has no bits.
    #[must_use]
    pub fn with_ack(self, ack: &'a [u8]) -> Self {
        Self { ack, ..self }
    }

    /// The same with a positive or negative SR.
    #[must_use]
    pub fn with_sr(self, sr: bool) -> Self {
        Self { sr, ..self }
    }

    /// The same with a CSI report.
    #[must_use]
    pub fn with_cqi(self, cqi: &'a [u8]) -> Self {
        Self { cqi, ..self }
    }
}
