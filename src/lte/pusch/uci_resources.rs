//! Q′, the number of coded modulation symbols of each UCI type (TS 36.212 §5.2.2.6, §5.2.2.6A, §5.2.4.1).
//!
//! UCI is sent at the code rate of the initial transmission's data, lowered by the beta offset. With O + L bits of
//! payload and CRC, and one transport block:
//!
//! Q′ = min(⌈(O + L) · β · M_sc^PUSCH-initial · N_symb^PUSCH-initial / ΣK_r⌉, an upper bound)
//!
//! L is 0 for HARQ-ACK and RI. Every β is a multiple of 1/8, so the arithmetic is exact in integers.

use super::interleave::Matrix;
use super::{Grant, Overflow, PartialMode, Timing};
use crate::error::{Error, check_range, require};
use crate::lte::Cell;
use crate::lte::uci::{self, Code};

const CLAUSE: &str = "TS 36.212 §5.2.2.6";
/// The most bits of HARQ-ACK, and of RI.
const MAX_ACK_BITS: u16 = 1024;

/// The greatest Q′ of HARQ-ACK or RI. Q′_min can exceed the REs of four SC-FDMA symbols.
pub(super) fn max_ack_or_ri_res(cell: &Cell) -> usize {
    (4 * cell.subcarriers()).max(MAX_ACK_BITS.into())
}

/// β × 8 for HARQ-ACK and AUL-UCI (TS 36.213 Table 8.6.3-1).
const ACK_BETAS: [u16; 16] = [16, 20, 25, 32, 40, 50, 64, 80, 101, 127, 160, 248, 400, 640, 1008, 8];
/// β × 8 for RI (Table 8.6.3-2).
const RI_BETAS: [u16; 13] = [10, 13, 16, 20, 25, 32, 40, 50, 64, 80, 101, 127, 160];
/// β × 8 for CQI, from index 2 on (Table 8.6.3-3).
const CQI_BETAS: [u16; 14] = [9, 10, 11, 13, 14, 16, 18, 20, 23, 25, 28, 32, 40, 50];

/// The resources that one UCI type takes on a PUSCH.
#[doc(alias = "Q_prime", alias = "UCI resources")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Share {
    /// O, the bits without their CRC.
    pub payload_bits: usize,
    /// Q′ as the beta offset gives it, before any bound applies.
    pub wanted: usize,
    /// Q′, the coded modulation symbols (REs) on each layer.
    pub elements: usize,
    /// How many of those do not fit the interleaver, and are not sent under [`Overflow::Drop`].
    pub surplus: usize,
    /// The term that determined Q′.
    pub limit: Limit,
}

impl Share {
    /// The symbols that enter the interleaver.
    pub(super) fn sent(&self) -> usize {
        self.elements - self.surplus
    }
}

/// The term of the formula that determined a Q′.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// The payload size scaled by the beta offset: no bound was reached.
    #[default]
    Beta,
    /// The published formula's upper bound.
    Maximum,
    /// The lower bound Q′_min, with two transport blocks.
    Minimum,
    /// The entries that the channel interleaver has for this UCI type, under [`Overflow::Cap`].
    Room,
    /// All the remaining REs, on a PUSCH without UL-SCH.
    Remainder,
}

/// The terms that a transport block contributes to the formulas.
#[derive(Clone, Copy, Debug)]
pub(super) struct TransportBlock {
    /// The sum of K_r.
    pub code_block_bits: u64,
    /// M_sc^PUSCH-initial · N_symb^PUSCH-initial.
    pub initial_res: u64,
}

/// The resources of every UCI type.
#[derive(Clone, Copy, Debug)]
pub(super) struct UciResources {
    pub ack: Share,
    pub ri: Share,
    pub cqi: Share,
    pub aul_uci: Share,
}

