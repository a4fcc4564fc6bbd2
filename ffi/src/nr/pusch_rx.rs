//! The receiver of an NR PUSCH.

use ulphy::nr::pusch::{Receiver, Reception};

use crate::args::{call, create, free, ready};
use crate::members::narrow;
use crate::*;

/// The receiver of an NR PUSCH, with the transmission that it received last.
pub struct ulphy_nr_pusch_rx {
    pub(super) receiver: Lender<Receiver>,
    /// After a failure the receiver still holds the transmission before, which may be another user's.
    pub(super) is_current: bool,
}

impl ulphy_nr_pusch_rx {
    fn reception(&mut self) -> Outcome<Reception<'_>> {
        ready("rx", self.receiver.reception().filter(|_| self.is_current), NOT_RECEIVED)
    }
}

/// Builds a receiver. It reads the options `isa`, `antennas`, `max_layers` and `max_iterations`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_rx_new(
    carrier: *const ulphy_nr_carrier,
    options: *const ulphy_options,
    rx: *mut *mut ulphy_nr_pusch_rx,
) -> ulphy_status {
    create("rx", rx, || {
        let (carrier, (options, isa)) = (read_carrier(carrier)?, read_options(options)?);
        let mut receiver = Receiver::with_isa(&carrier, int!(options.antennas), int!(options.max_layers), isa)?;
        if let Some(iterations) = optional!(options.max_iterations) {
            receiver.set_max_iterations(iterations)?;
        }
        Ok(ulphy_nr_pusch_rx { receiver: Lender::new(receiver), is_current: false })
    })
}

/// Frees a receiver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_rx_free(rx: *mut ulphy_nr_pusch_rx) {
    free(rx);
}

/// Estimates the channel and demodulates. `grid` holds one slot for each antenna, at any gain. `measurements` may be
/// null. The UCI and data are then decoded on request and in any order, until the next receive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_receive(
    rx: *mut ulphy_nr_pusch_rx,
    plan: *const ulphy_nr_pusch_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    call(|args| {
        let rx = args.handle_mut("rx", rx)?;
        rx.is_current = false;
        let (plan, grid) = (ulphy_nr_pusch_plan::get(args, "plan", plan)?, args.input("grid", grid, grid_len)?);
        let measurements = args.optional_report("measurements", measurements)?;
        report_measurements(measurements, rx.receiver.receive(plan, grid)?.measurements(), false);
        rx.is_current = true;
        Ok(())
    })
}

/// Decodes the UCI type `control`: `ULPHY_ACK`, `ULPHY_CSI1` or `ULPHY_CSI2`. `bytes_len` is its payload size, rounded
/// up to whole bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_decode_control(
    rx: *mut ulphy_nr_pusch_rx,
    control: u32,
    bytes: *mut u8,
    bytes_len: usize,
    verdict: *mut ulphy_verdict,
) -> ulphy_status {
    call(|args| {
        let mut reception = args.handle_mut("rx", rx)?.reception()?;
        let (bytes, verdict) = (args.output("bytes", bytes, bytes_len)?, args.result("verdict", verdict)?);
        let found = choose!("control", control,
            ULPHY_ACK => reception.ack(bytes)?,
            ULPHY_CSI1 => reception.csi1(bytes)?,
            ULPHY_CSI2 => reception.csi2(bytes)?,
        );
        verdict.write(found.into());
        Ok(())
    })
}

/// Sets the size of CSI part 2, which follows from the decoded part 1. That moves the UL-SCH's REs, so decode the data
/// afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_set_csi2_bits(rx: *mut ulphy_nr_pusch_rx, bits: u32) -> ulphy_status {
    call(|args| Ok(args.handle_mut("rx", rx)?.reception()?.set_csi2_bits(narrow("bits", bits)?)?))
}

/// Decodes the CG-UCI; do so before the data. Unless the verdict is `ULPHY_FAILED`, it overwrites the members of
/// `grant` that CG-UCI carries: `rv`, the HARQ process, the NDI and the COT sharing information.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_decode_cg_uci(
    rx: *mut ulphy_nr_pusch_rx,
    grant: *mut ulphy_nr_pusch_grant,
    verdict: *mut ulphy_verdict,
) -> ulphy_status {
    call(|args| {
        let mut reception = args.handle_mut("rx", rx)?.reception()?;
        let (grant, verdict) = (args.report("grant", grant)?, args.result("verdict", verdict)?);
        let found = reception.read_cg_uci()?;
        let read = reception.plan().grant();
        if let (true, Some(cg_uci), Some(ulsch)) = (found != ulphy::Verdict::Failed, read.uci.cg_uci, read.ulsch) {
            grant.write(ulphy_nr_pusch_grant {
                rv: ulsch.rv.into(),
                cg_uci_harq_process: cg_uci.harq_process.into(),
                cg_uci_new_data: cg_uci.new_data.into(),
                cg_uci_cot_sharing: cg_uci.cot_sharing.into(),
                ..grant.read()
            });
        }
        verdict.write(found.into());
        Ok(())
    })
}

/// Decodes the transport block into `block_bits` / 8 bytes. Unless `harq` is null, this transmission's LLRs are
/// combined with those in the soft buffer and stored there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_decode_data(
    rx: *mut ulphy_nr_pusch_rx,
    harq: *mut ulphy_harq,
    data: *mut u8,
    data_len: usize,
    outcome: *mut ulphy_block_outcome,
) -> ulphy_status {
    call(|args| {
        let mut reception = args.handle_mut("rx", rx)?.reception()?;
        let (harq, data) = (optional_harq(args, harq)?, args.output("data", data, data_len)?);
        let outcome = args.report("outcome", outcome)?;
        outcome.write(reception.data(data, harq)?.into());
        Ok(())
    })
}

/// The first stage of `_decode_data`, for several threads: begins the transport block in `harq`, and gives its number
/// of `code_blocks`. Go on with `ulphy_decode_code_block` and `ulphy_finish_data`. Any other call on `rx` or `harq`
/// before that abandons it, so decode the UCI first. Clear `harq` beforehand unless this is a retransmission.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_begin_data(
    rx: *mut ulphy_nr_pusch_rx,
    harq: *mut ulphy_harq,
    code_blocks: *mut u32,
) -> ulphy_status {
    call(|args| {
        let (rx, harq) = (args.handle_mut("rx", rx)?, args.handle_mut("harq", harq)?);
        let (code_blocks, (receiver, loan)) = (args.result("code_blocks", code_blocks)?, rx.receiver.lend(0));
        let mut reception = ready("rx", receiver.reception().filter(|_| rx.is_current), NOT_RECEIVED)?;
        let reception = &mut reception;
        code_blocks
            .write(harq.0.begin(loan, Standard::Nr, Standard::Nr, |buffer| Ok(reception.transport_block(buffer)?))?);
        Ok(())
    })
}

/// Points `llrs` to the UL-SCH's G LLRs, descrambled and demultiplexed, in quarters of a nat. They are valid until the
/// next call on `rx`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_data_llrs(
    rx: *mut ulphy_nr_pusch_rx,
    llrs: *mut *const i8,
    llrs_len: *mut usize,
) -> ulphy_status {
    call(|args| {
        let mut reception = args.handle_mut("rx", rx)?.reception()?;
        report_llrs(args, reception.data_llrs()?, llrs, llrs_len)
    })
}
