//! An uplink HARQ process.

use ulphy::nr::dci::{BetaOffsets, Kind, Occasion, Process, Transmission, Ue};
use ulphy::nr::pusch::Uci;
use ulphy::nr::{Carrier, SubcarrierSpacing};

pub use self::ulphy_nr_dci_kind::*;
use super::grant::{grant_of, whole_grant};
use crate::args::{call, create, free, read};
use crate::members::{narrow, narrow_all, optional, refuse};
use crate::*;

/// What one uplink HARQ process of NR remembers between transmissions. It holds no data. Give it the DCIs that have
/// its number; an RAR and the TC-RNTI go to process 0. A failure leaves it as it was.
#[derive(Debug, Default)]
pub struct ulphy_nr_dci_process(Process);

/// Where a DCI or an RAR was received, and what else only the stack knows of it.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_dci_occasion {
    /// The struct's size.
    pub size: u32,
    /// The system frame number, 0..=1023.
    pub frame: u32,
    /// The slot of the PDCCH in that frame, or the one in which an RAR's PDSCH ends.
    pub slot: u32,
    /// The spacing in kHz that `slot` counts in, which for an RAR is no less than the carrier's. Default `ULPHY_NONE`:
    /// the carrier's.
    pub spacing: u32,
    /// K2 of a PUSCH without UL-SCH, from the `reportSlotOffsetList`s of the triggered reports. Default `ULPHY_NONE`.
    pub report_slot_offset: u32,
    /// How many of `cce_crbs` count, 0..=6.
    pub cce_crbs_len: u32,
    /// The CRBs of the PDCCH's lowest CCE. With interlaces, they choose the RB set of a common search space's grant.
    pub cce_crbs: [u32; 6],
    /// With interlaces, the RB set that carried the PRACH that an RAR answers.
    pub prach_rb_set: u32,
}

growable!(ulphy_nr_dci_occasion, ulphy_nr_dci_occasion_init, last: prach_rb_set,
    spacing: ULPHY_NONE,
    report_slot_offset: ULPHY_NONE,
);

impl ulphy_nr_dci_occasion {
    fn convert<'a>(&self, cce_crbs: &'a mut [u16; 6]) -> Outcome<Occasion<'a>> {
        let mut occasion = Occasion::new(int!(self.frame), int!(self.slot));
        let spacing = optional!(self.spacing).map(SubcarrierSpacing::from_khz).transpose();
        occasion.spacing = spacing.map_err(|_| refuse("spacing", self.spacing, "but must be 15, 30, 60 or 120"))?;
        occasion.report_slot_offset = optional!(self.report_slot_offset);
        *cce_crbs = narrow_all("cce_crbs", self.cce_crbs)?;
        let counted = cce_crbs.get(..self.cce_crbs_len as usize);
        occasion.cce_crbs = counted.ok_or_else(|| refuse("cce_crbs_len", self.cce_crbs_len, "outside 0..=6"))?;
        occasion.prach_rb_set = int!(self.prach_rb_set);
        Ok(occasion)
    }
}

/// What an NR PUSCH carries.
#[repr(u32)]
pub enum ulphy_nr_dci_kind {
    /// A new transport block. The gNB clears the process's HARQ buffer.
    ULPHY_NR_DCI_NEW = 0,
    /// The process's transport block again.
    ULPHY_NR_DCI_RETRANSMISSION = 1,
    /// CSI and no transport block. The process stays as it was.
    ULPHY_NR_DCI_CSI_ONLY = 2,
}

/// What an NR HARQ process tells beside the grant and its repetition.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_dci_transmission {
    /// The struct's size.
    pub size: u32,
    /// A `ulphy_nr_dci_kind`.
    pub kind: u32,
    /// The system frame number of the grant's slot.
    pub frame: u32,
    /// The transport block size (TBS) in bits; 0 without a transport block.
    pub block_bits: u32,
    /// The SRS resources that the SRI names, with resource i in bit i; 0 without format 0_1.
    pub srs_resources: u32,
    /// The indices of β for HARQ-ACK of up to 2 bits, up to 11, and more.
    pub beta_offsets_ack: [u32; 3],
    /// Those for CSI part 1 of up to 11 bits, and more.
    pub beta_offsets_csi1: [u32; 2],
    /// The same for CSI part 2.
    pub beta_offsets_csi2: [u32; 2],
}

growable!(ulphy_nr_dci_transmission, ulphy_nr_dci_transmission_init, last: beta_offsets_csi2);

/// Allocates a process with an empty HARQ buffer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_dci_process_new(process: *mut *mut ulphy_nr_dci_process) -> ulphy_status {
    create("process", process, || Ok(ulphy_nr_dci_process::default()))
}

/// Frees a process.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_dci_process_free(process: *mut ulphy_nr_dci_process) {
    free(process);
}

