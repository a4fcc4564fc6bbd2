//! An NR carrier and its bandwidth part.

use crate::error::{Error, check_range, require};
use crate::receive::check_planes;
use crate::signal::{CyclicPrefix, Grid, PrbRange, SUBCARRIERS_PER_PRB};

/// The most PRBs that a carrier has.
pub(crate) const MAX_PRBS: usize = 275;
/// The most subcarriers that a carrier has.
pub(crate) const MAX_SUBCARRIERS: usize = SUBCARRIERS_PER_PRB * MAX_PRBS;
/// The most symbols that a slot has.
pub(crate) const MAX_SYMBOLS: usize = CyclicPrefix::Normal.symbols();
/// The most layers that one codeword takes.
pub(crate) const MAX_LAYERS: u8 = 4;
/// The greatest `offsetToCarrier`.
const MAX_START_CRB: u16 = 2199;

/// The subcarrier spacing Δf (TS 38.211 §4.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias("SCS", "numerology"))]
pub enum SubcarrierSpacing {
    /// 15 kHz, µ = 0.
    Khz15,
    /// 30 kHz, µ = 1.
    Khz30,
    /// 60 kHz, µ = 2.
    Khz60,
    /// 120 kHz, µ = 3.
    Khz120,
}

impl SubcarrierSpacing {
    /// The spacing of `khz` kilohertz.
    pub fn from_khz(khz: u32) -> Result<Self, Error> {
        let all = [Self::Khz15, Self::Khz30, Self::Khz60, Self::Khz120];
        let found = all.into_iter().find(|spacing| spacing.khz() == khz);
        found.ok_or(Error::not_allowed("carrier.scs_khz", khz, "15, 30, 60 or 120", "TS 38.211 §4.2"))
    }

    /// The numerology µ.
    pub const fn numerology(self) -> u32 {
        self as u32
    }

    /// The spacing in kilohertz.
    pub const fn khz(self) -> u32 {
        15 << self.numerology()
    }

    /// The slots in a 10 ms frame.
    pub const fn slots_per_frame(self) -> u16 {
        10 << self.numerology()
    }
}

/// An uplink carrier: what stays the same from slot to slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Carrier {
    /// N_ID^cell, 0..=1007. It stands in for each scrambling or hopping identity that a grant leaves out.
    #[doc(alias = "PCI")]
    pub cell_id: u16,
    /// The subcarrier spacing.
    pub spacing: SubcarrierSpacing,
    /// N_grid^size, the carrier's PRBs, 1..=275.
    pub n_prb: u16,
    /// The cyclic prefix; extended at 60 kHz only.
    pub cyclic_prefix: CyclicPrefix,
    /// N_grid^start (`offsetToCarrier`): the carrier's first CRB from point A, 0..=2199.
    pub start_crb: u16,
    /// The active bandwidth part, counted from the carrier's first PRB; `None` is the whole carrier.
    /// Grants count their PRBs from its start.
    pub bwp: Option<PrbRange>,
    /// `useInterlacePUCCH-PUSCH`: every PUCCH and PUSCH of the cell is interlaced. Without it, none is.
    pub interlaced: bool,
}

impl Carrier {
    /// A carrier that starts at point A, with the normal CP and one bandwidth part that spans it.
    pub const fn new(cell_id: u16, spacing: SubcarrierSpacing, n_prb: u16) -> Self {
        Self {
            cell_id,
            spacing,
            n_prb,
            cyclic_prefix: CyclicPrefix::Normal,
            start_crb: 0,
            bwp: None,
            interlaced: false,
        }
    }

    /// The symbols in a slot.
    pub const fn symbols(&self) -> usize {
        self.cyclic_prefix.symbols()
    }

    /// The subcarriers in a symbol.
    pub const fn subcarriers(&self) -> usize {
        SUBCARRIERS_PER_PRB * self.n_prb as usize
    }

    /// The active bandwidth part, counted from the carrier's first PRB.
    #[doc(alias = "BWP")]
    pub fn bandwidth_part(&self) -> PrbRange {
        self.bwp.unwrap_or(PrbRange::new(0, self.n_prb))
    }

    /// Allocates an empty grid for one slot of `layers` layers, antenna ports or receive antennas, 1..=8.
    pub fn grid(&self, layers: u8) -> Result<Grid, Error> {
        self.validate()?;
        check_planes(layers)?;
        Ok(Grid::new(layers.into(), self.symbols(), self.subcarriers()))
    }

    /// Checks every field. Constructors and planners do this themselves.
    pub fn validate(&self) -> Result<(), Error> {
        check_range("carrier.cell_id", self.cell_id, 0..=1007, "TS 38.211 §7.4.2.1")?;
        check_range("carrier.n_prb", self.n_prb, 1..=MAX_PRBS as u16, "TS 38.331 SCS-SpecificCarrier")?;
        check_range("carrier.start_crb", self.start_crb, 0..=MAX_START_CRB, "TS 38.331 SCS-SpecificCarrier")?;
        let prefix_exists = self.cyclic_prefix == CyclicPrefix::Normal || self.spacing == SubcarrierSpacing::Khz60;
        require(prefix_exists, "carrier.cp", "must be normal except at 60 kHz", "TS 38.211 §4.2")?;
        let bwp = self.bandwidth_part();
        check_range("carrier.bwp.start", bwp.start, 0..=self.n_prb - 1, "TS 38.211 §4.4.5")?;
        check_range("carrier.bwp.count", bwp.count, 1..=self.n_prb - bwp.start, "TS 38.211 §4.4.5")
    }

    /// Refuses a plan that was made for a carrier with another number of PRBs or another CP.
    pub(crate) fn check_same_grid(&self, planned: &Self) -> Result<(), Error> {
        const BUILT: &str = "the carrier given at construction";
        check_range("carrier.n_prb", planned.n_prb, self.n_prb..=self.n_prb, BUILT)?;
        require(planned.cyclic_prefix == self.cyclic_prefix, "carrier.cp", "must stay as it was", BUILT)
    }

    /// c_init of the data's scrambling (TS 38.211 §6.3.1.1, §6.3.2.5.1).
    pub(crate) fn scrambling_seed(&self, rnti: u16, n_id: Option<u16>) -> u32 {
        (u32::from(rnti) << 15) + u32::from(n_id.unwrap_or(self.cell_id))
    }

    /// c_init of a pseudo-random DM-RS, before n_SCID is added (TS 38.211 §6.4.1.1.1.1, §6.4.1.3.2.1).
    pub(crate) fn dmrs_seed(&self, slot: u16, symbol: usize, n_id: Option<u16>) -> u32 {
        let (time, n_id) = (self.symbols() * usize::from(slot) + symbol + 1, u32::from(n_id.unwrap_or(self.cell_id)));
        ((time as u32 * (2 * n_id + 1)) << 17).wrapping_add(2 * n_id) & 0x7fff_ffff
    }

    /// Refuses a slot number outside the frame.
    pub(crate) fn check_slot(&self, slot: u16) -> Result<(), Error> {
        check_range("slot", slot, 0..=self.spacing.slots_per_frame() - 1, "TS 38.211 §4.3.2")
    }
}

pub(crate) fn check_layers(field: &'static str, layers: u8) -> Result<(), Error> {
    check_range(field, layers, 1..=MAX_LAYERS, "TS 38.211 §6.3.1.3")
}
