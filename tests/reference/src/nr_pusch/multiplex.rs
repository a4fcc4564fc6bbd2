//! Data and control multiplexing (TS 38.212 §6.2.7), with each set as a list.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Proposals, Undefined, ensure};

/// The subcarriers of each symbol, in ascending order.
pub type Sets = Vec<Vec<usize>>;

/// The REs that a PUSCH offers.
#[derive(Clone, Debug)]
pub struct Resources {
    /// Φ^UL-SCH.
    pub phi_ulsch: Sets,
    /// Whether each symbol carries DM-RS.
    pub is_dmrs: Vec<bool>,
    /// N_symb,hop(1), with frequency hopping.
    pub first_hop_symbols: Option<usize>,
    /// N_L · Q_m.
    pub bits_per_element: usize,
    /// The non-standard alternatives.
    pub proposals: Proposals,
}

/// What there is to multiplex.
#[derive(Clone, Copy, Debug, Default)]
pub struct Load {
    /// Whether UL-SCH is present.
    pub ulsch: bool,
    /// The information bits of HARQ-ACK and CG-UCI. CG-UCI has at least 7, and step 2A is step 2 by another name.
    pub o_ack: usize,
    /// G_rvd^ACK; it counts only with up to 2 bits of HARQ-ACK.
    pub g_rvd: usize,
    /// G^ACK.
    pub g_ack: usize,
    /// G^CSI-part1.
    pub g_csi1: usize,
    /// G^CSI-part2.
    pub g_csi2: usize,
}

/// A sequence of coded bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    /// g^UL-SCH.
    Ulsch,
    /// g^ACK.
    Ack,
    /// g^CSI-part1.
    Csi1,
    /// g^CSI-part2.
    Csi2,
}

/// The outcome of the procedure.
#[derive(Clone, Debug)]
pub struct Placement {
    /// G^UL-SCH.
    pub g_ulsch: usize,
    /// For each bit g_t, its stream and its index there.
    pub sources: Vec<(Stream, usize)>,
    /// Φ^rvd.
    pub phi_rvd: Sets,
}

impl Placement {
    /// g, from the streams in the order of [`Stream`].
    pub fn multiplex<T: Copy>(&self, streams: [&[T]; 4]) -> Vec<T> {
        self.sources.iter().map(|&(stream, m)| streams[stream as usize][m]).collect()
    }
}

impl Resources {
    /// Φ^UCI.
    pub fn phi_uci(&self) -> Sets {
        self.phi_ulsch
            .iter()
            .zip(&self.is_dmrs)
            .map(|(phi, &dmrs)| if dmrs && !self.proposals.uci_on_dmrs_symbols { Vec::new() } else { phi.clone() })
            .collect()
    }

    /// The sum of M_sc^UCI(l) over `symbols`.
    pub fn uci_elements(&self, symbols: Range<usize>) -> usize {
        symbols.filter(|&l| self.takes_uci(l)).map(|l| self.phi_ulsch[l].len()).sum()
    }

    fn takes_uci(&self, l: usize) -> bool {
        !self.is_dmrs[l] || self.proposals.uci_on_dmrs_symbols
    }

    /// The symbols of each hop.
    fn hops(&self) -> Vec<Range<usize>> {
        let all = 0..self.is_dmrs.len();
        match self.first_hop_symbols {
            Some(first) => vec![0..first, first..all.end],
            None => vec![all],
        }
    }

    /// The first symbol after the first set of consecutive DM-RS symbols among `symbols`.
    pub fn after_first_dmrs(&self, symbols: Range<usize>) -> usize {
        symbols.clone().skip_while(|&l| !self.is_dmrs[l]).find(|&l| self.takes_uci(l)).unwrap_or(symbols.end)
    }

    /// The first symbol without DM-RS among `symbols`.
    fn first_without_dmrs(&self, symbols: Range<usize>) -> usize {
        symbols.clone().find(|&l| self.takes_uci(l)).unwrap_or(symbols.end)
    }

