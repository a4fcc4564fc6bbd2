//! A synchronous uplink HARQ process (TS 36.321 §5.4.2; TS 36.213 §8.6).

use super::resources::Resources;
use super::{Addressing, Format0, Occasion, RarGrant, Ue};
use crate::error::{Error, require};
use crate::lte::Cell;
use crate::lte::pusch::{BlockSize, Codeword, Dmrs, Grant, Hopping, InitialTransmission, Mcs, McsTable, Plan, Ulsch};
use crate::signal::Modulation;

const MAC: &str = "TS 36.321 §5.4.2";
/// The RV that follows each RV in the sequence 0, 2, 3, 1.
const NEXT_RV: [u8; 4] = [2, 0, 3, 1];

/// What one uplink HARQ process remembers from one transmission to the next. It holds no data.
///
/// In each of the process's subframes, call one of [`on_dci`](Self::on_dci), [`on_rar`](Self::on_rar),
/// [`retransmit`](Self::retransmit) and [`skip`](Self::skip). A call that fails leaves the process as it was.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Process {
    block: Option<Block>,
}

/// What a PUSCH carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A new transport block. The eNB clears the process's HARQ buffer.
    New,
    /// The process's transport block again.
    Retransmission,
    /// Aperiodic CSI and no transport block. The process stays as it was.
    #[doc(alias = "CQI only")]
    CsiOnly,
}

/// A PUSCH that a process is to send.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transmission {
    /// The grant. Its `uci` is empty, for the caller to fill in.
    pub grant: Grant,
    /// What it carries.
    pub kind: Kind,
    /// The transport block size (TBS) in bits; 0 without a transport block.
    pub block_bits: u32,
    /// It carries an aperiodic CSI report.
    pub csi_report: bool,
    /// An RAR scheduled it, or it is a retransmission of Msg3. The UE then sends no SRS in this subframe.
    pub random_access: bool,
}

/// What scheduled a transport block's first transmission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    Dci,
    ContentionFree,
    Msg3 { temporary_c_rnti: u16 },
}

/// The transport block in the HARQ buffer, with its last transmission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Block {
    origin: Origin,
    /// The last NDI for the C-RNTI. An RAR has none.
    ndi: Option<bool>,
    /// With the size in bits and the initial transmission.
    ulsch: Ulsch,
    /// That of the latest I_MCS up to 28.
    modulation: Modulation,
    stored: StoredGrant,
    current_tx_nb: u8,
    /// N_SRS of the first transmission.
    initial_srs: bool,
}

impl Block {
    fn shorten_initial(&mut self) {
        if let (Some(initial), false) = (&mut self.ulsch.initial, self.initial_srs) {
            (initial.symbols, self.initial_srs) = (initial.symbols - 1, true);
        }
    }
}

/// What a non-adaptive retransmission keeps of the latest DCI or RAR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct StoredGrant {
    resources: Resources,
    cyclic_shift: u8,
    ifdma: bool,
}

/// The arguments that every call shares, once they are checked.
struct Context<'a> {
    cell: &'a Cell,
    ue: &'a Ue,
    occasion: &'a Occasion,
}

impl Process {
    /// A process with an empty HARQ buffer.
    pub const fn new() -> Self {
        Self { block: None }
    }

    /// The PUSCH that `dci` schedules in `occasion`.
    ///
    /// It is new if the NDI has toggled or the buffer is empty. Else it is an adaptive retransmission, which keeps the
    /// first transmission's TBS whatever its I_MCS and PRBs.
    pub fn on_dci(&mut self, cell: &Cell, ue: &Ue, occasion: &Occasion, dci: &Format0) -> Result<Transmission, Error> {
        let context = Context::new(cell, ue, occasion)?;
        let resources = dci.resources(cell.n_prb)?;
        require(ue.dmrs.ifdma || !dci.ifdma, "ifdma", "needs ul-DMRS-IFDMA", "TS 36.212 §5.3.3.1.1")?;
        let stored = StoredGrant { resources, cyclic_shift: dci.cyclic_shift, ifdma: dci.ifdma };
        if dci.is_csi_only(resources.allocation.prbs()) {
            return context.csi_only(&stored);
        }
        let table = ue.mcs_table(dci.addressing);
        let (mcs, rv) = (table.mcs(dci.mcs_index).ok(), table.redundancy_version(dci.mcs_index)?);
        let (mut block, mut sent) = match (self.resent_by(dci)?, mcs) {
            (Some(block), _) => {
                let modulation = mcs.map_or(block.modulation, |mcs| context.limited(mcs, block.origin).modulation);
                context.resend(Block { modulation, stored, ..block }, rv)?
            }
            (None, Some(mcs)) => context.send(Origin::Dci, stored, mcs)?,
            (None, None) => {
                let allowed = "at most 28 for a new transport block";
                return Err(Error::not_allowed("mcs_index", dci.mcs_index, allowed, "TS 36.213 §8.6.2"));
            }
        };
        block.ndi = Some(dci.ndi).filter(|_| dci.addressing != Addressing::TemporaryCRnti);
        sent.csi_report = dci.triggers_csi();
        self.block = Some(block);
        Ok(sent)
    }

