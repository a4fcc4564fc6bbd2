//! The NR PUSCH, from payload bits to the resource grid.

mod codebook;
mod config;
mod dmrs;
mod interlace;
pub mod multiplex;
mod precoded_ptrs;
mod ptrs;
mod rbg;
mod size;
pub mod tables;
mod uci;

pub use codebook::precoding_matrix;
pub use config::{CgUci, Coherence, Config, Dmrs, PrecodedPtrs, Proposals, Ptrs, Transport};
pub use interlace::interlaced_prbs;
use multiplex::{Load, Placement, Resources, Stream};
use num_complex::Complex64;
pub use rbg::resource_block_groups;
pub use size::{mcs, tbs, tbs_lbrm};

pub use crate::common::Undefined;
use crate::common::{Carried, dft, ensure, is_dft_size, modulate, scramble};
use crate::nr_coding::{Ulsch, uci_encode, ulsch_encode, ulsch_sum_kr};

/// A transmission that the specifications define.
pub struct Pusch {
    /// A, or 0 without UL-SCH.
    pub block_bits: usize,
    /// The coded bits of each type of UCI.
    pub load: Load,
    /// Where each coded bit goes.
    pub placement: Placement,
    config: Config,
    resources: Resources,
    dmrs_symbols: Vec<(usize, usize)>,
    ptrs: Vec<ptrs::Element>,
    /// W, for codebook-based transmission.
    w: Option<Vec<Vec<Complex64>>>,
}

impl Pusch {
    /// Works out every size and position.
    pub fn new(config: &Config) -> Result<Self, Undefined> {
        check_allocation(config)?;
        dmrs::check(config)?;
        let dmrs_symbols = dmrs::symbols(config)?;
        let is_dmrs: Vec<bool> =
            (0..config.symbols).map(|l| dmrs_symbols.iter().any(|(l_bar, l_prime)| l_bar + l_prime == l)).collect();
        let mut ptrs = ptrs::elements(config, &is_dmrs)?;
        ptrs.extend(precoded_ptrs::elements(config, &is_dmrs)?);
        let matrix = |(ports, tpmi)| precoding_matrix(ports, config.layers, config.transform_precoding, tpmi);
        let w = config.precoding.map(matrix).transpose()?;
        ensure(c_init(config) < 1 << 31, "c_init has 31 bits")?;
        let resources = resources(config, is_dmrs, &ptrs);
        ensure(resources.phi_ulsch.iter().any(|phi| !phi.is_empty()), "reference signals take every element")?;

        let (mut block_bits, mut sum_kr) = (0, None);
        if let Some(transport) = &config.ulsch {
            block_bits = block_size(config, transport, dmrs_symbols.len())?;
            sum_kr = Some(
                ulsch_sum_kr(block_bits, &coding(config, transport))
                    .ok_or("the transport block does not split evenly")?,
            );
            ensure(sum_kr != Some(0), "no code block is sent")?;
            if config.proposals.sizes_without_filler {
                sum_kr = sum_kr.map(|sum| without_filler(sum, block_bits, config, transport));
            }
            let n_ref = transport.tbs_lbrm.map(|tbs| 3 * tbs / (2 * code_blocks(block_bits, config.rate_x2048)));
            ensure(n_ref != Some(0), "the limited buffer is empty")?;
        }
        let load = uci::load(config, &resources, sum_kr)?;
        let placement = resources.place(&load)?;
        Ok(Self { block_bits, load, placement, config: config.clone(), resources, dmrs_symbols, ptrs, w })
    }

    /// The scrambled codeword (TS 38.211 §6.3.1.1), from the bits of UL-SCH, HARQ-ACK and CSI parts 1 and 2.
    pub fn codeword(&self, [data, ack, csi1, csi2]: [&[u8]; 4]) -> Vec<u8> {
        let (config, load) = (&self.config, &self.load);
        // TS 38.212 §6.3.2.1.4.
        let mut ack = [&config.cg_uci.as_ref().map(CgUci::bits).unwrap_or_default(), ack].concat();
        ack.resize(load.o_ack, 0);
        let encode = |bits: &[u8], e| if bits.is_empty() { Vec::new() } else { uci_encode(bits, e, config.qm) };
        let data =
            config.ulsch.as_ref().map(|ulsch| ulsch_encode(data, &coding(config, ulsch), self.placement.g_ulsch));
        let b = self.placement.multiplex([
            &data.unwrap_or_default(),
            &encode(&ack, load.g_ack),
            &encode(csi1, load.g_csi1),
            &encode(csi2, load.g_csi2),
        ]);
        scramble(b, c_init(config) as u32)
    }

