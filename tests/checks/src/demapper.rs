//! Soft demapping against a search of the reference's whole constellation.

use num_complex::{Complex32, Complex64};
use ulphy::internals::bits::SLACK;
use ulphy::internals::bits::llr::{Llr, MAX, UNITS_PER_NAT};
use ulphy::internals::receive::demapper::demap;
use ulphy::{Isa, Modulation};
use ulphy_reference::common;

use crate::{Input, MODULATIONS, assert_same, from_packed, widen};

/// Demaps drawn points, of which some have a value that is no measurement.
pub fn check(input: &mut Input) {
    let (modulation, count) = (input.pick(&MODULATIONS), input.size(0..=200));
    let spread = input.pick(&[1.5, 0.01, 1.0, 30.0]);
    let mut points: Vec<_> = input.samples(count).iter().map(|point| point * spread).collect();
    let mut sinr: Vec<_> = input.bytes(count).iter().map(|&byte| (f32::from(byte) / 16.0 - 6.0).exp2()).collect();
    let mut expected = search(modulation, &points, &sinr);

    let erased = (0..count).zip(expected.chunks_mut(modulation.bits_per_symbol()));
    for (i, expected) in erased.skip(input.int(0..=count)).step_by(7) {
        match input.int(0..=2) {
            0 => continue,
            1 => sinr[i] = input.pick(&[f32::NAN, -f32::NAN, 0.0, -0.0, -1.0, f32::NEG_INFINITY, 1e-40]),
            _ => {
                let wild = [f32::NAN, -f32::NAN, f32::INFINITY, f32::NEG_INFINITY];
                points[i] = Complex32::new(input.pick(&wild), input.pick(&wild));
                sinr[i] = input.pick(&[sinr[i], f32::INFINITY]);
            }
        }
        expected.fill(0.0);
    }
    compare(modulation, &points, &sinr, &expected);
}

/// The clipped max-log LLRs, before rounding.
fn search(modulation: Modulation, points: &[Complex32], sinr: &[f32]) -> Vec<f64> {
    let width = modulation.bits_per_symbol();
    let at_both_indices = |label: u32| common::modulate(&from_packed(&[label as u8], width).repeat(2), width);
    let constellation: Vec<Vec<Complex64>> = (0..1 << width).map(at_both_indices).collect();
    let mut llrs = Vec::new();
    for (i, point) in widen(points).into_iter().enumerate() {
        let mut nearest = vec![[f64::INFINITY; 2]; width];
        for (label, candidates) in constellation.iter().enumerate() {
            let distance = (point - candidates[i % 2]).norm_sqr();
            for (bit, nearest) in nearest.iter_mut().enumerate() {
                nearest[label >> bit & 1] = distance.min(nearest[label >> bit & 1]);
            }
        }
        let weight = f64::from(sinr[i]) * f64::from(UNITS_PER_NAT);
        llrs.extend(nearest.iter().map(|[zero, one]| (weight * (one - zero)).clamp((-MAX).into(), MAX.into())));
    }
    llrs
}

fn compare(modulation: Modulation, points: &[Complex32], sinr: &[f32], expected: &[f64]) {
    for isa in Isa::available() {
        for (at, (&got, expected)) in run(isa, modulation, points, sinr).iter().zip(expected).enumerate() {
            let close = (f64::from(got) - expected).abs() < 0.505;
            assert!(close, "soft bit {at} is {got}, expected {expected}, in {modulation:?} on {isa}");
        }
    }
}

fn run(isa: Isa, modulation: Modulation, points: &[Complex32], sinr: &[f32]) -> Vec<Llr> {
    const GUARD: [Llr; 64] = [99; 64];
    let (count, len) = (points.len(), points.len() * modulation.bits_per_symbol());
    let (points, sinr) = ([points, &[Complex32::I * f32::NAN; SLACK]].concat(), [sinr, &[-7.0; SLACK]].concat());
    let mut out = vec![GUARD[0]; len + SLACK + GUARD.len()];
    demap(isa, modulation, count, &points, &sinr, &mut out);
    assert_same(&out[len + SLACK..], &GUARD, (isa, modulation));
    out.truncate(len);
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_the_search() {
        crate::property(200, check);
    }

    #[test]
    fn every_stretch_of_each_axis_matches_the_search_where_nothing_clips() {
        let points: Vec<_> = (-150..=150i16).map(|i| Complex32::new(1.0, -0.97) * (f32::from(i) / 100.0)).collect();
        for (modulation, sinr) in MODULATIONS.into_iter().flat_map(|m| [1.5, 8.0, 100.0].map(|sinr| (m, sinr))) {
            let sinr = vec![sinr; points.len()];
            compare(modulation, &points, &sinr, &search(modulation, &points, &sinr));
        }
    }

    #[test]
    fn clean_points_give_their_bits_at_full_strength() {
        let bits = Input::new(&[1; 8]).bits(24 * 50);
        let expected: Vec<_> = bits.iter().map(|&bit| if bit == 0 { MAX.into() } else { (-MAX).into() }).collect();
        for modulation in MODULATIONS {
            let points = common::modulate(&bits, modulation.bits_per_symbol());
            let points: Vec<_> = points.iter().map(|point| Complex32::new(point.re as f32, point.im as f32)).collect();
            for sinr in [1e4, f32::MAX, f32::INFINITY] {
                compare(modulation, &points, &vec![sinr; points.len()], &expected);
            }
        }
    }

    #[test]
    fn weak_points_favour_neither_bit() {
        let points = Input::new(&[1; 8]).samples(500);
        let opposite: Vec<_> = points.iter().map(|point| -point).collect();
        for isa in Isa::available() {
            for sinr in [1e-30, 0.01, 0.05, 0.125] {
                let llrs = |points| run(isa, Modulation::Qpsk, points, &[sinr; 500]);
                let negated: Vec<_> = llrs(&opposite).iter().map(|llrs| -llrs).collect();
                assert_same(&llrs(&points), &negated, (isa, sinr));
            }
        }
    }
}
