//! The uplink shared channel, from the LLRs of the reference's transmissions to the transport block.

#[cfg(test)]
mod tests;

use fastrand::Rng;
use ulphy::internals::nr::ulsch::Decoder;
use ulphy::internals::receive::transport_block::Decoding;
use ulphy::{BlockOutcome, HarqBuffer, Isa};
use ulphy_reference::nr_coding::{UlschModel, ulsch_encode};

use crate::ldpc_decoder::{Link, soft_with_slack};
use crate::nr_ulsch::Case;
use crate::{Input, assert_same, from_bytes, to_bytes};

/// One HARQ process, in the model and on every instruction set.
struct Process {
    data: Vec<u8>,
    max_iterations: u8,
    rng: Rng,
    model: UlschModel,
    receivers: Vec<(Isa, Decoder, HarqBuffer)>,
}

impl Process {
    fn new(data: Vec<u8>, max_iterations: u8) -> Self {
        let receiver = |isa| (isa, Decoder::with_isa(isa), HarqBuffer::new(8 * data.len()).unwrap());
        let receivers = Isa::available().map(receiver).collect();
        Self { data, max_iterations, rng: Rng::with_seed(1), model: UlschModel::default(), receivers }
    }

    /// The LLRs of a transmission.
    fn transmit(&mut self, case: Case, link: Link) -> Vec<i8> {
        let reference = case.reference();
        let g = case.elements * reference.layers * reference.qm;
        link.carry(&ulsch_encode(&from_bytes(&self.data, case.block_bits), &reference, g), &mut self.rng)
    }

    /// Compares the outcome of one more transmission, and returns it. The first is also decoded alone.
    fn receive(&mut self, case: Case, llrs: &[i8]) -> BlockOutcome {
        let model = self.model.receive(case.block_bits, &case.reference(), llrs, self.max_iterations);
        let mut expected = BlockOutcome::default();
        (expected.passed, expected.iterations) = (model.a.is_some(), model.iterations);
        expected.failed_code_blocks = model.failed_blocks;
        expected.failed_groups = model.cbgti.iter().fold(0, |field, bit| field << 1 | bit);
        let data = model.a.map_or(vec![0; self.data.len()], |bits| to_bytes(&bits));

        let (coding, llrs) = (case.coding().unwrap(), soft_with_slack(llrs));
        for (isa, decoder, harq) in &mut self.receivers {
            for harq in harq.is_empty().then_some(None).into_iter().chain([Some(harq)]) {
                let mut block = vec![0xa5; data.len()];
                let outcome = decoder.decode(&coding, &llrs, self.max_iterations, harq, &mut block);
                assert_eq!(outcome, Ok(expected), "{isa} {case:?}");
                assert_same(&block, &data, (&isa, case));
            }
        }
        expected
    }

    fn send(&mut self, case: Case, link: Link) -> BlockOutcome {
        let llrs = self.transmit(case, link);
        self.receive(case, &llrs)
    }
}

/// Compares up to three transmissions of one transport block.
pub fn check(input: &mut Input) {
    let bytes = if input.one_in(4) { input.int(400..=1500) } else { input.size(1..=400) };
    let first = Case::draw(input, bytes);
    let mut process = Process::new(input.bytes(first.block_bits / 8), input.int(0..=6));
    for turn in 0..input.int(1..=3) {
        let mut case = if turn == 0 { first } else { Case::draw(input, bytes) };
        (case.block_bits, case.rate_x2048) = (first.block_bits, first.rate_x2048);
        // Beyond 4096 labels a code block, the library adds repeated bits in another order, which saturation can show.
        let Ok(segmentation) = case.coding().map(|coding| coding.segmentation()) else { return };
        case.elements = case.elements.min(4096 / usize::from(case.layers) * segmentation.sent_code_blocks());
        let _ = process.send(case, Link::draw(input));
    }
}
