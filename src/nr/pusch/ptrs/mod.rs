//! The phase-tracking reference signal (TS 38.211 §6.4.1.2).

mod groups;
mod pattern;

pub(super) use self::groups::{Groups, MAX_GROUPS};
pub(super) use self::pattern::Pattern;
use super::Grant;
use crate::error::{Error, require};
use crate::signal::SymbolSet;

/// The phase-tracking reference signal of a PUSCH (TS 38.211 §6.4.1.2).
///
/// With CP-OFDM it takes subcarriers, and with transform precoding groups of samples before the DFT. The fields of the
/// other waveform must keep their defaults.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ptrs {
    /// L_PT-RS, the symbols from one to the next: 1, 2, or with CP-OFDM 4. At 2 or 4, a PUSCH of no more symbols has
    /// no PT-RS.
    pub time_density: u8,
    /// K_PT-RS, the PRBs from one to the next: 2 or 4.
    pub frequency_density: u8,
    /// `resourceElementOffset`, 0..=3.
    pub re_offset: u8,
    /// The layer whose DM-RS port PT-RS port 0 is associated with.
    pub layer: u8,
    /// The same for PT-RS port 1, if there is one.
    pub second_layer: Option<u8>,
    /// The power against one layer's data.
    pub boost: PtrsBoost,
    /// N_group^PT-RS, with transform precoding: 2, 4 or 8 (TS 38.214 Table 6.2.3.2-1).
    #[doc(alias = "sampleDensity")]
    pub groups: u8,
    /// N_samp^group, with transform precoding: 2 or 4, and 4 with 8 groups.
    pub samples_per_group: u8,
    /// N_ID (`nPUSCH-Identity`), with transform precoding: 0..=1007. `None` is the DM-RS's identity, or with its
    /// `low_papr_type2` the cell's.
    pub n_id: Option<u16>,
}

/// One port on the first layer, in every symbol and every second PRB, as when RRC gives no densities. With
/// transform precoding, two groups of two samples.
impl Default for Ptrs {
    fn default() -> Self {
        Self {
            time_density: 1,
            frequency_density: 2,
            re_offset: 0,
            layer: 0,
            second_layer: None,
            boost: PtrsBoost::NonCoherent,
            groups: 2,
            samples_per_group: 2,
            n_id: None,
        }
    }
}

/// The column of TS 38.214 Table 6.2.3.1-3 that sets the PT-RS's power. Q_p is the number of PT-RS ports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PtrsBoost {
    /// `ptrs-Power` "00", non-coherent or not codebook based: 3·Q_p − 3 dB.
    #[default]
    NonCoherent,
    /// `ptrs-Power` "00", partially coherent: 3·Q_p dB with four layers, else as non-coherent.
    PartialCoherent,
    /// `ptrs-Power` "01", or fully coherent: 0, 3, 4.77 or 6 dB for 1 to 4 layers.
    Full,
}

impl Ptrs {
    /// Refuses the other waveform's settings, and the DM-RS ports that have no PT-RS.
    fn check_common(&self, grant: &Grant) -> Result<(), Error> {
        const CLAUSE: &str = "TS 38.211 §6.4.1.2.2";
        let default = Self::default();
        if grant.transform_precoding {
            for (field, is_default) in [
                ("ptrs.frequency_density", self.frequency_density == default.frequency_density),
                ("ptrs.re_offset", self.re_offset == default.re_offset),
                ("ptrs.layer", self.layer == default.layer),
                ("ptrs.second_layer", self.second_layer.is_none()),
                ("ptrs.boost", self.boost == default.boost),
            ] {
                require(is_default, field, "has no meaning with transform precoding", CLAUSE)?;
            }
        } else {
            for (field, is_default) in [
                ("ptrs.groups", self.groups == default.groups),
                ("ptrs.samples_per_group", self.samples_per_group == default.samples_per_group),
                ("ptrs.n_id", self.n_id.is_none()),
            ] {
                require(is_default, field, "needs transform precoding", CLAUSE)?;
            }
        }
        let dmrs = &grant.dmrs;
        match (0..grant.layers.into()).find(|&layer| dmrs.port(layer).alternates_in_time) {
            Some(layer) => {
                let allowed = "0 to 3 with PT-RS, or 0 to 5 with type 2";
                Err(Error::not_allowed("dmrs.ports", dmrs.ports[layer], allowed, "TS 38.214 §6.2.2"))
            }
            None => Ok(()),
        }
    }

    /// The slot's symbols that carry it.
    fn symbols(&self, grant: &Grant, dmrs_symbols: SymbolSet) -> SymbolSet {
        // TS 38.214 §6.2.3.1: a PUSCH no longer than a period of 2 or 4 symbols has no PT-RS.
        let sent = self.time_density == 1 || grant.symbols.count > self.time_density;
        // Each DM-RS symbol restarts the count.
        let (mut symbols, mut due) = (SymbolSet::default(), usize::from(grant.symbols.start));
        for symbol in grant.symbols.range() {
            if sent && symbol == due && !dmrs_symbols.contains(symbol) {
                symbols = symbols | SymbolSet::of(&[symbol]);
            }
            if symbol == due || dmrs_symbols.contains(symbol) {
                due = symbol + usize::from(self.time_density);
            }
        }
        symbols
    }
}
