//! How much UCI a resource of format 2, 3 or 4 holds at its maximum code rate (TS 38.213 §9.2.5.2).

use super::Resource;
use super::shape::Shape;
use crate::Error;
use crate::nr::{Carrier, uci};

/// A resource with all its PRBs. Without a maximum code rate, r is 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Capacity {
    symbols: usize,
    /// 100 · Q_m · r.
    centibits_per_symbol: usize,
    has_code_rate: bool,
}

impl Capacity {
    /// `carrier` is valid.
    pub fn new(carrier: &Carrier, resource: &Resource) -> Result<Self, Error> {
        let shape = Shape::new(carrier, resource)?;
        let order = shape.modulation.bits_per_symbol();
        Ok(Self {
            symbols: shape.coded_bits(shape.rated_prbs.iter().sum()) / order,
            centibits_per_symbol: order * shape.max_code_rate.map_or(100, |rate| rate.percent().into()),
            has_code_rate: shape.max_code_rate.is_some(),
        })
    }

    pub fn has_code_rate(self) -> bool {
        self.has_code_rate
    }

    /// The capacity in hundredths of a bit.
    pub fn centibits(self) -> usize {
        self.symbols * self.centibits_per_symbol
    }

    /// Whether two parts of these sizes fit with their CRCs.
    pub fn holds(self, parts: [usize; 2]) -> bool {
        parts.map(centibits).iter().sum::<usize>() <= self.centibits()
    }

    /// The same, where each part takes whole modulation symbols.
    pub fn holds_apart(self, parts: [usize; 2]) -> bool {
        parts.map(|bits| centibits(bits).div_ceil(self.centibits_per_symbol)).iter().sum::<usize>() <= self.symbols
    }
}

fn centibits(bits: usize) -> usize {
    100 * (bits + uci::crc_bits(bits))
}