/// Writes the `grant` that `dci` schedules, with its slot and without UCI. The transport block is new if the NDI has
/// toggled or the buffer is empty. If `repetition` gets more than one slot, pass it to `ulphy_nr_pusch_repeat`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_dci_process_on_dci(
    process: *mut ulphy_nr_dci_process,
    carrier: *const ulphy_nr_carrier,
    ue: *const ulphy_nr_dci_ue,
    occasion: *const ulphy_nr_dci_occasion,
    dci: *const ulphy_nr_dci,
    grant: *mut ulphy_nr_pusch_grant,
    repetition: *mut ulphy_nr_pusch_repetition,
    transmission: *mut ulphy_nr_dci_transmission,
) -> ulphy_status {
    schedule(process, (carrier, ue, occasion), (grant, repetition, transmission), |process, carrier, ue, occasion| {
        Ok(process.on_dci(carrier, ue, occasion, &read("dci", dci)?.convert()?)?)
    })
}

/// The same for an RAR grant, which is always new. `temporary_c_rnti` scrambles Msg3 and its retransmissions in
/// contention-based random access; without contention it is `ULPHY_NONE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_dci_process_on_rar(
    process: *mut ulphy_nr_dci_process,
    carrier: *const ulphy_nr_carrier,
    ue: *const ulphy_nr_dci_ue,
    occasion: *const ulphy_nr_dci_occasion,
    rar: *const ulphy_nr_rar_grant,
    temporary_c_rnti: u32,
    grant: *mut ulphy_nr_pusch_grant,
    repetition: *mut ulphy_nr_pusch_repetition,
    transmission: *mut ulphy_nr_dci_transmission,
) -> ulphy_status {
    schedule(process, (carrier, ue, occasion), (grant, repetition, transmission), |process, carrier, ue, occasion| {
        let (rar, rnti) = (read("rar", rar)?.convert()?, optional("temporary_c_rnti", temporary_c_rnti)?);
        Ok(process.on_rar(carrier, ue, occasion, &rar, rnti)?)
    })
}

/// Empties the HARQ buffer, as MAC does when it resets or has nothing to send.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_dci_process_flush(process: *mut ulphy_nr_dci_process) -> ulphy_status {
    call(|args| args.handle_mut("process", process).map(|process| process.0.flush()))
}

/// Gives `grant` these sizes of UCI, and the offsets β that `transmission` has for them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_dci_set_uci(
    transmission: *const ulphy_nr_dci_transmission,
    ack_bits: u32,
    csi1_bits: u32,
    csi2_bits: u32,
    grant: *mut ulphy_nr_pusch_grant,
) -> ulphy_status {
    call(|args| {
        let (from, grant, mut uci) = (read("transmission", transmission)?, whole_grant(args, grant)?, Uci::default());
        uci.ack_bits = narrow("ack_bits", ack_bits)?;
        (uci.csi1_bits, uci.csi2_bits) = (narrow("csi1_bits", csi1_bits)?, narrow("csi2_bits", csi2_bits)?);
        let offsets = BetaOffsets::new(
            narrow_all("beta_offsets_ack", from.beta_offsets_ack)?,
            narrow_all("beta_offsets_csi1", from.beta_offsets_csi1)?,
            narrow_all("beta_offsets_csi2", from.beta_offsets_csi2)?,
        );
        offsets.apply(&mut uci);
        let mut members = grant.read();
        members.set_uci(&uci);
        grant.write(members);
        Ok(())
    })
}

unsafe fn schedule(
    process: *mut ulphy_nr_dci_process,
    (carrier, ue, occasion): (*const ulphy_nr_carrier, *const ulphy_nr_dci_ue, *const ulphy_nr_dci_occasion),
    outputs: (*mut ulphy_nr_pusch_grant, *mut ulphy_nr_pusch_repetition, *mut ulphy_nr_dci_transmission),
    step: impl FnOnce(&mut Process, &Carrier, &Ue, &Occasion) -> Outcome<Transmission>,
) -> ulphy_status {
    call(|args| {
        let (process, grant) = (args.handle_mut("process", process)?, whole_grant(args, outputs.0)?);
        let (repetition, transmission) =
            (args.report("repetition", outputs.1)?, args.report("transmission", outputs.2)?);
        let (carrier, mut cce_crbs) = (read_carrier(carrier)?, [0; 6]);
        let (ue, occasion) = (read("ue", ue)?.convert(&carrier)?, read("occasion", occasion)?.convert(&mut cce_crbs)?);
        let sent = step(&mut process.0, &carrier, &ue, &occasion)?;

        grant.write(grant_of(&sent.grant));
        repetition.write(ulphy_nr_pusch_repetition {
            slots: sent.repetition.slots.into(),
            inter_slot_hopping: sent.repetition.inter_slot_hopping.into(),
            ..Default::default()
        });
        let kind = match sent.kind {
            Kind::New => ULPHY_NR_DCI_NEW,
            Kind::Retransmission => ULPHY_NR_DCI_RETRANSMISSION,
            _ => ULPHY_NR_DCI_CSI_ONLY,
        };
        transmission.write(ulphy_nr_dci_transmission {
            kind: kind as u32,
            frame: sent.frame.into(),
            block_bits: sent.block_bits,
            srs_resources: sent.srs_resources.into(),
            beta_offsets_ack: sent.beta_offsets.ack.map(u32::from),
            beta_offsets_csi1: sent.beta_offsets.csi1.map(u32::from),
            beta_offsets_csi2: sent.beta_offsets.csi2.map(u32::from),
            ..Default::default()
        });
        Ok(())
    })
}
