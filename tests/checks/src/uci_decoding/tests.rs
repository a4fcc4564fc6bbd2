use fastrand::Rng;
use ulphy::Modulation;

use super::*;

fn qpsk(kind: Kind, bits: usize, coded_bits: usize) -> Field {
    Field { kind, bits, symbols: coded_bits / 2, modulation: Modulation::Qpsk }
}

fn random_bits(rng: &mut Rng, count: usize) -> Vec<u8> {
    (0..count).map(|_| rng.u8(..2)).collect()
}

fn gaussian(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos()
}

fn clean(field: Field, payload: &[u8]) -> Vec<i8> {
    field.signs(payload).into_iter().map(|sign| 63 * sign).collect()
}

/// How many of `trials` are not received right and reliably, at E_b/N_0 in dB for each payload bit.
fn misses(field: Field, decibels: f64, trials: usize) -> usize {
    let (mut rng, mut decoders) = (Rng::with_seed(1), Decoders::new([Isa::best()]));
    let snr = 2.0 * 10f64.powf(decibels / 10.0) * field.bits as f64 / field.coded_bits() as f64;
    let payload = random_bits(&mut rng, field.bits);
    let signs = field.signs(&payload);
    let mut missed = || {
        let mut llrs = |&sign: &i8| (8.0 * (snr * f64::from(sign) + snr.sqrt() * gaussian(&mut rng))).round() as i8;
        let (verdict, bits) = decoders.decode(field, &signs.iter().map(&mut llrs).collect::<Vec<_>>());
        !verdict.is_reliable() || bits != payload
    };
    (0..trials).filter(|_| missed()).count()
}

/// How many of `trials` are reliable when each LLR is drawn by `value`.
fn false_alarms(field: Field, trials: usize, value: impl Fn(&mut Rng) -> i8) -> usize {
    let (mut rng, mut decoders) = (Rng::with_seed(2), Decoders::new([Isa::best()]));
    let mut alarm = || {
        let llrs: Vec<i8> = (0..field.coded_bits()).map(|_| value(&mut rng)).collect();
        decoders.decode(field, &llrs).0.is_reliable()
    };
    (0..trials).filter(|_| alarm()).count()
}

fn noise(rng: &mut Rng) -> i8 {
    (5.0 * gaussian(rng)).round() as i8
}

#[test]
fn matches_the_reference() {
    crate::property(120, check);
}

#[test]
fn noiseless_fields_decode_at_the_highest_rates() {
    let (mut rng, mut decoders) = (Rng::with_seed(1), Decoders::new(Isa::available()));
    let nr = [(12, 21), (19, 28), (20, 31), (53, 64), (100, 111), (1012, 1023), (1013, 1036), (1706, 1729)];
    let nr = nr.map(|(bits, symbols)| Field { kind: Kind::Nr, bits, symbols, modulation: Modulation::Pi2Bpsk });
    let lte =
        [qpsk(Kind::Cqi, 12, 20), qpsk(Kind::Cqi, 64, 72), qpsk(Kind::Ack(None), 23, 32), qpsk(Kind::Aul, 26, 42)];
    for field in nr.into_iter().chain(lte) {
        for payload in [random_bits(&mut rng, field.bits), vec![0; field.bits]] {
            assert_eq!(decoders.decode(field, &clean(field, &payload)), (Verdict::Verified, payload), "{field:?}");
        }
    }
}

#[test]
fn the_longest_fields_decode() {
    let (mut rng, mut decoders) = (Rng::with_seed(1), Decoders::new(Isa::available()));
    for field in [qpsk(Kind::Cqi, 8192, 20_000), qpsk(Kind::Nr, 1705, 16_384), qpsk(Kind::Nr, 12, 200_000)] {
        let payload = random_bits(&mut rng, field.bits);
        assert_eq!(decoders.decode(field, &clean(field, &payload)), (Verdict::Verified, payload), "{field:?}");
    }
}

#[test]
fn punctured_llrs_are_filled_in() {
    let (mut rng, mut decoders) = (Rng::with_seed(1), Decoders::new(Isa::available()));
    let sizes = [(Kind::Nr, 14, 48), (Kind::Nr, 40, 88), (Kind::Nr, 100, 180), (Kind::Cqi, 40, 96)];
    for field in sizes.map(|(kind, bits, coded_bits)| qpsk(kind, bits, coded_bits)) {
        for start in (0..field.coded_bits() - 8).step_by(8) {
            let payload = random_bits(&mut rng, field.bits);
            let mut llrs = clean(field, &payload);
            llrs[start..][..8].fill(0);
            assert_eq!(decoders.decode(field, &llrs), (Verdict::Verified, payload), "{field:?} from {start}");
        }
    }
}

/// Whether the LLRs that are not erased tell every two payloads apart.
fn has_full_rank(field: Field, llrs: &[i8]) -> bool {
    let mut basis: Vec<u128> = Vec::new();
    (0..field.bits).all(|k| {
        let signs = field.signs(&(0..field.bits).map(|i| (i == k).into()).collect::<Vec<_>>());
        let word =
            signs.iter().zip(llrs).fold(0, |word, (&sign, &value)| word << 1 | u128::from(sign < 0 && value != 0));
        let rest = basis.iter().fold(word, |word, vector| word.min(word ^ vector));
        basis.push(rest);
        rest != 0
    })
}

