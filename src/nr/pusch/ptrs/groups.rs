//! The PT-RS of transform precoding: groups of samples before the DFT (TS 38.211 §6.4.1.2.1.2, §6.4.1.2.2.2).
//!
//! β′ scales π/2-BPSK to the corners of the data's constellation, so each sample is a label of that constellation.

use std::array;
use std::ops::Range;

use super::Ptrs;
use crate::error::{Error, check_range, require};
use crate::nr::Carrier;
use crate::nr::pusch::Grant;
use crate::signal::{Modulation, SUBCARRIERS_PER_PRB, SymbolSet, gold};

const CLAUSE: &str = "TS 38.211 §6.4.1.2.2.2";
pub(crate) const MAX_GROUPS: usize = 8;

/// Where w(k′) is −1, by n_RNTI mod N_samp^group (Table 6.4.1.2.1.2-1), repeated over all the groups.
const COVERS: [u32; 4] = [0, 0xaaaa_aaaa, 0xcccc_cccc, 0x6666_6666];

/// Where a grant's PT-RS lies, and its values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Groups {
    /// The slot's symbols that carry it.
    pub symbols: SymbolSet,
    /// The first m of each group.
    starts: [u16; MAX_GROUPS],
    count: u8,
    samples: u8,
    /// Bit m′ is c(m′), inverted where w(k′) is −1.
    bits: u32,
}

impl Groups {
    pub fn new(
        ptrs: &Ptrs,
        carrier: &Carrier,
        grant: &Grant,
        prbs: usize,
        dmrs_symbols: SymbolSet,
    ) -> Result<Self, Error> {
        ptrs.check_common(grant)?;
        if ![1, 2].contains(&ptrs.time_density) {
            let allowed = "1 or 2 with transform precoding";
            return Err(Error::not_allowed("ptrs.time_density", ptrs.time_density, allowed, CLAUSE));
        }
        check_range("ptrs.n_id", ptrs.n_id.unwrap_or(0), 0..=1007, "TS 38.211 §6.4.1.2.1.2")?;
        let starts = starts(ptrs.groups, ptrs.samples_per_group, (SUBCARRIERS_PER_PRB * prbs) as u16)?;
        let symbols = ptrs.symbols(grant, dmrs_symbols);
        let n_id = ptrs.n_id.or(grant.dmrs.n_id.filter(|_| !grant.dmrs.low_papr_type2));
        let c_init = carrier.dmrs_seed(grant.slot, symbols.iter().next().unwrap_or(0), n_id);
        let bits = gold::word(c_init, 0) as u32 ^ COVERS[usize::from(grant.rnti % u16::from(ptrs.samples_per_group))];
        Ok(Self { symbols, starts, count: ptrs.groups, samples: ptrs.samples_per_group, bits })
    }

    /// The samples in a symbol that carries it: a multiple of 4.
    pub fn elements(&self) -> usize {
        usize::from(self.count * self.samples)
    }

    /// The indices m of each group, in rising order.
    pub fn places(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.starts[..self.count.into()]
            .iter()
            .map(|&start| start.into()..usize::from(start) + usize::from(self.samples))
    }

    /// The two bits that choose the quadrant of sample `m`, the `index`th of the PT-RS: its QPSK label.
    pub fn quadrant(&self, index: usize, m: usize) -> u8 {
        (0b11 * (self.bits >> index & 1) as u8) ^ (m % 2) as u8
    }

    /// Fills a symbol's labels before the DFT: the PT-RS, and `data` around it. Each group has an even size, so π/2-BPSK
    /// data keeps its rotation.
    pub fn insert(&self, modulation: Modulation, data: &[u8], out: &mut [u8]) {
        let outermost = u8::MAX >> (8 - modulation.bits_per_symbol()) & !0b11;
        let (mut done, mut index) = (0, 0);
        for group in self.places() {
            out[done..group.start].copy_from_slice(&data[done - index..group.start - index]);
            done = group.end;
            for m in group {
                let quadrant = self.quadrant(index, m);
                out[m] = if modulation == Modulation::Pi2Bpsk { quadrant >> 1 } else { outermost | quadrant };
                index += 1;
            }
        }
        out[done..].copy_from_slice(&data[done - index..]);
    }

    /// Moves what lies around the PT-RS to the front of `symbol`.
    pub fn gather_data<T: Copy>(&self, symbol: &mut [T]) {
        let (mut from, mut to, len) = (0, 0, symbol.len());
        for group in self.places().chain(std::iter::once(len..len)) {
            symbol.copy_within(from..group.start, to);
            (from, to) = (group.end, to + group.start - from);
        }
    }
}

/// Table 6.4.1.2.2.2-1, for M_sc^PUSCH = `width`.
fn starts(groups: u8, samples: u8, width: u16) -> Result<[u16; MAX_GROUPS], Error> {
    const TABLE: &str = "TS 38.211 Table 6.4.1.2.2.2-1";
    match (groups, samples) {
        (2 | 4, 2 | 4) | (8, 4) => {}
        (2 | 4, _) => return Err(Error::not_allowed("ptrs.samples_per_group", samples, "2 or 4", TABLE)),
        (8, _) => return Err(Error::not_allowed("ptrs.samples_per_group", samples, "4 with 8 groups", TABLE)),
        _ => return Err(Error::not_allowed("ptrs.groups", groups, "2, 4 or 8", TABLE)),
    }
    require(
        u16::from(groups * samples) < width,
        "ptrs.groups",
        "have more samples than the PRBs have subcarriers",
        TABLE,
    )?;
    let groups = u16::from(groups);
    Ok(array::from_fn(|group| match (group as u16, samples) {
        (group, _) if group >= groups => 0,
        (group, 2) => (2 * group + 1) * width / (2 * groups) - 1,
        (0, _) => 0,
        (group, _) if group == groups - 1 => width - 4,
        (group, _) => group * width / groups + width / (2 * groups) - 2,
    }))
}