    /// The PUSCH that `rar` schedules in `occasion`, which is always new.
    ///
    /// In contention-based random access, give the RAR's `temporary_c_rnti`: it scrambles Msg3 and its retransmissions.
    /// Without contention, give `None`.
    pub fn on_rar(
        &mut self,
        cell: &Cell,
        ue: &Ue,
        occasion: &Occasion,
        rar: &RarGrant,
        temporary_c_rnti: Option<u16>,
    ) -> Result<Transmission, Error> {
        let context = Context::new(cell, ue, occasion)?;
        let stored = StoredGrant { resources: rar.resources(cell.n_prb)?, cyclic_shift: 0, ifdma: false };
        let origin =
            temporary_c_rnti.map_or(Origin::ContentionFree, |temporary_c_rnti| Origin::Msg3 { temporary_c_rnti });
        let (block, sent) = context.send(origin, stored, McsTable::Qam64.mcs(rar.mcs_index)?)?;
        self.block = Some(block);
        Ok(Transmission { csi_report: rar.csi_request && origin == Origin::ContentionFree, ..sent })
    }

    /// A non-adaptive retransmission, after a NACK on the PHICH or within a TTI bundle: the last grant with the next RV
    /// of the sequence 0, 2, 3, 1.
    pub fn retransmit(&mut self, cell: &Cell, ue: &Ue, occasion: &Occasion) -> Result<Transmission, Error> {
        let context = Context::new(cell, ue, occasion)?;
        let block = self.block.ok_or(Error::conflict("process", "has no transport block to retransmit", MAC))?;
        let (block, sent) = context.resend(block, NEXT_RV[usize::from(block.ulsch.rv)])?;
        self.block = Some(block);
        Ok(sent)
    }

    /// Leaves the last symbol of `sent`, which this process has just given, to the SRS.
    ///
    /// It does what [`Occasion::srs`] does, for when that depends on the PRBs and so is not known beforehand.
    pub fn shorten(&mut self, sent: &mut Transmission) {
        if let (Some(block), Kind::New) = (&mut self.block, sent.kind) {
            block.shorten_initial();
        }
        sent.grant.srs = true;
    }

    /// Lets one of the process's subframes pass, after an ACK on the PHICH or in a measurement gap.
    ///
    /// CURRENT_TX_NB counts it, and so moves inter-subframe hopping on. The RV sequence does not.
    pub fn skip(&mut self) {
        if let Some(block) = &mut self.block {
            block.current_tx_nb = block.current_tx_nb.wrapping_add(1);
        }
    }

    /// Empties the HARQ buffer, as MAC does after the most transmissions allowed. The next DCI is then a new one.
    pub fn flush(&mut self) {
        self.block = None;
    }

    /// CURRENT_TX_NB, modulo 256: 0 after a first transmission. `None` if the buffer is empty.
    pub fn current_tx_nb(&self) -> Option<u8> {
        self.block.map(|block| block.current_tx_nb)
    }

    /// The transport block that `dci` asks for again, if it does not ask for a new one.
    fn resent_by(&self, dci: &Format0) -> Result<Option<Block>, Error> {
        let is_msg3 = matches!(self.block, Some(Block { origin: Origin::Msg3 { .. }, .. }));
        if dci.addressing == Addressing::TemporaryCRnti {
            require(is_msg3, "addressing", "can be the temporary C-RNTI only while the process holds Msg3", MAC)?;
            return Ok(self.block);
        }
        // After an RAR there is no NDI to compare with, and only a reserved I_MCS tells a retransmission.
        Ok(self.block.filter(|block| !is_msg3 && block.ndi.map_or(dci.mcs_index > 28, |ndi| ndi == dci.ndi)))
    }
}

