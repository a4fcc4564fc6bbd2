//! Decoding the LTE uplink shared channel.

use ulphy::internals::lte::ulsch::{Coding, Decoder, Segmentation};
use ulphy::internals::receive::transport_block::Decoding;
use ulphy::{HarqBuffer, Isa, Modulation};

use crate::without_heap;

#[test]
fn decoding_leaves_the_heap_alone() {
    // A transport block of zeros.
    let (llrs, mut block) = (vec![20; 8000], vec![0; 1000]);
    for isa in Isa::available() {
        let (mut decoder, mut harq) = (Decoder::with_isa(isa), HarqBuffer::new(8000).unwrap());
        for (block_bits, elements) in [(16, 144), (600, 360), (6128, 3500)] {
            harq.clear();
            for harq in [None, Some(&mut harq)] {
                let outcome = without_heap(|| {
                    let coding = Coding::new(Segmentation::new("data", block_bits)?, 0, Modulation::Qpsk, 1, elements)?;
                    decoder.decode(&coding, &llrs, Decoder::DEFAULT_ITERATIONS, harq, &mut block[..block_bits / 8])
                });
                assert!(outcome.unwrap().passed);
            }
        }
    }
}
