//! Q′, the number of REs that each type of UCI takes on a PUSCH (TS 38.212 §6.3.2.4.1.1 to §6.3.2.4.1.3).
//!
//! For O payload bits with L CRC bits, and with UL-SCH:
//!
//! ```text
//! Q′ = min(⌈(O + L) · β · ΣM / ΣK_r⌉, cap)
//! ```
//!
//! ΣM is the sum of M_sc^UCI(l), the REs that can carry UCI, and ΣK_r is the size of the code blocks that are sent. So
//! ΣM / ΣK_r is the REs that one bit of data would get, and a bit of UCI gets β times as many. The cap keeps REs for
//! the data, and serves the types in order of priority:
//!
//! | UCI | cap |
//! | --- | --- |
//! | HARQ-ACK | ⌈α · ΣM⌉, where the sum starts after the first DM-RS |
//! | CSI part 1 | ⌈α · ΣM⌉ − Q′_ACK; up to 2 bits of HARQ-ACK count as the REs reserved for 2 bits |
//! | CSI part 2 | ⌈α · ΣM⌉ − Q′_ACK − Q′_CSI-1; up to 2 bits of HARQ-ACK count as 0, since they puncture |
//!
//! Without UL-SCH, 1 / (R · Q_m) replaces ΣM / ΣK_r, α caps only HARQ-ACK, and the last CSI part takes all REs that are
//! left. β, α and R are held as exact fractions, because a rounding error under a ceiling would change Q′.

use super::multiplex::{Demand, Symbol};
use super::{CgUci, Grant, Uci};
use crate::error::{Error, check_range, require};
use crate::nr::uci;
use crate::nr::ulsch::Segmentation;

const CLAUSE: &str = "TS 38.212 §6.3.2.4";

/// β × 1000 for HARQ-ACK (TS 38.213 Table 9.3-1).
pub(crate) const ACK_BETAS: [u32; 21] = [
    1000, 2000, 2500, 3125, 4000, 5000, 6250, 8000, 10_000, 12_625, 15_875, 20_000, 31_000, 50_000, 80_000, 126_000,
    600, 400, 200, 100, 50,
];

/// β × 1000 for CSI (TS 38.213 Table 9.3-2).
pub(crate) const CSI_BETAS: [u32; 19] = [
    1125, 1250, 1375, 1625, 1750, 2000, 2250, 2500, 2875, 3125, 3500, 4000, 5000, 6250, 8000, 10_000, 12_625, 15_875,
    20_000,
];

/// The size of one type of UCI on a PUSCH: its payload, its REs (Q′) and its coded bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("Q_prime", "UciSize"))]
pub struct Share {
    /// O, the bits that are coded, with any padding of TS 38.212 §6.3.2.1.1.
    pub payload_bits: usize,
    /// Q′, the modulation symbols on each layer.
    pub elements: usize,
    /// G = N_L · Q′ · Q_m.
    pub coded_bits: usize,
    /// What set Q′.
    pub limit: Limit,
}

/// The term of the formula that set a Q′.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// The first term: the payload and its CRC, scaled by β.
    #[default]
    Beta,
    /// The cap: the fraction α of the REs, less those of UCI with a higher priority.
    Alpha,
    /// All that is left, on a PUSCH without UL-SCH.
    Remainder,
    /// The cap of the `payload_ratio_split` proposal.
    PayloadRatio,
}

/// The sizes of all three types of UCI, and the REs that the multiplexer must find for them.
#[derive(Clone, Copy, Debug)]
pub(super) struct UciSizes {
    pub ack: Share,
    pub csi1: Share,
    pub csi2: Share,
    pub demand: Demand,
}

impl UciSizes {
    /// `second_hop` is that hop's first index in `symbols`.
    pub fn new(
        grant: &Grant,
        symbols: &[Symbol],
        second_hop: Option<usize>,
        segmentation: Option<&Segmentation>,
    ) -> Result<Self, Error> {
        let (uci, has_data) = (&grant.uci, segmentation.is_some());
        let [ack_bits, csi1_bits, csi2_bits] = payload_bits(uci, has_data)?;
        let [ack_beta, csi1_beta, csi2_beta] = betas(grant)?;
        let room = Symbol::uci_elements(symbols);
        let sizer = Sizer::new(grant, room, segmentation);
        let scaled = |elements: usize| (elements * usize::from(uci.alpha.percent())).div_ceil(100);
        let (budget, limit) = if has_data { (scaled(room), Limit::Alpha) } else { (room, Limit::Remainder) };

        // A short HARQ-ACK counts as the 2 bits of its reservation.
        let claims = [(ack_bits.max(2), ack_beta), (csi1_bits, csi1_beta), (csi2_bits, csi2_beta)];
        let by_ratio = (grant.proposals.payload_ratio_split && has_data).then(|| sizer.split(claims, budget)).flatten();
        let cap = |kind: usize, most: usize, limit: Limit| match by_ratio {
            Some(parts) if parts[kind] < most => (parts[kind], Limit::PayloadRatio),
            _ => (most, limit),
        };

        let ack_cap = cap(0, scaled(Symbol::ack_elements(symbols)), Limit::Alpha);
        let ack = sizer.capped(ack_bits, ack_beta, ack_cap);
        let mut demand = Demand {
            reserved: (ack_bits <= 2).then(|| sizer.capped(2, ack_beta, ack_cap).elements),
            ack: ack.elements,
            control_only: !has_data,
            whole_symbols: grant.proposals.whole_symbol_reservation,
            ..Demand::default()
        };
        let csi1_room = budget.saturating_sub(demand.reservation(symbols, second_hop).unwrap_or(ack.elements));
        let csi1 = match !has_data && csi2_bits == 0 {
            true => sizer.size(csi1_bits, csi1_room, limit),
            false => sizer.capped(csi1_bits, csi1_beta, cap(1, csi1_room, limit)),
        };
        let csi2_room = budget - csi1.elements - if demand.reserved.is_some() { 0 } else { ack.elements };
        let csi2 = match !has_data && csi2_bits > 0 {
            true => sizer.size(csi2_bits, csi2_room, limit),
            false => sizer.capped(csi2_bits, csi2_beta, cap(2, csi2_room, limit)),
        };
        (demand.csi1, demand.csi2) = (csi1.elements, csi2.elements);
        Ok(Self { ack, csi1, csi2, demand })
    }
}

