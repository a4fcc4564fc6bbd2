//! A grant as a whole, and the HARQ process (TS 38.214 §6.1.3, §6.1.4; TS 38.321 §5.4.2.1).

use super::frequency::frequency;
use super::layers::layers;
use super::signals::{self, Shape};
use super::time::{self, time};
use super::{
    Config, Dmrs, Frequency, Grant, Ptrs, Source, Undefined, antenna_port_bits, ceil_log2, frequency_bits,
    precoding_bits, sri_bits, value_of,
};
use crate::common::ensure;
use crate::nr_pusch::{interlaced_prbs, mcs, tables};

/// A scheduled PUSCH.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the names are the specification's")]
pub struct Pusch {
    /// K_s, from the start of frame 0.
    pub slot: usize,
    pub type_a: bool,
    pub s: usize,
    pub l: usize,
    pub repetitions: usize,
    pub frequency: Frequency,
    pub transform_precoding: bool,
    pub n_id: Option<usize>,
    pub q_m: usize,
    pub rate_x2048: usize,
    pub rank: usize,
    pub sris: Vec<usize>,
    /// The antenna ports and the TPMI.
    pub codebook: Option<(usize, usize)>,
    pub dmrs: Dmrs,
    pub ptrs: Option<Ptrs>,
    pub overhead: usize,
    pub is_retransmission: bool,
    /// The CBGTI of a retransmission.
    pub cbgti: Option<usize>,
}

/// The fields of the 27 bits of a RAR UL grant, in `grant` (TS 38.213 Table 8.2-1).
pub fn random_access_grant(bits: &[u8], shared_spectrum: bool, grant: Grant) -> Grant {
    let (frequency, rest) = bits[1..].split_at(if shared_spectrum { 12 } else { 14 });
    let (time, mcs) = (value_of(&rest[..4]), value_of(&rest[4..8]));
    Grant { hopping: bits[0] == 1, frequency: frequency.to_vec(), time, mcs, rv: 0, ul_sch: true, ..grant }
}

/// The widths of the frequency and time assignments, hopping flag, SRI, precoding information, antenna ports, CBGTI,
/// PTRS-DMRS association, beta_offset indicator, DM-RS sequence initialization and UL-SCH indicator.
pub fn widths(config: &Config, grant: &Grant) -> [usize; 11] {
    if !grant.format_0_1 {
        return [frequency_bits(config, grant), 4, 1, 0, 0, 0, 0, 0, 0, 0, 0];
    }
    let (precoder, [a, b]) = (transform_precoding(config, grant), &config.dmrs);
    let no_flag =
        config.resource_allocation == "type0" || config.frequency_hopping.is_empty() || config.rb_sets.is_some();
    let no_ptrs = a.phase_tracking_rs.is_none() && b.phase_tracking_rs.is_none();
    [
        frequency_bits(config, grant),
        ceil_log2(time::table(config, grant).len()),
        if no_flag { 0 } else { 1 },
        sri_bits(config),
        precoding_bits(config, precoder),
        antenna_port_bits(a, precoder).max(antenna_port_bits(b, precoder)),
        config.max_cbgs.unwrap_or(0),
        if no_ptrs || precoder || config.max_rank == 1 { 0 } else { 2 },
        if config.dynamic_beta_offsets { 2 } else { 0 },
        if precoder { 0 } else { 1 },
        1,
    ]
}

fn transform_precoding(config: &Config, grant: &Grant) -> bool {
    match config.transform_precoder {
        Some(enabled) if grant.format_0_1 => enabled,
        _ => config.msg3_transform_precoder,
    }
}

/// I_MCS, Q_m and, unless the entry is reserved, R × 2048.
fn modulation_and_rate(config: &Config, grant: &Grant, precoder: bool) -> (usize, usize, Option<usize>) {
    let (name, usual, low) = match precoder {
        false => (config.mcs_table, tables::MCS_5_1_3_1_1, tables::MCS_5_1_3_1_3),
        true => (config.mcs_table_transform_precoder, tables::MCS_6_1_4_1_1, tables::MCS_6_1_4_1_2),
    };
    let c_or_sp_csi = matches!(grant.source, Source::CRnti | Source::SpCsiRnti);
    let low_by_name = !config.has_mcs_c_rnti && name == "qam64LowSE" && !grant.common_search_space && c_or_sp_csi;
    let (table, i_mcs) = if name == "qam256" && grant.format_0_1 && c_or_sp_csi {
        (tables::MCS_5_1_3_1_2, grant.mcs)
    } else if low_by_name || grant.source == Source::McsCRnti {
        (low, grant.mcs)
    } else {
        match &config.msg3_repetition {
            Some((_, list)) if grant.is_rar() => (usual, list[grant.mcs & 0b11]),
            Some((_, list)) if grant.source == Source::TcRnti => (usual, list[grant.mcs & 0b111]),
            _ => (usual, grant.mcs),
        }
    };
    let (q_m, rate) = mcs(table[i_mcs], if config.tp_pi2_bpsk && !grant.is_msg3() { 1 } else { 2 });
    (i_mcs, q_m, rate)
}

