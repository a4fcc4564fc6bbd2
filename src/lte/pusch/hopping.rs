//! Frequency hopping (TS 36.213 §8.4, TS 36.211 §5.3.4).

use super::Grant;
use crate::error::{Error, check_range};
use crate::lte::{Cell, Duplex};
use crate::signal::{PrbRange, gold, riv};

const CLAUSE: &str = "TS 36.213 §8.4";
const PATTERN: &str = "TS 36.211 §5.3.4";
/// The greatest `pusch-HoppingOffset` of TS 36.331.
const MAX_OFFSET: u16 = 98;

/// PUSCH frequency hopping of type 1 or 2. The grant's allocation is then its RB_START and L_CRBs, and
/// [`Plan::lowest_prbs`](super::Plan::lowest_prbs) tells where each slot lies.
///
/// A grant is refused if its PRBs leave the hopping band, do not stay together, or are more than §8.4 allows.
///
/// ```
/// use ulphy::lte::Cell;
/// use ulphy::lte::pusch::{Allocation, Codeword, Grant, Hopping, HoppingMode, McsTable, Plan};
///
/// let mut hopping = Hopping::new(0b10);
/// (hopping.mode, hopping.offset) = (HoppingMode::IntraAndInterSubframe, 2);
/// let mut grant = Grant::new(70, Allocation::contiguous(3, 10), Codeword::new(McsTable::Qam64.mcs(5)?));
/// grant.hopping = Some(hopping);
/// assert_eq!(Plan::new(&Cell::new(1, 50), &grant)?.lowest_prbs(), [3, 27]);
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hopping {
    /// The hopping bits of the DCI or the RAR grant, as a number (TS 36.213 Table 8.4-2). All ones mean type 2: that is
    /// 1 in a cell of up to 49 PRBs, and 3 in a wider one.
    pub dci_field: u8,
    /// `hoppingMode`.
    pub mode: HoppingMode,
    /// N_RB^HO (`pusch-HoppingOffset`), 0..=98: the PRBs at the two edges together that lie outside the hopping band.
    pub offset: u8,
    /// N_sb (`n-SB`), the sub-bands of type 2, 1..=4.
    pub n_sb: u8,
    /// CURRENT_TX_NB of TS 36.321: 0 for a transport block's first transmission. It does not set the RV.
    pub current_tx_nb: u8,
    /// In TDD, the pattern of type 2 depends on the grant's `frame`.
    pub duplex: Duplex,
}

/// How often a PUSCH hops.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum HoppingMode {
    /// Both slots of a subframe have the same PRBs.
    #[default]
    InterSubframe,
    /// Each slot has its own.
    IntraAndInterSubframe,
}

impl Hopping {
    /// A first transmission in FDD, with inter-subframe hopping, no offset and one sub-band.
    pub const fn new(dci_field: u8) -> Self {
        Self { dci_field, mode: HoppingMode::InterSubframe, offset: 0, n_sb: 1, current_tx_nb: 0, duplex: Duplex::FDD }
    }

    /// N_UL_hop, the hopping bits in a cell of `n_prb` PRBs (TS 36.213 Table 8.4-1).
    pub const fn field_bits(n_prb: u16) -> u32 {
        if n_prb < 50 { 1 } else { 2 }
    }

    pub(super) fn is_type_2(&self, n_prb: u16) -> bool {
        self.dci_field == (1 << Self::field_bits(n_prb)) - 1
    }

    /// The lowest PRB in each slot of the `granted` PRBs, which lie in the cell.
    pub(super) fn starts(&self, cell: &Cell, grant: &Grant, granted: PrbRange) -> Result<[u16; 2], Error> {
        let (n_prb, hopping_bits) = (cell.n_prb, Self::field_bits(cell.n_prb));
        check_range("hopping.dci_field", self.dci_field, 0..=(1 << hopping_bits) - 1, CLAUSE)?;
        check_range("hopping.n_sb", self.n_sb, 1..=4, PATTERN)?;
        // 2^y: the hopping bits shorten the RIV.
        let rivs = 1 << (riv::bits(n_prb) - hopping_bits);
        check_range("prb.count", granted.count, 1..=rivs / n_prb, CLAUSE)?;
        match (self.is_type_2(n_prb), self.n_sb) {
            (false, _) => self.by_fixed_step(n_prb, granted),
            (true, 1) => self.by_mirroring(n_prb, granted),
            (true, _) => self.by_pattern(cell, grant, granted),
        }
    }

    /// The PRBs below the hopping band, ⌈N_RB^HO / 2⌉. The offset must leave `least` of `n_prb` PRBs.
    fn edge(&self, n_prb: u16, least: u16) -> Result<u16, Error> {
        check_range("hopping.offset", self.offset.into(), 0..=MAX_OFFSET.min((n_prb - least) & !1), CLAUSE)?;
        Ok(self.offset.div_ceil(2).into())
    }

