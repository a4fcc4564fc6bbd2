//! The DM-RS's configuration.

use crate::error::{Error, check_range};
use crate::lte::pusch::{SubslotScheduling, Timing};

/// The demodulation reference signal of a PUSCH (TS 36.211 §5.5.2.1).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dmrs {
    /// The cell's `cyclicShift`, 0..=7, as signalled.
    pub cyclic_shift: u8,
    /// The DCI's cyclic shift field: 0..=7, or 0..=1 for a slot or subslot that DCI scheduled.
    pub dci_cyclic_shift: u8,
    /// Δ_ss (`groupAssignmentPUSCH`), 0..=29.
    pub delta_ss: u8,
    /// `groupHoppingEnabled`.
    pub group_hopping: bool,
    /// `sequenceHoppingEnabled`; it has no effect under group hopping.
    pub sequence_hopping: bool,
    /// The orthogonal cover code (OCC) of Table 5.5.2.1.1-1 applies to one layer too. Set it for DCI format 4, and for
    /// format 0 under `dmrs-WithOCC-Activated` unless that came with a temporary C-RNTI. It always applies to several
    /// layers, with precoding and on an LAA cell, and never to a slot or subslot.
    #[doc(alias = "OCC")]
    pub cover_code: bool,
    /// The DM-RS is on every second subcarrier (IFDMA, δ = 1).
    pub ifdma: bool,
    /// n_ID^PUSCH (`nPUSCH-Identity`), 0..=509, which stands in for the cell's identity in the base sequence.
    pub n_id: Option<u16>,
    /// N_ID^csh_DMRS (`nDMRS-CSH-Identity`), 0..=509, which does the same in the hopping of the cyclic shift.
    pub shift_n_id: Option<u16>,
}

impl Dmrs {
    pub(crate) fn validate(&self, timing: &Timing) -> Result<(), Error> {
        const CLAUSE: &str = "TS 36.211 §5.5.2.1.1";
        check_range("dmrs.cyclic_shift", self.cyclic_shift, 0..=7, CLAUSE)?;
        check_range(
            "dmrs.dci_cyclic_shift",
            self.dci_cyclic_shift,
            0..=if has_short_table(timing) { 1 } else { 7 },
            CLAUSE,
        )?;
        check_range("dmrs.delta_ss", self.delta_ss, 0..=29, "TS 36.211 §5.5.1.3")?;
        check_range("dmrs.n_id", self.n_id.unwrap_or(0), 0..=509, "TS 36.211 §5.5.1.5")?;
        check_range("dmrs.shift_n_id", self.shift_n_id.unwrap_or(0), 0..=509, CLAUSE)
    }
}

/// Whether Table 5.5.2.1.1-4 applies: a slot or subslot that DCI scheduled.
pub(in crate::lte::pusch) fn has_short_table(timing: &Timing) -> bool {
    match timing {
        Timing::Slot(slot) => !slot.semi_persistent,
        Timing::Subslot(subslot) => subslot.scheduling == SubslotScheduling::Dynamic,
        _ => false,
    }
}
