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
