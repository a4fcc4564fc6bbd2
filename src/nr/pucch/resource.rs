//! A PUCCH resource, as RRC configures it (TS 38.213 §9.2.1).

use crate::nr::{Allocation, SymbolRange};

/// Where a PUCCH lies, and its format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resource {
    /// The PRBs: one in formats 0, 1 and 4, up to 16 in formats 2 and 3. With a maximum code rate these are the
    /// most that may be used. Interlaced formats 0 to 3 take one interlace (`interlace0`) within one RB set, where
    /// it has 10 or 11 PRBs.
    pub allocation: Allocation,
    /// The symbols: 1 or 2 in formats 0 and 2, else 4 to 14.
    pub symbols: SymbolRange,
    /// The format and its parameters.
    pub format: Format,
}

impl Resource {
    /// A resource of these PRBs, symbols and format.
    pub const fn new(allocation: Allocation, symbols: SymbolRange, format: Format) -> Self {
        Self { allocation, symbols, format }
    }
}

/// A PUCCH format (TS 38.211 §6.3.2.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Short, up to 2 bits, in the choice of a cyclic shift.
    Zero(Format0),
    /// Long, up to 2 bits, on a sequence with an OCC in time.
    One(Format1),
    /// Short, more than 2 bits, on OFDM.
    Two(Format2),
    /// Long, more than 2 bits, on DFT-spread OFDM.
    Three(Format3),
    /// As format 3 on one PRB, which 2 or 4 users share.
    Four(Format4),
}

/// The parameters of format 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format0 {
    /// m_0, 0..=11.
    pub initial_cyclic_shift: u8,
}

impl Format0 {
    /// The format with this m_0.
    pub const fn new(initial_cyclic_shift: u8) -> Self {
        Self { initial_cyclic_shift }
    }
}

/// The parameters of format 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format1 {
    /// m_0, 0..=11.
    pub initial_cyclic_shift: u8,
    /// `timeDomainOCC`: less than the data symbols, and than the DM-RS symbols, of each hop.
    pub occ_index: u8,
}

impl Format1 {
    /// The format with this m_0 and OCC.
    pub const fn new(initial_cyclic_shift: u8, occ_index: u8) -> Self {
        Self { initial_cyclic_shift, occ_index }
    }
}

/// The parameters of format 2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format2 {
    /// With a rate, the PUCCH takes only the PRBs, or interlaces, that its payload needs (TS 38.213 §9.2.3).
    pub max_code_rate: Option<MaxCodeRate>,
    /// The OCC across frequency; interlaced only, and not with a second interlace.
    pub occ: Option<Occ>,
    /// `interlace1`. At 15 kHz RRC puts it 1, −1 or 5 from the first, which is checked if there is a maximum code
    /// rate. Without one, these are the interlaces in use, and any two are accepted.
    pub second_interlace: Option<u8>,
}

/// The parameters of format 3.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format3 {
    /// As in [`Format2`]; it also divides the coded bits between the parts of CSI.
    pub max_code_rate: Option<MaxCodeRate>,
    /// The block-wise spreading; interlaced only, and not with a second interlace.
    pub occ: Option<Occ>,
    /// As in [`Format2`].
    pub second_interlace: Option<u8>,
    /// π/2-BPSK in place of QPSK.
    pub pi2_bpsk: bool,
    /// `additionalDMRS`.
    pub additional_dmrs: bool,
    /// `dmrs-UplinkTransformPrecodingPUCCH`: the low-PAPR DM-RS of Release 16. It needs π/2-BPSK.
    pub low_papr_dmrs: bool,
}

/// The parameters of format 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format4 {
    /// It divides the coded bits between the parts of CSI.
    pub max_code_rate: Option<MaxCodeRate>,
    /// The block-wise spreading.
    pub occ: Occ,
    /// π/2-BPSK in place of QPSK.
    pub pi2_bpsk: bool,
    /// `additionalDMRS`.
    pub additional_dmrs: bool,
    /// `dmrs-UplinkTransformPrecodingPUCCH`: the low-PAPR DM-RS of Release 16. It needs π/2-BPSK.
    pub low_papr_dmrs: bool,
}

impl Format4 {
    /// QPSK with this spreading and no additional DM-RS.
    pub const fn new(occ: Occ) -> Self {
        Self { max_code_rate: None, occ, pi2_bpsk: false, additional_dmrs: false, low_papr_dmrs: false }
    }
}

/// An orthogonal cover code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(alias = "orthogonal_cover_code")]
pub struct Occ {
    /// N_SF (`occ-Length`): 2 or 4. In formats 2 and 3, 1 is the same as no code.
    pub length: u8,
    /// `occ-Index`, less than the length.
    pub index: u8,
}

/// `maxCodeRate` (TS 38.213 Table 9.2.5.2-1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum MaxCodeRate {
    /// 0.08.
    R0p08,
    /// 0.15.
    R0p15,
    /// 0.25.
    R0p25,
    /// 0.35.
    R0p35,
    /// 0.45.
    R0p45,
    /// 0.60.
    R0p60,
    /// 0.80.
    R0p80,
}

impl MaxCodeRate {
    /// Every rate, in the order of its signalled index.
    pub const ALL: [Self; 7] =
        [Self::R0p08, Self::R0p15, Self::R0p25, Self::R0p35, Self::R0p45, Self::R0p60, Self::R0p80];

    /// The rate in hundredths.
    pub const fn percent(self) -> u8 {
        [8, 15, 25, 35, 45, 60, 80][self as usize]
    }
}
