//! The parts of an SRS's configuration that LTE and NR share.

use super::Comb;
use crate::error::{Error, check_range};

/// The bandwidth of an SRS, and that over which it hops (TS 36.211 §5.5.3.2.1, TS 38.211 §6.4.1.4.3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FreqHopping {
    /// C_SRS: LTE's `srs-BandwidthConfig`, 0..=7, whose widest bandwidth must fit into the cell; or NR's `c-SRS`, 0..=63.
    pub c_srs: u8,
    /// B_SRS (`srs-Bandwidth`, `b-SRS`), 0..=3.
    pub b_srs: u8,
    /// b_hop (`srs-HoppingBandwidth`, `b-hop`), 0..=3. The SRS hops if this is less than `b_srs`; in LTE, only a periodic
    /// one.
    pub b_hop: u8,
}

/// The subcarriers of an SRS, and its cyclic shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TransmissionComb {
    /// K_TC: 2, the default, 4, or in NR 8.
    pub size: u8,
    /// k̄_TC (LTE's `transmissionComb`, NR's `combOffset`), below `size`.
    pub comb_offset: u8,
    /// n_SRS^cs (`cyclicShift`): 0..=7 on a comb of 2, 0..=11 on a comb of 4, and 0..=5 on a comb of 8.
    pub cyclic_shift: u8,
}

impl FreqHopping {
    pub(crate) fn check_levels(self, clause: &'static str) -> Result<(), Error> {
        check_range("freq_hopping.b_srs", self.b_srs, 0..=3, clause)?;
        check_range("freq_hopping.b_hop", self.b_hop, 0..=3, clause)
    }
}

impl Default for TransmissionComb {
    fn default() -> Self {
        Self { size: 2, comb_offset: 0, cyclic_shift: 0 }
    }
}

impl TransmissionComb {
    /// Checks the offset and the shift on `comb`, by the clauses on the `mapping` and the `sequence`.
    pub(crate) fn check(self, comb: Comb, mapping: &'static str, sequence: &'static str) -> Result<(), Error> {
        check_range("transmission_comb.comb_offset", self.comb_offset, 0..=comb.size() as u8 - 1, mapping)?;
        check_range("transmission_comb.cyclic_shift", self.cyclic_shift, 0..=comb.shifts() as u8 - 1, sequence)
    }
}
