use fastrand::Rng;

use super::*;
use crate::property;
use crate::turbo_decoder::tests::{quantize, through_noise};

const ITERATIONS: u8 = Decoder::DEFAULT_ITERATIONS;

/// Two code blocks, of two sizes and with fillers.
const TWO_CODE_BLOCKS: usize = 6128;

fn data(tbs: usize, seed: u64) -> Vec<u8> {
    let mut data = vec![0; tbs / 8];
    Rng::with_seed(seed).fill(&mut data);
    data
}

fn qpsk(data: &[u8], rv: u8, coded_bits: usize) -> Sent {
    Sent::new(data, rv, Modulation::Qpsk, 1, coded_bits / 2)
}

#[test]
fn matches_the_reference() {
    property(25, check);
}

#[test]
fn the_greatest_block_fits_with_and_without_harq() {
    let data = data(Segmentation::MAX_TBS, 1);
    let (sent, mut decoder) = (Sent::new(&data, 0, Modulation::Qam256, 2, 17_600), Decoder::new());
    for harq in [None, Some(&mut HarqBuffer::new(8 * data.len()).unwrap())] {
        assert!(sent.decode(&mut decoder, &sent.clean(63), ITERATIONS, harq).1 == data);
    }
}

#[test]
fn a_harq_buffer_holds_the_block_that_it_was_made_for() {
    let mut decoder = Decoder::new();
    for tbs in (8..7000).step_by(8 * 7).chain((7000..=Segmentation::MAX_TBS).step_by(8 * 3821)) {
        let coding = Coding::new(Segmentation::new("data", tbs).unwrap(), 0, Modulation::Qpsk, 1, 0).unwrap();
        let (sent, mut harq) = (Sent { coding, bits: vec![] }, HarqBuffer::new(tbs).unwrap());
        let (outcome, _) = sent.decode(&mut decoder, &[], 1, Some(&mut harq));
        assert_eq!(outcome.failed_code_blocks, coding.segmentation().code_blocks());
    }
}

#[test]
fn transmissions_that_fail_alone_pass_together() {
    let (data, mut rng) = (data(1000, 2), Rng::with_seed(2));
    for isa in Isa::available() {
        let (mut decoder, mut harq) = (Decoder::with_isa(isa), HarqBuffer::new(8000).unwrap());
        // Incremental redundancy, and then the same bits again in a buffer that has been used.
        for (versions, coded_bits, snr_db) in [(&[0, 2, 3, 1][..], 1200, -2.0), (&[0, 0], 3000, -2.5)] {
            harq.clear();
            let mut passes = vec![];
            for &rv in versions {
                let sent = qpsk(&data, rv, coded_bits);
                let llrs = quantize(&through_noise(&mut rng, &sent.bits, snr_db));
                assert!(!sent.decode(&mut decoder, &llrs, ITERATIONS, None).0.passed, "{isa}");
                passes.push(sent.decode(&mut decoder, &llrs, ITERATIONS, Some(&mut harq)).1 == data);
            }
            assert_eq!((passes[0], passes[passes.len() - 1]), (false, true), "{isa} {versions:?}");
        }
    }
}

#[test]
fn a_code_block_that_passed_is_kept() {
    let data = data(TWO_CODE_BLOCKS, 3);
    let (sent, mut harq) = (qpsk(&data, 0, 20_000), HarqBuffer::new(TWO_CODE_BLOCKS).unwrap());
    let (mut decoder, mut llrs) = (Decoder::new(), sent.clean(10));
    llrs[10_000..].fill(0);
    assert_eq!(sent.decode(&mut decoder, &llrs, 1, Some(&mut harq)).0.failed_code_blocks, 1);
    // This drowns the first code block's LLRs.
    llrs = sent.clean(10);
    llrs[..10_000].fill(-127);
    assert!(sent.decode(&mut decoder, &llrs, 1, Some(&mut harq)).1 == data);
    let (outcome, block) = sent.decode(&mut decoder, &llrs, 1, Some(&mut harq));
    assert!(outcome.iterations == 0 && block == data);
}

#[test]
fn a_wrong_transport_crc_reopens_every_code_block() {
    let (data, other) = (data(TWO_CODE_BLOCKS, 4), data(TWO_CODE_BLOCKS, 5));
    let (sent, mut harq) = (qpsk(&data, 0, 20_000), HarqBuffer::new(TWO_CODE_BLOCKS).unwrap());
    let (mut decoder, mut llrs) = (Decoder::new(), sent.clean(5));
    llrs[..10_000].copy_from_slice(&qpsk(&other, 0, 20_000).clean(5)[..10_000]);
    let (outcome, _) = sent.decode(&mut decoder, &llrs, ITERATIONS, Some(&mut harq));
    assert_eq!((outcome.failed_code_blocks, outcome.iterations), (2, 1));
    assert!(sent.decode(&mut decoder, &sent.clean(63), 1, Some(&mut harq)).1 == data);
}

#[test]
fn a_buffer_of_another_block_is_refused_before_any_write() {
    let (mut decoder, mut harq) = (Decoder::new(), HarqBuffer::new(64).unwrap());
    let held = qpsk(&data(16, 6), 0, 200);
    assert!(held.decode(&mut decoder, &held.clean(9), 1, Some(&mut harq)).0.passed);
    for (tbs, field) in [(24, "harq"), (72, "data")] {
        let (sent, mut block) = (qpsk(&data(tbs, 6), 0, 200), vec![0xa5; tbs / 8]);
        let error = decoder.decode(&sent.coding, &sent.clean(9), 1, Some(&mut harq), &mut block).unwrap_err();
        assert_eq!((error.field(), block), (field, vec![0xa5; tbs / 8]));
    }
}

#[test]
fn silence_noise_and_extremes_never_pass_but_zeros_that_were_sent_do() {
    let mut rng = Rng::with_seed(7);
    for (isa, tbs) in Isa::available().flat_map(|isa| [8, 16, 496, 1000].map(|bits| (isa, bits))) {
        let (sent, mut decoder) = (qpsk(&vec![0; tbs / 8], 0, 2 * tbs + 100), Decoder::with_isa(isa));
        assert!(sent.decode(&mut decoder, &sent.clean(20), 1, None).0.passed, "{isa} {tbs}");
        for values in [&[0][..], &[-128], &[-128, 127], &[-1, 0, 1], &[-63, -9, -2, 2, 9, 63]] {
            let llrs: Vec<i8> = sent.bits.iter().map(|_| values[rng.usize(..values.len())]).collect();
            assert!(!sent.decode(&mut decoder, &llrs, ITERATIONS, None).0.passed, "{isa} {tbs} {values:?}");
        }
    }
}
