//! The receiver of an LTE PUSCH.

use ulphy::lte::pusch::{Plan, Receiver, Reception, Timing};

use crate::args::{Args, call, create, free, ready};
use crate::members::narrow;
use crate::*;

/// The receiver of an LTE PUSCH, with the transmission that it received last.
pub struct ulphy_lte_pusch_rx {
    pub(super) receiver: Lender<Receiver>,
    /// After a failure the receiver still holds the transmission before, which may be another user's.
    pub(super) is_current: bool,
}

impl ulphy_lte_pusch_rx {
    fn reception(&mut self) -> Outcome<Reception<'_>> {
        ready("rx", self.receiver.reception().filter(|_| self.is_current), NOT_RECEIVED)
    }
}

/// Builds a receiver. It reads the options `isa`, `antennas`, `max_layers` and `max_iterations`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_rx_new(
    cell: *const ulphy_lte_cell,
    options: *const ulphy_options,
    rx: *mut *mut ulphy_lte_pusch_rx,
) -> ulphy_status {
    create("rx", rx, || {
        let (cell, (options, isa)) = (read_cell(cell)?, read_options(options)?);
        let mut receiver = Receiver::with_isa(&cell, int!(options.antennas), int!(options.max_layers), isa)?;
        if let Some(iterations) = optional!(options.max_iterations) {
            receiver.set_max_iterations(iterations)?;
        }
        Ok(ulphy_lte_pusch_rx { receiver: Lender::new(receiver), is_current: false })
    })
}

/// Frees a receiver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_rx_free(rx: *mut ulphy_lte_pusch_rx) {
    free(rx);
}

unsafe fn receive(
    rx: *mut ulphy_lte_pusch_rx,
    plan: *const ulphy_lte_pusch_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    measurements: *mut ulphy_measurements,
    method: impl for<'a> FnOnce(&mut Args, &'a mut Receiver, &Plan, &[ulphy_cf32]) -> Outcome<Reception<'a>>,
) -> ulphy_status {
    call(|args| {
        let rx = args.handle_mut("rx", rx)?;
        rx.is_current = false;
        let (plan, grid) = (ulphy_lte_pusch_plan::get(args, "plan", plan)?, args.input("grid", grid, grid_len)?);
        let measurements = args.optional_report("measurements", measurements)?;
        let reception = method(args, &mut rx.receiver, plan, grid)?;
        report_measurements(measurements, reception.measurements(), reception.started_late());
        rx.is_current = true;
        Ok(())
    })
}

/// Estimates the channel and demodulates. `grid` holds one subframe for each antenna, at any gain. `measurements` may
/// be null. The UCI and data are then decoded on request and in any order, until the next receive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_receive(
    rx: *mut ulphy_lte_pusch_rx,
    plan: *const ulphy_lte_pusch_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    receive(rx, plan, grid, grid_len, measurements, |_, receiver, plan, grid| Ok(receiver.receive(plan, grid)?))
}

/// The same for a PUSCH without DM-RS. The channel is estimated from the DM-RS of an `earlier` PUSCH from the same UE
/// on the same PRBs and layers. `earlier_grid` may be `grid`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_receive_with_dmrs_of(
    rx: *mut ulphy_lte_pusch_rx,
    plan: *const ulphy_lte_pusch_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    earlier: *const ulphy_lte_pusch_plan,
    earlier_grid: *const ulphy_cf32,
    earlier_grid_len: usize,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    receive(rx, plan, grid, grid_len, measurements, |args, receiver, plan, grid| {
        let earlier = ulphy_lte_pusch_plan::get(args, "earlier", earlier)?;
        let earlier_grid = args.input("earlier_grid", earlier_grid, earlier_grid_len)?;
        Ok(receiver.receive_with_dmrs_of(plan, grid, earlier, earlier_grid)?)
    })
}

/// The same for a grid that the caller has equalised: antenna i holds layer i. No DM-RS is read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_receive_equalized(
    rx: *mut ulphy_lte_pusch_rx,
    plan: *const ulphy_lte_pusch_plan,
    grid: *const ulphy_cf32,
    grid_len: usize,
    measurements: *mut ulphy_measurements,
) -> ulphy_status {
    receive(rx, plan, grid, grid_len, measurements, |_, receiver, plan, grid| {
        Ok(receiver.receive_equalized(plan, grid)?)
    })
}

