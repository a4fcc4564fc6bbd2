//! The offsets β of UCI on a PUSCH (TS 38.213 §9.3).

use crate::error::{Error, check_range};
use crate::nr::pusch::{ACK_BETAS, CSI_BETAS, CgUci, Uci};

/// `BetaOffsets`: the indices of β for each payload size (TS 38.213 §9.3). With dynamic offsets, this is one of
/// the four entries among which the DCI selects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BetaOffsets {
    /// Into Table 9.3-1, for up to 2, up to 11, and more bits of HARQ-ACK with any CG-UCI.
    pub ack: [u8; 3],
    /// Into Table 9.3-2, for up to 11, and more bits of CSI part 1.
    pub csi1: [u8; 2],
    /// The same for CSI part 2.
    pub csi2: [u8; 2],
}

/// The values that hold where RRC gives none.
impl Default for BetaOffsets {
    fn default() -> Self {
        Self { ack: [11; 3], csi1: [13; 2], csi2: [13; 2] }
    }
}

impl BetaOffsets {
    /// These indices.
    pub const fn new(ack: [u8; 3], csi1: [u8; 2], csi2: [u8; 2]) -> Self {
        Self { ack, csi1, csi2 }
    }

    /// Sets the indices of `uci` to those for its sizes.
    pub fn apply(&self, uci: &mut Uci) {
        let joint = usize::from(uci.ack_bits) + uci.cg_uci.as_ref().map_or(0, CgUci::bits);
        uci.beta_index.ack = self.ack[usize::from(joint > 2) + usize::from(joint > 11)];
        uci.beta_index.csi1 = self.csi1[usize::from(uci.csi1_bits > 11)];
        uci.beta_index.csi2 = self.csi2[usize::from(uci.csi2_bits > 11)];
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        let fields: [(_, &[u8], _); 3] = [
            ("beta_offsets.ack", &self.ack, ACK_BETAS.len()),
            ("beta_offsets.csi1", &self.csi1, CSI_BETAS.len()),
            ("beta_offsets.csi2", &self.csi2, CSI_BETAS.len()),
        ];
        for (field, indices, rows) in fields {
            indices.iter().try_for_each(|&index| check_range(field, index.into(), 0..=rows - 1, "TS 38.213 §9.3"))?;
        }
        Ok(())
    }
}
