//! Low-PAPR sequences against their formulas and tables.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};
use ulphy::internals::signal::low_papr::{Family, MAX_LEN, Type2, generate_shifted};
use ulphy::{Isa, TransformPrecoder};
use ulphy_reference::common::{nr_low_papr, nr_low_papr_type2};
use ulphy_reference::lte_coding::low_papr as lte_low_papr;

use crate::{Input, assert_close};

const TOLERANCE: f64 = 1.5e-6;
const FAMILIES: [Family; 2] = [Family::Nr, Family::Lte];

/// Generates a sequence of a drawn family, length, group, number, shift and amplitude.
pub fn check(input: &mut Input) {
    let len = if input.one_in(4) { 6 * input.int(1..=5) } else { input.size(36..=MAX_LEN) };
    let (u, v) = (input.int(0..=29), input.int(0..=usize::from(len >= 72)));
    compare(input.pick(&FAMILIES), len, u, v, input.int(0..=23), f32::from(input.int(1..=32u8)) / 16.0);
    if input.one_in(8) {
        let prbs = input.pick(&[1, 2, 3, 4, 5, 6, 9, 15, 16]);
        compare_type2(prbs, &[(input.pick(&[6, 12]) * usize::from(prbs), u, input.int(0..=u32::MAX >> 1))]);
    }
}

/// Sequences of type 2, each with its length, group and c_init.
fn compare_type2(max_prbs: u16, cases: &[(usize, usize, u32)]) {
    for isa in Isa::available() {
        let mut precoder = TransformPrecoder::with_isa(max_prbs, isa).unwrap();
        let mut generator = Type2::new(isa, max_prbs.into());
        for &(len, u, c_init) in cases {
            let mut out = vec![Complex32::ZERO; len];
            generator.generate(&mut precoder, u, c_init, 1.0, &mut out);
            assert_close(&out, &nr_low_papr_type2(u, c_init, len), 4.0 * TOLERANCE, (isa, len, u, c_init));
        }
    }
}

fn reference(family: Family, len: usize, u: usize, v: usize, alpha: f64) -> Vec<Complex64> {
    match family {
        Family::Nr => nr_low_papr(u, v, alpha, len),
        Family::Lte => {
            (0..).zip(lte_low_papr(u, v, len)).map(|(n, r)| r * Complex64::cis(alpha * f64::from(n))).collect()
        }
    }
}

fn compare(family: Family, len: usize, u: usize, v: usize, shift: usize, amplitude: f32) {
    let unit = reference(family, len, u, v, TAU * shift as f64 / 12.0);
    let expected: Vec<_> = unit.iter().map(|element| element * f64::from(amplitude)).collect();
    for isa in Isa::available() {
        let mut out = vec![Complex32::ZERO; len];
        generate_shifted(isa, family, u, v, shift, amplitude, &mut out);
        assert_close(&out, &expected, TOLERANCE * f64::from(amplitude), (isa, family, len, u, v, shift));
    }
}

#[cfg(test)]
mod tests {
    use ulphy::internals::signal::low_papr::generate_shifted;

    use super::*;
    use crate::property;

    #[test]
    fn matches_the_reference() {
        property(256, check);
    }

    #[test]
    fn every_short_sequence_matches_the_reference() {
        for (len, u) in (6..=36).step_by(6).flat_map(|len| (0..30).map(move |u| (len, u))) {
            for (isa, family) in Isa::available().flat_map(|isa| FAMILIES.map(|family| (isa, family))) {
                let mut out = vec![Complex32::ZERO; len];
                generate_shifted(isa, family, u, 0, 0, 1.0, &mut out);
                assert_close(&out, &reference(family, len, u, 0, 0.0), TOLERANCE, (isa, family, len, u));
            }
        }
    }

    #[test]
    fn every_short_sequence_of_type_2_matches_the_reference() {
        compare_type2(5, &Vec::from_iter((6..=36).step_by(6).flat_map(|len| (0..30).map(move |u| (len, u, 77)))));
    }

    /// A phase worked out in single precision is off by 0.46 at 100 PRBs.
    #[test]
    fn long_sequences_keep_their_phase() {
        for (len, u) in [1200, MAX_LEN].into_iter().flat_map(|len| (0..30).map(move |u| (len, u))) {
            compare(Family::Lte, len, u, 0, 0, 1.0);
            compare(Family::Nr, len, u, 1, 11, 1.0);
        }
    }
}
