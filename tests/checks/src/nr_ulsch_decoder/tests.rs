use ulphy::Modulation;
use ulphy::internals::nr::ulsch::Encoder;
use ulphy::nr::pusch::CodeBlockGroups;

use super::*;
use crate::{MODULATIONS, property, with_slack};

const CLEAN: Link = Link { mean: 63.0, deviation: 0.0, erased: 0.0 };

fn process(case: Case) -> Process {
    Process::new(Input::new(&[0, 1]).bytes(case.block_bits / 8), Decoder::DEFAULT_ITERATIONS)
}

/// Asserts that this transmission completes the transport block, and that it is the one sent.
#[track_caller]
fn assert_completes(process: &mut Process, case: Case, link: Link) {
    assert!(process.send(case, link).passed, "{case:?}");
    let held = process.model.receive(case.block_bits, &case.reference(), &[], 0).a;
    assert_eq!(held, Some(from_bytes(&process.data, case.block_bits)));
}

/// A transport block in `coded_bits` bits of QPSK.
fn qpsk(block_bits: usize, coded_bits: usize) -> Case {
    Case { elements: coded_bits / 2, ..Case::new(block_bits, (2048 * block_bits / coded_bits) as u16) }
}

/// How many of `count` transport blocks pass on the best instruction set, given their coded bits' LLRs.
fn passes(case: Case, count: usize, mut soften: impl FnMut(&[u8], &mut Rng) -> Vec<i8>) -> usize {
    let (coding, mut rng) = (case.coding().unwrap(), Rng::with_seed(2));
    let (mut encoder, mut decoder) = (Encoder::new(Isa::best(), case.elements), Decoder::new());
    let (mut data, mut labels) = (vec![0; case.block_bits / 8], with_slack(&vec![0; case.elements]));
    let pass = |_: &usize| {
        rng.fill(&mut data);
        encoder.encode(&coding, &data, &mut labels);
        let bits: Vec<u8> = labels[..case.elements].iter().flat_map(|label| [label & 1, label >> 1]).collect();
        let (llrs, mut block) = (soft_with_slack(&soften(&bits, &mut rng)), vec![0xa5; data.len()]);
        let passed = decoder.decode(&coding, &llrs, Decoder::DEFAULT_ITERATIONS, None, &mut block).unwrap().passed;
        assert_eq!(block, if passed { data.clone() } else { vec![0; data.len()] });
        passed
    };
    (0..count).filter(pass).count()
}

#[test]
fn agrees_with_the_model() {
    property(40, check);
}

#[test]
fn every_modulation_and_version_decodes_through_noise() {
    for (modulation, rv) in MODULATIONS.into_iter().flat_map(|modulation| (0..4).map(move |rv| (modulation, rv))) {
        let case = Case { modulation, rv, elements: 1999 / modulation.bits_per_symbol(), ..Case::new(368, 400) };
        assert_completes(&mut process(case), case, Link::at(0.0));
    }
}

#[test]
fn repetition_adds_up_across_tiles_and_in_a_limited_buffer() {
    for (modulation, limited_buffer_bits) in [(Modulation::Qpsk, None), (Modulation::Qam64, Some(500))] {
        let case = Case { modulation, limited_buffer_bits, rv: 2, elements: 9001, ..Case::new(304, 60) };
        assert_completes(&mut process(case), case, Link::at(-14.0));
    }
}

#[test]
fn blocks_without_errors_take_one_iteration_even_if_they_end_inside_a_byte() {
    for case in [qpsk(8, 100), qpsk(3824, 6000), qpsk(3832, 16_000), qpsk(8432, 9400), qpsk(16_824, 18_400)] {
        let mut process = process(case);
        assert_eq!(process.send(case, CLEAN).iterations, 1, "{case:?}");
        assert_completes(&mut process, case, CLEAN);
    }
}

#[test]
fn transmissions_that_fail_alone_pass_together() {
    for rv in 0..4 {
        let (first, link) = (qpsk(1000, 1400), Link::at(1.8));
        let (second, mut together) = (Case { rv, ..first }, process(first));
        assert!(!process(first).send(second, link).passed);
        assert!(!together.send(first, link).passed);
        assert_completes(&mut together, second, link);
    }
}

