//! The LTE PUSCH, from payload bits to the resource grid.

mod codebook;
mod config;
mod dmrs;
pub mod interleaver;
mod prbs;
mod symbols;
mod uci;

pub use config::{AulUci, Blocks, Codeword, Config, Control, Dmrs, Duration, Surplus, Transport};
use interleaver::{Interleaver, Mode, Streams};
use num_complex::Complex64;
pub use prbs::{Hopping, clusters};
use symbols::Symbols;
pub use uci::{Load, Share};

use crate::common::{Carried, Undefined, dft, ensure, is_dft_size, modulate, scramble};
use crate::lte_coding::{ack_encode, aul_uci_encode, cqi_encode, ulsch_encode};

/// A transmission that the specifications define.
pub struct Pusch {
    /// What was asked for.
    pub config: Config,
    /// The symbols of each UCI type.
    pub load: Load,
    /// The channel interleaver, whose rows are M_sc^PUSCH and whose columns are N_symb^PUSCH.
    pub matrix: Interleaver,
    symbols: Symbols,
    /// W.
    precoder: Option<Vec<Vec<Complex64>>>,
}

impl Pusch {
    /// Works out every size and position.
    pub fn new(config: Config) -> Result<Self, Undefined> {
        check_resources(&config)?;
        check_contents(&config)?;
        dmrs::check(&config)?;
        let symbols = Symbols::new(&config)?;
        let matrix = Interleaver { mode: mode(&config), rows: config.m_sc(), columns: symbols.data.len() };
        let load = uci::load(&config, &matrix)?;
        let precoder = config.precoding.map(|(p, index)| codebook::matrix(p, config.layers(), index)).transpose()?;
        Ok(Self { config, load, matrix, symbols, precoder })
    }

    /// G of codeword `q` (TS 36.212 §5.2.2.6, §5.2.2.6A).
    pub fn g(&self, q: usize) -> usize {
        let Codeword { qm, layers, .. } = self.config.codewords[q];
        layers * (self.matrix.columns * self.matrix.rows * qm - qm * self.cqi_symbols(q) - qm * self.load.ri.symbols)
    }

    /// Q′ of the CQI or the AUL-UCI in codeword `q`.
    fn cqi_symbols(&self, q: usize) -> usize {
        if q == self.load.x { self.load.cqi.symbols + self.load.aul_uci.symbols } else { 0 }
    }

    /// Codeword `q` after scrambling (TS 36.211 §5.3.1), from the bits of its transport block, HARQ-ACK, RI and CQI.
    ///
    /// The bits of an entry that the interleaver left empty are `None`.
    pub fn codeword(&self, q: usize, payload: [&[u8]; 4]) -> Vec<Option<u8>> {
        let config = &self.config;
        let width = config.codewords[q].qm * config.codewords[q].layers;
        let coded = self.encode(q, payload);
        let [data, ack, ri, cqi] = coded.each_ref().map(|bits| bits.chunks(width).collect::<Vec<&[u8]>>());
        let h = self.matrix.interleave(Streams { data: &data, cqi: &cqi, ri: &ri, ack: &ack });

        let n_rnti = if matches!(config.duration, Duration::Autonomous(_)) { 0 } else { config.rnti };
        let c_init = n_rnti * (1 << 14) + q * (1 << 13) + config.subframe * (1 << 9) + config.cell_id;
        let empty = vec![0; width];
        let b = h.iter().flat_map(|entry| entry.unwrap_or(&empty)).copied().collect();
        scramble(b, c_init as u32).into_iter().enumerate().map(|(i, bit)| h[i / width].map(|_| bit)).collect()
    }

    /// The coded bits of UL-SCH, HARQ-ACK, RI, and CQI or AUL-UCI, over all layers of codeword `q`.
    fn encode(&self, q: usize, [data, ack, ri, cqi]: [&[u8]; 4]) -> [Vec<u8>; 4] {
        let config = &self.config;
        let Codeword { qm, layers, block } = config.codewords[q];
        let on_each_layer = |bits: &[u8], share: Share, bundled| -> Vec<u8> {
            let coded = if bits.is_empty() { Vec::new() } else { ack_encode(bits, share.symbols, qm, bundled) };
            coded.chunks(qm).flat_map(|symbol| symbol.repeat(layers)).collect()
        };
        let e = layers * qm * self.cqi_symbols(q);
        [
            block.map_or(Vec::new(), |block| ulsch_encode(data, block.rv, qm, layers, self.g(q))),
            on_each_layer(ack, self.load.ack, config.control.bundled),
            on_each_layer(ri, self.load.ri, None),
            match config.duration {
                Duration::Autonomous(fields) => aul_uci_encode(&uci::aul_uci_bits(config, fields), e),
                _ => cqi_encode(cqi, e),
            },
        ]
    }