impl<'a> Context<'a> {
    fn new(cell: &'a Cell, ue: &'a Ue, occasion: &'a Occasion) -> Result<Self, Error> {
        ue.validate()?;
        if !ue.duplex.is_uplink(occasion.subframe) {
            return Err(Error::not_allowed(
                "subframe",
                occasion.subframe,
                "an uplink subframe",
                "TS 36.211 Table 4.2-2",
            ));
        }
        Ok(Self { cell, ue, occasion })
    }

    fn limited(&self, mcs: Mcs, origin: Origin) -> Mcs {
        let is_bundled = self.ue.tti_bundling && origin == Origin::Dci;
        mcs.limited_to(if is_bundled { Modulation::Qpsk } else { self.ue.max_modulation })
    }

    fn send(&self, origin: Origin, stored: StoredGrant, mcs: Mcs) -> Result<(Block, Transmission), Error> {
        let random_access = origin != Origin::Dci;
        let mut grant = self.grant(origin, &stored, Codeword::new(self.limited(mcs, origin)), 0);
        grant.dmrs = self.dmrs(random_access, &stored);
        let plan = Plan::new(self.cell, &grant)?;
        let block_bits = plan.block_bits(0) as u32;
        let ulsch = Ulsch { mcs_index: mcs.index, ..Ulsch::new(BlockSize::Bits(block_bits)) };
        grant.codeword.ulsch = Some(ulsch);

        let initial = Some(InitialTransmission { prbs: plan.prbs(), symbols: plan.data_symbols() });
        let (ulsch, modulation) = (Ulsch { initial, ..ulsch }, grant.codeword.modulation);
        let block = Block { origin, ndi: None, ulsch, modulation, stored, current_tx_nb: 0, initial_srs: grant.srs };
        Ok((block, Transmission { grant, kind: Kind::New, block_bits, csi_report: false, random_access }))
    }

    fn resend(&self, mut block: Block, rv: u8) -> Result<(Block, Transmission), Error> {
        (block.ulsch.rv, block.current_tx_nb) = (rv, block.current_tx_nb.wrapping_add(1));
        let codeword = Codeword { ulsch: Some(block.ulsch), ..Codeword::control_only(block.modulation) };
        let grant = self.grant(block.origin, &block.stored, codeword, block.current_tx_nb);
        let block_bits = Plan::new(self.cell, &grant)?.block_bits(0) as u32;
        let random_access = matches!(block.origin, Origin::Msg3 { .. });
        Ok((block, Transmission { grant, kind: Kind::Retransmission, block_bits, csi_report: false, random_access }))
    }

    fn csi_only(&self, stored: &StoredGrant) -> Result<Transmission, Error> {
        let grant = self.grant(Origin::Dci, stored, Codeword::control_only(Modulation::Qpsk), 0);
        // The report's size is the caller's to give, and the planner needs one.
        let mut trial = grant;
        trial.uci.cqi_bits = 1;
        Plan::new(self.cell, &trial)?;
        Ok(Transmission { grant, kind: Kind::CsiOnly, block_bits: 0, csi_report: true, random_access: false })
    }

    fn grant(&self, origin: Origin, stored: &StoredGrant, codeword: Codeword, current_tx_nb: u8) -> Grant {
        let (ue, Occasion { frame, subframe, srs }) = (self.ue, *self.occasion);
        let hopping = stored.resources.hopping.map(|dci_field| Hopping {
            dci_field,
            mode: ue.hopping_mode,
            offset: ue.hopping_offset,
            n_sb: ue.hopping_n_sb,
            current_tx_nb,
            duplex: ue.duplex,
        });
        let (rnti, dmrs) = match origin {
            Origin::Msg3 { temporary_c_rnti } => (temporary_c_rnti, self.dmrs(true, stored)),
            _ => (ue.rnti, self.dmrs(false, stored)),
        };
        Grant { frame, subframe, srs, hopping, dmrs, ..Grant::new(rnti, stored.resources.allocation, codeword) }
    }

    fn dmrs(&self, is_random_access: bool, stored: &StoredGrant) -> Dmrs {
        Dmrs { dci_cyclic_shift: stored.cyclic_shift, ifdma: stored.ifdma, ..self.ue.dmrs(is_random_access) }
    }
}