#[test]
fn erasures_are_filled_in_whenever_one_payload_fits() {
    let (mut rng, mut decoders) = (Rng::with_seed(1), Decoders::new([Isa::best()]));
    let sizes =
        [(Kind::Nr, 19, 128), (Kind::Nr, 40, 128), (Kind::Nr, 60, 110), (Kind::Cqi, 30, 100), (Kind::Aul, 26, 60)];
    for field in sizes.map(|(kind, bits, coded_bits)| qpsk(kind, bits, coded_bits)) {
        for _ in 0..12 {
            let payload = random_bits(&mut rng, field.bits);
            let (mut llrs, mut places) = (clean(field, &payload), Vec::from_iter(0..field.coded_bits()));
            rng.shuffle(&mut places);
            places[field.bits + 9..].iter().for_each(|&at| llrs[at] = 0);
            let outcome = decoders.decode(field, &llrs);
            assert!(outcome == (Verdict::Verified, payload) || !has_full_rank(field, &llrs), "{field:?}");
        }
    }
}

#[test]
fn silence_fails_and_a_few_llrs_prove_nothing() {
    let mut decoders = Decoders::new(Isa::available());
    for (kind, bits) in [Kind::Nr, Kind::Ack(None)].into_iter().flat_map(|kind| [1, 2, 7, 15, 40].map(|n| (kind, n))) {
        let (field, mut llrs) = (qpsk(kind, bits, 200), [0; 200]);
        assert_eq!(decoders.decode(field, &llrs).0, Verdict::Failed, "{field:?}");
        llrs[..bits + 5].fill(63);
        assert!(!decoders.decode(field, &llrs).0.is_reliable(), "{field:?}");
    }
}

#[test]
fn a_field_too_short_for_the_test_must_be_unanimous() {
    let (mut decoders, field) = (Decoders::new(Isa::available()), qpsk(Kind::Nr, 1, 4));
    assert_eq!(decoders.decode(field, &[-1, -2, 0, -1]), (Verdict::Detected, vec![1]));
    assert_eq!(decoders.decode(field, &[-60, -60, 1, -60]), (Verdict::Doubtful, vec![1]));
}

#[test]
fn detection_starts_where_the_binomial_tail_falls_below_one_percent() {
    let mut decoders = Decoders::new([Isa::best()]);
    for (bits, coded_bits) in [(1, 8), (1, 24), (1, 100), (1, 1000), (2, 48), (2, 600), (6, 64), (11, 320)] {
        let field = qpsk(Kind::Nr, bits, coded_bits);
        let (mut term, mut tail, mut wrong) = (2f64.powi(bits as i32 - coded_bits as i32), 0.0, 0);
        while tail + term <= 0.01 {
            (tail, wrong) = (tail + term, wrong + 1);
            term *= (coded_bits + 1 - wrong) as f64 / wrong as f64;
        }
        for (wrong, expected) in [(wrong - 1, Verdict::Detected), (wrong, Verdict::Doubtful)] {
            for scale in [1, 9, 127] {
                let mut llrs = vec![scale; coded_bits];
                llrs[..wrong].fill(-scale);
                assert_eq!(decoders.decode(field, &llrs), (expected, vec![0; bits]), "{field:?} at {scale}");
            }
        }
    }
}

#[test]
fn noise_and_data_are_detected_about_once_in_a_hundred_times() {
    let qam16 = |rng: &mut Rng| [-45, -15, 15, 45][rng.usize(..4)] + rng.i8(-4..=4);
    for field in [qpsk(Kind::Ack(None), 1, 24), qpsk(Kind::Nr, 2, 96)] {
        for alarms in [false_alarms(field, 6000, noise), false_alarms(field, 6000, qam16)] {
            assert!((30..=80).contains(&alarms), "{alarms} in {field:?}");
        }
    }
    for field in [qpsk(Kind::Nr, 11, 32), qpsk(Kind::Ack(None), 14, 96)] {
        let alarms = false_alarms(field, 1500, noise);
        assert!(alarms <= 25, "{alarms} in {field:?}");
    }
}

#[test]
fn noise_seldom_passes_a_short_crc() {
    // The CRC alone would pass one in eight of the first.
    for (field, trials) in [(qpsk(Kind::Nr, 12, 64), 1000), (qpsk(Kind::Cqi, 12, 60), 400)] {
        let alarms = false_alarms(field, trials, noise);
        assert!(alarms <= trials / 100, "{alarms} in {field:?}");
    }
}

#[test]
fn few_fields_are_lost_in_noise() {
    for (field, decibels, trials) in [
        (qpsk(Kind::Ack(None), 1, 96), 11.2, 1000),
        (qpsk(Kind::Nr, 11, 128), 4.0, 300),
        (qpsk(Kind::Nr, 16, 128), 3.8, 300),
        (qpsk(Kind::Nr, 100, 256), 2.3, 200),
        (qpsk(Kind::Cqi, 40, 144), 3.5, 200),
    ] {
        let missed = misses(field, decibels, trials);
        assert!(missed <= trials / 40, "{missed} of {trials} in {field:?}");
    }
}