    /// The cell's subframe, by antenna port, symbol and subcarrier, with `None` where the PUSCH maps nothing
    /// (TS 36.211 §5.3.2 to §5.3.4).
    pub fn grid(&self, codewords: &[Vec<Option<u8>>]) -> Vec<Option<Complex64>> {
        let precode = |l, set: &[Complex64]| {
            if self.symbols.unsent.contains(&l) { vec![Complex64::ZERO; set.len()] } else { dft(set) }
        };
        let y = self.map(self.layers(codewords), precode, |lambda, slot| dmrs::values(&self.config, lambda, slot));
        self.precoder.as_ref().map(|w| codebook::precode(w, &y)).unwrap_or(y)
    }

    /// What each element of each layer carries, with the DFT left out.
    pub fn carried(&self) -> Vec<Option<Carried>> {
        let (config, load) = (&self.config, &self.load);
        let control = if matches!(config.duration, Duration::Autonomous(_)) { Carried::AulUci } else { Carried::Cqi };
        let mut layers = Vec::new();
        for (q, codeword) in config.codewords.iter().enumerate() {
            let h = self.matrix.interleave(Streams {
                data: &vec![Carried::Ulsch { reserved: false }; self.g(q) / (codeword.qm * codeword.layers)],
                cqi: &vec![control; self.cqi_symbols(q)],
                ri: &vec![Carried::Ri; load.ri.symbols],
                ack: &vec![Carried::Ack; load.ack.symbols],
            });
            layers.extend(vec![h.iter().map(|entry| entry.unwrap_or(Carried::Nothing)).collect(); codeword.layers]);
        }
        let send = |l, set: &[Carried]| {
            if self.symbols.unsent.contains(&l) { vec![Carried::Unsent; set.len()] } else { set.to_vec() }
        };
        self.map(layers, send, |_, _| vec![Carried::Dmrs; config.m_sc()])
    }

    /// Maps what `send` makes of each symbol of each layer, and the `dmrs` of each layer and slot.
    fn map<T: Clone>(
        &self,
        layers: Vec<Vec<T>>,
        send: impl Fn(usize, &[T]) -> Vec<T>,
        dmrs: impl Fn(usize, usize) -> Vec<T>,
    ) -> Vec<Option<T>> {
        let config = &self.config;
        let (n, width) = (config.slot_symbols(), 12 * config.cell_prbs);
        let mut grid = vec![None; config.layers() * 2 * n * width];
        for (lambda, x) in layers.into_iter().enumerate() {
            let mut map = |l: usize, z: Vec<T>| {
                for (k, value) in config.prbs(l / n).into_iter().flat_map(|prb| 12 * prb..12 * prb + 12).zip(z) {
                    grid[(lambda * 2 * n + l) * width + k] = Some(value);
                }
            };
            for (&l, set) in self.symbols.data.iter().zip(x.chunks(config.m_sc())) {
                map(l, send(l, set));
            }
            for &l in &self.symbols.dmrs {
                map(l, dmrs(lambda, l / n));
            }
        }
        grid
    }

    /// x of each layer (TS 36.211 §5.3.2, Table 5.3.2A.2-1). An empty entry gives zeros.
    fn layers(&self, codewords: &[Vec<Option<u8>>]) -> Vec<Vec<Complex64>> {
        let mut x = Vec::new();
        for (&Codeword { qm, layers, .. }, bits) in self.config.codewords.iter().zip(codewords) {
            let mut d = modulate(&bits.iter().map(|bit| bit.unwrap_or(0)).collect::<Vec<u8>>(), qm);
            for i in (0..d.len()).filter(|i| bits[i * qm].is_none()) {
                d[i] = Complex64::ZERO;
            }
            x.extend((0..layers).map(|j| (0..d.len() / layers).map(|i| d[layers * i + j]).collect()));
        }
        x
    }
}

