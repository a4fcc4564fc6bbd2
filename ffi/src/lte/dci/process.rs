//! An uplink HARQ process.

use ulphy::lte::Cell;
use ulphy::lte::dci::{Kind, Occasion, Process, Transmission, Ue};
use ulphy::lte::pusch::{Allocation, HoppingMode};

pub use self::ulphy_lte_dci_kind::*;
use crate::args::{call, create, free, read, ready};
use crate::lte::allocation::grant_with_clusters;
use crate::members::{optional, or_none};
use crate::*;

/// What one synchronous uplink HARQ process of LTE remembers between transmissions. It holds no data. In each of its
/// subframes, call one of `_on_dci`, `_on_rar`, `_retransmit` and `_skip`. A failure leaves it as it was.
#[derive(Debug, Default)]
pub struct ulphy_lte_dci_process {
    process: Process,
    /// What `_shorten` acts on.
    last: Option<Transmission>,
}

/// What an LTE PUSCH carries.
#[repr(u32)]
pub enum ulphy_lte_dci_kind {
    /// A new transport block. The eNB clears the process's HARQ buffer.
    ULPHY_LTE_DCI_NEW = 0,
    /// The process's transport block again.
    ULPHY_LTE_DCI_RETRANSMISSION = 1,
    /// Aperiodic CSI and no transport block. The process stays as it was.
    ULPHY_LTE_DCI_CSI_ONLY = 2,
}

/// What a HARQ process tells beside the grant.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_dci_transmission {
    /// The struct's size.
    pub size: u32,
    /// A `ulphy_lte_dci_kind`.
    pub kind: u32,
    /// The transport block size (TBS) in bits; 0 without a transport block.
    pub block_bits: u32,
    /// Flag: the PUSCH carries an aperiodic CSI report.
    pub csi_report: u32,
    /// Flag: an RAR scheduled it, or it is a retransmission of Msg3. The UE then sends no SRS in this subframe.
    pub random_access: u32,
}

growable!(ulphy_lte_dci_transmission, ulphy_lte_dci_transmission_init, last: random_access);

/// Allocates a process with an empty HARQ buffer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_dci_process_new(process: *mut *mut ulphy_lte_dci_process) -> ulphy_status {
    create("process", process, || Ok(ulphy_lte_dci_process::default()))
}

/// Frees a process.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_dci_process_free(process: *mut ulphy_lte_dci_process) {
    free(process);
}

/// Writes the `grant` that `dci` schedules in `occasion`, with the defaults in its members for UCI. The transport block
/// is new if the NDI has toggled or the buffer is empty. `transmission` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_dci_process_on_dci(
    process: *mut ulphy_lte_dci_process,
    cell: *const ulphy_lte_cell,
    ue: *const ulphy_lte_dci_ue,
    occasion: *const ulphy_lte_dci_occasion,
    dci: *const ulphy_lte_dci_format0,
    grant: *mut ulphy_lte_pusch_grant,
    transmission: *mut ulphy_lte_dci_transmission,
) -> ulphy_status {
    schedule(process, cell, ue, occasion, grant, transmission, |process, cell, ue, occasion| {
        Ok(process.on_dci(cell, ue, occasion, &read("dci", dci)?.convert()?)?)
    })
}

/// The same for an RAR grant, which is always new. `temporary_c_rnti` scrambles Msg3 and its retransmissions in
/// contention-based random access; without contention it is `ULPHY_NONE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_dci_process_on_rar(
    process: *mut ulphy_lte_dci_process,
    cell: *const ulphy_lte_cell,
    ue: *const ulphy_lte_dci_ue,
    occasion: *const ulphy_lte_dci_occasion,
    rar: *const ulphy_lte_rar_grant,
    temporary_c_rnti: u32,
    grant: *mut ulphy_lte_pusch_grant,
    transmission: *mut ulphy_lte_dci_transmission,
) -> ulphy_status {
    schedule(process, cell, ue, occasion, grant, transmission, |process, cell, ue, occasion| {
        let rar = read("rar", rar)?.convert()?;
        Ok(process.on_rar(cell, ue, occasion, &rar, optional("temporary_c_rnti", temporary_c_rnti)?)?)
    })
}

/// The same for a non-adaptive retransmission, after a NACK on the PHICH or within a TTI bundle: the last grant with
/// the next RV of the sequence 0, 2, 3, 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_dci_process_retransmit(
    process: *mut ulphy_lte_dci_process,
    cell: *const ulphy_lte_cell,
    ue: *const ulphy_lte_dci_ue,
    occasion: *const ulphy_lte_dci_occasion,
    grant: *mut ulphy_lte_pusch_grant,
    transmission: *mut ulphy_lte_dci_transmission,
) -> ulphy_status {
    schedule(process, cell, ue, occasion, grant, transmission, |process, cell, ue, occasion| {
        Ok(process.retransmit(cell, ue, occasion)?)
    })
}

/// Sets `srs` in the `grant` that the process has just written, and has the process remember it. It does what the
/// occasion's `srs` does, for when that depends on the PRBs and so is not known beforehand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_dci_process_shorten(
    process: *mut ulphy_lte_dci_process,
    grant: *mut ulphy_lte_pusch_grant,
) -> ulphy_status {
    call(|args| {
        let (handle, grant) = (args.handle_mut("process", process)?, args.report("grant", grant)?);
        handle.process.shorten(ready("process", handle.last.as_mut(), "has given no grant for this subframe")?);
        grant.write(ulphy_lte_pusch_grant { srs: 1, ..grant.read() });
        Ok(())
    })
}

