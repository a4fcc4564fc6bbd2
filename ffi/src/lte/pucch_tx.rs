//! The transmitter of an LTE PUCCH.

use ulphy::lte::pucch::{Payload, Transmitter};

use crate::args::{Args, call, create, free, read};
use crate::*;

/// The bits of an LTE PUCCH. Each length is the field's size in the plan, rounded up to whole bytes.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_pucch_payload {
    /// The struct's size.
    pub size: u32,
    /// Flag: a positive scheduling request, in format 1 or on an `sr_occasion` of format 3.
    pub sr: u32,
    /// HARQ-ACK.
    pub ack: *const u8,
    /// Its length in bytes.
    pub ack_len: usize,
    /// The CSI report.
    pub cqi: *const u8,
    /// Its length in bytes.
    pub cqi_len: usize,
}

growable!(ulphy_lte_pucch_payload, ulphy_lte_pucch_payload_init, last: cqi_len);

impl ulphy_lte_pucch_payload {
    pub(crate) unsafe fn get<'a>(args: &mut Args, payload: *const Self) -> Outcome<Payload<'a>> {
        let (from, mut payload) = (read("payload", payload)?, Payload::default());
        payload.ack = args.input("ack", from.ack, from.ack_len)?;
        payload.cqi = args.input("cqi", from.cqi, from.cqi_len)?;
        payload.sr = flag!(from.sr);
        Ok(payload)
    }
}

/// The transmitter of an LTE PUCCH. It serves any cell of the same bandwidth and cyclic prefix.
pub struct ulphy_lte_pucch_tx(Transmitter);

/// Builds a transmitter. It reads the option `isa`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_tx_new(
    cell: *const ulphy_lte_cell,
    options: *const ulphy_options,
    tx: *mut *mut ulphy_lte_pucch_tx,
) -> ulphy_status {
    create("tx", tx, || {
        let (_, isa) = read_options(options)?;
        Ok(ulphy_lte_pucch_tx(Transmitter::with_isa(&read_cell(cell)?, isa)?))
    })
}

/// Frees a transmitter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_tx_free(tx: *mut ulphy_lte_pucch_tx) {
    free(tx);
}

/// Writes the channel and its reference signals into `grid`, whose length is the plan's `grid_len`. It writes every RE
/// of its PRBs in its symbols and no other, so channels can share a grid; the caller clears it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_transmit(
    tx: *mut ulphy_lte_pucch_tx,
    plan: *const ulphy_lte_pucch_plan,
    payload: *const ulphy_lte_pucch_payload,
    grid: *mut ulphy_cf32,
    grid_len: usize,
) -> ulphy_status {
    call(|args| {
        let tx = &mut args.handle_mut("tx", tx)?.0;
        let (plan, payload) =
            (ulphy_lte_pucch_plan::get(args, "plan", plan)?, ulphy_lte_pucch_payload::get(args, payload)?);
        Ok(tx.transmit(plan, &payload, args.output("grid", grid, grid_len)?)?)
    })
}

/// Writes the codeword after scrambling, for comparing with another implementation: `codeword_bits`, in whole bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pucch_codeword(
    tx: *mut ulphy_lte_pucch_tx,
    plan: *const ulphy_lte_pucch_plan,
    payload: *const ulphy_lte_pucch_payload,
    bytes: *mut u8,
    bytes_len: usize,
) -> ulphy_status {
    call(|args| {
        let tx = &mut args.handle_mut("tx", tx)?.0;
        let (plan, payload) =
            (ulphy_lte_pucch_plan::get(args, "plan", plan)?, ulphy_lte_pucch_payload::get(args, payload)?);
        Ok(tx.codeword(plan, &payload, args.output("bytes", bytes, bytes_len)?)?)
    })
}
