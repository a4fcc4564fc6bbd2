//! How the coded bits of formats 2 to 4 divide between the parts of CSI (TS 38.212 §6.3.1.4, §6.3.1.6).

use super::shape::Shape;
use crate::error::{Error, require};
use crate::nr::carrier::MAX_SYMBOLS;
use crate::nr::uci::{self, Coding};

const CLAUSE: &str = "TS 38.212 §6.3.1.4.1";

/// The coding of HARQ-ACK, SR and CSI part 1, and of any part 2.
#[derive(Clone, Copy, Debug)]
pub(super) struct Parts {
    pub first: Coding,
    pub second: Option<Coding>,
    /// The modulation symbols of one OFDM symbol, before spreading.
    pub per_symbol: usize,
    /// With two parts: for each symbol of the slot, how many of its leading modulation symbols belong to the first
    /// part.
    pub first_counts: [u8; MAX_SYMBOLS],
}

impl Parts {
    pub fn new(shape: &Shape, prbs: u16, first_bits: usize, second_bits: usize) -> Result<Self, Error> {
        let (total, order) = (shape.coded_bits(prbs), shape.modulation.bits_per_symbol());
        let per_symbol = total / (order * shape.uci_symbols.len());
        if second_bits == 0 {
            let first = Coding::new("uci", first_bits, total, shape.modulation)?;
            return Ok(Self { first, second: None, per_symbol, first_counts: [0; MAX_SYMBOLS] });
        }
        let rate = shape.max_code_rate.ok_or(Error::conflict("max_code_rate", "is needed with CSI part 2", CLAUSE))?;
        let first_symbols =
            (100 * (first_bits + uci::crc_bits(first_bits))).div_ceil(usize::from(rate.percent()) * order);
        require(first_symbols * order < total, "csi2", "gets no coded bits, since part 1 takes them all", CLAUSE)?;
        Ok(Self {
            first: Coding::new("uci", first_bits, first_symbols * order, shape.modulation)?,
            second: Some(Coding::new("csi2", second_bits, total - first_symbols * order, shape.modulation)?),
            per_symbol,
            first_counts: place_first(shape, per_symbol, first_symbols),
        })
    }
}

/// The first part fills the symbols nearest to the DM-RS, and shares the next nearest evenly. The sets of
/// Table 6.3.1.6-1 are the symbols at a distance of 1, 2 and 3.
fn place_first(shape: &Shape, per_symbol: usize, mut left: usize) -> [u8; MAX_SYMBOLS] {
    let distance = |symbol: usize| shape.dmrs.iter().map(|dmrs| dmrs.abs_diff(symbol)).min();
    let mut counts = [0; MAX_SYMBOLS];
    for set in 1..=3 {
        let members = || shape.uci_symbols.iter().filter(move |&symbol| distance(symbol) == Some(set));
        let size = members().count();
        let taken = left.min(size * per_symbol);
        for (rank, symbol) in members().enumerate() {
            counts[symbol] = (taken / size + usize::from(rank < taken % size)) as u8;
        }
        left -= taken;
    }
    counts
}
