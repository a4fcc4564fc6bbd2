//! The number of coded symbols Q′ of each UCI type (TS 36.212 §5.2.2.6, §5.2.2.6A, §5.2.4.1).

use super::interleaver::Interleaver;
use super::{AulUci, Config, Duration, Surplus};
use crate::common::{Undefined, ensure};
use crate::lte_coding::ulsch_sum_kr;

// 1000 · β_offset, with 0 for a reserved index.
/// TS 36.213 Table 8.6.3-1.
const BETA_ACK: [usize; 16] =
    [2000, 2500, 3125, 4000, 5000, 6250, 8000, 10000, 12625, 15875, 20000, 31000, 50000, 80000, 126000, 1000];
/// TS 36.213 Table 8.6.3-2.
const BETA_RI: [usize; 16] =
    [1250, 1625, 2000, 2500, 3125, 4000, 5000, 6250, 8000, 10000, 12625, 15875, 20000, 0, 0, 0];
/// TS 36.213 Table 8.6.3-3.
const BETA_CQI: [usize; 16] =
    [0, 0, 1125, 1250, 1375, 1625, 1750, 2000, 2250, 2500, 2875, 3125, 3500, 4000, 5000, 6250];

/// The symbols of one UCI type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Share {
    /// The first term of the formula.
    pub wanted: usize,
    /// Q′, after any cap.
    pub symbols: usize,
    /// Those of them that have no room, and are dropped.
    pub surplus: usize,
}

/// The symbols of every UCI type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Load {
    /// HARQ-ACK.
    pub ack: Share,
    /// RI or CRI.
    pub ri: Share,
    /// CQI and PMI.
    pub cqi: Share,
    /// AUL-UCI.
    pub aul_uci: Share,
    /// The codeword that carries the CQI or the AUL-UCI.
    pub x: usize,
}

/// What the formulas need of a transport block.
struct Block {
    sum_kr: u128,
    /// M_sc^PUSCH-initial · N_symb^PUSCH-initial.
    initial: u128,
    i_mcs: usize,
}

struct Formulas<'a> {
    config: &'a Config,
    m_sc: usize,
    n_symb: usize,
    blocks: Vec<Block>,
    beta_cqi: u128,
}

pub(super) fn load(config: &Config, matrix: &Interleaver) -> Result<Load, Undefined> {
    let [o_ack, o_ri, o_cqi] = config.control.bits;
    let [ack, ri, cqi, aul] = config.control.beta_index;
    let betas =
        [BETA_ACK.get(ack), BETA_RI.get(ri), BETA_CQI.get(cqi), BETA_ACK.get(aul)].map(|beta| *beta.unwrap_or(&0));
    let is_sent = [o_ack > 0, o_ri > 0, o_cqi > 0, matches!(config.duration, Duration::Autonomous(_))];
    ensure((0..4).all(|i| betas[i] > 0 || !is_sent[i]), "the index of an offset is reserved")?;
    let [beta_ack, beta_ri, beta_cqi, beta_aul] = betas.map(|beta| beta as u128);

    let (m_sc, n_symb) = (matrix.rows, matrix.columns);
    let blocks = config.codewords.iter().filter_map(|codeword| codeword.block).map(|block| {
        let (m_initial, n_initial) = block.initial.unwrap_or((m_sc, n_symb));
        Block { sum_kr: ulsch_sum_kr(block.bits) as u128, initial: (m_initial * n_initial) as u128, i_mcs: block.i_mcs }
    });
    let formulas = Formulas { config, m_sc, n_symb, blocks: blocks.collect(), beta_cqi };

    let mut load = Load { x: formulas.x(), ..Load::default() };
    if o_ri > 0 {
        ensure(matrix.ri_room() > 0, "RI has no column")?;
        load.ri = settle(config, formulas.ack_or_ri(o_ri, beta_ri), matrix.ri_room())?;
    }
    if o_ack > 0 {
        ensure(matrix.ack_room() > 0, "HARQ-ACK has no column")?;
        load.ack = settle(config, formulas.ack_or_ri(o_ack, beta_ack), matrix.ack_room())?;
    }
    let left = (m_sc * n_symb).checked_sub(load.ri.symbols).ok_or("RI makes G negative")?;
    let room = matrix.cqi_room(load.ri.symbols);
    if o_cqi > 0 {
        let wanted = if formulas.blocks.is_empty() { left } else { formulas.beside_data(with_crc(o_cqi), beta_cqi) };
        load.cqi = settle(config, (wanted, wanted.min(left)), room)?;
    }
    if let Duration::Autonomous(fields) = config.duration {
        let wanted = formulas.beside_data(aul_uci_bits(config, fields).len() + 16, beta_aul);
        load.aul_uci = settle(config, (wanted, wanted.min(m_sc * n_symb)), room)?;
    }
    Ok(load)
}