    /// The carrier's slot, by antenna port, symbol and subcarrier, with `None` outside the allocation
    /// (TS 38.211 §6.3.1.2 to §6.3.1.7).
    pub fn grid(&self, codeword: &[u8]) -> Vec<Option<Complex64>> {
        let y = self.layers(codeword);
        let Some(w) = &self.w else { return y };
        let len = y.len() / self.config.layers;
        let z = |row: &[Complex64], i: usize| (0..row.len()).map(|j| Some(row[j] * y[j * len + i]?)).sum();
        w.iter().flat_map(|row| (0..len).map(move |i| z(row, i))).collect()
    }

    /// The same by layer, before precoding.
    fn layers(&self, codeword: &[u8]) -> Vec<Option<Complex64>> {
        let config = &self.config;
        let (m_sc, width) = (12 * config.prbs(), 12 * config.carrier_prbs);
        let at = |j, l, k| self.at(j, l, k);
        let d = modulate(codeword, config.qm);
        let mut grid = vec![None; config.layers * config.slot_symbols * width];
        for j in 0..config.layers {
            for l in 0..config.symbols {
                (0..m_sc).for_each(|k| grid[at(j, l, k)] = Some(Complex64::ZERO));
            }
            let x: Vec<Complex64> = (0..d.len() / config.layers).map(|i| d[config.layers * i + j]).collect();
            for ((l, k), value) in multiplex::members(&self.resources.phi_ulsch).into_iter().zip(x) {
                grid[at(j, l, k)] = Some(value);
            }
            for &(l_bar, l_prime) in &self.dmrs_symbols {
                for (k, value) in dmrs::values(config, j, (l_bar, l_prime)) {
                    grid[at(j, l_bar + l_prime, k)] = Some(value);
                }
            }
        }
        for element in &self.ptrs {
            grid[at(element.layer, element.l, element.k)] = Some(element.value);
        }
        for l in (0..config.symbols).filter(|&l| config.transform_precoding && !self.resources.is_dmrs[l]) {
            let x_tilde: Vec<Complex64> = (0..m_sc).filter_map(|i| grid[at(0, l, i)]).collect();
            dft(&x_tilde).into_iter().enumerate().for_each(|(k, value)| grid[at(0, l, k)] = Some(value));
        }
        grid
    }

    /// What each RE of each layer carries.
    pub fn carried(&self) -> Vec<Option<Carried>> {
        let config = &self.config;
        let mut grid = vec![None; config.layers * config.slot_symbols * 12 * config.carrier_prbs];
        for j in 0..config.layers {
            for l in 0..config.symbols {
                (0..12 * config.prbs()).for_each(|k| grid[self.at(j, l, k)] = Some(Carried::Nothing));
            }
            for (i, (l, k)) in multiplex::members(&self.resources.phi_ulsch).into_iter().enumerate() {
                let reserved = self.placement.phi_rvd[l].binary_search(&k).is_ok();
                let (stream, _) = self.placement.sources[(config.layers * i + j) * config.qm];
                grid[self.at(j, l, k)] = Some(match (stream, &config.cg_uci) {
                    (Stream::Ulsch, _) => Carried::Ulsch { reserved },
                    (Stream::Ack, None) => Carried::Ack,
                    (Stream::Ack, Some(cg_uci)) => Carried::CgUci { with_ack: self.load.o_ack > cg_uci.bits().len() },
                    (Stream::Csi1, _) => Carried::Csi1,
                    (Stream::Csi2, _) => Carried::Csi2 { reserved },
                });
            }
            for l in self.dmrs_symbols.iter().map(|(l_bar, l_prime)| l_bar + l_prime) {
                for (k, _) in dmrs::elements(config, j, l) {
                    grid[self.at(j, l, k)] = Some(Carried::Dmrs);
                }
            }
        }
        for element in &self.ptrs {
            grid[self.at(element.layer, element.l, element.k)] = Some(Carried::Ptrs);
        }
        grid
    }

