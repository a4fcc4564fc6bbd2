//! Modulation and coding schemes (TS 38.214 §6.1.4.1).

use crate::error::{Error, check_range};
use crate::signal::Modulation;

/// A target code rate R, exact in 2048ths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CodeRate(u16);

impl CodeRate {
    /// R from the tables' figure R × 1024, which is whole or ends in .5, and lies between 0 and 1024.
    pub fn from_x1024(figure: f64) -> Result<Self, Error> {
        let halves = 2.0 * figure;
        if halves.fract() != 0.0 || !(1.0..2048.0).contains(&halves) {
            let allowed = "a multiple of 0.5 from 0.5 to 1023.5";
            return Err(Error::not_allowed("code_rate_x1024", figure as i64, allowed, "TS 38.214 §6.1.4.1"));
        }
        Ok(Self(halves as u16))
    }

    /// R × 1024.
    pub fn x1024(self) -> f64 {
        f64::from(self.0) / 2.0
    }

    /// R × 2048.
    pub const fn x2048(self) -> u16 {
        self.0
    }
}

/// A modulation and a target code rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mcs {
    /// The modulation.
    pub modulation: Modulation,
    /// The target code rate, which sets the TBS and chooses the LDPC base graph. A retransmission gives the
    /// first transmission's, whatever its own index says, since the graph stays (TS 38.212 §6.2.2).
    pub code_rate: CodeRate,
}

impl Mcs {
    /// Any pair, whether or not a table lists it.
    pub const fn new(modulation: Modulation, code_rate: CodeRate) -> Self {
        Self { modulation, code_rate }
    }
}

/// A table of modulation and coding schemes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum McsTable {
    /// Table 5.1.3.1-1, for CP-OFDM.
    #[default]
    Qam64,
    /// Table 5.1.3.1-2, with or without transform precoding.
    Qam256,
    /// Table 5.1.3.1-3, for CP-OFDM.
    Qam64LowSe,
    /// Table 6.1.4.1-1, for transform precoding.
    PrecodedQam64 {
        /// `tp-pi2BPSK`: the lowest entries take π/2-BPSK.
        pi2_bpsk: bool,
    },
    /// Table 6.1.4.1-2, for transform precoding.
    PrecodedQam64LowSe {
        /// `tp-pi2BPSK`: the lowest entries take π/2-BPSK.
        pi2_bpsk: bool,
    },
}

impl McsTable {
    /// The entry I_MCS = `index`, for a first transmission. The reserved entries have no rate and are refused.
    pub fn mcs(self, index: u8) -> Result<Mcs, Error> {
        let (entries, q) = self.entries();
        check_range("mcs.index", index, 0..=entries.len() as u8 - 1, CLAUSE)?;
        Ok(match entries[usize::from(index)] {
            (Q, rate) => Mcs::new(modulation_of(q), CodeRate(rate / u16::from(q))),
            (order, rate) => Mcs::new(modulation_of(order), CodeRate(rate)),
        })
    }

    /// The modulation of the entry I_MCS = `index`, reserved or not. Every retransmission joins it with the first
    /// transmission's code rate and TBS:
    ///
    /// ```
    /// use ulphy::nr::pusch::{Grant, Mcs, McsTable, Plan, Ulsch};
    /// use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing};
    ///
    /// let (carrier, table) = (Carrier::new(1, SubcarrierSpacing::Khz30, 51), McsTable::Qam64);
    /// let first = Plan::new(&carrier, &Grant::new(0x4601, Allocation::contiguous(0, 16), table.mcs(9)?))?;
    ///
    /// let mcs = Mcs::new(table.modulation(23)?, first.grant().mcs.code_rate);
    /// let mut again = Grant::new(0x4601, Allocation::contiguous(0, 5), mcs);
    /// let ulsch = again.ulsch.insert(Ulsch::default());
    /// (ulsch.block_bits, ulsch.rv) = (Some(first.block_bits() as u32), 2);
    /// assert_eq!(Plan::new(&carrier, &again)?.ldpc_graph(), first.ldpc_graph());
    /// # Ok::<(), ulphy::Error>(())
    /// ```
    pub fn modulation(self, index: u8) -> Result<Modulation, Error> {
        check_range("mcs.index", index, 0..=31, CLAUSE)?;
        let (entries, q) = self.entries();
        let reserved: &[u8] = match self {
            Self::Qam64 | Self::Qam64LowSe => &[2, 4, 6],
            Self::Qam256 => &[2, 4, 6, 8],
            Self::PrecodedQam64 { .. } | Self::PrecodedQam64LowSe { .. } => &[q, 2, 4, 6],
        };
        match usize::from(index).checked_sub(entries.len()) {
            Some(at) => Ok(modulation_of(reserved[at])),
            None => self.mcs(index).map(|mcs| mcs.modulation),
        }
    }

