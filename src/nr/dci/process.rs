//! An uplink HARQ process (TS 38.321 §5.4.2, TS 38.214 §6.1.4.2).

use super::request::{Initial, Request};
use super::{BetaOffsets, Dci, Occasion, RarGrant, Rnti, Ue};
use crate::error::{Error, require};
use crate::nr::Carrier;
use crate::nr::pusch::Grant;
use crate::nr::repetition::Repetition;

/// What one uplink HARQ process remembers from one transmission to the next. It holds no data.
///
/// Give each DCI to the process that its HARQ process number names. An RAR, and a DCI for the TC-RNTI, go to process 0.
/// A call that fails leaves the process as it was.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Process {
    block: Option<Block>,
}

/// What a PUSCH carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A new transport block. The gNB clears the process's HARQ buffer.
    New,
    /// The process's transport block again.
    Retransmission,
    /// CSI and no transport block. The process stays as it was.
    CsiOnly,
}

/// A PUSCH that a process is to send.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transmission {
    /// The grant, with its slot. It has no UCI until [`Transmission::set_uci`] gives it some.
    pub grant: Grant,
    /// The system frame number of that slot.
    pub frame: u16,
    /// With more than one slot, pass it with the grant to [`Schedule::new`](crate::nr::repetition::Schedule::new).
    /// Its slots are consecutive, and none is omitted.
    pub repetition: Repetition,
    /// What it carries.
    pub kind: Kind,
    /// The transport block size (TBS) in bits; 0 without a transport block.
    pub block_bits: u32,
    /// The offsets that apply to its UCI.
    pub beta_offsets: BetaOffsets,
    /// The SRS resources that the SRI names, with resource i in bit i; 0 without format 0_1. With a codebook, the PUSCH
    /// has that resource's antenna ports. Without one, its layers have those resources' ports, in rising order.
    pub srs_resources: u8,
}

impl Transmission {
    /// Gives the grant these sizes of UCI, and the offsets β that go with them.
    pub fn set_uci(&mut self, ack_bits: u16, csi1_bits: u16, csi2_bits: u16) {
        let uci = &mut self.grant.uci;
        (uci.ack_bits, uci.csi1_bits, uci.csi2_bits) = (ack_bits, csi1_bits, csi2_bits);
        self.beta_offsets.apply(uci);
    }
}

/// The transport block in the HARQ buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Block {
    initial: Initial,
    /// The last NDI. An RAR has none.
    ndi: Option<bool>,
    /// If the block is Msg3: the TC-RNTI, and the RB set of the PRACH.
    msg3: Option<(u16, u8)>,
}

impl Block {
    /// That of a `first` transmission.
    fn new(request: &Request, first: &Transmission) -> Self {
        let (block_bits, code_rate) = (first.block_bits, first.grant.mcs.code_rate);
        Self { initial: Initial { block_bits, code_rate, mcs_index: request.mcs_index() }, ndi: None, msg3: None }
    }
}

impl Process {
    /// A process with an empty HARQ buffer.
    pub const fn new() -> Self {
        Self { block: None }
    }

    /// The PUSCH that `dci`, received in `occasion`, schedules on the carrier's active bandwidth part.
    ///
    /// It is new if the NDI has toggled or the buffer is empty. Else it is a retransmission, which keeps the first
    /// transmission's TBS and base graph whatever its I_MCS and resources.
    pub fn on_dci(
        &mut self,
        carrier: &Carrier,
        ue: &Ue,
        occasion: &Occasion,
        dci: &Dci,
    ) -> Result<Transmission, Error> {
        let request = Request::of_dci(carrier, ue, dci)?;
        if !dci.ulsch {
            return request.transmission(occasion, None, None);
        }
        let resent = self.resent_by(&request)?;
        let initial = resent.map(|block| block.initial);
        if let Some((rnti, prach_rb_set)) = resent.and_then(|block| block.msg3) {
            return request.transmission(&Occasion { prach_rb_set, ..*occasion }, initial, Some(rnti));
        }
        let sent = request.transmission(occasion, initial, None)?;
        self.block = Some(Block { ndi: Some(dci.ndi), ..resent.unwrap_or(Block::new(&request, &sent)) });
        Ok(sent)
    }

    /// The PUSCH that `rar`, received in `occasion`, schedules. It is always new.
    ///
    /// In contention-based random access, give the RAR's `temporary_c_rnti`: it scrambles Msg3 and its retransmissions.
    /// Without contention, give `None`.
    pub fn on_rar(
        &mut self,
        carrier: &Carrier,
        ue: &Ue,
        occasion: &Occasion,
        rar: &RarGrant,
        temporary_c_rnti: Option<u16>,
    ) -> Result<Transmission, Error> {
        let request = Request::of_rar(carrier, ue, rar)?;
        let sent = request.transmission(occasion, None, temporary_c_rnti)?;
        let msg3 = temporary_c_rnti.map(|rnti| (rnti, occasion.prach_rb_set));
        self.block = Some(Block { msg3, ..Block::new(&request, &sent) });
        Ok(sent)
    }

    /// Empties the HARQ buffer, as MAC does when it resets or has nothing to send. The next DCI is then a new one.
    pub fn flush(&mut self) {
        self.block = None;
    }

    /// The transport block that `request` asks for again, if it does not ask for a new one.
    fn resent_by(&self, request: &Request) -> Result<Option<Block>, Error> {
        let is_msg3 = self.block.is_some_and(|block| block.msg3.is_some());
        if request.dci.rnti == Rnti::TemporaryC {
            let rule = "can be the TC-RNTI only while the process holds Msg3";
            return require(is_msg3, "rnti", rule, "TS 38.321 §5.4.2.1").and(Ok(self.block));
        }
        // After an RAR there is no NDI to compare with, and only a reserved I_MCS tells a retransmission.
        let is_reserved = || request.mcs_table().mcs(request.mcs_index()).is_err();
        Ok(self.block.filter(|block| !is_msg3 && block.ndi.map_or_else(is_reserved, |ndi| ndi == request.dci.ndi)))
    }
}