    /// G(1) and G(2) of an even split; without hopping, G(1) = G.
    fn halves(&self, g: usize) -> [usize; 2] {
        let n = self.bits_per_element;
        if self.first_hop_symbols.is_some() { [n * (g / (2 * n)), n * g.div_ceil(2 * n)] } else { [g, 0] }
    }

    /// G_rvd^ACK(1) and G_rvd^ACK(2).
    pub(super) fn reserved_bits(&self, g_rvd: usize) -> [usize; 2] {
        let mut halves = self.halves(g_rvd);
        if self.proposals.whole_symbol_reservation {
            for (hop, g) in self.hops().into_iter().zip(&mut halves) {
                let l = self.after_first_dmrs(hop.clone());
                let mut whole = (l..=hop.end).map(|end| self.uci_elements(l..end) * self.bits_per_element);
                *g = whole.find(|bits| bits >= g).unwrap_or(*g);
            }
        }
        halves
    }

    /// G^ACK(i), G^CSI-part1(i) and G^CSI-part2(i).
    fn split(&self, load: &Load) -> Result<[[usize; 2]; 3], Undefined> {
        let halves = [load.g_ack, load.g_csi1, load.g_csi2].map(|g| self.halves(g));
        let (Some(first), false) = (self.first_hop_symbols, load.ulsch) else { return Ok(halves) };
        let minus = |a: usize, b: usize| a.checked_sub(b).ok_or("a hop's share is negative");
        // M_1, M_2 and M_3, each times N_L · Q_m.
        let [m1, m2, m3] = [0..first, first..self.is_dmrs.len(), self.after_first_dmrs(0..first)..first]
            .map(|symbols| self.uci_elements(symbols) * self.bits_per_element);

        let ack_1 = halves[0][0].min(m3);
        let ack = [ack_1, load.g_ack - ack_1];
        let csi1_1 = match (load.g_csi2, load.o_ack) {
            (0, _) => minus(m1, ack[0])?,
            (_, 3..) => halves[1][0].min(minus(m1, ack[0])?),
            _ => halves[1][0].min(minus(m1, self.reserved_bits(load.g_rvd)[0])?),
        };
        let csi1 = [csi1_1, minus(load.g_csi1, csi1_1)?];
        let csi2 = match (load.g_csi2, load.o_ack) {
            (0, _) => [0, 0],
            (_, 3..) => [minus(m1, ack[0] + csi1[0])?, minus(m2, ack[1] + csi1[1])?],
            _ => [minus(m1, csi1[0])?, minus(m2, csi1[1])?],
        };
        ensure(csi2[0] + csi2[1] == load.g_csi2, "CSI part 2 does not fill the PUSCH")?;
        Ok([ack, csi1, csi2])
    }

    /// The loop that steps 1, 2, 3 and 5 share: the REs (l, k) that `g` bits take of `sets`, from symbol `l` on.
    fn spread(&self, sets: &Sets, mut l: usize, g: usize) -> Result<Vec<(usize, usize)>, Undefined> {
        let n = self.bits_per_element;
        let (mut taken, mut m_count) = (Vec::new(), 0);
        while m_count < g {
            let phi = sets.get(l).ok_or("UCI runs past the last symbol")?;
            if !phi.is_empty() {
                let left = g - m_count;
                let (d, m_re) =
                    if left >= phi.len() * n { (1, phi.len()) } else { (phi.len() * n / left, left.div_ceil(n)) };
                for j in 0..m_re {
                    taken.push((l, phi[j * d]));
                    m_count += n;
                }
            }
            l += 1;
        }
        Ok(taken)
    }

    /// Step 1: Φ^rvd.
    pub(super) fn reserve(&self, g_rvd: usize) -> Result<Sets, Undefined> {
        let mut phi_rvd = vec![Vec::new(); self.is_dmrs.len()];
        for (hop, g) in self.hops().into_iter().zip(self.reserved_bits(g_rvd)) {
            for (l, k) in self.spread(&self.phi_uci(), self.after_first_dmrs(hop), g)? {
                if let Err(at) = phi_rvd[l].binary_search(&k) {
                    phi_rvd[l].insert(at, k);
                }
            }
        }
        Ok(phi_rvd)
    }