    /// Type 1 (TS 36.213 §8.4.1).
    fn by_fixed_step(&self, n_prb: u16, granted: PrbRange) -> Result<[u16; 2], Error> {
        let edge = self.edge(n_prb, 2)?;
        let band = (n_prb & !1) - 2 * edge;
        let within = place_in_band(granted, edge, band, band)?;
        let step = match (Self::field_bits(n_prb), self.dci_field) {
            (2, 0b00) => band / 4,
            (2, 0b01) => band - band / 4,
            _ => band / 2,
        };
        let (hopped, has_hopped) = ((within + step) % band, self.alternation());
        if has_hopped[1] && hopped + granted.count > band {
            let allowed = "such that the second hop does not run past the hopping band";
            return Err(Error::not_allowed("prb.start", granted.start, allowed, "TS 36.213 §8.4.1"));
        }
        Ok(has_hopped.map(|has_hopped| edge + if has_hopped { hopped } else { within }))
    }

    /// Type 2 with one sub-band, which is the whole cell whatever the offset.
    fn by_mirroring(&self, n_prb: u16, PrbRange { start, count }: PrbRange) -> Result<[u16; 2], Error> {
        check_range("hopping.offset", self.offset.into(), 0..=MAX_OFFSET, CLAUSE)?;
        Ok(self.alternation().map(|is_mirrored| if is_mirrored { n_prb - start - count } else { start }))
    }

    /// Whether each slot takes the other of two places.
    fn alternation(&self) -> [bool; 2] {
        match self.mode {
            HoppingMode::InterSubframe => [self.current_tx_nb % 2 == 1; 2],
            HoppingMode::IntraAndInterSubframe => [false, true],
        }
    }

    /// Type 2 with several sub-bands.
    fn by_pattern(&self, cell: &Cell, grant: &Grant, granted: PrbRange) -> Result<[u16; 2], Error> {
        let n_sb = u16::from(self.n_sb);
        let edge = self.edge(cell.n_prb, n_sb)?;
        let width = (cell.n_prb - 2 * edge) / n_sb;
        let within = place_in_band(granted, edge, width * n_sb, width)?;
        // The PRBs may run on into the next sub-band.
        let (sub_band, place) = (within / width, within % width);
        let head = granted.count.min(width - place);
        let tail = granted.count - head;

        let frame = if self.duplex.is_tdd() { grant.frame % 4 } else { 0 };
        let pattern = Pattern::new(u32::from(frame) << 9 | u32::from(cell.id), n_sb);
        let start = |slot: usize| {
            let subframe = usize::from(grant.subframe);
            let (f_hop, is_mirrored) = pattern.at(match self.mode {
                HoppingMode::InterSubframe => subframe,
                HoppingMode::IntraAndInterSubframe => 2 * subframe + slot,
            });
            let lowest = |sub_band: u16, place: u16, len: u16| {
                edge + (sub_band + f_hop) % n_sb * width + if is_mirrored { width - place - len } else { place }
            };
            match [lowest(sub_band, place, head), lowest(sub_band + 1, 0, tail)] {
                [first, second] if tail == 0 || first + head == second => Ok(first),
                [first, second] if second + tail == first => Ok(second),
                _ => {
                    let allowed = "such that the PRBs stay together, as they do within one sub-band";
                    Err(Error::not_allowed("prb.start", granted.start, allowed, PATTERN))
                }
            }
        };
        Ok([start(0)?, start(1)?])
    }
}

/// Where `granted` starts in a band of `band` PRBs from `edge` on. It must lie in the band, and have at most `most`.
fn place_in_band(granted: PrbRange, edge: u16, band: u16, most: u16) -> Result<u16, Error> {
    check_range("prb.count", granted.count, 1..=most, CLAUSE)?;
    check_range("prb.start", granted.start, edge..=edge + band - granted.count, CLAUSE)?;
    Ok(granted.start - edge)
}

/// The pseudo-random hopping pattern of a frame, for two or more sub-bands.
struct Pattern {
    /// Ten bits of c(k) for each of the frame's 20 hops, ten hops to a word.
    words: [u128; 2],
    n_sb: u16,
}

impl Pattern {
    fn new(c_init: u32, n_sb: u16) -> Self {
        Self { words: [0, 100].map(|offset| gold::double_word(c_init, offset)), n_sb }
    }

    /// f_hop(i), and whether f_m(i) is 1.
    fn at(&self, i: usize) -> (u16, bool) {
        let bits = |i: usize| (self.words[i / 10] >> (i % 10 * 10)) as u16 & 0x3ff;
        let step = |draw: u16| match self.n_sb {
            2 => draw % 2,
            3 => draw % 2 + 1,
            _ => draw % 3 + 1,
        };
        ((0..=i).map(|i| step(bits(i) >> 1)).sum::<u16>() % self.n_sb, bits(i) & 1 == 1)
    }
}