/// A HARQ process: every grant for the transport block in its buffer, each with its I_MCS and code rate.
#[derive(Clone, Debug, Default)]
pub struct Process(Vec<(Grant, usize, Option<usize>)>);

impl Process {
    /// The PUSCH that `grant` schedules.
    pub fn granted(&mut self, config: &Config, grant: &Grant) -> Result<Pusch, Undefined> {
        let precoder = transform_precoding(config, grant);
        let (i_mcs, q_m, rate) = modulation_and_rate(config, grant, precoder);
        let is_retransmission = grant.ul_sch && self.is_retransmission(grant, rate.is_none())?;
        let first = if is_retransmission { self.0[0].clone() } else { (grant.clone(), i_mcs, rate) };
        let rate_x2048 = first.2.ok_or("a reserved MCS has no rate")?;

        let time = time(config, grant)?;
        let prach_rb_set = first.0.prach_rb_set;
        let frequency = frequency(config, &Grant { prach_rb_set, ..grant.clone() }, time.k)?;
        let n_rb = match &frequency {
            Frequency::Type0(prbs) => ensure(!precoder, "type 0 needs CP-OFDM").map(|()| prbs.len())?,
            Frequency::Type1(prbs, ..) => prbs.len(),
            Frequency::Type2(interlaces, sets) => {
                interlaced_prbs(config.mu, config.active.clone(), interlaces, sets.clone(), precoder)?.len()
            }
        };
        let layers = layers(config, grant, precoder)?;
        ensure(time.k == 1 || layers.rank == 1, "repetition is limited to one layer")?;
        let shape = Shape {
            config,
            grant,
            dmrs: &config.dmrs[usize::from(!time.type_a)],
            layers: &layers,
            precoder,
            pi2_bpsk: q_m == 1,
            symbols: time.l,
            intra_slot_hopping: matches!(frequency, Frequency::Type1(_, Some(_), _)),
        };
        let dmrs = signals::dmrs(&shape)?;
        let ptrs = signals::ptrs(&shape, if rate.is_some() { i_mcs } else { first.1 }, n_rb)?;
        let by_tc_rnti = matches!(grant.source, Source::TcRnti | Source::Rar { has_tc_rnti: true });

        if grant.ul_sch {
            self.0.truncate(if is_retransmission { usize::MAX } else { 0 });
            self.0.push((grant.clone(), i_mcs, rate));
        }
        Ok(Pusch {
            slot: time.slot,
            type_a: time.type_a,
            s: time.s,
            l: time.l,
            repetitions: time.k,
            frequency,
            transform_precoding: precoder,
            n_id: config.data_scrambling_identity.filter(|_| !by_tc_rnti && !grant.common_search_space),
            q_m,
            rate_x2048,
            rank: layers.rank,
            sris: layers.sris.clone(),
            codebook: layers.codebook,
            dmrs,
            ptrs,
            overhead: if grant.is_msg3() { 0 } else { config.x_overhead },
            is_retransmission,
            cbgti: config.max_cbgs.filter(|_| is_retransmission && grant.format_0_1).map(|_| grant.cbgti),
        })
    }

    fn is_retransmission(&self, grant: &Grant, is_reserved: bool) -> Result<bool, Undefined> {
        let holds_msg3 = self.0.first().is_some_and(|first| first.0.source == Source::Rar { has_tc_rnti: true });
        if grant.source == Source::TcRnti {
            return ensure(holds_msg3, "there is no Msg3 to send again").map(|()| true);
        }
        Ok(match self.0.last() {
            None => false,
            Some(_) if grant.is_rar() || holds_msg3 => false,
            // An RAR has no NDI.
            Some((last, ..)) if last.is_rar() => is_reserved,
            Some((last, ..)) => last.ndi == grant.ndi,
        })
    }
}
