use fastrand::Rng;
use ulphy::internals::bits::llr::{MAX, UNITS_PER_NAT};
use ulphy::internals::lte::ulsch;
use ulphy_reference::lte_coding::turbo_iterations;

use super::*;
use crate::property;

const ITERATIONS: u8 = ulsch::Decoder::DEFAULT_ITERATIONS;

/// ln(P(0) / P(1)) of `bits` after QPSK in white noise, at `snr_db` for each symbol.
pub(crate) fn through_noise(rng: &mut Rng, bits: &[u8], snr_db: f64) -> Vec<f64> {
    let snr = 10f64.powf(snr_db / 10.0);
    let mut normal = || (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos();
    bits.iter().map(|&bit| 2.0 * (snr * f64::from(signed(bit, 1)) + snr.sqrt() * normal())).collect()
}

/// As the demapper does.
pub(crate) fn quantize(llrs: &[f64]) -> Vec<i8> {
    llrs.iter().map(|llr| ((llr * f64::from(UNITS_PER_NAT)).round() as i8).clamp(-MAX, MAX)).collect()
}

fn send(rng: &mut Rng, bits: usize, fillers: usize, rv: u8, e: usize) -> Sent {
    Sent::new(BlockSize::at_least(bits), fillers, rv, e, &(0..bits).map(|_| rng.u8(..2)).collect::<Vec<_>>())
}

fn best_decoder() -> [(Isa, Decoder); 1] {
    [(Isa::best(), Decoder::new(Isa::best()))]
}

#[test]
fn matches_the_reference() {
    property(60, check);
}

/// Half of the systematic bits and a third of the parity are erased, which takes both codes to make good.
#[test]
fn every_size_fills_in_erasures() {
    let (mut rng, mut decoders) = (Rng::with_seed(1), decoders());
    for (index, size) in BlockSize::all().enumerate() {
        let sent = send(&mut rng, size.bits(), 0, index as u8 % 4, 3 * size.bits() + 12);
        let mut is_erased = |stream: usize| rng.u8(..6) < if stream == 0 { 3 } else { 2 };
        let llrs: Vec<i8> = (sent.bits.iter().zip(&sent.origins))
            .map(|(&bit, &(stream, _))| if is_erased(stream) { 0 } else { signed(bit, 40) })
            .collect();
        // The instruction sets take turns.
        let turn = index % decoders.len();
        assert!(sent.arrives(&mut decoders[turn..=turn], &llrs, ITERATIONS), "K {}", size.bits());
    }
}

#[test]
fn every_padding_and_number_of_fillers_is_recovered() {
    let (mut rng, mut decoders) = (Rng::with_seed(2), decoders());
    let cases = [(40, 8), (528, 8), (544, 8), (1056, 16), (1056, 24)];
    for (index, (bits, fillers)) in cases.into_iter().chain((8..64).step_by(8).map(|f| (2112, f))).enumerate() {
        let sent = send(&mut rng, bits, fillers, index as u8 % 4, 4 * bits);
        let llrs: Vec<i8> = sent.bits.iter().map(|&bit| signed(bit, rng.i8(1..))).collect();
        assert!(sent.arrives(&mut decoders, &llrs, 1), "K {bits}, F {fillers}");
    }
}

#[test]
fn each_tail_alone_decides_the_last_three_bits() {
    let (mut rng, mut decoders) = (Rng::with_seed(3), decoders());
    for (bits, code) in [40, 48, 56, 528, 1056].into_iter().flat_map(|bits| [(bits, 0), (bits, 1)]) {
        let sent = send(&mut rng, bits, 0, 0, 3 * bits + 12);
        let order: Vec<usize> = if code == 0 { (0..bits).collect() } else { sent.size.permutation().collect() };
        let is_heard = |(stream, k): (usize, usize)| match k.checked_sub(bits) {
            Some(tail) => tail / 2 == code,
            None if stream == 0 => !order[bits - 3..].contains(&k),
            None => stream == 1 + code && k < bits - 3,
        };
        let llrs: Vec<i8> =
            sent.bits.iter().zip(&sent.origins).map(|(&bit, &at)| signed(bit, 30 * i8::from(is_heard(at)))).collect();
        assert!(sent.arrives(&mut decoders, &llrs, 1), "K {bits}, code {code}");
    }
}

#[test]
fn saturated_errors_are_corrected() {
    let (mut rng, mut decoders) = (Rng::with_seed(4), decoders());
    for (bits, e, one_in) in [(6144, 18_444, 12), (6144, 7000, 400), (1024, 2048, 25), (104, 324, 20)] {
        let sent = send(&mut rng, bits, 0, 0, e);
        let llrs: Vec<i8> =
            sent.bits.iter().map(|&bit| if (bit == 0) != (rng.u32(..one_in) == 0) { 127 } else { -128 }).collect();
        assert!(sent.arrives(&mut decoders, &llrs, ITERATIONS), "K {bits}, E {e}");
    }
}

#[test]
fn undecided_bits_never_pass() {
    let mut decoders = decoders();
    for bits in [40, 528, 1056] {
        let sent = Sent::new(BlockSize::at_least(bits), 0, 0, 3 * bits + 12, &vec![0; bits]);
        assert!(sent.arrives(&mut decoders, &vec![1; sent.bits.len()], 1), "a block of zeros, K {bits}");
        assert!(!sent.arrives(&mut decoders, &vec![0; sent.bits.len()], 2), "silence, K {bits}");
        // Many LLRs arrive, but nothing that depends on the last bit.
        let from = [bits - 1, bits - 1, sent.size.permutation().position(|k| k == bits - 1).unwrap()];
        let is_heard = |&(stream, k): &(usize, usize)| k < from[stream];
        let llrs: Vec<i8> = sent.origins.iter().map(|at| 63 * i8::from(is_heard(at))).collect();
        assert!(!sent.arrives(&mut decoders, &llrs, 2), "an unknown bit, K {bits}");
    }
}

/// With 0.3 dB more and the same noise, no more code blocks are lost than by exact MAP decoding of unquantised values.
fn compare_with_exact_decoding(bits: usize, e: usize, snr_db: f64, blocks: u64) {
    let (sent, mut decoder) = (send(&mut Rng::with_seed(5), bits, 0, 0, e), best_decoder());
    let (mut exact_losses, mut losses) = (0, 0);
    for seed in 0..blocks {
        let mut streams = [(); 3].map(|()| vec![0.0; bits + 4]);
        for (&(stream, k), llr) in sent.origins.iter().zip(through_noise(&mut Rng::with_seed(seed), &sent.bits, snr_db))
        {
            streams[stream][k] += llr;
        }
        let mut halves = turbo_iterations(&streams).take(2 * usize::from(ITERATIONS));
        exact_losses += u64::from(!halves.any(|decisions| decisions == sent.block));
        let llrs = quantize(&through_noise(&mut Rng::with_seed(seed), &sent.bits, snr_db + 0.3));
        losses += u64::from(!sent.arrives(&mut decoder, &llrs, ITERATIONS));
    }
    assert!((blocks / 10..blocks * 3 / 4).contains(&exact_losses), "{exact_losses} of {blocks} is off the waterfall");
    assert!(losses <= exact_losses, "K {bits}, E {e}: {losses} against {exact_losses}");
}

#[test]
fn low_rates_are_close_to_exact_decoding() {
    compare_with_exact_decoding(528, 5280, -6.7, 40);
    compare_with_exact_decoding(40, 132, -1.7, 100);
}

#[test]
fn high_rates_are_close_to_exact_decoding() {
    compare_with_exact_decoding(1056, 1408, 4.0, 30);
    compare_with_exact_decoding(1056, 1136, 7.1, 30);
}