/// The bits that are coded as HARQ-ACK with CG-UCI, as part 1 and as part 2.
fn payload_bits(uci: &Uci, has_data: bool) -> Result<[usize; 3], Error> {
    uci.cg_uci.as_ref().map_or(Ok(()), CgUci::validate)?;
    let cg_uci = uci.cg_uci.as_ref().map_or(0, CgUci::bits);
    let [ack, csi1, csi2] = [uci.ack_bits, uci.csi1_bits, uci.csi2_bits].map(usize::from);
    for (field, bits, most) in
        [("ack", ack, uci::MAX_BITS - cg_uci), ("csi1", csi1, uci::MAX_BITS), ("csi2", csi2, uci::MAX_BITS)]
    {
        check_range(field, bits, 0..=most, "TS 38.212 §5.2.1")?;
    }
    require(csi1 > 0 || csi2 == 0, "csi2", "needs CSI part 1", "TS 38.214 §5.2.3")?;
    require(csi1 > 0 || has_data, "csi1", "is needed on a PUSCH without data", CLAUSE)?;
    require(cg_uci == 0 || has_data, "cg_uci", "needs a transport block", CLAUSE)?;
    // §6.3.2.1.1 pads HARQ-ACK to 2 bits if there is neither UL-SCH nor CSI part 2 to fill the reserved REs.
    let padded_ack = if has_data || csi2 > 0 { ack } else { ack.max(2) };
    Ok([cg_uci + padded_ack, csi1, csi2])
}

/// β × 1000 for the same three.
pub(crate) fn betas(grant: &Grant) -> Result<[u32; 3], Error> {
    let uci = &grant.uci;
    let indices =
        grant.proposals.beta_by_rank.as_ref().map_or(&uci.beta_index, |sets| &sets[usize::from(grant.layers) - 1]);
    let (ack, cg_uci) =
        (beta("beta_index.ack", indices.ack, &ACK_BETAS)?, beta("beta_index.cg_uci", indices.cg_uci, &ACK_BETAS)?);
    Ok([
        if uci.cg_uci.is_some() && uci.ack_bits == 0 { cg_uci } else { ack },
        beta("beta_index.csi1", indices.csi1, &CSI_BETAS)?,
        beta("beta_index.csi2", indices.csi2, &CSI_BETAS)?,
    ])
}

fn beta(field: &'static str, index: u8, table: &[u32]) -> Result<u32, Error> {
    check_range(field, index, 0..=table.len() as u8 - 1, "TS 38.213 §9.3")?;
    Ok(table[usize::from(index)])
}

/// The REs that one bit takes at β = 1, as a fraction: ΣM / ΣK_r, or 1 / (R · Q_m) without UL-SCH.
struct Sizer {
    numerator: u64,
    denominator: u64,
    bits_per_element: usize,
}

impl Sizer {
    fn new(grant: &Grant, room: usize, segmentation: Option<&Segmentation>) -> Self {
        let order = grant.mcs.modulation.bits_per_symbol();
        let (numerator, denominator) = match segmentation {
            Some(segmentation) if grant.proposals.sizes_without_filler => {
                (room as u64, (segmentation.sent_code_blocks() * segmentation.message_bits()) as u64)
            }
            Some(segmentation) => (room as u64, segmentation.sum_block_sizes() as u64),
            None => (2048, u64::from(grant.mcs.code_rate.x2048()) * order as u64),
        };
        Self { numerator, denominator, bits_per_element: order * usize::from(grant.layers) }
    }

    /// The first term of Q′: ⌈(O + L) · β · numerator / denominator⌉.
    fn wanted(&self, payload_bits: usize, beta_x1000: u32) -> u64 {
        (with_crc(payload_bits) as u64 * u64::from(beta_x1000) * self.numerator).div_ceil(1000 * self.denominator)
    }

    /// For the `payload_ratio_split` proposal: divides `budget` in the ratio of O + L, if it is too small for all the
    /// `claims`, which are pairs of O and β.
    fn split(&self, claims: [(usize, u32); 3], budget: usize) -> Option<[usize; 3]> {
        let wanted: u64 = claims.iter().map(|&(bits, beta)| self.wanted(bits, beta)).sum();
        let total_bits: usize = claims.iter().map(|&(bits, _)| with_crc(bits)).sum();
        (wanted > budget as u64).then(|| claims.map(|(bits, _)| budget * with_crc(bits) / total_bits))
    }

    fn capped(&self, payload_bits: usize, beta_x1000: u32, (cap, limit): (usize, Limit)) -> Share {
        if payload_bits == 0 {
            return Share::default();
        }
        match self.wanted(payload_bits, beta_x1000) {
            wanted if wanted > cap as u64 => self.size(payload_bits, cap, limit),
            wanted => self.size(payload_bits, wanted as usize, Limit::Beta),
        }
    }

    fn size(&self, payload_bits: usize, elements: usize, limit: Limit) -> Share {
        Share { payload_bits, elements, coded_bits: elements * self.bits_per_element, limit }
    }
}

fn with_crc(payload_bits: usize) -> usize {
    payload_bits + uci::crc_bits(payload_bits)
}
