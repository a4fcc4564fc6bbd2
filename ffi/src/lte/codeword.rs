//! The codewords of a grant.

use ulphy::lte::pusch::{BlockSize, Codeword, InitialTransmission, McsTable, TbsIndex, Ulsch};

pub use self::ulphy_lte_mcs_table::*;
use crate::members::{narrow, optional};
use crate::*;

/// An MCS table of TS 36.213.
#[repr(u32)]
pub enum ulphy_lte_mcs_table {
    /// Table 8.6.1-1.
    ULPHY_LTE_MCS_QAM64 = 0,
    /// Table 8.6.1-3.
    ULPHY_LTE_MCS_QAM256 = 1,
}

/// Row 32A of LTE's TBS table, as a `tbs_index`.
pub const ULPHY_TBS_INDEX_32A: u32 = 0x32a;

/// A member's name and value.
type Member = (&'static str, u32);

macro_rules! members {
    ($from:ident: $($member:ident),+) => {
        [$((stringify!($member), $from.$member)),+]
    };
}

impl ulphy_lte_pusch_grant {
    /// The codewords of a transmission on `prbs` PRBs.
    pub(super) fn codewords(&self, prbs: u16) -> Outcome<(Codeword, Option<Codeword>)> {
        let table =
            choose!(self.mcs_table, ULPHY_LTE_MCS_QAM64 => McsTable::Qam64, ULPHY_LTE_MCS_QAM256 => McsTable::Qam256);
        let first =
            members!(self: mcs_index, modulation, tbs_index, block_bits, layers, rv, initial_prbs, initial_symbols);
        let second = members!(self:
            second_codeword_mcs_index, second_codeword_modulation, second_codeword_tbs_index,
            second_codeword_block_bits, second_codeword_layers, second_codeword_rv,
            second_codeword_initial_prbs, second_codeword_initial_symbols
        );
        let first = codeword(table, flag!(self.ulsch), prbs, first)?;
        Ok((first, flag!(self.second_codeword).then(|| codeword(table, true, prbs, second)).transpose()?))
    }
}

fn codeword(table: McsTable, has_data: bool, prbs: u16, members: [Member; 8]) -> Outcome<Codeword> {
    let [mcs_index, order, tbs_index, block_bits, layers, rv, initial_prbs, initial_symbols] = members;
    let mcs_index = narrow(mcs_index.0, mcs_index.1)?;
    let mut codeword = Codeword::control_only(match order {
        (_, ULPHY_NONE) => table.mcs(mcs_index)?.modulation,
        (field, value) => modulation(field, value)?,
    });
    codeword.layers = narrow(layers.0, layers.1)?;
    if has_data {
        let ulsch = codeword.ulsch.insert(Ulsch::new(match (block_bits.1, tbs_index) {
            (ULPHY_NONE, (_, ULPHY_NONE)) => BlockSize::Index(table.mcs(mcs_index)?.tbs_index),
            (ULPHY_NONE, (_, ULPHY_TBS_INDEX_32A)) => BlockSize::Index(TbsIndex::ROW_32A),
            (ULPHY_NONE, (field, row)) => BlockSize::Index(TbsIndex::new(narrow(field, row)?)?),
            (bits, _) => BlockSize::Bits(bits),
        }));
        ulsch.mcs_index = mcs_index;
        ulsch.rv = narrow(rv.0, rv.1)?;
        if initial_prbs.1 != ULPHY_NONE || ![0, ULPHY_NONE].contains(&initial_symbols.1) {
            let prbs = optional(initial_prbs.0, initial_prbs.1)?.unwrap_or(prbs);
            ulsch.initial = Some(InitialTransmission { prbs, symbols: narrow(initial_symbols.0, initial_symbols.1)? });
        }
    }
    Ok(codeword)
}