    /// The entries that have a rate, and q.
    fn entries(self) -> (&'static [(u8, u16)], u8) {
        match self {
            Self::Qam64 => (&QAM64, 2),
            Self::Qam256 => (&QAM256, 2),
            Self::Qam64LowSe => (&QAM64_LOW_SE, 2),
            Self::PrecodedQam64 { pi2_bpsk } => (&PRECODED_QAM64, 2 - u8::from(pi2_bpsk)),
            Self::PrecodedQam64LowSe { pi2_bpsk } => (&PRECODED_QAM64_LOW_SE, 2 - u8::from(pi2_bpsk)),
        }
    }
}

fn modulation_of(order: u8) -> Modulation {
    match order {
        1 => Modulation::Pi2Bpsk,
        2 => Modulation::Qpsk,
        4 => Modulation::Qam16,
        6 => Modulation::Qam64,
        _ => Modulation::Qam256,
    }
}

const CLAUSE: &str = "TS 38.214 §6.1.4.1";

/// Marks an entry whose order is q and whose rate is divided by q.
const Q: u8 = 0;

// Each entry is (Q_m, R × 2048).

/// Table 5.1.3.1-1.
#[rustfmt::skip]
const QAM64: [(u8, u16); 29] = [
    (2, 240), (2, 314), (2, 386), (2, 502), (2, 616), (2, 758), (2, 898), (2, 1052), (2, 1204), (2, 1358),
    (4, 680), (4, 756), (4, 868), (4, 980), (4, 1106), (4, 1232), (4, 1316), (6, 876), (6, 932), (6, 1034),
    (6, 1134), (6, 1232), (6, 1332), (6, 1438), (6, 1544), (6, 1644), (6, 1746), (6, 1820), (6, 1896),
];

/// Table 5.1.3.1-2.
#[rustfmt::skip]
const QAM256: [(u8, u16); 28] = [
    (2, 240), (2, 386), (2, 616), (2, 898), (2, 1204), (4, 756), (4, 868), (4, 980), (4, 1106), (4, 1232),
    (4, 1316), (6, 932), (6, 1034), (6, 1134), (6, 1232), (6, 1332), (6, 1438), (6, 1544), (6, 1644), (6, 1746),
    (8, 1365), (8, 1422), (8, 1508), (8, 1594), (8, 1682), (8, 1770), (8, 1833), (8, 1896),
];

/// Table 5.1.3.1-3.
#[rustfmt::skip]
const QAM64_LOW_SE: [(u8, u16); 29] = [
    (2, 60), (2, 80), (2, 100), (2, 128), (2, 156), (2, 198), (2, 240), (2, 314), (2, 386), (2, 502),
    (2, 616), (2, 758), (2, 898), (2, 1052), (2, 1204), (4, 680), (4, 756), (4, 868), (4, 980), (4, 1106),
    (4, 1232), (6, 876), (6, 932), (6, 1034), (6, 1134), (6, 1232), (6, 1332), (6, 1438), (6, 1544),
];

/// Table 6.1.4.1-1.
#[rustfmt::skip]
const PRECODED_QAM64: [(u8, u16); 28] = [
    (Q, 480), (Q, 628), (2, 386), (2, 502), (2, 616), (2, 758), (2, 898), (2, 1052), (2, 1204), (2, 1358),
    (4, 680), (4, 756), (4, 868), (4, 980), (4, 1106), (4, 1232), (4, 1316), (6, 932), (6, 1034), (6, 1134),
    (6, 1232), (6, 1332), (6, 1438), (6, 1544), (6, 1644), (6, 1746), (6, 1820), (6, 1896),
];

/// Table 6.1.4.1-2.
#[rustfmt::skip]
const PRECODED_QAM64_LOW_SE: [(u8, u16); 28] = [
    (Q, 120), (Q, 160), (Q, 200), (Q, 256), (Q, 312), (Q, 396), (2, 240), (2, 314), (2, 386), (2, 502),
    (2, 616), (2, 758), (2, 898), (2, 1052), (2, 1204), (2, 1358), (4, 756), (4, 868), (4, 980), (4, 1106),
    (4, 1232), (4, 1316), (4, 1398), (4, 1544), (6, 1134), (6, 1232), (6, 1332), (6, 1544),
];
