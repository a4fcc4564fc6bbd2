//! HARQ-ACK, SR and periodic CSI on the PUCCH (TS 36.213 §7.2.2, §7.3, §10.1, §10.2; TS 36.212 §5.2.3.1).

mod fdd;
mod selection;
mod tdd;

pub use selection::{Choice, select};

use crate::common::table::rows;

/// The HARQ-ACK feedback mode that higher layers configure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Also FDD with one serving cell.
    Bundling,
    /// Tables 10.1.3-2 to -4.
    Multiplexing,
    /// Format 1b with channel selection.
    ChannelSelection,
    /// Format 3.
    Format3,
}

/// The parameters of higher layers.
#[derive(Clone, Debug)]
pub struct Config {
    /// The UL/DL configuration; `None` in FDD.
    pub tdd: Option<usize>,
    /// N_RB^DL.
    pub n_rb: usize,
    /// The uplink has the extended cyclic prefix.
    pub extended_cp: bool,
    /// The special subframe is excluded from the codebook of format 3.
    pub excludes_special: bool,
    /// The feedback mode.
    pub mode: Mode,
    /// The transport blocks that each serving cell's transmission mode supports.
    pub blocks: Vec<usize>,
    /// N_PUCCH^(1).
    pub n1_pucch_an: usize,
    /// `n1PUCCH-AN-CS-List`.
    pub cs_lists: [[usize; 4]; 2],
    /// `n3PUCCH-AN-List`.
    pub n3_list: [usize; 4],
    /// The resource of Table 9.2-2.
    pub sps_resource: usize,
    /// n_PUCCH,SRI^(1).
    pub sr_resource: usize,
    /// n_PUCCH^(2).
    pub csi_resource: usize,
    /// `simultaneousAckNackAndCQI`.
    pub simultaneous: bool,
    /// `simultaneousAckNackAndCQI-Format3-r11`.
    pub simultaneous_format3: bool,
}

/// A detected PDCCH.
#[derive(Clone, Copy, Debug)]
pub struct Pdcch {
    /// n_CCE, if the PDCCH is on the primary cell.
    pub n_cce: Option<usize>,
    /// V_DAI^DL, 1 to 4.
    pub dai: usize,
    /// The TPC field.
    pub tpc: usize,
}

/// A PDSCH in subframe n − k_m of serving cell c.
#[derive(Clone, Debug)]
pub struct Pdsch {
    /// The serving cell.
    pub c: usize,
    /// The index into K; 0 in FDD.
    pub m: usize,
    /// `None` for SPS.
    pub pdcch: Option<Pdcch>,
    /// 1 for each transport block that was decoded, else 0.
    pub acks: Vec<u8>,
}

/// Uplink subframe n.
#[derive(Clone, Debug)]
pub struct Subframe {
    /// Its number.
    pub n: usize,
    /// What the UE detected for it.
    pub received: Vec<Pdsch>,
    /// The SR, if the subframe is configured for one.
    pub sr: Option<bool>,
    /// The bits of the CSI report; 0 without one.
    pub csi_bits: usize,
}

/// What is sent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pucch {
    /// The format's name.
    pub format: &'static str,
    /// The resource index.
    pub resource: usize,
    /// The HARQ-ACK bits.
    pub ack: Vec<u8>,
    /// The SR bit of format 3.
    pub sr: Option<bool>,
    /// The bits of the CSI report; 0 without one.
    pub csi_bits: usize,
}

/// K of Table 10.1.3.1-1.
pub fn association_set(configuration: usize, n: usize) -> Vec<usize> {
    let table: Vec<Vec<String>> = rows(include_str!("tables/association.txt"));
    table[configuration][n].split(',').filter_map(|k| k.parse().ok()).collect()
}

/// Whether subframe `n` is a special subframe (TS 36.211 Table 4.2-2).
pub fn is_special(configuration: usize, n: usize) -> bool {
    n == 1 || n == 6 && [0, 1, 2, 6].contains(&configuration)
}

/// N_c of §10.1.3.1.
pub fn n_c(n_rb: usize, c: usize) -> usize {
    (n_rb as f64 * (12.0 * c as f64 - 4.0) / 36.0).floor().max(0.0) as usize
}

/// The PUCCH of `subframe`, if there is one.
pub fn pucch(config: &Config, subframe: &Subframe) -> Option<Pucch> {
    match (config.tdd, subframe.received.len()) {
        // §7.2.2: CSI yields to a positive SR.
        (_, 0) if subframe.sr == Some(true) => Some(format_1(config.sr_resource, vec![])),
        (_, 0) => (subframe.csi_bits > 0).then(|| format_2(config, subframe, vec![])),
        (None, _) => fdd::pucch(config, subframe),
        (Some(configuration), _) => tdd::pucch(config, configuration, subframe),
    }
}

fn format_1(resource: usize, ack: Vec<u8>) -> Pucch {
    Pucch { format: ["1", "1a", "1b"][ack.len()], resource, ack, sr: None, csi_bits: 0 }
}

fn format_2(config: &Config, subframe: &Subframe, ack: Vec<u8>) -> Pucch {
    let format = if config.extended_cp { "2" } else { ["2", "2a", "2b"][ack.len()] };
    Pucch { format, resource: config.csi_resource, ack, sr: None, csi_bits: subframe.csi_bits }
}

/// HARQ-ACK(j) with n_PUCCH,j^(1).
type Response = (&'static str, Option<usize>);

const DTX: Response = ("DTX", None);

fn word(ack: u8) -> &'static str {
    ["NACK", "ACK"][usize::from(ack)]
}

fn and(acks: &[u8]) -> u8 {
    acks.iter().product()
}

fn selected(table: &str, responses: &[Response]) -> Option<Pucch> {
    let (words, resources): (Vec<_>, Vec<_>) = responses.iter().copied().unzip();
    selected_among(table, &words, &resources)
}

fn selected_among(table: &str, words: &[&str], resources: &[Option<usize>]) -> Option<Pucch> {
    select(table, words).map(|(j, b)| format_1(resources[j].expect("the chosen resource is known"), b.to_vec()))
}

/// Table 10.1.2.2.1-1: the serving cell and the transport block of each HARQ-ACK(j).
fn blocks_of_responses(config: &Config) -> Vec<(usize, usize)> {
    match config.blocks[..] {
        [1, 1] => vec![(0, 0), (1, 0)],
        [2, 1] => vec![(0, 0), (0, 1), (1, 0)],
        [1, 2] => vec![(1, 0), (1, 1), (0, 0)],
        _ => vec![(0, 0), (0, 1), (1, 0), (1, 1)],
    }
}
