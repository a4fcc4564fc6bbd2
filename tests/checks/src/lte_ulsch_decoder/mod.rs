//! The LTE uplink shared channel, from LLRs to a transport block.

use ulphy::internals::lte::ulsch::{Coding, Decoder, Segmentation};
use ulphy::internals::receive::transport_block::Decoding;
use ulphy::{BlockOutcome, HarqBuffer, Isa, Modulation};
use ulphy_reference::lte_coding::ulsch_encode;

use crate::turbo_decoder::signed;
use crate::{Input, MODULATIONS, from_bytes};

/// One transmission of a transport block.
struct Sent {
    coding: Coding,
    /// The G coded bits.
    bits: Vec<u8>,
}

impl Sent {
    fn new(data: &[u8], rv: u8, modulation: Modulation, layers: u8, elements: usize) -> Self {
        let coding = Coding::new(Segmentation::new("data", 8 * data.len()).unwrap(), rv, modulation, layers, elements);
        let (qm, layers) = (modulation.bits_per_symbol(), usize::from(layers));
        let bits = ulsch_encode(&from_bytes(data, 8 * data.len()), rv.into(), qm, layers, elements * layers * qm);
        Self { coding: coding.unwrap(), bits }
    }

    fn clean(&self, magnitude: i8) -> Vec<i8> {
        self.bits.iter().map(|&bit| signed(bit, magnitude)).collect()
    }

    /// The outcome and the transport block, which must be zeros unless it passed.
    fn decode(
        &self,
        decoder: &mut Decoder,
        llrs: &[i8],
        max_iterations: u8,
        harq: Option<&mut HarqBuffer>,
    ) -> (BlockOutcome, Vec<u8>) {
        let mut block = vec![0xa5; self.coding.segmentation().tbs() / 8];
        let outcome = decoder.decode(&self.coding, llrs, max_iterations, harq, &mut block).unwrap();
        assert_eq!(outcome.passed, outcome.failed_code_blocks == 0);
        assert!(outcome.passed || block.iter().all(|&byte| byte == 0));
        assert!(outcome.iterations <= max_iterations);
        (outcome, block)
    }
}

/// Combines up to three transmissions of one transport block, whose LLRs are right or have any value.
pub fn check(input: &mut Input) {
    let len = if input.one_in(4) { input.int(760..=1600) } else { input.size(1..=400) };
    let (data, is_honest) = (input.bytes(len), !input.one_in(3));
    let mut receivers: Vec<_> =
        Isa::available().map(|isa| (isa, Decoder::with_isa(isa), HarqBuffer::new(8 * len).unwrap())).collect();
    for transmission in 0..input.int(1..=3) {
        let (modulation, layers) = (input.pick(&MODULATIONS), input.int(1..=2));
        // This many bits fill the circular buffer of every code block.
        let (whole, width) = (25 * len + 400, modulation.bits_per_symbol() * usize::from(layers));
        let elements = input.int(0..=2 * whole) / width;
        let sent = Sent::new(&data, input.int(0..=3), modulation, layers, elements);
        let llrs = match is_honest {
            true => sent.clean(input.int(1..=127)),
            false => input.bytes(sent.bits.len()).into_iter().map(|byte| byte as i8).collect(),
        };
        let mut first = None;
        for (isa, decoder, harq) in &mut receivers {
            let case = (*isa, sent.coding, transmission);
            let result = sent.decode(decoder, &llrs, 1, Some(harq));
            if transmission == 0 {
                assert!(sent.decode(decoder, &llrs, 1, None) == result, "{case:?}");
            }
            assert!(!is_honest || !result.0.passed || result.1 == data, "{case:?}");
            assert!(!is_honest || result.0.passed || sent.bits.len() < whole, "{case:?}");
            assert!(*first.get_or_insert(result.clone()) == result, "{case:?}");
        }
    }
}

#[cfg(test)]
mod tests;