/// Lets one of the process's subframes pass, after an ACK on the PHICH or in a measurement gap. CURRENT_TX_NB counts
/// it, and the RV sequence does not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_dci_process_skip(process: *mut ulphy_lte_dci_process) -> ulphy_status {
    stay_silent(process, Process::skip)
}

/// Empties the HARQ buffer, as MAC does after the most transmissions allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_dci_process_flush(process: *mut ulphy_lte_dci_process) -> ulphy_status {
    stay_silent(process, Process::flush)
}

/// Gives CURRENT_TX_NB modulo 256, which is 0 after a first transmission; or `ULPHY_NONE` if the buffer is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_dci_process_current_tx_nb(
    process: *const ulphy_lte_dci_process,
    current_tx_nb: *mut u32,
) -> ulphy_status {
    call(|args| {
        let count = args.handle("process", process)?.process.current_tx_nb();
        args.result("current_tx_nb", current_tx_nb)?.write(or_none(count));
        Ok(())
    })
}

unsafe fn stay_silent(process: *mut ulphy_lte_dci_process, step: fn(&mut Process)) -> ulphy_status {
    call(|args| {
        let handle = args.handle_mut("process", process)?;
        step(&mut handle.process);
        handle.last = None;
        Ok(())
    })
}

unsafe fn schedule(
    process: *mut ulphy_lte_dci_process,
    cell: *const ulphy_lte_cell,
    ue: *const ulphy_lte_dci_ue,
    occasion: *const ulphy_lte_dci_occasion,
    grant: *mut ulphy_lte_pusch_grant,
    transmission: *mut ulphy_lte_dci_transmission,
    step: impl FnOnce(&mut Process, &Cell, &Ue, &Occasion) -> Outcome<Transmission>,
) -> ulphy_status {
    call(|args| {
        let (handle, grant) = (args.handle_mut("process", process)?, grant_with_clusters(args, grant)?);
        let transmission = args.optional_report("transmission", transmission)?;
        let (ue, occasion) = (read("ue", ue)?.convert()?, read("occasion", occasion)?.convert()?);
        let sent = *handle.last.insert(step(&mut handle.process, &read_cell(cell)?, &ue, &occasion)?);
        grant.write(grant_of(&sent));
        if let Some(transmission) = transmission {
            let kind = match sent.kind {
                Kind::New => ULPHY_LTE_DCI_NEW,
                Kind::Retransmission => ULPHY_LTE_DCI_RETRANSMISSION,
                _ => ULPHY_LTE_DCI_CSI_ONLY,
            };
            transmission.write(ulphy_lte_dci_transmission {
                kind: kind as u32,
                block_bits: sent.block_bits,
                csi_report: sent.csi_report.into(),
                random_access: sent.random_access.into(),
                ..Default::default()
            });
        }
        Ok(())
    })
}

/// The members that a process can set: those of one codeword on one layer, over a whole subframe.
fn grant_of(sent: &Transmission) -> ulphy_lte_pusch_grant {
    let (from, dmrs) = (&sent.grant, &sent.grant.dmrs);
    let mut to = ulphy_lte_pusch_grant {
        frame: from.frame.into(),
        subframe: from.subframe.into(),
        rnti: from.rnti.into(),
        srs: from.srs.into(),
        ulsch: from.codeword.ulsch.is_some().into(),
        modulation: from.codeword.modulation.bits_per_symbol() as u32,
        dmrs_cyclic_shift: dmrs.cyclic_shift.into(),
        dmrs_dci_cyclic_shift: dmrs.dci_cyclic_shift.into(),
        dmrs_delta_ss: dmrs.delta_ss.into(),
        dmrs_group_hopping: dmrs.group_hopping.into(),
        dmrs_sequence_hopping: dmrs.sequence_hopping.into(),
        dmrs_cover_code: dmrs.cover_code.into(),
        dmrs_ifdma: dmrs.ifdma.into(),
        dmrs_n_id: or_none(dmrs.n_id),
        dmrs_shift_n_id: or_none(dmrs.shift_n_id),
        ..Default::default()
    };
    if let Allocation::Contiguous { start, count, .. } = from.allocation {
        (to.prb_start, to.prb_count) = (start.into(), count.into());
    }
    to.set_clusters(from.allocation);
    if let Some(hopping) = from.hopping {
        to.hopping_dci_field = hopping.dci_field.into();
        to.hopping_mode = match hopping.mode {
            HoppingMode::InterSubframe => ULPHY_LTE_HOPPING_INTER_SUBFRAME,
            HoppingMode::IntraAndInterSubframe => ULPHY_LTE_HOPPING_INTRA_AND_INTER_SUBFRAME,
        } as u32;
        (to.hopping_offset, to.hopping_n_sb) = (hopping.offset.into(), hopping.n_sb.into());
        (to.hopping_current_tx_nb, to.tdd_config) =
            (hopping.current_tx_nb.into(), or_none(hopping.duplex.tdd_config()));
    }
    if let Some(ulsch) = from.codeword.ulsch {
        (to.block_bits, to.mcs_index, to.rv) = (sent.block_bits, ulsch.mcs_index.into(), ulsch.rv.into());
        if let Some(initial) = ulsch.initial {
            (to.initial_prbs, to.initial_symbols) = (initial.prbs.into(), initial.symbols.into());
        }
    }
    to
}