    /// Steps 1 to 6.
    pub fn place(&self, load: &Load) -> Result<Placement, Undefined> {
        let [g_ack, g_csi1, g_csi2] = self.split(load)?;
        // Without UCI, nothing depends on the reserved REs.
        let g_rvd = if load.o_ack <= 2 && load.g_ack + load.g_csi1 + load.g_csi2 > 0 { load.g_rvd } else { 0 };
        let phi_rvd = self.reserve(g_rvd)?;
        let mut state = State::new(self);
        if load.o_ack > 2 {
            for (hop, g) in self.hops().iter().zip(g_ack) {
                state.take(Stream::Ack, &self.spread(&state.phi_uci, self.after_first_dmrs(hop.clone()), g)?);
            }
        }
        for (hop, g) in self.hops().iter().zip(g_csi1) {
            let phi_temp = without(&state.phi_uci, &members(&phi_rvd));
            state.take(Stream::Csi1, &self.spread(&phi_temp, self.first_without_dmrs(hop.clone()), g)?);
        }
        for (hop, g) in self.hops().iter().zip(g_csi2) {
            state.take(Stream::Csi2, &self.spread(&state.phi_uci, self.first_without_dmrs(hop.clone()), g)?);
        }
        if load.ulsch {
            state.write(Stream::Ulsch, &members(&state.phi_ulsch));
        }
        if load.o_ack <= 2 {
            for (hop, g) in self.hops().iter().zip(g_ack) {
                let mut taken = self.spread(&phi_rvd, self.after_first_dmrs(hop.clone()), g)?;
                if self.proposals.whole_symbol_reservation {
                    taken = members(&phi_rvd).into_iter().filter(|&(l, _)| l >= hop.start).take(taken.len()).collect();
                }
                state.write(Stream::Ack, &taken);
            }
        }
        let mut sources = Vec::new();
        for element in members(&self.phi_ulsch) {
            let &(stream, m) = state.g_bar.get(&element).ok_or("an element is left without bits")?;
            sources.extend((0..self.bits_per_element).map(|v| (stream, m + v)));
        }
        Ok(Placement { g_ulsch: state.m_count[Stream::Ulsch as usize], sources, phi_rvd })
    }
}

/// The barred variables of the pseudo-code.
struct State {
    phi_ulsch: Sets,
    phi_uci: Sets,
    /// The source of ḡ_l,k,0.
    g_bar: BTreeMap<(usize, usize), (Stream, usize)>,
    /// m_count,all of each stream.
    m_count: [usize; 4],
    bits_per_element: usize,
}

impl State {
    fn new(resources: &Resources) -> Self {
        Self {
            phi_ulsch: resources.phi_ulsch.clone(),
            phi_uci: resources.phi_uci(),
            g_bar: BTreeMap::new(),
            m_count: [0; 4],
            bits_per_element: resources.bits_per_element,
        }
    }

    /// Puts the stream's next bits on `elements`.
    fn write(&mut self, stream: Stream, elements: &[(usize, usize)]) {
        for &element in elements {
            self.g_bar.insert(element, (stream, self.m_count[stream as usize]));
            self.m_count[stream as usize] += self.bits_per_element;
        }
    }

    /// Writes `elements` and removes them from both sets.
    fn take(&mut self, stream: Stream, elements: &[(usize, usize)]) {
        self.write(stream, elements);
        self.phi_uci = without(&self.phi_uci, elements);
        self.phi_ulsch = without(&self.phi_ulsch, elements);
    }
}

/// Each (l, k), in ascending order.
pub(super) fn members(sets: &Sets) -> Vec<(usize, usize)> {
    sets.iter().enumerate().flat_map(|(l, phi)| phi.iter().map(move |&k| (l, k))).collect()
}

/// `sets` less `elements`, which are in ascending order.
pub(super) fn without(sets: &Sets, elements: &[(usize, usize)]) -> Sets {
    let keep = |l, phi: &[usize]| phi.iter().copied().filter(|&k| elements.binary_search(&(l, k)).is_err()).collect();
    sets.iter().enumerate().map(|(l, phi)| keep(l, phi)).collect()
}
