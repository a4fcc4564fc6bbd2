//! The SRI, the precoding information and the antenna ports (TS 38.212 §7.3.1.1.2).

use super::{Config, DmrsConfig, Grant, Undefined, ceil_log2, tables};
use crate::common::ensure;

/// The width of the SRS resource indicator.
pub fn sri_bits(config: &Config) -> usize {
    let n_srs = config.srs.len();
    let choose = |k: usize| (0..k).fold(1, |product, i| product * (n_srs - i) / (i + 1));
    ceil_log2(if config.non_codebook { (1..=config.max_rank.min(n_srs)).map(choose).sum() } else { n_srs })
}

/// The table for `ports`, and its widths for the subsets N, P and F.
fn precoding_table(config: &Config, ports: usize, precoder: bool) -> (&'static str, [usize; 3]) {
    let (one_layer, mode_1) = (precoder || config.max_rank == 1, config.fullpower_mode1);
    match ports {
        4 if !mode_1 && !one_layer => ("2", [4, 5, 6]),
        4 if !one_layer && config.max_rank == 2 => ("2A", [4, 5, 0]),
        4 if !one_layer => ("2B", [4, 6, 0]),
        4 if !mode_1 => ("3", [2, 4, 5]),
        4 => ("3A", [3, 4, 0]),
        2 if !mode_1 && !one_layer => ("4", [2, 0, 4]),
        2 if !one_layer => ("4A", [2, 0, 0]),
        2 if !mode_1 => ("5", [1, 0, 3]),
        2 => ("5A", [2, 0, 0]),
        _ => ("", [0; 3]),
    }
}

/// The width of the precoding information and number of layers.
pub fn precoding_bits(config: &Config, precoder: bool) -> usize {
    let ports = config.srs.iter().map(|resource| resource.0).max().unwrap();
    let widths = precoding_table(config, ports, precoder).1;
    if config.non_codebook { 0 } else { widths["NPF".find(config.codebook_subset).unwrap()] }
}

/// The width of the antenna ports for one mapping type.
pub fn antenna_port_bits(dmrs: &DmrsConfig, precoder: bool) -> usize {
    match (precoder, dmrs.type2, dmrs.len2) {
        (true, _, false) => 2,
        (true, _, true) => 4,
        (false, false, false) => 3,
        (false, false, true) | (false, true, false) => 4,
        (false, true, true) => 5,
    }
}

pub struct Layers {
    pub rank: usize,
    pub sris: Vec<usize>,
    /// The antenna ports and the TPMI.
    pub codebook: Option<(usize, usize)>,
}

pub fn layers(config: &Config, grant: &Grant, precoder: bool) -> Result<Layers, Undefined> {
    if !grant.format_0_1 {
        return Ok(Layers { rank: 1, sris: Vec::new(), codebook: None });
    }
    if config.non_codebook {
        let table = if config.srs.len() == 1 { vec![vec![0]] } else { tables::sri(config.max_rank, config.srs.len()) };
        let sris = table.get(grant.sri).ok_or("the SRI is reserved")?.clone();
        ensure(!precoder || sris.len() == 1, "transform precoding has one layer")?;
        return Ok(Layers { rank: sris.len(), sris, codebook: None });
    }
    let (ports, sris) = (config.srs.get(grant.sri).ok_or("the SRI is reserved")?.0, vec![grant.sri]);
    if ports == 1 {
        return ensure(grant.precoding == 0, "the padding is not zero").map(|()| Layers {
            rank: 1,
            sris,
            codebook: None,
        });
    }
    // TS 38.214 §6.1.1.1.
    let subset = if ports == 2 && config.codebook_subset == 'P' { 'N' } else { config.codebook_subset };
    let table = tables::precoding(precoding_table(config, ports, precoder).0, subset);
    let &(rank, tpmi) = table.get(grant.precoding).ok_or("the precoding information is reserved")?;
    ensure(rank <= config.max_rank, "the rank is above maxRank")?;
    Ok(Layers { rank, sris, codebook: Some((ports, tpmi)) })
}