fn mode(config: &Config) -> Mode {
    let extended_cp = config.extended_cp;
    match config.duration {
        Duration::Subframe | Duration::UpPts { .. } => Mode::Subframe { extended_cp },
        Duration::Slot { .. } => Mode::Slot { extended_cp },
        Duration::Subslot { number, pattern, scheduling } => {
            Mode::Subslot { number, pattern, scheduling, srs: config.srs && number == 5 }
        }
        Duration::Laa { partial_mode, late_start, .. } => Mode::Laa { partial_mode, late_start },
        Duration::Autonomous(_) => Mode::Autonomous,
    }
}

/// TS 36.211 §4 and §5.3.3, and TS 36.213 §8.1.
fn check_resources(config: &Config) -> Result<(), Undefined> {
    let laa = matches!(config.duration, Duration::Laa { .. } | Duration::Autonomous(_));
    if let Some(hopping) = &config.hopping {
        let Blocks::Contiguous { start, count, second_hop: None } = config.blocks else {
            return Err("only type 0 hops");
        };
        ensure(config.duration == Duration::Subframe, "hopping needs a whole subframe")?;
        (0..2).try_for_each(|slot| prbs::hopped(config, hopping, start..start + count, slot).map(drop))?;
    }
    match &config.blocks {
        Blocks::Clusters(sets) => {
            ensure(
                matches!(config.duration, Duration::Subframe | Duration::UpPts { .. }),
                "type 1 needs format 0 or 4",
            )?;
            ensure(prbs::are_clusters(config.cell_prbs, sets), "no combinatorial index gives these PRBs")?;
        }
        Blocks::Contiguous { second_hop, .. } => {
            ensure(!laa, "an LAA cell needs interlaces")?;
            ensure(second_hop.is_none() || config.duration == Duration::Subframe, "hopping needs a whole subframe")?;
        }
        Blocks::Interlaces(set) => {
            ensure(laa && [50, 100].contains(&config.cell_prbs), "interlaces need an LAA cell of 50 or 100 PRBs")?;
            ensure(set.iter().all(|&l| l < config.cell_prbs / 10), "the cell has no such interlace")?;
        }
    }
    ensure(is_dft_size(config.m_sc() / 12), "transform precoding has no such size")?;
    ensure([0, 1].iter().flat_map(|&slot| config.prbs(slot)).all(|prb| prb < config.cell_prbs), "a block is outside")?;
    let normal_only = laa || matches!(config.duration, Duration::Subslot { .. });
    ensure(!(normal_only && config.extended_cp), "this PUSCH needs the normal prefix")?;
    let special = [1, 6].contains(&config.subframe);
    ensure(special || !matches!(config.duration, Duration::UpPts { .. }), "UpPTS needs a special subframe")
}

/// TS 36.211 §5.3.1 and §5.3.2A, and TS 36.212 §5.2.2.8 and §5.2.4.
fn check_contents(config: &Config) -> Result<(), Undefined> {
    let layers: Vec<usize> = config.codewords.iter().map(|codeword| codeword.layers).collect();
    ensure(matches!(layers[..], [1] | [2] | [4] | [1, 1] | [1, 2] | [2, 2]), "there is no such layer mapping")?;
    let short = matches!(config.duration, Duration::Slot { .. } | Duration::Subslot { .. });
    ensure(!short || layers.len() == 1, "a slot or subslot has one codeword")?;
    ensure(short || layers != [4], "only a slot or subslot has one codeword on four layers")?;
    let has_two_ports = config.precoding.is_some_and(|(p, _)| p == 2);
    ensure(short || layers != [2] || !has_two_ports, "one codeword on several layers needs four ports")?;
    let autonomous = matches!(config.duration, Duration::Autonomous(_));
    ensure(!autonomous || config.control.bits == [0; 3], "AUL PUSCH carries no other control")?;
    let rv = |q: usize| config.codewords[q].block.map(|block| block.rv);
    ensure(!autonomous || rv(0) == rv(layers.len() - 1), "AUL-UCI has one redundancy version")?;
    ensure(config.control.bundled.is_none() || config.control.bits[0] <= 2, "bundling has 1 or 2 bits")?;
    if config.codewords.iter().any(|codeword| codeword.block.is_none()) {
        ensure(layers == [1] && config.control.bits[2] > 0, "control alone is CQI on one layer")?;
        let needs_data = matches!(config.duration, Duration::UpPts { .. } | Duration::Laa { partial_mode: 1, .. });
        ensure(!needs_data, "this PUSCH needs data")?;
    }
    Ok(())
}
