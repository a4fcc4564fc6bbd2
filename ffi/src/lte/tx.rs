//! The transmitter of an LTE PUSCH.

use ulphy::lte::pusch::{Payload, Transmitter};

use crate::args::{Args, call, create, free, read};
use crate::*;

/// The bits of an LTE PUSCH. Each length is the field's size in the plan, rounded up to whole bytes.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_pusch_payload {
    /// The struct's size.
    pub size: u32,
    /// The transport block of codeword 0.
    pub data: *const u8,
    /// Its length in bytes.
    pub data_len: usize,
    /// The transport block of codeword 1.
    pub second_data: *const u8,
    /// Its length in bytes.
    pub second_data_len: usize,
    /// HARQ-ACK.
    pub ack: *const u8,
    /// Its length in bytes.
    pub ack_len: usize,
    /// RI or CRI.
    pub ri: *const u8,
    /// Its length in bytes.
    pub ri_len: usize,
    /// CQI and PMI.
    pub cqi: *const u8,
    /// Its length in bytes.
    pub cqi_len: usize,
}

growable!(ulphy_lte_pusch_payload, ulphy_lte_pusch_payload_init, last: cqi_len);

impl ulphy_lte_pusch_payload {
    pub(crate) unsafe fn get<'a>(args: &mut Args, payload: *const Self) -> Outcome<Payload<'a>> {
        let (from, mut payload) = (read("payload", payload)?, Payload::default());
        payload.data = args.input("data", from.data, from.data_len)?;
        payload.second_data = args.input("second_data", from.second_data, from.second_data_len)?;
        payload.ack = args.input("ack", from.ack, from.ack_len)?;
        payload.ri = args.input("ri", from.ri, from.ri_len)?;
        payload.cqi = args.input("cqi", from.cqi, from.cqi_len)?;
        Ok(payload)
    }
}

/// The transmitter of an LTE PUSCH. It serves any cell of the same bandwidth and cyclic prefix.
pub struct ulphy_lte_pusch_tx(Transmitter);

/// Builds a transmitter. It reads the options `isa` and `max_layers`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_tx_new(
    cell: *const ulphy_lte_cell,
    options: *const ulphy_options,
    tx: *mut *mut ulphy_lte_pusch_tx,
) -> ulphy_status {
    create("tx", tx, || {
        let (options, isa) = read_options(options)?;
        Ok(ulphy_lte_pusch_tx(Transmitter::with_isa(&read_cell(cell)?, int!(options.max_layers), isa)?))
    })
}

/// Frees a transmitter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_tx_free(tx: *mut ulphy_lte_pusch_tx) {
    free(tx);
}

/// Writes the channel and its reference signals into `grid`, whose length is the plan's `grid_len`. It writes every RE
/// of the allocation and no other, so channels can share a grid; the caller clears it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_transmit(
    tx: *mut ulphy_lte_pusch_tx,
    plan: *const ulphy_lte_pusch_plan,
    payload: *const ulphy_lte_pusch_payload,
    grid: *mut ulphy_cf32,
    grid_len: usize,
) -> ulphy_status {
    call(|args| {
        let tx = &mut args.handle_mut("tx", tx)?.0;
        let (plan, payload) =
            (ulphy_lte_pusch_plan::get(args, "plan", plan)?, ulphy_lte_pusch_payload::get(args, payload)?);
        Ok(tx.transmit(plan, &payload, args.output("grid", grid, grid_len)?)?)
    })
}

/// Writes `codeword` 0 or 1 after scrambling, for comparing with another implementation: `codeword_bits`, in whole
/// bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_codeword(
    tx: *mut ulphy_lte_pusch_tx,
    plan: *const ulphy_lte_pusch_plan,
    payload: *const ulphy_lte_pusch_payload,
    codeword: u32,
    bytes: *mut u8,
    bytes_len: usize,
) -> ulphy_status {
    call(|args| {
        let tx = &mut args.handle_mut("tx", tx)?.0;
        let (plan, payload) =
            (ulphy_lte_pusch_plan::get(args, "plan", plan)?, ulphy_lte_pusch_payload::get(args, payload)?);
        Ok(tx.codeword(plan, &payload, codeword as usize, args.output("bytes", bytes, bytes_len)?)?)
    })
}

/// In partial mode 1, clears the PUSCH's first slot in a transmitted `grid`, for when LBT found the channel busy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_withhold_first_slot(
    tx: *mut ulphy_lte_pusch_tx,
    plan: *const ulphy_lte_pusch_plan,
    grid: *mut ulphy_cf32,
    grid_len: usize,
) -> ulphy_status {
    call(|args| {
        let (tx, plan) = (&mut args.handle_mut("tx", tx)?.0, ulphy_lte_pusch_plan::get(args, "plan", plan)?);
        Ok(tx.withhold_first_slot(plan, args.output("grid", grid, grid_len)?)?)
    })
}
