//! Transport block sizes (TS 38.214 §6.1.4.2, §5.1.3.2).

use super::{CodeRate, Mcs};
use crate::error::{Error, check_range};
use crate::nr::carrier::{MAX_PRBS, check_layers};
use crate::signal::Modulation;

/// The most REs of one PRB that count towards the TBS.
const MAX_ELEMENTS_PER_PRB: usize = 156;

/// Table 5.1.3.2-1.
const SMALL_SIZES: [u16; 93] = [
    24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120, 128, 136, 144, 152, 160, 168, 176, 184, 192, 208, 224, 240,
    256, 272, 288, 304, 320, 336, 352, 368, 384, 408, 432, 456, 480, 504, 528, 552, 576, 608, 640, 672, 704, 736, 768,
    808, 848, 888, 928, 984, 1032, 1064, 1128, 1160, 1192, 1224, 1256, 1288, 1320, 1352, 1416, 1480, 1544, 1608, 1672,
    1736, 1800, 1864, 1928, 2024, 2088, 2152, 2216, 2280, 2408, 2472, 2536, 2600, 2664, 2728, 2792, 2856, 2976, 3104,
    3240, 3368, 3496, 3624, 3752, 3824,
];

/// The TBS in bits for `prbs` PRBs that have N'_RE = `elements_per_prb` each.
pub(super) fn tbs_bits(elements_per_prb: usize, prbs: usize, mcs: Mcs, layers: u8) -> usize {
    let elements = elements_per_prb.min(MAX_ELEMENTS_PER_PRB) * prbs;
    let coded_bits = (elements * mcs.modulation.bits_per_symbol() * usize::from(layers)) as u64;
    // N_info need not be whole, so it stays in 2048ths until it is quantised.
    let info_x2048 = coded_bits * u64::from(mcs.code_rate.x2048());
    let info = (info_x2048 / 2048) as usize;
    if info_x2048 <= 3824 * 2048 {
        let n = info.max(1).ilog2().saturating_sub(6).max(3);
        let quantised = (info >> n << n).max(24);
        return SMALL_SIZES[SMALL_SIZES.partition_point(|&size| usize::from(size) < quantised)].into();
    }
    let n = (info - 24).ilog2() - 5;
    let quantised = ((info - 24 + (1 << (n - 1))) >> n << n).max(3840);
    let code_blocks = match quantised {
        _ if mcs.code_rate.x2048() <= 512 => (quantised + 24).div_ceil(3816),
        8425.. => (quantised + 24).div_ceil(8424),
        _ => 1,
    };
    (quantised + 24).next_multiple_of(8 * code_blocks) - 24
}

/// TBS_LBRM for [`Ulsch::limited_buffer_bits`](super::Ulsch::limited_buffer_bits) (TS 38.212 §5.4.2.1).
///
/// `max_prbs` is the size of the widest uplink bandwidth part, `max_layers` the most layers configured, and
/// `max_modulation` is 256QAM if any part is configured with that MCS table and 64QAM otherwise.
#[doc(alias("LBRM", "TBS_LBRM"))]
pub fn limited_buffer_bits(max_prbs: u16, max_layers: u8, max_modulation: Modulation) -> Result<u32, Error> {
    const CLAUSE: &str = "TS 38.212 §5.4.2.1";
    check_range("max_prbs", max_prbs, 1..=MAX_PRBS as u16, CLAUSE)?;
    check_layers("max_layers", max_layers)?;
    if !matches!(max_modulation, Modulation::Qam64 | Modulation::Qam256) {
        return Err(Error::conflict("max_modulation", "must be 64QAM or 256QAM", CLAUSE));
    }
    // Table 5.4.2.1-1.
    let prbs = [32, 66, 107, 135, 162, 217].into_iter().find(|&step| max_prbs <= step).unwrap_or(273);
    let mcs = Mcs::new(max_modulation, CodeRate::from_x1024(948.0)?);
    Ok(tbs_bits(MAX_ELEMENTS_PER_PRB, prbs.into(), mcs, max_layers) as u32)
}