#[test]
fn only_the_groups_that_failed_are_asked_for_and_decoded_again() {
    // Three code blocks, so the fourth group does not exist.
    let groups = |transmitted| Some(CodeBlockGroups { max: 4, transmitted });
    let first = Case { groups: groups(0b1110), elements: 7200, ..Case::new(7704, 400) };
    let mut process = process(first);
    let mut llrs = process.transmit(first, CLEAN);
    llrs[4800..9600].fill(0);
    let outcome = process.receive(first, &llrs);
    assert_eq!((outcome.failed_code_blocks, outcome.failed_groups), (1, 0b0100));

    // Rubbish for a group that has passed does no harm.
    let outcome = process.receive(Case { groups: groups(0b1000), elements: 2400, ..first }, &[-128; 4800]);
    assert_eq!((outcome.failed_groups, outcome.iterations), (0b0100, 0));
    assert_completes(&mut process, Case { groups: groups(0b0100), elements: 2400, ..first }, CLEAN);
}

#[test]
fn a_failed_transport_crc_reopens_every_code_block() {
    let case = Case { groups: Some(CodeBlockGroups { max: 2, transmitted: 0b11 }), ..qpsk(8440, 9600) };
    let (mut process, weak) = (process(case), Link { mean: 20.0, ..CLEAN });
    // The first code block is a sound one of another transport block.
    let mut llrs = process.transmit(case, weak);
    llrs[..4800].copy_from_slice(&Process::new(vec![7; 1055], 0).transmit(case, weak)[..4800]);
    let outcome = process.receive(case, &llrs);
    assert_eq!((outcome.passed, outcome.failed_code_blocks, outcome.failed_groups), (false, 2, 0b11));
    assert_completes(&mut process, case, CLEAN);
}

#[test]
fn a_transport_block_of_zeros_passes_but_silence_and_extreme_values_do_not() {
    for case in [qpsk(24, 288), qpsk(368, 1200), qpsk(3840, 4400)] {
        let zeros = || Process::new(vec![0; case.block_bits / 8], 8);
        assert_completes(&mut zeros(), case, Link::at(12.0));
        for pattern in [[0, 0, 0], [-128; 3], [127, -128, 127], [-1, 0, 1], [127, 0, 0]] {
            // Sure zeros in a third of the places do decide a transport block of a lower rate.
            if pattern != [127, 0, 0] || case.block_bits > 368 {
                let llrs: Vec<i8> = pattern.into_iter().cycle().take(2 * case.elements).collect();
                assert!(!zeros().receive(case, &llrs).passed, "{case:?} {pattern:?}");
            }
        }
        assert!(!zeros().receive(Case { elements: 0, ..case }, &[]).passed);
    }
}

#[test]
fn noise_does_not_pass() {
    for deviation in [2.0, 10.0, 100.0] {
        assert_eq!(
            passes(qpsk(24, 96), 100, |bits, rng| Link { mean: 0.0, deviation, erased: 0.0 }.carry(bits, rng)),
            0
        );
    }
}

/// Each SNR is about 0.4 dB above that at which floating-point belief propagation loses half of the transport blocks.
#[test]
fn most_transport_blocks_pass_close_to_the_limit_of_belief_propagation() {
    for (case, snr_db) in [(qpsk(2280, 19_624), -6.25), (qpsk(3824, 7680), 1.1), (qpsk(8424, 9122), 7.1)] {
        assert!(passes(case, 10, |bits, rng| Link::at(snr_db).carry(bits, rng)) >= 8, "{case:?}");
    }
}

