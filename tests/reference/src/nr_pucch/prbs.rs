//! The PRBs of a transmission (TS 38.211 §4.4.4.6; TS 38.213 §9.2.1, §9.2.3, §9.2.5).

use super::coding::uci_symbols;
use super::{Config, Undefined, ensure};
use crate::common::is_dft_size;
use crate::nr_coding::uci_crc_bits;

/// One PRB.
#[derive(Clone, Copy, Debug)]
pub struct Prb {
    /// n_CRB in each hop.
    pub n_crb: [usize; 2],
    /// n_IRB, or 0 without interlaces.
    pub n_irb: usize,
}

/// The PRBs that the transmission uses, in rising order.
pub fn prbs(config: &Config) -> Result<Vec<Prb>, Undefined> {
    match config.interlace0 {
        Some(interlace0) => interlaced(config, interlace0),
        None => contiguous(config),
    }
}

fn contiguous(config: &Config) -> Result<Vec<Prb>, Undefined> {
    ensure(config.interlace1.is_none(), "a second interlace needs a first")?;
    ensure(config.n_sf == 1 || config.format == 4, "formats 2 and 3 spread on interlaces only")?;
    let allowed = |m_rb: usize| match config.format {
        2 => m_rb <= 16,
        3 => m_rb <= 16 && is_dft_size(m_rb),
        _ => m_rb == 1,
    };
    ensure(allowed(config.prbs), "the format has no such number of PRBs")?;
    let mut m_rb_min = (1..config.prbs).find(|&m_rb| fits(config, m_rb)).unwrap_or(config.prbs);
    while !allowed(m_rb_min) {
        m_rb_min += 1;
    }
    let starts = [config.rb_start, config.second_hop.unwrap_or(config.rb_start)];
    Ok((0..m_rb_min).map(|i| Prb { n_crb: starts.map(|start| config.bwp_start + start + i), n_irb: 0 }).collect())
}

fn interlaced(config: &Config, interlace0: usize) -> Result<Vec<Prb>, Undefined> {
    ensure(config.format < 4, "format 4 is never interlaced")?;
    let mut prbs = interlace(config, interlace0)?;
    let m_interlace0 = prbs.len();
    if let Some(interlace1) = config.interlace1 {
        let second = interlace(config, interlace1)?;
        // TS 38.331 limits `interlace1` at 15 kHz. Without a code rate, the two are just the interlaces in use.
        let free = config.mu == 1 || config.rate_percent.is_none();
        let near = [1, 9, 5].iter().any(|x| interlace1 == (interlace0 + x) % 10);
        ensure(interlace1 != interlace0 && (near || free), "interlace1 does not suit interlace0")?;
        ensure(config.n_sf == 1, "two interlaces are not spread")?;
        if !fits(config, m_interlace0) {
            prbs.extend(second);
            prbs.sort_by_key(|prb| prb.n_crb);
        }
    }
    if config.format == 3 {
        let m_rb = if prbs.len() == m_interlace0 { 10 } else { 20 };
        prbs.truncate(m_rb);
    }
    Ok(prbs)
}

/// The PRBs of interlace `m` in the RB set.
fn interlace(config: &Config, m: usize) -> Result<Vec<Prb>, Undefined> {
    let count = *[10, 5].get(config.mu).ok_or("the spacing has no interlaces")?;
    ensure(m < count, "the spacing has no such interlace")?;
    let start = config.bwp_start;
    let ahead = (m as isize - start as isize).rem_euclid(count as isize) as usize;
    let rb_set = start + config.rb_start..start + config.rb_start + config.prbs;
    let prbs: Vec<Prb> = (0..config.carrier_prbs)
        .map(|n_irb| Prb { n_crb: [count * n_irb + start + ahead; 2], n_irb })
        .filter(|prb| rb_set.contains(&prb.n_crb[0]))
        .collect();
    ensure(matches!(prbs.len(), 10 | 11), "an interlace has 10 or 11 PRBs in the RB set")?;
    Ok(prbs)
}

/// Whether `m_rb` PRBs hold the payload and its CRCs at the maximum code rate, if there is one.
/// TS 38.213 §9.2 counts 11 CRC bits even for two code blocks.
fn fits(config: &Config, m_rb: usize) -> bool {
    let Some(r) = config.rate_percent else { return false };
    let bits: usize = config.uci_bits.iter().map(|&o| o + uci_crc_bits(o)).sum();
    let n_sc_ctrl = if config.format == 2 { 12 - 4 } else { 12 } / config.n_sf;
    100 * bits <= m_rb * n_sc_ctrl * uci_symbols(config).len() * config.qm * r
}