impl UciResources {
    /// `uci_codeword` is the codeword that carries the CQI or the AUL-UCI of `aul_bits` bits.
    pub fn new(
        grant: &Grant,
        matrix: &Matrix,
        transport_blocks: [Option<TransportBlock>; 2],
        uci_codeword: usize,
        aul_bits: usize,
    ) -> Result<Self, Error> {
        let (uci, betas) = (&grant.uci, Betas::new(grant)?);
        check_range("ack", uci.ack_bits, 0..=MAX_ACK_BITS, CLAUSE)?;
        check_range("ri", uci.ri_bits, 0..=MAX_ACK_BITS, CLAUSE)?;
        check_range("cqi", uci.cqi_bits.into(), 0..=uci::MAX_BITS, CLAUSE)?;
        // The CQI at rank 1 may be longer than the one that is sent.
        let longest = uci::MAX_BITS + Code::for_cqi(uci::MAX_BITS).crc_bits();
        check_range("cqi_min_bits", uci.cqi_min_bits.map_or(1, usize::from), 1..=longest, "TS 36.212 §5.2.4.1")?;
        let (entries, cqi_bits) = (matrix.rows() * matrix.columns(), usize::from(uci.cqi_bits));
        let cqi_crc_bits = Code::for_cqi(cqi_bits).crc_bits();

        let rate = match transport_blocks {
            [Some(first), Some(second)] => Rate::of_two(first, second),
            [Some(transport_block), None] => Rate::of(transport_block),
            // Without UL-SCH, the CQI's rate stands in for the data's: O_CQI-MIN bits on all REs, and β / β_CQI for β.
            _ => {
                let least = uci.cqi_min_bits.map_or(cqi_bits + cqi_crc_bits, usize::from);
                Rate { res: entries as u64, bits_x8: least as u64 * betas.cqi }
            }
        };
        let beside_dmrs = |field, bits: u16, beta, room| {
            let share = rate.q_prime(bits.into(), 0, beta, most_symbols(grant) * matrix.rows());
            apply_overflow(field, at_least_minimum(share, grant), room, uci.overflow)
        };
        let ack = beside_dmrs("ack", uci.ack_bits, betas.ack, matrix.ack_room())?;
        let ri = beside_dmrs("ri", uci.ri_bits, betas.ri, matrix.ri_room())?;
        require(ri.elements <= entries, "ri", "needs more symbols than the whole PUSCH has", CLAUSE)?;

        let left = entries - ri.elements;
        let room = matrix.confined_room(ri.sent()).unwrap_or(left);
        let (cqi, aul_uci) = match transport_blocks[uci_codeword].map(Rate::of) {
            Some(rate) => (
                rate.q_prime(cqi_bits, cqi_crc_bits, betas.cqi, left),
                rate.q_prime(aul_bits, Code::AUL.crc_bits(), betas.aul, left),
            ),
            None => (
                Share { payload_bits: cqi_bits, wanted: left, elements: left, surplus: 0, limit: Limit::Remainder },
                Share::default(),
            ),
        };
        Ok(Self {
            ack,
            ri,
            cqi: apply_overflow("cqi", cqi, room, uci.overflow)?,
            aul_uci: apply_overflow("aul", aul_uci, room, uci.overflow)?,
        })
    }
}

/// Each β × 8; 0 for a UCI type that the grant lacks, whose index may be anything.
pub(super) struct Betas {
    pub ack: u64,
    pub ri: u64,
    pub cqi: u64,
    pub aul: u64,
}

impl Betas {
    pub fn new(grant: &Grant) -> Result<Self, Error> {
        let look_up = |field, is_sent: bool, index: u8, first: u8, table: &[u16]| {
            if !is_sent {
                return Ok(0);
            }
            check_range(field, index, first..=first + table.len() as u8 - 1, "TS 36.213 §8.6.3")?;
            Ok::<u64, Error>(table[usize::from(index - first)].into())
        };
        let (uci, indices) = (&grant.uci, &grant.uci.beta_index);
        let is_autonomous = matches!(grant.timing, Timing::Autonomous(_));
        Ok(Self {
            ack: look_up("beta_index.ack", uci.ack_bits > 0, indices.ack, 0, &ACK_BETAS)?,
            ri: look_up("beta_index.ri", uci.ri_bits > 0, indices.ri, 0, &RI_BETAS)?,
            cqi: look_up("beta_index.cqi", uci.cqi_bits > 0, indices.cqi, 2, &CQI_BETAS)?,
            aul: look_up("beta_index.aul", is_autonomous, indices.aul, 0, &ACK_BETAS)?,
        })
    }
}

