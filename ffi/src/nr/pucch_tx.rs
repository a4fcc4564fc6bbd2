//! The transmitter of an NR PUCCH.

use ulphy::nr::pucch::{Payload, Transmitter};

use crate::args::{Args, call, create, free, read};
use crate::*;

/// The bits of an NR PUCCH. Each length is the field's size in the plan, rounded up to whole bytes.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_pucch_payload {
    /// The struct's size.
    pub size: u32,
    /// Flag: a positive scheduling request, in format 0 or 1.
    pub sr: u32,
    /// The bits that `uci_bits` counts.
    pub uci: *const u8,
    /// Its length in bytes.
    pub uci_len: usize,
    /// CSI part 2.
    pub csi2: *const u8,
    /// Its length in bytes.
    pub csi2_len: usize,
}

growable!(ulphy_nr_pucch_payload, ulphy_nr_pucch_payload_init, last: csi2_len);

impl ulphy_nr_pucch_payload {
    pub(crate) unsafe fn get<'a>(args: &mut Args, payload: *const Self) -> Outcome<Payload<'a>> {
        let (from, mut payload) = (read("payload", payload)?, Payload::default());
        payload.uci = args.input("uci", from.uci, from.uci_len)?;
        payload.csi2 = args.input("csi2", from.csi2, from.csi2_len)?;
        payload.sr = flag!(from.sr);
        Ok(payload)
    }
}

/// The transmitter of an NR PUCCH. It serves any carrier of the same bandwidth and cyclic prefix.
pub struct ulphy_nr_pucch_tx(Transmitter);

/// Builds a transmitter. It reads the option `isa`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_tx_new(
    carrier: *const ulphy_nr_carrier,
    options: *const ulphy_options,
    tx: *mut *mut ulphy_nr_pucch_tx,
) -> ulphy_status {
    create("tx", tx, || {
        let (_, isa) = read_options(options)?;
        Ok(ulphy_nr_pucch_tx(Transmitter::with_isa(&read_carrier(carrier)?, isa)?))
    })
}

/// Frees a transmitter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_tx_free(tx: *mut ulphy_nr_pucch_tx) {
    free(tx);
}

/// Writes the channel and its reference signals into `grid`, whose length is the plan's `grid_len`. It writes every RE
/// of the allocation and no other, so channels can share a grid; the caller clears it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_transmit(
    tx: *mut ulphy_nr_pucch_tx,
    plan: *const ulphy_nr_pucch_plan,
    payload: *const ulphy_nr_pucch_payload,
    grid: *mut ulphy_cf32,
    grid_len: usize,
) -> ulphy_status {
    call(|args| {
        let tx = &mut args.handle_mut("tx", tx)?.0;
        let (plan, payload) =
            (ulphy_nr_pucch_plan::get(args, "plan", plan)?, ulphy_nr_pucch_payload::get(args, payload)?);
        Ok(tx.transmit(plan, &payload, args.output("grid", grid, grid_len)?)?)
    })
}

/// Writes the codeword after scrambling, for comparing with another implementation: `codeword_bits`, in whole bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pucch_codeword(
    tx: *mut ulphy_nr_pucch_tx,
    plan: *const ulphy_nr_pucch_plan,
    payload: *const ulphy_nr_pucch_payload,
    bytes: *mut u8,
    bytes_len: usize,
) -> ulphy_status {
    call(|args| {
        let tx = &mut args.handle_mut("tx", tx)?.0;
        let (plan, payload) =
            (ulphy_nr_pucch_plan::get(args, "plan", plan)?, ulphy_nr_pucch_payload::get(args, payload)?);
        Ok(tx.codeword(plan, &payload, args.output("bytes", bytes, bytes_len)?)?)
    })
}
