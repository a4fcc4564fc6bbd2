//! The DM-RS's values, and their place beside data (TS 38.211 §6.4.1.1.1, §6.4.1.1.3).

use std::f32::consts::FRAC_1_SQRT_2;

use bytemuck::cast;
use num_complex::Complex32;
use wide::f32x4;

use super::{Dmrs, DmrsType};
use crate::bits::{SLACK, labels};
use crate::nr::pusch::Plan;
use crate::signal::{Modulation, gold, mapper};
use crate::simd::{Aligned, Isa, dispatch};

/// Makes a DM-RS symbol of CP-OFDM for each layer in turn.
#[derive(Debug)]
pub(crate) struct Generator {
    isa: Isa,
    bits: Aligned<u8>,
    /// The four bits of r(2n) and r(2n + 1) in each byte.
    pairs: Aligned<u8>,
}

impl Generator {
    pub fn new(isa: Isa, subcarriers: usize) -> Self {
        let bytes = || Aligned::zeroed(subcarriers / 4 + SLACK);
        Self { isa, bits: bytes(), pairs: bytes() }
    }

    /// Makes the pseudo-random sequence of the slot's `symbol` over the allocation, which every layer shares.
    pub fn prepare(&mut self, plan: &Plan, symbol: usize) {
        let (dmrs, c_init) = (&plan.grant.dmrs, plan.dmrs_seed(symbol));
        let bits_per_prb = 2 * dmrs.config_type.elements_per_prb();
        let extent = plan.prb_allocation.extent(plan.hop(symbol));
        let (first_crb, count) = (usize::from(plan.carrier.start_crb) + extent.start, extent.len() * bits_per_prb);
        gold::fill(self.isa, c_init, first_crb * bits_per_prb, count, &mut self.bits);
        labels::unpack(self.isa, &self.bits, 0, 4, count / 4, &mut self.pairs);
        if let Some(prbs) = plan.prb_allocation.scattered_prbs() {
            let (pairs, per_prb) = (&mut self.pairs[..], bits_per_prb / 4);
            for (to, prb) in prbs.iter().enumerate() {
                for pair in 0..per_prb {
                    pairs[to * per_prb + pair] = pairs[(prb - extent.start) * per_prb + pair];
                }
            }
        }
    }

    /// The prepared r(m) that belongs on `subcarrier` of the allocation.
    pub fn value_at(&self, config_type: DmrsType, subcarrier: usize) -> Complex32 {
        let (pair, second) = match config_type {
            DmrsType::Type1 => (subcarrier / 4, subcarrier / 2 % 2),
            DmrsType::Type2 => (subcarrier / 6, subcarrier % 2),
        };
        mapper::constellation(Modulation::Qpsk)[usize::from(self.pairs[pair] >> (2 * second) & 3)]
    }

    /// Writes one layer of the prepared symbol across the allocation, with zeros on the other CDM groups.
    pub fn write(&self, plan: &Plan, symbol: usize, layer: usize, out: &mut [Complex32]) {
        let dmrs = &plan.grant.dmrs;
        let (port, amplitude) = (dmrs.port(layer), amplitude_with_occ(plan, symbol, layer));
        let amplitudes = [amplitude, if port.alternates_in_frequency { -amplitude } else { amplitude }];
        let group = usize::from(port.cdm_group);
        dispatch!(self.isa, |_simd| match dmrs.config_type {
            DmrsType::Type1 => write_pairs(&self.pairs, &TYPE_1_SIGNS, [group, group + 2], amplitudes, out),
            DmrsType::Type2 => write_pairs(&self.pairs, &TYPE_2_SIGNS, [2 * group, 2 * group + 1], amplitudes, out),
        });
    }
}

/// β_PUSCH^DMRS · w_t(l′).
pub(super) fn amplitude_with_occ(plan: &Plan, symbol: usize, layer: usize) -> f32 {
    let dmrs = &plan.grant.dmrs;
    let negated = dmrs.port(layer).alternates_in_time && !plan.dmrs_starts.contains(symbol);
    if negated { -dmrs.amplitude() } else { dmrs.amplitude() }
}

/// The signs of each pair of values, on the subcarriers of every CDM group.
const fn signs<const N: usize>(is_second: [bool; N]) -> [[Complex32; N]; 16] {
    const SIGNS: [f32; 2] = [1.0, -1.0];
    let (mut signs, mut i) = ([[Complex32::ZERO; N]; 16], 0);
    while i < 16 * N {
        let bits = if is_second[i % N] { (i / N) >> 2 } else { i / N };
        signs[i / N][i % N] = Complex32::new(SIGNS[bits & 1], SIGNS[bits >> 1 & 1]);
        i += 1;
    }
    signs
}

static TYPE_1_SIGNS: [[Complex32; 4]; 16] = signs([false, false, true, true]);
static TYPE_2_SIGNS: [[Complex32; 6]; 16] = signs([false, true, false, true, false, true]);

/// Each pair of values has a period of `N` subcarriers to itself, so a period is one of 16 patterns.
#[inline(always)]
fn write_pairs<const N: usize>(
    pairs: &[u8],
    signs: &[[Complex32; N]; 16],
    places: [usize; 2],
    amplitudes: [f32; 2],
    out: &mut [Complex32],
) {
    let mut weights = [[0.0; 2]; N];
    for (place, amplitude) in places.into_iter().zip(amplitudes) {
        weights[place] = [amplitude * FRAC_1_SQRT_2; 2];
    }
    let mut patterns = [[Complex32::ZERO; N]; 16];
    for (pattern, signs) in patterns.iter_mut().zip(signs) {
        let factors = signs.as_chunks::<2>().0.iter().zip(weights.as_chunks::<2>().0);
        for (values, (&signs, &weights)) in pattern.as_chunks_mut::<2>().0.iter_mut().zip(factors) {
            // The sum turns a negative zero into a positive one.
            *values = cast(cast::<_, f32x4>(signs) * cast::<_, f32x4>(weights) + f32x4::ZERO);
        }
    }
    for (period, &bits) in out.as_chunks_mut::<N>().0.iter_mut().zip(pairs) {
        *period = patterns[usize::from(bits & 15)];
    }
}

/// Puts `data` on the subcarriers of a DM-RS symbol whose CDM groups carry data.
pub(crate) fn place_data(dmrs: &Dmrs, data: &[Complex32], out: &mut [Complex32]) {
    fn fill_periods<const PERIOD: usize, const FREE: usize>(data: &[Complex32], out: &mut [Complex32]) {
        for (period, values) in out.as_chunks_mut::<PERIOD>().0.iter_mut().zip(data.as_chunks::<FREE>().0) {
            period[PERIOD - FREE..].copy_from_slice(values);
        }
    }

    match (dmrs.config_type, dmrs.cdm_groups_without_data) {
        (DmrsType::Type1, _) => fill_periods::<2, 1>(data, out),
        (DmrsType::Type2, 1) => fill_periods::<6, 4>(data, out),
        (DmrsType::Type2, _) => fill_periods::<6, 2>(data, out),
    }
}

/// The inverse of [`place_data`], within a `symbol` that has `width` items for each subcarrier.
pub(crate) fn gather_data<T: Copy>(dmrs: &Dmrs, width: usize, symbol: &mut [T]) {
    let (period, free) = match dmrs.config_type {
        DmrsType::Type1 => (2 * width, width),
        DmrsType::Type2 => (6 * width, (6 - 2 * usize::from(dmrs.cdm_groups_without_data)) * width),
    };
    for index in 0..symbol.len() / period {
        for item in 0..free {
            symbol[index * free + item] = symbol[(index + 1) * period - free + item];
        }
    }
}