/// The REs for each bit at β = 1, as the fraction 8 · `res` / `bits_x8`.
#[derive(Clone, Copy)]
struct Rate {
    res: u64,
    bits_x8: u64,
}

impl Rate {
    fn of(transport_block: TransportBlock) -> Self {
        Self { res: transport_block.initial_res, bits_x8: 8 * transport_block.code_block_bits }
    }

    /// The bits per RE of two transport blocks add up: K_1 / M_1 + K_2 / M_2 = (K_1 · M_2 + K_2 · M_1) / (M_1 · M_2).
    fn of_two(first: TransportBlock, second: TransportBlock) -> Self {
        let bits = first.code_block_bits * second.initial_res + second.code_block_bits * first.initial_res;
        Self { res: first.initial_res * second.initial_res, bits_x8: 8 * bits }
    }

    fn q_prime(self, payload_bits: usize, crc_bits: usize, beta_x8: u64, most: usize) -> Share {
        if payload_bits == 0 {
            return Share::default();
        }
        let wanted = ((payload_bits + crc_bits) as u64 * beta_x8 * self.res).div_ceil(self.bits_x8) as usize;
        let limit = if wanted > most { Limit::Maximum } else { Limit::Beta };
        Share { payload_bits, wanted, elements: wanted.min(most), surplus: 0, limit }
    }
}

/// N_symb^UCI, the SC-FDMA symbols that bound Q′ of HARQ-ACK and RI. With two transport blocks it is always 4.
fn most_symbols(grant: &Grant) -> usize {
    match grant.timing {
        _ if grant.second_codeword.is_some() => 4,
        Timing::Subslot(_) => 1,
        Timing::Slot(_) => 2,
        Timing::Laa(laa) if matches!(laa.mode, PartialMode::Mode2 | PartialMode::Mode3) => 2,
        _ => 4,
    }
}

/// Raises the HARQ-ACK or RI of two transport blocks to Q′_min.
fn at_least_minimum(share: Share, grant: &Grant) -> Share {
    let Some(second) = grant.second_codeword else { return share };
    let order = second.modulation.bits_per_symbol().min(grant.codeword.modulation.bits_per_symbol());
    let symbols = |bits: usize| (2 * bits).div_ceil(order);
    let least = match share.payload_bits {
        bits @ ..=2 => bits,
        bits @ 3..=11 => symbols(bits),
        bits => symbols(bits.div_ceil(2)) + symbols(bits / 2),
    };
    if share.elements < least { Share { elements: least, limit: Limit::Minimum, ..share } } else { share }
}

/// Applies `overflow` if Q′ exceeds the `room`, which is the number of interleaver entries for this UCI type.
fn apply_overflow(field: &'static str, share: Share, room: usize, overflow: Overflow) -> Result<Share, Error> {
    const CLAUSE: &str = "TS 36.212 §5.2.2.8";
    if share.elements <= room {
        return Ok(share);
    }
    require(room > 0, field, "has no column in the interleaver of this PUSCH", CLAUSE)?;
    match overflow {
        Overflow::Cap => Ok(Share { elements: room, limit: Limit::Room, ..share }),
        Overflow::Drop => Ok(Share { surplus: share.elements - room, ..share }),
        Overflow::Refuse => Err(Error::conflict(
            field,
            "needs more symbols than the interleaver has entries for; lower beta, or set overflow to cap or drop",
            CLAUSE,
        )),
    }
}
