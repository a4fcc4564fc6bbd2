//! From equalised QPSK symbols to descrambled LLRs.

use num_complex::Complex32;

use crate::bits::llr::Llr;
use crate::lte::pucch::codeword::LONG_LEN;

/// The greatest magnitude. The decoders depend only on the LLRs' ratios, so they are scaled to fill their range.
const PEAK: f32 = Llr::MAX as f32;
/// A faded slot is scaled up to this peak, since a long message needs both slots even without noise.
const LEAST_PEAK: f32 = 8.0;

/// `points` holds each slot's symbols times their SINR, at any common gain. The LLRs after them are zeros.
#[inline]
pub(super) fn quantize<const N: usize>(points: &[[Complex32; N]; 2], scrambling: u64) -> [Llr; LONG_LEN] {
    let parts = points.each_ref().map(|slot| bytemuck::cast_slice::<_, f32>(slot));
    let peaks = parts.map(|parts| f32::from_bits(parts.iter().fold(0, |peak, part| peak.max(part.abs().to_bits()))));
    let mut llrs = [0; LONG_LEN];
    for (slot, llrs) in llrs.chunks_exact_mut(2 * N).take(2).enumerate() {
        let gain = (PEAK / peaks[0].max(peaks[1])).max(LEAST_PEAK / peaks[slot]);
        for (i, (llr, part)) in llrs.iter_mut().zip(parts[slot]).enumerate() {
            let sign = ((scrambling >> (2 * N * slot + i)) as u32) << 31;
            *llr = f32::from_bits((part * gain).to_bits() ^ sign) as Llr;
        }
    }
    llrs
}
