//! The fields of the AUL-UCI (TS 36.212 Table 5.2.2.6A-1).

use super::{AutonomousStart, Grant, Timing};

/// A grant's AUL-UCI; it has no bits unless the grant is autonomous.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AulUci {
    /// Packed MSB first.
    pub bytes: [u8; 4],
    pub bits: usize,
}

impl AulUci {
    pub fn of(grant: &Grant) -> Self {
        let Timing::Autonomous(aul) = grant.timing else { return Self::default() };
        let second_ndi_bits = usize::from(grant.second_codeword.is_some());
        let fields: [(u32, usize); 8] = [
            (grant.rnti.into(), 16),
            (aul.harq_process.into(), 4),
            (grant.codeword.ulsch.map_or(0, |ulsch| ulsch.rv).into(), 2),
            (aul.new_data[0].into(), 1),
            (u32::from(aul.new_data[1]) * second_ndi_bits as u32, second_ndi_bits),
            ((aul.start != AutonomousStart::FirstSymbol).into(), 1),
            (aul.ends_early.into(), 1),
            (aul.cot_sharing.into(), 1),
        ];
        let (word, bits) =
            fields.iter().fold((0, 0), |(word, bits), (value, width)| (word << width | value, bits + width));
        Self { bytes: u32::to_be_bytes(word << (32 - bits)), bits }
    }

    /// Writes these fields into the autonomous `grant` whose AUL-UCI has as many bits.
    pub fn apply(&self, grant: &mut Grant) {
        let Timing::Autonomous(aul) = &mut grant.timing else { return };
        let mut word = u64::from(u32::from_be_bytes(self.bytes));
        let mut take = |width: u32| {
            word = u64::from(word as u32) << width;
            (word >> 32) as u16
        };
        (grant.rnti, aul.harq_process) = (take(16), take(4) as u8);
        let rv = take(2) as u8;
        for codeword in [Some(&mut grant.codeword), grant.second_codeword.as_mut()].into_iter().flatten() {
            codeword.ulsch.iter_mut().for_each(|ulsch| ulsch.rv = rv);
        }
        aul.new_data = [take(1) == 1, take(grant.second_codeword.is_some().into()) == 1];
        // The bit does not say how far into symbol 0 a late start lies.
        aul.start = match (take(1), aul.start) {
            (0, _) => AutonomousStart::FirstSymbol,
            (_, AutonomousStart::FirstSymbol) => AutonomousStart::SecondSymbol,
            (_, late) => late,
        };
        (aul.ends_early, aul.cot_sharing) = (take(1) == 1, take(1) == 1);
    }
}