    /// The index in the grid of layer `j` and the PUSCH's symbol `l` and subcarrier `k`.
    fn at(&self, j: usize, l: usize, k: usize) -> usize {
        let config = &self.config;
        let row = j * config.slot_symbols + config.start_symbol + l;
        row * 12 * config.carrier_prbs + config.subcarrier(l, k) - 12 * config.carrier_start
    }
}

/// c_init of the scrambling (TS 38.211 §6.3.1.1).
fn c_init(config: &Config) -> usize {
    match config.rapid {
        Some(n_rapid) => config.rnti * (1 << 16) + n_rapid * (1 << 10) + config.n_id,
        None => config.rnti * (1 << 15) + config.n_id,
    }
}

/// TS 38.214 Table 6.1.2.1-1, and TS 38.211 §6.3.1.2 and §6.3.1.4.
fn check_allocation(config: &Config) -> Result<(), Undefined> {
    ensure(config.start_symbol + config.symbols <= config.slot_symbols, "the PUSCH leaves the slot")?;
    ensure(!config.mapping_a || (config.start_symbol == 0 && config.symbols >= 4), "S and L do not suit type A")?;
    if !config.transform_precoding {
        return ensure(config.qm > 1, "pi/2-BPSK needs transform precoding");
    }
    ensure(is_dft_size(config.prbs()), "transform precoding has no such size")?;
    ensure(config.layers == 1, "transform precoding has one layer")
}

/// The REs that no reference signal takes (TS 38.211 §6.3.1.6).
fn resources(config: &Config, is_dmrs: Vec<bool>, ptrs: &[ptrs::Element]) -> Resources {
    let without_data = dmrs::subcarriers_without_data(config);
    let dmrs = is_dmrs.iter().map(|&dmrs| if dmrs { without_data.clone() } else { Vec::new() }).collect();
    let mut taken = multiplex::members(&dmrs);
    taken.extend(ptrs.iter().map(|element| (element.l, element.k)));
    taken.sort_unstable();
    Resources {
        phi_ulsch: multiplex::without(&vec![(0..12 * config.prbs()).collect(); config.symbols], &taken),
        is_dmrs,
        first_hop_symbols: config.first_hop_symbols(),
        bits_per_element: config.layers * config.qm,
        proposals: config.proposals,
    }
}

/// A (TS 38.214 §6.1.4.2).
fn block_size(config: &Config, transport: &Transport, dmrs_symbols: usize) -> Result<usize, Undefined> {
    if let Some(bits) = transport.block_bits {
        return Ok(bits);
    }
    let n_dmrs = dmrs_symbols * dmrs::subcarriers_without_data(config).len() / config.prbs();
    let per_prb = (12 * config.symbols).saturating_sub(n_dmrs + transport.overhead);
    ensure(per_prb > 0, "the overhead takes every element")?;
    Ok(tbs(per_prb.min(156) * config.prbs(), config.rate_x2048, config.qm, config.layers))
}

/// C (TS 38.212 §5.2.2). Only a transport block above 3824 bits splits, so R alone chooses its base graph.
fn code_blocks(a: usize, rate_x2048: usize) -> usize {
    let k_cb = if 4 * rate_x2048 <= 2048 { 3840 } else { 8448 };
    if a <= 3824 { 1 } else { (a + 24).div_ceil(if a + 24 <= k_cb { k_cb } else { k_cb - 24 }) }
}

/// `sum_kr` with K' in place of each K_r (TS 38.212 §5.2.2).
fn without_filler(sum_kr: usize, a: usize, config: &Config, transport: &Transport) -> usize {
    let c = code_blocks(a, config.rate_x2048);
    let b_prime = a + if a > 3824 { 24 } else { 16 } + if c > 1 { 24 * c } else { 0 };
    let of_all_blocks = ulsch_sum_kr(a, &Ulsch { cbg: None, ..coding(config, transport) }).unwrap();
    b_prime * sum_kr / of_all_blocks
}

fn coding(config: &Config, transport: &Transport) -> Ulsch {
    let cbg = transport.cbg.map(|(n, field)| (n, (0..n).rev().map(|bit| (field >> bit & 1) as u8).collect()));
    let (rate_x2048, qm, layers) = (config.rate_x2048 as u32, config.qm, config.layers);
    Ulsch { rate_x2048, qm, layers, rv: transport.rv, tbs_lbrm: transport.tbs_lbrm, cbg }
}