/// Decodes the UCI type `control`: `ULPHY_ACK`, `ULPHY_RI` or `ULPHY_CQI`. `bytes_len` is its payload size, rounded up
/// to whole bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_decode_control(
    rx: *mut ulphy_lte_pusch_rx,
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
            ULPHY_RI => reception.ri(bytes)?,
            ULPHY_CQI => reception.cqi(bytes)?,
        );
        verdict.write(found.into());
        Ok(())
    })
}

/// Sets the CQI payload size, which follows from the decoded RI. That moves the UL-SCH's REs, so decode the data
/// afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_set_cqi_bits(rx: *mut ulphy_lte_pusch_rx, bits: u32) -> ulphy_status {
    call(|args| Ok(args.handle_mut("rx", rx)?.reception()?.set_cqi_bits(narrow("bits", bits)?)?))
}

/// Decodes the AUL-UCI; do so before the data. Unless the verdict is `ULPHY_FAILED`, it overwrites the members of
/// `grant` that AUL-UCI carries: `rnti`, each `rv` and the `aul_` members.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_decode_aul_uci(
    rx: *mut ulphy_lte_pusch_rx,
    grant: *mut ulphy_lte_pusch_grant,
    verdict: *mut ulphy_verdict,
) -> ulphy_status {
    call(|args| {
        let mut reception = args.handle_mut("rx", rx)?.reception()?;
        let (grant, verdict) = (args.report("grant", grant)?, args.result("verdict", verdict)?);
        let found = reception.read_aul_uci()?;
        let read = reception.plan().grant();
        if let (true, Timing::Autonomous(aul), Some(ulsch)) = (found.is_reliable(), read.timing, read.codeword.ulsch) {
            let mut amended = grant.read();
            amended.set_autonomous(aul);
            amended.rnti = read.rnti.into();
            (amended.rv, amended.second_codeword_rv) = (ulsch.rv.into(), ulsch.rv.into());
            grant.write(amended);
        }
        verdict.write(found.into());
        Ok(())
    })
}

/// Decodes the transport block of `codeword` 0 or 1 into `block_bits` / 8 bytes. Unless `harq` is null, this
/// transmission's LLRs are combined with those in the soft buffer and stored there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_decode_data(
    rx: *mut ulphy_lte_pusch_rx,
    codeword: u32,
    harq: *mut ulphy_harq,
    data: *mut u8,
    data_len: usize,
    outcome: *mut ulphy_block_outcome,
) -> ulphy_status {
    call(|args| {
        let mut reception = args.handle_mut("rx", rx)?.reception()?;
        let (harq, data) = (optional_harq(args, harq)?, args.output("data", data, data_len)?);
        let outcome = args.report("outcome", outcome)?;
        outcome.write(reception.data(codeword as usize, data, harq)?.into());
        Ok(())
    })
}

/// The first stage of `_decode_data`, for several threads: begins the transport block of `codeword` in `harq`, and
/// gives its number of `code_blocks`. Go on with `ulphy_decode_code_block` and `ulphy_finish_data`. Any other call on
/// `rx` or `harq` before that abandons it, except for beginning the other codeword in another buffer; so decode the UCI
/// first. Clear `harq` beforehand unless this is a retransmission.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_begin_data(
    rx: *mut ulphy_lte_pusch_rx,
    codeword: u32,
    harq: *mut ulphy_harq,
    code_blocks: *mut u32,
) -> ulphy_status {
    call(|args| {
        let (rx, harq, codeword) = (args.handle_mut("rx", rx)?, args.handle_mut("harq", harq)?, codeword as usize);
        let (code_blocks, (receiver, loan)) = (args.result("code_blocks", code_blocks)?, rx.receiver.lend(codeword));
        let mut reception = ready("rx", receiver.reception().filter(|_| rx.is_current), NOT_RECEIVED)?;
        let reception = &mut reception;
        code_blocks
            .write(harq.0.begin(loan, Standard::Lte, Standard::Lte, |buffer| {
                Ok(reception.transport_block(codeword, buffer)?)
            })?);
        Ok(())
    })
}

/// Points `llrs` to the G LLRs of the UL-SCH of `codeword`, descrambled and deinterleaved, in quarters of a nat. They
/// are valid until the next call on `rx`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_data_llrs(
    rx: *mut ulphy_lte_pusch_rx,
    codeword: u32,
    llrs: *mut *const i8,
    llrs_len: *mut usize,
) -> ulphy_status {
    call(|args| {
        let mut reception = args.handle_mut("rx", rx)?.reception()?;
        report_llrs(args, reception.data_llrs(codeword as usize)?, llrs, llrs_len)
    })
}