fn settle(config: &Config, (wanted, published): (usize, usize), room: usize) -> Result<Share, Undefined> {
    ensure(published <= room || config.control.surplus != Surplus::Refuse, "control exceeds its room")?;
    let symbols = if config.control.surplus == Surplus::Cap { published.min(room) } else { published };
    Ok(Share { wanted, symbols, surplus: symbols.saturating_sub(room) })
}

/// O + L of CQI.
fn with_crc(o: usize) -> usize {
    if o <= 11 { o } else { o + 8 }
}

impl Formulas<'_> {
    /// The first term, and Q′.
    fn ack_or_ri(&self, o: usize, beta: u128) -> (usize, usize) {
        let n_uci = match self.config.duration {
            Duration::Slot { .. } | Duration::Laa { partial_mode: 2 | 3, .. } => 2,
            Duration::Subslot { .. } => 1,
            _ => 4,
        };
        let wanted = match &self.blocks[..] {
            [] => {
                let o_cqi_min = self.config.control.o_cqi_min.unwrap_or(with_crc(self.config.control.bits[2]));
                ((o * self.m_sc * self.n_symb) as u128 * beta).div_ceil(o_cqi_min as u128 * self.beta_cqi) as usize
            }
            [_] => self.beside_data(o, beta),
            [one, two, ..] => {
                let denominator = one.sum_kr * two.initial + two.sum_kr * one.initial;
                let q_temp = (o as u128 * one.initial * two.initial * beta).div_ceil(1000 * denominator) as usize;
                return (q_temp, q_temp.min(4 * self.m_sc).max(self.q_min(o)));
            }
        };
        (wanted, wanted.min(n_uci * self.m_sc))
    }

    fn q_min(&self, o: usize) -> usize {
        let qm = self.config.codewords[0].qm.min(self.config.codewords[1].qm);
        match o {
            ..=2 => o,
            3..=11 => (2 * o).div_ceil(qm),
            _ => (2 * o.div_ceil(2)).div_ceil(qm) + (2 * (o - o.div_ceil(2))).div_ceil(qm),
        }
    }

    /// ⌈`bits` · M_sc^initial(x) · N_symb^initial(x) · β / ΣK_r^(x)⌉.
    fn beside_data(&self, bits: usize, beta: u128) -> usize {
        let block = &self.blocks[self.x()];
        (bits as u128 * block.initial * beta).div_ceil(1000 * block.sum_kr) as usize
    }

    fn x(&self) -> usize {
        usize::from(self.blocks.len() == 2 && self.blocks[1].i_mcs > self.blocks[0].i_mcs)
    }
}

/// The fields of Table 5.2.2.6A-1, each with its most significant bit first.
pub(super) fn aul_uci_bits(config: &Config, uci: AulUci) -> Vec<u8> {
    let rv = config.codewords[0].block.map_or(0, |block| block.rv);
    let mut fields = vec![(config.rnti, 16), (uci.harq_process, 4), (rv, 2)];
    fields.extend(uci.new_data[..config.codewords.len()].iter().map(|&bit| (bit.into(), 1)));
    fields.extend([uci.late_start, uci.early_end, uci.cot_sharing].map(|bit| (bit.into(), 1)));
    fields.into_iter().flat_map(|(value, width)| (0..width).rev().map(move |i| ((value >> i) & 1) as u8)).collect()
}
