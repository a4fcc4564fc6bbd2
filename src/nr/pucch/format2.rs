//! Format 2 (TS 38.211 §6.3.2.5, §6.4.1.3.2).

use num_complex::Complex32;

use super::Plan;
use super::shape::MAX_PRBS;
use crate::bits::{SLACK, word_at};
use crate::nr::carrier::MAX_PRBS as MAX_CARRIER_PRBS;
use crate::signal::{Modulation, SUBCARRIERS_PER_PRB, gold, mapper};
use crate::simd::{Aligned, Isa};

/// The subcarriers of a PRB that carry UCI, and those that carry DM-RS.
pub(super) const UCI: [usize; 8] = [0, 2, 3, 5, 6, 8, 9, 11];
pub(super) const DMRS: [usize; 4] = [1, 4, 7, 10];

/// Writes format 2. UCI and DM-RS are both QPSK, so a symbol is laid out as labels and modulated in one go.
#[derive(Debug)]
pub(super) struct Writer {
    isa: Isa,
    dmrs: Aligned<u8>,
    labels: Aligned<u8>,
    gathered: Aligned<Complex32>,
}

impl Writer {
    pub fn new(isa: Isa) -> Self {
        let elements = MAX_PRBS * SUBCARRIERS_PER_PRB;
        let [dmrs, labels] = [MAX_CARRIER_PRBS, elements].map(|len| Aligned::zeroed(len + SLACK));
        Self { isa, dmrs, labels, gathered: Aligned::zeroed(elements) }
    }

    pub fn write(&mut self, plan: &Plan, codeword: &[u8], grid: &mut [Complex32]) {
        let width = plan.carrier.subcarriers();
        let per_symbol = usize::from(plan.prbs()) * UCI.len() / usize::from(plan.shape.occ.length);
        for (symbol, uci) in plan.shape.uci_symbols.iter().zip(codeword.chunks(per_symbol)) {
            self.label(plan, symbol, uci);
            plan.prb_allocation.write(
                plan.shape.hop(symbol),
                &mut grid[symbol * width..][..width],
                &mut self.gathered,
                |out| {
                    mapper::modulate(self.isa, Modulation::Qpsk, &self.labels, out);
                },
            );
        }
    }

    /// The allocation's REs in `symbol` if every scrambled bit is 0.
    pub fn blank(&mut self, plan: &Plan, symbol: usize, out: &mut [Complex32]) {
        self.label(plan, symbol, &[0; MAX_PRBS * UCI.len()]);
        mapper::modulate(self.isa, Modulation::Qpsk, &self.labels, out);
    }

    /// Makes the labels of one symbol.
    #[inline]
    fn label(&mut self, plan: &Plan, symbol: usize, uci: &[u8]) {
        let spreading = usize::from(plan.shape.occ.length);
        let (extent, dmrs_bits) = (plan.prb_allocation.extent(plan.shape.hop(symbol)), 2 * DMRS.len() / spreading);
        let seed = plan.carrier.dmrs_seed(plan.grant.slot, symbol, plan.grant.dmrs_n_id);
        let first_crb = usize::from(plan.carrier.start_crb) + extent.start;
        gold::fill(self.isa, seed, first_crb * dmrs_bits, extent.len() * dmrs_bits, &mut self.dmrs);
        match (plan.prb_allocation.scattered_prbs(), spreading) {
            (None, _) => self.lay_out::<1>(plan, extent.start, extent, uci),
            (Some(prbs), 1) => self.lay_out::<1>(plan, extent.start, prbs.iter(), uci),
            (Some(prbs), 2) => self.lay_out::<2>(plan, extent.start, prbs.iter(), uci),
            (Some(prbs), _) => self.lay_out::<4>(plan, extent.start, prbs.iter(), uci),
        }
    }

    /// Spreads UCI and DM-RS over each of `prbs`; the DM-RS's bits start at PRB `first_prb`.
    fn lay_out<const SPREADING: usize>(
        &mut self,
        plan: &Plan,
        first_prb: usize,
        prbs: impl Iterator<Item = usize>,
        uci: &[u8],
    ) {
        let cycles = SPREADING > 1 && !plan.grant.proposals.without_occ_cycling;
        let labels = self.labels.as_chunks_mut::<SUBCARRIERS_PER_PRB>().0;
        for ((prb, prb_labels), uci) in prbs.zip(labels).zip(uci.chunks_exact(UCI.len() / SPREADING)) {
            let code = (usize::from(plan.shape.occ.index) + if cycles { plan.irb_index(prb) } else { 0 }) % SPREADING;
            // A Walsh code; −1 flips both bits of a label.
            let occ = |i: usize| 3 * ((code & i).count_ones() as u8 % 2);
            let dmrs = word_at(&self.dmrs, (prb - first_prb) * 2 * DMRS.len() / SPREADING) as u8;
            for (i, subcarrier) in UCI.into_iter().enumerate() {
                prb_labels[subcarrier] = uci[i / SPREADING] ^ occ(i);
            }
            for (i, subcarrier) in DMRS.into_iter().enumerate() {
                prb_labels[subcarrier] = (dmrs >> (2 * (i / SPREADING)) & 3) ^ occ(i);
            }
        }
    }
}