#[test]
fn a_harq_buffer_of_another_transport_block_is_refused_until_it_is_cleared() {
    let (first, second) = (qpsk(368, 1200), qpsk(304, 1200));
    let (mut decoder, mut harq) = (Decoder::new(), HarqBuffer::new(368).unwrap());
    let mut decode = |case: Case, harq: &mut HarqBuffer| {
        let (llrs, mut block) = (process(case).transmit(case, CLEAN), vec![0xa5; case.block_bits / 8]);
        let outcome = decoder.decode(&case.coding().unwrap(), &soft_with_slack(&llrs), 1, Some(harq), &mut block);
        (outcome.map(|outcome| outcome.passed).map_err(|error| error.field()), block)
    };
    assert_eq!(decode(first, &mut harq), (Ok(true), process(first).data));
    assert_eq!(decode(second, &mut harq), (Err("harq"), vec![0xa5; 38]));
    assert_eq!(decode(qpsk(376, 1200), &mut harq), (Err("data"), vec![0xa5; 47]));
    harq.clear();
    assert_eq!(decode(second, &mut harq), (Ok(true), process(second).data));
}

/// With RV 0 each time, plain combining is the decoding of the summed LLRs.
#[test]
fn no_combining_gain_is_lost_even_if_the_llrs_are_twice_too_large() {
    let (mut decoder, mut passed) = (Decoder::new(), 0);
    for (case, snr_db) in [(qpsk(24, 200), -8.0), (qpsk(368, 1200), -6.0), (qpsk(1000, 1400), -1.0)] {
        let (coding, mut process, link) = (case.coding().unwrap(), process(case), Link::at(snr_db));
        for scale in [1.0, 2.0, 1.0, 2.0] {
            let (mut harq, mut sums) = (HarqBuffer::new(case.block_bits).unwrap(), vec![0i8; 2 * case.elements]);
            let mut passes = |llrs: &[i8], harq: Option<&mut HarqBuffer>| {
                let block = &mut vec![0; case.block_bits / 8];
                decoder.decode(&coding, &soft_with_slack(llrs), 25, harq, block).unwrap().passed
            };
            for turn in 0..6 {
                let llrs =
                    process.transmit(case, Link { mean: scale * link.mean, deviation: scale * link.deviation, ..link });
                sums.iter_mut().zip(&llrs).for_each(|(sum, &llr)| *sum = sum.saturating_add(llr));
                let (plain, ours) = (passes(&sums, None), passes(&llrs, Some(&mut harq)));
                assert_eq!(ours, plain, "{case:?} {scale} {turn}");
                if ours {
                    passed += usize::from(turn > 1);
                    break;
                }
            }
        }
    }
    assert!(passed >= 6, "{passed} took three transmissions or more");
}

#[test]
fn a_spoiled_transmission_is_dropped_at_a_low_rate_and_in_a_limited_buffer() {
    for limited_buffer_bits in [None, Some(1500)] {
        let first = Case { limited_buffer_bits, ..qpsk(1000, 3000) };
        let (mut process, link) = (process(first), Link::at(-3.0));
        assert!(!process.send(first, Link { mean: 0.0, deviation: 40.0, erased: 0.0 }).passed);
        assert!(!process.send(Case { rv: 2, ..first }, link).passed);
        assert_completes(&mut process, Case { rv: 3, ..first }, link);
    }
}

#[test]
fn fresh_llrs_decode_alone_where_the_buffer_is_only_partly_spoiled() {
    let case = qpsk(1000, 1200);
    let mut process = process(case);
    let mut llrs = process.transmit(case, Link { mean: 127.0, ..CLEAN });
    llrs[900..].iter_mut().step_by(2).for_each(|llr| *llr = -*llr);
    assert!(!process.receive(case, &llrs).passed);
    assert_completes(&mut process, case, CLEAN);
}

#[test]
fn a_harq_buffer_holds_the_block_that_it_was_made_for() {
    let mut decoder = Decoder::new();
    for bits in (8..20_000).step_by(8 * 13).chain((20_000..=200_000).step_by(8 * 1511)) {
        for coding in
            [200, 1800].into_iter().filter_map(|rate| Case { elements: 0, ..Case::new(bits, rate) }.coding().ok())
        {
            let (mut harq, mut block) = (HarqBuffer::new(bits).unwrap(), vec![0; bits / 8]);
            assert!(decoder.decode(&coding, &soft_with_slack(&[]), 0, Some(&mut harq), &mut block).is_ok(), "{bits}");
        }
    }
}
